"""Effective age: the time at 20 °C that hardens concrete as much as its real history did."""

from __future__ import annotations

import numpy as np

from xlthermal.arrays import Array


def ageing_rate(temperature: Array, method: str) -> Array:
    """Effective days per day at a temperature in °C.

    `maturity`: (T + 10) / 30, Nakamura, Asakami, Tanimoto and Hamada, eq. 19; nothing below -10 °C.
    `arrhenius`: exp(13.65 - 4000 / (273 + T)), EN 1992-1-1, B.10.

    >>> float(ageing_rate(np.array(50.0), "maturity"))
    2.0
    """
    if method == "maturity":
        return np.maximum(temperature + 10, 0.0) / 30
    return np.exp(13.65 - 4000 / (273 + temperature))


def effective_age(days: Array, temperatures: Array, method: str, initial: Array | float = 0.0) -> Array:
    """The rate summed by the trapezoid rule from `initial`. A row a day, and a column a point."""
    rates = ageing_rate(temperatures, method)
    ages = np.empty_like(rates)
    ages[0] = initial
    ages[1:] = (rates[:-1] + rates[1:]) * ((days[1:] - days[:-1])[:, None] / 2)
    return np.cumsum(ages, axis=0, out=ages)
