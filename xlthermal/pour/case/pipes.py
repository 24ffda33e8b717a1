"""Cooling pipes before they are meshed: where each runs, and when."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array
from xlthermal.concrete.heat import pipe_film
from xlthermal.errors import Fault
from xlthermal.pour.case.bounds import Bounds, snap
from xlthermal.pour.case.layout import MOST_PIPES, Layout, centres, moment
from xlthermal.pour.case.tables import Pipe
from xlthermal.text import say

NEAR = 0.1
"""How far from a pipe's centre, in m, its local chill is left out of the crack index."""
_ANGLES = (np.arange(16) + 0.5) * np.pi / 8


class PipeRun(NamedTuple):
    """One pipe or, in a solid, its stretch through one set of blocks."""

    row: int
    pipe: Pipe
    x: float
    y: float
    along: tuple[float, ...]
    """From and to which z, in a solid."""
    holders: tuple[int, ...]
    """The block at each point around the wall."""
    start: float
    stop: float

    @property
    def near(self) -> float:
        spacings = [spacing / 4 for spacing in (self.pipe.spacing, self.pipe.spacing_y) if spacing]
        return max(min([NEAR, *spacings]), self.pipe.diameter)

    @property
    def zone(self) -> Bounds:
        low, high = ((snap(self.x + side), snap(self.y + side)) for side in (-self.near, self.near))
        return Bounds((*low, -math.inf), (*high, math.inf)) if self.along else Bounds(low, high)


def circle(x: float, y: float, radius: float) -> Array:
    """Return points around a pipe's wall, one to a row."""
    return np.column_stack([x + radius * np.cos(_ANGLES), y + radius * np.sin(_ANGLES)])


def film(pipe: Pipe) -> float:
    return pipe.film or float(pipe_film(pipe.velocity or 0.0))


def _stretches(layout: Layout, pipe: Pipe, x: float, y: float) -> Iterator[tuple[tuple[float, ...], list[int | None]]]:
    """Each stretch that meets a member, with the member at each point of the wall."""
    radius = pipe.diameter / 2
    square = Bounds((x - radius, y - radius), (x + radius, y + radius))
    near = [
        (number, bounds)
        for number, bounds in enumerate(layout.bounds)
        if layout.case.blocks[number].role == "member" and min(bounds.common(square).sizes) > 0
    ]
    cuts = sorted({z for _, bounds in near for corner in bounds for z in corner[2:]})
    for along in pairwise(cuts) if cuts else [()]:
        middle = (sum(along) / 2,) if along else ()
        wall = [(*point, *middle) for point in circle(x, y, radius).tolist()]
        holders = [next((number for number, bounds in near if bounds.holds(point)), None) for point in wall]
        if any(holder is not None for holder in holders):
            yield along, holders


@lru_cache(maxsize=2)  # the checks, the timeline and the mesh all ask, for a case and for its model of restraint
def runs(layout: Layout) -> tuple[PipeRun, ...]:
    found = []
    for row, pipe in enumerate(layout.case.pipes):
        stop = math.inf if pipe.stop is None else moment(pipe.stop)
        for x, y in centres(pipe):
            for along, around in _stretches(layout, pipe, x, y):
                holders = tuple(holder for holder in around if holder is not None)
                if len(holders) < len(around):  # on the joint with a lift that is left out, it never runs
                    continue
                start = max(moment(pipe.start or 0.0), *(layout.starts[holder] for holder in holders))
                found.append(PipeRun(row, pipe, x, y, along, holders, start, stop))
    return tuple(found)


def faults_of_row(row: int, pipe: Pipe) -> Iterator[Fault]:
    if (pipe.film is None) == (pipe.velocity is None):
        yield Fault(("pipes", row, "film"), say("give either film or velocity"))
    if pipe.stop is not None and pipe.stop <= (pipe.start or 0):
        cause = say("the stop, day {stop:g}, is not after the start", stop=pipe.stop)
        yield Fault(("pipes", row, "stop"), cause)
    if pipe.spacing is not None and pipe.x1 is None and pipe.y1 is None:
        cause = say("a grid of pipes needs x1 or y1, to say how far it reaches")
        yield Fault(("pipes", row, "spacing"), cause)
    if pipe.spacing is None and (pipe.x1 is not None or pipe.y1 is not None):
        cause = say("a value is needed when x1 or y1 is given")
        yield Fault(("pipes", row, "spacing"), cause)


def faults_of_places(layout: Layout) -> Iterator[Fault]:
    """Check that the pipes lie inside the concrete and do not overlap. Each row gives at most one fault."""
    laid: list[tuple[float, float, Pipe]] = []
    for row, pipe in enumerate(layout.case.pipes):
        places = centres(pipe)
        if len(laid) + len(places) > MOST_PIPES:
            cause = say("there are more than {most_pipes:,} pipes", most_pipes=MOST_PIPES)
            yield Fault(("pipes", row), cause)
            return
        for x, y in places:
            stretches = list(_stretches(layout, pipe, x, y))
            name = say("the pipe at ({x:g}, {y:g})", x=x, y=y)
            if not stretches or any(None in holders for _, holders in stretches):
                cause = say("{name} is not wholly inside the concrete", name=name)
                yield Fault(("pipes", row), cause)
                break
            if any(_clash(pipe, other, math.hypot(x - a, y - b)) for a, b, other in laid):
                yield Fault(("pipes", row), say("{name} overlaps another pipe", name=name))
                break
            laid.append((x, y, pipe))


def _clash(pipe: Pipe, other: Pipe, distance: float) -> bool:
    """Whether two pipes overlap. One pipe may have several rows, if their periods do not overlap."""
    if distance >= (pipe.diameter + other.diameter) / 2:
        return False
    return distance > 0 or max(pipe.start or 0, other.start or 0) < min(pipe.stop or math.inf, other.stop or math.inf)
