"""The temperatures of a whole pour, which may be gone through more than once."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from xlthermal.arrays import Array
from xlthermal.fem.threads import made_ahead
from xlthermal.pour.case.lifts import without_later_lifts
from xlthermal.pour.heat import conduction, cooling
from xlthermal.pour.heat.steps import TimeSteps
from xlthermal.pour.model.model import Model
from xlthermal.progress import Progress

_LARGE = 8000  # nodes, past which it pays to solve the heat beside the stress
_MOST_KEPT = 20_000_000  # temperatures; a longer history is solved again each time

Item = TypeVar("Item")


class _Replay(Generic[Item]):
    """Items that are made when they are first asked for, and can then be gone through again."""

    def __init__(self, unmade: Iterator[Item]) -> None:
        self._unmade = unmade
        self._made: list[Item] = []

    def __iter__(self) -> Iterator[Item]:
        for number in count():
            if number == len(self._made):
                if (item := next(self._unmade, None)) is None:
                    return
                self._made.append(item)
            yield self._made[number]


class Hottest(NamedTuple):
    """Some steps, with only the highest temperature of each part in each row."""

    days: Array
    of_parts: dict[int, Array]


def _hottest(history: Iterator[TimeSteps]) -> Iterator[Hottest]:
    for steps in history:
        if not steps.at_event:
            yield Hottest(steps.days, {part.number: steps.hottest([part]) for part in steps.parts})


class Temperatures:
    """Iterating gives the temperatures, some steps at a time. They are solved as they are asked for."""

    def __init__(self, model: Model) -> None:
        self.model, self.mesh, self.stages = model, model.mesh, model.stages
        self.sinks = cooling.sinks(self.mesh)
        is_kept = model.step_count * self.mesh.size <= _MOST_KEPT
        self._kept = _Replay(conduction.temperatures(self.mesh, self.stages, self.sinks)) if is_kept else None
        self.hottest = _Replay(_hottest(iter(self)))
        """It is always kept, so that the peaks of all the lifts take one pass."""

    def __iter__(self) -> Iterator[TimeSteps]:
        return iter(self._kept) if self._kept else conduction.temperatures(self.mesh, self.stages, self.sinks)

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
