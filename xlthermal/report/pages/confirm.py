"""The page on which an engineer confirms or corrects the constants that this case used. It is not for the client.

`files/confirmations.py` reads it back. The page also holds the rest of the firm's file, so that it can replace that file.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

from xlthermal.codes import constants
from xlthermal.codes.constants import Constant, Replacement
from xlthermal.codes.sources import UNCHECKED
from xlthermal.files.confirmations import BOOK, CHECKER, OK, SHEET, Tag
from xlthermal.files.constants import FIRMS_FILE
from xlthermal.report import book as look
from xlthermal.report import constant_names
from xlthermal.report.page import HEADER, LABEL, NOTE, Cell, Page
from xlthermal.report.pages.calculation import Calculation
from xlthermal.text import Text

_HOW = Text(
    "This page is for the engineer, and is no part of the calculation. Compare each constant with your book. In the cell "
    "under it, enter OK or the right value. A blank cell stays unchecked. Then save this workbook as {name}, in the folder "
    "of your cases or in a folder above it. Every case below that folder then uses it."
)
_SHADED = Text(
    "An orange constant is recalled or assumed. A row needs a book and a name only if they differ from those above."
)
_OTHERS = Text("In your firm's file, and not used by this case")
_BOOK, _CHECKER = Text("Book, and its table or page"), Text("Checked by", context="constants")
_ACROSS = 8
"""Constants in one row. A longer row of a table goes on in another."""
_LABEL_SPAN, _VALUES_SPAN, _CITATION_SPANS = 7, 24, (6, 3)
_SMALL = {"font_size": 8, "text_wrap": False, "shrink": True}
_ENTRY = {**look.INPUT, **_SMALL}
_SEEN = {**LABEL, "align": "center"}
_UNCHECKED = {**_SEEN, "bg_color": look.ASSUMED["bg_color"]}
_LISTS = ("bar", "cover")
"""Tables with one constant in each row. Such a table is printed across."""
_LOW = 10.5  # points


def write(calculation: Calculation) -> None:
    used = calculation.result.constants
    if not used:
        return
    filed = {one.name: one for one in calculation.case.filed_constants if one.source and one.checked_by}
    page = calculation.page(SHEET)
    page.title(Text("Constants to confirm or correct"))
    page.paragraph(_HOW(page.language, name=FIRMS_FILE), {"font_size": 9})
    entries = [Cell(_BOOK, LABEL), Cell(None, _ENTRY), Cell(_CHECKER, LABEL), Cell(None, _ENTRY)]
    page.cells(entries, [9, 18, 5, 8], 18)
    page.hidden([None, str(Tag(BOOK)), None, str(Tag(CHECKER))], [9, 18, 5, 8])
    page.paragraph(_SHADED, NOTE)
    header = (Text("Item"), Text("The values in use, and yours under them"), Text("Book"), _CHECKER)
    page.cells([Cell(text, HEADER | _SMALL) for text in header], [_LABEL_SPAN, _VALUES_SPAN, *_CITATION_SPANS])
    _rows(page, used, filed)
    unused = filed.keys() - {one.name for one in used}
    if others := constants.in_order({name: constants.named(name)._replace(value=filed[name].value) for name in unused}):
        page.heading(_OTHERS)
        _rows(page, others, filed)
    page.absorb_last_page()


def _printed_row(constant: Constant) -> str:
    owner, table, _ = constant.row.split(".", 2)
    return f"{owner}.{table}.all" if table in _LISTS else constant.row


def _rows(page: Page, listed: Sequence[Constant], filed: dict[str, Replacement]) -> None:
    """Constants share a row if they share a row of a table, and were checked in one book by one person."""

    def citation(constant: Constant) -> tuple[str | None, str | None]:
        own = filed.get(constant.name)
        return (own.source, own.checked_by) if own else (None, None)

    for _, of_table in groupby(listed, _printed_row):
        cited: dict[tuple[str | None, str | None], list[Constant]] = {}
        for constant in of_table:
            cited.setdefault(citation(constant), []).append(constant)
        for (book, checker), group in cited.items():
            for first in range(0, len(group), _ACROSS):
                _row(page, group[first : first + _ACROSS], filed, [Tag(BOOK, None, book), Tag(CHECKER, None, checker)])


def _row(page: Page, group: Sequence[Constant], filed: dict[str, Replacement], citation: Sequence[Tag]) -> None:
    label = {**LABEL, **_SMALL}
    shown, tags = [Cell(constant_names.of_row(_printed_row(group[0]), page.language), {**label, "bottom": 0})], []
    for ours in group:
        own = filed.get(ours.name)
        style = _UNCHECKED if ours.status in UNCHECKED and own is None else _SEEN
        symbol = constant_names.of_constant(ours.symbol, page.language)
        if _printed_row(ours) != ours.row:
            symbol = constant_names.of_symbol(ours.row.split(".", 2)[2], page.language)
        text = f"{symbol} = {ours.value:.10g}"
        shown.append(Cell(text, {**style, "bold": False, **_SMALL}))
        written = None if own is None else OK if own.value == ours.value else own.value
        tags.append(Tag(ours.name, ours.value, written))
    tags += citation
    weights = [_LABEL_SPAN, *[_VALUES_SPAN / len(group)] * len(group), *_CITATION_SPANS]
    entries = [Cell(None, {**label, "top": 0}), *(Cell(tag.written, _ENTRY) for tag in tags)]
    page.room(2 * _LOW / 72)
    page.low_row(
        [*shown, Cell(None, _SEEN), Cell(None, _SEEN)],
        weights,
        _LOW,
        aside=", ".join(dict.fromkeys(one.row for one in group)),
    )
    page.low_row(entries, weights, _LOW)
    page.hidden([None, *map(str, tags)], weights)
