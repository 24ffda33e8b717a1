"""Tables in which a column says which sensor or station each row comes from."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array
from xlthermal.files.timed import headings
from xlthermal.files.timed.cells import Kind, plain
from xlthermal.files.timed.clock import Clock
from xlthermal.files.timed.columns import Column

_THING = (
    "sensor|probe|channel|ch|transmitter|device|logger|node|station|stations|stn|site|city|location|position|point|"
    "tag|entity|serial|mac|parameter|variable|quantity|センサー?|チャンネル|チャネル|測点|測定点|測定位置|測定箇所|位置|"
    "地点|観測所|子機|機器|項目|지점|센서|站点|测点"
)
_LABEL = "name|id|no|number|code|label|address|名称?|番号|명"
_NAMES_SOURCE = re.compile(rf"(?:{_THING})(?:{_LABEL})?|name|label|名称|staid")
_MEASURED = re.compile(r"te?mp|air|ambient|value|温|値")
_MOST_NAMES = 200


class Source(NamedTuple):
    """One sensor or station."""

    names: tuple[str, ...]
    rows: Array
    """True for each row of the table that comes from it."""


def names_in(column: Column) -> Array:
    """Each row's name. A blank cell has the name above it, since a name may be written only where it changes."""
    cleaned = {cell: plain(cell) for cell in dict.fromkeys(column.cells)}
    names = np.array([cleaned[cell] for cell in column.cells])
    return names[np.maximum.accumulate(np.where(names == "", 0, np.arange(len(names))))]


def is_headed_as_names(column: Column) -> bool:
    """Whether a column's heading is like "Sensor ID" or 測点, and its cells are words or whole numbers."""
    is_headed = any(_NAMES_SOURCE.fullmatch("".join(headings.words(text))) for text in column.texts)
    return is_headed and bool(plain(column.cells[0])) and _may_hold_names(column)


def _may_hold_names(column: Column) -> bool:
    if column.kind == Kind.NUMBER:
        return not column.unit and not any("." in word for word in column.words)
    return column.kind == Kind.WORD


def divides_record(column: Column, measured: Sequence[Column], clock: Clock) -> bool:
    """Whether the readings themselves show that a column names their sources, whatever its heading is.

    The names then take turns, and each name's rows are a better record than all the rows together: no time is
    repeated, or the readings are much smoother. Neither is true of a column of remarks or of alarms.
    """
    if not _may_hold_names(column) or (column.kind == Kind.NUMBER and _MEASURED.search(column.label.casefold())):
        return False
    if len(column.words) < 2:
        return False
    rows = np.flatnonzero(np.isfinite(clock.seconds))
    by_time = rows[np.argsort(clock.seconds[rows], kind="stable")]
    names, codes = np.unique(names_in(column)[by_time], return_inverse=True)
    turns = np.count_nonzero(np.diff(codes))
    if not 2 <= len(names) <= min(_MOST_NAMES, len(rows) / 3) or turns < 2 * len(names):
        return False
    order = np.argsort(codes, kind="stable")
    by_name, is_same = by_time[order], np.diff(codes[order]) == 0
    together, apart = np.diff(clock.seconds[by_time]), np.diff(clock.seconds[by_name])[is_same]
    if np.mean(together == 0) > 0.3 and apart.all():
        return True
    numbers = [own.numbers for own in measured if own is not column and own.kind == Kind.NUMBER]
    steps_together = sum(_mean_size(np.diff(own[by_time])) for own in numbers)
    steps_apart = sum(_mean_size(np.diff(own[by_name])[is_same]) for own in numbers)
    return steps_apart < steps_together / 2


def _mean_size(steps: Array) -> float:
    known = abs(steps[np.isfinite(steps)])
    return float(known.mean()) if len(known) else 0.0


def sources_in(naming: Sequence[Column], clock: Clock) -> list[Source]:
    """Divide the rows by what these columns say. With no column, all the rows have one source."""
    if not naming:
        return [Source((), np.full(len(clock.seconds), True))]
    of_row = list(zip(*(names_in(column).tolist() for column in naming), strict=True))
    timed = dict.fromkeys(of_row[row] for row in np.flatnonzero(np.isfinite(clock.seconds)))
    numbers = {names: number for number, names in enumerate(timed)}
    codes = np.array([numbers.get(names, -1) for names in of_row])
    return [Source(tuple(filter(None, names)), codes == number) for names, number in numbers.items()]


def has_few_names(column: Column) -> bool:
    """Whether a column's cells recur as names do, and are not readings or the numbers of the rows."""
    return len(set(column.cells)) <= min(_MOST_NAMES, len(column.cells) / 2 + 1)
