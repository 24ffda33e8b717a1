"""Each member's histories at its two governing points: the early days, and then the rest of the run."""

from __future__ import annotations

import math
from datetime import datetime, timedelta
from typing import NamedTuple

import numpy as np

from xlthermal.codes.member import CORE, INDEX, PEAK, SURFACE
from xlthermal.pour.case.air import air_temperature
from xlthermal.pour.results.member_result import MemberResult
from xlthermal.report import page as layout
from xlthermal.report import wording
from xlthermal.report.book import COLOURS
from xlthermal.report.charts import Cells, Scale, Series, chart
from xlthermal.report.page import NOTE, Page
from xlthermal.report.pages.calculation import Calculation
from xlthermal.report.pages.histories import MEASURES, Column
from xlthermal.text import Name, Text
from xlthermal.verdict import Measure

_BY_INDEX = Text(
    "C is the point of a member's core where its index is lowest, and S is that point of its faces. Both points are "
    "fixed, and the drawing marks them. σ is the stress, with tension positive, and ft is the tensile strength."
)
_BY_HEAT = Text(
    "C is the hottest point of a member, and S is the point of its surface where the difference is greatest. Both "
    "points are fixed, and the drawing marks them."
)
_EARLY, _LATER = Text("The first {days:g} days"), Text("After {days:g} days")
_DATE = Measure(Text("Date", context="axis"), "", 3)
_EXCEL_DAY_0 = datetime(1899, 12, 30)
_COLOURS = {CORE: COLOURS[0], SURFACE: COLOURS[1]}
_HIGH, _ALONE = 2.2, 3.0  # inches for each of a member's rows of charts, and for its only row


class _Period(NamedTuple):
    title: Text | None
    """A short run has one period, and its charts are named for their quantities."""
    first: float
    last: float
    """Ages in days."""
    is_dated: bool = False


def early_days(member: MemberResult, duration: float) -> float:
    """The age at which the early charts end: whole weeks that show the peak and its fall, or all of a short run."""
    peak, end = member.extremes[PEAK], duration - member.cast
    weeks = max(2, math.ceil(3 * (peak.day - member.cast) / 7)) if peak else 2
    return 7.0 * weeks if end > 1.5 * 7 * weeks else end


def write(page: Page, calculation: Calculation) -> None:
    result = calculation.result
    page.heading(Text("Histories at the governing points"))
    page.paragraph(_BY_INDEX if result.index else _BY_HEAT, NOTE)
    for member in result.members:
        _Member(page, calculation, member).write()


class _Member:
    def __init__(self, page: Page, calculation: Calculation, member: MemberResult) -> None:
        self._page, self._calculation, self._member = page, calculation, member
        self._analysis, self._histories = calculation.case.analysis, calculation.histories
        self._marks = {region: calculation.names.mark(member, region) for region in member.points}
        self._name = calculation.names.of_member(member)
        days = member.points[CORE].days
        self._ages = days - member.cast
        self._age = self._histories.column(self._name, MEASURES["age"], self._ages)
        self._date = None
        if start := self._analysis.start:
            self._cast_date = (start - _EXCEL_DAY_0) / timedelta(days=1) + member.cast
            self._date = self._histories.column(self._name, _DATE, self._cast_date + self._ages)
        self._air = None
        if calculation.case.ambient:
            self._air = self._histories.column(self._name, MEASURES["air"], air_temperature(calculation.case, days))
        self._columns: dict[tuple[str, str], Column] = {
            (region, quantity): self._histories.column(self._marks[region], MEASURES[quantity], values)
            for region, point in member.points.items()
            for quantity, values in point.curves.items()
        }

    def write(self) -> None:
        page, end = self._page, self._analysis.duration - self._member.cast
        early = early_days(self._member, self._analysis.duration)
        periods = [_Period(None, 0.0, end)]
        if early < end:
            periods = [_Period(_EARLY, 0.0, early), _Period(_LATER, early, end, self._date is not None)]
        quantities = [one for one in ("temperature", "stress", "crack_index") if (CORE, one) in self._columns]
        plots = [(period, quantity) for period in periods for quantity in quantities]
        across = min(len(plots), 3)
        high = _ALONE if len(plots) == across else _HIGH

        unit = page.units.name("m")
        places = (f"{self._marks[key]} ({page.place(one.position)}) {unit}" for key, one in self._member.points.items())
        page.gap()
        page.room(0.25 + (high + 0.1) * len(plots) / across)
        page.paragraph(f"{self._name}    {'    '.join(places)}", layout.SUBJECT)
        for first in range(0, len(plots), across):
            for side, (period, quantity) in enumerate(plots[first : first + across]):
                self._chart(period, quantity, layout.COLUMNS // across, side, high)
            page.skip(high)

    def _chart(self, period: _Period, quantity: str, span: int, side: int, high: float) -> None:
        label, unit, _ = MEASURES[quantity]
        days = period.first or period.last
        title = period.title(self._page.language, days=days) if period.title else label
        shift = self._cast_date if period.is_dated else 0.0
        x = Scale(wording.AGE, period.first, math.ceil(period.last) if period.last > 1 else period.last)
        if period.is_dated:
            x = Scale(_DATE.label, math.floor(shift + period.first), math.ceil(shift + period.last), "m/d")
            x = x._replace(step=7 * math.ceil((period.last - period.first) / 7 / 4))
        y = Scale(self._page.units.label(label, unit))
        series = self._series(period, quantity)
        if quantity == "crack_index":
            lowest, target = self._member.extremes[INDEX], self._analysis.target_index
            y = Scale(label, 0, math.ceil(max(4.0, 1.5 * (target or 0), min(2 * lowest.value if lowest else 0, 20))))
            series += self._histories.limit_line(
                target, "", shift + period.last, Text("Target"), since=shift + period.first
            )
        inches = (layout.WIDTH * span / layout.COLUMNS - 0.04, high)
        chart(self._page, title, series, x, y, inches, side * span, legend_lines=1 + (len(series) > 2 and span < 20))

    def _series(self, period: _Period, quantity: str) -> list[Series]:
        """Only the period's rows are charted, so that the scale suits them. One more row at each end closes the gap."""
        first, last = np.searchsorted(self._ages, [period.first, period.last]).tolist()

        def within(column: Column) -> Cells:
            cells = column.values
            top, bottom = cells.first_row + max(first - 1, 0), min(cells.first_row + last, cells.last_row)
            return cells._replace(first_row=top, last_row=bottom)

        x, series = within(self._date if period.is_dated and self._date else self._age), []
        for region, mark in self._marks.items():
            if (column := self._columns.get((region, quantity))) is None:
                continue
            if quantity != "stress":
                series.append(Series(column.group, x, within(column), _COLOURS[region]))
                continue
            for symbol, own, dash in (
                ("σ", column, "solid"),
                ("ft", self._columns[region, "tensile_strength"], "dash"),
            ):
                name = self._histories.named(Name(f"{symbol} {mark}", f"{symbol} {mark}"))
                series.append(Series(name, x, within(own), _COLOURS[region], dash))
        if quantity == "temperature" and self._air:
            series.append(Series(self._air.label, x, within(self._air), "#7F7F7F", "square_dot"))
        return series
