"""The Python that an add-in starts, and the record of it that each add-in carries."""

from __future__ import annotations

import hashlib
import json
import re
import sys
from importlib import metadata
from pathlib import Path, PureWindowsPath
from typing import NamedTuple
from urllib.parse import quote, unquote

from xlthermal import processes
from xlthermal.errors import refusal
from xlthermal.functions import CATALOGUE
from xlthermal.text import Text, say

FLAGS = ("-E", "-P")
"""No PYTHONPATH and no current folder on the import path. -I would also hide ``pip install --user``."""

INSTALLER_MARK = "xlthermal-installer.txt"
"""Stands beside the Python that the Windows installer carries, whose users have no terminal."""

FROM_STORE = Text("Python from the Microsoft Store cannot run an add-in")
ANOTHER_PYTHON = Text("use xlthermal's Windows installer, or a 64-bit Python from python.org")
_MARK = "xlthermal-build:"
_SECONDS_TO_IMPORT = 120


class Build(NamedTuple):
    python: str
    xlwings: str
    functions: str
    """A digest of the functions' names and arguments, and of the add-ins' own code."""

    @classmethod
    def current(cls) -> Build:
        usages = "\n".join(function.usage for function in CATALOGUE.values())
        digest = hashlib.sha256((usages + _code_of_the_add_ins()).encode()).hexdigest()
        return cls(sys.executable, metadata.version("xlwings"), digest[:12])

    @classmethod
    def found_in(cls, text: str) -> Build | None:
        match = re.search(_MARK + r"(\S+)", text)
        return cls(*json.loads(unquote(match[1]))) if match else None

    def mark(self) -> str:
        """One ASCII word, which passes through any code page."""
        return _MARK + quote(json.dumps(self), safe="/")


def _code_of_the_add_ins() -> str:
    here = Path(__file__).parent
    files = [*here.glob("excel/vba/*.*"), *here.glob("calc/extension/*.*")]
    return "".join(file.read_text("utf-8") for file in sorted(files))


def is_from_installer(python: str) -> bool:
    return Path(python).with_name(INSTALLER_MARK).exists()


def ask_doctor(build: Build) -> Text:
    if is_from_installer(build.python):
        return Text("To find the cause, open 'Check the set-up' under xlthermal in the Start menu.")
    return Text("To find the cause, run: xlthermal doctor")


def no_python(build: Build) -> Text:
    return Text(
        "Python did not start, so XT_ formulas cannot be calculated and saved values are left as they are. "
        "Close this program. {advice}",
        advice=ask_doctor(build),
    )


def is_from_store() -> bool:
    """Whether this Python is from the Microsoft Store.

    Such a Python writes to a private copy of the user's folders, and cannot serve another program.
    """
    return "windowsapps" in (part.lower() for part in PureWindowsPath(sys.base_prefix).parts)


def import_fault(python: str) -> str | None:
    """Why a Python, started as an add-in starts it, cannot import the functions."""
    ended = processes.run([python, *FLAGS, "-c", "import xlthermal.udfs"], _SECONDS_TO_IMPORT)
    return None if ended.succeeded else ended.last_line


def require_installed() -> None:
    if is_from_store():
        raise refusal(sys.executable, say("{cause}; {advice}", cause=FROM_STORE, advice=ANOTHER_PYTHON))
    fault = import_fault(sys.executable)
    if fault:
        raise refusal(
            sys.executable,
            say("the add-in could not use this Python ({fault}); install xlthermal with pip", fault=fault),
        )


def windowless(python: str) -> str:
    """On Windows, return the version of an interpreter that opens no console window."""
    twin = Path(python).with_name("pythonw.exe")
    return str(twin) if twin.exists() else python
