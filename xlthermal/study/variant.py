"""One option of a study: the case with some inputs changed, and what moved with them."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import groupby, permutations
from typing import Any, NamedTuple

from xlthermal.pour.case.bounds import snap
from xlthermal.study.change import MARKS, WAS_CAST, Input, Row, Stage, Tables, changed, is_lift, span
from xlthermal.study.lifts import lifts_of
from xlthermal.study.season import Season
from xlthermal.text import say


class Variant(NamedTuple):
    tables: Tables
    moved: tuple[str, ...]
    """A sentence for each other thing that had to change with the inputs."""


def variant(case: Tables, season: Season, changes: Iterable[tuple[Input, Any]]) -> Variant:
    """Raises ValueError if the values cannot be applied to this case."""
    ordered = sorted(changes, key=lambda pair: pair[0].stage)
    tables = changed(case, [_note_casting_days, *(own.set_to(value) for own, value in ordered)])
    moved = []
    stages = {own.stage for own, _ in ordered}
    if Stage.DIVIDE in stages:
        moved.append(_lifts(tables))
    else:
        _check_order(case, tables)
    moved += season.follow(tables)
    if (days := tables["analysis"]["duration"]) != case["analysis"]["duration"]:
        moved.append(say("The run lasts {days:g} days.", days=days))
    for block in tables["blocks"]:
        for mark in MARKS:
            block.pop(mark, None)
    return Variant(tables, tuple(moved))


def _note_casting_days(tables: Tables) -> None:
    for block in tables["blocks"]:
        block[WAS_CAST] = block.get("cast", 0.0)


def _lifts(tables: Tables) -> str:
    lifts = lifts_of(tables)
    if len(lifts) == 1:
        return say("It is cast in one lift.")
    runs = [(height, len(list(run))) for height, run in groupby(round(lift.top - lift.bottom, 3) for lift in lifts)]
    heights = " + ".join(f"{count} × {height:g} m" if count > 1 else f"{height:g} m" for height, count in runs)
    return say("The lifts are {heights}, and the last is cast on day {day:g}.", heights=heights, day=lifts[-1].day)


def _check_order(case: Tables, tables: Tables) -> None:
    """A lift that is cast before the one that it stands on hangs in the air, free of its restraint."""
    days = [block.get("cast", 0.0) for block in tables["blocks"]]
    former = [block.get("cast", 0.0) for block in case["blocks"]]
    for upper, lower in permutations(range(len(days)), 2) if days != former else ():
        above, below = tables["blocks"][upper], tables["blocks"][lower]
        is_reversed = days[upper] < days[lower] and former[upper] >= former[lower]
        if is_reversed and is_lift(above) and _stands_on(above, below):
            cause = say(
                "'{name}' would be cast before '{other}', on which it stands",
                name=above["name"],
                other=below["name"],
            )
            raise ValueError(cause)


def _stands_on(above: Row, below: Row) -> bool:
    pairs = [(span(above, above["y0"]), span(below, below["y1"]))]
    if "z0" in above and "z0" in below:
        pairs.append(((above["z0"], above["z1"]), (below["z0"], below["z1"])))
    overlaps = all(max(own[0], other[0]) < min(own[1], other[1]) for own, other in pairs)
    return overlaps and snap(above["y0"]) == snap(below["y1"])
