"""Approximate inverses of a stiffness matrix, for conjugate gradients."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from typing import Any

import numpy as np
from scipy import sparse

from xlthermal.arrays import Array
from xlthermal.fem.direct import symmetric_solver
from xlthermal.fem.elasticity import Continuum, kron
from xlthermal.fem.grid import Box
from xlthermal.fem.iteration import Operator

_SPRING = 1e-11
"""Of the diagonal. It steadies a body that floats, and changes no answer since this is only a preconditioner."""


def factored(continuum: Continuum, free: Array, moduli: Array) -> Operator:
    """`free` is 1 for an unknown and 0 for a held displacement."""
    kept = np.flatnonzero(free)
    matrix = continuum.matrix(moduli).tocsr()[kept][:, kept]
    inverse = symmetric_solver(matrix + sparse.diags_array(_SPRING * matrix.diagonal()))

    def solve(residual: Array) -> Array:
        whole = np.zeros(len(residual))
        whole[kept] = inverse(residual[kept])
        return whole

    return solve


class TwoLevel:
    """For a large solid: the sum of two corrections.

    Algebraic multigrid on each displacement by itself copes with long, flat elements. A direct solve on a few
    large quadratic elements supplies the bending that this misses.
    """

    def __init__(self, fine: Continuum, free: Array, coarse: Continuum, coarse_free: Array) -> None:
        self._fine, self._free, self._coarse, self._coarse_free = fine, free, coarse, coarse_free
        rows, nearest, first = [], [], 0
        for small, large, copies in zip(fine.pieces, coarse.pieces, coarse.copies, strict=True):
            pairs = list(zip(small.box.axes, large.box.axes, strict=True))
            own = kron([sparse.csr_array(b.interpolation(a.nodes).round(14)) for a, b in pairs])
            rows.append(
                sparse.csr_array((own.data, large.nodes[own.indices], own.indptr), (own.shape[0], coarse.nodes))
            )
            places = [abs(a.nodes[a.elements.ravel()] - b.nodes[:, None]).argmin(axis=1) for a, b in pairs]
            shape = [a.elements.size for a, _ in pairs]
            nearest.append(first + np.ravel_multi_index(np.ix_(*places), shape).ravel()[copies])
            first += int(np.prod(shape))
        _, once = np.unique(np.concatenate([piece.nodes for piece in fine.pieces]), return_index=True)
        self._spread = sparse.vstack(rows, format="csr")[once]
        self._nearest = np.concatenate(nearest)

    def __call__(self, moduli: Array) -> Operator:
        from pyamg import ruge_stuben_solver

        kept = np.flatnonzero(self._free)
        matrix = sparse.block_diag(self._uncoupled(moduli), format="csr")[kept][:, kept]
        matrix = sparse.csr_matrix(matrix + sparse.diags_array(1e-5 * matrix.diagonal()))
        matrix.indices, matrix.indptr = matrix.indices.astype(np.int32), matrix.indptr.astype(np.int32)
        levels = ruge_stuben_solver(matrix, max_coarse=200).levels
        bottom = np.linalg.inv(levels[-1].A.toarray())
        coarse = factored(self._coarse, self._coarse_free, moduli[self._nearest])

        def solve(residual: Array) -> Array:
            gathered = (self._spread.T @ residual.reshape(3, -1).T).T.ravel()
            whole = (self._spread @ coarse(gathered).reshape(3, -1).T).T.ravel() * self._free
            whole[kept] += _cycle(levels, bottom, residual[kept])
            return whole

        return solve

    def _uncoupled(self, moduli: Array) -> list[sparse.csr_array]:
        """For each displacement, springs between neighbouring nodes that are as stiff as the elements."""
        fine, first = self._fine, 0
        springs: list[list[sparse.csr_array]] = [[], [], []]
        for piece, copies in zip(fine.pieces, fine.copies, strict=True):
            own, first = moduli[first : first + len(copies)], first + len(copies)
            shear = np.bincount(copies, own) / np.bincount(copies) / (2 + 2 * piece.poisson)
            for along in range(3):
                a, b, conductance = _neighbours(piece.box, along)
                stiffness, a, b = conductance * (shear[a] + shear[b]) / 2, piece.nodes[a], piece.nodes[b]
                entries = np.r_[stiffness, stiffness, -stiffness, -stiffness], (np.r_[a, b, a, b], np.r_[a, b, b, a])
                matrix = sparse.csr_array(entries, shape=(fine.nodes, fine.nodes))
                for direction in range(3):
                    stretching = (2 - 2 * piece.poisson) / (1 - 2 * piece.poisson)
                    springs[direction].append(matrix * (stretching if direction == along else 1.0))
        return [sum(own[1:], own[0]) for own in springs]


def _neighbours(box: Box, along: int) -> tuple[Array, Array, Array]:
    numbers = np.arange(box.size).reshape(box.shape)
    factors = [1 / np.diff(axis.nodes) if number == along else axis.weights for number, axis in enumerate(box.axes)]
    first, second = (np.delete(numbers, end, axis=along).ravel() for end in (-1, 0))
    return first, second, reduce(np.multiply.outer, factors).ravel()


def _cycle(levels: Sequence[Any], bottom: Array, loads: Array) -> Array:
    """A symmetric V-cycle. PyAMG's own also works out residual norms, which are not wanted here."""
    from pyamg.relaxation.relaxation import gauss_seidel

    if len(levels) == 1:
        return bottom @ loads
    level, solution = levels[0], np.zeros(len(loads))
    gauss_seidel(level.A, solution, loads, sweep="forward")
    solution += level.P @ _cycle(levels[1:], bottom, level.R @ (loads - level.A @ solution))
    gauss_seidel(level.A, solution, loads, sweep="backward")
    return solution
