"""Where the table stands among a file's rows: under what preamble and headings, and down to which row."""

from __future__ import annotations

import re
from collections import Counter
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from xlthermal.files.table import Grid, cell_at, is_summary
from xlthermal.files.timed import headings
from xlthermal.files.timed.cells import Kind, column_of, kind_of, kind_of_shape, plain
from xlthermal.files.timed.stamps import Shapes

_SEARCHED = 400  # rows, within which the readings must begin
_MOST_HEADINGS = 7
_SAMPLED = 30  # rows at the top, and as many spread over the rest
_VALUES = (Kind.NUMBER, Kind.DATE, Kind.TIME)
_LABEL = re.compile(r"[:=]$|\b(start|end|stop|trigger|created|date|time)\b|開始|終了|トリガ|日時|日付|時刻")


class Frame(NamedTuple):
    preamble: Grid
    headings: list[list[str]]
    """Rows of one length, without the empty ones."""
    first: int
    rows: Grid
    other_table: int | None
    """A row of another table, which is not read."""
    key: tuple[int, Shapes]
    """The first column that has values, which is most often the clock, and its cells."""
    sample: Grid
    """Rows of readings from the top and from all through, without notes and repeated headings."""


def frame_of(grid: Grid) -> Frame | None:
    """Locate the table in a grid. Return None if there are no rows of values under a heading."""
    kinds = [[kind_of(cell) for cell in row] for row in grid[:_SEARCHED]]
    runs = _reading_stretches(grid, kinds)
    if not runs:
        return None
    # A preamble may have rows of numbers too, but the record is longer. It may be broken by notes.
    number = max(range(len(runs)), key=lambda n: (len(runs[n]), n))
    while number and _is_same_table(grid, runs[number - 1], runs[number]):
        number -= 1
    run = runs[number]
    first = next((row for row in run if not _has_label(grid[row], kinds[run[-1]])), run[0])
    key = next(at for at, kind in enumerate(kinds[first]) if kind in _VALUES)
    key = kinds[first].index(Kind.DATE) if Kind.DATE in kinds[first] else key
    top = _first_heading_row(grid, kinds, first, key)
    if top == first:
        return None

    cells = Shapes.of(column_of(grid[first:], key))
    is_value = np.array([kind_of_shape(shape) in _VALUES for shape in cells.shapes])[cells.numbers]
    breaks = (first + np.flatnonzero(~is_value)).tolist()
    end = next((row for row in breaks if _begins_table(grid, row, first, key)), len(grid))
    earlier = (own[0] for own in runs[:number] if len(own) > 3 and Kind.DATE in kinds[own[0]])
    width = max(map(len, grid[top : first + 5]))
    texts = [[plain(cell_at(row, at)) for at in range(width)] for row in grid[top:first]]
    cells = cells._replace(texts=cells.texts[: end - first], numbers=cells.numbers[: end - first])
    other = end if end < len(grid) else next(earlier, None)
    valued = first + np.flatnonzero(is_value[: end - first])
    sample = [grid[row] for row in (*valued[:_SAMPLED], *valued[_SAMPLED :: len(valued) // _SAMPLED + 1])]
    return Frame(grid[:top], [row for row in texts if any(row)], first, grid[first:end], other, (key, cells), sample)


def _is_reading(row: list[Any], kinds: list[Kind], is_station: bool, usual: tuple[int, ...]) -> bool:
    """Whether a row is a reading: it has a date, or mostly numbers, or numbers in the `usual` columns.

    A line such as "Start time, 2026-06-01" or "time, 1, 2, 3" is not one.

    A word that begins many rows is a station's name, whatever it says.
    """
    filled = [at for at, kind in enumerate(kinds) if kind != Kind.BLANK]
    if filled and kinds[filled[0]] == Kind.WORD:
        label = plain(row[filled[0]]).casefold()
        is_heading = Kind.DATE not in kinds and (headings.names_time(label) or headings.time_unit([label]))
        if not is_station and (is_heading or _LABEL.search(label) or is_summary(row)):
            return False
    count = len(_valued_columns(kinds))
    is_timed = Kind.DATE in kinds or (bool(filled) and kinds[filled[0]] == Kind.TIME)
    has_numbers = count >= 2 and (2 * count >= len(filled) or _valued_columns(kinds) == usual)
    return is_timed or has_numbers or (count == len(filled) == 1 and len(kinds) > 1)


def _valued_columns(kinds: list[Kind]) -> tuple[int, ...]:
    return tuple(at for at, kind in enumerate(kinds) if kind in _VALUES)


def _reading_stretches(grid: Grid, kinds: list[list[Kind]]) -> list[list[int]]:
    """Group the rows of readings into unbroken stretches. An empty row does not end a stretch."""
    filled = [row for row, own in enumerate(kinds) if set(own) - {Kind.BLANK}]
    firsts = Counter(plain(grid[row][0]) for row in filled if set(kinds[row]) & set(_VALUES))
    last = [columns for row in filled if (columns := _valued_columns(kinds[row]))][-7:]
    usual = max(last, key=last.count, default=())
    groups = groupby(filled, lambda row: _is_reading(grid[row], kinds[row], firsts[plain(grid[row][0])] > 3, usual))
    return [list(rows) for is_reading, rows in groups if is_reading]


def _is_new_heading(grid: Grid, row: int, first: int) -> bool:
    """Whether a row names several columns, and is not a repeat of a row above the readings."""
    kinds = [kind_of(cell) for cell in grid[row]]
    is_heading = kinds.count(Kind.WORD) + (kinds[:1] == [Kind.BLANK]) >= 2 and Kind.WORD in kinds
    return is_heading and not set(kinds) & set(_VALUES) and grid[row] not in grid[:first]


def _is_same_table(grid: Grid, before: list[int], after: list[int]) -> bool:
    is_alike = kind_of(grid[before[-1]][0]) == kind_of(grid[after[0]][0])
    between = range(before[-1] + 1, after[0])
    is_headed = any(
        headings.is_clock(plain(cell)) for row in between for cell in grid[row] if grid[row] not in grid[: before[0]]
    )
    is_broken = is_headed or any(_is_new_heading(grid, row, before[0]) for row in between)
    return before[0] > 0 and is_alike and not is_broken


def _begins_table(grid: Grid, row: int, first: int, key: int) -> bool:
    """Whether another table begins at this row. A note in the record, or a last line with nothing under it, is not one."""
    if not _is_new_heading(grid, row, first):
        return False
    label = plain(cell_at(grid[row], key))
    is_clock = headings.names_time(label) or headings.time_unit([label]) or label in map(plain, grid[first - 1])
    below = grid[row + 1 : row + 1 + _MOST_HEADINGS]
    return bool(is_clock) and any(kind_of(cell_at(own, key)) in _VALUES for own in below)


def _has_label(row: list[Any], usual: list[Kind]) -> bool:
    """Whether a row begins with a label, as a row of the sensors' depths between the headings and the readings does."""
    return usual[0] in _VALUES and kind_of(row[0]) == Kind.WORD and not re.search(r"\d", plain(row[0]))


def _first_heading_row(grid: Grid, kinds: list[list[Kind]], first: int, key: int) -> int:
    """Find the first row of the headings.

    A row above the one that names the clock is a heading only if it does not give the clock's column another name.
    """
    top, is_named, count = first, False, 0
    for row in reversed(range(first)):
        texts = [plain(cell) for cell in grid[row]]
        filled = [at for at, text in enumerate(texts) if text]
        units = [at for at in filled if headings.bare_unit(texts[at])]
        is_note = filled == [0] and not units
        if not filled or (is_note and top == first):
            if is_named:
                break
            continue
        own = texts[key] if key < len(texts) else ""
        has_values = bool(set(kinds[row]) & set(_VALUES))
        if is_note or count == _MOST_HEADINGS or Kind.DATE in kinds[row]:
            break
        if has_values and (is_named or (top < first and not headings.is_clock(own))):
            break
        if is_named and own and not (headings.is_clock(own) or headings.is_counter(own)):
            break
        is_unit = key in units and top == first and (units == filled or len(units) > 1)
        is_aside = has_values and not (headings.names_time(own) or headings.time_unit([own]))
        top, is_named, count = row, is_named or (bool(own) and not is_unit and not is_aside), count + 1
    return top
