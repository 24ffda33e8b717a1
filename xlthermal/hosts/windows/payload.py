"""The files that the installer carries: a Python with xlthermal in it, the manual and the licences."""

from __future__ import annotations

import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

from xlthermal.errors import refusal
from xlthermal.hosts.interpreter import INSTALLER_MARK
from xlthermal.hosts.windows import licences, manual
from xlthermal.text import say

_SECONDS_FOR_PIP = 900
_ONLY_ON_WINDOWS = ("pywin32", "colorama", "tzdata")
"""pip picks dependencies for the system that it runs on, even when it fetches another's wheels."""

_NOT_CARRIED = (
    "bin",
    "share",
    "pythonwin",
    "isapi",
    "adodbapi",
    "PyWin32.chm",
    "win32comext/mapi",  # it needs a runtime that Windows may lack
    "*.dist-info/direct_url.json",  # it names the builder's folder
    "netgen/include",
    "ifcopenshell/*cgal*.dll",  # plug-ins that we do not use, with parts of CGAL under the GPL
    "ifcopenshell/*svg*.dll",
    "xlwings/pro",  # not under xlwings' free licence
    "xlwings/xlwingslib*",  # its compiled part
    # Antivirus programs quarantine files of macros, and we use none of these.
    "xlwings/addin",
    "xlwings/*.xl[as]m",
    "xlwings/*.bas",
    *(
        f"pyopenvba/_templates/blank_files/*.{suffix}"
        for suffix in ("xlam", "xlsm", "xlsb", "docm", "pptm", "accdb", "mdb")
    ),
    "xlwings-*.dist-info/**/LICENSE_PRO.txt",
    *(f"{package}/**/tests" for package in ("matplotlib", "mpl_toolkits", "pandas", "scipy", "h5py")),
)
_SITECUSTOMIZE = '''"""Keeps this Python to its own folder, whatever else is installed and whatever it caches."""
import os
import sys

sys.path[:] = [folder for folder in sys.path if os.path.normcase(folder).startswith(os.path.normcase(sys.prefix))]
os.environ["MPLCONFIGDIR"] = os.path.join(sys.prefix, "matplotlib-cache")
'''
_COMMAND = '@"%~dp0python\\python.exe" -m xlthermal %*\r\n'


def assemble(embeddable: Path, checkout: Path, folder: Path) -> None:
    python = folder / "python"
    packages = python / "Lib" / "site-packages"
    version = _unpack(embeddable, python)
    _install(checkout, version, packages)
    _place_cad_libraries(python, packages)
    for pattern in _NOT_CARRIED:
        for path in list(packages.glob(pattern)):
            shutil.rmtree(path) if path.is_dir() else path.unlink()
    for dll in packages.glob("xlwings*.dll"):
        dll.rename(python / dll.name)
    (packages / "sitecustomize.py").write_text(_SITECUSTOMIZE, "ascii")
    (python / INSTALLER_MARK).write_text("This Python belongs to xlthermal, and is replaced with it.\n", "ascii")
    (folder / "xlthermal.cmd").write_bytes(_COMMAND.encode("ascii"))
    (folder / "licences.txt").write_text(licences.collected(python, packages), "utf-8-sig", newline="\r\n")
    manual.write(checkout, folder / "manual")


def _place_cad_libraries(python: Path, packages: Path) -> None:
    """Netgen looks for Open CASCADE two folders above the packages. IfcOpenShell needs a runtime that it does not bring."""
    (python / "bin").mkdir()
    for dll in list(packages.glob("bin/TK*.dll")):
        dll.rename(python / "bin" / dll.name)
    shutil.copy(packages / "netgen_mesher.libs" / "msvcp140.dll", python)


def _unpack(embeddable: Path, python: Path) -> str:
    """Unpack the embeddable Python, and return its version in the form that pip takes."""
    wanted = say("this is not the zip of Python's 64-bit embeddable package, version 3.11 or later")
    try:
        with zipfile.ZipFile(embeddable) as archive:
            archive.extractall(python)
    except zipfile.BadZipFile:
        raise refusal(str(embeddable), wanted) from None
    paths = next(python.glob("python3*._pth"), None)
    if paths is None or not _is_for_x64(python / "python.exe"):
        raise refusal(str(embeddable), wanted)
    minor = int(re.sub(r"\D", "", paths.stem.removeprefix("python3")))
    if minor < 11:
        raise refusal(str(embeddable), wanted)
    # pywin32 finds its own parts through a .pth file, which only `site` reads.
    paths.write_text(f"{paths.stem}.zip\n.\nLib\\site-packages\nimport site\n", "ascii")
    return f"3.{minor}"


def _is_for_x64(program: Path) -> bool:
    return program.exists() and b"PE\0\0\x64\x86" in program.read_bytes()[:1024]


def _install(checkout: Path, version: str, packages: Path) -> None:
    for_windows = ["--platform", "win_amd64", "--python-version", version, "--only-binary=:all:", "--no-compile"]
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-warn-conflicts", "--target", str(packages)]
    subprocess.run([*pip, *for_windows, f"{checkout}[ifc]", *_ONLY_ON_WINDOWS], check=True, timeout=_SECONDS_FOR_PIP)
