"""What a case rests on besides what was typed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from xlthermal.codes import CHECKS
from xlthermal.codes.check import CodeCheck
from xlthermal.codes.code import Code, OwnHeat, Recipe, Strain
from xlthermal.codes.constants import Constant, Constants
from xlthermal.codes.sources import UNCHECKED
from xlthermal.codes.working import Line, Refused, Working, arithmetic
from xlthermal.errors import Fault, KeyPath
from xlthermal.schema import UnknownValue
from xlthermal.text import Text

OWN_HEAT = "code"
"""The `heat` of a material whose model only its code has."""


class Entry(NamedTuple):
    """The working for one thing, such as a mix or a cover."""

    subject: Text
    lines: tuple[Line, ...]


@dataclass
class Basis:
    """It is filled in while the case is resolved."""

    code: Code | None = None
    constants: Constants | None = None
    """With the user's replacements."""
    entries: list[Entry] = field(default_factory=list)
    used: dict[str, Constant] = field(default_factory=dict)
    mixes: dict[str, str] = field(default_factory=dict)
    """The mix behind each material that has one."""
    strains: dict[str, dict[str, Strain]] = field(default_factory=dict)
    """The parts of such a material's shrinkage."""
    heats: dict[str, OwnHeat] = field(default_factory=dict)
    """Such a material's model of heat, where its `heat` is `OWN_HEAT`."""
    recipes: dict[str, Recipe] = field(default_factory=dict)
    """Such a material's mix sheet."""
    untested: set[str] = field(default_factory=set)
    """Such materials whose heat comes from the code's formulas, and not from a test."""
    implied: set[KeyPath] = field(default_factory=set)
    """Blank keys that took another value than their default."""
    surface_rows: list[int] = field(default_factory=list)
    """For each row of surfaces, the typed row that it comes from."""

    @property
    def check(self) -> CodeCheck | None:
        return CHECKS[self.code.name] if self.code else None

    def working(self) -> Working:
        return Working(self.constants)

    def keep(self, subject: Text, working: Working) -> None:
        self.used.update(working.used)
        entry = Entry(subject, tuple(working.lines.values()))
        if entry.lines and entry not in self.entries:
            self.entries.append(entry)

    @property
    def is_unchecked(self) -> bool:
        """Whether anything in it was seen in no source."""
        lines = (line for entry in self.entries for line in entry.lines)
        return any(one.status in UNCHECKED for group in (self.used.values(), lines) for one in group)


class Findings:
    """Faults and doubts, gathered so that all are told at once."""

    def __init__(self, has_faults: bool = False) -> None:
        self.faults: list[Fault] = []
        self.doubts: list[Fault] = []
        self.expects_faults = has_faults
        """Whether some are told elsewhere."""

    @contextmanager
    def at(self, row: KeyPath, **elsewhere: KeyPath) -> Iterator[None]:
        """Stops at a refusal, which is kept, or at a value that an earlier fault has left unknown.

        A refused key is one of the row's, unless `elsewhere` has its place.
        """
        lacking = (UnknownValue,) if self.expects_faults or self.faults else ()
        try:
            with suppress(*lacking), arithmetic():
                yield
        except Refused as refused:
            self.faults.append(Fault(_place(row, refused.key, elsewhere), refused.cause))

    def doubt(self, doubts: Iterable[tuple[str, str]], row: KeyPath, **elsewhere: KeyPath) -> None:
        self.doubts += [Fault(_place(row, key, elsewhere), cause) for key, cause in doubts]


def _place(row: KeyPath, key: str, elsewhere: dict[str, KeyPath]) -> KeyPath:
    return elsewhere.get(key, (*row, key) if key else row)
