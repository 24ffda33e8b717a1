"""Where a case needs small elements, and the boxes of elements that follow from that."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Point
from xlthermal.fem.basis import ORDER
from xlthermal.fem.grading import Outside, graded_edges
from xlthermal.fem.grid import Axis, Box
from xlthermal.fem.tapered import TaperedBox
from xlthermal.pour.case import pipes
from xlthermal.pour.case.bounds import Bounds, Tapered, widest
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.case.patches import Patch
from xlthermal.pour.case.supports import Corner
from xlthermal.pour.model.fibres import Fibres
from xlthermal.pour.model.timeline import resolution
from xlthermal.units import SECONDS_PER_DAY


class Grading(NamedTuple):
    growth: float
    """The ratio of one element's size to the next, in the new concrete."""
    outer_growth: float
    """The same ratio outside the new concrete."""
    outer_size: float
    """How much larger the elements start there."""
    at_face: float
    """The element at a face, as a multiple of a section's."""
    at_corner: float
    """The element at a corner of a joint, as a share of the reach of its zone."""


_SECTION = Grading(1.6, 1.6, 1.0, 1.0, 0.5)
_SOLIDS = (
    (6_000, Grading(2.0, 4.0, 2.5, 2.0, 0.5)),
    (6_000, Grading(2.5, 4.0, 2.5, 2.0, 0.5)),
    (14_000, Grading(2.2, 4.0, 2.5, 3.0, 1.0)),
    (math.inf, Grading(3.0, 4.0, 2.5, 3.0, 1.0)),
)
"""A solid's time grows faster than its nodes. It takes the first of these that gives no more nodes than stand beside it."""
_FINE_SOLID = Grading(2.0, 2.0, 1.0, 1.5, 0.5)
_THICK_SOLID = Grading(1.6, 1.6, 1.0, 1.5, 0.5)
_THICK = 3.0  # m; in new concrete this thick every way, faster growth would leave the core's elements too large
_MOST_IF_THICK = 9_000
# A section's element at a face, as a share of the depth that heat reaches in the shortest time of interest.
_AT_FACE, _AT_HELD_FACE = 1.2, 0.6
_AT_AXIS = 0.05  # of the radius of a disc, whose stress is least exact on the axis
_MOST_ROWS_ON_SLOPE = 6
_STIFF_FILM = 0.6  # a Biot number on that depth, above which a film acts like a held temperature


class _Line(NamedTuple):
    """A line of the mesh square to an axis, through a point, with the size of the elements beside it."""

    axis: int
    point: Point
    size: float = math.inf


def fewest_nodes(layout: Layout, blocks: Iterable[Bounds]) -> float:
    """What `mesh_size` alone asks for. It is known before the mesh is made."""
    spacing = layout.case.analysis.mesh_size or math.inf
    return sum(math.prod(size / spacing + 1 for size in bounds.sizes) for bounds in blocks)


def boxes_of(
    layout: Layout, blocks: Mapping[int, Bounds], patches: Sequence[Patch], corners: Sequence[Corner], fineness: float
) -> tuple[list[Axis], dict[int, Box]]:
    """The grid, and each block's box. With sloping sides, a block has its own lines across.

    `blocks` and `patches` are the share of the case that is solved. `fineness` divides the size of every element.
    """
    sizing, analysis = partial(_Sizing, layout, blocks, patches, corners), layout.case.analysis

    def nodes(grading: Grading) -> int:
        return sum(box.size for box in sizing(grading, 1).boxes()[1].values())

    new = np.array([layout.bounds[number] for number in layout.new_concrete()])
    is_thick = np.ptp(new, axis=(0, 1)).min() >= _THICK
    if analysis.geometry != "solid":
        grading = _SECTION
    elif analysis.mesh == "fine":
        grading = _THICK_SOLID if is_thick else _FINE_SOLID
    else:
        choices = [(_MOST_IF_THICK, _THICK_SOLID), *_SOLIDS] if is_thick else _SOLIDS
        grading = next(grading for most, grading in choices if nodes(grading) <= most)
    return sizing(grading, fineness).boxes()


class _Sizing:
    def __init__(
        self,
        layout: Layout,
        blocks: Mapping[int, Bounds],
        patches: Sequence[Patch],
        corners: Sequence[Corner],
        grading: Grading,
        fineness: float,
    ) -> None:
        self._layout, self._case = layout, layout.case
        self._blocks, self._patches, self._corners = blocks, patches, corners
        self._grading, self._fineness = grading, fineness
        self._is_elastic = self._case.analysis.stress == "fem"
        self._is_ring = self._case.analysis.geometry == "ring"
        self._seconds = resolution(layout) * SECONDS_PER_DAY
        self._new_blocks = layout.new_concrete()
        self._new = np.array([layout.bounds[number] for number in self._new_blocks])
        spacing = self._case.analysis.mesh_size
        self._largest = math.inf if spacing is None else ORDER * spacing

    def boxes(self) -> tuple[list[Axis], dict[int, Box]]:
        lines = [line._replace(size=line.size / self._fineness) for line in self._lines()]
        growth, largest = self._grading.growth ** (1 / self._fineness), self._largest / self._fineness
        grid = [self._axis(axis, lines, growth, largest) for axis in range(self._new.shape[2])]
        boxes = {
            number: [axis.between(low, high) for axis, low, high in zip(grid, *bounds, strict=True)]
            for number, bounds in self._blocks.items()
        }
        if not any(isinstance(bounds, Tapered) for bounds in self._blocks.values()):
            return grid, {number: Box(axes) for number, axes in boxes.items()}

        fibres = Fibres(self._blocks, self._patches)
        for axis, point, size in lines:
            if axis == 0:
                fibres.want(point[0], point[1], size)
        found: dict[int, Box] = {}
        for number, edges in fibres.edges(growth, largest, self._outside(0)).items():
            bounds, others = self._blocks[number], boxes[number][1:]
            if isinstance(bounds, Tapered):
                found[number] = TaperedBox([Axis(edges), *others], bounds.sides, self._is_ring)
            else:
                found[number] = Box(
                    [Axis(np.append(bounds.low[0] + edges[:-1], bounds.high[0]), self._is_ring), *others]
                )
        return grid, found

    def _axis(self, axis: int, lines: list[_Line], growth: float, largest: float) -> Axis:
        sizes = {corner[axis]: math.inf for bounds in self._blocks.values() for corner in bounds}
        first, last = min(sizes), max(sizes)
        for along, point, size in lines:
            level = point[axis]
            if along == axis and first - 1e-6 <= level <= last + 1e-6:
                level = level if level in sizes else next((at for at in sizes if abs(at - level) < 2e-6), level)
                sizes[level] = min(sizes.get(level, math.inf), size)
        return Axis(graded_edges(sizes, growth, largest, self._outside(axis)), self._is_ring and axis == 0)

    def _outside(self, axis: int) -> Outside:
        first, last = self._new[:, 0, axis].min(), self._new[:, 1, axis].max()
        grounds = {block.name for block in self._case.blocks if block.role == "ground"}
        is_endless = any(
            row.block in grounds and (row.side, row.type) == ("back", "roller") for row in self._case.supports
        )
        growth = self._grading.outer_growth ** (1 / self._fineness)
        return Outside(first, last, growth, self._grading.outer_size, is_endless)

    def _lines(self) -> Iterator[_Line]:
        for patch in self._patches:
            size = min(self._face_size(patch), self._largest / 4)
            yield _Line(patch.axis, *self._at_widest(patch, size))
        for bounds in self._blocks.values():
            # Along a shallow slope, a row of elements is much longer than it is high.
            rows = min(math.ceil(2 * max(map(abs, bounds.slopes))), _MOST_ROWS_ON_SLOPE)
            for corner in bounds if rows > 2 else ():
                yield _Line(1, corner, bounds.sizes[1] / rows**2)
        is_disc = self._is_ring and any(block.x0 == 0 and block.role == "member" for block in self._case.blocks)
        for bounds in self._blocks.values() if is_disc and self._is_elastic else ():
            if bounds.low[0] == 0:
                yield _Line(0, bounds.low, _AT_AXIS * bounds.high[0])
        for run in pipes.runs(self._layout):
            for axis in (0, 1):
                yield _Line(axis, (run.x, run.y, 0.0), min(self._grading.at_face, 1.5) * run.near)
                yield from (_Line(axis, (*corner[:2], 0.0)) for corner in run.zone)
        for edge, zone, _ in self._corners:
            for axis in (axis for axis, size in enumerate(edge.sizes) if size == 0):
                reach = min(zone.sizes[axis] / 2, self._case.analysis.corner_distance)
                yield _Line(axis, edge.middle, self._grading.at_corner * reach)
                for level in (zone.low[axis], zone.high[axis]):
                    if self._grading.outer_size == 1 or self._outside(axis).first < level < self._outside(axis).last:
                        yield _Line(axis, edge.along(axis, level, level).middle)

    def _at_widest(self, patch: Patch, size: float) -> tuple[Point, float]:
        """A point of a patch, and the size along its axis. On a slope, that is more than the size square to it."""
        bounds = self._blocks[patch.block]
        if patch.axis != 0 or not isinstance(bounds, Tapered):
            return patch.bounds.middle, size
        x0, x1, *_ = bounds.sides
        y = bounds.low[1] if x1 - x0 == widest(bounds) else bounds.high[1]
        point = (bounds.span(y)[patch.end], y, *bounds.middle[2:])
        return point, size * math.hypot(1.0, bounds.slopes[patch.end])

    def _face_size(self, patch: Patch) -> float:
        """The element size that a face needs: smaller where its temperature can jump."""
        layout, block = self._layout, self._case.blocks[patch.block]
        bounds, coarser = layout.bounds[patch.block], self._grading.at_face
        conditions = [condition for _, condition in layout.conditions(patch) if condition.film != 0]
        films = [film for film, level in conditions if not self._at_rest(patch.block, level)]
        if layout.is_seam(patch) or (patch.neighbour is None and not films):
            # Stress settles within about a thickness of a member's end, though no heat crosses it.
            is_free = (
                layout.is_joint(patch) if layout.is_seam(patch) else layout.support(patch) in (None, "fixed", "spring")
            )
            is_end = self._is_elastic and block.role == "member" and is_free
            return min(coarser, 1.5) * min(bounds.sizes) / 3 if is_end else math.inf
        material = self._case.material_of(block)
        depth = math.sqrt(material.conductivity / (material.density * material.specific_heat) * self._seconds)
        is_stiff = any(film is None or film * depth > _STIFF_FILM * material.conductivity for film in films)
        size = coarser * depth * (_AT_HELD_FACE if is_stiff else _AT_FACE)
        if patch.block not in self._new_blocks:
            size *= self._grading.outer_size
        return min(size, min(coarser, 1.5) * bounds.sizes[patch.axis] / 2)

    def _at_rest(self, number: int, level: float | None) -> bool:
        """Whether a standing block is already at the steady temperature beyond a face, so that no skin forms."""
        block, air = self._case.blocks[number], self._case.ambient
        level = air.temperature if level is None and air else level
        return block.cast is None and level is not None and abs(level - block.temperature) < 0.5
