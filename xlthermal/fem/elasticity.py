"""Linear elasticity on boxes of quadratic elements: a long bar's section, a ring's, or a solid.

Strain and stress live at the integration points, which are each element's own copies of its nodes. Their
components are xx, yy, zz, xy and, in a solid, yz and xz. In a ring, zz is the hoop. In a bar, zz is a plane
over the section (generalised plane strain), with three more unknowns for each separate body.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np
from scipy import sparse

from xlthermal.arrays import Array, Indices
from xlthermal.fem.basis import ORDER, SLOPES
from xlthermal.fem.grid import ON_AXIS, Axis, Box

_SHEARS = ((0, 1), (1, 2), (0, 2))
_BUBBLE = np.outer([1.0, -0.5, 1.0], [1.0, -2.0, 1.0]) / 3  # picks the quadratic part of three values


class Piece(NamedTuple):
    box: Box
    nodes: Indices
    poisson: float
    body: int
    """Pieces that hang together have the same number, counted from 0."""


def kron(factors: Sequence[sparse.sparray]) -> sparse.csr_array:
    return sparse.csr_array(reduce(lambda a, b: sparse.kron(a, b, format="csr"), factors))


def _copies(axis: Axis) -> sparse.csr_array:
    count = axis.elements.size
    return sparse.csr_array(
        (np.ones(count), axis.elements.ravel(), np.arange(count + 1)), shape=(count, len(axis.nodes))
    )


def _each_element(matrix: Array, scales: Array) -> sparse.csr_array:
    return sparse.csr_array(sparse.kron(sparse.diags_array(scales), sparse.csr_array(matrix), format="csr"))


def slopes(box: Box, along: int) -> sparse.csr_array:
    """From a box's nodal values to their slope at its integration points."""
    return kron(
        [
            _each_element(SLOPES, 1 / axis.sizes) @ _copies(axis) if number == along else _copies(axis)
            for number, axis in enumerate(box.axes)
        ]
    )


class Continuum:
    """The unknowns are all the x displacements, then y, then z or each body's stretch and two curvatures."""

    def __init__(self, pieces: Sequence[Piece]) -> None:
        self.pieces = pieces
        self.dimension = len(pieces[0].box.axes)
        self.is_bar = self.dimension == 2 and not pieces[0].box.axes[0].radial
        self.nodes = 1 + max(int(piece.nodes.max()) for piece in pieces)
        self.size = self.dimension * self.nodes + self.is_bar * 3 * (1 + max(piece.body for piece in pieces))
        self.components = 2 * self.dimension
        self.copies = [kron([_copies(axis) for axis in piece.box.axes]).indices for piece in pieces]
        """For each piece, the node of its box under each integration point."""
        self.weights = np.concatenate(
            [reduce(np.multiply.outer, [axis.shares.ravel() for axis in piece.box.axes]).ravel() for piece in pieces]
        )
        self.poisson = np.concatenate(
            [np.full(len(own), p.poisson) for p, own in zip(pieces, self.copies, strict=True)]
        )
        self.shear = 1 / (2 + 2 * self.poisson)
        self.bulk = 1 / (1 - 2 * self.poisson)
        """The stress of a unit strain in all three directions. Like `shear`, it is for a unit modulus."""
        self._lame = self.bulk / 3 - 2 * self.shear / 3
        rows = [self._strains(piece, own) for piece, own in zip(pieces, self.copies, strict=True)]
        self.operator = sparse.vstack([own[i] for i in range(self.components) for own in rows], format="csr")
        self._transposed = self.operator.T

    def _strains(self, piece: Piece, copies: Indices) -> list[sparse.csr_array]:
        def on(matrix: sparse.csr_array, direction: int) -> sparse.csr_array:
            columns = (piece.nodes[matrix.indices] + direction * self.nodes).astype(np.int32)
            return sparse.csr_array(
                (matrix.data, columns, matrix.indptr.astype(np.int32)), shape=(len(copies), self.size)
            )

        box, count = piece.box, len(copies)
        along = [slopes(box, axis) for axis in range(self.dimension)]
        normal = [on(along[axis], axis) for axis in range(self.dimension)]
        x, y = box.coordinates[:2, copies]
        if self.is_bar:
            columns = np.tile(2 * self.nodes + 3 * piece.body + np.arange(3), count)
            middle = np.mean(next(p for p in self.pieces if p.body == piece.body).box.coordinates, axis=1)
            plane = np.column_stack([np.ones(count), x - middle[0], y - middle[1]]).ravel()
            normal.append(sparse.csr_array((plane, columns, 3 * np.arange(count + 1)), shape=(count, self.size)))
        elif self.dimension == 2:
            is_on_axis = x < ON_AXIS  # where u / r is the slope of u
            ratio = np.where(is_on_axis, 0.0, 1 / np.maximum(x, ON_AXIS))
            hoop = sparse.csr_array((ratio, copies, np.arange(count + 1)), shape=along[0].shape)
            normal.append(on(sparse.csr_array(hoop + sparse.diags_array(is_on_axis * 1.0) @ along[0]), 0))
        return normal + [on(along[a], b) + on(along[b], a) for a, b in _SHEARS[: self.components - 3]]

    def strain(self, displacement: Array) -> Array:
        """A row for each component."""
        return (self.operator @ displacement).reshape(self.components, -1)

    def unit_stress(self, strain: Array) -> Array:
        """The stress for a modulus of 1."""
        stress = strain * self.shear
        stress[:3] *= 2
        stress[:3] += self._lame * (strain[0] + strain[1] + strain[2])
        return stress

    def forces(self, weighted_stress: Array) -> Array:
        return self._transposed @ weighted_stress.ravel()

    def matrix(self, moduli: Array) -> sparse.csr_array:
        count, weights = len(moduli), moduli * self.weights
        twice = np.repeat([2.0, 2.0, 2.0, 1.0, 1.0, 1.0][: self.components], count)
        shear = sparse.diags_array(twice * np.tile(weights * self.shear, self.components))
        trace = self.operator[:count] + self.operator[count : 2 * count] + self.operator[2 * count : 3 * count]
        return self._transposed @ (shear @ self.operator) + trace.T @ (sparse.diags_array(weights * self._lame) @ trace)

    def at_nodes(self, stress: Array) -> list[Array]:
        """Each piece's stress at the nodes of its box.

        Along its own direction a strain is linear in an element while the temperature is quadratic. That
        leaves a ripple in the stress, which is taken out as if the element had been free to strain so.
        """
        found, first = [], 0
        for piece, copies in zip(self.pieces, self.copies, strict=True):
            own, first = stress[:, first : first + len(copies)].copy(), first + len(copies)
            inner = len(copies)
            for direction, axis in enumerate(piece.box.axes):
                inner //= axis.elements.size
                ripple = _quadratic_part(own[direction], inner)
                sideways = piece.poisson / (1 - piece.poisson) * ripple
                own[:3] -= sideways
                own[direction] -= ripple - sideways
                for row, pair in enumerate(_SHEARS[: self.components - 3], start=3):
                    if direction in pair:
                        own[row] -= _quadratic_part(own[row], inner)
            found.append(np.array([np.bincount(copies, row) for row in own]) / np.bincount(copies))
        return found


def _quadratic_part(values: Array, inner: int) -> Array:
    return (
        values.reshape(-1, ORDER + 1) @ _BUBBLE.T if inner == 1 else _BUBBLE @ values.reshape(-1, ORDER + 1, inner)
    ).ravel()


def greatest_principal(stress: Array) -> Array:
    """Of tensors whose components run down the first axis."""
    if len(stress) == 4:
        xx, yy, zz, xy = stress
        return np.maximum(zz, (xx + yy) / 2 + np.hypot((xx - yy) / 2, xy))
    mean = stress[:3].mean(axis=0)
    size = np.sqrt((((stress[:3] - mean) ** 2).sum(axis=0) + 2 * (stress[3:] ** 2).sum(axis=0)) / 6)
    scale = 1 / np.maximum(size, 1e-30)
    (xx, yy, zz), (xy, yz, xz) = (stress[:3] - mean) * scale, stress[3:] * scale
    determinant = xx * yy * zz + 2 * xy * yz * xz - xx * yz**2 - yy * xz**2 - zz * xy**2
    return mean + 2 * size * np.cos(np.arccos(np.clip(determinant / 2, -1, 1)) / 3)
