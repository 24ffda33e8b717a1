"""The rows of a study, checked against its case before anything is solved."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import combinations, product
from pathlib import Path
from typing import Any, NamedTuple

from xlthermal.errors import Fault, InputError
from xlthermal.files import values
from xlthermal.files.case import anchor_files
from xlthermal.files.draft import meant
from xlthermal.files.pour import ReadCase
from xlthermal.pour.case.study_table import MOST_RUNS, Sampling, Variation
from xlthermal.pour.case.tables import Case
from xlthermal.study import by_name
from xlthermal.study.change import Input, Stage, Tables, casting_days, changed, key_of
from xlthermal.study.lifts import new_interval
from xlthermal.study.paths import resolved
from xlthermal.study.season import Season
from xlthermal.study.variant import Variant, variant
from xlthermal.text import fold, say, tidy

_TEMPERATURE = key_of("blocks", "temperature")
_START = key_of("analysis", "start")
_DURATION = key_of("analysis", "duration")


class Axis(NamedTuple):
    """One row of the study."""

    row: Variation
    input: Input
    values: list[Any]
    """In rising order if they come from a range. None are listed for a spread."""
    costs: list[float] | None


def _listed(text: str) -> list[str]:
    """With a semicolon anywhere, a comma is a decimal mark."""
    text = tidy(text)
    return [part.strip() for part in re.split(";" if ";" in text else "[,、]", text) if part.strip()]


def _range(row: Variation) -> list[float]:
    if row.low is None or row.high is None or not 0 < row.high - row.low < 1e300:
        raise ValueError(say("give low and a greater high, or values to compare"))
    if row.mode == "compare" and row.step is None:
        raise ValueError(say("a range needs a step"))
    step = row.step or 10.0 ** math.floor(math.log10((row.high - row.low) / 50))
    if (row.high - row.low) / step > MOST_RUNS:
        raise ValueError(say("the range has more than {most:,} steps", most=MOST_RUNS))
    steps = math.floor((row.high - row.low) / step + 1e-9)
    found = [float(f"{row.low + n * step:.10g}") for n in range(steps + 1)]
    if row.mode != "compare" and found[-1] < row.high:
        found.append(row.high)
    return found


def _axis(row: Variation, tables: Tables, case: Case) -> Axis:
    own = by_name.with_given(resolved(row.input, tables), tables, case)
    found: list[Any]
    if row.mode == "compare" and row.values is not None:
        if row.low is not None or row.high is not None:
            raise ValueError(say("give either values or a range"))
        found = [by_name.as_day(own, meant(own.column, part), case) for part in _listed(row.values)]
    elif float not in own.column.kinds or (row.mode == "normal" and not isinstance(own.given, float)):
        raise ValueError(say("this input has no number to vary; list its values"))
    else:
        found = [] if row.mode == "normal" else _range(row)
    if row.mode == "compare" and not found:
        raise ValueError(say("no value is listed"))
    if own.column.name == "material":
        found = [by_name.material_named(str(name), tables) for name in found]
    return Axis(row, own, found, _costs(row, own, found) if row.mode == "compare" else None)


def _costs(row: Variation, own: Input, found: list[Any]) -> list[float] | None:
    if row.costs is not None:
        costs = [values.number(part) for part in _listed(row.costs)]
        if len(costs) != len(found) or row.unit_cost is not None:
            cause = say(
                "give {count} costs, one for each value and with no thousands separators, or else a unit cost",
                count=len(found),
            )
            raise ValueError(cause)
        return costs
    if row.unit_cost is None:
        return None
    if not all(isinstance(value, float) for value in (own.given, *found)):
        raise ValueError(say("a unit cost needs numbers; list costs"))
    return [row.unit_cost * abs(value - own.given) for value in found]


def _ends(axis: Axis) -> list[Any]:
    return axis.values[:1] + axis.values[-1:] or [axis.input.given + (axis.row.deviation or 0.0)]


def _rounded(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _rounded(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_rounded(item) for item in value]
    return round(value, 5) if isinstance(value, float) else value


class StudyDesign:
    """What a study varies, and over which values."""

    def __init__(self, read: ReadCase) -> None:
        self.case, self.sampling = read.layout.case, read.case.sampling or Sampling()
        self._tables = by_name.tables_to_vary(self.case)
        anchor_files(self._tables, read.folder or Path())  # a worker may stand in another folder
        self._season = Season(self.case, self._tables)
        axes, faults = [], []
        for number, row in enumerate(read.case.study):
            try:
                axes.append(_axis(row, self._tables, self.case))
            except ValueError as error:
                faults.append(Fault(("study", number), str(error)))
        self.compared = [axis for axis in axes if axis.row.mode == "compare"]
        self.limits = [axis for axis in axes if axis.row.mode in ("highest", "lowest")]
        self.spreads = [axis for axis in axes if axis.row.mode in ("normal", "uniform")]
        faults += [Fault(("study",), cause) for cause in self._causes()]
        if faults:
            raise InputError(read.locate(faults))

    @property
    def options(self) -> int:
        return math.prod(len(axis.values) for axis in self.compared) if self.compared else 0

    @property
    def _groups(self) -> list[list[Axis]]:
        """The axes that are varied together."""
        return [self.compared, self.spreads, *([axis] for axis in self.limits)]

    @property
    def warnings(self) -> list[str]:
        axes = (*self.compared, *self.limits, *self.spreads)
        causes = [
            say(
                "{input} differs from row to row in the case, but the study gives all rows one value",
                input=axis.row.input,
            )
            for axis in axes
            if axis.input.is_uneven
        ]
        is_placing = any(axis.input.column is _TEMPERATURE or axis.input.column is _START for axis in axes)
        if is_placing and any(material.heat == "adiabatic" for material in self.case.typed.materials):
            cause = say(
                "the adiabatic curve stays the same at every placing temperature, though warmer concrete heats "
                "faster; arrhenius or tests would allow for that"
            )
            causes.append(cause)
        causes += [note for axis in axes for note in (*axis.input.notes, *by_name.notes(axis.input, self.case))]
        causes += [note for group in self._groups for note in self._assumptions(group)]
        return list(dict.fromkeys(causes))

    def _assumptions(self, axes: list[Axis]) -> Iterator[str]:
        """The assumptions that depend on which inputs are varied together."""
        stages = {axis.input.stage for axis in axes}
        if Stage.DIVIDE in stages and Stage.SCHEDULE not in stages:
            days = new_interval(self._tables)
            if len(casting_days(self._tables)) == 1:
                yield say(
                    "the case has one lift, so {days:g} days are assumed between lifts; to compare others, add "
                    "lift_interval",
                    days=days,
                )
            else:
                yield say(
                    "a joint that the case does not have waits {days:g} days, the median of the case's intervals",
                    days=days,
                )
        for axis in axes if any(axis.input.column is _START for axis in axes) else ():
            if axis.input.column is _TEMPERATURE:
                yield say(
                    "{input} holds as listed on every date, so in summer it may need cooling that no cost allows for",
                    input=axis.row.input,
                )

    def _causes(self) -> list[str]:
        analysis, causes = self.case.analysis, []
        if not self.case.study:
            causes.append(say("this table is missing or empty; 'xlthermal new study' shows one"))
        if self.options > MOST_RUNS:
            causes.append(
                say(
                    "it has {options:,} options and the limit is {most:,}",
                    options=self.options,
                    most=MOST_RUNS,
                )
            )
        limits = {analysis.target_index, analysis.temperature_limit, analysis.difference_limit, analysis.width_limit}
        if self.limits and limits == {None}:
            causes.append(say("finding a limit needs target_index or another limit"))
        for axes in self._groups:
            stages = {axis.input.stage for axis in axes}
            if Stage.SCHEDULE in stages and Stage.DIVIDE not in stages and len(casting_days(self._tables)) < 2:
                causes.append(say("this case has no second lift, so lift_interval acts only together with lift_height"))
            names = [fold(axis.row.input) for axis in axes]
            causes += [
                say("'{name}' is varied twice", name=name) for name in sorted(set(names)) if names.count(name) > 1
            ]
            causes += [
                say(
                    "'{input}' and '{other}' change the same value; vary one of them",
                    input=a.row.input,
                    other=b.row.input,
                )
                for a, b in combinations(axes, 2)
                if fold(a.row.input) != fold(b.row.input) and self._clash(a, b)
            ]
        return causes

    def _clash(self, a: Axis, b: Axis) -> bool:
        """Whether one would undo the other."""
        first, second = sorted((a.input, b.input), key=lambda own: own.stage)
        if first.stage != second.stage:
            return first.stage == Stage.EDIT and any(first.column is column for column in second.moves)
        if first.stage != Stage.EDIT:
            return True
        for one, other in product(_ends(a), _ends(b)):
            changes = [(a.input, one), (b.input, other)]
            with suppress(ValueError):  # that option alone is refused
                if self._edited(changes) != self._edited(changes[::-1]):
                    return True
        return False

    def _edited(self, changes: list[tuple[Input, Any]]) -> Any:
        """Tables to compare. The duration is left out unless an input sets it, since two inputs may both extend it."""
        tables = changed(self._tables, [own.set_to(value) for own, value in changes])
        if not any(own.column is _DURATION for own, _ in changes):
            del tables["analysis"]["duration"]
        return _rounded(tables)

    def variant(self, axes: list[Axis], chosen: Mapping[str, Any]) -> Variant:
        """The case with a value for each of some axes. Raises ValueError."""
        ordered = sorted(axes, key=lambda axis: axis.row.input)  # so that the order of the rows changes nothing
        return variant(self._tables, self._season, [(axis.input, chosen[axis.row.input]) for axis in ordered])

    def tables(self, axes: list[Axis], chosen: Mapping[str, Any]) -> Tables:
        return self.variant(axes, chosen).tables
