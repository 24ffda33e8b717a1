"""One element of the weather at one station, over time."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array
from xlthermal.climate.loads import CUPS_FACTOR, CUPS_UNTIL
from xlthermal.text import say


class Record(NamedTuple):
    """Only usable values, in our units and in order of time."""

    times: Array
    values: Array
    left_out: dict[str, int]
    """Rows by the reason: missing, incomplete, doubtful, or revised by a later file."""
    breaks: Array
    """When the site or the instrument changed."""
    span: Array
    """The first and last time of any row, usable or not."""

    @property
    def step(self) -> float:
        """The usual time between values, in hours."""
        return float(np.median(np.diff(self.times).astype(float)) / 3600) if len(self.times) > 1 else 0.0

    def between(self, first: np.datetime64, last: np.datetime64) -> Record:
        kept = (self.times >= first) & (self.times <= last)
        return self._replace(times=self.times[kept], values=self.values[kept])

    def remarks(self) -> list[str]:
        reasons = {
            "missing": say("missing or not observed"),
            "incomplete": say("incomplete, since such a value gives only a bound on the true extreme"),
            "doubtful": say("doubtful"),
            "revised": say("replaced by a later file"),
        }
        lines = [
            say("{count:,} rows are left out as {reasons}", count=count, reasons=reasons[key])
            for key, count in self.left_out.items()
            if count
        ]
        waits = np.diff(self.times).astype(float) / 3600
        gaps = np.flatnonzero(waits > 1.5 * self.step)
        if len(gaps):
            start, end = (stamp(time) for time in self.times[waits.argmax() :][:2])
            lines.append(
                say("{count:,} gaps; the longest is from {start} to {end}", count=len(gaps), start=start, end=end)
            )
        first, last = self.span.astype("datetime64[Y]").astype(int) + 1970
        if blank := sorted(
            set(range(first, last + 1)) - set((self.times.astype("datetime64[Y]").astype(int) + 1970).tolist())
        ):
            lines.append(say("no value at all in {spans}", spans=spans(blank)))
        if len(self.breaks):
            listed = ", ".join(map(stamp, self.breaks))
            lines.append(say("the site or the instrument changed on {listed}", listed=listed))
        return lines


def half_corrected(days: Array, changes: Array) -> str | None:
    """Return a warning if `corrected_wind` has no change of site or instrument to correct for."""
    if (changes > CUPS_UNTIL + np.timedelta64(31, "D")).any():
        return None
    if (days < CUPS_UNTIL).any():
        return say(
            "only the factor {cups_factor:g} before 1975 was applied, since no homogeneity number or date marks a "
            "later change of site or instrument; without those changes, Sapporo's wind pressure is 25% under "
            "Nakajima's",
            cups_factor=CUPS_FACTOR,
        )
    return say(
        "no wind was corrected, since the record starts in 1975 or later, and no homogeneity number or date marks a "
        "change of site or instrument"
    )


def stamp(time: np.datetime64) -> str:
    return str(time.astype("datetime64[m]")).replace("T", " ").removesuffix(" 00:00")


def spans(years: Sequence[int]) -> str:
    """
    >>> spans([1961, 1962, 1963, 1970])
    '1961-1963, 1970'
    """
    starts, ends = ([year for year in years if year + side not in years] for side in (-1, 1))
    return ", ".join(f"{a}-{b}" if b > a else str(a) for a, b in zip(starts, ends, strict=True))


def aligned(records: Sequence[Record]) -> tuple[Array, list[Array]]:
    """The times at which every record has a value, and those values."""
    times = reduce(np.intersect1d, (record.times for record in records))
    return times, [record.values[record.times.searchsorted(times)] for record in records]
