"""The verdict and each member's worst values, as the report gives them, with where and when the viewer finds them."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from xlthermal.arrays import Array
from xlthermal.codes.member import INDEX, INDICES, LOCAL, PEAK, WIDTH
from xlthermal.pour.case.members import Z
from xlthermal.pour.model.sampling import Sampler
from xlthermal.pour.results.member_result import MemberResult, governing
from xlthermal.pour.results.result import Result
from xlthermal.pour.stress.ratios import ratios_at
from xlthermal.report import wording
from xlthermal.report.viewer.fields import FrameTables
from xlthermal.report.viewer.words import in_both_languages
from xlthermal.shown_units import SYSTEMS, Units, places_of
from xlthermal.text import Language
from xlthermal.verdict import VERDICTS, Check, Extreme


class Findings:
    def __init__(self, result: Result, tables: FrameTables) -> None:
        self._result, self._tables = result, tables
        self._days = np.array([frame.day for frame in result.frames])
        self._measures = wording.columns_of(result)
        if result.case.analysis.judged_at != "anywhere":
            self._measures.pop(LOCAL, None)
        self._opening = self._worst_of_all()

    def described(self) -> dict[str, Any]:
        result = self._result
        return {
            "verdict": result.verdict,
            "conclusion": in_both_languages(lambda language: wording.overall(result, language)),
            "reasons": result.verdict_reasons,
            "checks": [_check(check) for check in result.checks if check.extreme or check.limit is not None],
            "members": [self._member(member) for member in result.members],
        }

    def _worst_of_all(self) -> tuple[MemberResult | None, str]:
        """Where the viewer opens: at the lowest index or, if only temperatures are limited, at the peak temperature."""
        limited = [check.name for check in self._result.checks if check.limit is not None]
        is_index_wanted = not limited or INDEX in limited or WIDTH in limited
        member = governing(self._result.members, INDEX)
        if is_index_wanted and member and wording.member_value(member, INDEX)[2] is not None:
            return member, next(name for name in self._measures if member.extremes[name] == member.extremes[INDEX])
        return governing(self._result.members, PEAK), PEAK

    def _member(self, member: MemberResult) -> dict[str, Any]:
        return {
            "name": in_both_languages(lambda language: _title(member, language)),
            "verdict": member.verdict,
            "outcome": in_both_languages(VERDICTS[member.verdict]),
            "extremes": [self._extreme(member, name, found) for name in self._measures if (found := member.extremes[name])],
        }  # fmt: skip

    def _extreme(self, member: MemberResult, name: str, extreme: Extreme) -> dict[str, Any]:
        label, unit, _ = self._measures[name]
        _, places, age = wording.member_value(member, name)
        described = {
            "measure": name,
            "label": in_both_languages(label),
            "value": _in_both_systems(lambda units: units.amount(extreme.value, unit, places)),
        }
        if age is None:
            return described
        history = self._history(member, name, extreme)
        gaps = np.where(np.isnan(history["temperature"]), np.inf, abs(self._days - extreme.day))
        place = (*extreme.position, 0.0)[:3]
        return described | {
            "age": age,
            "frame": int(gaps.argmin()),
            "field": "index" if name in INDICES else "temperature",
            "cutAxis": member.casting.length_axis if self._result.mesh.dimension == 3 else Z,
            "isOpening": self._opening[0] is member and self._opening[1] == name,
            "point": {
                "name": in_both_languages(lambda language: f"{_title(member, language)} / {label(language)}"),
                "place": place,
                "cast": member.cast,
                "history": {quantity: _listed(values) for quantity, values in history.items()},
            },
        }

    def _history(self, member: MemberResult, name: str, extreme: Extreme) -> dict[str, Array]:
        """It is read between the nodes as the check reads it, so that it passes through the report's value."""
        mesh = self._result.mesh
        sampler = Sampler(mesh, member.cast, np.array([extreme.position]))
        temperature, stress, strength, ratio = (
            {part.number: table[:, part.points] for part in mesh.new} for table in self._tables
        )
        history = {
            "temperature": sampler.read(temperature),
            "stress": sampler.read(stress),
            "ratio": sampler.read(ratio),
        }
        if name != LOCAL:
            history["ratio"] = np.where(np.isnan(history["ratio"]), np.nan, ratios_at(sampler, stress, strength).ratio)
        return {quantity: values[:, 0] for quantity, values in history.items()}


def _title(member: MemberResult, language: Language) -> str:
    lift, name = member.casting.lift.name, wording.name_of(member, language)
    return lift if member.casting.is_whole_lift or lift in (name, member.name) else f"{lift}: {name}"


def _check(check: Check) -> dict[str, Any]:
    label, unit, _ = check.measure
    value = check.extreme and check.extreme.value
    return {
        "label": in_both_languages(label),
        "value": _in_both_systems(lambda units: units.amount_or_dash(value, unit, places_of(check))),
        "limit": _in_both_systems(lambda units: wording.limit(check, units)),
        "verdict": check.verdict,
        "outcome": in_both_languages(wording.outcome(check)),
    }


def _in_both_systems(text: Callable[[Units], str]) -> dict[str, str]:
    return {system: text(units) for system, units in SYSTEMS.items()}


def _listed(values: Array) -> list[float | None]:
    return [None if math.isnan(value) else round(value, 5) for value in values.tolist()]
