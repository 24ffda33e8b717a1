"""Creep by Model Code 2010 at every point of a pour, as a modulus and a free strain for each step.

Each change of stress loads a chain of Kelvin units, whose sizes depend on the effective age at that time. The units
then creep by the calendar. So a point keeps only the creep that each unit still owes, and not its history of stress.
"""

from __future__ import annotations

import numpy as np

from xlthermal.arrays import Array, Indices
from xlthermal.concrete import model_code
from xlthermal.concrete.cp import changes, over_steps
from xlthermal.pour.case.material import Material
from xlthermal.pour.case.strength import elastic_modulus, growing_strength
from xlthermal.pour.heat.steps import TimeSteps
from xlthermal.pour.stress.creep import FRESH, Creep, creeps
from xlthermal.pour.stress.hardening import Properties

_UNITS = len(model_code.RETARDATION_TIMES)


def creep_model(materials: list[Material], components: tuple[int, ...]) -> Creep | ChainCreep:
    """A case has one model of creep."""
    return ChainCreep(components) if any(one.creep == "mc2010" for one in materials) else Creep(components)


class ChainCreep:
    """It is used as `Creep` is."""

    def __init__(self, components: tuple[int, ...]) -> None:
        self._owed = np.zeros((_UNITS, *components, 0))
        self._as_stress = (_UNITS, *(1 for _ in components), -1)
        self._chains = np.zeros((1, 1 + _UNITS))
        """The compliance of each unit, with a row for each material and age at loading. The first row has no creep."""
        self._first_rows: dict[Material, int] = {}
        self.is_overloaded = False

    def _first_row(self, material: Material) -> int:
        if material not in self._first_rows:
            fcm, modulus = float(growing_strength(material, 28.0)), float(elastic_modulus(material, 28.0))
            chain = model_code.kelvin_chain(fcm, material.humidity or 100.0, material.notional_thickness or 1.0)
            self._first_rows[material] = len(self._chains)
            self._chains = np.vstack([self._chains, chain.T / modulus])
        return self._first_rows[material]

    def prepare(self, steps: TimeSteps, properties: list[Properties], sites: Indices | slice) -> None:
        """`sites` picks each site's point. New sites come after the old."""
        shape = len(steps.days) - 1, steps.temperatures.shape[1]
        elastic, rows, self._halves = np.empty(shape), np.zeros(shape, dtype=np.intp), np.full(shape, np.inf)
        for part, own in zip(steps.parts, properties, strict=True):
            elastic[:, part.points] = 1 / np.maximum(over_steps(own.modulus), FRESH)
            if creeps(part):
                mix = part.material
                cement = "rapid" if mix.cement_type == "ultra" else mix.cement_type
                rows[:, part.points] = self._first_row(mix) + model_code.chain_column(over_steps(own.age), cement)
                self._halves[:, part.points] = np.maximum(growing_strength(mix, own.age[1:]), 1.0) / 2
        self._elastic, self._rows, self._sites = elastic[:, sites], rows[:, sites], sites

        # The stress is taken to change at an even rate through a step.
        spans = np.maximum(changes(steps.days)[:, None] / model_code.RETARDATION_TIMES, 1e-12)
        self._released = -np.expm1(-spans)
        self._left = self._released / spans
        """Of the creep that a step's own change of stress causes in each unit, the share that comes after the step."""
        self._taken = np.column_stack([np.ones(len(spans)), 1 - self._left])
        if more := self._rows.shape[1] - self._owed.shape[-1]:
            self._owed = np.concatenate([self._owed, np.zeros((*self._owed.shape[:-1], more))], axis=-1)

    def begin(self, row: int) -> tuple[Array, Array]:
        """The step's modulus, and its creep if the stress did not change, as stress over modulus."""
        chains, owed = self._chains.take(self._rows[row], axis=0), self._owed.reshape(_UNITS, -1)
        self._later = (chains[:, 1:] * self._left[row]).T.reshape(self._as_stress)
        creep = self._released[row].dot(owed).reshape(self._owed.shape[1:])
        owed *= 1 - self._released[row, :, None]
        return 1 / (self._elastic[row] + chains.dot(self._taken[row])), creep

    def end(self, change: Array) -> None:
        self._owed += self._later * change

    def check(self, rows: int | slice, compression: Array) -> None:
        self.is_overloaded |= bool((compression > self._halves[rows][..., self._sites]).any())
