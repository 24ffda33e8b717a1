"""What a site asks of a fitted case: how hot it will get, how strong it is, and when its forms may come off.

Each answer has a band. The case is run again at both ends of each independent doubt that the fit leaves, and with its
remaining error added and taken away; the changes are summed in squares.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from xlthermal.arrays import Array
from xlthermal.concrete.ageing import effective_age
from xlthermal.pour.case.air import air_temperature
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.case.lifts import Lift, lifts_of
from xlthermal.pour.case.resolve import resolved
from xlthermal.pour.case.strength import StrengthCurve, early_strength
from xlthermal.pour.case.tables import ALL, Case, Surface, TypedCase
from xlthermal.pour.heat.steps import TimeSteps
from xlthermal.pour.heat.temperatures import Temperatures
from xlthermal.pour.model.mesh import Part
from xlthermal.pour.model.meshed_member import MeshedMember
from xlthermal.pour.model.model import Model
from xlthermal.study.calibration import BAND, LEAST_SCATTER, Calibration

STRIPPING_STRENGTH = 5.0
"""N/mm², the usual least for the side forms of walls, columns and beams in Japan."""
USUAL_DIFFERENCE = 20.0
"""K, where the case sets no limit."""
_HOTTEST, _DIFFERENCE, _OVER_AIR, _STRENGTH = range(4)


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


def outlook_of(found: Calibration, strength: float = STRIPPING_STRENGTH) -> Outlook:
    """Of the lifts that are cast by now. The forms' day supposes that what covers them now stays on until then."""
    case, now = resolved(found.case), found.now
    end, limit = case.analysis.duration, case.analysis.difference_limit or USUAL_DIFFERENCE
    days = np.unique(np.r_[np.arange(0, end, 1 / 48), now, end])
    error = BAND * max(found.rms("after") or 0.0, LEAST_SCATTER)

    def banded(is_held: bool) -> dict[str, Array]:
        def courses(typed: TypedCase, errors: Sequence[float] = (0.0,)) -> list[dict[str, Array]]:
            own = resolved(typed)
            return _courses(_as_covered_on(own, now) if is_held else own, days, errors)

        best, *others = courses(found.case, (0.0, error, -error))
        others += [courses(typed)[0] for pair in found.extremes for typed in pair]
        return {name: _band(own, np.array([other[name] for other in others])) for name, own in best.items()}

    planned = banded(False)
    held = planned if _as_covered_on(case, now).surfaces == case.surfaces else banded(True)
    lifts = [lift for lift in lifts_of(Layout(case)) if lift.cast <= now and lift.name in planned]
    answers = [_answers(lift, planned[lift.name], held[lift.name], days, now, strength, limit) for lift in lifts]
    return Outlook(now, end, strength, limit, answers)


def _as_covered_on(case: Case, day: float) -> Case:
    """The case without the changes of cover that are planned for later, on the blocks that stand by then."""

    def kept(row: Surface) -> Iterator[Surface]:
        blocks = [block for block in case.blocks if row.block in (ALL, block.name)]
        staying = [block for block in blocks if not (block.cast or 0.0) <= day < (block.cast or 0.0) + row.age]
        yield from [row] if staying == blocks else (row.model_copy(update={"block": own.name}) for own in staying)

    return replace(case, surfaces=tuple(own for row in case.surfaces for own in kept(row)))


def _courses(case: Case, days: Array, errors: Sequence[float]) -> list[dict[str, Array]]:
    """For each error in the temperatures, each lift's four quantities on `days`: NaN before it is cast."""
    case = replace(case, analysis=case.analysis.model_copy(update={"stress": "none"}))
    heat = Temperatures(Model(Layout(case)))
    method = "maturity" if case.analysis.age == "calendar" else case.analysis.age
    ages: dict[tuple[float, int], Array] = {}
    curves = {material.name: early_strength(case, material) for material in case.materials}
    lifts = _solved_lifts(heat.model.members)
    rows: dict[tuple[int, str], list[Array]] = {}
    for steps in heat:
        for lift in (lift for lift in lifts if lift.cast <= steps.days[0]):
            hottest, difference, parts = _of_lift(lifts[lift], steps)
            over_air = hottest - air_temperature(case, steps.days)
            for number, error in enumerate(errors):
                strengths = [
                    _weakest(part, curves.get(part.material.name), steps, error, method, ages) for part in parts
                ]
                table = [steps.days, hottest + error, difference + error, over_air + error, np.min(strengths, axis=0)]
                rows.setdefault((number, lift.name), []).append(np.array(table)[:, steps.shown])
    found: list[dict[str, Array]] = [{} for _ in errors]
    for (number, name), tables in rows.items():
        times, *quantities = np.hstack(tables)
        found[number][name] = np.array([np.interp(days, times, own, left=np.nan) for own in quantities])
    return found


def _solved_lifts(members: list[MeshedMember]) -> dict[Lift, list[MeshedMember]]:
    """Of two lifts that are mirror images of each other, only the first."""
    lifts = {lift: list(own) for lift, own in groupby(members, key=lambda member: member.casting.lift)}
    firsts = {
        min(part.number for member in own for part in member.parts): lift for lift, own in reversed(lifts.items())
    }
    return {lift: own for lift, own in lifts.items() if lift in firsts.values()}


def _of_lift(members: list[MeshedMember], steps: TimeSteps) -> tuple[Array, Array, list[Part]]:
    """At each step, its highest temperature and the greatest difference in any member; and its parts."""
    tables = {part.number: steps.temperatures[:, part.points] for part in steps.parts}
    hottest, differences = [], [np.full(len(steps.days), np.nan)]
    for member in members:
        hottest.append(steps.temperatures[:, member.nodes].max(axis=1))
        if len(columns := member.middles.counted_on(steps.days[0])):
            differences.append(hottest[-1] - member.middles.sampler.read(tables)[:, columns].min(axis=1))
    parts = dict.fromkeys(part for member in members for part in member.parts)
    return np.max(hottest, axis=0), np.fmax.reduce(differences), list(parts)


def _weakest(
    part: Part,
    curve: StrengthCurve | None,
    steps: TimeSteps,
    error: float,
    method: str,
    ages: dict[tuple[float, int], Array],
) -> Array:
    """The least strength in a part at each step. `ages` holds its points' effective ages, and is brought up to date."""
    if curve is None:
        return np.full(len(steps.days), np.nan)
    before = ages.get((error, part.number), 0.0)
    age = effective_age(steps.days, steps.temperatures[:, part.nodes] + error, method, before)
    ages[error, part.number] = age[-1]
    return np.asarray(curve(age.min(axis=1)))


def _band(best: Array, others: Array) -> Array:
    """The best, the low and the high. `others` are in pairs, one at each end of a doubt."""
    changes = (others - best).reshape(-1, 2, *best.shape)
    down, up = (np.sqrt((np.maximum(sign * changes, 0.0).max(axis=1) ** 2).sum(axis=0)) for sign in (-1, 1))
    return np.array([best, best - down, best + up])


def _greatest(band: Array, days: Array) -> tuple[Band, float]:
    return Band(*np.nanmax(band, axis=1).tolist()), float(days[np.nanargmax(band[0])])


def _answers(
    lift: Lift, planned: Array, held: Array, days: Array, now: float, strength: float, limit: float
) -> LiftOutlook:
    has_faces = np.isfinite(planned[0, _DIFFERENCE]).any()
    difference, its_day = _greatest(planned[:, _DIFFERENCE], days) if has_faces else (None, None)
    strengths = np.maximum(planned[:, _STRENGTH, days.searchsorted(now)], 0.0)
    peak_day = days[np.nanargmax(held[0, _HOTTEST])]

    def stripping_day(over_air: Array, own_strength: Array) -> float | None:
        """From when it stays strong and cool enough. That must have held for a day, and the core must be cooling."""
        is_known = np.isfinite(own_strength).any()
        is_strong = own_strength >= strength if is_known else (days > peak_day) & (strength == 0)
        is_early = ~(is_strong & (over_air <= limit) & (days > lift.cast))
        first = int(np.flatnonzero(is_early)[-1]) + 1
        return float(days[first]) if first < len(days) and days[first] <= days[-1] - 1 and peak_day < days[-1] else None

    # The earliest day comes with the coolest core and the most strength.
    stripping = (
        stripping_day(held[cool, _OVER_AIR], held[strong, _STRENGTH]) for cool, strong in ((0, 0), (1, 2), (2, 1))
    )
    return LiftOutlook(
        lift.name,
        *_greatest(planned[:, _HOTTEST], days),
        difference,
        its_day,
        Band(*strengths.tolist()) if np.isfinite(strengths).all() else None,
        Band(*stripping),
    )
