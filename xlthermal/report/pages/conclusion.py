"""The purpose of a calculation and its conclusion, in sentences that are made from its results."""

from __future__ import annotations

from collections.abc import Iterator

from xlthermal.codes.member import PEAK, WIDTH
from xlthermal.pour.results.member_result import MemberResult
from xlthermal.report import wording
from xlthermal.report.page import Page
from xlthermal.report.pages.calculation import Calculation
from xlthermal.shown_units import places_of
from xlthermal.text import Text, sentences
from xlthermal.verdict import VERDICTS, Check

_WITH_STRESS = Text(
    "This report predicts the temperature and the stress that the heat of hydration causes in {lifts}, over {days:g} days."
)
_HEAT_ONLY = Text(
    "This report predicts the temperature that the heat of hydration causes in {lifts}, over {days:g} days."
)
_AIMS = Text("Its purpose is to check each member against the limits on: {checks}.")
_NO_AIM = Text("No limit is given, so it judges nothing.")
_WORST = Text("{quantity}: the governing value is {value}, in '{member}' at an age of {age:.1f} days.")
_WIDEST = Text("{quantity}: the governing value is {value}, in '{member}'.")
_LIMIT = Text("It must be {limit}.")
_NO_TENSION = Text("{quantity}: no member is in tension.")
_NOT_COMPUTED = Text("{quantity}: it was not computed, so it cannot pass.")
_OUTCOMES = {
    "pass": Text("Every member meets the limit."),
    "fail": Text("The limit is not met in {members}."),
    "incomplete": Text("A pass cannot be given for {members}, for the reason above."),
}
_BARS = Text("The crack width of '{member}' needs bars {bars}.")
_AS_DRAWN = Text("The verdict is {before} as drawn, and {after} with the changed inputs that are listed below.")
_ENDINGS = {
    "pass": Text("So no further remedy is needed for these limits, if the work follows the conditions of this report."),
    "fail": Text("So the design or the method of construction needs a remedy."),
    "incomplete": Text("So the check must be completed before the design is accepted."),
}
_TEXT = {"font_size": 9}


def write(page: Page, calculation: Calculation) -> None:
    page.section(Text("Purpose"), [_purpose(calculation)], _TEXT)
    page.section(Text("Conclusion"), _findings(calculation), _TEXT)


def _purpose(calculation: Calculation) -> str:
    result, analysis, language = calculation.result, calculation.case.analysis, calculation.language
    lifts = wording.quoted((lift.name for lift in result.lifts), language)
    opening = _HEAT_ONLY if analysis.stress == "none" else _WITH_STRESS
    judged = [wording.within_sentence(one.measure.label(language)) for one in result.checks if one.limit is not None]
    aims = _AIMS(language, checks=wording.listed(judged, language)) if judged else _NO_AIM(language)
    return sentences(opening(language, lifts=lifts, days=analysis.duration), aims, language=language)


def _findings(calculation: Calculation) -> Iterator[str]:
    result, language = calculation.result, calculation.language
    for check in sorted(result.checks, key=lambda check: check.limit is None):
        if check.limit is not None or check.name == PEAK:
            yield _of_check(calculation, check)
    for member in result.members:
        if member.verdict != "pass" and (bars := member.assessment.bars_to_add()):
            yield _BARS(language, member=calculation.names.of_member(member), bars=bars)
    ending = []
    if drawn := result.as_drawn:
        ending.append(_AS_DRAWN(language, before=VERDICTS[drawn.result.verdict], after=VERDICTS[result.verdict]))
    if result.verdict and not (result.verdict == "pass" and wording.cracks_unchecked(result.checks)):
        ending.append(_ENDINGS[result.verdict](language))
    if ending:
        yield sentences(*ending, language=language)


def _of_check(calculation: Calculation, check: Check) -> str:
    language, (label, unit, _) = calculation.language, check.measure
    own: list[tuple[MemberResult, Check]] = [
        (member, one) for member in calculation.result.members for one in member.checks if one.name == check.name
    ]
    if check.extreme is None:
        return _NOT_COMPUTED(language, quantity=label)
    worst = _NO_TENSION(language, quantity=label)
    if wording.is_located(check):
        member = next(member for member, one in own if one.extreme == check.extreme)
        value = calculation.units.amount(check.extreme.value, unit, places_of(check))
        name, age = calculation.names.of_member(member), check.extreme.day - member.cast
        worst = (_WIDEST if check.name == WIDTH else _WORST)(
            language, quantity=label, value=value, member=name, age=age
        )
    if check.verdict is None:
        return worst
    names = (calculation.names.of_member(member) for member, one in own if one.verdict == check.verdict)
    outcome = _OUTCOMES[check.verdict](language, members=wording.quoted(names, language))
    return sentences(
        worst, _LIMIT(language, limit=calculation.limit(check, with_unit=True)), outcome, language=language
    )
