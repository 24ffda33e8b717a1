"""The laboratory's values, and the curve that the run takes through them."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from xlthermal.arrays import Array
from xlthermal.concrete.laboratory import Points
from xlthermal.pour.case import strength
from xlthermal.pour.case.material import Material
from xlthermal.pour.case.shrinkage import sealed_shrinkage
from xlthermal.report.book import COLOURS
from xlthermal.report.charts import Scale, Series, chart
from xlthermal.report.page import NOTE, WIDTH, Page
from xlthermal.report.pages.calculation import Calculation
from xlthermal.report.pages.inputs import Typed
from xlthermal.text import Text
from xlthermal.verdict import Measure

_CHART = (WIDTH - 0.1, 2.4)
_AGE = Measure(Text("Effective age (d)"), "", 3)
_MEASURES = {
    "compressive": Measure(Text("Compressive strength"), "N/mm²", 1),
    "tensile": Measure(Text("Tensile strength"), "N/mm²", 2),
    "modulus": Measure(Text("Young's modulus"), "N/mm²", 0),
    "shrinkage": Measure(Text("Shrinkage"), "µε", 0),
}
_FORMULAS = {
    "compressive": strength.compressive_strength,
    "tensile": strength.tensile_strength,
    "modulus": strength.elastic_modulus,
}
_METHOD = Text(
    "Each curve passes through its tests, and takes its shape from the formula. After the last test the strength gains "
    "nothing, while the modulus and the shrinkage go on growing."
)


def write(calculation: Calculation) -> None:
    case = calculation.case
    if not case.properties:
        return
    page = calculation.chapter(Text("Tests", context="chapter"), Text("Tested properties"))
    Typed(page, case).across("properties")
    tested = {case.basis.mixes.get(one.name, one.name): one for one in case.materials if one.fc91 is not None}
    if any(any(material.laboratory) for material in tested.values()):
        page.paragraph(_METHOD, NOTE)
    for name, material in tested.items():
        for key, points in material.laboratory._asdict().items():
            if points:
                _chart(page, calculation, name, material, key, points)


def _curves(
    calculation: Calculation, material: Material, key: str, points: Points
) -> Iterator[tuple[Text, Array, Array, str]]:
    ages = np.union1d(np.geomspace(min(points.ages[0], 1.0) / 2, max(2 * points.ages[-1], 91.0), 60), points.ages)
    scale = 1e6 if key == "shrinkage" else 1.0
    yield Text("Tested"), np.array(points.ages), scale * np.array(points.values), "markers"
    for label, own, dash in (
        (Text("Used in the run"), material, "solid"),
        (Text("Without the tests"), material.untested, "dash"),
    ):
        values = sealed_shrinkage(calculation.case, own, ages) if key == "shrinkage" else _FORMULAS[key](own, ages)
        yield label, ages, scale * np.asarray(values), dash


def _chart(page: Page, calculation: Calculation, name: str, material: Material, key: str, points: Points) -> None:
    measure, series = _MEASURES[key], []
    for label, ages, values, dash in _curves(calculation, material, key, points):
        x = calculation.histories.column(name, _AGE, ages)
        y = calculation.histories.column(name, measure._replace(label=label), values)
        series.append(Series(y.label, x.values, y.values, COLOURS[dash == "dash"], dash))
    page.heading(Text("{label} ({unit})", label=measure.label, unit=name))
    page.room(_CHART[1])
    scales = Scale(_AGE.label, is_logarithmic=True), Scale(page.units.label(measure.label, measure.unit))
    chart(page, measure.label, series, *scales, _CHART, legend_lines=1)
    page.skip(_CHART[1])
