"""Linear transient conduction on a small basis.

Between two events the matrices are constant. The solution then lies, to any accuracy, in a rational
Krylov space grown from the load patterns. On that space the equations separate
into modes, and each mode is integrated exactly. So a step of any length is stable, nothing rings after a
sudden change, and the number of steps has almost no bearing on the cost.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import cycle

import numpy as np

from xlthermal.arrays import Array
from xlthermal.fem.loads import PARABOLA, Load
from xlthermal.fem.network import Network, Solver

TOLERANCE = 0.01
"""The basis grows until its newest vectors change no temperature by more than this, in K."""
_IN_A_SOLID = 1.0
"""The tolerance for a solid, whose mesh is less exact, in K.

The estimate is at the worst node, minutes after an event; later the error is under 0.01 K.
"""

_POLE_SPACING = 60.0
_MOST_ROUNDS = 200
_DEPENDENT = 1e-9


def integrate(network: Network, loads: Sequence[Load], times: Array) -> tuple[Array, Array]:
    """Solve for the temperature, starting from zero.

    Return weights and a basis whose product is the temperature, with a row for each time after the first.
    """
    steps = times[1:] - times[:-1]
    patterns = np.array([load.pattern for load in loads]).reshape(len(loads), network.size)
    signals = np.array([load.signal for load in loads]).reshape(len(loads), 3, len(steps))
    span = (times[-1] - times[0]) / steps[0]
    count = max(1, math.ceil(math.log(span, _POLE_SPACING)))
    solvers = cycle([network.factor(steps[0] * span ** ((i + 0.3) / count) / 2) for i in range(count)])

    space = _Space(network, next(solvers)(patterns.T).T)
    rounds = 3 + math.ceil((1.0 if network.bulky else 1.5) * math.log(span))
    while space.rounds < _MOST_ROUNDS:
        for _ in range(rounds):
            space.grow(next(solvers))
        basis = space.with_uniform()
        rates, modes = np.linalg.eigh(basis @ (network.matrix @ basis.T))
        weights = _march(np.maximum(rates, 0), patterns @ basis.T @ modes, signals, steps) @ modes.T
        newest = slice(space.sizes[-3], space.sizes[-1])
        if (abs(weights[:, newest]).max(axis=0) @ abs(basis[newest])).max() <= (
            _IN_A_SOLID if network.bulky else TOLERANCE
        ):
            return weights, basis
        rounds = 2 + space.rounds // 4
    raise ArithmeticError("the temperature solution did not converge")


class _Space:
    """Vectors that are orthonormal with the capacities as weights."""

    def __init__(self, network: Network, seeds: Array) -> None:
        self._stored, self._size = network.stored, network.size
        self._store = np.empty((16 * len(seeds), network.size))
        self.sizes = [0]
        self.sizes.append(self._add(seeds))

    @property
    def rounds(self) -> int:
        return len(self.sizes) - 2

    def grow(self, solve: Solver) -> None:
        front = self._store[self.sizes[-2] : self.sizes[-1]]
        self.sizes.append(self._add(solve(self._stored(front).T).T if len(front) else front))

    def with_uniform(self) -> Array:
        """Return the vectors together with the uniform field, which makes the heat balance exact.

        The space does not grow from the uniform field.
        """
        size = self._add(np.ones((1, self._size)))
        return self._store[:size]

    def _add(self, candidates: Array) -> int:
        """Store what is new in the candidates after the known vectors, and return the new count."""
        size = self.sizes[-1]
        if size + len(candidates) > len(self._store):
            self._store = np.concatenate([self._store, np.empty_like(self._store)])
        for vector in candidates:
            known = self._store[:size]
            weighted = self._stored(vector)
            before = vector.dot(weighted)
            vector = vector - known.dot(weighted).dot(known)
            vector -= known.dot(self._stored(vector)).dot(known)  # once is not enough in floating point
            after = vector.dot(self._stored(vector))
            if after > _DEPENDENT**2 * before:
                self._store[size] = vector / math.sqrt(after)
                size += 1
        return size


def _march(rates: Array, patterns: Array, signals: Array, steps: Array) -> Array:
    """Solve dq/dt + rate q = load exactly, for every mode and step."""
    lengths, which = np.unique(steps.astype(np.float32), return_inverse=True)
    decay, moments = _moments(lengths.astype(float)[:, None] * rates)
    response = PARABOLA @ moments.reshape(3, -1)
    forcing = (signals * steps).transpose(1, 2, 0) @ patterns
    history = (response.reshape(moments.shape)[:, which] * forcing).sum(axis=0)
    decay = decay[which]
    # q[n] = decay[n] q[n-1] + history[n], summed over strides that double.
    stride = 1
    while stride < len(steps):
        history[stride:] += decay[stride:] * history[:-stride]
        decay[stride:] = decay[stride:] * decay[:-stride]
        stride *= 2
    return history


def _moments(z: Array) -> tuple[Array, Array]:
    """exp(-z), and the integrals of s^k exp(-z (1 - s)) over s from 0 to 1 for k = 0, 1, 2."""
    small = z < 0.02  # the closed form cancels here, so a series takes over
    safe = np.where(small, 1.0, z)
    zeroth = -np.expm1(-safe) / safe
    first = (1 - zeroth) / safe
    second = np.where(small, 1 / 3 - z * (1 / 12 - z * (1 / 60 - z / 360)), (1 - 2 * first) / safe)
    first = np.where(small, (1 - z * second) / 2, first)
    zeroth = np.where(small, 1 - z * first, zeroth)
    return np.exp(-z), np.array([zeroth, first, second])
