"""The mesh of a case that is made of blocks: a box of quadratic elements in each."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from xlthermal.arrays import Array, Indices
from xlthermal.fem.tapered import TaperedBox
from xlthermal.pour.case import pipes, supports
from xlthermal.pour.case.bounds import Bounds
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.case.lifts import lifts_of
from xlthermal.pour.case.patches import SIDES, Patch
from xlthermal.pour.case.shape import Shape
from xlthermal.pour.model.box_outline import outlines_of
from xlthermal.pour.model.box_part import BoxPart
from xlthermal.pour.model.sizing import boxes_of, fewest_nodes
from xlthermal.pour.model.solver_mesh import SolverMesh


class BoxMesh(SolverMesh):
    parts: Sequence[BoxPart]

    def __init__(self, layout: Layout, fineness: float = 1.0) -> None:
        """`fineness` divides the size of every element."""
        super().__init__(layout, fineness)
        self.outlines = outlines_of(layout)
        self.runs = pipes.runs(layout)
        self.pipe_reach = max((run.near for run in self.runs), default=None)
        shapes = {lift: Shape(layout, lift.blocks) for lift in lifts_of(layout)}
        shape_of = {block: shape for lift, shape in shapes.items() for block in lift.blocks}
        self.corners = supports.corners(layout, shape_of) if self.is_elastic else []
        zones = [(run.start, run.zone) for run in self.runs] + [(corner.since, corner.zone) for corner in self.corners]
        self.zones = sorted(set(zones))
        solved = {number: half for number, whole in enumerate(layout.bounds) if (half := self.half(whole))}
        self.patches = [
            patch._replace(bounds=half)
            for patch in layout.patches
            if patch.block in solved and (half := self.half(patch.bounds))
        ]
        self._refuse_size(fewest_nodes(layout, solved.values()))
        self.grid, boxes = boxes_of(layout, solved, self.patches, self.corners, fineness)
        self._add_parts(boxes, BoxPart)

    @cached_property
    def contacts(self) -> dict[Patch, Indices]:
        parts = {part.number: part for part in self.parts}
        found = {}
        for patch in self.patches:
            if patch.neighbour in parts and patch.end == 1:
                own, other = parts[patch.block], parts[patch.neighbour]
                opposite = patch._replace(side=SIDES[patch.axis][0])
                found[patch] = np.array([own.first + own.nodes_on(patch), other.first + other.nodes_on(opposite)])
        return found

    def edges_across(self, y: float) -> Array:
        """The x of the elements' edges at a height."""
        if not any(isinstance(part.box, TaperedBox) for part in self.parts):
            return self.grid[0].edges
        edges = []
        for box in (part.box for part in self.parts if part.block.y0 <= y <= part.block.y1):
            local = np.zeros((len(box.axes[0].edges), len(box.axes)))
            local[:, 0], local[:, 1] = box.axes[0].edges, y
            edges.append(box.to_global(local)[:, 0])
        return np.unique(np.concatenate(edges).round(5))

    def half(self, bounds: Bounds) -> Bounds | None:
        """What is solved of a block or a patch. A joint on the mirror line passes no heat, and is dropped."""
        if any(bounds.high[axis] <= middle for axis, middle in self.mirrors.items()):
            return None
        for axis, middle in self.mirrors.items():
            if bounds.low[axis] < middle and axis == 0:
                bounds = bounds.with_sides(*(max(x, middle) for x in bounds.sides))
            elif bounds.low[axis] < middle:
                bounds = bounds.along(axis, middle, bounds.high[axis])
        return bounds
