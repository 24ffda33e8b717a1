"""Smooth curves through a laboratory's values, by effective age in days."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array, Values

ByAge = Callable[[Values], Values]
CURED_AT = 20.0  # °C
_STEEPEST = 3.0
_PIECES = 32  # straight pieces between two tests
_SHRINKAGE_PACE = 0.2  # in Model Code 2010's 1 − exp(−0.2 √t)


class Points(NamedTuple):
    """One property's values, at ages that rise."""

    ages: tuple[float, ...]
    values: tuple[float, ...]

    def following(self, formula: ByAge, age: Values) -> Values:
        """A strength or a modulus: a formula's curve, bent so that it passes through every test.

        The logarithm of the value is a monotone cubic in the logarithm of the formula. So the curve never falls, one
        test scales the formula, and tests that agree with the formula leave it as it is. After the last test the value
        grows in proportion to the formula. Before the first it falls in proportion, or faster if the first two tests do.

        >>> round(float(Points((4.0,), (30.0,)).following(np.sqrt, 1.0)), 6)
        15.0
        """
        knots = np.log(np.asarray(formula(np.array(self.ages))))
        logs = np.log(self.values) + 1e-9 * np.arange(len(knots))  # it may be the formula of another property
        slope = np.clip((logs[1] - logs[0]) / (knots[1] - knots[0]), 1.0, _STEEPEST) if len(knots) > 1 else 1.0
        x = np.log(np.maximum(formula(age), 1e-30))
        between = np.interp(x, *_monotone_cubic(tuple(knots), tuple(logs)))
        return np.exp(between + slope * np.minimum(x - knots[0], 0.0) + np.maximum(x - knots[-1], 0.0))

    def shrinkage(self, formula: ByAge, setting_age: float, age: Values) -> Values:
        """From zero at setting through every test. It may swell.

        After the last test it goes on as the last two tests do, or as the formula does if that gives more.
        """
        progress = _progress(np.array([setting_age, *self.ages]))
        values = (0.0, *self.values)
        between = np.interp(_progress(age), *_monotone_cubic(tuple(progress), values))
        later = np.maximum(age, self.ages[-1])
        trend = (values[-1] - values[-2]) / (progress[-1] - progress[-2]) * (_progress(later) - progress[-1])
        return between + np.maximum(np.maximum(trend, formula(later) - formula(self.ages[-1])), 0.0)


def _progress(age: Values) -> Array:
    return np.asarray(-np.expm1(-_SHRINKAGE_PACE * np.sqrt(np.maximum(age, 0.0))))


@lru_cache(maxsize=64)
def _monotone_cubic(x: tuple[float, ...], y: tuple[float, ...]) -> tuple[Array, Array]:
    """As a fine table that holds the given points."""
    if len(x) == 1:
        return np.array(x), np.array(y)
    from scipy.interpolate import PchipInterpolator

    fine = np.interp(np.arange(_PIECES * (len(x) - 1) + 1) / _PIECES, np.arange(len(x)), x)
    return fine, PchipInterpolator(x, y)(fine)


class Laboratory(NamedTuple):
    """What was tested of one concrete. Strengths and the modulus are in N/mm², and shrinkage is a plain strain."""

    compressive: Points | None = None
    tensile: Points | None = None
    modulus: Points | None = None
    shrinkage: Points | None = None

    @property
    def behind_tensile(self) -> Points | None:
        """The tests that the tensile strength rests on."""
        return self.tensile or self.compressive


def through(points: Points | None, formula: ByAge, age: Values) -> Values:
    """The formula itself, where nothing was tested."""
    return formula(age) if points is None else points.following(formula, age)


def credited(points: Points | None, age: Values) -> Values:
    """The age whose strength may be counted on. Nothing shows that the concrete gains any after its last test."""
    return age if points is None else np.minimum(age, points.ages[-1])
