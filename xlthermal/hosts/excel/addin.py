"""Building the Excel add-in and putting it where Excel loads it."""

from __future__ import annotations

import io
import os
import re
import site
import sys
import sysconfig
import tempfile
import zipfile
from importlib import metadata
from pathlib import Path

from pyopenvba import ExcelFile

from xlthermal.errors import refusal
from xlthermal.files import disk
from xlthermal.hosts.excel import machine, vba_code
from xlthermal.hosts.interpreter import Build, require_installed
from xlthermal.text import Language, say

FILE_NAME = "xlthermal.xlam"


def is_windows() -> bool:
    return sys.platform == "win32"


def installed_path() -> Path:
    """Return the add-in's path in the user's start-up folder, which Excel trusts and loads with no setting."""
    return Path(os.environ["APPDATA"]) / "Microsoft" / "Excel" / "XLSTART" / FILE_NAME


def dll_folder(build: Build) -> Path | None:
    """Where pip put the DLL of xlwings."""
    beside = Path(build.python).parent
    folders = (Path(sysconfig.get_path("data")), beside, beside.parent, Path(site.getuserbase()))
    return next((folder for folder in folders if (folder / f"xlwings64-{build.xlwings}.dll").exists()), None)


def is_running() -> bool:
    """Whether Excel is running in this user's session. On a terminal server, another user's Excel does not count."""
    return machine.has_window("XLMAIN")


def make(build: Build, language: Language) -> bytes:
    """The empty add-in that ships with xlwings, with our modules and ribbon in place of its own."""
    if "$(" in build.python:
        raise refusal(build.python, say("xlwings cannot start a Python whose path holds '$('; move the environment"))
    shell = Path(str(metadata.distribution("xlwings").locate_file("xlwings/quickstart_addin_ribbon.xlam")))
    sources = vba_code.modules(build, str(dll_folder(build) or sysconfig.get_path("data")), language)
    packed = io.BytesIO()
    with tempfile.TemporaryDirectory() as folder:
        draft = Path(folder) / FILE_NAME
        with ExcelFile(shell) as addin:
            project = addin.vba_project()
            for name in addin.module_names():
                if name != "ThisWorkbook" and not name.startswith("Sheet"):
                    project.delete_module(name)
            for name, source in sources.items():
                put = addin.set_module if name == "ThisWorkbook" else project.add_module
                put(name, source.replace("\n", "\r\n"))
            addin.save(draft)
        with zipfile.ZipFile(draft) as old, zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as new:
            for entry in old.namelist():
                new.writestr(entry, _part(entry, old.read(entry), language))
    return packed.getvalue()


def _part(name: str, content: bytes, language: Language) -> bytes:
    """A part of the empty add-in, as ours has it."""
    if name == "customUI/customUI.xml":
        return vba_code.ribbon(language).encode()
    if name == "_rels/.rels":
        return content.replace(b"/2006/relationships/ui/", b"/2007/relationships/ui/")
    if name == "xl/workbook.xml":
        return re.sub(rb' defaultImageDpi="\d+"|<definedNames ?/>', b"", content)  # neither is valid
    return content


def build_of(path: Path) -> Build | None:
    """What an add-in was built for; None if it is not ours or is damaged."""
    try:
        with ExcelFile(path) as addin:
            return Build.found_in(addin.get_module("XtBridge"))
    except Exception:  # a damaged file can raise anything inside the zip and VBA readers
        return None


def install(language: Language) -> Path:
    if not is_windows():
        raise refusal("excel", say("xlwings functions run in Excel for Windows only; use 'xlthermal install calc'"))
    require_installed()
    build = Build.current()
    path = installed_path()
    if dll_folder(build) is None:
        raise refusal("xlwings", say("its DLL is missing; run: python -m pip install --force-reinstall xlwings"))
    if not fits_code_page(build.python):
        raise refusal(
            build.python,
            say(
                "xlwings cannot start a Python with these letters in its path; move the environment to a path with "
                "only ASCII letters"
            ),
        )
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        disk.replace(path, make(build, language))
    except OSError as error:
        raise refusal(
            str(path),
            say("it cannot be written ({reason}); close every Excel window and try again", reason=error.strerror),
        ) from None
    return path


def fits_code_page(text: str) -> bool:
    """Whether a path can be written in the system's code page, which the DLL uses to start Python."""
    encoding = "mbcs" if sys.platform == "win32" else "utf-8"
    return text.encode(encoding, "replace").decode(encoding) == text


def uninstall() -> Path | None:
    if not is_windows() or not installed_path().exists():
        return None
    try:
        installed_path().unlink()
    except OSError as error:
        raise refusal(
            str(installed_path()),
            say("it cannot be removed ({reason}); close every Excel window and try again", reason=error.strerror),
        ) from None
    return installed_path()
