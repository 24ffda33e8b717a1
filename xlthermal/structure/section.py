"""The concrete of each type of structure, as trapezoids of its section, and their division into lifts."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from xlthermal.schema import columns
from xlthermal.structure.tables import LiftRow, Shape

Span = tuple[float, float]
FOOTING = "footing"
HAIR = 0.0011
"""m. Heights on a drawing are rounded to the millimetre."""


class Piece(NamedTuple):
    bottom: float
    top: float
    foot: Span
    head: Span
    member: str = ""
    length: float | None = None
    """If it is not the structure's."""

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


def size(shape: Shape, key: str) -> float:
    """A dimension, or 0 if it is blank."""
    return float(getattr(shape, key) or 0.0)


def is_round(shape: Shape) -> bool:
    return shape.type == "tank" or (shape.type == "pier" and shape.diameter is not None and shape.length is None)


def pieces_of(shape: Shape) -> list[Piece]:
    """From the bottom up. The ground's surface is at y = 0, and the middle of the footing at x = 0."""
    made = {"wall": _wall, "abutment": _abutment, "culvert": _culvert, "pier": _pier, "slab": _slab, "tank": _tank}
    return made[shape.type](shape)


def _upright(member: str, bottom: float, height: float, span: Span, length: float | None = None) -> Piece:
    return Piece(bottom, bottom + height, span, span, member, length)


def _centred(width: float) -> Span:
    return -width / 2, width / 2


def _stem(shape: Shape, front: float) -> Piece:
    base, thickness = size(shape, "footing_height"), size(shape, "thickness")
    head = front, front + (shape.top_thickness or thickness)
    return Piece(
        base,
        base + size(shape, "height"),
        (front, front + thickness),
        head,
        "stem" if shape.type == "abutment" else "wall",
    )


def _slab(shape: Shape) -> list[Piece]:
    return [_upright("slab", 0, size(shape, "height"), _centred(size(shape, "width")))]


def _wall(shape: Shape) -> list[Piece]:
    footing = _upright(FOOTING, 0, size(shape, "footing_height"), _centred(size(shape, "footing_width")))
    front = -size(shape, "thickness") / 2 if shape.toe is None else footing.foot[0] + shape.toe
    return [footing, _stem(shape, front)]


def _abutment(shape: Shape) -> list[Piece]:
    footing, stem = _wall(shape)
    back = stem.head[1]
    span = back - size(shape, "parapet_thickness"), back
    return [footing, stem, _upright("parapet", stem.top, size(shape, "parapet_height"), span)]


def haunches(shape: Shape) -> tuple[float, float]:
    """At the floor and at the roof."""
    return size(shape, "haunch" if shape.floor_haunch is None else "floor_haunch"), size(shape, "haunch")


def _culvert(shape: Shape) -> list[Piece]:
    inside = -size(shape, "inner_width") / 2
    outside = inside - size(shape, "thickness")
    floor = _upright(FOOTING, 0, size(shape, "footing_height"), (outside, -outside))
    wall = _upright("wall", floor.top, size(shape, "inner_height"), (outside, inside))
    roof = _upright("roof", wall.top, size(shape, "roof_thickness"), floor.foot)
    low, high = haunches(shape)
    corners = [
        Piece(wall.bottom, wall.bottom + low, (inside, inside + low), (inside, inside), "wall"),
        Piece(wall.top - high, wall.top, (inside, inside), (inside, inside + high), "wall"),
    ]
    left = [wall, *(corner for corner in corners if corner.top > corner.bottom)]
    return [floor, *left, *(piece.mirrored() for piece in left), roof]


def _pier(shape: Shape) -> list[Piece]:
    """On a rectangular footing, a round column is solved as the square around it, which is never cooler or freer."""
    base, height, width = size(shape, "footing_height"), size(shape, "height"), size(shape, "footing_width")
    if is_round(shape):
        return [
            _upright(FOOTING, 0, base, (0, width / 2)),
            _upright("column", base, height, (0, size(shape, "diameter") / 2)),
        ]
    span, length = _centred(shape.diameter or size(shape, "thickness")), shape.diameter or shape.column_length
    return [_upright(FOOTING, 0, base, _centred(width)), _upright("column", base, height, span, length)]


def _tank(shape: Shape) -> list[Piece]:
    wall = _stem(shape, size(shape, "inner_diameter") / 2)
    return [_upright(FOOTING, 0, wall.bottom, (0, wall.foot[1] + size(shape, "toe"))), wall]


def members_of(kind: str) -> tuple[str, ...]:
    """The names of the members of a type of structure, from the bottom up."""
    above = {"abutment": ("stem", "parapet"), "culvert": ("wall", "roof"), "pier": ("column",)}
    return ("slab",) if kind == "slab" else (FOOTING, *above.get(kind, ("wall",)))


def across(piece: Piece, is_solid: bool) -> str:
    """The direction of the thickness of a piece's member."""
    if piece.member in (FOOTING, "roof", "slab"):
        return "y"
    return "z" if is_solid and piece.length is not None and piece.length < piece.width else "x"


def height_of(shape: Shape) -> float:
    return max(piece.top for piece in pieces_of(shape))


def divided(shape: Shape, lifts: Sequence[LiftRow]) -> list[list[Piece]]:
    """The pieces of each lift, the largest first. A joint within a hair of a change of section is at that change."""
    pieces = pieces_of(shape)
    changes = {level for piece in pieces for level in (piece.bottom, piece.top)}
    tops = accumulate(lift.height for lift in lifts)
    levels = [0.0, *(next((change for change in changes if abs(change - top) <= HAIR), top) for top in tops)]
    found = []
    for bottom, top in pairwise(levels):
        own = [piece.between(bottom, top) for piece in pieces if min(top, piece.top) - max(bottom, piece.bottom) > 1e-6]
        found.append(sorted(own, key=lambda piece: -round(piece.area, 6)))
    return found


def joint_places(shape: Shape) -> list[float]:
    """Along the length, from its middle. No panel is longer than the spacing, and one at least is that long."""
    if shape.joint_spacing is None or not shape.uses(columns(Shape)["joint_spacing"]):
        return []
    length, spacing = size(shape, "length"), shape.joint_spacing
    count = math.ceil((length - HAIR) / spacing) - 1
    if count == 1:
        return [round(spacing - length / 2, 6)]
    return [round((number - (count - 1) / 2) * spacing, 6) for number in range(count)]


def is_jointed(shape: Shape, lift: Sequence[Piece]) -> bool:
    """Whether induced joints would cut a lift: they do not cut one that holds some of the footing."""
    return shape.type == "slab" or min(piece.bottom for piece in lift) >= size(shape, "footing_height") - HAIR
