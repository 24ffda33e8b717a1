"""The sheet of a pour template that follows its Case sheet through `XT_POUR`."""

from __future__ import annotations

from collections.abc import Mapping

from xlthermal.report import book as look
from xlthermal.report import wording
from xlthermal.report.book import COLOURS, Book, Sheet, digits
from xlthermal.report.case_sheet import Form, Written, write_case
from xlthermal.report.charts import Scale, Series, chart
from xlthermal.report.formulas import Ref, formula
from xlthermal.templates.guarded import guarded, guarded_history, status
from xlthermal.templates.names import named_in
from xlthermal.text import Language, Text
from xlthermal.verdict import VERDICTS

_ROWS = 336  # every two hours, over 28 days
_FIRST_COLUMN = 8
_VERDICTS: dict[str, Text] = {verdict or "no limit": text for verdict, text in VERDICTS.items()}
NOTHING = {"none": Text("none", context="no warnings")}
INPUTS = Text("The inputs")
LEAD = Text(
    "These cells follow the Case sheet through XT_POUR, and need the add-in to change: xlthermal install excel (or "
    "calc). Without it they show the template's saved values. The histories stand to the right."
)

_SHOWN = {name: wording.CHECKS[name] for name in ("crack_index", "peak_temperature", "max_difference")}


def in_japanese(sheet: Sheet, words: Mapping[str, Text]) -> Mapping[str, Text]:
    """An English sheet shows the function's own words."""
    return words if sheet.language == "ja" else {}


def pour_template(form: Form, language: Language) -> bytes:
    book = Book(language)
    write_live(book, write_case(book, named_in(language, form)))
    return book.close()


def whole(case: Written) -> Ref:
    """All of a Case sheet. Rows and columns that are inserted in it widen the range."""
    sheet = case.sheet
    grid = [[sheet.values.get((row, at)) for at in range(len(sheet.widths))] for row in range(sheet.row + 1)]
    return Ref.at(sheet, 0, 0, grid)


def cell(case: Written, *path: str | int) -> Ref:
    row, column = case.cells[path]
    return Ref.at(case.sheet, row, column, [[case.sheet.values[row, column]]])


def even_days(sheet: Sheet, column: int, case: Written, count: int = _ROWS) -> Ref:
    """A column of days from 0 to the case's end. Its length is fixed, so a chart shows any duration whole."""
    duration, first, last = cell(case, "analysis", "duration"), sheet.row + 1, sheet.row + 1 + count
    text = f"{duration.seen_from(sheet)}*(ROW(Z{first}:Z{last})-ROW(Z{first}))/{count}"
    return formula(sheet, column, text, [[duration.value * n / count] for n in range(count + 1)], digits(3))


def write_live(book: Book, case: Written) -> None:
    tables = whole(case)
    sheet = Sheet(book, Text("Live"), [28, 11, 11, 11, 18, 11, 11])
    sheet.paragraph(Text("Live results"), look.TITLE)
    sheet.paragraph(LEAD)
    sheet.line(["", Text("Result", context="beside a limit"), wording.DAY, "x (m)", "y (m)"], look.HEADER)
    for key, measure in _SHOWN.items():
        sheet.put(0, wording.with_unit(measure), look.LABEL)
        for at, part in enumerate(("", "_day", "_x", "_y"), start=1):
            guarded(sheet, at, tables, None, key + part, style=digits(2 if part else measure.places))
        sheet.row += 1
    for key, label, words in (
        ("verdict", wording.VERDICT, _VERDICTS),
        ("verdict_reasons", Text("Why it cannot pass"), NOTHING),
        ("warnings", Text("Warnings"), NOTHING),
    ):
        sheet.put(0, label, look.LABEL)
        guarded(sheet, 1, tables, None, key, style=look.WORDS, span=6, words=in_japanese(sheet, words))
        sheet.row += 1
    sheet.put(0, INPUTS, look.LABEL)
    status(sheet, 1, tables, 6)
    sheet.row += 1
    for row in range(sheet.row - 3, sheet.row):
        sheet.worksheet.set_row(row, 3 * look.LINE_HEIGHT)

    top, sheet.row = sheet.row, 2
    sheet.worksheet.set_column(_FIRST_COLUMN, _FIRST_COLUMN + 40, 13)
    sheet.put(_FIRST_COLUMN, wording.DAY, look.HEADER | {"text_wrap": False})
    sheet.row = 4
    days, column = even_days(sheet, _FIRST_COLUMN, case), _FIRST_COLUMN
    series: dict[str, list[Series]] = {quantity: [] for quantity in wording.QUANTITIES}
    probes = [cell(case, *path) for path in case.cells if path[::2] == ("probes", "name")]
    sheet.aside = len(wording.QUANTITIES) * len(probes) + 2
    for number, probe in enumerate(probes):
        for quantity, measure in wording.QUANTITIES.items():
            column, sheet.row = column + 1, 2
            sheet.put(column, measure.label, look.HEADER | {"text_wrap": False, "shrink": True})
            sheet.row = 3
            suffix = " ft" if quantity == "tensile_strength" else ""
            name = formula(sheet, column, f'{probe.seen_from(sheet)}&"{suffix}"', probe.value + suffix)
            sheet.row = 4
            history = guarded_history(sheet, column, tables, probe, quantity, days, style=digits(measure.places))
            dash = "dash" if suffix else "solid"
            series[quantity].append(Series(name.cells, days.cells, history.cells, COLOURS[number], dash))

    sheet.row = top
    series["stress"] += series.pop("tensile_strength")
    for quantity, lines in series.items():
        measure, limits = wording.QUANTITIES[quantity], (0, 4) if quantity == "crack_index" else ()
        chart(
            sheet, measure.label, lines, Scale(wording.DAY, 0), Scale(wording.with_unit(measure), *limits), (7.6, 2.9)
        )
        sheet.skip(2.9)
    sheet.end(one_page=True)
