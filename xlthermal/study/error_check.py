"""The error of the mesh and the steps, estimated by solving again with both made finer."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from xlthermal.codes.member import LOCAL
from xlthermal.errors import Fault, InputError
from xlthermal.pour.results.member_result import MemberResult
from xlthermal.pour.results.result import Result
from xlthermal.pour.solve import solve
from xlthermal.progress import Progress
from xlthermal.text import say
from xlthermal.verdict import Check

_LARGE_SOLID = 8000  # nodes


def _fineness(result: Result) -> float:
    """Halving the elements of a solid gives eight times the nodes, and a factor that is sixteen times as large."""
    return 1.5 if result.case.analysis.geometry == "solid" and result.mesh.nodes > _LARGE_SOLID else 2.0


def with_errors(result: Result, progress: Progress | None = None) -> Result:
    """The same result with its estimated errors, or with a warning if the finer solve is refused."""
    fineness = _fineness(result)
    # By Richardson: an error of second order falls with the square of the fineness, and the change is the rest of it.
    per_change = 1 / (1 - fineness**-2)
    try:
        fine = solve(result.layout, progress, fineness=fineness)
    except InputError as refused:
        cause = say("the finer solve was refused: {cause}", cause=refused.faults[0].cause)
        return replace(result, warnings=(*result.warnings, Fault("--check", cause)))
    errors, warnings = {}, list(result.warnings)
    for check, finer in zip(result.checks, fine.checks, strict=True):
        if (error := _error(check, finer, per_change)) is not None:
            errors[check.name] = error
        if near_miss := _near_miss(check, finer, per_change):
            warnings.append(Fault("--check", near_miss))
    for quantity in ("temperature", "stress"):
        gaps = np.array(
            [getattr(own, quantity) - getattr(fine.probes[name], quantity) for name, own in result.probes.items()]
        )
        if np.isfinite(gaps).any():
            errors[quantity] = per_change * float(np.nanmax(abs(gaps)))
    if result.local_index and fine.local_index:
        errors[LOCAL] = per_change * abs(result.local_index.value - fine.local_index.value)
    result = result.with_reasons(lambda number, check: _near_misses(fine.members[number], check, per_change))
    return replace(result, errors=errors, warnings=tuple(warnings))


def _error(check: Check, finer: Check, per_change: float) -> float | None:
    return per_change * abs(check.extreme.value - finer.extreme.value) if check.extreme and finer.extreme else None


def _near_miss(check: Check, finer: Check, per_change: float) -> str | None:
    error = _error(check, finer, per_change)
    if error is None or check.extreme is None or check.limit is None or abs(check.extreme.value - check.limit) > error:
        return None
    return say("{check} is within its estimated error of the limit", check=check.name)


def _near_misses(finer: MemberResult, check: Check, per_change: float) -> list[str]:
    return [
        text for other in finer.checks if other.name == check.name and (text := _near_miss(check, other, per_change))
    ]
