"""Stand-ins for xlwings' DLL and its server. See `excel_stand_in` for the methods, and tests/windows for the real ones."""

import importlib
from functools import cache

from tests.hosts.excel_stand_in import ComError, Excel
from xlthermal import __version__
from xlthermal.hosts.excel import vba_code
from xlthermal.hosts.interpreter import Build

SERVER_UNAVAILABLE = -2147023174  # 0x800706BA
END_IT, START_IT = -1, 1


class Dll:
    """As the real one does under Wine, it keeps a server for each launch text, and hands it out even when it is dead."""

    def __init__(self, answer=lambda *_: 2.2, refusal=None):
        self.answer, self.refusal = answer, refusal
        self.starts, self.calls, self.has_server = 0, [], False
        self.workbooks = []
        self._is_alive, self._launch = {}, None

    def load(self, path):
        return True

    def activate(self, launch, action):
        if action == END_IT and launch in self._is_alive:
            self._is_alive[launch] = False
        if action == START_IT and launch not in self._is_alive:
            self.starts += 1
            if self.refusal:
                return self.refusal
            self._is_alive[launch] = True
        self._launch, self.has_server = launch, launch in self._is_alive
        return None

    def kill(self):
        self._is_alive = dict.fromkeys(self._is_alive, False)

    def call(self, module, function, arguments):
        if not self._is_alive[self._launch]:
            raise ComError(SERVER_UNAVAILABLE, "The RPC server is unavailable.")
        if function == "ready":
            return 0
        if function == "version":
            return __version__
        if function == "calculate_in":
            self.workbooks.append(arguments)
            return self.answer(module, function, arguments) if self.answer is in_this_process else 0
        self.calls.append((module, function, arguments))
        return self.answer(module, function, arguments)


def in_this_process(module, function, arguments):
    return getattr(importlib.import_module(module), function)(*arguments)


@cache
def _modules(language):
    return vba_code.modules(Build.current(), "", language)


def excel_with(dll, path=None, language="en"):
    return Excel(_modules(language), dll, path)
