"""Cholesky's method for a solid: nested dissection, with each front factored as a dense matrix.

SciPy's sparse factor works a column at a time, and on a solid takes ten times as long. The factors are worked out
in double precision and kept in single, which is enough for a preconditioner and halves the memory that a solve reads.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg import blas, lapack

from xlthermal.arrays import Array, Indices

_LEAF = 10  # elements; smaller fronts would cost more in Python than they save in arithmetic


class Front(NamedTuple):
    """Some unknowns that are eliminated together."""

    unknowns: Indices
    """The eliminated ones, and then the others that they touch."""
    operator: Array
    """A row for each of those, a column for each eliminated one: the inverse of their factor, over its coupling."""

    def forward(self, loads: Array, rows: Array) -> None:
        """Do this front's part of the forward substitution, in place. `rows` is `as_rows(loads)`."""
        count, own = self.operator.shape[1], loads.take(self.unknowns, axis=0)
        passed = self.operator.dot(own[:count])
        passed[count:] += own[count:]
        rows.put(self.unknowns, passed.view(rows.dtype))

    def backward(self, values: Array, rows: Array) -> None:
        found = self.operator.T.dot(values.take(self.unknowns, axis=0))
        rows.put(self.unknowns[: len(found)], found.view(rows.dtype))


def as_rows(table: Array) -> Array:
    """Return a view in which each row is one item. NumPy scatters such items several times as fast as rows."""
    return table.view(np.dtype((np.void, table.shape[1] * table.itemsize))).ravel()


class Remainder(NamedTuple):
    """The stiffness that is left on some unknowns when others are eliminated. Only its upper triangle is kept."""

    unknowns: Indices
    matrix: Array


def eliminate(matrix: Array, unknowns: Indices, count: int) -> tuple[Front, Remainder]:
    """Eliminate the first `count` unknowns of a dense matrix. Only its upper triangle is read."""
    if count == 0:
        return Front(unknowns, np.empty((len(unknowns), 0), np.float32)), Remainder(unknowns, matrix)
    factor, failed = lapack.dpotrf(matrix[:count, :count].T, lower=1, clean=1)
    if failed:
        raise ArithmeticError("the stiffness is not positive definite")
    inverse, _ = lapack.dtrtri(factor, lower=1, overwrite_c=1)
    operator = np.empty((len(unknowns), count), np.float32)
    operator[:count] = inverse
    left = matrix[count:, count:]
    if len(left):
        coupling = blas.dtrmm(1.0, inverse, matrix[:count, count:].T, side=1, lower=1, trans_a=1)
        left = blas.dsyrk(-1.0, coupling, beta=1.0, c=left.T, lower=1).T
        operator[count:] = blas.strmm(-1.0, inverse, coupling, side=1, lower=1)
    return Front(unknowns, operator), Remainder(unknowns[count:], left)


def add_into(matrix: Array, places: Indices, remainder: Array) -> None:
    """Add a remainder into a matrix.

    `places` says where each of its rows and columns belongs. They must rise, and are mostly consecutive.
    """
    starts = np.flatnonzero(np.diff(places, prepend=-2) != 1).tolist()
    for first, last in pairwise([*starts, len(places)]):
        matrix[places[:last], places[first] : places[first] + last - first] += remainder[:last, first:last]


class _Branch(NamedTuple):
    inner: Indices
    """The nodes that are eliminated here."""
    outer: Indices
    """Those that its elements share with others."""
    branches: int


def _dissected(elements: Array, middles: Array, uses: Array, leaf: int) -> Iterator[_Branch]:
    """Yield the branches of the dissection tree, each after its two children.

    `uses` counts the elements at each node, over the whole body.
    """
    nodes, counts = np.unique(elements, return_counts=True)
    is_inner = counts == uses[nodes]
    halves = _halved(elements, middles) if len(elements) > leaf else None
    if halves is None:
        yield _Branch(nodes[is_inner], nodes[~is_inner], 0)
        return
    is_first, shared = halves
    yield from _dissected(elements[is_first], middles[is_first], uses, leaf)
    yield from _dissected(elements[~is_first], middles[~is_first], uses, leaf)
    yield _Branch(np.intersect1d(shared, nodes[is_inner], assume_unique=True), nodes[~is_inner], 2)


def _halved(elements: Array, middles: Array) -> tuple[Array, Indices] | None:
    """Cut the elements at right angles to an axis, into halves of similar size that share few nodes."""
    best, least = None, np.inf
    for along in middles.T:
        levels, counts = np.unique(along, return_counts=True)
        if len(levels) > 1:
            is_first = along <= levels[abs(counts.cumsum()[:-1] - len(along) / 2).argmin()]
            shared = np.intersect1d(elements[is_first], elements[~is_first])
            cost = len(shared) / (is_first.mean() * (1 - is_first.mean()))
            best, least = ((is_first, shared), cost) if cost < least else (best, least)
    return best


class Substructure:
    """Some elements, with all their unknowns eliminated but those of the nodes that are `kept`.

    `elements` has a row of nodes for each, and `middles` a row of coordinates by which they are divided.
    `is_free` has a row for each node, and a column for each of its displacements.
    """

    def __init__(self, elements: Indices, middles: Array, kept: Indices, is_free: Array, leaf: int = _LEAF) -> None:
        uses = np.bincount(elements.ravel(), minlength=len(is_free))
        uses[kept] += 1
        tree = list(_dissected(elements, middles, uses, leaf))

        # Within a branch, nodes are ordered as the leaves first meet them, so that a remainder falls in few runs.
        met = np.empty(len(is_free), dtype=np.intp)
        for number, branch in reversed(list(enumerate(tree))):
            met[branch.outer] = met[branch.inner] = number
        groups = [*(branch.inner for branch in tree), tree[-1].outer]
        order = np.concatenate([nodes[met[nodes].argsort(kind="stable")] for nodes in groups])
        rank = np.empty(len(is_free), dtype=np.intp)
        rank[order] = np.arange(len(order))
        numbers = np.arange(is_free.size).reshape(is_free.shape)

        def unknowns(nodes: Indices) -> Indices:
            nodes = nodes[rank[nodes].argsort()]
            return numbers[nodes][is_free[nodes]]

        self._plan = [(unknowns(branch.inner), unknowns(branch.outer), branch.branches) for branch in tree]
        self.inner = np.concatenate([inner for inner, _, _ in self._plan])
        self.fronts: list[Front] = []

    def factor(self, stiffness: sparse.csr_array) -> Remainder:
        """Factor the substructure. `stiffness` is that of these elements alone, on all the body's unknowns."""
        self.fronts = []
        waiting: list[Remainder] = []
        places = np.full(stiffness.shape[0], -1)
        rows, first = stiffness[self.inner], 0
        for inner, outer, branches in self._plan:
            unknowns = np.concatenate([inner, outer])
            places[unknowns] = np.arange(len(unknowns))
            matrix = np.zeros((len(unknowns), len(unknowns)))
            starts = rows.indptr[first : first + len(inner) + 1]
            columns = places[rows.indices[starts[0] : starts[-1]]]
            row = np.repeat(np.arange(len(inner)), np.diff(starts))
            is_here = columns >= 0
            matrix[row[is_here], columns[is_here]] = rows.data[starts[0] : starts[-1]][is_here]
            for _ in range(branches):
                remainder = waiting.pop()
                add_into(matrix, places[remainder.unknowns], remainder.matrix)
            front, remainder = eliminate(matrix, unknowns, len(inner))
            self.fronts += [front] if len(inner) else []
            waiting.append(remainder)
            places[unknowns], first = -1, first + len(inner)
        (kept, matrix), *_ = waiting
        return Remainder(kept, np.triu(matrix + stiffness[kept][:, kept].toarray()))

    def solver(self, matrix: sparse.csr_array) -> Callable[[Array], Array]:
        """Factor a matrix in which no node is kept. The solver takes one load, or a column of each."""
        self.factor(matrix)
        fronts = self.fronts

        def solve(loads: Array) -> Array:
            scale = abs(loads).max(axis=0, initial=0.0) + 1e-300  # into the range of single precision
            values = np.array((loads / scale).reshape(len(loads), -1), np.float32, order="C")
            rows = as_rows(values)
            for front in fronts:
                front.forward(values, rows)
            for front in reversed(fronts):
                front.backward(values, rows)
            return values.reshape(loads.shape) * scale

        return solve
