"""A whole building behind a formula."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING, Any

from xlthermal.errors import InputError
from xlthermal.functions.machinery.arguments import Argument, One, Word
from xlthermal.functions.machinery.cells import CellError, Grid
from xlthermal.functions.machinery.declaration import Example, declare, log
from xlthermal.functions.machinery.sources import THESIS
from xlthermal.text import Text, current_language, say

if TYPE_CHECKING:
    from xlthermal.building.design.result import BuildingResult
    from xlthermal.files.building import ReadBuilding

SUBJECT = Text("A whole building")
_NUMBERS = (
    "length", "roof_movement", "drift", "brace_stress", "wall_stress", "fatigue_stress", "free_drift",
    "screening_length", "joint_length",
)  # fmt: skip
_TABLES = ("checks", "design_days", "members", "screening", "storeys", "combinations", "profile")


@lru_cache(maxsize=4)
def _read(case: tuple[tuple[Any, ...], ...], first_row: int, *_: object) -> ReadBuilding:
    """The further arguments are only keys of the cache: everything else on which the result depends."""
    from xlthermal.building.design.tables import BUILDING
    from xlthermal.files.building import ReadBuilding
    from xlthermal.files.sheet import cell_name, read_sheet

    def address(row: int, column: int) -> str:
        if first_row:
            return cell_name(row + first_row - 1, column)
        return say("row {row}, column {column}", row=row + 1, column=column + 1)

    draft = read_sheet(case, address)
    if draft.kind != BUILDING:
        raise CellError("case", say("the range must hold a case of kind building, from its table analysis on"))
    return ReadBuilding(draft, None)


@lru_cache(maxsize=4)
def _solved(read: ReadBuilding, *_: object) -> BuildingResult:
    return read.solve()


def _result(case: Grid, first_row: float | None) -> BuildingResult:
    """Solved once for all the cells that give the same content."""
    from xlthermal.files.weather import stamps

    # To a cache TRUE is 1, so the types are part of its key.
    types = tuple(type(cell).__name__ for row in case for cell in row)
    try:
        read = _read(tuple(map(tuple, case)), int(first_row or 0), current_language(), types)
        file = read.case.climate.file
        return _solved(read, file and stamps(file, None))
    except InputError as error:
        first, *others = error.faults
        for fault in reversed(others):
            log("XT_BUILDING", f"#VALUE! case: {fault}")
        cause = say("{fault} (XT_ERRORS lists {count} more)", fault=first, count=len(others)) if others else str(first)
        raise CellError("case", cause) from None


# fmt: off
_EXAMPLE: Grid = [[*row, *[None] * (5 - len(row))] for row in (
    ["analysis"], ["key", "value"], ["kind", "building"],
    ["building"], ["city", "frame", "bays", "span", "reference"], ["Sapporo", "steel", 10, 10, "summer"],
    ["storeys"], ["height", "column", "beam"], [10, "□-450x450x16", "H-600x200x11x17"],
)]
# fmt: on


@declare(
    "XT_BUILDING",
    Text("A result of a building case"),
    Argument("case", "", Text("The range that holds the case's tables")),
    Word(
        "output",
        "",
        Text("A key of the summary, such as roof_movement, drift or verdict; a sentence; or a table"),
        choices=(*_NUMBERS, "verdict", "conclusion", "joint", "warnings", *_TABLES),
    ),
    One(
        "first_row",
        "",
        Text("The row at which the range starts in column A, so that a fault names its cell"),
        None,
        least=1,
    ),
    equation=Text("design day → members' temperatures → frame → checks"),
    unit="",
    source=Text("{paper}, chapters 2 to 5", paper=THESIS),
    notes="[A building](../buildings.md) explains the case and its results. A number that the case does not give is a dash. "
    "`conclusion` and `joint` are sentences, and `conclusion` tells the first fault of a case that has any. "
    "They and the tables are for reading, in the system's language; build "
    "formulas on the keys. **Keep a `warnings` cell in view.** Cells on one case share one solve.",
    example=Example((_EXAMPLE, "roof_movement"), 24.0, "Nakajima's table 5.2.2", 0.2),
)
def _building(case: Grid, output: str, first_row: float | None) -> Any:
    from xlthermal.building.design import working

    try:
        result = _result(case, first_row)
    except CellError as error:
        if output != "conclusion":
            raise
        return say("No verdict: {cause}", cause=error.cause)  # an error value alone would not show its cause
    if output in working.TABLES:
        return working.TABLES[output](result)
    if output == "warnings":
        count, listed = len(result.warnings), " | ".join(map(str, result.warnings)) or "none"
        return say("{count} warnings: {listed}", count=count, listed=listed) if count > 1 else listed
    if output == "conclusion":
        return working.conclusion(result)
    if output == "joint":
        return working.joint_sentence(result)
    if output == "verdict":
        return result.verdict or "no limit"
    judged = result.judged()
    value = judged[output] if output in judged else getattr(result, output)
    return working.NONE if value is None else value
