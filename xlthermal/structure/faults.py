"""What is wrong or doubtful in a structure's own tables. The rest is checked in the pour that it becomes."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise

from xlthermal.errors import Fault, KeyPath
from xlthermal.pour.case.analysis_table import LONGEST
from xlthermal.pour.case.tables import ALL, MEMBER_NAMES
from xlthermal.schema import Row, UnknownValue, columns
from xlthermal.structure import model, section
from xlthermal.structure.section import HAIR, size
from xlthermal.structure.tables import MODEL, ShapeRow, Structure
from xlthermal.text import fold, say

Faults = Iterator[Fault]
MOST_LIFTS, MOST_JOINTS = 30, 12
_YEARS = (1950, 2200)
_LONGEST_WAIT = 180  # days between lifts; more is likely a slip in the year


def of_structure(structure: Structure) -> list[Fault]:
    """A row with faults lacks those attributes, so a check that needs one of them stops there."""
    shape = structure.shape
    needed = _found(*(_needed(path, row) for path, row in _rows(structure)), _needed_by_type(shape))
    faults = needed + _found(_names(structure), _dates(structure), _members(structure))
    is_unread = getattr(shape, "type", "") == MODEL and structure.model is None
    if not is_unread and not any(fault.place[0] == "shape" for fault in needed):
        faults += _found(_stem(shape), _parapet(shape), _column(shape), _haunches(shape), _spacing(structure))
        faults += _found(_heights(structure), model.faults(structure))
    return faults


def _found(*checks: Faults) -> list[Fault]:
    faults: list[Fault] = []
    for check in checks:
        with suppress(UnknownValue):
            faults.extend(check)
    return faults


def _rows(structure: Structure) -> Iterator[tuple[KeyPath, Row]]:
    yield ("shape",), structure.shape
    yield from ((("lifts", number), lift) for number, lift in enumerate(structure.lifts))


def _needed(path: KeyPath, row: Row) -> Faults:
    for column in columns(type(row)).values():
        if column.key.needed and row.uses(column) and getattr(row, column.name, "") is None:
            yield Fault((*path, column.name), say("a value is needed"))


def _needed_by_type(shape: ShapeRow) -> Faults:
    keys = {"slab": ["length"], MODEL: [], "tank": ["thickness"]}.get(shape.type, ["length", "thickness"])
    if shape.type == "pier":
        keys = [*keys, "column_length"] if shape.diameter is None else []
        if shape.diameter is not None and (shape.thickness or shape.column_length):
            cause = say("give a round column's diameter, or a rectangular one's thickness and length, not both")
            yield Fault(("shape", "diameter"), cause)
    yield from (Fault(("shape", key), say("a value is needed")) for key in keys if getattr(shape, key, "") is None)


def _too_large(key: str, value: float, room: float) -> Faults:
    if value > room + 1e-9:
        cause = say("{value:g} m does not fit: there is room for {room:g} m", value=value, room=round(room, 6))
        yield Fault(("shape", key), cause)


def _stem(shape: ShapeRow) -> Faults:
    if shape.type in ("wall", "abutment"):
        width, thickness = size(shape, "footing_width"), size(shape, "thickness")
        yield from _too_large("thickness", thickness, width)
        if thickness <= width and size(shape, "toe") + thickness > width + 1e-9:
            cause = say(
                "a toe of {toe:g} m and a wall of {thickness:g} m are wider than the footing, which is {width:g} m",
                toe=shape.toe,
                thickness=thickness,
                width=width,
            )
            yield Fault(("shape", "toe"), cause)
    if shape.type in ("wall", "abutment", "tank") and size(shape, "top_thickness") > size(shape, "thickness"):
        cause = say("the top cannot be thicker than the foot, which is {thickness:g} m", thickness=shape.thickness)
        yield Fault(("shape", "top_thickness"), cause)


def _parapet(shape: ShapeRow) -> Faults:
    if shape.type == "abutment":
        seat = shape.top_thickness or size(shape, "thickness")
        yield from _too_large("parapet_thickness", size(shape, "parapet_thickness"), seat)


def _column(shape: ShapeRow) -> Faults:
    if shape.type == "pier":
        width = size(shape, "footing_width")
        yield from _too_large("diameter", size(shape, "diameter"), min(width, shape.length or width))
        yield from _too_large("thickness", size(shape, "thickness"), width)
        yield from _too_large("column_length", size(shape, "column_length"), size(shape, "length"))


def _haunches(shape: ShapeRow) -> Faults:
    if shape.type == "culvert":
        room = 0.45 * min(size(shape, "inner_width"), size(shape, "inner_height"))
        for key in ("haunch", "floor_haunch"):
            yield from _too_large(key, size(shape, key), room)


def _spacing(structure: Structure) -> Faults:
    shape = structure.shape
    if shape.joint_spacing is None:
        return
    place, count = ("shape", "joint_spacing"), len(section.joint_places(structure))
    if not shape.uses(columns(ShapeRow)["joint_spacing"]):
        yield Fault(place, say("a pier or a tank cannot have induced joints"))
    elif not count:
        yield Fault(
            place,
            say("it leaves no joint in a length of {length:g} m; leave it blank", length=section.length_of(structure)),
        )
    elif count > MOST_JOINTS:
        yield Fault(place, say("it gives {count} joints and the limit is {most}", count=count, most=MOST_JOINTS))


def _names(structure: Structure) -> Faults:
    if len(structure.lifts) > MOST_LIFTS:
        count = len(structure.lifts)
        yield Fault(("lifts",), say("there are {count:,} rows and the limit is {most:,}", count=count, most=MOST_LIFTS))
    seen = set()
    for number, lift in enumerate(structure.lifts):
        if fold(lift.name) in seen:
            yield Fault(("lifts", number, "name"), say("'{name}' is used twice", name=lift.name))
        if lift.name == ALL:
            yield Fault(("lifts", number, "name"), say("'all' stands for every block; choose another name"))
        seen.add(fold(lift.name))


def _members(structure: Structure) -> Faults:
    if structure.shape.type == MODEL and structure.model is None:
        return
    known, seen = (
        model.members_of(structure.model) if structure.model else section.members_of(structure.shape.type),
        set(),
    )
    for number, row in enumerate(structure.members):
        place, name = ("members", number, "name"), MEMBER_NAMES.get(row.name, row.name)
        if row.across and not structure.model:
            yield Fault(("members", number, "across"), say("only a model needs it; this type knows its own members"))
        if row.name not in known:
            choices = ", ".join(MEMBER_NAMES[own]() if own in MEMBER_NAMES else own for own in known)
            cause = say("this structure has no member '{name}'; use one of: {choices}", name=name, choices=choices)
            yield Fault(place, cause)
        elif row.name in seen:
            yield Fault(place, say("'{name}' is used twice", name=name))
        seen.add(row.name)


def _dates(structure: Structure) -> Faults:
    below = None
    dates = sorted(date for lift in structure.lifts if (date := getattr(lift, "date", None)) and _YEARS[0] <= date.year)
    for number, lift in enumerate(structure.lifts):
        if not hasattr(lift, "date"):
            continue
        place = ("lifts", number, "date")
        if lift.date is None:
            if below:
                yield Fault(place, say("a date is needed, since the lift below is new"))
        elif not _YEARS[0] <= lift.date.year <= _YEARS[1]:
            yield Fault(place, say("{date:%Y-%m-%d} is no casting date", date=lift.date))
        elif abs(lift.date - (usual := dates[(len(dates) - 1) // 2])).days >= LONGEST:
            cause = say(
                "{date:%Y-%m-%d} is many years from another lift's {other:%Y-%m-%d}; check both years",
                date=lift.date,
                other=usual,
            )
            yield Fault(place, cause)
        else:
            if below and lift.date <= below:
                cause = say(
                    "it must be later than the lift below, {date:%Y-%m-%d %H:%M}; what is cast at one time is one lift",
                    date=below,
                )
                yield Fault(place, cause)
            below = lift.date
    if all(lift.date is None for lift in structure.lifts):
        yield Fault(("lifts", len(structure.lifts) - 1, "date"), say("no lift has a date, so nothing is cast"))


def _heights(structure: Structure) -> Faults:
    shape, lifts = structure.shape, structure.lifts
    contents = structure.model and structure.model.contents
    total = sum(lift.height for lift in lifts)
    height = round(contents.top - contents.bottom, 4) if contents else section.height_of(shape)
    if abs(total - height) > HAIR:
        cause = say(
            "the lifts add up to {total:g} m, but the structure is {height:g} m high from its underside",
            total=total,
            height=height,
        )
        yield Fault(("lifts", len(lifts) - 1, "height"), cause)
    elif (
        not contents
        and section.joint_places(structure)
        and not section.is_jointed(shape, section.divided(shape, lifts)[-1])
    ):
        yield Fault(("shape", "joint_spacing"), say("joints cut the lifts above the footing, and there is none"))


def doubts(structure: Structure) -> Faults:
    shape = structure.shape
    yield from model.doubts(structure)
    for path, row in _rows(structure):
        for name, value in row.given().items():
            column = columns(type(row))[name]
            if row is shape and not row.uses(column) and name != "joint_loss":
                key, setting = row.condition(column)
                yield Fault((*path, name), say("it is not used, since {key} is {setting}", key=key, setting=setting))
            elif name not in ("placing_temperature", "bar_cover") and row.uses(column):  # the pour doubts those two
                yield from _unusual((*path, name), value, column.key.unit, column.key.usual)
    if shape.joint_spacing and not shape.gives("joint_loss"):
        cause = say("a joint is assumed to take {loss:g}% of the section; give the drawing's", loss=shape.joint_loss)
        yield Fault(("shape", "joint_loss"), cause)
    if shape.type == "pier" and shape.diameter and shape.length:
        cause = say(
            "on a rectangular footing, a round column is solved as the square around it. The footing has its true "
            "shape. The column's surface index comes out about 15% too low, and its volume is 27% too large"
        )
        yield Fault(("shape", "diameter"), cause)
    for number, (below, lift) in enumerate(pairwise(structure.lifts), start=1):
        if below.date and lift.date and (days := (lift.date - below.date).days) > _LONGEST_WAIT:
            yield Fault(
                ("lifts", number, "date"), say("it is {days} days after the lift below; check the year", days=days)
            )


def _unusual(place: KeyPath, value: object, unit: str, usual: tuple[float, float] | None) -> Faults:
    if usual and isinstance(value, float) and not usual[0] <= value <= usual[1]:
        cause = say(
            "{amount} is outside the usual {low:g} to {high:g}; check the value and its unit",
            amount=f"{value:g} {unit}".strip(),
            low=usual[0],
            high=usual[1],
        )
        yield Fault(place, cause)
