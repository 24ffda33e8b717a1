"""The whole structure in linear cells, from the share of it that was solved."""

from __future__ import annotations

from itertools import product
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array, Indices
from xlthermal.pour.model.mesh import Mesh


class WholeBody(NamedTuple):
    """The mesh with its mirrored halves, in linear cells between the nodes."""

    kind: str
    """The kind of its cells, as `mesh.Cells` names it."""
    points: Array
    """A row of x, y and z for each point."""
    mesh_nodes: Indices
    """For each point, the node of the mesh that has its values."""
    cells: Indices
    """For each cell, a row of its corners' points."""
    blocks: Indices
    """For each cell, its block, counted from 1."""
    parts: Indices
    """For each cell, the place of its part in `mesh.parts`."""

    def joined_at_mirrors(self) -> WholeBody:
        """A node on a mirror is then one point, and the halves of a part have no faces between them."""
        keys = np.column_stack([self.mesh_nodes, np.rint(self.points * 1e6)])
        _, firsts, groups = np.unique(keys, axis=0, return_index=True, return_inverse=True)
        kept = np.sort(firsts)
        numbers = kept.searchsorted(firsts)[groups.ravel()]
        return self._replace(points=self.points[kept], mesh_nodes=self.mesh_nodes[kept], cells=numbers[self.cells])


def whole_body(mesh: Mesh) -> WholeBody:
    points, mesh_nodes, cells, blocks, parts = [], [], [], [], []
    first_point = 0
    for (number, part), flips in product(enumerate(mesh.parts), product((False, True), repeat=len(mesh.mirrors))):
        mirrored = [axis for axis, flip in zip(mesh.mirrors, flips, strict=True) if flip]
        places = part.places[: part.node_count].copy()
        for axis in mirrored:
            places[:, axis] = 2 * mesh.mirrors[axis] - places[:, axis]
        points.append(np.pad(places, ((0, 0), (0, 3 - mesh.dimension))))
        mesh_nodes.append(part.first + np.arange(part.node_count))
        kind, corners = part.cells(mirrored)
        cells.append(first_point + corners)
        inside = places[corners[len(corners) // 2]].mean(axis=0)  # the middle of a whole part may lie outside it
        blocks.append(np.full(len(corners), mesh.layout.holders(tuple(inside))[0] + 1))
        parts.append(np.full(len(corners), number))
        first_point += part.node_count
    return WholeBody(kind, *map(np.concatenate, (points, mesh_nodes, cells, blocks, parts)))
