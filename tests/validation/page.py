"""The validation page. Each section is a function that returns rows; its docstring is the heading and text."""

import inspect

from tests.validation import (
    abroad,
    air,
    buildings,
    conduction,
    forecasts,
    hydration,
    measured,
    mixes,
    outdoors,
    own_building,
    restraint,
    rings,
    slopes,
    solids,
    stresses,
    walls,
    weather,
)
from tests.validation.rows import Error

SECTIONS = [
    air.table_1,
    walls.conventional,
    hydration.dependent,
    hydration.pipes,
    mixes.curves,
    measured.georgia,
    measured.cube,
    outdoors.chilean_block,
    outdoors.sunlit_slab,
    abroad.ciria_examples,
    abroad.ciria_t1,
    abroad.concreteworks,
    abroad.reclamation,
    abroad.faria,
    stresses.frame,
    stresses.oslo_wall,
    rings.cp_beside_fem,
    restraint.walls_by_cp,
    slopes.true_shapes,
    solids.lifts_beside_ngsolve,
    conduction.benchmarks,
    buildings.temperatures,
    buildings.thermal_forces,
    own_building.from_names,
    own_building.wall_elements,
    weather.chapter_4,
]


def page():
    lines = [
        "# Validation",
        "",
        "Published or independently computed values beside ours. `python -m tests.tools.generate` writes this page.",
        "The tests hold each difference within the figure under Allowed; a row with none is shown as it comes out.",
        *forecasts.lines(),
    ]
    for section in SECTIONS:
        heading, _, text = inspect.getdoc(section).partition("\n\n")
        rows = section()
        lines += ["", f"## {heading}", "", text]
        lines += _comparisons([row for row in rows if not isinstance(row, Error)])
        lines += _errors([row for row in rows if isinstance(row, Error)])
    return "\n".join(lines) + "\n"


def _comparisons(rows):
    lines = [_line(row, row.published, row.ours, row.ours - row.published) for row in rows]
    return _table(["Quantity", "Reference", "Ours", "Difference", "Allowed"], lines)


def _errors(rows):
    return _table(["Error or gap", "Size", "Allowed"], [_line(row, row.ours) for row in rows])


def _table(header, lines):
    if not lines:
        return []
    return ["", f"| {' | '.join(header)} |", "| --- |" + " ---: |" * (len(header) - 1), *lines]


def _line(row, *values):
    numbers = [f"{round(value, row.places) + 0:.{row.places}f}" for value in values]
    allowed = "" if row.tolerance is None else f"{row.tolerance:.2g}"
    return f"| {row.what} | {' | '.join(numbers)} | {allowed} |"
