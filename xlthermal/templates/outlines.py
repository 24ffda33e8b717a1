"""A structure's outline as formulas of its cells, and the sketches that name its dimensions."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from xlthermal.structure.section import OUTLINES, Dimensions

Point = tuple[Any, Any]


class Term:
    """A number together with the cell formula that gives it."""

    def __init__(self, value: float, text: str | None = None) -> None:
        self.value, self.text = value, text or f"{value:g}"

    @staticmethod
    def of(number: Term | float) -> Term:
        return number if isinstance(number, Term) else Term(number)

    def __add__(self, other: Term | float) -> Term:
        other = Term.of(other)
        return Term(self.value + other.value, f"({self.text}+{other.text})")

    __radd__ = __add__

    def __sub__(self, other: Term | float) -> Term:
        return self + -other

    def __neg__(self) -> Term:
        return Term(-self.value, f"(-{self.text})")

    def __truediv__(self, divisor: float) -> Term:
        return Term(self.value / divisor, f"{self.text}/{divisor:g}")


class CellDimensions(Dimensions):
    """Each dimension is a `Term` that reads its cell."""

    def __init__(self, values: Mapping[str, Any], cells: Mapping[str, str]) -> None:
        super().__init__(values.get)
        self._cells = cells

    def __call__(self, key: str) -> Any:
        return Term(super().__call__(key), f"N({self._cells.get(key)})")

    def choose(self, key: str, if_given: Any, if_blank: Any) -> Any:
        value = super().choose(key, if_given.value, if_blank.value)
        return Term(value, f"IF(ISNUMBER({self._cells.get(key)}),{if_given.text},{if_blank.text})")


def outline(kind: str, size: Dimensions) -> list[list[Point]]:
    """A closed loop of corners for each piece of the section."""
    loops = []
    for piece in OUTLINES[kind](size):
        corners = [*((x, piece.bottom) for x in piece.foot), *((x, piece.top) for x in reversed(piece.head))]
        loops.append([*corners, corners[0]])
    return loops


class Arrow(NamedTuple):
    """A dimension line, and on which side of its middle its name stands."""

    key: str
    start: Point
    end: Point
    side: str


class Sketch(NamedTuple):
    sizes: Mapping[str, float]
    """Chosen to leave room for the names, in a frame from −8 to 8 across and −1.5 to 8.5 up."""
    arrows: list[Arrow]


_STEM = {"footing_width": 7, "footing_height": 1.2, "toe": 2, "thickness": 2, "top_thickness": 1.4}
_FOOTING = [
    Arrow("footing_width", (-3.5, -0.5), (3.5, -0.5), "below"),
    Arrow("footing_height", (-4, 0), (-4, 1.2), "left"),
    Arrow("length", (3.8, 0), (5.6, 1.4), "right"),
]
_ON_STEM = [
    *_FOOTING,
    Arrow("toe", (-3.5, 1.6), (-1.5, 1.6), "above"),
    Arrow("thickness", (-1.5, 1.0), (0.5, 1.0), "below"),
]
SKETCHES = {
    "wall": Sketch(
        {**_STEM, "height": 5.6},
        [
            *_ON_STEM,
            Arrow("top_thickness", (-1.5, 7.2), (-0.1, 7.2), "above"),
            Arrow("height", (1.5, 1.2), (1.5, 6.8), "right"),
        ],
    ),
    "abutment": Sketch(
        {**_STEM, "top_thickness": 2, "height": 4.2, "parapet_thickness": 0.8, "parapet_height": 1.6},
        [
            *_ON_STEM,
            Arrow("height", (1.2, 1.2), (1.2, 5.4), "right"),
            Arrow("parapet_height", (1.2, 5.4), (1.2, 7), "right"),
            Arrow("parapet_thickness", (-0.3, 7.3), (0.5, 7.3), "above"),
        ],
    ),
    "culvert": Sketch(
        {
            "inner_width": 5.6,
            "inner_height": 5,
            "thickness": 0.9,
            "footing_height": 1,
            "roof_thickness": 1,
            "haunch": 0.8,
        },
        [
            Arrow("inner_width", (-2.8, 3.3), (2.8, 3.3), "above"),
            Arrow("inner_height", (-4.1, 1), (-4.1, 6), "left"),
            Arrow("footing_height", (-4.1, 0), (-4.1, 1), "left"),
            Arrow("roof_thickness", (-4.1, 6), (-4.1, 7), "left"),
            Arrow("thickness", (2.8, 7.4), (3.7, 7.4), "above"),
            Arrow("haunch", (-1.8, 5.2), (-1.8, 6), "right"),
            Arrow("floor_haunch", (-1.8, 1), (-1.8, 1.8), "right"),
            Arrow("length", (4, 0), (5.8, 1.4), "right"),
        ],
    ),
    "pier": Sketch(
        {**_STEM, "height": 5.2},
        [
            *_FOOTING,
            Arrow("thickness", (-1, 6.8), (1, 6.8), "above"),
            Arrow("height", (-1.6, 1.2), (-1.6, 6.4), "left"),
            Arrow("column_length", (1.3, 3.6), (2.5, 4.5), "right"),
        ],
    ),
    "slab": Sketch(
        {"width": 9, "height": 2.5},
        [
            Arrow("width", (-4.5, -0.5), (4.5, -0.5), "below"),
            Arrow("height", (-5, 0), (-5, 2.5), "left"),
            Arrow("length", (4.8, 0), (6.2, 1.2), "right"),
        ],
    ),
    "tank": Sketch(
        {"inner_diameter": 5, "thickness": 1.1, "top_thickness": 0.7, "toe": 0.8, "footing_height": 1.2, "height": 5},
        [
            Arrow("inner_diameter", (-2.5, 3.5), (2.5, 3.5), "above"),
            Arrow("footing_height", (-4.7, 0), (-4.7, 1.2), "left"),
            Arrow("height", (-4.7, 1.2), (-4.7, 6.2), "left"),
            Arrow("top_thickness", (2.5, 6.6), (3.2, 6.6), "above"),
            Arrow("thickness", (2.5, 1.0), (3.6, 1.0), "below"),
            Arrow("toe", (3.6, -0.4), (4.4, -0.4), "below"),
        ],
    ),
}
