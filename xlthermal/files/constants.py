"""A firm's own constants, from a CSV file or a workbook that many cases share."""

from __future__ import annotations

import os
from pathlib import Path

from xlthermal.codes import constants
from xlthermal.codes.constants import Replacement
from xlthermal.codes.mix_table import OwnConstant
from xlthermal.errors import Fault, InputError, refusal
from xlthermal.files import confirmations, disk, table, values
from xlthermal.files.table import Grid
from xlthermal.files.weather import located
from xlthermal.schema import columns
from xlthermal.text import fold, say

_PLACE = ("analysis", "constants_file")
_HEADINGS = {fold(name): key for key, own in columns(OwnConstant).items() for name in (key, own.key.japanese)}
_HEADINGS |= {"値": "value", "checked_by": "checked_by", "照査者": "checked_by"}
FIRMS_FILE = "xlthermal-constants.xlsx"


def firms_file(folder: Path) -> str | None:
    """The nearest `FIRMS_FILE` in a case's folder or in one above it, as a path from that folder."""
    folder = folder.resolve()
    paths = (parent / FIRMS_FILE for parent in (folder, *folder.parents))
    # Path.is_file would raise for a folder above that the user may not read.
    return next((os.path.relpath(path, folder) for path in paths if os.path.isfile(path)), None)  # noqa: PTH113


def read_constants(source: str, folder: Path | None) -> tuple[Replacement, ...]:
    try:
        path = located(source, folder)
        return table.first_read(
            path, disk.read_bytes(path), _required_replacements, _rows_if_headed, confirmations.SHEET
        )
    except InputError as error:
        raise InputError(Fault(_PLACE, str(fault)) for fault in error.faults) from None


def _required_replacements(name: str, grid: Grid) -> tuple[Replacement, ...]:
    if confirmations.is_page(grid):
        return confirmations.read(name, grid)
    if found := replacements_in(name, grid):
        return found
    raise refusal(name, say("it has a header and no rows"))


def _rows_if_headed(grid: Grid) -> int:
    return len(grid) if _header(grid) or confirmations.is_page(grid) else 0


def _header(grid: Grid) -> tuple[int, dict[str, int]] | None:
    """Find the header. Return its row number and the column of each key, or None if there is no header."""
    for number, row in enumerate(grid):
        keys = [_HEADINGS.get(fold(cell)) if isinstance(cell, str) else None for cell in row]
        if keys.count("name") == keys.count("value") == 1:
            return number, {key: keys.index(key) for key in keys if key}
    return None


def replacements_in(name: str, grid: Grid) -> tuple[Replacement, ...]:
    """Read the constants under the headings name and value, with source and checked_by if they are given."""
    if (header := _header(grid)) is None:
        raise refusal(name, say("it needs one column headed name, and one headed value"))
    top, column_of = header
    width = max(at for at, cell in enumerate(grid[top]) if not values.is_blank(cell)) + 1
    found: dict[str, Replacement] = {}
    faults = []
    for number, row in enumerate(grid[top + 1 :], start=top + 1):
        cells = {key: table.cell_at(row, at) for key, at in column_of.items()}
        try:
            if any(
                isinstance(cell, str) and values.amount_in(cell) for cell in row[width:]
            ):  # a decimal comma splits a value into two cells
                raise ValueError(
                    say("this value stands under no column name; move it, or give its column the heading 'note'")
                )
            replacement = _replacement(cells["name"], cells["value"], cells.get("source"), cells.get("checked_by"))
            if replacement and found.setdefault(replacement.name, replacement) != replacement:
                raise ValueError(say("'{name}' is used twice", name=replacement.name))
        except ValueError as error:
            faults.append(Fault(f"{name}, {table.row_name(number)}", str(error)))
    if faults:
        raise InputError(faults)
    return tuple(found.values())


def _replacement(name: object, value: object, source: object, checked_by: object) -> Replacement | None:
    """Read one row. Return None if it is empty, or if its value is blank and there is no built-in value either."""
    if values.is_blank(name) and values.is_blank(value):
        return None
    ours = constants.named("" if values.is_blank(name) else values.text(name))
    if values.is_blank(value):
        if ours.is_known:
            raise ValueError(say("a value is needed"))
        return None
    book, checker = (None if values.is_blank(cell) else values.text(cell) for cell in (source, checked_by))
    return Replacement(ours.name, values.number(value), book, checker)
