"""Searching for the least change that makes a structure's lifts pass. Every option that is tried is solved in full."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

from xlthermal.errors import Fault, InputError, refusal
from xlthermal.files.structure import ReadStructure
from xlthermal.progress import Progress, counting, part_of
from xlthermal.solving import estimated_seconds
from xlthermal.structure.tables import Structure
from xlthermal.study.lift_outcome import LiftOutcome
from xlthermal.study.remedies import JOINTS, Option, Remedies, Remedy, size_of
from xlthermal.study.remedy_choice import LiftChoice
from xlthermal.study.runs import Outcome, Runner
from xlthermal.text import say
from xlthermal.verdict import worst_verdict

_QUICK = 1.5  # s; a structure that is solved sooner gets more rounds, and other cures besides the least
_ROUNDS, _ROUNDS_IF_QUICK = 3, 7
_ROUNDS_TO_FINISH = 3
"""More rounds, only for lifts that have no cure yet, and to solve the cures together."""


class Trial(NamedTuple):
    option: Option
    outcome: Outcome
    lifts: dict[str, LiftOutcome]
    """By the structure's own lifts. One that was solved in parts has the worst of them."""

    def words(self, lift: str) -> str:
        return " + ".join(remedy.words for remedy in _only(self.option, lift)) or say("as drawn")

    def cures(self, lift: str) -> bool:
        return lift in self.lifts and self.lifts[lift].verdict == "pass"

    @property
    def verdict(self) -> str | None:
        return self.outcome.verdict


def _only(option: Option, lift: str) -> Option:
    return tuple(own for remedy in option if (own := remedy.only(lift)).values)


def _joined(options: Iterable[Option]) -> Option:
    """With one remedy for each key, in which the last value for a lift wins."""
    values: dict[str, dict[str, Any]] = {}
    for option in options:
        for remedy in option:
            values.setdefault(remedy.key, {}).update(remedy.values)
    return tuple(Remedy(key, tuple(own.items())) for key, own in values.items())


class RemedySearch:
    """Each round solves two options. In one option, every lift tries remedies of its own."""

    def __init__(self, read: ReadStructure, runner: Runner, progress: Progress | None = None) -> None:
        self.read, self._runner, self._remedies = read, runner, Remedies(read)
        analysis = read.layout.case.analysis
        if {analysis.target_index, analysis.temperature_limit, analysis.difference_limit, analysis.width_limit} == {
            None
        }:
            cause = say("finding a remedy needs target_index or another limit")
            raise InputError(read.locate([Fault(("analysis", "target_index"), cause)]))
        self.trials: list[Trial] = []
        self._sound: set[Remedy] = set()
        (self.drawn,) = self._solve([()], part_of(progress, 0, 0.15))
        if self.drawn.outcome.error:
            raise refusal("", self.drawn.outcome.error)
        self.failing = [name for name in self.drawn.lifts if not self.drawn.cures(name)]
        if self.failing:
            self._search(part_of(progress, 0.15, 1))
        if progress:
            progress(1.0)

    def _search(self, progress: Progress | None) -> None:
        choices = {
            name: LiftChoice(name, lift, self._remedies.usual(name, lift.margins))
            for name, lift in self.drawn.lifts.items()
        }
        is_quick = estimated_seconds(self.read) <= _QUICK
        rounds = _ROUNDS_IF_QUICK if is_quick else _ROUNDS
        most = rounds + _ROUNDS_TO_FINISH
        for number in range(most):
            picks = [self._next_two(choice, number < rounds, is_quick) for choice in choices.values()]
            options = [_with_shared_joints(_joined(own), choices.values()) for own in zip(*picks, strict=True)]
            for trial in self._solve(options, part_of(progress, number / most, (number + 1) / most)):
                for name, choice in choices.items():
                    choice.learn(_only(trial.option, name), trial.lifts.get(name))

    def _next_two(self, choice: LiftChoice, goes_on: bool, is_thorough: bool) -> tuple[Option, Option]:
        """A remedy that is refused is dropped before the solve, where it would waste the other lifts' tries too."""
        while True:
            picks = choice.next_two(goes_on, is_thorough)
            unread = [
                remedy for remedy in choice.remedies if remedy in picks[0] + picks[1] and remedy not in self._sound
            ]
            refused = [remedy for remedy in unread if self._remedies.is_refused((remedy,))]
            self._sound.update(set(unread) - set(refused))
            if not refused:
                return picks
            choice.drop(refused)

    def _solve(self, options: list[Option], progress: Progress | None) -> list[Trial]:
        tried = {_changes(trial.option) for trial in self.trials}
        options = [option for own, option in {_changes(one): one for one in options}.items() if own not in tried]
        if not options:
            return []
        made = [self._remedies.applied(option) for option in options]
        outcomes = self._runner.solve([tables for tables, _ in made], counting(progress, len(made)))
        trials = [
            Trial(option, outcome, _by_lift(outcome, origins))
            for option, outcome, (_, origins) in zip(options, outcomes, made, strict=True)
        ]
        self.trials += trials
        return trials

    def cures_of(self, lift: str) -> list[Trial]:
        """The runs in which it passes, with the least change first, and each set of remedies once."""
        cures = {_changes(_only(trial.option, lift)): trial for trial in self.trials if trial.cures(lift)}
        return sorted(cures.values(), key=lambda trial: size_of(_only(trial.option, lift)))

    def nearest_of(self, lift: str) -> Trial:
        return max((trial for trial in self.trials if lift in trial.lifts), key=lambda trial: trial.lifts[lift].margin)

    @property
    def warnings(self) -> list[str]:
        return [str(warning) for warning in self.read.warnings]

    @property
    def ranked(self) -> list[Trial]:
        """Those that pass as a whole, by the least change. Then by the lifts that pass, and by the margin."""

        def order(trial: Trial) -> tuple[float, ...]:
            margin = min((lift.margin for lift in trial.lifts.values()), default=-1.0)
            if trial.verdict == "pass":
                return 0, size_of(trial.option), -margin
            return 1, -sum(map(trial.cures, trial.lifts)), -margin

        return sorted(self.trials, key=order)

    def best_structure(self) -> Structure | None:
        """With the least change that passes as a whole. None if no option does, or none is needed."""
        best = self.ranked[0]
        return self._remedies.structure_with(best.option) if best.verdict == "pass" and best.option else None

    def to_dict(self) -> dict[str, Any]:
        """As a study's, with `remedies`."""
        options = [
            {
                "inputs": {remedy.key: dict(remedy.values) for remedy in trial.option},
                "cost": None,
                **trial.outcome.to_dict(),
                "rough": False,
                "lifts": [
                    {"name": name, "verdict": lift.verdict}
                    | {"crack_index": lift.crack_index, "min_crack_index": lift.local_index, "crack_width": lift.width}
                    for name, lift in trial.lifts.items()
                ],
            }
            for trial in self.ranked
        ]
        remedies = {
            name: [{key: values[0][1] for key, values in _only(one.option, name)} for one in self.cures_of(name)]
            for name in self.failing
        }
        warnings = self.warnings
        return {"options": options, "remedies": remedies, "limits": [], "warnings": warnings, "uncertainty": None}


def _changes(option: Option) -> frozenset[tuple[str, str, Any]]:
    """The same for the same remedies in any order."""
    return frozenset((remedy.key, lift, value) for remedy in option for lift, value in remedy.values)


def _with_shared_joints(option: Option, choices: Iterable[LiftChoice]) -> Option:
    """A structure has one spacing of joints. So joints for one lift are joints for every lift that can have them."""
    if not any(remedy.key == JOINTS for remedy in option):
        return option
    return _joined([option, *((remedy,) for choice in choices for remedy in choice.remedies if remedy.key == JOINTS)])


def _by_lift(outcome: Outcome, origins: dict[str, str]) -> dict[str, LiftOutcome]:
    parts: dict[str, list[LiftOutcome]] = {}
    for lift in outcome.lifts:
        parts.setdefault(origins[lift.name], []).append(lift)
    return {name: _worst_of(own) for name, own in parts.items()}


def _worst_of(parts: list[LiftOutcome]) -> LiftOutcome:
    checks = dict.fromkeys(check for part in parts for check in part.margins)
    return min(parts, key=lambda part: part.margin)._replace(
        verdict=worst_verdict(part.verdict for part in parts),
        width=max((part.width for part in parts if part.width is not None), default=None),
        margins={check: min(part.margins[check] for part in parts if check in part.margins) for check in checks},
        incomplete=[check for part in parts for check in part.incomplete],
        bars=next((part.bars for part in sorted(parts, key=lambda part: -(part.width or 0.0)) if part.bars), None),
    )
