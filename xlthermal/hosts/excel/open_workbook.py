"""A workbook that is open in Excel, as the ribbon sends it, and the case in it."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from xlthermal.errors import Fault, InputError, refusal
from xlthermal.files.values import is_blank
from xlthermal.files.workbook import CASE_SHEET
from xlthermal.functions.machinery.cells import as_grid
from xlthermal.hosts.excel import onedrive
from xlthermal.text import Text, fold, say

if TYPE_CHECKING:
    from xlthermal.files.case import Source
    from xlthermal.files.draft import Draft

NOT_SENT = "<not sent>"
"""The folder, from an add-in that the first release built. It sends no Weather sheet either."""

_NO_FOLDER = Text("the workbook is not saved in a folder on this computer; save it in one, or give the whole path")


class OpenWorkbook(NamedTuple):
    case_cells: object
    sheet: str
    name: str
    folder: str | None
    """Blank until the workbook is saved, and a web address if it is on OneDrive or SharePoint."""
    weather_cells: object
    """Blank if there is no sheet Weather."""

    def source(self, scratch: Path) -> Source:
        """`scratch` takes the files that belong beside a workbook, if this one has no folder."""
        from xlthermal.files.case import Source, draft_of_sheet

        draft = draft_of_sheet(as_grid(self.case_cells), self.sheet)
        folder = folder_on_disk(self.folder, self.name)
        if folder is None and self.folder != NOT_SENT:
            _require_whole_paths(draft)
        weather = as_grid(self.weather_cells)
        has_weather = not all(is_blank(cell) for row in weather for cell in row)
        is_case_sheet = fold(self.sheet) in map(fold, CASE_SHEET)
        return Source(
            draft,
            path=(folder or scratch) / self.name,
            folder=folder,
            sheet=None if is_case_sheet else self.sheet,
            weather_sheet=(lambda: weather) if has_weather else None,
        )

    def explained(self, error: InputError) -> InputError:
        """Return the error, preceded by advice if the add-in sent too little to find a weather record."""
        is_about_a_file = any(".file" in str(fault.place) for fault in error.faults)
        if self.folder != NOT_SENT or not is_about_a_file:
            return error
        cure = say(
            "This add-in is from an earlier xlthermal, and cannot read the sheet Weather or find the workbook's "
            "folder. Close Excel and run: xlthermal install excel"
        )
        return InputError([Fault("", cure), *error.faults])


def folder_on_disk(folder: str | None, name: str) -> Path | None:
    """Where a workbook is on this computer. `folder` is what Excel gives for it."""
    if not folder:
        return None
    if folder.lower().startswith(("https://", "http://")):
        return onedrive.local_folder(folder, name)
    # The root of a drive comes as "C:", which alone would mean that drive's current folder.
    path = Path(f"{folder}/")
    return path if path.is_absolute() else None


def required_folder(folder: str | None, name: str) -> Path:
    """For a formula's relative path. With no folder it is refused, as it is for Run."""
    if found := folder_on_disk(folder, name):
        return found
    raise refusal(name, _NO_FOLDER())


def filled(cells: object) -> dict[tuple[int, int], object]:
    """The cells that are not blank, by row and column. A sheet's used range also grows when a cell is only formatted."""
    rows = enumerate(as_grid(cells))
    return {(down, across): cell for down, row in rows for across, cell in enumerate(row) if not is_blank(cell)}


def _require_whole_paths(draft: Draft) -> None:
    """Refuse a relative path: it would be looked for in Excel's current folder, where another file may have that name."""
    from xlthermal.files.weather import located

    for table, row in draft.tables.items():
        if isinstance(row, dict) and "file" in row and not located(row["file"], Path()).is_absolute():
            raise InputError(draft.locate([Fault((table, "file"), _NO_FOLDER())]))
