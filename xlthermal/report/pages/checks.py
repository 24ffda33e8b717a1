"""What follows from the lifts' results: cracks, the pipes' duty, and the estimated numerical error."""

from __future__ import annotations

from xlthermal.pour.case.tables import Pipe
from xlthermal.report import labels, wording
from xlthermal.report.page import NONE, NOTE, Cell, Page, Row
from xlthermal.report.pages import code_check, points
from xlthermal.report.pages.calculation import Calculation
from xlthermal.report.pages.inputs import ITEM
from xlthermal.text import Text

_DIFFERENCE = Text(
    "The difference is between the hottest point of a member and the middle of its coolest face, whose place is given."
)
_REGIONS = Text(
    "The core is the inner half of the thickness, where through cracks start. The surface index is for the faces, away "
    "from their edges. Ages count from the lift's casting."
)
_ONLY_A_GUIDE = Text("This code has no crack index. The index is given only as a guide, and is not judged.")
_HALVED = Text("The error is estimated from a second solve with smaller elements and shorter steps.")
_NOT_ESTIMATED = Text("The numerical error was not estimated for this run.")
_PLAIN = {"font_size": 9}


def write(calculation: Calculation) -> None:
    result, page = (
        calculation.result,
        calculation.chapter(Text("Checks", context="chapter"), Text("Checks and histories")),
    )
    page.heading(Text("What is checked"))
    check = calculation.case.basis.check
    difference = (check and check.difference_note) or _DIFFERENCE
    terms = [text(page.language) for text in (difference, *[_REGIONS] * bool(result.index))]
    is_guide = result.index and not wording.leads_with_index(result)
    for text in terms + ([_ONLY_A_GUIDE(page.language)] if is_guide else wording.on_the_index(result, page.language)):
        page.paragraph(text, _PLAIN)
    if check and check.chapter is None:
        code_check.write_tables(page, calculation)
    _pipes(page, calculation)
    _errors(page, calculation)
    points.write(page, calculation)


def _pipes(page: Page, calculation: Calculation) -> None:
    rows = []
    for number, duty in enumerate(calculation.result.duties, start=1):
        drawn = [page.number(duty.heat, "W/m", 0), page.number(duty.day, "", 2)]
        rows.append(Row([Cell(number), *drawn, page.number(duty.power, "kW", 1), page.number(duty.warming, "K", 1)]))
    if rows:
        label = page.units.label
        header = ["", label(Text("Most heat drawn"), "W/m"), wording.DAY]
        page.heading(labels.of_table(Pipe))
        page.table(
            [*header, label(Text("Of one run"), "kW"), label(Text("Warming of the water"), "K")], rows, [1, 3, 2, 3, 3]
        )


def _errors(page: Page, calculation: Calculation) -> None:
    result, rows = calculation.result, []
    page.heading(Text("Estimated numerical error"))
    if not result.errors:
        page.paragraph(_NOT_ESTIMATED, _PLAIN)
        return
    checks = {check.name: check for check in result.checks}
    for name, error in result.errors.items():
        label, unit, places = wording.measure_of_error(result, name)
        check = checks.get(name)
        extreme = check.extreme if check else result.extremes.get(name)
        value = page.number(extreme and extreme.value, unit, places + 1)
        label = label if extreme else Text("{quantity}, at the probes", quantity=label)
        error_cell = page.number(error, unit.replace("°C", "K"), places + 1)
        rows.append(
            Row([page.units.label(label, unit), value, error_cell, calculation.limit(check) if check else NONE])
        )
    page.table(
        [ITEM, Text("Result", context="beside a limit"), Text("Estimated error"), Text("Limit")], rows, [2, 1, 1, 1]
    )
    page.paragraph(_HALVED, NOTE)
