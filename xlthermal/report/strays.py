"""A value that is typed just outside a table is read by no formula. It turns red, and the page's title says so."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

from xlsxwriter.utility import quote_sheetname, xl_range_abs, xl_rowcol_to_cell

from xlthermal.report import book as look
from xlthermal.report.book import Book, Sheet
from xlthermal.report.charts import Cells
from xlthermal.text import Text

STRAY = Text("Not read: a value just outside the table at {cell}. Insert cells inside the table.")
FIRST_COLUMN = 250
"""From here on, the title's row has a cell for each table, which holds its address if it has a stray value."""
_RED = {key: look.FAILED[key] for key in ("bold", "bg_color", "font_color")}

Cell = tuple[int, int]


class Watch:
    """The tables of one page. It writes its formulas as the book closes, when it is known which cells are free."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.tables: dict[Cells, None] = {}

    def __call__(self) -> None:
        sheet = self.sheet
        # A part of a table is watched with the whole.
        tables = [one for one in self.tables if not any(_is_inside(one, other) for other in self.tables)]
        for number, table in enumerate(tables):
            sheet.put(FIRST_COLUMN + number, None, look.PLAIN, row=0)
            sheet.worksheet.write_formula(0, FIRST_COLUMN + number, self._address_if_stray(table), None, "\u00a0")
        flags = [xl_rowcol_to_cell(0, FIRST_COLUMN + number) for number in range(len(tables))]
        self._retitle(flags)

    def _address_if_stray(self, table: Cells) -> str:
        """Counts what stands around a table, less what we wrote there.

        All is by reference. So a row that is inserted at the table's edge, which the table does not take in, is watched too.
        """
        owner = _sheet_named(self.sheet.book, table.sheet)
        prefix = "" if owner is self.sheet else f"{quote_sheetname(table.sheet)}!"
        _, top, left, bottom, right = table
        known = [xl_range_abs(top, left, bottom, right)]
        for is_taken, run in _runs_around(table, owner):
            if is_taken:
                known.append(xl_range_abs(*run[0], *run[-1]))
            else:
                rule = {"type": "no_blanks", "format": owner.book.workbook.add_format(_RED)}
                owner.worksheet.conditional_format(*run[0], *run[-1], rule)
        around = xl_range_abs(max(top - 1, 0), max(left - 1, 0), bottom + 1, right + 1)
        is_stray = f"COUNTA({prefix}{around})>COUNTA({','.join(prefix + cells for cells in known)})"
        first = f"INDEX({prefix}{known[0]},1,1)"
        name = prefix.replace('"', '""')
        return f'=IFERROR(IF({is_stray},"{name}"&ADDRESS(ROW({first}),COLUMN({first}),4),""),"")'

    def _retitle(self, flags: list[str]) -> None:
        sheet, every = self.sheet, f"{flags[0]}:{flags[-1]}"
        title = str(sheet.values[0, 0])
        before, after = STRAY(sheet.language, cell="|").replace('"', '""').split("|")
        # An address has two characters or more. Until the sheet is calculated, a flag holds one space.
        is_stray = f"SUMPRODUCT(--(LEN({every})>1))>0"
        first = f"INDEX({every},1,SUMPRODUCT(MAX((LEN({every})>1)*(COLUMN({every})-COLUMN({flags[0]})+1))))"
        quoted = title.replace('"', '""')
        text = f'=IF({is_stray},"{before}"&{first}&"{after}","{quoted}")'
        sheet.worksheet.write_formula(0, 0, text, sheet.book.format({**look.TITLE, "shrink": True}), title)
        rule = {"type": "formula", "criteria": f"={is_stray}", "format": sheet.book.workbook.add_format(_RED)}
        sheet.worksheet.conditional_format(0, 0, 0, 0, rule)


def watch(sheet: Sheet, table: Cells) -> None:
    """Makes the sheet's title cell warn of any value that is typed just outside these cells."""
    found = next((one for one in sheet.book.before_closing if isinstance(one, Watch) and one.sheet is sheet), None)
    if found is None:
        found = Watch(sheet)
        sheet.book.before_closing.append(found)
    found.tables[table] = None


def _sheet_named(book: Book, name: str) -> Sheet:
    return next(sheet for sheet in book.sheets if sheet.name == name)


def _is_inside(inner: Cells, outer: Cells) -> bool:
    return (
        inner != outer
        and inner.sheet == outer.sheet
        and outer.first_row <= inner.first_row <= inner.last_row <= outer.last_row
        and outer.first_column <= inner.first_column <= inner.last_column <= outer.last_column
    )


def _runs_around(table: Cells, owner: Sheet) -> Iterator[tuple[bool, list[Cell]]]:
    """The cells along each side, in runs that we have either written to or left free."""
    _, top, left, bottom, right = table
    sides = [[(row, column) for column in range(left - 1, right + 2)] for row in (top - 1, bottom + 1)]
    sides += [[(row, column) for row in range(top, bottom + 1)] for column in (left - 1, right + 1)]
    for side in sides:
        on_the_sheet = [cell for cell in side if min(cell) >= 0]
        for is_taken, run in groupby(on_the_sheet, key=owner.values.__contains__):
            yield is_taken, list(run)
