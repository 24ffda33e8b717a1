"""The three questions of a study: which option, what limit, and how sure."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from datetime import datetime
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from xlthermal.pour.march import Progress
from xlthermal.study.plan import Axis, Plan
from xlthermal.study.runs import Outcome, Runner
from xlthermal.text import say

_SCAN, _CUTS, _RUNS_A_LIMIT = 9, 3, 18
MEASURES = ("min_crack_index", "peak_temperature")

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
        name, unit, (low, *_, high) = self.axis.row.input, self.axis.input.unit, self.axis.values
        span = say(f"from {low:g} to {high:g} {unit}", f"{low:g}〜{high:g} {unit}").strip()
        errors = [outcome.error for outcome in self.tried.values() if outcome.error]
        failed = (
            say(f" {len(errors)} runs were refused: ", f"{len(errors)} 回は計算できませんでした: ") + errors[0]
            if errors
            else ""
        )
        if self.value is None:
            count = len(self.tried)
            return (
                say(
                    f"No {name} {span} passes ({count} values tried).",
                    f"{span} の {name} に合格する値はありません（{count} 点を計算）。",
                )
                + failed
            )
        is_highest, amount = self.axis.row.mode == "highest", f"{self.value:g} {unit}".strip()
        text = say(
            f"The {self.axis.row.mode} {name} {span} that passes is {amount}.",
            f"{span} の {name} のうち、合格する{'最大' if is_highest else '最小'}値は {amount} です。",
        )
        if self.value == (high if is_highest else low):
            text += say(" That is the end of the range.", "これは範囲の端です。")
        if any(
            outcome.verdict == "fail" and (value < self.value) == is_highest for value, outcome in self.tried.items()
        ):
            text += say(" Some values short of it fail.", "その手前にも不合格の値があります。")
        return text + failed + "".join(say(" Warning: ", "注意: ") + line for line in self.tried[self.value].warnings)


class Spread(NamedTuple):
    measure: str
    """The crack index, or the peak temperature in a case with no stress."""
    values: list[float]
    passing: float | None
    errors: list[str]
    drivers: dict[str, float]
    """Standardised coefficients of a regression on ranks, largest first. Their squares share out the variance."""

    def statistics(self) -> dict[str, float]:
        if len(self.values) < 2:
            return {}
        quantiles = dict(zip(("p05", "p50", "p95"), np.quantile(self.values, (0.05, 0.5, 0.95)).tolist(), strict=True))
        return {"mean": float(np.mean(self.values)), "deviation": float(np.std(self.values, ddof=1)), **quantiles}


class Study:
    def __init__(self, plan: Plan, runner: Runner, progress: Progress | None = None) -> None:
        self.plan, done = plan, 0
        total = plan.options + _RUNS_A_LIMIT * len(plan.limits) + plan.sampling.samples * bool(plan.spreads)

        def advance() -> None:
            nonlocal done
            done += 1
            if progress:
                progress(min(done / total, 1.0))

        def solve(axes: list[Axis], choices: list[dict[str, Any]]) -> list[Outcome]:
            return runner.solve([plan.tables(axes, chosen) for chosen in choices], advance)

        self.options = _options(plan.compared, solve) if plan.compared else []
        self.limits = [_limit(axis, solve) for axis in plan.limits]
        self.spread = _spread(plan, solve) if plan.spreads else None

    def to_dict(self) -> dict[str, Any]:
        def plain(inputs: dict[str, Any]) -> dict[str, Any]:
            return {name: value.isoformat() if isinstance(value, datetime) else value for name, value in inputs.items()}

        spread = self.spread
        return {
            "options": [
                {"inputs": plain(inputs), "cost": cost, **outcome._asdict()} for inputs, cost, outcome in self.options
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
                "drivers": spread.drivers,
            },
        }


def _distance(axis: Axis, value: Any) -> float:
    """How far a value is from the case's own, where the furthest on offer is 1."""
    if not all(isinstance(one, float) for one in (axis.input.given, *axis.values)):
        return float(value != axis.input.given)
    return abs(value - axis.input.given) / (max(abs(one - axis.input.given) for one in axis.values) or 1.0)


def _options(axes: list[Axis], solve: Solve) -> list[Option]:
    """Those that pass come first, by cost and then by least change. The others follow from the nearest miss."""
    picks = list(product(*(range(len(axis.values)) for axis in axes)))
    choices = [{axis.row.input: axis.values[n] for axis, n in zip(axes, pick, strict=True)} for pick in picks]
    costs = [[axis.costs[n] for axis, n in zip(axes, pick, strict=True) if axis.costs] for pick in picks]
    options = map(Option, choices, (sum(own) if own else None for own in costs), solve(axes, choices))

    def order(option: Option) -> tuple[float, ...]:
        outcome = option.outcome
        merit = -(outcome.min_crack_index or 0.0), outcome.peak_temperature or 0.0
        if outcome.verdict == "pass":
            return 0, option.cost or 0.0, round(sum(_distance(a, option.inputs[a.row.input]) for a in axes), 9), *merit
        return (
            (1, option.cost or 0.0, *merit) if outcome.verdict is None else (2 + (outcome.verdict == "error"), *merit)
        )

    return sorted(options, key=order)


def _limit(axis: Axis, solve: Solve) -> Limit:
    """A scan, and then ever finer cuts between the furthest value that passes and the next that was tried."""
    values = axis.values[:: 1 if axis.row.mode == "highest" else -1]
    tried: dict[int, Outcome] = {}
    wanted, best = np.linspace(0, len(values) - 1, _SCAN), None
    while new := sorted(set(wanted.round().astype(int).tolist()) - tried.keys()):
        tried.update(zip(new, solve([axis], [{axis.row.input: values[n]} for n in new]), strict=True))
        best = max((n for n, outcome in tried.items() if outcome.verdict == "pass"), default=None)
        if best is not None:
            wanted = np.linspace(best, min((n for n in tried if n > best), default=best), _CUTS + 2)
    return Limit(
        axis, None if best is None else values[best], dict(sorted((values[n], own) for n, own in tried.items()))
    )


def _spread(plan: Plan, solve: Solve) -> Spread:
    from scipy import stats

    axes = plan.spreads
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # that the count is not a power of 2
        shares = stats.qmc.Sobol(len(axes), seed=plan.sampling.seed).random(plan.sampling.samples)
    samples = np.array([_law(axis).ppf(own) for axis, own in zip(axes, shares.T, strict=True)]).T
    outcomes = solve(
        axes, [{axis.row.input: value for axis, value in zip(axes, row, strict=True)} for row in samples.tolist()]
    )
    measure = MEASURES[all(outcome.min_crack_index is None for outcome in outcomes)]
    sound = [n for n, outcome in enumerate(outcomes) if getattr(outcome, measure) is not None]
    values = [getattr(outcomes[n], measure) for n in sound]
    verdicts = [outcomes[n].verdict == "pass" for n in sound if outcomes[n].verdict]
    drivers = {}
    if len(values) > len(axes) + 1 and np.ptp(values) > 1e-9:
        ranks = stats.zscore(stats.rankdata(np.column_stack([samples[sound], values]), axis=0))
        slopes = np.linalg.lstsq(ranks[:, :-1], ranks[:, -1])[0].tolist()
        drivers = dict(
            sorted(zip((axis.row.input for axis in axes), slopes, strict=True), key=lambda pair: -abs(pair[1]))
        )
    errors = [outcome.error for outcome in outcomes if outcome.error]
    return Spread(measure, values, float(np.mean(verdicts)) if verdicts else None, errors, drivers)


def _law(axis: Axis) -> Any:
    """A normal spread is cut off at low and high, where they are given."""
    from scipy import stats

    row, mean = axis.row, axis.input.given
    low, high = -np.inf if row.low is None else row.low, np.inf if row.high is None else row.high
    if row.mode == "uniform":
        return stats.uniform(low, high - low)
    return stats.truncnorm((low - mean) / row.deviation, (high - mean) / row.deviation, mean, row.deviation)
