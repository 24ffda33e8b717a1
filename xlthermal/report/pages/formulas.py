"""The method, and its formulas with this case's numbers in them. A formula keeps the units that it was made for."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator

import numpy as np

from xlthermal.concrete.heat import adiabatic_rise
from xlthermal.pour.case import strength
from xlthermal.pour.case.material import Material
from xlthermal.report import wording
from xlthermal.report.page import NOTE, WORDS, Cell, Page, Row
from xlthermal.report.pages import method
from xlthermal.report.pages.calculation import Calculation
from xlthermal.report.pages.inputs import ITEM
from xlthermal.text import Text

Formula = tuple[Text, str | Text]

_AGES = (1, 2, 3, 5, 7, 14, 28, 91)
_RISE = Text("Adiabatic rise")
_FC, _FT, _MODULUS = Text("Compressive strength"), Text("Tensile strength"), Text("Young's modulus")
_SYMBOLS_OF_HEAT = Text(
    "T is temperature and Ta the air's, ρ density, c specific heat, λ conductivity, h the film coefficient, Q the "
    "adiabatic rise in K, and t the age in days."
)
_SYMBOLS_OF_STRESS = Text(
    "Strength and moduli are in N/mm², and te is the age in days that drives them. α is thermal expansion, and εsh "
    "shrinkage."
)
_SYMBOLS_OF_CP = Text("Δε and Δφ are the free section's strain and curvature, and yg is the height of its centroid.")
_EFFECTIVE_AGES = {
    "calendar": "te = t",
    "maturity": "te = Σ Δt (T + 10) / 30",
    "arrhenius": "te = Σ Δt exp(13.65 − 4000 / (273 + T))",
}
_PSI = Text("Ee = ψ E, where ψ goes from {early:g} to {late:g} in {span:g} days from {since}")
_AUTOGENOUS = Text("The JSCE's formula, for a water-cement ratio of {ratio:g}")


def write(calculation: Calculation) -> None:
    result, case = calculation.result, calculation.case
    page = calculation.chapter(Text("Formulas", context="chapter"), Text("Method and formulas"))
    page.heading(Text("Temperature analysis"))
    for paragraph in method.of_heat(result, page.language, page.units):
        page.paragraph(paragraph, {"font_size": 9})
    general: list[Formula] = [
        (Text("Conduction"), "ρ c ∂T/∂t = ∇·(λ ∇T) + ρ c dQ/dt"),
        (Text("At an exposed face"), "−λ ∂T/∂n = h (T − Ta)"),
    ]
    _formulas(page, calculation, general, lambda one: _of_heat(one, calculation))
    page.paragraph(_SYMBOLS_OF_HEAT, NOTE)
    if case.analysis.stress != "none":
        page.heading(Text("Stress analysis"))
        for paragraph in method.of_stress(result, page.language, page.units):
            page.paragraph(paragraph, {"font_size": 9})
        _formulas(page, calculation, list(_of_method(calculation)), lambda one: _of_hardening(one, calculation))
        page.paragraph(_SYMBOLS_OF_STRESS, NOTE)
        if case.has_cp and case.analysis.geometry == "plane":
            page.paragraph(_SYMBOLS_OF_CP, NOTE)
    _by_age(page, calculation)


def _users(calculation: Calculation) -> dict[Material, list[str]]:
    """The lifts of each material."""
    users: dict[Material, list[str]] = defaultdict(list)
    for lift in calculation.result.lifts:
        for material in dict.fromkeys(part.material for part in lift.parts):
            users[material].append(lift.name)
    return users


def _subject(calculation: Calculation, materials: list[Material], is_short: bool = False) -> str:
    """Their names and their lifts. A short one names only the materials if it is for all of a mix's lifts."""
    users, mixes = _users(calculation), calculation.case.basis.mixes
    names = dict.fromkeys(mixes.get(material.name, material.name) for material in materials)
    if is_short and all(one in materials for one in users if mixes.get(one.name, one.name) in names):
        return ", ".join(names)
    return f"{', '.join(names)}: {', '.join(dict.fromkeys(lift for one in materials for lift in users[one]))}"


def _formulas(
    page: Page, calculation: Calculation, general: list[Formula], of: Callable[[Material], Iterator[Formula]]
) -> None:
    """Materials whose formulas are the same share their lines."""
    alike: dict[tuple[Formula, ...], list[Material]] = defaultdict(list)
    for material in _users(calculation):
        alike[tuple(of(material))].append(material)
    rows = [Row([label, Cell(formula, WORDS)]) for label, formula in general]
    for formulas, materials in alike.items():
        subject = _subject(calculation, materials)
        if len(formulas) == 1 and isinstance(formulas[0][1], str):
            rows.append(Row([formulas[0][0], Cell(f"{formulas[0][1]}    ({subject})", WORDS)]))
        elif formulas:
            rows += [Row([subject]), *(Row([label, Cell(formula, WORDS)]) for label, formula in formulas)]
    page.table([ITEM, Text("Formula")], rows, [10, 30])


def _since(symbol: str, start: float) -> str:
    return f"({symbol} − {start:.4g})" if start else symbol


def _of_heat(one: Material, calculation: Calculation) -> Iterator[Formula]:
    if own := calculation.case.basis.heats.get(one.name):
        yield _RISE, own.formula
    if one.heat in ("adiabatic", "arrhenius"):
        age = _since("t", one.delay) + (f"^{one.shape:.4g}" if one.shape != 1 else "")
        yield _RISE, f"Q = {one.rise:.4g} × (1 − exp(−{one.rate:.4g} × {age}))"
    if one.heat == "tests":
        yield _RISE, Text("Identified from the adiabatic tests")
    if one.heat == "schindler":
        yield (
            Text("Degree of hydration"),
            f"ξ = {one.ultimate_degree:.4g} × exp(−({one.tau:.4g} / (24 t))^{one.beta:.4g})",
        )
    if one.heat == "affinity":
        final = f"{one.ultimate_degree:.4g}"
        rate = f"{one.b1:.4g} × ({one.b2:.4g} / {final} + ξ) ({final} − ξ) exp(−{one.eta:.4g} ξ / {final})"
        yield Text("Degree of hydration"), f"dξ/dt = {rate}"
    if one.heat in ("schindler", "affinity"):
        yield _RISE, f"Q = {one.cement:.4g} × {one.total_heat:.4g} × 1000 ξ / ({one.density:g} × {one.specific_heat:g})"
    if one.heat in ("arrhenius", "schindler", "affinity"):
        usual = Text("that of the test") if one.heat == "arrhenius" else f"{one.reference_temperature:g} °C"
        pace = Text(
            "exp({activation:g} × (1 / T0 − 1 / T)) in kelvin, where T0 is {usual}",
            activation=one.activation,
            usual=usual,
        )
        yield Text("Factor on the rate"), pace


def _of_method(calculation: Calculation) -> Iterator[Formula]:
    case = calculation.case
    if calculation.result.mesh.is_elastic:
        yield Text("Stress by FEM"), "Δσ = D(Ee, ν) (Δε − α ΔT + Δεsh)"
    if case.has_cp and case.analysis.geometry == "plane":
        yield Text("Stress by CP"), "Δσ = Ee ((1 − R_N) Δε + (1 − R_M) Δφ (y − yg) − α ΔT + Δεsh)"
    held = (lift.period.factors for lift in calculation.result.lifts if lift.period)
    for factors in dict.fromkeys(held):
        yield Text("Restraint factors"), f"R_N = {factors.rn:.3g}, R_M1 = {factors.rm1:.3g}, R_M2 = {factors.rm2:.3g}"
    yield Text("Effective age"), _EFFECTIVE_AGES[case.analysis.age]
    yield wording.QUANTITIES["crack_index"].label, "Icr = ft / σ"


def _of_hardening(one: Material, calculation: Calculation) -> Iterator[Formula]:
    """A tested property has its tests in place of its formula."""
    tests, by_tests = one.laboratory, Text("A curve through the tested values")
    tested = [label for label, own in zip((_FC, _FT, _MODULUS), tests[:3], strict=True) if own]
    for label, formula in _by_formulas(one, calculation):
        yield label, by_tests if label in tested else formula
    if tests.shrinkage:
        yield Text("Shrinkage when sealed, in place of the formula's"), by_tests


def _by_formulas(one: Material, calculation: Calculation) -> Iterator[Formula]:
    if one.fc91 is None:
        return
    age = _since("te", one.setting_age)
    yield _FC, f"f'c = {one.fc91:.4g} × {age} / ({one.a:.4g} + {one.b:.4g} × {age})"
    yield _FT, f"ft = {one.tensile_factor:.4g} × f'c^{one.tensile_power:.4g}"
    yield _MODULUS, f"E = {one.modulus_factor:.5g} × f'c^{one.modulus_power:.4g}"
    if one.creep == "psi":
        since = Text("the lift's peak") if one.psi_from == "peak" else Text("an age of {age:g} days", age=one.psi_from)
        psi = _PSI(calculation.language, early=one.psi_early, late=one.psi_late, span=one.psi_span, since=since)
        yield Text("Effective modulus"), psi
    if one.name in calculation.case.basis.mixes:
        if one.shrinkage != "none":
            yield Text("Shrinkage"), Text("By the code's formulas, with the values in the last chapter")
        return
    if one.shrinkage in ("autogenous", "both"):
        yield Text("Autogenous shrinkage"), _AUTOGENOUS(calculation.language, ratio=one.water_cement)
    if one.shrinkage in ("series", "both"):
        age = _since("t", one.drying_from or 0.0)
        pairs = ((one.amount1, one.rate1), (one.amount2, one.rate2), (one.amount3, one.rate3))
        terms = [f"{amount:.4g} × (1 − exp(−{rate:.4g} × {age}))" for amount, rate in pairs if amount is not None]
        yield Text("Shrinkage"), f"εsh = {' + '.join(terms)}"


def _by_age(page: Page, calculation: Calculation) -> None:
    lines: dict[tuple[Text, str, int, tuple[float, ...]], list[Material]] = defaultdict(list)
    for one in _users(calculation):
        if one.heat == "adiabatic" and one.rise is not None and one.rate is not None:
            rises = (float(adiabatic_rise(age, one.rise, one.rate, one.delay, one.shape)) for age in _AGES)
            lines[_RISE, "K", 1, tuple(rises)].append(one)
        if own := calculation.case.basis.heats.get(one.name):
            lines[_RISE, "K", 1, tuple(own.released(np.array(_AGES, dtype=float)).tolist())].append(one)
    for one in _users(calculation) if calculation.case.analysis.stress != "none" else ():
        for label, places, formula in (
            (_FC, 1, strength.compressive_strength),
            (_FT, 2, strength.tensile_strength),
            (_MODULUS, 0, strength.elastic_modulus),
        ):
            if one.fc91 is not None:
                lines[label, "N/mm²", places, tuple(float(formula(one, age)) for age in _AGES)].append(one)
    rows = [
        Row(
            [
                page.units.label(label, unit),
                Cell(_subject(calculation, materials, is_short=True), {**WORDS, "font_size": 8}),
                *(page.number(value, unit, places) for value in values),
            ]
        )
        for (label, unit, places, values), materials in lines.items()
    ]
    if rows:
        page.heading(Text("What the formulas give at each age, in days"))
        page.table([ITEM, Text("Material"), *_AGES], rows, [8, 8, *[3] * len(_AGES)])
