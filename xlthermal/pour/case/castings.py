"""Each member in each lift. This is what the checks judge."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from xlthermal.arrays import Array, Indices, Point
from xlthermal.pour.case import lattice
from xlthermal.pour.case.bounds import Bounds
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.case.lifts import Lift, lifts_of
from xlthermal.pour.case.members import Member, X, Y, Z, members_of
from xlthermal.pour.case.prisms import SAME, distances, overlap, shared_volume
from xlthermal.pour.case.shape import Shape
from xlthermal.pour.case.solids.shape import CadShape
from xlthermal.pour.case.tables import MEMBER_NAMES


@dataclass(frozen=True, eq=False)
class Casting:
    """The share of one member that is cast in one lift."""

    member: Member
    lift: Lift
    shape: Shape | CadShape
    """The shape of the whole lift."""
    prisms: tuple[Bounds, ...]
    """The member's in the heights of this lift, and those of any stub that has no core of its own."""
    body: tuple[Bounds, ...]
    """The same prisms without haunches and stubs."""
    blocks: tuple[int, ...]
    """The blocks that give it its bars and its mix."""
    thickness: float
    """The thickness of the finished member, where it is thickest in this lift."""
    volume: float
    core: Array
    """Its sample points in the core, a row each."""
    is_whole_lift: bool

    @property
    def middle(self) -> Point:
        """The middle of its largest prism."""
        return max(self.body, key=lambda prism: round(shared_volume(prism, prism), 6)).middle

    @property
    def least_thickness(self) -> float:
        """Its thickness or, in a lift that is lower than that, the lift's. Heat and water leave by the shorter way."""
        return min(self.thickness, self.shape.thickness)

    @property
    def length_axis(self) -> int:
        """The level axis along a wall."""
        return X if self.member.across == Z else Z

    @property
    def bottom(self) -> float:
        return min(prism.low[Y] for prism in self.prisms)

    @property
    def top(self) -> float:
        return max(prism.high[Y] for prism in self.prisms)

    def holds(self, points: Array) -> Array:
        return distances(self.prisms, points) < SAME

    def has_on_body(self, point: Point) -> bool:
        return bool(distances(self.body, np.array([point]))[0] < 10 * SAME)

    def region(self, images: Array) -> str:
        """Whether a point is in the core, at a face or at an edge. Of its mirror images, the one in the member counts."""
        return self.shape.region(tuple(images[distances(self.prisms, images).argmin()]))

    @property
    def title(self) -> str:
        """How a message names it."""
        if self.is_whole_lift or self.member.name == self.lift.name:
            return self.lift.name
        return f"{self.lift.name}: {MEMBER_NAMES.get(self.member.name, self.member.name)}"


def castings_of(layout: Layout) -> list[Casting]:
    """Return each member in each lift, in the order of casting."""
    members = members_of(layout)
    return [casting for lift in lifts_of(layout) for casting in _of_lift(layout, lift, members)]


def nearest(groups: list[tuple[Bounds, ...]], points: Array) -> Indices:
    """For each point, the number of the nearest group of prisms. Of two that touch it, the first."""
    return np.array([distances(prisms, points).round(6) for prisms in groups]).argmin(axis=0)


def _of_lift(layout: Layout, lift: Lift, members: list[Member]) -> Iterator[Casting]:
    shape, boxes = Shape(layout, lift.blocks), [layout.bounds[block] for block in lift.blocks]
    shares = {member: share for member in members if (share := _in_lift(member.prisms, boxes))}
    core = lattice.core_points(layout, lift, shape)
    owners = nearest(list(shares.values()), core)
    cores = {member: core[owners == number] for number, member in enumerate(shares) if (owners == number).any()}

    # A kicker or a nib has no core. It is judged with the member that it stands out from.
    prisms = {member: shares[member] for member in cores}
    for stub in (prism for member, share in shares.items() if member not in cores for prism in share):
        host = list(cores)[nearest([shares[member] for member in cores], np.array([stub.middle]))[0]]
        prisms[host] += (stub,)

    is_ring = layout.case.analysis.geometry == "ring"
    for member, own in sorted(prisms.items(), key=lambda pair: min(prism.low[Y] for prism in pair[1])):
        body = _in_lift(member.body, boxes) or member.body
        touched = [n for n in sorted(lift.blocks) if any(overlap(layout.bounds[n], prism) for prism in (*body, *own))]
        blocks = [n for n in touched if distances(body, np.array([layout.bounds[n].middle]))[0] < SAME] or touched
        thickness = Shape(layout, touched, member.body).longest_chord(member.across, body)
        volume = sum(shared_volume(prism, box, is_ring) for prism in own for box in boxes)
        yield Casting(member, lift, shape, own, body, tuple(blocks), thickness, volume, cores[member], len(cores) == 1)


def _in_lift(prisms: tuple[Bounds, ...], boxes: list[Bounds]) -> tuple[Bounds, ...]:
    """Each prism that some boxes reach into, cut down to the height and the length that they reach."""
    found = []
    for prism in prisms:
        if reached := [box for box in boxes if overlap(box, prism)]:
            around = prism.common(_around(reached))
            for axis in range(0 if not any(prism.slopes) else 1, len(prism.low)):
                prism = prism.along(axis, around.low[axis], around.high[axis])
            found.append(prism)
    return tuple(found)


def _around(boxes: list[Bounds]) -> Bounds:
    corners = np.array(boxes)
    return Bounds(tuple(corners[:, 0].min(axis=0).tolist()), tuple(corners[:, 1].max(axis=0).tolist()))
