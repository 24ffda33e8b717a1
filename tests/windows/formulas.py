"""The XT_ calls in a saved workbook, with their arguments as Excel would give them."""

import re
from datetime import datetime
from typing import NamedTuple

import openpyxl

from xlthermal.templates.guarded import DASH

_TEXT = r'"(?:[^"]|"")*"'
_ARGUMENT = rf"{_TEXT}|DATE\(\d+,\d+,\d+\)|(?:'(?:[^']|'')*'!)?[^(),\"']+"
_CALL = re.compile(rf"(XT_\w+)\(((?:{_ARGUMENT})(?:,(?:{_ARGUMENT}))*)?\)")
_UNLESS_BLANK = re.compile(r'=IF\(([A-Z]+\d+)="","",')


class Call(NamedTuple):
    place: str
    name: str
    arguments: list
    saved: list | None
    """The saved result, if the call is the whole formula."""
    is_refused: bool
    """Whether the page shows a dash for it, as for the results of a member that is old concrete."""


def calls_in(path):
    """A call that a sheet repeats, to ask its size or to translate it, is given once.

    One that waits on a blank cell is left out, since Excel does not make it.
    """
    values = openpyxl.load_workbook(path, data_only=True)
    found = {}
    for sheet in openpyxl.load_workbook(path):
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f"):
            text, place = getattr(cell.value, "text", cell.value), f"{sheet.title}!{cell.coordinate}"
            guard = _UNLESS_BLANK.match(text)
            if guard and values[sheet.title][guard[1]].value is None:
                continue
            matches = list(_CALL.finditer(text))
            assert len(matches) == len(re.findall(r"XT_\w+\(", text)), f"{place}: an argument is calculated: {text}"
            for match in matches:
                is_whole = text == f"={match[0]}"
                if is_whole or (sheet.title, match[0]) not in found:
                    shown = values[sheet.title]
                    arguments = [_value(word, shown) for word in re.findall(_ARGUMENT, match[2] or "")]
                    saved = _cells(shown, getattr(cell.value, "ref", cell.coordinate)) if is_whole else None
                    is_refused = shown[cell.coordinate].value == DASH
                    found[sheet.title, match[0]] = Call(place, match[1], arguments, saved, is_refused)
    return list(found.values())


def _value(word, sheet):
    if word.startswith('"'):
        return word[1:-1].replace('""', '"')
    if word.startswith("DATE("):
        return datetime(*map(int, re.findall(r"\d+", word)))
    if re.fullmatch(r"[-+.\de]+", word):
        return float(word)
    title, _, address = word.rpartition("!")
    return _cells(sheet.parent[title.strip("'").replace("''", "'")] if title else sheet, address)


def _cells(sheet, address):
    block = sheet[address if ":" in address else f"{address}:{address}"]
    # A page saves a hard space for an empty text.
    return [["" if cell.value == "\u00a0" else cell.value for cell in row] for row in block]
