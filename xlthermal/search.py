"""The two ways to search among options: every combination, and the boldest value that passes."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import product, zip_longest
from typing import Any

Values = dict[str, Any]
"""The values of one trial, by name."""


def every_combination(choices: Mapping[str, Sequence[Any]]) -> list[Values]:
    return [dict(zip(choices, values, strict=True)) for values in product(*choices.values())]


def boldest_passing(
    choices: Mapping[str, Sequence[Any]],
    judge: Callable[[list[Values]], list[dict[str, bool]]],
    scan: int = 0,
    cuts: int = 1,
) -> Values:
    """For each name, the boldest choice that passes. A name is left out if nothing that was tried passes.

    The choices go from the safest to the boldest. `judge` solves some trials, and says which names pass in each.
    First, `scan` evenly spaced choices are tried. Then each round tries `cuts` choices between the boldest pass and
    the next failure. The names are searched together, and the answers have all passed in one trial.
    """
    passed: dict[str, dict[int, bool]] = {name: {} for name, own in choices.items() if own}
    known: dict[tuple[tuple[str, int], ...], dict[str, bool]] = {(): {}}

    def verdicts(trials: list[dict[str, int]]) -> list[dict[str, bool]]:
        keys = [tuple((name, pick) for name, pick in trial.items() if pick >= 0) for trial in trials]
        if new := [key for key in keys if key not in known]:
            values = [{name: choices[name][pick] for name, pick in key} for key in new]
            known.update(zip(new, judge(values), strict=True))
        return [known[key] for key in keys]

    def best(name: str) -> int:
        return max((pick for pick, passes in passed[name].items() if passes), default=-1)

    def next_picks(name: str) -> list[int]:
        if scan and not passed[name]:
            return sorted({round((len(choices[name]) - 1) * step / (scan - 1)) for step in range(scan)})
        low = best(name)
        high = min((pick for pick in passed[name] if pick > low), default=len(choices[name]))
        picks = {math.ceil(low + (high - low) * (cut + 1) / (cuts + 1) - 0.5) for cut in range(cuts)}
        return sorted(picks - {low, high})

    while wanted := {name: picks for name in passed if (picks := next_picks(name))}:
        rows = zip_longest(*wanted.values())
        tries = [{name: pick for name, pick in zip(wanted, row, strict=True) if pick is not None} for row in rows]
        answers = {name: best(name) for name in passed}
        for tried, verdict in zip(tries, verdicts([answers | tried for tried in tries]), strict=True):
            for name, pick in tried.items():
                passed[name][pick] = verdict[name]

    # One name's last move may have undone another's pass. That one then takes its next safer choice.
    answers = {name: best(name) for name in passed}
    while failed := [name for name, passes in verdicts([answers])[0].items() if not passes]:
        answers |= {name: answers[name] - 1 for name in failed}
    return {name: choices[name][pick] for name, pick in answers.items() if pick >= 0}
