"""The page of a report on which a firm confirms or corrects the constants. `report/pages/confirm.py` writes it.

Under each row of cells to fill in lies a hidden row of tags. A tag says what the cell above it is for.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import NamedTuple

from xlthermal.codes import constants
from xlthermal.codes.constants import Replacement
from xlthermal.errors import Fault, InputError, refusal
from xlthermal.files import table, values
from xlthermal.files.table import Grid
from xlthermal.files.workbook import Workbook
from xlthermal.text import Name, fold, say

SHEET = Name("Confirm", "定数の確認")
BOOK, CHECKER = "source", "checked_by"
OK = "OK"
_AGREES = {"ok", "yes", "✓", "✔", "☑", "○", "〇", "◯", "レ", "済", "確認済"}
_MARK = "xlthermal:"
_TAG = re.compile(re.escape(_MARK) + r"(\[.*\])", re.DOTALL)


class Tag(NamedTuple):
    name: str
    """A constant's name, or `BOOK` or `CHECKER`."""
    printed: float | None = None
    """The value that the page shows. OK confirms this value, even if a later version has another built in."""
    written: str | float | None = None
    """What the program itself put in the cell."""

    def __str__(self) -> str:
        return _MARK + json.dumps(self, ensure_ascii=False)


def _tag(cell: object) -> Tag | None:
    if not isinstance(cell, str) or not (found := _TAG.fullmatch(cell)):
        return None
    try:
        tag = Tag(*json.loads(found[1]))
    except (ValueError, TypeError, RecursionError):
        return None
    return tag if isinstance(tag.name, str) and isinstance(tag.printed, int | float | None) else None


def _lines(grid: Grid) -> Iterator[tuple[int, dict[Tag, object]]]:
    """Each row of cells to fill in, with its number. Only the cells that are filled in are given."""
    for number, row in enumerate(grid[1:]):
        tags = {tag: table.cell_at(grid[number], at) for at, cell in enumerate(row) if (tag := _tag(cell))}
        if tags:
            yield number, {tag: cell for tag, cell in tags.items() if not values.is_blank(cell)}


def is_page(grid: Grid) -> bool:
    return any(True for _ in _lines(grid))


def has_new_entries(book: Workbook) -> bool:
    """Whether someone has filled in a cell of this page in a report."""
    sheet = book.sheet_named(SHEET)
    lines = _lines(book.grid(sheet)) if sheet else ()
    return any(cell != tag.written for _, cells in lines for tag, cell in cells.items())


def read(name: str, grid: Grid) -> tuple[Replacement, ...]:
    """Return the constants whose cells are filled in. A blank cell confirms nothing."""
    found: dict[str, Replacement] = {}
    faults = []
    of_page: dict[str, str] = {}
    """The book and the checker at the top, for the rows that name none."""
    for position, (number, cells) in enumerate(_lines(grid)):
        try:
            cited = {tag.name: values.text(cell) for tag, cell in cells.items() if tag.name in (BOOK, CHECKER)}
            of_page = of_page if position else cited
            for tag in (tag for tag in cells if tag.name not in cited):
                replacement = _replacement(tag, cells[tag], of_page | cited)
                if found.setdefault(replacement.name, replacement) != replacement:
                    raise ValueError(say("'{name}' is used twice", name=replacement.name))
        except ValueError as error:
            faults.append(Fault(f"{name}, {table.row_name(number)}", str(error)))
    if faults:
        raise InputError(faults)
    if not found:
        raise refusal(name, say("no constant is confirmed in it; enter OK or a value under each one that you checked"))
    return tuple(found.values())


def _replacement(tag: Tag, cell: object, cited: dict[str, str]) -> Replacement:
    name = constants.named(tag.name).name
    if isinstance(cell, str) and fold(cell) in _AGREES and tag.printed is not None:
        value = float(tag.printed)
    else:
        try:
            value = values.number(cell)
        except ValueError:
            cause = say(
                "'{shown}' is neither OK nor a number; {name} needs one of them", shown=values.shorten(cell), name=name
            )
            raise ValueError(cause) from None
    if cited.keys() != {BOOK, CHECKER}:
        raise ValueError(say("enter the book and the name of who checked it, in this row or at the top of the page"))
    return Replacement(name, value, cited[BOOK], cited[CHECKER])
