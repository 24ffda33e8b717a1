"""The solved share of one block, as a box of elements."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy import sparse

from xlthermal.arrays import Array, Indices, Point
from xlthermal.fem.grid import Box
from xlthermal.fem.tapered import TaperedBox
from xlthermal.pour.case.bounds import Bounds
from xlthermal.pour.case.material import Material
from xlthermal.pour.case.patches import Patch
from xlthermal.pour.case.prisms import distances
from xlthermal.pour.case.tables import Block
from xlthermal.pour.model.mesh import Cells, Cut

_SQUARE = ((0, 0), (1, 0), (1, 1), (0, 1))
_ENDS = (slice(None, -1), slice(1, None))
"""Along one axis, the nodes at the low ends of the cells, and those at the high ends."""


@dataclass(frozen=True, eq=False)
class BoxPart:
    """A `mesh.Part`, with what the solvers need besides.

    A node on a joint is a point of each part, because stress and age differ across the joint.
    """

    number: int
    block: Block
    material: Material
    start: float
    bounds: Bounds
    """The bounds of the whole block."""
    box: Box
    sample_points: Array
    """The places of its probes."""
    first: int

    @property
    def nodes(self) -> slice:
        return slice(self.first, self.first + self.box.size)

    @property
    def points(self) -> slice:
        return slice(self.first, self.first + self.box.size + len(self.sample_points))

    def areas_on(self, patch: Patch) -> Array:
        """Each node's share of the area of a patch."""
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
        """The nodes of its box that lie on a patch, in their order."""
        areas = self.areas_on(patch)
        is_on = areas > 0
        if isinstance(self.box, TaperedBox) and patch.axis == 2:  # a tip has no area
            is_on |= self.box.tip & (self.box.indices[2] == self.box.indices[2, areas.argmax()])
        return np.flatnonzero(is_on)

    @cached_property
    def places(self) -> Array:
        """Where its points are, a row each."""
        return np.vstack([self.box.coordinates.T, self.sample_points])

    @cached_property
    def to_sample_points(self) -> Array | None:
        """Takes rows of values at the nodes to rows of values at the sample points, if there are any."""
        return self.box.interpolation(self.sample_points).T if len(self.sample_points) else None

    @property
    def node_count(self) -> int:
        return self.box.size

    @property
    def element_count(self) -> int:
        return math.prod(len(axis.sizes) for axis in self.box.axes)

    @property
    def element_sides(self) -> tuple[float, float]:
        sides = np.concatenate([axis.sizes for axis in self.box.axes])
        return float(sides.min()), float(sides.max())

    def distances(self, points: Array) -> Array:
        return distances([self.bounds], points)

    def sampler(self, points: Array) -> sparse.csr_array:
        return self.box.sampler(points)

    def maximum(self, nodal: Array, counted: Array | None, mirrors: Mapping[int, float]) -> tuple[float, Point]:
        return self.box.maximum(nodal, counted, mirrors.items())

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
