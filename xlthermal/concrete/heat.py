"""Heat of hydration as a function of age."""

from __future__ import annotations

import numpy as np

from xlthermal.arrays import Array, Values
from xlthermal.units import KCAL


def adiabatic_rise(age: Values, ultimate: Values, rate: Values, delay: Values = 0.0, shape: Values = 1.0) -> Values:
    """Temperature rise in K of concrete that loses no heat: K (1 - exp(-r (t - t0)^s)), t in days.

    Nakamura, Asakami, Tanimoto and Hamada, eq. 2, which has no delay and a shape of 1.

    >>> round(float(adiabatic_rise(1.0, 46.5, 0.84)), 1)
    26.4
    """
    return -ultimate * np.expm1(-rate * np.maximum(age - delay, 0.0) ** shape)


ORDINARY_RISE = ((10.0, 0.12, 11.0), (20.0, 0.11, 13.0))
ORDINARY_RATE = ((10.0, 0.0015, 0.135), (20.0, 0.0038, -0.036))
"""Placing temperature, slope and intercept for ordinary Portland cement.

Recalled from older JSCE editions. The one check: 300 kg/m³ at 15 °C gives the 46.5 and 0.84 of Nakamura,
Ogata, Tanimoto and Hamada, table 2.
"""


def cement_line(placing_temperature: Values, lines: Array) -> tuple[Values, Values]:
    """The slope and intercept of rise or rate against cement content, linear between placing temperatures."""
    temperatures, slopes, intercepts = lines.T
    return np.interp(placing_temperature, temperatures, slopes), np.interp(
        placing_temperature, temperatures, intercepts
    )


def equivalent_film(film: Values, resistance: Values) -> Values:
    """The film, in W/(m²·K), of a face behind layers that store no heat and have a resistance in m²·K/W.

    >>> equivalent_film(10.0, 0.1)
    5.0
    """
    return film / (1 + film * resistance)


PIPE_VELOCITIES = (0.2, 0.6)


def pipe_film(velocity: Values) -> Values:
    """The film inside a cooling pipe in W/(m²·K), for water at 0.2 to 0.6 m/s: Tanabe's 4.75 u + 43 in cm/s and kcal.

    Recalled. The one check: 0.4 m/s gives the 233 kcal/(m²·h·°C) of Nakamura, Asakami, Tanimoto and Hamada, table 3.

    >>> round(pipe_film(0.4))
    271
    """
    return (475 * velocity + 43) * KCAL / 3600
