"""Prints every built-in constant that a case uses, and the values that were worked out from them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import groupby

from xlthermal.codes.constants import Constant
from xlthermal.codes.quantities import QUANTITIES
from xlthermal.codes.sources import STATUSES, UNCHECKED
from xlthermal.codes.working import Line
from xlthermal.pour.case.basis import Entry
from xlthermal.pour.case.tables import Case
from xlthermal.report import book as look
from xlthermal.report import constant_names
from xlthermal.report.book import Book, Style
from xlthermal.report.page import CELL, NOTE, WORDS, Cell, Page, Row
from xlthermal.text import Language, Name, Text

TITLE = Text("Constants")
LEGEND = Text(
    "A shaded status rests on a constant that no source was found for. It is recalled from the standard, or assumed by "
    "us. One source or two: it was seen in print, though not in the standard itself. Your input: it rests on no built-in constant."
)
_HEADER = (Text("Item"), Text("Formula"), Text("With the numbers"), Text("Value"), Text("Unit"), "")
_STAR = "*"
STARRED = Text("A shaded value with a star rests on a constant that is recalled or assumed, and not checked.")
_DAYS = {"day": Name("day", "日"), "1/day": Name("1/day", "1/日")}
_SMALL: Style = {**WORDS, "font_size": 8}
_REPLACE = Text("To replace one, name it in constants by its row and its symbol, as the names beside this table show.")
_GROUPS = {
    "recalled": Text("Recalled from memory, and not checked against the standard"),
    "assumed": Text("Assumed by the program"),
    "seen": Text("Seen in one source that is not the standard itself"),
    "confirmed": Text("Seen in two sources that are not the standard itself"),
    "checked": Text("Checked against the book"),
    "yours": Text("Entered by the user"),
}
"""The heading of the constants of each status."""


def status_style(status: str) -> Style:
    return {**(look.DOUBTFUL if status in UNCHECKED else look.CELL), "bold": False, "font_size": 9, "shrink": True}


def write_constants(book: Book, case: Case, constants: Sequence[Constant]) -> None:
    """Writes the constants on a sheet of their own, unless the case uses no built-in constant."""
    if any(entry.lines for entry in case.basis.entries):
        page = Page(book, TITLE, case.analysis.title)
        page.title(TITLE)
        list_constants(page, case, constants)


def list_constants(
    page: Page,
    case: Case,
    constants: Sequence[Constant],
    of_results: Iterable[Entry] = (),
    plain: Callable[[str], str] = str,
) -> None:
    """Values keep the units of the code's own tables and formulas. Subjects that `plain` makes alike are given once."""
    entries: list[Entry] = []
    for subject, lines in (*case.basis.entries, *of_results):
        name = plain(subject(page.language))
        if lines and Entry(Name(name, name), lines) not in entries:
            entries.append(Entry(Name(name, name), lines))
    if not entries:
        return
    if code := case.basis.code:
        page.paragraph(Text("Code: {title}.", title=code.title))
        if case.basis.mixes:
            page.paragraph(code.formulas, {"font_size": 9})

    page.heading(Text("Values that were worked out"))
    list_working(page, entries)
    if constants:
        page.heading(Text("Constants from the tables"))
        rows = []
        for status in STATUSES:
            own = [one for one in constants if one.status == status]
            groups = groupby(own, lambda one: (one.row, one.source, one.checked_by))
            heading = Cell(_GROUPS[status], {**status_style(status), "bold": True, "align": "left"})
            rows += [Row([heading])] * bool(own) + [_row(page, list(group)) for _, group in groups]
        page.table([Text("Item"), Text("Values"), Text("Source")], rows, [10, 16, 14])
        page.put(page.aside, _REPLACE, NOTE)


def list_working(page: Page, entries: Sequence[Entry]) -> None:
    rows, seen = [], set()
    for entry in entries:
        rows.append(Row([entry.subject]))
        for line in entry.lines:
            rows.append(_line(line, page.language, is_repeated=(line.name, line.formula) in seen))
            seen.add((line.name, line.formula))
    page.table(_HEADER, rows, [10, 11, 12, 3, 3, 1])
    if any(line.status in UNCHECKED for entry in entries for line in entry.lines):
        page.paragraph(STARRED, NOTE)


def _line(line: Line, language: Language, is_repeated: bool) -> Row:
    """A formula is given in symbols only the first time."""
    label, unit = QUANTITIES[line.name]
    formulas, name = [constant_names.of_formula(line.symbols, language), line.numbers], ""
    if line.symbols in line.terms:  # a constant as it stands
        formulas, name = ["", ""], line.terms[line.symbols].constant
    formulas = formulas[is_repeated:]
    value = float(f"{line.value:.5g}")
    style = {
        **status_style(line.status),
        "font_size": 8,
        "shrink": True,
        "num_format": "0.00E+00" if 0 < abs(value) < 1e-3 else "General",
    }
    cells = [
        Cell(label, _SMALL),
        *(Cell(formula, _SMALL) for formula in formulas),
        Cell(value, style),
        Cell(_DAYS.get(unit, unit), {**CELL, "font_size": 8, "text_wrap": False, "shrink": True}),
        Cell(_STAR * (line.status in UNCHECKED), status_style(line.status)),
    ]
    return Row(cells, name, [10, 23, 3, 3, 1] if is_repeated else ())


def _row(page: Page, constants: Sequence[Constant]) -> Row:
    """One printed row, for the constants that share a row of a table and a source."""
    first = constants[0]
    values = (f"{constant_names.of_constant(one.symbol, page.language)} = {one.value:.10g}" for one in constants)
    source = (
        Text("{book}; checked by {name}", book=first.source, name=first.checked_by)
        if first.checked_by
        else first.source
    )
    texts = constant_names.of_row(first.row, page.language), ", ".join(values), source
    return Row([Cell(text, _SMALL) for text in texts], first.row)
