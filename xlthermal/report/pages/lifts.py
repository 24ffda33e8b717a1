"""Each lift: its extremes, its charts by its own age, and its contours."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from xlthermal.codes.member import CORE, DIFFERENCE, INDEX, INDICES, LOCAL, MEASURES, PEAK, SURFACE
from xlthermal.concrete.cracking import NO_TENSION
from xlthermal.pour.model.mesh import Cut
from xlthermal.pour.results.member_result import MemberResult
from xlthermal.report import page as layout
from xlthermal.report import wording
from xlthermal.report.book import COLOURS
from xlthermal.report.charts import Scale, Series, chart
from xlthermal.report.drawings.canvas import cuts, extent
from xlthermal.report.drawings.contours import View, contours
from xlthermal.report.page import CELL, NONE, NOTE, Cell, Page, Picture, Row
from xlthermal.report.pages.calculation import Calculation
from xlthermal.report.pages.points import early_days
from xlthermal.shown_units import places_of
from xlthermal.text import Text, sentences
from xlthermal.verdict import Check

_CAPTIONS = {
    PEAK: Text("Temperature at the peak, age {age:.2f} d"),
    INDEX: Text("Lowest crack index of each point, at any time"),
    DIFFERENCE: Text("Temperature at the greatest difference, age {age:.2f} d"),
    "stress": Text("Stress at the lowest local index, age {age:.2f} d"),
}
_MEMBER = Text("{name}, {thickness} thick")
_CROSS = Text("A cross marks the place in the table.")
_LOCAL = Text("The colours include the local stress at corners and pipes, which the check leaves out.")
_FULL, _HALF = layout.WIDTH - 0.1, layout.WIDTH / 2 - 0.05
_SLENDER = 2.2
"""A lift that is this many times as wide as it is high is drawn across the whole page."""


def write(calculation: Calculation) -> None:
    page = calculation.chapter(Text("Lifts"), Text("Results for each lift"))
    for number in range(len(calculation.result.lifts)):
        one = _Lift(page, calculation, number)
        page.heading(one.title)
        one.table()
        one.charts()
        one.contours()
    local = _LOCAL(page.language) if calculation.result.mesh.zone_count(calculation.case.analysis.duration) else ""
    page.paragraph(sentences(_CROSS(page.language), local, language=page.language), NOTE)


class _Lift:
    def __init__(self, page: Page, calculation: Calculation, number: int) -> None:
        self._page, self._calculation, self._result = page, calculation, calculation.result
        self._lift = calculation.result.lifts[number]
        self._columns = calculation.histories.lifts[number]
        self._is_solid = self._result.mesh.dimension == 3
        self._number = f"{len(calculation.contents)}.{number + 1}"
        self.title = f"{self._number}  {self._lift.name}"

    def table(self) -> None:
        page, rows = self._page, []
        for member in self._lift.members:
            name, thickness = (
                wording.name_of(member, page.language),
                page.units.amount(member.casting.thickness, "m", 2),
            )
            rows += [Row([_MEMBER(page.language, name=name, thickness=thickness)]), *self._rows(member)]
        place = f"{', '.join('xyz'[: self._result.mesh.dimension])} ({page.units.name('m')})"
        header = [Text("Check"), Text("Result", context="beside a limit"), f"ft / σ ({page.units.name('N/mm²')})"]
        page.table([*header, wording.AGE, place, Text("Limit"), wording.VERDICT], rows, [11, 3, 6, 4, 7, 5, 4])

    def _rows(self, member: MemberResult) -> Iterator[Row]:
        page, checks = self._page, {check.name: check for check in member.checks}
        measures = {key: MEASURES[key] for key in (PEAK, DIFFERENCE, CORE, SURFACE, LOCAL)}
        for key, measure in (measures | {name: own.measure for name, own in checks.items() if name != INDEX}).items():
            check = checks.get(key) or self._index_check(member, key, checks[INDEX])
            extreme = check.extreme if check else member.extremes[key]
            if extreme is None and (check is None or check.limit is None):
                continue
            places = places_of(check) if check else measure.places
            cells: list[object] = [page.units.label(measure.label, measure.unit)]
            cells.append(page.number(extreme and extreme.value, measure.unit, places, {**CELL, "bold": True}))
            if extreme and not (key in INDICES and extreme.value >= NO_TENSION):
                age = page.number(extreme.day - member.cast, "", 2)
                cells += [self._quotient(member, key), age, page.place(extreme.position)]
            else:
                cells += [NONE] * 3
            if check:
                cells += [self._calculation.limit(check), Cell(wording.outcome(check), self._calculation.tone(check))]
            yield Row([*cells, *[NONE] * (7 - len(cells))])

    def _index_check(self, member: MemberResult, key: str, check: Check) -> Check | None:
        """The check of the crack index, as it applies to one of the indices. None for one that is not judged."""
        judged = (LOCAL,) if self._result.case.analysis.judged_at == "anywhere" else (CORE, SURFACE)
        is_missing = member.extremes[key] is None and check.extreme is not None
        return check._replace(extreme=member.extremes[key]) if key in judged and not is_missing else None

    def _quotient(self, member: MemberResult, key: str) -> str:
        """The strength where and when an index is lowest, and the stress that goes with the two."""
        strength, extreme = member.strengths.get(key), member.extremes.get(key)
        if strength is None or extreme is None:
            return NONE
        places = 2 if strength >= 1 else 3
        return " / ".join(self._page.units.number(one, "N/mm²", places) for one in (strength, strength / extreme.value))

    def _series(self, *names: str) -> list[Series]:
        age, series = self._columns["age"].values, []
        for name, colour in zip(names, COLOURS, strict=False):
            if column := self._columns.get(name):
                look = ("#7F7F7F", "square_dot") if name == "air" else (colour, "solid")
                series.append(Series(column.label, age, column.values, *look))
        return series

    def charts(self) -> None:
        """The lift's hottest point and its greatest difference beside their limits, unless the code charts its own."""
        page, analysis, histories = self._page, self._result.case.analysis, self._calculation.histories
        first = self._lift.members[0]
        if (analysis.temperature_limit, analysis.difference_limit) == (None, None) or first.assessment.curves():
            return
        end, difference = analysis.duration - self._lift.cast, self._lift.extremes[DIFFERENCE]
        past_worst = 1.5 * (difference.day - self._lift.cast) if difference else 0.0
        end = min(max(past_worst, *(early_days(one, analysis.duration) for one in self._lift.members)), end)
        age, temperature = Scale(wording.AGE, 0, math.ceil(end) if end > 1 else end), wording.QUANTITIES["temperature"]

        heat = self._series(PEAK, "air") + histories.limit_line(analysis.temperature_limit, "°C", end, Text("Limit"))
        plots = [(temperature.label, heat, Scale(page.units.label(temperature.label, "°C")))]
        if series := self._series(DIFFERENCE):
            scale = Scale(page.units.label(wording.COLUMNS[DIFFERENCE].label, "K"))
            plots.append((MEASURES[DIFFERENCE].label, series + histories.limit_of(first, DIFFERENCE, end), scale))

        inches = _HALF if len(plots) == 2 else _FULL, 2.3
        page.gap()
        page.room(inches[1])
        for side, (title, series, scale) in enumerate(plots):
            numbered = Text("{number}  {title}", number=self._number, title=title)
            chart(page, numbered, series, age, scale, inches, side * layout.COLUMNS // 2, 1 + len(series) // 3)
        page.skip(inches[1])

    def _views(self) -> list[tuple[str, View, float]]:
        """Each with its day. The lift that governs the difference or the index shows a field for that too."""
        lift, result, mesh = self._lift, self._result, self._result.mesh
        peak, difference, index = (lift.extremes[name] for name in (PEAK, DIFFERENCE, INDEX))
        assert peak is not None
        views = [(PEAK, View("temperature", lift.history.at_peak.values, mesh.parts, peak.position), peak.day)]
        if index and wording.leads_with_index(result):
            ratios = result.fields["stress_ratio"].values
            views.append((INDEX, View("stress_ratio", ratios, lift.parts, index.position), index.day))
        if difference and lift is result.governing(DIFFERENCE):
            values, day = result.fields[DIFFERENCE]
            views.append(
                (DIFFERENCE, View("temperature", values, mesh.parts, difference.position), day or difference.day)
            )
        if (local := lift.extremes[LOCAL]) and lift is result.governing(LOCAL) and wording.leads_with_index(result):
            field = result.fields["stress"]
            views.append(("stress", View("stress", field.values, mesh.new, local.position), field.day or local.day))
        return [one for one in views if one[1].coloured]

    def contours(self) -> None:
        page, views = self._page, self._views()
        for side in range(1 + self._is_solid):
            shown = [self._through_core(*one) for one in views[:2]] if side else views
            wide, high = np.ptp(
                extent((self._result.outlines[number] for number in self._lift.blocks), 2 * side), axis=0
            )
            is_slender = wide > _SLENDER * high
            inches = (_FULL, float(np.clip(1.1 + 3.5 * high / wide, 1.7, 2.2))) if is_slender else (_HALF, 2.9)
            each = 1 if is_slender else 2
            for first in range(0, len(shown), each):
                row = [self._picture(*one, cuts(one[1].mark)[side], inches) for one in shown[first : first + each]]
                page.pictures(row, inches[1], each)

    def _through_core(self, name: str, view: View, day: float) -> tuple[str, View, float]:
        """Along a solid, the index is shown where through cracks would start."""
        core = self._lift.extremes[CORE]
        return name, view._replace(mark=core.position) if name == INDEX and core else view, day

    def _picture(self, name: str, view: View, day: float, cut: Cut, inches: tuple[float, float]) -> Picture:
        page, lift = self._page, self._lift
        caption = f"{lift.name}: {_CAPTIONS[name](page.language, age=day - lift.cast)}"
        if cut.level is not None:
            caption += f" ({'xyz'[2 - cut.across]} = {page.units.amount(cut.level, 'm', 2)})"
        return Picture(
            caption, contours(self._result.mesh, view, cut, self._result.outlines, lift.blocks, inches, page.units)
        )
