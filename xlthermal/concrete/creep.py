"""Creep after Ueda and Dobashi, on Rüsch's data. Strain per unit stress has four parts.

Elastic; delayed elastic, which comes back; a rapid flow in the first day under a stress never borne before;
and a slow flow from the second day on. Both first-day parts are taken to come at once, as in the paper.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array, Values

DELAYED, FIRST_DAY = 0.4, 0.28
KELVIN_SHARES, KELVIN_RATES = (0.2285, 0.4915), (0.0502, 0.00499)
HUMIDITIES, THICKNESSES = (40.0, 100.0), (0.05, 1.6)


class Cement(NamedTuple):
    """Table 2, with R∞ and k_z."""

    shares: tuple[float, ...]
    rates: tuple[float, ...]
    inverse_final: float
    speed: float


CEMENTS = {
    "normal": Cement((0.8760, 0.1960, 0.0600), (0.4300, 0.0340, 0.002300), 0.69, 1),
    "rapid": Cement((0.8261, 0.1989, 0.0590), (0.9472, 0.0632, 0.005665), 0.785, 2),
    "ultra": Cement((0.8145, 0.1855, 0.0620), (1.3090, 0.1009, 0.006870), 0.835, 3),
}
FLOW = (
    (0.05, 0.5510, 0.8490, 0.4500, 0.1520, 0.01250, 0.001000),
    (0.10, 0.5020, 0.7360, 0.4620, 0.1545, 0.01000, 0.000864),
    (0.20, 0.4580, 0.6040, 0.4880, 0.1590, 0.00836, 0.000720),
    (0.40, 0.4120, 0.4510, 0.5370, 0.1685, 0.00710, 0.000550),
    (0.80, 0.3433, 0.3057, 0.6000, 0.1925, 0.00560, 0.000450),
    (1.60, 0.2753, 0.2190, 0.6257, 0.2225, 0.00418, 0.000400),
)
"""Table 3: thickness in m, three shares, three rates.

The last two columns are printed as λ × 10³. They are read as λ2 × 10 and λ3 × 100, since as printed the flow
would stall from one month to three years.
"""


def series(age: Values, amounts: Array | tuple[float, ...], rates: Array | tuple[float, ...]) -> Values:
    """Σ A (1 - exp(-λ t)): eq. 7 and 12, and the paper's form for shrinkage."""
    return sum(-amount * np.expm1(-rate * age) for amount, rate in zip(amounts, rates, strict=True))


class Model:
    def __init__(self, humidity: float, thickness: float, cement: str) -> None:
        """The coefficients of table 3 are linear in the logarithm of the thickness between its rows."""
        self.cement = CEMENTS[cement]
        known, *columns = np.array(FLOW).T
        row = tuple(float(np.interp(math.log(thickness), np.log(known), column)) for column in columns)
        self.shares, self.rates = row[:3], row[3:]
        self.basic_flow = 4.528 - 0.0363 * humidity
        self.final = sum(self.shares)

    def strength_ratio(self, age: Values) -> Values:
        """Against 28 days (eq. 7). The modulus goes as its root."""
        return series(age, self.cement.shares, self.cement.rates)

    def rapid_share(self, age: Values) -> Values:
        """The rapid flow over the elastic strain (eq. 6)."""
        return 0.8 * (1 - self.strength_ratio(age) * self.cement.inverse_final)

    def flow_clock(self, age: Values) -> Values:
        """K_f (eq. 12)."""
        return series(self.cement.speed * age, self.shares, self.rates)

    def slow_flow(self, rapid: Values) -> Values:
        """φ_fr from φ_fa (eq. 13). Very young concrete in wet air would make it negative."""
        return np.maximum(self.basic_flow - rapid / self.final, 0.0)

    def coefficient(self, age: Values, loading_age: Values) -> Values:
        """Creep under a constant stress, over the elastic strain with the 28-day modulus."""
        rapid = self.rapid_share(loading_age) / np.sqrt(self.strength_ratio(loading_age))
        later = np.maximum(age - loading_age - 1, 0.0)
        flow = self.slow_flow(rapid) * (self.flow_clock(loading_age + 1 + later) - self.flow_clock(loading_age + 1))
        return (age > loading_age) * (DELAYED * (FIRST_DAY + series(later, KELVIN_SHARES, KELVIN_RATES)) + rapid + flow)


class _State(NamedTuple):
    """Strains are times the 28-day modulus."""

    stress: float = 0.0
    elastic: float = 0.0
    kelvin: tuple[float, ...] = (0.0, 0.0)
    rapid: float = 0.0
    flow: float = 0.0
    least: float = 0.0
    greatest: float = 0.0
    rapid_either_way: float = 0.0
    acting: int = -1
    """The row whose stress had taken over a day ago."""

    @property
    def parts(self) -> tuple[float, float, float, float]:
        return self.elastic, DELAYED * (FIRST_DAY * self.stress + sum(self.kelvin)), self.rapid, self.flow


class History:
    """Stresses that each hold from one age to the next. The work is linear in their number.

    Tension and compression each remember their own greatest stress. Eq. 13 takes the rapid flow so far over
    the range of stress that caused it. After a fall of stress, the slow flow follows the lower one at once.
    """

    def __init__(self, model: Model, ages: Array) -> None:
        self._model, self._ages = model, ages.tolist()
        compliance = 1 / np.sqrt(model.strength_ratio(ages))
        self._elastic, self._rapid = compliance.tolist(), (model.rapid_share(ages) * compliance).tolist()
        self._clocks = [np.asarray(model.flow_clock(ages + day)).tolist() for day in (0, 1)]
        self.stresses: list[float] = []
        self._states = [_State()]

    def _after(self, stress: float) -> _State:
        row, state, ages = len(self.stresses), self._states[-1], self._ages
        excess = stress - min(max(stress, state.least), state.greatest)
        least, greatest = min(state.least, stress), max(state.greatest, stress)
        either_way = state.rapid_either_way + abs(excess) * self._rapid[row]
        slow = float(self._model.slow_flow(either_way / (greatest - least or 1.0)))
        now, clock, kelvin, flow, acting = ages[row], self._clocks[0][row], state.kelvin, state.flow, state.acting
        while now < ages[row + 1]:
            earlier = 0.0 if acting < 0 else self.stresses[acting] if acting < row else stress
            changes = acting < row and ages[acting + 1] + 1 <= ages[row + 1]
            end, end_clock = (
                (ages[acting + 1] + 1, self._clocks[1][acting + 1])
                if changes
                else (ages[row + 1], self._clocks[0][row + 1])
            )
            units = zip(kelvin, KELVIN_SHARES, KELVIN_RATES, strict=True)
            kelvin = tuple(
                own - (share * earlier - own) * math.expm1(-rate * (end - now)) for own, share, rate in units
            )
            flow += slow * (end_clock - clock) * sorted((0.0, earlier, stress))[1]
            now, clock, acting = end, end_clock, acting + changes
        elastic, rapid = (
            state.elastic + (stress - state.stress) * self._elastic[row],
            state.rapid + excess * self._rapid[row],
        )
        return _State(stress, elastic, kelvin, rapid, flow, least, greatest, either_way, acting)

    def hold(self, stress: float) -> None:
        """From the next row's age to the one after."""
        self._states.append(self._after(stress))
        self.stresses.append(stress)

    def reach(self, strain: float) -> None:
        """Hold whatever stress gives a strain, times the 28-day modulus, at the end of the next row."""
        self.hold(_root(lambda stress: sum(self._after(stress).parts) - strain, self._states[-1].stress))

    def parts(self) -> Array:
        """A row an age, times the 28-day modulus: elastic, delayed elastic, rapid flow, slow flow."""
        return np.array([state.parts for state in self._states])


def _root(gap: Callable[[float], float], guess: float) -> float:
    """Strain grows with stress by at least the elastic part, whose compliance is over 0.9."""
    from scipy.optimize import brentq

    reach = 2 * abs(gap(guess))
    return guess if reach <= 1e-12 * abs(guess) else brentq(gap, guess - reach, guess + reach, xtol=1e-13 * reach)
