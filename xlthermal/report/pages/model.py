"""The mesh and the supports."""

from __future__ import annotations

from xlthermal.report.drawings.section import mesh_lines
from xlthermal.report.page import NOTE, WIDTH, Picture, Row
from xlthermal.report.pages import solids
from xlthermal.report.pages.calculation import Calculation
from xlthermal.report.pages.drawing import VIEWS
from xlthermal.report.pages.inputs import ITEM, VALUE, Typed
from xlthermal.text import Text

_RANGE = Text("{low} to {high}", context="range of lengths")
_MIRRORED = Text("Only the share with elements is solved. The rest is its mirror image.")


def write(calculation: Calculation) -> None:
    mesh, page = calculation.result.mesh, calculation.chapter(Text("Mesh"), Text("Finite element model"))
    for across, high in {0: 3.1, 2: 2.7}.items() if mesh.dimension == 3 else [(0, 5.4)]:
        png = mesh_lines(mesh, across, (WIDTH - 0.1, high), page.units)
        page.pictures([Picture(VIEWS[across](page.language), png)], high)
    if mesh.mirrors:
        page.paragraph(_MIRRORED, NOTE)

    sides = [side for part in mesh.parts for side in part.element_sides]
    low, high_size = (page.units.amount(size, "m", 3) for size in (min(sides), max(sides)))
    elements = sum(part.element_count for part in mesh.parts)
    rows = [
        Row([Text("Cubic tetrahedra") if mesh.case.cad else Text("Quadratic elements"), elements]),
        Row([Text("Nodes"), mesh.nodes]),
        Row([Text("Length of an element's side"), _RANGE(page.language, low=low, high=high_size)]),
        Row([Text("Time steps"), calculation.result.steps]),
    ]
    page.gap()
    page.table([ITEM, VALUE], rows, [1, 1])
    Typed(page, calculation.case).across("supports")
    solids.write(page, calculation.result)
