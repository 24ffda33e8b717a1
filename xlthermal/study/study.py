"""The three questions of a study: which option, what limit, and how sure."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator
from datetime import datetime
from typing import Any, NamedTuple

import numpy as np

from xlthermal.arrays import Array
from xlthermal.progress import Progress, counting
from xlthermal.search import Values, boldest_passing, every_combination
from xlthermal.study.design import Axis, StudyDesign
from xlthermal.study.runs import Outcome, Runner
from xlthermal.study.variant import Variant
from xlthermal.text import say, sentence_gap

_SCAN, _CUTS, _RUNS_A_LIMIT = 9, 3, 18
_RANKS = {"pass": 0, None: 1, "incomplete": 2, "fail": 3, "error": 4}
MEASURES = ("crack_index", "peak_temperature")

Solve = Callable[[list[Axis], list[dict[str, Any]]], list[Outcome]]


class Option(NamedTuple):
    inputs: dict[str, Any]
    cost: float | None
    outcome: Outcome


class Limit(NamedTuple):
    axis: Axis
    value: float | None
    """None if nothing that was tried passes."""
    tried: dict[float, Outcome]

    @property
    def statement(self) -> str:
        sentences = [self._finding(), *self._doubts()]
        if self.value is not None:
            outcome = self.tried[self.value]
            sentences += outcome.moved
            sentences += [say("Warning: {line}", line=line) for line in outcome.warnings]
        return sentence_gap().join(sentences)

    def _finding(self) -> str:
        name, unit, count = self.axis.row.input, f" {self.axis.input.unit}".rstrip(), len(self.tried)
        low, high = f"{self.axis.values[0]:g}", f"{self.axis.values[-1]:g}{unit}"
        if self.value is None:
            return say(
                "No {name} from {low} to {high} passes ({count} values tried).",
                name=name,
                low=low,
                high=high,
                count=count,
            )
        amount = f"{self.value:g}{unit}"
        if self.axis.row.mode == "highest":
            return say(
                "The highest {name} from {low} to {high} that passes is {amount}.",
                name=name,
                low=low,
                high=high,
                amount=amount,
            )
        return say(
            "The lowest {name} from {low} to {high} that passes is {amount}.",
            name=name,
            low=low,
            high=high,
            amount=amount,
        )

    def _doubts(self) -> Iterator[str]:
        is_highest = self.axis.row.mode == "highest"
        if self.value is not None:
            if self.value == self.axis.values[-1 if is_highest else 0]:
                yield say("That is the end of the range.")
            short = [outcome for value, outcome in self.tried.items() if (value < self.value) == is_highest]
            if any(outcome.verdict == "fail" for outcome in short):
                yield say("Some values short of it fail.")
        if unjudged := {value: outcome for value, outcome in self.tried.items() if outcome.verdict == "incomplete"}:
            values = ", ".join(f"{value:g}" for value in unjudged)
            reasons = " | ".join(next(iter(unjudged.values())).verdict_reasons)
            yield say(
                "These values are incomplete, and do not count as passing: {values} (the first: {reasons}).",
                values=values,
                reasons=reasons,
            )
        if errors := [outcome.error for outcome in self.tried.values() if outcome.error]:
            yield say("{count} runs were refused: {errors}.", count=len(errors), errors=errors[0])


class Spread(NamedTuple):
    measure: str
    """The crack index, or the peak temperature in a case with no stress."""
    values: list[float]
    passing: float | None
    errors: list[str]
    drivers: dict[str, float]
    """Standardised coefficients of a regression on ranks, largest first. Their squares share out the variance."""
    incomplete: float | None
    """Like `passing`, a share of the samples that have a verdict."""
    reasons: tuple[str, ...]
    """Of the first sample that is incomplete."""

    def statistics(self) -> dict[str, float]:
        if len(self.values) < 2:
            return {}
        quantiles = dict(zip(("p05", "p50", "p95"), np.quantile(self.values, (0.05, 0.5, 0.95)).tolist(), strict=True))
        return {"mean": float(np.mean(self.values)), "deviation": float(np.std(self.values, ddof=1)), **quantiles}


class Study:
    def __init__(self, design: StudyDesign, runner: Runner, progress: Progress | None = None) -> None:
        self.plan = design
        total = design.options + _RUNS_A_LIMIT * len(design.limits) + design.sampling.samples * bool(design.spreads)
        advance = counting(progress, total)

        def solve(axes: list[Axis], choices: list[dict[str, Any]]) -> list[Outcome]:
            variants = [_variant(design, axes, chosen) for chosen in choices]
            solved = iter(runner.solve([one.tables for one in variants if isinstance(one, Variant)], advance))
            return [next(solved)._replace(moved=one.moved) if isinstance(one, Variant) else one for one in variants]

        self.options = _options(design.compared, solve) if design.compared else []
        self.limits = [_limit(axis, solve) for axis in design.limits]
        self.spread = _spread(design, solve) if design.spreads else None

    def to_dict(self) -> dict[str, Any]:
        def plain(inputs: dict[str, Any]) -> dict[str, Any]:
            return {name: value.isoformat() if isinstance(value, datetime) else value for name, value in inputs.items()}

        spread = self.spread
        return {
            "options": [
                {"inputs": plain(inputs), "cost": cost, **outcome.to_dict()} for inputs, cost, outcome in self.options
            ],
            "limits": [
                {"input": one.axis.row.input, "mode": one.axis.row.mode, "value": one.value, "statement": one.statement}
                for one in self.limits
            ],
            "warnings": self.plan.warnings,
            "uncertainty": spread
            and {
                "measure": spread.measure,
                "samples": len(spread.values),
                "errors": len(spread.errors),
                **spread.statistics(),
                "passing": spread.passing,
                "incomplete": spread.incomplete,
                "drivers": spread.drivers,
            },
        }


def _variant(design: StudyDesign, axes: list[Axis], chosen: dict[str, Any]) -> Variant | Outcome:
    """An option that cannot be made is refused alone, like one that cannot be solved."""
    try:
        return design.variant(axes, chosen)
    except (ValueError, OverflowError) as error:
        return Outcome(verdict="error", error=" | ".join(str(error).splitlines()))


def _distance(axis: Axis, value: Any) -> float:
    """How far a value is from the case's own, where the furthest on offer is 1."""
    if not all(isinstance(one, float) for one in (axis.input.given, *axis.values)):
        return float(value != axis.input.given)
    return abs(value - axis.input.given) / (max(abs(one - axis.input.given) for one in axis.values) or 1.0)


def _options(axes: list[Axis], solve: Solve) -> list[Option]:
    """Those that pass come first, by cost and then by least change. Incomplete ones follow, then the nearest miss."""
    choices = every_combination({axis.row.input: axis.values for axis in axes})
    prices = {axis.row.input: axis.costs or [0.0] * len(axis.values) for axis in axes}
    has_costs = any(axis.costs for axis in axes)
    costs = [sum(own.values()) if has_costs else None for own in every_combination(prices)]
    options = map(Option, choices, costs, solve(axes, choices))

    def order(option: Option) -> tuple[float, ...]:
        outcome = option.outcome
        merit = -(outcome.crack_index or 0.0), outcome.peak_temperature or 0.0
        rank, cost = _RANKS[outcome.verdict], option.cost or 0.0
        if outcome.verdict == "pass":
            change = sum(_distance(axis, option.inputs[axis.row.input]) for axis in axes)
            return rank, cost, round(change, 9), *merit
        if outcome.verdict is None:
            return rank, cost, *merit
        return rank, *merit

    return sorted(options, key=order)


def _limit(axis: Axis, solve: Solve) -> Limit:
    name = axis.row.input
    tried: dict[float, Outcome] = {}

    def judge(trials: list[Values]) -> list[dict[str, bool]]:
        tried.update(zip((trial[name] for trial in trials), solve([axis], trials), strict=True))
        return [{name: tried[trial[name]].verdict == "pass"} for trial in trials]

    found = boldest_passing({name: axis.values[:: 1 if axis.row.mode == "highest" else -1]}, judge, _SCAN, _CUTS)
    return Limit(axis, found.get(name), dict(sorted(tried.items())))


def _spread(design: StudyDesign, solve: Solve) -> Spread:
    from scipy import stats

    axes = design.spreads
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # that the count is not a power of 2
        shares = stats.qmc.Sobol(len(axes), seed=design.sampling.seed).random(design.sampling.samples)
    samples = np.array([_law(axis).ppf(own) for axis, own in zip(axes, shares.T, strict=True)]).T
    names = [axis.row.input for axis in axes]
    outcomes = solve(axes, [dict(zip(names, row, strict=True)) for row in samples.tolist()])
    has_index = any(outcome.crack_index is not None for outcome in outcomes)
    measure = "crack_index" if has_index else "peak_temperature"
    sound = [n for n, outcome in enumerate(outcomes) if getattr(outcome, measure) is not None]
    values = [getattr(outcomes[n], measure) for n in sound]
    verdicts = [outcome.verdict for outcome in outcomes if outcome.verdict not in (None, "error")]

    def share(verdict: str) -> float | None:
        return verdicts.count(verdict) / len(verdicts) if verdicts else None

    return Spread(
        measure=measure,
        values=values,
        passing=share("pass"),
        errors=[outcome.error for outcome in outcomes if outcome.error],
        drivers=_drivers(names, samples[sound], values),
        incomplete=share("incomplete"),
        reasons=next((outcome.verdict_reasons for outcome in outcomes if outcome.verdict == "incomplete"), ()),
    )


def _drivers(names: list[str], samples: Array, values: list[float]) -> dict[str, float]:
    from scipy import stats

    if len(values) <= len(names) + 1 or np.ptp(values) <= 1e-9:
        return {}
    ranks = stats.zscore(stats.rankdata(np.column_stack([samples, values]), axis=0))
    slopes = np.linalg.lstsq(ranks[:, :-1], ranks[:, -1])[0].tolist()
    return dict(sorted(zip(names, slopes, strict=True), key=lambda pair: -abs(pair[1])))


def _law(axis: Axis) -> Any:
    """A normal spread is cut off at low and high, where they are given."""
    from scipy import stats

    row, mean = axis.row, axis.input.given
    low, high = -np.inf if row.low is None else row.low, np.inf if row.high is None else row.high
    if row.mode == "uniform":
        return stats.uniform(low, high - low)
    return stats.truncnorm((low - mean) / row.deviation, (high - mean) / row.deviation, mean, row.deviation)
