"""Bars as they are drawn, and the steel ratio that they give."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

from xlthermal.codes.constants import built_in
from xlthermal.codes.working import Refused, Working
from xlthermal.text import hint, say, tidy

_TABLES = {"D": "site.bar.", "H": "ciria.bar."}
"""Japanese bars, and British ones, which are also drawn as T or B."""
_DRAWN = re.compile(r"([a-z]\d+)\s*(?:@|-|−|ctc\.?)\s*(\d+\.?\d*)\s*(?:mm)?", re.IGNORECASE | re.ASCII)
_SPACINGS = (50.0, 600.0)  # mm
_USUAL_SPACINGS = (250.0, 200.0, 150.0, 125.0, 100.0)


class Bars(NamedTuple):
    """One layer on each of the two faces."""

    size: str
    spacing: float
    """The spacing of the bars, in mm."""

    def __str__(self) -> str:
        return f"{self.size}{'@' if self.size[0] == 'D' else '-'}{self.spacing:g}"

    @property
    def row(self) -> str:
        return _TABLES[self.size[0]] + self.size

    @property
    def diameter(self) -> float:
        """The diameter in mm. A Japanese bar's name is only near it."""
        return float(self.size[1:]) if self.size[0] == "H" else math.sqrt(4 * built_in()[self.row][0].value / math.pi)

    @property
    def area_per_metre(self) -> float:
        """The area of steel on one face, in mm²/m."""
        return 1000 * math.pi * self.diameter**2 / 4 / self.spacing


def sizes(letter: str = "D") -> list[str]:
    """Return the bar sizes, from the thinnest up."""
    table = _TABLES.get(letter, _TABLES["D"])
    return [row.removeprefix(table) for row in built_in() if row.startswith(table)]


def read_bars(text: str) -> Bars:
    """
    >>> str(read_bars("ｄ１９ ctc 125"))
    'D19@125'
    """
    if not (drawn := _DRAWN.fullmatch(tidy(text))):
        raise Refused("bars", say("write the size and the spacing in mm, as D19@125 or H16-200"))
    bars = Bars(re.sub("^[TB]", "H", drawn[1].upper()), float(drawn[2]))
    if bars.size not in (known := sizes(bars.size[0])):
        raise Refused("bars", say("'{shown}' is not known; {hint}", shown=bars.size[:40], hint=hint("", known)))
    if not _SPACINGS[0] <= bars.spacing <= _SPACINGS[1]:
        cause = say("the spacing must be from {low:g} to {high:g} mm", low=_SPACINGS[0], high=_SPACINGS[1])
        raise Refused("bars", cause)
    return bars


def steel_ratio(working: Working, bars: Bars, thickness: float) -> float:
    """Return the steel ratio in %, for a section whose thickness is in m."""
    area = working.read(bars.row).area
    working.given(spacing=bars.spacing)
    working.step("thickness", thickness)
    ratio = 100 * 2 * area / (bars.spacing * 1000 * thickness)
    return working.step("steel_ratio", ratio, "100 × 2 × {area} / ({spacing} × 1000 × {thickness})")


def lightest(working: Working, least: float, most: float, thickness: float, spacing: float | None) -> Bars | None:
    """Bars whose ratio is within two bounds: at the drawn spacing if any are, or else at the widest usual one."""
    for tried in ([spacing] if spacing else []) + [s for s in _USUAL_SPACINGS if s < (spacing or _SPACINGS[1])]:
        for size in sizes():
            if least <= steel_ratio(working.apart(), Bars(size, tried), thickness) <= most:
                working.read(Bars(size, tried).row)
                return Bars(size, tried)
    return None
