"""Calculating a workbook in a hidden Excel, for ``xlthermal doctor``.

Excel may wait for ever behind a dialog that nobody sees. So a process of its own drives it, and both are ended in time.
"""

from __future__ import annotations

import os
import signal
import sys
from contextlib import suppress
from pathlib import Path

from xlthermal import processes
from xlthermal.hosts.interpreter import FLAGS

SECONDS = 240
"""Longer than the two minutes for which the DLL waits, so that its own message comes through."""


def calculate(addin: Path, source: Path, target: Path) -> None:
    """Calculate a workbook in a hidden Excel. Raises OSError with the cause."""
    excel_id = target.with_suffix(".pid")
    try:
        ended = processes.run([sys.executable, *FLAGS, "-m", __name__, addin, source, target, excel_id], SECONDS)
    finally:
        with suppress(OSError, ValueError):  # the file is there only while our own Excel runs
            os.kill(int(excel_id.read_text("ascii")), signal.SIGTERM)
    if not ended.succeeded:
        raise OSError(ended.last_line)


def _drive(addin: Path, source: Path, target: Path, excel_id: Path) -> None:
    import xlwings as xw

    try:
        with xw.App(visible=False) as app:
            excel_id.write_text(str(app.pid), "ascii")
            loaded = app.books.open(addin)  # an Excel started by a program loads no add-ins
            if failure := loaded.macro("XtStartForDoctor")():
                sys.exit(" ".join(failure.split()))
            book = app.books.open(source)
            loaded.macro("XtRelinkActive")()
            app.api.CalculateFull()
            book.save(target)
    finally:
        excel_id.unlink(missing_ok=True)


if __name__ == "__main__":
    _drive(*map(Path, sys.argv[1:]))
