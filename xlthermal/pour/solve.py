"""From a checked case to its result."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from xlthermal.errors import refusal
from xlthermal.fem.threads import one_thread
from xlthermal.pour.case import protection
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.case.lifts import lifts_of
from xlthermal.pour.case.tables import Case
from xlthermal.pour.heat.temperatures import Temperatures
from xlthermal.pour.model import cost
from xlthermal.pour.model.model import Model
from xlthermal.pour.results import frames, joints
from xlthermal.pour.results.judging import Judge
from xlthermal.pour.results.member_result import MemberResult
from xlthermal.pour.results.recording import Recording
from xlthermal.pour.results.result import Result
from xlthermal.pour.stress import restraint
from xlthermal.pour.stress.methods import methods_of
from xlthermal.pour.stress.restraint import Restraints
from xlthermal.progress import Progress, part_of
from xlthermal.text import say

_LONG = 2.0  # s


def solve(
    layout: Layout, progress: Progress | None = None, most_seconds: float = math.inf, fineness: float = 1
) -> Result:
    """`most_seconds` is for a solve behind a cell, where a long one is refused before it starts.

    `fineness` divides every element and every step.
    """
    try:
        with one_thread():
            return _solve(layout, progress, most_seconds, fineness)
    except MemoryError:
        cause = say("there is not enough memory for this mesh; raise mesh_size, or use fewer blocks and pipes")
        raise refusal(("analysis", "mesh_size"), cause) from None


def _solve(layout: Layout, progress: Progress | None, most_seconds: float, fineness: float) -> Result:
    # 1. The case is checked already. Restraint factors that are to be identified need FEM cases of their own.
    #    So do induced joints, to see whether they open.
    identifying, shut = restraint.fem_models(layout), joints.model_with_joints_shut(layout, fineness)

    # 2. The model: a mesh and time steps.
    model = Model(layout, fineness)
    models = [model, *identifying, *filter(None, [shut])]
    cost.refuse_heavy(models, most_seconds)
    seconds = sum(map(cost.estimated_seconds, models))
    own_share = cost.estimated_seconds(model) / seconds
    before, during = part_of(progress, 0, 1 - own_share), part_of(progress, 1 - own_share, 1)
    if progress and seconds > _LONG:
        progress(0.0)

    # 3. Heat. It is solved as the stress asks for it, so that a long history need not be kept.
    temperatures = Temperatures(model)

    # 4. Stress.
    openings = joints.openings(layout, shut, before) if shut else {}
    restraints = restraint.restraints_of(temperatures, identifying, before)
    run = Recording(temperatures, methods_of(model.mesh, restraints), during, frames.are_wanted())

    # 5. Results.
    return Judge(run, restraints, openings).result(partial(_what_if, layout))


def solve_heat(case: Case, progress: Progress | None = None) -> tuple[Result, Temperatures]:
    """With no stress. The temperatures of each member are judged as in a whole run."""
    analysis = case.analysis.model_copy(update={"stress": "none", "target_index": None, "width_limit": None})
    layout = Layout(replace(case, analysis=analysis, restraint=None))
    with one_thread():
        temperatures = Temperatures(Model(layout))
        return Judge(Recording(temperatures, [], progress), Restraints(), {}).result(
            partial(_what_if, layout)
        ), temperatures


def _what_if(
    layout: Layout, placed: Mapping[str, float], uncovered: Mapping[str, float], progress: Progress | None
) -> list[MemberResult]:
    """The members by their heat alone, with another placing temperature or age of uncovering for some lifts."""
    lifts = {lift.name: lift for lift in lifts_of(layout)}
    case = protection.uncovered_at(layout, {lifts[name]: age for name, age in uncovered.items()})
    case = protection.placed_at(case, {lifts[name]: temperature for name, temperature in placed.items()})
    return solve_heat(replace(case, probes=(), joints=()), progress)[0].members
