"""What a search for remedies keeps of one lift of a run."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from xlthermal.codes.member import INDEX, LOCAL, WIDTH

if TYPE_CHECKING:
    from xlthermal.pour.results.lift_result import LiftResult
    from xlthermal.pour.results.member_result import MemberResult


class LiftOutcome(NamedTuple):
    name: str
    verdict: str | None
    crack_index: float | None
    width: float | None
    margins: dict[str, float]
    """For each check: its worst result as a share of the limit, given as much steel as helps. From 1 up, it can pass."""
    bars: str | None
    """The lightest that its width needs, if it has less. With several members, as "wall: D22@125, roof: D16@125"."""
    local_index: float | None
    incomplete: list[str]
    """The checks that are within their limits and still do not pass."""

    @property
    def margin(self) -> float:
        return min(self.margins.values(), default=1.0)


def lift_outcome(name: str, lift: LiftResult) -> LiftOutcome:
    values = lift.to_dict()
    margins: dict[str, float] = {}
    for check, margin in (pair for member in lift.members for pair in _margins(member)):
        margins[check] = min(margins.get(check, margin), margin)
    needs = {member.name: bars for member in lift.members if (bars := member.assessment.bars_to_add())}
    bars = ", ".join(needs.values() if len(lift.members) == 1 else (f"{own}: {size}" for own, size in needs.items()))
    incomplete = [check.name for check in lift.checks if check.verdict == "incomplete"]
    return LiftOutcome(
        name, lift.verdict, values[INDEX], values[WIDTH], margins, bars or None, values[LOCAL], incomplete
    )


def _margins(member: MemberResult) -> Iterator[tuple[str, float]]:
    for check in (check for check in member.checks if check.limit is not None):
        if check.name == WIDTH and (with_steel := member.assessment.width_margin()) is not None:
            yield WIDTH, with_steel
        elif check.limit and check.extreme:
            value = max(check.extreme.value, 1e-3)
            yield check.name, value / check.limit if check.is_floor else check.limit / value
