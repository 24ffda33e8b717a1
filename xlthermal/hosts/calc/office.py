"""Finding LibreOffice, and installing the extension in it."""

from __future__ import annotations

import os
import shutil
import sys
import tempfile
from pathlib import Path

from xlthermal import processes
from xlthermal.errors import refusal
from xlthermal.hosts.calc import package
from xlthermal.hosts.interpreter import Build, require_installed
from xlthermal.text import Language, Text, say

_SECONDS = 180
NOT_FROM_HERE = Text(
    "Start Calc from the desktop: it cannot load the extension from a shell with a virtual environment active."
)


def program(name: str) -> Path | None:
    """Find `soffice` or `unopkg`. On Windows this is the .com file, since only that one waits and prints."""
    on_path = shutil.which("soffice")
    folders = [Path(on_path).resolve().parent] if on_path else []
    folders += [
        Path(os.environ.get(key, "")) / "LibreOffice" / "program" for key in ("PROGRAMFILES", "PROGRAMFILES(X86)")
    ]
    folders.append(Path("/Applications/LibreOffice.app/Contents/MacOS"))
    files = (folder / file for folder in folders if folder.is_absolute() for file in (f"{name}.com", name))
    return next((file for file in files if file.is_file()), None)


def environments_on_path() -> list[str]:
    """The folders of virtual environments on the PATH.

    A LibreOffice from a Linux distribution takes the first python3 there for its own, and then cannot load
    any Python extension.
    """
    folders = os.environ.get("PATH", "").split(os.pathsep) if sys.platform == "linux" else []
    return [folder for folder in folders if folder and (Path(folder).parent / "pyvenv.cfg").exists()]


def clean_environment() -> dict[str, str]:
    folders = [
        folder for folder in os.environ.get("PATH", "").split(os.pathsep) if folder not in environments_on_path()
    ]
    return {**os.environ, "PATH": os.pathsep.join(folders)}


def run(name: str, *arguments: str) -> tuple[bool, str]:
    """Whether a LibreOffice program succeeded, and what it printed."""
    path = program(name)
    if path is None:
        raise refusal("calc", say("LibreOffice was not found; install it, or put soffice on the PATH"))
    ended = processes.run([path, *arguments], _SECONDS, clean_environment())
    return ended.succeeded, ended.output


def is_for_every_user() -> bool:
    """Whether the extension is installed for every user, which is the only way that LibreOffice allows for root."""
    return hasattr(os, "geteuid") and os.geteuid() == 0


def _unopkg(command: str, *arguments: str) -> tuple[bool, str]:
    return run("unopkg", command, *(["--shared"] if is_for_every_user() else []), *arguments)


def _change(command: str, *arguments: str) -> None:
    succeeded, said = _unopkg(command, *arguments)
    if not succeeded:
        reason = " ".join(said.split())
        cause = say(
            "unopkg failed: {reason}; close LibreOffice and try again; on Linux it also needs Python support "
            "(python3-uno on Debian)",
            reason=reason,
        )
        raise refusal("calc", cause)


def installed_build() -> Build | None:
    return Build.found_in(_unopkg("list")[1]) if program("unopkg") else None


def install(language: Language) -> None:
    require_installed()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "xlthermal.oxt"
        path.write_bytes(package.make(Build.current(), language))
        _change("add", "--force", str(path))


def uninstall() -> bool:
    """Remove the extension, and return whether there was one."""
    if installed_build() is None:
        return False
    _change("remove", package.IDENTIFIER)
    return True
