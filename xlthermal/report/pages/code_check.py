"""What the design code's own check gives: its tables, each member's charts, and the working."""

from __future__ import annotations

from xlthermal.codes.check import Chart, Curve, Table
from xlthermal.pour.case.basis import Entry
from xlthermal.pour.results.member_result import MemberResult
from xlthermal.report import constants_page
from xlthermal.report.book import COLOURS
from xlthermal.report.charts import Scale, Series, chart
from xlthermal.report.page import CELL, NOTE, WIDTH, Cell, Page, Row
from xlthermal.report.pages.calculation import Calculation
from xlthermal.text import Name, Text, sentences, width

_CHART = (WIDTH - 0.1, 3.0)
_FITTED = {**CELL, "text_wrap": False, "shrink": True}
_MOST_COLUMNS = 4
"""Of a table whose columns are members. More go on in another table."""


def write(calculation: Calculation) -> None:
    check = calculation.case.basis.check
    if check is None or check.chapter is None:
        return
    page = calculation.chapter(check.chapter.sheet, check.chapter.title)
    if check.chapter.opening:
        page.paragraph(check.chapter.opening, {"font_size": 9})
    write_tables(page, calculation)
    for member in calculation.result.members:
        _member(page, calculation, member, check.chapter.shows_working)


def write_tables(page: Page, calculation: Calculation) -> None:
    for table in calculation.result.conclusions.tables(page.units, page.language):
        page.heading(table.title)
        if table.header[0]:
            _row_for_each_member(page, calculation, table)
        else:
            _row_for_each_value(page, table)
        if table.notes:
            page.paragraph(sentences(*table.notes, language=page.language), NOTE)


def _row_for_each_member(page: Page, calculation: Calculation, table: Table) -> None:
    checks = table.checks or [None] * len(table.rows)
    rows = [
        Row(
            [
                row[0],
                *(Cell(text, _FITTED) for text in row[1:-1]),
                Cell(row[-1], calculation.tone(check) if check else CELL),
            ]
        )
        for row, check in zip(table.rows, checks, strict=True)
    ]
    columns = zip(table.header, *table.rows, strict=True)
    widths = [2 + min(max(*map(width, cells), *map(width, label.split())), 18) for label, *cells in columns]
    page.table(table.header, rows, widths)


def _row_for_each_value(page: Page, table: Table) -> None:
    for first in range(1, len(table.header), _MOST_COLUMNS):
        header, *rows = ([row[0], *row[first : first + _MOST_COLUMNS]] for row in (table.header, *table.rows))
        if first > 1:
            page.gap()
        page.table(header, map(Row, rows), [2, *[max(2.4 / (len(header) - 1), 0.75)] * (len(header) - 1)])


def _member(page: Page, calculation: Calculation, member: MemberResult, shows_working: bool) -> None:
    name, charts = member.casting.title, list(member.assessment.charts())
    if charts:
        page.room(_CHART[1] + 0.5)
        page.heading(name)
    for one in charts:
        _chart(page, calculation, name, one)
    if shows_working and (lines := tuple(member.assessment.working.lines.values())):
        page.heading(Text("Working for {name}", name=name))
        constants_page.list_working(page, [Entry(Name(name, name), lines)])


def _chart(page: Page, calculation: Calculation, name: str, one: Chart) -> None:
    def series(curve: Curve) -> Series:
        x = calculation.histories.column(name, one.x, curve.x)
        y = calculation.histories.column(name, one.y._replace(label=curve.label), curve.y)
        if curve.colour is None:
            return Series(y.label, x.values, y.values, "#000000", "long_dash")
        return Series(y.label, x.values, y.values, COLOURS[curve.colour], "dash" if curve.is_dashed else "solid")

    scales = (Scale(page.units.label(axis.label, axis.unit)) for axis in (one.x, one.y))
    page.room(_CHART[1])
    chart(page, one.title, list(map(series, one.curves)), next(scales), next(scales), _CHART, legend_lines=2)
    page.skip(_CHART[1])
    if one.note:
        page.paragraph(one.note, NOTE)
