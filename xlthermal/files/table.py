"""The cells of a CSV file or of a worksheet, whichever a user brings."""

from __future__ import annotations

import csv
import gc
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

from xlthermal.errors import InputError, refusal
from xlthermal.files import disk
from xlthermal.files.workbook import WORKBOOKS, Workbook
from xlthermal.text import Name, fold, say, tidy

Grid = list[list[Any]]
Read = TypeVar("Read")

MOST_CELLS = 5_000_000
_DECIMAL_COMMA = re.compile(r"\s*[+\-−]?\d+,\d+\s*")


def first_read(
    path: Path, data: bytes, read: Callable[[str, Grid], Read], size: Callable[[Grid], int], usual: Name | None = None
) -> Read:
    """Apply `read` to the sheet named `usual` or, if there is none, to the first sheet that `read` accepts.

    If it refuses all, the fault is the largest sheet's.
    """
    errors = []
    for name, grid in _grids(path, data, usual):
        try:
            return read(name, grid)
        except InputError as error:
            errors.append((size(grid), error))
    raise max(errors, key=lambda pair: pair[0])[1]


def _grids(path: Path, data: bytes, usual: Name | None) -> Iterator[tuple[str, Grid]]:
    """Each sheet of a workbook, or the one table of a text file, with a name for messages."""
    # Many loggers write text, and name it .xls so that Excel opens it.
    if path.suffix.lower() in WORKBOOKS or data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        book = Workbook(data, str(path))
        named = book.sheet_named(usual) if usual else None
        yield from ((f"{path}, {sheet}", book.grid(sheet)) for sheet in ([named] if named else book.sheets))
    else:
        text = disk.decode(data, str(path), western=True)
        if re.match(r"\s*<(\?xml|!doctype|html|table)", text, re.IGNORECASE):
            raise refusal(str(path), say("this is a web page or XML; open it in Excel, and save it as .xlsx"))
        yield str(path), split(text, str(path))


def split(text: str, name: str) -> Grid:
    """Split CSV text into rows of cells. If the delimiter is not a comma, a comma in a number is its decimal mark."""
    delimiter = _delimiter(text)
    if text.count(delimiter) + text.count("\n") > MOST_CELLS:
        raise refusal(name, say("the table has more than {limit:,} cells", limit=MOST_CELLS))
    if delimiter not in text and (spaced := _split_at_spaces(text)):
        return spaced
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        with _garbage_collector_paused():
            rows: Grid = list(reader)
    except csv.Error as error:
        cause = say("it cannot be read as a table: {error}", error=error)
        raise refusal(f"{name}, {row_name(reader.line_num - 1)}", cause) from None
    if delimiter != "," and "," in text:
        return [[cell.replace(",", ".") if _DECIMAL_COMMA.fullmatch(cell) else cell for cell in row] for row in rows]
    return rows


def _split_at_spaces(text: str) -> Grid | None:
    """Split columns that only spaces divide. Every line must have as many cells, or a heading could slip sideways."""
    rows: Grid = [line.split() for line in text.split("\n", MOST_CELLS)]
    return rows if len({len(row) for row in rows if row}) == 1 else None


@contextmanager
def _garbage_collector_paused() -> Iterator[None]:
    """Pause the garbage collector, whose repeated passes over the rows take longer than reading them."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _delimiter(text: str) -> str:
    """Find the delimiter that gives the most lines the same number of cells.

    A comma is the last choice, since it may be a decimal mark.
    """
    lines = [line for line in text[:200_000].split("\n") if tidy(line)][:300]

    def agreeing(mark: str) -> int:
        return max(Counter(count for line in lines if (count := line.count(mark))).values(), default=0)

    marks = {mark: agreeing(mark) for mark in "\t;|,"}
    return next(mark for mark, count in marks.items() if count >= 0.8 * max(marks.values()))


def is_summary(row: list[Any]) -> bool:
    """Whether a row is a total or a mean that someone has added under the record."""
    words = ("total", "sum", "average", "mean", "max", "min", "合計", "計", "平均", "最大", "最小", "最高", "最低")
    return any(isinstance(cell, str) and fold(cell) in words for cell in row[:2])


def row_name(row: int) -> str:
    return say("row {row}", row=row + 1)


def cell_at(row: list[Any], column: int) -> Any:
    return row[column] if column < len(row) else None
