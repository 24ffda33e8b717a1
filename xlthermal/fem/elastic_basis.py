"""Many elastic solves on a small basis.

As concrete heats and hardens, its steps of deformation are mixes of a few dozen shapes. So each step is solved on
the shapes that are known, which costs next to nothing. Some steps of every batch are then checked against the
whole mesh by their residual, and one that is out of balance is solved in full and gives a new shape.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence

import numpy as np
from scipy import sparse

from xlthermal.arrays import Array
from xlthermal.fem.equilibrium import Equilibrium
from xlthermal.fem.recovery import recovery_of

_MOST_SHAPES = 44
_KEPT_SHAPES = 20  # how many are kept when the basis is full
_CHECKED_AT_ONCE = 5
_AIM = 0.5  # of the allowed energy, so that the steps beside a solved one are within it too
_SINGLE = np.float32


class _PieceShapes:
    """The shapes of the basis within one piece. Nodes are those of the piece's box. Stresses are for a unit modulus."""

    def __init__(self, equilibrium: Equilibrium, number: int, is_even: bool, is_reported: bool) -> None:
        """`is_even` says that the modulus is the same at all the nodes of the piece."""
        body = equilibrium.continuum
        piece, self.points = body.pieces[number], body.points[number]
        self.copies, size = piece.box.copies, piece.box.site_count
        self.at_sites = piece.box.at_sites
        weights = body.weights[self.points].astype(_SINGLE)
        self.bulk = 1 / (1 - 2 * piece.poisson)
        self._integral = sparse.csr_array((weights, (self.copies, np.arange(len(weights)))))
        self._by_modulus = weights[None] if is_even else self._integral
        self.volumes = self._integral.sum(axis=1)

        self.stresses = np.empty((_MOST_SHAPES, body.components, len(weights)), _SINGLE)
        """Of each shape, at the integration points."""
        self.energies = np.empty((_MOST_SHAPES * (_MOST_SHAPES + 1) // 2, 1 if is_even else size), _SINGLE)
        """For each pair of shapes, in the order of a lower triangle: each site's share of their energy."""
        self.swelling = np.empty((_MOST_SHAPES, size), _SINGLE)
        """For each shape, the work that a unit free strain at each site does on it."""
        self.recovery = recovery_of(piece) if is_reported else None
        self.nodal = np.empty((_MOST_SHAPES, body.components, piece.box.size * is_reported), _SINGLE)
        """Each shape's stress at the nodes."""

    def moduli_at_sites(self, table: Array) -> Array:
        """Between the nodes, a steep field may swing below its lowest value. A modulus must not."""
        at_sites = table if table.shape[1] == 1 else self.at_sites(table)
        return table if at_sites is table else np.maximum(at_sites, table.min(axis=1, keepdims=True))

    def add(self, first: int, strains: Array, stresses: Array) -> None:
        """Add shapes, numbered from `first`. The arrays are indexed by shape, component and point."""
        last = first + len(strains)
        self.stresses[first:last] = stresses
        self.swelling[first:last] = (self._integral @ stresses[:, :3].sum(axis=1).T).T
        for shape, strain in enumerate(strains, start=first):
            row = shape * (shape + 1) // 2
            products = np.einsum("scp,cp->sp", self.stresses[: shape + 1], strain)
            self.energies[row : row + shape + 1] = (self._by_modulus @ products.T).T
        if self.recovery:
            self.nodal[first:last] = self.recovery(stresses.transpose(1, 2, 0)).transpose(2, 0, 1)


class ElasticBasis:
    """Solves many elastic steps on a small basis of shapes, which grows as it is needed.

    Tables are given for each piece, with a row for each step and a column for each node of its box.

    A table of moduli may have one column for all the nodes. `tolerance` is the error allowed in a step, in the
    energy norm, against the largest restrained step so far.
    """

    def __init__(
        self, equilibrium: Equilibrium, is_even: Sequence[bool], reported: Collection[int], tolerance: float
    ) -> None:
        self._equilibrium, self._body, self._tolerance = equilibrium, equilibrium.continuum, tolerance
        self._pieces = [_PieceShapes(equilibrium, n, even, n in reported) for n, even in enumerate(is_even)]
        self._count = 0
        self._largest = 0.0

    def unit_stresses(self, moduli: Sequence[Array], free_strains: Sequence[Array]) -> dict[int, Array]:
        """For each reported piece, return the change of stress for a unit modulus, indexed by step, component and node."""
        moduli = [piece.moduli_at_sites(own.astype(_SINGLE)) for piece, own in zip(self._pieces, moduli, strict=True)]
        free_strains = [own.astype(_SINGLE) for own in free_strains]
        free_strains = [piece.at_sites(own) for piece, own in zip(self._pieces, free_strains, strict=True)]
        shares = self._solved(moduli, free_strains)
        found = {}
        for number, piece in enumerate(self._pieces):
            if piece.recovery:
                # The free strains of neighbouring steps are alike too, so only a few patterns need recovering.
                amounts, patterns = _compressed(free_strains[number])
                locked = np.zeros((self._body.components, len(piece.copies), len(patterns)), _SINGLE)
                locked[:3] = -piece.bulk * patterns.T[piece.copies]
                shapes = np.concatenate([piece.nodal[: self._count], piece.recovery(locked).transpose(2, 0, 1)])
                found[number] = np.tensordot(np.hstack([shares, amounts]), shapes, 1)
        return found

    def _solved(self, moduli: list[Array], free_strains: list[Array]) -> Array:
        """Return each step's share of each shape, after adding any shapes that these steps need."""
        count = len(moduli[0])
        overlaps = np.zeros((count, count))
        for piece, modulus, strain in zip(self._pieces, moduli, free_strains, strict=True):
            roots = strain * np.sqrt(3 * piece.bulk * piece.volumes * modulus)
            overlaps += roots @ roots.T
        self._largest = max(self._largest, overlaps.diagonal().max())
        allowed = self._tolerance**2 * self._largest
        if max(overlaps.diagonal().max(), overlaps.sum()) <= allowed:
            return self._shares(moduli, free_strains)

        # Their sum is checked as one more step, so that errors too small to see in one cannot add up.
        means = [modulus.mean(axis=0) for modulus in moduli]
        totals = [(modulus * strain).sum(axis=0) for modulus, strain in zip(moduli, free_strains, strict=True)]
        all_moduli = [np.vstack(pair) for pair in zip(moduli, means, strict=True)]
        all_strains = [np.vstack([s, total / mean]) for s, total, mean in zip(free_strains, totals, means, strict=True)]
        order = list(dict.fromkeys([*[count] * (count > 1), count - 1, *_most_unlike_first(overlaps)]))
        for first in range(0, len(order), _CHECKED_AT_ONCE):
            if self._count + _CHECKED_AT_ONCE > _MOST_SHAPES:
                self._keep_those_used(self._shares(all_moduli, all_strains))
            steps = order[first : first + _CHECKED_AT_ONCE]
            if self._is_balanced([t[steps] for t in all_moduli], [t[steps] for t in all_strains], allowed):
                break
        return self._shares(moduli, free_strains)

    def _shares(self, moduli: list[Array], free_strains: list[Array]) -> Array:
        """Return each step's share of each known shape, by Galerkin's method."""
        count, steps = self._count, len(moduli[0])
        rows, columns = np.tril_indices(count)
        triangles, loads = np.zeros((steps, len(rows))), np.zeros((steps, count))
        for piece, modulus, strain in zip(self._pieces, moduli, free_strains, strict=True):
            triangles += modulus @ piece.energies[: len(rows)].T
            loads += (modulus * strain) @ piece.swelling[:count].T
        stiffness = np.empty((steps, count, count))
        stiffness[:, rows, columns] = stiffness[:, columns, rows] = triangles
        stiffness[:, range(count), range(count)] *= 1 + 1e-6  # above the rounding, where two shapes are nearly one
        return np.linalg.solve(stiffness, loads[:, :, None])[:, :, 0].astype(_SINGLE)

    def _is_balanced(self, moduli: list[Array], free_strains: list[Array], allowed: float) -> bool:
        """Whether the basis solves these steps accurately enough. If it does not, the missing shapes are added to it."""
        body, shares = self._body, self._shares(moduli, free_strains)
        stress = np.empty((body.components, len(body.weights), len(shares)))
        at_points = np.empty(stress.shape[1:])
        for piece, modulus, strain in zip(self._pieces, moduli, free_strains, strict=True):
            unit = np.tensordot(piece.stresses[: self._count], shares, (0, 1))
            unit[:3] -= piece.bulk * strain.T[piece.copies]
            at_points[piece.points] = modulus.T if modulus.shape[1] == 1 else modulus.T[piece.copies]
            np.multiply(unit, at_points[piece.points], out=stress[:, piece.points])
        strains = self._equilibrium.relieve(stress, at_points, allowed, _AIM)
        if strains.size:
            self._add_distinct(strains, at_points.mean(axis=1), _AIM * allowed)
        return not strains.size

    def _add_distinct(self, strains: Array, moduli: Array, least: float) -> None:
        """Add strains to the basis as shapes. Strains that are nearly alike give only one shape."""
        flat = strains.reshape(-1, strains.shape[2])
        stresses = self._body.unit_stress(strains, (moduli * self._body.weights)[:, None])
        energies, mixes = np.linalg.eigh(flat.T @ stresses.reshape(flat.shape))
        is_distinct = energies >= min(least, energies.max())
        self._add(strains @ (mixes[:, is_distinct] / np.sqrt(energies[is_distinct])))

    def _add(self, strains: Array) -> None:
        stresses = self._body.unit_stress(strains)
        strains, stresses = (np.ascontiguousarray(own.transpose(2, 0, 1), _SINGLE) for own in (strains, stresses))
        for piece in self._pieces:
            piece.add(self._count, strains[:, :, piece.points], stresses[:, :, piece.points])
        self._count += len(strains)

    def _keep_those_used(self, shares: Array) -> None:
        """Shrink the basis to the mixes of shapes that the given steps use most."""
        _, sizes, mixes = np.linalg.svd(shares, full_matrices=False)
        mixes = mixes[sizes > 1e-5 * sizes[0]][:_KEPT_SHAPES]
        kept = np.concatenate([np.tensordot(mixes, piece.stresses[: self._count], 1) for piece in self._pieces], axis=2)
        self._count = 0
        for first in range(0, len(kept), _CHECKED_AT_ONCE):
            self._add(self._body.unit_strain(kept[first : first + _CHECKED_AT_ONCE].transpose(1, 2, 0)))


def _most_unlike_first(overlaps: Array) -> Iterator[int]:
    """Order the steps so that each next load is the least like a mix of those before: the pivots of Cholesky's method."""
    left, waiting = overlaps.copy(), list(range(len(overlaps)))
    while waiting:
        step = waiting.pop(int(left.diagonal()[waiting].argmax()))
        if left[step, step] > 1e-7 * overlaps.max():
            left -= np.outer(left[step], left[step] / left[step, step])
        yield step


def _compressed(table: Array) -> tuple[Array, Array]:
    """Split a table into amounts and patterns whose product equals it to one part in ten thousand."""
    precise = table.astype(float)
    squares, vectors = np.linalg.eigh(precise @ precise.T)
    amounts = vectors[:, squares >= 1e-8 * squares.max()] if squares.max() > 0 else vectors[:, :1]
    return amounts.astype(_SINGLE), (amounts.T @ precise).astype(_SINGLE)
