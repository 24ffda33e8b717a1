"""The `mix` template: the cements side by side, on tables that a firm can edit."""

from __future__ import annotations

from collections.abc import Sequence

from xlthermal.codes.constants import built_in
from xlthermal.codes.japan import CEMENTS, JAPANESE
from xlthermal.codes.mix_table import Mix, OwnConstant
from xlthermal.codes.quantities import QUANTITIES
from xlthermal.codes.sources import STATUSES
from xlthermal.report import book as look
from xlthermal.report.book import COLOURS, Book, Sheet, digits
from xlthermal.report.charts import Scale, Series, chart
from xlthermal.report.constants_page import LEGEND, TITLE, status_style
from xlthermal.report.formulas import Ref, call, formula, inputs, table, worded_call
from xlthermal.schema import columns
from xlthermal.templates.live_sheet import NOTHING
from xlthermal.text import Language, Text

_LEAD = Text(
    "The mixes are synthetic: type your own over them. The tables behind these numbers are recalled, and not checked "
    "against the standards. They stand on the sheet Constants, where you can correct them."
)
_HOW = Text(
    "Change a value, or confirm one by entering its source. A pour uses this sheet if its analysis.constants_file "
    "names this workbook. A value that is unchanged and has no source keeps its status."
)
_AGES = (0, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4, 5, 7, 10, 14, 21, 28)
_SMALL = {**look.CELL, "num_format": "0.0E+00"}
_ROWS = {
    "rise": digits(1),
    "rate": digits(3),
    "delay": digits(2),
    "shape": digits(2),
    "fc28": digits(1),
    "expansion": _SMALL,
}
_AGE = Text("Age (day)")


def build(language: Language) -> bytes:
    book = Book(language)
    sheet = Sheet(book, Text("Cements"), [32] + [13] * len(CEMENTS.offered))
    curves = Sheet(book, Text("Curves"), [12] * (1 + len(CEMENTS.offered)))
    working = Sheet(book, Text("Working"), [20, 48, 48, 18, 10])
    mixes = _Mixes(sheet, _constants(Sheet(book, TITLE, [40, 12, 24, 12, 60])))
    mixes.compare()
    mixes.draw(curves)
    sheet.end(one_page=True)
    curves.end(one_page=True)

    working.paragraph(Text("The first mix's rise, as XT_EXPLAIN shows it"), look.TITLE)
    style = {**look.WORDS, "font_size": 9, "align": "left"}
    working.row += len(call(working, 0, "XT_EXPLAIN", "XT_MIX", *mixes.arguments(0, "rise"), style=style).values)
    working.end(one_page=True)
    return book.close()


def _constants(sheet: Sheet) -> Ref:
    sheet.paragraph(TITLE, look.TITLE)
    sheet.paragraph(_HOW)
    sheet.paragraph(LEGEND)
    top = sheet.row
    headings = [column.label(sheet.language) for column in columns(OwnConstant).values()]
    sheet.line([*headings, Text("Our status"), Text("Our source")], look.HEADER)
    for constant in (constant for row in built_in().values() for constant in row):
        cells = [constant.name, constant.value if constant.is_known else None, None, STATUSES[constant.status]]
        styles = [
            look.LABEL,
            look.INPUT,
            look.EMPTY_INPUT,
            status_style(constant.status),
            {**look.HELP, "font_size": 8},
        ]
        sheet.line([*cells, constant.source], styles)
    sheet.worksheet.freeze_panes(top + 1, 0)
    sheet.worksheet.repeat_rows(top)
    sheet.end()
    return Ref.at(sheet, top, 0, [[sheet.values[row, at] for at in range(3)] for row in range(top, sheet.row)])


class _Mixes:
    """A column a mix."""

    def __init__(self, sheet: Sheet, constants: Ref) -> None:
        self._sheet, self._constants, self._count = sheet, constants, len(CEMENTS.offered)
        sheet.paragraph(Text("Cements side by side"), look.TITLE)
        sheet.paragraph(_LEAD)
        (self._code,) = inputs(sheet, (Text("The design code"), "jci", ""))
        self._offer(self._code, list(JAPANESE))
        sheet.heading(Text("Mixes"))
        names = [name(sheet.language) for name in CEMENTS.offered]
        self._types = self._given(Text("Type of cement"), names)
        self._offer(self._types, names)
        self._cement = self._given(Text("Cement (kg/m³)"), [300] * self._count)
        self._ratio = self._given(columns(Mix)["water_cement"].key.help, [0.55] * self._count)
        self._placed = self._given(Text("Placing temperature (°C)"), [20] * self._count)
        self._specified = self._given(Text("Specified strength (N/mm²)"), [24] * self._count)

    def _given(self, label: Text, cells: Sequence[object]) -> Ref:
        self._sheet.put(0, label, look.LABEL)
        given = table(self._sheet, 1, [cells], {**look.INPUT, "shrink": True})
        self._sheet.row += 1
        return given

    def _offer(self, cells: Ref, choices: list[str]) -> None:
        self._sheet.worksheet.data_validation(
            *cells.cells[1:], {"validate": "list", "source": choices, "show_error": False}
        )

    def arguments(self, mix: int, quantity: str, age: Ref | float | None = None) -> list[object]:
        *sheet, specified = (
            row.part(0, mix) for row in (self._types, self._cement, self._ratio, self._placed, self._specified)
        )
        return [*sheet, quantity, self._code, age, specified, self._constants]

    def _across(self, label: Text, quantity: str, style: look.Style, age: float | None = None) -> None:
        self._sheet.put(0, label, {**look.LABEL, "shrink": True})
        for mix in range(self._count):
            call(self._sheet, 1 + mix, "XT_MIX", *self.arguments(mix, quantity, age), style={**style, "shrink": True})
        self._sheet.row += 1

    def compare(self) -> None:
        sheet = self._sheet
        sheet.heading(Text("What the code gives"))
        for quantity, style in _ROWS.items():
            label, unit = QUANTITIES[quantity]
            self._across(Text("{label} ({unit})", label=label, unit=unit) if unit else label, quantity, style)
        self._across(Text("Adiabatic rise at 3 days (K)"), "adiabatic", digits(1), 3)
        self._across(Text("Tensile strength at 7 days (N/mm²)"), "ft", digits(2), 7)
        self._across(Text("Modulus at 7 days (N/mm²)"), "modulus", digits(0), 7)
        sheet.put(0, Text("Warnings"), look.LABEL)
        for mix in range(self._count):
            style = {**look.CELL, "text_wrap": True, "font_size": 8}
            worded_call(sheet, 1 + mix, NOTHING, "XT_MIX", *self.arguments(mix, "warnings"), style=style)
        sheet.worksheet.set_row(sheet.row, 6 * look.LINE_HEIGHT)
        sheet.row += 1

    def draw(self, curves: Sheet) -> None:
        """The numbers go on `curves`, and their charts under the comparison."""
        curves.paragraph(Text("Curves"), look.TITLE)
        for quantity, places in (("adiabatic", 1), ("fc", 1)):
            label, unit = QUANTITIES[quantity]
            title = Text("{label} ({unit})", label=label, unit=unit)
            curves.heading(title)
            curves.put(0, _AGE, look.HEADER)
            for mix in range(self._count):
                name = self._types.part(0, mix)
                formula(curves, 1 + mix, name.seen_from(curves), name.value, {**look.HEADER, "font_size": 8})
            curves.row += 1
            ages, series = table(curves, 0, [[age] for age in _AGES]), []
            for mix in range(self._count):
                line = call(curves, 1 + mix, "XT_MIX", *self.arguments(mix, quantity, ages), style=digits(places))
                series.append(Series(self._types.part(0, mix).cells, ages.cells, line.cells, COLOURS[mix]))
            curves.row += len(_AGES)
            chart(
                self._sheet,
                label,
                series,
                Scale(_AGE, 0, 14 if quantity == "adiabatic" else 28),
                Scale(title, 0),
                (8.3, 4.0),
            )
            self._sheet.skip(4.0)
