"""A case from a workbook or a TOML file, and a case as TOML."""

from __future__ import annotations

import tomllib
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from xlthermal.errors import Fault, refusal, spell
from xlthermal.files import disk
from xlthermal.files.draft import Draft, ReadCase, column_named, table_named, unknown_key
from xlthermal.files.sheet import cell_name, read_sheet
from xlthermal.files.workbook import CASE_SHEET, WORKBOOKS, Workbook
from xlthermal.pour.case import TABLES, Case
from xlthermal.text import Text, hint, say


def read_case(path: str | PathLike[str], sheet_name: str | None = None) -> ReadCase:
    """`sheet_name` picks another sheet of a workbook than Case."""
    path = Path(path)
    data = disk.read_bytes(path)
    if path.suffix.lower() == ".toml":
        if sheet_name is not None:
            raise refusal("--sheet", say("a TOML file has no sheets", "TOML ファイルにシートはありません"))
        try:
            return read_tables(tomllib.loads(disk.decode(data, str(path))))
        except (tomllib.TOMLDecodeError, RecursionError) as error:
            raise refusal(str(path), f"this is not valid TOML: {error}") from None
    if path.suffix.lower() not in WORKBOOKS:
        raise refusal(str(path), "a case is a .xlsx, .xlsm or .toml file")
    book = Workbook(data, str(path))
    sheet = book.sheet_named(CASE_SHEET if sheet_name is None else Text(sheet_name, sheet_name))
    if sheet is None:
        raise refusal(
            str(path), f"there is no sheet named {sheet_name or 'Case'}; the sheets are {', '.join(book.sheets)}"
        )
    return read_sheet(book.grid(sheet), lambda row, column: f"{sheet}!{cell_name(row, column)}")


def read_tables(document: Mapping[str, Any]) -> ReadCase:
    """A case from tables that are shaped as in a TOML file."""
    draft = Draft()
    for name, content in document.items():
        table = table_named(name)
        if table is None:
            draft.faults.append(Fault(name, f"this is not a table of a case; {hint(name, TABLES)}"))
            continue
        rows = content if isinstance(content, list) else [content]
        if not all(isinstance(row, dict) for row in rows) or (len(rows) > 1 and not table.many):
            form = f"[[{table.table}]] above each row" if table.many else f"[{table.table}] once, above its keys"
            draft.faults.append(Fault((table.table,), f"write {form}"))
            continue
        for row in rows:
            path = draft.add_row(table)
            for key, value in row.items():
                column = column_named(table, key)
                if column:
                    draft.put(path, column, value)
                else:
                    draft.faults.append(Fault(spell((*path, key)), unknown_key(table, key)))
    return draft.finish()


def as_toml(case: Case) -> bytes:
    import tomli_w

    sections = []
    for name, content in case.tables().items():
        heading, rows = (f"[[{name}]]", content) if TABLES[name].many else (f"[{name}]", [content])
        sections += [f"{heading}\n{tomli_w.dumps(row)}" for row in rows]
    return "\n".join(sections).encode()
