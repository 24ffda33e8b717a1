"""The error of the mesh and the steps, estimated by solving again with both halved."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from xlthermal.errors import Fault, InputError
from xlthermal.pour.march import Progress
from xlthermal.pour.result import Result
from xlthermal.pour.solve import solve
from xlthermal.text import say

_RICHARDSON = 4 / 3  # an error of second order falls to a quarter, so the change is three quarters of it


def with_errors(result: Result, progress: Progress | None = None) -> Result:
    """The same result with its estimated errors, or with a warning if the finer solve is refused."""
    try:
        fine = solve(result.mesh.layout, progress, fineness=2)
    except InputError as error:
        cause = say("the finer solve was refused: ", "細分化した解析はできませんでした: ") + error.faults[0].cause
        return replace(result, warnings=(*result.warnings, Fault("--check", cause)))
    errors, warnings = {}, list(result.warnings)
    for check, finer in zip(result.checks, fine.checks, strict=True):
        if check.extreme and finer.extreme:
            errors[check.name] = _RICHARDSON * abs(check.extreme.value - finer.extreme.value)
            if check.limit is not None and abs(check.extreme.value - check.limit) <= errors[check.name]:
                cause = say(
                    f"{check.name} is within its estimated error of the limit",
                    f"{check.name} と制限値の差は推定誤差以内です",
                )
                warnings.append(Fault("--check", cause))
    for quantity in ("temperature", "stress"):
        gaps = np.array(
            [getattr(own, quantity) - getattr(fine.probes[name], quantity) for name, own in result.probes.items()]
        )
        if np.isfinite(gaps).any():
            errors[quantity] = _RICHARDSON * float(np.nanmax(abs(gaps)))
    return replace(result, errors=errors, warnings=tuple(warnings))
