"""The temperatures of some time steps, which is how the heat solver hands them on."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array
from xlthermal.pour.model.solver_part import SolverPart


class TimeSteps(NamedTuple):
    """Temperatures at the points that exist, a row a time. The first row repeats the state before.

    At an event come two rows of the same day. The first has each new block at its placing temperature. In
    the second, joints have shared their heat and held faces have their temperature.
    """

    days: Array
    temperatures: Array
    parts: list[SolverPart]

    @property
    def at_event(self) -> bool:
        return bool(self.days[0] == self.days[-1])

    @property
    def shown(self) -> slice:
        """The rows that count as results. The instant after an event depends on the mesh, and does not."""
        return slice(0, 1) if self.at_event else slice(1, None)

    def shown_by_block(self) -> dict[int, Array]:
        """The rows that count, as a table for each block."""
        return {part.number: self.temperatures[self.shown, part.points] for part in self.parts}

    def hottest(self, parts: Iterable[SolverPart]) -> Array:
        """The highest temperature of some parts in each row."""
        return np.max([self.temperatures[:, part.nodes].max(axis=1) for part in parts], axis=0)
