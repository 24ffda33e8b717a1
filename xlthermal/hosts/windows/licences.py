"""The licences of everything that the installer carries, as one text."""

from __future__ import annotations

import re
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

from xlthermal.errors import refusal
from xlthermal.text import say

_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
_CODE = (".py", ".pyi", ".pyc")
_NSIS = (
    "The installer is made with NSIS, under the zlib licence. Its LZMA module is under the Common Public License 1.0."
)


def collected(python: Path, packages: Path) -> str:
    carried = sorted(metadata.distributions(path=[str(packages)]), key=lambda package: package.name.lower())
    ours = next(package for package in carried if package.name == "xlthermal")
    sections = {"Python": _read(python / "LICENSE.txt"), "NSIS": _NSIS}
    for package in carried:
        sections[f"{package.name} {package.version}"] = "\n\n".join(_texts(package)) or _declared(package, ours)
    rule = "=" * 79
    return "\n\n".join(f"{rule}\n{title}\n{rule}\n\n{text}" for title, text in sections.items()) + "\n"


def _read(path: Path) -> str:
    return path.read_text("utf-8", errors="replace").strip()


def _texts(package: metadata.Distribution) -> Iterator[str]:
    """Return a package's licence texts, including those of the libraries and fonts inside it."""
    for file in package.files or ():
        path = Path(str(file.locate()))
        if _LICENCE_FILE.search(str(file)) and path.suffix not in _CODE and path.is_file():
            yield f"[{file}]\n{_read(path)}"


def _declared(package: metadata.Distribution, ours: metadata.Distribution) -> str:
    """For a wheel that names its licence and lacks the text. The terms of MIT are those of our own."""
    named = [*package.metadata.get_all("License", []), *package.metadata.get_all("License-Expression", [])]
    if "LGPL-3.0-or-later" in named:
        # The LGPL is a set of additions to the GPL, and asks for both texts.
        return "\n\n".join(_read(Path(__file__).with_name(name)) for name in ("LGPL-3.txt", "GPL-3.txt"))
    if not {"MIT", "MIT License"} & set(named):
        raise refusal(package.name, say("its wheel holds no licence, so the installer cannot carry it"))
    text = next(_texts(ours))
    terms = text[text.index("Permission is hereby granted") :]
    return f"MIT License\n\nCopyright (c) the {package.name} developers\n\n{terms}"
