"""How a member meets the concrete that was there before it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

import numpy as np

from xlthermal.codes.member import Seating
from xlthermal.pour.case.bounds import Bounds
from xlthermal.pour.case.castings import Casting
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.case.members import X, Y, Z, structural_concrete
from xlthermal.pour.case.patches import SIDES, Patch
from xlthermal.pour.case.prisms import SAME, distances, shared_volume

_SLICE = 1e-3  # m


def seating_of(layout: Layout, casting: Casting, castings: Sequence[Casting]) -> Seating:
    """`castings` are all those of the case."""
    older = _older_blocks(layout, casting)
    patches = _patches(layout, casting)
    joined = {patch.side for patch in patches if patch.neighbour in older}
    held = joined | {patch.side for patch in patches if layout.support(patch) in ("fixed", "roller")}
    is_held_at_both_ends = any(held.issuperset(SIDES[axis]) for axis in (X, Z))

    along, middle = casting.length_axis, casting.main_prism.middle
    length = float(casting.shape.chords(middle)[along]) if len(middle) == 3 else None
    base = _base(layout, casting, older) if casting.member.across != Y else set()
    beside = [
        other
        for other in castings
        if (other.lift.cast, other.member.across) == (casting.lift.cast, casting.member.across)
        if other is casting or _base(layout, other, older) & base
    ]
    area = _area((prism for other in beside for prism in other.prisms), along, middle)
    base_area = _area((layout.bounds[block] for block in base), along, middle)
    return Seating(
        casting.top - casting.bottom, length, area, base_area, bool(joined - {"bottom"}), is_held_at_both_ends
    )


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


def _base(layout: Layout, casting: Casting, older: set[int]) -> set[int]:
    """All the older concrete that hangs together with what it stands on."""
    below = {patch.neighbour for patch in _patches(layout, casting) if patch.side == "bottom"}
    return {block for body in layout.bodies(older) if body & below for block in body}


def _area(boxes: Iterable[Bounds], along: int, through: Sequence[float]) -> float:
    """Of the section through a point, square to an axis. A plane section is its own."""
    everywhere = Bounds((-1e6,) * len(through), (1e6,) * len(through))
    if len(through) == 2:
        return math.fsum(shared_volume(box, everywhere) for box in boxes)
    thin_slice = everywhere.along(along, through[along] - _SLICE / 2, through[along] + _SLICE / 2)
    return round(math.fsum(shared_volume(box, thin_slice) for box in boxes) / _SLICE, 6)
