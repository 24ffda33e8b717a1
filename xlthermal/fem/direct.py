"""The sparse factor of a symmetric matrix."""

from __future__ import annotations

from scipy import sparse

from xlthermal.fem.iteration import Operator


def symmetric_solver(matrix: sparse.sparray) -> Operator:
    """Factor a symmetric matrix and return its solver. There is no pivoting, so its real part must be positive definite."""
    from scipy.sparse.linalg import splu

    return splu(matrix.tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}).solve
