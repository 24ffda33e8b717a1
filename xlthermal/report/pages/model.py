"""The mesh and the supports."""

from __future__ import annotations

import math

from xlthermal.report.drawings.mesh_view import mesh_view
from xlthermal.report.drawings.section import mesh_lines
from xlthermal.report.page import NOTE, WIDTH, Picture, Row
from xlthermal.report.pages import solids
from xlthermal.report.pages.calculation import Calculation
from xlthermal.report.pages.drawing import VIEWS
from xlthermal.report.pages.inputs import ITEM, VALUE, Typed
from xlthermal.text import Text

_RANGE = Text("{low} to {high}", context="range of lengths")
_SHORT, _BESIDE_PICTURE = 6.0, 2.6  # inches for the chapter of a section, and for all of that but its picture
_IN_3D = Text("The mesh in 3D, with lines between its nodes")
_MIRRORED = Text("Only the share with elements is solved. The rest is its mirror image.")


def write(calculation: Calculation) -> None:
    mesh = calculation.result.mesh
    least = math.inf if mesh.dimension == 3 or calculation.case.supports else _SHORT
    page = calculation.chapter(Text("Mesh"), Text("Finite element model"), least)
    high = min(0.26 * page.inches_left, 2.7) if mesh.dimension == 3 else min(page.inches_left - _BESIDE_PICTURE, 5.4)
    page.pictures([Picture(VIEWS[0](page.language), mesh_lines(mesh, 0, (WIDTH - 0.1, high), page.units))], high)
    if mesh.dimension == 3:
        page.pictures([Picture(_IN_3D(page.language), mesh_view(mesh, (WIDTH - 0.1, 1.35 * high)))], 1.35 * high)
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
