"""How CP's section is held after each casting: the factors, and the day on which R_M1 gives way to R_M2.

Both are found on the case as it stands at that casting, so that no later lift can change them.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from xlthermal.concrete import cp
from xlthermal.concrete.restraint import Factors
from xlthermal.pour.case import restraint_table
from xlthermal.pour.case.layout import Layout, moment
from xlthermal.pour.case.lifts import casting_days, without_later_lifts
from xlthermal.pour.heat.peaks import own_peak, psi_peaks
from xlthermal.pour.heat.temperatures import Temperatures
from xlthermal.pour.model.model import Model
from xlthermal.pour.stress import cp_stress
from xlthermal.pour.stress.cp_stress import RestraintPeriod
from xlthermal.pour.stress.hardening import Hardening
from xlthermal.pour.stress.identification import FemIndex, fem_model, identify
from xlthermal.progress import Progress, part_of

_COOLED = 0.25  # of the whole fall
_TIE = 0.1
"""The error of the summed curvature, most of it from the first minutes, when the lift has next to no stiffness.

Of a bend up and a bend down that are alike within it, the first counts.
"""


@dataclass
class Restraints:
    periods: list[RestraintPeriod] = field(default_factory=list)
    """One for each day of casting."""
    misfits: dict[float, str] = field(default_factory=dict)
    """Why the table does not hold, by the day of casting."""
    late_switches: dict[float, float] = field(default_factory=dict)
    """By day of casting, the day of a switch that comes only when the lift has cooled."""
    fem_indices: Mapping[tuple[str, str], FemIndex] = field(default_factory=dict)
    """What the FEM model that identified the factors gives itself."""


def fem_models(layout: Layout) -> list[Model]:
    """For each day of casting, the model on which its factors are identified."""
    if not layout.case.identifies:
        return []
    return [Model(fem_model(without_later_lifts(layout, day).case)) for day in casting_days(layout)]


def restraints_of(temperatures: Temperatures, models: list[Model], progress: Progress | None) -> Restraints:
    """`models` are those of `fem_models`. A case without CP has no restraints."""
    layout, row = temperatures.mesh.layout, temperatures.mesh.case.restraint
    if row is None or not layout.case.has_cp:
        return Restraints()
    found, days = Restraints(), casting_days(layout)
    for number, cast in enumerate(days):
        if row.factors == "identified":
            share = part_of(progress, number / len(days), (number + 1) / len(days))
            factors, found.fem_indices = identify(Temperatures(models[number]), share)
        elif row.factors == "table":
            so_far = without_later_lifts(layout, cast)
            factors = restraint_table.looked_up(so_far)
            if why := restraint_table.misfit(so_far):
                found.misfits[cast] = why
        else:
            assert row.rn is not None and row.rm1 is not None
            factors = Factors(row.rn, row.rm1, row.rm1 if row.rm2 is None else row.rm2)

        if factors.rm1 == factors.rm2:
            switch_day = None
        elif row.switch == "temperature":
            switch_day = peak_step(temperatures, cast)
        elif row.switch == "curvature":
            switch_day, is_late = _greatest_curvature(temperatures.without_later_lifts(cast), cast)
            if is_late:
                found.late_switches[cast] = switch_day
        else:
            switch_day = moment(row.switch)
        found.periods.append(RestraintPeriod(cast, factors, switch_day))
    return found


def peak_step(temperatures: Temperatures, cast: float) -> float:
    blocks = [part.block.name for part in temperatures.mesh.new if part.start == cast]
    return own_peak(temperatures, blocks, cast).step


def _greatest_curvature(temperatures: Temperatures, cast: float) -> tuple[float, bool]:
    """When the free curvature since a casting is greatest in size, and whether the lift has cooled by then.

    A thin member bends furthest when it is cold again, and not where its bending turns. Shrinkage is left out.
    """
    mesh = temperatures.mesh
    sections, hardening = cp_stress.sections(mesh), Hardening(temperatures.model, psi_peaks(temperatures))
    lift = [part for part in mesh.new if part.start == cast]
    histories = []
    for steps in temperatures:
        properties = hardening.properties(steps)
        if steps.days[0] >= cast:
            plane = cp.free_plane(cp_stress.section_sums(sections, steps, properties))
            histories.append([steps.days[1:], plane.curvature, steps.hottest(lift)[1:]])
    days, curvature, hottest = np.hstack(histories)
    summed = curvature.cumsum()
    least = (1 - _TIE) * abs(summed).max()
    turn = min(step for step in (summed.argmax(), summed.argmin()) if abs(summed[step]) >= least)
    peak = hottest.argmax()
    has_cooled = hottest[turn] - hottest[-1] < _COOLED * (hottest[peak] - hottest[-1])
    return float(days[turn]), bool(turn > peak and has_cooled)
