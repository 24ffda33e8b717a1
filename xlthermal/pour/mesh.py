"""The mesh that the program makes for a case, and the points at which it follows the concrete."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from xlthermal.arrays import Array
from xlthermal.errors import refusal
from xlthermal.fem.basis import ORDER
from xlthermal.fem.grading import graded_edges
from xlthermal.fem.grid import Axis, Box, Point
from xlthermal.pour.case import Block
from xlthermal.pour.layout import Bounds, Condition, Layout, Patch, position
from xlthermal.pour.material import Material
from xlthermal.pour.timeline import resolution
from xlthermal.units import SECONDS_PER_DAY

MOST_NODES = 250_000
_GROWTH = 1.6
# The element at a face, as a fraction of the depth that heat reaches in the shortest time of interest.
_AT_FACE, _AT_HELD_FACE = 1.2, 0.6
_STIFF_FILM = 0.6  # a Biot number on that depth, above which a film acts like a held temperature


@dataclass(frozen=True)
class Part:
    """A block, or its half on the right of the mirror line.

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

    @property
    def nodes(self) -> slice:
        return slice(self.first, self.first + self.box.size)

    @property
    def points(self) -> slice:
        return slice(self.first, self.first + self.box.size + len(self.gauges))


class Mesh:
    """The parts in the order of casting, so that the points which exist at any time come first."""

    def __init__(self, layout: Layout) -> None:
        self.layout, self.case = layout, layout.case
        self.mirror = layout.mirror()
        solved = {number: half for number, whole in enumerate(layout.bounds) if (half := self.half(whole))}
        self.patches = [
            patch._replace(bounds=half)
            for patch in layout.patches
            if patch.block in solved and (half := self.half(patch.bounds))
        ]
        grid = self._grid(list(solved.values()))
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
            part = Part(number, block, material, start, boxes[number], gauges, self.size)
            point_of.update({i: part.nodes.stop + offset for offset, i in enumerate(own)})
            self.parts.append(part)
            self.size = part.points.stop
        count = len(self.case.probes)
        self.probes = np.array([point_of[i] for i in range(count)], dtype=np.intp)
        self.face_middles: dict[Patch, int] = {face: point_of[count + i] for i, face in enumerate(faces)}
        self.new = [part for part in self.parts if part.number in new]

    def holder(self, probe: int) -> Part:
        return next(part for part in self.parts if self.probes[probe] < part.points.stop)

    def read_probes(self, part: Part, table: Array, into: Array) -> None:
        """Copy a part's probes from its table, which has a column for each of its points or one for all."""
        for probe, point in enumerate(self.probes.tolist()):
            if part.nodes.stop <= point < part.points.stop:
                into[:, probe] = table[:, (point - part.first) % table.shape[1]]

    def half(self, bounds: Bounds) -> Bounds | None:
        """What is solved of a block or a patch. A joint on the mirror line passes no heat, and is dropped."""
        if self.mirror is None:
            return bounds
        if bounds.high[0] <= self.mirror:
            return None
        return Bounds((max(bounds.low[0], self.mirror), *bounds.low[1:]), bounds.high)

    def _solved(self, block: int, point: Point) -> tuple[int, Point]:
        """The block and the place in the solved half that stand for a point of a block."""
        if self.mirror is None:
            return block, point
        own = self.layout.bounds[block]
        if own.middle[0] < self.mirror:
            image = (2 * self.mirror - own.middle[0], *own.middle[1:])
            block = self.layout.holders(image)[0]
        return block, (self.mirror + abs(point[0] - self.mirror), *point[1:])

    def _grid(self, solved: list[Bounds]) -> list[Axis]:
        spacing = self.case.analysis.mesh_size
        largest = math.inf if spacing is None else ORDER * spacing
        self._refuse_size(sum(math.prod(ORDER * s / largest + 1 for s in b.sizes) for b in solved))
        seconds = resolution(self.layout) * SECONDS_PER_DAY
        corners = [corner for bounds in solved for corner in bounds]
        lines = [dict.fromkeys(along, math.inf) for along in zip(*corners, strict=True)]
        for patch in self.patches:
            level = patch.bounds.low[patch.axis]
            size = min(self._face_size(patch, seconds), largest / 4)
            lines[patch.axis][level] = min(lines[patch.axis][level], size)
        return [Axis(graded_edges(along, _GROWTH, largest)) for along in lines]

    def _face_size(self, patch: Patch, seconds: float) -> float:
        """The element size that a face needs: smaller where its temperature can jump."""
        layout = self.layout
        material = self.case.material_of(self.case.blocks[patch.block])
        depth = math.sqrt(material.conductivity / (material.density * material.specific_heat) * seconds)
        films = [film for film, level in self._acting(patch) if not self._at_rest(patch.block, level)]
        if patch.neighbour is None and not films:
            return math.inf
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
        if nodes > MOST_NODES:
            given = self.case.analysis.mesh_size is not None
            advice = "raise mesh_size or leave it blank" if given else "use fewer blocks, or line up their edges"
            raise refusal(
                ("analysis", "mesh_size") if given else ("blocks",),
                f"the mesh would have about {nodes:,.0f} nodes and the limit is {MOST_NODES:,}; {advice}",
            )
