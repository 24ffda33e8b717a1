"""Linear elasticity on boxes or tetrahedra: a long bar's section, a ring's, or a solid.

Strain and stress live at the integration points. They are held as arrays of three axes: the components, the
points, and any number of load cases. The components are xx, yy, zz, xy and, in a solid, yz and xz. In a ring, zz
is the hoop. In a bar, zz is a plane over the section (generalised plane strain), with three more unknowns for each
separate body.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from xlthermal.arrays import Array, Indices
from xlthermal.fem.elements import Elements
from xlthermal.fem.grid import ON_AXIS

SHEARS = ((0, 1), (1, 2), (0, 2))
"""The two directions of each component after the first three."""


class Piece(NamedTuple):
    box: Elements
    nodes: Indices
    """The body's number for each node of the box."""
    poisson: float
    body: int
    """Pieces that are joined have the same number, counted from 0."""
    free_faces: Indices | None = None
    """In tetrahedra, the faces that carry no load: a row of elements, and a row of their faces."""


class Continuum:
    """An elastic body made of pieces.

    The unknowns are each node's displacements in turn and then, in a bar, each body's stretch and two curvatures.
    """

    def __init__(self, pieces: Sequence[Piece]) -> None:
        self.pieces = pieces
        self.dimension = pieces[0].box.dimension
        self.is_bar = self.dimension == 2 and not pieces[0].box.is_radial
        self.nodes = 1 + max(int(piece.nodes.max()) for piece in pieces)
        self.size = self.dimension * self.nodes + self.is_bar * 3 * (1 + max(piece.body for piece in pieces))
        self.components = 2 * self.dimension

        counts = [len(piece.box.copies) for piece in pieces]
        ends = np.cumsum(counts).tolist()
        self.points = [slice(end - count, end) for count, end in zip(counts, ends, strict=True)]
        """Each piece's integration points."""
        self.weights = np.concatenate([piece.box.point_weights for piece in pieces])
        """Each integration point's share of the volume."""
        poisson = np.repeat([piece.poisson for piece in pieces], counts)
        self.shear = 1 / (2 + 2 * poisson)
        self.bulk = 1 / (1 - 2 * poisson)
        """The stress of a unit strain in all three directions. Like `shear`, it is for a unit modulus."""
        self._lame = self.bulk / 3 - 2 * self.shear / 3
        self._strains_of = [self._strains(piece) for piece in pieces]
        rows = [own[component] for component in range(self.components) for own in self._strains_of]
        self._operator = sparse.vstack(rows, format="csr")

    def _strains(self, piece: Piece) -> list[sparse.csr_array]:
        """For each component, the matrix from the unknowns to the strain at a piece's integration points."""
        box, count = piece.box, len(piece.box.copies)

        def of(direction: int, matrix: sparse.csr_array) -> sparse.csr_array:
            columns = (self.dimension * piece.nodes[matrix.indices] + direction).astype(np.int32)
            return sparse.csr_array((matrix.data, columns, matrix.indptr.astype(np.int32)), shape=(count, self.size))

        gradients = [box.gradient(axis) for axis in range(self.dimension)]
        normal = [of(axis, gradients[axis]) for axis in range(self.dimension)]
        x, y = box.coordinates[:2, box.nearest_nodes]
        if self.is_bar:
            columns = np.tile(2 * self.nodes + 3 * piece.body + np.arange(3), count)
            middle = np.mean(next(p for p in self.pieces if p.body == piece.body).box.coordinates, axis=1)
            plane = np.column_stack([np.ones(count), x - middle[0], y - middle[1]]).ravel()
            normal.append(sparse.csr_array((plane, columns, 3 * np.arange(count + 1)), shape=(count, self.size)))
        elif self.dimension == 2:
            is_on_axis = x < ON_AXIS  # where u / r is the slope of u
            ratio = np.where(is_on_axis, 0.0, 1 / np.maximum(x, ON_AXIS))
            hoop = sparse.csr_array((ratio, box.copies, np.arange(count + 1)), shape=gradients[0].shape)
            normal.append(of(0, sparse.csr_array(hoop + sparse.diags_array(is_on_axis * 1.0) @ gradients[0])))
        return normal + [of(b, gradients[a]) + of(a, gradients[b]) for a, b in SHEARS[: self.components - 3]]

    def strain(self, displacements: Array) -> Array:
        """Return the strain, from a column of unknowns for each load case."""
        return (self._operator @ displacements).reshape(self.components, len(self.weights), -1)

    def unit_stress(self, strain: Array, factors: Array | None = None) -> Array:
        """The stress for a modulus of 1, or for moduli that are given by point and load case."""
        shear, lame = self.shear[:, None], self._lame[:, None]
        if factors is not None:
            shear, lame = shear * factors, lame * factors
        stress = strain * shear
        stress[:3] *= 2
        stress[:3] += lame * (strain[0] + strain[1] + strain[2])
        return stress

    def unit_strain(self, stress: Array) -> Array:
        """The inverse of `unit_stress`."""
        strain = stress / self.shear[:, None]
        strain[:3] /= 2
        strain[:3] -= (self._lame / (2 * self.shear * self.bulk))[:, None] * (stress[0] + stress[1] + stress[2])
        return strain

    def forces(self, weighted_stress: Array) -> Array:
        """Return the forces on the unknowns, from the stress multiplied by `weights`."""
        return self._operator.T @ weighted_stress.reshape(self._operator.shape[0], -1)

    def matrix(self, moduli: Array, pieces: Sequence[int] | None = None) -> sparse.csr_array:
        """The stiffness of some pieces or of all, with a modulus for every integration point."""
        chosen = range(len(self.pieces)) if pieces is None else pieces
        rows, factors = [], []
        for number in chosen:
            strains, points = self._strains_of[number], self.points[number]
            weights = moduli[points] * self.weights[points]
            rows += [strains[0] + strains[1] + strains[2], *strains]
            factors.append(weights * self._lame[points])
            factors += [weights * self.shear[points] * (2 if n < 3 else 1) for n in range(self.components)]
        stacked = sparse.vstack(rows, format="csr")
        return sparse.csr_array(stacked.T.tocsr() @ (sparse.diags_array(np.concatenate(factors)) @ stacked))
