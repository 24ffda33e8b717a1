"""The working of a call, laid out for an engineer to check by hand."""

from __future__ import annotations

import string
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from xlthermal.functions.machinery.arguments import Each, Rest
from xlthermal.functions.machinery.cells import CellError, Grid, as_grid
from xlthermal.functions.machinery.declaration import Function
from xlthermal.text import Language, Text

_HEADER = (
    Text("Item"),
    Text("Equation or meaning"),
    Text("With the numbers"),
    Text("Value"),
    Text("Unit"),
)
_RESULT, _SOURCE = Text("Result"), Text("Source")
_DEFAULT, _BLANK = Text("default"), Text("blank")
_FIRST = Text("first cell of the range")
_TABLE = Text("{rows}×{columns} cells")


def _spoken(words: str | Text, language: Language) -> str:
    return words if isinstance(words, str) else words(language)


def symbolic(formula: str | Text, language: Language = "en") -> str:
    """A formula with each field as its name."""
    return _with_numbers(formula, {}, language)


def _with_numbers(formula: str | Text, known: Mapping[str, Any], language: Language) -> str:
    pieces = []
    for text, field, *_ in string.Formatter().parse(_spoken(formula, language)):
        value = known.get(field or "")
        if isinstance(value, int | float):
            field = f"({value:.6g})" if value < 0 else f"{value + 0:.6g}"
        pieces.append(text + (field or ""))
    return "".join(pieces)


def _both_ways(formula: str | Text, known: Mapping[str, Any], language: Language) -> tuple[str, str]:
    """Write a formula in symbols and, if it has fields, also with the numbers put in."""
    symbols, numbers = symbolic(formula, language), _with_numbers(formula, known, language)
    return symbols, numbers if numbers != symbols else ""


def _brief(value: Any, language: Language) -> Any:
    """A value as one cell can show it."""
    if value is None:
        return _BLANK(language)
    if isinstance(value, Text):
        return value(language)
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
    """Return the working of a call as a table of five columns. For bad input, the last row has the cause."""
    rows: Grid = [[text(language) for text in _HEADER], [function.name, function.summary(language), "", "", ""]]
    try:
        read = function.read(given)
        function.evaluate(read)
    except CellError as error:
        return [*rows, [Text("Cause")(language), f"{error.argument}: {error.cause}", "", "", ""]]

    for argument in function.arguments:
        value = read[argument.name]
        remark = _DEFAULT(language) if value is argument.default and value is not None else ""
        if isinstance(argument, Each) and np.ndim(value):
            read[argument.name], remark = value.flat[0], _FIRST(language)
        if not isinstance(argument, Rest):
            shown = _brief(read[argument.name], language)
            rows.append([argument.name, argument.help(language), remark, shown, argument.unit])
    known = dict(read)
    for step in function.steps(**read) if function.steps else ():
        name = _spoken(step.name, language)
        known[name] = _brief(step.value, language)
        rows.append([name, *_both_ways(step.formula, known, language), known[name], step.unit])
    result = _brief(function.evaluate(read), language)
    rows.append([_RESULT(language), *_both_ways(function.equation, known, language), result, function.unit])
    rows.append([_SOURCE(language), function.source(language), "", "", ""])
    return rows
