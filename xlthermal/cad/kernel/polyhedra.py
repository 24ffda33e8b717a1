"""Solids with plane faces, made again without what hinders a mesh: rounding noise, triangles in one plane, chamfers."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np
from netgen import occ

from xlthermal.arrays import Array
from xlthermal.cad.kernel import shapes
from xlthermal.cad.kernel.shapes import Shape
from xlthermal.cad.limits import NOISE, WIDEST_CHAMFER

Edge = frozenset[int]
Face = frozenset[Edge]


class Polyhedron(NamedTuple):
    points: Array
    faces: list[Face]


def polyhedron_of(shape: Shape) -> Polyhedron | None:
    """With the faces of one plane merged. None if the shape is curved, hollow or in several chunks."""
    if len(shape.shells) != 1 or not shapes.is_polyhedron(shape):
        return None
    number = {vertex: index for index, vertex in enumerate(dict.fromkeys(shape.vertices))}
    points = np.array([shapes.place(vertex.p) for vertex in number])
    faces = [
        _outline([frozenset(number[end] for end in edge.vertices)] for edge in shapes.edges(face))
        for face in sorted(shape.faces, key=lambda face: -face.mass)
    ]
    if not all(face and _is_in_plane(points, face, _plane(points, face)) for face in faces):
        return None
    return Polyhedron(points, _merged(points, faces))


def snapped(polyhedra: dict[str, Polyhedron]) -> dict[str, Polyhedron]:
    """Coordinates that differ only by noise are made the same, in all of them."""
    if not polyhedra:
        return {}
    points = np.concatenate([polyhedron.points for polyhedron in polyhedra.values()])
    for values in points.T:
        order = np.argsort(values)
        for run in np.split(order, np.flatnonzero(np.diff(values[order]) > NOISE) + 1):
            if np.ptp(values[run]) < NOISE:
                middle = np.median(values[run])
                values[run] = 0.0 if abs(middle) < NOISE else round(middle, 6)
    each = np.split(points, np.cumsum([len(polyhedron.points) for polyhedron in polyhedra.values()]))
    return {name: polyhedra[name]._replace(points=own) for name, own in zip(polyhedra, each, strict=False)}


def without_chamfers(polyhedron: Polyhedron) -> Polyhedron | None:
    """The ends of short edges are drawn together, to where the broad faces beside them meet.

    A small step has short edges too, but its broad faces do not meet, and so it stays. None if nothing changes.
    """
    points, faces = polyhedron.points.copy(), polyhedron.faces
    neighbours = defaultdict(set)
    for start, end in {edge for face in faces for edge in face}:
        if np.linalg.norm(points[start] - points[end]) < WIDEST_CHAMFER:
            neighbours[start].add(end)
            neighbours[end].add(start)
    knots = _groups(sorted(neighbours), lambda _, vertex: neighbours[vertex])
    planes = {face: _plane(points, face) for face in faces}
    while knots:
        renamed = {vertex: knot[0] for knot in knots for vertex in knot}
        left = {face: _renamed(face, renamed) for face in faces}
        meetings = [
            _meeting(points[knot], [planes[face] for face in faces if left[face] and set(knot) & _vertices(face)])
            for knot in knots
        ]
        if all(meeting is not None for meeting in meetings):
            points[[knot[0] for knot in knots]] = meetings
            return Polyhedron(points, [face for face in left.values() if face])
        knots = [knot for knot, meeting in zip(knots, meetings, strict=True) if meeting is not None]
    return None


def shape_of(polyhedron: Polyhedron, like: Shape) -> Shape | None:
    """None if the kernel cannot make it, or if it has not nearly the volume of the shape that it stands for."""
    points, faces = polyhedron
    faces_at = Counter(vertex for face in faces for vertex in _vertices(face))
    try:
        made = []
        for face in faces:
            # A vertex of only two faces lies within a straight edge.
            loops = [points[[vertex for vertex in loop if faces_at[vertex] > 2]] for loop in _loops(face)]
            outer, *holes = sorted(map(_plane_face, loops), key=lambda face: -face.mass)
            for hole in holes:
                outer = outer - hole
            made += outer.faces
        (shell,) = occ.Sew(made, NOISE).shells
        solid = shapes.solid_in(shell)
    except Exception:
        return None
    return solid if shapes.is_closed(solid) and abs(solid.mass / shapes.volume(like) - 1) < 0.01 else None


def _plane_face(corners: Array) -> Shape:
    wire = shapes.polygon(corners)
    middle, normal = _fitted(corners)
    wire.LimitTolerance(max(1e-7, 2 * np.abs((corners - middle) @ normal).max()))
    return occ.Face(wire)


def _vertices(face: Face) -> set[int]:
    return {vertex for edge in face for vertex in edge}


def _outline(faces: Iterable[Iterable[Edge]]) -> Face:
    uses = Counter(edge for face in faces for edge in face)
    return frozenset(edge for edge, count in uses.items() if count % 2 and len(edge) == 2)


def _renamed(face: Face, names: dict[int, int]) -> Face:
    return _outline([frozenset(names.get(end, end) for end in edge)] for edge in face)


def _fitted(points: Array) -> tuple[Array, Array]:
    middle = points.mean(axis=0)
    return middle, np.linalg.svd(points - middle, full_matrices=False)[2][-1]


def _plane(points: Array, face: Face) -> tuple[Array, Array]:
    """A point and the normal."""
    return _fitted(points[sorted(_vertices(face))])


def _is_in_plane(points: Array, face: Face, plane: tuple[Array, Array]) -> bool:
    return bool(np.abs((points[list(_vertices(face))] - plane[0]) @ plane[1]).max() < NOISE)


def _meeting(knot: Array, planes: list[tuple[Array, Array]]) -> Array | None:
    """The one point near a knot that lies in all the planes."""
    if len(planes) < 3:
        return None
    middle = knot.mean(axis=0)
    normals = np.array([normal for _, normal in planes])
    distances = np.array([(point - middle) @ normal for point, normal in planes])
    move, _, rank, _ = np.linalg.lstsq(normals, distances, rcond=1e-3)
    is_near = np.linalg.norm(middle + move - knot, axis=1).max() < 1.5 * WIDEST_CHAMFER
    return middle + move if rank == 3 and is_near and np.abs(normals @ move - distances).max() < NOISE else None


def _groups(items: Iterable[int], joins: Callable[[int, int], Iterable[int]]) -> list[list[int]]:
    """Each group grows from its first item. `joins` is given that, and the member whose neighbours are wanted."""
    groups, seen = [], set()
    for first in items:
        if first not in seen:
            seen.add(first)
            group = [first]
            for member in group:
                new = sorted(set(joins(first, member)) - seen)
                seen.update(new)
                group += new
            groups.append(group)
    return groups


def _merged(points: Array, faces: list[Face]) -> list[Face]:
    faces_on = defaultdict(list)
    for index, face in enumerate(faces):
        for edge in face:
            faces_on[edge].append(index)
    planes = [_plane(points, face) for face in faces]

    def in_plane_beside(first: int, member: int) -> list[int]:
        beside = (other for edge in faces[member] for other in faces_on[edge])
        return [other for other in beside if _is_in_plane(points, faces[other], planes[first])]

    return [_outline(faces[index] for index in group) for group in _groups(range(len(faces)), in_plane_beside)]


def _loops(face: Face) -> list[list[int]]:
    beside = defaultdict(list)
    for start, end in sorted(map(sorted, face)):
        beside[start].append(end)
        beside[end].append(start)
    if any(len(ends) != 2 for ends in beside.values()):
        raise ValueError("the outline touches itself")
    loops = []
    while beside:
        loop = [min(beside)]
        while onward := [vertex for vertex in beside.pop(loop[-1]) if vertex in beside]:
            loop.append(onward[0])
        loops.append(loop)
    return loops
