"""From a checked case to its result."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np

from xlthermal.arrays import Array
from xlthermal.concrete.cracking import crack_index
from xlthermal.concrete.restraint import Factors
from xlthermal.errors import refusal
from xlthermal.fem.grid import Point
from xlthermal.fem.threads import one_thread
from xlthermal.pour import cooling, findings, hardening, restraint, thermal, timeline
from xlthermal.pour.cp_stress import CpStress, CreepingCpStress
from xlthermal.pour.creep import creeps
from xlthermal.pour.fem_stress import FemStress
from xlthermal.pour.layout import Layout, position, snap
from xlthermal.pour.march import Progress, estimated_seconds, march
from xlthermal.pour.mesh import Mesh
from xlthermal.pour.records import LEAST_STRENGTH, Snapshot, StressRecord, TemperatureRecord, resampling
from xlthermal.pour.result import Beside, Extreme, Field, History, Result
from xlthermal.text import say

MOST_SECONDS = 2 * 3600.0


def solve(
    layout: Layout, progress: Progress | None = None, most_seconds: float = math.inf, fineness: int = 1
) -> Result:
    """`most_seconds` is for a solve behind a cell, where a long one is refused before it starts.

    `fineness` divides every element and every step.
    """
    try:
        return _solve(layout, progress, most_seconds, fineness)
    except MemoryError:
        cause = say(
            "there is not enough memory for this mesh; raise mesh_size, or use fewer blocks and pipes",
            "このメッシュにはメモリが足りません。節点間隔を大きくするか、ブロックやパイプを減らしてください",
        )
        raise refusal(("analysis", "mesh_size"), cause) from None


def _solve(layout: Layout, progress: Progress | None, most_seconds: float, fineness: int) -> Result:
    case = layout.case
    days, stages, mesh = timeline.output_days(case), timeline.stages(layout, fineness), Mesh(layout, fineness)
    steps = sum(len(times) - 1 for times in stages)
    model = Mesh(restraint.model(case)) if case.identifies else None
    before = estimated_seconds(model, stages) if model else 0.0
    seconds = before + estimated_seconds(mesh, stages)
    _refuse_heavy(max(mesh.nodes, model.nodes if model else 0), steps, seconds, most_seconds)

    def share(start: float, end: float) -> Progress | None:
        return progress and (lambda done: progress((start + (end - start) * done) / seconds))

    factors: Factors | None = None
    heat, strengths = TemperatureRecord(mesh), []
    with one_thread():
        if case.has_cp:
            factors = restraint.identified(model, share(0, before)) if model else restraint.without_solving(layout)
        cp, fem = factors and _cp(mesh, stages, factors), FemStress(mesh) if mesh.is_elastic else None
        sinks = cooling.sinks(mesh)
        water = cooling.DutyRecord(mesh, sinks)
        for frames, properties in march(mesh, stages, sinks, share(before, seconds)):
            hottest = heat.add(frames)
            strengths.append(_probe_strengths(mesh, frames, properties))
            if cp:
                cp.add(frames, properties, hottest)
            if fem:
                fem.add(hardening.with_shrinkage(frames, properties), properties)
            if not frames.at_event:
                water.add(frames.days, frames.temperatures)

    reading, duties = _Reading(mesh, days, heat, strengths), water.duties()
    record = fem.record if fem else cp.record if cp else None
    probes, index = reading.of(record, fem.along if fem else None)
    fields = {"peak_temperature": Field(heat.peak.field, heat.peak.day)}
    if heat.difference.part:
        fields["max_difference"] = Field(heat.difference.field, heat.difference.day)
    if record and record.worst.part:
        fields["stress"] = Field(record.worst.field, record.worst.day)
        fields["stress_ratio"] = Field(record.envelope, None)
    peak = _beside_probes(_summit(mesh, heat.peak), mesh, days, probes, "temperature", 1)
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
        factors=factors,
        switch_day=cp.switch_day if cp else None,
        cp=Beside(*reading.of(cp.record, None)) if cp and fem else None,
        duties=duties,
        fields=fields,
        warnings=(
            *findings.of_run(mesh, heat, peak, index),
            *(findings.of_switch(mesh, heat, cp.switch_day, cp.hottest_at_switch) if cp else ()),
            *findings.of_water(duties),
            *findings.of_creep(mesh, getattr(fem or cp, "creep", None)),
        ),
    )


def _cp(mesh: Mesh, stages: list[Array], factors: Factors) -> CpStress | CreepingCpStress:
    plain = CpStress(mesh, factors)
    if not any(map(creeps, mesh.parts)):
        return plain
    heat = TemperatureRecord(mesh)
    for frames, properties in march(mesh, stages) if factors.rm1 != factors.rm2 else ():
        plain.add(frames, properties, heat.add(frames))
    return CreepingCpStress(mesh, plain)


def _refuse_heavy(nodes: int, steps: int, seconds: float, most_seconds: float) -> None:
    size = say(f"{nodes:,} nodes, {steps:,} steps", f"{nodes:,} 節点、{steps:,} ステップ")
    if seconds > MOST_SECONDS:
        cause = say(
            f"the run ({size}) would take about {seconds / 3600:.0f} hours and the limit is {MOST_SECONDS / 3600:g}; "
            "shorten the duration, raise mesh_size or time_step, or use constant air",
            f"計算（{size}）に約 {seconds / 3600:.0f} 時間かかる見込みで、上限は {MOST_SECONDS / 3600:g} 時間です。"
            "解析期間を短くするか、節点間隔や時間刻みを大きくするか、外気温を一定にしてください",
        )
        raise refusal(("analysis", "duration"), cause)
    if seconds > most_seconds:
        cause = say(
            f"it is too heavy for a cell ({size}); use Run on the ribbon, or xlthermal run",
            f"セルで計算するには大きすぎます（{size}）。リボンの実行か xlthermal run を使ってください",
        )
        raise refusal("", cause)


def _probe_strengths(mesh: Mesh, frames: thermal.Frames, properties: list[hardening.Properties]) -> Array:
    table = np.full((len(frames.days), len(mesh.probes)), np.nan)
    for part, (_, strength, *_) in zip(frames.parts, properties, strict=True):
        mesh.read_probes(part, strength, table)
    return table[frames.shown]


class _Reading:
    """The probes' histories on the output days."""

    def __init__(self, mesh: Mesh, days: Array, heat: TemperatureRecord, strengths: list[Array]) -> None:
        self._mesh, self._days = mesh, days
        self._rows, self._weights = resampling(np.concatenate(heat.days), np.concatenate(heat.at_event), days)
        self._temperature = self._resampled(heat.probes)
        self._strength = np.maximum(self._resampled(strengths), 0.0)

    def _resampled(self, tables: list[Array]) -> Array:
        return np.einsum("ijk,ij->ki", np.concatenate(tables).take(self._rows, axis=0), self._weights)

    def of(self, record: StressRecord | None, along: list[Array] | None) -> tuple[dict[str, History], Extreme | None]:
        """With one method's stress, and its lowest index."""
        stress = self._resampled(record.probes) if record else np.full(self._temperature.shape, np.nan)
        index = np.asarray(crack_index(np.maximum(self._strength, LEAST_STRENGTH), stress))
        tables = self._temperature, stress, self._resampled(along) if along else stress, self._strength, index
        probes = {
            probe.name: History(*(table[i] for table in tables)) for i, probe in enumerate(self._mesh.case.probes)
        }
        lowest = _lowest_index(self._mesh, record.worst) if record else None
        return probes, lowest and _beside_probes(lowest, self._mesh, self._days, probes, "crack_index", -1)


def _place(point: Point) -> Point:
    return tuple(snap(float(coordinate)) for coordinate in point)


def _summit(mesh: Mesh, snapshot: Snapshot) -> Extreme:
    assert snapshot.part is not None
    value, point = snapshot.part.box.summit(snapshot.field[snapshot.part.nodes], None, mesh.mirrors.items())
    return Extreme(value, float(snapshot.day), snapshot.part.block.name, _place(point))


def _lowest_index(mesh: Mesh, worst: Snapshot) -> Extreme | None:
    if worst.part is None:
        return None
    box, counted = worst.part.box, worst.part.counted
    ratio, point = box.summit(
        worst.beside[: box.size], None if counted is None else counted[: box.size], mesh.mirrors.items()
    )
    return Extreme(float(crack_index(1.0, ratio)), float(worst.day), worst.part.block.name, _place(point))


def _difference(mesh: Mesh, snapshot: Snapshot) -> Extreme | None:
    """The greatest difference, placed at its point on the surface."""
    if snapshot.part is None:
        return None
    face = next(face for face, point in mesh.face_middles.items() if point == snapshot.beside[0])
    core = _summit(mesh, snapshot)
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
