"""How results are put into words, alike on paper and in the terminal."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta

from xlthermal.codes.member import CORE, DIFFERENCE, INDEX, INDICES, LOCAL, MEASURES, PEAK, SURFACE, WIDTH
from xlthermal.concrete.cracking import NO_TENSION
from xlthermal.errors import Fault
from xlthermal.pour.case.tables import MEMBER_NAMES, Case
from xlthermal.pour.results.member_result import MemberResult
from xlthermal.pour.results.result import Result
from xlthermal.shown_units import SI, SYSTEMS, Units, places_of
from xlthermal.text import Language, Name, Text, sentences
from xlthermal.verdict import CONCLUSIONS, VERDICTS, Check, Measure

CHECKS = {name: MEASURES[name] for name in (INDEX, PEAK, DIFFERENCE, WIDTH)}
COLUMNS = {
    PEAK: Measure(Text("Peak"), "°C", 1),
    DIFFERENCE: Measure(Text("Difference", context="wording"), "K", 1),
    **{name: MEASURES[name] for name in (CORE, SURFACE, LOCAL)},
}
"""The columns of a table that has a row for each member."""
QUANTITIES = {
    "temperature": Measure(Text("Temperature"), "°C", 2),
    "stress": Measure(Text("Stress"), "N/mm²", 3),
    "tensile_strength": Measure(Text("Tensile strength"), "N/mm²", 3),
    "crack_index": Measure(Text("Crack index"), "", 2),
}
DAY = Text("Day")
AIR = Text("Air")
NO_VERDICT = Text("No verdict: no limit is given (target_index, temperature_limit, difference_limit).")
LIFT, MEMBER, CAST = Text("Lift"), Text("Member"), Text("Cast (day)")
VERDICT, AGE = Text("Verdict"), Text("Age (d)")
_CRACKS = Text("The stress exceeds the tensile strength.")
_UNCHECKED = Text("But the stress exceeds the tensile strength, and no target index is given.")
_ALLOWED = Text("Cracks are expected, and the target index allows them.")
_NARROW = Text("Cracks are expected, and the bars keep them within the width limit.")
_INDEX_ASIDE = Text(
    "The crack width is within its limit. The crack index is below its target, but the aim is the width."
)
_WIDTH_ONLY = Text(
    "The crack width is within its limit, but the crack index is below its target. If the client accepts narrow "
    "cracks, set the aim to width."
)
_NOTHING = Name("", "")
_LOCAL = Text(
    "Each member is judged by its core index and its surface index. The lowest local index, often at a corner, depends "
    "on the mesh and is not judged."
)
_AT_EDGE = Text("The lowest index is at an edge or a corner of '{name}'. Through cracks go by the core index.")
_FACTORS = Text("Restraint of '{name}' ({how}): R_N {rn:.2f}, R_M1 {rm1:.2f}, R_M2 {rm2:.2f}.")
_HOW = {"table": Text("from our table"), "identified": Text("identified by FEM")}
_OUR_OWN = Text("These factors are xlthermal's own. They are not read from a design code's charts.")
_BY_SOLID = Text(
    "In the solid that identified the factors, '{name}' has an index of {mid_length:.2f} along its length at "
    "mid-length, and {judged:.2f} in its core or on its faces. CP gives {index:.2f}."
)
_BY_RING = Text(
    "In the FEM ring that identified the factors, '{name}' has an index of {mid_length:.2f} by hoop stress, and "
    "{judged:.2f} in any direction. CP gives {index:.2f}."
)
_BY_CP = Text("The checks are by FEM. By CP the crack index is {index:.2f}.")
_AT_PROBES = Text("probes' {quantity}")
_ERRORS = Text("Estimated error, from a second solve with smaller elements and shorter steps: {listed}.")
_DUTY = Text("Pipes, row {row}: at most {heat:.0f} W/m is drawn, on day {day:.2f}.")
_RUN = Text("One run then takes {power:.1f} kW, and its water warms by {warming:.1f} K.")


def remarks(result: Result, language: Language) -> list[str]:
    """What was found besides the checks."""
    lines = on_the_index(result, language) + on_constants_file(result, language)
    if result.errors:
        listed = ", ".join(_error(result, name, error, language) for name, error in result.errors.items())
        lines.append(_ERRORS(language, listed=listed))
    for row, duty in enumerate(result.duties, start=1):
        run = "" if duty.power is None else _RUN(language, power=duty.power, warming=duty.warming)
        drawn = _DUTY(language, row=row, heat=duty.heat, day=duty.day)
        lines.append(sentences(drawn, run, language=language))
    return lines


def on_constants_file(result: Result, language: Language) -> list[str]:
    path = result.case.analysis.constants_file
    return [Text("Your firm's constants were read from {path}.", path=path)(language)] if path else []


def leads_with_index(result: Result) -> bool:
    """Under a code that has no crack index, the index is only a guide, unless the case gives it a target."""
    check = result.case.basis.check
    is_judged = check is None or check.has_index or result.case.analysis.target_index is not None
    return is_judged and result.index is not None


def listed(items: Iterable[str], language: Language) -> str:
    return ("、" if language == "ja" else ", ").join(items)


def quoted(names: Iterable[str], language: Language) -> str:
    return "".join(f"「{name}」" for name in names) if language == "ja" else ", ".join(f"'{name}'" for name in names)


def within_sentence(label: str) -> str:
    return label[0].lower() + label[1:] if label[0].isascii() else label


def on_the_index(result: Result, language: Language) -> list[str]:
    lines = []
    local = result.governing(LOCAL).governing(LOCAL)
    if result.case.analysis.judged_at == "members" and result.index:
        lines.append(_LOCAL(language))
    elif local.local_region == "edge":
        lines.append(_AT_EDGE(language, name=local.casting.title))
    lines += _restraints(result, language)
    if result.cp and result.cp.judged_index is not None:
        lines.append(_BY_CP(language, index=result.cp.judged_index))
    return lines


def measure_of_error(result: Result, name: str) -> Measure:
    """For a key of `Result.errors`. It is a check's, or else is a quantity at the probes."""
    return {**QUANTITIES, **MEASURES, **{check.name: check.measure for check in result.checks}}[name]


def _error(result: Result, name: str, error: float, language: Language) -> str:
    (label, unit, count), units = measure_of_error(result, name), units_of(result.case)
    quantity = label(language).lower()
    if name in QUANTITIES.keys() - MEASURES.keys():
        quantity = _AT_PROBES(language, quantity=quantity)
    return f"{quantity} {units.amount(error, unit.replace('°C', 'K'), count + 1)}"


def _restraints(result: Result, language: Language) -> Iterator[str]:
    restraint = result.case.restraint
    if not result.factors or restraint is None or restraint.factors == "given":
        return
    by_fem = _BY_RING if result.case.analysis.geometry == "ring" else _BY_SOLID
    for lift in result.lifts:
        if lift.period:
            how = _HOW[restraint.factors](language)
            yield _FACTORS(language, name=lift.name, how=how, **lift.period.factors._asdict())
        if (by := lift.fem_index) and (index := lift.extremes[INDEX]):
            yield by_fem(language, name=lift.name, index=index.value, mid_length=by.mid_length, judged=by.judged)
    yield _OUR_OWN(language)


def units_of(case: Case) -> Units:
    """The units in which a case's report is printed."""
    return SYSTEMS[case.analysis.units]


def other_warnings(result: Result) -> list[Fault]:
    """The warnings that are not also reasons for the verdict."""
    return [warning for warning in result.warnings if not result.is_reason(warning.cause)]


def columns_of(result: Result) -> dict[str, Measure]:
    """The measures that some member has."""
    return {key: measure for key, measure in COLUMNS.items() if result.extremes[key]}


def name_of(member: MemberResult, language: Language) -> str:
    return MEMBER_NAMES[member.name](language) if member.name in MEMBER_NAMES else member.name


def check_on(member: MemberResult, key: str) -> Check | None:
    """The check that judges a measure. The crack index check belongs to the index that gave its value."""
    is_judged_index = key in INDICES and member.extremes[key] == member.extremes[INDEX]
    if key == LOCAL and member.extremes[INDEX] in (member.extremes[CORE], member.extremes[SURFACE]):
        is_judged_index = False
    return next((check for check in member.checks if check.name == (INDEX if is_judged_index else key)), None)


def member_value(member: MemberResult, key: str) -> tuple[float | None, int, float | None]:
    """A measure, its decimals, and its age. An index that stands for no tension has no age."""
    extreme, check = member.extremes.get(key), check_on(member, key)
    places = places_of(check) if check else MEASURES[key].places
    if extreme is None:
        return None, places, None
    return extreme.value, places, None if key in INDICES and extreme.value >= NO_TENSION else extreme.day - member.cast


def cracks_unchecked(checks: tuple[Check, ...]) -> bool:
    """Whether the stress exceeds the strength and there is no target or limit on width to say if that is allowed."""
    if any(check.name == WIDTH and check.limit is not None for check in checks):
        return False
    return any(
        check.name == INDEX and check.limit is None and check.extreme and check.extreme.value < 1 for check in checks
    )


def with_unit(measure: Measure) -> Text:
    return SI.label(measure.label, measure.unit)


def overall(result: Result, language: Language) -> str:
    conclusion = CONCLUSIONS.get(result.verdict, NO_VERDICT)
    return sentences(conclusion(language), _on_cracking(result)(language), language=language)


def _on_cracking(result: Result) -> Text:
    """What a low index means beside the verdict."""
    analysis, verdicts = result.case.analysis, {check.name: check.verdict for check in result.checks}
    if result.index is None or result.index.value >= max(analysis.target_index or 0.0, 1.0):
        return _NOTHING
    if verdicts.get(WIDTH) == "pass":
        if verdicts[INDEX] == "fail":
            return _WIDTH_ONLY
        return _NARROW if result.index.value < 1 else _NOTHING if verdicts[INDEX] else _INDEX_ASIDE
    if result.verdict == "pass" and cracks_unchecked(result.checks):
        return _UNCHECKED
    if result.index.value >= 1:
        return _NOTHING
    return _ALLOWED if verdicts.get(INDEX) == "pass" else _CRACKS


def of_run(verdict: str | None) -> Text:
    """The verdict on one of many runs. A run whose inputs were refused has "error" in place of a verdict."""
    return Text("refused") if verdict == "error" else VERDICTS[verdict]


def outcome(check: Check) -> Text:
    return Text("not computed") if check.extreme is None else VERDICTS[check.verdict]


def limit_number(check: Check, units: Units) -> str:
    """A limit as text. Its unit is added only if it was typed in a unit that the report does not use."""
    assert check.limit is not None
    unit = check.measure.unit
    return units.as_typed(check.limit, unit) if units.is_foreign(check.limit, unit) else units.number(check.limit, unit)


def limit(check: Check, units: Units = SI) -> str:
    return "" if check.limit is None else f"{'>=' if check.is_floor else '<='} {limit_number(check, units)}"


def is_located(check: Check) -> bool:
    """An index that stands for no tension has no place and no time."""
    return check.extreme is not None and not (check.is_floor and check.extreme.value >= NO_TENSION)


def clock(result: Result, day: float) -> datetime | None:
    start = result.case.analysis.start
    return start and start + timedelta(minutes=round(day * 1440))
