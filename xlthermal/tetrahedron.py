"""The cubic tetrahedron, with 20 nodes. A place in it is given by the weights of its four corners."""

from __future__ import annotations

from itertools import permutations, product

import numpy as np

from xlthermal.arrays import Array, Indices

ORDER = 3


def lattice(order: int) -> Indices:
    """Return evenly spaced places, one to a row, as the weights of the corners times `order`."""
    return np.array([place for place in product(range(order + 1), repeat=4) if sum(place) == order])


LATTICE = lattice(ORDER)
NODES = LATTICE / ORDER
CORNERS = np.array([np.flatnonzero(LATTICE[:, corner] == ORDER)[0] for corner in range(4)])
"""The node at each corner."""
INSIDE_OUT = np.array([np.flatnonzero((node[[1, 0, 2, 3]] == LATTICE).all(axis=1))[0] for node in LATTICE])
"""The order of the nodes that turns an element inside out, or turns its mirror image the right way out."""
FACES = np.array([np.flatnonzero(LATTICE[:, corner] == 0) for corner in range(4)])
"""The ten nodes of each face. A face has the number of the corner that is opposite to it."""
FACE_CORNERS = np.array([np.delete(CORNERS, face) for face in range(4)])
FACE_WEIGHTS = np.array([0.0, 9 / 20, 3 / 40, 1 / 30])[LATTICE[FACES].max(axis=2)]
"""The share of a face's area that each of its nodes has: the Newton-Cotes rule."""

_KEAST = (
    (0.00665379170969464506, (0.214602871259151684,) * 3 + (0.356191386222544953,)),
    (0.00167953517588677620, (0.0406739585346113397,) * 3 + (0.877978124396165982,)),
    (0.00922619692394239843, (0.322337890142275646,) * 3 + (0.0329863295731730594,)),
    (0.00803571428571428248, (0.0636610018750175299,) * 2 + (0.269672331458315867, 0.603005664791649076)),
)
"""Keast, "Moderate-degree tetrahedral quadrature formulas": 24 points, exact to degree 6."""
POINTS = np.array([point for _, place in _KEAST for point in sorted(set(permutations(place)))])
WEIGHTS = np.array([weight for weight, place in _KEAST for _ in set(permutations(place))])

_POWERS = LATTICE[:, 1:]


def _monomials(places: Array, powers: Indices = _POWERS) -> Array:
    x, y, z = (np.vander(along, ORDER + 1, increasing=True) for along in places[:, 1:].T)
    return x[:, powers[:, 0]] * y[:, powers[:, 1]] * z[:, powers[:, 2]]


_COEFFICIENTS = np.linalg.inv(_monomials(NODES))


def shapes(places: Array) -> Array:
    """Return the shape functions, by place and node."""
    return _monomials(places) @ _COEFFICIENTS


def slopes(places: Array) -> Array:
    """Return their slopes from the first corner towards each of the others, by place, direction and node."""
    lowered = [np.maximum(_POWERS - direction, 0) for direction in np.eye(3, dtype=np.intp)]
    each = [_monomials(places, powers) * own @ _COEFFICIENTS for powers, own in zip(lowered, _POWERS.T, strict=True)]
    return np.stack(each, axis=1)


def _node(*parts: Indices) -> int:
    return int(np.flatnonzero((np.sum(parts, axis=0) == LATTICE).all(axis=1))[0])


def _linear_cells() -> Indices:
    """Ten cells are small copies of the element, one is upside down, and four octahedra give four each."""
    unit = np.eye(4, dtype=np.intp)
    cells = [[_node(base, step) for step in unit] for base in lattice(ORDER - 1)]
    cells += [[_node(base, 1 - step) for step in unit] for base in lattice(ORDER - 3)]
    around = ((0, 2), (0, 3), (1, 3), (1, 2), (0, 2))
    for base, side in product(lattice(ORDER - 2), range(4)):
        cells.append([_node(base, unit[a], unit[b]) for a, b in ((0, 1), (2, 3), *around[side : side + 2])])
    found = np.array(cells)
    is_inside_out = np.linalg.det(NODES[found]) < 0
    found[is_inside_out] = found[is_inside_out][:, [1, 0, 2, 3]]
    return found


def _flat_triangles(face: int) -> Indices:
    """Their corners run anticlockwise, as seen from outside the element."""
    cells = [cell for cell in CELLS if (LATTICE[cell, face] == 0).sum() == 3]
    off_face = [int(np.flatnonzero(LATTICE[cell, face])[0]) for cell in cells]
    return np.array([np.delete(cell, off)[:: -1 if off % 2 else 1] for cell, off in zip(cells, off_face, strict=True)])


CELLS = _linear_cells()
"""The nodes of 27 linear tetrahedra that fill the element."""
TRIANGLES = np.array([_flat_triangles(face) for face in range(4)])
"""For each face, the nodes of nine flat triangles that cover it."""
