"""A building's plane frame under one season's temperature changes: Nakajima's sections 5.2 and 5.3."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array
from xlthermal.building.design.cross_sections import CrossSection, rectangle
from xlthermal.building.design.exposure import StoreyTemperatures
from xlthermal.building.design.layout import FrameLayout
from xlthermal.building.frame import Frame, Members, Walls

_KN = 1000.0  # kN/m² in one N/mm²
_RIGID = 1e4  # times the stiffness of the wall that a rigid beam bounds
_FORCE_COLUMNS = {"axial": [0], "shear": [1, 3], "moment": [2, 4]}


class Material(NamedTuple):
    """In N/mm² and 1/K."""

    modulus: float
    shear_modulus: float
    expansion: float


STEEL = Material(205_000, 79_000, 1.2e-5)


def concrete(strength: float) -> Material:
    """The AIJ's modulus, for a unit weight of 23 kN/m³.

    >>> round(concrete(24).modulus, -2)  # Nakajima's section 5.3.3
    22700.0
    """
    modulus = 33_500 * (23 / 24) ** 2 * (strength / 60) ** (1 / 3)
    return Material(modulus, modulus / 2.4, 1e-5)


def material_of(section: CrossSection, layout: FrameLayout) -> Material:
    return STEEL if section.is_steel else concrete(layout.case.building.concrete_strength)


class Group(NamedTuple):
    """The members of one kind in one storey, by their numbers in the frame."""

    section: CrossSection
    members: slice


class FrameResponse:
    """Storeys count from 0. A storey has the kinds column, beam and perhaps brace; -1 may have the kind foundation."""

    def __init__(self, layout: FrameLayout, temperatures: StoreyTemperatures) -> None:
        self.layout = layout
        self.x = np.cumsum([0, *layout.spans])
        self.y = np.cumsum([0, *(level.row.height for level in layout.levels)])
        self.groups: dict[tuple[int, str], Group] = {}
        self.walls = [(n, bay) for n, level in enumerate(layout.levels) if level.row.wall for bay in level.filled]
        """The storey and the bay of each."""
        self._places = [(x, y) for y in self.y for x in self.x]
        self._bars: list[tuple[float, ...]] = []
        self._is_element = layout.case.building.wall_model == "element"
        self._add_members(temperatures)
        wall_columns = self._add_wall_elements()
        self.frame = self._solved(temperatures)
        self.forces = self.frame.member_forces()
        self.wall_shears = -self.forces[wall_columns, 1] if self._is_element else self.frame.wall_shears
        self.movements = self.frame.displacements[: len(self.x) * len(self.y), 0].reshape(len(self.y), -1)
        """Sideways, in m, by floor and column line."""

    def node(self, line: int, floor: int) -> int:
        return floor * len(self.x) + line

    def _add_group(self, storey: int, kind: str, section: CrossSection, bars: list[tuple[int, int, float]]) -> None:
        """Each bar is its two nodes and its temperature change."""
        material, is_rigid = material_of(section, self.layout), kind != "brace"
        axial, bending = (_KN * material.modulus * size for size in (section.area, section.inertia))
        shear = _KN * material.shear_modulus * section.shear_area
        self.groups[storey, kind] = Group(section, slice(len(self._bars), len(self._bars) + len(bars)))
        for start, end, change in bars:
            self._bars.append((start, end, is_rigid, is_rigid, axial, bending, shear, material.expansion * change))

    def _add_members(self, temperatures: StoreyTemperatures) -> None:
        node, bays = self.node, range(len(self.layout.spans))
        # A wall element's rigid beams keep their length, so the real beams beside them are given no change.
        held = {(n + up, bay) for n, bay in self.walls for up in (0, 1)} if self._is_element else set()
        if self.layout.foundation:
            self._add_group(-1, "foundation", self.layout.foundation, [(bay, bay + 1, 0.0) for bay in bays])
        for n, (level, by_kind) in enumerate(zip(self.layout.levels, temperatures, strict=True)):
            columns = [(node(line, n), node(line, n + 1), by_kind["column"].change) for line in range(len(self.x))]
            self._add_group(n, "column", level.column, columns)
            changes = [0.0 if (n + 1, bay) in held else by_kind["beam"].change for bay in bays]
            beams = [(node(bay, n + 1), node(bay + 1, n + 1), changes[bay]) for bay in bays]
            self._add_group(n, "beam", level.beam, beams)
            if level.brace:
                feet = [(bay + side, bay + 1 - side) for bay in level.filled for side in (0, 1)]
                braces = [(node(foot, n), node(head, n + 1), by_kind["brace"].change) for foot, head in feet]
                self._add_group(n, "brace", level.brace, braces)

    def _add_wall_elements(self) -> list[int]:
        """Each wall as a column in the middle of its bay, between rigid beams that are pinned to the frame."""
        building, numbers = self.layout.case.building, []
        material = concrete(building.concrete_strength)
        middles: dict[tuple[int, int], int] = {}
        for storey, bay in self.walls if self._is_element else ():
            section = rectangle(self.layout.levels[storey].row.wall or 0.0, self.layout.spans[bay])
            axial, bending = (_KN * material.modulus * size for size in (section.area, section.inertia))
            for floor in (storey, storey + 1):
                if (floor, bay) not in middles:
                    middle = middles[floor, bay] = len(self._places)
                    self._places.append((self.x[bay : bay + 2].mean(), self.y[floor]))
                    for line in (bay, bay + 1):
                        stiff = _RIGID * axial, _RIGID * bending, np.inf
                        self._bars.append((middle, self.node(line, floor), True, False, *stiff, 0.0))
            shear = building.shear_factor * _KN * material.shear_modulus * section.area
            numbers.append(len(self._bars))
            self._bars.append((middles[storey, bay], middles[storey + 1, bay], True, True, axial, bending, shear, 0.0))
        return numbers

    def _panels(self, temperatures: StoreyTemperatures) -> Walls:
        building = self.layout.case.building
        material, walls = concrete(building.concrete_strength), [] if self._is_element else self.walls
        corners = [
            [self.node(bay + right, n + up) for right, up in ((0, 0), (1, 0), (1, 1), (0, 1))] for n, bay in walls
        ]
        return Walls(
            np.array(corners, dtype=np.intp).reshape(-1, 4),
            np.array([_KN * material.modulus * (self.layout.levels[n].row.wall or 0.0) for n, _ in walls]),
            np.full(len(walls), building.shear_factor),
            np.array([material.expansion * temperatures[n]["wall"].change for n, _ in walls]),
        )

    def _solved(self, temperatures: StoreyTemperatures) -> Frame:
        places: Array = np.array(self._places)
        bars = np.array(self._bars)
        held = np.zeros((len(places), 3), dtype=bool)
        held[: len(self.x)] = True, True, self.layout.foundation is None
        axial, bending, shear, strain = bars[:, 4:].T
        unloaded = np.zeros(len(bars)), np.zeros((len(bars), 2))
        members = Members(bars[:, :2].astype(np.intp), bars[:, 2:4] > 0, axial, bending, shear, strain, *unloaded)
        return Frame(places, held, members, self._panels(temperatures), np.zeros((len(places), 3)))

    def drifts(self) -> Array:
        """Each storey's greatest, in m."""
        return abs(np.diff(self.movements, axis=0)).max(axis=1)

    def greatest(self, storey: int, kind: str, effect: str) -> float | None:
        """Without its sign, in kN·m, kN, or mm of drift. None if the storey has no such member."""
        if effect == "drift":
            return 1000 * float(self.drifts()[storey])
        if kind == "wall":
            shears = [abs(float(q)) for q, (n, _) in zip(self.wall_shears, self.walls, strict=True) if n == storey]
            return max(shears, default=None)
        if (storey, kind) not in self.groups:
            return None
        return float(abs(self.forces[self.groups[storey, kind].members, _FORCE_COLUMNS[effect]]).max())
