"""Functions that turn adiabatic tests into the constants of a heat model."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from xlthermal.arrays import Array
from xlthermal.concrete import identification
from xlthermal.concrete.heat import adiabatic_rise
from xlthermal.functions.machinery.arguments import Many, Rising, Table, Word
from xlthermal.functions.machinery.cells import CellError, out_of_range, same_length
from xlthermal.functions.machinery.declaration import Example, Step, declare
from xlthermal.functions.machinery.sources import HYDRATION
from xlthermal.text import Text, say

SUBJECT = Text("Adiabatic tests")
_KEYS = ("rise", "rate", "delay", "shape")
_FREED = {"plain": [0, 1], "delay": [0, 1, 2], "shape": [0, 1, 3], "both": [0, 1, 2, 3]}
_UNSURE = 0.25  # of the final rise: a standard error past this says that the test stopped too soon


def _fitted(ages: Array, rises: Array, form: str) -> tuple[Array, Array, float]:
    """Fit the curve. Return its four constants, their standard errors, and the root mean square of the residuals."""
    from scipy.optimize import least_squares

    same_length(ages=ages, rises=rises)
    free = _FREED[form]
    if (ages > 0).sum() <= len(free) or rises.max() < 1:
        count = len(free) + 1
        raise CellError("rises", say("{count} readings or more are needed, with a rise", count=count))
    if ages[0] == 0 and abs(rises[0]) > 1:
        raise CellError("rises", say("give the rise above the placing temperature"))
    half = max(ages[(rises >= rises.max() / 2).argmax()], ages[ages > 0][0])
    constants = np.array([rises.max(), np.clip(0.7 / half, 1e-3, 50), half / 10 * (2 in free), 1.0])

    def gaps(some: Array) -> Array:
        constants[free] = some
        return adiabatic_rise(ages, *constants) - rises

    bounds = np.array([[0, 1e-4, 0, 0.3], [400, 100, half, 5]])[:, free]
    found = least_squares(gaps, constants[free], bounds=bounds, x_scale="jac")
    squares = float((gaps(found.x) ** 2).sum())
    errors = np.zeros(4)
    errors[free] = np.sqrt(np.diag(np.linalg.pinv(found.jac.T @ found.jac)) * squares / (len(ages) - len(free)))
    if not found.success or errors[0] > _UNSURE * constants[0] or constants[0] > 2 * rises.max():
        cause = say("the readings do not level off, so the final rise cannot be found")
        raise out_of_range("rises", cause)
    return constants, errors, (squares / len(ages)) ** 0.5


def _fit_steps(**given: Any) -> Iterator[Step]:
    constants, errors, left = _fitted(**given)
    for name, unit, value, error in zip(_KEYS, ("K", "1/day", "day", ""), constants, errors, strict=True):
        yield Step(name, value, unit, f"± {error:.2g}" if error else "")
    yield Step("RMS", left, "K")


def _identified(ages: Array, rises: Array, placing_temperatures: Array) -> identification.Identified:
    if rises.shape != (len(ages), len(placing_temperatures)):
        cause = say("give a row for each age and a column for each test")
        raise CellError("rises", cause)
    name = "rises"
    try:
        records = [
            identification.from_readings(t, ages, own) for t, own in zip(placing_temperatures, rises.T, strict=True)
        ]
        name = "placing_temperatures"
        return identification.Identified(records)
    except ValueError as error:
        raise CellError(name, str(error)) from None


def _model_steps(**given: Any) -> Iterator[Step]:
    model = _identified(**given)
    yield Step(Text("reference test"), model.reference.temperature, "°C", Text("the one that ends highest"))
    yield Step(
        Text("tail"),
        identification.TAIL * given["rises"][-1].min(),
        "K",
        Text("above this rise, the activation energy is kept constant"),
    )


_AGES = Rising("ages", "day", Text("Age at each reading"), least=0, most=365)


@declare(
    "XT_ADIABATIC_FIT",
    Text("Constants of the adiabatic curve that fits a test"),
    _AGES,
    Many("rises", "K", Text("Rise above the placing temperature"), least=-2, most=200),
    Word(
        "form",
        "",
        Text("plain fits only rise and rate; delay, shape or both fits those too"),
        "plain",
        choices=tuple(_FREED),
    ),
    equation=Text("least Σ (rise × (1 − exp(−rate × (age − delay)^shape)) − reading)²"),
    steps=_fit_steps,
    unit="",
    source=Text("Least squares on {paper}, eq. 2", paper=HYDRATION),
    notes="Returns a column: rise, rate, delay, shape, and the root mean square error in K. `XT_EXPLAIN` adds the "
    "standard errors.",
    example=Example(
        ([[1, 2, 3, 4]], [[20, 30, 35, 37.5]]),
        [[40], [0.693147], [0], [1], [0]],
        "what is left of 40 K halves every day, so the rate is ln 2",
        1e-5,
    ),
)
def _fit(**given: Any) -> Array:
    constants, _, left = _fitted(**given)
    return np.append(constants, left)


@declare(
    "XT_HYDRATION_MODEL",
    Text("Activation energy and reference rate against released heat"),
    _AGES,
    Table("rises", "K", Text("A row for each age, a column for each test"), least=-2, most=200),
    Many("placing_temperatures", "°C", Text("Placing temperature of each test"), least=-10, most=80),
    equation=Text("rate(Q, T) = rate(Q, 20 °C) × exp(−E(Q)/R × (1/T − 1/293.15))"),
    steps=_model_steps,
    unit="",
    source=Text("{paper}, eq. 3", paper=HYDRATION),
    notes="Returns 19 rows, at each twentieth of the greatest rise: released heat as a rise in K, E/R in K, and the "
    "rate of heating at 20 °C in K/day. It is the model that a case uses when `heat` is `tests`.",
    example=Example(
        ([[n] for n in range(1, 7)], [[5 * n, 10 * n] for n in range(1, 7)], [[20, 30]]),
        [[3, 6284]],
        "twice as fast 10 K warmer: ln 2 / (1/296.15 − 1/306.15) = 6284",
        5,
    ),
)
def _model(**given: Any) -> Array:
    model = _identified(**given)
    heats = model.reference.rises[-1] * np.arange(1, 20) / 20
    return np.column_stack([heats, np.interp(heats, model.heats, model.activations), model.rate(heats, 20.0)])
