"""Daily loads from the weather, and how they combine: Nakajima's chapter 4 and its fatigue check."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from xlthermal.arrays import Array, Values
from xlthermal.climate.extremes import annual, gumbel
from xlthermal.text import say

CUPS_UNTIL, CUPS_FACTOR = np.datetime64("1975-01-01"), 0.9
_FIVE_YEARS = np.timedelta64(1826, "D")
COMBINATIONS = {
    "S + 0.8 T": (1.0, 0.0, 0.0, 0.8),
    "W + 0.7 T": (0.0, 1.0, 0.0, 0.7),
    "E + 0.4 T": (0.0, 0.0, 1.0, 0.4),
    "T + 0.8 S": (0.8, 0.0, 0.0, 1.0),
    "T + 0.7 W": (0.0, 0.7, 0.0, 1.0),
    "T + 0.4 E": (0.0, 0.0, 0.4, 1.0),
    "S + 0.35 W + 0.8 T": (1.0, 0.35, 0.0, 0.8),
    "W + 0.35 S + 0.7 T": (0.35, 1.0, 0.0, 0.7),
    "T + 0.8 S + 0.7 W": (0.8, 0.7, 0.0, 1.0),
}
"""Factors on snow, wind, earthquake and temperature, from tables 5.2.4 and 5.3.9. The dead load is added to each."""


def snow_load(depth: Values) -> Values:
    """In kN/m², from a depth in m (eq. 4.2.1)."""
    return depth * (0.72 * np.sqrt(depth) + 2.32)


def temperature_load(highest: Values, lowest: Values, reference: Values) -> Values:
    """Return the temperature load (eq. 4.2.4)."""
    return np.maximum(np.abs(highest - reference), np.abs(lowest - reference))


def corrected_wind(days: Array, speeds: Array, changes: Array) -> Array:
    """Section 4.2.2: cup anemometers, and then each later change of site by the five years on either side of it.

    Raises ValueError.
    """
    speeds = np.where(days < CUPS_UNTIL, CUPS_FACTOR, 1.0) * speeds
    changes = np.sort(changes[changes > CUPS_UNTIL + np.timedelta64(31, "D")])
    for number, change in enumerate(changes):
        end = min([change + _FIVE_YEARS, *changes[number + 1 :]])
        before, after = (
            speeds[(days >= change - _FIVE_YEARS) & (days < change)],
            speeds[(days >= change) & (days < end)],
        )
        if min(len(before), len(after)) < 300 or not before.any():
            day = change.astype("datetime64[D]")
            raise ValueError(say("the change on {day} needs a year of record on each side", day=day))
        speeds[days < change] *= after.mean() / before.mean()
    return speeds


def combined(
    days: Array,
    loads: Sequence[Array],
    stresses: Sequence[float],
    years: float,
    powers: Sequence[float],
    leader: int | None = None,
) -> float:
    """The return value of a sum of daily stresses, each scaled to a given size at its load's return value (eq. 4.2.10).

    Stress goes as a power of each series: for wind, the return value is found of the speed and then squared
    (eq. 4.2.3). With a `leader`, each year counts only on the day of that load's extreme: Turkstra's rule.
    Raises ValueError.
    """
    each = [annual(days, load) for load in loads]
    total = np.zeros(len(days))
    for load, own, stress, power in zip(loads, each, stresses, powers, strict=True):
        size = float(gumbel(load[own.rows]).at(years))
        if size <= 0:
            raise ValueError(say("a load has no positive return value"))
        total += stress * (load / size) ** power
    peaks = annual(days, total) if leader is None else each[leader]
    sound = ~np.isin(peaks.years, [year for own in each for year in own.left_out])
    return float(gumbel(total[peaks.rows[sound]]).at(years))


def load_factor(
    days: Array, main: Array, other: Array, ratio: float, years: float, leader: int | None = None, power: float = 1
) -> float:
    """The factor on whichever stress is the smaller (eq. 4.2.15 and 4.2.16). `ratio` is the other's over the main's."""
    return (combined(days, (main, other), (1.0, ratio), years, (power, 1), leader) - max(1.0, ratio)) / min(1.0, ratio)


def earthquake_factor(shares: Array, ratio: float, exponent: float) -> float:
    """Eq. 4.6.3 and 4.6.4. `shares` are the temperature loads at all hours over their return value.

    An earthquake stress s, over its own return value, is passed s^-exponent times as often as that value.
    """
    from scipy.optimize import brentq

    stresses = ratio * shares
    total = brentq(lambda z: np.mean((z - stresses) ** -exponent) - 1, stresses.max() + 1e-9, stresses.max() + 1 + 1e-9)
    return (total - 1) / ratio


def fatigue_limit(daily: Array, design: float, life: float, strength: float, slope: float) -> float:
    """The stress under the design load at which one cycle a day uses up a joint in its life (eq. 2.2.10)."""
    return float(design * strength * (2e6 / (365.25 * life * np.mean(daily**slope))) ** (1 / slope))


def combinations(dead: float, *others: float) -> list[tuple[str, float, float]]:
    """Each combination's name, its value, and the plain sum, in which snow still has 0.35 under a leading wind."""
    rows = []
    for name, factors in COMBINATIONS.items():
        plain = np.where((np.array(factors) == 0.35) & (np.arange(4) == 0), 0.35, np.sign(factors))
        rows.append((f"G + {name}", dead + float(np.dot(factors, others)), dead + float(plain @ others)))
    return rows


def too_short(years: float) -> str | None:
    if years >= 100:
        return None
    return say(
        "the factors 0.8, 0.7 and 0.4 hold for 100 years or more; for {years:g} they may be too small", years=years
    )
