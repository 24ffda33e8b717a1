"""What is kept of one method's stress as a run passes.

Stress is followed as its ratio to the tensile strength, which is the inverse of the crack index.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping

import numpy as np

from xlthermal.arrays import Array
from xlthermal.codes.member import CORE, LOCAL, SURFACE
from xlthermal.concrete.cracking import crack_index
from xlthermal.pour.case.strength import least_strength
from xlthermal.pour.heat.steps import TimeSteps
from xlthermal.pour.model.mesh import Mesh, Part
from xlthermal.pour.model.meshed_member import MeshedMember, Samples
from xlthermal.pour.model.model import Model
from xlthermal.pour.model.sampling import Tables
from xlthermal.pour.results.envelope import Envelope, greatest_of
from xlthermal.pour.results.extremes import Field, Greatest, value_of
from xlthermal.pour.results.trend import Trend
from xlthermal.pour.stress.hardening import Properties
from xlthermal.pour.stress.interface import Stresses
from xlthermal.pour.stress.ratios import ratios_at, strengths_of
from xlthermal.verdict import Extreme


class SampledIndex:
    """The lowest index at a member's own points in its core, or on its faces."""

    def __init__(self, mesh: Mesh, samples: Samples) -> None:
        self._samples, self._trend = samples, Trend(mesh.layout, len(samples.sampler))
        self._greatest: Extreme | None = None
        self.curve = Envelope()
        """The greatest ratio at each step. Beside it is the strength at that point."""

    def add(self, days: Array, stresses: Tables, strengths: Tables) -> None:
        """The tables have a row for each of `days` after the first."""
        columns = self._samples.counted_on(days[0])
        if not len(columns):
            return
        ratios, strength = ratios_at(self._samples.sampler, stresses, strengths)
        self._trend.add(days[1:], ratios)
        steps, worst = np.arange(len(ratios)), columns[ratios[:, columns].argmax(axis=1)]
        greatest = ratios[steps, worst]
        self.curve.add(days[1:], greatest, strength[steps, worst])
        step = greatest.argmax()
        if self._greatest is None or greatest[step] > self._greatest.value:
            place = self._samples.sampler.place(worst[step])
            self._greatest = Extreme(float(greatest[step]), float(days[1 + step]), *place)

    def lowest(self) -> Extreme | None:
        return self._greatest and _as_index(self._greatest)

    def forecast(self, end: float) -> float:
        """A low estimate of what the index will fall to after the end."""
        return float(crack_index(1.0, self._trend.forecast()[self._samples.counted_on(end)].max(initial=0.0)))


class LocalIndex:
    """The lowest index at any node of a member, but for the zones at corners and pipes."""

    def __init__(self, mesh: Mesh, member: MeshedMember) -> None:
        self._mesh, self._member = mesh, member
        self._trends = {part: Trend(mesh.layout, len(part.places)) for part in member.parts}
        self._counted: dict[tuple[Part, int], Array] = {}
        self.greatest: Greatest | None = None
        self.curve = Envelope()

    def _counted_on(self, part: Part, day: float) -> Array:
        key = part, self._mesh.zone_count(day)
        if key not in self._counted:
            is_own = self._member.points[part]
            counted = is_own & self._mesh.counted(part.places, day)
            self._counted[key] = counted if counted.any() else is_own
        return self._counted[key]

    def add(self, part: Part, days: Array, ratios: Array, strength: Array) -> None:
        self._trends[part].add(days[1:], ratios)
        counted, steps, size = self._counted_on(part, days[0]), np.arange(len(ratios)), part.node_count
        worst = np.where(counted, ratios, -np.inf).argmax(axis=1)
        greatest = ratios[steps, worst]
        self.curve.add(days[1:], greatest, strength[steps, worst % strength.shape[1]])
        step = greatest.argmax()
        if greatest[step] > value_of(self.greatest):
            place, nodal = part.places[worst[step]], ratios[step, :size].copy()
            self.greatest = Greatest(greatest[step], days[1 + step], part, place, nodal, counted[:size])

    def lowest(self) -> Extreme | None:
        return self.greatest and _as_index(self.greatest.between_nodes(self._mesh))

    def forecast(self, end: float) -> float:
        ratios = (trend.forecast()[self._counted_on(part, end)].max() for part, trend in self._trends.items())
        return float(crack_index(1.0, max(ratios)))


def _as_index(ratio: Extreme) -> Extreme:
    return ratio._replace(value=float(crack_index(1.0, ratio.value)))


class MemberStress:
    def __init__(self, mesh: Mesh, member: MeshedMember) -> None:
        self.parts = [part for part in member.parts if part.material.fc91 is not None]
        """The parts that have a tensile strength. With none, the member has no index."""
        self.sampled = {CORE: SampledIndex(mesh, member.core), SURFACE: SampledIndex(mesh, member.surface)}
        self.local = LocalIndex(mesh, member)
        self.indices: dict[str, SampledIndex | LocalIndex] = {**self.sampled, LOCAL: self.local}

    def cracking_day(self, names: Iterable[str]) -> float | None:
        """The day on which the first of some indices reaches 1."""
        table = greatest_of(self.indices[name].curve for name in names)
        if table is None or table[1].max() < 1:
            return None
        step = int((table[1] >= 1).argmax())
        days, ratios = table[:2, max(step - 1, 0) : step + 1]
        return float(np.interp(1.0, ratios, days))

    def strengths(self, extremes: Mapping[str, Extreme | None]) -> dict[str, float]:
        """For each index, the tensile strength where and when it is lowest."""
        found = {}
        for name, index in self.indices.items():
            if (lowest := extremes[name]) and (table := greatest_of([index.curve])) is not None:
                found[name] = float(table[2, abs(table[0] - lowest.day).argmin()])
        return found


class StressRecord:
    def __init__(self, model: Model) -> None:
        mesh: Mesh = model.mesh
        self.members = {member: MemberStress(mesh, member) for member in model.members}
        self._least_strength = {part: least_strength(mesh.case, part.material) for part in mesh.new}
        self._envelope = np.full(mesh.size, np.nan)
        self._worst = -math.inf
        self.fields: dict[str, Field] = {}

    def worst_days(self) -> list[float]:
        """The day of each member's lowest core index so far, and of its lowest surface index."""
        lowest = (index.lowest() for own in self.members.values() for index in own.sampled.values())
        return [extreme.day for extreme in lowest if extreme]

    def add(self, steps: TimeSteps, properties: list[Properties], stresses: Stresses) -> None:
        if steps.at_event:
            return
        strengths = strengths_of(steps, properties)
        judged = [own for member, own in self.members.items() if member.cast <= steps.days[0] and own.parts]
        parts = list(dict.fromkeys(part for own in judged for part in own.parts))
        for index in (index for own in judged for index in own.sampled.values()):
            index.add(steps.days, stresses.governing, strengths)
        for part in parts:
            strength = np.maximum(strengths[part.number], self._least_strength[part])
            ratios = stresses.governing[part.number] / strength
            np.fmax(self._envelope[part.points], ratios.max(axis=0), out=self._envelope[part.points])
            for own in (own for own in judged if part in own.parts):
                own.local.add(part, steps.days, ratios, strength)

        worst = max((own.local.greatest for own in judged), key=value_of, default=None)
        if worst is not None and worst.value > self._worst:
            self._worst = worst.value
            row = steps.days[1:].searchsorted(worst.day)
            stress = np.full(steps.temperatures.shape[1], np.nan)
            for part in parts:
                stress[part.points] = stresses.governing[part.number][row]
            self.fields = {"stress": Field(stress, float(worst.day)), "stress_ratio": Field(self._envelope, None)}
