"""What the ribbon asks of Python. Each answers a path, a fraction done, or ``#VALUE!`` and the faults.

A command runs in a thread, so that Excel can show progress and be stopped.
"""

from __future__ import annotations

import json
import tempfile
import threading
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, suppress
from functools import cache, partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

import xlwings as xw

from xlthermal import __version__
from xlthermal.errors import InputError, refusal
from xlthermal.functions.machinery.cells import as_grid
from xlthermal.functions.machinery.declaration import LOG
from xlthermal.hosts.excel.last_run import LastRun
from xlthermal.hosts.excel.open_workbook import NOT_SENT, OpenWorkbook, filled, required_folder
from xlthermal.text import Language, say, speaking

if TYPE_CHECKING:
    from xlthermal.commands.audience import Answer
    from xlthermal.files.case import Source
    from xlthermal.files.output import Saved
    from xlthermal.progress import Progress

_LONGEST_MESSAGE = 1000  # what a message box shows
_GRIDS = ("grid", "weather", "readings")


class _Stopped(Exception):
    pass


class _Job(threading.Thread):
    """One press of Run, Study or Fit. The command reports to it, and Excel asks it for its `state`."""

    def __init__(self, command: Callable[..., None], workbook: OpenWorkbook, language: Language) -> None:
        super().__init__(daemon=True)
        self._command = command
        self.workbook = workbook
        self._language: Language = language
        self._report = Path()
        self.state: float | str = 0.0
        self.is_stopped = False
        self._warnings: list[str] = []
        self.findings: dict[str, Any] = {}
        """As in the command's JSON."""

    def run(self) -> None:
        self.state = _path_or_faults(self._write_report, "results", self._language)

    def _write_report(self, path: Path) -> Path:
        try:
            self._command(self.workbook.source(_scratch()), self, out=path)
        except InputError as error:
            raise self.workbook.explained(error) from None
        return self._report

    def progress(self) -> AbstractContextManager[Progress]:
        return nullcontext(self._advance)

    def _advance(self, fraction: float) -> None:
        if self.is_stopped:
            raise _Stopped
        self.state = fraction

    def answer(self, answer: Answer) -> None:
        with suppress(ValueError):  # a number that JSON cannot hold must not cost the report
            self.findings = json.loads(answer.json())

    def warn(self, message: str) -> None:
        self._warnings.append(message)

    def wrote(self, saved: Saved) -> None:
        if saved.path.suffix == ".html":
            _viewers[self.workbook.name] = saved.path
            return
        if saved.trouble:
            self.warn(f"{saved.trouble}\n{saved.message}")
        elif saved.path.parent == _scratch():  # it belongs beside the workbook
            self.warn(
                say(
                    "The workbook is not saved in a folder on this computer, so {path} is in a temporary folder. "
                    "Move it to keep it.",
                    path=saved.path,
                )
            )
        self._report = saved.path

    def this_run(self) -> LastRun | None:
        """None for Study and Fit."""
        return LastRun.of(self.findings["summary"]) if "summary" in self.findings else None

    def remarks(self, earlier: LastRun | None) -> str:
        with speaking(self._language):
            this_run = self.this_run()
            change = this_run.change_since(earlier) if this_run else ""
        return "\n\n".join(filter(None, dict.fromkeys([change, *self._warnings])))


_jobs: list[_Job] = []
_viewers: dict[str, Path] = {}
"""By the name of a workbook, the viewer of its last Run."""


@cache
def _scratch_folder() -> tempfile.TemporaryDirectory[str]:
    """Return a temporary folder that is kept until Python ends, since Excel opens a file only after our answer."""
    return tempfile.TemporaryDirectory(prefix="xlthermal-", ignore_cleanup_errors=True)


def _scratch() -> Path:
    return Path(_scratch_folder().name)


def _path_or_faults(write: Callable[[Path], Path], name: str, language: Language) -> str:
    """`write` is offered a free path for a workbook, and returns the one that it took."""
    try:
        with speaking(language):
            return str(write(Path(tempfile.mkdtemp(dir=_scratch())) / f"{name}.xlsx"))
    except InputError as error:
        return f"#VALUE! {error}"[:_LONGEST_MESSAGE]
    except Exception as error:  # Excel is waiting for an answer
        return f"#VALUE! {type(error).__name__}: {error}"[:_LONGEST_MESSAGE]


def _begin(command: Callable[..., None], workbook: OpenWorkbook, language: Language) -> float:
    job = _Job(command, workbook, language)
    _jobs.append(job)
    job.start()
    return 0.0


def _action(function: Callable[..., Any]) -> Any:
    function.__annotations__ = {}  # xlwings would take them for converters
    for name in function.__code__.co_varnames[: function.__code__.co_argcount]:
        function = xw.arg(name, err_to_str=True, ndim=2 if name in _GRIDS else None)(function)
    return xw.func(function)


@_action
def start(grid: Any, sheet: Any, book: Any, language: Language, folder: Any = NOT_SENT, weather: Any = None) -> float:
    from xlthermal.commands.run import run

    _viewers.pop(str(book), None)  # a Run that fails must not leave the results of other inputs
    return _begin(run, OpenWorkbook(grid, str(sheet), str(book), folder, weather), language)


@_action
def start_study(
    grid: Any, sheet: Any, book: Any, language: Language, folder: Any = NOT_SENT, weather: Any = None
) -> float:
    from xlthermal.commands.kinds import kind_of
    from xlthermal.commands.study import study

    def command(source: Source, job: _Job, out: Path) -> None:
        study(source, job, out=out)
        # The options are solved from plain values, so only the sheet can give a warning about how a value was typed.
        for warning in (*job.findings.get("warnings", ()), *kind_of(source).read(source).warnings):
            job.warn(say("Warning: {text}", text=warning))

    return _begin(command, OpenWorkbook(grid, str(sheet), str(book), folder, weather), language)


@_action
def start_fit(grid: Any, sheet: Any, book: Any, language: Language, folder: Any, readings: Any) -> float:
    from xlthermal.commands.fit import Readings, fit, no_readings
    from xlthermal.files.logger import READINGS_SHEET

    def command(source: Source, job: _Job, out: Path) -> None:
        if not filled(readings):
            raise no_readings(str(book))
        fit(source, Readings(READINGS_SHEET(), as_grid(readings)), job, vary=["heat"], report=out)

    # The readings stand in the place of the weather, which a pour does not use, so that an edit of them is noticed.
    return _begin(command, OpenWorkbook(grid, str(sheet), str(book), folder, readings), language)


@_action
def ready(_: object) -> int:
    """Fails if the functions cannot be imported, which the add-in then takes for a Python that did not start."""
    import_module("xlthermal.udfs")
    return 0


@_action
def wait(seconds: float) -> float | str:
    if not _jobs:  # this Python has taken the place of the one that was solving
        return say("#VALUE! Python ended before it had finished, perhaps for lack of memory. Try again.")
    _jobs[-1].join(seconds)
    return _jobs[-1].state


@_action
def is_as_sent(grid: Any, weather: Any) -> int:
    """Whether the cells are still those that are being solved."""
    sent = _jobs[-1].workbook
    return int(filled(grid) == filled(sent.case_cells) and filled(weather) == filled(sent.weather_cells))


@_action
def remarks(last_run: str | None) -> str:
    """What to tell the user beside the report. `last_run` is the sheet's record, as `run_record` gave it."""
    text = _jobs[-1].remarks(LastRun.found_in(last_run or ""))
    return text if len(text) <= _LONGEST_MESSAGE else text[: _LONGEST_MESSAGE - 1] + "…"


@_action
def run_record(_: object) -> str:
    this_run = _jobs[-1].this_run()
    return this_run.formula() if this_run else ""


@_action
def version(_: object) -> str:
    return __version__


@_action
def calculate_in(folder: str | None, book: Any) -> int:
    """Take the calls that follow as those of this workbook's cells."""
    from xlthermal.files.weather import FOLDER_OF_CELLS

    FOLDER_OF_CELLS.set(partial(required_folder, folder, str(book)))
    return 0


@_action
def finish(_: object) -> int:
    while _jobs:
        _jobs.pop().is_stopped = True
    return 0


@_action
def template_file(name: str, language: Language) -> str:
    from xlthermal.commands.new import new
    from xlthermal.report.help_book import help_workbook

    def write(path: Path) -> Path:
        if name != "help":
            return new(name, path)
        workbook, _ = help_workbook(language)
        path.write_bytes(workbook)
        return path

    return _path_or_faults(write, name, language)


@_action
def open_viewer(book: Any, language: Language) -> str:
    import webbrowser

    def opened(_: Path) -> Path:
        if str(book) not in _viewers:
            raise refusal(
                "", say("Press Run first. The 3D view shows the last Run of a pour or a structure in this workbook.")
            )
        path = _viewers[str(book)]
        if not webbrowser.open(path.as_uri()):
            raise refusal(str(path), say("no browser could be started; open this file in one"))
        return path

    return _path_or_faults(opened, "viewer", language)


@_action
def note_cell(address: str) -> int:
    if LOG:
        LOG[-1].cell = address
    return 0
