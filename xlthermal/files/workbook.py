"""The saved values of a workbook's sheets."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from typing import Any

from xlthermal.errors import InputError, refusal
from xlthermal.files.values import Unreadable
from xlthermal.text import Name, Text, fold, say

WORKBOOKS = (".xlsx", ".xlsm")
CASE_SHEET = Name("Case", "ケース")
REPORT = "xlthermal report"
"""The category, among a workbook's properties."""
LARGEST_UNPACKED = 200_000_000
MOST_CELLS = 2_000_000

Grid = list[list[object]]

_UNSAVED = Text("the formula has no saved value; open the workbook in Excel or LibreOffice and save it")


def is_report(data: bytes) -> bool:
    """Whether a workbook is one of our reports, which holds nothing that cannot be made again."""
    with suppress(Exception), zipfile.ZipFile(io.BytesIO(data)) as archive, archive.open("docProps/core.xml") as part:
        return f">{REPORT}<".encode() in part.read(100_000)
    return False


class Workbook:
    def __init__(self, data: bytes, name: str) -> None:
        self._data, self.name = data, name
        if data.startswith(b"\xd0\xcf\x11\xe0"):
            raise refusal(name, say("this is an old .xls file or has a password; save it as a plain .xlsx"))
        with self._reading(), zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > LARGEST_UNPACKED:
                raise refusal(
                    name,
                    say(
                        "the workbook is larger than the limit of {limit} MB when it is unpacked",
                        limit=LARGEST_UNPACKED // 10**6,
                    ),
                )
            # Programs that cannot calculate ask for this, and save a 0 for each formula.
            self._uncalculated = bool(re.search(rb'fullCalcOnLoad="(1|true)"', archive.read("xl/workbook.xml")))
            with closing(self._open(saved_values=True)) as book:
                self.sheets: list[str] = [sheet.title for sheet in book.worksheets]

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # openpyxl warns of the features that saving would drop
                yield
        except InputError:
            raise
        except Exception as error:  # a damaged file can raise anything inside the zip and XML readers
            raise refusal(
                self.name,
                say("this is not a workbook, or it is damaged ({kind})", kind=type(error).__name__),
            ) from None

    def _open(self, saved_values: bool) -> Any:
        import openpyxl

        return openpyxl.load_workbook(io.BytesIO(self._data), read_only=True, data_only=saved_values, keep_links=False)

    def sheet_named(self, name: Name) -> str | None:
        return next((sheet for sheet in self.sheets if fold(sheet) in map(fold, name)), None)

    def grid(self, sheet: str) -> Grid:
        """A sheet's values from A1. A formula with no saved value is `Unreadable`."""
        grid: Grid = []
        cells = 0
        with self._reading(), closing(self._open(True)) as saved, closing(self._open(False)) as typed:
            for book in (saved, typed):
                book[sheet].reset_dimensions()  # some programs save a wrong size
            for row, formulas in zip(saved[sheet].iter_rows(), typed[sheet].iter_rows(), strict=True):
                cells += max(len(row), 1)
                if cells > MOST_CELLS:
                    raise refusal(
                        say("{name}, sheet {sheet}", name=self.name, sheet=sheet),
                        say("the sheet spans more than {limit:,} cells", limit=MOST_CELLS),
                    )
                grid.append([self._value(*pair) for pair in zip(row, formulas, strict=True)])
        return grid

    def _value(self, saved: Any, typed: Any) -> object:
        if typed.data_type != "f":
            return saved.value
        is_empty_text = saved.data_type == "str" and not self._uncalculated
        if (saved.value is None and not is_empty_text) or (self._uncalculated and saved.value == 0):
            return Unreadable(_UNSAVED())
        return saved.value
