"""The mesh that the program makes for a case, and the points at which it follows the concrete."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlthermal.arrays import Array, Indices, Point
from xlthermal.errors import refusal
from xlthermal.fem.grid import Box
from xlthermal.fem.tapered import TaperedBox
from xlthermal.pour.case import pipes, supports
from xlthermal.pour.case.bounds import Bounds
from xlthermal.pour.case.layout import Layout, position
from xlthermal.pour.case.lifts import Lift, lifts_of
from xlthermal.pour.case.material import Material
from xlthermal.pour.case.patches import SIDES, Patch
from xlthermal.pour.case.shape import Shape
from xlthermal.pour.case.tables import Block
from xlthermal.pour.model.sizing import boxes_of, fewest_nodes
from xlthermal.text import say

MOST_NODES = 250_000
MOST_ELASTIC_NODES = {2: 60_000, 3: 200_000}
"""With FEM stress, by the number of axes. Each keeps a run within about 3 GB."""


@dataclass(frozen=True, eq=False)
class Part:
    """A block, or its share on the far side of each mirror.

    Its points are the nodes of its box and then its sample points: places between nodes that are followed too.
    A node on a joint is a point of each part, because stress and age differ across the joint.
    """

    number: int
    block: Block
    material: Material
    start: float
    box: Box
    sample_points: Array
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


@dataclass(frozen=True, eq=False)
class MeshedLift:
    """A lift with a share in what is solved."""

    lift: Lift
    shape: Shape
    parts: list[Part]


class Mesh:
    """The parts in the order of casting, so that the points which exist at any time come first."""

    def __init__(self, layout: Layout, fineness: float = 1.0) -> None:
        """`fineness` divides the size of every element."""
        self.layout, self.case, self.fineness = layout, layout.case, fineness
        self.mirrors = layout.mirrors()
        self.runs = pipes.runs(layout)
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
        self.parts: list[Part] = []
        self.size = 0
        point_of = {}
        for number in sorted(solved, key=lambda n: (layout.starts[n], self.case.blocks[n].cast is not None)):
            own = [place for block, place in wanted if block == number]
            block = self.case.blocks[number]
            sample_points = np.array(own).reshape(len(own), len(self.grid))
            part = Part(
                number,
                block,
                self.case.material_of(block),
                layout.starts[number],
                boxes[number],
                sample_points,
                self.size,
            )
            point_of.update({(number, place): part.nodes.stop + offset for offset, place in enumerate(own)})
            self.parts.append(part)
            self.size = part.points.stop

        self.probes = np.array([point_of[place] for place in probes], dtype=np.intp)
        self.new = [part for part in self.parts if part.number in shape_of]
        self.lifts = [
            MeshedLift(lift, shape, [part for part in self.new if part.number in lift.blocks])
            for lift, shape in shapes.items()
            if lift.blocks & boxes.keys()
        ]

    def solved_twin(self, lift: Lift) -> MeshedLift:
        """The lift itself or, if it lies wholly beyond a mirror, its image."""
        block = min(lift.blocks)
        twin, _ = self._solved(block, self.layout.bounds[block].middle)
        return next(one for one in self.lifts if twin in one.lift.blocks)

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

    def counted(self, places: Array, day: float) -> Array:
        """Which places, given a row each, the crack index covers from a day on."""
        counted = np.ones(len(places), dtype=bool)
        for low, high in np.array(self.zones_by(day)):
            counted &= ~((low + 1e-7 < places) & (high - 1e-7 > places)).all(axis=1)
        return counted

    @cached_property
    def probe_places(self) -> list[tuple[Part, int]]:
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
        most = MOST_ELASTIC_NODES[len(self.layout.bounds[0].low)] if self.is_elastic else MOST_NODES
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
