"""How a member meets the concrete that was there before it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise, product

import numpy as np

from xlthermal.arrays import Point
from xlthermal.codes.member import Seating
from xlthermal.pour.case.bounds import Bounds
from xlthermal.pour.case.castings import Casting
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.case.members import X, Y, Z, structural_concrete
from xlthermal.pour.case.patches import SIDES, Patch
from xlthermal.pour.case.prisms import SAME, distances, shared_volume, stands_on
from xlthermal.pour.case.solids import castings as solids

_SLICE = 1e-3  # m


def seating_of(layout: Layout, casting: Casting, castings: Sequence[Casting]) -> Seating:
    """`castings` are all those of the case."""
    if isinstance(casting, solids.CadCasting):
        return solids.seating_of(layout, casting, castings)
    older, wall = _older_blocks(layout, casting), _whole_wall(casting, castings)
    patches = [patch for own in wall for patch in _patches(layout, own)]
    joined = {patch.side for patch in patches if patch.neighbour in older}
    held = joined | {patch.side for patch in patches if layout.support(patch) in ("fixed", "roller", "spring")}
    is_held_at_both_ends = any(held.issuperset(SIDES[axis]) for axis in (X, Z))

    along, prisms = casting.length_axis, [prism for own in wall for prism in own.prisms]
    base = _base(layout, wall, older) if casting.member.across != Y else set()
    parallel = [
        one for one in castings if (one.lift.cast, one.member.across) == (casting.lift.cast, casting.member.across)
    ]
    beside = [one for one in parallel if one in wall or _base(layout, _whole_wall(one, castings), older) & base]
    middle = _lowest_section(prisms, along)
    return Seating(
        height=max(prism.high[Y] for prism in _cut_by(prisms, along, middle)) - min(own.bottom for own in wall),
        length=float(casting.shape.chords(middle)[along]) if len(middle) == 3 else None,
        area=_area((prism for one in beside for prism in one.prisms), along, middle),
        base_area=_area((layout.bounds[block] for block in base), along, middle),
        is_held_elsewhere=bool(joined - {"bottom"}),
        is_held_at_both_ends=is_held_at_both_ends,
    )


def _whole_wall(casting: Casting, castings: Sequence[Casting]) -> list[Casting]:
    """With the thicker or thinner walls under it and on it that are cast in the same lift. They shrink as one."""
    wall, across = [casting], casting.member.across
    others = [one for one in castings if one.lift == casting.lift and one.member.across == across != Y]
    for own in wall:  # which grows
        for other in (other for other in others if other not in wall):
            if any(stands_on(a, b) or stands_on(b, a) for a, b in product(own.prisms, other.prisms)):
                wall.append(other)
    return wall


def _lowest_section(prisms: list[Bounds], along: int) -> Point:
    """A point in the foot of a wall, where the wall is lowest. There its base holds it most."""
    feet = [prism for prism in prisms if prism.low[Y] == min(own.low[Y] for own in prisms)]
    if len(feet[0].low) == 2:
        return feet[0].middle
    ends = sorted({corner[along] for prism in prisms for corner in prism})
    stations = [(low + high) / 2 for low, high in pairwise(ends)]
    places = [(*foot.middle[:along], at, *foot.middle[along + 1 :]) for foot in feet for at in stations]
    places = [place for place in places if any(foot.holds(place) for foot in feet)]
    return min(places or [feet[0].middle], key=lambda place: round(_area(prisms, along, place), 4))


def _cut_by(prisms: list[Bounds], along: int, through: Point) -> list[Bounds]:
    return [prism for prism in prisms if _area([prism], along, through) > 0]


def _older_blocks(layout: Layout, casting: Casting) -> set[int]:
    blocks, concrete = layout.case.blocks, set(structural_concrete(layout)) - casting.lift.blocks
    return {number for number in concrete if blocks[number].cast is None or layout.starts[number] < casting.lift.cast}


def _patches(layout: Layout, casting: Casting) -> list[Patch]:
    """Those of its lift that lie on the member, and not only along an edge of it."""
    found = []
    for patch in (patch for patch in layout.patches if patch.block in casting.lift.blocks):
        for shared in (patch.bounds.common(prism) for prism in casting.prisms):
            is_wide = all(size > SAME for axis, size in enumerate(shared.sizes) if axis != patch.axis)
            if is_wide and distances(casting.prisms, np.array([patch.bounds.nearest(shared.middle)]))[0] < SAME:
                found.append(patch)
    return found


def _base(layout: Layout, wall: list[Casting], older: set[int]) -> set[int]:
    """All the older concrete that hangs together with what it stands on."""
    below = {patch.neighbour for own in wall for patch in _patches(layout, own) if patch.side == "bottom"}
    return {block for body in layout.bodies(older) if body & below for block in body}


def _area(boxes: Iterable[Bounds], along: int, through: Sequence[float]) -> float:
    """Return the area of the section through a point, at right angles to an axis. A plane section is its own."""
    everywhere = Bounds((-1e6,) * len(through), (1e6,) * len(through))
    if len(through) == 2:
        return math.fsum(shared_volume(box, everywhere) for box in boxes)
    thin_slice = everywhere.along(along, through[along] - _SLICE / 2, through[along] + _SLICE / 2)
    return round(math.fsum(shared_volume(box, thin_slice) for box in boxes) / _SLICE, 6)
