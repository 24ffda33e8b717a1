"""Functions that serve the others: units, the working, and the causes of errors."""

from __future__ import annotations

from collections.abc import Sequence

from xlthermal import units
from xlthermal.arrays import Values
from xlthermal.files.values import shorten
from xlthermal.functions.arguments import Argument, CellError, Each, Grid, Rest, Word
from xlthermal.functions.declaration import CATALOGUE, LOG, Example, Step, declare
from xlthermal.functions.working import explain
from xlthermal.text import Text, current_language, hint, say, tidy

SUBJECT = Text("Units, working and errors", "単位・計算過程・エラー")


def _scaling(from_unit: str, to_unit: str) -> tuple[float, float]:
    for name, unit in (("from_unit", from_unit), ("to_unit", to_unit)):
        if not units.is_unit(unit):
            raise CellError(name, say(f"unknown unit '{shorten(unit)}'", f"単位 '{shorten(unit)}' は使えません"))
    try:
        return units.scaling(from_unit, to_unit, absolute=True)
    except ValueError:
        raise CellError(
            "to_unit",
            say(
                f"'{from_unit}' and '{to_unit}' measure different things",
                f"'{from_unit}' と '{to_unit}' は異なる量の単位です",
            ),
        ) from None


# fmt: off
@declare(
    "XT_CONVERT", Text("A value in another unit, such as kcal/mh°C to W/mK", "単位の換算（kcal/mh°C から W/mK など）"),
    Each("value", "", Text("The value", "換算する値")),
    Word("from_unit", "", Text("Its unit", "元の単位")),
    Word("to_unit", "", Text("The unit wanted", "換算後の単位")),
    equation="{value} × {factor} + {offset}", unit="",
    steps=lambda value, **pair: map(Step, ("factor", "offset"), _scaling(**pair)),
    source="1 kcal is 4186.8 J and 1 kgf is 9.80665 N",
    notes="°C, °F and K are converted as temperatures, not as differences. The units are those of the "
    "[case tables](../case-tables.md#units), and areas and forces.",
    example=Example((2.1e5, "kgf/cm2", "N/mm2"), 20593, "Nakamura, Asakami, Tanimoto and Hamada, table 2", 1),
)
def _convert(value: Values, from_unit: str, to_unit: str) -> Values:
    factor, offset = _scaling(from_unit, to_unit)
    return value * factor + offset


@declare(
    "XT_EXPLAIN", Text("The working of any XT_ call: equation, numbers, steps and source", "XT_ 関数の計算過程（式・代入・途中の値・出典）"),
    Word("name", "", Text("The function's name, in quotes", "関数名（引用符で囲む）")),
    Rest("arguments", "", Text("That function's arguments", "その関数の引数"), None),
    equation="the named function's own", unit="", source="The named function's own",
    notes="Returns five columns: item, equation, the same with the numbers put in, value and unit. For a range it "
    "explains the first cell. For bad input, its last row gives the cause.",
    example=Example(("XT_TENSILE", 25), [[None] * 4] * 5 + [[None, None, "0.44 × 25^0.5", 2.2]], "by hand"),
)
def _explain(name: str, arguments: Sequence[object]) -> Grid:
    wanted = "XT_" + tidy(name).upper().removeprefix("=").removeprefix("XT_")
    if wanted not in CATALOGUE:
        raise CellError("name", say(f"there is no function {shorten(wanted)}; {hint(wanted, CATALOGUE)}",
            f"関数 {shorten(wanted)} はありません。{hint(wanted, CATALOGUE)}"))
    return explain(CATALOGUE[wanted], arguments, current_language())


@declare(
    "XT_ERRORS", Text("The causes of the latest errors and warnings, newest first", "直近のエラーと注意の原因（新しい順）"),
    Argument("refresh", "", Text("Not read. In Calc, give NOW() to keep the list fresh", "値は使いません。Calc では NOW() を与えると自動更新"),
             None),
    equation="a list", unit="", source="The functions themselves", volatile=True,
    notes=f"Returns a header and up to {LOG.maxlen} rows. An entry stays after its cell is mended. Press F9 if the "
    "list was calculated before the error. Only our Excel add-in knows the cell.",
    example=Example((), [["time", "function", "cause", "cell"]], "its header"),
)
def _errors(refresh: object) -> Grid:
    entries = [[f"{entry.time:%H:%M:%S}", entry.function, entry.line, entry.cell] for entry in reversed(LOG)]
    return [["time", "function", "cause", "cell"], *entries]
