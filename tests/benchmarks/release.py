"""The README's abutment beside an earlier release. In the environment: RELEASE is its checkout, and PARTS chooses some."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

from tests.cases import ROOT

_EDITS = """
import time, openpyxl
from xlthermal.udfs import XT_POUR
sheet = openpyxl.load_workbook("abutment.xlsx", data_only=True)["Case"]
rows = [list(row[:11]) for row in sheet.iter_rows(min_row=4, values_only=True)]
def edit(old, new):
    assert any(old in row for row in rows)
    rows[:] = [[new if cell == old else cell for cell in row] for row in rows]
    began = time.process_time()
    XT_POUR(rows, "A4", "status")
    for _ in range(28):
        XT_POUR(rows, "stem 1", "verdict")
    return time.process_time() - began
edit(300, 301)
edits = {"cement": (301, 302), "title": ("A1 abutment", "A2"), "refusal": (302, 30000)}
print(", ".join(f"{name} {edit(*pair):.2f} s" for name, pair in edits.items()), "of processor")
"""
_XLTHERMAL = ("-m", "xlthermal")
PARTS = {
    "command": (*_XLTHERMAL, "run", "abutment.xlsx"),
    "solve": ("-c", "import xlthermal; xlthermal.run('abutment.xlsx')"),
    "edits": ("-c", _EDITS),
    "remedies": (*_XLTHERMAL, "study", "abutment.xlsx"),
    "check": (*_XLTHERMAL, "run", "abutment.xlsx", "--check"),
}


def _megabytes(process):
    """With its workers. On Linux, memory that they share counts once."""
    total = 0
    with suppress(psutil.Error):
        for one in (process, *process.children(recursive=True)):
            total += one.memory_full_info().pss if sys.platform == "linux" else one.memory_info().rss
    return total / 2**20


def measured(checkout, arguments):
    """Seconds by the clock and of the processor (none on Windows), the peak megabytes, and what was printed."""
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+", encoding="utf-8") as printed:
        shutil.copy(checkout / "workbooks/abutment.xlsx", folder)
        environment = os.environ | {"PYTHONPATH": str(checkout), "XLTHERMAL_CACHE": folder, "PYTHONUTF8": "1"}
        before, began, peak = os.times(), time.perf_counter(), 0.0
        process = psutil.Popen(
            [sys.executable, *arguments], cwd=folder, env=environment, stdout=printed, stderr=printed
        )
        while process.poll() is None:
            peak = max(peak, _megabytes(process))
            with suppress(psutil.TimeoutExpired):
                process.wait(0.5)
        clock, after = time.perf_counter() - began, os.times()
        printed.seek(0)
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, printed.read())
        return clock, sum(after[2:4]) - sum(before[2:4]), peak, printed.read()


def main():
    checkouts = {"now": ROOT} | ({"release": Path(folder).resolve()} if (folder := os.environ.get("RELEASE")) else {})
    for part in os.environ.get("PARTS", "").split() or PARTS:
        for name, checkout in checkouts.items():
            clock, processor, megabytes, printed = measured(checkout, PARTS[part])
            print(f"{clock:6.1f} s {processor:6.1f} s of processor {megabytes:5.0f} MB  {part}, {name}", flush=True)
            if part == "edits" or (part, name) == ("remedies", "now"):
                print(*(f"    {line}" for line in printed.splitlines() if "Solving" not in line), sep="\n")
