"""The solved share of one block, as a box of elements."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from xlthermal.arrays import Array, Indices
from xlthermal.fem.grid import Box
from xlthermal.fem.tapered import TaperedBox
from xlthermal.pour.case.patches import Patch
from xlthermal.pour.case.prisms import distances
from xlthermal.pour.model.mesh import Cells, Cut
from xlthermal.pour.model.solver_part import SolverPart

_SQUARE = ((0, 0), (1, 0), (1, 1), (0, 1))
_ENDS = (slice(None, -1), slice(1, None))
"""Along one axis, the nodes at the low ends of the cells, and those at the high ends."""


@dataclass(frozen=True, eq=False)
class BoxPart(SolverPart):
    box: Box

    def areas_on(self, patch: Patch) -> Array:
        low, high = patch.bounds
        if isinstance(self.box, TaperedBox):
            width = self.box.axes[0].edges[-1]
            if patch.axis == 1:
                first, last = self.box.to_local(np.array(patch.bounds))[:, 0]
            else:
                first, last = (patch.end * width,) * 2 if patch.axis == 0 else (0.0, width)
            low, high = (first, *low[1:]), (last, *high[1:])
        return self.box.face(low, high)

    def nodes_on(self, patch: Patch) -> Indices:
        areas = self.areas_on(patch)
        is_on = areas > 0
        if isinstance(self.box, TaperedBox) and patch.axis == 2:  # a tip has no area
            is_on |= self.box.tip & (self.box.indices[2] == self.box.indices[2, areas.argmax()])
        return np.flatnonzero(is_on)

    def coincident_nodes(self) -> Indices:
        """Each node at a triangle's tip is paired with the first of its row."""
        nodes = np.flatnonzero(self.box.tip if isinstance(self.box, TaperedBox) else ())
        return np.array([nodes, nodes % (self.box.size // self.box.shape[0])])

    @property
    def element_count(self) -> int:
        return math.prod(len(axis.sizes) for axis in self.box.axes)

    @property
    def element_sides(self) -> tuple[float, float]:
        sides = np.concatenate([axis.sizes for axis in self.box.axes])
        return float(sides.min()), float(sides.max())

    def distances(self, points: Array) -> Array:
        return distances([self.bounds], points)

    def on_cut(self, nodal: Array, cut: Cut) -> tuple[Array, Array, Array]:
        box, lines = self.box, [np.array([cut.level])] * len(self.box.axes)
        for number in (cut.across, 1):
            axis = box.axes[number]
            pieces = max(2, min(6, 120 // len(axis.sizes)))
            between = [np.linspace(a, b, pieces, endpoint=False) for a, b in pairwise(axis.edges)]
            lines[number] = np.append(between, axis.edges[-1])
        grid = np.stack(np.meshgrid(*lines, indexing="ij"), axis=-1).squeeze()
        places = grid.reshape(-1, len(lines))
        places = box.to_global(places) if cut.across == 0 else places
        field = np.where(box.holds(places, 1e-5), box.sampler(places) @ nodal, np.nan)
        across, up, shown = (own.reshape(grid.shape[:2]) for own in (places[:, cut.across], places[:, 1], field))
        return across, up, shown

    def element_edges(self, across: int) -> list[Array]:
        axes, lines = self.box.axes, []
        for fixed, running in ((across, 1), (1, across)):
            for edge in axes[fixed].edges:
                ends = np.array([[axis.edges[0] for axis in axes]] * 2)
                ends[:, fixed], ends[1, running] = edge, axes[running].edges[-1]
                lines.append(self.box.to_global(ends)[:, [across, 1]])
        return lines

    def cells(self, mirrored: Sequence[int]) -> Cells:
        lattice = np.flip(np.arange(self.box.size).reshape(self.box.shape), tuple(mirrored))
        if lattice.ndim == 2:
            return Cells("quadrilateral", _corner_nodes(lattice, _SQUARE))
        return Cells("hexahedron", _corner_nodes(lattice, [(*corner, z) for z in (0, 1) for corner in _SQUARE]))


def _corner_nodes(lattice: Indices, corners: Sequence[tuple[int, ...]]) -> Indices:
    return np.array([lattice[tuple(_ENDS[end] for end in corner)].ravel() for corner in corners]).T
