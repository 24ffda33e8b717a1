"""Stress through a pour by the Compensation Plane method."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array
from xlthermal.concrete import cp
from xlthermal.concrete.restraint import Factors
from xlthermal.pour.heat.steps import TimeSteps
from xlthermal.pour.model.box_mesh import BoxMesh
from xlthermal.pour.model.box_part import BoxPart
from xlthermal.pour.model.solver_mesh import SolverMesh
from xlthermal.pour.stress.creep import Creep, creeps
from xlthermal.pour.stress.hardening import Properties, with_shrinkage
from xlthermal.pour.stress.interface import Stresses, StressMethod, reported_blocks


class RestraintPeriod(NamedTuple):
    """How the section is held from one casting to the next."""

    cast: float
    factors: Factors
    switch_day: float | None = None
    """When R_M1 gives way to R_M2, if they differ."""

    def bending(self, days: Array) -> Array:
        """R_M in the steps that end on some days."""
        switch_day = np.inf if self.switch_day is None else self.switch_day
        return np.where(days <= switch_day + 1e-9, self.factors.rm1, self.factors.rm2)


def in_force(periods: Sequence[RestraintPeriod], day: float) -> RestraintPeriod:
    """The first also serves before the first casting."""
    return next((period for period in reversed(periods) if period.cast <= day), periods[0])


def sections(mesh: SolverMesh) -> dict[int, cp.Section]:
    """Each member's points as a piece of the CP section. Of a solid, only the nodes at its least z have an area."""
    assert isinstance(mesh, BoxMesh)
    members = [part for part in mesh.parts if part.block.role == "member"]
    middle = (min(part.block.y0 for part in members) + max(part.block.y1 for part in members)) / 2
    return {part.number: _section(part, middle) for part in members}


def _section(part: BoxPart, middle: float) -> cp.Section:
    box, expansion = part.box, part.material.expansion or 0.0
    x, y = part.places.T[:2]
    areas = np.append(box.volumes * (box.indices[2:] == 0).all(axis=0), np.zeros(len(part.sample_points)))
    if box.is_radial:
        return cp.Section(y - middle, areas / (2 * np.pi * x), expansion, x)
    return cp.Section(y - middle, areas, expansion)


def section_sums(pieces: dict[int, cp.Section], steps: TimeSteps, properties: list[Properties]) -> Array:
    """The sums of `cp.Section.sums` over the members that exist, a row a step."""
    sums = np.zeros((len(steps.days) - 1, 5))
    for part, own in zip(steps.parts, properties, strict=True):
        if part.number in pieces:
            sums += pieces[part.number].sums(steps.temperatures[:, part.points], cp.over_steps(own.modulus))
    return sums


def cp_method(mesh: SolverMesh, periods: Sequence[RestraintPeriod]) -> StressMethod:
    return CreepingCpStress(mesh, periods) if any(map(creeps, mesh.parts)) else CpStress(mesh, periods)


class CpStress:
    """Without creep the steps do not depend on each other, and are all worked out at once."""

    is_overloaded = False

    def __init__(self, mesh: SolverMesh, periods: Sequence[RestraintPeriod]) -> None:
        self._holdings = periods
        self._sections = sections(mesh)
        self._reported = reported_blocks(mesh) & self._sections.keys()
        self._stress = np.zeros(mesh.size)

    def advance(self, steps: TimeSteps, properties: list[Properties]) -> Stresses:
        steps = with_shrinkage(steps, properties)
        plane = cp.free_plane(section_sums(self._sections, steps, properties))
        period = in_force(self._holdings, steps.days[0])
        rn, rm = period.factors.rn, period.bending(steps.days[1:])
        stresses = {}
        for part, own in zip(steps.parts, properties, strict=True):
            if part.number in self._reported:
                temperatures, moduli = steps.temperatures[:, part.points], cp.over_steps(own.modulus)
                increments = self._sections[part.number].stress_steps(plane, temperatures, moduli, rn, rm)
                increments[0] += self._stress[part.points]
                stresses[part.number] = np.cumsum(increments, axis=0, out=increments)
                self._stress[part.points] = stresses[part.number][-1]
        return Stresses(stresses, stresses)


class CreepingCpStress:
    """CP stress with creep, where each step needs the stress before it.

    Creep is one more free strain, which the section's plane and its restraint treat as they do temperature.
    The arrays are those of `cp.Section`, for all the mesh's points at once. They are zero for the ground.
    """

    def __init__(self, mesh: SolverMesh, periods: Sequence[RestraintPeriod]) -> None:
        self._holdings = periods
        self._creep = Creep(())
        self._stress = np.zeros(mesh.size)
        self._expansions = np.zeros(mesh.size)
        self._shapes = np.zeros((2, mesh.size))
        self._moments = np.zeros((mesh.size, 3))
        self._loads = np.zeros((mesh.size, 2))
        pieces = sections(mesh)
        for part in mesh.parts:
            if section := pieces.get(part.number):
                self._expansions[part.points] = section.expansion
                self._shapes[:, part.points] = section.shapes
                self._moments[part.points] = section.moments
                self._loads[part.points] = section.loads
        self._reported = reported_blocks(mesh) & pieces.keys()

    @property
    def is_overloaded(self) -> bool:
        return self._creep.is_overloaded

    def advance(self, steps: TimeSteps, properties: list[Properties]) -> Stresses:
        count = steps.temperatures.shape[1]
        period = in_force(self._holdings, steps.days[0])
        thermal_strains = cp.changes(with_shrinkage(steps, properties).temperatures) * self._expansions[:count]
        increments = np.empty_like(thermal_strains)
        self._creep.prepare(steps, properties, slice(None))
        for row, rm in enumerate(period.bending(steps.days[1:]).tolist()):
            moduli, creep_strain = self._creep.begin(row)
            locked = moduli * (creep_strain + thermal_strains[row])
            increments[row] = moduli * self._movement(moduli, locked, period.factors.rn, rm) - locked
            self._creep.end(increments[row])
        totals = self._stress[:count] + np.cumsum(increments, axis=0)
        self._stress[:count] = totals[-1]
        self._creep.check(slice(None), -totals)
        stresses = {part.number: totals[:, part.points] for part in steps.parts if part.number in self._reported}
        return Stresses(stresses, stresses)

    def _movement(self, moduli: Array, locked: Array, rn: float, rm: float) -> Array | float:
        """The strain that the restraint allows at each point. `locked` is the modulus times the free strain."""
        count = len(moduli)
        axial, first_moment, second_moment = moduli.dot(self._moments[:count]).tolist()
        if not axial:
            return 0.0
        force, moment = locked.dot(self._loads[:count]).tolist()
        centroid = first_moment / axial
        stretch = (1 - rn) * force / axial
        curvature = (1 - rm) * (moment - centroid * force) / (second_moment - centroid * first_moment)
        return np.dot((stretch - curvature * centroid, curvature), self._shapes[:, :count])
