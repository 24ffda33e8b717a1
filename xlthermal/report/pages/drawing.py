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
    "B marks a block, and P a probe. C and S mark the governing points of each member's core and faces. Other blue dots "
    "are pipes, and dashed lines are joints. The ground is drawn cut short."
)
_ROW, _BESIDE_PICTURES = 0.21, 2.5  # inches for a block's row, and for the title, the captions and the notes
_RING = Text("x is the radius from the axis of the ring.")


def write(calculation: Calculation) -> None:
    case, page = calculation.case, calculation.chapter(VIEWS[0], Text("Shape and dimensions"))
    layout, typed, numbers = calculation.result.layout, Typed(page, case), range(len(case.blocks))
    room = min(max(page.inches_left - _BESIDE_PICTURES - _ROW * len(numbers), 5.0), 7.3)
    points = calculation.names.marked_points()
    for across, high in (
        {0: 0.57 * room, 2: 0.43 * room}.items() if case.analysis.geometry == "solid" else [(0, 0.8 * room)]
    ):
        caption = page.units.label(VIEWS[across], "m")(page.language)
        png = section(layout, calculation.result.outlines, across, (WIDTH - 0.1, high), page.units, points)
        page.pictures([Picture(caption, png)], high)
    page.paragraph(_KEY, NOTE)
    if case.analysis.geometry == "ring":
        page.paragraph(_RING, NOTE)

    keys = typed.keys("blocks", numbers, but=("name", "material", "temperature", "cast", *IN_SCHEDULE))
    rows = [
        Row(
            [
                Cell(f"B{number + 1}"),
                Cell(calculation.names.of_block(block.name), {**LABEL, "text_wrap": False, "shrink": True}),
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
