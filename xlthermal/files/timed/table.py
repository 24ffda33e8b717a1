"""A timed table: its clock and its other columns, with an account of how they were taken."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array
from xlthermal.climate.record import stamp
from xlthermal.errors import InputError, refusal
from xlthermal.files import values
from xlthermal.files.table import cell_at, is_summary, row_name
from xlthermal.files.timed import headings
from xlthermal.files.timed.cells import Kind, kind_of, plain
from xlthermal.files.timed.clock import Clock, OpenOrderError, dated_clock, elapsed_clock
from xlthermal.files.timed.columns import Column
from xlthermal.files.timed.frame import Frame
from xlthermal.files.timed.preamble import Preamble
from xlthermal.files.timed.stamps import DAY
from xlthermal.text import Text, say

_ORDERS = {"ymd": Text("year, month, day"), "dmy": Text("day, month, year"), "mdy": Text("month, day, year")}
NO_ZONE = Text(
    "{flag} does not move the times, since the record names no time zone; if its times are in UTC, add (UTC) to their heading"
)
NO_OPEN_ORDER = Text("{flag} is not used, since the record leaves no doubt about day and month")


class DateOrder(NamedTuple):
    """What the user says of dates such as 01/02/03, and the flag or key that says it."""

    given: str | None = None
    flag: str = "date_order"


class TimedTable:
    def __init__(self, name: str, frame: Frame, order: DateOrder) -> None:
        self.name, self.frame, self._order = name, frame, order
        self.preamble = Preamble(frame.preamble)
        self.columns = [Column(frame, at) for at in range(len(frame.headings[0]))]
        self._mend_decimal_commas()

    def place(self, row: int) -> str:
        """Name a row of readings, counted from 0, for a message."""
        return f"{self.name}, {row_name(self.frame.first + row)}"

    @cached_property
    def dated(self) -> Clock | None:
        try:
            clock = dated_clock(self.columns, self.preamble, self._order.given)
        except OpenOrderError as error:
            cause = say(
                "'{value}' is not a date with the year first, and the record does not show which number is the day; "
                "give {flag} as dmy, mdy or ymd",
                value=values.shorten(error.cell),
                flag=self._order.flag,
            )
            raise refusal(self.place(error.row), cause) from None
        if clock and not clock.has_halves and (row := _row_missing_am_pm(clock.seconds)) is not None:
            cause = say(
                "the clock runs back here, and never passes 12:59; give the times with AM and PM, or on the 24-hour clock"
            )
            raise refusal(self.place(row), cause)
        return clock

    @cached_property
    def elapsed(self) -> Clock | None:
        return elapsed_clock(self.columns, self.preamble)

    @cached_property
    def unit_column(self) -> Column | None:
        """The column that gives each reading's unit, as in an iButton's file, if there is one."""
        worded = (column for column in self.columns if column.kind == Kind.WORD)
        return next(filter(_holds_units, worded), None)

    def _mend_decimal_commas(self) -> None:
        """Join readings that were split in two, in a file where commas divide both the cells and the decimals.

        This is safe only with one reading in a row. Other such files are refused.
        """
        last = max(column.at for column in self.columns if column.texts)
        whole, beyond = self.columns[last], Column(self.frame._replace(headings=[]), last + 1)
        is_whole = all(word.lstrip("+-").isdigit() for word in whole.words)
        if not (is_whole and whole.words and beyond.words and all(map(str.isdigit, beyond.words))):
            return
        if not self.unit_column or self.unit_column.at != last - 1:
            cause = say(
                "the rows have more cells than the headings; if a comma is the decimal mark, save the file with semicolons"
            )
            raise refusal(self.place(0), cause)
        pairs = zip(whole.cells, beyond.cells, strict=True)
        whole.cells = [f"{units}.{plain(decimals)}" if plain(decimals) else units for units, decimals in pairs]
        del self.columns[last + 1 :]

    def untimed(self, clock: Clock) -> Iterator[int]:
        """Return the rows that have no time, except totals and means that someone has added."""
        return (row for row in np.flatnonzero(np.isnan(clock.seconds)).tolist() if not is_summary(self.frame.rows[row]))

    def no_time(self, clock: Clock, row: int) -> InputError:
        value = values.shorten(" ".join(plain(cell_at(self.frame.rows[row], column.at)) for column in clock.columns))
        if clock.is_dated:
            return refusal(self.place(row), say("'{value}' is not a date and time", value=value))
        return refusal(self.place(row), say("'{value}' is not a number", value=value))

    def count_of_values(self, row: int) -> int:
        kinds = [(kind_of(cell), plain(cell)[:1].isdigit()) for cell in self.frame.rows[row]]
        return sum(kind not in (Kind.BLANK, Kind.WORD) or has_digit for kind, has_digit in kinds)

    def doubts(self) -> list[str]:
        if self.frame.other_table is None:
            return []
        return [say("another table begins at {row}, and is not read", row=row_name(self.frame.other_table))]


def _holds_units(column: Column) -> bool:
    """Under the heading "unit", other units may stand among those of temperature. Elsewhere C and F may be names."""
    if column.label.casefold() in ("unit", "units", "uom", "単位"):
        return any(map(_is_temperature_unit, column.words))
    return all(map(_is_temperature_unit, column.words))


def _is_temperature_unit(word: str) -> bool:
    return headings.bare_unit(word) in (headings.CELSIUS, headings.FAHRENHEIT)


def _row_missing_am_pm(seconds: Array) -> int | None:
    """Find the row at which the time runs back within a day, which shows a 12-hour clock with no a.m. or p.m."""
    rows = np.flatnonzero(np.isfinite(seconds))
    known = seconds[rows]
    if len(known) < 3 or not ((known % DAY >= 3600) & (known % DAY < 13 * 3600)).all():
        return None
    steps = np.diff(known)
    is_within_day = np.diff(known // DAY) == 0
    is_back = is_within_day & (steps < -3600)
    return int(rows[is_back.argmax() + 1]) if is_back.any() and (is_within_day & (steps > 0)).any() else None


def zone_name(hours: float) -> str:
    """
    >>> zone_name(0), zone_name(-3.5)
    ('UTC', 'UTC-03:30')
    """
    minutes = round(60 * abs(hours))
    return f"UTC{'-' if hours < 0 else '+'}{minutes // 60:02}:{minutes % 60:02}" if minutes else "UTC"


def account_of(clock: Clock, site_zone: float | None) -> str:
    """Describe, for the user, which columns were taken as the clock and how they were read."""
    columns = " + ".join(f"'{values.shorten(column.label)}'" for column in clock.columns)
    known = clock.seconds[np.isfinite(clock.seconds)]
    if not clock.is_dated:
        first, last = known.min() / 3600, known.max() / 3600
        return say(
            "the clock is {columns}, as elapsed time from {first:g} to {last:g} h",
            columns=columns,
            first=first,
            last=last,
        )
    if clock.zone is None:
        zone = say("taken as the site's time")
    elif site_zone is None or site_zone == clock.zone:
        zone = zone_name(clock.zone)
    else:
        zone = say("{zone}, moved to {site}", zone=zone_name(clock.zone), site=zone_name(site_zone))
    start, end = (stamp(np.datetime64(int(seconds), "s")) for seconds in (known.min(), known.max()))
    if clock.order:
        columns = f"{columns} ({_ORDERS[clock.order]()})"
    return say(
        "the clock is {columns}, from {start} to {end} ({zone})", columns=columns, start=start, end=end, zone=zone
    )
