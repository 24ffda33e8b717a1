"""Heat of hydration as a function of age."""

from __future__ import annotations

import numpy as np

from xlthermal.arrays import Values


def adiabatic_rise(age: Values, ultimate: Values, rate: Values, delay: Values = 0.0, shape: Values = 1.0) -> Values:
    """Temperature rise in K of concrete that loses no heat: K (1 - exp(-r (t - t0)^s)), t in days.

    Nakamura, Asakami, Tanimoto and Hamada, eq. 2, which has no delay and a shape of 1.

    >>> round(float(adiabatic_rise(1.0, 46.5, 0.84)), 1)
    26.4
    """
    return -ultimate * np.expm1(-rate * np.maximum(age - delay, 0.0) ** shape)
