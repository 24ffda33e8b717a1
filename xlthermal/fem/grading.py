"""Element edges along one axis: small at chosen lines, growing away from them."""

from __future__ import annotations

import math
from collections.abc import Mapping
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array

_SLACK = 1e-9  # rounding must not change the element count when a section is moved or mirrored
FAR = 7.5  # m
_FAR_RATIO = 256.0  # four elements at a solid's usual growth
_FAR_START = 0.5  # of the size that is wanted, as the scaling to fit gives on average


class Outside(NamedTuple):
    """Beyond two coordinates, elements start larger by a factor and have a growth of their own."""

    first: float
    last: float
    growth: float
    factor: float
    is_endless: bool = False
    """Whether what lies there stands for a half-space, whose extent must not show in the result."""


def graded_edges(
    lines: Mapping[float, float], growth: float, largest: float = math.inf, outside: Outside | None = None
) -> Array:
    """Edges that include every line.

    `lines` maps a coordinate to the element size wanted there, which is infinite if any size will do.
    Neighbouring elements differ by about the factor `growth`, and none exceeds `largest`.

    >>> graded_edges({0.0: 1.0, 7.0: math.inf}, growth=2).tolist()
    [0.0, 1.0, 3.0, 7.0]
    """
    inner = smoothed(lines, growth, largest)
    outer = inner
    if outside and (outside.factor, outside.growth) != (1, growth):
        outer = smoothed({line: outside.factor * size for line, size in lines.items()}, outside.growth, largest)
    edges = [min(lines)]
    for low, high in pairwise(sorted(lines)):
        if outside and (high <= outside.first or low >= outside.last):
            sizes = _fill(high - low, outer[low], outer[high], outside.growth, largest)
            is_far = high - low >= FAR and (low == min(lines) or high == max(lines))
            if is_far and outside.is_endless and outside.factor > 1 and largest == math.inf:
                sizes = _stretched(sizes, high - low, outside.growth)
        else:
            sizes = _fill(high - low, inner[low], inner[high], growth, largest)
        scale = (high - low) / sum(sizes)
        edges += [low + scale * distance for distance in accumulate(sizes[:-1])] + [high]
    return np.array(edges)


def _stretched(sizes: list[float], length: float, growth: float) -> list[float]:
    """Size the elements of a wide stretch of ground, so that their count and first size do not depend on its width.

    Otherwise a larger ground would change the mesh at the concrete, and the result with it.
    """
    count, first = max(round(math.log(_FAR_RATIO, growth)), 2), _FAR_START * min(sizes)
    if min(sizes) not in (sizes[0], sizes[-1]) or max(sizes) not in (sizes[0], sizes[-1]) or count * first >= length:
        return sizes
    roots = np.roots([*[first] * (count - 1), first - length])
    ratio = float(max(root.real for root in roots if abs(root.imag) < 1e-9))
    stretched = [first * ratio**number for number in range(count)]
    return stretched if sizes[0] < sizes[-1] else stretched[::-1]


def smoothed(lines: Mapping[float, float], growth: float, largest: float) -> dict[float, float]:
    """Limit the element size at each line to what can be reached by growth from the other lines."""
    return {
        line: min(largest, *(size + (growth - 1) * abs(line - other) for other, size in lines.items()))
        for line in lines
    }


def _fill(length: float, first: float, last: float, growth: float, largest: float) -> list[float]:
    """Return element sizes that cover at least `length`. They are laid from both ends, the smaller size first."""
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
