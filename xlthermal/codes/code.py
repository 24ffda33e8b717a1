"""What every design code answers. Each method writes its values to a working, under the names in `quantities`."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from types import MappingProxyType
from typing import NamedTuple, Protocol

from xlthermal.arrays import Values
from xlthermal.codes import covers
from xlthermal.codes.names import Names
from xlthermal.codes.widths import WidthFormula
from xlthermal.codes.working import Refused, Working
from xlthermal.concrete.kinetics import Kinetics
from xlthermal.concrete.laboratory import Laboratory
from xlthermal.text import Text, say

_UNTESTED = Laboratory()


class Recipe(NamedTuple):
    """A mix sheet. The fields are keys of a case's `mixes`; those after the first three may be unknown."""

    cement_type: str
    """One of the code's own keys."""
    cement: float
    water_cement: float
    strength: float | None = None
    strength_age: float = 28.0
    fc28: float | None = None
    expansive: float | None = None
    expansive_strain: float | None = None
    humidity: float | None = None
    drying_from: float | None = None
    conductivity: float | None = None
    specific_heat: float | None = None
    density: float | None = None
    expansion: float | None = None
    aggregate: str | None = None
    ash_class: str | None = None
    slag: float | None = None
    fly_ash: float | None = None
    silica_fume: float | None = None
    ash_lime: float | None = None
    retarder: float | None = None
    fc7: float | None = None
    drying_strain: float | None = None
    c3s: float | None = None
    c2s: float | None = None
    c3a: float | None = None
    c4af: float | None = None
    free_lime: float | None = None
    so3: float | None = None
    mgo: float | None = None
    na2o: float | None = None
    k2o: float | None = None
    blaine: float | None = None
    laboratory: Laboratory = _UNTESTED
    """The mix's rows of `properties`."""


class Exposure(NamedTuple):
    """What shrinkage depends on besides the mix."""

    effective_age: Values
    age: Values
    peak_temperature: Values
    thickness: float
    """The thickness of the member, in m."""


Strain = Callable[[Exposure], Values]
"""Shrinkage is positive."""


class OwnHeat(Kinetics, Protocol):
    """A model of heat that only one code has."""

    @property
    def formula(self) -> str:
        """The formula with its numbers, for the report."""


class Code(ABC):
    name: str
    japanese: str
    """Its name in a Japanese case. Files hold it."""
    rank: int = 100
    """Its place in a list of the codes."""
    title: Text
    formulas: Text
    """The code's formulas, for the report."""
    cements: Names
    age: str
    """The kind of age that its formulas take, as `analysis.age` names it."""
    keys: frozenset[str]
    """The keys of a mix that this code takes, and some other code does not."""
    quantities: Mapping[str, tuple[Text, str]] = MappingProxyType({})
    """The label and the unit of each line of its working that is not in `codes.quantities`."""
    is_used_with_fahrenheit = False
    """Whether its users are likely to type °F with no unit."""
    heat_model = "adiabatic"
    """The `heat` of a material, whose keys the lines of `heat` are."""

    @abstractmethod
    def heat(self, working: Working, recipe: Recipe, placing_temperature: float) -> None:
        """The constants of its model of heat."""

    @abstractmethod
    def thermal(self, working: Working, recipe: Recipe) -> None:
        """Conductivity, specific heat and density."""

    @abstractmethod
    def hardening(self, working: Working, recipe: Recipe) -> None:
        """Strength, stiffness, ψ and thermal expansion. With no line `psi_from`, ψ changes at the lift's peak."""

    @abstractmethod
    def strains(self, working: Working, recipe: Recipe) -> dict[str, Strain]:
        """The parts of the shrinkage. The working holds `thermal` and `hardening` already."""

    def knows_early_strength(self, recipe: Recipe) -> bool:
        """Whether the curve of `hardening` is this mix's own in its first days, so that forms may be stripped by it."""
        return True

    def own_heat(self, working: Working) -> OwnHeat | None:
        """From the lines of `heat`, where the model is none that a material can name."""
        return None

    def activation(self, working: Working, recipe: Recipe) -> float | None:
        """E/R, which takes a tested curve to other temperatures. None: it moves as the code's own curve does."""
        return None

    def stress_for(self, geometry: str) -> str:
        """What a blank `analysis.stress` means."""
        return "cp"

    def limits(self, working: Working, units: str) -> dict[str, float]:
        """What blank limits mean, by their keys in `analysis`."""
        return {}

    def placing_temperature(self, working: Working, air: float) -> float:
        """Find the placing temperature from the day's mean air temperature."""
        above, coldest = working.read("site.placing.fresh").above_air, working.read("site.placing.winter").T_min
        working.step("air", air)
        return working.step("temperature", max(air + above, coldest), "max({air} + {above_air}, {T_min})")

    def film(self, working: Working, cover: str, wind: float | None) -> float:
        return covers.film(working, cover, wind)

    def target_index(self, working: Working, target: str) -> float:
        raise Refused("target", say("{code} has no targets for the crack index; give target_index", code=self.name))

    def target_doubts(self, index: float) -> Iterator[str]:
        """Where a target belongs with other formulas than this code's."""
        yield from ()

    def peak_doubts(self, working: Working, peak_temperature: float) -> Iterator[str]:
        """Where a lift has become hotter than the formulas allow for."""
        yield from ()

    def width_formula(self, working: Working, factor: float | None = None) -> WidthFormula | None:
        return None

    def width_for_cover(self, working: Working, cover: float) -> float | None:
        """The widest crack that the code allows over a bar, in mm."""
        return None

    def probability(self, working: Working, index: float) -> float | None:
        """Of cracking, for an index by 3D FEM with this code's own formulas."""
        return None
