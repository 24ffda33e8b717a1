"""Loads: a fixed pattern in space times a signal in time."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array

PARABOLA = np.array([[1, -4, 3], [0, 6, -6], [0, -2, 3]])
"""Takes a step's start, mean and end to a parabola, in powers of the fraction of the step gone."""


class Load(NamedTuple):
    """`signal` has three rows, for each step's start, mean and end. Within a step it is a parabola."""

    pattern: Array
    signal: Array


def _halves(function: Callable[[Array], Array], times: Array) -> tuple[Array, Array, Array]:
    values = function(np.concatenate([times, (times[:-1] + times[1:]) / 2]))
    return values[: len(times) - 1], values[len(times) :], values[1 : len(times)]


def steady(times: Array) -> Array:
    """The signal that is always 1."""
    return np.ones((3, len(times) - 1))


def sampled(function: Callable[[Array], Array], times: Array) -> Array:
    """The signal that follows a smooth function of time."""
    start, middle, end = _halves(function, times)
    return np.array([start, (start + 4 * middle + end) / 6, end])


def rate_of(total: Callable[[Array], Array], times: Array) -> Array:
    """The signal that is the rate of a running total. Every step delivers exactly its share."""
    start, middle, end = _halves(total, times)
    change = np.array([4 * middle - 3 * start - end, end - start, 3 * end + start - 4 * middle])
    return change / (times[1:] - times[:-1])
