"""The mesh of a case that is made of blocks: a box of quadratic elements in each."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from xlthermal.arrays import Array, Indices, Point
from xlthermal.errors import refusal
from xlthermal.fem.tapered import TaperedBox
from xlthermal.pour.case import pipes, supports
from xlthermal.pour.case.bounds import Bounds
from xlthermal.pour.case.layout import Layout, position
from xlthermal.pour.case.lifts import lifts_of
from xlthermal.pour.case.patches import SIDES, Patch
from xlthermal.pour.case.shape import Shape
from xlthermal.pour.model.box_outline import outlines_of
from xlthermal.pour.model.box_part import BoxPart
from xlthermal.pour.model.sizing import boxes_of, fewest_nodes
from xlthermal.text import say

MOST_NODES = 250_000
MOST_ELASTIC_NODES = {2: 60_000, 3: 200_000}
"""With FEM stress, by the number of axes. Each keeps a run within about 3 GB."""


class BoxMesh:
    """A `mesh.Mesh`, with what the solvers need besides."""

    def __init__(self, layout: Layout, fineness: float = 1.0) -> None:
        """`fineness` divides the size of every element."""
        self.layout, self.case, self.fineness = layout, layout.case, fineness
        self.mirrors = layout.mirrors()
        self.dimension, self.outlines = len(layout.bounds[0].low), outlines_of(layout)
        self.runs = pipes.runs(layout)
        self.pipe_reach = max((run.near for run in self.runs), default=None)
        self.is_elastic = self.case.analysis.stress == "fem"
        shapes = {lift: Shape(layout, lift.blocks) for lift in lifts_of(layout)}
        shape_of = {block: shape for lift, shape in shapes.items() for block in lift.blocks}
        self.corners = supports.corners(layout, shape_of) if self.is_elastic else []
        zones = [(run.start, run.zone) for run in self.runs] + [(corner.since, corner.zone) for corner in self.corners]
        self.zones = sorted(set(zones))
        """Open boxes in which stress is too local to count, each from its day on."""
        solved = {number: half for number, whole in enumerate(layout.bounds) if (half := self.half(whole))}
        self.patches = [
            patch._replace(bounds=half)
            for patch in layout.patches
            if patch.block in solved and (half := self.half(patch.bounds))
        ]
        self._refuse_size(fewest_nodes(layout, solved.values()))
        self.grid, boxes = boxes_of(layout, solved, self.patches, self.corners, fineness)
        self.nodes = sum(box.size for box in boxes.values())
        self._refuse_size(self.nodes)

        probes = [self._solved(layout.holders(position(p))[0], position(p)) for p in self.case.probes]
        wanted = dict.fromkeys(probes)
        self.parts: list[BoxPart] = []
        self.size = 0
        point_of = {}
        for number in sorted(solved, key=lambda n: (layout.starts[n], self.case.blocks[n].cast is not None)):
            own = [place for block, place in wanted if block == number]
            block = self.case.blocks[number]
            sample_points = np.array(own).reshape(len(own), len(self.grid))
            part = BoxPart(
                number,
                block,
                self.case.material_of(block),
                layout.starts[number],
                layout.bounds[number],
                boxes[number],
                sample_points,
                self.size,
            )
            point_of.update({(number, place): part.nodes.stop + offset for offset, place in enumerate(own)})
            self.parts.append(part)
            self.size = part.points.stop

        self.probes = np.array([point_of[place] for place in probes], dtype=np.intp)
        self.new = [part for part in self.parts if part.number in shape_of]

    @cached_property
    def contacts(self) -> dict[Patch, Indices]:
        """For each face that two parts share: two rows of the points that meet there."""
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

    def zones_by(self, day: float) -> list[Bounds]:
        return [zone for since, zone in self.zones if since <= day]

    def zone_count(self, day: float) -> int:
        return len(self.zones_by(day))

    def is_at_corner(self, place: Point) -> bool:
        is_in_zone = any(corner.zone.holds(place) for corner in self.corners)
        return is_in_zone and not self.counted(np.array([place]), self.case.analysis.duration)[0]

    def counted(self, places: Array, day: float) -> Array:
        """Which places, given a row each, the crack index covers from a day on."""
        counted = np.ones(len(places), dtype=bool)
        for low, high in np.array(self.zones_by(day)):
            counted &= ~((low + 1e-7 < places) & (high - 1e-7 > places)).all(axis=1)
        return counted

    @cached_property
    def probe_places(self) -> list[tuple[BoxPart, int]]:
        """For each probe, its part and the number of its point there."""
        holders = (next(part for part in self.parts if point < part.points.stop) for point in self.probes)
        return [(part, int(point) - part.first) for part, point in zip(holders, self.probes, strict=True)]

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

    def image(self, point: Point) -> Point:
        """The place in the solved share that stands for a point."""
        middles = (self.mirrors.get(axis) for axis in range(len(point)))
        return tuple(at if m is None else m + abs(at - m) for at, m in zip(point, middles, strict=True))

    def images(self, points: Array) -> Array:
        """As `image`, for points that are given a row each."""
        images = points.copy()
        for axis, middle in self.mirrors.items():
            images[:, axis] = middle + abs(points[:, axis] - middle)
        return images

    def reflections(self, points: Array) -> list[Array]:
        """Some points of the solved share, and then the same in each mirror."""
        found = [points]
        for axis, middle in self.mirrors.items():
            found += [np.where(np.arange(points.shape[1]) == axis, 2 * middle - own, own) for own in found]
        return found

    def _solved(self, block: int, point: Point) -> tuple[int, Point]:
        """The block and the place in the solved share that stand for a point of a block."""
        if not self.mirrors:
            return block, point
        return self.layout.holders(self.image(self.layout.bounds[block].middle))[0], self.image(point)

    def _refuse_size(self, nodes: float) -> None:
        most = MOST_ELASTIC_NODES[self.dimension] if self.is_elastic else MOST_NODES
        if nodes > most:
            given = self.case.analysis.mesh_size is not None
            advice = (
                say("raise mesh_size or leave it blank")
                if given
                else say("use fewer blocks and pipes, line up their edges, or model a symmetric part")
            )
            raise refusal(
                ("analysis", "mesh_size") if given else ("blocks",),
                say(
                    "the mesh would have about {nodes:,.0f} nodes and the limit is {most:,}; {advice}",
                    nodes=nodes,
                    most=most,
                    advice=advice,
                ),
            )
