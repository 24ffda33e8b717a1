"""Stiffness and tensile strength at every point as the concrete ages."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array, Values
from xlthermal.codes.code import Exposure
from xlthermal.concrete.ageing import effective_age
from xlthermal.pour.case.shrinkage import shrinkage_of
from xlthermal.pour.case.strength import (
    STANDING_AGE,
    effective_modulus,
    elastic_modulus,
    tensile_strength,
)
from xlthermal.pour.heat.steps import TimeSteps
from xlthermal.pour.model.mesh import Part
from xlthermal.pour.model.model import Model


class Properties(NamedTuple):
    """The properties of one part, with a row for each time. Each has a column for every point, or one for them all."""

    modulus: Array
    strength: Array
    """NaN where the material has no `fc91`."""
    age: Array
    shrinkage: Array | None = None


def with_shrinkage(steps: TimeSteps, properties: list[Properties]) -> TimeSteps:
    """For stress: the temperatures that would give the same free strain."""
    if all(own.shrinkage is None for own in properties):
        return steps
    temperatures = steps.temperatures.copy()
    for part, own in zip(steps.parts, properties, strict=True):
        if own.shrinkage is not None and part.material.expansion:
            temperatures[:, part.points] -= own.shrinkage / part.material.expansion
    return steps._replace(temperatures=temperatures)


class Hardening:
    """Follows every point's age. It must be given all the steps, in order."""

    def __init__(self, model: Model, peaks: Mapping[str, float]) -> None:
        """`peaks` holds the day of its lift's own peak for each block, by name, where ψ needs it."""
        self._method = model.layout.case.analysis.age
        self._model, self._strains = model, model.layout.case.basis.strains
        self._peaks = peaks
        self._hottest: dict[int, Array] = {}
        self._ages: dict[int, Array] = {}
        self._ages_at_peak: dict[int, Array] = {}

    def properties(self, steps: TimeSteps) -> list[Properties]:
        return [self._properties(part, steps) for part in steps.parts]

    def _properties(self, part: Part, steps: TimeSteps) -> Properties:
        material, shape = part.material, (len(steps.days), 1)
        if material.fc91 is None:
            return Properties(np.full(shape, material.modulus or 0.0), np.full(shape, np.nan), np.zeros(shape))
        if part.block.cast is None:
            age = np.full(shape, STANDING_AGE)
        elif self._method == "calendar":
            age = steps.days[:, None] - part.start
        else:
            before = self._ages.get(part.number, 0.0)
            age = effective_age(steps.days, steps.temperatures[:, part.points], self._method, before)
            self._ages[part.number] = age[-1]
        if material.creep == "psi":
            since = self._age_at_peak(part, steps.days, age) if material.psi_from == "peak" else material.psi_from
            modulus = effective_modulus(material, age, since)
        else:
            modulus = elastic_modulus(material, age)
        strengths = np.asarray(tensile_strength(material, age))
        if part.block.cast is None:  # it hardens and shrinks no further, but goes on creeping
            return Properties(np.asarray(modulus), strengths, age + steps.days[:, None])
        return Properties(np.asarray(modulus), strengths, age, self._shrinkage(part, steps, age))

    def _shrinkage(self, part: Part, steps: TimeSteps, effective_age: Array) -> Array | None:
        material, age = part.material, steps.days[:, None] - part.start
        if not material.shrinks:
            return None
        case, is_of_mix = self._model.layout.case, material.name in self._strains
        thickness = self._thicknesses[part.number] if is_of_mix and material.shrinkage == "both" else np.nan
        hottest = self._hottest_so_far(part, steps) if is_of_mix else np.nan
        return np.asarray(shrinkage_of(case, material, Exposure(effective_age, age, hottest, thickness)))

    def _hottest_so_far(self, part: Part, steps: TimeSteps) -> Array:
        """Each point's highest temperature, up to its lift's own peak: a later lift or season does not count."""
        temperatures = steps.temperatures[:, part.points]
        before = self._hottest.get(part.number, temperatures[0])
        # The step that holds the peak counts, so that nothing jumps as the peak moves past the end of a step.
        counts = np.append(False, steps.days[:-1] < self._peaks.get(part.block.name, np.inf))
        hottest = np.maximum(np.maximum.accumulate(np.where(counts[:, None], temperatures, -np.inf)), before)
        self._hottest[part.number] = hottest[-1]
        return hottest

    @cached_property
    def _thicknesses(self) -> dict[int, float]:
        """The drying thickness of each block: its member's, or its lift's if that is less.

        A block in no lift has its own.
        """
        found = {part.number: min(part.bounds.sizes) for part in self._model.mesh.parts}
        for member in sorted(self._model.members, key=lambda member: -member.casting.thickness):
            thickness = member.casting.least_thickness
            found |= {part.number: thickness for part, is_own in member.points.items() if is_own.mean() >= 0.5}
        return found

    def _age_at_peak(self, part: Part, days: Array, age: Array) -> Values:
        """Infinite until the peak has come."""
        if part.block.cast is None:
            return 0.0
        peak = self._peaks.get(part.block.name, np.inf)
        if days[0] < peak <= days[-1]:
            row = days.searchsorted(peak)
            share = (days[row] - peak) / (days[row] - days[row - 1])
            self._ages_at_peak[part.number] = age[row] - share * (age[row] - age[row - 1])
        return self._ages_at_peak.get(part.number, np.inf)
