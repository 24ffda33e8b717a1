"""Creep at every point of a pour, as a modulus and a free strain for each step.

It is the model of `concrete.creep`, with the material's own modulus and age. So that a point needs only a few
numbers, the day by which the slow parts trail the stress is a first-order lag. A stress tensor creeps with
its elastic Poisson's ratio, and its first invariant tells whether it is higher than ever before.
"""

from __future__ import annotations

import math

import numpy as np

from xlthermal.arrays import Array, Indices
from xlthermal.concrete import creep
from xlthermal.concrete.cp import changes, over_steps
from xlthermal.pour.case.strength import compressive_strength, elastic_modulus
from xlthermal.pour.heat.steps import TimeSteps
from xlthermal.pour.model.mesh import Part
from xlthermal.pour.stress.hardening import Properties

FRESH = 1.0
"""N/mm²: the modulus of concrete that has not set."""


def creeps(part: Part) -> bool:
    return part.material.creep != "psi" and part.material.fc91 is not None


class Creep:
    """For each step, call `begin` and then `end`. Stress has a column for each site, and perhaps a row a component."""

    def __init__(self, components: tuple[int, ...]) -> None:
        self._state = np.zeros((5, *components, 0))
        """The stress, its lagging copy, the two Kelvin units, and the change of stress in the step."""
        self._owed = np.zeros((*components, 0))
        self._memory = np.zeros((4, 0))
        self._last_step = 1.0
        self.is_overloaded = False

    def prepare(self, steps: TimeSteps, properties: list[Properties], sites: Indices | slice) -> None:
        """`sites` picks each site's point. New sites come after the old."""
        self._steps, self._sites = changes(steps.days).tolist(), sites
        shape = len(self._steps), steps.temperatures.shape[1]
        self._tables, self._halves = np.zeros((shape[0], 4, shape[1])), np.full(shape, np.inf)
        constants = np.zeros(shape[1])
        for part, own in zip(steps.parts, properties, strict=True):
            elastic, rapid, flow, lost = self._tables[:, :, part.points].swapaxes(0, 1)
            elastic[:] = compliance = 1 / np.maximum(over_steps(own.modulus), FRESH)
            if creeps(part):
                mix = part.material
                model = creep.Model(mix.humidity or 0.0, mix.notional_thickness or 0.0, mix.cement_type)
                at_28, clock = float(elastic_modulus(mix, 28.0)), changes(np.asarray(model.flow_clock(own.age)))
                elastic += creep.DELAYED * creep.FIRST_DAY / at_28
                rapid[:] = compliance * model.rapid_share(over_steps(own.age))
                flow[:], lost[:] = clock * model.basic_flow / at_28, clock / model.final
                constants[part.points] = creep.DELAYED / at_28
                self._halves[:, part.points] = np.maximum(compressive_strength(mix, own.age[1:]), 1.0) / 2
        self._delayed = constants[sites]
        if more := len(self._delayed) - self._memory.shape[1]:
            self._state, self._owed, self._memory = (
                np.concatenate([old, np.zeros((*old.shape[:-1], more))], axis=-1)
                for old in (self._state, self._owed, self._memory)
            )

    def begin(self, row: int) -> tuple[Array, Array]:
        """The step's modulus, and its creep if the stress did not change, as stress over modulus."""
        step, state = self._steps[row], self._state
        elastic, self._rapid, flow, lost = self._tables[row][:, self._sites]
        least, greatest, either_way, last_change = self._memory
        kept = math.exp(-step)
        mean_kept = -math.expm1(-step) / step if step else 1.0
        taken = 0.5 - (1 - mean_kept) / step if step > 1e-4 else step / 6
        first, second = (-math.expm1(-rate * step) for rate in creep.KELVIN_RATES)
        mean = np.array([1 - mean_kept, mean_kept, 0.0, 0.0, taken])
        self._advance = np.outer((0, 0, first * creep.KELVIN_SHARES[0], second * creep.KELVIN_SHARES[1]), mean)
        self._advance += (
            (1, 0, 0, 0, 1),
            (1 - kept, kept, 0, 0, 1 - mean_kept),
            (0, 0, 1 - first, 0, 0),
            (0, 0, 0, 1 - second, 0),
        )
        lagging, undone = _mixed(np.array((mean[:4], (0, 0, first, second))), state[:4])
        drive = np.maximum(flow - lost * either_way / (greatest - least + 1e-30), 0.0)
        drive += self._delayed * (first * creep.KELVIN_SHARES[0] + second * creep.KELVIN_SHARES[1])

        # Rapid flow depends on where the stress ends. That is guessed from the last step, and made good in the next.
        guess = last_change * min(step / self._last_step, 2.0) + 1e-12
        self._share = self._excess(_level(state[0]) + guess) / guess
        self._last_step = step or self._last_step
        return 1 / (
            elastic + taken * drive + self._rapid * self._share
        ), drive * lagging - self._delayed * undone + self._owed

    def _excess(self, level: Array) -> Array:
        return level - np.minimum(np.maximum(level, self._memory[0]), self._memory[1])

    def end(self, change: Array) -> None:
        state, (least, greatest, either_way, last_change) = self._state, self._memory
        state[4] = change
        state[:4] = _mixed(self._advance, state)
        level, last_change[:] = _level(state[0]), _level(change)
        excess = self._excess(level)
        self._owed = self._rapid * (np.minimum(excess / (last_change + 1e-300), 1.0) - self._share) * change
        either_way += self._rapid * abs(excess)
        np.minimum(least, level, out=least)
        np.maximum(greatest, level, out=greatest)

    def check(self, rows: int | slice, compression: Array) -> None:
        self.is_overloaded |= bool((compression > self._halves[rows][..., self._sites]).any())


def _mixed(weights: Array, state: Array) -> Array:
    return weights.dot(state.reshape(len(state), -1)).reshape(len(weights), *state.shape[1:])


def _level(stress: Array) -> Array:
    return stress if stress.ndim == 1 else stress[0] + stress[1] + stress[2]
