"""A thermal control plan by ACI 301: what it takes, and its table."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any, cast

from xlthermal.arrays import Array
from xlthermal.codes.aci import concrete, limits, plan
from xlthermal.codes.aci.assessment import AciAssessment
from xlthermal.codes.check import Chapter, CodeCheck, Conclusions, Doubts, Settings, Table, refuse_width_limit
from xlthermal.codes.code import Recipe
from xlthermal.codes.member import DIFFERENCE, PEAK, MemberHistory
from xlthermal.codes.working import Working
from xlthermal.progress import Progress
from xlthermal.shown_units import Units
from xlthermal.text import Language, Text

_TITLE = Text("Thermal control plan")
_OF_LIMITS = Text(
    "The limits are {peak} for the concrete and {difference} for the difference, from its hottest point to the coolest "
    "sensor. A sensor is {depth} under the middle of each face."
)
_OF_SEARCHES = Text(
    "The warmest placing is for the covers as planned, and the earliest uncovering for the placing as planned. To use "
    "both, enter them and run again. Strength is by the equivalent age of ASTM C1074."
)
_AT_SENSORS = Text(
    "The difference is between the hottest point of a member and its coolest sensor, whose place is given. Where the "
    "limit steps with age, the check shows the moment that is nearest to its limit."
)


class AciConclusions(Conclusions):
    search_share = 0.7
    _found: dict[str, plan.Answers] | None = None

    def search(self, progress: Progress | None) -> None:
        self._answers(progress)

    def _answers(self, progress: Progress | None = None) -> dict[str, plan.Answers]:
        if self._found is None:
            self._found = plan.search(self.settings, self.what_if, progress)
        return self._found

    def earliest_uncovering(self, lift: str) -> float:
        is_covered = plan.by_lift(self.members)[lift].is_covered
        return (self._answers()[lift].earliest_uncovering or math.inf) if is_covered else 0.0

    def to_dict(self, days: Array) -> dict[str, Any]:
        """A lift's history is that of the member which is nearest to its limit."""
        entries = []
        for name, lift in plan.by_lift(self.members).items():
            nearest = min(lift.members, key=lambda own: own.values()["difference_margin"] or 0.0)
            entries.append({"name": name, **self._answers()[name]._asdict(), **nearest.history(days)})
        return {"plan": entries}

    def tables(self, units: Units, language: Language) -> Iterator[Table]:
        assessed = [cast(AciAssessment, member.assessment) for member in self.members]
        columns = [dict(_column(own, self._answers()[own.member.lift], units)) for own in assessed]
        rows = [[label, *(column[label] for column in columns)] for label in columns[0]]
        worded = [[cell(language) if isinstance(cell, Text) else cell for cell in row] for row in rows]
        notes = [self._limits(units, language), _OF_SEARCHES(language)]
        yield Table(_TITLE(language), ["", *(own.member.title for own in assessed)], worded, notes)

    def _limits(self, units: Units, language: Language) -> str:
        first, *later = limits.steps_of(self.settings)
        steps = [
            Text("{limit} from {age:g} days", limit=units.as_typed(limit, "K"), age=age)(language)
            for age, limit in later
        ]
        return _OF_LIMITS(
            language,
            peak=units.as_typed(self.settings.temperature_limit or 0.0, "°C"),
            difference=units.as_typed(first.limit, "K") + (f" ({'; '.join(steps)})" if steps else ""),
            depth=units.as_typed(cast(limits.AciKeys, self.settings).sensor_depth, "mm"),
        )


def _column(own: AciAssessment, answers: plan.Answers, units: Units) -> Iterator[tuple[Text, str | Text]]:
    member, values, amount = own.member, own.values(), units.amount_or_dash
    peak, difference = member.extremes[PEAK], own.extremes()[DIFFERENCE]

    def day(age: float | None) -> Text:
        if age is None:
            return Text("not within the run") if member.covers.insulate else Text("no cover insulates")
        return Text("{age:g} days", age=age)

    yield Text("Placed at"), amount(max(member.placing_temperatures), "°C", 1)
    yield Text("Highest temperature of the concrete"), amount(peak and peak.value, "°C", 1)
    yield Text("Greatest difference at the sensors"), amount(difference and difference.value, "K", 1)
    yield Text("Least margin to its limit"), amount(values["difference_margin"], "K", 1)

    warmest: str | Text = Text("none passes")
    if answers.warmest_placing is not None:
        warmest = units.as_typed(answers.warmest_placing, "°C")
        if answers.warmest_placing == plan.PLACINGS[own.settings.units][0]:
            warmest = Text("{amount} or more", amount=warmest)
    yield Text("Warmest placing that passes"), warmest

    planned = member.covers.stripping_age
    yield Text("Forms come off, as planned"), "-" if planned is None else day(planned)
    yield Text("Strength then, at the coolest sensor"), amount(values["stripping_strength"], "N/mm²", 1)
    yield Text("Temperature-time factor then"), amount(values["stripping_maturity"], "°C·h", 0)
    yield Text("Core near the mean air, by ACI 301"), day(answers.core_near_air)
    yield Text("Earliest uncovering that passes"), day(answers.earliest_uncovering)
    yield Text("Strength at that uncovering"), amount(answers.strength_then, "N/mm²", 1)


class AciCheck(CodeCheck):
    keys, conclusions, difference_note = limits.AciKeys, AciConclusions, _AT_SENSORS
    chapter = Chapter(Text("Plan"), _TITLE, is_report_title=True)
    has_index = False

    def validate(self, working: Working, settings: Settings, has_bars: bool, has_air: bool) -> None:
        refuse_width_limit(self.code, settings)
        limits.steps_of(settings)

    def validate_mix(self, working: Working, recipe: Recipe) -> Doubts:
        if recipe.strength or recipe.fc28 or recipe.fc7 or recipe.laboratory.compressive:
            concrete.strength_curve(working, recipe)
        yield from working.doubts

    def assess(self, member: MemberHistory, settings: Settings) -> AciAssessment:
        return AciAssessment(member, settings)
