"""Telling how far a long piece of work has come."""

from __future__ import annotations

from collections.abc import Callable
from itertools import count

Progress = Callable[[float], None]
"""Called with the fraction of the work that is done. A call with 0 says that the work will be long."""


def part_of(progress: Progress | None, start: float, end: float) -> Progress | None:
    """For a piece of work that takes the whole from one fraction to another."""
    return progress and (lambda done: progress(start + (end - start) * done))


def counting(progress: Progress | None, total: int) -> Callable[[], None]:
    """A function to call after each of about `total` runs."""
    done = count(1)
    return lambda: progress(min(next(done) / total, 1.0)) if progress else None
