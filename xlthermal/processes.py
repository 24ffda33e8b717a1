"""Running another program so that it cannot make us wait for ever."""

from __future__ import annotations

import locale
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from xlthermal.text import say


class Ended(NamedTuple):
    status: int | None
    """None if it did not start, or ran out of time."""
    output: str

    @property
    def succeeded(self) -> bool:
        return self.status == 0

    @property
    def last_line(self) -> str:
        lines = self.output.splitlines()
        return lines[-1] if lines else say("status {returncode}", returncode=self.status)


def run(command: Sequence[str | Path], seconds: float, environment: Mapping[str, str] | None = None) -> Ended:
    # Its output goes to a file: a pipe would be held open by any process that it leaves behind.
    with tempfile.TemporaryFile() as log:
        try:
            process = subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, env=environment, start_new_session=True
            )
        except OSError as error:
            return Ended(None, str(error))
        try:
            process.wait(seconds)
        except subprocess.TimeoutExpired:
            return Ended(None, say("{name} did not answer in {seconds} s", name=Path(command[0]).stem, seconds=seconds))
        finally:
            if process.poll() is None:
                _end(process)
        log.seek(0)
        return Ended(process.returncode, _decoded(log.read()).strip())


def _end(process: subprocess.Popen[bytes]) -> None:
    """End a process and, where the system allows, its children: soffice is only a script that starts the real program."""
    if sys.platform != "win32":
        with suppress(OSError):
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()
    process.wait()


def _decoded(output: bytes) -> str:
    output = output.replace(b"\0", b"")  # on Windows, unopkg writes UTF-16
    try:
        return output.decode()
    except UnicodeDecodeError:
        return output.decode(locale.getencoding(), errors="replace")
