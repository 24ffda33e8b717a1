"""Where a member's crack index rests on more than the tests show."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from xlthermal.codes.member import INDEX
from xlthermal.concrete.cracking import NO_TENSION
from xlthermal.errors import Fault
from xlthermal.pour.case.material import Material
from xlthermal.pour.case.strength import elastic_modulus, tensile_strength
from xlthermal.pour.results.envelope import greatest_of
from xlthermal.pour.results.member_result import MemberResult
from xlthermal.pour.results.stress_record import MemberStress
from xlthermal.text import say

_STRESSED_AGES = (3.0, 14.0)
"""In days. Most thermal stress builds up between these effective ages."""


def _tested(stress: MemberStress) -> Iterator[tuple[Material, tuple[float, ...]]]:
    for material in dict.fromkeys(part.material for part in stress.parts):
        if points := material.laboratory.behind_tensile:
            yield material, points.ages


def reasons(name: str, stress: MemberStress, indices: tuple[str, ...], target: float) -> Iterator[str]:
    """Why the tested values cannot support a pass."""
    yield from _early_strength(name, stress, indices, target)
    tables = [table for own in indices if (table := greatest_of([stress.indices[own].curve])) is not None]
    used = target * max((table[1].max() for table in tables), default=0.0)
    for material in dict.fromkeys(part.material for part in stress.parts) if used <= 1 else ():
        if used > _untested_softness(material):
            yield say(
                "'{name}' passes only with a low modulus that is extrapolated; test the modulus at {first:g} days or "
                "earlier, and at {last:g} days or later",
                name=name,
                first=_STRESSED_AGES[0],
                last=_STRESSED_AGES[1],
            )
        if _goes_on_swelling(material):
            yield say(
                "by its tests, '{name}' is still swelling at the last age; enter shrinkage as a positive strain",
                name=name,
            )


def _untested_softness(material: Material) -> float:
    """Return the least share of the formula's modulus that is carried to untested ages at which stress builds up."""
    if (points := material.laboratory.modulus) is None:
        return 1.0
    shares = np.array(points.values) / elastic_modulus(material.untested, np.array(points.ages))
    before, after = points.ages[0] > _STRESSED_AGES[0], points.ages[-1] < _STRESSED_AGES[1]
    return float(min(shares[0] if before else 1.0, shares[-1] if after else 1.0))


def _goes_on_swelling(material: Material) -> bool:
    """Even expansive concrete stops swelling in its first weeks. Many laboratories write shrinkage with a minus sign."""
    points = material.laboratory.shrinkage
    return bool(points and points.ages[-1] >= _STRESSED_AGES[1] and points.values[-1] < min((0.0, *points.values[:-1])))


def _early_strength(name: str, stress: MemberStress, indices: tuple[str, ...], target: float) -> Iterator[str]:
    """Before the first test, a pass may not rest on more strength than the formula gives without the tests."""
    for material, (first, *_) in _tested(stress):
        ages = np.linspace(material.setting_age, first, 200)[1:]
        tested = np.asarray(tensile_strength(material, ages))
        credit = tested / tensile_strength(material.untested, ages)
        for table in (greatest_of([stress.indices[own].curve]) for own in indices):
            if table is None:
                continue
            _, ratios, strengths = table
            without_credit = ratios * np.interp(strengths, tested, credit, right=1.0)
            if ratios.max() * target <= 1 < without_credit.max() * target:
                yield say(
                    "'{name}' passes only with a strength that is extrapolated before the first test, at {age:g} days; "
                    "add an earlier test",
                    name=name,
                    age=first,
                )
                return


def remarks(member: MemberResult, stress: MemberStress) -> Iterator[Fault]:
    index, name = member.extremes[INDEX], member.casting.title
    if index is None or index.value >= NO_TENSION:
        return
    strength = next(value for own, value in member.strengths.items() if member.extremes[own] == index)
    for material, ages in _tested(stress):
        if strength < 0.999 * tensile_strength(material, ages[0]):
            cause = say(
                "the lowest index of '{name}' comes before the first test, at an effective age of {age:g} days, so "
                "its strength is extrapolated",
                name=name,
                age=ages[0],
            )
            yield Fault(("properties",), cause)
        elif strength > 0.99999 * tensile_strength(material, ages[-1]):
            cause = say(
                "the lowest index of '{name}' comes after the last test, at an effective age of {age:g} days. No "
                "strength is gained after that test, so a later test may raise the index",
                name=name,
                age=ages[-1],
            )
            yield Fault(("properties",), cause)
