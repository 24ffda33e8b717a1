"""Transient conduction with sources of heat that depend on the temperature, step by step.

The scheme is the two-stage, L-stable, diagonally implicit Runge-Kutta method of second order. It is applied
to the temperature less the released heat, so heat is conserved whatever the step. Both stages share a
matrix, and the sources never enter it, so one factor serves every step of a length.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import sparse

from xlthermal.arrays import Array, Indices
from xlthermal.fem.loads import PARABOLA, Load
from xlthermal.fem.network import Network

TOLERANCE = 0.005
"""A step has converged when the heat assumed and the heat that results differ by less than this, in K."""

_GAMMA = 1 - math.sqrt(0.5)
_POOR_GUESS = 0.05  # K; a first guess this far out shows that the step is too long for the sources
_MOST_RISE = 3.0  # K in one step
_MOST_ITERATIONS = 8
_MOST_HALVINGS = 12


class NotConvergedError(ArithmeticError):
    def __init__(self, time: float) -> None:
        super().__init__(time)
        self.time = time


class Sources(NamedTuple):
    """Points that heat their nodes. Each has a clock (an effective age), from which its released rise follows."""

    nodes: Indices
    capacity: Array | sparse.csr_array
    """Of each point, or a matrix between the points."""
    released: Callable[[Array], Array]
    pace: Callable[[Array, Array], Array]
    """From the rise released and the temperature."""


class State(NamedTuple):
    time: float
    temperature: Array
    clocks: Array
    released: Array
    pace: Array
    trend: Array | float
    """How fast the pace was changing."""


class Stepper:
    def __init__(self, network: Network, sources: Sources, held: Array, fineness: float = 1.0) -> None:
        """`held` is the temperature of each held node, and NaN for the others."""
        self._sources, self._size, self._fineness = sources, network.size, fineness
        self._is_held = ~np.isnan(held)
        self._inner, free = network.without(self._is_held)
        self._held = np.nan_to_num(held)
        self._free: Indices | slice = free if self._is_held.any() else slice(None)
        self._from_held = -(network.matrix @ self._held)[self._free] if self._is_held.any() else 0.0
        self._warming = np.where(self._is_held, 0.0, 1 / network.capacity)
        self._solver = lru_cache(maxsize=3)(self._inner.solver)

    def march(self, temperature: Array, clocks: Array, loads: Sequence[Load], times: Array) -> Iterator[State]:
        """The state at each time after the first, and between them wherever a step had to be halved."""
        sources = self._sources
        released = sources.released(clocks)
        state = State(times[0], temperature, clocks, released, sources.pace(released, temperature[sources.nodes]), 0.0)
        patterns = np.array([load.pattern[self._free] for load in loads]).reshape(len(loads), self._inner.size)
        signals = np.array([load.signal for load in loads]).reshape(len(loads), 3, len(times) - 1)
        powers = signals.transpose(2, 0, 1) @ PARABOLA
        constant = None
        if (signals == signals[:, :1, :1]).all():
            constant = signals[:, 0, 0] @ patterns + self._from_held
        for number, (start, end) in enumerate(zip(times[:-1].tolist(), times[1:].tolist(), strict=True)):

            def flow(time: float, terms: Array = powers[number], start: float = start, end: float = end) -> Array:
                if constant is not None:
                    return constant
                gone = (time - start) / (end - start)
                return terms.dot((1.0, gone, gone * gone)).dot(patterns) + self._from_held

            # Quarters at first, because one long step would overshoot the finest detail of a sudden change.
            stops = np.linspace(start, end, 5)[1:].tolist() if number == 0 else [end]
            for stop in stops:
                pending = [stop]
                while pending:
                    reached = self._step(state, pending[-1], flow)
                    if reached is not None:
                        state = reached
                        if pending.pop() == end or number:
                            yield state
                    elif pending[-1] - state.time < (end - start) / 2**_MOST_HALVINGS:
                        raise NotConvergedError(state.time)
                    else:
                        pending.append((state.time + pending[-1]) / 2)

    def _gathered(self, rise: Array) -> Array:
        capacity = self._sources.capacity
        heat = capacity * rise if isinstance(capacity, np.ndarray) else capacity @ rise
        return np.bincount(self._sources.nodes, heat, self._size)

    def _step(self, state: State, end: float, flow: Callable[[float], Array]) -> State | None:
        """Take one step, or return None if the step is too long."""
        sources, free = self._sources, self._free
        step = end - state.time
        part = _GAMMA * step
        solve = self._solver(float(f"{part:.9e}"))
        before = state.temperature[free]
        stored = self._inner.stored(before)
        early, late = stored + part * flow(state.time + part), stored + part * flow(end)
        pace = np.maximum(state.pace + step * state.trend, 0.0)
        clocks = state.clocks + step / 2 * (state.pace + pace)
        released = sources.released(clocks)
        for iteration in range(_MOST_ITERATIONS):
            rise = released - state.released
            if not rise.max(initial=0.0) <= _MOST_RISE / self._fineness:
                return None
            midway = sources.released(state.clocks + part * (state.pace + _GAMMA / 2 * (pace - state.pace)))
            heat = self._gathered(midway - state.released)[free]
            first = solve(early + heat, before)
            carried = (1 / _GAMMA - 1) * (self._inner.stored(first) - stored - heat)
            temperature = self._held.copy()
            temperature[free] = solve(late + carried + self._gathered(rise)[free], first)

            pace = sources.pace(released, temperature[sources.nodes])
            clocks = state.clocks + step / 2 * (state.pace + pace)
            assumed, released = released, sources.released(clocks)
            mismatch = released - assumed
            worst = abs(mismatch).max(initial=0.0) * self._fineness**2
            if worst <= TOLERANCE:
                temperature += self._gathered(mismatch) * self._warming
                return State(end, temperature, clocks, released, pace, (pace - state.pace) / step)
            if iteration == 0 and not worst <= _POOR_GUESS:
                return None
        return None
