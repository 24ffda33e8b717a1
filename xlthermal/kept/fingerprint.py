"""A short name for everything that a result depends on."""

from __future__ import annotations

import hashlib
from functools import cache
from pathlib import Path

import numpy as np

import xlthermal
from xlthermal.files.pour import ReadCase
from xlthermal.files.structure import ReadStructure

_NOT_SOLVED = ("study", "sampling")


def fingerprint(read: ReadCase) -> str:
    """Of the program, of every input but the title, and of what was read from the files that it names."""
    typed = read.structure if isinstance(read, ReadStructure) else read.case
    tables = {name: rows for name, rows in typed.tables().items() if name not in _NOT_SOLVED}
    tables["analysis"] = {key: value for key, value in tables["analysis"].items() if key != "title"}
    weather, solids = read.case.weather, read.case.solids and read.case.solids.digest
    inputs = _in_order(tables), read.case.filed_constants, weather, getattr(weather, "sky", None), solids
    return hashlib.sha256(repr((_program(), _in_order(inputs))).encode()).hexdigest()[:40]


def _in_order(value: object) -> object:
    """The same for the same content, whatever the order of the keys. An array becomes its hash."""
    if isinstance(value, dict):
        return [(key, _in_order(value[key])) for key in sorted(value)]
    if isinstance(value, list | tuple):
        return [_in_order(item) for item in value]
    return hashlib.sha256(value.tobytes()).hexdigest() if isinstance(value, np.ndarray) else value


@cache
def _program() -> object:
    """The files count as well as the version, since a built-in constant may be corrected with no new version."""
    folder = Path(xlthermal.__file__).parent
    files = sorted(path for path in folder.rglob("*.*") if path.suffix != ".pyc")
    return xlthermal.__version__, [(path.name, (own := path.stat()).st_size, own.st_mtime_ns) for path in files]
