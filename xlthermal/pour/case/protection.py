"""A lift's forms and blankets: when they are planned to come off, and the case in which they come off on another day."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from itertools import pairwise

from xlthermal.codes.member import Covers
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.case.lifts import Lift
from xlthermal.pour.case.tables import Case, Surface


def _sides(layout: Layout, blocks: Collection[int]) -> Iterator[list[Surface]]:
    """For each side that is open to the air, its rows in their order, each naming that block and side alone."""
    case, longest = layout.case, {}
    for patch in sorted((patch for patch in layout.patches if patch.block in blocks), key=layout.covered_from):
        longest[patch.block, patch.side] = [case.surfaces[row] for _, row in layout.exposure(patch) if row is not None]
    for (block, side), rows in longest.items():
        is_open = rows and rows[-1].film and all(row.film is not None and row.temperature is None for row in rows)
        # An underside's film stands for what it lies on, unless it changes as a soffit's form does.
        if is_open and (side != "bottom" or len(rows) > 1):
            yield [row.model_copy(update={"block": case.blocks[block].name, "side": side}) for row in rows]


def covers_of(layout: Layout, blocks: Collection[int]) -> Covers:
    """Of some blocks of one lift. The stripping age is when a side is first uncovered; a top counts only if none is."""
    sides, bare = list(_sides(layout, blocks)), bare_film(layout.case)
    changes = [[later for earlier, later in pairwise(rows) if _film(later) >= _film(earlier)] for rows in sides]
    stripping = min(((row.side == "top", row.age) for own in changes for row in own), default=(False, None))[1]
    removals = [[later.age for earlier, later in pairwise(rows) if _film(later) > _film(earlier)] for rows in sides]
    insulate = any(_film(row) < 0.99 * bare for rows in sides for row in rows)
    return Covers(insulate, stripping, tuple(sorted({ages[-1] for ages in removals if ages})))


def _film(row: Surface) -> float:
    return row.film or 0.0


def bare_film(case: Case) -> float:
    code = case.basis.code
    assert code is not None
    return code.film(case.basis.working(), "bare", case.ambient.wind if case.ambient else None)


def uncovered_at(layout: Layout, ages: Mapping[Lift, float]) -> Case:
    """Each of these lifts keeps the best cover that it has had so far, and is bare from its age on."""
    added, bare = [], bare_film(layout.case)
    for lift, age in ages.items():
        for rows in _sides(layout, lift.blocks):
            best = rows[0]
            for row in (row for row in rows if row.age < age):
                best = min(best, row, key=_film)
                added.append(best.model_copy(update={"age": row.age}))
            added.append(rows[-1].model_copy(update={"age": age, "film": max(bare, *map(_film, rows))}))
    return replace(layout.case, surfaces=(*layout.case.surfaces, *added))


def placed_at(case: Case, temperatures: Mapping[Lift, float]) -> Case:
    of_block = {block: temperature for lift, temperature in temperatures.items() for block in lift.blocks}
    blocks = [
        block.model_copy(update={"temperature": of_block[number]}) if number in of_block else block
        for number, block in enumerate(case.blocks)
    ]
    return replace(case, blocks=tuple(blocks))
