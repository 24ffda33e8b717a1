"""The solids of a CAD model: what was meshed, beside what the file holds."""

from __future__ import annotations

from xlthermal.pour.results.result import Result
from xlthermal.report.page import NOTE, Page, Row
from xlthermal.report.pages.inputs import Typed
from xlthermal.text import Text

_BOXES = Text("Each block is one solid in one lift. The edges in the table of blocks are those of the box around it.")


def write(page: Page, result: Result) -> None:
    case, rows = result.case, []
    if case.solids is None or result.layout.cad is None:
        return
    for number, block in enumerate(case.blocks):
        piece = case.solids.pieces[block.name]
        if piece.solid is not None:
            volumes = piece.volume, result.layout.cad.volume(number)
            rows.append(
                Row([f"B{number + 1}", block.name, piece.solid, *(page.number(own, "m³", 2) for own in volumes)])
            )
    Typed(page, case).upright("cad")
    volume = [page.units.label(label, "m³") for label in (Text("Volume in the file"), Text("Volume of the mesh"))]
    page.gap()
    page.table(["", Text("Block"), Text("Solid", context="CAD"), *volume], rows)
    page.paragraph(_BOXES, NOTE)
