"""A material's strength and stiffness at an age, in N/mm²."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from xlthermal.arrays import Values
from xlthermal.codes.working import Refused
from xlthermal.concrete import strength
from xlthermal.concrete.cracking import LEAST_STRENGTH
from xlthermal.concrete.laboratory import credited, through
from xlthermal.pour.case.material import Material
from xlthermal.pour.case.properties import EARLY
from xlthermal.pour.case.tables import Case

StrengthCurve = Callable[[Values], Values]
_JUST_SET = 1.0  # N/mm² of compressive strength
STANDING_AGE = 91.0
"""The age given to a block of old concrete, whose material has `fc91`."""


def compressive_strength(material: Material, age: Values) -> Values:
    return growing_strength(material, credited(material.laboratory.compressive, age))


def growing_strength(material: Material, age: Values) -> Values:
    """The compressive strength, with the gain that is likely after its last test."""
    assert material.fc91 is not None
    curve = material.fc91, material.a, material.b, material.setting_age
    return through(material.laboratory.compressive, lambda age: strength.compressive(age, *curve), age)


def early_strength(case: Case, material: Material) -> StrengthCurve | None:
    """Compressive strength by effective age, with or without stress. None unless it is this concrete's own curve."""
    code, recipe = case.basis.code, case.basis.recipes.get(material.name)
    if code is None or recipe is None:
        return None if material.fc91 is None else partial(compressive_strength, material)
    working = case.basis.working()
    try:
        code.hardening(working, recipe)
    except Refused:  # a run with no stress does not ask for the strength
        return None
    tests = recipe.laboratory.compressive
    if not (code.knows_early_strength(recipe) or (tests and tests.ages[0] <= EARLY)):
        return None
    lines = working.values()
    curve = lines["fc_scale"], lines["a"], lines["b"], lines.get("setting_age", 0.0)
    return lambda age: through(tests, lambda age: strength.compressive(age, *curve), credited(tests, age))


def tensile_strength(material: Material, age: Values) -> Values:
    def formula(age: Values) -> Values:
        return strength.tensile(growing_strength(material, age), material.tensile_factor, material.tensile_power)

    return through(material.laboratory.tensile, formula, credited(material.laboratory.behind_tensile, age))


def least_strength(case: Case, material: Material) -> float:
    """The crack index takes no tensile strength as lower than this.

    A code's formulas give concrete that has only just set a stiffness and next to no strength. It would in fact flow.
    """
    if material.name not in case.basis.mixes or not material.setting_age:
        return LEAST_STRENGTH
    return max(LEAST_STRENGTH, float(strength.tensile(_JUST_SET, material.tensile_factor, material.tensile_power)))


def elastic_modulus(material: Material, age: Values) -> Values:
    """It goes on growing after the last test, since stiffer concrete takes more stress."""

    def formula(age: Values) -> Values:
        return strength.modulus(growing_strength(material, age), material.modulus_factor, material.modulus_power)

    return through(material.laboratory.modulus, formula, age)


def effective_modulus(material: Material, age: Values, psi_from: Values) -> Values:
    psi = strength.creep_factor(age, material.psi_early, material.psi_late, psi_from, material.psi_span)
    return psi * elastic_modulus(material, age)
