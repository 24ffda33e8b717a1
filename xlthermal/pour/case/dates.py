"""Casting by date."""

from __future__ import annotations

from datetime import datetime, timedelta

from xlthermal.codes.working import Refused
from xlthermal.pour.case.layout import moment
from xlthermal.pour.case.tables import BlockRow, TypedCase
from xlthermal.text import say

_EARLIEST = datetime(1950, 1, 1)  # a number of days in a cell with a date format reads as a date in 1900


def start_of(case: TypedCase) -> datetime | None:
    """Return the date of day 0: analysis.start if it is given, and otherwise the first casting date."""
    if case.analysis.start:
        return case.analysis.start
    casts = [block.cast for block in case.blocks]
    return min((cast for cast in casts if isinstance(cast, datetime) and cast >= _EARLIEST), default=None)


def day_of(date: datetime, start: datetime) -> float:
    return moment((date - start) / timedelta(days=1))


def casting_day(case: TypedCase, block: BlockRow) -> float | None:
    start = start_of(case)
    if not isinstance(block.cast, datetime):
        if block.cast is not None and start != case.analysis.start:
            raise Refused("cast", say("other blocks have dates; give a date here too, or give analysis.start"))
        return block.cast
    if block.cast < _EARLIEST or start is None:
        cause = say(
            "{date:%Y-%m-%d} is too early to be a casting date; for a number of days, format the cell as a number",
            date=block.cast,
        )
        raise Refused("cast", cause)
    if block.cast < start:
        cause = say(
            "the casting date is before analysis.start, {start:%Y-%m-%d %H:%M}; leave it blank for old concrete or ground",
            start=start,
        )
        raise Refused("cast", cause)
    return day_of(block.cast, start)
