"""Native Excel charts of ranges of cells."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from xlthermal.report.book import Sheet
from xlthermal.text import Text

_PIXELS_PER_INCH = 96
_GRID = {"visible": True, "line": {"color": "#E3E3E3", "width": 0.5}}


class Cells(NamedTuple):
    """A range, as XlsxWriter takes it."""

    sheet: str
    first_row: int
    first_column: int
    last_row: int
    last_column: int

    @classmethod
    def down(cls, sheet: Sheet, row: int, column: int, count: int = 1) -> Cells:
        return cls(sheet.name, row, column, row + count - 1, column)


class Series(NamedTuple):
    """The name is a cell too, so that a user's text is never read as a formula."""

    name: Cells
    x: Cells
    y: Cells
    colour: str
    dash: str = "solid"
    """One of XlsxWriter's dash types, or "markers" for points with no line."""


class Scale(NamedTuple):
    title: Text
    low: float | None = None
    high: float | None = None
    number_format: str = "General"
    is_logarithmic: bool = False
    step: float | None = None


def chart(
    sheet: Sheet,
    title: Text | str,
    series: Sequence[Series],
    x: Scale,
    y: Scale,
    inches: tuple[float, float],
    column: int = 0,
    legend_lines: int | None = None,
) -> None:
    """Place an XY chart at the sheet's current row, without moving down.

    With `legend_lines`, the plot takes all the room that a legend of so many lines leaves.
    """
    font = {"name": sheet.book.font, "size": 9 if legend_lines is None else 8, "bold": False}
    made = sheet.book.workbook.add_chart({"type": "scatter", "subtype": "straight"})
    for one in series:
        look: dict[str, Any] = {"line": {"color": one.colour, "width": 1.25, "dash_type": one.dash}}
        if one.dash == "markers":
            paint = {"color": one.colour}
            look = {
                "line": {"none": True},
                "marker": {"type": "circle", "size": 4, "fill": paint, "border": paint},
            }
        made.add_series({"name": list(one.name[:3]), "categories": list(one.x), "values": list(one.y), **look})
    for set_axis, scale in ((made.set_x_axis, x), (made.set_y_axis, y)):
        set_axis(
            {
                "name": scale.title(sheet.language),
                "name_font": font,
                "num_font": font,
                "num_format": scale.number_format,
                "min": scale.low,
                "max": scale.high,
                "major_unit": scale.step,
                "log_base": 10 if scale.is_logarithmic else None,
                "major_gridlines": _GRID,
                "label_position": "low",
            }
        )
    name = title if isinstance(title, str) else title(sheet.language)
    made.set_title({"name": name, "name_font": {**font, "size": 11 if legend_lines is None else 9, "bold": True}})
    made.set_legend({"position": "bottom", "font": font} if len(series) > 1 else {"none": True})
    if legend_lines is not None:
        left, top, right, bottom = 0.6, 0.33, 0.15, 0.55 + 0.17 * legend_lines  # inches
        size = {"width": 1 - (left + right) / inches[0], "height": 1 - (top + bottom) / inches[1]}
        made.set_plotarea({"layout": {"x": left / inches[0], "y": top / inches[1], **size}})
    if legend_lines is not None and len(series) > 1:
        high = 0.17 * legend_lines / inches[1]
        place = {"x": 0.02, "y": 0.98 - high, "width": 0.96, "height": high}
        made.set_legend({"position": "bottom", "font": font, "layout": place})
    made.set_size({"width": inches[0] * _PIXELS_PER_INCH, "height": inches[1] * _PIXELS_PER_INCH})
    sheet.worksheet.insert_chart(sheet.row, column, made, {"object_position": 2, "y_offset": 3})
