"""The members of a pour: the walls, slabs and columns of the finished structure, whatever its lifts.

A member is named by the key `member` of its blocks. The other members are inferred from the shape of the concrete.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import permutations
from typing import NamedTuple

from xlthermal.pour.case.bounds import Bounds, widest
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.case.prisms import SAME, overlap, prisms_of, shared_volume, stands_on
from xlthermal.pour.case.shape import Shape
from xlthermal.text import free_name

X, Y, Z = range(3)
_BLINDING = 0.15
"""In m: an old layer that is no thicker than this, and has no concrete under it, is blinding. It is part of the ground."""
SLAB_ON_CONCRETE, SLAB_ON_GROUND = 5.0, 3.0
"""Concrete is surely a slab if it is this many times as wide as it is high. The first is EN 1992-1-1's, 5.3.1."""
_HIGHEST_HAUNCH = 1.0
"""In m, or the thickness of its wall if that is more. A higher slope is a tapered wall."""


@dataclass(frozen=True, eq=False)
class Member:
    name: str
    across: int
    """The axis along which its thickness is measured, from one reinforced face to the other."""
    prisms: tuple[Bounds, ...]
    """All its concrete."""
    body: tuple[Bounds, ...]
    """Its concrete without haunches and nibs. It gives the thickness."""
    is_assumed: bool
    """Whether the shape leaves `across` open, so that the direction with the greater thickness was taken."""


class _Piece(NamedTuple):
    """A prism that is not yet joined to the others of its member."""

    prism: Bounds
    name: str | None
    across: int
    is_assumed: bool
    is_stated: bool
    """Whether the user gave `across`."""


def members_of(layout: Layout) -> list[Member]:
    """Those that have new concrete, in the order of their first blocks."""
    groups: dict[tuple[str | None, str | None], list[int]] = {}
    concrete = structural_concrete(layout)
    blocks = layout.case.blocks
    stated = {block.member: block.across for block in blocks if block.member and block.across}
    for number in concrete:
        block = blocks[number]
        groups.setdefault((block.member, stated.get(block.member or "", block.across)), []).append(number)

    everything = prisms_of([layout.bounds[number] for number in concrete])
    pieces = []
    for (name, across), numbers in groups.items():
        for prism in prisms_of([layout.bounds[number] for number in numbers]):
            direction = ("xyz".index(across), False) if across else _direction(layout, numbers, prism, everything)
            pieces.append(_Piece(prism, name, *direction, is_stated=across is not None))
    return _named(layout, list(_joined(layout, _with_steps_of_slabs(layout, pieces, everything), everything)))


def structural_concrete(layout: Layout) -> list[int]:
    """The blocks of new concrete, and those of old concrete but for blinding."""
    new = layout.new_concrete()
    old = [number for number in range(len(layout.bounds)) if number not in new and layout.is_concrete(number)]
    layers = prisms_of([layout.bounds[number] for number in old])
    lowest = [prism for prism in layers if not any(stands_on(prism, other) for other in layers)]
    blinding = [prism for prism in lowest if prism.sizes[Y] <= _BLINDING + SAME]
    return sorted([*new, *(n for n in old if not any(prism.holds(layout.bounds[n].middle) for prism in blinding))])


def _direction(layout: Layout, blocks: list[int], prism: Bounds, everything: list[Bounds]) -> tuple[int, bool]:
    """The axis of a prism's thickness, and whether that is only the unfavourable reading."""
    own = [number for number in blocks if overlap(layout.bounds[number], prism)]
    sizes = Shape(layout, own, [prism]).chords(prism.middle)
    upright = Z if len(sizes) == 3 and sizes[Z] < sizes[X] - SAME else X
    flatness = sizes[upright] / sizes[Y]
    if flatness <= 1 + SAME:
        return upright, False

    def is_wider(one: Bounds, other: Bounds) -> bool:
        level = max(one.low[Y], other.low[Y])
        return _breadth(one, upright, level) > _breadth(other, upright, level) + SAME

    is_on_concrete = any(stands_on(prism, other) and is_wider(other, prism) for other in everything)
    carried = [other for other in everything if stands_on(other, prism)]
    is_footing = not is_on_concrete and any(is_wider(prism, other) or _is_sloping_top(other) for other in carried)
    if is_footing or flatness >= (SLAB_ON_CONCRETE if is_on_concrete else SLAB_ON_GROUND) - SAME:
        return Y, False
    return upright, True


def _is_sloping_top(prism: Bounds) -> bool:
    """Whether it narrows upwards by more than its height, as the top of a footing may."""
    return _breadth(prism, X, prism.low[Y]) - _breadth(prism, X, prism.high[Y]) > prism.sizes[Y] + SAME


def _with_steps_of_slabs(layout: Layout, pieces: list[_Piece], everything: list[Bounds]) -> list[_Piece]:
    """Concrete that is wider than it is high, and is cast together with the slab under it, is a step of that slab."""
    found: list[_Piece] = []
    for piece in sorted(pieces, key=lambda piece: piece.prism.low[Y]):
        slabs = [
            one for one in found if one.across == Y and one.name == piece.name and stands_on(piece.prism, one.prism)
        ]
        slabs = [one for one in slabs if not _is_haunch(one.prism, piece, everything)]
        days = _casting_days(layout, piece.prism) if piece.is_assumed else set()
        is_step = any(days & _casting_days(layout, slab.prism) for slab in slabs)
        found.append(piece._replace(across=Y, is_assumed=False) if is_step else piece)
    return found


def _casting_days(layout: Layout, prism: Bounds) -> set[float]:
    return {layout.starts[number] for number in layout.new_concrete() if overlap(layout.bounds[number], prism)}


def _is_kicker(prism: Bounds, slab: _Piece, everything: list[Bounds]) -> bool:
    """Whether a prism is a low and narrow upstand on a slab, with nothing on it."""
    if slab.across != Y or not stands_on(prism, slab.prism) or any(stands_on(other, prism) for other in everything):
        return False
    thickness = slab.prism.sizes[Y]
    return prism.sizes[Y] <= thickness / 2 + SAME and min([widest(prism), *prism.sizes[Z:]]) <= 2 * thickness + SAME


def _limits(prism: Bounds, axis: int, level: float) -> tuple[float, float]:
    """From where to where a prism reaches along a level axis, at a height."""
    return prism.span(level) if axis == X else (prism.low[Z], prism.high[Z])


def _breadth(prism: Bounds, axis: int, level: float) -> float:
    low, high = _limits(prism, axis, level)
    return high - low


def _contact_level(one: Bounds, other: Bounds) -> float | None:
    """The height at which one of two prisms stands on the other."""
    return max(one.low[Y], other.low[Y]) if stands_on(one, other) or stands_on(other, one) else None


def _is_haunch(prism: Bounds, wall: _Piece, everything: list[Bounds]) -> bool:
    """Whether a prism only thickens a wall for a short height, between that wall and more concrete."""
    level = _contact_level(prism, wall.prism)
    if level is None or wall.across == Y:
        return False
    far = prism.high[Y] if level == prism.low[Y] else prism.low[Y]
    beyond = [other for other in everything if _contact_level(prism, other) == far]
    thickness, height = _breadth(wall.prism, wall.across, level), prism.sizes[Y]
    near_breadth, far_breadth = (_breadth(prism, wall.across, y) for y in (level, far))
    if abs(near_breadth - thickness) < SAME and far_breadth > thickness + SAME:  # it slopes out from the wall's face
        is_on_slab = any(_breadth(other, wall.across, far) > far_breadth + SAME for other in beyond)
        return is_on_slab and height <= min(far_breadth + SAME, max(_HIGHEST_HAUNCH, thickness) + SAME)
    is_low = height <= thickness / 2 + SAME and height < wall.prism.sizes[Y]
    return bool(beyond) and is_low and thickness - SAME < near_breadth <= 2 * thickness + SAME


def _without_haunch(haunch: Bounds, wall: _Piece) -> Bounds:
    """The wall's own share of a haunch's height."""
    level = max(haunch.low[Y], wall.prism.low[Y])
    low, high = _limits(wall.prism, wall.across, level)
    return haunch.with_sides(low, high, low, high) if wall.across == X else haunch.along(Z, low, high)


def _continues(layout: Layout, one: _Piece, other: _Piece) -> bool:
    """Whether two pieces are layers of one slab, or stretches of one wall: flush, or with the small step of a stair."""
    level = _contact_level(one.prism, other.prism)
    if level is None or one.across != other.across:
        return False
    if one.across == Y:
        return all(_casting_days(layout, piece.prism) for piece in (one, other))
    step = math.dist(*(_limits(piece.prism, one.across, level) for piece in (one, other)))
    is_stair = one.is_assumed or other.is_assumed
    return step < (_breadth(one.prism, one.across, level) / 4 if is_stair else SAME)


def _joined(layout: Layout, pieces: list[_Piece], everything: list[Bounds]) -> Iterator[Member]:
    """Members whose names are blank if the user gave none."""
    host_of: dict[_Piece, _Piece] = {}
    groups = {piece: [piece] for piece in pieces}

    def join(one: _Piece, other: _Piece) -> None:
        together = list(dict.fromkeys(groups[one] + groups[other]))
        groups.update(dict.fromkeys(together, together))

    pairs = [(one, other) for one, other in permutations(pieces, 2) if one.name == other.name]
    for piece, wall in pairs:
        may_be_haunch = not piece.is_stated or piece.across == wall.across
        if may_be_haunch and (_is_haunch(piece.prism, wall, everything) or _is_kicker(piece.prism, wall, everything)):
            host_of[piece] = wall
            join(piece, wall)
    for one, other in pairs:
        if one.name or (one not in host_of and other not in host_of and _continues(layout, one, other)):
            join(one, other)

    for group in {id(group): group for group in groups.values()}.values():
        main = [piece for piece in group if piece not in host_of] or group
        largest = max(main, key=lambda piece: widest(piece.prism) * math.prod(piece.prism.sizes[1:]))
        haunches = [piece for piece in group if piece not in main and host_of[piece].across != Y]
        body = [*(piece.prism for piece in main), *(_without_haunch(own.prism, host_of[own]) for own in haunches)]
        is_assumed = max(main, key=lambda piece: _breadth(piece.prism, X, piece.prism.low[Y])).is_assumed
        yield Member(largest.name or "", largest.across, tuple(piece.prism for piece in group), tuple(body), is_assumed)


def _first_new_block(layout: Layout, prisms: Sequence[Bounds]) -> int | None:
    """Best of all, a block whose middle lies in the prisms, and that is no mere kicker beside the largest of those."""
    touched = [n for n in layout.new_concrete() if any(overlap(layout.bounds[n], prism) for prism in prisms)]
    held = [n for n in touched if any(prism.holds(layout.bounds[n].middle) for prism in prisms)]
    volumes = {number: shared_volume(layout.bounds[number], layout.bounds[number]) for number in held}
    large = [number for number in held if volumes[number] >= max(volumes.values()) / 4]
    return next(iter(large + touched), None)


def _named(layout: Layout, members: list[Member]) -> list[Member]:
    """An inferred member takes the name of its first new block."""
    firsts = {member: first for member in members if (first := _first_new_block(layout, member.prisms)) is not None}
    taken, named = {member.name for member in members}, []
    for member in sorted(firsts, key=firsts.__getitem__):
        name = member.name or free_name(layout.case.blocks[firsts[member]].name, taken)
        taken.add(name)
        named.append(replace(member, name=name))
    return named
