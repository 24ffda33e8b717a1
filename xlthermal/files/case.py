"""A case from a workbook or a TOML file, and a case as TOML."""

from __future__ import annotations

import tomllib
from collections.abc import Callable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from xlthermal.errors import Fault, refusal, spell
from xlthermal.files import disk
from xlthermal.files.draft import Draft, ReadCase, column_named, kind_of, unknown_key
from xlthermal.files.loads import WEATHER_SHEET, ReadLoads
from xlthermal.files.sheet import cell_name, read_sheet
from xlthermal.files.table import Grid
from xlthermal.files.weather import located
from xlthermal.files.workbook import CASE_SHEET, WORKBOOKS, Workbook
from xlthermal.schema import Document
from xlthermal.text import Text, hint, say


def read_any(path: str | PathLike[str], sheet_name: str | None = None) -> ReadCase | ReadLoads:
    """`sheet_name` picks another sheet of a workbook than Case."""
    draft, book = _draft(Path(path), sheet_name)
    weather = book and book.sheet_named(WEATHER_SHEET)
    return finished(draft, Path(path).parent, (lambda: book.grid(weather)) if book and weather else None)


def read_case(path: str | PathLike[str], sheet_name: str | None = None) -> ReadCase:
    """As `read_any`, where it must be a pour."""
    return _draft(Path(path), sheet_name)[0].finish(Path(path).parent)


def read_tables(document: Mapping[str, Any], folder: Path | None = None) -> ReadCase:
    """A pour from tables that are shaped as in a TOML file."""
    return _from_tables(document).finish(folder)


def finished(draft: Draft, folder: Path | None, record: Callable[[], Grid] | None) -> ReadCase | ReadLoads:
    return draft.finish(folder) if draft.kind == "pour" else ReadLoads(draft, folder, record)


def _draft(path: Path, sheet_name: str | None) -> tuple[Draft, Workbook | None]:
    data = disk.read_bytes(path)
    if path.suffix.lower() == ".toml":
        if sheet_name is not None:
            raise refusal("--sheet", say("a TOML file has no sheets", "TOML ファイルにシートはありません"))
        try:
            return _from_tables(tomllib.loads(disk.decode(data, str(path)))), None
        except (tomllib.TOMLDecodeError, RecursionError) as error:
            raise refusal(
                str(path), say(f"this is not valid TOML: {error}", f"TOML として正しくありません: {error}")
            ) from None
    if path.suffix.lower() not in WORKBOOKS:
        raise refusal(
            str(path), say("a case is a .xlsx, .xlsm or .toml file", "ケースは .xlsx、.xlsm、.toml のファイルです")
        )
    book = Workbook(data, str(path))
    sheet = book.sheet_named(CASE_SHEET if sheet_name is None else Text(sheet_name, sheet_name))
    if sheet is None:
        raise refusal(
            str(path),
            say(
                f"there is no sheet named {sheet_name or 'Case'}; the sheets are {', '.join(book.sheets)}",
                f"シート {sheet_name or 'ケース'} がありません。あるシート: {', '.join(book.sheets)}",
            ),
        )
    return read_sheet(book.grid(sheet), lambda row, column: f"{sheet}!{cell_name(row, column)}"), book


def _from_tables(document: Mapping[str, Any]) -> Draft:
    single = [content for content in document.values() if isinstance(content, dict)]
    draft = Draft(kind_of(value for row in single for key, value in row.items() if key.lower() in ("kind", "種類")))
    for name, content in document.items():
        table = draft.table_named(name)
        if table is None:
            draft.faults.append(
                Fault(
                    name,
                    say(
                        f"this is not a table of a case; {hint(name, draft.declared)}",
                        f"ケースの表ではありません。{hint(name, draft.declared)}",
                    ),
                )
            )
            continue
        rows = content if isinstance(content, list) else [content]
        if not all(isinstance(row, dict) for row in rows) or (len(rows) > 1 and not table.many):
            form = (
                say(f"[[{table.table}]] above each row", f"各行の前に [[{table.table}]]")
                if table.many
                else say(f"[{table.table}] once, above its keys", f"項目の前に1度だけ [{table.table}]")
            )
            draft.faults.append(Fault((table.table,), say(f"write {form}", f"{form} と書いてください")))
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


def portable_tables(case: Document, folder: Path, new_folder: Path) -> dict[str, Any]:
    """The tables, with a weather file's path made absolute if the case moves away from it."""
    tables = case.tables()
    for row in tables.values():
        if isinstance(row, dict) and "file" in row and folder.resolve() != new_folder.resolve():
            row["file"] = str(located(row["file"], folder.resolve()))
    return tables


def as_toml(tables: Mapping[str, Any]) -> bytes:
    import tomli_w

    sections = []
    for name, content in tables.items():
        heading, rows = (f"[[{name}]]", content) if isinstance(content, list) else (f"[{name}]", [content])
        sections += [f"{heading}\n{tomli_w.dumps(row)}" for row in rows]
    return "\n".join(sections).encode()
