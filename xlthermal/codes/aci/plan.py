"""A thermal control plan's two questions: how warm each lift may be placed, and how soon it may be uncovered.

Each trial solves the heat of the whole pour, with every lift at its own trial value. An answer is only given once
all the answers have passed together in one such run.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, cast

import numpy as np

from xlthermal.codes.aci.assessment import AciAssessment
from xlthermal.codes.check import Judged, Settings, WhatIf
from xlthermal.progress import Progress, part_of
from xlthermal.search import Values, boldest_passing

PLACINGS = {"si": np.arange(35, 4.9, -0.5), "us": (np.arange(95, 39, -1) - 32) / 1.8}
"""From the warmest that ACI 301 allows, in steps that are round in the report's units."""
_DAYS_AFTER_UNCOVERING = 2
"""Days that a run must go on after an uncovering, since the difference is greatest within those."""


class Answers(NamedTuple):
    """None where nothing that was tried passes."""

    warmest_placing: float | None = None
    earliest_uncovering: float | None = None
    strength_then: float | None = None
    core_near_air: float | None = None
    """The age from which the core is within the limit of the mean air, if the covers stay on until then."""


class PlannedLift:
    """The members of one lift. They share their placing temperature and their day of uncovering."""

    def __init__(self, members: Sequence[Judged]) -> None:
        self._judged = members
        self.members = [cast(AciAssessment, member.assessment) for member in members]
        self.is_covered = any(own.member.covers.insulate for own in self.members)
        self.days_left = self.members[0].settings.duration - self.members[0].member.cast

    def passes(self, _: float = 0.0) -> bool:
        return all(member.verdict == "pass" for member in self._judged)

    def may_be_uncovered(self, age: float) -> bool:
        return all(own.may_be_uncovered(age) for own in self.members)

    def is_near_air(self, age: float) -> bool:
        return all(own.uncovering_check(age).verdict == "pass" for own in self.members)

    def strength(self, age: float) -> float | None:
        strengths = [own.strength(age) for own in self.members]
        return None if None in strengths else min(own or 0.0 for own in strengths)

    def placings_to_try(self, grid: np.ndarray) -> list[float]:
        """Warmer ones if the lift passes, else colder ones. On a warm lift, colder concrete can be the worse."""
        placed = min(min(own.member.placing_temperatures) for own in self.members)
        if self.passes():
            return [*grid[grid > placed + 1e-6].tolist(), min(placed, float(grid[0]))]
        return list(grid[grid < placed - 1e-6].tolist())

    def ages_to_try(self) -> list[float]:
        """Whole days from the peak on: an earlier one might pass only because the core is not yet hot."""
        peak_age = max(own.ages[own.readings.core.argmax()] for own in self.members)
        last = math.floor(self.days_left - _DAYS_AFTER_UNCOVERING + 1e-9)
        return [float(age) for age in range(max(math.ceil(peak_age), 1), last + 1)]

    def planned_uncovering(self) -> float | None:
        """The planned age, if the plan passes with it."""
        ages = [age for own in self.members for age in own.member.covers.uncovering_ages]
        return max(ages) if ages and self.passes() and max(ages) + _DAYS_AFTER_UNCOVERING <= self.days_left else None


def by_lift(members: Sequence[Judged]) -> dict[str, PlannedLift]:
    groups: dict[str, list[Judged]] = {}
    for member in members:
        groups.setdefault(member.assessment.member.lift, []).append(member)
    return {name: PlannedLift(own) for name, own in groups.items()}


def search(settings: Settings, what_if: WhatIf, progress: Progress | None) -> dict[str, Answers]:
    """By the lift's name."""
    done = 0.0

    def solve(placed: Values, uncovered: Values) -> dict[str, PlannedLift]:
        """The number of runs is not known beforehand, so each takes a share of the progress that is left."""
        nonlocal done
        start, done = done, done + (1 - done) / 6
        return by_lift(what_if(placed, uncovered, part_of(progress, start, done)))

    planned = solve({}, {})
    placings = {name: lift.placings_to_try(PLACINGS[settings.units]) for name, lift in planned.items()}
    warmest = _boldest(placings, lambda placed: solve(placed, {}), PlannedLift.passes)
    covered = [name for name, lift in planned.items() if lift.is_covered]
    kept = solve({}, dict.fromkeys(covered, math.inf)) if covered else {}
    ages = {name: list(filter(kept[name].is_near_air, kept[name].ages_to_try())) for name in covered}
    earliest = _boldest(ages, lambda uncovered: solve({}, uncovered), PlannedLift.may_be_uncovered)

    answers = {name: Answers(warmest.get(name)) for name in planned}
    for name in covered:
        age, lift = earliest.get(name), kept[name]
        # Longer cover is not always safer: it keeps a lift warm for the next one's heat.
        if (as_planned := planned[name].planned_uncovering()) and as_planned < (age or math.inf):
            age, lift = as_planned, planned[name]
        answers[name] = Answers(warmest.get(name), age, age and lift.strength(age), next(iter(ages[name]), None))
    return answers


def _boldest(
    choices: Mapping[str, Sequence[float]],
    solve: Callable[[Values], dict[str, PlannedLift]],
    passes: Callable[[PlannedLift, float], bool],
) -> Values:
    """The choices go from the boldest to the safest. A lift with no choice left stays as it was planned."""

    def judge(trial: Values) -> dict[str, bool]:
        lifts = solve(trial)
        return {name: passes(lifts[name], value) for name, value in trial.items()}

    return boldest_passing({name: own[::-1] for name, own in choices.items()}, lambda trials: list(map(judge, trials)))
