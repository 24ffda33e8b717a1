"""The design conditions: the limits, the air, the concrete and what holds and cools it."""

from __future__ import annotations

import numpy as np

from xlthermal.pour.case.air import air_temperature
from xlthermal.pour.case.material import Material
from xlthermal.pour.case.tables import Case
from xlthermal.report import labels
from xlthermal.report.page import NOTE, Page, Row
from xlthermal.report.pages.calculation import Calculation
from xlthermal.report.pages.inputs import DEFAULTS_NOTE, Typed, cell_of
from xlthermal.schema import columns
from xlthermal.text import Text

_MONTHS_ACROSS = 8
_OF_MONTH = (
    (Text("Mean", context="air"), np.mean),
    (Text("Highest", context="air"), np.max),
    (Text("Lowest", context="air"), np.min),
)
_PART_MONTHS = Text("The first month and the last count only the days that the analysis covers.")
_PROPERTIES = ("conductivity", "specific_heat", "density", "expansion", "poisson", "modulus")


def write(calculation: Calculation) -> None:
    page = calculation.chapter(Text("Conditions"), Text("Design conditions"))
    typed = Typed(page, calculation.case)
    typed.upright("analysis", but=("format", "kind", "title"))
    page.paragraph(DEFAULTS_NOTE, NOTE)
    typed.upright("ambient")
    for table in ("restraint", "mixes", "materials"):
        typed.upright(table)
    _built_in(page, calculation, typed)
    typed.across("tests")
    typed.upright("pipes")
    typed.across("joints")


def write_monthly_air(page: Page, case: Case) -> None:
    """The air that the run used, for each calendar month that it reaches. Air that has no seasons needs no table."""
    start, air = case.analysis.start, case.ambient
    if start is None or air is None or air.temperature is not None:
        return
    days = np.arange(0, case.analysis.duration, 1 / 24)
    months = (np.datetime64(start) + np.arange(len(days)) * np.timedelta64(1, "h")).astype("datetime64[M]")
    temperatures, distinct = air_temperature(case, days), np.unique(months)
    page.heading(Text("Air temperature of each month"))
    for first in range(0, len(distinct), _MONTHS_ACROSS):
        some = distinct[first : first + _MONTHS_ACROSS]
        rows = [
            Row(
                [
                    page.units.label(label, "°C"),
                    *(page.number(float(of(temperatures[months == one])), "°C", 1) for one in some),
                ]
            )
            for label, of in _OF_MONTH
        ]
        names = [Text("{month}/{year}", year=one.year, month=one.month) for one in some.tolist()]
        page.table(["", *names], rows, [6, *[34 / len(some)] * len(some)])
    page.paragraph(_PART_MONTHS, NOTE)


def _built_in(page: Page, calculation: Calculation, typed: Typed) -> None:
    """The materials that were made from a mix or a ground's name. A mix has one for each placing temperature."""
    case, rows = calculation.case, {}
    for material in case.materials[len(case.typed.materials) :]:
        name = case.basis.mixes.get(material.name) or labels.of_material(material.name, case)
        values = [(columns(Material)[key], getattr(material, key)) for key in _PROPERTIES]
        rows[name] = Row([name, *(cell_of(page, case, column, value) for column, value in values)])
    if rows:
        page.heading(Text("Properties from the built-in tables"))
        header = [Text("Material"), *(typed.heading("materials", key) for key in _PROPERTIES)]
        page.table(header, rows.values(), [10, *[5] * len(_PROPERTIES)])
