"""Functions for a mix under a design code."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from xlthermal.codes import CODES, mixes
from xlthermal.codes.code import Exposure, Recipe
from xlthermal.codes.constants import built_in
from xlthermal.codes.japan import strength_at
from xlthermal.codes.quantities import CURVE, STRENGTH, THERMAL
from xlthermal.codes.sources import STATUSES
from xlthermal.codes.working import Working
from xlthermal.concrete import heat
from xlthermal.concrete import strength as formulas
from xlthermal.functions.machinery.arguments import Each, Word
from xlthermal.functions.machinery.by_code import CODE, CONSTANTS, UNCHECKED_SOURCE, Worked, key_of, tables_with
from xlthermal.functions.machinery.cells import CellError, Grid
from xlthermal.functions.machinery.declaration import Example, Step, declare
from xlthermal.text import Text, fold, hint, say

SUBJECT = Text("Mixes")

_WITH_AGE = ("adiabatic", "fc", "ft", "modulus")
_MIX = (
    Word("cement_type", "", Text("N, M, L, H, BB or FB, or its Japanese name")),
    Each("cement", "kg/m³", Text("All the binder"), least=50, most=1000),
    Each("water_cement", "", Text("Water over all the binder"), least=0.2, most=0.9, advice=Text("give 0.45, not 45")),
)
_BY_CODE = Text("by the code's formula")


def _mix_line(
    working: Working,
    cement_type: str,
    placing_temperature: float,
    quantity: str,
    code: str,
    age: float | None,
    **sheet: Any,
) -> str:
    rules = CODES[code]
    recipe = Recipe(key_of(rules.cements, "cement_type", cement_type), **sheet)
    if quantity in _WITH_AGE and age is None:
        raise CellError("age", say("a value is needed"))
    if quantity in THERMAL:
        rules.thermal(working, recipe)
    if quantity in (*CURVE, "adiabatic", "warnings"):
        mixes.curve(rules, working, recipe, placing_temperature)
    if quantity not in (*THERMAL, *CURVE, "adiabatic"):
        rules.hardening(working, recipe)
    if age is not None and quantity in _WITH_AGE:
        _at_age(working, quantity, age)
    return quantity


def _at_age(working: Working, quantity: str, age: float) -> None:
    working.given(age=age)
    if quantity == "adiabatic":
        rise = heat.adiabatic_rise(age, *(working[name] for name in CURVE))
        working.step("adiabatic", float(rise), "{rise} × (1 − exp(−{rate} × max({age} − {delay}, 0)^{shape}))")
        return
    working.step("t", max(age - working["setting_age"], 0.0), "max({age} − {setting_age}, 0)")
    fc = working.step("fc", float(strength_at(working, age)), "{fc_scale} × {t} / ({a} + {b} × {t})")
    ft = formulas.tensile(fc, working["tensile_factor"], working["tensile_power"])
    working.step("ft", float(ft), "{tensile_factor} × {fc}^{tensile_power}")
    modulus = formulas.modulus(fc, working["modulus_factor"], working["modulus_power"])
    working.step("modulus", float(modulus), "{modulus_factor} × {fc}^{modulus_power}")


_mix = Worked("XT_MIX", _mix_line)


def _mix_steps(**arguments: Any) -> Iterator[Step]:
    return iter(()) if arguments["quantity"] == "warnings" else _mix.steps(**arguments)


@declare(
    "XT_MIX",
    Text("A constant of a mix by a design code, or its heat or strength at an age"),
    *_MIX,
    Each("placing_temperature", "°C", Text("Temperature when placed")),
    Word(
        "quantity",
        "",
        Text("Such as rise, rate, delay, shape or fc28; with an age, adiabatic, fc, ft or modulus; or warnings"),
        choices=(*CURVE, *STRENGTH, *THERMAL, *_WITH_AGE, "warnings"),
    ),
    CODE,
    Each("age", "day", Text("Age; for strength and modulus, the effective age"), None, least=0, most=36_600),
    Each("strength", "N/mm²", Text("Specified strength at 28 days; jsce2007 needs it"), None, least=5, most=150),
    CONSTANTS,
    equation=_BY_CODE,
    steps=_mix_steps,
    unit="",
    source=UNCHECKED_SOURCE,
    notes="[Mixes and codes](../mixes.md) has the formulas and their ranges. A value a little outside a table's range "
    "still gives a number, so **keep a `warnings` cell in view**. `fc_scale` is what a material's `fc91` takes, with "
    "`a`, `b` and `setting_age`; it is not the strength at 91 days. `modulus` is before ψ.",
    example=Example(("BB", 300, 0.55, 20, "rise"), 51.304, "by hand: 17.9 + 34.5 + (−0.149 + 0.0942) × 20"),
)
def _mix_value(constants: Grid | None, **arguments: Any) -> Any:
    if arguments["quantity"] != "warnings":
        return _mix(constants, **arguments)
    for name, value in arguments.items():
        if getattr(value, "ndim", 0):
            raise CellError(name, say("one value is needed, not a range"))
    working, _ = _mix.run(tables_with(constants), **arguments)
    return " | ".join(f"{key}: {cause}" for key, cause in working.doubts) or "none"


def _shrinkage_line(
    working: Working,
    cement_type: str,
    age: float,
    peak_temperature: float,
    thickness: float | None,
    effective_age: float | None,
    code: str,
    **sheet: Any,
) -> str:
    rules = CODES[code]
    # Shrinkage does not depend on the strength, but a code may need one to describe the mix.
    recipe = Recipe(key_of(rules.cements, "cement_type", cement_type), **sheet, fc28=30.0)
    if recipe.humidity is not None:
        for name, value in (("drying_from", recipe.drying_from), ("thickness", thickness)):
            if value is None:
                raise CellError(name, say("a value is needed"))
    rules.thermal(working, recipe)
    rules.hardening(working, recipe)
    working.doubts += [("peak_temperature", cause) for cause in rules.peak_doubts(working, peak_temperature)]
    strains = rules.strains(working, recipe)
    mixes.check_strains(strains.values())

    exposure = Exposure(age if effective_age is None else effective_age, age, peak_temperature, thickness or 0.0)
    for part, strain in strains.items():
        basis = "; ".join(f"{{{name}}}" for name in working.lines if name.startswith(f"{part}_"))
        working.step(part, float(strain(exposure)), f"f({basis})")
    working.step("shrinkage", sum(working[part] for part in strains), " + ".join(f"{{{part}}}" for part in strains))
    return "shrinkage"


_shrinkage = Worked("XT_MIX_SHRINKAGE", _shrinkage_line)
declare(
    "XT_MIX_SHRINKAGE",
    Text("Shrinkage of a mix by a design code: autogenous and drying, less an additive's expansion"),
    *_MIX,
    Each("age", "day", Text("Age of the concrete"), least=0, most=36_600),
    Each("peak_temperature", "°C", Text("Highest temperature of the concrete"), least=0, most=100),
    Each("expansive", "kg/m³", Text("Dose of expansive additive"), None, least=5, most=100),
    Each("humidity", "%", Text("Mean humidity of the air. Blank: no drying"), None, least=30, most=95),
    Each("drying_from", "day", Text("The age at which curing ends"), None, least=0, most=3660),
    Each("thickness", "m", Text("Thickness of the lift"), None, least=0.05, most=100),
    Each(
        "effective_age",
        "day",
        Text("Effective age, used for all but drying shrinkage. Blank: the age"),
        None,
        least=0,
        most=36_600,
    ),
    CODE,
    CONSTANTS,
    equation="{shrinkage}",
    steps=_shrinkage.steps,
    unit="",
    source=UNCHECKED_SOURCE,
    notes="Shrinkage is positive. [Mixes and codes](../mixes.md#shrinkage-and-expansion) has the formulas.",
    example=Example(
        ("N", 300, 0.5, 10_000, 60), 131.57e-6, "by hand: 3070 exp(−3.6) + 50 (1 − exp(−3.072)), in millionths", 1e-8
    ),
)(_shrinkage)


def _placing_line(working: Working, air: float, code: str) -> str:
    CODES[code].placing_temperature(working, air)
    return "temperature"


_placing = Worked("XT_PLACING_TEMP", _placing_line)
declare(
    "XT_PLACING_TEMP",
    Text("Temperature of fresh concrete that is neither cooled nor heated"),
    Each("air", "°C", Text("The day's mean air temperature"), least=-35, most=45),
    CODE,
    CONSTANTS,
    equation="{temperature}",
    steps=_placing.steps,
    unit="°C",
    source=Text("The air plus 5 K, from one source. The floor of 5 °C, below which a mix is warmed, is our own"),
    example=Example((24,), 29, "by hand: 24 + 5"),
)(_placing)


def listing(start: str | None) -> Grid:
    """List the built-in constants. The source is left blank, since a value that has a source counts as the user's own."""
    every = [constant for row in built_in().values() for constant in row]
    chosen = [constant for constant in every if fold(constant.name).startswith(fold(start or ""))]
    if not chosen:
        tables = dict.fromkeys(constant.row.rpartition(".")[0] for constant in every)
        raise CellError("start", say("no constant's name begins with this; {hint}", hint=hint(start or "", tables)))
    rows = [
        [one.name, one.value if one.is_known else "", "", f"{STATUSES[one.status]}: {one.source}"] for one in chosen
    ]
    return [["name", "value", "source", "note"], *rows]


declare(
    "XT_CONSTANTS",
    Text("The built-in constants, each with its status, in the form in which yours replace them"),
    Word("start", "", Text("The start of the constants' names, such as jci.rise. Blank: all"), None),
    equation=Text("a table of name, value, source and note"),
    unit="",
    source=UNCHECKED_SOURCE,
    notes="Paste it as values, and change what your books say otherwise: [your own tables](../mixes.md#your-own-tables).",
    example=Example(
        ("site.cover.plywood",), [["name", "value"], ["site.cover.plywood.film", 8]], "7 kcal/(m²·h·°C), rounded"
    ),
)(listing)
