"""The last chapter: all that the case rests on besides what was typed."""

from __future__ import annotations

from collections import defaultdict

from xlthermal.pour.case.basis import Entry
from xlthermal.pour.case.tables import TABLES
from xlthermal.pour.case.warnings import defaults
from xlthermal.report import constants_page, labels
from xlthermal.report.page import WORDS, Cell, Page, Row
from xlthermal.report.pages.calculation import Calculation
from xlthermal.report.pages.inputs import ITEM, UNIT, VALUE, cell_of, unit_of
from xlthermal.schema import columns
from xlthermal.text import Text

_ROWS = Text("rows {rows}")


def write(calculation: Calculation) -> None:
    result, page = calculation.result, calculation.chapter(constants_page.TITLE, Text("Constants and defaults"))
    check = calculation.case.basis.check
    is_shown = check and check.chapter and check.chapter.shows_working
    workings = [
        Entry(Text("Check of {name}", name=member.casting.title), tuple(member.assessment.working.lines.values()))
        for member in ([] if is_shown else result.members)
    ]
    constants_page.list_constants(page, calculation.case, result.constants, workings)
    _defaults(page, calculation)


def _defaults(page: Page, calculation: Calculation) -> None:
    case, rows = calculation.case, []
    used: dict[tuple[str, str], list[str]] = defaultdict(list)
    for path, column in defaults(case):
        name = str(path[0])
        if column.name not in ("format", "kind") and name not in ("study", "sampling"):
            typed = case.typed.rows(name)
            used[name, column.name] += [getattr(typed[int(n)], "name", str(int(n) + 1)) for n in path[1:]]
    for (name, key), where in used.items():
        table, column = TABLES[name], columns(TABLES[name])[key]
        listed = ", ".join(where)
        if where and "name" not in columns(table):
            listed = _ROWS(page.language, rows=listed)
        value = cell_of(page, case, column, column.default, is_default=True)
        unit = "" if column.key.blank or isinstance(value.value, str) else unit_of(page, column.key.unit)
        cells = [labels.of_table(table), Cell(labels.of_key(table, key), WORDS), value, unit, Cell(listed, WORDS)]
        rows.append(Row(cells, f"{name}.{key}"))
    if rows:
        page.heading(Text("Defaults used"))
        page.table(["", ITEM, VALUE, UNIT, Text("for")], rows, [4, 11, 9, 3, 13])
