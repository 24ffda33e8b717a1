"""The working of a call, laid out for an engineer to check by hand."""

from __future__ import annotations

import string
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from xlthermal.functions.arguments import CellError, Each, Grid, Rest, as_grid
from xlthermal.functions.declaration import Function
from xlthermal.text import Language, Text

_HEADER = (
    Text("Item", "項目"), Text("Equation or meaning", "式・意味"), Text("With the numbers", "数値を代入"),
    Text("Value", "値"), Text("Unit", "単位"),
)  # fmt: skip
_RESULT, _SOURCE = Text("Result", "結果"), Text("Source", "出典")
_DEFAULT, _BLANK = Text("default", "既定値"), Text("blank", "空欄")
_FIRST = Text("first cell of the range", "範囲の先頭のセル")
_TABLE = Text("{rows}×{columns} cells", "{rows}×{columns} のセル")


def symbolic(formula: str) -> str:
    """A formula with each field as its name."""
    return "".join(text + (field or "") for text, field, *_ in string.Formatter().parse(formula))


def _with_numbers(formula: str, known: Mapping[str, Any]) -> str:
    pieces = []
    for text, field, *_ in string.Formatter().parse(formula):
        value = known.get(field or "")
        if isinstance(value, int | float):
            field = f"({value:.6g})" if value < 0 else f"{value + 0:.6g}"
        pieces.append(text + (field or ""))
    return "".join(pieces) if "".join(pieces) != symbolic(formula) else ""


def _brief(value: Any, language: Language) -> Any:
    """A value as one cell can show it."""
    if value is None:
        return _BLANK(language)
    if isinstance(value, list) and value and isinstance(value[0], dict):
        value = [list(record.values()) for record in value]
    grid = as_grid(value)
    cells = [cell for row in grid for cell in row]
    if len(cells) == 1 and isinstance(cells[0], int | float | str):
        return cells[0]
    if 0 < len(cells) <= 6 and all(isinstance(cell, int | float) for cell in cells):
        return ", ".join(f"{cell:.6g}" for cell in cells)
    return _TABLE(language, rows=len(grid), columns=len(grid[0]))


def explain(function: Function, given: Sequence[object], language: Language) -> Grid:
    """Five columns. For bad input, the last row has the cause."""
    rows: Grid = [[text(language) for text in _HEADER], [function.name, function.summary(language), "", "", ""]]
    try:
        read = function.read(given)
        function.evaluate(read)
    except CellError as error:
        return [*rows, [Text("Cause", "原因")(language), f"{error.argument}: {error.cause}", "", "", ""]]

    for argument in function.arguments:
        value = read[argument.name]
        remark = _DEFAULT(language) if value is argument.default and value is not None else ""
        if isinstance(argument, Each) and np.ndim(value):
            read[argument.name], remark = value.flat[0], _FIRST(language)
        if not isinstance(argument, Rest):
            shown = _brief(read[argument.name], language)
            rows.append([argument.name, argument.help(language), remark, shown, argument.unit])
    known = dict(read)
    for name, value, unit, formula in function.steps(**read) if function.steps else ():
        known[name] = _brief(value, language)
        rows.append([name, symbolic(formula), _with_numbers(formula, known), known[name], unit])
    result, equation = _brief(function.evaluate(read), language), function.equation
    rows.append([_RESULT(language), symbolic(equation), _with_numbers(equation, known), result, function.unit])
    rows.append([_SOURCE(language), function.source, "", "", ""])
    return rows
