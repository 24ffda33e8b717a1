"""What every kind of mesh has: its parts in the order of casting, their joints, its mirrors and its probes."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property

import numpy as np

from xlthermal.arrays import Array, Indices, Point
from xlthermal.errors import refusal
from xlthermal.fem.elements import Elements
from xlthermal.pour.case.bounds import Bounds
from xlthermal.pour.case.layout import Layout, position
from xlthermal.pour.case.lifts import lifts_of
from xlthermal.pour.case.patches import Patch
from xlthermal.pour.case.supports import Corner
from xlthermal.pour.model.mesh import Outline
from xlthermal.pour.model.solver_part import SolverPart
from xlthermal.text import say

MOST_NODES = 250_000
MOST_ELASTIC_NODES = {2: 60_000, 3: 200_000}
"""With FEM stress, by the number of axes. Each keeps a run within about 3 GB."""


class SolverMesh(ABC):
    """A `mesh.Mesh`, with what the solvers need besides."""

    parts: Sequence[SolverPart]
    outlines: Sequence[Outline]
    patches: Sequence[Patch]
    """Those of the solved share."""
    corners: Sequence[Corner] = ()
    zones: Sequence[tuple[float, Bounds]] = ()
    """Open boxes in which stress is too local to count, each from its day on."""
    pipe_reach: float | None = None

    def __init__(self, layout: Layout, fineness: float) -> None:
        self.layout, self.case, self.fineness = layout, layout.case, fineness
        self.mirrors, self.dimension = layout.mirrors(), len(layout.bounds[0].low)
        self.is_elastic = self.case.analysis.stress == "fem"

    def _add_parts(self, grids: Mapping[int, Elements], make: Callable[..., SolverPart]) -> None:
        """`grids` has the elements of each solved block. `make` takes the fields of a `SolverPart`."""
        layout, blocks = self.layout, self.case.blocks
        self.nodes = sum(grid.size for grid in grids.values())
        self._refuse_size(self.nodes)
        probes = [self._solved(layout.holders(position(p))[0], position(p)) for p in self.case.probes]
        wanted = dict.fromkeys(probes)
        parts, point_of, self.size = [], {}, 0
        for number in sorted(grids, key=lambda n: (layout.starts[n], blocks[n].cast is not None)):
            own = [place for block, place in wanted if block == number]
            sample_points = np.array(own).reshape(len(own), self.dimension)
            block, start, bounds = blocks[number], layout.starts[number], layout.bounds[number]
            part = make(
                number, block, self.case.material_of(block), start, bounds, grids[number], sample_points, self.size
            )
            point_of.update({(number, place): part.nodes.stop + offset for offset, place in enumerate(own)})
            parts.append(part)
            self.size = part.points.stop
        in_lifts = {block for lift in lifts_of(layout) for block in lift.blocks}
        self.parts, self.new = parts, [part for part in parts if part.number in in_lifts]
        self.probes = np.array([point_of[place] for place in probes], dtype=np.intp)

    @property
    @abstractmethod
    def contacts(self) -> Mapping[Patch, Indices]:
        """For each face that two parts share: two rows of the points that meet there."""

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
    def probe_places(self) -> list[tuple[SolverPart, int]]:
        """For each probe, its part and the number of its point there."""
        holders = (next(part for part in self.parts if point < part.points.stop) for point in self.probes)
        return [(part, int(point) - part.first) for part, point in zip(holders, self.probes, strict=True)]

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
        """Return the block and the place in the solved share that stand for a point of a block."""
        if not self.mirrors:
            return block, point
        return self.layout.holders(self.image(self.layout.inner_point(block)))[0], self.image(point)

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
