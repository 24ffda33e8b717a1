"""The one-dimensional element from which plane, ring and solid elements are products.

Its nodes are the Gauss-Lobatto points and it is integrated at those nodes. So the capacity matrix is
diagonal, and a source or a stress needs to be known at the nodes only.
"""

from __future__ import annotations

import numpy as np

from xlthermal.arrays import Array

ORDER = 2
NODES = np.array([0.0, 0.5, 1.0])
WEIGHTS = np.array([1.0, 4.0, 1.0]) / 6
SLOPES = np.array([[-3.0, 4.0, -1.0], [-1.0, 0.0, 1.0], [1.0, -4.0, 3.0]])
"""The slope, at each node (row), of each shape function (column), on an element of unit length."""


def lagrange(nodes: Array, at: Array) -> Array:
    """Weights that interpolate a polynomial through `nodes`: a row for each value of `at`.

    `nodes` is one list for all values, or has a row for each.

    >>> lagrange(NODES, np.array([0.25])).tolist()
    [[0.375, 0.75, -0.125]]
    """
    count = nodes.shape[-1]
    weights = np.ones((count, len(at)))
    offsets = [at - nodes[..., j] for j in range(count)]
    for i in range(count):
        for j in range(count):
            if i != j:
                weights[i] *= offsets[j] / (nodes[..., i] - nodes[..., j])
    return weights.T


def shapes(at: Array) -> Array:
    """The shape functions at places from 0 to 1 along an element: `lagrange` on `NODES`, multiplied out."""
    return np.vander(at, ORDER + 1) @ _COEFFICIENTS


_COEFFICIENTS = np.linalg.inv(np.vander(NODES))
