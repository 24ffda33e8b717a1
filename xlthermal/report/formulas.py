"""Live formulas in the workbooks that we write, each saved with its value."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from itertools import product
from typing import Any, NamedTuple

from xlsxwriter.utility import quote_sheetname, xl_range, xl_range_abs

from xlthermal.files.values import SERIAL_ZERO
from xlthermal.functions import CATALOGUE
from xlthermal.functions.machinery.cells import Grid, as_grid
from xlthermal.functions.machinery.declaration import NO_VALUE
from xlthermal.report import book as look
from xlthermal.report.book import Sheet, Style
from xlthermal.report.charts import Cells
from xlthermal.report.strays import watch
from xlthermal.text import Text, speaking

OVERFLOW = Text("Overflow")
_ASIDE = Text(
    "The XT_ formulas that fill several cells stand here. The cells to the left repeat them, and end in Overflow if "
    "they are too few."
)
_GREY: Style = {"font_color": "#808080"}
_DATED: Style = {"num_format": "yyyy-mm-dd hh:mm", "shrink": True}
_TYPED_IN = {style["bg_color"] for style in (look.INPUT, look.ASSUMED, look.EMPTY_INPUT)}
_NOTHING = '""'
_SIZES = 130  # the column from which the results' sizes stand, where no spill reaches


class Room(NamedTuple):
    """What a page provides for a result of several cells."""

    rows: int = 0
    """For a result that may grow; by default, as many as it has."""
    is_charted: bool = False
    """Rows beyond the result are then #N/A, since a chart draws a text as zero."""
    is_fixed: bool = False
    """No input changes the result's size, which then need not be asked."""


_AS_IT_IS = Room()


class Ref(NamedTuple):
    """Cells that have been written, and what they hold."""

    cells: Cells
    values: Grid

    @classmethod
    def at(cls, sheet: Sheet, row: int, column: int, values: Grid) -> Ref:
        return cls(Cells(sheet.name, row, column, row + len(values) - 1, column + len(values[0]) - 1), values)

    @property
    def value(self) -> Any:
        return self.values[0][0]

    def __str__(self) -> str:
        """The address within its sheet."""
        return str(xl_range(*self.cells[1:]))

    def seen_from(self, sheet: Sheet) -> str:
        if sheet.name == self.cells.sheet:
            return str(self)
        return f"{quote_sheetname(self.cells.sheet)}!{xl_range_abs(*self.cells[1:])}"

    def part(self, rows: int | slice = slice(None), columns: int | slice = slice(None)) -> Ref:
        down, across = (
            range(count)[index if isinstance(index, slice) else slice(index, index + 1 or None)]
            for index, count in ((rows, len(self.values)), (columns, len(self.values[0])))
        )
        name, top, left, *_ = self.cells
        cells = Cells(name, top + down[0], left + across[0], top + down[-1], left + across[-1])
        return Ref(cells, [[self.values[row][column] for column in across] for row in down])


def table(sheet: Sheet, column: int, values: Sequence[Sequence[Any]], style: Style = look.INPUT) -> Ref:
    """Write plain values from the current row down, without moving. A table of inputs is watched for stray values."""
    for row, cells in enumerate(values, start=sheet.row):
        for at, cell in enumerate(cells, start=column):
            sheet.put(at, cell, style, row=row)
    written = Ref.at(sheet, sheet.row, column, [list(cells) for cells in values])
    if style.get("bg_color") in _TYPED_IN:
        watch(sheet, written.cells)
    return written


def formula(sheet: Sheet, column: int, text: str, result: Any, style: Style = look.CELL, span: int = 1) -> Ref:
    """Write a formula at the current row, without moving. A `result` of several cells spills."""
    values, row = as_grid(result), sheet.row
    ref = Ref.at(sheet, row, column, values)
    saved = "" if ref.value is None else ref.value
    if len(values) > 1 or len(values[0]) > 1:
        sheet.values[row, column] = saved
        sheet.worksheet.write_dynamic_array_formula(*ref.cells[1:], f"={text}", *_saved(sheet, saved, style))
        for down, cells in enumerate(values):
            for across, cell in enumerate(cells):
                if down or across:
                    sheet.put(column + across, cell, style, row=row + down)
    else:
        sheet.put(column, saved, style, span)
        sheet.worksheet.write_formula(row, column, f"={text}", *_saved(sheet, saved, style))
    return ref


def _saved(sheet: Sheet, value: Any, style: Style) -> tuple[Any, Any]:
    """A formula's format and saved value. XlsxWriter would save a date as text in a cell of numbers."""
    if isinstance(value, datetime):
        return sheet.book.format({**style, **_DATED}), (value - SERIAL_ZERO) / timedelta(days=1)
    return sheet.book.format(style), value


def spelled(sheet: Sheet, name: str, arguments: Sequence[Any]) -> str:
    """The call's text. The ranges that it reads are watched for stray values."""

    def one(argument: Any) -> str:
        if isinstance(argument, Ref):
            if len(argument.values) > 1 or len(argument.values[0]) > 1:
                watch(sheet, argument.cells)
            return argument.seen_from(sheet)
        if isinstance(argument, datetime):
            return f"DATE({argument.year},{argument.month},{argument.day})"
        if isinstance(argument, str):
            return '"' + argument.replace('"', '""') + '"'
        return '""' if argument is None else f"{argument:.12g}"

    return f"{name}({','.join(map(one, arguments))})"


def value_of(sheet: Sheet, name: str, arguments: Sequence[Any]) -> Any:
    """What a call gives. A template's own inputs must not be refused, so this raises if they are."""
    function = CATALOGUE[name]
    with speaking(sheet.language):
        return function.evaluate(function.read([a.values if isinstance(a, Ref) else a for a in arguments]))


def call(
    sheet: Sheet,
    column: int,
    name: str,
    *arguments: Any,
    style: Style = look.CELL,
    span: int = 1,
    heads: Sequence[Text] = (),
    room: Room = _AS_IT_IS,
) -> Ref:
    """Write an XT_ formula whose arguments are `Ref`s or constants. Returns all the cells that the page has for it.

    Calc discards the saved values of a spill. So a spill stands to the right of the page, and the page repeats it
    cell by cell, which keeps it readable with no add-in. A spill's header is the same in any language, so the page
    shows the translation of those words of it that are among `heads`.
    """
    text, result = spelled(sheet, name, arguments), as_grid(value_of(sheet, name, arguments))
    width = len(result[0])
    spare_rows = max(room.rows - len(result), 0)
    if len(result) + spare_rows == width == 1:
        return formula(sheet, column, text, result, style, span)
    grey = {**_GREY, "font_size": 9, "num_format": style.get("num_format", "General"), "shrink": True}
    # In Calc a spill keeps the size that it is saved with.
    spill = formula(sheet, sheet.aside + column, text, result + [[None] * width] * spare_rows, grey)
    if _ASIDE(sheet.language) not in sheet.values.values():
        sheet.put(sheet.aside + column, _ASIDE, _GREY, row=0)
    page = Ref.at(sheet, sheet.row, column, result + [[NO_VALUE if room.is_charted else ""] * width] * spare_rows)
    size = None if room.is_fixed else _measure(sheet, column, text, spill, len(result))
    translated = {head.en: head for head in heads if head(sheet.language) != head.en}
    _repeat(sheet, page, spill, size, room, style, translated)
    return page


class _Size(NamedTuple):
    """The cells that count a result's rows and columns."""

    rows: Ref
    columns: Ref | None
    """None for a result of one column, which a user cannot widen."""


def _measure(sheet: Sheet, column: int, text: str, spill: Ref, height: int) -> _Size:
    """Calc silently cuts or pads a result to fit its range. So more formulas ask for the result's true size."""
    first, width = spill.part(0, 0), len(spill.values[0])

    def count(at: int, counter: str, value: int) -> Ref:
        # An error takes the count's place, and so reaches every cell of the page.
        return formula(sheet, _SIZES + 2 * column + at, f"IF(ISERR({first}),{first},{counter}({text}))", value, _GREY)

    return _Size(count(0, "ROWS", height), count(1, "COLUMNS", width) if width > 1 else None)


def _repeat(
    sheet: Sheet, page: Ref, spill: Ref, size: _Size | None, room: Room, style: Style, heads: Mapping[str, Text]
) -> None:
    """The page's cells. Those beyond the result are blank, and the last row says if the result goes beyond them."""
    _, top, left, bottom, _ = page.cells
    if size:
        style = _mark_by_size(sheet, page, size, style)
    for down, across in product(range(len(page.values)), range(len(page.values[0]))):
        cell = page.values[down][across]
        if down == 0 and cell in heads:
            sheet.put(left + across, heads[cell], style, row=top)
            continue
        text = str(spill.part(down, across))
        if size:
            # Counted by reference, so that it stays right when rows are inserted or deleted.
            so_far = f"{_anchored(spill.part(0, 0))}:{text}"
            beyond = f"ROWS({so_far})>{_anchored(size.rows)}"
            if across and size.columns:
                beyond = f"OR({beyond},COLUMNS({so_far})>{_anchored(size.columns)})"
            text = f"IF({beyond},{'NA()' if room.is_charted else _NOTHING},{text})"
            if top + down == bottom:
                text = f'IF({_overflows(spill, size)},"{OVERFLOW(sheet.language)}",{text})'
        sheet.put(left + across, cell, style, row=top + down)
        # Calc would take an empty text or a space for no saved value.
        saved = _saved(sheet, "\u00a0" if cell == "" else cell, style)
        sheet.worksheet.write_formula(top + down, left + across, f"={text}", *saved)


def _overflows(spill: Ref, size: _Size) -> str:
    """A row that is inserted in the page repeats nothing, so it gives no more room."""
    height, width = len(spill.values), len(spill.values[0])
    too_long = f"{_anchored(size.rows)}>MIN({height},ROWS({_anchored(spill)}))"
    if size.columns is None:
        return too_long
    return f"OR({too_long},{_anchored(size.columns)}>MIN({width},COLUMNS({_anchored(spill)})))"


def _mark_by_size(sheet: Sheet, page: Ref, size: _Size, style: Style) -> Style:
    """Red for an overflow. Where there are spare rows, only those in use are ruled. Returns the style for the cells."""
    add_format, worksheet = sheet.book.workbook.add_format, sheet.worksheet
    red = add_format({key: look.FAILED[key] for key in ("bold", "bg_color", "font_color")})
    says_so = {"type": "cell", "criteria": "==", "value": f'"{OVERFLOW(sheet.language)}"', "format": red}
    worksheet.conditional_format(*page.part(-1).cells[1:], says_so)
    lines = {key: value for key, value in style.items() if key.startswith("border")}
    if not lines or len(page.values) == size.rows.value:
        return style
    in_use = f"=ROWS({_anchored(page.part(0, 0))}:{page.part(0, 0)})<={_anchored(size.rows)}"
    worksheet.conditional_format(*page.cells[1:], {"type": "formula", "criteria": in_use, "format": add_format(lines)})
    return {key: value for key, value in style.items() if key not in lines}


def _anchored(ref: Ref) -> str:
    return str(xl_range_abs(*ref.cells[1:]))


def worded_call(
    sheet: Sheet, column: int, words: Mapping[str, Text], name: str, *arguments: Any, style: Style, span: int = 1
) -> Ref:
    """An XT_ formula that gives one text. Its `words` are the same in any language, so the formula translates them."""
    if sheet.language == "en":
        return call(sheet, column, name, *arguments, style=style, span=span)
    plain, result = spelled(sheet, name, arguments), value_of(sheet, name, arguments)
    text = plain
    for word, translation in words.items():
        quoted = translation(sheet.language).replace('"', '""')
        # In Calc a text from an add-in may equal no other until it has been joined to something.
        text = f'IF({plain}&""="{word}","{quoted}",{text})'
    return formula(sheet, column, text, words[result](sheet.language) if result in words else result, style, span)


def inputs(sheet: Sheet, *rows: tuple[Any, ...], span: int = 1) -> list[Ref]:
    """Rows of label, value, unit and perhaps a style. `span` is the label's width in columns."""
    refs = []
    for label, value, unit, *style in rows:
        sheet.put(0, label, {**look.LABEL, "text_wrap": True}, span)
        refs.append(table(sheet, span, [[value]], style[0] if style else look.INPUT))
        sheet.put(span + 1, unit, {"font_size": 9})
        sheet.row += 1
    return refs
