"""``xlthermal convert``, and a case as a new file."""

from __future__ import annotations

from pathlib import Path

from xlthermal.commands.audience import Audience
from xlthermal.commands.kinds import kind_of
from xlthermal.errors import refusal
from xlthermal.files import disk
from xlthermal.files.case import Source, as_toml, portable_tables
from xlthermal.files.output import Saved
from xlthermal.report.case_sheet import Form, case_workbook
from xlthermal.schema import Document
from xlthermal.structure.tables import Structure
from xlthermal.text import current_language, say


def convert(source: Source, out: Path, audience: Audience, *, expand: bool = False) -> None:
    """`expand` writes the pour that a structure becomes. Any other case is written as it is."""
    kind = kind_of(source)
    read = kind.read(source)
    require_case_suffix(out)
    if kind.require_convertible:
        kind.require_convertible(read, source.path)
    case = kind.as_typed(read) if kind.as_typed else read.case
    if expand and kind.expanded and not out.exists():  # a file that exists is refused below, with no wait
        with audience.progress() as progress:
            case = kind.expanded(read, progress)
    disk.create(out, case_file(case, source.path, out))
    for warning in read.warnings:
        audience.warn(str(warning))
    audience.wrote(Saved(out))


def require_case_suffix(path: Path) -> None:
    if path.suffix.lower() not in (".toml", ".xlsx"):
        cause = say("a case is written as a .toml or .xlsx file")
        raise refusal(str(path), cause)


def case_file(case: Document, old_path: Path, new_path: Path) -> bytes:
    """TOML or a workbook, as the new path's suffix asks."""
    tables = portable_tables(case, old_path.parent, new_path.parent)
    if new_path.suffix.lower() == ".toml":
        return as_toml(tables)
    if isinstance(case, Structure):
        from xlthermal.templates.form_page import fits_the_page, form_workbook  # which loads every template

        if fits_the_page(tables):
            return form_workbook(tables)
    return case_workbook(Form(tables), current_language())
