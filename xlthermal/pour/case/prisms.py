"""Concrete as a few prisms, which are the same however the user divided it into blocks.

A prism is a `Bounds`: a trapezoid in section, drawn out along z.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, pairwise

import numpy as np

from xlthermal.arrays import Array
from xlthermal.pour.case.bounds import Bounds

SAME = 1e-4
"""In m: faces that are this close are one face."""

_Side = tuple[float, float]
"""The x of a side at the bottom and at the top of a layer."""


def prisms_of(boxes: Sequence[Bounds]) -> list[Bounds]:
    """Divide some concrete into prisms, from the bottom up. Where two walls meet in plan, the thicker one runs through."""
    levels = sorted({y for box in boxes for y in (box.low[1], box.high[1])})
    prisms: list[Bounds] = []
    for bottom, top in pairwise(levels):
        layer = [box.along(1, bottom, top) for box in boxes if box.low[1] <= bottom and top <= box.high[1]]
        for piece in _divided_in_plan(layer) if layer else ():
            below = next((number for number, prism in enumerate(prisms) if _goes_on_as(prism, piece)), None)
            if below is None:
                prisms.append(piece)
            else:
                prisms[below] = _stacked(prisms[below], piece)
    return prisms


def _divided_in_plan(layer: list[Bounds]) -> Iterator[Bounds]:
    """Boxes of one height as rectangles in plan, the thickest first."""
    sides = _distinct_sides(layer)
    ends = sorted({z for box in layer for z in _ends(box)})
    across = [sum(side) / 2 for side in sides]
    is_filled = np.zeros((len(sides) - 1, len(ends) - 1), dtype=bool)
    for box in layer:
        left, right = (min(sides, key=lambda side: math.dist(side, own)) for own in _sides(box))
        front, back = map(ends.index, _ends(box))
        is_filled[sides.index(left) : sides.index(right), front:back] = True

    def thickness_then_area(cells: tuple[int, int, int, int]) -> tuple[float, float]:
        width, length = across[cells[1]] - across[cells[0]], ends[cells[3]] - ends[cells[2]]
        return round(min(width, length), 5), round(width * length, 5)

    while is_filled.any():
        first, last, front, back = max(_filled_rectangles(is_filled), key=thickness_then_area)
        is_filled[first:last, front:back] = False
        (x0, x0_top), (x1, x1_top) = sides[first], sides[last]
        piece = Bounds(layer[0].low, layer[0].high)
        if len(piece.low) == 3:
            piece = piece.along(2, ends[front], ends[back])
        yield piece.with_sides(x0, x1, x0_top, x1_top)


def _sides(box: Bounds) -> tuple[_Side, _Side]:
    x0, x1, x0_top, x1_top = box.sides
    return (x0, x0_top), (x1, x1_top)


def _ends(box: Bounds) -> tuple[float, float]:
    """A section has no ends, and is given a great length."""
    return (box.low[2], box.high[2]) if len(box.low) == 3 else (0.0, 1e6)


def _distinct_sides(layer: list[Bounds]) -> list[_Side]:
    distinct: list[_Side] = []
    for side in sorted((side for box in layer for side in _sides(box)), key=sum):
        if not any(math.dist(side, other) < SAME for other in distinct):
            distinct.append(side)
    return distinct


def _filled_rectangles(is_filled: Array) -> Iterator[tuple[int, int, int, int]]:
    """For each stretch along z, the runs of cells across that are filled all along it."""
    for front, back in combinations(range(is_filled.shape[1] + 1), 2):
        changes = np.flatnonzero(np.diff(np.r_[False, is_filled[:, front:back].all(axis=1), False])).tolist()
        yield from ((first, last, front, back) for first, last in zip(changes[::2], changes[1::2], strict=True))


def _goes_on_as(lower: Bounds, upper: Bounds) -> bool:
    """Whether one prism continues another upwards, with no step and no kink."""
    if lower.high[1] != upper.low[1] or _ends(lower) != _ends(upper):
        return False
    at_joint = _stacked(lower, upper).span(upper.low[1])
    return all(math.dist(at_joint, prism.span(upper.low[1])) < SAME for prism in (lower, upper))


def _stacked(lower: Bounds, upper: Bounds) -> Bounds:
    box = Bounds(lower.low, lower.high).along(1, lower.low[1], upper.high[1])
    return box.with_sides(*lower.sides[:2], *upper.sides[2:])


def distances(prisms: Iterable[Bounds], points: Array) -> Array:
    """From each point, given a row each, to the nearest of some prisms. Beside a slope it is measured across."""
    nearest = np.full(len(points), np.inf)
    for prism in prisms:
        within = np.clip(points, prism.low, prism.high)
        rise = within[:, 1] - prism.low[1]
        left, right = (x + slope * rise for x, slope in zip(prism.sides, prism.slopes, strict=False))
        within[:, 0] = np.clip(points[:, 0], left, right)
        nearest = np.minimum(nearest, np.linalg.norm(points - within, axis=1))
    return nearest


def shared_volume(one: Bounds, other: Bounds, is_ring: bool = False) -> float:
    """Return the volume that two boxes share, in m³. In a plane section it is for a metre of length."""
    shared = one.common(other)
    if min(shared.sizes) <= 0:
        return 0.0
    places, weights = np.polynomial.legendre.leggauss(2)
    volume = 0.0
    for y, weight in zip(shared.middle[1] + places * shared.sizes[1] / 2, weights, strict=True):
        left, right = max(one.span(y)[0], other.span(y)[0]), min(one.span(y)[1], other.span(y)[1])
        around = math.pi * (left + right) if is_ring else math.prod(shared.sizes[2:])
        volume += weight * shared.sizes[1] / 2 * max(right - left, 0.0) * around
    return float(volume)


def overlap(one: Bounds, other: Bounds) -> bool:
    return min(one.common(other).sizes) > 0 and one.widest_overlap(other) > SAME


def stands_on(upper: Bounds, lower: Bounds) -> bool:
    shared = upper.common(lower)
    return (
        upper.low[1] == lower.high[1] and min(shared.sizes[2:], default=1.0) > 0 and upper.widest_overlap(lower) > SAME
    )
