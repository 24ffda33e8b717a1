"""From the text in a study's row to its input: a name, or the path of any key."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from xlthermal.files.draft import column_named, unknown_key
from xlthermal.pour.case.tables import TABLES
from xlthermal.study import schedule, season
from xlthermal.study.change import Input, Rows, Tables, key_of, keyed
from xlthermal.study.inputs import NAMED, casting_date
from xlthermal.text import fold, hint, say, tidy

_FORMS = (
    "analysis.KEY",
    "ambient.KEY",
    "restraint.KEY",
    "mixes.NAME.KEY",
    "materials.NAME.KEY",
    "blocks.NAME.KEY",
    "surfaces[ROW].KEY",
)
_EVENTS = {("blocks", "cast"), ("surfaces", "age"), ("pipes", "start"), ("pipes", "stop")}
_IN_PLACE_OF = {
    ("surfaces", "film"): "cover",
    ("surfaces", "cover"): "film",
    ("analysis", "target"): "target_index",
    ("analysis", "target_index"): "target",
}
_SIZES = {"x0", "x1", "x0_top", "x1_top", "y0", "y1", "z0", "z1", "height"}


def resolved(name: str, tables: Tables) -> Input:
    """A named input, or a path: table.key, table.NAME.key or table[ROW].key. Raises ValueError."""
    for names, make in NAMED.items():
        if fold(name) in names:
            return make(tables)
    first, *middle = tidy(name).replace("[", ".", 1).replace("].", ".", 1).split(".")
    variable = [table for table in TABLES.values() if table.table not in ("study", "sampling")]
    table = next((table for table in variable if fold(first) in (table.table, table.japanese)), None)
    if table is None or not middle:
        raise ValueError(say("'{name}' is no input; {hint}", name=name, hint=hint(name, [*NAMED, *_FORMS])))

    def rows(of: Tables) -> Rows:
        content = of.get(table.table, [])
        return content if isinstance(content, list) else [content]

    key = middle.pop()
    number = _row_number(table.table, rows(tables), ".".join(middle))

    def pick(of: Tables) -> Rows:
        return [rows(of)[number]]

    if table.table == "blocks" and fold(key) in ("height", "高さ"):
        return _height(tables, pick)._replace(notes=_notes(name, "blocks", "height"))
    if (column := column_named(table, key)) is None:
        raise ValueError(unknown_key(table, key))
    place = table.table, column.name
    if place == ("analysis", "start") and season.has_seasons(tables):
        return casting_date(tables)
    if place in _EVENTS:
        return schedule.event(tables, *place, pick)
    return _replacing(keyed(tables, *place, pick), _IN_PLACE_OF.get(place), pick)._replace(notes=_notes(name, *place))


def _replacing(own: Input, other: str | None, pick: Callable[[Tables], Rows]) -> Input:
    """Of two keys that exclude each other, the one that is varied holds."""
    if other is None:
        return own

    def change(copy: Tables, value: Any) -> None:
        own.change(copy, value)
        for row in pick(copy):
            row.pop(other, None)

    return own._replace(change=change)


def _row_number(table: str, rows: Rows, which: str) -> int:
    """By its name, or else by its number from 1. A table's only row needs neither."""
    if not which and len(rows) == 1:
        return 0
    for number, row in enumerate(rows):
        if which and fold(row.get("name", "")) == fold(which):
            return number
    with suppress(ValueError):
        if 1 <= int(which) <= len(rows):
            return int(which) - 1
    listed = hint(which, [row.get("name", str(n)) for n, row in enumerate(rows, start=1)]) if rows else ""
    raise ValueError(
        say("{table} has no row '{which}'; {hint}", table=TABLES[table].heading(), which=which, hint=listed)
    )


def _height(tables: Tables, pick: Callable[[Tables], Rows]) -> Input:
    def span(of: Tables) -> tuple[float, float]:
        (block,) = pick(of)
        return block["y0"], block["y1"] - block["y0"]

    def change(copy: Tables, height: float) -> None:
        """Whatever is in the block keeps its share of the height, and whatever is above moves."""
        bottom, former = span(copy)
        if min(height, former) <= 0:
            raise ValueError(say("a height must be more than 0"))
        for row in (*copy["blocks"], *copy.get("probes", ()), *copy.get("pipes", ())):
            for key in row.keys() & {"y", "y0", "y1"}:
                share = float(np.clip((row[key] - bottom) / former, 0, 1))
                row[key] = round(row[key] + (height - former) * share, 6)

    return Input(key_of("blocks", "y1"), "m", round(span(tables)[1], 6), change)


def _notes(name: str, table: str, key: str) -> tuple[str, ...]:
    """A path changes only its own key. A note warns if its options are then not ways to build the same structure."""
    if table == "blocks" and key in _SIZES:
        note = say("{name} changes the structure's size, so its options are different structures", name=name)
    elif table == "ambient" and key not in ("amplitude", "wind"):
        note = say("{name} changes the air alone; a block's temperature follows it only if that is blank", name=name)
    elif table == "analysis":
        note = say(
            "{name} changes how the pour is judged and not the pour, so an option that passes by it is no safer",
            name=name,
        )
    else:
        return ()
    return (note,)
