"""The one place where a client's pages say which constants nobody has checked, and who checked the others."""

from __future__ import annotations

from xlthermal.codes.quantities import QUANTITIES
from xlthermal.codes.sources import ASSUMED, CHECKED, RECALLED, UNCHECKED
from xlthermal.codes.working import Line
from xlthermal.pour.results.result import Result
from xlthermal.report import constant_names, wording
from xlthermal.report.page import NOTE, WORDS, Cell, Page, Row
from xlthermal.report.pages.calculation import Calculation
from xlthermal.text import Language, Text

_KINDS = {RECALLED: Text("Recalled from memory, and not checked"), ASSUMED: Text("Assumed by the program")}
_NO_BOOK = Text(
    "{name} is entered as the checker of the constants. No book is recorded for those that are listed here."
)


def unchecked_names(result: Result, language: Language) -> dict[str, list[str]]:
    """What is recalled and what is assumed, by status. A value from no table, such as a city's latitude, counts too."""
    found = [(one.status, constant_names.of_row(one.row, language)) for one in result.constants]
    lines = (line for entry in result.case.basis.entries for line in entry.lines if _is_own_doubt(line))
    found += [(line.status, QUANTITIES[line.name][0](language)) for line in lines]
    names = {status: list(dict.fromkeys(name for own, name in found if own == status)) for status in UNCHECKED}
    return {status: own for status, own in names.items() if own}


def _is_own_doubt(line: Line) -> bool:
    """Whether a line is unchecked although all that it uses is sound."""
    return line.status in UNCHECKED and not any(term.status in UNCHECKED for term in line.terms.values())


def write(page: Page, calculation: Calculation) -> None:
    result, language, checker = calculation.result, page.language, calculation.case.analysis.checked_by
    unchecked = unchecked_names(result, language)
    listed = {_KINDS[status]: names for status, names in unchecked.items()}
    for one in (one for one in result.constants if one.status == CHECKED):
        cited = Text("Checked by {name} against {book}", name=one.checked_by, book=one.source)
        name = constant_names.of_row(one.row, language)
        if any(name in names for names in unchecked.values()):  # only some of its row's constants are checked
            name += f": {constant_names.of_constant(one.symbol, language)}"
        listed.setdefault(cited, []).append(name)
    rows = [Row([kind, Cell(wording.listed(dict.fromkeys(names), language), WORDS)]) for kind, names in listed.items()]
    if rows:
        page.heading(Text("How far the constants are checked"))
        page.table([], rows, [1, 3.5])
    if checker:
        page.paragraph(
            _NO_BOOK(language, name=checker) if unchecked else Text("Constants checked by: {name}", name=checker), NOTE
        )
    for line in wording.on_constants_file(result, language):
        page.paragraph(line, NOTE)
