"""Whether a run goes on long enough for a member's worst values to be in it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np

from xlthermal.codes.member import CORE, DIFFERENCE, INDEX, LOCAL, PEAK, SURFACE
from xlthermal.pour.case import hydration, winter
from xlthermal.pour.case.air import air_temperature
from xlthermal.pour.case.layout import Layout, moment
from xlthermal.pour.case.tables import ALL
from xlthermal.pour.heat.conduction import heating
from xlthermal.pour.model.meshed_member import MeshedMember
from xlthermal.pour.results.heat_record import HeatRecord
from xlthermal.pour.results.stress_record import MemberStress
from xlthermal.text import say
from xlthermal.verdict import Extreme

_COOL = 5.0  # K above the air
_NOTICEABLE = 0.5  # K
_FULL_HYDRATION = 365.0  # days
_DRYING_SEEN = 7.0  # days
COOLED = 0.25
"""A member has lost its own heat when less than this share of its whole fall is left."""


class _CutShort(str):
    """The text of a reason that a longer run would remove."""


def is_cut_short(reason: str) -> bool:
    return isinstance(reason, _CutShort)


class Ending:
    """The state of one member when the run ends."""

    def __init__(
        self,
        layout: Layout,
        member: MeshedMember,
        heat: HeatRecord,
        stress: MemberStress | None,
        extremes: Mapping[str, Extreme | None],
    ) -> None:
        self._layout, self._case, self._analysis = layout, layout.case, layout.case.analysis
        self._member, self._heat, self._stress, self._name = member, heat, stress, member.casting.title
        self.extremes, self._peak = extremes, heat.peak()
        self.is_fresh = bool(heating(member.parts))
        self._given, self._to_come = self._heat_given_and_to_come()
        self.is_past_winter = winter.is_covered(self._case, member.cast) and not self.cooling_left(COOLED)
        """A check ends with the first winter, so from then on nothing is forecast."""

    def cooling_left(self, share: float) -> float:
        """From the core at the end to the last day's air, or to the placing temperature.

        Zero if that is little, or less than a share of the whole fall.
        """
        last_day = np.linspace(max(self._analysis.duration - 1, 0), self._analysis.duration, 25)
        placed = self._member.parts[-1].block.temperature
        level = float(air_temperature(self._case, last_day).mean()) if self._case.ambient else placed
        left = self._heat.hottest_at_end - level
        return left if left > max(_COOL, share * (self._peak.value - level)) else 0.0

    def reasons(self, measure: str, limit: float | None) -> Iterator[str]:
        """Why the worst value of a measure may come after the end."""
        if self._to_come > max(self._given, _NOTICEABLE):
            found = [say("'{name}' has given less than half its heat at the end; run longer", name=self._name)]
        elif measure == PEAK:
            found = list(self._of_peak(limit))
        elif measure == DIFFERENCE:
            found = [*self._of_difference(limit), *self._of_surfaces()]
        else:
            found = [*self._of_surfaces(), *self._of_index(measure, limit)]
        return map(_CutShort, found)

    @property
    def _is_heating(self) -> bool:
        """After its own heat is spent, a member warms only with the season."""
        return self._to_come > _NOTICEABLE and not self.is_past_winter

    def _of_peak(self, limit: float | None) -> Iterator[str]:
        if self._is_heating and self._heat.hottest_trend.forecast()[0] > _unnoticed(self._peak, limit):
            yield say("the temperature of '{name}' is still rising at the end; run longer", name=self._name)

    def _of_difference(self, limit: float | None) -> Iterator[str]:
        difference = self.extremes[DIFFERENCE]
        if difference is None or limit is None or self.is_past_winter:
            return
        harmless = _unnoticed(difference, limit) if self._is_heating else limit
        if self._heat.difference_trend.forecast()[0] > max(harmless, difference.value):
            yield say("the difference in '{name}' is still growing at the end; run longer", name=self._name)

    def _of_surfaces(self) -> Iterator[str]:
        if self.cooling_left(0.0) and (day := self._next_change_of_surface()):
            yield say(
                "a surface of '{name}' changes on day {day:g}, which the run does not cover; run longer",
                name=self._name,
                day=day,
            )

    def _of_index(self, measure: str, target: float | None) -> Iterator[str]:
        index, name = self.extremes[measure], self._name
        if self._stress is None or index is None or target is None:
            return
        regions = [LOCAL] if self._analysis.judged_at == "anywhere" else [CORE, SURFACE]
        forecast = min(self._stress.indices[one].forecast(self._analysis.duration) for one in regions)
        if measure != INDEX:
            forecast = self._stress.indices[measure].forecast(self._analysis.duration)
        if (day := self._drying_to_begin()) is not None:
            yield say(
                "'{name}' starts to dry on day {day:g}, too late for the run to show what that does; run longer",
                name=name,
                day=day,
            )
        elif self._given and (left := self.cooling_left(0.5)):
            yield say(
                "'{name}' has {left:.0f} K still to cool at the end, so its lowest index may come later; run longer",
                name=name,
                left=left,
            )
        elif forecast < target <= index.value and not self.is_past_winter:
            yield say(
                "the index of '{name}' is still falling at the end, and may go below the {target:.2f} that this limit "
                "needs; run longer",
                name=name,
                target=target,
            )

    def _drying_to_begin(self) -> float | None:
        """The day on which it starts to dry, if that is after the end or only just before it."""
        drying = [part for part in self._member.parts if part.material.shrinkage in ("series", "both")]
        day = max((part.start + (part.material.drying_from or 0.0) for part in drying), default=None)
        return day if day is not None and day > self._analysis.duration - _DRYING_SEEN else None

    def _heat_given_and_to_come(self) -> tuple[float, float]:
        """As rises in K, of its slowest mix at the model's own temperature."""
        ages = np.array([self._analysis.duration - self._member.cast, _FULL_HYDRATION])
        rises = [hydration.model_of(self._case, part.material).released(ages) for part in heating(self._member.parts)]
        given, whole = max(rises, key=lambda rise: rise[1] - rise[0], default=(0.0, 0.0))
        return float(given), float(whole - given)

    def _next_change_of_surface(self) -> float | None:
        """The first day from the end on that a row of `surfaces` names for a face which is still exposed."""
        layout, case, lift = self._layout, self._case, self._member.casting.lift
        days = [
            day
            for row in case.surfaces
            if (day := moment(lift.cast + row.age)) >= moment(case.analysis.duration)
            for patch in layout.patches
            if patch.block in lift.blocks and day < layout.covered_from(patch)
            if row.block in (ALL, case.blocks[patch.block].name) and row.side in (ALL, patch.side)
        ]
        return min(days, default=None)


def _unnoticed(extreme: Extreme, limit: float | None) -> float:
    """The highest that a temperature may still go without mattering."""
    return min(extreme.value + _NOTICEABLE, np.inf if limit is None else max(limit, extreme.value))
