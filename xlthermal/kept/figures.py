"""Everything that a cell can ask of a solved pour, as plain values. It holds no mesh, and can be saved."""

from __future__ import annotations

import io
import json
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from xlthermal.arrays import Array
from xlthermal.codes.member import INDEX, WIDTH
from xlthermal.errors import Fault, KeyPath, spell
from xlthermal.pour.results.histories import History
from xlthermal.pour.results.member_result import MemberResult, governing
from xlthermal.verdict import worst_verdict

if TYPE_CHECKING:
    from xlthermal.files.pour import ReadCase
    from xlthermal.pour.results.result import Result

Values = dict[str, Any]


class Remark(NamedTuple):
    """A warning of the solver. It has no cell, since the same inputs may stand in other cells later."""

    path: KeyPath
    """Of the input whose cell it named. Empty if it named no cell."""
    place: str
    cause: str

    @classmethod
    def of(cls, warning: Fault, read: ReadCase) -> Remark:
        place = warning.place if isinstance(warning.place, str) else spell(warning.place)
        for path, cell in read.places.items():
            if place.startswith(f"{cell} ("):
                return cls(path, place[len(cell) + 2 : -1], warning.cause)
        return cls((), place, warning.cause)

    def located(self, read: ReadCase) -> Fault:
        cell = read.places.get(tuple(self.path)) if self.path else None
        return Fault(f"{cell} ({self.place})" if cell else self.place, self.cause)


class Figures(NamedTuple):
    days: Array
    probes: dict[str, History]
    summary: Values
    lifts: list[Values]
    members: list[Values]
    """Each member in each lift."""
    worst_of_members: dict[str, Values]
    """By the member's name: each value from the lift that governs it."""
    remarks: list[Remark]
    nodes: int
    steps: int

    @classmethod
    def of(cls, result: Result, read: ReadCase) -> Figures:
        names = dict.fromkeys(member.name for member in result.members)
        return cls(
            result.days,
            dict(result.probes),
            result.summary(),
            [lift.to_dict() for lift in result.lifts],
            [member.to_dict() for member in result.members],
            {name: _worst([member for member in result.members if member.name == name]) for name in names},
            [Remark.of(warning, read) for warning in result.warnings if warning not in read.warnings],
            int(result.mesh.nodes),
            result.steps,
        )

    def warnings(self, read: ReadCase) -> list[Fault]:
        """Those of the reader and those of the solver, with the cells of `read`."""
        return [*read.warnings, *(remark.located(read) for remark in self.remarks)]

    def to_bytes(self) -> bytes:
        columns = {name: history.columns() for name, history in self.probes.items()}
        plain = self._asdict() | {"days": None, "probes": {name: list(own) for name, own in columns.items()}}
        text = np.frombuffer(json.dumps(plain).encode(), np.uint8)
        file = io.BytesIO()
        np.savez(
            file,
            text=text,
            days=self.days,
            histories=np.array([one for own in columns.values() for one in own.values()], float),
        )
        return file.getvalue()

    @classmethod
    def from_bytes(cls, data: bytes) -> Figures:
        with np.load(io.BytesIO(data), allow_pickle=False) as saved:
            plain, days, histories = json.loads(saved["text"].tobytes()), saved["days"], saved["histories"]
        rows = iter(histories)
        probes = {name: History.of_columns({key: next(rows) for key in keys}) for name, keys in plain["probes"].items()}
        remarks = [Remark(tuple(path), place, cause) for path, place, cause in plain["remarks"]]
        return cls(**plain | {"days": days, "probes": probes, "remarks": remarks})


def _worst(in_lifts: Sequence[MemberResult]) -> Values:
    """The keys of the bars go with the width."""
    values, first = {id(member): member.to_dict() for member in in_lifts}, in_lifts[0]
    worst = {}
    for key in values[id(first)]:
        measures = (key.removesuffix("_age"), first.assessment.goes_with(key), WIDTH, INDEX)
        member = next(filter(None, (governing(in_lifts, measure) for measure in measures)), first)
        worst[key] = values[id(member)].get(key)
    return worst | {
        "verdict": worst_verdict(member.verdict for member in in_lifts),
        "volume": sum(member.casting.volume for member in in_lifts),
    }
