"""Each solid in each lift of a CAD model. A solid is a member."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from xlthermal.arrays import Array, Point
from xlthermal.codes.member import Seating
from xlthermal.errors import refusal
from xlthermal.pour.case import joints, lattice
from xlthermal.pour.case.bounds import Bounds
from xlthermal.pour.case.castings import Casting
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.case.lifts import Lift, lifts_of
from xlthermal.pour.case.members import SLAB_ON_CONCRETE, SLAB_ON_GROUND, Member, X, Y, Z
from xlthermal.pour.case.patches import SIDES
from xlthermal.pour.case.solids.shape import CadShape, shape_of
from xlthermal.pour.case.solids.thickness import Thickness, thickness_of
from xlthermal.text import Text, say

JOINTS_CROSS_Z = Text(
    "a model's joints lie at right angles to the longer side of its footing. For joints in the other direction, use "
    "another form or a pour"
)
_NAMES_OF_SLABS = ("footing", "roof", "slab")
"""A solid with such a name is a slab wherever it is wider than it is high."""


@dataclass(frozen=True, eq=False)
class CadCasting(Casting):
    """It is one block. Its only prism is the box around it."""

    shape: CadShape

    @property
    def middle(self) -> Point:
        return tuple(self.shape.centre.tolist())

    def holds(self, points: Array) -> Array:
        return self.shape.own.holds(points, 1e-5)

    def region(self, images: Array) -> str:
        return self.shape.region(tuple(images[self.shape.own.nearest(images).depths.argmax()]))

    def between_joints(self, layout: Layout, points: Array) -> Array:
        moved = _between_joints(layout, self.lift, points)
        return moved if moved is points else moved[self.holds(moved)]


def castings_of(layout: Layout) -> list[CadCasting]:
    """Return them in the order of casting."""
    members: dict[tuple[str, int], Member] = {}
    return [casting for lift in lifts_of(layout) for casting in _of_lift(layout, lift, members)]


def _of_lift(layout: Layout, lift: Lift, members: dict[tuple[str, int], Member]) -> Iterator[CadCasting]:
    """`members` are those of the earlier lifts, by name and direction. New ones are added."""
    body, model = layout.cad, layout.case.solids
    assert body is not None and model is not None
    for number in sorted(lift.blocks, key=lambda number: (layout.bounds[number].low[Y], number)):
        block, box, shape = layout.case.blocks[number], (layout.bounds[number],), shape_of(body, number, lift.blocks)
        thickness = _thickness(layout, number, shape)
        name = block.member or model.pieces[block.name].solid or block.name
        member = members.setdefault(
            (name, thickness.across), Member(name, thickness.across, box, box, thickness.is_assumed)
        )
        _refuse_joint_along_wall(layout, lift, box[0], member)
        core = _between_joints(layout, lift, shape.core_points)
        core = core[shape.in_core(core) & shape.own.holds(core, 1e-5)] if core is not shape.core_points else core
        core = core if len(core) else shape.centre[None]
        volume, is_whole = model.pieces[block.name].volume, len(lift.blocks) == 1
        yield CadCasting(member, lift, shape, box, box, (number,), thickness.value, volume, core, is_whole)


def _refuse_joint_along_wall(layout: Layout, lift: Lift, box: Bounds, member: Member) -> None:
    is_split = any(box.low[Z] < joint.z < box.high[Z] for joint in joints.cutting(layout, lift))
    if is_split and member.across == Z and box.sizes[Z] < box.sizes[X]:
        cause = say(
            "a joint would split '{name}' along its length; {advice}", name=member.name, advice=JOINTS_CROSS_Z()
        )
        raise refusal(("joints", 0, "z"), cause)


def _between_joints(layout: Layout, lift: Lift, points: Array) -> Array:
    """A point near an induced joint moves to where the judged part of its panel begins."""
    if not layout.case.joints:
        return points
    return np.column_stack([points[:, :Z], lattice.away_from_joints(layout, lift, points[:, Z])])


def _thickness(layout: Layout, number: int, shape: CadShape) -> Thickness:
    body, blocks = layout.cad, layout.case.blocks
    assert body is not None and layout.case.solids is not None
    pieces = layout.case.solids.pieces
    own = [other for other, block in enumerate(blocks) if pieces[block.name].solid == pieces[blocks[number].name].solid]
    under = {patch.neighbour for patch in layout.patches if patch.block in own and patch.side == "bottom"}
    is_on_ground = any(other is not None and blocks[other].role == "ground" for other in under)
    across = "xyz".index(stated) if (stated := blocks[number].across) else None
    flatness = SLAB_ON_GROUND if is_on_ground else SLAB_ON_CONCRETE
    flatness = 1.0 if blocks[number].member in _NAMES_OF_SLABS else flatness
    return body.remembered(
        (shape, tuple(own), across, flatness), lambda: thickness_of(body.skin(own), shape.middles, flatness, across)
    )


def seating_of(layout: Layout, casting: CadCasting, castings: Sequence[Casting]) -> Seating:
    """How a member meets the concrete that was there before it. `castings` are all those of the case."""
    body, (own,), along = layout.cad, casting.blocks, casting.length_axis
    assert body is not None
    older = {n for n in range(len(layout.bounds)) if layout.is_concrete(n) and _is_before(layout, n, casting.lift)}
    contacts = [patch for patch in layout.patches if patch.block == own and patch.neighbour in older]
    joined = {patch.side for patch in contacts}
    below = {patch.neighbour for patch in contacts if patch.side == "bottom" and casting.member.across != Y}
    base = {block for group in layout.bodies(older) if group & below for block in group}
    beside = [
        one.blocks[0]
        for one in castings
        if (one.lift.cast, one.member.across) == (casting.lift.cast, casting.member.across)
    ]
    level = casting.middle[along]
    # The formula is for a plain wall. What is not its own box, or is tied to another wall, is left to the solid.
    box_volume = float(np.prod(layout.bounds[own].sizes))
    is_plain = casting.is_whole_lift and casting.volume > 0.98 * box_volume
    return Seating(
        height=casting.top - casting.bottom,
        length=float(casting.shape.chords(casting.middle)[along]) if is_plain else layout.bounds[own].sizes[along],
        area=body.skin(beside).section_area(along, level),
        base_area=body.skin(base).section_area(along, level) if base else 0.0,
        is_held_elsewhere=bool(joined - {"bottom"}) or not is_plain,
        is_held_at_both_ends=any(joined.issuperset(SIDES[axis]) for axis in (X, Z)),
    )


def _is_before(layout: Layout, block: int, lift: Lift) -> bool:
    return layout.case.blocks[block].cast is None or layout.starts[block] < lift.cast
