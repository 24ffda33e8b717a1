"""The space that a block, or a piece of a face, takes up."""

from __future__ import annotations

from typing import NamedTuple

from xlthermal.arrays import Point
from xlthermal.arrays import snap as snap
from xlthermal.pour.case.tables import Block

TOUCHING = 2e-6
"""In m: sloping sides meet where they are this close, since a point on a slope is rounded."""


class Bounds(NamedTuple):
    low: Point
    high: Point

    @staticmethod
    def of(block: Block) -> Bounds:
        corners = (block.x0, block.y0, block.z0), (block.x1, block.y1, block.z1)
        box = Bounds(*(tuple(snap(at) for at in corner if at is not None) for corner in corners))
        if block.x0_top is None and block.x1_top is None:
            return box
        left = block.x0 if block.x0_top is None else block.x0_top
        right = block.x1 if block.x1_top is None else block.x1_top
        return box.with_sides(block.x0, block.x1, left, right)

    @property
    def sides(self) -> tuple[float, float, float, float]:
        """x0 and x1 at the bottom, and then at the top."""
        return self.low[0], self.high[0], self.low[0], self.high[0]

    @property
    def slopes(self) -> tuple[float, float]:
        """How far the left and the right side move across for each metre up."""
        return 0.0, 0.0

    @property
    def sizes(self) -> list[float]:
        return [b - a for a, b in zip(*self, strict=True)]

    @property
    def middle(self) -> Point:
        return tuple((a + b) / 2 for a, b in zip(*self, strict=True))

    def span(self, y: float) -> tuple[float, float]:
        """From and to which x it reaches at a height."""
        return self.low[0], self.high[0]

    def holds(self, point: Point) -> bool:
        return all(a <= x <= b for a, b, x in zip(*self, point, strict=True))

    def nearest(self, point: Point) -> Point:
        """The point itself, or where it comes to when it is moved up, along and then across until it is within."""
        x, *others = map(min, map(max, point, self.low), self.high)
        left, right = self.span(others[0])
        return tuple(map(snap, (min(max(x, left), right), *others)))

    def contains(self, other: Bounds) -> bool:
        return self.holds(other.low) and self.holds(other.high)

    def along(self, axis: int, low: float, high: float) -> Bounds:
        """The same, with other limits along one axis."""
        return Bounds((*self.low[:axis], low, *self.low[axis + 1 :]), (*self.high[:axis], high, *self.high[axis + 1 :]))

    def with_sides(self, *sides: float) -> Bounds:
        """The same, with other `sides`."""
        x0, x1, x0_top, x1_top = map(snap, sides)
        if (x0, x1) == (x0_top, x1_top):
            return Bounds.along(self, 0, x0, x1)
        tapered = Tapered(*Bounds.along(self, 0, min(x0, x0_top), max(x1, x1_top)))
        tapered.corners = x0, x1, x0_top, x1_top
        return tapered

    def reflected(self, axis: int, level: float) -> Bounds:
        if axis:
            return self.along(axis, 2 * level - self.high[axis], 2 * level - self.low[axis])
        x0, x1, x0_top, x1_top = (2 * level - x for x in self.sides)
        return self.with_sides(x1, x0, x1_top, x0_top)

    def common(self, other: Bounds) -> Bounds:
        """The overlap of the boxes around the two. Along an axis where they are apart, its size is minus the gap."""
        return Bounds(tuple(map(max, self.low, other.low)), tuple(map(min, self.high, other.high)))

    def widest_overlap(self, other: Bounds) -> float:
        """Across, at any height that the two share. It is minus the narrowest gap if they are apart."""
        shared = self.common(other)
        bottom, top = shared.low[1], shared.high[1]
        heights = [bottom, top]
        for side in (0, 1):  # the overlap changes its slope where two left or two right sides cross
            below, above = (self.span(y)[side] - other.span(y)[side] for y in (bottom, top))
            if below * above < 0:
                heights.append(bottom + (top - bottom) * below / (below - above))
        spans = [(self.span(y), other.span(y)) for y in heights]
        return max(min(a[1], b[1]) - max(a[0], b[0]) for a, b in spans)


class Tapered(Bounds):
    """A trapezoid or a triangle in section, or a sloping side of one. `low` and `high` are of the box around it."""

    corners: tuple[float, float, float, float]

    @property
    def sides(self) -> tuple[float, float, float, float]:
        return self.corners

    @property
    def slopes(self) -> tuple[float, float]:
        x0, x1, x0_top, x1_top = self.corners
        return (x0_top - x0) / self.sizes[1], (x1_top - x1) / self.sizes[1]

    @property
    def middle(self) -> Point:
        return sum(self.corners) / 4, *super().middle[1:]

    def span(self, y: float) -> tuple[float, float]:
        left, right = self.slopes
        return self.corners[0] + left * (y - self.low[1]), self.corners[1] + right * (y - self.low[1])

    def holds(self, point: Point) -> bool:
        left, right = self.span(point[1])
        return left - TOUCHING <= point[0] <= right + TOUCHING and super().holds(point)

    def along(self, axis: int, low: float, high: float) -> Bounds:
        box = super().along(axis, low, high)
        return box.with_sides(*self.span(box.low[1]), *self.span(box.high[1])) if axis else box

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Tapered) and (*self, self.corners) == (*other, other.corners)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash((*self, self.corners))


def widest(bounds: Bounds) -> float:
    x0, x1, x0_top, x1_top = bounds.sides
    return max(x1 - x0, x1_top - x0_top)
