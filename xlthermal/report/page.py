"""A sheet of a report: tables and pictures on one fine grid, with the page breaks worked out."""

from __future__ import annotations

import io
import math
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from itertools import accumulate, pairwise
from typing import NamedTuple

from xlthermal import __version__
from xlthermal.report import book as look
from xlthermal.report.book import Book, Sheet, Style, digits
from xlthermal.shown_units import SI, Units
from xlthermal.text import Text, width

COLUMNS = 40
WIDTH = 7.9  # inches
_PIXELS = 19  # of a column
_LETTERS = 2.3  # that a column holds, with room for a cell's margins
_HEIGHT = 775.0
"""Points of rows that an A4 page holds once the grid is scaled to its width, less 3% for printers that differ."""
_LETTER, _LETTER_HEIGHT = 1, 700.0  # Excel's number for US Letter paper, and the points that it holds
_PRINT_SCALE = 89  # percent, at which WIDTH fits between the margins of an A4 page
_BOLD = 0.85  # a column holds this share as many bold letters
_SMALL = 0.92  # and this share as many small ones as their size suggests
_WIDEST_WORD, _WIDEST_COLUMN = 20, 28  # letters, beyond which a text wraps
_SCALE, _MOST_SQUEEZE = 86, 1.18
"""The percentage at which the grid surely fits the paper's width; and how much more a page may hold, printed smaller."""
_STRAGGLERS = 5
"""A table that would leave no more rows than this for its next page begins there instead."""
_GAP, _LEAST_ROW, _HEADING_ROOM, _SIGNATURE = 8.0, 13.0, 32.0, 44.0  # points

HEADER: Style = {**look.HEADER, "font_size": 9}
CELL: Style = {**look.CELL, "font_size": 9, "text_wrap": True}
LABEL: Style = {**look.LABEL, "font_size": 9, "text_wrap": True}
WORDS: Style = {**look.WORDS, "font_size": 9}
SUBJECT: Style = {**LABEL, "bold": True}
NOTE: Style = {"font_size": 9, "font_color": "#595959"}
WARNING: Style = {"font_size": 9, "font_color": "#9C0006"}
_HEADING: Style = {"bold": True, "font_size": 11, "font_color": "#1F3864", "bottom": 1, "bottom_color": "#1F3864"}
_ASIDE: Style = {"font_size": 9, "font_color": "#7F7F7F"}
_FITTED: Style = {"text_wrap": False, "shrink": True}  # so that a long number never shows as ###
NONE = "–"
_SIGNERS = (Text("Prepared by"), Text("Checked by", context="signature"), Text("Approved by"))


class Cell(NamedTuple):
    value: object
    style: Style = CELL


class Row(NamedTuple):
    """With one cell, it is a subheading across its table."""

    cells: Sequence[object]
    aside: str = ""
    """For the engineer and not the client, such as a key. It stands to the right of what is printed."""
    weights: Sequence[float] = ()
    """The columns' shares of the width, if they differ from the table's."""


class Picture(NamedTuple):
    caption: str
    png: bytes


class Page(Sheet):
    _squeezed = 0
    """The smaller percentage at which it prints, if that saves its last page."""

    def __init__(self, book: Book, name: Text, project: str | None = None, units: Units = SI) -> None:
        super().__init__(book, name, [_LETTERS] * COLUMNS, project or "")
        self.project, self.units = project, units
        self.worksheet.set_column_pixels(0, COLUMNS - 1, _PIXELS)
        self.worksheet.set_footer(f"&L&9xlthermal {__version__}&C&9- &P -")
        book.before_closing.append(self.end)
        self._full = _LETTER_HEIGHT if units.is_customary else _HEIGHT
        if units.is_customary:
            self.worksheet.set_paper(_LETTER)
        self._used = 0.0
        self._breaks: list[int] = []
        self._used_before = 0.0
        """Points of the page before this one."""
        self._repeated_header: int | None = None
        """The row of a table's header, if this page begins by repeating it."""
        self._headings: list[Cell] = []
        """Headings are written with what follows them, so that none is left alone at the foot of a page."""

    @property
    def inches_left(self) -> float:
        return (self._full - self._used) / 72

    @property
    def count(self) -> int:
        """The number of printed pages so far."""
        return len(self._breaks) + 1

    def number(self, value: float | None, unit: str, places: int, style: Style = CELL) -> Cell:
        shown = self.units.shown(value, unit, places)
        style = digits(shown.places, style | _FITTED)
        if self.units.is_customary:
            style["num_format"] = "#,##" + style["num_format"]
        return Cell(NONE if value is None else shown.value, style)

    def figure(self, value: object, places: int = 1) -> object:
        """A cell of a column that mixes numbers and words."""
        return self.number(value, "", places) if isinstance(value, float) else value

    def place(self, point: Sequence[float]) -> str:
        return ", ".join(self.units.number(at, "m", 2) for at in point)

    def new_page(self) -> None:
        if self._used:
            self._breaks.append(self.row)
            self._used_before, self._used, self._repeated_header = self._used, 0.0, None

    def absorb_last_page(self, inches_to_come: float = 0.0) -> None:
        """A last page that is nearly empty joins the one before it, and the sheet prints a little smaller."""
        needed = self._used_before + self._used + 72 * inches_to_come
        if not self._breaks or needed > _MOST_SQUEEZE * self._full:
            return
        self._breaks.pop()
        if self._repeated_header is not None:
            self.worksheet.set_row(self._repeated_header, None, None, {"hidden": True})
        if needed > self._full:
            self._squeezed = int(_SCALE * self._full / needed * 1.03)
        self._used, self._used_before, self._full = self._used + self._used_before, math.inf, max(needed, self._full)

    def head(self, title: Text, origin: str, facts: Mapping[Text, object] | None = None) -> None:
        """The top of a report's first page, with the boxes to sign. `origin` names the case that was solved."""
        self.paragraph(title, {**look.TITLE, "font_size": 18, "align": "center"})
        self.gap()
        project = Cell(self.project, {**WORDS, "bold": True, "font_size": 12})
        self.cells([Cell(Text("Project"), LABEL), project], [5, 35], 24)
        rows = dict(facts or {Text("Program"): f"xlthermal {__version__}"})
        rows[Text("Calculated")] = f"{self.units.date(now := datetime.now())} {now:%H:%M}    {origin}"
        for number, (label, value) in enumerate(rows.items()):
            box = Cell(None, {**CELL, "top": 0, "bottom": int(number == len(rows) - 1)})
            boxes = [box if number else Cell(signer, HEADER) for signer in _SIGNERS]
            height = _SIGNATURE / (len(rows) - 1 if number else 2)
            self.cells([Cell(label, LABEL), Cell(value, WORDS), *boxes], [5, 20, 5, 5, 5], height)
        self.gap()

    def section(self, heading: str | Text, lines: Iterable[object], style: Style = look.PLAIN) -> None:
        """A heading and its paragraphs. With no paragraphs, nothing is written."""
        for number, line in enumerate(lines):
            if not number:
                self.heading(heading)
            self.paragraph(line if isinstance(line, Text) else str(line), style)

    def warnings(self, warnings: Sequence[object]) -> None:
        self.section(Text("Warnings"), warnings or [Text("None.")], WARNING if warnings else NOTE)

    def verdict(self, word: object, verdict: str | None) -> Cell:
        return Cell(word, look.VERDICT_STYLES.get(verdict, CELL) | _FITTED | {"font_size": 9})

    def title(self, text: str | Text) -> None:
        self._headings.append(Cell(text, {**look.TITLE, "font_size": 14}))

    def heading(self, text: str | Text) -> None:
        self._headings.append(Cell(text, _HEADING))

    def paragraph(self, text: str | Text, style: Style = look.PLAIN, aside: str = "") -> None:
        self.cells([Cell(text, {**style, "text_wrap": True})], [1], aside=aside)

    def cells(self, cells: Sequence[Cell], weights: Sequence[float], least: float = 0.0, aside: str = "") -> None:
        """One row that is no part of a table, at least some points high."""
        spans = _spans(weights)
        height = max(least, self._height(cells, spans))
        self._keep(height)
        self._write(cells, spans, height, aside)

    def low_row(self, cells: Sequence[Cell], weights: Sequence[float], points: float, aside: str = "") -> None:
        """One row of just this height, for small text that does not wrap. Call `room` first."""
        self._write(cells, _spans(weights), points, aside)

    def hidden(self, texts: Sequence[str | None], weights: Sequence[float]) -> None:
        """A row that is neither shown nor printed. Each text is in the first column of its share."""
        for text, column in zip(texts, accumulate([0, *_spans(weights)]), strict=False):
            if text:
                self.put(column, text, _ASIDE)
        self.worksheet.set_row(self.row, None, None, {"hidden": True})
        self.row += 1

    def table(self, header: Sequence[object], rows: Iterable[Row], weights: Sequence[float] = ()) -> None:
        """The header is repeated on every page that the table reaches.

        `weights` are the columns' shares of the width. By default they follow the length of what the columns hold.
        """
        if not weights:
            header, rows, weights = self._fitted(header, list(rows))
        spans = _spans(weights)
        head = [label if isinstance(label, Cell) else Cell(label, HEADER) for label in header]
        head_height = self._height(head, spans) if head else 0.0
        lines = []
        for row in rows:
            styles, own = ([SUBJECT], [COLUMNS]) if len(row.cells) == 1 else ([LABEL, *[CELL] * len(spans)], spans)
            own = _spans(row.weights) if row.weights else own
            cells = [c if isinstance(c, Cell) else Cell(c, s) for c, s in zip(row.cells, styles, strict=False)]
            lines.append((cells, own, self._height(cells, own), row.aside))
        heights = [head_height, *(height for _, _, height, _ in lines)]
        left = self._full - self._used - _HEADING_ROOM * len(self._headings)
        if (
            sum(heights[:-_STRAGGLERS]) <= left < sum(heights) <= self._full / 2
        ):  # a long table is not worth a blank page
            self.new_page()
        for number, line in enumerate(lines):
            with_next = number == 0 or len(line[0]) == 1
            needed = sum(heights[number + 1 : number + 2 + with_next])
            if number == 0 or self._used + needed > self._full:
                self._keep(head_height + needed)
                if head and number and not self._used:
                    self._repeated_header = self.row
                if head:
                    self._write(head, spans, head_height)
            self._write(*line)

    def pictures(self, pictures: Sequence[Picture], inches: float, across: int = 1) -> None:
        """Side by side, each under its caption, in a row that has room for so many."""
        spans = _spans([1] * across)[: len(pictures)]
        captions = [Cell(picture.caption, HEADER) for picture in pictures]
        height = self._height(captions, spans)
        self.gap()
        self._keep(height + 72 * inches + 6)
        self._write(captions, spans, height)
        for picture, column in zip(pictures, accumulate([0, *spans]), strict=False):
            image = {"image_data": io.BytesIO(picture.png), "description": picture.caption}
            self.worksheet.insert_image(self.row, column, "picture.png", image | {"object_position": 2, "y_offset": 3})
        self.skip(inches)

    def room(self, inches: float) -> None:
        """Turn the page unless this height fits on it. Call this before a chart, and `skip` after it."""
        self._keep(72 * inches + 6)

    def skip(self, inches: float) -> None:
        self._advance(72 * inches + 6)

    def gap(self) -> None:
        if self._used:
            self._advance(_GAP)

    def end(self, one_page: bool = False) -> None:
        super().end(one_page)
        self.worksheet.set_h_pagebreaks(self._breaks)
        if (
            self._breaks or self._squeezed
        ):  # Microsoft says that Excel ignores page breaks on a sheet that is fitted to the page
            self.worksheet.set_print_scale(self._squeezed or _PRINT_SCALE)

    def _fitted(self, header: Sequence[object], rows: list[Row]) -> tuple[list[Cell], list[Row], list[int]]:
        """A table whose columns are as wide as their content needs. A short word shrinks to fit, and is not broken."""

        def text(cell: object) -> str:
            value = cell.value if isinstance(cell, Cell) else cell
            if isinstance(value, Text):
                return value(self.language)
            return f"{value:.5g}" if isinstance(value, float) else str(value)

        def unbroken(cell: object, style: Style) -> Cell:
            own = cell if isinstance(cell, Cell) else Cell(cell, style)
            is_word = " " not in text(own) and width(text(own)) <= _WIDEST_WORD
            return Cell(own.value, own.style | _FITTED) if is_word else own

        weights = []
        for head, *cells in zip(header, *(row.cells for row in rows), strict=True):
            name = text(head).split(" (")[0]
            words = [min(width(name), 9), *(min(width(word), _WIDEST_WORD) for word in text(head).split())]
            weights.append(2 + max([4, *words, *(min(width(text(cell)), _WIDEST_COLUMN) for cell in cells)]))
        heads = [Cell(text(head).replace(" (", "\n("), HEADER | {"font_size": 8, "bold": False}) for head in header]
        styles = [LABEL, *[CELL] * len(header)]
        return heads, [row._replace(cells=list(map(unbroken, row.cells, styles))) for row in rows], weights

    def _keep(self, points: float) -> None:
        """Turn the page unless it has room for the waiting headings and for so much more."""
        headings = [Cell(text, {**style, "text_wrap": True}) for text, style in self._headings]
        heights = [self._height([heading], [COLUMNS]) + 2 for heading in headings]
        self._headings = []
        if self._used + points + sum(heights) + 2 * _GAP * len(headings) > self._full:
            self.new_page()
        for heading, height in zip(headings, heights, strict=True):
            self.gap()
            self._write([heading], [COLUMNS], height)
        if headings:
            self._advance(_GAP / 2)

    def _height(self, cells: Sequence[Cell], spans: Sequence[int]) -> float:
        heights = [_LEAST_ROW]
        for (value, style), span in zip(cells, spans, strict=True):
            text = value(self.language) if isinstance(value, Text) else value
            if isinstance(text, str) and style.get("text_wrap"):
                room = span * _LETTERS * (_BOLD if style.get("bold") and text.isascii() else 1)
                room *= _SMALL if style.get("font_size", 10) <= 8 and text.isascii() else 1
                heights.append(look.height_of(text, room, style.get("font_size", 10)))
        return max(heights)

    def _write(self, cells: Sequence[Cell], spans: Sequence[int], height: float, aside: str = "") -> None:
        for (value, style), span, column in zip(cells, spans, accumulate([0, *spans]), strict=False):
            if isinstance(value, datetime):
                style = {**style, "text_wrap": False}
                if self.units.is_customary:
                    value, style = f"{self.units.date(value)} {value:%H:%M}", style | _FITTED
            self.put(column, value, style, span)
        if aside:
            self.put(self.aside, aside, _ASIDE)
        self._advance(height)

    def _advance(self, points: float) -> None:
        self.worksheet.set_row(self.row, points + 0.01)  # a height that programs will not refit
        self.row += 1
        self._used += points


def _spans(weights: Sequence[float]) -> list[int]:
    """
    >>> _spans([2, 1, 1])
    [20, 10, 10]
    """
    edges = [round(COLUMNS * edge / sum(weights)) for edge in accumulate([0, *weights])]
    return [max(right - left, 1) for left, right in pairwise(edges)]
