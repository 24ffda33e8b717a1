"""A form's two pictures, as native charts. Their points stand on a hidden sheet."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

from xlthermal.report.book import PLAIN, Sheet
from xlthermal.report.formulas import Ref, formula, table
from xlthermal.structure.section import Dimensions
from xlthermal.templates.outlines import SKETCHES, Point, Term, outline
from xlthermal.text import Text

_LEFT, _RIGHT, _BOTTOM, _TOP = -8.0, 8.0, -1.5, 8.5
"""The frame of both pictures. It has the proportions of the plot, so a metre across is as long as one up."""
_PLOT = {"x": 0.02, "y": 0.1, "width": 0.96, "height": 0.88}
_WIDTH = 570  # pixels
HEIGHT = round(_WIDTH * _PLOT["width"] * (_TOP - _BOTTOM) / (_RIGHT - _LEFT) / _PLOT["height"])
_ROOM = 10.0, 8.0  # of the frame, for the section itself
_CONCRETE = {"color": "#1F3864", "width": 1.75}
_DIMENSION = {"color": "#C00000", "width": 0.75}
_JOINT = {"color": "#0072B2", "width": 1.0, "dash_type": "dash"}
_GROUND = {"color": "#8C564B", "width": 1.0}


class LiftCells(NamedTuple):
    name: Ref
    height: Ref


class _Picture:
    def __init__(self, page: Sheet, points: Sheet) -> None:
        self._page, self._points = page, points
        self._chart = page.book.workbook.add_chart({"type": "scatter", "subtype": "straight"})
        self._font = {"name": page.book.font, "size": 11, "bold": False}

    def _series(self, points: Sequence[Point], **look: Any) -> None:
        sheet, first = self._points, self._points.row
        for point in points:
            for column, at in enumerate(point):
                if isinstance(at, Term):
                    formula(sheet, column, at.text, at.value)
                else:
                    sheet.put(column, at)
            sheet.row += 1
        x, y = ([sheet.name, first, column, sheet.row - 1, column] for column in (0, 1))
        self._chart.add_series({"categories": x, "values": y, **look})

    def line(self, points: Sequence[Point], look: Mapping[str, Any], has_ends: bool = False) -> None:
        paint = {"color": look["color"]}
        ends = {"marker": {"type": "circle", "size": 3, "fill": paint, "border": paint}} if has_ends else {}
        self._series(points, line=dict(look), **ends)

    def label(self, name: Ref, point: Point, side: str) -> None:
        labels = {"series_name": True, "position": side, "font": self._font}
        self._series([point], name=list(name.cells[:3]), line={"none": True}, data_labels=labels)

    def place(self, title: Text, row: int, column: int, down: int) -> None:
        chart, unseen = self._chart, {"visible": False, "major_gridlines": {"visible": False}}
        chart.set_x_axis({**unseen, "min": _LEFT, "max": _RIGHT})
        chart.set_y_axis({**unseen, "min": _BOTTOM, "max": _TOP})
        chart.set_title({"name": title(self._page.language), "name_font": {**self._font, "bold": True}})
        chart.set_legend({"none": True})
        chart.set_plotarea({"layout": _PLOT})
        chart.set_chartarea({"border": {"color": "#BFBFBF"}})
        chart.set_size({"width": _WIDTH, "height": HEIGHT})
        chart.show_hidden_data()
        place = {"object_position": 2, "x_offset": 6, "y_offset": down, "description": title(self._page.language)}
        self._page.worksheet.insert_chart(row, column, chart, place)


def sketch(page: Sheet, points: Sheet, kind: str, labels: Mapping[str, Ref], row: int, column: int) -> None:
    picture, (sizes, arrows) = _Picture(page, points), SKETCHES[kind]
    for loop in outline(kind, Dimensions(sizes.get)):
        picture.line(loop, _CONCRETE)
    for key, start, end, side in arrows:
        picture.line([start, end], _DIMENSION, has_ends=True)
        clear = 0.3 if start[0] != end[0] and start[1] != end[1] else 0.0  # of a slanting line
        picture.label(labels[key], ((start[0] + end[0]) / 2 + clear, (start[1] + end[1]) / 2), side)
    picture.place(Text("What the dimensions mean"), row, column, 2)


def section(
    page: Sheet, points: Sheet, kind: str, size: Dimensions, lifts: Sequence[LiftCells], row: int, column: int
) -> None:
    """The drawing follows the cells. Dashed lines mark the tops of the lifts, so a wrong height is easy to see."""
    first = points.row
    loops: list[list[list[Term]]] = []
    for loop in outline(kind, size):
        loops.append([])
        for x, y in loop:
            loops[-1].append([_cell(points, at, Term.of(term)) for at, term in enumerate((x, y))])
            points.row += 1
    width, height = (max(point[at].value for loop in loops for point in loop) for at in (0, 1))
    heights = [Term(lift.height.value or 0.0, f"N({lift.height.seen_from(points)})") for lift in lifts]
    levels = [Term(0.0), *accumulate(heights)]
    spans = [f"MAX({letter}{first + 1}:{letter}{points.row})" for letter in "AB"]
    text = f"MAX(2*{spans[0]}/{_ROOM[0]},MAX({spans[1]},{levels[-1].text})/{_ROOM[1]},0.001)"
    unit = _cell(points, 0, Term(max(2 * width / _ROOM[0], max(height, levels[-1].value) / _ROOM[1]), text))
    points.row += 1

    def scaled(term: Term) -> Term:
        return Term(term.value / unit.value, f"{term.text}/{unit.text}")

    picture, half = _Picture(page, points), _ROOM[0] / 2
    picture.line([(-half - 1, 0), (half + 1, 0)], _GROUND)
    for corners in loops:
        picture.line([(scaled(x), scaled(y)) for x, y in corners], _CONCRETE)
    for lift, bottom, top in zip(lifts, levels, levels[1:], strict=False):
        picture.line([(-half, scaled(top)), (half, scaled(top))], _JOINT)
        name = formula(points, 2, f'{lift.name.seen_from(points)}&" "', f"{lift.name.value or ''} ")
        picture.label(name, (half, scaled((bottom + top) / 2)), "right")
    metre = Term(1 / unit.value - half, f"1/{unit.text}-{half:g}")
    picture.line([(-half, -0.8), (metre, -0.8)], _DIMENSION, has_ends=True)
    picture.label(table(points, 2, [["1 m"]], PLAIN), (-half - 0.2, -0.8), "left")
    picture.place(Text("The section, to scale"), row, column, HEIGHT + 8)


def _cell(sheet: Sheet, column: int, term: Term) -> Term:
    return Term(term.value, str(formula(sheet, column, term.text, term.value)))
