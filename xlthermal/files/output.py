"""Where results are saved, so that no case is overwritten and no finished run is lost."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from xlthermal.errors import InputError, refusal
from xlthermal.files import confirmations, disk
from xlthermal.files.workbook import CASE_SHEET, Workbook, is_report
from xlthermal.text import say

VIEWER_MARK = '<meta name="generator" content="xlthermal viewer">'
"""It stands near the start of each viewer, which holds nothing that cannot be made again."""


class Saved(NamedTuple):
    path: Path
    trouble: str | None = None
    """Why the file is not where it was wanted."""

    @property
    def message(self) -> str:
        return say("Wrote {path}", path=self.path)


def results_path(case: Path, wanted: Path | None, label: str = "results") -> Path:
    """Choose and check the path of the results. This is done before the solve, so that a bad name costs no time."""
    path = wanted or case.with_name(f"{case.stem}.{label}.xlsx")
    if path.suffix.lower() != ".xlsx":
        raise refusal(str(path), say("results are written to a .xlsx file"))
    if path.is_dir():
        raise refusal(str(path), say("this is a folder, not a file"))
    if wanted and not path.parent.is_dir():
        raise refusal(str(path), say("there is no folder {parent}", parent=path.parent))
    if path.exists() and ((case.exists() and path.samefile(case)) or _holds_work(path)):
        raise refusal(
            str(path),
            say("this workbook holds a case or other work, and is not overwritten; choose another name with --out"),
        )
    return path


def _holds_work(path: Path) -> bool:
    with suppress(InputError):
        data = disk.read_bytes(path)
        book = Workbook(data, str(path))
        return book.sheet_named(CASE_SHEET) is not None or not is_report(data) or confirmations.has_new_entries(book)
    return False


def viewer_path(wanted: Path) -> Path:
    """Check the path that was asked for the viewer, before the solve."""
    if wanted.suffix.lower() != ".html":
        raise refusal(str(wanted), say("the viewer is written to a .html file"))
    if wanted.is_dir():
        raise refusal(str(wanted), say("this is a folder, not a file"))
    if not wanted.parent.is_dir():
        raise refusal(str(wanted), say("there is no folder {parent}", parent=wanted.parent))
    if not _is_free_for_viewer(wanted):
        cause = say("this file is not one of our viewers, and is not overwritten; choose another name with --view")
        raise refusal(str(wanted), cause)
    return wanted


def _is_free_for_viewer(path: Path) -> bool:
    with suppress(OSError), path.open("rb") as file:
        return VIEWER_MARK.encode() in file.read(500)
    return not path.exists()


def save_viewer(path: Path, data: bytes) -> Saved:
    """An earlier viewer is replaced. Any other file is kept, and the viewer gets another name."""
    return save_results(path, data) if _is_free_for_viewer(path) else save_new(path, data)


def save_results(path: Path, data: bytes) -> Saved:
    """Save the results. If the file is open in Excel or cannot be written, use another name or the temporary folder."""
    try:
        disk.replace(path, data)
    except OSError as error:
        return _save_elsewhere(path, data, _why_not_written(path, error))
    return Saved(path)


def _why_not_written(path: Path, error: OSError) -> str:
    reason = error.strerror
    if isinstance(error, PermissionError) and path.suffix.lower() == ".xlsx":
        return say("{path} cannot be written ({reason}); is it open in Excel?", path=path, reason=reason)
    return say("{path} cannot be written ({reason})", path=path, reason=reason)


def save_new(path: Path, data: bytes) -> Saved:
    """Save a case under a name that is free. An existing file is kept, since the user may have edited it."""
    try:
        disk.create(path, data)
    except InputError as error:
        kept = say("{path} exists already, and is not overwritten", path=path)
        return _save_elsewhere(path, data, kept if path.exists() else str(error))
    return Saved(path)


def _save_elsewhere(path: Path, data: bytes, trouble: str) -> Saved:
    for other in _fallbacks(path):
        with suppress(InputError, OSError):
            disk.create(other, data)
            return Saved(other, trouble)
    raise refusal("", trouble)


def _fallbacks(path: Path) -> Iterator[Path]:
    for folder in (path.parent, Path(tempfile.gettempdir())):
        for number in range(2, 100):
            yield folder / f"{path.stem}-{number}{path.suffix}"
