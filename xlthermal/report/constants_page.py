"""Prints every built-in constant that a case uses, and the values that were worked out from them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import groupby

from xlthermal.codes import CODES
from xlthermal.codes.constants import Constant
from xlthermal.codes.covers import COVERS
from xlthermal.codes.grounds import GROUNDS
from xlthermal.codes.quantities import QUANTITIES, STRENGTH, THERMAL
from xlthermal.codes.sources import STATUSES, UNCHECKED
from xlthermal.codes.working import Line
from xlthermal.pour.case.basis import Entry
from xlthermal.pour.case.tables import Case
from xlthermal.report import book as look
from xlthermal.report.book import Book, Style
from xlthermal.report.page import CELL, NOTE, WORDS, Cell, Page, Row
from xlthermal.text import Language, Text

TITLE = Text("Constants")
LEGEND = Text(
    "A shaded status rests on a constant that no source was found for. It is recalled from the standard, or assumed by "
    "us. One source or two: it was seen in print, though not in the standard itself. Your input: it rests on no built-in constant."
)
_HEADER = (Text("Item"), Text("Formula"), Text("With the numbers"), Text("Value"), Text("Unit"), Text("Status"))
_SMALL: Style = {**WORDS, "font_size": 8}
_REPLACE = Text("To replace one, name it in constants by its row and its symbol, as the names beside this table show.")
_TABLES = {
    "autogenous": Text("Autogenous shrinkage"),
    "bar": Text("Bars"),
    "concrete": Text("Concrete"),
    "cover": Text("Film coefficient"),
    "cracks": Text("Cracks"),
    "drying": Text("Drying shrinkage"),
    "expansive": Text("Expansive additive"),
    "ground": Text("Ground"),
    "heat": Text("Adiabatic rise"),
    "placing": Text("Starting temperature"),
    "range": Text("Range of the formulas"),
    "stiffness": Text("Young's modulus"),
    "strength": Text("Compressive strength"),
    "target": Text("Target index"),
}


def status_style(status: str) -> Style:
    return {**(look.DOUBTFUL if status in UNCHECKED else look.CELL), "bold": False, "font_size": 9, "shrink": True}


def write_constants(book: Book, case: Case, constants: Sequence[Constant]) -> None:
    """Writes the constants on a sheet of their own, unless the case uses no built-in constant."""
    if any(entry.lines for entry in case.basis.entries):
        page = Page(book, TITLE, case.analysis.title)
        page.title(TITLE)
        list_constants(page, case, constants)


def list_constants(page: Page, case: Case, constants: Sequence[Constant], of_results: Iterable[Entry] = ()) -> None:
    """Values keep the units of the code's own tables and formulas."""
    entries = [entry for entry in (*case.basis.entries, *of_results) if entry.lines]
    if not entries:
        return
    if code := case.basis.code:
        page.paragraph(Text("Code: {title}.", title=code.title))
        if case.basis.mixes:
            page.paragraph(code.formulas, {"font_size": 9})
    page.paragraph(LEGEND, NOTE)
    if case.analysis.checked_by:
        page.paragraph(Text("Constants checked by: {name}", name=case.analysis.checked_by), {"bold": True})

    page.heading(Text("Values that were worked out"))
    list_working(page, entries)
    if constants:
        page.heading(Text("Constants from the tables"))
        header = [Text("Item"), Text("Values"), Text("Source"), Text("Status")]
        groups = groupby(constants, lambda one: (one.row, one.status, one.source))
        page.table(header, [_row(page, list(group)) for _, group in groups], [8, 14, 14, 4])
        page.put(page.aside, _REPLACE, NOTE)


def list_working(page: Page, entries: Iterable[Entry]) -> None:
    rows, seen = [], set()
    for entry in entries:
        rows.append(Row([entry.subject]))
        for line in entry.lines:
            rows.append(_line(line, is_repeated=(line.name, line.formula) in seen))
            seen.add((line.name, line.formula))
    page.table(_HEADER, rows, [10, 10, 10, 3, 3, 4])


def _status(status: str) -> Cell:
    return Cell(STATUSES[status], {**status_style(status), "font_size": 8})


def _spaced(symbols: str) -> str:
    return symbols.replace("_", " ")


def _line(line: Line, is_repeated: bool) -> Row:
    """A formula is given in symbols only the first time."""
    label, unit = QUANTITIES[line.name]
    formulas, name = [_spaced(line.symbols), line.numbers], ""
    if line.symbols in line.terms:  # a constant as it stands
        formulas, name = ["", ""], line.terms[line.symbols].constant
    formulas = formulas[is_repeated:]
    value = float(f"{line.value:.5g}")
    style = {
        **look.CELL,
        "font_size": 8,
        "shrink": True,
        "num_format": "0.00E+00" if 0 < abs(value) < 1e-3 else "General",
    }
    cells = [
        Cell(label, _SMALL),
        *(Cell(formula, _SMALL) for formula in formulas),
        Cell(value, style),
        Cell(unit, {**CELL, "font_size": 8, "text_wrap": False, "shrink": True}),
        _status(line.status),
    ]
    return Row(cells, name, [10, 20, 3, 3, 4] if is_repeated else ())


def _symbol(symbol: str, language: Language) -> str:
    """A material's property is shown by its label, and anything else by its symbol."""
    is_property = symbol in THERMAL | STRENGTH and len(symbol) > 2
    return QUANTITIES[symbol][0](language) if is_property else _spaced(symbol)


def _which(owner: str, row: str, kind: str, language: Language) -> str:
    cements = CODES[owner].cements if owner in CODES else None
    names = COVERS if kind == "cover" else GROUNDS if kind in ("ground", "stiffness") else cements
    if names and (key := names.find(row)):
        return _spaced(names.name(key)(language))
    return "" if row == "all" or kind == "concrete" else _spaced(row)


def _row(page: Page, constants: Sequence[Constant]) -> Row:
    """One printed row, for the constants that share a row of a table and a source."""
    first = constants[0]
    owner, table, row = first.row.split(".", 2)
    kind = re.sub(r"\d+$", "", table)
    label = _TABLES.get(kind) or (QUANTITIES[kind][0] if kind in QUANTITIES else None)
    which = ", ".join(filter(None, [table.removeprefix(kind), _which(owner, row, kind, page.language)]))
    name = (label(page.language) if label else _spaced(table)) + (f" ({which})" if which else "")
    listed = ", ".join(f"{_symbol(one.symbol, page.language)} = {one.value:.10g}" for one in constants)
    cells = [Cell(text, _SMALL) for text in (name, listed, first.source)]
    return Row([*cells, _status(first.status)], first.row)
