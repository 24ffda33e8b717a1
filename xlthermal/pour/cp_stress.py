"""CP stress through a pour, in one pass over the temperatures."""

from __future__ import annotations

import math

import numpy as np

from xlthermal.arrays import Array
from xlthermal.concrete import cp
from xlthermal.concrete.restraint import Factors
from xlthermal.pour.hardening import Properties
from xlthermal.pour.layout import moment
from xlthermal.pour.mesh import Mesh, Part
from xlthermal.pour.records import StressRecord
from xlthermal.pour.thermal import Frames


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
        self._highest = -math.inf
        self._curvature = 0.0

    def add(self, frames: Frames, properties: list[Properties], hottest: Array) -> None:
        """`hottest` is the highest temperature of the new concrete in each shown row."""
        pieces = [
            (part, self._sections[part.number], frames.temperatures[:, part.points], cp.over_steps(modulus))
            for part, (modulus, _) in zip(frames.parts, properties, strict=True)
            if part.number in self._sections
        ]
        sums = (section.sums(temperatures, moduli) for _, section, temperatures, moduli in pieces)
        plane = cp.free_plane(sum(sums, np.zeros((len(frames.days) - 1, 5))))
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
        signal = self._signal(frames, plane, hottest)
        turn = 0
        if signal.max() > self._highest:
            turn = int(signal.argmax()) + 1
            self._highest, self.switch_day = signal.max(), float(frames.days[turn])
            self._unswitched.add(frames, properties, before, slice(turn))
            self.record = self._unswitched.copy()
        elif self.record is self._unswitched:
            self.record = self._unswitched.copy()
        self._unswitched.add(frames, properties, before, slice(turn, None))
        self.record.add(frames, properties, steps(rm2), slice(turn, None))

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
