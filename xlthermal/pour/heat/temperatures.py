"""The temperatures of a whole pour, which may be gone through more than once."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count

import numpy as np

from xlthermal.fem.threads import made_ahead
from xlthermal.pour.case.lifts import without_later_lifts
from xlthermal.pour.heat import conduction, cooling
from xlthermal.pour.heat.steps import TimeSteps
from xlthermal.pour.model.model import Model
from xlthermal.progress import Progress

_LARGE = 8000  # nodes, past which it pays to solve the heat beside the stress
_MOST_KEPT = 20_000_000  # temperatures; a longer history is solved again each time


class Temperatures:
    """Iterating gives the temperatures, some steps at a time. They are solved as they are asked for."""

    def __init__(self, model: Model) -> None:
        self.model, self.mesh, self.stages = model, model.mesh, model.stages
        self.sinks = cooling.sinks(self.mesh)
        self._kept: list[TimeSteps] = []
        self._unsolved = conduction.temperatures(self.mesh, self.stages, self.sinks)

    def __iter__(self) -> Iterator[TimeSteps]:
        if self.model.step_count * self.mesh.size > _MOST_KEPT:
            yield from conduction.temperatures(self.mesh, self.stages, self.sinks)
            return
        for number in count():
            if number == len(self._kept):
                if (steps := next(self._unsolved, None)) is None:
                    return
                self._kept.append(steps)
            yield self._kept[number]

    def followed_by(self, progress: Progress | None) -> Iterator[TimeSteps]:
        ends = np.concatenate([times[1:] for times in self.stages])
        is_large = self.mesh.is_elastic and self.mesh.nodes > _LARGE
        for steps in made_ahead(iter(self), 3) if is_large else self:
            yield steps
            if progress and not steps.at_event:
                progress(float(ends.searchsorted(steps.days[-1], side="right")) / len(ends))

    def without_later_lifts(self, day: float) -> Temperatures:
        layout = without_later_lifts(self.model.layout, day)
        return self if layout is self.model.layout else Temperatures(Model(layout, self.model.fineness))
