"""The probes' histories: kept at every step, and read on the output days."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array
from xlthermal.concrete.cracking import crack_index
from xlthermal.fem.basis import lagrange
from xlthermal.pour.case.layout import position
from xlthermal.pour.case.strength import least_strength
from xlthermal.pour.heat.steps import TimeSteps
from xlthermal.pour.model.mesh import Mesh
from xlthermal.pour.model.meshed_member import MeshedMember
from xlthermal.pour.model.model import Model
from xlthermal.pour.stress.hardening import Properties
from xlthermal.pour.stress.interface import MOVEMENTS, Stresses
from xlthermal.verdict import Extreme

_SAME_DAY = 1e-8


class History(NamedTuple):
    """A probe's values on the output days. NaN where there is no value."""

    temperature: Array
    stress: Array
    stress_z: Array
    tensile_strength: Array
    crack_index: Array
    movements: Mapping[str, Array]
    """Those of `MOVEMENTS` that the method of stress gives."""

    def columns(self) -> dict[str, Array]:
        return {name: getattr(self, name) for name in QUANTITIES if name in self._fields} | dict(self.movements)

    @classmethod
    def of_columns(cls, columns: Mapping[str, Array]) -> History:
        movements = {name: values for name, values in columns.items() if name in MOVEMENTS}
        return cls(**{name: values for name, values in columns.items() if name not in movements}, movements=movements)


QUANTITIES = (*History._fields[:-1], *MOVEMENTS)


class ProbeRecord:
    """Each table has a row for each shown step, and a column a probe."""

    def __init__(self, mesh: Mesh) -> None:
        self._mesh = mesh
        self._days: list[Array] = []
        self._at_event: list[Array] = []
        self._tables: list[Array] = []
        self._latest_stress = np.zeros((2 + len(MOVEMENTS), len(mesh.probe_places)))

    def add(self, steps: TimeSteps, properties: list[Properties], stresses: Stresses | None) -> None:
        days = steps.days[steps.shown]
        self._days.append(days)
        self._at_event.append(np.full(len(days), steps.at_event))
        temperature = steps.shown_by_block()
        strength = {part.number: own.strength[steps.shown] for part, own in zip(steps.parts, properties, strict=True)}
        by_block = (temperature, strength, *((stresses.governing, stresses.along) if stresses else ({}, {})))
        tables = np.array([self._at_probes(one, len(days)) for one in by_block])
        movements = (
            stresses.movements.swapaxes(0, 1) if stresses else np.full((len(MOVEMENTS), *tables.shape[1:]), np.nan)
        )
        tables = np.concatenate([tables, movements])

        # An event's row shows the instant before it.
        stress = tables[2:]
        before, self._latest_stress = self._latest_stress, np.nan_to_num(stress[:, -1])
        if steps.at_event:
            stress[:, 0] = np.where(np.isnan(stress[:, 0]), np.nan, before)
        self._tables.append(tables)

    def _at_probes(self, tables: Mapping[int, Array], rows: int) -> Array:
        """A block's table has a column for each of its points, or one for them all."""
        read = np.full((rows, len(self._mesh.probe_places)), np.nan)
        for probe, (part, point) in enumerate(self._mesh.probe_places):
            if part.number in tables:
                read[:, probe] = tables[part.number][:, point % tables[part.number].shape[1]]
        return read

    def on(self, days: Array) -> dict[str, History]:
        rows, weights = _resampling(np.concatenate(self._days), np.concatenate(self._at_event), days)
        tables = np.concatenate(self._tables, axis=1).transpose(0, 2, 1)
        given = [n for n in range(len(MOVEMENTS)) if not np.isnan(tables[4 + n]).all()]
        tables = tables[[0, 1, 2, 3, *(4 + n for n in given)]]
        temperature, strength, stress, along, *moved = np.einsum("qpdr,dr->qpd", tables[:, :, rows], weights)
        strength = np.maximum(strength, 0.0)
        least = np.array([least_strength(self._mesh.case, part.material) for part, _ in self._mesh.probe_places])
        index = np.asarray(crack_index(np.maximum(strength, least[:, None]), stress))
        return {
            probe.name: History(
                temperature[n],
                stress[n],
                along[n],
                strength[n],
                index[n],
                {MOVEMENTS[m]: own[n] for m, own in zip(given, moved, strict=True)},
            )
            for n, probe in enumerate(self._mesh.case.probes)
        }


def with_probes(
    model: Model, member: MeshedMember, probes: Mapping[str, History], peak: Extreme, local: Extreme | None
) -> tuple[Extreme, Extreme | None]:
    """A member's peak and lowest local index. A probe is read between the steps too, and may pass them by a hair."""
    mesh, days = model.mesh, model.output_days
    for probe, (part, point) in zip(mesh.case.probes, mesh.probe_places, strict=True):
        if probe.name not in probes or part not in member.points or not member.points[part][point]:
            continue
        history, place = probes[probe.name], position(probe)
        block = mesh.case.blocks[mesh.layout.holders(place)[0]].name
        row = np.nan_to_num(history.temperature, nan=-np.inf).argmax()
        if history.temperature[row] > peak.value:
            peak = Extreme(float(history.temperature[row]), float(days[row]), block, place)
        row = np.nan_to_num(history.crack_index, nan=np.inf).argmin()
        if local and history.crack_index[row] < local.value and mesh.counted(part.places[[point]], days[row])[0]:
            local = Extreme(float(history.crack_index[row]), float(days[row]), block, place)
    return peak, local


def _resampling(days: Array, at_event: Array, wanted: Array) -> tuple[Array, Array]:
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
