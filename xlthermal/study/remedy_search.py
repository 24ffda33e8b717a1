"""Searching for remedies that make a structure's lifts pass: alone, then combined, and then confirmed by full runs."""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import combinations, zip_longest
from typing import Any, NamedTuple

from xlthermal.errors import Fault, InputError, refusal
from xlthermal.files.structure import ReadStructure
from xlthermal.progress import Progress, counting, part_of
from xlthermal.solving import estimated_seconds
from xlthermal.study.lift_outcome import LiftOutcome
from xlthermal.study.remedies import STEEL, Option, Remedies, Remedy
from xlthermal.study.runs import ROUGH, Outcome, Runner
from xlthermal.text import say

_QUICK = 3.0  # s; a structure that takes longer is screened on a rough mesh
_PAIRS = 8
_PROOF_SECONDS = 60.0
_MOST_PROOFS = 8
_WORTH_A_PAIR = 0.85  # a pair is tried if its two gains, multiplied, predict this margin
_RANKS = {"pass": 0, "incomplete": 1, "fail": 2}


class Trial(NamedTuple):
    option: Option
    outcome: Outcome
    lifts: dict[str, LiftOutcome]
    """By the structure's own lifts. One that was solved in parts has the worst of them."""
    is_rough: bool

    def words(self, lift: str | None = None) -> str:
        """Its remedies, or those for one lift."""
        option = self.option if lift is None else _only(self.option, lift)
        return " + ".join(remedy.words for remedy in option) or say("as drawn")

    def can_cure(self, lift: str) -> bool:
        return self.cures(lift) or (lift in self.lifts and self.lifts[lift].margin >= 1)

    def cures(self, lift: str) -> bool:
        return not self.is_rough and lift in self.lifts and self.lifts[lift].verdict == "pass"

    @property
    def verdict(self) -> str | None:
        """A rough run never passes."""
        return "incomplete" if self.is_rough and self.outcome.verdict == "pass" else self.outcome.verdict


def _only(option: Option, lift: str) -> Option:
    return tuple(own for remedy in option if (own := remedy.only(lift)).values)


def _joined(options: Iterable[Option]) -> Option:
    """With one remedy for each key, in which the last value for a lift wins."""
    values: dict[str, dict[str, Any]] = {}
    for option in options:
        for remedy in option:
            values.setdefault(remedy.key, {}).update(remedy.values)
    return tuple(Remedy(key, tuple(own.items())) for key, own in values.items())


def _with_steel(trial: Trial, lifts: Iterable[str]) -> Option:
    needs = tuple((name, bars) for name in lifts if (bars := trial.lifts[name].bars))
    return _joined([trial.option, (Remedy(STEEL, needs),) if needs else ()])


class RemedySearch:
    def __init__(self, read: ReadStructure, runner: Runner, progress: Progress | None = None) -> None:
        self.read, self._runner, self._remedies = read, runner, Remedies(read)
        analysis = read.layout.case.analysis
        if {analysis.target_index, analysis.temperature_limit, analysis.difference_limit, analysis.width_limit} == {
            None
        }:
            cause = say("finding a remedy needs target_index or another limit")
            raise InputError(read.locate([Fault(("analysis", "target_index"), cause)]))
        seconds = estimated_seconds(read)
        self.is_screened = seconds > _QUICK
        self._proofs = min(max(round(_PROOF_SECONDS / seconds), 2), _MOST_PROOFS)
        self.trials: list[Trial] = []

        (self.drawn,) = self._solve([()], False, part_of(progress, 0, 0.1))
        if self.drawn.outcome.error:
            raise refusal("", self.drawn.outcome.error)
        self.failing = [name for name in self.drawn.lifts if not self.drawn.cures(name)]
        if self.failing:
            usual: list[Option] = [(remedy,) for remedy in self._remedies.usual(self.failing)]
            alone = self._solve(usual, self.is_screened, part_of(progress, 0.1, 0.35))
            self._solve(self._pairs(alone), self.is_screened, part_of(progress, 0.35, 0.55))
            self._solve(self._together(alone), self.is_screened, part_of(progress, 0.55, 0.65))
            proofs = self._solve(self._to_prove(), False, part_of(progress, 0.65, 0.9))
            self._solve(self._needing_more_steel(proofs), False, part_of(progress, 0.9, 1))

    def _solve(self, options: list[Option], is_rough: bool, progress: Progress | None) -> list[Trial]:
        tried = {trial.option for trial in self.trials if trial.is_rough == is_rough}
        options = [option for option in dict.fromkeys(options) if option not in tried]
        made = [self._remedies.applied(option) for option in options]
        cases = [{**tables, ROUGH: is_rough} for tables, _ in made]
        outcomes = self._runner.solve(cases, counting(progress, len(cases)))
        trials = [
            Trial(option, outcome, _by_lift(outcome, origins), is_rough)
            for option, outcome, (_, origins) in zip(options, outcomes, made, strict=True)
        ]
        self.trials += trials
        return trials

    def _pairs(self, alone: list[Trial]) -> list[Option]:
        """Pairs of remedies that are not enough alone. The lifts take turns to pick their most promising pair."""
        rankings = [self._pairs_for(name, alone) for name in self.failing if not self.drawn.can_cure(name)]
        picked = dict.fromkeys(option for picks in zip_longest(*rankings) for option in picks if option)
        return list(picked)[:_PAIRS]

    def _pairs_for(self, name: str, alone: list[Trial]) -> list[Option]:
        short = [trial for trial in alone if trial.lifts and not trial.can_cure(name)]
        hopes = {
            a.option + b.option: a.lifts[name].margin * b.lifts[name].margin / self.drawn.lifts[name].margin
            for a, b in combinations(short, 2)
            if a.option[0].key != b.option[0].key
        }
        ranked = sorted(hopes, key=hopes.__getitem__, reverse=True)
        return [option for number, option in enumerate(ranked) if number == 0 or hopes[option] >= _WORTH_A_PAIR]

    def _together(self, alone: list[Trial]) -> list[Option]:
        """Where no pair is enough: the few remedies that help such lifts most, all at once."""
        left = [name for name in self.failing if not any(trial.can_cure(name) for trial in self.trials)]

        def gain(trial: Trial) -> float:
            return math.prod(trial.lifts[name].margin / self.drawn.lifts[name].margin for name in left)

        best: dict[str, Remedy] = {}
        for trial in sorted((trial for trial in alone if trial.lifts and gain(trial) > 1), key=gain, reverse=True):
            best.setdefault(trial.option[0].key, trial.option[0])
        best.pop("lift_height", None)  # twice the lifts, with joints, take many minutes to prove
        return [tuple(best.values())[:count] for count in (3, 5) if len(best) > 2]

    def _to_prove(self) -> list[Option]:
        """The options to solve in full: each lift with its simplest remedy, then those that may cure most lifts."""
        own = []
        for name in self.failing:
            hopes = [trial for trial in self.trials if trial.can_cure(name)]
            if hopes:
                best = min(hopes, key=lambda one: (len(one.option), -one.lifts[name].margin))
                own.append(_only(_with_steel(best, [name]), name))
        hopeful = [trial for trial in self.trials if any(map(trial.can_cure, self.failing))]
        hopeful.sort(key=lambda trial: (-sum(map(trial.can_cure, self.failing)), len(trial.option)))
        options = [_joined(own), *(_with_steel(trial, self.failing) for trial in hopeful)]
        solved = {trial.option for trial in self.trials if not trial.is_rough}
        return [option for option in dict.fromkeys(options) if option not in solved][: self._proofs]

    def _needing_more_steel(self, proofs: list[Trial]) -> list[Option]:
        """The full run may ask for more steel than the rough one did."""
        short = [
            trial
            for trial in proofs
            if any(trial.can_cure(name) and trial.lifts[name].bars and not self.cures_of(name) for name in self.failing)
        ]
        return [_with_steel(trial, trial.lifts) for trial in short[:2]]

    def cures_of(self, lift: str) -> list[Trial]:
        """The runs in which it passes, with the fewest remedies first, and each set of remedies once."""
        cures = sorted((one for one in self.trials if one.cures(lift)), key=lambda one: len(_only(one.option, lift)))
        return list({trial.words(lift): trial for trial in cures}.values())

    def hopes_of(self, lift: str) -> list[Trial]:
        """Rough runs that promise to cure it, and were not solved in full."""
        proved = {_without_steel(_only(trial.option, lift)) for trial in self.trials if not trial.is_rough}
        hopes = [one for one in self.trials if one.is_rough and one.can_cure(lift)]
        return list({one.words(lift): one for one in hopes if _only(one.option, lift) not in proved}.values())

    def nearest_of(self, lift: str) -> Trial:
        return max((trial for trial in self.trials if lift in trial.lifts), key=lambda trial: trial.lifts[lift].margin)

    @property
    def warnings(self) -> list[str]:
        return [str(warning) for warning in self.read.warnings]

    @property
    def ranked(self) -> list[Trial]:
        """Full runs before rough ones. Then by the lifts that pass, the fewest remedies if all do, and the margin."""

        def order(trial: Trial) -> tuple[float, ...]:
            margin = min((lift.margin for lift in trial.lifts.values()), default=-1.0)
            remedies = len(trial.option) if trial.verdict == "pass" else 0
            return trial.is_rough, -sum(map(trial.cures, trial.lifts)), remedies, -margin

        return sorted(self.trials, key=order)

    def to_dict(self) -> dict[str, Any]:
        """As a study's, with `remedies`."""
        options = [
            {
                "inputs": {remedy.key: dict(remedy.values) for remedy in trial.option},
                "cost": None,
                **trial.outcome.to_dict(),
                "verdict": trial.verdict,
                "rough": trial.is_rough,
                "lifts": [
                    {"name": name, "verdict": None if trial.is_rough else lift.verdict}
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


def _without_steel(option: Option) -> Option:
    return tuple(remedy for remedy in option if remedy.key != STEEL)


def _by_lift(outcome: Outcome, origins: dict[str, str]) -> dict[str, LiftOutcome]:
    parts: dict[str, list[LiftOutcome]] = {}
    for lift in outcome.lifts:
        parts.setdefault(origins[lift.name], []).append(lift)
    return {
        name: min(own, key=lambda part: part.margin)._replace(
            verdict=max((part.verdict for part in own), key=lambda verdict: _RANKS.get(verdict or "", 0)),
            width=max((part.width for part in own if part.width is not None), default=None),
            bars=next((part.bars for part in sorted(own, key=lambda part: -(part.width or 0.0)) if part.bars), None),
        )
        for name, own in parts.items()
    }
