"""The springs that support a pour, and the gauges at its probes."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import sparse

from xlthermal.arrays import Array
from xlthermal.fem.attachments import Attachments
from xlthermal.fem.elasticity import Continuum
from xlthermal.pour.case import supports
from xlthermal.pour.case.layout import position
from xlthermal.pour.model.solver_mesh import SolverMesh
from xlthermal.pour.model.solver_part import SolverPart
from xlthermal.pour.stress.interface import MOVEMENTS

_HALF_GAUGES = (0.05, 0.001)  # m; the second is for a block that is too thin for the first
_PER_KILONEWTON, _MILLIMETRES = 1e-3, 1000.0  # the solver works in MN and m


class _Rows(NamedTuple):
    movements: sparse.csr_array
    stiffnesses: Array
    piece: int


class Attached:
    """It sums what the gauges read while the body grows."""

    def __init__(self, mesh: SolverMesh) -> None:
        self._mesh = mesh
        self._totals = np.zeros((len(MOVEMENTS), len(mesh.probe_places)))
        self._gauges: dict[int, tuple[int, int]] = {}
        """The movement and the probe of each gauge, by its place among the attachments."""

    def to(self, parts: list[SolverPart], body: Continuum) -> Attachments | None:
        """Those of a new part come after those of the old."""
        rows: list[_Rows] = []
        self._gauges = {}
        for number, part in enumerate(parts):
            for probe in (n for n, (holder, _) in enumerate(self._mesh.probe_places) if holder is part):
                for movement, row in self._gauges_at(probe, number, parts, body):
                    if row.nnz or movement < 3:
                        self._gauges[sum(len(own.stiffnesses) for own in rows)] = movement, probe
                    rows.append(_Rows(row, np.zeros(1), number))
            rows += self._springs(part, number, body)
        if not rows:
            return None
        return Attachments(
            sparse.csr_array(sparse.vstack([own.movements for own in rows])),
            np.concatenate([own.stiffnesses for own in rows]),
            np.repeat([own.piece for own in rows], [len(own.stiffnesses) for own in rows]),
        )

    def read(self, changes: Array) -> Array:
        """From each attachment's movement in each step, to the totals by step, movement and probe."""
        table = np.full((len(changes), *self._totals.shape), np.nan)
        for column, (movement, probe) in self._gauges.items():
            table[:, movement, probe] = self._totals[movement, probe] + np.cumsum(changes[:, column], dtype=float)
        self._totals = np.nan_to_num(table[-1])
        return table

    def _springs(self, part: SolverPart, number: int, body: Continuum) -> Iterator[_Rows]:
        for patch in self._mesh.patches:
            if patch.block == part.number and (stiffness := self._mesh.layout.spring(patch)):
                areas = part.areas_on(patch)
                nodes = np.flatnonzero(areas)
                picked = sparse.eye_array(part.box.size, format="csr")[nodes]
                yield _Rows(body.along(number, patch.axis, picked), _PER_KILONEWTON * stiffness * areas[nodes], number)

    def _gauges_at(
        self, probe: int, number: int, parts: list[SolverPart], body: Continuum
    ) -> Iterator[tuple[int, sparse.csr_array]]:
        part, point = self._mesh.probe_places[probe]
        place, box = part.places[point], part.box
        at_probe = box.sampler(place[None])
        for axis, direction in enumerate(np.eye(body.dimension)):
            for half in _HALF_GAUGES:
                ends = place + np.outer((-half, half), direction)
                ends[~box.holds(ends, 1e-9)] = place
                if length := ends[1, axis] - ends[0, axis]:
                    slope = sparse.csr_array(np.array([[-1, 1]]) / length) @ box.sampler(ends)
                    yield axis, body.along(number, axis, slope)
                    break
            is_mirrored = position(self._mesh.case.probes[probe])[axis] < self._mesh.mirrors.get(axis, -np.inf)
            row = body.along(number, axis, at_probe * (-_MILLIMETRES if is_mirrored else _MILLIMETRES))
            yield 3 + axis, row if self._is_held(part, parts, axis) else sparse.csr_array(row.shape)
        if body.dimension == 2:
            weights = at_probe.toarray()[0] / np.bincount(box.copies)
            yield 2, sparse.csr_array(weights[box.copies][None]) @ body.strains_of[number][2]

    def _is_held(self, part: SolverPart, parts: list[SolverPart], axis: int) -> bool:
        """Whether a displacement has anything to be measured from. A panel between joints may float."""
        layout = self._mesh.layout
        if axis == 2 and layout.case.joints:
            return False
        if axis in self._mesh.mirrors or (axis == 0 and part.box.is_radial):
            return True
        joined = next(group for group in layout.bodies(own.number for own in parts) if part.number in group)
        return any(axis in supports.held_directions(layout, p) for p in self._mesh.patches if p.block in joined)
