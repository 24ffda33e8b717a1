"""Building the Excel add-in and putting it where Excel loads it."""

from __future__ import annotations

import io
import os
import re
import site
import struct
import sys
import sysconfig
import tempfile
import zipfile
from pathlib import Path

from pyopenvba import ExcelFile
from pyopenvba.cfb import CFB
from pyopenvba.vba import compress, decompress

from xlthermal.errors import refusal
from xlthermal.files import disk
from xlthermal.hosts.excel import machine, vba_code
from xlthermal.hosts.interpreter import Build, require_installed
from xlthermal.text import Language, say

FILE_NAME = "xlthermal.xlam"
_RIBBON = "customUI/customUI.xml"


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
    """pyOpenVBA's empty add-in, with our name, modules and ribbon."""
    if "$(" in build.python:
        raise refusal(build.python, say("xlwings cannot start a Python whose path holds '$('; move the environment"))
    sources = vba_code.modules(build, str(dll_folder(build) or sysconfig.get_path("data")), language)
    packed = io.BytesIO()
    with tempfile.TemporaryDirectory() as folder:
        draft = Path(folder) / FILE_NAME
        with ExcelFile.create_new(Path(folder) / "empty.xlam") as addin:
            project = addin.vba_project()
            project.delete_module("Module1")
            for name, source in sources.items():
                put = addin.set_module if name == "ThisWorkbook" else project.add_module
                put(name, source.replace("\n", "\r\n"))
            addin.save(draft)
        with zipfile.ZipFile(draft) as old, zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as new:
            for entry in old.namelist():
                new.writestr(entry, _part(entry, old.read(entry)))
            new.writestr(_RIBBON, vba_code.ribbon(language))
    return packed.getvalue()


def _part(name: str, content: bytes) -> bytes:
    """A part of the empty add-in, as ours has it."""
    if name == "_rels/.rels":
        kind = "http://schemas.microsoft.com/office/2007/relationships/ui/extensibility"
        link = f'<Relationship Id="ribbon" Type="{kind}" Target="{_RIBBON}"/>'
        return content.replace(b"</Relationships>", f"{link}</Relationships>".encode())
    if name == "docProps/core.xml":
        ours = b"<dc:title>xlthermal</dc:title><dc:creator>xlthermal</dc:creator>"
        return re.sub(rb"<dc:creator>.*</dcterms:modified>", ours, content)
    if name == "xl/workbook.xml":
        return re.sub(rb"<extLst>.*</extLst>", b"", content)  # it asks for features of the newest Excel
    if name == "xl/vbaProject.bin":
        return _named_xlthermal(content)
    return content


def _named_xlthermal(project: bytes) -> bytes:
    """A VBA project has its name in two streams. See PROJECTNAME and ProjectName in Microsoft's [MS-OVBA]."""

    def record(name: bytes) -> bytes:
        return struct.pack("<HI", 4, len(name)) + name

    file = CFB.from_bytes(project)
    records = decompress(file.get_stream_in_storage("VBA", "dir"))
    file.write_stream_in_storage("VBA", "dir", compress(records.replace(record(b"VBAProject"), record(b"xlthermal"))))
    file.write_stream("PROJECT", file.get_stream("PROJECT").replace(b'Name="VBAProject"', b'Name="xlthermal"'))
    return file.to_bytes()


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
