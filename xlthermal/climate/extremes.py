"""Annual extremes and their return values: Nakajima's section 4.2.

Days are NumPy dates. Everything here seeks maxima; for minima, turn the sign before and after.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array, Indices, Values
from xlthermal.text import say

FEWEST_YEARS = 10
COVERAGE = 0.8
"""A year counts if it has this share of the days of the season that the fullest year has."""
_IN_SEASON = 0.1  # a month is in the season if this share of the annual extremes falls in it


def calendar(days: Array) -> tuple[Indices, Indices]:
    """Return the year of each day, and its month from 1 to 12."""
    years, months = np.divmod(days.astype("datetime64[M]").astype(int), 12)
    return years + 1970, months + 1


class Annual(NamedTuple):
    years: Indices
    rows: Indices
    """Where each year's extreme stands in the record."""
    left_out: list[int]


def annual(days: Array, values: Array, first_month: int = 1) -> Annual:
    """Find each year's maximum. A year that does not start in January is numbered by the year in which it ends."""
    years, months = calendar(days)
    years = years + (months >= first_month) * (first_month > 1)
    order = np.lexsort((-values, years))
    known, first = np.unique(years[order], return_index=True)
    rows = order[first]
    telling = rows[values[rows] > values.min()]  # a year with no snow at all says nothing of the season
    counts = np.bincount(months[telling], minlength=13)
    in_season = counts >= min(_IN_SEASON * len(telling), counts.max())
    _, once = np.unique(days.astype("datetime64[D]"), return_index=True)
    covered = np.bincount(known.searchsorted(years[once]), in_season[months[once]], len(known))
    kept = covered >= COVERAGE * covered.max()
    return Annual(known[kept], rows[kept], sorted(set(range(known[0], known[-1] + 1)) - set(known[kept].tolist())))


def reduced_variate(years: Values) -> Values:
    return -np.log(-np.log1p(-1 / years))


def positions(count: int) -> Array:
    """Return Hazen's plotting positions, as reduced variates, for values in rising order."""
    return -np.log(-np.log((np.arange(count) + 0.5) / count))


class Line(NamedTuple):
    intercept: Values
    slope: Values

    def at(self, years: Values) -> Values:
        return self.intercept + self.slope * reduced_variate(years)


def gumbel(extremes: Array) -> Line:
    """Fit Gumbel's line to the top third of the extremes by least squares, along the last axis. Raises ValueError."""
    count = extremes.shape[-1]
    if count < FEWEST_YEARS:
        raise ValueError(
            say("a return value needs at least {fewest} years, and there are {count}", fewest=FEWEST_YEARS, count=count)
        )
    top = round(count / 3)
    x, y = positions(count)[-top:], np.sort(extremes)[..., -top:]
    slope = y @ (x - x.mean()) / ((x - x.mean()) ** 2).sum()
    return Line(y.mean(axis=-1) - slope * x.mean(), slope)


def interval(extremes: Array, years: float, confidence: float) -> tuple[float, float]:
    """Return the confidence interval of a return value.

    If the extremes follow Gumbel's law, the error divided by the fitted slope has one fixed distribution, which is
    found here by simulation.
    """
    line = gumbel(extremes)
    trials = gumbel(np.random.default_rng(0).gumbel(size=(10_000, len(extremes))))
    errors = (reduced_variate(years) - trials.at(years)) / trials.slope
    low, high = line.at(years) + line.slope * np.quantile(errors, [(1 - confidence) / 2, (1 + confidence) / 2])
    return float(low), float(high)


def return_value(days: Array, values: Array, years: float) -> float:
    return float(gumbel(values[annual(days, values).rows]).at(years))


def monthly_means(days: Array, values: Array) -> Array:
    """Each calendar month's mean over the years that have nearly all of that month; NaN if none has."""
    stamps, which, counts = np.unique(days.astype("datetime64[M]"), return_inverse=True, return_counts=True)
    kept = counts >= COVERAGE * np.quantile(counts, 0.9)
    months = calendar(stamps)[1][kept] - 1
    known = np.bincount(months, minlength=12)
    return np.bincount(months, (np.bincount(which, values) / counts)[kept], 12) / np.where(known, known, np.nan)


def reference_temperatures(days: Array, means: Array) -> tuple[float, float, float]:
    """The mean of the monthly means, the hottest month and the coldest (4.2.3). Raises ValueError."""
    months = monthly_means(days, means)
    if np.isnan(months).any():
        lacking = ", ".join(str(month + 1) for month in np.flatnonzero(np.isnan(months)))
        raise ValueError(say("the record lacks the months {lacking}", lacking=lacking))
    return float(months.mean()), float(months.max()), float(months.min())
