"""A workbook of several cases, with a sheet that sets them side by side through `XT_POUR`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from xlthermal.files.workbook import CASE_SHEET
from xlthermal.report import book as look
from xlthermal.report import wording
from xlthermal.report.book import COLOURS, Book, Sheet, digits
from xlthermal.report.case_sheet import Form, Written, write_case
from xlthermal.report.charts import Scale, Series, chart
from xlthermal.report.formulas import table
from xlthermal.templates.guarded import guarded, guarded_history, status
from xlthermal.templates.live_sheet import INPUTS, LEAD, cell, even_days, whole
from xlthermal.templates.names import named_in
from xlthermal.text import Name, Text

_FIRST_COLUMN, _ROWS = 8, 140
_CHARTED = ("temperature", "stress")


class Variant(NamedTuple):
    label: Text
    form: Form
    dash: str = "solid"


def write_cases(book: Book, forms: Sequence[Form]) -> list[Written]:
    """The first is on the sheet Case, and the others on Case 2 and so on."""
    names = [CASE_SHEET, *(Name(*(f"{name} {n}" for name in CASE_SHEET)) for n in range(2, len(forms) + 1))]
    return [write_case(book, named_in(book.language, form), name) for form, name in zip(forms, names, strict=True)]


def write_comparison(book: Book, variants: Sequence[Variant], remark: Text) -> None:
    """The charts follow each case's first probe."""
    cases = write_cases(book, [variant.form for variant in variants])
    sheet = Sheet(book, Text("Comparison"), [28, 10, 13, 8, 13, 8, 30])
    sheet.paragraph(Text("The cases side by side"), look.TITLE)
    sheet.paragraph(LEAD)
    sheet.paragraph(remark)
    peak, index = (wording.with_unit(wording.CHECKS[key]) for key in ("peak_temperature", "crack_index"))
    sheet.line(["", Text("Sheet"), peak, wording.DAY, index, wording.DAY, INPUTS], look.HEADER)
    labels = []
    for variant, case in zip(variants, cases, strict=True):
        labels.append(table(sheet, 0, [[variant.label(book.language), case.sheet.name]], look.LABEL).part(0, 0))
        for at, key in enumerate(("peak_temperature", "peak_temperature_day", "judged_index", "crack_index_day")):
            guarded(sheet, 2 + at, whole(case), None, key, style=digits(2 if at else 1))
        status(sheet, 6, whole(case), 1, look.HELP)
        sheet.row += 1

    top, sheet.aside = sheet.row, 3 * len(cases) + 1
    sheet.worksheet.set_column(_FIRST_COLUMN, _FIRST_COLUMN + 2 * sheet.aside, 12)
    series: dict[str, list[Series]] = {quantity: [] for quantity in _CHARTED}
    for number, (variant, case, label) in enumerate(zip(variants, cases, labels, strict=True)):
        left, sheet.row = _FIRST_COLUMN + 3 * number, 3
        heads = [case.sheet.name, *(wording.QUANTITIES[quantity].label for quantity in _CHARTED)]
        table(sheet, left, [heads], look.HEADER | {"text_wrap": False})
        sheet.row = 4
        days, probe = even_days(sheet, left, case, _ROWS), cell(case, "probes", 0, "name")
        for at, quantity in enumerate(_CHARTED, start=left + 1):
            history = guarded_history(sheet, at, whole(case), probe, quantity, days, style=digits(2))
            series[quantity].append(Series(label.cells, days.cells, history.cells, COLOURS[number], variant.dash))
    sheet.row = top
    for quantity, lines in series.items():
        measure = wording.QUANTITIES[quantity]
        title = Text("{label} at the first probe", label=measure.label)
        chart(sheet, title, lines, Scale(wording.DAY, 0), Scale(wording.with_unit(measure)), (8.2, 3.6))
        sheet.skip(3.6)
    sheet.end(one_page=True)
