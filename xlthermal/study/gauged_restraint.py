"""The restraint that a strain gauge implies: the share of the free movement that did not happen, while the concrete cooled."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array
from xlthermal.concrete.ageing import effective_age
from xlthermal.errors import Fault
from xlthermal.files.gauges import Gauge
from xlthermal.pour.case.layout import Layout, position
from xlthermal.pour.case.resolve import resolved
from xlthermal.pour.case.shrinkage import sealed_shrinkage
from xlthermal.pour.case.tables import Series
from xlthermal.pour.results.result import Result
from xlthermal.pour.solve import solve
from xlthermal.study.calibration import Calibration
from xlthermal.text import say

_LEAST_COOLING = 5.0  # K
_LEAST_READINGS = 4
_SCATTER = 0.1
"""Of a restraint, from the doubt about the thermal expansion alone."""


class GaugedRestraint(NamedTuple):
    probe: str
    direction: str
    first_day: float
    last_day: float
    measured: float
    computed: float | None
    """The same from the calibrated case's own strain and temperature. None if the case gives no such strain."""


def restraints_of(found: Calibration, gauges: Sequence[Gauge]) -> tuple[list[GaugedRestraint], list[Fault]]:
    if not gauges:
        return [], []
    layout = Layout(resolved(found.case))
    result = solve(layout)
    restraints, doubts = [], []
    for gauge in gauges:
        try:
            restraints.append(_restraint(found, result, gauge))
        except ValueError as error:
            doubts.append(Fault(gauge.probe, str(error)))
    return restraints, [*doubts, *(Fault(own.probe, cause) for own in restraints if (cause := _doubt(own)))]


def _restraint(found: Calibration, result: Result, gauge: Gauge) -> GaugedRestraint:
    """Raises ValueError. With no thermometer at the gauge, the fitted temperature is taken."""
    history = result.probes[gauge.probe]
    is_cast = np.isfinite(history.temperature)
    computed = Series(result.days[is_cast], history.temperature[is_cast])
    trace = found.traces.get(gauge.probe)
    measured = Series(trace.days, trace.measured) if trace else computed
    days, strains = gauge.strains
    is_cooling = (days >= measured.days[measured.values.argmax()]) & (days <= measured.days[-1])
    days, strains = days[is_cooling], strains[is_cooling]
    if len(days) < _LEAST_READINGS or np.ptp(np.interp(days, *measured)) < _LEAST_COOLING:
        raise ValueError(
            say("the gauge gives no restraint until it has read {fall:g} K of cooling", fall=_LEAST_COOLING)
        )

    def restraint(temperatures: Series, strains: Array) -> float:
        free = np.interp(days, temperatures.days, _free_strain(result.layout, gauge.probe, temperatures))
        return float(1 - np.polyfit(free, strains, 1)[0])

    ours = history.movements.get(f"strain_{gauge.direction}")
    has_ours = ours is not None and np.isfinite(ours[-1])
    by_case = restraint(computed, np.interp(days, result.days, ours)) if ours is not None and has_ours else None
    return GaugedRestraint(
        gauge.probe, gauge.direction, float(days[0]), float(days[-1]), restraint(measured, strains), by_case
    )


def _free_strain(layout: Layout, name: str, temperatures: Series) -> Array:
    case = layout.case
    probe = next(probe for probe in case.probes if probe.name == name)
    block = layout.holders(position(probe))[0]
    material, (days, values) = case.material_of(case.blocks[block]), temperatures
    if not material.expansion:
        raise ValueError(say("a gauge needs the thermal expansion of '{name}'; give expansion", name=material.name))
    ages = days - layout.starts[block]
    if case.analysis.age != "calendar":
        ages = effective_age(days, values[:, None], case.analysis.age, ages[0])[:, 0]
    shrinkage = 0.0 if case.blocks[block].cast is None else sealed_shrinkage(case, material, ages)
    return np.asarray(material.expansion * values - shrinkage)


def _doubt(own: GaugedRestraint) -> str | None:
    if not -_SCATTER <= own.measured <= 1 + _SCATTER:
        return say(
            "the gauge implies a restraint of {restraint:.2f}, which is outside 0 to 1. It must read the total strain, "
            "with lengthening positive; check that, the thermal expansion, and whether a crack is near",
            restraint=own.measured,
        )
    if own.computed is not None and own.measured > own.computed + _SCATTER:
        return say("the gauge shows more restraint than the case has, so the computed stress may be too low")
    return None
