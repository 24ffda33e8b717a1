"""Which of a date's numbers is the day, where the record itself can tell."""

from __future__ import annotations

import numpy as np

from xlthermal.arrays import Array
from xlthermal.files.timed.stamps import DAY, ORDERS, Stamps

_LONGEST_PAUSE = 14.0  # days. With day and month exchanged, each midnight is a leap of 28 or more
_LONGEST_STEPS = 10  # as a multiple of the usual step
_NEARLY_ALL = 0.9


def settled_order(stamps: Stamps, seconds: Array) -> str | None:
    """The only order that gives an evenly running clock, or else the only one that gives dates at all."""
    is_open = np.isfinite(stamps.open[0])
    readings: dict[str, Array] = {}
    for order in ORDERS:
        days = stamps.days_in(order)
        is_known = any(np.array_equal(days, other, equal_nan=True) for other in readings.values())
        if np.isfinite(days[is_open]).mean() >= _NEARLY_ALL and not is_known:
            readings[order] = days
    even = [order for order, days in readings.items() if _runs_evenly(days + seconds / DAY)]
    whole = [order for order, days in readings.items() if np.isfinite(days[is_open]).all()]
    if len(even) > 1:
        even = [order for order in even if order in whole]
    found = even or whole
    return found[0] if len(found) == 1 else None


def _runs_evenly(days: Array) -> bool:
    steps = abs(np.diff(days[np.isfinite(days)]))
    steps = steps[steps > 0]
    return not len(steps) or bool(steps.max() <= max(_LONGEST_PAUSE, _LONGEST_STEPS * np.median(steps)))
