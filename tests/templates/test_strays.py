"""A value just outside a table, in every template. The formulas are read here, not calculated."""

import re
from itertools import product

import openpyxl
import pytest
from openpyxl.cell.read_only import EMPTY_CELL
from openpyxl.utils import range_boundaries

from tests.cases import ROOT
from xlthermal.report.strays import FIRST_COLUMN
from xlthermal.templates import TEMPLATES

RANGE = re.compile(r"(?:('[^']+'|[^\s(,'!\"&]+)!)?(\$?[A-Z]{1,3}\$?\d+(?::\$?[A-Z]{1,3}\$?\d+)?)")
INPUT_FILLS = {"FFFFF2CC", "FFF8CBAD", "FFFFFCF2"}


def cells_of(text, sheet):
    """Every cell of the ranges in a formula, as often as it is named."""
    found = []
    for name, address in RANGE.findall(text):
        left, top, right, bottom = range_boundaries(address)
        found += product([name.strip("'") or sheet], range(top, bottom + 1), range(left, right + 1))
    return found


def cells_in(sheet):
    sheet.reset_dimensions()
    return [cell for row in sheet.iter_rows() for cell in row if cell is not EMPTY_CELL]


def watches(sheet):
    """For each watched table: its cells, and those around it in which a value is flagged."""
    for cell in next(sheet.iter_rows(max_row=1))[FIRST_COLUMN:]:
        around, known = re.search(r"COUNTA\((.*)\)>COUNTA\((.*?)\),\"", cell.value).groups()
        counted, excused = cells_of(around, sheet.title), cells_of(known, sheet.title)
        assert len(set(excused)) == len(excused)  # a cell that was excused twice would hide a stray
        assert set(excused) <= set(counted)
        yield set(cells_of(known.split(",")[0], sheet.title)), set(counted) - set(excused)


@pytest.mark.slow
@pytest.mark.parametrize("name", TEMPLATES)
def test_every_free_cell_beside_an_input_or_a_range_that_is_read_is_watched(name):
    book = openpyxl.load_workbook(ROOT / f"workbooks/{name}.xlsx", read_only=True)
    written = {(sheet.title, cell.row, cell.column): cell for sheet in book for cell in cells_in(sheet)}
    filled = {at for at, cell in written.items() if cell.value is not None}
    tables, flagged, read = set(), set(), set()
    for sheet in book:
        own = list(watches(sheet))
        assert not own or "Not read" in written[sheet.title, 1, 1].value
        for table, around in own:
            tables |= table
            flagged |= around
    for (title, row, _), cell in written.items():
        text = str(getattr(cell.value, "text", cell.value))
        if row > 1 and text.startswith("=") and "XT_" in text:
            read |= {(title, match[0]) for match in RANGE.finditer(text) if ":" in match[2]}
    inputs = {at for at, cell in written.items() if at in filled and cell.fill.fgColor.rgb in INPUT_FILLS}
    wanted = inputs.union(*(cells_of(text, title) for title, text in read))
    assert wanted
    beside = {(title, row + down, at + right) for title, row, at in wanted for down, right in ((1, 0), (0, 1))}
    assert beside - set(written) - tables - flagged == set()
    assert flagged & filled == set()  # or the template would open with its warning showing
