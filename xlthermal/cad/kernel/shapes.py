"""Measuring the kernel's shapes, and making the simplest."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from netgen import occ

from xlthermal.arrays import Array
from xlthermal.cad.limits import NOISE

Shape = Any


class Plane(NamedTuple):
    normal: Array
    """To either side."""
    centre: Array
    area: float


def place(point: Any) -> Array:
    return np.array([point.x, point.y, point.z])


def box(low: Iterable[float], high: Iterable[float]) -> Shape:
    return occ.Box(occ.Pnt(*low), occ.Pnt(*high))


def polygon(points: Iterable[Iterable[float]]) -> Shape:
    corners = [occ.Pnt(*point) for point in points]
    return occ.Wire([occ.Segment(start, end) for start, end in zip(corners, [*corners[1:], corners[0]], strict=True)])


def volume(shape: Shape) -> float:
    return sum(solid.mass for solid in shape.solids)


def area(shape: Shape) -> float:
    return sum(face.mass for face in shape.faces)


def centre(shape: Shape) -> Array:
    return np.sum([solid.mass * place(solid.center) for solid in shape.solids], axis=0) / volume(shape)


def edges(shape: Shape) -> list[Shape]:
    """Once for each face that it bounds. The tip of a cone is no edge."""
    return [edge for edge in shape.edges if edge.mass > 1e-9]


def points_on(edge: Shape) -> list[Any]:
    start, end = edge.parameter_interval
    return [edge.Value(at) for at in np.linspace(start, end, 5)]


def is_closed(shape: Shape) -> bool:
    uses = Counter(edges(shape))
    return len(shape.faces) > 0 and all(count % 2 == 0 for count in uses.values())


def solid_in(shell: Shape) -> Shape:
    solid = occ.Solid(shell)
    return solid if solid.mass > 0 else occ.Solid(shell.Reversed())


def fused(solids: list[Shape]) -> Shape:
    whole = solids[0]
    for solid in solids[1:]:
        whole = whole + solid
    return whole


def is_polyhedron(shape: Shape) -> bool:
    """Its edges are all straight. A sphere has one that is not."""
    return all(map(_is_straight, set(edges(shape))))


def _is_straight(edge: Shape) -> bool:
    return bool(edge.mass - np.linalg.norm(place(edge.end) - place(edge.start)) < 1e-7 * edge.mass)


def plane_of(face: Shape) -> Plane | None:
    """None if the face is curved."""
    middle = place(face.center)
    points = [place(point) for edge in edges(face) for point in points_on(edge)]
    if not points:
        return None
    offsets = np.array(points) - middle
    normal = np.linalg.svd(offsets, full_matrices=False)[2][-1]
    return Plane(normal, middle, face.mass) if np.abs(offsets @ normal).max() < NOISE else None


def planes_of(shape: Shape) -> list[Plane]:
    return [plane for plane in map(plane_of, shape.faces) if plane]


def rough_bounds(shape: Shape) -> Array:
    """The lowest and the highest corner of a box that may be too large."""
    return np.array([place(corner) for corner in shape.bounding_box])


def bounds(shape: Shape) -> Array:
    """The lowest and the highest corner of the smallest box."""
    rough = rough_bounds(shape)
    vertices = np.array([place(vertex.p) for vertex in shape.vertices])
    found = np.array([vertices.min(axis=0), vertices.max(axis=0)])
    doubtful = np.argwhere(np.abs(rough - found) > NOISE)
    if not len(doubtful) or is_polyhedron(shape):
        return found
    for side, axis in doubtful:
        # A curve may reach beyond the vertices: measure to it from a wall outside.
        outwards = 1 if side else -1
        wall = rough + np.array([[-1.0], [1.0]])
        wall[:, axis] = rough[side, axis] + outwards * np.array([1.0, 2.0])
        distance = shape.Distance(box(wall.min(axis=0), wall.max(axis=0)))
        found[side, axis] = wall[0, axis] - outwards * distance
    return found


def bounds_of_all(shapes: Iterable[Shape]) -> Array:
    each = np.array([bounds(shape) for shape in shapes])
    return np.array([each[:, 0].min(axis=0), each[:, 1].max(axis=0)])
