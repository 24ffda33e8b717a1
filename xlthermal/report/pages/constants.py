"""The last chapter: all that the case rests on besides what was typed."""

from __future__ import annotations

from xlthermal.pour.case.basis import Entry
from xlthermal.report import constants_page
from xlthermal.report.pages.calculation import Calculation
from xlthermal.report.pages.inputs import Typed
from xlthermal.text import Text


def write(calculation: Calculation) -> None:
    result, page = calculation.result, calculation.chapter(constants_page.TITLE, Text("Constants and defaults"))
    check = calculation.case.basis.check
    is_shown = check and check.chapter and check.chapter.shows_working
    workings = [
        Entry(
            Text("Check of {name}", name=calculation.names.of_member(member)),
            tuple(member.assessment.working.lines.values()),
        )
        for member in ([] if is_shown else result.members)
    ]
    constants_page.list_constants(page, calculation.case, result.constants, workings, calculation.names.plain)
    made = ("surfaces",) if result.form else ()  # a structure's rows of surfaces are the program's own
    Typed(page, calculation.case).defaults(but=("study", "sampling", *made), plain=calculation.names.plain)
