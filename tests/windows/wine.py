"""A Japanese Windows of its own under Wine, with no Python and no Office. Everything in it has a time limit."""

import json
import os
import pickle
import select
import shutil
import subprocess
import threading
import time
from contextlib import suppress
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

import psutil

from tests.hosts import excel_stand_in
from tests.hosts.excel_stand_in import ComError

SECONDS = 240
_WINE, _SERVER = "/usr/lib/wine/wine64", "/usr/lib/wine/wineserver64"
_UNINSTALL_KEY = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\xlthermal"


class Ended(NamedTuple):
    status: int
    output: str


class Windows:
    def __init__(self, folder, user, locales, libraries):
        self.drive = folder / "prefix/drive_c"
        self.profile = self.drive / "users" / user
        self._libraries = libraries
        self._environment = {
            "PATH": "/usr/bin:/bin",
            "HOME": str(folder / "nowhere"),  # Wine would link the desktop and the documents to a real home's
            "USER": user,
            "LC_ALL": "ja_JP.UTF-8",
            "LOCPATH": str(locales),
            "WINEPREFIX": str(folder / "prefix"),
            "WINESERVER": _SERVER,
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": "mscoree,mshtml,winedbg.exe,winemenubuilder.exe=",
        }

    def __enter__(self):
        try:
            self._boot()
        except BaseException:
            self.__exit__()
            raise
        return self

    def _boot(self):
        self.drive.parent.mkdir()
        self._quietly(_SERVER, "--persistent")
        self._quietly(_WINE, "wineboot", "--init")
        self._quietly(_WINE, "reg", "add", r"HKCU\Software\Wine\Drivers", "/v", "Graphics", "/d", "null")
        self._quietly(_WINE, "winecfg", "/v", "win10")
        self._end_server()
        for library in self._libraries:
            shutil.copy(library, self.drive / "windows/system32")
        # Wine's own processes are started now. Started by a test's program, they would hold its pipes open.
        self._quietly(_SERVER, "--persistent")
        self._quietly(_WINE, "wineboot")
        self._desktop = subprocess.Popen([_WINE, "notepad"], env=self._environment, **_NO_STREAMS)
        self._environment["WINEDLLOVERRIDES"] += ";ucrtbase=n,b"

    def __exit__(self, *_):
        with suppress(subprocess.SubprocessError):
            self._end_server()
        left = self.processes()
        for process in left:
            with suppress(psutil.Error):
                process.kill()
        psutil.wait_procs(left, timeout=20)
        shutil.rmtree(self.drive.parent, ignore_errors=True)

    def _quietly(self, *command, check=True):
        subprocess.run(command, env=self._environment, timeout=SECONDS, check=check, **_NO_STREAMS)

    def _end_server(self):
        self._quietly(_SERVER, "--kill", check=False)
        self._quietly(_SERVER, "--wait", check=False)

    def processes(self, word=""):
        """Those of this Windows alone, that have a word in their command."""
        found = []
        for process in psutil.process_iter():
            with suppress(psutil.Error):
                is_ours = process.environ().get("WINEPREFIX") == self._environment["WINEPREFIX"]
                if is_ours and word in " ".join(process.cmdline()):
                    found.append(process)
        return found

    def path(self, local):
        """As Windows names a path."""
        local = Path(local)
        return str(
            PureWindowsPath("C:/", local.relative_to(self.drive))
            if local.is_relative_to(self.drive)
            else PureWindowsPath(f"Z:{local}")
        )

    def local(self, path):
        path = PureWindowsPath(path)
        return (self.drive if path.drive.upper() == "C:" else Path("/")).joinpath(*path.parts[1:])

    def start(self, *command, cwd=None, **streams):
        words = [self.path(word) if isinstance(word, Path) else word for word in command]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, **streams}
        return subprocess.Popen([_WINE, *words], env=self._environment, cwd=cwd or self.drive, **pipes)

    def run(self, *command, cwd=None):
        """It has ended when its process has, even if one that it started still holds the pipe."""
        with self.start(*command, cwd=cwd) as process:
            process.stdin.close()
            output, deadline = b"", time.monotonic() + SECONDS
            while time.monotonic() < deadline:
                has_ended = process.poll() is not None
                is_readable = select.select([process.stdout], [], [], 0.1)[0]
                more = os.read(process.stdout.fileno(), 65536) if is_readable else b""
                output += more
                if has_ended and not more:
                    return Ended(process.returncode, output.decode("cp932", "replace").replace("\r\n", "\n"))
                if is_readable and not more:
                    time.sleep(0.02)
            process.kill()
            raise TimeoutError(f"{command} did not end in {SECONDS} s: {output!r}")

    def has_uninstall_entry(self):
        return self.run("reg", "query", rf"HKCU\{_UNINSTALL_KEY}").status == 0

    @property
    def addin(self):
        return self.profile / "AppData/Roaming/Microsoft/Excel/XLSTART/xlthermal.xlam"

    @property
    def menu(self):
        return self.profile / "AppData/Roaming/Microsoft/Windows/Start Menu/Programs/xlthermal"


_NO_STREAMS = {"stdin": subprocess.DEVNULL, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}


def wait_until(condition, what):
    deadline = time.monotonic() + SECONDS
    while not condition():
        assert time.monotonic() < deadline, f"waited {SECONDS} s for {what}"
        time.sleep(0.2)


class Installed:
    """xlthermal, as the installer leaves it in a folder."""

    def __init__(self, windows, folder):
        self.windows, self.folder = windows, folder
        self.python = folder / "python/python.exe"

    def command(self, *arguments, cwd=None):
        return self.windows.run(self.python, "-m", "xlthermal", *arguments, cwd=cwd)

    def evaluate(self, script, *arguments):
        """What a script leaves in `answer`."""
        ended = self.windows.run(
            self.python, "-c", f"import json, sys\n{script}\nprint(json.dumps(answer))", *arguments
        )
        assert ended.status == 0, ended.output
        return json.loads(ended.output)

    def target_of(self, shortcut):
        """Its program and its arguments, as Windows' shell reads them."""
        script = (
            "import pythoncom\nfrom win32com.shell import shell\n"
            "link = pythoncom.CoCreateInstance(shell.CLSID_ShellLink, None, 1, shell.IID_IShellLink)\n"
            "link.QueryInterface(pythoncom.IID_IPersistFile).Load(sys.argv[1])\n"
            "answer = link.GetPath(0)[0], link.GetArguments()"
        )
        program, arguments = self.evaluate(script, shortcut)
        return self.windows.local(program), *arguments.split()

    def open_shortcut(self, shortcut, *dropped):
        """Explorer puts the dropped files after the shortcut's own arguments."""
        return self.windows.run(*self.target_of(shortcut), *dropped)

    def uninstall(self):
        """The uninstaller hands over to a copy of itself, and ends at once."""
        self.windows.run(self.folder / "uninstall.exe", "/S")
        wait_until(lambda: not self.windows.has_uninstall_entry(), "the uninstaller")
        wait_until(lambda: not self.windows.processes("Un_"), "the uninstaller's end")


class RealDll:
    """xlwings' DLL, in a Windows process that stands for Excel's. See `excel_stand_in` for the methods."""

    def __init__(self, installed):
        driver = Path(__file__).with_name("dll_driver.py")
        self._process = installed.windows.start(installed.python, driver)
        self.has_server = False

    def _ask(self, *request):
        limit = threading.Timer(SECONDS, self._process.kill)
        limit.start()
        try:
            pickle.dump(request, self._process.stdin)
            self._process.stdin.flush()
            assert select.select([self._process.stdout], [], [], SECONDS)[0], f"no answer to {request[:3]}"
            if not self._process.stdout.peek(1).startswith(pickle.PROTO):
                time.sleep(1)  # for the rest of its traceback
                raise AssertionError(self._process.stdout.read1() + self._process.stdout.read1())
            return pickle.load(self._process.stdout)
        finally:
            limit.cancel()

    def load(self, path):
        return self._ask("load", path)

    def activate(self, launch, action):
        refusal, self.has_server = self._ask("activate", launch, action)
        return refusal

    def call(self, module, function, arguments):
        status, answer = self._ask("call", module, function, arguments)
        if status:
            raise ComError(status, answer)
        return answer

    def close(self):
        """As Excel's end does, this ends the server too."""
        self._process.stdin.close()
        try:
            self._process.wait(30)
        finally:
            self._process.kill()
            self._process.stdout.close()


class Excel(excel_stand_in.Excel):
    """With the VBA of the add-in that the installer put in place."""

    def __init__(self, windows, dll):
        self._windows = windows
        super().__init__(excel_stand_in.modules_of(windows.addin), dll)

    def to_local(self, path):
        return self._windows.local(path)

    def to_python(self, argument):
        is_a_folder = isinstance(argument, str) and argument.startswith(str(self._windows.drive))
        return self._windows.path(argument) if is_a_folder else argument

    def solve(self, macro, path):
        self.book = self.open_workbook(path)
        self.finish(macro)

    def finish(self, macro):
        """Presses a button, and lets Excel's timer run until it is over."""
        self.press(macro)

        def is_over():
            if self.timers:
                self.tick()
            return not self.timers

        wait_until(is_over, "the run")
