"""A building under every combination of some lengths, insulations and seasons of construction."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from math import prod
from typing import Any, NamedTuple

from xlthermal.building.design.plan import NO_ROOF, Plan, listed, plan_of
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
            self.options = _options(read.plan)
            chosen = every_combination(self.options)
            advance = counting(progress, len(chosen))
            for inputs in chosen:
                result = BuildingResult(_varied(read.plan, inputs), self.base.station)
                self.runs.append(Combination(inputs, result.judged()))
                advance()

    def to_dict(self) -> dict[str, Any]:
        return {"runs": [run._asdict() for run in self.runs], "warnings": [str(warning) for warning in self.warnings]}


def _options(plan: Plan) -> dict[str, list[Any]]:
    """The values of each input, each tried on the case alone. Raises InputError."""
    if not plan.case.study:
        raise refusal(("study",), say("this table is missing or empty"))
    options: dict[str, list[Any]] = {}
    faults = []
    for number, row in enumerate(plan.case.study):
        at = ("study", number)
        if row.input in options:
            faults.append(Fault((*at, "input"), say("it is given twice")))
        if row.input in _TEMPERATURE_INPUTS and not plan.needs_weather:
            faults.append(Fault((*at, "input"), say("every temperature change is given, so this would change nothing")))
        elif row.input.startswith("insulation") and not plan.has_roof_beams:
            faults.append(Fault((*at, "input"), NO_ROOF()))
        try:
            options[row.input] = list(
                dict.fromkeys(_value(plan, row.input, item) for item in listed(row.values) or [""])
            )
        except ValueError as error:
            faults.append(Fault((*at, "values"), str(error)))
    if "insulation_thickness" in options and options.get("insulation", [plan.case.envelope.insulation]) == ["none"]:
        faults.append(Fault(("study",), say("there is no insulation whose thickness could vary")))
    if prod(map(len, options.values())) > MOST_RUNS:
        faults.append(Fault(("study",), say("it has more than {limit} combinations", limit=MOST_RUNS)))
    if faults:
        raise InputError(faults)
    return options


def _value(plan: Plan, name: str, typed: str) -> Any:
    """A length becomes that of the nearest number of bays. Raises ValueError."""
    if name == "length":
        wanted = values.number(typed, "m")
        if not min(plan.spans) / 2 <= wanted <= plan.with_bays(MOST_BAYS).length:
            raise ValueError(say("{length:g} m is not the length of 1 to {most} bays", length=wanted, most=MOST_BAYS))
        return plan.with_bays(_bays_nearest(plan, wanted)).length
    value = meant(column_of(name), typed)
    try:
        _varied(plan, {name: value})
    except InputError as error:
        raise ValueError(error.faults[0].cause) from None
    return value


def _bays_nearest(plan: Plan, length: float) -> int:
    return min(range(1, MOST_BAYS + 1), key=lambda count: abs(plan.with_bays(count).length - length))


def _varied(plan: Plan, inputs: Mapping[str, Any]) -> Plan:
    changes = [set_keys(_table_of(name), {name: value}) for name, value in inputs.items() if name != "length"]
    varied = plan_of(changed_case(replace(plan.case, study=()), changes), [])
    return varied.with_bays(_bays_nearest(plan, inputs["length"])) if "length" in inputs else varied
