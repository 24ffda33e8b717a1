"""Cooling pipes on the mesh, and the heat that they carry away."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array, Indices
from xlthermal.fem.sink import missing_resistance
from xlthermal.pour.case.pipes import PipeRun, circle, film, runs
from xlthermal.pour.model.box_mesh import BoxMesh
from xlthermal.pour.model.solver_mesh import SolverMesh

_WATER = 4186.0 / 60  # W/K for each litre a minute


class Sink(NamedTuple):
    """A run as the solver sees it. A solid has a layer at each node along the pipe; a section has one."""

    run: PipeRun
    points: Indices
    """A row a layer."""
    weights: Array
    """They give the mean temperature of the wall from a layer's points."""
    lengths: Array
    conductance: float
    """From that temperature to the water, per metre."""

    def flows(self, day: float) -> bool:
        return self.run.start <= day < self.run.stop


class Duty(NamedTuple):
    """The most that a pipe of one row of the table draws. The last two need its flow and length."""

    heat: float
    """W/m."""
    day: float
    power: float | None
    """kW for one run."""
    warming: float | None


def sinks(mesh: SolverMesh) -> list[Sink]:
    """Those in the solved part of the mesh."""
    return [sink for run in mesh.runs if (sink := _sink(mesh, run))] if isinstance(mesh, BoxMesh) else []


def _sink(mesh: BoxMesh, run: PipeRun) -> Sink | None:
    mirror = mesh.mirrors.get(0, -math.inf)
    along = run.along and (max(run.along[0], mesh.mirrors.get(2, -math.inf)), run.along[1])
    if run.x < mirror - 1e-6 or (along and along[0] >= along[1]):
        return None
    radius = run.pipe.diameter / 2
    wall, holders = circle(run.x, run.y, radius), np.array(run.holders)
    kept = wall[:, 0] > mirror
    points, weights, conductivity = [], [], 0.0
    lengths = np.array([2 * np.pi * run.x if mesh.grid[0].radial else 1.0])
    for part in mesh.parts:
        own = wall[kept & (holders == part.number)]
        if not len(own):
            continue
        across, up, *rest = part.box.axes
        own = part.box.to_local(own)
        shares = (across.interpolation(own[:, 0]).T @ up.interpolation(own[:, 1])).ravel() / kept.sum()
        nodes, layers, depth = np.flatnonzero(shares), np.zeros(1, dtype=np.intp), 1
        if along:
            lengths = rest[0].integral(*along)
            layers, depth = np.flatnonzero(lengths), len(lengths)
            lengths = lengths[layers]
        points.append(part.first + nodes * depth + layers[:, None])
        weights.append(shares[nodes])
        conductivity += part.material.conductivity * len(own) / kept.sum()
    resistance = 1 / (film(run.pipe) * np.pi * run.pipe.diameter)
    resistance += missing_resistance(mesh.edges_across(run.y), mesh.grid[1].edges, wall) / conductivity
    return Sink(run, np.hstack(points), np.concatenate(weights), lengths * kept.mean(), 1 / resistance)


class DutyRecord:
    def __init__(self, mesh: SolverMesh, sinks: list[Sink]) -> None:
        self._pipes, self._sinks = mesh.case.pipes, sinks
        self._most = [(0.0, 0.0)] * len(self._pipes)
        self._rows = {id(sink): _rows_like(mesh, sink.run) for sink in sinks}

    def add(self, days: Array, temperatures: Array) -> None:
        """Steps that lie between two events, with the state before them as the first row."""
        for sink in self._sinks:
            if sink.flows(days[0]):
                wall = temperatures[1:, sink.points] @ sink.weights @ sink.lengths / sink.lengths.sum()
                heat = sink.conductance * (wall - sink.run.pipe.water_temperature)
                top = abs(heat).argmax()
                for row in self._rows[id(sink)]:
                    if abs(heat[top]) > abs(self._most[row][0]):
                        self._most[row] = float(heat[top]), float(days[1 + top])

    def duties(self) -> tuple[Duty, ...]:
        return tuple(
            Duty(heat, day, heat * pipe.length / 1000, heat * pipe.length / (_WATER * pipe.flow))
            if pipe.flow and pipe.length
            else Duty(heat, day, None, None)
            for pipe, (heat, day) in zip(self._pipes, self._most, strict=True)
        )


def _rows_like(mesh: SolverMesh, run: PipeRun) -> set[int]:
    """The run's own row, and that of its mirror image, which is not solved."""
    image = 2 * mesh.mirrors.get(0, math.inf) - run.x
    twins = (other for other in runs(mesh.layout) if (other.y, other.pipe.start) == (run.y, run.pipe.start))
    return {run.row, *(other.row for other in twins if abs(other.x - image) < 2e-6)}
