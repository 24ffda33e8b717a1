"""From stress at the integration points of cubic tetrahedra to stress at their nodes."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from xlthermal.arrays import Array, Indices
from xlthermal.fem.elasticity import SHEARS
from xlthermal.fem.tetrahedra import Tetrahedra
from xlthermal.tetrahedron import CORNERS, FACES, LATTICE, NODES, POINTS, WEIGHTS, lattice

_TENSOR = np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2]])
"""The component in each row and column of the tensor."""
_DIRECTIONS = ((0, 0), (1, 1), (2, 2), *SHEARS)


def _monomials(places: Array, powers: Indices) -> Array:
    return np.prod(places[:, None, 1:] ** np.maximum(powers, 0), axis=2)


# Twenty cubics that are orthonormal in the element. The first ten span the quadratics, and the rest are ripples.
_SMOOTH = 10
_POWERS = LATTICE[np.argsort(-LATTICE[:, 0], kind="stable"), 1:]
_AT_POINTS, _FACTOR = np.linalg.qr(np.sqrt(WEIGHTS)[:, None] * _monomials(POINTS, _POWERS))
_TO_AMOUNTS = _AT_POINTS.T * np.sqrt(WEIGHTS)
_AT_NODES = _monomials(NODES, _POWERS) @ np.linalg.inv(_FACTOR)


def _ripple_relief(grid: Tetrahedra, poisson: float) -> Array:
    """Return, for each element, the matrix from its ripples to the part of them that quartic displacements relieve."""
    quartics = lattice(4)[lattice(4)[:, 0] == 0, 1:]
    slopes = [quartics @ way * _monomials(POINTS, quartics - way) for way in np.eye(3, dtype=np.intp)]
    corners = grid.coordinates.T[grid.elements[:, CORNERS]]
    to_axes = np.linalg.inv(corners[:, 1:] - corners[:, :1])
    gradients = np.einsum("ekd,drq->ekrq", to_axes, _TO_AMOUNTS[_SMOOTH:] @ np.array(slopes))

    strains = np.zeros((len(corners), 6, len(_POWERS) - _SMOOTH, 3, len(quartics)))
    for component, (a, b) in enumerate(_DIRECTIONS):
        strains[:, component, :, a], strains[:, component, :, b] = gradients[:, b], gradients[:, a]
    stresses = strains.copy()  # for a shear modulus of 1
    stresses[:, :3] = 2 * strains[:, :3] + 2 * poisson / (1 - 2 * poisson) * strains[:, :3].sum(axis=1, keepdims=True)
    flat_strains, relieved = (own.reshape(len(corners), -1, 3 * len(quartics)) for own in (strains, stresses))
    work = flat_strains.swapaxes(1, 2)
    return (relieved @ np.linalg.solve(work @ relieved, work)).astype(np.float32)


class TetrahedraRecovery:
    """Each element's stress is a cubic, which is read at its nodes.

    The strain is only quadratic while the temperature is cubic. That leaves a ripple in the stress, which is taken out
    as if the element had been free to strain so. Any traction that is left on a free face is taken out likewise.
    """

    def __init__(self, grid: Tetrahedra, poisson: float, free_faces: Indices | None) -> None:
        elements, faces = np.empty((2, 0), np.intp) if free_faces is None else free_faces
        self._relief = _ripple_relief(grid, poisson)
        self._sideways, nodes = poisson / (1 - poisson), grid.elements.ravel()
        self._on_faces = (len(NODES) * elements[:, None] + FACES[faces]).ravel()
        normals = grid.face_vectors(elements, faces).reshape(-1, 3)
        self._normals = (normals / np.linalg.norm(normals, axis=1, keepdims=True)).T[:, :, None]
        inner = np.flatnonzero(~np.isin(nodes, nodes[self._on_faces]))
        rows = nodes[np.concatenate([inner, self._on_faces])]
        columns = np.concatenate([inner, len(nodes) + np.arange(len(self._on_faces))])
        shares = (1 / np.bincount(rows)).astype(np.float32)
        self._mean = sparse.csr_array((shares[rows], (rows, columns)), (grid.size, len(nodes) + len(self._on_faces)))

    def __call__(self, stress: Array) -> Array:
        cases = stress.shape[2]
        amounts = _TO_AMOUNTS.astype(stress.dtype) @ stress.reshape(6, -1, len(POINTS), cases)
        ripples = amounts[:, :, _SMOOTH:].swapaxes(0, 1)
        ripples -= (self._relief @ ripples.reshape(len(ripples), -1, cases)).reshape(ripples.shape)
        nodal = (_AT_NODES.astype(stress.dtype) @ amounts).reshape(6, -1, cases)
        both = np.concatenate([nodal, self._without_traction(nodal[:, self._on_faces])], axis=1, dtype=stress.dtype)
        return np.array([self._mean @ component for component in both])

    def _without_traction(self, stress: Array) -> Array:
        normal = self._normals
        traction = (stress[_TENSOR] * normal).sum(axis=1)
        pull = (traction * normal).sum(axis=0)
        return np.array(
            [
                component
                - normal[a] * traction[b]
                - traction[a] * normal[b]
                + pull * ((1 + self._sideways) * normal[a] * normal[b] - self._sideways * (a == b))
                for component, (a, b) in zip(stress, _DIRECTIONS, strict=True)
            ]
        )
