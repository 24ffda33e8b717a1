"""Where the members that were found or named may not be the ones that the user means."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, product

from xlthermal.errors import Fault
from xlthermal.pour.case.castings import Casting
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.case.members import Member, Y
from xlthermal.pour.case.prisms import SAME, stands_on
from xlthermal.text import say


def of_members(layout: Layout, castings: list[Casting]) -> Iterator[Fault]:
    with_bars = {}
    for casting in reversed(castings):
        if any(layout.case.blocks[number].bars for number in casting.blocks):
            with_bars[casting.member] = casting
    firsts = [casting for casting in castings if with_bars.get(casting.member) is casting]
    yield from _assumed(firsts)
    yield from _face_to_face(firsts)
    yield from _footings_cut(layout, castings)


def _assumed(castings: list[Casting]) -> Iterator[Fault]:
    for casting in (casting for casting in castings if casting.member.is_assumed):
        cause = say(
            "'{name}' may be a low wall or a slab. It is taken as a wall {thickness:g} m thick, which gives the "
            "lower steel ratio. If it is a slab, set across to y",
            name=casting.title,
            thickness=casting.thickness,
        )
        yield Fault(("blocks", casting.blocks[0], "across"), cause)


def _face_to_face(castings: list[Casting]) -> Iterator[Fault]:
    for one, other in combinations(castings, 2):
        if _touch_by_their_faces(one.member, other.member):
            cause = say(
                "'{name}' and '{other}' lie face to face, and each is checked with its own thickness and bars on both "
                "its faces. If they are one member, give their blocks the same member name",
                name=one.member.name,
                other=other.member.name,
            )
            yield Fault(("blocks", other.blocks[0], "member"), cause)


def _touch_by_their_faces(one: Member, other: Member) -> bool:
    shared = (a.common(b).sizes for a, b in product(one.body, other.body))
    is_flat = ([abs(size) < SAME if axis == one.across else size > SAME for axis, size in enumerate(s)] for s in shared)
    return one.across == other.across and any(map(all, is_flat))


def _footings_cut(layout: Layout, castings: list[Casting]) -> Iterator[Fault]:
    """A joint cuts its whole lift, and the user may mean only the wall."""
    for row, joint in enumerate(layout.case.joints):
        named = [one for one in castings if any(layout.case.blocks[n].name == joint.block for n in one.blocks)]
        for wall, slab in product(named, castings):
            is_under = any(stands_on(a, b) for a, b in product(wall.prisms, slab.prisms))
            if slab.lift == wall.lift and slab is not wall and slab.member.across == Y and is_under:
                cause = say(
                    "a joint cuts its whole lift, so '{name}' is cut too. To keep it whole, cast it before the wall",
                    name=slab.member.name,
                )
                yield Fault(("joints", row, "block"), cause)
                return
