"""Each member in each lift, tied to the mesh: its nodes, and the samplers of its core and its faces."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import numpy as np

from xlthermal.arrays import Array, Indices
from xlthermal.pour.case import lattice
from xlthermal.pour.case.castings import Casting, castings_of, nearest
from xlthermal.pour.case.faces import faces_of
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.case.prisms import distances
from xlthermal.pour.case.solids import castings as solids
from xlthermal.pour.case.solids.faces import surfaces_of
from xlthermal.pour.model.mesh import Mesh, Part
from xlthermal.pour.model.sampling import Sampler

_NUDGE = 1e-3
"""A node is moved this share of the way to its block's middle, to find which side of a boundary it serves."""


class Samples:
    """Points of a member. Those on a face count only until the face is covered."""

    def __init__(self, mesh: Mesh, cast: float, since: Sequence[float], stages: Sequence[Array]) -> None:
        """`stages` are the points that count from each day of `since` on."""
        self.sampler, self._since = Sampler(mesh, cast, np.vstack(stages)), since
        ends = np.cumsum([len(points) for points in stages])[:-1]
        self._counted = [np.unique(columns) for columns in np.split(self.sampler.columns, ends)]

    def counted_on(self, day: float) -> Indices:
        """The columns that count from a day on."""
        return self._counted[bisect_right(self._since, day) - 1]


@dataclass(frozen=True, eq=False)
class MeshedMember:
    casting: Casting
    points: dict[Part, Array]
    """For each part that it reaches into, which of the part's points are its own."""
    core: Samples
    surface: Samples
    middles: Samples
    """The middles of its faces."""

    @property
    def cast(self) -> float:
        return self.casting.lift.cast

    @property
    def parts(self) -> list[Part]:
        return list(self.points)

    @cached_property
    def nodes(self) -> Indices:
        """The member's nodes, by their numbers in the whole mesh."""
        return np.concatenate(
            [part.first + np.flatnonzero(own[: part.node_count]) for part, own in self.points.items()]
        )


def meshed_members(layout: Layout, mesh: Mesh) -> list[MeshedMember]:
    """Return each member in each lift, in the order of casting.

    `layout` is the case as it is drawn, before any joints cut its blocks.
    """
    if layout.cad:
        return [_of_solid(layout, mesh, casting) for casting in solids.castings_of(layout)]
    of_lifts = (list(group) for _, group in groupby(castings_of(layout), key=lambda casting: casting.lift))
    return [_meshed(layout, mesh, castings, number) for castings in of_lifts for number in range(len(castings))]


def _meshed(layout: Layout, mesh: Mesh, castings: list[Casting], number: int) -> MeshedMember:
    """One of the `castings` of a lift."""
    casting, lift = castings[number], castings[number].lift
    thickness, none = casting.least_thickness, casting.core[:0]

    def own(points: Array) -> Array:
        return points[nearest([one.prisms for one in castings], points) == number]

    faces = faces_of(layout, casting)
    panels = {panel for stage in faces for panel in stage.panels}
    on_panel = {panel: own(lattice.surface_points(layout, lift, panel, thickness)) for panel in panels}
    surfaces = [np.vstack([none, *(on_panel[panel] for panel in stage.panels)]) for stage in faces]
    middles = [np.vstack([none, *stage.middles]) for stage in faces]
    # A member with no face of its own, such as a slab between two walls, is compared with the lift's faces.
    middles = [own(points) if len(own(points)) else points for points in middles]
    since = [stage.since for stage in faces]
    return MeshedMember(
        casting,
        _own_points(layout, mesh, castings, number),
        core=Samples(mesh, lift.cast, [lift.cast], [casting.core]),
        surface=Samples(mesh, lift.cast, since, surfaces),
        middles=Samples(mesh, lift.cast, since, middles),
    )


def _of_solid(layout: Layout, mesh: Mesh, casting: solids.CadCasting) -> MeshedMember:
    lift, surfaces = casting.lift, list(surfaces_of(layout, casting))
    since, name = [surface.since for surface in surfaces], layout.case.blocks[casting.blocks[0]].name
    on_faces = [casting.between_joints(layout, surface.points) for surface in surfaces]
    # A solid beyond a mirror has the parts of its image.
    panels = [number for number, block in enumerate(mesh.case.blocks) if block.name == name]
    images = mesh.images(np.array([mesh.layout.inner_point(number) for number in panels]))
    solved = {mesh.layout.holders(tuple(image))[0] for image in images}
    return MeshedMember(
        casting,
        {part: np.ones(len(part.places), dtype=bool) for part in mesh.new if part.number in solved},
        core=Samples(mesh, lift.cast, [lift.cast], [casting.core]),
        surface=Samples(mesh, lift.cast, since, on_faces),
        middles=Samples(mesh, lift.cast, since, [surface.middles for surface in surfaces]),
    )


def _own_points(layout: Layout, mesh: Mesh, castings: list[Casting], number: int) -> dict[Part, Array]:
    """A point of the solved share stands for its mirror images too."""
    lift, found = castings[0].lift, {}
    boxes = [layout.bounds[block] for block in lift.blocks]
    for part in (part for part in mesh.new if part.start == lift.cast):
        middle = part.places.mean(axis=0)
        is_own = np.zeros(len(part.places), dtype=bool)
        for image in mesh.reflections(np.vstack([part.places + _NUDGE * (middle - part.places), middle])):
            if distances(boxes, image[-1:])[0] == 0:
                is_own |= len(castings) == 1 or nearest([casting.prisms for casting in castings], image[:-1]) == number
        if is_own[: part.node_count].any():
            found[part] = is_own
    return found
