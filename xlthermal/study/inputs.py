"""The inputs that a study knows by name."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from xlthermal.codes import covers
from xlthermal.study import lifts, schedule, season
from xlthermal.study.change import Input, Rows, Tables, cast_blocks, concretes, key_of, keyed
from xlthermal.text import Name, say


def _of_concrete(tables: Tables, key: str) -> Input:
    """A key of the cast concrete. A form or a mat that is drawn as a block is left out."""
    mixes = concretes(tables)
    names = {block["name"] for block in cast_blocks(tables) if block["material"] in mixes}

    def pick(of: Tables) -> Rows:
        return [block for block in cast_blocks(of) if block["name"] in names or not names]

    return keyed(tables, "blocks", key, pick)


def _placing_temperature(tables: Tables) -> Input:
    return _of_concrete(tables, "temperature")


def _mix(tables: Tables) -> Input:
    plain = _of_concrete(tables, "material")
    mixes = concretes(tables)

    def change(copy: Tables, name: str) -> None:
        if plain.given in mixes and name not in mixes:
            cause = say("'{name}' neither heats nor hardens, so it is no mix", name=name)
            raise ValueError(cause)
        plain.change(copy, name)

    return plain._replace(change=change)


def _insulation(tables: Tables) -> Input:
    names = {block["name"] for block in cast_blocks(tables)}
    formwork = {
        number: row["block"]
        for number, row in enumerate(tables["surfaces"])
        if row["block"] in names and (row.get("film") or row.get("cover")) and not row.get("age")
    }
    if not formwork:
        cause = say("this case has no row of surfaces that names a lift and has a film from age 0")
        raise ValueError(cause)

    def change(copy: Tables, resistance: float) -> None:
        for number in formwork:
            row = copy["surfaces"][number]
            if "cover" in row:
                row["cover"] = covers.with_resistance(row["cover"], resistance)
            else:
                row["film"] /= max(1 + row["film"] * resistance, 1e-9)

    bare = ", ".join(sorted(names - set(formwork.values())))
    note = say("insulation leaves out the blocks that no row of surfaces names from age 0: {bare}", bare=bare)
    return Input(key_of("restraint", "rn"), "m²·K/W", 0.0, change, notes=(note,) if bare else ())


def _pipe_spacing(tables: Tables) -> Input:
    def grids(of: Tables) -> Rows:
        return [pipe for pipe in of.get("pipes", ()) if "spacing" in pipe]

    if not grids(tables):
        raise ValueError(say("this case has no grid of pipes"))
    note = say("pipe_spacing leaves spacing_y as it is, so such a grid changes only across")
    notes = (note,) if any("spacing_y" in pipe for pipe in grids(tables)) else ()
    return keyed(tables, "pipes", "spacing", grids)._replace(notes=notes)


def _joint_spacing(tables: Tables) -> Input:
    analysis, restraint = tables["analysis"], tables.get("restraint", {})
    if analysis.get("geometry") == "solid":
        return _solid_length(tables)
    if analysis.get("stress", "cp") != "cp" or analysis.get("geometry") == "ring":
        cause = say("this case has no length that acts: that needs a plane with cp stress, or a solid")
        raise ValueError(cause)
    if restraint.get("factors", "given") == "given" or "length" not in restraint:
        cause = say(
            "the length acts through the restraint factors, so give restraint.length, with factors table or identified"
        )
        raise ValueError(cause)
    return keyed(tables, "restraint", "length", lambda of: [of["restraint"]])


def _solid_length(tables: Tables) -> Input:
    """Where an end is a plane of symmetry, the blocks are half of the length between joints."""
    if tables.get("joints"):
        raise ValueError(
            say("joint_spacing changes the length of the whole member, so it cannot go with a table of joints")
        )
    blocks = cast_blocks(tables)
    start, end = min(block["z0"] for block in blocks), max(block["z1"] for block in blocks)
    names = {"all", *(block["name"] for block in blocks)}
    sides = {row["side"] for row in tables.get("supports", ()) if row["type"] == "symmetry" and row["block"] in names}
    if {"front", "back"} <= sides:
        cause = say("both ends are planes of symmetry, so the member has no joints")
        raise ValueError(cause)
    halves = 2 if sides & {"front", "back"} else 1

    def change(copy: Tables, length: float) -> None:
        growth = length / halves - (end - start)
        for row in (*copy["blocks"], *copy.get("probes", ())):
            for key in row.keys() & {"z", "z0", "z1"}:
                share = float(np.clip((row[key] - start) / (end - start), 0, 1))
                row[key] = round(row[key] + growth * (share - 0.5), 6)

    return Input(key_of("blocks", "z1"), "m", halves * (end - start), change)


def casting_date(tables: Tables) -> Input:
    """The temperatures follow once every change is made, since each lift has a date of its own."""
    if not season.has_seasons(tables):
        cause = say("this case has no air that follows the calendar, so the date changes nothing")
        raise ValueError(cause)
    return keyed(tables, "analysis", "start", lambda of: [of["analysis"]])._replace(notes=season.notes(tables))


def _bars(tables: Tables) -> Input:
    return _of_concrete(tables, "bars")


NAMED: dict[Name, Callable[[Tables], Input]] = {
    Name("placing_temperature", "打込み温度"): _placing_temperature,
    Name("mix", "配合"): _mix,
    Name("bars", "配筋"): _bars,
    Name("lift_height", "リフト高さ"): lifts.lift_height,
    Name("lift_interval", "打継ぎ間隔"): schedule.lift_interval,
    Name("stripping_age", "脱型材齢"): schedule.stripping_age,
    Name("insulation", "保温"): _insulation,
    Name("pipe_spacing", "パイプ間隔"): _pipe_spacing,
    Name("joint_spacing", "目地間隔"): _joint_spacing,
    Name("casting_date", "打込み日時"): casting_date,
}
