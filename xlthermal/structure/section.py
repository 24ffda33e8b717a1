"""The concrete of each type of structure, as trapezoids of its section, and their division into lifts."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import accumulate, pairwise
from typing import NamedTuple

from xlthermal.schema import columns
from xlthermal.structure.tables import LiftRow, ShapeRow, Structure

Span = tuple[float, float]
FOOTING = "footing"
HAIR = 0.0011
"""m. Heights on a drawing are rounded to the millimetre."""


class Piece(NamedTuple):
    """A trapezoid. `foot` and `head` are the left and right x of its bottom edge and of its top edge."""

    bottom: float
    top: float
    foot: Span
    head: Span
    member: str = ""
    length: float | None = None
    """None if the piece is as long as the structure."""
    shift: float = 0.0
    """The z of its middle."""

    @property
    def ends(self) -> Span:
        half = (self.length or 0.0) / 2
        return round(self.shift - half, 6), round(self.shift + half, 6)

    def span(self, y: float) -> Span:
        share = (y - self.bottom) / (self.top - self.bottom)
        left, right = (round(a + share * (b - a), 7) for a, b in zip(self.foot, self.head, strict=True))
        return left, right

    def between(self, bottom: float, top: float) -> Piece:
        bottom, top = max(bottom, self.bottom), min(top, self.top)
        return self._replace(bottom=round(bottom, 7), top=round(top, 7), foot=self.span(bottom), head=self.span(top))

    def mirrored(self) -> Piece:
        return self._replace(foot=(-self.foot[1], -self.foot[0]), head=(-self.head[1], -self.head[0]))

    def middle(self, share: float = 0.5) -> tuple[float, float]:
        """The point on its centre line at a share of its height."""
        y = self.bottom + share * (self.top - self.bottom)
        return round(sum(self.span(y)) / 2, 6), round(y, 6)

    @property
    def width(self) -> float:
        return (self.foot[1] - self.foot[0] + self.head[1] - self.head[0]) / 2

    @property
    def thickness(self) -> float:
        return min(self.width, self.top - self.bottom)

    @property
    def area(self) -> float:
        return self.width * (self.top - self.bottom)


def size(shape: ShapeRow, key: str) -> float:
    """A dimension, or 0 if it is blank."""
    return float(getattr(shape, key) or 0.0)


def is_round(shape: ShapeRow) -> bool:
    return shape.type == "tank" or (shape.type == "pier" and shape.diameter is not None and shape.length is None)


class Dimensions:
    """The dimensions of a structure, as the functions of `OUTLINES` read them.

    A form's live drawing runs the same functions on numbers that also carry their cell formula. So these functions only
    add, subtract and divide by a constant, and they use `choose` in place of `if`.
    """

    def __init__(self, value_of: Callable[[str], float | None]) -> None:
        self.value_of = value_of

    def __call__(self, key: str) -> float:
        """A dimension, or 0 if it is blank."""
        return float(self.value_of(key) or 0.0)

    def choose(self, key: str, if_given: float, if_blank: float) -> float:
        return if_blank if self.value_of(key) is None else if_given

    def first_given(self, key: str, other: str) -> float:
        return self.choose(key, self(key), self(other))


def _upright(member: str, bottom: float, height: float, span: Span, length: float | None = None) -> Piece:
    return Piece(bottom, bottom + height, span, span, member, length)


def _centred(width: float) -> Span:
    return -width / 2, width / 2


def _footing(size: Dimensions, span: Span) -> Piece:
    return _upright(FOOTING, 0, size("footing_height"), span)


def _tapered(size: Dimensions, member: str, front: float) -> Piece:
    """A wall on the footing, with an upright front and a back that may slope."""
    base = size("footing_height")
    foot, head = front + size("thickness"), front + size.first_given("top_thickness", "thickness")
    return Piece(base, base + size("height"), (front, foot), (front, head), member)


def _slab(size: Dimensions) -> list[Piece]:
    return [_upright("slab", 0, size("height"), _centred(size("width")))]


def _wall(size: Dimensions, member: str = "wall") -> list[Piece]:
    footing = _footing(size, _centred(size("footing_width")))
    front = size.choose("toe", if_given=footing.foot[0] + size("toe"), if_blank=-size("thickness") / 2)
    return [footing, _tapered(size, member, front)]


def _abutment(size: Dimensions) -> list[Piece]:
    footing, stem = _wall(size, "stem")
    back = stem.head[1]
    span = back - size("parapet_thickness"), back
    return [footing, stem, _upright("parapet", stem.top, size("parapet_height"), span)]


def _culvert(size: Dimensions) -> list[Piece]:
    inside = -size("inner_width") / 2
    outside = inside - size("thickness")
    floor = _footing(size, (outside, -outside))
    wall = _upright("wall", floor.top, size("inner_height"), (outside, inside))
    roof = _upright("roof", wall.top, size("roof_thickness"), floor.foot)
    low, high = size.first_given("floor_haunch", "haunch"), size("haunch")
    left = [
        wall,
        Piece(wall.bottom, wall.bottom + low, (inside, inside + low), (inside, inside), "wall"),
        Piece(wall.top - high, wall.top, (inside, inside), (inside, inside + high), "wall"),
    ]
    return [floor, *left, *(piece.mirrored() for piece in left), roof]


def _pier(size: Dimensions) -> list[Piece]:
    """On a rectangular footing, a round column is solved as the square around it.

    That is on the safe side: the square is at least as hot, and at least as restrained.
    """
    footing = _footing(size, _centred(size("footing_width")))
    span, length = _centred(size.first_given("diameter", "thickness")), size.first_given("diameter", "column_length")
    return [footing, _upright("column", footing.top, size("height"), span, length or None)]


def _tank(size: Dimensions) -> list[Piece]:
    wall = _tapered(size, "wall", size("inner_diameter") / 2)
    edge = wall.foot[1] + size("toe")
    return [_footing(size, (-edge, edge)), wall, wall.mirrored()]


OUTLINES: dict[str, Callable[[Dimensions], list[Piece]]] = {
    "wall": _wall, "abutment": _abutment, "culvert": _culvert, "pier": _pier, "slab": _slab, "tank": _tank,
}  # fmt: skip
"""The whole section of each type of structure, from the bottom up. A piece that is left out has no height."""


def pieces_of(shape: ShapeRow) -> list[Piece]:
    """From the bottom up. The ground's surface is at y = 0, and the middle of the footing at x = 0.

    A round structure is solved as a ring, so it has only the pieces to the right of its axis.
    """
    pieces = [piece for piece in OUTLINES[shape.type](Dimensions(partial(getattr, shape))) if piece.top > piece.bottom]
    return [_right_of_axis(piece) for piece in pieces if piece.foot[1] > 0] if is_round(shape) else pieces


def _right_of_axis(piece: Piece) -> Piece:
    foot, head = ((max(left, 0.0), right) for left, right in (piece.foot, piece.head))
    return piece._replace(foot=foot, head=head, length=None)


def members_of(kind: str) -> tuple[str, ...]:
    """The names of the members of a type of structure, from the bottom up."""
    pieces = OUTLINES[kind](Dimensions(lambda key: None)) if kind in OUTLINES else []
    return tuple(dict.fromkeys(piece.member for piece in pieces))


def across(piece: Piece, is_solid: bool) -> str:
    """The direction of the thickness of a piece's member."""
    if piece.member in (FOOTING, "roof", "slab"):
        return "y"
    return "z" if is_solid and piece.length is not None and piece.length < piece.width else "x"


def height_of(shape: ShapeRow) -> float:
    return max(piece.top for piece in pieces_of(shape))


def divided(shape: ShapeRow, lifts: Sequence[LiftRow]) -> list[list[Piece]]:
    """The pieces of each lift, the largest first. A joint within `HAIR` of a change of section is moved to it."""
    pieces = pieces_of(shape)
    changes = {level for piece in pieces for level in (piece.bottom, piece.top)}
    tops = accumulate(lift.height for lift in lifts)
    levels = [0.0, *(next((change for change in changes if abs(change - top) <= HAIR), top) for top in tops)]
    found = []
    for bottom, top in pairwise(levels):
        own = [piece.between(bottom, top) for piece in pieces if min(top, piece.top) - max(bottom, piece.bottom) > 1e-6]
        found.append(sorted(own, key=lambda piece: -round(piece.area, 6)))
    return found


def length_of(structure: Structure) -> float:
    return structure.model.contents.length if structure.model else size(structure.shape, "length")


def joint_places(structure: Structure) -> list[float]:
    """Measured from the middle of the length. The longest panel is exactly as long as the spacing."""
    shape = structure.shape
    if shape.joint_spacing is None or not shape.uses(columns(ShapeRow)["joint_spacing"]):
        return []
    length, spacing = length_of(structure), shape.joint_spacing
    count = math.ceil((length - HAIR) / spacing) - 1
    if count == 1:
        return [round(spacing - length / 2, 6)]
    return [round((number - (count - 1) / 2) * spacing, 6) for number in range(count)]


def is_jointed(shape: ShapeRow, lift: Sequence[Piece]) -> bool:
    """Whether induced joints would cut a lift: they do not cut one that holds some of the footing."""
    return shape.type == "slab" or min(piece.bottom for piece in lift) >= size(shape, "footing_height") - HAIR
