"""The mesh of a case that is made of CAD solids: cubic tetrahedra."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from xlthermal.arrays import Array, Indices
from xlthermal.fem.tetrahedra import Tetrahedra
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.case.patches import Patch
from xlthermal.pour.case.solids.body import CadBody
from xlthermal.pour.model.cad_outline import outlines_of
from xlthermal.pour.model.mesh import Cells, Cut
from xlthermal.pour.model.solver_mesh import SolverMesh
from xlthermal.pour.model.solver_part import SolverPart
from xlthermal.tetrahedron import CELLS, CORNERS, FACE_CORNERS

_FINE = 1.5
"""`mesh = fine` divides the size of the elements by this."""
_ON_CUT = 90
"""Places along the longer side of a picture."""
_EDGES = np.array([(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)])


@dataclass(frozen=True, eq=False)
class TetPart(SolverPart):
    box: Tetrahedra
    faces: Mapping[tuple[str, int | None], Indices]
    """By the side and the neighbour of a patch: a row of elements, and a row of their faces."""

    def faces_on(self, patches: list[Patch]) -> Indices:
        own = (self.faces.get((patch.side, patch.neighbour)) for patch in patches if patch.block == self.number)
        return np.hstack([np.empty((2, 0), dtype=np.intp), *(faces for faces in own if faces is not None)])

    def areas_on(self, patch: Patch) -> Array:
        faces = self.faces_on([patch])
        areas = np.linalg.norm(self.box.face_vectors(*faces), axis=2)
        return np.bincount(self.box.face_nodes(*faces).ravel(), areas.ravel(), self.box.size)

    def nodes_on(self, patch: Patch) -> Indices:
        return np.unique(self.box.face_nodes(*self.faces_on([patch])))

    @property
    def element_count(self) -> int:
        return len(self.box.elements)

    @cached_property
    def _edges(self) -> Array:
        pairs = np.unique(np.sort(self.box.elements[:, CORNERS[_EDGES]].reshape(-1, 2), axis=1), axis=0)
        return self.places[pairs]

    @property
    def element_sides(self) -> tuple[float, float]:
        sides = np.linalg.norm(self._edges[:, 1] - self._edges[:, 0], axis=1)
        return float(sides.min()), float(sides.max())

    def distances(self, points: Array) -> Array:
        """Points that are far from the part are only measured to the box around it."""
        low, high = self.places.min(axis=0), self.places.max(axis=0)
        found = np.linalg.norm(points - np.clip(points, low, high), axis=1)
        is_near = found < 0.05
        found[is_near] = self.box.distances(points[is_near])
        return found

    def on_cut(self, nodal: Array, cut: Cut) -> tuple[Array, Array, Array]:
        ends = np.array([self.places.min(axis=0), self.places.max(axis=0)])[:, [cut.across, 1]].T
        step = np.ptp(ends, axis=1).max() / _ON_CUT
        across, up = np.meshgrid(*(np.linspace(a, b, max(int((b - a) / step), 16)) for a, b in ends), indexing="ij")
        places = np.full((across.size, 3), cut.level)
        places[:, cut.across], places[:, 1] = across.ravel(), up.ravel()
        weights = self.box.sampler(places)
        is_inside = np.linalg.norm(weights @ self.box.coordinates.T - places, axis=1) < step / 2
        return across, up, np.where(is_inside, weights @ nodal, np.nan).reshape(across.shape)

    def element_edges(self, across: int) -> list[Array]:
        """Return those on the faces that look towards the low end of the third axis, where the mirror is."""
        corners = self.box.elements[:, FACE_CORNERS].reshape(-1, 3)
        _, first, uses = np.unique(np.sort(corners, axis=1), axis=0, return_index=True, return_counts=True)
        outer = first[uses == 1]
        is_seen = self.box.face_vectors(outer // 4, outer % 4).sum(axis=1)[:, 2 - across] < -1e-6
        return list(self.places[corners[outer[is_seen]][:, [0, 1, 2, 0]]][:, :, [across, 1]])

    def cells(self, mirrored: Sequence[int]) -> Cells:
        corners = self.box.elements[:, CELLS].reshape(-1, 4)
        return Cells("tetrahedron", corners[:, [1, 0, 2, 3]] if len(mirrored) % 2 else corners)


class TetMesh(SolverMesh):
    def __init__(self, layout: Layout, fineness: float = 1.0) -> None:
        super().__init__(layout, fineness)
        self._body = body = layout.cad_body(fineness * (_FINE if self.case.analysis.mesh == "fine" else 1))
        self.mirrors, self.outlines = body.mirrors, outlines_of(layout)
        solved = body.block_of[: body.solved_count]
        grids, self._nodes = {}, {}
        for number in np.unique(solved[solved >= 0]).tolist():
            self._nodes[number], own = np.unique(
                body.elements[: body.solved_count][solved == number], return_inverse=True
            )
            grids[number] = Tetrahedra(body.places[self._nodes[number]], own.reshape(-1, body.elements.shape[1]))
        faces = {number: _faces_of(body, number) for number in grids}

        def part(*fields: Any) -> TetPart:
            return partial(TetPart, faces=faces[fields[0]])(*fields)

        self._add_parts(grids, part)
        self.patches = self._solved_patches(faces)

    def _solved_patches(self, faces: Mapping[int, Mapping[tuple[str, int | None], Indices]]) -> list[Patch]:
        """The layout's patches are those of the normal mesh. A finer one may add a sliver at a change of slope."""
        drawn = {(patch.block, patch.side, patch.neighbour): patch for patch in self.layout.patches}
        own = [
            patch for patch in self._body.faces_of_patch if (patch.side, patch.neighbour) in faces.get(patch.block, ())
        ]
        return [drawn.get((patch.block, patch.side, patch.neighbour), patch) for patch in own]

    @cached_property
    def contacts(self) -> dict[Patch, Indices]:
        parts, found = {part.number: part for part in self.parts}, {}
        for patch in self.patches:
            if patch.neighbour in parts and patch.block < patch.neighbour:
                own, other = parts[patch.block], parts[patch.neighbour]
                nodes = own.nodes_on(patch)
                theirs = self._nodes[other.number].searchsorted(self._nodes[own.number][nodes])
                found[patch] = np.array([own.first + nodes, other.first + theirs])
        return found


def _faces_of(body: CadBody, block: int) -> dict[tuple[str, int | None], Indices]:
    """Return a block's solved faces. A joint on a mirror passes no heat, and is dropped."""
    elements, found = np.flatnonzero(body.block_of[: body.solved_count] == block), {}
    for patch, faces in body.faces_of_patch.items():
        if patch.block == block:
            corners = body.places[body.small_triangles(faces)].reshape(len(faces.elements), -1, 3)
            is_on_mirror = (corners[:, :, list(body.mirrors)] == 0).all(axis=1).any(axis=1)
            own = faces.where((faces.elements < body.solved_count) & ~is_on_mirror)
            if len(own.elements):
                found[patch.side, patch.neighbour] = np.array([elements.searchsorted(own.elements), own.sides])
    return found
