"""The inputs of a case that a fit may change, and how far each is trusted beforehand."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from xlthermal.concrete.heat import adiabatic_rise
from xlthermal.concrete.kinetics import adiabatic_history
from xlthermal.errors import refusal, spell
from xlthermal.pour.case.hydration import model_of
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.case.sun import absorptance_of
from xlthermal.pour.case.tables import TABLES, Block, Case, TypedCase
from xlthermal.schema import Key, columns
from xlthermal.study.change import changed_case, set_keys
from xlthermal.text import Name, fold, hint, say

# The standard deviation of each logarithm before any reading is seen. These are judgements of how well such
# inputs are known at design, and were not fitted to a record.
_AMOUNT, _TIMING, _FILM, _CONDUCTIVITY = 0.2, 0.5, 0.3, 0.15
_CURVE = {"rise": _AMOUNT, "rate": _TIMING, "delay": _TIMING, "shape": _TIMING}
_HEAT = {
    "adiabatic": _CURVE,
    "arrhenius": _CURVE,
    "schindler": {"ultimate_degree": _AMOUNT, "tau": _TIMING, "beta": _TIMING},
    "affinity": {"ultimate_degree": _AMOUNT, "b1": _TIMING, "b2": 2 * _TIMING, "eta": _TIMING},
}


class Parameter(NamedTuple):
    table: str
    row: int
    key: str
    given: float
    spread: float
    group: str
    along: tuple[tuple[str, float | None], ...] = ()
    """Other keys of its row that are set with it. A value of None removes the key."""

    @property
    def name(self) -> str:
        return spell((self.table, self.row, self.key))

    @property
    def label(self) -> Name:
        table = TABLES[self.table]
        return Name(self.name, spell((table.japanese, self.row, self.declaration.japanese)))

    @property
    def declaration(self) -> Key:
        return columns(TABLES[self.table])[self.key].key

    def value(self, logarithm: float) -> float:
        """The given value times a factor, kept within what a case allows."""
        key = self.declaration
        return min(max(self.given * math.exp(logarithm), key.least or 0.0), key.most or math.inf)


def _offered(layout: Layout) -> Iterator[Parameter]:
    case = layout.case
    cast = {block.material for block in case.blocks if block.cast is not None}
    for row, material in enumerate(case.typed.materials):
        if material.name in cast or not cast:
            for key, spread in _HEAT.get(material.heat, {}).items():
                if material.gives(key) and getattr(material, key):
                    yield Parameter("materials", row, key, getattr(material, key), spread, "heat")
            yield Parameter("materials", row, "conductivity", material.conductivity, _CONDUCTIVITY, "conductivity")
    yield from _of_mixes(case)
    acting = {row for patch in layout.patches for _, row in layout.exposure(patch) if row is not None}
    films = {case.basis.surface_rows[row]: case.surfaces[row].film for row in sorted(acting)}
    for row, film in films.items():
        if film:  # it takes the place of a cover, whose colour stays
            absorptance = (
                absorptance_of(case.typed.surfaces[row]) if case.ambient and case.ambient.sun != "none" else None
            )
            along = (("cover", None), *([("absorptance", absorptance)] if absorptance is not None else []))
            yield Parameter("surfaces", row, "film", film, _FILM, "film", along)


def _of_mixes(case: Case) -> Iterator[Parameter]:
    """A mix's fitted curve becomes its test's, at the placing temperature of its first lift."""
    cast = sorted((block for block in case.blocks if block.cast is not None), key=lambda block: block.cast or 0.0)
    for row, mix in enumerate(case.mixes):
        first = next((block for block in cast if case.basis.mixes.get(block.material) == mix.name), None)
        if first is None:
            continue
        material = case.material_of(first)
        if material.heat != "tests":
            is_curve = material.heat == "adiabatic" or mix.rise is not None
            source = material if mix.rise is None else mix
            curve = {key: getattr(source, key) for key in _CURVE} if is_curve else _curve_like(case, first)
            tested = mix.test_temperature if mix.rise is not None else first.temperature
            along = (*curve.items(), ("test_temperature", tested))
            for key in ("rise", "rate", "delay") if is_curve else _CURVE:
                if curve[key]:
                    yield Parameter("mixes", row, key, curve[key], _CURVE[key], "heat", along)
        yield Parameter("mixes", row, "conductivity", material.conductivity, _CONDUCTIVITY, "conductivity")


def _curve_like(case: Case, block: Block) -> dict[str, float]:
    """The curve that is nearest to a code's own model of heat, in the first two weeks of an adiabatic test."""
    from scipy.optimize import curve_fit

    ages = np.linspace(0, math.sqrt(14), 100) ** 2
    rises = adiabatic_history(model_of(case, case.material_of(block)), block.temperature, ages)
    bounds = (1, 0.01, 0, 0.3), (200, 100, 30, 5)
    found, _ = curve_fit(adiabatic_rise, ages, rises, (rises[-1], 1, 0.1, 1), bounds=bounds)
    return {key: round(value, 3) for key, value in zip(_CURVE, found.tolist(), strict=True)}


def chosen(layout: Layout, names: Sequence[str]) -> list[Parameter]:
    """A name is a group, a key, or a whole path such as surfaces[2].film."""
    offered, found = list(_offered(layout)), []
    for name in names:
        fits = [
            one
            for one in offered
            if fold(name) in (one.group, one.key, *map(fold, (*one.label, one.declaration.japanese)))
        ]
        if not fits:
            known = dict.fromkeys([*(one.group for one in offered), *(one.label() for one in offered)])
            cause = say("this case has no '{name}' that can be fitted", name=name)
            raise refusal("--vary", f"{cause}; {hint(name, known)}")
        found += fits
    return list(dict.fromkeys(found))


def with_values(case: TypedCase, parameters: Sequence[Parameter], values: Sequence[float]) -> TypedCase:
    """The fitted values are set last, so that no other parameter's `along` can undo one."""
    along = [set_keys(one.table, dict(one.along), one.row) for one in parameters]
    fitted = [set_keys(one.table, {one.key: value}, one.row) for one, value in zip(parameters, values, strict=True)]
    return changed_case(case, [*along, *fitted])
