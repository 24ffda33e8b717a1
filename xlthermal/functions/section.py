"""The function for a section that is painted in cells."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from xlthermal.arrays import Array
from xlthermal.files import values
from xlthermal.functions.machinery.arguments import Argument, Many, One, Records, Word
from xlthermal.functions.machinery.cells import CellError, Grid, position
from xlthermal.functions.machinery.declaration import Example, Step, declare
from xlthermal.functions.machinery.sources import THESIS
from xlthermal.functions.members import CAPACITY, CONDUCTIVITY, IN_KJ, PERIOD, ROOF
from xlthermal.functions.sun import CELSIUS
from xlthermal.text import Text, fold, say

if TYPE_CHECKING:
    from xlthermal.building.section import Paint, Section

SUBJECT = Text("Beams and columns")
_HEADER = ["id", "area", "max", "min", "mean", "gradient x", "gradient y"]
_SHOWN = (
    (Text("area"), "m²"),
    (Text("max"), "°C"),
    (Text("min"), "°C"),
    (Text("mean"), "°C"),
    (Text("gradient x"), "K/m"),
    (Text("gradient y"), "K/m"),
)


def _paint(row: dict[str, Any]) -> Paint:
    from xlthermal.building.section import Paint

    name, is_solid, is_air = row["id"], bool(row["conductivity"]), row["film"] is not None
    needed = "heat_capacity" if is_solid else "mean" if row["film"] else "id"
    unused = (
        ("film", "mean", "amplitude") if is_solid else ("heat_capacity", *(() if is_air else ("mean", "amplitude")))
    )
    if row[needed] is None or (is_solid and not row[needed]) or any(row[key] for key in unused):
        cause = say(
            "'{name}' must be a solid, with conductivity and heat capacity, or air, with film and mean", name=name
        )
        raise CellError("legend", cause)
    numbers = [row[key] or 0.0 for key in ("conductivity", "heat_capacity", "film", "mean", "amplitude")]
    return Paint(name, numbers[0], 1000 * numbers[1], *numbers[2:])


def _section(grid: Grid, widths: Array, heights: Array, legend: list[dict[str, Any]], period: float) -> Section:
    from xlthermal.building.section import Paint, Section

    paints = [Paint(""), *map(_paint, legend)]
    numbers = {fold(paint.name): number for number, paint in enumerate(paints)}
    if len(numbers) < len(paints):
        twice = next(paint.name for number, paint in enumerate(paints) if numbers[fold(paint.name)] != number)
        raise CellError("legend", say("'{name}' is used twice", name=twice))
    picture = np.zeros((len(grid), max(map(len, grid))), dtype=np.intp)
    for row, cells in enumerate(grid):
        for column, cell in enumerate(cells):
            try:
                picture[row, column] = 0 if values.is_blank(cell) else numbers[fold(values.text(cell))]
            except (KeyError, ValueError) as error:
                name = values.shorten(cell)
                missing = say("'{name}' is not in the legend", name=name)
                raise CellError(
                    "grid", position(grid, row, column) + (missing if isinstance(error, KeyError) else str(error))
                ) from None
    for name, sizes, count in (("widths", widths, picture.shape[1]), ("heights", heights, len(picture))):
        if len(sizes) not in (1, count):
            raise CellError(name, say("it has {count} values; give 1 or {expected}", count=len(sizes), expected=count))
    return Section(
        picture[::-1].T, np.resize(widths, picture.shape[1]), np.resize(heights, len(picture))[::-1], paints, period
    )


def _steps(output: str, **given: Any) -> Iterator[Step]:
    for member in _section(**given).members():
        for (label, unit), value in zip(_SHOWN, member[1:], strict=True):
            yield Step(f"{member.name}: {label()}", value, unit)


_SIZE: dict[str, Any] = {"least": 1e-5, "most": 20, "advice": Text("a cell needs a size, in m")}


@declare(
    "XT_SECTION_TEMP",
    Text("Temperatures of the members of a painted section under a daily swing"),
    Argument("grid", "", Text("The section painted with ids, top row first; a blank insulates")),
    Many("widths", "m", Text("Width of each column of cells, or one width for all"), **_SIZE),
    Many("heights", "m", Text("Height of each row of cells, or one height for all"), **_SIZE),
    Records(
        "legend",
        "",
        Text("Rows of id, conductivity, heat capacity in kJ/(m³·K) (solids), film, mean, amplitude (air)"),
        fields=(
            Word("id", "", Text("The id, as painted in the section")),
            One("conductivity", "W/(m·K)", CONDUCTIVITY, None, least=0, most=1e4),
            One("heat_capacity", "kJ/(m³·K)", CAPACITY, None, **{**IN_KJ, "least": 0}),
            One("film", "W/(m²·K)", Text("Of air", context="film"), None, least=0, most=1e9),
            One("mean", "°C", Text("Of air", context="mean temperature"), None, **CELSIUS),
            One(
                "amplitude",
                "K",
                Text("Amplitude of the air temperature; blank for steady air"),
                None,
                least=0,
                most=1000,
            ),
        ),
    ),
    Word(
        "output",
        "",
        Text("members, or a field shaped like the grid: max, min, mean or amplitude"),
        "members",
        choices=("members", "max", "min", "mean", "amplitude"),
    ),
    PERIOD,
    equation=Text("(i ω C + K) T = loads, then each solid's mean and first moments"),
    steps=_steps,
    unit="",
    source=Text("{paper}, eq. 3.4.23 to 3.4.38, on quadratic elements in place of finite volumes", paper=THESIS),
    notes="Returns a header, then for each solid: id, area in m², the greatest, least and mean of its mean temperature, "
    "and its steepest gradients in K/m, to the right and upwards. Outer edges are insulated, so paint the air. The "
    "picture is meshed by the program, and may be as coarse as its shape allows. All airs peak at the same hour. A "
    "field gives the centre of each cell.",
    example=Example(
        (
            [["sun"], ["topping"], ["membrane"], ["slab"], ["room"]],
            1,
            [[0.1], [0.06], [0.01], [0.15], [0.1]],
            [
                ["slab", *ROOF[0][1:], None, None, None],
                ["membrane", *ROOF[1][1:], None, None, None],
                ["topping", *ROOF[2][1:], None, None, None],
                ["sun", None, None, 23.26, 46.03, 28.43],
                ["room", None, None, 2.407, 26, 0],
            ],
        ),
        [["id", "area", "max"], ["slab", 0.15, 45.3]],
        "Nakajima's table 3.4.3",
        0.05,
    ),
)
def _temperatures(output: str, **given: Any) -> Grid:
    section = _section(**given)
    if output == "members":
        return [_HEADER, *map(list, section.members())]
    mean, swing = section.at_cells()
    field = {"max": mean + swing, "min": mean - swing, "mean": mean, "amplitude": swing}[output]
    return [["" if np.isnan(value) else value for value in row] for row in field.T[::-1].tolist()]
