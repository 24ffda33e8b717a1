"""Solving a pour or a structure that has been read. A structure's duration is decided here."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TypeGuard

from xlthermal.errors import Fault, InputError
from xlthermal.files.pour import ReadCase
from xlthermal.files.structure import ReadStructure
from xlthermal.pour.case import winter
from xlthermal.pour.case.analysis_table import LONGEST
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.model import cost
from xlthermal.pour.model.model import Model
from xlthermal.pour.results.ending import is_cut_short
from xlthermal.pour.results.result import Result
from xlthermal.pour.solve import solve
from xlthermal.progress import Progress
from xlthermal.structure import section
from xlthermal.text import Text

ESTIMATE = Text("A quick estimate from the section alone, with no joints. It gives no pass: Run gives the verdict.")
_MOST_EXTENSIONS = 2
_AT_EACH_EDIT = 0.17
"""The estimated seconds that a structure's form may take to solve. Reading it takes about a tenth of a second more."""
_STEADY_AIR = {"amplitude": 0.0, "daily_range": 0.0, "sun": "none"}
_ESTIMATE_FINENESS = {"plane": 0.25, "ring": 0.5}
_ESTIMATE_REACH = 1 / 6
"""A share of the length. In a section the ground moves with the member, so only this much ground may restrain it."""


def solve_case(
    read: ReadCase, progress: Progress | None = None, most_seconds: float = math.inf, fineness: float = 1
) -> Result:
    """The result that gives the verdict. A structure with no duration is solved for as long as its lifts need."""
    result = solve_once(read, progress, most_seconds, fineness)
    return _extended(read, result, progress, most_seconds, fineness)[1] if _may_be_extended(read) else result


def with_final_duration(read: ReadCase, progress: Progress | None = None) -> ReadCase:
    """The case with the duration at which `solve_case` ends. It is solved only if that is not yet known."""
    return _extended(read, solve_once(read, progress), progress)[0] if _may_be_extended(read) else read


def solve_once(
    read: ReadCase, progress: Progress | None = None, most_seconds: float = math.inf, fineness: float = 1
) -> Result:
    """For the duration that the case has now. Faults and warnings name their cells."""
    try:
        result = solve(read.layout, progress, most_seconds, fineness)
    except InputError as error:
        raise InputError(read.locate(error.faults)) from None
    return replace(result, warnings=(*read.warnings, *read.locate(result.warnings)))


def _may_be_extended(read: ReadCase) -> TypeGuard[ReadStructure]:
    """A duration that the user gave is never changed, and a run through the first winter ends there."""
    is_open = isinstance(read, ReadStructure) and read.structure.analysis.duration is None
    return is_open and not winter.has_seasons(read.layout.case)


def _extended(
    read: ReadStructure, result: Result, progress: Progress | None, most_seconds: float = math.inf, fineness: float = 1
) -> tuple[ReadStructure, Result]:
    """While a lift is incomplete because the run is too short, the time after the last casting is doubled."""
    last = read.structure.day_of(read.structure.lifts[-1])
    for _ in range(_MOST_EXTENSIONS):
        checks = [check for member in result.members if member.verdict == "incomplete" for check in member.checks]
        if not any(is_cut_short(reason) for check in checks for reason in check.reasons):
            break
        duration = float(min(math.ceil(2 * read.expansion.site.duration - last), LONGEST))
        try:
            longer = read.expanded_again(read.structure, read.expansion.site._replace(duration=duration))
            read, result = longer, solve_once(longer, progress, most_seconds, fineness)
        except InputError:  # as when the weather file ends. The shorter run is kept, and says why it cannot pass
            break
    return read, result


def estimated_seconds(read: ReadCase, fineness: float = 1) -> float:
    try:
        return cost.estimated_seconds(Model(read.layout, fineness)) * (2 if read.case.joints else 1)
    except InputError as error:
        raise InputError(read.locate(error.faults)) from None


def estimated_megabytes(read: ReadCase) -> float:
    return cost.estimated_megabytes(Model(read.layout))


def is_quick(read: ReadCase) -> bool:
    """Whether it can be solved in full whenever a cell is typed, with no wait."""
    return estimated_seconds(read) <= _AT_EACH_EDIT


def estimate(read: ReadStructure, most_seconds: float) -> Result:
    """On a coarse mesh of the section alone, with no joints, sun or daily swing. It cannot pass.

    Its stress is left out if that would keep the user waiting.
    """
    structure, site = read.structure, read.expansion.site
    steady = {key: value for key, value in _STEADY_AIR.items() if structure.ambient.gives(key)}
    structure = replace(structure, ambient=structure.ambient.model_copy(update=steady))
    is_round = section.is_round(structure.shape)
    if not is_round:
        site = site._replace(reach=max(_ESTIMATE_REACH * section.size(structure.shape, "length"), 2.0))
    coarse = read.expanded_again(structure, site, "ring" if is_round else "plane")
    fineness = _ESTIMATE_FINENESS[coarse.expansion.geometry]
    if estimated_seconds(coarse, fineness) > _AT_EACH_EDIT:
        case = coarse.layout.case
        heat_alone = replace(case, analysis=case.analysis.model_copy(update={"stress": "none"}))
        coarse = replace(coarse, layout=Layout(heat_alone))
    result = solve_once(coarse, None, most_seconds, fineness)
    return replace(result.with_reasons(lambda *_: [ESTIMATE()]), warnings=(Fault("", ESTIMATE()), *read.warnings))
