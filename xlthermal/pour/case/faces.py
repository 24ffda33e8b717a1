"""The faces of a lift, as its concrete has them and not as its blocks do."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable
from itertools import chain, combinations
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array, Point
from xlthermal.pour.case.bounds import Bounds
from xlthermal.pour.case.castings import Casting
from xlthermal.pour.case.layout import Condition, Layout
from xlthermal.pour.case.lifts import Lift
from xlthermal.pour.case.patches import Patch
from xlthermal.pour.case.shape import Shape
from xlthermal.pour.case.solids.shape import CadShape

BROAD = 0.75
"""Of the thickness. A narrower face, such as a haunch's or a step's, cools as an edge does."""
_BRIDGED = 0.35
"""Likewise. A nib or a kicker no wider than this does not divide the face that it stands on."""
_THICKEST_LAYER = 0.3  # m
_ROUNDING = 1e-3  # m; of a sloping face's plane


class Faces(NamedTuple):
    """What counts as the lift's surface from one day on."""

    since: float
    middles: list[Point]
    """Of each face, or of each piece of it that is treated differently. The difference is taken to these."""
    panels: list[Bounds]
    """The faces, less half the thickness along their edges. The surface index is sought on these."""


def faces_of(layout: Layout, casting: Casting) -> list[Faces]:
    """Those of a member's whole lift, by the measure of that member's thickness.

    There is an entry for each day on which a face is covered, or its treatment changes.
    """
    patches, changes = patches_and_changes(layout, casting.lift)
    return [_faces(layout, casting, patches, day) for day in changes]


def patches_and_changes(layout: Layout, lift: Lift) -> tuple[list[Patch], list[float]]:
    """Return the patches around a lift, and the days on which any of them is covered or changes its treatment."""
    patches = [patch for patch in layout.patches if patch.block in lift.blocks and patch.neighbour not in lift.blocks]
    days = {day for patch in patches for day, _ in layout.exposure(patch)}
    days.update(layout.covered_from(patch) for patch in patches)
    return patches, sorted({lift.cast, *(day for day in days if lift.cast < day < math.inf)})


def _faces(layout: Layout, casting: Casting, patches: list[Patch], day: float) -> Faces:
    shape, thickness = casting.shape, casting.least_thickness
    assert isinstance(shape, Shape)
    planes: dict[_Plane, dict[Hashable, list[Bounds]]] = {}
    for patch in patches:
        treatment = treatment_of(layout, patch, day)
        if treatment is not None and not shape.goes_on_beyond(patch.axis, patch.bounds.low[patch.axis]):
            plane, rectangle = _flattened(patch)
            planes.setdefault(plane, {}).setdefault(treatment, []).append(rectangle)

    gap = _BRIDGED * thickness
    whole = {
        plane: [shape.unfolded(face) for face in _largest_rectangles(chain(*treatments.values()), gap)]
        for plane, treatments in planes.items()
    }
    main = {
        plane: [face for face in faces if _is_main_face(face, plane, thickness, shape.centre)]
        for plane, faces in whole.items()
    }
    # A narrow face counts too if it is less protected than every broad one, as a gap in the blankets is.
    # That of a haunch or a nib still cools as an edge does.
    films = {plane: max(map(film_of, treatments)) for plane, treatments in planes.items()}
    highest = max((films[plane] for plane, faces in main.items() if faces), default=math.inf)
    for plane in (plane for plane in planes if films[plane] > highest):
        main[plane] = [face for face in whole[plane] if casting.has_on_body(plane.tilted(face).middle)]
    middles, panels = [], []
    for plane, counted in (main if any(main.values()) else whole).items():
        panels += [plane.tilted(_inset(face, plane, thickness / 2)) for face in counted]
        for pieces in planes[plane].values():
            for piece in map(shape.unfolded, _largest_rectangles(pieces, gap)):
                if any(face.holds(piece.middle) for face in counted):
                    middles.append(plane.tilted(_nearest(piece.middle, pieces)).middle)
    return Faces(day, middles, panels)


def film_of(treatment: Hashable) -> float:
    """A layer that is drawn as a block protects more than any film does. A held face is not protected at all."""
    if not isinstance(treatment, Condition):
        return 0.0
    return math.inf if treatment.film is None else treatment.film


def _nearest(point: Point, pieces: list[Bounds]) -> Bounds:
    """The middle of a face may fall where a nib stands on it. It then moves to the nib's side."""
    place = min((piece.nearest(point) for piece in pieces), key=lambda place: math.dist(place, point))
    return Bounds(place, place)


class _Plane(NamedTuple):
    """A sloping plane is worked on as if it stood upright at `level`, which is its x at y = 0."""

    side: str
    level: float
    slope: float

    def tilted(self, rectangle: Bounds) -> Bounds:
        if not self.slope:
            return rectangle
        bottom, top = (self.level + self.slope * corner[1] for corner in rectangle)
        if rectangle.sizes[1] == 0:
            return rectangle.along(0, bottom, bottom)
        return rectangle.with_sides(bottom, bottom, top, top)

    def stretch(self, axis: int) -> float:
        """The true length of a metre along an axis."""
        return math.hypot(1.0, self.slope) if axis == 1 else 1.0


def _flattened(patch: Patch) -> tuple[_Plane, Bounds]:
    """A patch as a rectangle in its plane. The end of a taper is given its width at half its height."""
    bounds = patch.bounds
    if patch.axis != 0 or not any(bounds.slopes):
        return _Plane(patch.side, bounds.low[patch.axis], 0.0), bounds.along(0, *bounds.span(bounds.middle[1]))
    slope = round(bounds.slopes[0], 5)
    level = round(bounds.sides[0] - slope * bounds.low[1], 4)
    return _Plane(patch.side, level, slope), bounds.along(0, level, level)


def treatment_of(layout: Layout, patch: Patch, day: float) -> Hashable | None:
    """What lies against a patch: a condition, or a layer's material. None if it is no surface on that day."""
    if day < layout.covered_from(patch):
        return layout.condition(patch, day)
    if patch.neighbour is None:
        return None
    if (layout.is_concrete(patch.neighbour) or patch.side == "bottom") and not _is_layer(layout, patch, day):
        return None
    return layout.case.blocks[patch.neighbour].material


def _is_layer(layout: Layout, patch: Patch, day: float) -> bool:
    """Whether what lies against a patch is a thin form or panel with the air beyond it."""
    assert patch.neighbour is not None
    if layout.bounds[patch.neighbour].sizes[patch.axis] > _THICKEST_LAYER or patch.neighbour in layout.new_concrete():
        return False
    far_sides = [other for other in layout.patches if (other.block, other.side) == (patch.neighbour, patch.side)]
    conditions = [condition for side in far_sides if (condition := layout.condition(side, day))]
    return any(film and temperature is None for film, temperature in conditions)


def _largest_rectangles(patches: Iterable[Bounds], gap: float) -> list[Bounds]:
    """Every rectangle that some patches in one plane cover, and that lies within no other such rectangle.

    A gap between patches is bridged if it is no wider than `gap`.
    """
    found = set(patches)
    while True:
        joined = {whole for a, b in combinations(found, 2) for whole in _joined(a, b, gap)}
        new = {whole for whole in joined if not any(other.contains(whole) for other in found)}
        if not new:
            return sorted(found)
        found |= new
        found = {one for one in found if not any(other != one and other.contains(one) for other in found)}


def _joined(a: Bounds, b: Bounds, gap: float) -> list[Bounds]:
    """The rectangles that run through two which meet."""
    shared = a.common(b)
    if min(shared.sizes) < -gap:
        return []
    in_plane = [axis for axis, size in enumerate(a.sizes) if size > 0]
    through = [shared.along(n, min(a.low[n], b.low[n]), max(a.high[n], b.high[n])) for n in in_plane]
    return [whole for whole in through if all(whole.sizes[axis] > 0 for axis in in_plane)]


def _is_main_face(face: Bounds, plane: _Plane, thickness: float, centre: Array) -> bool:
    """Whether it is broad or, as the top of a taper may be, less broad and square over the lift's centre."""
    in_plane = [axis for axis, size in enumerate(face.sizes) if size > 0]
    breadth = min(face.sizes[axis] * plane.stretch(axis) for axis in in_plane) / thickness
    if not _BRIDGED < breadth < BROAD:
        return breadth >= BROAD
    return all(face.low[axis] - 1e-6 <= centre[axis] <= face.high[axis] + 1e-6 for axis in in_plane)


def _inset(face: Bounds, plane: _Plane, margin: float) -> Bounds:
    """A face too narrow for the margin keeps its centre line."""
    for axis, middle in enumerate(face.middle):
        inset = margin / plane.stretch(axis)
        face = face.along(axis, min(face.low[axis] + inset, middle), max(face.high[axis] - inset, middle))
    return face


def under_face(layout: Layout, casting: Casting, middle: Point, depth: float) -> Point:
    """Under the middle of a face, but never deeper than a quarter of the thickness."""
    place, blocks = list(middle), casting.lift.blocks
    depth = min(depth, casting.least_thickness / 4)
    if isinstance(casting.shape, CadShape):
        _, (on_face,), (normal,) = casting.shape.lift.nearest(np.array([middle]))
        return tuple((on_face - depth * normal).tolist())
    for patch in layout.patches:
        is_outer = patch.block in blocks and patch.neighbour not in blocks
        is_face = is_outer and not casting.shape.goes_on_beyond(patch.axis, patch.bounds.low[patch.axis])
        if is_face and math.dist(patch.bounds.nearest(middle), middle) < _ROUNDING:
            stretch = math.hypot(1.0, patch.bounds.slopes[0]) if patch.axis == 0 else 1.0
            place[patch.axis] += (1 - 2 * patch.end) * depth * stretch
            break
    return tuple(place)
