"""Functions for a code's targets, and for crack width from bars as they are drawn."""

from __future__ import annotations

from xlthermal.codes import CODES
from xlthermal.codes import bars as drawn
from xlthermal.codes.widths import WidthFormula
from xlthermal.codes.working import Refused, Working
from xlthermal.functions.machinery.arguments import Each, Word
from xlthermal.functions.machinery.by_code import CODE, CONSTANTS, UNCHECKED_SOURCE, Worked
from xlthermal.functions.machinery.declaration import Example, declare
from xlthermal.text import Text, say

SUBJECT = Text("Targets, bars and crack width")

_CORE_INDEX = Each("index", "", Text("The lift's core index, by 3D FEM"), above=0)
_FACTOR = Each("factor", "", Text("Safety factor γ, from 1.0 to 1.7. Blank: the code's"), None, least=1, most=3)


def _target_line(working: Working, target: str, code: str) -> str:
    CODES[code].target_index(working, target)
    return "target_index"


_target = Worked("XT_TARGET_INDEX", _target_line)
declare(
    "XT_TARGET_INDEX",
    Text("The crack index that a code asks for"),
    Word(
        "target", "", Text("prevent cracks, limit their number, or allow them"), choices=("prevent", "limit", "allow")
    ),
    CODE,
    CONSTANTS,
    equation="{target_index}",
    steps=_target.steps,
    unit="",
    source=Text("The JSCE's targets, as others quote them. Each goes only with its own code's formulas"),
    example=Example(("prevent",), 1.85, "JSCE 2012 and 2017, as others quote them"),
)(_target)


def _ratio_line(working: Working, bars: str, thickness: float) -> str:
    drawn.steel_ratio(working, drawn.read_bars(bars), thickness)
    return "steel_ratio"


_ratio = Worked("XT_STEEL_RATIO", _ratio_line)
declare(
    "XT_STEEL_RATIO",
    Text("Steel ratio of bars on both faces"),
    Word("bars", "", Text("Size and spacing on each face, as D19@125")),
    Each("thickness", "m", Text("Thickness of the lift"), least=0.05, most=30, advice=Text("is the value in mm?")),
    equation="{steel_ratio}",
    steps=_ratio.steps,
    unit="%",
    source=Text("JIS G 3112, as others quote it"),
    example=Example(("D19@125", 1), 0.4584, "by hand: 100 × 2 × 286.5 / (125 × 1000)"),
)(_ratio)


def _formula(working: Working, code: str, factor: float | None) -> WidthFormula:
    formula = CODES[code].width_formula(working, factor)
    if formula is None:
        raise Refused("code", say("it cannot be checked, since {code} has no formula for it", code=code))
    return formula


def _width_line(working: Working, index: float, steel_ratio: float, factor: float | None, code: str) -> str:
    formula = _formula(working, code, factor)
    if not formula.covers(steel_ratio):
        cause = say("the formula holds from {low:g} to {high:g}%", low=formula.least_steel, high=formula.most_steel)
        raise Refused("steel_ratio", cause)
    formula.width(index, steel_ratio)
    return "crack_width"


_width = Worked("XT_CODE_WIDTH", _width_line)
declare(
    "XT_CODE_WIDTH",
    Text("Width of through cracks by a code's formula"),
    _CORE_INDEX,
    Each("steel_ratio", "%", Text("Steel ratio in percent: 0.6 for 0.6%"), above=0),
    _FACTOR,
    CODE,
    CONSTANTS,
    equation="{crack_width}",
    steps=_width.steps,
    unit="mm",
    source=UNCHECKED_SOURCE,
    notes="For `jci` it is γ (0.141 / p − 0.0938) (1.965 − I), of 2016, as a pour uses. `XT_CRACK_WIDTH` is that of 2008.",
    example=Example((0.965, 0.5), 0.1882, "by hand: (0.282 − 0.0938) × 1"),
)(_width)


def _needed_line(working: Working, index: float, width_limit: float, factor: float | None, code: str) -> str:
    formula = _formula(working, code, factor)
    if formula.steel_for(width_limit, index) > formula.most_steel:
        raise Refused(
            "width_limit",
            say("no steel ratio up to {high:g}% keeps the cracks within this width", high=formula.most_steel),
        )
    return "steel_needed"


_needed = Worked("XT_STEEL_NEEDED", _needed_line)
declare(
    "XT_STEEL_NEEDED",
    Text("The least steel ratio that keeps through cracks within a width"),
    _CORE_INDEX,
    Each("width_limit", "mm", Text("Widest through crack allowed"), least=0.01, most=2),
    _FACTOR,
    CODE,
    CONSTANTS,
    equation="{steel_needed}",
    steps=_needed.steps,
    unit="%",
    source=UNCHECKED_SOURCE,
    notes="It is never less than the least ratio that the formula covers.",
    example=Example((1, 0.2), 0.4684, "by hand: 0.141 / (0.2 / 0.965 + 0.0938)", 1e-4),
)(_needed)
