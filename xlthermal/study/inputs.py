"""What a study can vary, and how the rest of the case follows."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from xlthermal.files.draft import column_named, unknown_key
from xlthermal.pour.case import TABLES, Pipe
from xlthermal.pour.layout import centres
from xlthermal.schema import Column, columns
from xlthermal.text import Text, fold, hint, say, tidy

Tables = dict[str, Any]
"""A case, shaped as in a TOML file."""
Rows = list[dict[str, Any]]
_TIMES = {"start", "stop"}


class Input(NamedTuple):
    column: Column
    """That of a key with the same type and unit."""
    unit: str
    given: Any
    change: Callable[[Tables, Any], None]
    is_uneven: bool = False
    """Whether it gives one value to rows that differ in the case."""


def _lacking(en: str, ja: str) -> ValueError:
    return ValueError(say(f"this case has no {en}", f"このケースには{ja}がありません"))


def _keyed(tables: Tables, table: str, key: str, pick: Callable[[Tables], Rows]) -> Input:
    column = columns(TABLES[table])[key]

    def change(copy: Tables, value: Any) -> None:
        for row in pick(copy):
            row[key] = value

    given = [row.get(key, column.default) for row in pick(tables)]
    return Input(column, column.key.unit, given[0], change, len(set(given)) > 1)


def _lifts(tables: Tables) -> Rows:
    lifts = [block for block in tables["blocks"] if "cast" in block and block.get("role") != "ground"]
    if not lifts:
        raise _lacking("block that is cast", "打ち込むブロック")
    return sorted(lifts, key=lambda block: block["cast"])


def _heights(tables: Tables, pick: Callable[[Tables], Rows]) -> Input:
    def change(copy: Tables, height: float) -> None:
        """Whatever is in a lift keeps its share of the height, and whatever is above moves."""
        spans = sorted({(block["y0"], block["y1"]) for block in pick(copy)})
        for row in (*copy["blocks"], *copy.get("probes", ()), *copy.get("pipes", ())):
            for key in row.keys() & {"y", "y0", "y1"}:
                moved = sum((height - (b - a)) * float(np.clip((row[key] - a) / (b - a), 0, 1)) for a, b in spans)
                row[key] = round(row[key] + moved, 6)

    spans = sorted({(block["y0"], block["y1"]) for block in pick(tables)})
    if any(b[0] < a[1] - 1e-6 for a, b in pairwise(spans)):
        raise ValueError(
            say(
                "the lifts overlap in height; vary blocks.NAME.height",
                "リフトの高さ範囲が重なっています。blocks.名前.height を使ってください",
            )
        )
    heights = [round(b - a, 6) for a, b in spans]
    return Input(columns(TABLES["blocks"])["y1"], "m", heights[0], change, len(set(heights)) > 1)


def _interval(tables: Tables) -> Input:
    lifts = _lifts(tables)
    days = sorted({block["cast"] for block in lifts})
    if len(days) < 2:
        raise _lacking("second lift", "2つ目のリフト")

    timed = {n: _cast_around(lifts, row) for n, row in enumerate(tables.get("pipes", ())) if row.keys() & _TIMES}
    switch = tables.get("restraint", {}).get("switch")

    def change(copy: Tables, interval: float) -> None:
        """Pipes' times, a day of the switch and the end of the run stay as long after their lift as before."""
        later = {day: days[0] + n * interval - day for n, day in enumerate(days)}
        for number, day in timed.items():
            for key in copy["pipes"][number].keys() & _TIMES:
                copy["pipes"][number][key] += later.get(day, 0.0)
        for block, before in zip(copy["blocks"], tables["blocks"], strict=True):
            if before in lifts:
                block["cast"] = before["cast"] + later[before["cast"]]
        if isinstance(switch, float):
            copy["restraint"]["switch"] = switch + later[max(day for day in days if day <= max(switch, days[0]))]
        copy["analysis"]["duration"] += later[days[-1]]

    gaps = [round(b - a, 6) for a, b in pairwise(days)]
    return Input(columns(TABLES["blocks"])["cast"], "day", gaps[0], change, len(set(gaps)) > 1)


def _cast_around(lifts: Rows, row: dict[str, Any]) -> float | None:
    """The day of the lift that holds a row of pipes. On a joint, it is the later lift."""
    days = {
        max((b["cast"] for b in lifts if b["x0"] <= x <= b["x1"] and b["y0"] <= y <= b["y1"]), default=None)
        for x, y in centres(Pipe(**row))
    }
    if len(days) > 1:
        cause = say(
            "a row of pipes has one start or stop for several lifts; give each lift its own row",
            "複数のリフトにまたがるパイプの行に、通水の開始か停止が指定されています。リフトごとに行を分けてください",
        )
        raise ValueError(cause)
    return days.pop()


def _stripping(tables: Tables) -> Input:
    ages = [row["age"] for row in tables["surfaces"] if row.get("age")]
    if not ages:
        raise _lacking("row of surfaces with an age", "材齢を指定した表面条件")

    def change(copy: Tables, age: float) -> None:
        """Later changes of surface keep their distance from the first. The run goes on as long after it as before."""
        for row, before in zip(copy["surfaces"], tables["surfaces"], strict=True):
            if before.get("age"):
                row["age"] += age - min(ages)
        copy["analysis"]["duration"] += max(age - min(ages), 0.0)

    return Input(columns(TABLES["surfaces"])["age"], "day", min(ages), change)


def _insulation(tables: Tables) -> Input:
    names = {block["name"] for block in _lifts(tables)}
    rows = enumerate(tables["surfaces"])
    formwork = [number for number, row in rows if row["block"] in names and row.get("film") and not row.get("age")]

    def change(copy: Tables, resistance: float) -> None:
        for row in (copy["surfaces"][number] for number in formwork):
            row["film"] /= max(1 + row["film"] * resistance, 1e-9)

    if not formwork:
        raise _lacking(
            "row of surfaces that names a lift and has a film from age 0", "リフトを名前で指定した材齢 0 の表面条件"
        )
    return Input(columns(TABLES["restraint"])["rn"], "m²·K/W", 0.0, change)


def _grids(tables: Tables) -> Rows:
    if not (grids := [pipe for pipe in tables.get("pipes", ()) if "spacing" in pipe]):
        raise _lacking("grid of pipes", "格子配置のパイプ")
    return grids


def _joints(tables: Tables) -> Input:
    if tables["analysis"].get("geometry") != "solid":
        if tables["analysis"].get("stress", "cp") != "cp" or tables["analysis"].get("geometry") == "ring":
            raise _lacking(
                "length that acts: that needs a plane with cp stress, or a solid",
                "結果に影響する長さ（平面の CP法か3次元が必要）",
            )
        if tables.get("restraint", {}).get("factors", "given") == "given" or "length" not in tables["restraint"]:
            cause = say(
                "the length acts through the restraint factors, so give restraint.length, with factors table or identified",
                "長さは外部拘束係数を通じて影響します。部材長を入力し、係数の求め方を table か identified にしてください",
            )
            raise ValueError(cause)
        return _keyed(tables, "restraint", "length", lambda of: [of["restraint"]])
    start, end = min(block["z0"] for block in _lifts(tables)), max(block["z1"] for block in _lifts(tables))

    def change(copy: Tables, length: float) -> None:
        for row in (*copy["blocks"], *copy.get("probes", ())):
            for key in row.keys() & {"z", "z0", "z1"}:
                share = float(np.clip((row[key] - start) / (end - start), 0, 1))
                row[key] = round(row[key] + (length - (end - start)) * (share - 0.5), 6)

    return Input(columns(TABLES["blocks"])["z1"], "m", end - start, change)


def _date(tables: Tables) -> Input:
    if "temperature" in tables.get("ambient", {"temperature": 0}):
        raise _lacking("air that follows the calendar, so the date changes nothing", "暦に従う外気温")
    return _keyed(tables, "analysis", "start", lambda of: [of["analysis"]])


NAMED: dict[Text, Callable[[Tables], Input]] = {
    Text("placing_temperature", "打込み温度"): partial(_keyed, table="blocks", key="temperature", pick=_lifts),
    Text("mix", "配合"): partial(_keyed, table="blocks", key="material", pick=_lifts),
    Text("lift_height", "リフト高さ"): partial(_heights, pick=_lifts),
    Text("lift_interval", "打継ぎ間隔"): _interval,
    Text("stripping_age", "脱型材齢"): _stripping,
    Text("insulation", "保温"): _insulation,
    Text("pipe_spacing", "パイプ間隔"): partial(_keyed, table="pipes", key="spacing", pick=_grids),
    Text("joint_spacing", "目地間隔"): _joints,
    Text("casting_date", "打込み日時"): _date,
}


def resolved(name: str, tables: Tables) -> Input:
    """A named input, or a path: table.key, table.NAME.key or table[ROW].key. Raises ValueError."""
    for names, make in NAMED.items():
        if fold(name) in names:
            return make(tables)
    first, *middle = tidy(name).replace("[", ".", 1).replace("].", ".", 1).split(".")
    table = next(
        (t for t in TABLES.values() if fold(first) in (t.table, t.japanese) and t.table not in ("study", "sampling")),
        None,
    )
    if table is None or not middle:
        raise ValueError(say(f"'{name}' is no input; ", f"'{name}' という入力はありません。") + hint(name, _known()))
    key, which = middle.pop(), ".".join(middle)
    rows: Rows = tables.get(table.table, []) if table.many else [tables[table.table]] if table.table in tables else []
    numbers = [
        n for n, row in enumerate(rows) if fold(row.get("name", "")) == fold(which) and (which or len(rows) == 1)
    ]
    with suppress(ValueError):
        numbers = numbers or [n for n in range(len(rows)) if n + 1 == int(which or 0) or (not which and len(rows) == 1)]
    if not numbers:
        listed = hint(which, [row.get("name", str(n)) for n, row in enumerate(rows, start=1)]) if rows else ""
        raise ValueError(
            say(f"{table.table} has no row '{which}'; {listed}", f"{table.table} に行 '{which}' がありません。{listed}")
        )

    def pick(of: Tables) -> Rows:
        return [of[table.table][numbers[0]] if table.many else of[table.table]]

    if table.table == "blocks" and fold(key) in ("height", "高さ"):
        return _heights(tables, pick)
    if (column := column_named(table, key)) is None:
        raise ValueError(unknown_key(table, key))
    return _keyed(tables, table.table, column.name, pick)


def _known() -> Iterator[str]:
    yield from (say(*names) for names in NAMED)
    yield from (
        "analysis.KEY",
        "ambient.KEY",
        "restraint.KEY",
        "materials.NAME.KEY",
        "blocks.NAME.KEY",
        "surfaces[ROW].KEY",
    )
