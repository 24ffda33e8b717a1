"""The discrete conduction problem, C dT/dt + K T = loads, and the factors that solve it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.linalg import lapack

from xlthermal.arrays import Array, Indices
from xlthermal.fem.direct import symmetric_solver
from xlthermal.fem.frontal import Substructure
from xlthermal.fem.iteration import conjugate_gradients

Solver = Callable[[Array], Array]

_UNBALANCED = 5e-4  # K; an iteration ends when the heat left over would warm no node by more
_ROUGH = 1e-6
_WIDEST_BAND = 200  # past this, a general sparse factor is smaller and quicker than a banded one


@dataclass(frozen=True)
class Network:
    """Nodes with a heat capacity, linked to each other and, by `leak`, to surroundings at zero."""

    capacity: Array
    first: Indices
    second: Indices
    conductance: Array
    leak: Array
    bulky: bool = False
    """Whether a factor would be too large, as it is for a solid of many nodes."""
    mass: sparse.csr_array | None = None
    """The matrix C, where it is not diagonal. `capacity` is then only near the sum of each row."""
    dissection: Substructure | None = None
    """With one, a bulky network is factored after all. That pays where each node has many links."""

    def stored(self, temperatures: Array) -> Array:
        """Return C times the temperatures, for one field or for a row of each."""
        return self.capacity * temperatures if self.mass is None else (self.mass @ temperatures.T).T

    @property
    def size(self) -> int:
        return len(self.capacity)

    @cached_property
    def _diagonal(self) -> Array:
        ends = (np.bincount(end, self.conductance, self.size) for end in (self.first, self.second))
        return sum(ends, self.leak)

    @cached_property
    def matrix(self) -> sparse.coo_array:
        """The conduction matrix K."""
        nodes = np.arange(self.size)
        rows = np.concatenate([self.first, self.second, nodes]).astype(np.int32)  # a product reads less memory
        columns = np.concatenate([self.second, self.first, nodes]).astype(np.int32)
        values = np.concatenate([-self.conductance, -self.conductance, self._diagonal])
        return sparse.coo_array((values, (rows, columns)), shape=(self.size, self.size))

    @cached_property
    def _band(self) -> Array | None:
        """The lower band of K as LAPACK stores it, or None if it is too wide."""
        apart = abs(self.first - self.second)
        depth = int(apart.max(initial=0)) + 1
        if depth > _WIDEST_BAND:
            return None
        cells = np.minimum(self.first, self.second) * depth + apart
        band = np.bincount(cells, -self.conductance, self.size * depth).astype(float, copy=False)
        band[::depth] = self._diagonal
        return band.reshape(self.size, depth).T

    def _system(self, step: float) -> sparse.sparray:
        return step * self.matrix + (sparse.diags_array(self.capacity) if self.mass is None else self.mass)

    def factor(self, step: float) -> Solver:
        """Return a solver of (C + step K) x = b, for one b or for a column of each.

        If the network is bulky, the solver is only approximate.
        """
        if self.dissection:
            return self.dissection.solver(self._system(step).tocsr())
        if self.bulky:
            return self._roughly(step)
        if self.mass is not None or self._band is None:
            return symmetric_solver(self._system(step))
        band = step * self._band
        band[0] += self.capacity
        cholesky, failed = lapack.dpbtrf(band, lower=1, overwrite_ab=1)
        if failed:
            raise ArithmeticError("the conduction matrix is not positive definite")
        return lambda loads: lapack.dpbtrs(cholesky, loads, lower=1)[0]

    def _roughly(self, step: float) -> Solver:
        """Return an approximate solver. It is enough to grow a basis, since the equations on any basis are exact."""
        matrix = self._system(step).tocsr()
        scale = 1 / matrix.diagonal()

        def solve(loads: Array) -> Array:
            if loads.ndim == 2:
                return np.array([solve(column) for column in loads.T]).reshape(loads.shape[::-1]).T
            allowed = _ROUGH**2 * (loads @ (scale * loads))
            return conjugate_gradients(
                matrix.dot, scale.__mul__, loads, 0 * loads, lambda r, z: r @ z <= allowed, 5000
            )[0]

        return solve

    def solver(self, step: float) -> Callable[[Array, Array], Array]:
        """A solver of (C + step K) x = b that takes b and a guess at x. It iterates if the network is bulky."""
        if not self.bulky:
            solve = self.factor(step)
            return lambda loads, _: solve(loads)
        matrix = self._system(step).tocsr()
        precondition = self.factor(step) if self.dissection else (1 / matrix.diagonal()).__mul__

        def iterate(loads: Array, guess: Array) -> Array:
            def settled(residual: Array, _: Array) -> bool:
                return bool(abs(residual / self.capacity).max() <= _UNBALANCED)

            return conjugate_gradients(matrix.dot, precondition, loads, guess, settled, 5000)[0]

        return iterate

    def without(self, held: Array) -> tuple[Network, Indices]:
        """Return the network of the free nodes (where `held` is zero) and their numbers. Held nodes are kept at zero."""
        is_free = held == 0
        free = np.flatnonzero(is_free)
        if len(free) == self.size:
            return self, free
        number = np.cumsum(is_free) - 1
        kept = is_free[self.first] & is_free[self.second]
        leak = self.leak - self.matrix @ (~is_free).astype(float)
        first, second = number[self.first[kept]], number[self.second[kept]]
        mass = None if self.mass is None else self.mass[free][:, free]
        return Network(self.capacity[free], first, second, self.conductance[kept], leak[free], self.bulky, mass), free
