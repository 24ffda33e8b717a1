"""The look of our workbooks, and writing to them so that text stays text."""

from __future__ import annotations

import io
import math
from collections.abc import Callable, Sequence
from datetime import datetime
from typing import Any

import xlsxwriter

from xlthermal import __version__
from xlthermal.files.workbook import REPORT
from xlthermal.text import Language, Text, width

Style = dict[str, Any]

_LINES: Style = {"border": 1, "border_color": "#BFBFBF"}
PLAIN: Style = {}
TITLE: Style = {"bold": True, "font_size": 15, "font_color": "#1F3864"}
HEADING: Style = {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1F3864"}
BESIDE_HEADING: Style = {**HEADING, "bold": False, "font_size": 9}
HEADER: Style = {**_LINES, "bold": True, "bg_color": "#D9E1F2", "align": "center", "text_wrap": True}
LABEL: Style = {**_LINES, "bg_color": "#F2F2F2"}
CELL: Style = {**_LINES, "align": "center"}
WORDS: Style = {**_LINES, "text_wrap": True}
HELP: Style = {**WORDS, "font_size": 9, "font_color": "#595959"}
INPUT: Style = {**CELL, "bg_color": "#FFF2CC", "font_color": "#0000C0"}
ASSUMED: Style = {**INPUT, "bg_color": "#F8CBAD", "italic": True}
EMPTY_INPUT: Style = {**INPUT, "bg_color": "#FFFCF2"}
DEFAULTED: Style = {**CELL, "italic": True, "font_color": "#7F7F7F"}
PASSED: Style = {**CELL, "bold": True, "bg_color": "#C6EFCE", "font_color": "#006100"}
FAILED: Style = {**CELL, "bold": True, "bg_color": "#FFC7CE", "font_color": "#9C0006"}
DOUBTFUL: Style = {**CELL, "bold": True, "bg_color": "#FFEB9C", "font_color": "#7F6000"}
VERDICT_STYLES: dict[str | None, Style] = {"pass": PASSED, "fail": FAILED, "incomplete": DOUBTFUL}
COLOURS = ("#C00000", "#0072B2", "#009E73", "#E69F00", "#7030A0", "#56B4E9", "#8C564B", "#CC79A7")

LINE_HEIGHT = 15.0  # points
_A4 = 9
_CURRENT_EXCEL = 191029
_EVEN_FONT: Style = {"font_name": "Verdana", "font_size": 8}
"""Columns are measured in digits of a book's normal font, and pictures stretch with them.

These digits are as wide as those of Calibri 11, and stay so where DejaVu Sans stands in for a missing font.
"""


def digits(places: int, style: Style = CELL) -> Style:
    return {**style, "num_format": "0." + "0" * places if places else "0"}


def height_of(text: str, room: float, size: float) -> float:
    """Excel does not fit a row to merged cells, so heights are worked out here."""
    letters = room * (11.5 if text.isascii() else 10.5) / size
    lines = sum(math.ceil(max(width(line), 1) / letters) for line in text.split("\n"))
    return min(lines * size * 1.4 + 2, 409)


class Book:
    def __init__(self, language: Language, is_report: bool = False, to_scale: bool = False) -> None:
        """`to_scale` makes pictures keep their proportions. In a report they always do."""
        self.language = language
        self._file = io.BytesIO()
        self.font = Text("Calibri")(language)
        normal = _EVEN_FONT if to_scale or is_report else {}
        self.workbook = xlsxwriter.Workbook(self._file, {"in_memory": True, "default_format_properties": normal})
        self.workbook.set_properties({"comments": f"xlthermal {__version__}", "category": REPORT * is_report})
        # Excel would otherwise recalculate on opening, and with no add-in the saved values would be lost.
        self.workbook.set_calc_mode("auto", calc_id=_CURRENT_EXCEL)
        self.workbook.calc_on_load = False
        self._formats: dict[object, Any] = {}
        self.sheets: list[Sheet] = []
        self.before_closing: list[Callable[[], None]] = []

    def format(self, style: Style) -> Any:
        key = tuple(style.items())
        if key not in self._formats:
            base = {"font_name": self.font, "font_size": 10, "valign": "vcenter"}
            self._formats[key] = self.workbook.add_format({**base, **style})
        return self._formats[key]

    def close(self) -> bytes:
        for finish in self.before_closing:
            finish()
        self.workbook.close()
        return self._file.getvalue()


class Sheet:
    """An A4 sheet, one page wide, that is filled from the top down. `row` is the next free row."""

    def __init__(self, book: Book, name: Text, widths: Sequence[float], running_title: str = "") -> None:
        self.book, self.language, self.widths = book, book.language, list(widths)
        self.name = name(book.language)
        self.worksheet = book.workbook.add_worksheet(self.name)
        book.sheets.append(self)
        self.row = 0
        self.aside = len(widths) + 1
        """The first column to the right of what is shown."""
        self.values: dict[tuple[int, int], object] = {}
        self._heights: dict[int, float] = {}
        for column, size in enumerate(widths):
            self.worksheet.set_column(column, column, size)
        self.worksheet.hide_gridlines(2)
        self.worksheet.set_paper(_A4)
        self.worksheet.fit_to_pages(1, 0)
        self.worksheet.center_horizontally()
        self.worksheet.set_margins(left=0.7, right=0.5, top=0.8, bottom=0.7)
        # An ampersand begins a code in a header, and the space keeps a leading digit out of the font size.
        self.worksheet.set_header("&L&9 " + " ".join(running_title.split())[:100].replace("&", "&&") + "&R&9&A")
        self.worksheet.set_footer(f"&L&9xlthermal {__version__}&R&9&P / &N")

    def put(self, column: int, value: object, style: Style = CELL, span: int = 1, row: int | None = None) -> None:
        """Write one value. A text is never taken for a formula, a number or a link."""
        row = self.row if row is None else row
        if isinstance(value, datetime):
            style = {**style, "num_format": "yyyy-mm-dd hh:mm", "shrink": True}
        look = self.book.format(style)
        if span > 1:
            self.worksheet.merge_range(row, column, row, column + span - 1, "", look)
        if isinstance(value, Text):
            value = value(self.language)
        self.values[row, column] = value
        if isinstance(value, str) and value:
            if value.startswith("<r>") and value.endswith("</r>"):  # XlsxWriter would pass this on as XML
                self.worksheet.write_rich_string(row, column, value[0], value[1], value[2:], look)
            else:
                self.worksheet.write_string(row, column, value, look)
            if style.get("text_wrap"):
                self._make_room(row, value, sum(self.widths[column : column + span]), style.get("font_size", 10))
        elif isinstance(value, datetime):
            self.worksheet.write_datetime(row, column, value, look)
        elif isinstance(value, int | float) and math.isfinite(value):
            self.worksheet.write_number(row, column, value, look)
        else:
            self.worksheet.write_blank(row, column, None, look)

    def _make_room(self, row: int, text: str, room: float, size: float) -> None:
        self._heights[row] = max(self._heights.get(row, LINE_HEIGHT), height_of(text, room, size))
        self.worksheet.set_row(row, self._heights[row])

    def line(self, values: Sequence[object], styles: Style | Sequence[Style] = CELL, spans: Sequence[int] = ()) -> None:
        """Write a row from the left, and move down. `spans` gives the widths of the first cells in columns."""
        column = 0
        for number, value in enumerate(values):
            span = spans[number] if number < len(spans) else 1
            self.put(column, value, styles if isinstance(styles, dict) else styles[number], span)
            column += span
        self.row += 1

    def paragraph(self, text: str | Text, style: Style = PLAIN) -> None:
        self.line([text], {**style, "text_wrap": True}, [len(self.widths)])

    def heading(self, text: str | Text) -> None:
        self.row += 1
        self.paragraph(text, HEADING)

    def skip(self, inches: float) -> None:
        """Move down past something that floats above the cells."""
        for _ in range(math.ceil(inches * 72 / LINE_HEIGHT) + 1):
            self.worksheet.set_row(self.row, LINE_HEIGHT + 0.01)  # a height that programs will not refit
            self.row += 1

    def end(self, one_page: bool = False) -> None:
        self.worksheet.print_area(0, 0, self.row - 1, len(self.widths) - 1)
        if one_page:
            self.worksheet.fit_to_pages(1, 1)
