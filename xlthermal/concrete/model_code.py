"""Creep by fib Model Code 2010, 5.1.9.4.3. Annex B of EN 1992-1-1:2023 has the same form.

Ages are in days, the mean strength in N/mm², the humidity in % and the notional thickness in m.
"""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from xlthermal.arrays import Array, Indices, Values

CEMENTS = {"slow": -1, "normal": 0, "rapid": 1}
"""The power that adjusts the age at loading. Slow is 32.5 N; normal is 32.5 R and 42.5 N; rapid is all above."""
_YOUNGEST, _OLDEST = 0.5, 4000.0
RETARDATION_TIMES = 0.03 * 6.0 ** np.arange(8)
"""Of the Kelvin units, in days."""
_DURATIONS = np.geomspace(0.01, 3660.0, 120)
_LOADING_AGES = 4096


def adjusted_age(loading_age: Values, cement: str) -> Values:
    """The effective age at loading, adjusted for the speed of the cement."""
    return np.maximum(loading_age * (9 / (2 + loading_age**1.2) + 1) ** CEMENTS[cement], _YOUNGEST)


def coefficients(
    duration: Values, adjusted: Values, fcm: Values, humidity: Values, thickness: Values
) -> dict[str, Values]:
    """Basic and drying creep after some days under load, over the elastic strain with the modulus at 28 days.

    >>> round(float(coefficients(100.0, 30.0, 38.0, 100.0, 0.5)["φ_bc"]), 2)
    0.66
    """
    basic = 1.8 / fcm**0.7 * np.log((30 / adjusted + 0.035) ** 2 * duration + 1)
    size, alpha = 1000 * thickness, np.sqrt(35 / fcm)
    final = 412 / fcm**1.4 * (1 - humidity / 100) / np.cbrt(0.1 * size / 100) / (0.1 + adjusted**0.2)
    days = np.minimum(1.5 * size + 250 * alpha, 1500 * alpha)
    drying = final * (duration / (days + duration)) ** (1 / (2.3 + 3.5 / np.sqrt(adjusted)))
    return {"φ_bc": basic, "φ_dc": drying}


@lru_cache(maxsize=16)
def kelvin_chain(fcm: float, humidity: float, thickness: float) -> Array:
    """The coefficient as a0 + Σ a (1 − exp(−duration / τ)), by least squares from a quarter of an hour to ten years.

    The rows are a0 and then the a of each of `RETARDATION_TIMES`. `chain_column` finds the column of an age at loading.
    """
    ages = np.geomspace(_YOUNGEST, _OLDEST, _LOADING_AGES)
    units = np.column_stack([np.ones(len(_DURATIONS)), -np.expm1(-_DURATIONS[:, None] / RETARDATION_TIMES)])
    return np.asarray(
        np.linalg.pinv(units) @ sum(coefficients(_DURATIONS[:, None], ages, fcm, humidity, thickness).values())
    )


def chain_column(loading_age: Array, cement: str) -> Indices:
    share = np.log(np.minimum(adjusted_age(loading_age, cement), _OLDEST) / _YOUNGEST) / np.log(_OLDEST / _YOUNGEST)
    return np.asarray(np.rint(share * (_LOADING_AGES - 1)), dtype=np.intp)
