"""What a solved pour gives."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count
from typing import Any, NamedTuple

from xlthermal.arrays import Array
from xlthermal.codes.check import Conclusions
from xlthermal.codes.constants import Constant, in_order
from xlthermal.codes.member import DIFFERENCE, INDEX, LOCAL, PEAK
from xlthermal.concrete.restraint import Factors
from xlthermal.errors import Fault
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.case.tables import Case
from xlthermal.pour.heat.cooling import Duty
from xlthermal.pour.model.mesh import Mesh, Outline
from xlthermal.pour.results.extremes import Field
from xlthermal.pour.results.frames import Frame
from xlthermal.pour.results.histories import History
from xlthermal.pour.results.lift_result import LiftResult
from xlthermal.pour.results.member_result import MemberResult, governing, governing_extremes
from xlthermal.schema import Document
from xlthermal.text import say
from xlthermal.verdict import Check, Extreme, Verdict, governing_checks, verdict_of


class CpComparison(NamedTuple):
    """What CP gives, in a case that is judged by FEM."""

    probes: Mapping[str, History]
    judged_index: float | None
    local_index: float | None


class AsDrawn(NamedTuple):
    """The design before its remedies."""

    origin: str
    """The name of its file."""
    typed: Document
    result: Result


def _listed(probes: Mapping[str, History]) -> dict[str, dict[str, list[float | None]]]:
    def plain(values: Array) -> list[float | None]:
        return [None if math.isnan(value) else value for value in values.tolist()]

    return {name: {key: plain(values) for key, values in history.columns().items()} for name, history in probes.items()}


@dataclass(frozen=True, repr=False, eq=False)
class Result:
    """A solved case. `to_dict` is its public face; the attributes are internal."""

    layout: Layout
    outlines: Sequence[Outline]
    """The outline of each block of `layout`."""
    mesh: Mesh
    steps: int
    days: Array
    air: Array
    probes: Mapping[str, History]
    lifts: tuple[LiftResult, ...]
    conclusions: Conclusions
    """What the code says of the whole pour."""
    cp: CpComparison | None
    duties: tuple[Duty, ...]
    fields: Mapping[str, Field]
    warnings: tuple[Fault, ...]
    errors: Mapping[str, float] | None = None
    frames: tuple[Frame, ...] = ()
    """For the viewer, if they were asked for."""
    form: Document | None = None
    """The tables that the user typed, if the pour was made from a structure."""
    as_drawn: AsDrawn | None = None

    @property
    def case(self) -> Case:
        return self.layout.case

    @property
    def members(self) -> list[MemberResult]:
        return [member for lift in self.lifts for member in lift.members]

    def governing(self, measure: str) -> LiftResult:
        """The lift with the worst value of a measure. If none has a value, the last."""
        worst = governing(self.members, measure)
        return next((lift for lift in self.lifts if any(member is worst for member in lift.members)), self.lifts[-1])

    @cached_property
    def extremes(self) -> dict[str, Extreme | None]:
        return governing_extremes(self.members)

    @property
    def peak(self) -> Extreme:
        peak = self.extremes[PEAK]
        assert peak is not None
        return peak

    @property
    def difference(self) -> Extreme | None:
        return self.extremes[DIFFERENCE]

    @property
    def index(self) -> Extreme | None:
        """The one that is judged."""
        return self.extremes[INDEX]

    @property
    def local_index(self) -> Extreme | None:
        return self.extremes[LOCAL]

    @property
    def factors(self) -> Factors | None:
        """The restraint factors of the lift with the lowest local index."""
        period = self.governing(LOCAL).period
        return period and period.factors

    @property
    def checks(self) -> tuple[Check, ...]:
        return governing_checks(check for member in self.members for check in member.checks)

    @property
    def verdict(self) -> Verdict | None:
        return verdict_of(self.checks)

    @property
    def verdict_reasons(self) -> tuple[str, ...]:
        """What stands in the way of a pass, besides a limit that is not met. Each names the limits that it is about."""
        limits: dict[str, list[str]] = {}
        for check in self.checks:
            for reason in check.reasons:
                limits.setdefault(reason, []).append(check.measure.label())
        return tuple(say("{limits}: {reason}", limits=" / ".join(own), reason=text) for text, own in limits.items())

    def is_reason(self, cause: str) -> bool:
        return any(cause in check.reasons for check in self.checks)

    def with_reasons(self, reasons: Callable[[int, Check], Iterable[str]]) -> Result:
        """With more reasons for each check of each member, which is given by its number."""
        numbers = count()

        def doubted(member: MemberResult) -> MemberResult:
            number = next(numbers)
            return replace(member, checks=tuple(check.with_reasons(reasons(number, check)) for check in member.checks))

        return replace(self, lifts=tuple(replace(one, members=tuple(map(doubted, one.members))) for one in self.lifts))

    @property
    def constants(self) -> list[Constant]:
        """Every built-in constant that was used, or the user's in its place, in the order of the tables."""
        used = dict(self.case.basis.used)
        for member in self.members:
            used.update(member.assessment.working.used)
        return in_order(used)

    def summary(self) -> dict[str, Any]:
        summary: dict[str, Any] = {}
        of_checks = {check.name: check.extreme for check in self.checks}
        for name, extreme in (of_checks | {DIFFERENCE: self.difference, LOCAL: self.local_index}).items():
            keys = [name, *(f"{name}_{part}" for part in ("day", "block", *"xyz"[: len(self.peak.position)]))]
            values = [extreme.value, extreme.day, extreme.block, *extreme.position] if extreme else [None] * len(keys)
            summary.update(zip(keys, values, strict=True))
        summary[f"{LOCAL}_at"] = self.governing(LOCAL).governing(LOCAL).local_region
        if self.factors:
            summary.update(self.factors._asdict())
        if self.cp:
            summary |= {f"cp_{INDEX}": self.cp.judged_index, f"cp_{LOCAL}": self.cp.local_index}
        summary["verdict"] = self.verdict
        summary["verdict_reasons"] = list(self.verdict_reasons)
        return summary

    def to_dict(self) -> dict[str, Any]:
        """Plain lists and numbers, as ``xlthermal run --json`` prints them."""
        constants = [{"name": one.name, "value": one.value, "status": one.status} for one in self.constants]
        return {
            "days": self.days.tolist(),
            "probes": _listed(self.probes),
            **({"cp_probes": _listed(self.cp.probes)} if self.cp else {}),
            "summary": self.summary(),
            "lifts": [lift.to_dict() for lift in self.lifts],
            "members": [member.to_dict() for member in self.members],
            **self.conclusions.to_dict(self.days),
            **({"pipes": [duty._asdict() for duty in self.duties]} if self.duties else {}),
            **({"errors": dict(self.errors)} if self.errors else {}),
            **({"constants": constants} if constants else {}),
            "warnings": [str(warning) for warning in self.warnings],
        }

    def __repr__(self) -> str:
        return f"<xlthermal result {self.summary()}>"
