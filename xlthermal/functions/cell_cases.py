"""The case behind some cells. It is read and solved once for all of them, or taken from a Run of the same inputs."""

from __future__ import annotations

from collections import OrderedDict
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from xlthermal.errors import Fault, InputError
from xlthermal.files import values
from xlthermal.functions.machinery.cells import CellError, Grid, position
from xlthermal.functions.machinery.declaration import log
from xlthermal.text import current_language, say

if TYPE_CHECKING:
    from xlthermal.files.draft import Draft
    from xlthermal.files.pour import ReadCase
    from xlthermal.kept.figures import Figures

MOST_SECONDS = 5.0
"""A case whose estimated time is longer would freeze the spreadsheet at every change."""
CASES_KEPT = 8

Value = TypeVar("Value")


class SolvedCase(NamedTuple):
    figures: Figures
    warnings: list[Fault]
    has_code: bool


class _Answer(NamedTuple):
    """What a range of cells gave, and the state of the files that could change it."""

    outcome: SolvedCase | str
    """A text is the cause of a refusal."""
    tables: dict[str, Any]
    file_stamps: object
    fingerprint: str | None
    run_stamp: int | None

    def is_current(self) -> bool:
        from xlthermal.files.case import file_stamps
        from xlthermal.kept import runs

        has_same_run = self.fingerprint is None or runs.stamp(self.fingerprint) == self.run_stamp
        return has_same_run and file_stamps(self.tables) == self.file_stamps


_by_cells: OrderedDict[str, _Answer] = OrderedDict()
_by_inputs: OrderedDict[object, Figures] = OrderedDict()
"""It serves cells that differ only in what is not solved, such as the title."""


def draft_of(case: Grid) -> Draft:
    from xlthermal.files.sheet import read_sheet

    for row, cells in enumerate(case):
        for column, cell in enumerate(cells):
            if values.is_error(cell):
                raise CellError("case", say("{position}the cell holds an error", position=position(case, row, column)))
    return read_sheet(case, lambda row, column: say("row {row}, column {column}", row=row + 1, column=column + 1))


def solved(case: Grid) -> SolvedCase:
    key = current_language() + repr(case)
    known = _by_cells.get(key)
    outcome = _remembered(_by_cells, key, known if known and known.is_current() else _answer(case)).outcome
    if isinstance(outcome, str):
        raise CellError("case", outcome)
    return outcome


def _remembered(latest: OrderedDict[Any, Value], key: object, value: Value) -> Value:
    latest[key] = value
    latest.move_to_end(key)
    while len(latest) > CASES_KEPT:
        latest.popitem(last=False)
    return value


def _answer(case: Grid) -> _Answer:
    """Each stamp is taken before its file is read, so that a change in between is noticed."""
    from xlthermal.files.case import file_stamps, read_draft
    from xlthermal.kept import runs
    from xlthermal.kept.fingerprint import fingerprint

    draft = draft_of(case)
    answer = _Answer("", draft.tables, file_stamps(draft.tables), None, None)
    try:
        read = read_draft(draft)
        inputs = fingerprint(read)
        answer = answer._replace(fingerprint=inputs, run_stamp=runs.stamp(inputs))
        key = current_language(), inputs, answer.run_stamp
        figures = _remembered(_by_inputs, key, _by_inputs.get(key) or runs.find(inputs) or _solve(read))
    except InputError as error:
        return answer._replace(outcome=_refusal(error))
    warnings = figures.warnings(read)
    for warning in warnings:
        log("XT_POUR", say("Warning: {text}", text=warning))
    return answer._replace(outcome=SolvedCase(figures, warnings, read.case.analysis.code is not None))


def _solve(read: ReadCase) -> Figures:
    """A slow structure gets an estimate. A slow pour or CAD model is refused."""
    from xlthermal import solving
    from xlthermal.files.structure import ReadStructure
    from xlthermal.kept.figures import Figures

    if isinstance(read, ReadStructure) and not read.structure.model and not solving.is_quick(read):
        return Figures.of(solving.estimate(read, MOST_SECONDS), read)
    return Figures.of(solving.solve_case(read, most_seconds=MOST_SECONDS), read)


def _refusal(error: InputError) -> str:
    first, *others = error.faults
    for fault in reversed(others):
        log("XT_POUR", f"#VALUE! case: {fault}")
    return say("{fault} (XT_ERRORS lists {count} more)", fault=first, count=len(others)) if others else str(first)
