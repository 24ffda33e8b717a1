"""Temperatures through a pour: one conduction problem from each event to the next."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import combinations
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array, Indices
from xlthermal.climate import ambient
from xlthermal.concrete.heat import adiabatic_rise
from xlthermal.fem import loads
from xlthermal.fem.conduction import conduct
from xlthermal.fem.grid import grid_numbers
from xlthermal.fem.loads import Load
from xlthermal.fem.network import Network
from xlthermal.pour.case import Case
from xlthermal.pour.mesh import Mesh, Part
from xlthermal.units import SECONDS_PER_DAY

_VALUES_AT_ONCE = 100_000  # small enough to stay in the processor's cache


class Frames(NamedTuple):
    """Temperatures at the points that exist, a row a time. The first row repeats the state before.

    At an event come two rows of the same day. The first has each new block at its placing temperature. In
    the second, joints have shared their heat and held faces have their temperature.
    """

    days: Array
    temperatures: Array
    parts: list[Part]

    @property
    def at_event(self) -> bool:
        return bool(self.days[0] == self.days[-1])

    @property
    def shown(self) -> slice:
        """The rows that count as results. The instant after an event depends on the mesh, and does not."""
        return slice(0, 1) if self.at_event else slice(1, None)


def air_temperature(case: Case, days: Array) -> Array:
    """The air's temperature on given days; NaN if the case has no air."""
    air, start = case.ambient, case.analysis.start
    if air is None or air.latitude is None:
        return np.full(len(days), np.nan if air is None else air.temperature, dtype=float)
    assert start is not None and air.elevation is not None and air.amplitude is not None
    month, hour = ambient.calendar(start, days)
    return np.asarray(ambient.air_temperature(air.latitude, air.elevation, month, hour, air.amplitude))


def heat_capacity(part: Part) -> float:
    """Per cubic metre, in W·day/K, since times are in days."""
    return part.material.density * part.material.specific_heat / SECONDS_PER_DAY


class _Body:
    """The parts that exist after a casting, joined into one network."""

    def __init__(self, mesh: Mesh, parts: list[Part]) -> None:
        self.parts = parts
        numbers = _part_at_corners(mesh, parts, grid_numbers([part.box for part in parts]))
        used = np.unique(np.concatenate(numbers))
        self.size = len(used)
        self.nodes = {part.number: used.searchsorted(own) for part, own in zip(parts, numbers, strict=True)}
        self.capacities = [self.spread(p.number, heat_capacity(p) * p.box.volumes) for p in parts]
        self.capacity = np.sum(self.capacities, axis=0)
        links = []
        for part in parts:
            nodes, (first, second, conductance) = self.nodes[part.number], part.box.links()
            links.append((nodes[first], nodes[second], part.material.conductivity * conductance))
        firsts, seconds, conductances = map(np.concatenate, zip(*links, strict=True))
        self.links = firsts, seconds, conductances
        self._gauges = [part.box.interpolation(part.gauges).T if len(part.gauges) else None for part in parts]
        self._node_of = np.zeros(parts[-1].points.stop, dtype=np.intp)
        for part in parts:
            self._node_of[part.nodes] = self.nodes[part.number]

    def spread(self, block: int, values: Array) -> Array:
        """A part's nodal values on the nodes of the whole body."""
        whole = np.zeros(self.size)
        whole[self.nodes[block]] = values
        return whole

    def mixed(self, points: Array) -> Array:
        """Nodal temperatures that hold the same heat as the points do."""
        heats = (
            capacity * self.spread(part.number, points[part.nodes])
            for part, capacity in zip(self.parts, self.capacities, strict=True)
        )
        return sum(heats) / self.capacity

    def at_points(self, nodal: Array) -> Array:
        """Rows of nodal values as rows of values at the points."""
        table = nodal.take(self._node_of, axis=1)
        for part, gauges in zip(self.parts, self._gauges, strict=True):
            if gauges is not None:
                table[:, part.nodes.stop : part.points.stop] = table[:, part.nodes] @ gauges
        return table


def _part_at_corners(mesh: Mesh, parts: list[Part], numbers: list[Indices]) -> list[Indices]:
    """Node numbers with blocks that meet only at a corner kept apart, since no heat crosses a point."""
    bounds = mesh.layout.bounds
    sizes = {
        (i, j): bounds[a.number].common(bounds[b.number]).sizes for (i, a), (j, b) in combinations(enumerate(parts), 2)
    }
    touching = {pair: size.count(0) for pair, size in sizes.items() if min(size) == 0}
    if all(flat == 1 for flat in touching.values()):
        return numbers
    # Every part starts with nodes of its own, and those on a shared face then take the lowest number.
    numbers = [own * len(parts) + i for i, own in enumerate(numbers)]
    joints = [
        (i, j, *np.intersect1d(numbers[i] // len(parts), numbers[j] // len(parts), return_indices=True)[1:])
        for (i, j), flat in touching.items()
        if flat == 1
    ]
    for _ in range(2 ** len(bounds[0].low)):  # no more blocks than this meet at a node
        for i, j, left, right in joints:
            numbers[i][left] = numbers[j][right] = np.minimum(numbers[i][left], numbers[j][right])
    return numbers


class _Surfaces(NamedTuple):
    """What the exposed faces do to each node in one stage."""

    film: Array
    to_air: Array
    inflow: Array
    """Film times temperature, where a face has a temperature of its own."""
    held: dict[float, Array]


def _surfaces(mesh: Mesh, body: _Body, day: float) -> _Surfaces:
    film, to_air, inflow = np.zeros((3, body.size))
    held: dict[float, Array] = {}
    boxes = {part.number: part.box for part in body.parts}
    for patch in mesh.patches:
        condition = mesh.layout.condition(patch, day)
        if condition is None or condition.film == 0:
            continue
        areas = body.spread(patch.block, boxes[patch.block].face(*patch.bounds))
        if condition.film is None:
            assert condition.temperature is not None
            held[condition.temperature] = held.get(condition.temperature, 0.0) + (areas > 0) * 1.0
            continue
        film += condition.film * areas
        if condition.temperature is None:
            to_air += condition.film * areas
        else:
            inflow += condition.film * condition.temperature * areas
    # Where faces held at two temperatures meet, the node takes their mean.
    total = np.maximum(sum(held.values()), 1.0)
    return _Surfaces(film, to_air, inflow, {level: count / total for level, count in held.items()})


def _hydration(body: _Body, times: Array) -> list[Load]:
    """A load for each curve of heat. Plain curves of one rate differ only in size, so they share a load."""
    found: dict[object, Load] = {}
    for part, capacity in zip(body.parts, body.capacities, strict=True):
        mix = part.material
        if mix.heat == "adiabatic" and part.block.cast is not None:
            assert mix.rise is not None and mix.rate is not None
            to_come = mix.rise - adiabatic_rise(times[0] - part.start, mix.rise, mix.rate)
            curve = partial(adiabatic_rise, ultimate=1.0, rate=mix.rate)
            pattern = to_come * capacity + (found[mix.rate].pattern if mix.rate in found else 0.0)
            found[mix.rate] = Load(pattern, loads.rate_of(curve, times - times[0]))  # type: ignore[arg-type]
    return list(found.values())


def temperatures(mesh: Mesh, stages: list[Array]) -> Iterator[Frames]:
    state = np.empty(0)
    body = None
    for times in stages:
        parts = [part for part in mesh.parts if part.start <= times[0]]
        if not parts:
            continue
        if body is None or len(parts) > len(body.parts):
            placed = [np.full(p.points.stop - p.first, p.block.temperature) for p in parts if p.first >= len(state)]
            state, body = np.concatenate([state, *placed]), _Body(mesh, parts)
        surfaces = _surfaces(mesh, body, times[0])
        start = body.mixed(state)
        if surfaces.held:
            shares = np.array(list(surfaces.held.values()))
            start = np.where(shares.any(axis=0), np.array(list(surfaces.held)) @ shares, start)
        table = np.vstack([state, body.at_points(start[None])])
        yield Frames(times[[0, 0]], table, parts)

        # Measured from the air's temperature, a case in constant air has one load fewer.
        air = loads.sampled(partial(air_temperature, mesh.case), times)
        datum = air[0, 0] if surfaces.to_air.any() else start[0]
        flows = [
            Load(surfaces.inflow - datum * (surfaces.film - surfaces.to_air), loads.steady(times)),
            Load(surfaces.to_air, air - datum),
            *_hydration(body, times),
        ]
        flows = [load for load in flows if load.pattern.any() and abs(load.signal).max() > 1e-12]
        held = [Load(share, (level - datum) * loads.steady(times)) for level, share in surfaces.held.items()]
        network = Network(body.capacity, *body.links, surfaces.film)
        weights, basis = conduct(network, start - datum, flows, held, times)
        weights = np.column_stack([weights, np.full(len(weights), datum)])
        basis = np.vstack([body.at_points(basis), np.ones(len(state))])
        state, rows = table[-1], max(8, _VALUES_AT_ONCE // len(state))
        for first in range(0, len(weights), rows):
            some = weights[first : first + rows]
            table = np.empty((len(some) + 1, len(state)))
            table[0] = state
            state = np.matmul(some, basis, out=table[1:])[-1]
            yield Frames(times[first : first + len(table)], table, parts)
