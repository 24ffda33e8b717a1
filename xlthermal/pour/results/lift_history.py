"""A lift's worst values at every step, in whichever member they are. They need no probe."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array
from xlthermal.codes.member import CORE, DIFFERENCE, LOCAL, PEAK, SURFACE
from xlthermal.concrete.cracking import crack_index
from xlthermal.pour.results.envelope import greatest_of
from xlthermal.pour.results.extremes import Field
from xlthermal.pour.results.heat_record import HeatRecord
from xlthermal.pour.results.stress_record import MemberStress


class LiftHistory(NamedTuple):
    """Curves go by the names of the measures. One is NaN on a day with no value, and absent if it has none."""

    days: Array
    curves: dict[str, Array]
    strengths: dict[str, Array]
    """For each index, the tensile strength at the point that has it at each step."""
    stresses: dict[str, Array]
    """For each index, the stress at that point."""
    at_peak: Field
    """The temperatures when this lift is hottest."""


def history_of(heats: Sequence[HeatRecord], stresses: Sequence[MemberStress]) -> LiftHistory:
    """Join the records of a lift's members into one history."""
    hottest = greatest_of(heat.hottest_curve for heat in heats)
    assert hottest is not None
    days, at_peak = hottest[0], max(heats, key=lambda heat: heat.peak().value).fields[PEAK]
    history = LiftHistory(days, {PEAK: hottest[1]}, {}, {}, at_peak)

    def on_every_day(own_days: Array, values: Array) -> Array:
        filled = np.full(len(days), np.nan)
        filled[days.searchsorted(own_days)] = values
        return filled

    if (table := greatest_of(heat.difference_curve for heat in heats)) is not None:
        history.curves[DIFFERENCE] = on_every_day(*table)
    for name, sources in {CORE: [CORE], SURFACE: [SURFACE], LOCAL: [LOCAL, CORE, SURFACE]}.items():
        if (table := greatest_of(own.indices[source].curve for own in stresses for source in sources)) is not None:
            own_days, ratio, strength = table
            history.curves[name] = on_every_day(own_days, np.asarray(crack_index(1.0, ratio)))
            history.strengths[name] = on_every_day(own_days, strength)
            history.stresses[name] = on_every_day(own_days, ratio * strength)
    return history
