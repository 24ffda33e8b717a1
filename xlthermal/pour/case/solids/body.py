"""The CAD solids of a case, and which of their faces touch what."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple, TypeVar, cast

import numpy as np

from xlthermal import cad
from xlthermal.arrays import Array, Indices, Point
from xlthermal.cad import cubic
from xlthermal.errors import refusal
from xlthermal.pour.case.bounds import Bounds
from xlthermal.pour.case.patches import SIDES, Patch
from xlthermal.pour.case.solids.skin import Skin
from xlthermal.tetrahedron import CORNERS, FACE_CORNERS, FACES, INSIDE_OUT, NODES, TRIANGLES
from xlthermal.text import say

_LEVEL = np.cos(np.radians(44))
"""A face that slopes by less than 45° is a top or an underside. A steeper one stands against a form."""
_ON_SURFACE = 0.005  # m
Kept = TypeVar("Kept")
Span = tuple[str, float, float]
"""A block: its name, and from where to where it reaches along z. Induced joints cut a piece into several."""


class CadModel(NamedTuple):
    """What a case knows of its CAD solids."""

    request: cad.MeshRequest
    digest: str
    """Of the file's content when the case was read."""
    pieces: Mapping[str, cad.Piece]
    """By the name of the block, in the order of the mesh's pieces."""

    def body(self, blocks: Iterable[Span], fineness: float = 1.0, may_mirror: bool = True) -> CadBody:
        """Return the geometry of some blocks, on a mesh whose elements are divided by `fineness`."""
        spans = tuple(blocks)
        cuts = {(name, back) for name, _, back in spans} & {(name, front) for name, front, _ in spans}
        request = self.request._replace(
            cuts=tuple(sorted({z for _, z in cuts})),
            first_cut_lift=min((self.pieces[name].lift or 0 for name, _ in cuts), default=0),
            may_mirror=may_mirror,
            size=self.request.size / fineness,
        )
        numbers = {name: number for number, name in enumerate(self.pieces)}
        whole = (
            (numbers[name], front if (name, front) in cuts else -np.inf, back if (name, back) in cuts else np.inf)
            for name, front, back in spans
        )
        return _body(request, self.digest, tuple(whole))


@lru_cache(maxsize=6)
def _body(request: cad.MeshRequest, digest: str, spans: tuple[tuple[int, float, float], ...]) -> CadBody:
    if cad.digest_of(request.source) != digest:
        raise refusal(("cad", "file"), say("the file has changed since the case was read; run the case again"))
    return CadBody(cad.mesh_of(request), spans)


class Faces(NamedTuple):
    """Faces of elements that lie between two blocks, or on the outside."""

    elements: Indices
    sides: Indices
    """Which face of its element each one is."""
    blocks: Indices
    neighbours: Indices
    """-1 for none."""

    def where(self, is_chosen: Array) -> Faces:
        return Faces(*(own[is_chosen] for own in self))


class CadBody:
    """The elements of the whole structure. Those that are solved come first, and then their mirror images."""

    def __init__(self, mesh: cad.CadMesh, spans: Sequence[tuple[int, float, float]]) -> None:
        """For each block, `spans` has the number of its piece, and its limits along z."""
        self.mirrors, self.solved_count = dict.fromkeys(sorted(mesh.mirrors), 0.0), len(mesh.elements)
        places, pieces = np.where(abs(mesh.points) < 1e-7, 0.0, mesh.points), mesh.piece_of
        elements = mesh.elements
        for axis, images in mesh.mirrors.items():
            twins = np.arange(len(places)) + len(places) * (places[:, axis] != 0)
            places = np.vstack([places, places * np.where(np.arange(3) == axis, -1, 1)])
            elements = np.vstack([elements, twins[elements][:, INSIDE_OUT]])
            pieces = np.concatenate([pieces, np.array(images)[pieces]])
        self.places, self.elements = places, elements
        self.block_of = np.full(len(elements), -1)
        """For each element. It is -1 in a lift that the case leaves out."""
        along = places[elements[:, CORNERS], 2].mean(axis=1)
        for number, (piece, front, back) in enumerate(spans):
            self.block_of[(pieces == piece) & (front <= along) & (along <= back)] = number
        self._skins: dict[frozenset[int], Skin] = {}
        self._remembered: dict[Hashable, object] = {}

    @cached_property
    def faces(self) -> Faces:
        corners = np.sort(self.elements[:, FACE_CORNERS].reshape(-1, 3), axis=1)
        order, blocks = np.lexsort(corners.T), self.block_of.repeat(4)
        pairs = np.flatnonzero((corners[order[1:]] == corners[order[:-1]]).all(axis=1))
        neighbours = np.full(len(blocks), -1)
        neighbours[order[pairs]], neighbours[order[pairs + 1]] = blocks[order[pairs + 1]], blocks[order[pairs]]
        chosen = np.flatnonzero((blocks >= 0) & (blocks != neighbours))
        return Faces(chosen // 4, chosen % 4, blocks[chosen], neighbours[chosen])

    def small_triangles(self, faces: Faces) -> Indices:
        """Return the nodes of nine flat triangles for each face."""
        return self.elements[faces.elements[:, None, None], TRIANGLES[faces.sides]].reshape(-1, 3)

    def _large_triangles(self, faces: Faces) -> Array:
        corners = self.places[self.elements[faces.elements[:, None], FACE_CORNERS[faces.sides]]]
        return np.where((faces.sides % 2 == 1)[:, None, None], corners[:, ::-1], corners)

    def outer_faces(self, blocks: Collection[int]) -> Faces:
        faces = self.faces
        return faces.where(np.isin(faces.blocks, list(blocks)) & ~np.isin(faces.neighbours, list(blocks)))

    def skin(self, blocks: Collection[int]) -> Skin:
        """Return the surface around some blocks."""
        if (key := frozenset(blocks)) not in self._skins:
            self._skins[key] = self.skin_of(self.outer_faces(key))
        return self._skins[key]

    def skin_of(self, faces: Faces) -> Skin:
        """A flat face is one triangle, and a curved face is nine."""
        nodes = self.places[self.elements[faces.elements]]
        offsets = np.linalg.norm(nodes - NODES @ nodes[:, CORNERS], axis=2)
        is_curved = np.take_along_axis(offsets, FACES[faces.sides], axis=1).max(axis=1) > 1e-5
        curved = self.places[self.small_triangles(faces.where(is_curved))]
        return Skin(np.vstack([self._large_triangles(faces.where(~is_curved)), curved]))

    def remembered(self, key: Hashable, make: Callable[[], Kept]) -> Kept:
        """Work something out once, if it follows from this geometry and the key alone."""
        if key not in self._remembered:
            self._remembered[key] = make()
        return cast(Kept, self._remembered[key])

    @cached_property
    def faces_of_patch(self) -> dict[Patch, Faces]:
        """A patch is all that faces one way on one block and has one neighbour. Its bounds are the box around it."""
        faces, found = self.faces, {}
        triangles = self._large_triangles(faces)
        normals = Skin(triangles).normals
        axes = np.where(abs(normals[:, 1]) > _LEVEL, 1, np.where(abs(normals[:, 0]) >= abs(normals[:, 2]) - 1e-6, 0, 2))
        keys = np.column_stack([faces.blocks, axes, normals[np.arange(len(axes)), axes] > 0, faces.neighbours])
        for block, axis, end, neighbour in np.unique(keys, axis=0).tolist():
            is_own = (keys == (block, axis, end, neighbour)).all(axis=1)
            corners = triangles[is_own].reshape(-1, 3).round(6) + 0.0
            bounds = Bounds(tuple(corners.min(axis=0).tolist()), tuple(corners.max(axis=0).tolist()))
            patch = Patch(block, axis, SIDES[axis][end], bounds, None if neighbour < 0 else neighbour)
            found[patch] = faces.where(is_own)
        return found

    def volume(self, block: int) -> float:
        """Return the volume of a block's curved elements."""
        return float(cubic.volumes(self.places, self.elements[self.block_of == block]).sum())

    def holds(self, block: int, point: Point) -> bool:
        skin = self.skin([block])
        is_near = ((skin.extent[0] - _ON_SURFACE <= point) & (point <= skin.extent[1] + _ON_SURFACE)).all()
        return bool(is_near and skin.holds(np.array([point]), _ON_SURFACE)[0])

    def inner_point(self, block: int) -> Point:
        """Return the middle of its largest element."""
        corners = self.places[self.elements[self.block_of == block][:, CORNERS]]
        return tuple(corners[np.linalg.det(corners[:, 1:] - corners[:, :1]).argmax()].mean(axis=0).tolist())
