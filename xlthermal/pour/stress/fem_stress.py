"""Stress through a pour by finite elements, in increments, so that every lift is born free of stress.

The crack index uses the greatest principal stress.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import contextmanager

import numpy as np

from xlthermal.arrays import Array
from xlthermal.concrete.cp import changes, over_steps
from xlthermal.errors import refusal
from xlthermal.fem.elastic_basis import ElasticBasis
from xlthermal.fem.recovery import greatest_principal, recovery_of
from xlthermal.fem.stepwise import Stepwise
from xlthermal.pour.heat.steps import TimeSteps
from xlthermal.pour.model.solver_mesh import SolverMesh
from xlthermal.pour.model.solver_part import SolverPart
from xlthermal.pour.stress.creep import FRESH, Creep, creeps
from xlthermal.pour.stress.elastic_body import ElasticBody
from xlthermal.pour.stress.hardening import Properties, with_shrinkage
from xlthermal.pour.stress.interface import Stresses, StressMethod, reported_blocks
from xlthermal.text import say

_TOLERANCES = {2: 3e-4, 3: 5e-3}
"""By the number of axes: the error allowed in a step, against the largest. It is well below that of the mesh."""
_BATCH_DRIFT = 4.0
"""Steps are solved together while no block's modulus changes by more than this factor."""
_SOFTEST = 0.05
"""In the hour in which a block sets, its fresh points are given this share of the stiffest, for the balance alone."""


def fem_method(mesh: SolverMesh, blocks: Collection[int] | None = None) -> StressMethod:
    """`blocks` are those whose stress is wanted, if not the usual ones."""
    reported = reported_blocks(mesh) if blocks is None else blocks
    return CreepingFemStress(mesh, reported) if any(map(creeps, mesh.parts)) else FemStress(mesh, reported)


class FemStress:
    """Without creep the steps do not depend on each other, and are solved in batches on a reduced basis."""

    is_overloaded = False

    def __init__(self, mesh: SolverMesh, reported: Collection[int]) -> None:
        self._body, self._reported = ElasticBody(mesh), reported
        self._tolerance = _TOLERANCES[mesh.dimension] / mesh.fineness**2
        self._parts: list[SolverPart] = []
        self._basis: ElasticBasis | None = None
        self._stress = {part: np.zeros((2 * mesh.dimension, part.box.size)) for part in mesh.parts}

    def advance(self, steps: TimeSteps, properties: list[Properties]) -> Stresses:
        parts, rises = steps.parts, changes(with_shrinkage(steps, properties).temperatures)
        free_strains = [rises[:, part.nodes] * (part.material.expansion or 0.0) for part in parts]
        moduli = [
            np.maximum(over_steps(own.modulus[:, : part.box.size]), FRESH)
            for part, own in zip(parts, properties, strict=True)
        ]
        if self._basis is None or len(parts) > len(self._parts):
            self._parts, self._basis = parts, None  # its memory is needed for the next
            reported = [number for number, part in enumerate(parts) if part.number in self._reported]
            is_even = [table.shape[1] == 1 for table in moduli]
            self._basis = ElasticBasis(self._body.grown_to(parts), is_even, reported, self._tolerance)

        balancing = [np.maximum(table, _SOFTEST * table.max(axis=1, keepdims=True)) for table in moduli]
        changes_of: dict[int, list[Array]] = {}
        for rows in _batches(moduli):
            with _converging(steps.days[rows.stop]):
                found = self._basis.unit_stresses([t[rows] for t in balancing], [t[rows] for t in free_strains])
            for number, unit in found.items():
                unit *= moduli[number][rows, None].astype(unit.dtype)
                changes_of.setdefault(number, []).append(unit)
        return _stresses({parts[n]: self._summed(parts[n], np.concatenate(own)) for n, own in changes_of.items()})

    def _summed(self, part: SolverPart, increments: Array) -> Array:
        """The total is kept in double precision from one call to the next, so that rounding does not add up."""
        before = self._stress[part].astype(increments.dtype)
        for row in range(1, len(increments)):
            increments[row] += increments[row - 1]
        self._stress[part] += increments[-1]
        increments += before
        return increments


def _batches(moduli: list[Array]) -> Iterator[slice]:
    means = np.log([table.mean(axis=1) for table in moduli]).T
    first = 0
    for row in range(1, len(means)):
        if abs(means[row] - means[first]).max() > np.log(_BATCH_DRIFT):
            yield slice(first, row)
            first = row
    yield slice(first, len(means))


class CreepingFemStress:
    """FEM stress with creep, where each step needs the stress before it. That is followed at the integration points."""

    def __init__(self, mesh: SolverMesh, reported: Collection[int]) -> None:
        self._body, self._reported = ElasticBody(mesh), reported
        self._tolerance = _TOLERANCES[mesh.dimension] / mesh.fineness**2
        self._parts: list[SolverPart] = []
        self._stress = np.zeros((2 * mesh.dimension, 0))
        self._creep = Creep((len(self._stress),))

    @property
    def is_overloaded(self) -> bool:
        return self._creep.is_overloaded

    def _grow(self, parts: list[SolverPart]) -> None:
        equilibrium = self._body.grown_to(parts)
        body = equilibrium.continuum
        largest: float = self._solver.largest if self._parts else 0.0
        self._parts = parts
        self._solver: Stepwise = Stepwise(equilibrium, self._tolerance, largest)
        self._recoveries = {
            part: (points, recovery_of(piece))
            for part, piece, points in zip(parts, body.pieces, body.points, strict=True)
            if part.number in self._reported
        }
        self._sites = np.concatenate([part.first + part.box.nearest_nodes for part in parts])
        """The mesh's point that gives each integration point its age."""
        expansions = np.repeat([p.material.expansion or 0.0 for p in parts], [len(p.box.copies) for p in parts])
        self._per_kelvin = expansions * body.bulk
        self._stress = np.pad(self._stress, ((0, 0), (0, len(self._sites) - self._stress.shape[1])))

    def advance(self, steps: TimeSteps, properties: list[Properties]) -> Stresses:
        if len(steps.parts) > len(self._parts):
            self._grow(steps.parts)
        rises = changes(with_shrinkage(steps, properties).temperatures)
        rises = np.hstack([part.box.at_sites(rises[:, part.nodes])[:, part.box.copies] for part in self._parts])
        self._creep.prepare(steps, properties, self._sites)
        nodal: dict[SolverPart, list[Array]] = {part: [] for part in self._recoveries}
        for row, (day, rise) in enumerate(zip(steps.days[1:], rises, strict=True)):
            moduli, free = self._creep.begin(row)
            free[:3] += self._per_kelvin * rise
            with _converging(day):
                change = self._solver.step(self._stress, -moduli * free, moduli)
            self._stress += change
            self._creep.end(change)
            self._creep.check(row, -self._stress[:3].min(axis=0))
            for part, (points, recovery) in self._recoveries.items():
                nodal[part].append(recovery(self._stress[:, points, None])[:, :, 0])
        return _stresses({part: np.array(rows) for part, rows in nodal.items()})


def _stresses(nodal: dict[SolverPart, Array]) -> Stresses:
    """Return the stresses, from each part's tensors, which are indexed by step, component and node."""
    principal, along = {}, {}
    for part, tensors in nodal.items():
        tables = (
            [tensors]
            if part.to_sample_points is None
            else [tensors, tensors @ part.to_sample_points.astype(tensors.dtype)]
        )
        principal[part.number] = np.hstack([greatest_principal(table.swapaxes(0, 1)) for table in tables], dtype=float)
        along[part.number] = np.hstack([table[:, 2] for table in tables], dtype=float)
    return Stresses(principal, along)


@contextmanager
def _converging(day: float) -> Iterator[None]:
    try:
        yield
    except ArithmeticError:
        cause = say(
            "the FEM stress does not converge on day {day:.3g}; look for a very thin block or a very soft material",
            day=day,
        )
        raise refusal(("analysis", "stress"), cause) from None
