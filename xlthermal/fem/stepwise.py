"""Elastic solves one after another, for when each load depends on the stress before it."""

from __future__ import annotations

import numpy as np

from xlthermal.arrays import Array
from xlthermal.fem.equilibrium import Equilibrium

_REMEMBERED = 10


class Stepwise:
    """Each step starts from the best mix of the latest answers, and then iterates.

    What a step leaves out of balance is part of the next step's load, so errors do not add up.
    `tolerance` is the error allowed in a step, in the energy norm, against the largest restrained step so far.
    """

    def __init__(self, equilibrium: Equilibrium, tolerance: float, largest: float = 0.0) -> None:
        """`largest` is the energy of the largest restrained step in an earlier series, whose stress this one takes over."""
        self._equilibrium, self._tolerance, self.largest = equilibrium, tolerance, largest
        body = equilibrium.continuum
        self._strains, self._stresses = np.zeros((2, _REMEMBERED, body.components, len(body.weights)))
        """Of the latest answers, with the stresses for a unit modulus."""
        self._count = 0

    def step(self, stress: Array, locked: Array, moduli: Array) -> Array:
        """Return one step's change of stress. `locked` is the change if nothing could move; `stress` is the total before."""
        body = self._equilibrium.continuum
        self.largest = max(self.largest, float(((locked**2).sum(axis=0) / (moduli * body.bulk)) @ body.weights))
        if self.largest == 0:
            return locked
        strain = self._guess(stress + locked, moduli)[:, :, None]
        unbalanced = (stress + locked)[:, :, None] + body.unit_stress(strain, moduli[:, None])
        relief = self._equilibrium.relieve(unbalanced, moduli[:, None], self._tolerance**2 * self.largest)
        if relief.size:
            strain += relief
            self._remember(strain)
        return locked + moduli * body.unit_stress(strain)[:, :, 0]

    def _guess(self, unbalanced: Array, moduli: Array) -> Array:
        weights, known = self._equilibrium.continuum.weights, min(self._count, _REMEMBERED)
        strains = self._strains[:known].reshape(known, unbalanced.size)
        energies = strains @ (self._stresses[:known] * (moduli * weights)).reshape(strains.shape).T
        values, vectors = np.linalg.eigh(energies)
        vectors, values = (
            vectors[:, values > 1e-11 * values.max(initial=0.0)],
            values[values > 1e-11 * values.max(initial=0.0)],
        )
        loads = -strains @ (unbalanced * weights).ravel()
        return (vectors @ (loads @ vectors / values) @ strains).reshape(unbalanced.shape)

    def _remember(self, strain: Array) -> None:
        slot, strain = self._count % _REMEMBERED, strain / max(float(np.linalg.norm(strain)), 1e-100)
        self._strains[slot] = strain[:, :, 0]
        self._stresses[slot] = self._equilibrium.continuum.unit_stress(strain)[:, :, 0]
        self._count += 1
