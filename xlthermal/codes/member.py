"""What a check may know of one member in one lift. It holds nothing of the mesh."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple, Protocol

import numpy as np

from xlthermal.arrays import Array, Point
from xlthermal.codes.bars import Bars
from xlthermal.codes.code import Recipe
from xlthermal.codes.working import Working
from xlthermal.text import Text
from xlthermal.verdict import Extreme, Measure

PEAK, DIFFERENCE, WIDTH = "peak_temperature", "max_difference", "crack_width"
CORE, SURFACE = "core_index", "surface_index"
INDEX = "crack_index"
"""The index that is judged: the lower of the core's and the surface's."""
LOCAL = "min_crack_index"
"""The lowest index anywhere. At an edge, or in concrete that is a few hours old, it depends on the mesh and the steps."""
INDICES = (INDEX, CORE, SURFACE, LOCAL)
MEASURES = {
    INDEX: Measure(Text("Crack index"), "", 2),
    PEAK: Measure(Text("Peak temperature"), "°C", 1),
    DIFFERENCE: Measure(Text("Core-to-surface difference"), "K", 1),
    WIDTH: Measure(Text("Crack width"), "mm", 2),
    CORE: Measure(Text("Core index"), "", 2),
    SURFACE: Measure(Text("Surface index"), "", 2),
    LOCAL: Measure(Text("Lowest local index"), "", 2),
}


class Steel(NamedTuple):
    bars: Bars
    cover: float | None
    """The cover in mm."""


class Seating(NamedTuple):
    """How a member meets older concrete. Lengths are in m, and areas are of sections across its length."""

    height: float
    length: float | None
    """The wall's length. None in a plane section or a ring."""
    area: float
    """The area of its section, with the walls that are cast beside it on the same base."""
    base_area: float
    """The section's area of the older concrete under it.

    It is zero for a slab, and for a wall on the ground or on blinding.
    """
    is_held_elsewhere: bool
    """Whether it touches older concrete at an end, a face or its top too."""
    is_held_at_both_ends: bool


class Covers(NamedTuple):
    """A member's forms and blankets. Ages are in days."""

    insulate: bool
    """Whether any face loses less heat than a bare one."""
    stripping_age: float | None
    uncovering_ages: tuple[float, ...]
    """For each side that is uncovered within the run, the age at which its last cover comes off."""


class Readings(NamedTuple):
    """What sensors read at each step from the casting on."""

    days: Array
    core: Array
    surface: Array
    """The coolest sensor's. It is NaN while the member has no face."""
    places: list[tuple[str, Point] | None]
    """The block and the position of that sensor."""

    @property
    def difference(self) -> Array:
        return self.core - self.surface

    def with_days(self, days: Array) -> Readings:
        """Return the readings with rows for some more days, where those are within the run."""
        days = days[(days > self.days[0]) & (days < self.days[-1])]
        rows = self.days.searchsorted(days)
        tables = self.days, self.core, self.surface
        all_days, core, surface = (np.insert(own, rows, np.interp(days, self.days, own)) for own in tables)
        nearest = np.insert(np.arange(len(self.days)), rows, rows)
        return Readings(all_days, core, surface, [self.places[row] for row in nearest])


class MemberHistory(Protocol):
    """Days count from day 0 of the case, and ages from the casting."""

    title: str
    """How a message names it."""
    lift: str
    cast: float
    thickness: float
    """The thickness in m, between the reinforced faces of the finished member."""
    is_wall: bool
    """Whether those faces are upright, as in a wall or a column."""
    steel: tuple[Steel, ...]
    """One for each kind of bars in it. It is empty unless all its concrete has bars."""
    recipe: Recipe | None
    """Its concrete. None unless the member is cast of one mix."""
    is_of_mixes: bool
    """Whether all its concrete follows the code's formulas, and none is a material of the user's."""
    has_tested_heat: bool
    """False if some of its heat comes from the code's formulas alone."""
    placing_temperatures: tuple[float, ...]
    extremes: Mapping[str, Extreme | None]
    """The worst value of each of `MEASURES`, except the width."""
    input_status: str
    """The status of the least trusted constant behind its temperatures."""

    def new_working(self) -> Working:
        """Start a new working that uses the case's constants."""

    def air(self, days: Array) -> Array: ...

    def middle_at(self, height: float | None) -> Point:
        """The middle of the member, at a height above its underside if one is given."""

    def sensors(self, depth: float) -> Readings:
        """At its hottest point, and at a depth in m under the middle of each face."""

    def forecast(self, days: Array, values: Array) -> float:
        """A high estimate of what some values will reach after the run's end."""

    @property
    def covers(self) -> Covers: ...

    @property
    def seating(self) -> Seating: ...

    def restraint_along(self, young: float, heights: Array) -> Array | None:
        """Of a wall in a solid: along its length, as the mean through its thickness, at heights above its underside.

        The first row is for the share `young` of its mature modulus, and the second for the whole. None with no solid.
        """

    def restraint_in_plane(self, young: float, from_edge: float) -> Array | None:
        """Likewise of a slab: the greatest in either direction, a share `from_edge` of its length inside its edges."""
