"""The finite element solver behind a formula."""

from __future__ import annotations

import re
from collections import OrderedDict
from collections.abc import Collection, Iterable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from xlthermal.arrays import Array
from xlthermal.codes.member import INDEX, WIDTH
from xlthermal.errors import InputError
from xlthermal.files import values
from xlthermal.functions.machinery.arguments import Argument, Each, Word
from xlthermal.functions.machinery.cells import CellError, Grid, out_of_range, position
from xlthermal.functions.machinery.declaration import NO_VALUE, Example, Step, declare, log
from xlthermal.schema import columns
from xlthermal.text import Text, current_language, fold, hint, not_known, say, sentences
from xlthermal.verdict import worst_verdict

if TYPE_CHECKING:
    from xlthermal.files.draft import Draft
    from xlthermal.pour.results.lift_result import LiftResult
    from xlthermal.pour.results.member_result import MemberResult
    from xlthermal.pour.results.result import Result

SUBJECT = Text("A pour by FEM")
MOST_SECONDS = 5.0
"""A case whose estimated time is longer would freeze the spreadsheet at every change."""
CASES_KEPT = 8
_LIFT_COLUMNS = (
    "name", "cast", "verdict", "peak_temperature", "peak_temperature_age", "max_difference", "max_difference_age",
    "core_index", "core_index_age", "surface_index", "surface_index_age", "min_crack_index", "min_crack_index_age",
)  # fmt: skip
_MEMBER_COLUMNS = (
    "name", "lift", "verdict", "thickness", "volume", "peak_temperature", "max_difference", "core_index", "surface_index",
    "crack_index",
)  # fmt: skip
_OF_MEMBER = "member_"
_CODE_COLUMNS = ("crack_width", "steel_ratio", "steel_needed", "bars_needed", "crack_probability")

_solved: OrderedDict[str, tuple[Result, object]] = OrderedDict()


def _result(case: Grid) -> Result:
    """Solved once for all the cells that give the same content."""
    key = current_language() + repr(case)
    if key not in _solved or _solved[key][1] != _stamp(_solved[key][0]):
        result = _solve(case)
        _solved[key] = result, _stamp(result)
        while len(_solved) > CASES_KEPT:
            _solved.popitem(last=False)
    _solved.move_to_end(key)
    return _solved[key][0]


def _stamp(result: Result) -> object:
    from xlthermal.files.case import file_stamps

    case = result.case.typed
    return file_stamps({"analysis": case.analysis.given(), "ambient": case.ambient and case.ambient.given()})


def draft_of(case: Grid) -> Draft:
    from xlthermal.files.sheet import read_sheet

    for row, cells in enumerate(case):
        for column, cell in enumerate(cells):
            if values.is_error(cell):
                raise CellError("case", say("{position}the cell holds an error", position=position(case, row, column)))
    return read_sheet(case, lambda row, column: say("row {row}, column {column}", row=row + 1, column=column + 1))


def _status(case: Grid, corner: str | None) -> str:
    """Never an error, so that one cell can tell what is wrong while the others stay blank."""
    from openpyxl.utils.cell import coordinate_to_tuple

    from xlthermal.files.case import read_draft
    from xlthermal.files.sheet import cell_name, read_sheet
    from xlthermal.solving import ESTIMATE

    if not re.fullmatch(r"[A-Za-z]{1,3}[1-9]\d{0,6}", corner or "A1"):
        raise CellError("probe", say("for status, give the address of the range's first cell, such as A1"))
    top, left = coordinate_to_tuple((corner or "A1").upper())
    try:
        read = read_draft(read_sheet(case, lambda row, column: cell_name(top - 1 + row, left - 1 + column)))
        warnings = [str(warning) for warning in _result(case).warnings]
    except InputError as error:
        first, *others = error.faults
        fault = say("{cause} (and {more} more)", cause=first, more=len(others)) if others else str(first)
        return say("Check {fault}", fault=fault)
    except CellError as error:
        return error.cause
    state = ESTIMATE() if ESTIMATE() in warnings else say("Solved in full.")
    count = len(warnings) - (ESTIMATE() in warnings)
    if not count:
        return state
    # The one on the constants is nearly always there, and must not hide the others.
    standing = columns(type(read.case.analysis))["checked_by"].label()
    doubts = sorted(read.warnings, key=lambda doubt: standing in str(doubt.place))
    told = say("Warnings: {count}. The first: {text}", count=count, text=doubts[0] if doubts else warnings[-1])
    return sentences(state, told)


def _solve(case: Grid) -> Result:
    from xlthermal.files.case import read_draft
    from xlthermal.solving import solve_in_a_cell

    try:
        result = solve_in_a_cell(read_draft(draft_of(case)), MOST_SECONDS)
    except InputError as error:
        first, *others = error.faults
        for fault in reversed(others):
            log("XT_POUR", f"#VALUE! case: {fault}")
        cause = say("{fault} (XT_ERRORS lists {count} more)", fault=first, count=len(others)) if others else str(first)
        raise CellError("case", cause) from None
    for warning in result.warnings:
        log("XT_POUR", say("Warning: {text}", text=warning))
    return result


def _history(result: Result, probe: str | None, quantity: str) -> Array:
    if probe is None:
        raise CellError(
            "probe",
            say("{quantity} needs a probe; {hint}", quantity=quantity, hint=hint("", result.probes)),
        )
    fits = _matching(probe, result.probes)
    if len(fits) != 1:
        raise CellError(
            "probe",
            say("there is no probe '{probe}'; {hint}", probe=values.shorten(probe), hint=hint(probe, result.probes)),
        )
    history = result.probes[fits[0]].columns().get(quantity, np.array(np.nan))
    if np.isnan(history).all():
        raise CellError("quantity", say("this case gives no {quantity} at '{probe}'", quantity=quantity, probe=fits[0]))
    return history


def _on_days(result: Result, history: Array, days: Array) -> Any:
    if np.max(days) > result.days[-1] + 1e-9:
        raise out_of_range(
            "days",
            say("day {max:g} is after the end, day {days:g}", max=np.max(days), days=result.days[-1]),
        )
    read = np.interp(np.round(days, 9), np.round(result.days, 9), history)
    cells = [[NO_VALUE if np.isnan(value) else value for value in row] for row in np.atleast_2d(read).tolist()]
    return cells if np.ndim(days) else cells[0][0]


def _steps(case: Grid, **_: object) -> Iterator[Step]:
    result = _result(case)
    yield Step(Text("nodes"), result.mesh.nodes, "", Text("quadratic elements, graded towards the faces"))
    yield Step(Text("steps"), result.steps)
    yield from (Step(name, value) for name, value in _summary(result).items() if value is not None)
    yield from (Step(Text("warning"), "", "", str(w).replace("{", "{{").replace("}", "}}")) for w in result.warnings)


# fmt: off
_EXAMPLE: Grid = [[*row, *[None] * (8 - len(row))] for row in (
    ["analysis"], ["duration", "stress"], [2, "none"],
    ["materials"], ["name", "conductivity", "specific_heat", "density", "heat", "rise", "rate"],
    ["mix", 2.1, 1100, 2300, "adiabatic", 40, 1],
    ["blocks"], ["name", "material", "x0", "x1", "y0", "y1", "temperature", "cast"],
    ["cube", "mix", 0, 1, 0, 1, 20, 0],
    ["surfaces"], ["block", "side", "film"], ["all", "all", 0],
)]


@declare(
    "XT_POUR", Text("A result of the finite element analysis of a pour"),
    Argument("case", "", Text("The range that holds the case's tables")),
    Word("probe", "", Text("A probe's, a lift's or a member's name; blank for a summary key"), None),
    Word("quantity", "", Text(
        "temperature, stress, stress_z, tensile_strength, crack_index; or peak_temperature, judged_index, "
        "max_difference, core_index, surface_index, verdict, verdict_reasons, warnings, lifts, members, status"
    )),
    Each("days", "day", Text("Days at which to read a history. Blank: all of it"), None,
         least=0),
    equation=Text("ρc ∂T/∂t = ∇·(k ∇T) + heat of hydration; stress as the case asks"), steps=_steps, unit="",
    source=Text("The solver of xlthermal run; see the methods page of the manual"),
    notes="With a probe it returns two columns, day and value, from the day the probe's block is cast. With `days` it "
    "returns values shaped like them, linear between output rows, and #N/A before the casting. Any key of the "
    "[JSON summary](../commands.md#json) gives one value, and so does a lift's name with a key of `lifts`. "
    "A probe also has `strain_x`, `strain_y` and `strain_z`, and `displacement_x` and so on, in mm. "
    "`judged_index` is the JSON's `crack_index`, since here that word is a probe's history. "
    "A member's name with `member_` before a key of `members`, as `member_crack_width`, "
    "gives its worst value in any lift. "
    "The quantities `lifts` and `members` give a table of them all, under a row of headings. "
    "**Keep a `warnings` cell in view**: a doubtful input still "
    f"gives a number. Cells on one case share one solve, and the last {CASES_KEPT} cases are kept. A case estimated "
    f"at more than {MOST_SECONDS:g} s is refused: use Run. A [structure](../structures.md) that would take "
    "more than a second or two gives a quick estimate, which never passes. "
    "The quantity `status` is never an error: it says which cell is wrong and why, or how "
    "the case was solved. If the range does not begin at A1, give its first cell's address as `probe`.",
    example=Example((_EXAMPLE, None, "peak_temperature"), 54.5866, "an insulated block: 20 + 40 (1 − exp(−2))", 1e-3),
)
def _pour(case: Grid, probe: str | None, quantity: str, days: Array | None) -> Any:
    from xlthermal.pour.results.histories import QUANTITIES

    if fold(quantity) == "status":
        return _status(case, probe)
    result, key = _result(case), fold(quantity)
    is_of_probe = key != INDEX or bool(probe and _matching(probe, result.probes)) or days is not None
    if key in QUANTITIES and is_of_probe:
        history = _history(result, probe, key)
        if days is not None:
            return _on_days(result, history, days)
        return np.column_stack([result.days, history])[~np.isnan(history)]
    key = INDEX if key == "judged_index" else key
    if key.startswith(_OF_MEMBER) and days is None:
        return _of_member(result, probe, key.removeprefix(_OF_MEMBER))
    of_lifts = result.lifts[0].to_dict()
    whole = {**_summary(result), "days": result.days, "warnings": _warnings(result)}
    whole |= {"lifts": _table(result, result.lifts, _LIFT_COLUMNS), "members": _table(result, result.members, _MEMBER_COLUMNS)}
    if key not in whole and key not in of_lifts:
        raise CellError("quantity", not_known(values.shorten(quantity), key, [*QUANTITIES, *whole | of_lifts]))
    is_of_lift = key in of_lifts and (probe is not None or key not in whole)
    if key in whole and probe in result.probes and not _matching(probe or "", [lift.name for lift in result.lifts]):
        is_of_lift = False
    if days is not None or (probe is not None and not is_of_lift):
        raise CellError("days" if probe is None or is_of_lift else "probe",
            say("{key} covers the whole pour, so leave this blank", key=key))
    value = _lift(result, probe, key)[key] if is_of_lift else whole[key]
    if value is None and key != "verdict":
        raise CellError("quantity", say("this case gives no {key}", key=key))
    return "no limit" if value is None else value
# fmt: on


def _summary(result: Result) -> dict[str, Any]:
    return {**result.summary(), "verdict_reasons": " | ".join(result.verdict_reasons) or "none"}


def _lift(result: Result, name: str | None, key: str) -> dict[str, Any]:
    """A case with one lift needs no name for it."""
    names = [lift.name for lift in result.lifts]
    if name is None and len(names) > 1:
        listed = hint("", names)
        raise CellError("probe", say("{key} needs a lift; {listed}", key=key, listed=listed))
    fits = _matching(name, names) if name else names
    if len(fits) != 1:
        typed, listed = values.shorten(name), hint(name or "", names)
        raise CellError("probe", say("there is no lift '{typed}'; {listed}", typed=typed, listed=listed))
    return result.lifts[names.index(fits[0])].to_dict()


def _of_member(result: Result, name: str | None, key: str) -> Any:
    """In the lift that governs that key. The keys of the bars go with the width."""
    from xlthermal.pour.case.tables import MEMBER_NAMES
    from xlthermal.pour.results.member_result import governing

    names = list(dict.fromkeys(member.name for member in result.members))
    typed = next((own.en for own in MEMBER_NAMES.values() if name == own.ja and name not in names), name)
    fits = _matching(typed, names) if typed else names
    if len(fits) != 1:
        listed = hint(name or "", names)
        raise CellError(
            "probe", say("there is no member '{name}'; {hint}", name=values.shorten(name or ""), hint=listed)
        )
    own = [member for member in result.members if member.name == fits[0]]
    known = own[0].to_dict()
    if key not in known:
        raise CellError("quantity", not_known(_OF_MEMBER + key, _OF_MEMBER + key, [_OF_MEMBER + one for one in known]))
    if key == "verdict":
        return worst_verdict(member.verdict for member in own) or "no limit"
    if key == "volume":
        return sum(member.casting.volume for member in own)
    measures = (key.removesuffix("_age"), own[0].assessment.goes_with(key), WIDTH, INDEX)
    value = next(filter(None, (governing(own, measure) for measure in measures)), own[0]).to_dict()[key]
    if value is None:
        raise CellError("quantity", say("this case gives no {key}", key=key))
    return value


def _table(result: Result, rows: Iterable[LiftResult | MemberResult], columns: Iterable[str]) -> Grid:
    entries = [{**row.to_dict(), "verdict": row.verdict or "no limit"} for row in rows]
    keys = [*columns, *(_CODE_COLUMNS if result.case.analysis.code else ())]
    return [keys, *([NO_VALUE if one[key] is None else one[key] for key in keys] for one in entries)]


def _matching(typed: str, names: Collection[str]) -> list[str]:
    return [typed] if typed in names else [name for name in names if fold(name) == fold(typed)]


def _warnings(result: Result) -> str:
    count = len(result.warnings)
    listed = " | ".join(map(str, result.warnings)) or "none"
    return say("{count} warnings: {listed}", count=count, listed=listed) if count > 1 else listed
