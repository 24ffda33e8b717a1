"""What the installer's shortcuts run, for people who use no terminal. Each has a console window of its own.

python -m xlthermal.hosts.windows.shortcuts LANGUAGE ACTION [FILE…]
"""

from __future__ import annotations

import os
import sys
import traceback
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from xlthermal.errors import InputError
from xlthermal.text import Language, current_language, say, speaking

if TYPE_CHECKING:
    from xlthermal.commands.audience import Answer
    from xlthermal.files.output import Saved
    from xlthermal.progress import Progress

_DOCUMENTS, _DESKTOP = 5, 16  # Windows' numbers for these folders, which OneDrive may have moved


def _users_folder(number: int) -> Path:
    from win32com.shell import shell

    return Path(shell.SHGetFolderPath(0, number, None, 0))


def _show(path: Path) -> None:
    """Open a file. Its path has been printed already, so nothing is lost if no program opens it."""
    if sys.platform == "win32":
        with suppress(OSError):
            os.startfile(path)


class _Window:
    """Prints what a command reports, and opens its report. The viewer is left for the user to open."""

    def progress(self) -> AbstractContextManager[Progress]:
        from xlthermal.report.terminal import progress_bar

        return progress_bar(current_language())

    def answer(self, answer: Answer) -> None:
        print(answer.text(), flush=True)

    def warn(self, message: str) -> None:
        print(message)

    def wrote(self, saved: Saved) -> None:
        if saved.trouble:
            self.warn(saved.trouble)
        print(saved.message)
        if saved.path.suffix != ".html":
            _show(saved.path)


def run_dropped(*files: str) -> int:
    from xlthermal.commands.run import run
    from xlthermal.files.case import open_case

    if not files:
        print(say("Save your workbook, and drop its file on this shortcut. The report is written beside it."))
    status = 0
    for file in files:
        print(file, flush=True)
        try:
            run(open_case(Path(file), None), _Window())
        except InputError as error:
            print(error)
            status = 2
        print()
    return status


def show_templates() -> int:
    """Show the templates, after writing any that are missing.

    They go among the user's documents, so that an upgrade loses no work.
    """
    from xlthermal.commands.new import new, templates

    folder = _users_folder(_DOCUMENTS) / "xlthermal"
    folder.mkdir(parents=True, exist_ok=True)
    for name, about in templates().items():
        print(f"{name}: {about}", flush=True)
        if not (folder / f"{name}.xlsx").exists():
            new(name, folder / f"{name}.xlsx")
    print(folder)
    _show(folder)
    return 0


def check() -> int:
    from xlthermal.hosts import doctor, doctor_report

    print(say("Checking the set-up. This may take a few minutes."), flush=True)
    findings = []
    for finding in doctor.examine():
        print(finding, flush=True)
        findings.append(finding)
    if not any(finding.cure for finding in findings):
        return 0
    print(doctor_report.write(findings, _users_folder(_DESKTOP)).message)
    return 1


def remove_add_ins(*hosts: str) -> int:
    """Remove our add-ins, for the installer. An add-in that another Python has installed since is left alone."""
    from xlthermal.hosts.calc import office
    from xlthermal.hosts.excel import addin
    from xlthermal.hosts.installation import uninstall

    for host in hosts:
        built = addin.build_of(addin.installed_path()) if host == "excel" else office.installed_build()
        if built and Path(built.python).parent == Path(sys.executable).parent:
            print(uninstall("excel" if host == "excel" else "calc"))
    return 0


ACTIONS: dict[str, Callable[..., int]] = {
    "run": run_dropped,
    "templates": show_templates,
    "doctor": check,
    "remove": remove_add_ins,
}


def main(arguments: Sequence[str]) -> int:
    language: Language = "ja" if arguments[0] == "ja" else "en"
    action, *files = arguments[1:]
    with speaking(language):
        try:
            status = ACTIONS[action](*files)
        except (InputError, OSError) as error:
            print(error)
            status = 2
        except Exception:  # the window would close before anybody had read it
            traceback.print_exc()
            status = 1
        if action != "remove":
            with suppress(EOFError):
                input(say("Press Enter to close this window."))
    return status


if __name__ == "__main__":
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    sys.exit(main(sys.argv[1:]))
