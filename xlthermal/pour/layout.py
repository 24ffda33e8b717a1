"""The geometry of a case before it is meshed: what touches what, and what is exposed when."""

from __future__ import annotations

import math
from itertools import pairwise, product
from typing import NamedTuple

from xlthermal.fem.grid import Point
from xlthermal.pour.case import ALL, Block, Case, Probe

SIDES = (("left", "right"), ("bottom", "top"))


def snap(coordinate: float) -> float:
    """A coordinate to the micrometre, so that 0.1 + 0.2 meets 0.3."""
    return round(coordinate, 6) + 0.0


def moment(day: float) -> float:
    """A day rounded likewise, so that events which are meant to coincide do."""
    return round(day, 9)


def position(probe: Probe) -> Point:
    return snap(probe.x), snap(probe.y)


class Bounds(NamedTuple):
    low: Point
    high: Point

    @classmethod
    def of(cls, block: Block) -> Bounds:
        return cls((snap(block.x0), snap(block.y0)), (snap(block.x1), snap(block.y1)))

    @property
    def sizes(self) -> list[float]:
        return [b - a for a, b in zip(*self, strict=True)]

    @property
    def middle(self) -> Point:
        return tuple((a + b) / 2 for a, b in zip(*self, strict=True))

    def holds(self, point: Point) -> bool:
        return all(a <= x <= b for a, b, x in zip(*self, point, strict=True))

    def common(self, other: Bounds) -> Bounds:
        """The overlap. Along an axis where the two are apart, its size is minus the gap."""
        return Bounds(tuple(map(max, self.low, other.low)), tuple(map(min, self.high, other.high)))


class Patch(NamedTuple):
    """A part of a block's face that has one neighbour, or none."""

    block: int
    axis: int
    side: str
    bounds: Bounds
    neighbour: int | None


class Condition(NamedTuple):
    """A film to a temperature. With no film the face is held; with no temperature it is the air's."""

    film: float | None
    temperature: float | None


class Layout:
    def __init__(self, case: Case) -> None:
        self.case = case
        self.bounds = [Bounds.of(block) for block in case.blocks]
        self.starts = [moment(block.cast or 0.0) for block in case.blocks]
        self.patches = [patch for block in range(len(self.bounds)) for patch in self._patches(block)]
        self._exposures: dict[Patch, list[tuple[float, int | None]]] = {}
        self._conditions: dict[Patch, list[tuple[float, Condition]]] = {}

    def _patches(self, block: int) -> list[Patch]:
        own = self.bounds[block]
        overlaps = [(other, own.common(bounds)) for other, bounds in enumerate(self.bounds) if other != block]
        contacts = [(other, o) for other, o in overlaps if min(o.sizes) == 0 and o.sizes.count(0) == 1]
        patches = []
        for axis, end in product(range(len(own.low)), (0, 1)):
            level = own[end][axis]
            here = [(other, o) for other, o in contacts if o.low[axis] == o.high[axis] == level]
            corners = [*own, *(corner for _, contact in here for corner in contact)]
            spans = [
                [(level, level)] if along == axis else list(pairwise(sorted(set(cuts))))
                for along, cuts in enumerate(zip(*corners, strict=True))
            ]
            for span in product(*spans):
                bounds = Bounds(*zip(*span, strict=True))
                neighbour = next((other for other, contact in here if contact.holds(bounds.middle)), None)
                patches.append(Patch(block, axis, SIDES[axis][end], bounds, neighbour))
        return patches

    def covered_from(self, patch: Patch) -> float:
        return math.inf if patch.neighbour is None else self.starts[patch.neighbour]

    def exposure(self, patch: Patch) -> list[tuple[float, int | None]]:
        """While the patch is exposed: each day on which another row of `surfaces` takes over, and that row."""
        if patch not in self._exposures:
            name, start = self.case.blocks[patch.block].name, self.starts[patch.block]
            end = min(self.covered_from(patch), moment(self.case.analysis.duration))
            rows = [
                (moment(start + row.age), number)
                for number, row in enumerate(self.case.surfaces)
                if row.block in (ALL, name) and row.side in (ALL, patch.side)
            ]
            changes: list[tuple[float, int | None]] = []
            for day in sorted({start, *(day for day, _ in rows)}):
                winner = max((number for since, number in rows if since <= day), default=None)
                if day < end and (not changes or changes[-1][1] != winner):
                    changes.append((day, winner))
            self._exposures[patch] = changes
        return self._exposures[patch]

    def conditions(self, patch: Patch) -> list[tuple[float, Condition]]:
        """The same as `exposure`, with what each row says."""
        if patch not in self._conditions:
            rows = [(day, self.case.surfaces[row]) for day, row in self.exposure(patch) if row is not None]
            self._conditions[patch] = [(day, Condition(row.film, row.temperature)) for day, row in rows]
        return self._conditions[patch]

    def condition(self, patch: Patch, day: float) -> Condition | None:
        """What acts on the patch from this day on; None if it is covered or not yet cast."""
        begun = [condition for since, condition in self.conditions(patch) if since <= day]
        return begun[-1] if begun and day < self.covered_from(patch) else None

    def holders(self, point: Point) -> list[int]:
        """The blocks that hold a point. On a joint, new concrete comes first, and the earlier lift."""
        blocks = self.case.blocks
        found = [number for number, bounds in enumerate(self.bounds) if bounds.holds(point)]
        return sorted(found, key=lambda n: (blocks[n].role != "member", blocks[n].cast is None, self.starts[n]))

    def new_concrete(self) -> list[int]:
        """The blocks that the verdict covers: members that are cast or, failing any, what there is."""
        blocks = self.case.blocks
        members = [number for number, block in enumerate(blocks) if block.role == "member"]
        return [n for n in members if blocks[n].cast is not None] or members or list(range(len(blocks)))

    def pours(self) -> list[set[int]]:
        """The new concrete, with blocks that touch and are cast together taken as one."""
        pours = {block: {block} for block in self.new_concrete()}
        for block, _, _, _, other in self.patches:
            if block in pours and other in pours and self.starts[block] == self.starts[other]:
                joined = pours[block] | pours[other]
                pours.update(dict.fromkeys(joined, joined))
        return [pour for block, pour in pours.items() if block == min(pour)]

    def mirror(self) -> float | None:
        """The x of a vertical line about which the whole case is symmetric, if there is one."""
        twice = min(b.low[0] for b in self.bounds) + max(b.high[0] for b in self.bounds)

        faces: set[tuple[int, int, int, object]] = set()
        for patch in self.patches:
            block, (low, high) = self.case.blocks[patch.block], patch.bounds
            inside = self.bounds[patch.block].middle[0]
            left, right, inwards = (round(1e6 * (2 * x - twice)) for x in (low[0], high[0], inside))
            made = (block.material, block.temperature, block.cast, block.role)
            faces.add((left, right, inwards, (low[1:], high[1:], made, tuple(self.conditions(patch)))))
        symmetric = all((-right, -left, -inwards, rest) in faces for left, right, inwards, rest in faces)
        return round(twice / 2, 7) if symmetric else None
