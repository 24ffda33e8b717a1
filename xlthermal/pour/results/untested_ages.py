"""Where a member's crack index rests on a strength from outside the tested ages."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from xlthermal.codes.member import INDEX
from xlthermal.concrete.cracking import NO_TENSION
from xlthermal.errors import Fault
from xlthermal.pour.case.material import Material
from xlthermal.pour.case.strength import tensile_strength
from xlthermal.pour.results.envelope import greatest_of
from xlthermal.pour.results.member_result import MemberResult
from xlthermal.pour.results.stress_record import MemberStress
from xlthermal.text import say


def _tested(stress: MemberStress) -> Iterator[tuple[Material, tuple[float, ...]]]:
    for material in dict.fromkeys(part.material for part in stress.parts):
        if points := material.laboratory.behind_tensile:
            yield material, points.ages


def reasons(name: str, stress: MemberStress, indices: tuple[str, ...], target: float) -> Iterator[str]:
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
