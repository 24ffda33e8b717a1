"""Functions for the UK's and the US's checks."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import numpy as np

from xlthermal.codes import mixes
from xlthermal.codes.aci import concrete as aci
from xlthermal.codes.aci.concrete import Aci
from xlthermal.codes.bars import read_bars
from xlthermal.codes.blends import AGGREGATES
from xlthermal.codes.ciria import concrete as ciria
from xlthermal.codes.ciria import formulas as ciria_formulas
from xlthermal.codes.ciria.concrete import Ciria
from xlthermal.codes.ciria.formulas import STAGES
from xlthermal.codes.code import Recipe
from xlthermal.codes.working import Refused, Working
from xlthermal.errors import InputError
from xlthermal.functions.machinery.arguments import Each, Word
from xlthermal.functions.machinery.by_code import CONSTANTS, Worked, key_of
from xlthermal.functions.machinery.declaration import Example, declare
from xlthermal.text import Text, say

SUBJECT = Text("CIRIA C766 and ACI 301")

_GUIDE = Text("CIRIA C766, as others quote it. XT_EXPLAIN gives each constant's status")
_MORE = "[The UK and US checks](../uk-and-us.md) has the formulas and their ranges."
_BINDER = Each("cement", "kg/m³", Text("All the binder"), least=50, most=1000)
_PLACED = Each("placing_temperature", "°C", Text("Temperature when placed"))
_SLAG = Each("slag", "%", Text("Slag (ggbs), of the binder"), None, least=0, most=100)
_ASH = Each("fly_ash", "%", Text("Fly ash, of the binder"), None, least=0, most=100)
_THICKNESS = Each(
    "thickness", "m", Text("Thickness of the lift"), least=0.1, most=10, advice=Text("is the value in mm?")
)
_AGGREGATE = Word("aggregate", "", Text("The coarse aggregate"), None, choices=tuple(AGGREGATES))
_ANY_RATIO = 0.5  # CIRIA's formulas do not depend on the water


def _heat_line(working: Working, age: float, placing_temperature: float, **sheet: Any) -> str:
    code = Ciria()
    mixes.curve(code, working, Recipe("CEM I", water_cement=_ANY_RATIO, **sheet), placing_temperature)
    working.given(t=24 * age, u=max(24 * age - working["slow_wait"], 0.0))
    formula = "{final_rise} / 2 × (1 − exp(−{quick_rate} × {t}^{quick_power}) + {u} / ({u} + {slow_span}))"
    working.step("adiabatic", float(code.own_heat(working).released(np.array(age))), formula)
    return "adiabatic"


_heat = Worked("XT_CIRIA_HEAT", _heat_line, most_cells=2000)
declare(
    "XT_CIRIA_HEAT",
    Text("Adiabatic rise of a binder with ggbs or fly ash, by CIRIA C766"),
    Each("age", "day", Text("Age of the concrete"), least=0, most=36_600),
    _BINDER,
    _PLACED,
    _SLAG,
    _ASH,
    CONSTANTS,
    equation="{adiabatic}",
    steps=_heat.steps,
    unit="K",
    source=_GUIDE,
    notes=_MORE,
    example=Example((1, 340, 20), 43.6, "a separate calculation of the same formulas", 0.05),
)(_heat)


@lru_cache(maxsize=256)
def _wall_peak(thickness: float, form: str, air: float, placed: float, **mix: float | None) -> float:
    """Find a wall's peak temperature by FEM, on a slice whose top and bottom pass no heat."""
    from xlthermal.files.case import read_tables
    from xlthermal.solving import solve_case

    edges = {"x0": 0, "x1": thickness, "y0": 0, "y1": 0.1}
    tables = {
        "analysis": {"code": "ciria", "duration": max(7.0, 4 * thickness**2 + 7 * thickness), "output_step": 24},
        "ambient": {"temperature": air},
        "mixes": [{"name": "mix", "cement_type": "CEM I", "water_cement": _ANY_RATIO, "strength": 30, **mix}],
        "blocks": [{"name": "wall", "material": "mix", **edges, "cast": 0, "temperature": placed}],
        "surfaces": [{"block": "all", "side": "all", "film": 0}, {"block": "all", "side": "sides", "cover": form}],
    }
    try:
        result = solve_case(read_tables(tables))
    except InputError as error:
        raise Refused("form", error.faults[0].cause) from None
    if result.peak.day > result.days[-1] - 1:
        raise Refused("form", say("the wall is still warming at the end of the analysis; solve it as a pour case"))
    return result.peak.value


def _t1_line(working: Working, thickness: float, form: str, placing_temperature: float, air: float, **mix: Any) -> str:
    code = Ciria()
    mixes.curve(code, working, Recipe("CEM I", water_cement=_ANY_RATIO, **mix), placing_temperature)
    try:
        code.film(working, form, None)
    except Refused as refused:
        raise Refused("form", refused.cause) from None
    peak = _wall_peak(thickness, form, air, placing_temperature, **mix)
    working.given(thickness=thickness, mean_air=air)
    working.step("peak", peak, "FEM({thickness}; {film}; {conductivity}; {final_rise}; {quick_rate}; {slow_span})")
    working.step("T1", max(peak - air, 0.0), "max({peak} − {mean_air}, 0)")
    return "T1"


_t1 = Worked("XT_CIRIA_T1", _t1_line, most_cells=100)
declare(
    "XT_CIRIA_T1",
    Text("T1 of a wall: its peak temperature minus the mean air temperature, by FEM with the heat of CIRIA C766"),
    _THICKNESS,
    _BINDER,
    Word("form", "", Text("steel, plywood, or any other cover. It stays on")),
    Each("placing_temperature", "°C", Text("Temperature when placed"), 20.0),
    Each("air", "°C", Text("The day's mean air temperature"), 15.0, least=-35, most=45),
    _SLAG,
    _ASH,
    equation="{T1}",
    steps=_t1.steps,
    unit="K",
    source=_GUIDE,
    notes=f"Heat flows through the thickness only, and there is no sun. {_MORE}",
    example=Example((0.5, 340, "plywood"), 36, "the guide's table, for C30/37", 2),
)(_t1)


def _restraint_line(working: Working, stage: str, level: float | None, **wall: float) -> str:
    if level is not None and level > wall["height"]:
        raise Refused("level", say("the level is above the top of the wall"))
    area = wall.pop("thickness") * wall["height"]
    ciria_formulas.restraint(working, ciria_formulas.Wall(area=area, **wall), level)
    return f"restraint_{stage}"


_restraint = Worked("XT_CIRIA_RESTRAINT", _restraint_line)
declare(
    "XT_CIRIA_RESTRAINT",
    Text("Restraint of a wall on a base, by CIRIA C766"),
    _THICKNESS,
    Each("height", "m", Text("Height of the wall"), least=0.1, most=100),
    Each("length", "m", Text("Length between joints"), least=0.5, most=2000),
    Each("base_area", "m²", Text("Section of the base"), least=0.01, most=1e4),
    Word("stage", "", Text("early for the early age, or late for the long term"), "early", choices=STAGES),
    Each("level", "m", Text("Height above the joint. Blank: a tenth of the length"), None, least=0),
    CONSTANTS,
    equation=Text("by the code's formula"),
    steps=_restraint.steps,
    unit="",
    source=_GUIDE,
    notes=_MORE,
    example=Example((0.5, 4, 12, 2.28), 0.47, "the guide's first example", 0.01),
)(_restraint)

_CHECKED = tuple(
    f"{name}_{stage}"
    for name in ("width", "risk", "least_steel", "restrained", "capacity", "opening")
    for stage in STAGES
)


def _check_line(
    working: Working, quantity: str, strength: float, thickness: float, bars: str, bar_cover: float, **given: Any
) -> str:
    ciria.properties(working, Recipe("CEM I", 0.0, _ANY_RATIO, strength, aggregate=given["aggregate"]))
    early, late, at_ends = given["restraint_early"], given["restraint_late"], given["restrained"] == "ends"
    working.step("restraint_early", early)
    working.step("restraint_late", early if late is None else late)
    working.step("T1", given["t1"])
    working.step("T2", given["t2"])
    working.step("drying_strain", given["drying_strain"] / ciria.MILLIONTH)
    ciria_formulas.strains(working, strength)
    ciria_formulas.least_steel(working, thickness, given["yield_strength"], at_ends)
    ciria_formulas.widths(working, read_bars(bars), bar_cover, thickness, at_ends)
    if quantity.startswith(("width", "crack_width")) and not ciria_formulas.has_least_steel(working):
        working.doubts.append(("bars", say("the steel is under the minimum, so the bars may yield at a crack")))
    return quantity


_check = Worked("XT_CIRIA", _check_line)
declare(
    "XT_CIRIA",
    Text("Crack width, risk of cracking or minimum steel, by CIRIA C766"),
    Word(
        "quantity",
        "",
        Text("Such as crack_width, width_early, risk_late, least_steel_late or allowed_difference"),
        choices=("crack_width", *_CHECKED, "crack_spacing", "steel", "allowed_difference"),
    ),
    Each("strength", "N/mm²", Text("fck, which is 30 for C30/37"), least=5, most=150),
    _THICKNESS,
    Word("bars", "", Text("Size and spacing on each face, as H16-200")),
    Each("bar_cover", "mm", Text("Concrete over the bars"), least=10, most=500),
    Each("t1", "K", Text("Fall from the peak to the mean air, T1"), least=0, most=100),
    Each("t2", "K", Text("Seasonal fall, T2"), least=0, most=60),
    Each(
        "drying_strain",
        "",
        Text("Drying shrinkage, εcd"),
        least=0,
        most=0.002,
        advice=Text("give 0.0003, not 300 microstrain"),
    ),
    Each("restraint_early", "", Text("R1, before creep"), least=0, most=1),
    Each("restraint_late", "", Text("Long-term restraint R2 and R3. Blank: the same as R1"), None, least=0, most=1),
    _AGGREGATE,
    Word("restrained", "", Text("Where the member is restrained: edge or ends"), "edge", choices=("edge", "ends")),
    Each("yield_strength", "N/mm²", Text("fyk of the bars"), 500.0, least=200, most=700),
    CONSTANTS,
    equation=Text("by the code's formula"),
    steps=_check.steps,
    unit="",
    source=_GUIDE,
    notes="Widths are in mm, strains come back in millionths, and steel is in mm²/m on each face. A width holds only with "
    f"the minimum steel, so **keep `steel` and `least_steel_late` in view**. {_MORE}",
    example=Example(
        ("crack_width", 30, 0.5, "H16-200", 40, 26.4, 20, 82e-6, 0.47, 0.4, "flint"),
        0.14,
        "the guide's first example",
        0.005,
    ),
)(_check)

_THERMAL = ("conductivity", "specific_heat", "density", "expansion")


def _aci_line(working: Working, cement_type: str, quantity: str, **sheet: Any) -> str:
    code = Aci()
    recipe = Recipe(key_of(code.cements, "cement_type", cement_type), **sheet)
    code.thermal(working, recipe)
    aci.hydration(working, recipe)
    return quantity


_aci = Worked("XT_ACI_MIX", _aci_line)
declare(
    "XT_ACI_MIX",
    Text("A hydration constant or a thermal property of a US mix"),
    Word("cement_type", "", Text("I, I/II or V")),
    _BINDER,
    Each("water_cement", "", Text("Water over all the binder"), least=0.2, most=0.9, advice=Text("give 0.45, not 45")),
    Word(
        "quantity",
        "",
        Text("total_heat, ultimate_degree, tau, beta, energy or activation; or a thermal property"),
        choices=(
            "total_heat",
            "ultimate_degree",
            "tau",
            "beta",
            "energy",
            "activation",
            "reference_temperature",
            *_THERMAL,
        ),
    ),
    _SLAG,
    _ASH,
    Word("ash_class", "", Text("F or C"), None),
    Each(
        "retarder", "%", Text("Solids of a retarding water reducer, as a share of the binder"), None, least=0, most=0.5
    ),
    _AGGREGATE,
    CONSTANTS,
    equation=Text("by the code's formula"),
    steps=_aci.steps,
    unit="",
    source=Text("Riding and others, 2012, from memory; it gives the constants that ConcreteWorks saves"),
    notes="The results are in SI, as a material with `heat = schindler` takes them; `energy` is in J/mol. A mill "
    f"certificate's values go in `constants`, as `aci.cement.I_II.c3s`. {_MORE}",
    example=Example(("I/II", 341, 0.44, "tau", 17.39, 21.74, "F", 0.35), 29.401, "a file saved by ConcreteWorks", 0.15),
)(_aci)
