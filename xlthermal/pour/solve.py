"""From a checked case to its result."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping

import numpy as np

from xlthermal.arrays import Array
from xlthermal.concrete.cracking import NO_TENSION, crack_index
from xlthermal.errors import Fault, refusal
from xlthermal.fem.grid import Point
from xlthermal.fem.threads import one_thread
from xlthermal.pour import cooling, hardening, thermal, timeline
from xlthermal.pour.case import Case
from xlthermal.pour.cp_stress import CpStress
from xlthermal.pour.layout import Layout, position, snap
from xlthermal.pour.mesh import Mesh
from xlthermal.pour.records import LEAST_STRENGTH, Snapshot, StressRecord, TemperatureRecord, resampling
from xlthermal.pour.result import Extreme, Field, History, Result
from xlthermal.text import say

_WARM_WATER = 2.0  # K

Progress = Callable[[float], None]
"""Called with the fraction of the steps that is done."""


def estimated_seconds(mesh: Mesh, stages: list[Array]) -> float:
    """A rough time on an ordinary machine. It follows from the size alone, so it is the same everywhere."""
    steps = sum(map(len, stages))
    seconds = mesh.nodes * (3e-8 * steps + 2e-7 * len(stages) * math.sqrt(mesh.nodes))
    if len(mesh.grid) == 3 or any(part.material.heat not in ("none", "adiabatic") for part in mesh.parts):
        seconds += steps * (2e-4 + 1e-8 * mesh.nodes**1.5)
    return seconds


def solve(
    layout: Layout, progress: Progress | None = None, most_seconds: float = math.inf, fineness: int = 1
) -> Result:
    """`most_seconds` is for a solve behind a cell, where a long one is refused before it starts.

    `fineness` divides every element and every step.
    """
    case = layout.case
    days, stages, mesh = timeline.output_days(case.analysis), timeline.stages(layout, fineness), Mesh(layout, fineness)
    ends = np.concatenate([times[1:] for times in stages])
    steps = len(ends)
    if estimated_seconds(mesh, stages) > most_seconds:
        size = f"{mesh.nodes:,} nodes, {steps:,} steps"
        raise refusal("", f"it is too heavy for a cell ({size}); use Run on the ribbon, or xlthermal run")
    heat = TemperatureRecord(mesh)
    cp = CpStress(mesh, case.restraint) if case.analysis.stress == "cp" and case.restraint else None
    strengths = []
    with one_thread():
        sinks = cooling.sinks(mesh)
        water = cooling.DutyRecord(mesh, sinks)
        peaks = hardening.peak_days(thermal.temperatures(mesh, stages, sinks)) if hardening.needs_peaks(mesh) else {}
        ageing = hardening.Hardening(mesh, peaks)
        for frames in thermal.temperatures(mesh, stages, sinks):
            hottest = heat.add(frames)
            properties = ageing.properties(frames)
            strengths.append(_probe_strengths(mesh, frames, properties))
            if cp:
                cp.add(frames, properties, hottest)
            if not frames.at_event:
                water.add(frames.days, frames.temperatures)
                if progress:
                    progress(float(ends.searchsorted(frames.days[-1], side="right")) / steps)

    probes = _histories(case, days, heat, strengths, cp.record if cp else None)
    fields = {"peak_temperature": Field(heat.peak.field, heat.peak.day)}
    if heat.difference.part:
        fields["max_difference"] = Field(heat.difference.field, heat.difference.day)
    if cp and cp.record.worst.part:
        fields["stress"] = Field(cp.record.worst.field, cp.record.worst.day)
        fields["stress_ratio"] = Field(cp.record.envelope, None)
    peak = _beside_probes(_summit(heat.peak, heat.peak.field), mesh, days, probes, "temperature", 1)
    index = _lowest_index(cp.record.worst) if cp else None
    index = index and _beside_probes(index, mesh, days, probes, "crack_index", -1)
    return Result(
        case=case,
        mesh=mesh,
        steps=steps,
        days=days,
        air=thermal.air_temperature(case, days),
        probes=probes,
        peak=peak,
        difference=_difference(mesh, heat.difference),
        index=index,
        switch_day=cp.switch_day if cp else None,
        duties=water.duties(),
        fields=fields,
        warnings=(*_doubts(mesh, heat, peak, index), *_warm_water(water.duties())),
    )


def _probe_strengths(mesh: Mesh, frames: thermal.Frames, properties: list[hardening.Properties]) -> Array:
    table = np.full((len(frames.days), len(mesh.probes)), np.nan)
    for part, (_, strength) in zip(frames.parts, properties, strict=True):
        mesh.read_probes(part, strength, table)
    return table[frames.shown]


def _histories(
    case: Case, days: Array, heat: TemperatureRecord, strengths: list[Array], stresses: StressRecord | None
) -> dict[str, History]:
    rows, weights = resampling(np.concatenate(heat.days), np.concatenate(heat.at_event), days)

    def resampled(tables: list[Array]) -> Array:
        return np.einsum("ijk,ij->ki", np.concatenate(tables).take(rows, axis=0), weights)

    temperature = resampled(heat.probes)
    strength = np.maximum(resampled(strengths), 0.0)
    stress = resampled(stresses.probes) if stresses else np.full(temperature.shape, np.nan)
    index = np.asarray(crack_index(np.maximum(strength, LEAST_STRENGTH), stress))
    return {
        probe.name: History(temperature[i], stress[i], stress[i], strength[i], index[i])
        for i, probe in enumerate(case.probes)
    }


def _place(point: Point) -> Point:
    return tuple(snap(float(coordinate)) for coordinate in point)


def _summit(snapshot: Snapshot, field: Array) -> Extreme:
    assert snapshot.part is not None
    value, point = snapshot.part.box.summit(field[snapshot.part.nodes])
    return Extreme(value, float(snapshot.day), snapshot.part.block.name, _place(point))


def _lowest_index(worst: Snapshot) -> Extreme | None:
    if worst.part is None:
        return None
    box, counted = worst.part.box, worst.part.counted
    ratio, point = box.summit(worst.beside[: box.size], None if counted is None else counted[: box.size])
    return Extreme(float(crack_index(1.0, ratio)), float(worst.day), worst.part.block.name, _place(point))


def _difference(mesh: Mesh, snapshot: Snapshot) -> Extreme | None:
    """The greatest difference, placed at its point on the surface."""
    if snapshot.part is None:
        return None
    face = next(face for face, point in mesh.face_middles.items() if point == snapshot.beside[0])
    core = _summit(snapshot, snapshot.field)
    value = float(core.value - snapshot.field[mesh.face_middles[face]])
    return Extreme(value, core.day, mesh.case.blocks[face.block].name, _place(face.bounds.middle))


def _beside_probes(
    extreme: Extreme, mesh: Mesh, days: Array, probes: Mapping[str, History], quantity: str, sign: int
) -> Extreme:
    """A history is read between the steps too, where it can pass the extreme by a hair. It then counts."""
    new = {part.number for part in mesh.new}
    for number, probe in enumerate(mesh.case.probes):
        values = np.fmax(sign * getattr(probes[probe.name], quantity), -np.inf)
        row = values.argmax()
        counts = quantity == "temperature" or mesh.counts(number)
        if counts and mesh.holder(number).number in new and values[row] > sign * extreme.value:
            block = mesh.case.blocks[mesh.layout.holders(position(probe))[0]]
            extreme = Extreme(float(sign * values[row]), float(days[row]), block.name, position(probe))
    return extreme


def _warm_water(duties: tuple[cooling.Duty, ...]) -> Iterator[Fault]:
    for row, duty in enumerate(duties):
        if duty.warming is not None and duty.warming > _WARM_WATER:
            cause = say(
                f"the water warms by up to {duty.warming:.1f} K along a run, but is held at water_temperature here; "
                "to check the concrete at the outlet, raise that by as much",
                f"水温は1系統で最大 {duty.warming:.1f} K 上昇しますが、解析では一定としています。"
                "出口付近を照査するには、その分だけ水温を上げてください",
            )
            yield Fault(("pipes", row, "flow"), cause)


def _doubts(mesh: Mesh, heat: TemperatureRecord, peak: Extreme, index: Extreme | None) -> Iterator[Fault]:
    """What the result itself gives cause to question."""
    case = mesh.case
    hardens = any(part.material.heat != "none" and part.block.cast is not None for part in mesh.new)
    end, place = case.analysis.duration - 1e-6, ("analysis", "duration")
    if hardens and peak.day >= end:
        yield Fault(place, "the temperature is still rising at the end, so the peak is not reached; run longer")
    if hardens and index and index.value < NO_TENSION and index.day >= end:
        yield Fault(place, "the crack index is still falling at the end, so the lowest is not reached; run longer")
    if hardens and heat.coldest < 0:
        yield Fault("", f"the new concrete cools to {heat.coldest:.1f} °C; freezing is not modelled")
    if case.analysis.stress == "cp" and case.analysis.geometry == "plane" and not mesh.mirrors:
        cause = "the case is not symmetric left to right; CP lets it bend up and down, and holds it sideways"
        yield Fault(("analysis", "stress"), cause)
