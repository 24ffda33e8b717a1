"""What a code's check must answer. It validates its inputs, assesses each member, and gives tables to print."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from xlthermal.arrays import Array
from xlthermal.codes.code import Code, Recipe
from xlthermal.codes.member import WIDTH, MemberHistory
from xlthermal.codes.working import Refused, Working
from xlthermal.progress import Progress
from xlthermal.schema import Row
from xlthermal.shown_units import Units
from xlthermal.text import Language, Text, say
from xlthermal.verdict import Check, Extreme, Measure, Verdict

USUAL_DIFFERENCE = 20.0
"""K between the core and the air at uncovering, where the case sets no limit."""

Doubts = Iterator[tuple[str, str]]
"""Warnings: each is the key of an input, which may be blank, and a cause."""


class Settings(Protocol):
    """The keys of the table `analysis` that every check may read. Its own `CodeCheck.keys` are there too."""

    geometry: Any
    duration: float
    stress: Any
    age: Any
    units: Any
    target_index: float | None
    temperature_limit: float | None
    difference_limit: float | None
    width_limit: float | None


class Curve(NamedTuple):
    label: Text
    x: Array
    y: Array
    colour: int | None
    """A number in the report's colours. None is for a limit, in black."""
    is_dashed: bool = False


class Chart(NamedTuple):
    title: Text
    x: Measure
    y: Measure
    curves: list[Curve]
    note: Text | None = None


class Table(NamedTuple):
    title: str
    header: list[str]
    rows: list[list[str]]
    notes: Sequence[str] = ()
    checks: Sequence[Check | None] = ()
    """For each row, the check whose value is in its last cell."""


class Chapter(NamedTuple):
    """A chapter of the report that is the code's own. It comes first."""

    sheet: Text
    title: Text
    opening: Text | None = None
    shows_working: bool = False
    is_report_title: bool = False
    """Whether the whole report takes the chapter's title."""


class Need(NamedTuple):
    """A result of the run on which a check rests. Whatever puts that result in doubt keeps the check from passing."""

    measure: str
    limit: float | None = None
    """The worst value of that result with which the check is still met."""


class Assessment:
    """What a code makes of one member in one lift. This plain one adds nothing to the general checks."""

    def __init__(self, member: MemberHistory, settings: Settings) -> None:
        self.member, self.settings = member, settings
        self.working: Working = member.new_working()

    def extremes(self) -> Mapping[str, Extreme | None]:
        """Results that have a time and a place. One with the name of a general result replaces that."""
        return {}

    def checks(self) -> Iterator[Check]:
        """One with the name of a general check replaces that."""
        yield from ()

    def needs(self) -> Mapping[str, Need]:
        """Return what each of the code's own checks rests on, by the name of the check."""
        return {}

    def values(self) -> dict[str, Any]:
        """More keys for the JSON."""
        return {}

    def goes_with(self, key: str) -> str:
        """In a lift of several members, a value is that of the member which governs this measure or check."""
        return WIDTH

    def doubts(self) -> Doubts:
        """A key is one of `blocks`."""
        yield from ()

    def bars_to_add(self) -> str | None:
        """The lightest bars that pass, if the member has too little steel and steel can cure it."""
        return None

    def width_margin(self) -> float | None:
        """With as much steel as helps, how far the member is from its width limit. From 1 up, it can pass."""
        return None

    def uncovering_rule(self, days: Array) -> tuple[Array, Array]:
        """For each day, the air's temperature and a limit. Covers may come off if the core is within it of that air."""
        return self.member.air(days), np.full(len(days), self.settings.difference_limit or USUAL_DIFFERENCE)

    def curves(self) -> Mapping[str, tuple[Array, Array]]:
        """The days and values of a general result that the code measures in its own way."""
        return {}

    def limit_curves(self) -> Mapping[str, tuple[Array, Array]]:
        """The ages and values of a limit that changes with age."""
        return {}

    def charts(self) -> Iterator[Chart]:
        yield from ()


class Judged(Protocol):
    """A member's result."""

    @property
    def assessment(self) -> Assessment: ...

    @property
    def checks(self) -> tuple[Check, ...]: ...

    @property
    def verdict(self) -> Verdict | None: ...


class WhatIf(Protocol):
    def __call__(
        self, placed: Mapping[str, float], uncovered: Mapping[str, float], progress: Progress | None
    ) -> Sequence[Judged]:
        """Solves the heat again. Some lifts, by name, get another placing temperature or age of uncovering."""


class Conclusions:
    """What a code says of the whole pour."""

    search_share = 0.0
    """The share of a run's progress bar that `search` takes."""

    def __init__(self, members: Sequence[Judged], settings: Settings, what_if: WhatIf) -> None:
        self.members, self.settings, self.what_if = members, settings, what_if

    def search(self, progress: Progress | None) -> None:
        """Find the answers that need more runs. Run and fit call this; a study and a cell do not."""

    def earliest_uncovering(self, lift: str) -> float:
        """The age before which those runs forbid uncovering a lift. It is infinite if no age passes."""
        return 0.0

    def tables(self, units: Units, language: Language) -> Iterator[Table]:
        """Return tables, which the terminal and the report both print."""
        yield from ()

    def to_dict(self, days: Array) -> dict[str, Any]:
        """More keys at the top of the JSON. `days` are those of its histories."""
        return {}


class CodeCheck:
    """The `validate` methods raise `Refused` for an input that the check cannot serve."""

    keys: type[Row] | None = None
    """The keys that it adds to the table `analysis`."""
    value_keys: tuple[str, ...] = ()
    """Those of `Assessment.values` that every member has in the JSON, even if only as null."""
    chapter: Chapter | None = None
    """With none, its tables stand in the chapter of the general checks."""
    has_index = True
    """Whether the code judges by a crack index. If not, the report leads with the index only if it has a target."""
    difference_note: Text | None = None
    """How it measures the difference, if not in the general way."""
    conclusions: type[Conclusions] = Conclusions

    def __init__(self, code: Code) -> None:
        self.code = code

    def validate(self, working: Working, settings: Settings, has_bars: bool, has_air: bool) -> None:
        """A refused key is one of `analysis`, or the table `ambient`. Constants that `working` reads are listed."""

    def validate_mix(self, working: Working, recipe: Recipe) -> Doubts:
        """Validate a mix that is cast."""
        yield from ()

    def validate_bars(self, working: Working, settings: Settings, cover: float | None) -> Doubts:
        """Validate the bars of a block."""
        yield unused_bars()

    def assess(self, member: MemberHistory, settings: Settings) -> Assessment:
        return Assessment(member, settings)


def unused_bars() -> tuple[str, str]:
    return "bars", say("they are not used: crack width needs stress, and a code that has a formula for it")


def refuse_width_limit(code: Code, settings: Settings) -> None:
    if settings.width_limit is not None:
        raise Refused("width_limit", say("it cannot be checked, since {code} has no formula for it", code=code.name))


def no_bars(member: MemberHistory) -> str:
    return say("the crack width was not computed, since not every block of '{name}' has bars", name=member.title)
