"""The part of the Calc extension that runs in LibreOffice's own Python, which may be old and lack NumPy.

It uses the standard library alone, and passes every call to one child process of our interpreter.
"""

from __future__ import annotations

import json
import os
import struct
import subprocess
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import uno
import unohelper
from com.sun.star.lang import Locale, XServiceName
from com.sun.star.sheet import XAddIn
from org.xlthermal import XFunctions

_SETTINGS = json.loads(
    (
        Path(uno.fileUrlToSystemPath(__file__) if __file__.startswith("file:") else __file__).parent / "settings.json"
    ).read_text(encoding="ascii")
)
_SERVICE = _SETTINGS["service"]
_NO_WINDOW = 0x08000000
_SECONDS_TO_START = 120
# To Calc, an error is a NaN that carries its number.
_VALUE, _NUM, _NA = (struct.unpack(">d", struct.pack(">II", 0x7FF80000, code))[0] for code in (519, 503, 32767))


class _Child:
    def __init__(self) -> None:
        self._process: Any = None
        self._cannot_start = False
        self._lock = threading.Lock()

    def _start(self) -> None:
        # LibreOffice points these at its own libraries.
        foreign = ("PYTHON", "LD_LIBRARY_PATH", "DYLD_", "__PYVENV")
        self._process = subprocess.Popen(
            _SETTINGS["command"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={name: value for name, value in os.environ.items() if not name.startswith(foreign)},
            creationflags=_NO_WINDOW if os.name == "nt" else 0,
        )
        limit = threading.Timer(_SECONDS_TO_START, self._process.kill)
        limit.daemon = True
        limit.start()
        try:
            self._exchange(["XT_ERRORS", []])
        finally:
            limit.cancel()

    def _exchange(self, request: object) -> Any:
        self._process.stdin.write(json.dumps(request).encode("ascii") + b"\n")
        self._process.stdin.flush()
        return json.loads(self._process.stdout.readline())

    def ask(self, request: object) -> Any:
        """Send a call to the child process, and return its answer.

        A child that has died is replaced, once for each call. One that does not start is not tried again.
        """
        with self._lock:
            for _ in range(2):
                if self._cannot_start:
                    break
                with suppress(OSError, ValueError):
                    if self._process is None:
                        self._cannot_start = True
                        self._start()
                        self._cannot_start = False
                    return self._exchange(request)
                if self._process is not None:
                    self._process.kill()
                    self._process.wait()
                self._process = None
        return None


_CHILD = _Child()


def _method(name: str) -> Callable[..., Any]:
    def call(self: object, *given: Any) -> Any:
        answer = _CHILD.ask([name, given])
        if answer is None and name == "XT_ERRORS":
            return ((_SETTINGS["no_python"],),)
        if answer is None or (isinstance(answer, str) and answer.startswith(("#VALUE! ", "#NUM! "))):
            return ((_NUM if str(answer).startswith("#NUM!") else _VALUE,),)
        rows = answer if isinstance(answer, list) else [[answer]]
        return tuple(tuple(_NA if cell == "#N/A" else cell for cell in row) for row in rows)

    return call


class Functions(unohelper.Base, XFunctions, XAddIn, XServiceName):  # type: ignore[misc]
    """Calc wants XAddIn, but takes the names and the help from the extension's configuration."""

    def __init__(self, context: object) -> None:
        self._locale = Locale("en", "US", "")

    def getServiceName(self) -> str:
        return _SERVICE

    def setLocale(self, locale: object) -> None:
        self._locale = locale

    def getLocale(self) -> object:
        return self._locale

    def _same(self, name: str) -> str:
        return name

    def _category(self, name: str) -> str:
        return "Add-In"

    def _unsaid(self, name: str, number: int = 0) -> str:
        return ""

    getProgrammaticFuntionName = getDisplayFunctionName = _same
    getProgrammaticCategoryName = getDisplayCategoryName = _category
    getFunctionDescription = getDisplayArgumentName = getArgumentDescription = _unsaid


for _name in _SETTINGS["functions"]:
    setattr(Functions, _name, _method(_name))


g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(Functions, _SERVICE, (_SERVICE,))
