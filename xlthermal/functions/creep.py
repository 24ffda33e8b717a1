"""Functions for creep and shrinkage."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from xlthermal.arrays import Array, Values
from xlthermal.concrete import creep, eurocode, model_code, shrinkage
from xlthermal.functions.machinery.arguments import Each, Many, One, Rising, Table, Word
from xlthermal.functions.machinery.cells import CellError, out_of_range, same_length
from xlthermal.functions.machinery.declaration import Example, Step, declare
from xlthermal.functions.machinery.sources import CREEP, MODEL_CODE
from xlthermal.text import Text, say

SUBJECT = Text("Creep and shrinkage")
_AT_THE_END = (
    Text("elastic, at the last age"),
    Text("delayed, at the last age"),
    Text("rapid flow, at the last age"),
    Text("slow flow, at the last age"),
)


def _model_steps(humidity: float, thickness: float, cement: str, loading_age: float) -> Iterator[Step]:
    model = creep.Model(humidity, thickness, cement)
    yield Step(
        "R",
        ratio := model.strength_ratio(loading_age),
        "",
        Text("strength at first loading over that at 28 days, eq. 7"),
    )
    yield Step(
        "φ_fa",
        rapid := model.rapid_share(loading_age) / ratio**0.5,
        "",
        f"0.8 × (1 − {{R}} × {model.cement.inverse_final}) / √{{R}}",
    )
    yield Step("φ_f0", model.basic_flow, "", "4.528 − 0.0363 × {humidity}")
    yield Step(Text("A and λ of K_f"), [*model.shares, *model.rates], "", Text("table 3"))
    yield Step("φ_fr", model.slow_flow(rapid), "", f"{{φ_f0}} − {{φ_fa}} / {model.final:.5g}")


def _loaded(ages: Array, stresses: Array, **concrete: Any) -> Array:
    same_length(ages=ages, stresses=stresses)
    if ages[0] == 0 and stresses[0]:
        raise out_of_range("ages", say("concrete bears no stress at age 0"))
    history = creep.History(creep.Model(**concrete), np.maximum(ages, 1e-12))
    for stress in stresses[:-1].tolist():
        history.hold(stress)
    return history.parts()


def _strain_steps(
    ages: Array, stresses: Array, e28: float, output: str, strength: float | None, **concrete: Any
) -> Iterator[Step]:
    yield from _model_steps(**concrete, loading_age=max(ages[(stresses != 0).argmax()], 1e-12))
    for name, value in zip(_AT_THE_END, _loaded(ages, stresses, **concrete)[-1] / e28, strict=True):
        yield Step(name, value)


def _flagged(table: Array, ages: Array, stresses: Array, strength: float | None, **concrete: Any) -> Any:
    if strength is None:
        return table
    is_high = abs(stresses) > strength * creep.Model(**concrete).strength_ratio(ages) / 2
    flag = say("the stress is above half the strength: outside the model")
    return [[*row, flag if high else ""] for row, high in zip(table.tolist(), is_high, strict=True)]


_AGES = Rising("ages", "day", Text("Age of the concrete at each row"), least=0, most=1e6)
_AGE = Each("age", "day", Text("Age of the concrete"), least=0, most=1e9)
_LOADED = Each("loading_age", "day", Text("Age when loaded"), least=0.01, most=1e6)
_E28 = One("e28", "N/mm²", Text("Modulus at 28 days"), least=1000, most=100_000, advice=Text("it is in N/mm²"))
_HUMIDITY = Text("Relative humidity of the air")
_SIZE = Text("Notional thickness: twice the area over the drying perimeter")
_CONCRETE = (
    One("humidity", "%", _HUMIDITY, least=creep.HUMIDITIES[0], most=creep.HUMIDITIES[1]),
    One("thickness", "m", _SIZE, least=creep.THICKNESSES[0], most=creep.THICKNESSES[1]),
    Word("cement", "", Text("normal, rapid or ultra"), "normal", choices=tuple(creep.CEMENTS)),
)
_STRENGTH = One(
    "strength",
    "N/mm²",
    Text("Compressive strength at 28 days; adds a column that flags too high a stress"),
    None,
    above=0,
    most=300,
)
_SOURCE = Text("{paper}, eq. 4 to 13", paper=CREEP)
_BY_HAND = "by hand, a day after loading at 28 days: R = 1.000, φ_fa = 0.248, and 0.4 × 0.28"


@declare(
    "XT_CREEP_STRAIN",
    Text("Elastic plus creep strain under a history of stress"),
    _AGES,
    Many("stresses", "N/mm²", Text("Stresses; each acts from its own age until the next age"), least=-300, most=300),
    _E28,
    *_CONCRETE,
    Word(
        "output",
        "",
        Text("total, or parts: elastic, delayed, rapid flow, slow flow"),
        "total",
        choices=("total", "parts"),
    ),
    _STRENGTH,
    equation="Σ Δσ / E(t) + (0.4 Σ Δσ (0.28 + k_vr) + Σ φ_fa Δσ_new + ∫ σ φ_fr dK_f) / {e28}",
    steps=_strain_steps,
    unit="",
    source=_SOURCE,
    notes="Returns the strain at each age, just before that row's stress takes over, with the sign of the stress. The model "
    "is for hardened concrete at up to half its strength. The [methods page](../methods.md#creep-and-shrinkage) says how "
    "the paper's damaged parts were read.",
    example=Example(([[28], [29]], [[10], [10]], 25000, 70, 0.2), [[0], [5.44e-4]], _BY_HAND, 1e-7),
)
def _strain(ages: Array, stresses: Array, e28: float, output: str, strength: float | None, **concrete: Any) -> Any:
    parts = _loaded(ages, stresses, **concrete) / e28
    return _flagged(
        parts if output == "parts" else parts.sum(axis=1, keepdims=True), ages, stresses, strength, **concrete
    )


@declare(
    "XT_RELAXATION",
    Text("Stress under a history of strain, with creep"),
    _AGES,
    Many(
        "strains",
        "",
        Text("The strain at each age"),
        least=-0.02,
        most=0.02,
        advice=Text("give 0.0001, not 100 microstrain"),
    ),
    _E28,
    *_CONCRETE,
    _STRENGTH,
    equation=Text("the stresses for which XT_CREEP_STRAIN gives the strains"),
    unit="N/mm²",
    source=_SOURCE,
    notes="A row's stress holds until the next age, and gives the next row's strain. So the first strain is not used, and "
    "the last stress repeats. Make the steps short after a change: ten to each tenfold of time is within 1%.",
    example=Example(([[28], [29]], [[0], [5.44e-4]], 25000, 70, 0.2), [[10], [10]], _BY_HAND, 0.002),
)
def _relaxation(ages: Array, strains: Array, e28: float, strength: float | None, **concrete: Any) -> Any:
    same_length(ages=ages, strains=strains)
    if len(ages) < 2:
        raise CellError("ages", say("two or more ages are needed"))
    history = creep.History(creep.Model(**concrete), np.maximum(ages, 1e-12))
    for strain in strains[1:].tolist():
        history.reach(strain * e28)
    stresses = np.array(history.stresses + history.stresses[-1:])
    return _flagged(stresses[:, None], ages, stresses, strength, **concrete)


@declare(
    "XT_CREEP_COEFFICIENT",
    Text("Creep coefficient under a constant stress"),
    _AGE,
    _LOADED,
    *_CONCRETE,
    equation="0.4 × (0.28 + k_vr) + {φ_fa} + {φ_fr} × (K_f(age) − K_f(loading_age + 1))",
    unit="",
    source=_SOURCE,
    steps=lambda age, **given: _model_steps(**given),
    notes="Creep strain over the elastic strain with the 28-day modulus.",
    example=Example((29, 28, 70, 0.2), 0.36, _BY_HAND, 1e-3),
)
def _coefficient(age: Values, loading_age: Values, **concrete: Any) -> Values:
    return creep.Model(**concrete).coefficient(age, loading_age)


@declare(
    "XT_SHRINKAGE",
    Text("Shrinkage from a series of exponentials"),
    Each("age", "day", Text("Time since drying began"), least=0),
    Table("terms", "", Text("One row for each term: amount, and rate per day"), least=0),
    equation="Σ A × (1 − exp(−λ × {age}))",
    unit="",
    source=Text("{paper}, section 3; its coefficients were not at hand", paper=CREEP),
    example=Example((100, [[4e-4, 0.01]]), 2.52848e-4, "by hand: 0.0004 × (1 − 1/e)", 1e-9),
)
def _shrinkage(age: Values, terms: Array) -> Values:
    if terms.shape[1] != 2 or len(terms) > 20:
        raise CellError("terms", say("give two columns, amount and rate, and at most 20 rows"))
    return creep.series(age, *terms.T)


def _fit(ages: Array, values: Array) -> Array:
    same_length(ages=ages, values=values)
    if (ages > 0).sum() < 6 or not values.any():
        raise CellError("values", say("six or more values are needed, and not all may be zero"))
    terms = shrinkage.fitted_series(ages, values)
    if (worst := abs(creep.series(ages, *terms) - values).max() / values.max()) > 0.1:
        cause = say(
            "the best series misses the values by {worst:.0%}; a series suits only a curve that rises and levels off",
            worst=worst,
        )
        raise out_of_range("values", cause)
    return np.column_stack(terms)


declare(
    "XT_SERIES_FIT",
    Text("The three-term series that fits a tabulated curve"),
    Rising("ages", "day", Text("Time since the curve began"), least=0, most=1e6),
    Many("values", "", Text("The curve, as positive numbers"), least=0, most=1e9),
    equation=Text("least Σ (Σ A (1 − exp(−λ t)) − value)², with no A negative"),
    unit="",
    source=Text("The form of {paper}, eq. 12", paper=CREEP),
    steps=lambda ages, values: [
        Step(Text("greatest error"), abs(creep.series(ages, *_fit(ages, values).T) - values).max())
    ],
    notes="Returns three rows of amount and rate, for `XT_SHRINKAGE` or a material. It holds only over the ages given.",
    example=Example(
        (
            [[2.0**n for n in range(13)]],
            [[round(float(creep.series(2.0**n, (1, 2, 3), (0.2, 0.02, 0.002))), 6) for n in range(13)]],
        ),
        [[1, 0.2], [2, 0.02], [3, 0.002]],
        "the series that made the values",
        1e-4,
    ),
)(_fit)

declare(
    "XT_AUTOGENOUS_SHRINKAGE",
    Text("Autogenous shrinkage by the JSCE's formula"),
    Each("age", "day", Text("Effective age"), least=0),
    Each("water_cement", "", Text("Water-cement ratio"), least=0.2, most=0.7, advice=Text("give 0.45, not 45")),
    Each("setting_age", "day", Text("Age at setting"), 0.0, least=0),
    equation="{final} × (1 − exp(−{a} × ({age} − {setting_age})^{b}))",
    unit="",
    steps=lambda water_cement, **_: map(Step, ("final", "a", "b"), shrinkage.autogenous_constants(water_cement)),
    source=Text("JSCE, for ordinary Portland cement, from one secondary source; check your code"),
    example=Example((4, 0.3), 2.47411e-4, "by hand: 0.00307 × exp(−2.16) × (1 − exp(−1.2))", 1e-9),
)(shrinkage.autogenous)

_EUROCODE = (
    Each("fck", "N/mm²", Text("Characteristic cylinder strength"), least=12, most=90),
    Each("humidity", "%", _HUMIDITY, least=40, most=100),
    Each("thickness", "m", _SIZE, least=0.01, most=10, advice=Text("it is in m")),
    Word("cement", "", Text("Class S, N or R"), "n", choices=tuple(eurocode.CLASSES)),
)


@declare(
    "XT_EN1992_CREEP",
    Text("Creep coefficient by EN 1992-1-1:2004"),
    _AGE,
    _LOADED,
    *_EUROCODE,
    equation="{φ_RH} × {β_fcm} × {β_t0} × {β_c}",
    unit="",
    source=Text("EN 1992-1-1:2004, annex B, checked against structuralcodes"),
    steps=lambda **given: (Step(*pair) for pair in eurocode.creep_factors(**given).items()),
    example=Example((1e9, 32, 17, 100, 0.2), 1.6, "by hand, in the end and in water: 16.8 / 5 / 2.1", 1e-5),
)
def _en_creep(**given: Any) -> Values:
    return math.prod(eurocode.creep_factors(**given).values())


def _model_code_parts(age: Values, loading_age: Values, cement: str, **concrete: Values) -> dict[str, Values]:
    adjusted = model_code.adjusted_age(loading_age, cement)
    return model_code.coefficients(np.maximum(age - loading_age, 0.0), adjusted, **concrete)


@declare(
    "XT_MC2010_CREEP",
    Text("Creep coefficient by Model Code 2010"),
    _AGE,
    _LOADED,
    Each("fcm", "N/mm²", Text("Mean cylinder strength at 28 days"), least=20, most=130),
    *_EUROCODE[1:3],
    Word("cement", "", Text("slow, normal or rapid"), "normal", choices=tuple(model_code.CEMENTS)),
    equation="{φ_bc} + {φ_dc}",
    unit="",
    source=Text("{paper}, checked against structuralcodes", paper=MODEL_CODE),
    notes="Basic plus drying creep at 20 °C, over the elastic strain with the modulus at 28 days. A humidity of 100 gives "
    "the basic creep alone. Slow cement is class 32.5 N, normal is 32.5 R or 42.5 N, and rapid is any faster class.",
    steps=lambda **given: (Step(*pair) for pair in _model_code_parts(**given).items()),
    example=Example((130, 30, 38, 100, 0.5), 0.6607, "by hand: 1.8 / 12.760 × ln(1.035² × 100 + 1)", 1e-4),
)
def _model_code_creep(**given: Any) -> Values:
    return sum(_model_code_parts(**given).values())


@declare(
    "XT_EN1992_SHRINKAGE",
    Text("Drying plus autogenous shrinkage by EN 1992-1-1:2004"),
    _AGE,
    Each("drying_from", "day", Text("Age at which drying begins"), least=0),
    *_EUROCODE,
    equation="{drying} + {autogenous}",
    unit="",
    source=Text("EN 1992-1-1:2004, 3.1.4 and annex B, checked against structuralcodes"),
    steps=lambda **given: (Step(*pair) for pair in eurocode.shrinkages(**given).items()),
    example=Example((25, 7, 30, 100, 0.2), 3.1606e-5, "by hand, in water: 0.00005 × (1 − 1/e)", 1e-9),
)
def _en_shrinkage(**given: Any) -> Values:
    return sum(eurocode.shrinkages(**given).values())
