"""Gluing the pieces together, and meshing them with Netgen."""

from __future__ import annotations

from typing import Any

import numpy as np
from netgen import occ
from netgen.meshing import MeshingParameters

from xlthermal.arrays import Array
from xlthermal.cad import cubic, joints, limits
from xlthermal.cad.interface import CadMesh
from xlthermal.cad.kernel import shapes
from xlthermal.cad.kernel.pieces import Cut
from xlthermal.errors import refusal
from xlthermal.tetrahedron import NODES
from xlthermal.text import say

_ATTEMPTS = (
    # How fast elements grow; how many to a radius and to an edge; the least size, as a share of the greatest.
    (0.9, 1.5, 0.2, 1 / 4),
    (0.7, 2.0, 0.5, 1 / 6),
    (0.5, 2.0, 1.0, 1 / 15),
)
_TO_BULK, _SMALLEST = 0.8, 0.6
"""A thin member has smaller elements: this share of its 2 × volume / surface in m, down to a least share of the size."""
_DEPTHS_UNDER, _GROUND_GROWTH = (1.0, 2.5), 1.4
"""The ground that a footing warms also needs nodes inside it: at these depths, in elements, with sizes that grow so."""
_MOST_POINTS_ALONG = 80
_VOLUME_ERROR = 0.005
_FEWEST_TO_A_CUBE = 3
"""Elements in a cube whose side is their size."""


def mesh_of(cut: Cut, size: float) -> CadMesh:
    """The coarsest of a few attempts whose elements are all sound, and fill every piece."""
    wanted = np.array([sum(chunk.mass for chunk in chunks) for chunks in cut.chunks])
    _check_count(_FEWEST_TO_A_CUBE * wanted[:-1].sum() / size**3, size)
    glued, inner_points = _glued(cut, size), _inner_points(cut, size)
    for growth, to_radius, to_edge, least in _ATTEMPTS:
        settings = MeshingParameters(
            grading=growth,
            curvaturesafety=to_radius,
            segmentsperedge=to_edge,
            minh=least * min(size, 1.0),
            closeedgefac=None,
            parallel_meshing=False,
        )
        for point in inner_points:
            settings.RestrictH(*point)
        try:
            made = occ.OCCGeometry(glued).GenerateMesh(mp=settings)
        except Exception:
            continue
        _check_count(made.ne, size)
        mesh = _curved(made, cut) if made.ne else None
        if mesh and _fills(mesh, wanted):
            joints.check(mesh)
            return mesh
    shortest = {
        piece.solid: min(_edge_lengths(chunks))
        for piece, chunks in zip(cut.pieces[:-1], cut.chunks, strict=False)
        if chunks
    }
    name = min(shortest, key=shortest.__getitem__)
    cause = say(
        "no sound mesh was found; remove small details, such as the edge of {length:.1f} mm in '{name}', or use smaller elements",
        length=1000 * shortest[name],
        name=name,
    )
    raise refusal("", cause)


def _inner_points(cut: Cut, size: float) -> list[list[float]]:
    """Return points all through the solids, each with the size of the elements there.

    Unless the size is also set inside a solid, an element spans its whole thickness.
    """
    points: list[list[float]] = []
    for chunk in (chunk for chunks in cut.chunks[:-1] for chunk in chunks):
        faces = [
            face
            for face in chunk.faces
            if all(abs(shapes.place(face.center)[axis]) > limits.NOISE for axis in cut.mirrors)
        ]
        bulk = 2 * shapes.volume(chunk) / sum(face.mass for face in faces)
        own = size * float(np.clip(_TO_BULK * bulk, _SMALLEST, 1.0))
        ends = shapes.rough_bounds(chunk).T
        lines = [np.linspace(low, high, min(2 + int(2 * (high - low) / own), _MOST_POINTS_ALONG)) for low, high in ends]
        points += np.stack(np.meshgrid(*lines, [own]), axis=-1).reshape(-1, 4).tolist()
        for depth in size * np.array(_DEPTHS_UNDER):
            under = np.meshgrid(lines[0], [ends[1, 0] - depth], lines[2], [_GROUND_GROWTH * depth])
            points += np.stack(under, axis=-1).reshape(-1, 4).tolist()
    return points


def _edge_lengths(chunks: list[Any]) -> list[float]:
    return [edge.mass for chunk in chunks for edge in shapes.edges(chunk)]


def _check_count(count: float, size: float) -> None:
    if count > limits.MOST_ELEMENTS:
        cause = say(
            "elements of {size:g} m would number {count:.0f} or more, and the limit is {most}; use larger elements or fewer solids",
            size=size,
            count=count,
            most=limits.MOST_ELEMENTS,
        )
        raise refusal("", cause)


def _glued(cut: Cut, size: float) -> Any:
    """One shape whose solids share their faces. Each solid's name is the number of its piece."""
    for number, chunks in enumerate(cut.chunks):
        for chunk in chunks:
            chunk.name = str(number)
    glued = occ.Glue([chunk for chunks in cut.chunks for chunk in chunks])
    for solid in glued.solids:
        if cut.pieces[int(solid.name)].solid is not None:
            solid.maxh = size
    return glued


def _curved(made: Any, cut: Cut) -> CadMesh | None:
    made.Curve(3)
    tetrahedra = made.Elements3D().NumPy()
    places = np.empty((len(tetrahedra), len(NODES), 3))
    made.CalcElementMapping(np.ascontiguousarray(NODES[:, :3]), places)
    points, elements = cubic.joined(tetrahedra["nodes"][:, :4], places)
    for values, planes in zip(points.T, cut.planes, strict=True):
        for plane in planes:
            values[np.abs(values - plane) < limits.NOISE] = plane
    sound = cubic.mended(points, elements)
    numbers = np.array([int(name) for name in made.GetRegionNames(dim=3)], dtype=np.intp)
    return (
        None if sound is None else CadMesh(cut.pieces, sound, elements, numbers[tetrahedra["index"] - 1], cut.mirrors)
    )


def _fills(mesh: CadMesh, wanted: Array) -> bool:
    """Whether the elements have each piece's volume: on the meshed side, and with their mirror images."""
    volumes = np.bincount(mesh.piece_of, cubic.volumes(mesh.points, mesh.elements), len(mesh.pieces))
    is_filled = np.allclose(volumes, wanted, rtol=_VOLUME_ERROR, atol=0)
    for images in mesh.mirrors.values():
        volumes = volumes + volumes[list(images)]
    return is_filled and np.allclose(volumes, [piece.volume for piece in mesh.pieces], rtol=_VOLUME_ERROR, atol=0)
