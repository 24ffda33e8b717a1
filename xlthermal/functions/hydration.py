"""Functions that turn adiabatic tests into the constants of a heat model."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from xlthermal.arrays import Array
from xlthermal.concrete import identification
from xlthermal.concrete.heat import adiabatic_rise
from xlthermal.functions.arguments import CellError, Many, Rising, Table, Word, out_of_range, same_length
from xlthermal.functions.declaration import Example, Step, declare
from xlthermal.functions.sources import HYDRATION
from xlthermal.text import Text, say

SUBJECT = Text("Adiabatic tests", "断熱温度上昇試験")
_KEYS = ("rise", "rate", "delay", "shape")
_FREED = {"plain": [0, 1], "delay": [0, 1, 2], "shape": [0, 1, 3], "both": [0, 1, 2, 3]}
_UNSURE = 0.25  # of the final rise: a standard error past this says that the test stopped too soon


def _fitted(ages: Array, rises: Array, form: str) -> tuple[Array, Array, float]:
    """The four constants, their standard errors, and the root mean square of what is left."""
    from scipy.optimize import least_squares

    same_length(ages=ages, rises=rises)
    free = _FREED[form]
    if (ages > 0).sum() <= len(free) or rises.max() < 1:
        count = len(free) + 1
        raise CellError(
            "rises",
            say(f"{count} readings or more are needed, with a rise", f"温度上昇のある測定値が {count} 点以上必要です"),
        )
    if ages[0] == 0 and abs(rises[0]) > 1:
        raise CellError(
            "rises", say("give the rise above the placing temperature", "打込み温度からの上昇量を入力してください")
        )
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
        cause = say(
            "they do not level off, so the final rise cannot be told", "上昇が収束しておらず、終局値を求められません"
        )
        raise out_of_range("rises", cause)
    return constants, errors, (squares / len(ages)) ** 0.5


def _fit_steps(**given: Any) -> Iterator[Step]:
    constants, errors, left = _fitted(**given)
    for name, unit, value, error in zip(_KEYS, ("K", "1/day", "day", ""), constants, errors, strict=True):
        yield Step(name, value, unit, f"± {error:.2g}" if error else "")
    yield Step("RMS", left, "K")


def _identified(ages: Array, rises: Array, placing_temperatures: Array) -> identification.Identified:
    if rises.shape != (len(ages), len(placing_temperatures)):
        cause = say("give a row for each age and a column for each test", "行が材齢、列が試験の表を入力してください")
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
    yield Step("reference test", model.reference.temperature, "°C", "the one that ends highest")
    yield Step("tail", identification.TAIL * given["rises"][-1].min(), "K", "past this the activation is held")


# fmt: off
_AGES = Rising("ages", "day", Text("Age at each reading", "測定時の材齢"), least=0, most=365)


@declare(
    "XT_ADIABATIC_FIT", Text("Constants of the adiabatic curve that fits a test", "断熱温度上昇試験に当てはめた曲線の定数"),
    _AGES, Many("rises", "K", Text("Rise above the placing temperature", "打込み温度からの上昇量"), least=-2, most=200),
    Word("form", "", Text("plain, or which to fit too: delay, shape, both", "plain、または追加で求める定数 delay・shape・both"),
         "plain", choices=tuple(_FREED)),
    equation="least Σ (rise × (1 − exp(−rate × (age − delay)^shape)) − reading)²", steps=_fit_steps, unit="",
    source=f"Least squares on {HYDRATION}, eq. 2",
    notes="Returns a column: rise, rate, delay, shape, and the root mean square error in K. `XT_EXPLAIN` adds the "
    "standard errors.",
    example=Example(([[1, 2, 3, 4]], [[20, 30, 35, 37.5]]), [[40], [0.693147], [0], [1], [0]],
                    "what is left of 40 K halves every day, so the rate is ln 2", 1e-5),
)
def _fit(**given: Any) -> Array:
    constants, _, left = _fitted(**given)
    return np.append(constants, left)


@declare(
    "XT_HYDRATION_MODEL",
    Text("Activation energy and reference rate against released heat", "積算発熱量に対する活性化エネルギーと基準発熱速度"),
    _AGES, Table("rises", "K", Text("A row for each age, a column for each test", "行が材齢、列が試験の温度上昇量"), least=-2, most=200),
    Many("placing_temperatures", "°C", Text("Of each test", "各試験の打込み温度"), least=-10, most=80),
    equation="rate(Q, T) = rate(Q, 20 °C) × exp(−E(Q)/R × (1/T − 1/293.15))", steps=_model_steps, unit="",
    source=f"{HYDRATION}, eq. 3",
    notes="Returns 19 rows, at each twentieth of the greatest rise: released heat as a rise in K, E/R in K, and the "
    "rate of heating at 20 °C in K/day. It is the model that a case uses when `heat` is `tests`.",
    example=Example(
        ([[n] for n in range(1, 7)], [[5 * n, 10 * n] for n in range(1, 7)], [[20, 30]]), [[3, 6284]],
        "twice as fast 10 K warmer: ln 2 / (1/296.15 − 1/306.15) = 6284", 5),
)
def _model(**given: Any) -> Array:
    model = _identified(**given)
    heats = model.reference.rises[-1] * np.arange(1, 20) / 20
    return np.column_stack([heats, np.interp(heats, model.heats, model.activations), model.rate(heats, 20.0)])
