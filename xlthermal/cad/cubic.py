"""Cubic tetrahedra: shared nodes, volumes, and the mending of those that curving has turned inside out."""

from __future__ import annotations

import numpy as np

from xlthermal.arrays import Array, Indices
from xlthermal.tetrahedron import CORNERS, INSIDE_OUT, LATTICE, NODES, POINTS, WEIGHTS, lattice, slopes

_LEAST_JACOBIAN = 0.1
"""Anywhere in an element, as a share of that of the straight element."""
_MOST_MENDS = 12
_CHECKED_AT = lattice(6) / 6
"""The places at which the Jacobian is checked. Its degree is 6."""


def joined(corners: Indices, places: Array) -> tuple[Array, Indices]:
    """Points and positively oriented elements, from each element's four vertices and the places of its twenty nodes."""
    # A node is known by three vertices, each as often as its weight.
    thrice = np.array([np.repeat(np.arange(4), weights) for weights in LATTICE])
    keys = np.sort(corners[:, thrice], axis=2).reshape(-1, 3)
    _, first, nodes = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    points, elements = places.reshape(-1, 3)[first], nodes.reshape(-1, len(LATTICE))
    backwards = _straight_jacobians(points, elements) < 0
    elements[backwards] = elements[backwards][:, INSIDE_OUT]
    return points, elements


def mended(points: Array, elements: Indices) -> Array | None:
    """The points, with every inverted element made straighter until it is sound. None if that fails."""
    straight = np.empty_like(points)
    straight[elements] = NODES @ points[elements[:, CORNERS]]
    least = _LEAST_JACOBIAN * _straight_jacobians(points, elements)
    if least.min() <= 0:
        return None
    points = points.copy()
    for _ in range(_MOST_MENDS):
        is_curved = (np.abs(points - straight).max(axis=1) > 1e-12)[elements].any(axis=1)
        curved = elements[is_curved]
        inverted = curved[_jacobians(points, curved, _CHECKED_AT).min(axis=1) < least[is_curved]]
        if not len(inverted):
            return points
        points[inverted] = straight[inverted] + 0.6 * (points[inverted] - straight[inverted])
    return None


def volumes(points: Array, elements: Indices) -> Array:
    return _jacobians(points, elements, POINTS) @ WEIGHTS


def _straight_jacobians(points: Array, elements: Indices) -> Array:
    corners = points[elements[:, CORNERS]]
    return np.linalg.det(corners[:, 1:] - corners[:, :1])


def _jacobians(points: Array, elements: Indices, places: Array) -> Array:
    along = [own @ points[elements] for own in slopes(places).swapaxes(0, 1)]
    return (np.cross(along[0], along[1]) * along[2]).sum(axis=2)
