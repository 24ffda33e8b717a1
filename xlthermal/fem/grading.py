"""Element edges along one axis: small at chosen lines, growing away from them."""

from __future__ import annotations

import math
from collections.abc import Mapping
from itertools import accumulate, pairwise

import numpy as np

from xlthermal.arrays import Array

_SLACK = 1e-9  # rounding must not change the element count when a section is moved or mirrored


def graded_edges(lines: Mapping[float, float], growth: float, largest: float = math.inf) -> Array:
    """Edges that include every line.

    `lines` maps a coordinate to the element size wanted there, which is infinite if any size will do.
    Neighbouring elements differ by about the factor `growth`, and none exceeds `largest`.

    >>> graded_edges({0.0: 1.0, 7.0: math.inf}, growth=2).tolist()
    [0.0, 1.0, 3.0, 7.0]
    """
    wanted = {
        line: min(largest, *(size + (growth - 1) * abs(line - other) for other, size in lines.items()))
        for line in lines
    }
    edges = [min(lines)]
    for low, high in pairwise(sorted(lines)):
        sizes = _fill(high - low, wanted[low], wanted[high], growth, largest)
        scale = (high - low) / sum(sizes)
        edges += [low + scale * distance for distance in accumulate(sizes[:-1])] + [high]
    return np.array(edges)


def _fill(length: float, first: float, last: float, growth: float, largest: float) -> list[float]:
    """Sizes that reach at least `length`, laid from both ends, the smaller first."""
    if min(first, last) >= length * (1 - _SLACK):
        return [length]
    left: list[float] = []
    right: list[float] = []
    remaining = length
    while remaining > _SLACK * length:
        smaller = min(first, last) * (1 + _SLACK)
        if first <= smaller:
            left.append(first)
            remaining -= first
            first = min(largest, first * growth)
        if last <= smaller:
            right.append(last)
            remaining -= last
            last = min(largest, last * growth)
    return left + right[::-1]
