"""The probes' extremes and charts."""

from __future__ import annotations

import math

import numpy as np

from xlthermal.concrete.cracking import NO_TENSION
from xlthermal.pour.case.layout import position
from xlthermal.report import wording
from xlthermal.report.book import COLOURS
from xlthermal.report.charts import Cells, Scale, Series, chart
from xlthermal.report.page import LABEL, WIDTH, Cell, Page, Row
from xlthermal.report.pages.calculation import Calculation
from xlthermal.report.pages.histories import MEASURES
from xlthermal.text import Text

_EXTREMES = (
    ("temperature", Text("Peak"), 1, 1),
    ("stress", Text("Greatest stress"), 1, 2),
    ("crack_index", Text("Lowest index"), -1, 2),
)
"""The quantity, its label, the sign of what is worse, and its decimals."""


def write(calculation: Calculation) -> None:
    """A structure's probes are the program's own. Its members' governing points stand in their place."""
    if calculation.result.probes and not calculation.result.form:
        page = calculation.chapter(Text("Probes"), Text("At the probes"))
        _table(page, calculation)
        _charts(page, calculation)


def _table(page: Page, calculation: Calculation) -> None:
    result, rows = calculation.result, []
    extremes = _EXTREMES[:1] if calculation.case.analysis.stress == "none" else _EXTREMES
    for number, probe in enumerate(calculation.case.probes, start=1):
        cells: list[object] = [Cell(f"P{number}"), Cell(probe.name, LABEL), page.place(position(probe))]
        for quantity, _, sign, places in extremes:
            values = getattr(result.probes[probe.name], quantity)
            row = np.fmax(sign * values, -np.inf).argmax()
            value = values[row] if np.isfinite(values[row]) else None
            day = result.days[row] if value is not None and (sign > 0 or value < NO_TENSION) else None
            cells += [page.number(value, MEASURES[quantity].unit, places), page.number(day, "", 2)]
        rows.append(Row(cells))
    header = ["", Text("Probe"), f"{', '.join('xyz'[: result.mesh.dimension])} ({page.units.name('m')})"]
    header += [
        one for name, label, *_ in extremes for one in (page.units.label(label, MEASURES[name].unit), wording.DAY)
    ]
    page.table(header, rows, [2, 7, 7, *[5, 3] * len(extremes)])


def _charts(page: Page, calculation: Calculation) -> None:
    result, analysis, histories = calculation.result, calculation.case.analysis, calculation.histories
    days, names, limit = histories.site["day"].values, list(result.probes), Text("Limit")
    count = 1 if analysis.stress == "none" else 2 + bool(result.cp) + bool(result.index)
    inches = WIDTH - 0.1, float(np.clip(page.inches_left / count - 0.15, 2.1, 3.5))

    def series(probe: str, quantity: str, name: Cells | None = None) -> Series:
        column, colour = histories.probes[probe][quantity], COLOURS[names.index(probe) % len(COLOURS)]
        return Series(name or column.group, days, column.values, colour, "dash" if name else "solid")

    def draw(quantity: str, title: Text, extra: list[Series], top: float | None = None) -> None:
        scale = Scale(page.units.label(*MEASURES[quantity][:2]), top and 0, top)
        own = [series(probe, quantity) for probe in names]
        page.room(inches[1])
        lines = min(1 + len(own + extra) // (4 if quantity == "stress" else 6), 6)
        chart(page, title, own + extra, Scale(wording.DAY, 0, analysis.duration), scale, inches, legend_lines=lines)
        page.skip(inches[1])

    air = histories.site["air"]
    airs = [Series(air.label, days, air.values, "#7F7F7F", "square_dot")] if calculation.case.ambient else []
    airs += histories.limit_line(analysis.temperature_limit, "°C", analysis.duration, limit)
    draw("temperature", MEASURES["temperature"].label, airs)
    if analysis.stress == "none":
        return
    # Probes of one age and mix have one strength, which is drawn once.
    alike: dict[bytes, list[str]] = {}
    for name, history in result.probes.items():
        if np.isfinite(history.tensile_strength).any():
            alike.setdefault(history.tensile_strength.tobytes(), []).append(name)
    strengths = [
        series(group[0], "tensile_strength", histories.named(Text("strength ({names})", names=", ".join(group))))
        for group in alike.values()
    ]
    draw("stress", Text("Stress (tension positive) and tensile strength"), strengths)
    if result.cp:
        by_cp = [series(name, "cp", histories.named(Text("{name}, by CP", name=name))) for name in names]
        draw("stress_z", Text("Stress along the member: FEM beside CP"), by_cp)
    if result.index:
        top = math.ceil(max(3.0, 1.5 * (analysis.target_index or 0), min(2 * result.index.value, 20)))
        target = histories.limit_line(analysis.target_index, "", analysis.duration, limit)
        draw("crack_index", MEASURES["crack_index"].label, target, top)
