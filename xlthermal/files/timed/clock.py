"""The columns that tell the time, and the time of each row."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array
from xlthermal.files.timed import headings
from xlthermal.files.timed.cells import Kind, numbers_of, plain
from xlthermal.files.timed.columns import Column
from xlthermal.files.timed.order import settled_order
from xlthermal.files.timed.preamble import Preamble
from xlthermal.files.timed.stamps import DAY, Shapes, Stamps, days_of, full_year, in_half

_LEAST_DATE_SERIAL = 20_000  # as a serial number, the year 1954; no record lasts so many days
_EXTREME = re.compile("max|min|gust|最高|最低|最大|最小")
_MORNING, _AFTERNOON = {"am", "a.m.", "午前"}, {"pm", "p.m.", "午後"}


class Clock(NamedTuple):
    columns: list[Column]
    seconds: Array
    """Since 1970 on the file's own clock, or since its zero. NaN where a row has no time."""
    is_dated: bool = True
    zone: float | None = None
    """Hours ahead of UTC, if the file says."""
    order: str | None = None
    """Of year, month and day, if the dates left it open."""
    has_halves: bool = False


class OpenOrderError(Exception):
    """The record does not settle which number is the day."""

    def __init__(self, column: Column) -> None:
        self.row = int(np.isfinite(column.stamps.open[0]).argmax())
        self.cell = column.cells[self.row]


def dated_clock(columns: Sequence[Column], preamble: Preamble, order: str | None) -> Clock | None:
    """Build a clock from a column of dates, or from columns of year, month and day, with the time of day if any."""
    parts = _date_parts(columns)
    dates = [column for column in columns if _holds_dates(column)]
    title = preamble.year_and_month()
    if {"year", "month"} <= parts.keys() or {"year", "day of year"} <= parts.keys():
        dates = [column for column in dates if column.at < parts["year"].at and "day" not in parts]
    if dates:
        # A date that is written out comes before a serial number, and a local time before one in UTC.
        date = min(dates, key=lambda own: (own.kind != Kind.DATE, headings.zone_in(" ".join(own.texts)) == 0))
        return _from_dates(date, columns, parts, preamble, order)
    known = {part: np.full(len(columns[0].cells), float(value)) for part, value in title.items()}
    used = [parts[part] for part in ("year", "month", "day", "day of year") if part in parts]
    known |= {part: _filled_down(column.numbers, column) for part, column in parts.items() if column in used}
    if "year" not in known or not known.keys() & {"month", "day of year"} or not (used or "day" in title):
        return None
    year, one = full_year(known["year"]), np.ones(len(known["year"]))
    days = days_of(year, known.get("month", one), known.get("day", one) if "month" in known else one)
    if "month" not in known:
        days += known["day of year"] - 1
    time = _time_of_day(used, columns, parts, _repeats(days))
    if time is None:
        return Clock(used, DAY * days) if used else None
    return _with_zone(time._replace(columns=[*used, *time.columns], seconds=DAY * days + time.seconds), preamble)


def _from_dates(
    date: Column, columns: Sequence[Column], parts: dict[str, Column], preamble: Preamble, order: str | None
) -> Clock:
    stamps = date.stamps
    clock = Clock([date], np.nan_to_num(stamps.seconds), has_halves=stamps.has_halves)
    time = None
    if not clock.seconds.any():
        same_days = np.where(np.isnan(stamps.days), np.array([1e8, 1e4, 1]) @ stamps.open, stamps.days)
        time = _time_of_day([date], columns, parts, _repeats(_filled_down(same_days, date)))
    if time:
        clock = time._replace(columns=[date, *time.columns])
    elif halves := _am_pm_column(columns):
        clock = _with_am_pm(clock, halves)
    days = stamps.days
    if np.isfinite(stamps.open[0]).any():
        order = order or headings.order_in(" ".join(date.texts)) or settled_order(stamps, clock.seconds)
        if order is None:
            raise OpenOrderError(date)
        clock, days = clock._replace(order=order), stamps.days_in(order)
    return _with_zone(
        clock._replace(seconds=DAY * (_filled_down(days, date) if time else days) + clock.seconds), preamble
    )


def _with_zone(clock: Clock, preamble: Preamble) -> Clock:
    """Set the clock's time zone. A record that passes into summer time stays in the zone that it began in."""
    for column in clock.columns:
        if column.kind in (Kind.DATE, Kind.TIME) or _holds_dates(column):
            zones = column.stamps.zones
            if len(told := zones[np.isfinite(zones)]):
                return clock._replace(
                    seconds=clock.seconds + 3600 * np.nan_to_num(told[0] - zones), zone=float(told[0])
                )
    zone = headings.zone_in(" ".join(text for column in clock.columns for text in column.texts))
    return clock._replace(zone=preamble.zone() if zone is None else zone)


def _holds_dates(column: Column) -> bool:
    if column.kind != Kind.NUMBER:
        return column.kind == Kind.DATE
    name, unit = " ".join(column.texts), headings.time_unit(column.texts)
    if not (headings.names_time(name) or unit == "day" or (column.at == 0 and not name)):
        return False
    least = np.nan_to_num(numbers_of(column.sample), nan=np.inf).min()
    if least < (1e9 if unit not in (None, "day") else 1000 if headings.names_date(name) else _LEAST_DATE_SERIAL):
        return False
    return bool(np.isfinite(Stamps(Shapes.of(column.sample)).days).any())


def _date_parts(columns: Sequence[Column]) -> dict[str, Column]:
    """Find the columns that each hold one part of a date or a time, such as the year or the hour.

    Of two columns with the same name the first is used, since a period is dated by its start. "Min" means a minute
    only beside an hour.
    """
    found: dict[str, Column] = {}
    for column in columns:
        part = headings.part_named(column.texts[:3]) if column.kind == Kind.NUMBER else None
        if part and any(headings.unit_in(text) or text == column.unit != column.texts[0] for text in column.texts):
            continue
        is_beside_hour = "hour" in found and found["hour"].at == column.at - 1
        if part == "month" and is_beside_hour and column.texts[-1].casefold() == "mm":
            part = "minute"
        if part and (part != "minute" or is_beside_hour or "min" not in headings.words(" ".join(column.texts))):
            found.setdefault(part, column)
    return found


def _repeats(days: Array) -> bool:
    return bool((days[1:] == days[:-1]).any())


def _filled_down(values: Array, column: Column) -> Array:
    """Fill blank cells from the row above, for a date that is written only where it changes or is merged over rows."""
    is_blank = np.isnan(values)
    is_blank[is_blank] = [not plain(column.cells[row]) for row in np.flatnonzero(is_blank)]
    return values[np.maximum.accumulate(np.where(is_blank, 0, np.arange(len(values))))]


def _time_of_day(
    dates: list[Column], columns: Sequence[Column], parts: dict[str, Column], days_repeat: bool
) -> Clock | None:
    """Find the time of day of each row. Other times in a daily table, such as that of the maximum, are ignored."""
    others = [column for column in columns if column not in dates and column.kind != Kind.BLANK]
    named = [column for column in others if any(map(headings.is_clock, column.texts[:1]))]
    if not days_repeat:
        named = [own for own in named if not (own.at and _EXTREME.search(columns[own.at - 1].label.casefold()))]
    times = [column for column in others if column.kind == Kind.TIME]
    beside = [column for column in times if dates and column.at == dates[-1].at + 1 and len(column.texts) < 2]
    clock = None
    for column in [*(own for own in times if own in named), *beside, *(times if days_repeat else ())]:
        seconds = column.stamps.seconds
        if np.mean(seconds > DAY) < 0.1:
            clock = Clock([column], np.where(seconds <= DAY, seconds, np.nan), has_halves=column.stamps.has_halves)
            break
    if clock is None and "hour" in parts:
        clock = _from_hours([parts[part] for part in ("hour", "minute", "second") if part in parts])
    for column in named if clock is None else ():
        if headings.names_time(column.texts[0]) and not headings.names_date(column.texts[0]):
            if column.kind == Kind.DATE:  # a sheet's time, on some day of its own
                return Clock([column], column.stamps.seconds)
            if clock := _from_number(column):
                break
    halves = _am_pm_column(columns)
    return _with_am_pm(clock, halves) if clock and halves else clock


def _from_hours(columns: list[Column]) -> Clock | None:
    if len(columns) == 1:
        return _from_number(columns[0], is_hour=True)
    seconds = sum(size * column.numbers for size, column in zip((3600, 60, 1), columns, strict=False))
    return Clock(columns, np.where((seconds >= 0) & (seconds <= DAY) & (columns[1].numbers <= 60), seconds, np.nan))


def _from_number(column: Column, is_hour: bool = False) -> Clock | None:
    """Read times of day from numbers: hours, a sheet's fraction of a day, or hours and minutes such as 930.

    A row that holds a word gets no time.
    """
    numbers = column.numbers
    known = numbers[np.isfinite(numbers)]
    if not len(known):
        return Clock([column], numbers)
    unit = headings.time_unit(column.texts)
    if known.min() < 0 or unit not in (None, "h"):
        return None
    if known.max() <= 1 and not is_hour and unit is None:
        return Clock([column], np.round(DAY * numbers))
    if known.max() <= 24:
        hundredths = np.round(100 * (known % 1))
        if hundredths.max() < 60 and (hundredths % 25).any() and unit is None:  # 9.30 is half past nine
            return Clock([column], 3600 * np.floor(numbers) + 60 * np.round(100 * (numbers % 1)))
        return Clock([column], np.round(3600 * numbers))
    if known.max() <= 2400 and (known % 100 < 60).all() and (known % 1 == 0).all() and np.median(known) >= 100:
        return Clock([column], 3600 * (numbers // 100) + 60 * (numbers % 100))
    if np.mean(known <= 24) > 0.9:
        return Clock([column], np.where(numbers <= 24, np.round(3600 * numbers), np.nan))
    return None


def _am_pm_column(columns: Sequence[Column]) -> Column | None:
    """A column that says only a.m. or p.m."""
    return next((own for own in columns if own.kind == Kind.WORD and own.words <= _MORNING | _AFTERNOON), None)


def _with_am_pm(clock: Clock, halves: Column) -> Clock:
    is_afternoon = np.array([plain(cell).casefold() in _AFTERNOON for cell in halves.cells])
    hours = np.floor(clock.seconds / 3600)
    seconds = clock.seconds + 3600 * (in_half(hours, is_afternoon) - hours)
    return clock._replace(columns=[*clock.columns, halves], seconds=seconds, has_halves=True)


def _runs_one_way(seconds: Array, columns: Sequence[Column]) -> bool:
    """Whether times only rise, or only fall. They may begin again where a column of names passes to the next sensor."""
    rows = np.flatnonzero(np.isfinite(seconds))
    steps = np.diff(seconds[rows])
    turns = min(np.flatnonzero(steps < 0), np.flatnonzero(steps > 0), key=len)
    if not len(turns):
        return True
    named = (np.array([plain(own.cells[row]) for row in rows]) for own in columns if own.kind == Kind.WORD)
    return any(np.array_equal(np.flatnonzero(names[1:] != names[:-1]), turns) for names in named)


def elapsed_clock(columns: Sequence[Column], preamble: Preamble) -> Clock | None:
    """Build a clock of elapsed time, from h:mm:ss or from numbers under a unit of time.

    If several columns qualify, the one that changes in the most rows is used.
    """
    found = []
    for column in columns:
        name, unit = " ".join(column.texts).casefold(), headings.time_unit(column.texts)
        if unit is None and preamble.counts_seconds(name):
            unit = "s"
        if unit == "ms" and not (column.numbers > 1000).any():  # the thousandths of another column's seconds
            continue
        if column.kind == Kind.TIME and not column.stamps.has_halves:
            seconds = column.stamps.seconds / (60 if "mm:ss" in name and "h" not in name else 1)
            known = seconds[np.isfinite(seconds)]
            is_told = "elapsed" in name or "経過" in name or known.max(initial=0) > DAY or known.min(initial=DAY) == 0
            # Times of day with no date begin again at midnight.
            if is_told and _runs_one_way(seconds, columns):
                found.append(Clock([column], seconds, is_dated=False))
        elif column.kind == Kind.NUMBER and unit and not _holds_dates(column):
            seconds = column.numbers / 1000 if unit == "ms" else numbers_of(column.cells, "s", unit)
            if column.at == 0 or _runs_one_way(seconds, columns):
                found.append(Clock([column], seconds, is_dated=False))
    return max(found, key=lambda clock: np.count_nonzero(np.nan_to_num(np.diff(clock.seconds))), default=None)
