"""A building solved, from its weather to its verdict."""

from __future__ import annotations

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from xlthermal.building.design import checks, exposure
from xlthermal.building.design.checks import FrameCheck
from xlthermal.building.design.layout import FrameLayout, layout_warnings
from xlthermal.building.design.model import FrameResponse
from xlthermal.building.design.tables import Stress
from xlthermal.building.design.weather import Station, design_days
from xlthermal.climate import loads
from xlthermal.errors import Fault
from xlthermal.text import Name, say
from xlthermal.verdict import Check, Measure, StoreyExtreme

MEMBER_FORCES = (
    ("column", "moment"), ("column", "shear"), ("column", "axial"),
    ("beam", "moment"), ("beam", "shear"), ("beam", "axial"),
    ("brace", "axial"), ("wall", "shear"),
)  # fmt: skip
_FRAME_CHECKS = ("brace_stress", "wall_stress", "fatigue_stress")


class Combined(NamedTuple):
    """A row of the user's stresses, combined with the stress from temperature."""

    row: Stress
    temperature: float
    values: dict[str, float]

    @property
    def governing(self) -> str:
        return max(self.values, key=self.values.__getitem__)

    @property
    def check(self) -> FrameCheck:
        name, extreme = self.row.name, StoreyExtreme(self.values[self.governing], self.row.storey)
        return Check(name, Measure(Name(name, name), "", 3), extreme, self.row.limit)


def _as_dict(check: FrameCheck) -> dict[str, Any]:
    value, storey, season = check.extreme
    place = {"storey": storey, "season": season}
    return {"name": check.name, "value": value, "limit": check.limit, **place, "verdict": check.verdict}


class BuildingResult:
    """Only `to_dict` is public. Raises InputError if the site lacks a value."""

    def __init__(self, layout: FrameLayout, station: Station) -> None:
        self.layout, self.case, self.station = layout, layout.case, station
        self.days = design_days(layout.case, station) if layout.needs_weather else {}
        self.temperatures = exposure.temperatures(layout, self.days)
        self.free_drift = checks.free_drift(layout, self.temperatures)
        self.responses = {season: FrameResponse(layout, storeys) for season, storeys in self.temperatures.items()}
        self.fatigue_limit = self._recorded_fatigue_limit()
        self.checks = checks.frame_checks(layout, self.responses, self.fatigue_limit)
        self.combined = [self._combine(row) for row in layout.case.stresses]
        drift = self.checks[0]
        self.own_checks = [one.check._replace(reasons=drift.reasons) for one in self.combined if one.row.limit]
        self.verdict = checks.building_verdict([*self.checks, *self.own_checks])
        self.warnings = [*layout_warnings(layout), *station.warnings]
        if self.case.building.frame == "rc" and drift.limit and drift.extreme.value <= drift.limit < self.free_drift:
            cause = say(
                "the drift is within it only while the frame is uncracked; floors that moved freely would exceed it"
            )
            self.warnings.append(Fault(("building", "drift_limit"), cause))

    def _recorded_fatigue_limit(self) -> float | None:
        """Eq. 2.2.10, which takes the stress to follow the air. With two reference temperatures, the lower limit."""
        is_given = any(
            member.temperature is None for own in self.temperatures.values() for one in own for member in one.values()
        )
        if self.station.daily is None or is_given or self.case.envelope.rooms == "conditioned":
            return None
        extremes = self.station.values["max_temp"].value, self.station.values["min_temp"].value
        limits = []
        for day in self.days.values():
            daily = np.asarray(loads.temperature_load(*self.station.daily, day.reference.value))
            design = float(loads.temperature_load(*extremes, day.reference.value))
            limits.append(loads.fatigue_limit(daily, design, *checks.WELDED_JOINT))
        return min(limits)

    def greatest(self, storey: int, kind: str, effect: str) -> float | None:
        """Over both seasons. Storeys count from 0."""
        values = (response.greatest(storey, kind, effect) for response in self.responses.values())
        return max((value for value in values if value is not None), default=None)

    def _combine(self, row: Stress) -> Combined:
        own = self.greatest(row.storey - 1, row.member, row.effect) or 0.0
        temperature = own if row.temperature is None else row.temperature
        rows = loads.combinations(row.dead, row.snow, row.wind, row.earthquake, temperature)
        return Combined(row, temperature, {name: value for name, value, _ in rows})

    def movement(self, floor: int) -> float:
        """In mm, at whichever end and in whichever season it is greater."""
        return 1000 * max(float(abs(one.movements[floor, [0, -1]]).max()) for one in self.responses.values())

    @property
    def screening_length(self) -> float | None:
        limit = self.layout.drift_limit
        return self.layout.length * limit / self.free_drift if limit and self.free_drift else None

    @cached_property
    def joint_length(self) -> float | None:
        """None with no drift limit, or if no length that was searched needs a joint."""
        if self.layout.drift_limit is None:
            return None
        passes = checks.building_verdict(self.checks) == "pass"
        return checks.joint_length(self.layout, self.temperatures, self.fatigue_limit, passes)

    @property
    def verdict_reasons(self) -> list[str]:
        return list(dict.fromkeys(reason for check in self.checks for reason in check.reasons))

    def judged(self) -> dict[str, Any]:
        """The part of the summary that does not need the slow search for the joint length."""
        found = {check.name: check.extreme.value for check in self.checks}
        return {
            "length": self.layout.length,
            "roof_movement": self.movement(-1),
            "drift": found["drift"],
            **{name: found.get(name) for name in _FRAME_CHECKS},
            "verdict": self.verdict,
        }

    def summary(self) -> dict[str, Any]:
        return self.judged() | {
            "verdict_reasons": self.verdict_reasons,
            "free_drift": self.free_drift,
            "screening_length": self.screening_length,
            "joint_length": self.joint_length,
        }

    def storey(self, number: int) -> dict[str, Any]:
        """A storey's greatest values. `number` counts from 0."""
        drift = self.greatest(number, "column", "drift") or 0.0
        return {
            "storey": number + 1,
            "movement": self.movement(number + 1),
            "drift": drift / 1000 / self.layout.levels[number].row.height,
            **{f"{kind}_{effect}": self.greatest(number, kind, effect) for kind, effect in MEMBER_FORCES},
        }

    def to_dict(self) -> dict[str, Any]:
        """Plain lists and numbers, as ``xlthermal run --json`` prints them."""
        return {
            "summary": self.summary(),
            "design_days": {
                season: {
                    "extreme": day.extreme.value,
                    "amplitude": day.amplitude.value,
                    "reference": day.reference.value,
                }
                for season, day in self.days.items()
            },
            "storeys": [
                self.storey(n)
                | {
                    season: {kind: member._asdict() for kind, member in own[n].items()}
                    for season, own in self.temperatures.items()
                }
                for n in range(len(self.layout.levels))
            ],
            "checks": [_as_dict(check) for check in (*self.checks, *self.own_checks)],
            "combinations": {
                one.row.name: {"temperature": one.temperature, "values": one.values, "governing": one.governing}
                for one in self.combined
            },
            "warnings": [str(warning) for warning in self.warnings],
        }
