"""What is kept of a run as it passes: the probes' histories, the extremes, and the fields at those."""

from __future__ import annotations

import copy
import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array
from xlthermal.fem.basis import lagrange
from xlthermal.pour.hardening import Properties
from xlthermal.pour.mesh import Mesh, Part
from xlthermal.pour.thermal import Frames

_SAME_DAY = 1e-8
LEAST_STRENGTH = 0.05
"""N/mm². At setting, strength starts from zero, and the index of a trifling stress would do so too."""


class Snapshot(NamedTuple):
    """The greatest value of something so far, with the field over the existing points at that time."""

    value: float = -math.inf
    day: float = 0.0
    part: Part | None = None
    field: Array = np.empty(0)
    beside: Array = np.empty(0)
    """Whatever else is needed to describe that moment."""


def resampling(days: Array, at_event: Array, wanted: Array) -> tuple[Array, Array]:
    """Rows and weights that interpolate a history by cubics, never across an event.

    The cubics are in the square root of the time since the event, which is how a surface first responds.
    A wanted day on an event belongs to the stage that begins there; one before the first gets NaN.
    """
    firsts = np.flatnonzero(at_event)
    stage = days[firsts].searchsorted(wanted + _SAME_DAY) - 1
    lasts = np.append(firsts[1:], len(days)) - 1
    first = np.clip(days.searchsorted(wanted) - 2, firsts[stage], lasts[stage] - 3)
    rows = first[:, None] + np.arange(4)
    since = days[firsts[stage]]
    weights = lagrange(np.sqrt(days[rows] - since[:, None]), np.sqrt(np.maximum(wanted - since, 0.0)))
    weights[stage < 0] = np.nan
    return rows, weights


class TemperatureRecord:
    def __init__(self, mesh: Mesh) -> None:
        self.mesh = mesh
        self.days: list[Array] = []
        self.at_event: list[Array] = []
        self.probes: list[Array] = []
        self.peak = self.difference = Snapshot()
        self.coldest, self.last = math.inf, -math.inf
        """Of the new concrete: the lowest temperature ever, and the highest in the latest row."""
        self._pours = [
            (
                [part for part in mesh.new if part.number in pour],
                [(mesh.layout.covered_from(f), point) for f, point in mesh.face_middles.items() if f.block in pour],
            )
            for pour in mesh.layout.pours()
        ]

    def add(self, frames: Frames) -> Array:
        """Take in the shown rows, and return the highest temperature of the new concrete in each."""
        days, table = frames.days[frames.shown], frames.temperatures[frames.shown]
        self.days.append(days)
        self.at_event.append(np.full(len(days), frames.at_event))
        self.probes.append(table.take(self.mesh.probes, axis=1, mode="clip"))
        self.probes[-1][:, self.mesh.probes >= table.shape[1]] = np.nan
        highest = np.full(len(days), -np.inf)
        for parts, faces in self._pours:
            if not parts or parts[0].first >= table.shape[1]:
                continue
            each = np.array([table[:, part.nodes].max(axis=1) for part in parts])
            core = each.max(axis=0)
            highest = np.maximum(highest, core)
            row = core.argmax()
            if core[row] > self.peak.value:
                self.peak = Snapshot(core[row], days[row], parts[each[:, row].argmax()], table[row].copy())
            self.coldest = min(self.coldest, *(table[:, part.nodes].min() for part in parts))
            exposed = np.array([point for until, point in faces if frames.days[0] < until], dtype=np.intp)
            if len(exposed):
                surface = table[:, exposed]
                difference = core - surface.min(axis=1)
                row = difference.argmax()
                if difference[row] > self.difference.value:
                    part, point = parts[each[:, row].argmax()], exposed[[surface[row].argmin()]]
                    self.difference = Snapshot(difference[row], days[row], part, table[row].copy(), point)
        self.last = highest[-1]
        return highest


class StressRecord:
    """Stress is followed as its ratio to the tensile strength, the inverse of the crack index."""

    def __init__(self, mesh: Mesh) -> None:
        self.mesh = mesh
        self.stress = np.zeros(mesh.size)
        self.envelope = np.full(mesh.size, np.nan)
        self.probes: list[Array] = []
        self.worst = Snapshot()
        self._judged = {part.number for part in mesh.new if part.material.fc91 is not None}
        probed = {mesh.holder(probe).number for probe in range(len(mesh.probes))}
        self.followed = self._judged | probed
        """The blocks whose stress is reported."""

    def copy(self) -> StressRecord:
        twin = copy.copy(self)
        twin.stress, twin.envelope, twin.probes = self.stress.copy(), self.envelope.copy(), list(self.probes)
        return twin

    def add(
        self,
        frames: Frames,
        properties: list[Properties],
        steps: Mapping[int, Array],
        rows: slice = slice(None),
    ) -> None:
        """Take in some rows of each block's changes of stress, a row a step. Those rows are used up."""
        days = frames.days[1:][rows]
        if not len(days):
            return
        probes = np.full((len(days), len(self.mesh.probes)), np.nan)
        self.probes.append(probes)
        worst, tables = None, []
        for part, (_, strength, *_) in zip(frames.parts, properties, strict=True):
            if part.number not in steps:
                continue
            table, before = steps[part.number][rows], self.stress[part.points].copy()
            table[0] += before
            np.cumsum(table, axis=0, out=table)
            self.stress[part.points] = table[-1]
            self.mesh.read_probes(part, before[None] if frames.at_event else table, probes)
            if part.number in self._judged and not frames.at_event:
                tables.append((part, table))
                ratio = table / np.maximum(strength[1:][rows], LEAST_STRENGTH)
                envelope = ratio.max(axis=0)
                np.fmax(self.envelope[part.points], envelope, out=self.envelope[part.points])
                point = (envelope if part.counted is None else np.where(part.counted, envelope, -np.inf)).argmax()
                if envelope[point] > self.worst.value:
                    worst = ratio[:, point].argmax()
                    self.worst = Snapshot(envelope[point], days[worst], part, beside=ratio[worst].copy())
        if worst is not None:
            field = np.full(frames.temperatures.shape[1], np.nan)
            for part, table in tables:
                field[part.points] = table[worst]
            self.worst = self.worst._replace(field=field)
