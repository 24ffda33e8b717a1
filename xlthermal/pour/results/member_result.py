"""What a run gives for one member in one lift."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from xlthermal.codes.check import Assessment
from xlthermal.codes.member import INDICES, LOCAL, WIDTH
from xlthermal.pour.case.castings import Casting
from xlthermal.pour.results.governing_points import PointHistory
from xlthermal.verdict import Check, Extreme, Verdict, verdict_of

_OF_ANY_CODE = ("steel_ratio", "steel_needed", "bars_needed", "crack_probability")


@dataclass(frozen=True)
class MemberResult:
    casting: Casting
    extremes: dict[str, Extreme | None]
    """The worst value of each of `codes.member.MEASURES`. The width is there only if it is checked."""
    checks: tuple[Check, ...]
    assessment: Assessment
    """What its code makes of it."""
    code_keys: tuple[str, ...] | None
    """The code's keys, which every member has in the JSON. None with no code."""
    strengths: dict[str, float]
    """For each index, the tensile strength where and when it is lowest."""
    cracking_day: float | None
    """When the index that is judged first reaches 1."""
    local_region: str | None
    """Where its lowest local index is: core, face or edge."""
    joint_index: float | None
    """Of the induced joints that cut it, if they must crack to open."""
    points: dict[str, PointHistory] = field(compare=False, repr=False)
    """The histories at the points that govern its core and its faces."""

    @property
    def name(self) -> str:
        return self.casting.member.name

    @property
    def cast(self) -> float:
        return self.casting.lift.cast

    @property
    def verdict(self) -> Verdict | None:
        return verdict_of(self.checks)

    def code_values(self) -> dict[str, Any]:
        blanks = () if self.code_keys is None else (*_OF_ANY_CODE, *self.code_keys)
        return dict.fromkeys(blanks) | self.assessment.values()

    def to_dict(self) -> dict[str, Any]:
        casting = self.casting
        return {
            "name": self.name,
            "lift": casting.lift.name,
            "verdict": self.verdict,
            "thickness": casting.thickness,
            "across": "xyz"[casting.member.across],
            "volume": casting.volume,
            **values_and_ages(self.extremes, self.cast),
            f"{LOCAL}_at": self.local_region,
            "cracking_age": None if self.cracking_day is None else self.cracking_day - self.cast,
            "joint_index": self.joint_index,
            **self.code_values(),
        }


def values_and_ages(extremes: dict[str, Extreme | None], cast: float) -> dict[str, Any]:
    entry: dict[str, Any] = {}
    for measure, extreme in extremes.items():
        entry[measure] = extreme and extreme.value
        entry[f"{measure}_age"] = extreme and extreme.day - cast
    entry.setdefault(WIDTH, None)
    return entry


def governing(members: Sequence[MemberResult], measure: str) -> MemberResult | None:
    """The member with the worst value of a measure, or of a code's own check. None if no member has one."""

    def badness(member: MemberResult) -> float | None:
        if extreme := member.extremes.get(measure):
            return -extreme.value if measure in INDICES else extreme.value
        margin = next((check.margin for check in member.checks if check.name == measure), None)
        return None if margin is None else -margin

    rated = [(value, member) for member in members if (value := badness(member)) is not None]
    return max(rated, key=lambda pair: pair[0])[1] if rated else None


def governing_extremes(members: Sequence[MemberResult]) -> dict[str, Extreme | None]:
    measures = dict.fromkeys(measure for member in members for measure in member.extremes)
    worst = {measure: governing(members, measure) for measure in measures}
    return {measure: member.extremes[measure] if member else None for measure, member in worst.items()}
