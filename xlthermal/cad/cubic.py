"""Cubic tetrahedra: shared nodes, volumes, and the mending of those that curving has turned inside out."""

from __future__ import annotations

from functools import cache
from itertools import product
from math import factorial

import numpy as np

from xlthermal.arrays import Array, Indices
from xlthermal.cad.interface import LATTICE

WEIGHTS = np.array(LATTICE) / 3
CORNERS = [LATTICE.index(tuple(3 * row)) for row in np.eye(4, dtype=int)]

_LEAST_JACOBIAN = 0.1
"""Anywhere in an element, as a share of that of the straight element."""
_MOST_MENDS = 12


def joined(corners: Indices, places: Array) -> tuple[Array, Indices]:
    """Points and positively oriented elements, from each element's four vertices and the places of its twenty nodes."""
    # A node is known by three vertices, each as often as its weight.
    thrice = np.array([np.repeat(np.arange(4), weights) for weights in LATTICE])
    keys = np.sort(corners[:, thrice], axis=2).reshape(-1, 3)
    _, first, nodes = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    points, elements = places.reshape(-1, 3)[first], nodes.reshape(-1, len(LATTICE))
    swapped = [LATTICE.index((b, a, c, d)) for a, b, c, d in LATTICE]
    backwards = _straight_jacobians(points, elements) < 0
    elements[backwards] = elements[backwards][:, swapped]
    return points, elements


def mended(points: Array, elements: Indices) -> Array | None:
    """The points, with every inverted element made straighter until it is sound. None if that fails."""
    straight = np.empty_like(points)
    straight[elements] = WEIGHTS @ points[elements[:, CORNERS]]
    least = _LEAST_JACOBIAN * _straight_jacobians(points, elements)
    if least.min() <= 0:
        return None
    points = points.copy()
    for _ in range(_MOST_MENDS):
        is_curved = (np.abs(points - straight).max(axis=1) > 1e-12)[elements].any(axis=1)
        curved = elements[is_curved]
        inverted = curved[_jacobians(points, curved).min(axis=1) < least[is_curved]]
        if not len(inverted):
            return points
        points[inverted] = straight[inverted] + 0.6 * (points[inverted] - straight[inverted])
    return None


def volumes(points: Array, elements: Indices) -> Array:
    return _jacobians(points, elements) @ _samples()[1]


def _straight_jacobians(points: Array, elements: Indices) -> Array:
    corners = points[elements[:, CORNERS]]
    return np.linalg.det(corners[:, 1:] - corners[:, :1])


def _jacobians(points: Array, elements: Indices) -> Array:
    along = [slopes @ points[elements] for slopes in _samples()[0]]
    return (np.cross(along[0], along[1]) * along[2]).sum(axis=2)


@cache
def _samples() -> tuple[Array, Array]:
    """The shape functions' slopes on a lattice of degree 6, which is the Jacobian's degree; and weights that integrate it."""
    cubic = np.array(LATTICE)[:, 1:]
    sextic = np.array([powers for powers in product(range(7), repeat=3) if sum(powers) <= 6])
    places = sextic / 6

    def monomials(at: Array, powers: Array) -> Array:
        return (at[:, None] ** powers).prod(axis=2)

    to_shapes = np.linalg.inv(monomials(cubic / 3, cubic))
    lowered = [np.maximum(cubic - step, 0) for step in np.eye(3, dtype=int)]
    slopes = [cubic[:, axis] * monomials(places, lowered[axis]) @ to_shapes for axis in range(3)]
    integrals = [factorial(a) * factorial(b) * factorial(c) / factorial(a + b + c + 3) for a, b, c in sextic]
    return np.array(slopes), np.linalg.solve(monomials(places, sextic).T, integrals)
