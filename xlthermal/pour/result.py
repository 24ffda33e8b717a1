"""What a solved pour gives."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from xlthermal.arrays import Array
from xlthermal.concrete.restraint import Factors
from xlthermal.errors import Fault
from xlthermal.fem.grid import Point
from xlthermal.pour.case import Case
from xlthermal.pour.cooling import Duty
from xlthermal.pour.mesh import Mesh


class History(NamedTuple):
    """A probe's values on the output days. NaN where there is no value."""

    temperature: Array
    stress: Array
    stress_z: Array
    tensile_strength: Array
    crack_index: Array


class Extreme(NamedTuple):
    value: float
    day: float
    block: str
    position: Point


class Beside(NamedTuple):
    """What CP gives, in a case that is judged by FEM."""

    probes: Mapping[str, History]
    lowest: Extreme | None


class Check(NamedTuple):
    """An extreme beside the user's limit."""

    name: str
    extreme: Extreme | None
    limit: float | None
    is_floor: bool = False

    @property
    def passed(self) -> bool | None:
        if self.extreme is None or self.limit is None:
            return None
        return self.extreme.value >= self.limit if self.is_floor else self.extreme.value <= self.limit


class Field(NamedTuple):
    """Values at the mesh's points, as far as they exist on that day. An envelope has no day."""

    values: Array
    day: float | None


def _listed(probes: Mapping[str, History]) -> dict[str, dict[str, list[float | None]]]:
    def plain(values: Array) -> list[float | None]:
        return [None if math.isnan(value) else value for value in values.tolist()]

    return {name: {key: plain(values) for key, values in history._asdict().items()} for name, history in probes.items()}


@dataclass(frozen=True, repr=False, eq=False)
class Result:
    """A solved case. `to_dict` is its public face; the attributes are internal."""

    case: Case
    mesh: Mesh
    steps: int
    days: Array
    air: Array
    probes: Mapping[str, History]
    peak: Extreme
    difference: Extreme | None
    index: Extreme | None
    factors: Factors | None
    switch_day: float | None
    cp: Beside | None
    duties: tuple[Duty, ...]
    fields: Mapping[str, Field]
    warnings: tuple[Fault, ...]
    errors: Mapping[str, float] | None = None

    @property
    def checks(self) -> tuple[Check, ...]:
        analysis = self.case.analysis
        return (
            Check("min_crack_index", self.index, analysis.target_index, is_floor=True),
            Check("peak_temperature", self.peak, analysis.temperature_limit),
            Check("max_difference", self.difference, analysis.difference_limit),
        )

    @property
    def passed(self) -> bool | None:
        """Whether every limit is met. None if there is no limit."""
        outcomes = [check.passed for check in self.checks if check.passed is not None]
        return all(outcomes) if outcomes else None

    @property
    def verdict(self) -> str | None:
        return {True: "pass", False: "fail", None: None}[self.passed]

    def summary(self) -> dict[str, float | str | None]:
        summary: dict[str, float | str | None] = {}
        for name, extreme, *_ in self.checks:
            keys = [name, *(f"{name}_{part}" for part in ("day", "block", *"xyz"[: len(self.mesh.grid)]))]
            values: list[Any] = [*extreme[:3], *extreme.position] if extreme else [None] * len(keys)
            summary.update(zip(keys, values, strict=True))
        if self.factors:
            summary.update(self.factors._asdict())
        if self.cp:
            summary["cp_min_crack_index"] = self.cp.lowest and self.cp.lowest.value
        summary["verdict"] = self.verdict
        return summary

    def to_dict(self) -> dict[str, Any]:
        """Plain lists and numbers, as ``xlthermal run --json`` prints them."""
        return {
            "days": self.days.tolist(),
            "probes": _listed(self.probes),
            **({"cp_probes": _listed(self.cp.probes)} if self.cp else {}),
            "summary": self.summary(),
            **({"pipes": [duty._asdict() for duty in self.duties]} if self.duties else {}),
            **({"errors": dict(self.errors)} if self.errors else {}),
            "warnings": [str(warning) for warning in self.warnings],
        }

    def __repr__(self) -> str:
        return f"<xlthermal result {self.summary()}>"
