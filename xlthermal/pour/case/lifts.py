"""The lifts of a case, and the case as it stands when one of them is cast."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from xlthermal.pour.case.layout import Layout, moment


class Lift(NamedTuple):
    """The new concrete that is cast at one time and touches, however it is divided into blocks."""

    name: str
    """The name of its first block."""
    cast: float
    blocks: frozenset[int]


def lifts_of(layout: Layout) -> list[Lift]:
    """Return the lifts in the order of casting.

    A fit cuts its runs short, and a lift that comes after the end is left out.
    """
    lifts = []
    for blocks in layout.bodies(layout.new_concrete(), together=True):
        first = min(blocks)
        lifts.append(Lift(layout.case.blocks[first].name, layout.starts[first], frozenset(blocks)))
    end = moment(layout.case.analysis.duration)
    return sorted((lift for lift in lifts if lift.cast < end), key=lambda lift: lift.cast)


def casting_days(layout: Layout) -> list[float]:
    end = moment(layout.case.analysis.duration)
    return sorted({layout.starts[block] for block in layout.new_concrete() if layout.starts[block] < end})


def without_later_lifts(layout: Layout, day: float) -> Layout:
    """The case as if no lift came after a day. Whatever is found on it, no later lift can have changed.

    Its blocks are numbered anew, and keep their names.
    """
    later = [cast for cast in casting_days(layout) if cast > day]
    if not later:
        return layout
    blocks = tuple(block for block, start in zip(layout.case.blocks, layout.starts, strict=True) if start < later[0])
    return Layout(replace(layout.case, blocks=blocks, probes=()))
