"""How a study handles values that a case gives by a name or a date, or leaves blank."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import datetime
from typing import Any

from xlthermal.codes.grounds import GROUNDS
from xlthermal.pour.case.dates import day_of
from xlthermal.pour.case.tables import Case
from xlthermal.study.change import Input, Tables, changed, key_of
from xlthermal.text import fold, say

_MARK = object()


def tables_to_vary(case: Case) -> Tables:
    """As they were typed, but with days in place of dates, since a study moves events by days."""
    tables = {name: rows for name, rows in case.typed.tables().items() if name not in ("study", "sampling")}
    if case.analysis.start:
        tables["analysis"]["start"] = case.analysis.start
    for row, block in zip(tables["blocks"], case.blocks, strict=True):
        if block.cast is not None:
            row["cast"] = block.cast
        if block.role == "ground":
            row["role"] = block.role
    return tables


def as_day(own: Input, value: Any, case: Case) -> Any:
    """A casting date as its day. Raises ValueError."""
    if own.column is not key_of("blocks", "cast") or not isinstance(value, datetime):
        return value
    if own.stage or case.analysis.start is None:
        raise ValueError(say("a number of days is needed here, not a date"))
    return day_of(value, case.analysis.start)


def with_given(own: Input, tables: Tables, case: Case) -> Input:
    """A blank placing temperature gets its resolved value, from which the cost of a change is measured."""
    if own.column is not key_of("blocks", "temperature") or own.given is not None:
        return own
    marked = changed(tables, [own.set_to(_MARK)])
    blocks = [
        block for block, row in zip(case.blocks, marked["blocks"], strict=True) if row.get("temperature") is _MARK
    ]
    blocks.sort(key=lambda block: block.cast or 0.0)
    return own._replace(given=blocks[0].temperature, is_uneven=len({block.temperature for block in blocks}) > 1)


def material_named(name: str, tables: Tables) -> str:
    """Raises ValueError."""
    own = {fold(row["name"]): row["name"] for table in ("materials", "mixes") for row in tables.get(table, ())}
    if fold(name) not in own and not GROUNDS.find(name):
        raise ValueError(say("there is no material '{unknown}'", unknown=name))
    return str(own.get(fold(name), name))


def notes(own: Input, case: Case) -> Iterator[str]:
    is_of_recipe = any(own.column is key_of("mixes", key) for key in ("cement_type", "cement", "water_cement"))
    tested = {test.material for test in case.tests} | {row.material for row in case.properties}
    if is_of_recipe and any(mix.rise or mix.fc28 or mix.name in tested for mix in case.mixes):
        yield say("a mix keeps its tested curve and strength, whatever its cement and its water become")
