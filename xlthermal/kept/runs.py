"""The figures of the latest Runs, in the user's cache folder. The folder may be deleted at any time."""

from __future__ import annotations

import os
import sys
import zipfile
from contextlib import suppress
from pathlib import Path

from xlthermal.files import disk
from xlthermal.kept.figures import Figures

MOST_RUNS = 40
MOST_BYTES = 100_000_000
_SUFFIX = ".xlthermal-run"


def _folder() -> Path | None:
    """XLTHERMAL_CACHE names another folder, or is `none` to keep nothing."""
    if chosen := os.environ.get("XLTHERMAL_CACHE"):
        return None if chosen == "none" else Path(chosen)
    if caches := os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME"):
        return Path(caches) / "xlthermal-cache"
    with suppress(RuntimeError):  # the user has no home
        return Path.home() / ("Library/Caches" if sys.platform == "darwin" else ".cache") / "xlthermal-cache"
    return None


def keep(fingerprint: str, figures: Figures) -> None:
    """The oldest runs make room. If the folder cannot be written, nothing is kept."""
    if (folder := _folder()) is None:
        return
    with suppress(OSError):
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        disk.replace(folder / f"{fingerprint}{_SUFFIX}", figures.to_bytes())
        newest_first = sorted(folder.glob(f"*{_SUFFIX}"), key=lambda path: -path.stat().st_mtime_ns)
        size = 0
        for count, path in enumerate(newest_first, start=1):
            size += path.stat().st_size
            if count > MOST_RUNS or size > MOST_BYTES:
                path.unlink()


def find(fingerprint: str) -> Figures | None:
    """A damaged file counts as none."""
    if folder := _folder():
        with suppress(
            OSError, ValueError, KeyError, TypeError, EOFError, StopIteration, RuntimeError, zipfile.BadZipFile
        ):
            return Figures.from_bytes((folder / f"{fingerprint}{_SUFFIX}").read_bytes())
    return None


def stamp(fingerprint: str) -> int | None:
    """It changes with each Run of these inputs."""
    if folder := _folder():
        with suppress(OSError):
            return (folder / f"{fingerprint}{_SUFFIX}").stat().st_mtime_ns
    return None
