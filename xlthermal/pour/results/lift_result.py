"""What a run gives for one lift. Each value is that of the member which governs it."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from xlthermal.arrays import Point
from xlthermal.codes.member import LOCAL, PEAK
from xlthermal.pour.model.mesh import Part
from xlthermal.pour.results.lift_history import LiftHistory
from xlthermal.pour.results.member_result import MemberResult, governing, governing_extremes, values_and_ages
from xlthermal.pour.stress.cp_stress import RestraintPeriod
from xlthermal.pour.stress.identification import FemIndex
from xlthermal.verdict import Check, Extreme, Verdict, governing_checks, verdict_of


@dataclass(frozen=True)
class LiftResult:
    name: str
    cast: float
    members: tuple[MemberResult, ...]
    parts: tuple[Part, ...]
    """The parts that were solved for the lift. For a lift beyond a mirror, they are its image's."""
    period: RestraintPeriod | None
    fem_index: FemIndex | None
    """The index in the FEM model that identified the restraint factors."""
    history: LiftHistory = field(compare=False, repr=False)

    @property
    def blocks(self) -> frozenset[int]:
        return self.members[0].casting.lift.blocks

    @property
    def centre(self) -> Point:
        return tuple(self.members[0].casting.shape.centre.tolist())

    @cached_property
    def extremes(self) -> dict[str, Extreme | None]:
        return governing_extremes(self.members)

    @property
    def checks(self) -> tuple[Check, ...]:
        return governing_checks(check for member in self.members for check in member.checks)

    @property
    def verdict(self) -> Verdict | None:
        return verdict_of(self.checks)

    def governing(self, measure: str) -> MemberResult:
        """If no member has that measure, the hottest."""
        return governing(self.members, measure) or governing(self.members, PEAK) or self.members[0]

    def to_dict(self) -> dict[str, Any]:
        entry = {"name": self.name, "cast": self.cast, "verdict": self.verdict}
        entry |= values_and_ages(self.extremes, self.cast)
        entry[f"{LOCAL}_at"] = self.governing(LOCAL).local_region
        values = {id(member): member.code_values() for member in self.members}
        for key in dict.fromkeys(key for own in values.values() for key in own):
            entry[key] = values[id(self.governing(self.members[0].assessment.goes_with(key)))].get(key)
        return entry | (self.period.factors._asdict() if self.period else {})
