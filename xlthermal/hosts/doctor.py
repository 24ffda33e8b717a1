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
from xlthermal.functions import CATALOGUE
from xlthermal.functions.machinery import naming
from xlthermal.hosts.calc import office
from xlthermal.hosts.excel import addin, machine, trial
from xlthermal.hosts.interpreter import (
    ANOTHER_PYTHON,
    FROM_STORE,
    Build,
    import_fault,
    is_from_installer,
    is_from_store,
)
from xlthermal.report.help_book import help_workbook
from xlthermal.text import Text, say

_INSTALLER_AGAIN = Text("close Excel and run xlthermal's installer again")
_ANTIVIRUS = Text(
    "look in your antivirus program's history (in Windows Security, it is Protection history). If a file of "
    "xlthermal is there, restore it and allow it"
)


class Finding(NamedTuple):
    text: str
    cure: str | None = None
    """None if nothing is wrong."""
    paths: tuple[str, ...] = ()
    """Those that the text names, which a report leaves out."""

    def __str__(self) -> str:
        if self.cure is None:
            return say("ok       {text}", text=self.text)
        return say("PROBLEM  {text}\n         To fix it, {cure}", text=self.text, cure=self.cure)


def examine() -> Iterator[Finding]:
    yield _python()
    yield from _excel()
    yield from _calc()


def _python() -> Finding:
    python = sys.executable
    if is_from_store():
        return Finding(FROM_STORE(), ANOTHER_PYTHON())
    if fault := import_fault(python):
        text = say("{executable} cannot import the functions: {fault}", executable=python, fault=fault)
        cure = _INSTALLER_AGAIN() if is_from_installer(python) else say("install xlthermal again with pip")
        return Finding(text, cure, (python,))
    text = say(
        "xlthermal {version} and xlwings {xlwings}, in {executable}",
        version=__version__,
        xlwings=Build.current().xlwings,
        executable=python,
    )
    return Finding(text, paths=(python,))


def _install_again(host: str) -> str:
    if host == "excel" and is_from_installer(sys.executable):
        return _INSTALLER_AGAIN()
    return say("close {program} and run: xlthermal install {host}", program=host.title(), host=host)


def _mismatches(host: str, built: Build) -> Iterator[Finding]:
    now, program, cure = Build.current(), host.title(), _install_again(host)
    if not Path(built.python).exists():
        text = say(
            "The {program} add-in starts {python}, which has been moved or removed",
            program=program,
            python=built.python,
        )
        yield Finding(text, cure, (built.python,))
    elif Path(built.python).parent != Path(now.python).parent:
        text = say("The {program} add-in starts another Python, {python}", program=program, python=built.python)
        yield Finding(text, cure, (built.python,))
    if host == "excel" and built.xlwings != now.xlwings:
        text = say(
            "The {program} add-in was built for xlwings {xlwings}, and {now_xlwings} is installed",
            program=program,
            xlwings=built.xlwings,
            now_xlwings=now.xlwings,
        )
        yield Finding(text, cure)
    if built.functions != now.functions:
        text = say("The {program} add-in has the functions of another version of xlthermal", program=program)
        yield Finding(text, cure)


def _excel() -> Iterator[Finding]:
    if not addin.is_windows():
        yield Finding(say("Excel: not checked, since the add-in is for Windows"))
        return
    is_installed = addin.installed_path().exists()
    if not machine.has_excel():
        cure = say(
            "install Excel for the desktop, since Excel on the web loads no such add-in; or use LibreOffice Calc"
        )
        yield Finding(say("Excel was not found on this computer"), cure if is_installed else None)
    elif not is_installed:
        yield Finding(say("Excel: the add-in is not installed; to use it, {cure}", cure=_install_again("excel")))
        yield Finding(say("If you did install it, {cure}", cure=_ANTIVIRUS))
        yield from (Finding(obstacle.text) for obstacle in _obstacles())
    else:
        found = list(_faults_of_the_add_in()) or list(_examples("Excel", "", _calculate_in_excel))
        # A policy may have an exception for this add-in, so it is not reported as a problem if the examples pass.
        has_failed = any(finding.cure for finding in found)
        if has_failed:
            yield from _obstacles()
        yield from found
        if has_failed:
            yield Finding(say("If the problem remains, {cure}", cure=_ANTIVIRUS))


def _obstacles() -> Iterator[Finding]:
    """Find what could stop a correctly installed add-in from working."""
    if machine.is_from_store():
        yield Finding(
            say("This Excel is from the Microsoft Store, and may be unable to start Python"),
            say("install Office from your Microsoft account's page instead"),
        )
    if machine.has_smart_app_control():
        yield Finding(
            say("Smart App Control is on. It may block the parts of xlthermal that are not signed"),
            say(
                "use a signed installer, or ask your administrator. Smart App Control allows no exception, and "
                "Windows may not let you turn it on again once it is off"
            ),
        )
    for policy in machine.policies_in_force():
        yield Finding(
            say("A company policy may stop the add-in: {effect} ({name})", effect=policy.effect, name=policy.name),
            say("ask your administrator for an exception. Running a workbook from outside Excel needs no add-in"),
        )


def _faults_of_the_add_in() -> Iterator[Finding]:
    path = addin.installed_path()
    if built := addin.build_of(path):
        yield from _mismatches("excel", built)
        if Path(built.python).exists() and built.xlwings == Build.current().xlwings and not addin.dll_folder(built):
            yield Finding(say("The DLL of xlwings is missing. An antivirus program may have removed it"), _ANTIVIRUS())
    else:
        yield Finding(say("{path} is damaged", path=path), _install_again("excel"), (str(path),))
    if addin.is_running():
        yield Finding(
            say("Excel is still open, so it still uses the add-in that it loaded earlier"),
            say("close it and run this again"),
        )


def _calc() -> Iterator[Finding]:
    if office.program("soffice") is None:
        yield Finding(say("Calc: LibreOffice was not found"))
    elif (built := office.installed_build()) is None:
        yield Finding(say("Calc: the extension is not installed; to use it, run: xlthermal install calc"))
    else:
        prefix = naming.CALC_SERVICE.upper() + "."
        yield from list(_mismatches("calc", built)) or _examples("Calc", prefix, _calculate_in_calc)
        if office.environments_on_path():
            yield Finding(office.NOT_FROM_HERE())


def _calculate_in_calc(source: Path, target: Path) -> None:
    _, said = office.run("soffice", "--headless", "--convert-to", "xlsx", "--outdir", str(target.parent), str(source))
    if not target.exists():
        raise OSError(said or say("LibreOffice is open, or did not start"))


def _calculate_in_excel(source: Path, target: Path) -> None:
    trial.calculate(addin.installed_path(), source, target)


def _examples(host: str, prefix: str, calculate: Callable[[Path, Path], None]) -> Iterator[Finding]:
    """Check every function's example. Each is entered with no saved value, so only a real calculation can pass."""
    data, results = help_workbook("en", prefix, saved_values=False)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        source, target = Path(folder) / "examples.xlsx", Path(folder) / "calculated" / "examples.xlsx"
        source.write_bytes(data)
        target.parent.mkdir()
        try:
            calculate(source, target)
            book = Workbook(target.read_bytes(), str(target))
        except Exception as error:  # whatever the program does wrong is the finding
            yield Finding(
                say("{host} could not calculate the examples: {error}", host=host, error=error),
                say("close {host} and run this again", host=host),
            )
            return
        grid = book.grid(book.sheets[0])
    wrong = {}
    for name, ref in results.items():
        _, top, left, bottom, right = ref.cells
        answer = [row[left : right + 1] for row in grid[top : bottom + 1]] or [[None]]
        if not CATALOGUE[name].example.accepts(answer):
            wrong[name] = shorten(answer[0][:1])
    if wrong:
        listed = ", ".join(f"{name} {answer}" for name, answer in wrong.items())
        yield Finding(
            say("{host}: {count} examples are wrong: {listed}", host=host, count=len(wrong), listed=listed),
            _install_again(host.lower()),
        )
    else:
        yield Finding(
            say("{host}: the examples of all {count} functions give the right answers", host=host, count=len(results))
        )
