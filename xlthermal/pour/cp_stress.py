"""CP stress through a pour, in one pass over the temperatures."""

from __future__ import annotations

import math

import numpy as np

from xlthermal.arrays import Array
from xlthermal.concrete import cp
from xlthermal.concrete.restraint import Factors
from xlthermal.pour.creep import Creep
from xlthermal.pour.hardening import Properties, with_shrinkage
from xlthermal.pour.layout import moment
from xlthermal.pour.mesh import Mesh, Part
from xlthermal.pour.records import StressRecord
from xlthermal.pour.thermal import Frames

_Piece = tuple[Part, cp.Section, Array, Array]


def sections(mesh: Mesh) -> dict[int, cp.Section]:
    """Each member's points as a piece of the CP section. Of a solid, only the nodes at its least z have an area."""
    members = [part for part in mesh.parts if part.block.role == "member"]
    middle = (min(part.block.y0 for part in members) + max(part.block.y1 for part in members)) / 2
    return {part.number: _section(part, middle) for part in members}


def _section(part: Part, middle: float) -> cp.Section:
    box, expansion = part.box, part.material.expansion or 0.0
    x, y = np.hstack([box.coordinates, part.gauges.T])[:2]
    areas = np.append(box.volumes * (box.indices[2:] == 0).all(axis=0), np.zeros(len(part.gauges)))
    if box.axes[0].radial:
        return cp.Section(y - middle, areas / (2 * np.pi * x), expansion, x)
    return cp.Section(y - middle, areas, expansion)


def _free_plane(pieces: list[_Piece], frames: Frames) -> cp.Plane:
    sums = (section.sums(temperatures, moduli) for _, section, temperatures, moduli in pieces)
    return cp.free_plane(sum(sums, np.zeros((len(frames.days) - 1, 5))))


class CpStress:
    """The switch from R_M1 to R_M2 falls at a maximum, which is not known until the run is over.

    So two records are kept. One never switches. The other is a copy of it, made at the highest value so
    far and carried on with R_M2.
    """

    def __init__(self, mesh: Mesh, factors: Factors) -> None:
        assert mesh.case.restraint is not None
        self.factors, self._switch = factors, mesh.case.restraint.switch
        self._sections = sections(mesh)
        self.record = self._unswitched = StressRecord(mesh)
        self.switch_day: float | None = None
        self.hottest_at_switch = self._highest = -math.inf
        self._curvature = 0.0

    def add(self, frames: Frames, properties: list[Properties], hottest: Array) -> None:
        """`hottest` is the highest temperature of the new concrete in each shown row."""
        strained = with_shrinkage(frames, properties)
        pieces = self._pieces(strained, properties)
        plane = _free_plane(pieces, frames)
        rn, rm1, rm2 = self.factors

        def steps(rm: float) -> dict[int, Array]:
            return {
                part.number: section.stress_steps(plane, temperatures, moduli, rn, rm)
                for part, section, temperatures, moduli in pieces
                if part.number in self.record.followed
            }

        before = steps(rm1)
        if rm2 == rm1:
            self.record.add(frames, properties, before)
            return
        thermal = plane if strained is frames else _free_plane(self._pieces(frames, properties), frames)
        signal = self._signal(frames, thermal, hottest)
        turn = 0
        if signal.max() > self._highest:
            turn = int(signal.argmax()) + 1
            self._highest, self.switch_day = signal.max(), float(frames.days[turn])
            self.hottest_at_switch = float(hottest[turn - 1])
            self._unswitched.add(frames, properties, before, slice(turn))
            self.record = self._unswitched.copy()
        elif self.record is self._unswitched:
            self.record = self._unswitched.copy()
        self._unswitched.add(frames, properties, before, slice(turn, None))
        self.record.add(frames, properties, steps(rm2), slice(turn, None))

    def _pieces(self, frames: Frames, properties: list[Properties]) -> list[_Piece]:
        return [
            (part, self._sections[part.number], frames.temperatures[:, part.points], cp.over_steps(modulus))
            for part, (modulus, *_) in zip(frames.parts, properties, strict=True)
            if part.number in self._sections
        ]

    def _signal(self, frames: Frames, plane: cp.Plane, hottest: Array) -> Array:
        """For each step, the quantity at whose first maximum the switch falls."""
        switch = self._switch
        if switch == "temperature":
            return hottest
        if switch == "curvature":
            summed = self._curvature + np.cumsum(plane.curvature)
            self._curvature = summed[-1]
            return abs(summed)
        return np.minimum(frames.days[1:], moment(switch))


class CreepingCpStress:
    """With creep, each step needs the stress before it, so the day of the switch must be known beforehand.

    Creep is one more free strain, which the section's plane and its restraint treat as they do temperature.
    """

    def __init__(self, mesh: Mesh, plain: CpStress) -> None:
        self.factors, self.switch_day, self.hottest_at_switch = plain.factors, plain.switch_day, plain.hottest_at_switch
        self.record, self.creep = StressRecord(mesh), Creep(())
        self._stress, self._expansions = np.zeros((2, mesh.size))
        self._shapes, self._moments, self._loads = (
            np.zeros((2, mesh.size)),
            np.zeros((mesh.size, 3)),
            np.zeros((mesh.size, 2)),
        )
        found = sections(mesh)
        for part in mesh.parts:
            if section := found.get(part.number):
                own = part.points
                self._shapes[:, own], self._moments[own], self._loads[own] = (
                    section.shapes,
                    section.moments,
                    section.loads,
                )
                self._expansions[own] = section.expansion
        self._members = set(found)

    def add(self, frames: Frames, properties: list[Properties], hottest: Array) -> None:
        count, (rn, rm1, rm2) = frames.temperatures.shape[1], self.factors
        shapes, moments, loads = self._shapes[:, :count], self._moments[:count], self._loads[:count]
        self.creep.prepare(frames, properties, slice(None))
        steps = cp.changes(with_shrinkage(frames, properties).temperatures) * self._expansions[:count]
        for row, (day, step) in enumerate(zip(frames.days[1:].tolist(), steps, strict=True)):
            moduli, strain = self.creep.begin(row)
            strain += step
            strain *= moduli
            (axial, first, second), (force, moment) = moduli.dot(moments).tolist(), strain.dot(loads).tolist()
            centroid = first / axial if axial else 0.0
            rm = rm1 if self.switch_day is None or day <= self.switch_day else rm2
            curvature = (1 - rm) * (moment - centroid * force) / (second - centroid * first) if axial else 0.0
            stretch = (1 - rn) * force / axial if axial else 0.0
            np.subtract(moduli * np.dot((stretch - curvature * centroid, curvature), shapes), strain, out=step)
            self.creep.end(step)
        totals = self._stress[:count] + np.cumsum(steps, axis=0)
        self._stress[:count] = totals[-1]
        self.creep.check(slice(None), -totals)
        followed = [part for part in frames.parts if part.number in self.record.followed & self._members]
        self.record.add(frames, properties, {part.number: steps[:, part.points] for part in followed})
