"""What is kept of a member's temperatures as a run passes."""

from __future__ import annotations

import math

from xlthermal.arrays import Array
from xlthermal.codes.member import DIFFERENCE, PEAK
from xlthermal.pour.heat.steps import TimeSteps
from xlthermal.pour.model.mesh import Mesh
from xlthermal.pour.model.meshed_member import MeshedMember
from xlthermal.pour.results.envelope import Envelope
from xlthermal.pour.results.extremes import Field, Greatest, value_of
from xlthermal.pour.results.trend import Trend
from xlthermal.verdict import Extreme

YOUNG = 3.0
"""Days in which frost would stop the concrete from gaining the strength that is assumed."""


class HeatRecord:
    def __init__(self, mesh: Mesh, member: MeshedMember) -> None:
        self._mesh, self._member = mesh, member
        self._peak: Greatest | None = None
        self._core: Greatest | None = None
        """The hottest point at the time of the greatest difference."""
        self._difference = -math.inf
        self._face = 0, 0.0
        """The column of the coolest face's middle at that time, and its temperature."""
        self.fields: dict[str, Field] = {}
        self.coldest = self.coldest_when_young = math.inf
        self.hottest_at_end = -math.inf
        self.hottest_trend = Trend(mesh.layout, 1)
        self.difference_trend = Trend(mesh.layout, 1)
        self.hottest_curve, self.difference_curve = Envelope(), Envelope()

    def add(self, steps: TimeSteps) -> None:
        cast = self._member.cast
        if steps.days[0] < cast:
            return
        days, table = steps.days[steps.shown], steps.temperatures[steps.shown]
        own = table[:, self._member.nodes]
        hottest, coldest = own.max(axis=1), own.min(axis=1)
        self.hottest_at_end = hottest[-1]
        self.hottest_trend.add(days, hottest[:, None])
        self.hottest_curve.add(days, hottest)
        row = hottest.argmax()
        if hottest[row] > value_of(self._peak):
            self._peak = self._hottest_point(days[row], table[row])
            self.fields[PEAK] = Field(table[row].copy(), float(days[row]))

        self.coldest = min(self.coldest, coldest.min())
        self.coldest_when_young = coldest[days <= cast + YOUNG].min(initial=self.coldest_when_young)

        columns = self._member.middles.counted_on(steps.days[0])
        if not len(columns):
            return
        faces = self._member.middles.sampler.read(steps.shown_by_block())[:, columns]
        difference = hottest - faces.min(axis=1)
        self.difference_trend.add(days, difference[:, None])
        self.difference_curve.add(days, difference)
        row = difference.argmax()
        if difference[row] > self._difference:
            self._difference = difference[row]
            self._core = self._hottest_point(days[row], table[row])
            self._face = int(columns[faces[row].argmin()]), float(faces[row].min())
            self.fields[DIFFERENCE] = Field(table[row].copy(), float(days[row]))

    def _hottest_point(self, day: float, field: Array) -> Greatest:
        node = self._member.nodes[field[self._member.nodes].argmax()]
        part = next(part for part in self._member.parts if part.first <= node < part.nodes.stop)
        is_own = self._member.points[part][: part.node_count]
        return Greatest(field[node], day, part, part.places[node - part.first], field[part.nodes].copy(), is_own)

    def peak(self) -> Extreme:
        assert self._peak is not None
        return self._peak.between_nodes(self._mesh)

    def difference(self) -> Extreme | None:
        """Return the greatest difference, placed at its point on the surface."""
        if self._core is None:
            return None
        core, (column, surface) = self._core.between_nodes(self._mesh), self._face
        return Extreme(core.value - surface, core.day, *self._member.middles.sampler.place(column))
