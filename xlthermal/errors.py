"""Bad input: where it stands and why it is refused."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from xlthermal.text import say

_MOST_LISTED = 20  # faults in one message

KeyPath = tuple[str | int, ...]
"""A table, then a row counted from 0 if the table has rows, then a key. May stop short."""


def spell(path: KeyPath) -> str:
    """A path as users read it, with rows counted from 1.

    >>> spell(("blocks", 1, "x0"))
    'blocks[2].x0'
    """
    return "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in path)[1:]


class Fault(NamedTuple):
    """One thing that is wrong or doubtful. Whoever knows the file turns a path into a cell's address."""

    place: str | KeyPath
    cause: str

    def __str__(self) -> str:
        place = self.place if isinstance(self.place, str) else spell(self.place)
        return f"{place}: {self.cause}" if place else self.cause


class InputError(ValueError):
    """Input that cannot be used. The message has a line for each of the first faults, naming its place and cause."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        lines = list(map(str, self.faults[:_MOST_LISTED]))
        if unlisted := len(self.faults) - len(lines):
            lines.append(say("and {count:,} more faults", count=unlisted))
        return "\n".join(lines)


def refusal(place: str | KeyPath, cause: str) -> InputError:
    """The error for a single fault."""
    return InputError([Fault(place, cause)])
