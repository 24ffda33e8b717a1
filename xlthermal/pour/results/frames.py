"""The whole fields at some times of a run, for the viewer.

Their number does not grow with the number of steps. None is kept unless `keeping_frames` asks for them.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array
from xlthermal.codes.member import LOCAL
from xlthermal.pour.heat.steps import TimeSteps
from xlthermal.pour.model.meshed_member import MeshedMember
from xlthermal.pour.model.model import Model
from xlthermal.pour.results.extremes import Field, Greatest
from xlthermal.pour.results.heat_record import HeatRecord
from xlthermal.pour.results.stress_record import StressRecord
from xlthermal.pour.stress.hardening import Properties
from xlthermal.pour.stress.interface import Stresses
from xlthermal.verdict import Extreme

_FEWEST_PLANNED, _MOST_PLANNED = 24, 100
_MOST_VALUES = 1_200_000
"""Of one field in all the planned frames. A larger mesh gets fewer frames."""
_EARLY = 0.5
"""Days. Frames are evenly spaced in the logarithm of this plus the time since the last casting."""
_WHOLE_DAYS_FROM = 4.0
"""The age from which frames are whole days apart, so that the daily swing does not flicker in them."""

_is_wanted: ContextVar[bool] = ContextVar("frames", default=False)


@contextmanager
def keeping_frames() -> Iterator[None]:
    """A pour that is solved inside this has `Result.frames`."""
    token = _is_wanted.set(True)
    try:
        yield
    finally:
        _is_wanted.reset(token)


def are_wanted() -> bool:
    return _is_wanted.get()


class Frame(NamedTuple):
    """Values at the mesh's points. NaN where a part has no such value, or is not yet cast."""

    day: float
    temperature: Array
    stress: Array
    strength: Array


class _Time(NamedTuple):
    day: float
    is_event: bool
    """On the day of a casting, the last step before it comes first, and then the instant with the new lift."""


class FrameRecord:
    """Keeps the planned times, each casting, and the times at which each member has been at its worst so far."""

    def __init__(self, model: Model, heat: Mapping[MeshedMember, HeatRecord], stress: StressRecord | None) -> None:
        self._mesh, self._heat, self._stress = model.mesh, heat, stress
        self._planned = _planned_times(model)
        self._worst: dict[tuple[MeshedMember, str], _Time] = {}
        self._frames: dict[_Time, Frame] = {}
        self._latest_stress: dict[int, Array] = {}

    def kept(self) -> tuple[Frame, ...]:
        return tuple(self._frames[time] for time in sorted(self._frames))

    def add(self, steps: TimeSteps, properties: list[Properties], stresses: Stresses | None) -> None:
        """Call it after the records of heat and stress have had the same steps."""
        for key, day in self._worst_days():
            if key not in self._worst or self._worst[key].day != day:
                self._worst[key] = _Time(day, steps.at_event)
        wanted = self._planned | set(self._worst.values())
        self._frames = {time: frame for time, frame in self._frames.items() if time in wanted}

        stress = stresses.governing if stresses else {}
        before, self._latest_stress = self._latest_stress, {number: own[-1:].copy() for number, own in stress.items()}
        if steps.at_event:  # its row shows the instant before it, at which a new lift is free of stress
            stress = {number: before.get(number, np.zeros((1, 1))) for number in stress}
        strength = {part.number: own.strength[steps.shown] for part, own in zip(steps.parts, properties, strict=True)}
        tables = (steps.shown_by_block(), stress, strength)
        for row, day in enumerate(steps.days[steps.shown].tolist()):
            if (time := _Time(day, steps.at_event)) in wanted:
                self._frames[time] = Frame(day, *(self._field(by_block, row) for by_block in tables))

    def _field(self, by_block: Mapping[int, Array], row: int) -> Array:
        field = np.full(self._mesh.size, np.nan, dtype=np.float32)
        for part in self._mesh.parts:
            if part.number in by_block:
                field[part.points] = by_block[part.number][row]
        return field

    def _worst_days(self) -> Iterator[tuple[tuple[MeshedMember, str], float]]:
        for member, heat in self._heat.items():
            worst: dict[str, Field | Extreme | Greatest | None] = {**heat.fields}
            if self._stress:
                own = self._stress.members[member]
                worst |= {name: index.lowest() for name, index in own.sampled.items()}
                worst[LOCAL] = own.local.greatest if self._mesh.case.analysis.judged_at == "anywhere" else None
            for measure, found in worst.items():
                if found and found.day is not None:
                    yield (member, measure), float(found.day)


def _planned_times(model: Model) -> set[_Time]:
    """They are close together after each casting, and further apart later. Each is the end of a step."""
    step_ends = np.concatenate([times[1:] for times in model.stages])
    castings = sorted({0.0, *(part.start for part in model.mesh.parts if part.start < step_ends[-1])})
    periods = list(pairwise([*castings, step_ends[-1]]))
    lengths = np.log1p([(end - start) / _EARLY for start, end in periods])
    count = np.clip(_MOST_VALUES // model.mesh.size, _FEWEST_PLANNED, _MOST_PLANNED)
    days = []
    for (start, end), length in zip(periods, lengths, strict=True):
        shares = np.linspace(0, 1, int(np.ceil(count * length / lengths.sum())) + 1)[1:-1]
        ages = _EARLY * np.expm1(length * shares)
        days += [*(start + np.where(ages < _WHOLE_DAYS_FROM, ages, ages.round())), end]
    ends = {_Time(float(step_ends[abs(step_ends - day).argmin()]), is_event=False) for day in days}
    return ends | {_Time(day, is_event=True) for day in castings}
