"""A change to a case's tables. A study's inputs, the remedies, a fit and a building's study all vary a case by it."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from copy import deepcopy
from dataclasses import replace
from enum import IntEnum
from typing import Any, NamedTuple, TypeVar

from xlthermal.errors import Fault, InputError
from xlthermal.pour.case.bounds import snap
from xlthermal.pour.case.tables import TABLES
from xlthermal.schema import Column, Document, checked_rows, columns
from xlthermal.text import say

Tables = dict[str, Any]
"""A case, shaped as in a TOML file."""
Row = dict[str, Any]
Rows = list[Row]
Change = Callable[[Tables], None]
"""Edits a case's tables in place."""
SomeCase = TypeVar("SomeCase", bound=Document)

WAS_CAST, IS_PINNED = MARKS = "_was_cast", "_is_pinned"
"""Temporary keys of a block: its casting day before any change, and whether the study has set its temperature."""


def set_keys(table: str, keys: Row, row: int | None = None) -> Change:
    """`row` is None for a table that has one row. A value of None removes its key."""

    def change(tables: Tables) -> None:
        target = tables.setdefault(table, {}) if row is None else tables[table][row]
        target.update(keys)
        for key in [key for key, value in keys.items() if value is None]:
            del target[key]

    return change


def changed(tables: Tables, changes: Iterable[Change]) -> Tables:
    """A copy, with the changes made in their order."""
    copy = deepcopy(tables)
    for change in changes:
        change(copy)
    return copy


def changed_case(case: SomeCase, changes: Iterable[Change]) -> SomeCase:
    """The tables that change are read again. Raises InputError."""
    before = case.tables()
    after = {name: rows for name, rows in changed(before, changes).items() if rows != before.get(name)}
    faults: list[Fault] = []
    rows = checked_rows({name: case.declared[name] for name in after}, (), after, faults)
    if faults:
        raise InputError(faults)
    return replace(case, **rows)  # type: ignore[type-var]


class Stage(IntEnum):
    """The order of the changes, whatever the order of the study's rows. Edits name the case's own blocks and rows."""

    EDIT = 0
    DIVIDE = 1
    SCHEDULE = 2


class Input(NamedTuple):
    """Something that a study can vary."""

    column: Column
    """The column of a key that has the same type and unit as this input."""
    unit: str
    given: Any
    change: Callable[[Tables, Any], None]
    """Raises ValueError if the value cannot be applied to this case."""
    is_uneven: bool = False
    """Whether it gives one value to rows that differ in the case."""
    stage: Stage = Stage.EDIT
    moves: tuple[Column, ...] = ()
    """The keys that it moves after the edits, and which an edit may therefore not set."""
    notes: tuple[str, ...] = ()
    """What the reader must know to compare its options."""

    def set_to(self, value: Any) -> Change:
        return lambda tables: self.change(tables, value)


def key_of(table: str, key: str) -> Column:
    return columns(TABLES[table])[key]


def keyed(tables: Tables, table: str, key: str, pick: Callable[[Tables], Rows]) -> Input:
    """An input that gives one value to a key, in the rows that `pick` chooses."""
    column = key_of(table, key)

    def change(copy: Tables, value: Any) -> None:
        for row in pick(copy):
            row[key] = value
            if (table, key) == ("blocks", "temperature"):
                row[IS_PINNED] = True

    given = [row.get(key, column.default) for row in pick(tables)]
    return Input(column, column.key.unit, given[0], change, len(set(given)) > 1)


def is_lift(block: Row) -> bool:
    return "cast" in block and block.get("role") != "ground"


def cast_blocks(tables: Tables) -> Rows:
    """The blocks of the lifts, in the order of casting."""
    blocks = sorted(filter(is_lift, tables["blocks"]), key=lambda block: block["cast"])
    if not blocks:
        raise ValueError(say("this case has no block that is cast"))
    return blocks


def casting_days(tables: Tables) -> list[float]:
    return sorted({block["cast"] for block in tables["blocks"] if is_lift(block)})


def concretes(tables: Tables) -> set[str]:
    """The names of the materials that heat or harden. A form or a mat that is drawn as a block is not one of them."""
    materials = [row for row in tables.get("materials", ()) if row.get("heat", "none") != "none" or "fc91" in row]
    return {row["name"] for row in (*materials, *tables.get("mixes", ()))}


def span(block: Row, y: float) -> tuple[float, float]:
    """From and to which x a block reaches at a height."""
    share = (y - block["y0"]) / (block["y1"] - block["y0"])
    left, right = (block[side] + share * (block.get(f"{side}_top", block[side]) - block[side]) for side in ("x0", "x1"))
    return snap(left), snap(right)
