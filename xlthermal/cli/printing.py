"""What the commands tell a terminal."""

from __future__ import annotations

import codecs
import io
import sys
from contextlib import AbstractContextManager
from typing import TYPE_CHECKING

from xlthermal.text import current_language, tidy

if TYPE_CHECKING:
    from xlthermal.commands.audience import Answer
    from xlthermal.files.output import Saved
    from xlthermal.progress import Progress


class Terminal:
    """Prints a command's progress, warnings and answer. With `as_json`, standard output holds only the JSON."""

    def __init__(self, as_json: bool = False) -> None:
        self._as_json = as_json

    def progress(self) -> AbstractContextManager[Progress]:
        from xlthermal.report.terminal import progress_bar

        return progress_bar(current_language())

    def answer(self, answer: Answer) -> None:
        print(answer.json() if self._as_json else answer.text(), flush=True)

    def warn(self, message: str) -> None:
        print(message, file=sys.stderr)

    def wrote(self, saved: Saved) -> None:
        if saved.trouble:
            self.warn(saved.trouble)
        print(saved.message, file=sys.stderr if self._as_json else sys.stdout)


def print_plainer_where_needed() -> None:
    """A pipe in a Windows code page lacks letters such as ² and ·, which then print in a plainer form."""
    codecs.register_error("xlthermal-plain", _plainer)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="xlthermal-plain")


def _plainer(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    lacking = error.object[error.start : error.end]
    plain = tidy(lacking.replace("·", "*").replace("°", "deg"))
    return plain.encode("ascii", "backslashreplace").decode(), error.end
