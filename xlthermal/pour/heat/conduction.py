"""Temperatures through a pour: one conduction problem from each event to the next."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial
from typing import NamedTuple, TypeVar

import numpy as np

from xlthermal.arrays import Array
from xlthermal.concrete.heat import adiabatic_rise
from xlthermal.concrete.kinetics import Kinetics
from xlthermal.errors import refusal
from xlthermal.fem import loads
from xlthermal.fem.conduction import conduct
from xlthermal.fem.loads import Load
from xlthermal.fem.network import Network
from xlthermal.fem.stepping import NotConvergedError, Stepper
from xlthermal.pour.case import hydration, sun
from xlthermal.pour.case.air import air_temperature
from xlthermal.pour.heat.body import Body, Surfaces, capacities, heat_capacity, network_of, surfaces_on
from xlthermal.pour.heat.cooling import Sink
from xlthermal.pour.heat.sources import sources_of
from xlthermal.pour.heat.steps import TimeSteps
from xlthermal.pour.model.mesh import Part
from xlthermal.pour.model.solver_mesh import SolverMesh
from xlthermal.pour.model.solver_part import SolverPart
from xlthermal.text import say

_VALUES_AT_ONCE = 300_000  # small enough to stay in the processor's cache
_FEM_BATCH = 48  # steps; FEM stress checks a few of each batch against the whole mesh


class _Stage(NamedTuple):
    body: Body
    surfaces: Surfaces
    network: Network
    inflow: Array
    air: Array
    start: Array
    times: Array
    sunshine: list[Load]


def temperatures(mesh: SolverMesh, stages: list[Array], sinks: list[Sink]) -> Iterator[TimeSteps]:
    state = np.empty(0)
    body = None
    clocks = np.zeros(mesh.size)
    least_rows = _FEM_BATCH if mesh.is_elastic else 8
    for times in stages:
        parts = [part for part in mesh.parts if part.start <= times[0]]
        if not parts:
            continue
        if body is None or len(parts) > len(body.parts):
            placed = [np.full(p.points.stop - p.first, p.block.temperature) for p in parts if p.first >= len(state)]
            state, body = np.concatenate([state, *placed]), Body(mesh, parts)
        surfaces = surfaces_on(mesh, body, times[0])
        start = body.mixed(state)
        if surfaces.held:
            shares = np.array(list(surfaces.held.values()))
            start = np.where(shares.any(axis=0), np.array(list(surfaces.held)) @ shares, start)
        table = np.vstack([state, body.at_points(start[None])])
        yield TimeSteps(times[[0, 0]], table, parts)

        network, inflow = network_of(mesh, body, surfaces, [sink for sink in sinks if sink.flows(times[0])])
        air = loads.sampled(partial(air_temperature, mesh.case), times)
        sunshine = [
            Load(pattern, loads.sampled(partial(sun.irradiance, mesh.case, facing), times))
            for facing, pattern in surfaces.to_sun.items()
        ]
        stage = _Stage(body, surfaces, network, inflow, air, start, times, sunshine)
        is_linear = all(part.material.heat == "adiabatic" for part in heating(parts))
        state, rows = table[-1], max(least_rows, _VALUES_AT_ONCE // len(state))
        for days, table in _linear(stage, rows) if is_linear else _stepped(mesh, stage, clocks, rows):
            table[0], state = state, table[-1]
            yield TimeSteps(days, table, parts)


SomePart = TypeVar("SomePart", bound=Part)


def heating(parts: Iterable[SomePart]) -> list[SomePart]:
    return [part for part in parts if part.material.heat != "none" and part.block.cast is not None]


def _curves(body: Body, times: Array) -> list[Load]:
    """A load for each curve of heat. Plain curves of one rate differ only in size, so they share a load."""
    found: dict[object, Load] = {}
    for part in heating(body.parts):
        mix, age = part.material, times[0] - part.start
        assert mix.rise is not None and mix.rate is not None
        capacity = body.spread(part.number, heat_capacity(part) * part.box.volumes)
        curve = partial(adiabatic_rise, ultimate=1.0, rate=mix.rate)
        if mix.shape == 1 and age >= mix.delay - 1e-9:
            key: object = mix.rate
            size, ages = mix.rise * (1 - curve(age, delay=mix.delay)), times - times[0]
        else:
            key = mix.name, part.start
            size, ages, curve = mix.rise, times - part.start, partial(curve, delay=mix.delay, shape=mix.shape)
        pattern = size * capacity + (found[key].pattern if key in found else 0.0)
        found[key] = Load(pattern, loads.rate_of(curve, ages))  # type: ignore[arg-type]
    return list(found.values())


def _linear(stage: _Stage, rows: int) -> Iterator[tuple[Array, Array]]:
    """Days and temperatures at the points, some rows at a time. The first row is left for the state before."""
    body, surfaces, network, inflow, air, start, times, sunshine = stage
    # Measured from the air's temperature, a case in constant air has one load fewer.
    datum = air[0, 0] if surfaces.to_air.any() else start[0]
    flows = [
        Load(inflow - datum * (network.leak - surfaces.to_air), loads.steady(times)),
        Load(surfaces.to_air, air - datum),
        *sunshine,
        *_curves(body, times),
    ]
    flows = [load for load in flows if load.pattern.any() and abs(load.signal).max() > 1e-12]
    held = [Load(share, (level - datum) * loads.steady(times)) for level, share in surfaces.held.items()]
    weights, basis = conduct(network, start - datum, flows, held, times)
    weights = np.column_stack([weights, np.full(len(weights), datum)])
    basis = body.at_points(basis)
    basis = np.vstack([basis, np.ones(basis.shape[1])])
    for first in range(0, len(weights), rows):
        some = weights[first : first + rows]
        table = np.empty((len(some) + 1, basis.shape[1]))
        np.matmul(some, basis, out=table[1:])
        yield times[first : first + len(table)], table


def _stepped(mesh: SolverMesh, stage: _Stage, clocks: Array, rows: int) -> Iterator[tuple[Array, Array]]:
    """As `_linear`. `clocks` holds each point's equivalent time, and is brought up to the end of the stage."""
    body, surfaces, network, inflow, air, start, times, sunshine = stage
    groups: dict[Kinetics, list[SolverPart]] = {}
    for part in heating(body.parts):
        groups.setdefault(hydration.model_of(mesh.case, part.material), []).append(part)
        if part.material.heat == "adiabatic":
            clocks[part.nodes] = times[0] - part.start
    owns = [np.r_[tuple(part.nodes for part in parts)] for parts in groups.values()]
    heated = [(model, body.node_of[own]) for model, own in zip(groups, owns, strict=True)]
    sources = sources_of(heated, capacities([part for parts in groups.values() for part in parts]))
    points = np.concatenate([np.empty(0, dtype=np.intp), *owns])
    held = np.where(sum(surfaces.held.values(), np.zeros(body.size)) > 0, start, np.nan)
    flows = [Load(inflow, loads.steady(times)), *([Load(surfaces.to_air, air)] if surfaces.to_air.any() else [])]
    flows += sunshine
    days, fields = [times[0]], [start]
    try:
        for state in Stepper(network, sources, held, mesh.fineness).march(start, clocks[points], flows, times):
            days.append(state.time)
            fields.append(state.temperature)
            if len(days) > rows or state.time == times[-1]:
                clocks[points] = state.clocks
                yield np.array(days), body.at_points(np.array(fields))
                days, fields = days[-1:], fields[-1:]
    except NotConvergedError as error:
        cause = say(
            "the heat of hydration does not converge on day {time:.3g}; check the constants of the heat model",
            time=error.time,
        )
        raise refusal(("materials",), cause) from None
