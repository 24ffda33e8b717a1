"""What sensors in a member would read: its hottest point, and the middle of each face at a depth."""

from __future__ import annotations

import numpy as np

from xlthermal.arrays import Array, Point
from xlthermal.codes.member import Readings
from xlthermal.pour.case.faces import under_face
from xlthermal.pour.heat.steps import TimeSteps
from xlthermal.pour.model.meshed_member import MeshedMember
from xlthermal.pour.model.model import Model
from xlthermal.pour.model.sampling import Sampler


class SensorRecord:
    def __init__(self, model: Model, member: MeshedMember, depth: float) -> None:
        """`depth` is in m."""
        self._member, middles = member, member.middles.sampler.points
        places = [under_face(model.layout, member.casting, tuple(middle), depth) for middle in middles.tolist()]
        self._sampler = Sampler(model.mesh, member.cast, np.array(places).reshape(middles.shape))
        self._tables: list[Array] = []
        self._coolest: list[tuple[str, Point] | None] = []

    def add(self, steps: TimeSteps) -> None:
        if steps.days[0] < self._member.cast:
            return
        days = steps.days[steps.shown]
        columns = self._sampler.columns[self._member.middles.counted_on(steps.days[0])]
        surface = np.full(len(days), np.nan)
        if len(columns):
            read = self._sampler.read(steps.shown_by_block())[:, columns]
            places = [self._sampler.place(column) for column in columns]
            self._coolest += [places[number] for number in read.argmin(axis=1)]
            surface = read.min(axis=1)
        else:
            self._coolest += [None] * len(days)
        self._tables.append(
            np.array([days, steps.temperatures[steps.shown][:, self._member.nodes].max(axis=1), surface])
        )

    def readings(self, peak: float) -> Readings:
        """The hottest point may lie between the nodes, so the core's rise is scaled to the member's true peak."""
        days, core, surface = np.hstack(self._tables)
        rise = np.maximum(core - core[0], 0.0)
        return Readings(days, core + max(peak - core.max(), 0.0) * rise / max(rise.max(), 1e-9), surface, self._coolest)
