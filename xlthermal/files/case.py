"""A case from a workbook or a TOML file, and a case as TOML."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

from xlthermal.errors import Fault, InputError, refusal, spell
from xlthermal.files import disk
from xlthermal.files.draft import KINDS, POUR, TEMPERATURES, Draft, column_named, kind_of, unknown_key
from xlthermal.files.loads import WEATHER_SHEET
from xlthermal.files.pour import ReadCase, read_pour
from xlthermal.files.sheet import cell_name, read_sheet
from xlthermal.files.structure import read_structure
from xlthermal.files.table import Grid
from xlthermal.files.weather import located, stamps
from xlthermal.files.workbook import CASE_SHEET, WORKBOOKS, Workbook
from xlthermal.schema import Document, Row, columns
from xlthermal.structure.tables import STRUCTURE
from xlthermal.text import Name, hint, say


@dataclass(frozen=True)
class Source:
    """A case of any kind as it was typed, not yet checked, and what stands around it."""

    draft: Draft
    path: Path
    folder: Path | None
    """Where a relative path in the case starts. None for a workbook that is open in Excel and is in no folder."""
    sheet: str | None = None
    """The sheet that holds the case, if that is not the usual one."""
    weather_sheet: Callable[[], Grid] | None = None
    """Gives the cells of the sheet Weather, if there is one."""

    @property
    def origin(self) -> str:
        """How a report names the case."""
        return f"{self.path.name}, {self.sheet}" if self.sheet else self.path.name

    @property
    def namesake(self) -> Path:
        """What the files that are written beside the case are named after."""
        if not self.sheet:
            return self.path
        sheet = re.sub(r"\W+", "-", self.sheet)
        return self.path.with_stem(f"{self.path.stem}.{sheet}")


def open_case(path: str | PathLike[str], sheet_name: str | None = None) -> Source:
    """`sheet_name` picks another sheet of a workbook than Case."""
    path = Path(path)
    data = disk.read_bytes(path)
    if path.suffix.lower() in WORKBOOKS:
        return _open_workbook(data, path, sheet_name)
    if path.suffix.lower() != ".toml":
        cause = say("a case is a .xlsx, .xlsm or .toml file")
        raise refusal(str(path), cause)
    if sheet_name is not None:
        raise refusal("--sheet", say("a TOML file has no sheets"))
    return _open_toml(data, path)


def read_draft(draft: Draft, folder: Path | None = None) -> ReadCase:
    """The pour, or the one that a structure becomes. `folder` is where the case's file is, if it has one."""
    if draft.kind not in (POUR, STRUCTURE):
        cause = say("a pour is needed here; use xlthermal run for this case")
        raise InputError(draft.locate([Fault(("analysis", "kind"), cause)]))
    return read_pour(draft, folder) if draft.kind == POUR else read_structure(draft, folder)


def read_case(path: str | PathLike[str], sheet_name: str | None = None) -> ReadCase:
    """A pour from a file."""
    source = open_case(path, sheet_name)
    return read_draft(source.draft, source.folder)


def read_tables(document: Mapping[str, Any], folder: Path | None = None) -> ReadCase:
    """A pour from tables that are shaped as in a TOML file."""
    return read_draft(_draft_of_tables(document), folder)


def draft_of_sheet(grid: Grid, sheet: str) -> Draft:
    """`grid` holds the sheet's cells from A1."""
    return read_sheet(grid, lambda row, column: f"{sheet}!{cell_name(row, column)}")


def _open_toml(data: bytes, path: Path) -> Source:
    try:
        draft = _draft_of_tables(tomllib.loads(disk.decode(data, str(path))))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        cause = say("this is not valid TOML: {error}", error=error)
        raise refusal(str(path), cause) from None
    return Source(draft, path, path.parent)


def _open_workbook(data: bytes, path: Path, sheet_name: str | None) -> Source:
    book = Workbook(data, str(path))
    sheet = book.sheet_named(CASE_SHEET if sheet_name is None else Name(sheet_name, sheet_name))
    if sheet is None:
        wanted = sheet_name or CASE_SHEET()
        sheets = ", ".join(book.sheets)
        cause = say("there is no sheet named {name}; the sheets are {sheets}", name=wanted, sheets=sheets)
        raise refusal(str(path), cause)
    draft = draft_of_sheet(book.grid(sheet), sheet)
    weather = book.sheet_named(WEATHER_SHEET)
    return Source(draft, path, path.parent, sheet_name, partial(book.grid, weather) if weather else None)


def _draft_of_tables(document: Mapping[str, Any]) -> Draft:
    single_rows = [content for content in document.values() if isinstance(content, dict)]
    kinds = [value for row in single_rows for key, value in row.items() if key.lower() in ("kind", "種類")]
    draft = Draft(kind_of(kinds))
    for name, content in document.items():
        table = draft.table_named(name)
        if table is None:
            advice = hint(name, draft.declared)
            cause = say("this is not a table of a case; {advice}", advice=advice)
            draft.faults.append(Fault(name, cause))
            continue
        rows = content if isinstance(content, list) else [content]
        if not all(isinstance(row, dict) for row in rows) or (len(rows) > 1 and not table.many):
            draft.faults.append(Fault((table.table,), _how_to_write(table)))
            continue
        for row in rows:
            path = draft.add_row(table)
            for key, value in row.items():
                column = column_named(table, key)
                if column:
                    draft.put(path, column, value)
                else:
                    draft.faults.append(Fault(spell((*path, key)), unknown_key(table, key)))
    return draft


def _how_to_write(table: type[Row]) -> str:
    name = table.table
    if table.many:
        return say("write [[{name}]] above each row", name=name)
    return say("write [{name}] once, above its keys", name=name)


def portable_tables(case: Document, folder: Path, new_folder: Path) -> dict[str, Any]:
    """The tables, with the paths of their files made absolute if the case moves away from them."""
    tables = case.tables()
    if folder.resolve() != new_folder.resolve():
        anchor_files(tables, folder)
    return tables


def anchor_files(tables: Mapping[str, Any], folder: Path) -> None:
    for row, key in _files_named(tables):
        row[key] = str(located(row[key], folder.resolve()))


def file_stamps(tables: Mapping[str, Any]) -> list[object]:
    """A stamp for each file that the case names. It changes when the file does."""
    found: list[object] = []
    for row, key in _files_named(tables):
        with suppress(InputError):
            found.append(stamps(row[key], None))
    return found


def _files_named(tables: Mapping[str, Any]) -> list[tuple[dict[str, Any], str]]:
    single_rows = [row for row in tables.values() if isinstance(row, dict)]
    return [(row, key) for row in single_rows for key in ("file", "constants_file", "as_drawn") if key in row]


def with_temperature_units(tables: Mapping[str, Any]) -> Mapping[str, Any]:
    """Under US units a bare temperature gets a warning when it is read, so each is written with its unit."""
    analysis = tables.get("analysis", {})
    if analysis.get("units") != "us":
        return tables

    def with_units(name: str, row: Mapping[str, Any]) -> dict[str, Any]:
        own = {key: column.key.unit for key, column in columns(KINDS[analysis.get("kind", POUR)][name]).items()}
        bare = [key for key, value in row.items() if own.get(key) in TEMPERATURES and isinstance(value, int | float)]
        return {**row, **{key: f"{float(row[key])!r} {own[key]}" for key in bare}}

    return {
        name: [with_units(name, row) for row in rows] if isinstance(rows, list) else with_units(name, rows)
        for name, rows in tables.items()
    }


def as_toml(tables: Mapping[str, Any]) -> bytes:
    import tomli_w

    sections = []
    for name, content in with_temperature_units(tables).items():
        if isinstance(content, list):
            sections += [f"[[{name}]]\n{tomli_w.dumps(row)}" for row in content]
        else:
            sections.append(f"[{name}]\n{tomli_w.dumps(content)}")
    return "\n".join(sections).encode()
