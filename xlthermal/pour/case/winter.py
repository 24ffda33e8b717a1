"""The first winter of a pour. The season goes on cooling concrete that has lost its own heat, and lowers its index."""

from __future__ import annotations

import numpy as np

from xlthermal.arrays import Array
from xlthermal.pour.case.air import air_temperature
from xlthermal.pour.case.tables import Case

YEAR = 365
SEASON = 90  # days
_LAG = 30.0
"""Days by which thick concrete may follow the air."""
_NEAR_COLDEST = 1.0  # K
_LEAST_AGE = 28.0  # days
_NOTICEABLE_FALL = 5.0  # K


def has_seasons(case: Case) -> bool:
    """Only the air of a city or a latitude is known for a whole year."""
    return not case.weather and case.ambient is not None and case.ambient.latitude is not None


def daily_means(case: Case, first: float, days: int = YEAR) -> Array:
    return np.asarray(air_temperature(case, first + np.arange(4 * days) / 4).reshape(-1, 4).mean(axis=1))


def end_of_first(case: Case, cooled: float) -> float:
    """The day on which concrete that has lost its own heat on the day `cooled` has been through its coldest."""
    air = daily_means(case, cooled - _LAG)
    coldest = float(air.argmin())
    is_just_past = air[0] - air.min() <= _NEAR_COLDEST and coldest > YEAR / 2
    return cooled if is_just_past else cooled + coldest


def is_covered(case: Case, cast: float) -> bool:
    """Whether the run takes concrete that is cast on a day through the coldest days of a year, and ends after them."""
    age = int(case.analysis.duration - cast)
    if not has_seasons(case) or age < _LEAST_AGE:
        return False
    air = daily_means(case, cast, age)
    is_behind = air.argmin() < age - _LAG / 2
    return bool(is_behind and air.min() - daily_means(case, cast).min() <= _NEAR_COLDEST)


def fall_to_come(case: Case) -> float:
    """How far the air falls below the last day's mean in the season after the end. Zero if that is little."""
    if not has_seasons(case):
        return 0.0
    air = daily_means(case, case.analysis.duration - 1, SEASON + 1)
    fall = float(air[0] - air.min())
    return fall if fall > _NOTICEABLE_FALL else 0.0
