"""The file of ``xlthermal doctor --report``: the findings and the versions, with nothing that names a person or a job."""

from __future__ import annotations

import locale
import os
import platform
import re
import sys
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

from xlthermal import __version__
from xlthermal.files.output import Saved, save_new
from xlthermal.hosts.doctor import Finding
from xlthermal.hosts.excel import addin, machine
from xlthermal.hosts.interpreter import is_from_installer
from xlthermal.text import say, system_language

FILE_NAME = "xlthermal-report.txt"
_PERSONAL_VARIABLES = ("USER", "USERNAME", "LOGNAME", "USERDOMAIN", "USERDNSDOMAIN", "COMPUTERNAME")
# Another program's message does not mark where a path ends, and a folder's name may hold a space or a quote.
_PATH_AND_THE_REST = re.compile(r"(?:\w+://|[A-Za-z]:[\\/]|\\\\|(?<![A-Za-z0-9)²³])~?/(?=\S)).*")
_ADDRESS = re.compile(r"\S+@\S+")


def write(findings: Iterable[Finding], folder: Path) -> Saved:
    lines = [say("A report of xlthermal doctor. Paths, and the names of the user and the computer, are left out."), ""]
    lines += [f"{name}: {value}" for name, value in _facts()]
    lines += ["", *map(_without_personal_data, findings), ""]
    # Notepad needs the byte order mark to know the encoding.
    return save_new(folder / FILE_NAME, os.linesep.join("\n".join(lines).split("\n")).encode("utf-8-sig"))


def _facts() -> Iterator[tuple[str, object]]:
    """List the facts about the set-up. They are always in English, for the person who reads the report."""
    yield "xlthermal", __version__
    yield "system", f"{platform.system()} {platform.release()} {platform.machine()}"
    yield "language and encoding", f"{system_language()} {locale.getencoding()}"
    yield (
        "Python",
        f"{platform.python_implementation()} {platform.python_version()}, {sys.maxsize.bit_length() + 1}-bit",
    )
    yield "from the installer", is_from_installer(sys.executable)
    yield "length of Python's path", len(sys.executable)
    yield "Python's path is ASCII", sys.executable.isascii()
    if addin.is_windows():
        yield "Windows", platform.version()
        yield "Python's path fits the code page", addin.fits_code_page(sys.executable)
        yield "the user's folder fits the code page", addin.fits_code_page(str(Path.home()))
        yield "Excel", machine.version() or machine.has_excel()
    for name in _dependencies():
        try:
            yield name, metadata.version(name)
        except metadata.PackageNotFoundError:
            yield name, "missing"


def _dependencies() -> list[str]:
    """List the versions of our own dependencies only, since the names of other packages could be private to a firm."""
    try:
        declared = metadata.requires("xlthermal") or []
    except metadata.PackageNotFoundError:  # run from a checkout
        declared = ["numpy", "scipy", "xlwings"]
    names = [re.split(r"[^\w.-]", line)[0] for line in declared if "extra" not in line]
    return [*names, "pywin32"] if addin.is_windows() else names


def _without_personal_data(finding: Finding) -> str:
    text = finding.text
    for path in finding.paths:
        text = text.replace(path, "<path>")
    text = _ADDRESS.sub("<address>", _PATH_AND_THE_REST.sub("<path>", text))
    names = {os.environ.get(variable, "") for variable in _PERSONAL_VARIABLES} | {Path.home().name, platform.node()}
    for name in sorted(filter(None, names), key=len, reverse=True):
        text = re.sub(rf"(?<![A-Za-z]){re.escape(name)}(?![A-Za-z])", "<name>", text, flags=re.IGNORECASE)
    return str(finding._replace(text=text))
