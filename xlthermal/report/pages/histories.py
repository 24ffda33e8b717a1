"""The sheet of numbers behind the charts. It is not printed."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array
from xlthermal.codes.member import DIFFERENCE, PEAK
from xlthermal.pour.case.air import air_temperature
from xlthermal.pour.results.lift_result import LiftResult
from xlthermal.pour.results.member_result import MemberResult
from xlthermal.pour.results.result import Result
from xlthermal.report import book as look
from xlthermal.report import wording
from xlthermal.report.book import Book, Sheet, digits
from xlthermal.report.charts import Cells, Series
from xlthermal.shown_units import Units
from xlthermal.text import Text
from xlthermal.verdict import Measure

_NAME = Text("Histories")
_FIRST_ROW = 3
MEASURES = {
    "day": Measure(wording.DAY, "", 3),
    "age": Measure(wording.AGE, "", 3),
    "air": Measure(wording.AIR, "°C", 2),
    **wording.QUANTITIES,
    "stress_z": Measure(Text("Stress along"), "N/mm²", 3),
    "cp": Measure(Text("Stress by CP"), "N/mm²", 3),
    PEAK: Measure(Text("Hottest point"), "°C", 2),
    DIFFERENCE: wording.CHECKS[DIFFERENCE],
}


class Column(NamedTuple):
    group: Cells
    """The name of its probe or its lift."""
    label: Cells
    values: Cells


class Histories:
    """Columns are given their places as they are asked for, and written once every chart is made."""

    def __init__(self, book: Book, result: Result, units: Units) -> None:
        self._book, self._result, self._units = book, result, units
        self._columns: list[tuple[str, Measure, Array]] = []
        self.site = self._add("", {"day": result.days, "air": result.air})
        quantities = list(wording.QUANTITIES) if result.case.analysis.stress != "none" else ["temperature"]
        quantities += ["stress_z"] * result.mesh.is_elastic
        self.probes = {}
        for name, history in result.probes.items():
            by_cp = {"cp": result.cp.probes[name].stress} if result.cp else {}
            self.probes[name] = self._add(name, {one: getattr(history, one) for one in quantities} | by_cp)
        self.lifts = [self._add(lift.name, self._of_lift(lift)) for lift in result.lifts]

    def _of_lift(self, lift: LiftResult) -> dict[str, Array]:
        history, case = lift.history, self._result.case
        curves = {"day": history.days, "age": history.days - lift.cast}
        curves |= {"air": air_temperature(case, history.days)} if case.ambient else {}
        curves |= {name: history.curves[name] for name in (PEAK, DIFFERENCE) if name in history.curves}
        for name in curves.keys() & lift.members[0].assessment.curves().keys():
            own = [np.interp(history.days, *member.assessment.curves()[name]) for member in lift.members]
            curves[name] = np.fmax.reduce(own)
        return curves

    def _add(self, group: str, curves: dict[str, Array]) -> dict[str, Column]:
        return {name: self.column(group, MEASURES[name], values) for name, values in curves.items()}

    def column(self, group: str, measure: Measure, values: Array) -> Column:
        name, at = _NAME(self._book.language), len(self._columns)
        self._columns.append((group, measure, values))
        rows = Cells(name, _FIRST_ROW, at, _FIRST_ROW + len(values) - 1, at)
        return Column(Cells(name, 0, at, 0, at), Cells(name, 1, at, 1, at), rows)

    def named(self, name: Text) -> Cells:
        """A cell for the name of a series."""
        return self.column("", Measure(name, "", 0), np.empty(0)).label

    def limit_line(
        self, limit: float | None, unit: str, until: float, label: Text, dash: str = "long_dash", since: float = 0.0
    ) -> list[Series]:
        if limit is None:
            return []
        x = self.column("", MEASURES["day"], np.array([since, until]))
        y = self.column("", Measure(label, unit, 2), np.array([limit, limit]))
        return [Series(y.label, x.values, y.values, "#000000", dash)]

    def limit_of(self, member: MemberResult, name: str, until: float) -> list[Series]:
        """The limit of one of a member's checks, by its age."""
        check, label = next(check for check in member.checks if check.name == name), Text("Limit")
        if name not in member.assessment.limit_curves():
            return self.limit_line(check.limit, check.measure.unit, until, label)
        ages, limits = member.assessment.limit_curves()[name]
        x = self.column("", MEASURES["age"], ages)
        y = self.column("", Measure(label, check.measure.unit, 2), limits)
        return [Series(y.label, x.values, y.values, "#000000", "long_dash")]

    def write(self) -> None:
        sheet = Sheet(self._book, _NAME, [11] * len(self._columns))
        header = {**look.HEADER, "font_size": 8}
        sheet.line([group for group, _, _ in self._columns], {**look.HEADER, "text_wrap": False, "shrink": True})
        sheet.line([measure.label for _, measure, _ in self._columns], header)
        sheet.line([self._units.name(measure.unit) for _, measure, _ in self._columns], header)
        for column, (_, measure, values) in enumerate(self._columns):
            shown = self._units.shown(values, measure.unit, measure.places)
            style = self._book.format(digits(shown.places, {"font_size": 9}))
            for row, value in enumerate(shown.value.tolist(), start=_FIRST_ROW):
                if not math.isnan(value):
                    sheet.worksheet.write_number(row, column, value, style)
        sheet.worksheet.freeze_panes(_FIRST_ROW, 0)
        # A sheet with no print range is printed whole, so this one's is an empty cell.
        sheet.worksheet.print_area(0, sheet.aside, 0, sheet.aside)
        sheet.worksheet.set_header("")
        sheet.worksheet.set_footer("")
