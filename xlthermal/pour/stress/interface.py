"""What every method of finding stress offers."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple, Protocol

from xlthermal.arrays import Array
from xlthermal.pour.heat.steps import TimeSteps
from xlthermal.pour.model.mesh import Mesh
from xlthermal.pour.stress.hardening import Properties

MOVEMENTS = ("strain_x", "strain_y", "strain_z", "displacement_x", "displacement_y", "displacement_z")


class Stresses(NamedTuple):
    """By block, the stress after each step in N/mm²: a row a step, a column a point."""

    governing: Mapping[int, Array]
    """What the crack index uses."""
    along: Mapping[int, Array]
    """Along the member, or around a ring."""
    movements: Array
    """Since the casting, by step, by `MOVEMENTS` and by probe. NaN where the method gives none."""


class StressMethod(Protocol):
    @property
    def is_overloaded(self) -> bool:
        """Whether compression has passed the range of the creep model."""

    def advance(self, steps: TimeSteps, properties: list[Properties]) -> Stresses:
        """Return the stresses after some steps. Call it with all the steps, in order."""


def reported_blocks(mesh: Mesh) -> set[int]:
    """Those whose stress is wanted: the new concrete, and whatever holds a probe."""
    probed = {part.number for part, _ in mesh.probe_places}
    return probed | {part.number for part in mesh.new}
