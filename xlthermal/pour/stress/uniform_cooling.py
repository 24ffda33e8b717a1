"""The restraint that a solid gives a lift: its stress when it alone cools evenly, over that of a bar held fast."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array
from xlthermal.fem.elastic_basis import ElasticBasis
from xlthermal.pour.case.strength import STANDING_AGE, elastic_modulus
from xlthermal.pour.model.solver_mesh import SolverMesh
from xlthermal.pour.model.solver_part import SolverPart
from xlthermal.pour.stress.elastic_body import ElasticBody

_TOLERANCE = 1e-3
_ACROSS, _ALONG = 0, 2  # components of the stress


class Held(NamedTuple):
    """For each new part, the restraint by stiffness, direction (across, along) and node."""

    mesh: SolverMesh
    nodal: dict[SolverPart, Array]

    def at(self, points: Array) -> Array:
        """Return the restraint by stiffness, direction and point. NaN outside the new concrete."""
        images = np.array([self.mesh.image(tuple(point)) for point in points])
        found = np.full((*next(iter(self.nodal.values())).shape[:2], len(points)), np.nan)
        for part, nodal in self.nodal.items():
            if (inside := part.box.holds(images, 1e-6)).any():
                found[:, :, inside] = nodal @ part.box.sampler(images[inside]).toarray().T
        return found


class UniformCooling:
    """Ask in the order of casting, so that what is factored of the earlier lifts is kept."""

    def __init__(self, mesh: SolverMesh) -> None:
        self._mesh, self._body = mesh, ElasticBody(mesh)
        self._found: dict[float, Held] = {}

    def of_casting(self, day: float, young: float) -> Held:
        """With the new concrete at the share `young` of its mature modulus, and then at the whole."""
        if day not in self._found:
            parts = [part for part in self._mesh.parts if part.start <= day]
            new = [n for n, part in enumerate(parts) if part in self._mesh.new and part.start == day]
            shares = np.array([[young], [1.0]])
            moduli = [_mature(part) * (shares if n in new else np.ones((2, 1))) for n, part in enumerate(parts)]
            strains = [np.full((2, part.box.size), -1.0 * (n in new)) for n, part in enumerate(parts)]
            basis = ElasticBasis(self._body.grown_to(parts), [True] * len(parts), new, _TOLERANCE)
            stresses = basis.unit_stresses(moduli, strains)
            self._found[day] = Held(self._mesh, {parts[n]: stresses[n][:, [_ACROSS, _ALONG]] for n in new})
        return self._found[day]


def _mature(part: SolverPart) -> float:
    return part.material.modulus or float(elastic_modulus(part.material, STANDING_AGE))
