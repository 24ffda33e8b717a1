"""scikit-fem for the script: quadrilaterals and hexahedra, with SuperLU."""

from typing import NamedTuple

import numpy as np
import skfem
from scipy import sparse
from scipy.sparse.linalg import splu

ELEMENTS = {
    (2, 1): skfem.ElementQuad1,
    (2, 2): skfem.ElementQuad2,
    (3, 1): skfem.ElementHex1,
    (3, 2): skfem.ElementHex2,
}


class Matrix(NamedTuple):
    csr: sparse.csr_array


def inside(box, points):
    return ((box[0] - 1e-9 <= points.T) & (box[1] + 1e-9 >= points.T)).all(axis=1)


class Library:
    """Element matrices come from the library's basis in one product, which is far quicker than its forms."""

    def __init__(self, lines, boxes, order):
        mesh = (skfem.MeshQuad if len(lines) == 2 else skfem.MeshHex).init_tensor(*lines)
        middles = mesh.p[:, mesh.t].mean(axis=1)
        self.mesh = mesh = mesh.restrict(np.flatnonzero(np.any([inside(box, middles) for box in boxes], axis=0)))
        self.boxes, self.element, self.order = boxes, ELEMENTS[len(lines), order](), order
        self.basis = basis = skfem.Basis(mesh, self.element, intorder=2 * order)
        self.elements = [np.flatnonzero(inside(box, mesh.p[:, mesh.t].mean(axis=1))) for box in boxes]
        self.size, self.points, self.one = basis.N, basis.doflocs.T, np.ones(basis.N)
        self._values = np.array([np.asarray(function[0]) for function in basis.basis]).transpose(1, 0, 2)
        self._slopes = np.array([function[0].grad for function in basis.basis]).transpose(1, 2, 0, 3)
        self.nodal = self.modal = self.dual = lambda values: values
        self._facets, self._lines = mesh.p[:, mesh.facets], lines

    def _assembled(self, n, left, right):
        own = self.elements[n]
        local = (left[own] * self.basis.dx[own, None]) @ right[own].transpose(0, 2, 1)
        return self._scattered(local, self.basis.element_dofs[:, own].T)

    def _scattered(self, local, dofs):
        rows = np.broadcast_to(dofs[:, :, None], local.shape)
        return sparse.csr_array(
            (local.ravel(), (rows.ravel(), rows.transpose(0, 2, 1).ravel())), shape=(self.size, self.size)
        )

    def mass(self, n):
        return Matrix(self._assembled(n, self._values, self._values))

    def laplacian(self, n):
        return Matrix(sum(self._assembled(n, slopes, slopes) for slopes in self._slopes))

    def face(self, n, axis, end, covers):
        middles = self._facets.mean(axis=1)
        chosen = inside(self.boxes[n], middles) & (abs(middles[axis] - self.boxes[n][end, axis]) < 1e-9)
        for other in covers:
            chosen &= ~inside(self.boxes[other], middles)
        if not chosen.any():
            return None
        if len(self._lines) == 2:  # an edge's matrix is known, and a facet basis would take longer than the solve
            dofs = np.vstack(
                [self.basis.nodal_dofs[0, self.mesh.facets[:, chosen]], *(own[chosen] for own in self.basis.facet_dofs)]
            )
            unit = (
                np.array([[2, 1], [1, 2]]) / 6
                if self.order == 1
                else np.array([[4, -1, 2], [-1, 4, 2], [2, 2, 16]]) / 30
            )
            return Matrix(
                self._scattered(np.multiply.outer(np.ptp(self._facets[1 - axis][:, chosen], axis=0), unit), dofs.T)
            )
        basis = skfem.FacetBasis(self.mesh, self.element, facets=np.flatnonzero(chosen), intorder=2 * self.order)
        values = np.array([np.asarray(function[0]) for function in basis.basis]).transpose(1, 0, 2)
        return Matrix(self._scattered((values * basis.dx[:, None]) @ values.transpose(0, 2, 1), basis.element_dofs.T))

    def foreign(self, csr):
        return Matrix(csr)

    def factor(self, terms, free):
        matrix, kept = sum(size * part.csr for size, part in terms), np.flatnonzero(free)
        matrix = matrix if free.all() else matrix[kept][:, kept]
        solve = splu(matrix.T, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}).solve
        if free.all():
            return solve

        def spread(loads):
            whole = np.zeros(len(loads))
            whole[kept] = solve(loads[kept])
            return whole

        return spread

    def probes(self, places):
        return self.basis.probes(places.T).tocsr()

    def elasticity(self, n, nu):
        lame, shear, axes = nu / (1 + nu) / (1 - 2 * nu), 0.5 / (1 + nu), range(3)
        pairs = [[self._assembled(n, self._slopes[i], self._slopes[j]) for j in axes] for i in axes]
        trace = sum(pairs[i][i] for i in axes)
        blocks = [[lame * pairs[i][j] + shear * (pairs[j][i] + (i == j) * trace) for j in axes] for i in axes]
        push = sparse.vstack([self._assembled(n, slopes, self._values) for slopes in self._slopes], format="csr")
        return Matrix(sparse.block_array(blocks, format="csr")), push / (1 - 2 * nu)

    def unheld(self):
        """Rollers on the upright faces of the whole, and a fixed base."""
        held = [
            np.isclose(at, own[0]) | (np.isclose(at, own[-1]) & (axis != 1))
            for axis, (at, own) in enumerate(zip(self.points.T, self._lines, strict=True))
        ]
        return ~np.concatenate([own | held[1] for own in held])

    def strains(self, places):
        steps = 5e-8 * np.eye(3)
        slopes = [(self.probes(places + step) - self.probes(places - step)) / 1e-7 for step in steps]

        def strain(moved):
            gradient = np.array([own @ moved.reshape(3, -1).T for own in slopes]).transpose(1, 0, 2)
            return (gradient + gradient.transpose(0, 2, 1)) / 2

        return strain
