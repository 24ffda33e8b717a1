"""A material's shrinkage: by its code's formulas or its own keys, or by its tests."""

from __future__ import annotations

import numpy as np

from xlthermal.arrays import Values
from xlthermal.codes.code import Exposure, Strain
from xlthermal.concrete import creep, shrinkage
from xlthermal.concrete.laboratory import CURED_AT
from xlthermal.pour.case.material import Material
from xlthermal.pour.case.tables import Case


def shrinkage_of(case: Case, material: Material, exposure: Exposure) -> Values:
    """Tests replace what a sealed specimen shows. Drying stays, and so does what the code adds for heating."""
    strains = _by_formulas(case, material)
    if material.laboratory.shrinkage is None:
        return sum(strain(exposure) for strain in strains.values())
    total = sealed_shrinkage(case, material, exposure.effective_age)
    if autogenous := strains.get("autogenous"):
        total = total + np.maximum(autogenous(exposure) - autogenous(_cured(exposure.effective_age)), 0.0)
    return total + strains["drying"](exposure) if "drying" in strains else total


def sealed_shrinkage(case: Case, material: Material, age: Values) -> Values:
    """Of a sealed specimen at 20 °C."""
    strains = _by_formulas(case, material)

    def by_formulas(age: Values, *names: str) -> Values:
        return sum((strains[name](_cured(age)) for name in names if name in strains), 0.0 * age)

    if tests := material.laboratory.shrinkage:
        return tests.shrinkage(lambda age: by_formulas(age, "autogenous"), material.setting_age, age)
    return by_formulas(age, *(name for name in strains if name != "drying"))


def _cured(age: Values) -> Exposure:
    return Exposure(age, age, CURED_AT, np.nan)


def _by_formulas(case: Case, material: Material) -> dict[str, Strain]:
    if material.name in case.basis.strains:
        return case.basis.strains[material.name]
    strains: dict[str, Strain] = {}
    if material.shrinkage in ("autogenous", "both"):
        ratio = material.water_cement or 0.0
        strains["autogenous"] = lambda own: shrinkage.autogenous(own.effective_age, ratio, material.setting_age)
    if material.shrinkage in ("series", "both"):
        amounts = tuple(amount or 0.0 for amount in (material.amount1, material.amount2, material.amount3))
        rates = tuple(rate or 0.0 for rate in (material.rate1, material.rate2, material.rate3))
        since = material.drying_from or 0.0
        strains["drying"] = lambda own: creep.series(np.maximum(own.age - since, 0.0), amounts, rates)
    return strains
