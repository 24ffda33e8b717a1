"""The finite element solver behind a formula."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from xlthermal.arrays import Array
from xlthermal.codes.member import INDEX
from xlthermal.errors import InputError
from xlthermal.files import values
from xlthermal.functions.cell_cases import CASES_KEPT, MOST_SECONDS, SolvedCase, solved
from xlthermal.functions.machinery.arguments import Argument, Each, Word
from xlthermal.functions.machinery.cells import CellError, Grid, out_of_range
from xlthermal.functions.machinery.declaration import NO_VALUE, Example, Step, declare
from xlthermal.schema import columns
from xlthermal.text import Text, fold, hint, not_known, say, sentences

if TYPE_CHECKING:
    from xlthermal.kept.figures import Figures

SUBJECT = Text("A pour by FEM")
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
        warnings = [str(warning) for warning in solved(case).warnings]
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


def _history(result: Figures, probe: str | None, quantity: str) -> Array:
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


def _on_days(result: Figures, history: Array, days: Array) -> Any:
    if np.max(days) > result.days[-1] + 1e-9:
        raise out_of_range(
            "days",
            say("day {max:g} is after the end, day {days:g}", max=np.max(days), days=result.days[-1]),
        )
    read = np.interp(np.round(days, 9), np.round(result.days, 9), history)
    cells = [[NO_VALUE if np.isnan(value) else value for value in row] for row in np.atleast_2d(read).tolist()]
    return cells if np.ndim(days) else cells[0][0]


def _steps(case: Grid, **_: object) -> Iterator[Step]:
    result, warnings = solved(case)[:2]
    yield Step(Text("nodes"), result.nodes, "", Text("quadratic elements, graded towards the faces"))
    yield Step(Text("steps"), result.steps)
    yield from (Step(name, value) for name, value in _summary(result).items() if value is not None)
    yield from (Step(Text("warning"), "", "", str(w).replace("{", "{{").replace("}", "}}")) for w in warnings)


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
    "more than a fifth of a second gives a quick estimate, which never passes. After a Run, the cells of such a case "
    "give that Run's results, [until an input changes](../structures.md#the-results-on-the-page). "
    "The quantity `status` is never an error: it says which cell is wrong and why, or how "
    "the case was solved. If the range does not begin at A1, give its first cell's address as `probe`.",
    example=Example((_EXAMPLE, None, "peak_temperature"), 54.5866, "an insulated block: 20 + 40 (1 − exp(−2))", 1e-3),
)
def _pour(case: Grid, probe: str | None, quantity: str, days: Array | None) -> Any:
    from xlthermal.pour.results.histories import QUANTITIES

    if fold(quantity) == "status":
        return _status(case, probe)
    own, key = solved(case), fold(quantity)
    result = own.figures
    is_of_probe = key != INDEX or bool(probe and _matching(probe, result.probes)) or days is not None
    if key in QUANTITIES and is_of_probe:
        history = _history(result, probe, key)
        if days is not None:
            return _on_days(result, history, days)
        return np.column_stack([result.days, history])[~np.isnan(history)]
    key = INDEX if key == "judged_index" else key
    if key.startswith(_OF_MEMBER) and days is None:
        return _of_member(result, probe, key.removeprefix(_OF_MEMBER))
    of_lifts = result.lifts[0]
    whole = {**_summary(result), "days": result.days, "warnings": _warnings(own)}
    whole |= {"lifts": _table(own, result.lifts, _LIFT_COLUMNS), "members": _table(own, result.members, _MEMBER_COLUMNS)}
    if key not in whole and key not in of_lifts:
        raise CellError("quantity", not_known(values.shorten(quantity), key, [*QUANTITIES, *whole | of_lifts]))
    is_of_lift = key in of_lifts and (probe is not None or key not in whole)
    if key in whole and probe in result.probes and not _matching(probe or "", [lift["name"] for lift in result.lifts]):
        is_of_lift = False
    if days is not None or (probe is not None and not is_of_lift):
        raise CellError("days" if probe is None or is_of_lift else "probe",
            say("{key} covers the whole pour, so leave this blank", key=key))
    value = _lift(result, probe, key)[key] if is_of_lift else whole[key]
    if value is None and key != "verdict":
        raise CellError("quantity", say("this case gives no {key}", key=key))
    return "no limit" if value is None else value
# fmt: on


def _summary(result: Figures) -> dict[str, Any]:
    return {**result.summary, "verdict_reasons": " | ".join(result.summary["verdict_reasons"]) or "none"}


def _lift(result: Figures, name: str | None, key: str) -> dict[str, Any]:
    """A case with one lift needs no name for it."""
    names = [lift["name"] for lift in result.lifts]
    if name is None and len(names) > 1:
        listed = hint("", names)
        raise CellError("probe", say("{key} needs a lift; {listed}", key=key, listed=listed))
    fits = _matching(name, names) if name else names
    if len(fits) != 1:
        typed, listed = values.shorten(name), hint(name or "", names)
        raise CellError("probe", say("there is no lift '{typed}'; {listed}", typed=typed, listed=listed))
    return result.lifts[names.index(fits[0])]


def _of_member(result: Figures, name: str | None, key: str) -> Any:
    """In the lift that governs that key."""
    from xlthermal.pour.case.tables import MEMBER_NAMES

    names = list(result.worst_of_members)
    typed = next((own.en for own in MEMBER_NAMES.values() if name == own.ja and name not in names), name)
    fits = _matching(typed, names) if typed else names
    if len(fits) != 1:
        listed = hint(name or "", names)
        raise CellError(
            "probe", say("there is no member '{name}'; {hint}", name=values.shorten(name or ""), hint=listed)
        )
    known = result.worst_of_members[fits[0]]
    if key not in known:
        raise CellError("quantity", not_known(_OF_MEMBER + key, _OF_MEMBER + key, [_OF_MEMBER + one for one in known]))
    if key == "verdict":
        return known[key] or "no limit"
    value = known[key]
    if value is None:
        raise CellError("quantity", say("this case gives no {key}", key=key))
    return value


def _table(case: SolvedCase, rows: Iterable[dict[str, Any]], columns: Iterable[str]) -> Grid:
    entries = [{**row, "verdict": row["verdict"] or "no limit"} for row in rows]
    keys = [*columns, *(_CODE_COLUMNS if case.has_code else ())]
    return [keys, *([NO_VALUE if one[key] is None else one[key] for key in keys] for one in entries)]


def _matching(typed: str, names: Collection[str]) -> list[str]:
    return [typed] if typed in names else [name for name in names if fold(name) == fold(typed)]


def _warnings(case: SolvedCase) -> str:
    count = len(case.warnings)
    listed = " | ".join(map(str, case.warnings)) or "none"
    return say("{count} warnings: {listed}", count=count, listed=listed) if count > 1 else listed
