"""Approximate inverses of a stiffness whose moduli drift, for conjugate gradients."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy import sparse

from xlthermal.arrays import Array, Indices
from xlthermal.fem.direct import symmetric_solver
from xlthermal.fem.elasticity import Continuum
from xlthermal.fem.frontal import Front, Remainder, Substructure, add_into, as_rows, eliminate
from xlthermal.fem.iteration import Operator


class Preconditioner(Protocol):
    def ready_for(self, moduli: Array) -> Operator:
        """Prepare the operator for a modulus at each integration point. It takes a column of loads for each load case."""


class Factored:
    """For a section: a sparse factor of the whole, renewed when the moduli have drifted against each other."""

    _DRIFT = 3.0
    _SPRING = 1e-11
    """Of the diagonal. It steadies a body that floats, and changes no answer since this is only a preconditioner."""

    def __init__(self, continuum: Continuum, is_free: Array) -> None:
        self._continuum, self._free = continuum, np.flatnonzero(is_free)
        self._made_for: Array | None = None

    def ready_for(self, moduli: Array) -> Operator:
        ratio = np.array([1.0, np.inf]) if self._made_for is None else moduli / self._made_for
        if ratio.max() > self._DRIFT * ratio.min():
            matrix = self._continuum.matrix(moduli)[self._free][:, self._free]
            self._inverse = symmetric_solver(matrix + sparse.diags_array(self._SPRING * matrix.diagonal()))
            self._made_for, ratio = moduli, np.ones(1)

        def solve(loads: Array) -> Array:
            displacements = np.zeros(loads.shape)
            displacements[self._free] = self._inverse(loads[self._free]) / ratio.min()
            return displacements

        return solve


@dataclass
class _Casting:
    """The pieces that are cast together, as one substructure."""

    pieces: Sequence[int]
    points: slice
    structure: Substructure
    made_for: Array | None = None
    remainder: Remainder | None = None
    scale: float = 0.0
    """How much stiffer it is taken to be than when it was factored."""


class Condensed:
    """For a solid that is cast in lifts.

    The ground is condensed onto its joints once, and so is each lift. As a lift hardens, its factor is only scaled.
    So all that is factored again is the small dense problem of the joints.
    """

    _RESCALE = 2.0
    _UNEVEN = 30.0
    """A lift is factored again when its points' moduli have drifted this much against each other."""
    _SPRING = 1e-8

    def __init__(self) -> None:
        self._castings: list[_Casting] = []
        self._joints: list[tuple[Front, Remainder]] = []
        """For each casting, the elimination of the joints that no later casting touches."""

    def add(self, continuum: Continuum, is_free: Array, pieces: Sequence[int], joints: Indices) -> None:
        """Add the newest pieces of a continuum that has grown. `joints` are their nodes that other castings will share."""
        self._continuum = continuum
        own = [continuum.pieces[number] for number in pieces]
        elements = np.vstack([piece.nodes[piece.box.elements] for piece in own])
        middles = np.vstack([piece.box.coordinates.T[piece.box.elements].mean(axis=1) for piece in own]).round(6)
        # With its corners kept, a substructure is held even if the whole body floats.
        corners = [piece.nodes[piece.box.corner_nodes] for piece in own]
        kept = np.unique(np.concatenate([joints, *corners]))
        points = slice(continuum.points[pieces[0]].start, continuum.points[pieces[-1]].stop)
        self._castings.append(_Casting(pieces, points, Substructure(elements, middles, kept, is_free.reshape(-1, 3))))
        self._joints, self._is_free = [], is_free

    def ready_for(self, moduli: Array) -> Operator:
        for number, casting in enumerate(self._castings):
            own = moduli[casting.points]
            ratio = np.array([1.0, np.inf]) if casting.made_for is None else own / casting.made_for
            if ratio.max() > self._UNEVEN * ratio.min():
                casting.remainder = casting.structure.factor(self._continuum.matrix(moduli, casting.pieces))
                casting.made_for, casting.scale, ratio = own.copy(), 0.0, np.ones(1)
            scale = float(np.sqrt(ratio.mean() * ratio.min()))
            if not 1 / self._RESCALE < casting.scale / scale < self._RESCALE:
                casting.scale = scale
                del self._joints[number:]
        while len(self._joints) < len(self._castings):
            self._joints.append(self._eliminated_joints(len(self._joints)))
        return self._solve

    def _eliminated_joints(self, number: int) -> tuple[Front, Remainder]:
        casting = self._castings[number]
        assert casting.remainder is not None
        own, earlier = casting.remainder, [left for _, left in self._joints[-1:]]
        unknowns = np.unique(np.concatenate([remainder.unknowns for remainder in (own, *earlier)]))
        last_use = np.zeros(self._continuum.size, dtype=np.intp)
        for later, other in enumerate(self._castings):
            last_use[other.remainder.unknowns if other.remainder else []] = later
        unknowns = unknowns[last_use[unknowns].argsort(kind="stable")]
        places = np.empty(self._continuum.size, dtype=np.intp)
        places[unknowns] = np.arange(len(unknowns))

        # A remainder that is handed on is in this order already. A casting's own is put in it once.
        if (np.diff(places[own.unknowns]) < 0).any():
            order = places[own.unknowns].argsort()
            whole = own.matrix + np.triu(own.matrix, 1).T
            own = casting.remainder = Remainder(own.unknowns[order], np.triu(whole[np.ix_(order, order)]))
        matrix = np.zeros((len(unknowns), len(unknowns)))
        add_into(matrix, places[own.unknowns], casting.scale * own.matrix)
        for remainder in earlier:
            add_into(matrix, places[remainder.unknowns], remainder.matrix)
        np.fill_diagonal(matrix, matrix.diagonal() * (1 + self._SPRING))
        return eliminate(matrix, unknowns, int((last_use[unknowns] == number).sum()))

    def _solve(self, loads: Array) -> Array:
        values = np.array(loads, np.float32, order="C")
        rows = as_rows(values)
        inner = [front for casting in self._castings for front in casting.structure.fronts]
        fronts = [*inner, *(front for front, _ in self._joints)]
        for front in fronts:
            front.forward(values, rows)
        scales = self._is_free.astype(np.float32)
        for casting in self._castings:
            scales[casting.structure.inner] = 1 / casting.scale
        values *= scales[:, None]
        for front in reversed(fronts):
            front.backward(values, rows)
        return values.astype(float)
