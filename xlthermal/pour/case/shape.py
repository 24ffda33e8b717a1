"""The shape of some concrete: how thick it is, and where its core lies. The division into blocks does not matter."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from itertools import combinations, product

import numpy as np

from xlthermal.arrays import Array, Point
from xlthermal.pour.case.bounds import Bounds, widest
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.case.prisms import prisms_of

_HAIR = 1e-6  # m
_ENDLESS = 1e4  # m
_NEAR_EDGES, _AT_EDGES = 1e-2, 1e-5
_STUB = 1.5
"""What stands out by less than this many times its own thickness is a stub."""


class Shape:
    """Lengths are found along rays through the concrete. Points are given a row each.

    Concrete that is drawn up to a plane of symmetry, or to the axis of a ring, goes on beyond it.
    """

    def __init__(self, layout: Layout, blocks: Collection[int], prisms: Sequence[Bounds] | None = None) -> None:
        """The concrete is that of `blocks`. `prisms` stand in its place where only some of it is meant."""
        self._drawn = list(prisms or prisms_of([layout.bounds[block] for block in blocks]))
        self._dimension = len(self._drawn[0].low)
        self._planes = _planes_of_symmetry(layout, blocks)
        boxes = self._drawn
        for axis, levels in self._planes.items():
            boxes = [image for box in boxes for image in _continued(box, axis, levels)]
        self._boxes = boxes
        self._planes_around = np.array([_half_spaces(box) for box in boxes])
        self._slope = min(1.0, max(abs(slope) for box in boxes for slope in box.slopes))

        # Rays run along the axes, and along the diagonals to find a re-entrant corner. One upright box has none.
        axes = np.eye(self._dimension)
        pairs = list(combinations(axes, 2)) if len(boxes) > 1 or self._slope else []
        self._directions = np.vstack([axes, *(one + sign * other for one, other in pairs for sign in (1, -1))])

    @cached_property
    def whole_prisms(self) -> list[Bounds]:
        """The prisms with their images in the planes of symmetry. Between two such planes, only what is drawn."""
        drawn = np.array(self._drawn)
        prisms = prisms_of(self._boxes) if self._planes else self._drawn
        for axis in (axis for axis, levels in self._planes.items() if len(levels) > 1):
            low, high = drawn[:, 0, axis].min(), drawn[:, 1, axis].max()
            prisms = [box.along(axis, max(box.low[axis], low), min(box.high[axis], high)) for box in prisms]
        return prisms

    def unfolded(self, face: Bounds) -> Bounds:
        """A face together with its images in the planes of symmetry that it touches."""
        for axis, levels in self._planes.items():
            if face.sizes[axis] > 0 and levels & {face.low[axis], face.high[axis]}:
                images = np.array(_continued(face, axis, levels))
                face = Bounds(tuple(images[:, 0].min(axis=0).tolist()), tuple(images[:, 1].max(axis=0).tolist()))
        return face

    @property
    def is_half_across(self) -> bool:
        return 0 in self._planes

    def goes_on_beyond(self, axis: int, level: float) -> bool:
        return level in self._planes.get(axis, ())

    def _reaches(self, points: Array, directions: Array) -> tuple[Array, Array]:
        """How far the concrete goes on behind and ahead of each point: a row a direction, a column a point."""
        entries, exits = _crossings(self._planes_around, points, directions)
        behind, ahead = np.zeros((2, len(directions), len(points)))
        for _ in self._boxes:
            further_behind = np.where(exits >= -behind - _HAIR, -entries, 0.0).max(axis=0, initial=0.0)
            further_ahead = np.where(entries <= ahead + _HAIR, exits, 0.0).max(axis=0, initial=0.0)
            if np.array_equal(further_ahead, ahead) and np.array_equal(further_behind, behind):
                break
            behind, ahead = further_behind, further_ahead
        return behind, ahead

    def chords(self, point: Point) -> Array:
        """The length of the concrete through a point, along each axis."""
        behind, ahead = self._reaches(np.array([point]), self._directions[: self._dimension])
        return (behind + ahead)[:, 0]

    def longest_chord(self, axis: int, within: Sequence[Bounds]) -> float:
        """The greatest length of the concrete along an axis, through any of some boxes."""
        points = np.array([seed for box in within for seed in _seeds(box, _AT_EDGES)])
        behind, ahead = self._reaches(points, self._directions[axis : axis + 1])
        return round(float((behind + ahead).max()), 4)

    def _depths(self, points: Array) -> tuple[Array, Array]:
        """Each point's distance from the nearest face along each direction, and its shortest chord."""
        behind, ahead = self._reaches(points, self._directions)
        depths = np.minimum(behind, ahead)
        depths[self._dimension :] *= 1 + self._slope  # a diagonal meets a sloping face sooner, though it is no corner
        return depths, self._past_tips(points, (behind + ahead)[: self._dimension].min(axis=0))

    def _past_tips(self, points: Array, chords: Array) -> Array:
        """The thin end of a taper has no core of its own."""
        for box, planes in zip(self._boxes, self._planes_around, strict=True):
            if any(box.slopes):
                is_inside = (planes[:, :-1] @ points.T + planes[:, -1:]).min(axis=0) > -2 * _HAIR
                chords = np.where(is_inside, np.maximum(chords, min(widest(box), *box.sizes[1:]) / 2), chords)
        return chords

    def _pushed_in(self, points: Array, share: float, thickest: float) -> Array:
        """Each point moved along the axes until it is a share of the thickness there from the faces."""
        for _ in range(4 if self._slope else 1):  # beside a slope, a move up changes the room across
            behind, ahead = self._reaches(points, self._directions[: self._dimension])
            chords = behind + ahead
            cover = np.minimum(share * np.minimum(self._past_tips(points, chords.min(axis=0)), thickest), chords / 2)
            points = points + np.clip(0.0, cover - behind, ahead - cover).T
        return points

    @cached_property
    def _deepest(self) -> tuple[float, Array]:
        seeds = [seed for box in self._drawn for seed in _seeds(box, _NEAR_EDGES)]
        middles = self._pushed_in(np.array(seeds), 0.5, np.inf)
        depths = self._depths(middles)[0].min(axis=0)
        return float(depths.max()), middles[depths.argmax()]

    @property
    def thickness(self) -> float:
        """The thickness of its thickest part."""
        return 2 * self._deepest[0]

    @cached_property
    def centre(self) -> Array:
        """The centroid or, if that is not in the core, the deepest point."""
        sizes = np.array([np.ptp(box.span(box.middle[1])) * math.prod(box.sizes[1:]) for box in self._boxes])
        centroid = sizes @ np.array([box.middle for box in self._boxes]) / sizes.sum()
        is_deep = self._depths(centroid[None])[0].min() >= self.thickness / 4
        return centroid if is_deep else self._deepest[1]

    def in_core(self, points: Array) -> Array:
        """The core is the inner half of the thickness: a quarter of it, or more, from every face and joint."""
        depths, chords = self._depths(points)
        if (len(self._boxes) > 1 or self._slope) and (is_thin := chords < 0.75 * self.thickness).any():
            chords[is_thin] = self._past_steps(points[is_thin], chords[is_thin])
        return depths.min(axis=0) >= self._cover(chords)

    def _past_steps(self, points: Array, chords: Array) -> Array:
        """A step or a nib is too short to have a core of its own, and takes the thickness of what it stands out from."""
        axes, length, thickness = self._directions[: self._dimension], _STUB * chords, chords
        for sign, reaches in zip((-1, 1), self._reaches(points, axes), strict=True):
            for direction, reach in zip(sign * axes, reaches, strict=True):
                root = self._depths(points + np.outer(reach - length, direction))[1]
                is_stub = (reach < length) & (root >= _STUB * chords)
                thickness = np.where(is_stub, np.maximum(thickness, root), thickness)
        return thickness

    def _cover(self, chords: Array) -> Array:
        """The least depth of the core. Beside a slope, `nearest_in_core` only comes close to it."""
        return np.minimum(chords, self.thickness) * (0.245 if self._slope else 0.25) - _HAIR

    def nearest_in_core(self, points: Array) -> Array:
        """Points of the core stay, and the others move to its boundary. A few near re-entrant corners fall short."""
        return self._pushed_in(points, 0.25, self.thickness)

    def region(self, point: Point) -> str:
        """Whether a point is in the `core`, near one `face`, or near an `edge` or a corner."""
        depths, (chord,) = self._depths(np.array([point]))
        is_near = depths[:, 0] < self._cover(chord)
        if not is_near.any():
            return "core"
        return "face" if is_near[: self._dimension].sum() == 1 else "edge"


def _planes_of_symmetry(layout: Layout, blocks: Collection[int]) -> dict[int, set[float]]:
    """Return the levels of the planes of symmetry that some blocks touch, for each axis."""
    planes: dict[int, set[float]] = {}
    outer = [patch for patch in layout.patches if patch.block in blocks and patch.neighbour not in blocks]
    for axis, side in product(range(len(layout.bounds[0].low)), (0, 1)):
        level = (min, max)[side](layout.bounds[block][side][axis] for block in blocks)
        there = [patch for patch in outer if (patch.axis, patch.end, patch.bounds[side][axis]) == (axis, side, level)]
        if there and all(map(layout.is_cut, there)):
            planes.setdefault(axis, set()).add(level)
    if layout.case.analysis.geometry == "ring" and any(layout.bounds[block].low[0] == 0 for block in blocks):
        planes.setdefault(0, set()).add(0.0)
    return planes


def _continued(box: Bounds, axis: int, levels: set[float]) -> list[Bounds]:
    """A box with its image in a plane of symmetry. Between two such planes, it has no end."""
    low, high = box.low[axis], box.high[axis]
    if len(levels) > 1:
        if axis == 0 and any(box.slopes):
            return [box]
        return [box.along(axis, low - _ENDLESS * (low in levels), high + _ENDLESS * (high in levels))]
    (level,) = levels
    return [box, box.reflected(axis, level)]


def _seeds(box: Bounds, inset: float) -> Iterator[Point]:
    """Points near a box's corners, edges and faces, and at its centre. `inset` is a share of its size."""
    for across, *shares in product((inset, 0.5, 1 - inset), repeat=len(box.low)):
        rest = [low + share * size for low, share, size in zip(box.low[1:], shares, box.sizes[1:], strict=True)]
        left, right = box.span(rest[0])
        yield left + across * (right - left), *rest


def _half_spaces(box: Bounds) -> Array:
    """A row for each face: a normal and a constant. Their product with a point and 1 is its depth along the axis."""
    axes = np.eye(len(box.low))
    rows = np.column_stack([np.vstack([axes, -axes]), np.concatenate([-np.array(box.low), box.high])])
    for row, sign, x, slope in zip((0, len(axes)), (1, -1), box.sides, box.slopes, strict=False):
        rows[row, 1], rows[row, -1] = -sign * slope, -sign * (x - slope * box.low[1])
    return rows


def _crossings(planes: Array, points: Array, directions: Array) -> tuple[Array, Array]:
    """Where each ray enters and leaves each block, by block, direction and point. One that misses enters at infinity."""
    entries = np.empty((len(planes), len(directions), len(points)))
    exits = np.empty_like(entries)
    for block, own in enumerate(planes):
        depths = own[:, :-1] @ points.T + own[:, -1:]
        depths[abs(depths) < 2 * _HAIR] = 0.0
        for ray, paces in enumerate(directions @ own[:, :-1].T):
            inwards, outwards = paces > 1e-9, paces < -1e-9
            enters = (depths[inwards] / -paces[inwards, None]).max(axis=0)
            leaves = (depths[outwards] / -paces[outwards, None]).min(axis=0)
            misses = (enters > leaves + _HAIR) | (depths[~(inwards | outwards)] < 0).any(axis=0)
            entries[block, ray] = np.where(misses, np.inf, enters)
            exits[block, ray] = np.where(misses, -np.inf, leaves)
    return entries, exits
