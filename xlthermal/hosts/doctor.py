"""What is wrong with a set-up, and the cure."""

from __future__ import annotations

import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from xlthermal import __version__
from xlthermal.files.values import shorten
from xlthermal.files.workbook import Workbook
from xlthermal.functions import CATALOGUE, naming
from xlthermal.hosts import calc, excel
from xlthermal.hosts.interpreter import Build, import_fault
from xlthermal.report.help_book import help_workbook


class Finding(NamedTuple):
    text: str
    cure: str | None = None
    """None if nothing is wrong."""


def examine() -> Iterator[Finding]:
    fault = import_fault(sys.executable)
    if fault:
        yield Finding(f"{sys.executable} cannot import the functions: {fault}", "install xlthermal again with pip")
    else:
        yield Finding(f"xlthermal {__version__} and xlwings {Build.current().xlwings}, in {sys.executable}")
    yield from _excel()
    yield from _calc()


def _mismatches(host: str, built: Build) -> Iterator[Finding]:
    now, cure = Build.current(), f"close {host.title()} and run: xlthermal install {host}"
    subject = f"The {host.title()} add-in"
    if not Path(built.python).exists():
        yield Finding(f"{subject} starts {built.python}, which has been moved or removed", cure)
    elif Path(built.python).parent != Path(now.python).parent:
        yield Finding(f"{subject} starts another Python, {built.python}", cure)
    if host == "excel" and built.xlwings != now.xlwings:
        yield Finding(f"{subject} was built for xlwings {built.xlwings}, and {now.xlwings} is installed", cure)
    if built.functions != now.functions:
        yield Finding(f"{subject} has the functions of another version of xlthermal", cure)


def _excel() -> Iterator[Finding]:
    if not excel.is_windows():
        yield Finding("Excel: not checked, since the add-in is for Windows")
        return
    path = excel.installed_path()
    if not path.exists():
        yield Finding("Excel: the add-in is not installed; to use it, run: xlthermal install excel")
        return
    built = excel.build_of(path)
    if built is None:
        found = [Finding(f"{path} is damaged", "close Excel and run: xlthermal install excel")]
    else:
        found = list(_mismatches("excel", built))
    if excel.is_running():
        found.append(Finding("Excel is still open, and keeps the add-in that it loaded", "close it and run this again"))
    yield from found or _examples("Excel", "", _calculate_in_excel)


def _calc() -> Iterator[Finding]:
    if calc.program("soffice") is None:
        yield Finding("Calc: LibreOffice was not found")
    elif (built := calc.installed_build()) is None:
        yield Finding("Calc: the extension is not installed; to use it, run: xlthermal install calc")
    else:
        prefix = naming.CALC_SERVICE.upper() + "."
        yield from list(_mismatches("calc", built)) or _examples("Calc", prefix, _calculate_in_calc)
        if calc.environments_on_path():
            yield Finding(calc.NOT_FROM_HERE)


def _calculate_in_calc(source: Path, target: Path) -> None:
    _, said = calc.run("soffice", "--headless", "--convert-to", "xlsx", "--outdir", str(target.parent), str(source))
    if not target.exists():
        raise OSError(said or "LibreOffice is open, or did not start")


def _calculate_in_excel(source: Path, target: Path) -> None:
    import xlwings as xw

    with xw.App(visible=False) as app:
        addin = app.books.open(excel.installed_path())  # an Excel started by a program loads no add-ins
        book = app.books.open(source)
        addin.macro("XtRelinkActive")()
        app.api.CalculateFull()
        book.save(target)


def _examples(host: str, prefix: str, calculate: Callable[[Path, Path], None]) -> Iterator[Finding]:
    """Every function's example is entered with no saved value, so only a real calculation can pass."""
    data, results = help_workbook("en", prefix, saved_values=False)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        source, target = Path(folder) / "examples.xlsx", Path(folder) / "calculated" / "examples.xlsx"
        source.write_bytes(data)
        target.parent.mkdir()
        try:
            calculate(source, target)
        except Exception as error:  # whatever the program does wrong is the finding
            yield Finding(f"{host} could not calculate the examples: {error}", f"close {host} and run this again")
            return
        book = Workbook(target.read_bytes(), str(target))
        grid = book.grid(book.sheets[0])
    wrong = {}
    for name, ref in results.items():
        _, top, left, bottom, right = ref.cells
        answer = [row[left : right + 1] for row in grid[top : bottom + 1]] or [[None]]
        if not CATALOGUE[name].example.accepts(answer):
            wrong[name] = shorten(answer[0][:1])
    if wrong:
        listed = ", ".join(f"{name} {answer}" for name, answer in wrong.items())
        yield Finding(f"{host}: {len(wrong)} examples are wrong: {listed}", f"run: xlthermal install {host.lower()}")
    else:
        yield Finding(f"{host}: the examples of all {len(results)} functions give the right answers")
