"""A result beside its limit, and the verdict on several of them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, Generic, Literal, NamedTuple, TypeVar

from xlthermal.arrays import Point
from xlthermal.text import Text

Verdict = Literal["pass", "fail", "incomplete"]
WORST_FIRST: tuple[Verdict, ...] = ("fail", "incomplete", "pass")
VERDICTS: dict[str | None, Text] = {
    "pass": Text("PASS"),
    "fail": Text("FAIL"),
    "incomplete": Text("INCOMPLETE"),
    None: Text("no limit"),
}
CONCLUSIONS: dict[Verdict | None, Text] = {
    "pass": Text("PASS: every limit given is met."),
    "fail": Text("FAIL: a limit is not met."),
    "incomplete": Text("INCOMPLETE: no limit fails, but this run cannot support a pass."),
}
"""The verdict on a whole case. Where there is none, each kind of case says which limit is missing."""


class Measure(NamedTuple):
    """What a value is called, and how it is printed."""

    label: Text
    unit: str
    places: int


class Extreme(NamedTuple):
    """The worst value of something in a pour, with its time and place."""

    value: float
    day: float
    block: str
    position: Point


class StoreyExtreme(NamedTuple):
    """The worst value of something in a building, with its storey (counted from 1) and its season."""

    value: float
    storey: int
    season: str | None = None


if TYPE_CHECKING:  # A plain `Check` is a pour's. The TypeVar of Python 3.11 takes no default.
    import typing_extensions

    Worst = typing_extensions.TypeVar(
        "Worst", bound=Extreme | StoreyExtreme | None, default=Extreme | None, covariant=True
    )
else:
    Worst = TypeVar("Worst")


class Check(NamedTuple, Generic[Worst]):
    """A result beside its limit."""

    name: str
    """Its key in the JSON."""
    measure: Measure
    extreme: Worst
    """None if it was not computed."""
    limit: float | None
    reasons: tuple[str, ...] = ()
    """Why it cannot pass, even if its value is within the limit."""
    is_floor: bool = False
    """Whether the value must be at least the limit. Otherwise it must be at most the limit."""
    is_limit_cautious: bool = False
    """The true limit is unknown and less strict, so a value beyond this one has not failed."""

    @property
    def margin(self) -> float | None:
        """How far the value is on the safe side of the limit. A blank limit counts as zero, to rank the values."""
        if self.extreme is None:
            return None
        excess = self.extreme.value - (self.limit or 0.0)
        return excess if self.is_floor else -excess

    @property
    def verdict(self) -> Verdict | None:
        """Return the verdict, or None if there is no limit."""
        if self.limit is None:
            return None
        if self.margin is None:
            return "incomplete"
        if self.margin < 0:
            return "incomplete" if self.is_limit_cautious else "fail"
        return "incomplete" if self.reasons else "pass"

    def with_reasons(self, reasons: Iterable[str]) -> Check[Worst]:
        """A check with no limit gives no verdict, so it needs no reasons."""
        if self.limit is None:
            return self._replace(reasons=())
        return self._replace(reasons=tuple(dict.fromkeys((*self.reasons, *reasons))))


def worst_verdict(verdicts: Iterable[str | None]) -> Verdict | None:
    found = set(verdicts)
    return next((verdict for verdict in WORST_FIRST if verdict in found), None)


def verdict_of(checks: Iterable[Check[Any]]) -> Verdict | None:
    return worst_verdict(check.verdict for check in checks)


def governing_checks(checks: Iterable[Check]) -> tuple[Check, ...]:
    """For each name, the check with the least margin. It carries the reasons of all the checks of that name."""
    by_name: dict[str, list[Check]] = {}
    for check in checks:
        by_name.setdefault(check.name, []).append(check)
    return tuple(map(_governing, by_name.values()))


def _governing(checks: Sequence[Check]) -> Check:
    computed = [check for check in checks if check.extreme]
    worst = min(computed, key=lambda check: check.margin or 0.0, default=checks[0])
    return worst._replace(reasons=()).with_reasons(reason for check in checks for reason in check.reasons)
