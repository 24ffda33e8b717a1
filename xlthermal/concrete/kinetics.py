"""Heat of hydration that depends on temperature.

Every model is a curve of released heat, in K, against an equivalent time, and a pace at which that time
passes. The solver sums the pace and reads the curve, so no step can release more heat than the mix holds.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from xlthermal.arrays import Array, Values
from xlthermal.concrete.heat import adiabatic_rise
from xlthermal.units import ZERO_CELSIUS


class Kinetics(Protocol):
    def released(self, time: Array) -> Array:
        """The heat given by an equivalent time in days, as a rise in K."""

    def pace(self, released: Array, temperature: Array) -> Array:
        """Equivalent days per day."""


def arrhenius(activation: Values, temperature: Values, reference: Values) -> Array:
    """How much faster a reaction runs than at the reference. Temperatures in °C; the activation is E/R in K.

    >>> round(float(arrhenius(4000, 30.0, 20.0)), 3)
    1.568
    """
    return np.exp(activation / (reference + ZERO_CELSIUS) - activation / (temperature + ZERO_CELSIUS))


def adiabatic_history(model: Kinetics, placed: float, ages: Array) -> Array:
    """The rise in K at some ages, of concrete that is placed at a temperature and loses no heat."""
    times = np.append(0.0, np.geomspace(1e-3, 1e5, 2000))
    rises = model.released(times)
    slowness = 1 / model.pace(rises, placed + rises)
    days = np.append(0.0, np.cumsum((slowness[1:] + slowness[:-1]) / 2 * np.diff(times)))
    return np.asarray(np.interp(ages, days, rises))


@dataclass(frozen=True)
class Curve:
    """An adiabatic test's curve. Concrete that is colder than the test was at the same heat falls behind it."""

    rise: float
    rate: float
    delay: float = 0.0
    shape: float = 1.0
    test_temperature: float = 20.0
    activation: float = 0.0

    def released(self, time: Array) -> Array:
        if self.delay == 0 and self.shape == 1:
            return -self.rise * np.expm1(-self.rate * time)
        return np.asarray(adiabatic_rise(time, self.rise, self.rate, self.delay, self.shape))

    def pace(self, released: Array, temperature: Array) -> Array:
        return arrhenius(self.activation, temperature, self.test_temperature + released)


@dataclass(frozen=True)
class _Isothermal:
    complete: float
    """The rise in K if all the cement hydrated."""
    degree: float
    activation: float
    reference: float

    def pace(self, released: Array, temperature: Array) -> Array:
        return arrhenius(self.activation, temperature, self.reference)


@dataclass(frozen=True)
class Schindler(_Isothermal):
    """α = α_u exp(-(τ / t)^β), with τ in days."""

    tau: float
    beta: float

    def released(self, time: Array) -> Array:
        return self.complete * self.degree * np.exp(-((self.tau / np.maximum(time, 1e-12)) ** self.beta))


@dataclass(frozen=True)
class Affinity(_Isothermal):
    """dα/dt = B1 (B2 / α∞ + α) (α∞ - α) exp(-η α / α∞), with B1 per day."""

    b1: float
    b2: float
    eta: float

    @cached_property
    def _table(self) -> tuple[Array, Array]:
        # In u = ln((seed + α) / (α∞ - α)) the equation has no singular end, and time is a plain integral.
        seed = self.b2 / self.degree
        u = np.linspace(np.log(seed / self.degree), max(np.log(seed / self.degree), 0) + 14, 6000)
        alpha = self.degree - (seed + self.degree) / (1 + np.exp(u))
        slope = np.exp(self.eta * alpha / self.degree) / (self.b1 * (seed + self.degree))
        times = np.append(0.0, np.cumsum((slope[1:] + slope[:-1]) / 2 * np.diff(u)))
        return times, self.complete * (alpha - alpha[0])

    def released(self, time: Array) -> Array:
        return np.interp(time, *self._table)
