"""The mesh that the program makes for a case, and the points at which it follows the concrete."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlthermal.arrays import Array
from xlthermal.errors import refusal
from xlthermal.fem.basis import ORDER
from xlthermal.fem.grading import graded_edges
from xlthermal.fem.grid import Axis, Box, Point
from xlthermal.pour import pipes, supports
from xlthermal.pour.case import Block
from xlthermal.pour.layout import Bounds, Condition, Layout, Patch, position
from xlthermal.pour.material import Material
from xlthermal.pour.timeline import resolution
from xlthermal.text import say
from xlthermal.units import SECONDS_PER_DAY

MOST_NODES = 250_000
MOST_ELASTIC_NODES = {2: 60_000, 3: 200_000}
"""With FEM stress, by the number of axes. Each keeps a run within about 3 GB."""
_GROWTH = 1.6
_SOLID_GROWTH, _SOLID_FACE = 2.0, 1.5  # a solid has coarser elements, since each one costs much more
_THICK = 3.0  # m; in new concrete this thick every way, that growth would leave the core's elements too large
# The element at a face, as a fraction of the depth that heat reaches in the shortest time of interest.
_AT_FACE, _AT_HELD_FACE = 1.2, 0.6
_AT_PIPE = 1.0  # of the reach of its zone
_AT_CORNER = 0.5  # likewise
_AT_AXIS = 0.05  # of the radius of a disc, whose stress is least exact on the axis
_STIFF_FILM = 0.6  # a Biot number on that depth, above which a film acts like a held temperature


@dataclass(frozen=True)
class Part:
    """A block, or its share on the far side of each mirror.

    Its points are the nodes of its box and then its gauges: places between nodes that are followed too.
    A node on a joint is a point of each part, because stress and age differ across the joint.
    """

    number: int
    block: Block
    material: Material
    start: float
    box: Box
    gauges: Array
    first: int
    counted: Array | None
    """The points that the crack index covers, if not all."""

    @property
    def nodes(self) -> slice:
        return slice(self.first, self.first + self.box.size)

    @property
    def points(self) -> slice:
        return slice(self.first, self.first + self.box.size + len(self.gauges))

    @cached_property
    def to_gauges(self) -> Array | None:
        """Takes rows of values at the nodes to rows of values at the gauges, if there are any."""
        return self.box.interpolation(self.gauges).T if len(self.gauges) else None


class Mesh:
    """The parts in the order of casting, so that the points which exist at any time come first."""

    def __init__(self, layout: Layout, fineness: float = 1.0) -> None:
        """`fineness` divides the size of every element."""
        self.layout, self.case, self.fineness = layout, layout.case, fineness
        self.mirrors = layout.mirrors()
        self.runs = pipes.runs(layout)
        self.is_elastic = self.case.analysis.stress == "fem"
        self.corners = supports.corners(layout) if self.is_elastic else []
        self.zones = list(dict.fromkeys([*(run.zone for run in self.runs), *(zone for _, zone in self.corners)]))
        """Open boxes in which stress is too local to count."""
        solved = {number: half for number, whole in enumerate(layout.bounds) if (half := self.half(whole))}
        self.patches = [
            patch._replace(bounds=half)
            for patch in layout.patches
            if patch.block in solved and (half := self.half(patch.bounds))
        ]
        self.grid = grid = self._grid(list(solved.values()))
        boxes = {number: Box(grid, *bounds) for number, bounds in solved.items()}
        self.nodes = sum(box.size for box in boxes.values())
        self._refuse_size(self.nodes)

        new = set(layout.new_concrete())
        faces = [p for p in layout.patches if p.block in new and self.half(p.bounds) and layout.exposure(p)]
        wanted = [self._solved(layout.holders(position(p))[0], position(p)) for p in self.case.probes]
        wanted += [(face.block, face.bounds.middle) for face in faces]
        self.parts: list[Part] = []
        self.size = 0
        point_of = {}
        for number in sorted(solved, key=layout.starts.__getitem__):
            own = [i for i, (block, _) in enumerate(wanted) if block == number]
            gauges = np.array([wanted[i][1] for i in own]).reshape(len(own), len(grid))
            block = self.case.blocks[number]
            material, start = self.case.material_of(block), layout.starts[number]
            counted = self._counted(np.hstack([boxes[number].coordinates, gauges.T])) if self.zones else None
            part = Part(number, block, material, start, boxes[number], gauges, self.size, counted)
            point_of.update({i: part.nodes.stop + offset for offset, i in enumerate(own)})
            self.parts.append(part)
            self.size = part.points.stop
        count = len(self.case.probes)
        self.probes = np.array([point_of[i] for i in range(count)], dtype=np.intp)
        self.face_middles: dict[Patch, int] = {face: point_of[count + i] for i, face in enumerate(faces)}
        self.new = [part for part in self.parts if part.number in new]

    def _counted(self, places: Array) -> Array | None:
        """None also if the zones would leave nothing of a block."""
        counted = np.ones(places.shape[1], dtype=bool)
        for low, high in np.array(self.zones):
            counted &= ~((low + 1e-7 < places.T) & (high - 1e-7 > places.T)).all(axis=1)
        return counted if counted.any() else None

    def counts(self, probe: int) -> bool:
        """Whether the crack index of the summary covers a probe's place."""
        part = self.holder(probe)
        return part.counted is None or bool(part.counted[self.probes[probe] - part.first])

    def holder(self, probe: int) -> Part:
        return next(part for part in self.parts if self.probes[probe] < part.points.stop)

    def read_probes(self, part: Part, table: Array, into: Array) -> None:
        """Copy a part's probes from its table, which has a column for each of its points or one for all."""
        for probe, point in enumerate(self.probes.tolist()):
            if part.nodes.stop <= point < part.points.stop:
                into[:, probe] = table[:, (point - part.first) % table.shape[1]]

    def half(self, bounds: Bounds) -> Bounds | None:
        """What is solved of a block or a patch. A joint on the mirror line passes no heat, and is dropped."""
        if any(bounds.high[axis] <= middle for axis, middle in self.mirrors.items()):
            return None
        return Bounds(tuple(max(at, self.mirrors.get(axis, at)) for axis, at in enumerate(bounds.low)), bounds.high)

    def image(self, point: Point) -> Point:
        """The place in the solved share that stands for a point."""
        middles = (self.mirrors.get(axis) for axis in range(len(point)))
        return tuple(at if m is None else m + abs(at - m) for at, m in zip(point, middles, strict=True))

    def _solved(self, block: int, point: Point) -> tuple[int, Point]:
        """The block and the place in the solved share that stand for a point of a block."""
        if not self.mirrors:
            return block, point
        return self.layout.holders(self.image(self.layout.bounds[block].middle))[0], self.image(point)

    def _grid(self, solved: list[Bounds]) -> list[Axis]:
        spacing, geometry = self.case.analysis.mesh_size, self.case.analysis.geometry
        largest = math.inf if spacing is None else ORDER * spacing
        self._refuse_size(sum(math.prod(ORDER * s / largest + 1 for s in b.sizes) for b in solved))
        seconds = resolution(self.layout) * SECONDS_PER_DAY
        growth, coarser = (_SOLID_GROWTH, _SOLID_FACE) if geometry == "solid" else (_GROWTH, 1.0)
        new = np.array([self.layout.bounds[number] for number in self.layout.new_concrete()])
        growth = _GROWTH if np.ptp(new, axis=(0, 1)).min() >= _THICK else growth
        corners = [corner for bounds in solved for corner in bounds]
        lines = [dict.fromkeys(along, math.inf) for along in zip(*corners, strict=True)]

        def want(axis: int, level: float, size: float) -> None:
            along = lines[axis]
            if min(along) - 1e-6 <= level <= max(along) + 1e-6:
                level = level if level in along else next((at for at in along if abs(at - level) < 2e-6), level)
                along[level] = min(along.get(level, math.inf), size / self.fineness)

        for patch in self.patches:
            want(patch.axis, patch.bounds.low[patch.axis], min(coarser * self._face_size(patch, seconds), largest / 4))
        for bounds in solved if self.is_elastic and geometry == "ring" else ():
            if bounds.low[0] == 0 and any(b.x0 == 0 and b.role == "member" for b in self.case.blocks):
                want(0, 0.0, _AT_AXIS * bounds.high[0])
        for run in self.runs:
            for axis, level in enumerate((run.x, run.y)):
                want(axis, level, coarser * _AT_PIPE * run.near)
            for corner in run.zone:
                for axis, level in enumerate(corner):
                    want(axis, level, math.inf)
        for edge, zone in self.corners:
            for axis in (axis for axis, size in enumerate(edge.sizes) if size == 0):
                want(axis, edge.low[axis], _AT_CORNER * zone.sizes[axis] / 2)
                for corner in zone:
                    want(axis, corner[axis], math.inf)
        edges = (graded_edges(along, growth ** (1 / self.fineness), largest / self.fineness) for along in lines)
        return [Axis(along, radial=geometry == "ring" and axis == 0) for axis, along in enumerate(edges)]

    def _face_size(self, patch: Patch, seconds: float) -> float:
        """The element size that a face needs: smaller where its temperature can jump."""
        layout = self.layout
        material = self.case.material_of(self.case.blocks[patch.block])
        depth = math.sqrt(material.conductivity / (material.density * material.specific_heat) * seconds)
        films = [film for film, level in self._acting(patch) if not self._at_rest(patch.block, level)]
        if patch.neighbour is None and not films:
            # Stress settles within about a thickness of a member's end, though no heat crosses it.
            is_end = (
                self.is_elastic
                and self.case.blocks[patch.block].role == "member"
                and layout.support(patch) in (None, "fixed")
            )
            return min(layout.bounds[patch.block].sizes) / 3 if is_end else math.inf
        stiff = any(film is None or film * depth > _STIFF_FILM * material.conductivity for film in films)
        return min(depth * (_AT_HELD_FACE if stiff else _AT_FACE), layout.bounds[patch.block].sizes[patch.axis] / 2)

    def _acting(self, patch: Patch) -> list[Condition]:
        return [condition for _, condition in self.layout.conditions(patch) if condition.film != 0]

    def _at_rest(self, number: int, level: float | None) -> bool:
        """Whether a standing block is already at the steady temperature beyond a face, so that no skin forms."""
        block, air = self.case.blocks[number], self.case.ambient
        level = air.temperature if level is None and air else level
        return block.cast is None and level is not None and abs(level - block.temperature) < 0.5

    def _refuse_size(self, nodes: float) -> None:
        most = MOST_ELASTIC_NODES[len(self.layout.bounds[0].low)] if self.is_elastic else MOST_NODES
        if nodes > most:
            given = self.case.analysis.mesh_size is not None
            advice = (
                say("raise mesh_size or leave it blank", "節点間隔を大きくするか空欄にしてください")
                if given
                else say(
                    "use fewer blocks and pipes, line up their edges, or model a symmetric part",
                    "ブロックやパイプを減らすか、端を揃えるか、対称部分だけをモデル化してください",
                )
            )
            raise refusal(
                ("analysis", "mesh_size") if given else ("blocks",),
                say(
                    f"the mesh would have about {nodes:,.0f} nodes and the limit is {most:,}; {advice}",
                    f"節点数が約 {nodes:,.0f} になり、上限は {most:,} です。{advice}",
                ),
            )
