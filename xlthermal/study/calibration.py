"""Fitting inputs of a case to measured temperatures.

Least squares on the logarithms of the inputs, each drawn towards its given value. Readings are averaged by
the hour and weighted by how many of them are independent, since a model's error changes slowly and a faster
logger knows no more. So an input that the readings say little about stays near where it was.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from xlthermal.arrays import Array
from xlthermal.concrete.kinetics import adiabatic_history
from xlthermal.errors import Fault, refusal
from xlthermal.pour.case.hydration import model_of
from xlthermal.pour.case.layout import Layout, position
from xlthermal.pour.case.lifts import casting_days
from xlthermal.pour.case.resolve import resolved
from xlthermal.pour.case.tables import Series, TypedCase
from xlthermal.pour.solve import solve
from xlthermal.progress import Progress
from xlthermal.study.parameters import Parameter, with_values
from xlthermal.text import say

BAND = 1.645
"""Standard errors to each side, for a band that holds nine times in ten."""
WORST_FIT = 4.0
"""K RMS at any one probe. A case that misses by more is no calibration."""
_PROBE = 0.02  # the change in a logarithm from which slopes are taken
_SETTLED = 0.001
_MOST_ROUNDS = 30
LEAST_SCATTER = 0.1  # K: no sensor and no mesh is better
_LEAST_INDEPENDENT = 3.0
_LEAST_HOURS = 6
_TANGLED, _UNTOLD, _FAR, _POOR = 0.95, 0.6, 3.0, 2.0


class Trace(NamedTuple):
    """One probe: hourly means of what was measured, and the case before and after the fit at those times."""

    days: Array
    measured: Array
    before: Array
    after: Array


class Estimate(NamedTuple):
    parameter: Parameter
    value: float
    standard_error: float


@dataclass(frozen=True)
class Calibration:
    case: TypedCase
    estimates: list[Estimate]
    traces: dict[str, Trace]
    forecast: dict[str, Series]
    """The calibrated case over its whole duration."""
    until: float
    warnings: tuple[Fault, ...]
    now: float
    """The day of the last reading that was fitted."""
    extremes: list[tuple[TypedCase, TypedCase]]
    """The case at both ends of the band, for each independent doubt about the fitted inputs."""
    lost_heat: float = 0.0
    """In K: the heat still to come that the fit has taken away, if that is most of it."""

    def rms(self, which: str, later: bool = False) -> float | None:
        """Of `before` or `after`, over the hours that were fitted or the later ones."""
        traces = self.traces.values()
        gaps = np.concatenate([(getattr(t, which) - t.measured)[(t.days > self.until) == later] for t in traces])
        return float(np.sqrt(np.mean(gaps**2))) if len(gaps) else None

    def to_dict(self) -> dict[str, Any]:
        return {
            "parameters": [
                {"name": p.name, "unit": p.declaration.unit, "given": p.given, "fitted": value, "standard_error": error}
                for p, value, error in self.estimates
            ],
            "rms": {
                "before": self.rms("before"),
                "after": self.rms("after"),
                "later_before": self.rms("before", later=True),
                "later_after": self.rms("after", later=True),
            },
            "warnings": [str(warning) for warning in self.warnings],
        }


def _hourly(readings: Series, first: float, last: float) -> Series:
    kept = (readings.days >= first) & (readings.days <= last)
    _, hour, counts = np.unique(np.ceil(readings.days[kept] * 24 - 1e-6), return_inverse=True, return_counts=True)
    return Series(*(np.bincount(hour, column[kept]) / counts for column in readings))


def histories(typed: TypedCase, duration: float) -> dict[str, Series]:
    case = resolved(typed)
    duration = max(duration, min(casting_days(Layout(case))[0] + 0.01, case.analysis.duration))  # a run needs a lift
    changes = {"stress": "none", "duration": duration, "output_step": max(0.5, duration / 500)}
    result = solve(Layout(replace(case, analysis=case.analysis.model_copy(update=changes))))
    found = {name: (history.temperature, np.isfinite(history.temperature)) for name, history in result.probes.items()}
    return {name: Series(result.days[cast], values[cast]) for name, (values, cast) in found.items()}


def calibrate(
    layout: Layout,
    measured: Mapping[str, Series],
    parameters: Sequence[Parameter],
    until: float | None = None,
    progress: Progress | None = None,
) -> Calibration:
    """Readings after the day `until` take no part in the fit, and test its forecast."""
    case, end = layout.case.typed, layout.case.analysis.duration
    until = end if until is None else min(until, end)
    born = {probe.name: layout.starts[layout.holders(position(probe))[0]] for probe in case.probes}
    fitted = {name: _hourly(readings, born[name], until) for name, readings in measured.items()}
    fitted = {name: readings for name, readings in fitted.items() if len(readings.days) > 1}
    if sum(len(readings.days) for readings in fitted.values()) < max(_LEAST_HOURS, 2 * len(parameters)):
        days = np.concatenate([readings.days for readings in measured.values()])
        span = f"{days.min():.4g} – {days.max():.4g}" if len(days) else "–"
        cause = say(
            "too few hours have readings between the casting and day {until:g}; the record covers days {span}",
            until=until,
            span=span,
        )
        raise refusal("MEASURED", cause)
    last = max(readings.days[-1] for readings in fitted.values())

    def changed(logarithms: Array, digits: int = 12) -> tuple[TypedCase, list[float]]:
        values = [float(f"{p.value(x):.{digits}g}") for p, x in zip(parameters, logarithms, strict=True)]
        return with_values(case, parameters, values), values

    def gaps(logarithms: Array) -> list[Array]:
        computed = histories(changed(logarithms)[0], last)
        return [np.interp(days, *computed[name]) - values for name, (days, values) in fitted.items()]

    spreads = np.array([parameter.spread for parameter in parameters])
    logarithms, covariance = _search(gaps, spreads, progress)
    calibrated, values = changed(logarithms, 5)
    errors = np.sqrt(np.diag(covariance)) * values
    estimates = [Estimate(*one) for one in zip(parameters, values, errors.tolist(), strict=True)]
    before, after = histories(case, end), histories(calibrated, end)
    traces = {}
    for name, readings in measured.items():
        parts = _hourly(readings, born[name], until), _hourly(readings, max(born[name], until + 1e-9), end)
        days, means = map(np.concatenate, zip(*parts, strict=True))
        if len(days):
            traces[name] = Trace(days, means, np.interp(days, *before[name]), np.interp(days, *after[name]))
    variances, axes = np.linalg.eigh(covariance)
    steps = (BAND * np.sqrt(np.maximum(variances, 0.0)) * axes).T
    extremes = [(changed(logarithms - step)[0], changed(logarithms + step)[0]) for step in steps]
    now = max(float(measured[name].days[measured[name].days <= until].max()) for name in fitted)
    found = Calibration(calibrated, estimates, traces, {name: after[name] for name in traces}, until, (), now, extremes)
    lost, of_heat = _lost_heat(case, calibrated, now)
    return replace(
        found,
        lost_heat=lost,
        warnings=(*_doubts(found, covariance), *of_heat, *_unused(measured, traces, end)),
    )


def _weights(gaps: list[Array]) -> Array:
    """One over the variance of each hour, had the hours been independent."""
    weights = []
    for own in gaps:
        variance = np.mean(own**2)
        memory = np.clip(own[1:] @ own[:-1] / max(own @ own, 1e-12), 0, 1)
        independent = max(len(own) * (1 - memory) / (1 + memory), min(_LEAST_INDEPENDENT, len(own)))
        weights.append(np.full(len(own), independent / len(own) / max(variance, LEAST_SCATTER**2)))
    return np.concatenate(weights)


def _search(gaps: Callable[[Array], list[Array]], spreads: Array, progress: Progress | None) -> tuple[Array, Array]:
    """Gauss-Newton, with the weights renewed in each round. Returns the logarithms and their covariance."""
    at = np.zeros(len(spreads))
    now = gaps(at)
    for count in range(_MOST_ROUNDS):
        residual, weights = np.concatenate(now), _weights(now)
        slopes = np.array([np.concatenate(gaps(at + _PROBE * unit)) - residual for unit in np.eye(len(at))]) / _PROBE
        covariance = np.linalg.inv((slopes * weights) @ slopes.T + np.diag(spreads**-2.0))
        step = -covariance @ (slopes @ (weights * residual) + at / spreads**2)
        step /= max(1.0, abs(step / spreads).max() / 2)
        cost = weights @ residual**2 + ((at / spreads) ** 2).sum()
        while abs(step).max() > _SETTLED:
            now = gaps(at + step)
            if weights @ np.concatenate(now) ** 2 + (((at + step) / spreads) ** 2).sum() < cost:
                break
            step /= 3
        else:
            return at, covariance
        at = at + step
        if progress:
            progress(1 - 0.7 ** (count + 1))
    if np.sqrt(np.mean(np.concatenate(now) ** 2)) > WORST_FIT:  # its causes say more than that it did not converge
        return at, covariance
    cause = say("the fit does not converge; vary fewer inputs")
    raise refusal("--vary", cause)


def _doubts(found: Calibration, covariance: Array) -> Iterator[Fault]:
    deviations = np.sqrt(np.diag(covariance))
    for (parameter, value, _), deviation in zip(found.estimates, deviations, strict=True):
        place = (parameter.table, parameter.row, parameter.key)
        if deviation > _UNTOLD * parameter.spread:
            cause = say("the readings say little about it, so it leans on its given value")
            yield Fault(place, cause)
        if abs(np.log(value / parameter.given)) > _FAR * parameter.spread:
            cause = say(
                "it moved from {given:g} to {value:g}; check the sensors' places and the logger's zero",
                given=parameter.given,
                value=value,
            )
            yield Fault(place, cause)
    for i, j in combinations(range(len(deviations)), 2):
        correlation = covariance[i, j] / (deviations[i] * deviations[j])
        if abs(correlation) > _TANGLED:
            first, second = (found.estimates[n].parameter.name for n in (i, j))
            cause = say(
                "the readings cannot tell {first} from {second} (correlation {correlation:.2f}); use them only "
                "together",
                first=first,
                second=second,
                correlation=correlation,
            )
            yield Fault("", cause)
    if (left := found.rms("after") or 0) > _POOR:
        cause = say(
            "the fitted case still misses the readings by {left:.1f} K RMS, so something else in it is wrong", left=left
        )
        yield Fault("", cause)


def _heat_to_come(typed: TypedCase, day: float) -> dict[str, float]:
    """For each block that is cast by a day: its adiabatic rise from then to an age of four weeks, in K."""
    case, rises = resolved(typed), {}
    for block in case.blocks:
        material = case.material_of(block)
        if block.cast is not None and block.cast < day and material.heat != "none":
            ages = np.array([day - block.cast, max(day - block.cast, 28.0)])
            rises[block.name] = float(np.ptp(adiabatic_history(model_of(case, material), block.temperature, ages)))
    return rises


def _lost_heat(given: TypedCase, fitted: TypedCase, day: float) -> tuple[float, list[Fault]]:
    """A curve that is made steeper to follow the first hours loses its slow tail, which no reading has seen."""
    before, after = _heat_to_come(given, day), _heat_to_come(fitted, day)
    lost = {name: heat - after[name] for name, heat in before.items() if heat - after[name] > max(_POOR, heat / 2)}
    if not lost:
        return 0.0, []
    name = max(lost, key=lost.__getitem__)
    cause = say(
        "the fit leaves '{name}' {after:.1f} K of heat still to come, where the given curve has {before:.1f} K. No "
        "reading shows that heat yet, so the forecast may run too cool. The high end of the band allows for it; fit "
        "again later",
        name=name,
        after=after[name],
        before=before[name],
    )
    return lost[name], [Fault("", cause)]


def _unused(measured: Mapping[str, Series], traces: Mapping[str, Trace], end: float) -> Iterator[Fault]:
    for name in sorted(measured.keys() - traces.keys()):
        yield Fault("", say("'{name}' has no reading within the analysis", name=name))
    if any((readings.days > end + 1 / 24).any() for readings in measured.values()):
        cause = say("readings after day {end:g} are not used", end=end)
        yield Fault(("analysis", "duration"), cause)
