"""Which methods of stress a case asks for."""

from __future__ import annotations

from xlthermal.pour.model.solver_mesh import SolverMesh
from xlthermal.pour.stress.cp_stress import cp_method
from xlthermal.pour.stress.fem_stress import fem_method
from xlthermal.pour.stress.interface import StressMethod
from xlthermal.pour.stress.restraint import Restraints


def methods_of(mesh: SolverMesh, restraints: Restraints) -> list[StressMethod]:
    """The first is the one that is judged, and a second is shown beside it."""
    methods: list[StressMethod] = [fem_method(mesh)] if mesh.is_elastic else []
    if restraints.periods:
        methods.append(cp_method(mesh, restraints.periods))
    return methods
