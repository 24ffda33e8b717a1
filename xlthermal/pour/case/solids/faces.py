"""The faces of a CAD lift, with the points at which its surface is judged. The rules are those of `case/faces.py`."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array, Indices
from xlthermal.pour.case import faces as rules
from xlthermal.pour.case.castings import Casting
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.case.patches import Patch
from xlthermal.pour.case.solids.body import CadBody
from xlthermal.pour.case.solids.shape import CadShape
from xlthermal.pour.case.solids.skin import Skin, dots, on_segments, thinned

_SMOOTH = np.cos(np.radians(25))
"""Triangles that meet at a smaller angle belong to one face."""
_MOST_POINTS = 1500


class Face(NamedTuple):
    """One member's points on one smooth face of its lift."""

    breadth: float
    """The diameter of the largest circle in the face."""
    points: Array
    """They keep half the thickness from its edges."""
    middles: Array


class Surface(NamedTuple):
    """What counts as a member's surface from one day on."""

    since: float
    points: Array
    middles: Array


def surfaces_of(layout: Layout, casting: Casting) -> Iterator[Surface]:
    patches, days = rules.patches_and_changes(layout, casting.lift)
    for day in days:
        treated: dict[tuple[Hashable, bool], list[Patch]] = {}
        for patch in patches:
            if (treatment := rules.treatment_of(layout, patch, day)) is not None:
                treated.setdefault((treatment, patch.axis == 1), []).append(patch)
        found = [
            (rules.film_of(treatment), face)
            for (treatment, _), own in treated.items()
            for face in _kept_faces(layout, casting, tuple(own))
            if len(face.points)
        ]
        broad = rules.BROAD * casting.least_thickness
        # A narrow face counts too if it is less protected than every broad one.
        highest = max((film for film, face in found if face.breadth >= broad), default=-1.0)
        counted = [face for film, face in found if face.breadth >= broad or film > highest]
        none = np.empty((0, 3))
        points, middles = ([none, *(face[part] for face in counted)] for part in (1, 2))
        yield Surface(day, np.vstack(points), np.vstack(middles))


def _kept_faces(layout: Layout, casting: Casting, patches: tuple[Patch, ...]) -> list[Face]:
    body, shape = layout.cad, casting.shape
    assert body is not None and isinstance(shape, CadShape)
    given = shape, casting.blocks[0], casting.least_thickness, patches
    return body.remembered(given, lambda: list(_faces(body, *given)))


def _faces(body: CadBody, shape: CadShape, block: int, thickness: float, patches: tuple[Patch, ...]) -> Iterator[Face]:
    each = [body.small_triangles(body.faces_of_patch[patch]) for patch in patches]
    triangles = np.vstack(each)
    is_own = np.repeat([patch.block == block for patch in patches], [len(own) for own in each])
    face_of, edges, face_of_edge = smooth_faces(body.places, triangles)
    for number in np.unique(face_of[is_own]):
        own = Skin(body.places[triangles[is_own & (face_of == number)]])
        yield _face(own, body.places[edges[face_of_edge == number]], shape, thickness)


def smooth_faces(places: Array, triangles: Indices) -> tuple[Indices, Indices, Indices]:
    """Return the face of each triangle; the edges around the faces, as pairs of nodes; and the face of each edge."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    edges = np.sort(np.stack([triangles, np.roll(triangles, 1, axis=1)], axis=2).reshape(-1, 2), axis=1)
    order, normals = np.lexsort(edges.T), Skin(places[triangles]).normals
    pairs = np.flatnonzero((edges[order[1:]] == edges[order[:-1]]).all(axis=1))
    one, other = order[pairs], order[pairs + 1]
    is_smooth = dots(normals[one // 3], normals[other // 3]) > _SMOOTH
    one, other = one[is_smooth], other[is_smooth]
    links = coo_array((np.ones(len(one)), (one // 3, other // 3)), shape=(len(triangles),) * 2)
    face_of = connected_components(links, directed=False)[1]
    around = np.setdiff1d(np.arange(len(edges)), [one, other])
    return face_of, edges[around], face_of[around // 3]


def _from_edges(points: Array, edges: Array) -> Array:
    """Return the step from the nearest edge to each point."""
    if not len(edges):
        return np.full(points.shape, 1e6)
    steps = points[:, None] - on_segments(points[:, None], edges[:, 0], edges[:, 1])
    return np.asarray(steps[np.arange(len(points)), dots(steps, steps).argmin(axis=1)])


def _face(own: Skin, edges: Array, shape: CadShape, thickness: float) -> Face:
    """`own` is the member's share of the face, and `edges` go round the whole face."""
    spacing = max(thickness / 8, np.sqrt(own.areas.sum() / _MOST_POINTS))
    centroid = own.nearest(own.areas[None] @ own.triangles.mean(axis=1) / own.areas.sum()).places
    points = own.scattered(spacing)[0]
    points = np.vstack([centroid, points[shape.is_solved(points)]])
    room = np.linalg.norm(_from_edges(points, edges), axis=1)
    if not shape.is_solved(own.extent[1:] - 1e-6)[0]:  # its mirror image stands for it
        return Face(0.0, points[:0], points[:0])

    is_curved = abs(own.normals - own.normals[0]).max() > 1e-3
    ridge = points[room >= 0.97 * room.max()]
    if is_curved:
        middles = ridge[thinned(ridge, thickness / 2)]
    else:
        middles = (
            centroid if room[0] >= 0.8 * room.max() else ridge[[np.linalg.norm(ridge - centroid, axis=1).argmin()]]
        )

    margin = min(thickness / 2, room.max())
    moved = points[(room < margin) & (room > margin - 1.5 * spacing) & (room > 0.01 * margin)]
    for _ in range(2):  # in a corner, away from each edge in turn
        steps = _from_edges(moved, edges)
        moved = moved + steps * np.maximum(margin / np.linalg.norm(steps, axis=1, keepdims=True) - 1, 0.0)
    moved = own.nearest(moved).places
    moved = moved[np.linalg.norm(_from_edges(moved, edges), axis=1) >= 0.98 * margin]
    return Face(2 * float(room.max()) + spacing / 4, np.vstack([points[room >= margin], moved, middles]), middles)
