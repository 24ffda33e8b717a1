"""What a site asks of a fitted case: how hot it will get, how strong it is, and when its forms may come off.

Each answer has a band. The case is run again at both ends of each independent doubt that the fit leaves, and with its
remaining error added and taken away. Heat still to come that the fit has removed is one more doubt, on the warm side.
The changes are summed in squares.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from xlthermal.arrays import Array
from xlthermal.codes.check import USUAL_DIFFERENCE
from xlthermal.codes.member import DIFFERENCE, PEAK
from xlthermal.concrete.ageing import effective_age
from xlthermal.pour.case.resolve import resolved
from xlthermal.pour.case.strength import early_strength
from xlthermal.pour.case.tables import ALL, Case, Surface
from xlthermal.pour.heat.temperatures import Temperatures
from xlthermal.pour.model.mesh import Part
from xlthermal.pour.results.lift_result import LiftResult
from xlthermal.pour.results.result import Result
from xlthermal.pour.solve import solve_heat
from xlthermal.progress import Progress, counting, part_of
from xlthermal.study.calibration import BAND, LEAST_SCATTER, Calibration

STRIPPING_STRENGTH = 5.0
"""N/mm², the usual least for the side forms of walls, columns and beams in Japan."""
_MOMENT = 1e-6  # days
_CORE, _TOO_WARM, _STRENGTH = range(3)
"""The rows of `_Forecast.curves`. The second is how far the core is above the temperature for uncovering."""


class _Forecast(NamedTuple):
    """One lift in one run."""

    greatest: Array
    """Its peak temperature and its greatest difference."""
    curves: Array
    """On the outlook's days; NaN before it is cast."""


class Band(NamedTuple):
    """A day is None if it does not come within the analysis."""

    value: float | None
    low: float | None
    high: float | None


class LiftOutlook(NamedTuple):
    name: str
    peak_temperature: Band
    peak_temperature_day: float
    max_difference: Band | None
    max_difference_day: float | None
    strength: Band | None
    """Now, at its weakest point. None if the early strength of its concrete is not known."""
    stripping_day: Band


class Outlook(NamedTuple):
    day: float
    """Now: that of the last reading that was fitted."""
    end: float
    stripping_strength: float
    stripping_difference: float
    lifts: list[LiftOutlook]

    def to_dict(self) -> dict[str, Any]:
        def plain(lift: LiftOutlook) -> dict[str, Any]:
            return {key: own._asdict() if isinstance(own, Band) else own for key, own in lift._asdict().items()}

        needs = {"stripping_strength": self.stripping_strength, "stripping_difference": self.stripping_difference}
        return {"day": self.day, **needs, "lifts": list(map(plain, self.lifts))}


def outlook_of(found: Calibration, strength: float = STRIPPING_STRENGTH, progress: Progress | None = None) -> Outlook:
    """Of the lifts that are cast by now. The stripping day assumes that today's covers stay on until then."""
    case, now = resolved(found.case), found.now
    days = np.unique(np.r_[np.arange(0, case.analysis.duration, 1 / 48), now, case.analysis.duration])
    error = BAND * max(found.rms("after") or 0.0, LEAST_SCATTER)
    cases = [case, *(resolved(typed) for pair in found.extremes for typed in pair)]
    covers_change = _as_covered_on(case, now).surfaces != case.surfaces
    advance = counting(part_of(progress, 0, 0.6), len(cases) * (1 + covers_change))

    def banded(cases: list[Case]) -> tuple[Result, dict[str, _Forecast]]:
        result, runs = _forecasts(cases[0], days, (0.0, error, -error))
        advance()
        for other in cases[1:]:
            runs += _forecasts(other, days, (0.0,))[1]
            advance()
        runs += [runs[0], {name: _warmed(own, days > now, found.lost_heat) for name, own in runs[0].items()}]
        return result, {
            name: _Forecast(*map(_band, zip(*(run[name] for run in runs), strict=True))) for name in runs[0]
        }

    result, planned = banded(cases)
    held = banded([_as_covered_on(own, now) for own in cases])[1] if covers_change else planned
    result.conclusions.search(part_of(progress, 0.6, 1))

    def answers(lift: LiftResult) -> LiftOutlook:
        own, peak, difference = planned[lift.name], lift.extremes[PEAK], lift.extremes[DIFFERENCE]
        assert peak is not None
        strengths = np.maximum(own.curves[:, _STRENGTH, days.searchsorted(now)], 0.0)
        not_before = lift.cast + max(result.conclusions.earliest_uncovering(lift.name), _MOMENT)
        return LiftOutlook(
            lift.name,
            Band(*own.greatest[:, 0].tolist()),
            peak.day,
            difference and Band(*own.greatest[:, 1].tolist()),
            difference and difference.day,
            Band(*strengths.tolist()) if np.isfinite(strengths).all() else None,
            _stripping_days(held[lift.name].curves, days, strength, not_before),
        )

    lifts = [answers(lift) for lift in result.lifts if lift.cast <= now]
    return Outlook(now, case.analysis.duration, strength, case.analysis.difference_limit or USUAL_DIFFERENCE, lifts)


def _warmed(forecast: _Forecast, is_later: Array, kelvin: float) -> _Forecast:
    """With more heat from now on. A peak that is past stays as it was, unless that heat would pass it."""
    curves = forecast.curves.copy()
    curves[[_CORE, _TOO_WARM]] += kelvin * is_later
    higher = np.nan_to_num(np.fmax.reduce(curves[_CORE]) - np.fmax.reduce(forecast.curves[_CORE]))
    return _Forecast(forecast.greatest + higher, curves)


def _as_covered_on(case: Case, day: float) -> Case:
    """The case without the changes of cover that are planned for later, on the blocks that stand by then."""

    def kept(row: Surface) -> Iterator[Surface]:
        blocks = [block for block in case.blocks if row.block in (ALL, block.name)]
        staying = [block for block in blocks if not (block.cast or 0.0) <= day < (block.cast or 0.0) + row.age]
        yield from [row] if staying == blocks else (row.model_copy(update={"block": own.name}) for own in staying)

    return replace(case, surfaces=tuple(own for row in case.surfaces for own in kept(row)))


def _forecasts(case: Case, days: Array, errors: Sequence[float]) -> tuple[Result, list[dict[str, _Forecast]]]:
    """The result of one run; and for each error that is added to its temperatures, each lift's forecast."""
    result, heat = solve_heat(case)
    found: list[dict[str, _Forecast]] = [{} for _ in errors]
    for lift in result.lifts:
        greatest = np.array([own.value if (own := lift.extremes[name]) else np.nan for name in (PEAK, DIFFERENCE)])
        cores, excesses = [], []
        for assessment in (member.assessment for member in lift.members):
            readings, (air, limit) = assessment.member.sensors(0.0), assessment.uncovering_rule(days)
            cores.append(np.interp(days, readings.days, readings.core, left=np.nan))
            excesses.append(cores[-1] - air - limit)
        parts = {
            part for member in heat.model.members if member.casting.lift.name == lift.name for part in member.parts
        }
        for forecasts, error in zip(found, errors, strict=True):
            weakest = np.min([_least_strength(heat, part, error, days) for part in parts], axis=0)
            curves = [np.max(cores, axis=0) + error, np.max(excesses, axis=0) + error, weakest]
            forecasts[lift.name] = _Forecast(greatest + error, np.array(curves))
    return result, found


def _least_strength(heat: Temperatures, part: Part, error: float, days: Array) -> Array:
    """The compressive strength of a part's weakest point on each day. It is NaN if its early strength is not known."""
    case = heat.mesh.case
    curve = early_strength(case, part.material)
    if curve is None:
        return np.full(len(days), np.nan)
    method = "maturity" if case.analysis.age == "calendar" else case.analysis.age
    ages, tables = np.zeros((1, 1)), []
    for steps in (steps for steps in heat if steps.days[0] >= part.start):
        ages = effective_age(steps.days, steps.temperatures[:, part.nodes] + error, method, ages[-1])
        tables.append(np.array([steps.days, curve(ages.min(axis=1))])[:, steps.shown])
    times, strengths = np.hstack(tables)
    return np.asarray(np.interp(days, times, strengths, left=np.nan))


def _band(runs: Sequence[Array]) -> Array:
    """The best, the low and the high. The first run is the best. The others are in pairs, for the ends of each doubt."""
    best, *others = runs
    changes = (np.array(others) - best).reshape(-1, 2, *best.shape)
    down, up = (np.sqrt((np.maximum(sign * changes, 0.0).max(axis=1) ** 2).sum(axis=0)) for sign in (-1, 1))
    return np.array([best, best - down, best + up])


def _stripping_days(band: Array, days: Array, strength: float, not_before: float) -> Band:
    """From when a lift stays strong and cool enough. That must hold for a whole day, and the core must be cooling."""
    best, low, high = band
    peak_day = days[np.nanargmax(best[_CORE])]

    def first_day(too_warm: Array, own_strength: Array) -> float | None:
        is_known = np.isfinite(own_strength).any()
        is_strong = own_strength >= strength if is_known else (days > peak_day) & (strength == 0)
        is_early = ~(is_strong & (too_warm <= 0) & (days >= not_before - 1e-9))
        first = int(np.flatnonzero(is_early)[-1]) + 1
        return float(days[first]) if first < len(days) and days[first] <= days[-1] - 1 and peak_day < days[-1] else None

    # The earliest day comes with the coolest core and the most strength.
    ends = (best, best), (low, high), (high, low)
    return Band(*(first_day(heat[_TOO_WARM], strong[_STRENGTH]) for heat, strong in ends))
