"""A long series of elastic solves whose stiffness and loads both drift."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from xlthermal.arrays import Array
from xlthermal.fem.elasticity import Continuum
from xlthermal.fem.iteration import Operator, conjugate_gradients

TOLERANCE = 3e-4
"""The error allowed in a step, in the energy norm, against the largest restrained step so far."""
_REMEMBERED = 12
_DRIFT = 3.0  # a preconditioner is renewed when stiffnesses have changed this much against each other
_MOST_ITERATIONS = 1000


class Equilibrium:
    """Each step starts from the best mix of the latest answers, and then iterates.

    What a step leaves out of balance is part of the next step's load, so errors do not add up.
    """

    def __init__(
        self, continuum: Continuum, free: Array, preconditioner: Callable[[Array], Operator], scale: float = 0.0
    ) -> None:
        """`scale` is that of an earlier series, whose stress this one takes over."""
        self._continuum, self._free, self._make = continuum, free, preconditioner
        self._made_for: Array | None = None
        self.scale = scale
        self._answers = np.zeros((_REMEMBERED, continuum.size))
        self._roots = np.zeros((_REMEMBERED, continuum.components, len(continuum.weights)))
        """The answers' strains, scaled so that the energy is a weighted sum of their squares."""
        self._count = 0

    def step(self, stress: Array, locked: Array, moduli: Array) -> Array:
        """The change of stress. `locked` is the change if nothing could move, and `stress` the total before."""
        body, weights = self._continuum, moduli * self._continuum.weights
        self.scale = max(self.scale, float(((locked**2).sum(axis=0) / (moduli * body.bulk)) @ body.weights))
        if self.scale == 0:
            return locked
        loads = -body.forces((stress + locked) * body.weights) * self._free
        ratio = moduli / self._made_for if self._made_for is not None else np.array([1.0, np.inf])
        if ratio.max() > _DRIFT * ratio.min():
            self._precondition, self._made_for, ratio = self._make(moduli), moduli, np.ones(1)

        def apply(displacement: Array) -> Array:
            return body.forces(body.unit_stress(body.strain(displacement)) * weights) * self._free

        allowed = TOLERANCE**2 * self.scale * ratio.min()
        guess = self._guess(loads, weights)
        answer, count = conjugate_gradients(
            apply, self._precondition, loads, guess, lambda r, z: bool(r @ z <= allowed), _MOST_ITERATIONS
        )
        strain = body.strain(answer)
        if count:
            self._remember(answer, strain)
        return locked + moduli * body.unit_stress(strain)

    def _guess(self, loads: Array, weights: Array) -> Array:
        known = min(self._count, _REMEMBERED)
        energies = np.zeros((known, known))
        for component in range(self._continuum.components):
            roots = self._roots[:known, component]
            energies += (roots * weights) @ roots.T
        values, vectors = np.linalg.eigh(energies)
        sound = values > 1e-11 * values.max(initial=0.0)
        shares = vectors[:, sound] @ (self._answers[:known] @ loads @ vectors[:, sound] / values[sound])
        return shares @ self._answers[:known]

    def _remember(self, answer: Array, strain: Array) -> None:
        body, slot = self._continuum, self._count % _REMEMBERED
        mean = strain[:3].mean(axis=0)
        roots = strain * np.sqrt(body.shear)
        roots[:3] = (strain[:3] - mean) * np.sqrt(2 * body.shear) + mean * np.sqrt(body.bulk)
        size = max(float(np.linalg.norm(roots)), 1e-100)
        self._answers[slot], self._roots[slot] = answer / size, roots / size
        self._count += 1
