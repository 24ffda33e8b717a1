"""The first page: the project, who answers for it, the structure in colour, and the verdict on each lift."""

from __future__ import annotations

import math
from itertools import accumulate

import numpy as np

from xlthermal.codes.member import INDEX, INDICES, LOCAL, MEASURES, WIDTH
from xlthermal.errors import Fault
from xlthermal.pour.case.analysis_table import Analysis
from xlthermal.pour.model.mesh import Cut
from xlthermal.pour.results.member_result import MemberResult
from xlthermal.pour.results.result import Result
from xlthermal.report import book as look
from xlthermal.report import labels, wording
from xlthermal.report import page as layout
from xlthermal.report.drawings import canvas, contours, solid
from xlthermal.report.page import CELL, HEADER, LABEL, NONE, NOTE, Cell, Page, Picture, Row
from xlthermal.report.pages import as_drawn, conclusion, unchecked
from xlthermal.report.pages.calculation import Calculation
from xlthermal.schema import columns
from xlthermal.shown_units import places_of
from xlthermal.text import Text
from xlthermal.verdict import VERDICTS

NAME = wording.VERDICT
NUMBER = Text("No.")
_UNCHECKED = Text(
    "Some built-in constants are recalled or assumed, and not checked against the standards. They are listed below."
)
_SCOPE = Text("The checks cover each member of the new concrete at every step. Ages count from each lift's casting.")
_COUNT = Text("Warnings that follow: {count}.")
_BY_INDEX = Text("Lowest crack index of each point, at any time")
_BY_HEAT = Text("Temperature of each lift at its peak")
_CUT = Text("{caption}; cut open at z = {level}")
_DOUBT = {**look.DOUBTFUL, "bold": False, "align": "left", "font_size": 9}
_SMALL = {**HEADER, "font_size": 7, "bold": False}
_BOLD = {**CELL, "bold": True}
_LINE, _MEMBERS, _ENDING = 0.21, 1.4, 3.2
"""Inches for a row; for the members' table but for its rows; and for the whole structure, the warnings and the contents."""
_PICTURE = 2.4, 5.0  # its least and greatest height in inches


def write(page: Page, calculation: Calculation, origin: str) -> None:
    result = calculation.result
    chapter = calculation.case.basis.check and calculation.case.basis.check.chapter
    title = chapter.title if chapter and chapter.is_report_title else Text("Thermal cracking check")
    page.head(title, origin, _basis(page, calculation))
    tone = {**calculation.tone(*result.checks), "bold": True, "font_size": 12, "shrink": False}
    page.paragraph(calculation.in_words(wording.overall(result, page.language)), tone)
    for reason in result.verdict_reasons:
        page.paragraph(calculation.in_words(reason), _DOUBT, aside=reason)
    if unchecked.unchecked_names(result, page.language):
        page.paragraph(_UNCHECKED, _DOUBT)
    if count := len(_other_warnings(result)):
        page.paragraph(_COUNT(page.language, count=count), layout.WARNING)  # they may be over the page
    conclusion.write(page, calculation)
    _picture(page, calculation)
    _members(page, calculation)
    _checks(page, calculation)
    page.paragraph(_SCOPE, NOTE)
    as_drawn.write(page, calculation)
    unchecked.write(page, calculation)
    _warnings(page, calculation)
    _contents(page, calculation)


def _basis(page: Page, calculation: Calculation) -> dict[Text, object]:
    case, analysis = calculation.case, calculation.case.analysis
    geometry, stress = (
        labels.of_value(columns(Analysis)[key], getattr(analysis, key), case) for key in ("geometry", "stress")
    )
    stress = Text("temperature only") if analysis.stress == "none" else stress
    code = case.basis.code.title if case.basis.code else Text("None: the constants and limits are as given")
    return {
        labels.of_key(Analysis, "code"): code,
        Text("Method"): f"{geometry(page.language)} / {stress(page.language)}",
    }


def _picture(page: Page, calculation: Calculation) -> None:
    result, mesh = calculation.result, calculation.result.mesh
    if result.index and wording.leads_with_index(result):
        caption = _BY_INDEX(page.language)
        view = contours.View("stress_ratio", result.fields["stress_ratio"].values, mesh.new, result.index.position)
    else:
        caption, values = _BY_HEAT(page.language), np.full(mesh.size, np.nan)
        for lift in result.lifts:
            for part in lift.parts:
                values[part.points] = lift.history.at_peak.values[part.points]
        view = contours.View("temperature", values, mesh.new, result.peak.position)
    numbers = {number: lift.centre for number, lift in enumerate(result.lifts, start=1)}
    room = page.inches_left - _MEMBERS - _LINE * len(result.members)
    on_one_page = room - _ENDING - 2 * _LINE * len(_other_warnings(result))
    fits = on_one_page >= _PICTURE[0] and not result.constants and not result.as_drawn
    high = float(np.clip(on_one_page if fits else room, *_PICTURE))
    inches = layout.WIDTH - 0.1, high
    if mesh.dimension == 3:
        caption = _CUT(
            page.language, caption=caption, level=page.units.amount(solid.cut_level(mesh, view.mark), "m", 2)
        )
        png = solid.cut_open(mesh, view, numbers, inches, page.units)
    else:
        subject = canvas.above_ground(result.layout)
        png = contours.contours(mesh, view, Cut(), result.outlines, subject, inches, page.units, numbers)
    page.pictures([Picture(caption, png)], high)


def _members(page: Page, calculation: Calculation) -> None:
    result = calculation.result
    measures = {key: one for key, one in wording.columns_of(result).items() if key != LOCAL or _is_local(result)}
    if not wording.leads_with_index(result):
        measures = {key: one for key, one in measures.items() if key not in INDICES}
    has_width, is_dated = WIDTH in result.extremes, calculation.case.analysis.start is not None
    header = [NUMBER, wording.LIFT, wording.MEMBER, Text("Cast on") if is_dated else wording.CAST]
    header += [text for label, unit, _ in measures.values() for text in (page.units.label(label, unit), wording.AGE)]
    header += [page.units.label(*wording.CHECKS[WIDTH][:2])] * has_width
    rows = []
    for number, lift in enumerate(result.lifts, start=1):
        date = wording.clock(result, lift.cast)
        cast = Cell(page.units.date(date) if date else lift.cast, {**CELL, "text_wrap": False, "shrink": True})
        for member in lift.members:
            cells: list[object] = [Cell(number), Cell(lift.name, LABEL), wording.name_of(member, page.language), cast]
            cells += [cell for key in measures for cell in _value_and_age(page, member, key)]
            cells += _value_and_age(page, member, WIDTH)[:has_width]
            rows.append(Row([*cells, Cell(VERDICTS[member.verdict], calculation.tone(*member.checks))]))
    page.heading(Text("Each member in each lift"))
    weights = [2, 6 - has_width, 4, 4 - has_width, *[3, 2] * len(measures), *[3] * has_width, 3]
    page.table(
        [Cell(text(page.language).replace(" (", "\n("), _SMALL) for text in (*header, wording.VERDICT)], rows, weights
    )


def _is_local(result: Result) -> bool:
    return result.case.analysis.judged_at == "anywhere"


def _value_and_age(page: Page, member: MemberResult, key: str) -> list[object]:
    (value, places, age), check = wording.member_value(member, key), wording.check_on(member, key)
    style = {**look.FAILED, "font_size": 9} if check and check.verdict == "fail" else _BOLD
    return [page.number(value, MEASURES[key].unit, places, style), page.number(age, "", 1)]


def _checks(page: Page, calculation: Calculation) -> None:
    result, rows = calculation.result, []
    checks = list(result.checks)
    if not wording.leads_with_index(result):
        checks.sort(key=lambda check: (check.name == INDEX, check.limit is None))
    for check in (check for check in checks if check.extreme or check.limit is not None or check.name != INDEX):
        extreme, (label, unit, _) = check.extreme, check.measure
        where: list[object] = [NONE] * 3
        if extreme and wording.is_located(check):
            where = [
                page.number(extreme.day, "", 2),
                calculation.names.of_block(extreme.block),
                page.place(extreme.position),
            ]
        value = page.number(extreme and extreme.value, unit, places_of(check), _BOLD)
        outcome = Cell(wording.outcome(check), calculation.tone(check))
        rows.append(Row([page.units.label(label, unit), value, calculation.limit(check), outcome, *where]))
    place = f"{', '.join('xyz'[: result.mesh.dimension])} ({page.units.name('m')})"
    header = [Text("Check"), Text("Result", context="beside a limit"), Text("Limit"), wording.VERDICT]
    page.heading(Text("The whole structure"))
    page.table(
        [*header, wording.DAY, wording.MEMBER if result.form else Text("Block"), place], rows, [11, 3, 5, 5, 3, 6, 7]
    )


def _other_warnings(result: Result) -> list[Fault]:
    """The warnings that are not printed beside the verdict already."""
    others = wording.other_warnings(result)
    return [warning for warning in others if not ((path := labels.path_of(warning)) and path[2] == "checked_by")]


def _warnings(page: Page, calculation: Calculation) -> None:
    case, warnings = calculation.case, _other_warnings(calculation.result)
    page.heading(Text("Warnings"))
    for warning in warnings:
        text = calculation.names.plain(labels.of_warning(warning, case, page.language))
        page.paragraph(text, layout.WARNING, aside=str(warning))
    if not warnings:
        page.paragraph(Text("None."), NOTE)


def _contents(page: Page, calculation: Calculation) -> None:
    """In one column where the page has room for that, and otherwise in three."""
    count = len(calculation.contents)
    across = 1 if page.count > 1 and page.inches_left > _ENDING + count * _LINE else 3
    lines = math.ceil(count / across)
    page.heading(Text("Contents"))
    page.room(lines * _LINE)
    page.absorb_last_page(lines * _LINE)
    sheets = calculation.sheets
    firsts = dict(zip(sheets, accumulate((own.count for own in sheets), initial=page.count + 1), strict=False))
    plain = {"font_size": 9, "align": "left", "shrink": True}
    entries = [(Cell(title, plain), Cell(firsts[own] + before, plain)) for title, own, before in calculation.contents]
    for line in range(lines):
        cells = [cell for entry in entries[line::lines] for cell in entry]
        page.cells([*cells, *[Cell(None, plain)] * (6 - len(cells))], [11, 2] * 3 if across > 1 else [20, 4] + [4] * 4)
