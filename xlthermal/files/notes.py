"""Telling a user's own notes in a case table from values whose key is misspelt."""

from __future__ import annotations

import difflib
import re
from collections.abc import Iterable

from xlthermal import units
from xlthermal.files import values
from xlthermal.schema import Row, columns
from xlthermal.text import fold

_NOTE_HEADING = re.compile(
    r"(?:\w+_)?(?:source|notes?|help|comments?|memo|remarks?|出典|備考欄?|メモ|説明|注記?|摘要|コメント)_?(?:\d+|\(.*\))?|no\.?"
)
_SIZES = re.compile(r"\D{0,5}[\d.]+(?:[x×@/][\d.]+)+")  # 700x700, D19@125
_LIKENESS = 0.6  # from which a heading may be a misspelt key


def is_note_heading(cell: object) -> bool:
    return isinstance(cell, str) and bool(_NOTE_HEADING.fullmatch(fold(cell)))


def looks_like_value(table: type[Row], cell: object) -> bool:
    """Whether a word is like 700x700 or D19@125, or is one of the table's choices."""
    word = fold(cell) if isinstance(cell, str) else ""
    choices = {fold(name) for column in columns(table).values() for choice in column.words for name in choice}
    return word in choices or bool(_SIZES.fullmatch(word))


def is_column_of_notes(table: type[Row], heading: object, names: Iterable[str], cells: Iterable[object]) -> bool:
    """Whether a column with an unknown heading is surely the user's own.

    `names` are the headings that the table could still have. The heading must be like none of them, and the cells
    must be words that no key would take.
    """
    if not isinstance(heading, str) or any(_is_alike(fold(heading), fold(name)) for name in names):
        return False
    offered = {fold(name) for column in columns(table).values() for offer in column.key.offers for name in offer}
    return all(
        _is_prose(cell) and not looks_like_value(table, cell) and fold(str(cell)) not in offered for cell in cells
    )


def _is_alike(heading: str, name: str) -> bool:
    is_part = (name in heading or heading in name) and (min(len(heading), len(name)) > 2 or not name.isascii())
    return is_part or difflib.SequenceMatcher(None, heading[:100], name).ratio() >= _LIKENESS


def _is_prose(cell: object) -> bool:
    if not isinstance(cell, str) or values.is_error(cell) or units.is_unit(cell):
        return False
    return not re.match(r"[+\-.]?\d|[rh]\d+[./年]|令和", fold(cell))
