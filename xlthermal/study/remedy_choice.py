"""Which remedies to solve next for one lift. A guess chooses what is solved, and never gives a result.

Each remedy is taken to multiply each margin by a gain. The gains start from what is usual, and every solve corrects
them, by a Bayesian regression of the logarithms.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby, product

import numpy as np

from xlthermal.arrays import Array
from xlthermal.study.lift_outcome import LiftOutcome
from xlthermal.study.remedies import STEEL, Option, Remedy, size_of

_POSSIBLE, _WORTH_A_TRY, _LIKELY, _NEARLY_SURE = -2.0, -0.7, 0.0, 1.0
"""Promises: by how many standard deviations the worst margin is expected to pass."""
_PROMISE_PER_SIZE = 0.03
"""Where nothing is likely to pass, a further change must add this much promise for each unit of its size."""
_SCATTER = 0.015
"""Of a margin's logarithm, from what the other lifts do and from gains that do not quite multiply."""
_NOT_YET = 0.95
"""The margin of a check that is within its limit and still does not pass."""


class LiftChoice:
    def __init__(self, name: str, drawn: LiftOutcome, remedies: Sequence[Remedy]) -> None:
        self._name, self._drawn = name, drawn
        self.remedies = sorted(remedies, key=lambda remedy: remedy.key)
        for_each_key = [[None, *own] for _, own in groupby(self.remedies, key=lambda remedy: remedy.key)]
        self._options = sorted((tuple(filter(None, picks)) for picks in product(*for_each_key)), key=size_of)
        self._solved: dict[frozenset[Remedy], tuple[Option, LiftOutcome | None]] = {}
        self.learn((), drawn)

    def drop(self, remedies: Sequence[Remedy]) -> None:
        self.remedies = [remedy for remedy in self.remedies if remedy not in remedies]
        self._options = [option for option in self._options if set(option).isdisjoint(remedies)]

    def learn(self, option: Option, outcome: LiftOutcome | None) -> None:
        """The outcome is None if the case was refused. A later solve of the same remedies replaces an earlier one."""
        key = frozenset(remedy for remedy in option if remedy.key != STEEL)
        if outcome or key not in self._solved:
            self._solved[key] = option, outcome

    def cures(self) -> list[Option]:
        """What has passed, or will with the bars that are added here. The least change is first."""
        found = []
        for option, outcome in self._solved.values():
            if outcome and outcome.verdict == "pass":
                found.append(option)
            elif outcome and outcome.margin >= 1 and outcome.bars:
                steel = Remedy(STEEL, ((self._name, outcome.bars),))
                if steel not in option:
                    found.append((*(remedy for remedy in option if remedy.key != STEEL), steel))
        return sorted(found, key=size_of)

    def next_two(self, goes_on: bool, is_thorough: bool) -> tuple[Option, Option]:
        """A bold option and a safe one. Once there is a cure, that is the safe one.

        If the search `goes_on` after a cure, the bold one is a smaller change. A thorough search also tries
        unlikely ones, and then other cures of about the same size.
        """
        promises = self._promises()
        if not (cures := self.cures()):
            bold = self._least(promises, _LIKELY)
            promises.pop(bold, None)
            return bold, self._least(promises, _NEARLY_SURE)
        least = cures[0]
        for option, promise in promises.items() if goes_on and least else ():
            if size_of(option) < size_of(least):
                is_wanted = promise >= (_POSSIBLE if is_thorough else _WORTH_A_TRY)
            else:
                is_other = len(option) <= len(least) + 1 and not any(set(cure) <= set(option) for cure in cures)
                is_wanted = is_thorough and is_other and promise >= _LIKELY
            if is_wanted:
                return option, least
        return least, least

    def _least(self, promises: dict[Option, float], wanted: float) -> Option:
        """The least change with this promise. If there is none, the one that comes nearest for its size."""
        nearest = max(promises, key=lambda option: promises[option] - _PROMISE_PER_SIZE * size_of(option), default=())
        return next((option for option, promise in promises.items() if promise >= wanted), nearest)

    def _promises(self) -> dict[Option, float]:
        """Of the options that have not been solved, from the least change up."""
        options = [option for option in self._options if frozenset(option) not in self._solved]
        if not options or not self._drawn.margins:
            return {}
        uses = np.array([[remedy in option for remedy in self.remedies] for option in options], float)
        worst = np.min([self._promises_for(check, uses) for check in self._drawn.margins], axis=0)
        return dict(zip(options, worst.tolist(), strict=True))

    def _promises_for(self, check: str, uses: Array) -> Array:
        """`uses` has a row for each option, with a 1 for each of its remedies."""
        start = _log_margin(self._drawn, check)
        gains = np.log([remedy.usual_gain(check) for remedy in self.remedies])
        covariance = np.diag((0.03 + 0.4 * abs(gains)) ** 2)
        for option, outcome in self._solved.values():
            if outcome and check in outcome.margins:
                used = np.array([remedy in option for remedy in self.remedies], float)
                weights = covariance @ used / (used @ covariance @ used + _SCATTER**2)
                gains = gains + weights * (_log_margin(outcome, check) - start - used @ gains)
                covariance = covariance - np.outer(weights, used @ covariance)
        return np.asarray((start + uses @ gains) / np.sqrt(((uses @ covariance) * uses).sum(axis=1) + _SCATTER**2))


def _log_margin(outcome: LiftOutcome, check: str) -> float:
    """A margin of more than a few times tells nothing more."""
    margin = outcome.margins[check]
    is_held_back = check in outcome.incomplete and not outcome.bars and margin >= 1
    return float(np.log(np.clip(_NOT_YET if is_held_back else margin, 0.05, 4.0)))
