"""A building under every combination of some lengths, insulations and seasons of construction."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from math import prod
from typing import Any, NamedTuple

from xlthermal.building.design.layout import NO_ROOF, FrameLayout, layout_of, listed
from xlthermal.building.design.result import BuildingResult
from xlthermal.building.design.tables import MOST_BAYS, TABLES
from xlthermal.errors import Fault, InputError, refusal
from xlthermal.files import values
from xlthermal.files.building import ReadBuilding
from xlthermal.files.draft import meant
from xlthermal.progress import Progress, counting
from xlthermal.schema import Column, columns
from xlthermal.search import every_combination
from xlthermal.study.change import changed_case, set_keys
from xlthermal.text import say

MOST_RUNS = 500
_TEMPERATURE_INPUTS = ("insulation", "insulation_thickness", "reference", "rooms", "colour")


def _table_of(name: str) -> str:
    return "building" if name == "reference" else "envelope"


def column_of(name: str) -> Column:
    """The key that an input other than the length stands for."""
    return columns(TABLES[_table_of(name)])[name]


class Combination(NamedTuple):
    inputs: dict[str, Any]
    summary: dict[str, Any]


class BuildingStudy:
    def __init__(self, read: ReadBuilding, progress: Progress | None = None) -> None:
        self.base = read.solve()
        self.case, self.warnings = read.case, self.base.warnings
        self.runs: list[Combination] = []
        with read.locating():
            self.options = _options(read.layout)
            chosen = every_combination(self.options)
            advance = counting(progress, len(chosen))
            for inputs in chosen:
                result = BuildingResult(_varied(read.layout, inputs), self.base.station)
                self.runs.append(Combination(inputs, result.judged()))
                advance()

    def to_dict(self) -> dict[str, Any]:
        return {"runs": [run._asdict() for run in self.runs], "warnings": [str(warning) for warning in self.warnings]}


def _options(layout: FrameLayout) -> dict[str, list[Any]]:
    """The values of each input, each tried on the case alone. Raises InputError."""
    if not layout.case.study:
        raise refusal(("study",), say("this table is missing or empty"))
    options: dict[str, list[Any]] = {}
    faults = []
    for number, row in enumerate(layout.case.study):
        at = ("study", number)
        if row.input in options:
            faults.append(Fault((*at, "input"), say("it is given twice")))
        if row.input in _TEMPERATURE_INPUTS and not layout.needs_weather:
            faults.append(Fault((*at, "input"), say("every temperature change is given, so this would change nothing")))
        elif row.input.startswith("insulation") and not layout.has_roof_beams:
            faults.append(Fault((*at, "input"), NO_ROOF()))
        try:
            options[row.input] = list(
                dict.fromkeys(_value(layout, row.input, item) for item in listed(row.values) or [""])
            )
        except ValueError as error:
            faults.append(Fault((*at, "values"), str(error)))
    if "insulation_thickness" in options and options.get("insulation", [layout.case.envelope.insulation]) == ["none"]:
        faults.append(Fault(("study",), say("there is no insulation whose thickness could vary")))
    if prod(map(len, options.values())) > MOST_RUNS:
        faults.append(Fault(("study",), say("it has more than {limit} combinations", limit=MOST_RUNS)))
    if faults:
        raise InputError(faults)
    return options


def _value(layout: FrameLayout, name: str, typed: str) -> Any:
    """A length becomes that of the nearest number of bays. Raises ValueError."""
    if name == "length":
        wanted = values.number(typed, "m")
        if not min(layout.spans) / 2 <= wanted <= layout.with_bays(MOST_BAYS).length:
            raise ValueError(say("{length:g} m is not the length of 1 to {most} bays", length=wanted, most=MOST_BAYS))
        return layout.with_bays(_bays_nearest(layout, wanted)).length
    value = meant(column_of(name), typed)
    try:
        _varied(layout, {name: value})
    except InputError as error:
        raise ValueError(error.faults[0].cause) from None
    return value


def _bays_nearest(layout: FrameLayout, length: float) -> int:
    return min(range(1, MOST_BAYS + 1), key=lambda count: abs(layout.with_bays(count).length - length))


def _varied(layout: FrameLayout, inputs: Mapping[str, Any]) -> FrameLayout:
    changes = [set_keys(_table_of(name), {name: value}) for name, value in inputs.items() if name != "length"]
    varied = layout_of(changed_case(replace(layout.case, study=()), changes), [])
    return varied.with_bays(_bays_nearest(layout, inputs["length"])) if "length" in inputs else varied
