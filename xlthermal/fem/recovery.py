"""From stress at the integration points to stress at the nodes, and its principal value."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy import sparse

from xlthermal.arrays import Array, Indices
from xlthermal.fem.basis import ORDER
from xlthermal.fem.elasticity import SHEARS, Piece
from xlthermal.fem.grid import Box
from xlthermal.fem.tapered import TaperedBox
from xlthermal.fem.tetrahedra import Tetrahedra
from xlthermal.fem.tetrahedron import FACES, NODES, POINTS, WEIGHTS, shapes

_TENSOR = np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2]])
"""The component in each row and column of the tensor."""


def recovery_of(piece: Piece) -> Callable[[Array], Array]:
    """Return the function that takes the stress in one piece from its integration points to its nodes.

    Stress has three axes: the components, the points or nodes, and the load cases.
    """
    if isinstance(piece.box, Tetrahedra):
        return _InTetrahedra(piece.box, piece.poisson, piece.free_faces)
    assert isinstance(piece.box, Box)
    return _InBox(piece.box, piece.poisson)


class _InTetrahedra:
    """Each element's stress is a cubic, which is read at its nodes.

    The strain is only quadratic while the temperature is cubic. On a free face, that leaves a traction which cannot be
    there. It is taken out as if the face had been free to strain so.
    """

    _FIT = np.linalg.pinv(shapes(POINTS) * np.sqrt(WEIGHTS)[:, None]) * np.sqrt(WEIGHTS)

    def __init__(self, grid: Tetrahedra, poisson: float, free_faces: Indices | None) -> None:
        elements, faces = np.empty((2, 0), np.intp) if free_faces is None else free_faces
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
        nodal = (self._FIT.astype(stress.dtype) @ stress.reshape(-1, len(POINTS), cases)).reshape(6, -1, cases)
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
                for component, (a, b) in zip(stress, ((0, 0), (1, 1), (2, 2), *SHEARS), strict=True)
            ]
        )


class _InBox:
    """Along its own direction a strain is linear in an element, while the temperature is quadratic.

    That leaves a ripple in the stress, which is taken out as if the element had been free to strain so.
    """

    def __init__(self, box: Box, poisson: float) -> None:
        self._box, self._sideways = box, poisson / (1 - poisson)
        copies = box.copies
        shares = (1 / np.bincount(copies)).astype(np.float32)
        self._mean = sparse.csr_array((shares[copies], (copies, np.arange(len(copies)))))

    def __call__(self, stress: Array) -> Array:
        box, stress = self._box, np.array(stress, order="C")
        if isinstance(box, TaperedBox) and box.tip.any():  # it has no strain of its own, and follows the rows beside it
            rows = stress.reshape(len(stress), box.axes[0].elements.size, box.axes[1].elements.size, -1)
            tip, near, far = (0, 1, 2) if box.tip[0] else (-1, -2, -3)
            rows[:, :, tip] = 2 * rows[:, :, near] - rows[:, :, far]
        inner = stress[0].size
        for direction, axis in enumerate(box.axes):
            inner //= axis.elements.size
            if direction == 0 and isinstance(box, TaperedBox):  # the columns of elements lean
                lean = box.lean[box.copies].reshape(len(axis.sizes), ORDER + 1, -1)
                angle = -np.arctan(np.repeat(lean[:, 1], ORDER + 1, axis=0).reshape(-1, 1))
                stress = _turned(self._smoothed(_turned(stress, angle), direction, inner), -angle)
            else:
                stress = self._smoothed(stress, direction, inner)
        return np.array([self._mean @ component for component in stress])

    def _smoothed(self, stress: Array, direction: int, inner: int) -> Array:
        """Remove the ripple along one direction. `inner` is the stride between neighbouring points in that direction."""
        rows = stress.reshape(len(stress), -1, ORDER + 1, inner)
        shears = [row for row, pair in enumerate(SHEARS[: len(stress) - 3], start=3) if direction in pair]
        for row in (direction, *shears):
            ripple = (rows[row, :, 0] - 2 * rows[row, :, 1] + rows[row, :, 2]) / 3
            shares = dict.fromkeys(range(3), self._sideways) if row == direction else {}
            for other, share in (shares | {row: 1.0}).items():
                rows[other, :, ::2] -= share * ripple[:, None]
                rows[other, :, 1] += share / 2 * ripple
        return stress


def _turned(stress: Array, angle: Array) -> Array:
    """Return the stress in axes that are rotated about z."""
    cos, sin = np.cos(angle), np.sin(angle)
    xx, yy, _, xy = stress[:4]
    turned = stress.copy()
    turned[0] = cos**2 * xx + sin**2 * yy + 2 * sin * cos * xy
    turned[1] = xx + yy - turned[0]
    turned[3] = sin * cos * (yy - xx) + (cos**2 - sin**2) * xy
    if len(stress) == 6:
        turned[4], turned[5] = cos * stress[4] - sin * stress[5], sin * stress[4] + cos * stress[5]
    return turned


def greatest_principal(stress: Array) -> Array:
    """Return the greatest principal value of tensors whose components run down the first axis."""
    if len(stress) == 4:
        xx, yy, zz, xy = stress
        return np.maximum(zz, (xx + yy) / 2 + np.hypot((xx - yy) / 2, xy))
    xy, yz, xz = stress[3:]
    mean = (stress[0] + stress[1] + stress[2]) / 3
    xx, yy, zz = stress[:3] - mean
    second = (xx * xx + yy * yy + zz * zz) / 6 + (xy * xy + yz * yz + xz * xz) / 3
    third = xx * (yy * zz - yz * yz) + xy * (2 * yz * xz - zz * xy) - yy * xz * xz
    size = np.sqrt(second)
    angle = np.arccos(np.clip(third / np.maximum(2 * second * size, 1e-30), -1, 1))
    return mean + 2 * size * np.cos(angle / 3)
