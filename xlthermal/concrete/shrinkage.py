"""Shrinkage, as a positive strain, and a series fitted to any curve of it."""

from __future__ import annotations

import numpy as np

from xlthermal.arrays import Array, Values

_AUTOGENOUS = np.array([(0.20, 1.2, 0.4), (0.23, 1.5, 0.4), (0.30, 0.6, 0.5), (0.40, 0.1, 0.7), (0.50, 0.03, 0.8)]).T


def autogenous_constants(water_cement: Values) -> tuple[Values, Values, Values]:
    """The final strain, a and b. The last two are linear between the tabled ratios, and constant from 0.5 up."""
    ratios, a, b = _AUTOGENOUS
    return 3070e-6 * np.exp(-7.2 * water_cement), np.interp(water_cement, ratios, a), np.interp(water_cement, ratios, b)


def autogenous(age: Values, water_cement: Values, setting_age: Values = 0.0) -> Values:
    """The JSCE's formula for ordinary Portland cement, as one secondary source gives it."""
    final, a, b = autogenous_constants(water_cement)
    return -final * np.expm1(-a * np.maximum(age - setting_age, 0.0) ** b)


def fitted_series(ages: Array, values: Array) -> tuple[Array, Array]:
    """Three amounts, none negative, and their rates, fastest first. The values must not be negative."""
    from scipy.optimize import least_squares, nnls

    scale, (first, last) = values.max(), np.log(ages[ages > 0][[0, -1]])

    def fit(logarithms: Array) -> tuple[Array, Array]:
        terms = -np.expm1(-np.outer(ages, np.exp(logarithms)))
        amounts = nnls(terms, values / scale, maxiter=100)[0]
        return amounts, terms @ amounts - values / scale

    starts = (
        -(first + (last - first) * np.array(shares)) for shares in ((0.1, 0.5, 0.9), (0.5, 0.75, 1), (0, 0.3, 0.6))
    )
    trials = (least_squares(lambda x: fit(x)[1], start, bounds=(-last - 1, 3 - first)) for start in starts)
    best = np.sort(min(trials, key=lambda trial: trial.cost).x)[::-1]
    return scale * fit(best)[0], np.exp(best)
