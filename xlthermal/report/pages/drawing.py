"""The structure's dimensions."""

from __future__ import annotations

from xlthermal.report import labels
from xlthermal.report.drawings.section import section
from xlthermal.report.page import LABEL, NOTE, WIDTH, Cell, Picture, Row
from xlthermal.report.pages.calculation import Calculation
from xlthermal.report.pages.inputs import Typed
from xlthermal.report.pages.schedule import IN_SCHEDULE
from xlthermal.text import Text

VIEWS = {0: Text("Section", context="drawing"), 2: Text("Side view")}
_KEY = Text(
    "B marks a block and P a probe. Blue dots are pipes, and dashed lines joints. The ground is drawn cut short."
)
_RING = Text("x is the radius from the axis of the ring.")


def write(calculation: Calculation) -> None:
    case, page = calculation.case, calculation.chapter(VIEWS[0], Text("Shape and dimensions"))
    layout, typed, numbers = calculation.result.layout, Typed(page, case), range(len(case.blocks))
    for across, high in {0: 4.2, 2: 3.1}.items() if case.analysis.geometry == "solid" else [(0, 5.4)]:
        caption = page.units.label(VIEWS[across], "m")(page.language)
        page.pictures(
            [Picture(caption, section(layout, calculation.result.outlines, across, (WIDTH - 0.1, high), page.units))],
            high,
        )
    page.paragraph(_KEY, NOTE)
    if case.analysis.geometry == "ring":
        page.paragraph(_RING, NOTE)

    keys = typed.keys("blocks", numbers, but=("name", "material", "temperature", "cast", *IN_SCHEDULE))
    rows = [
        Row(
            [
                Cell(f"B{number + 1}"),
                Cell(block.name, LABEL),
                labels.of_material(block.material, case),
                *(typed.cell("blocks", number, key) for key in keys),
            ],
            f"blocks[{number + 1}]",
        )
        for number, block in enumerate(case.typed.blocks)
    ]
    page.gap()
    header = ["", Text("Block"), Text("Material"), *(typed.heading("blocks", key) for key in keys)]
    page.table(header, rows, [2, 6, 6, *[3.5] * len(keys)])
