"""The blocks that exist at one time as a network for heat, with what their faces and pipes do to it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import sparse

from xlthermal.arrays import Array
from xlthermal.fem.frontal import Substructure
from xlthermal.fem.network import Network
from xlthermal.pour.case.sun import Facing
from xlthermal.pour.heat.cooling import Sink
from xlthermal.pour.model.numbering import banded_numbers
from xlthermal.pour.model.solver_mesh import SolverMesh
from xlthermal.pour.model.solver_part import SolverPart
from xlthermal.units import SECONDS_PER_DAY

_BULKY = 1500  # nodes of a solid, past which iterating is quicker than factoring
_LEAF = 40  # tetrahedra in the smallest front, since a node has only one unknown


def heat_capacity(part: SolverPart) -> float:
    """Per cubic metre, in W·day/K, since times are in days."""
    return part.material.density * part.material.specific_heat / SECONDS_PER_DAY


def capacities(parts: list[SolverPart]) -> Array | sparse.csr_array:
    """Return the capacities of the parts' nodes in turn. Tetrahedra have a matrix between their nodes."""
    matrices = [heat_capacity(part) * part.box.mass for part in parts if part.box.mass is not None]
    if matrices:
        return sparse.csr_array(sparse.block_diag(matrices))
    return np.concatenate([np.empty(0), *(heat_capacity(part) * part.box.volumes for part in parts)])


class Body:
    """The parts that exist after a casting, joined into one network."""

    def __init__(self, mesh: SolverMesh, parts: list[SolverPart]) -> None:
        self.parts = parts
        self.size, self.nodes = banded_numbers(mesh, parts)
        self.capacity = np.sum([self.spread(p.number, heat_capacity(p) * p.box.shares) for p in parts], axis=0)
        links = []
        for part in parts:
            nodes, (first, second, conductance) = self.nodes[part.number], part.box.links()
            links.append((nodes[first], nodes[second], part.material.conductivity * conductance))
        firsts, seconds, conductances = map(np.concatenate, zip(*links, strict=True))
        self.links = firsts, seconds, conductances
        self.node_of = np.zeros(parts[-1].points.stop, dtype=np.intp)
        for part in parts:
            self.node_of[part.nodes] = self.nodes[part.number]
        self.mass: sparse.csr_array | None = None
        self.dissection: Substructure | None = None
        if not isinstance(matrix := capacities(parts), np.ndarray):
            nodes, entries = np.concatenate([self.nodes[part.number] for part in parts]), matrix.tocoo()
            self.mass = sparse.csr_array((entries.data, (nodes[entries.row], nodes[entries.col])))
            elements = np.vstack([self.nodes[part.number][part.box.elements] for part in parts])
            middles = np.vstack([part.box.coordinates.T[part.box.elements].mean(axis=1) for part in parts])
            self.dissection = Substructure(elements, middles, nodes[:0], np.ones((self.size, 1), dtype=bool), _LEAF)

    def spread(self, block: int, values: Array) -> Array:
        """A part's nodal values on the nodes of the whole body."""
        return np.bincount(self.nodes[block], values, self.size)

    def mixed(self, points: Array) -> Array:
        """Nodal temperatures that hold the same heat as the points do."""
        heats = (self.spread(p.number, heat_capacity(p) * p.box.shares * points[p.nodes]) for p in self.parts)
        return sum(heats) / self.capacity

    def at_points(self, nodal: Array) -> Array:
        """Rows of nodal values as rows of values at the points."""
        table = nodal.take(self.node_of, axis=1)
        for part in self.parts:
            if part.to_sample_points is not None:
                table[:, part.nodes.stop : part.points.stop] = table[:, part.nodes] @ part.to_sample_points
        return table


class Surfaces(NamedTuple):
    """What the exposed faces do to each node in one stage."""

    film: Array
    to_air: Array
    inflow: Array
    """Film times temperature, where a face has a temperature of its own or loses heat to the sky."""
    held: dict[float, Array]
    to_sun: dict[Facing, Array]
    """The inflow for each W/m² on the faces that look one way."""


def surfaces_on(mesh: SolverMesh, body: Body, day: float) -> Surfaces:
    film, to_air, inflow = np.zeros((3, body.size))
    held: dict[float, Array] = {}
    to_sun: dict[Facing, Array] = {}
    parts = {part.number: part for part in body.parts}
    for patch in mesh.patches:
        condition = mesh.layout.condition(patch, day)
        if condition is None or condition.film == 0:
            continue
        areas = body.spread(patch.block, parts[patch.block].areas_on(patch))
        if condition.film is None:
            assert condition.temperature is not None
            held[condition.temperature] = held.get(condition.temperature, 0.0) + (areas > 0) * 1.0
            continue
        film += condition.film * areas
        if condition.temperature is None:
            to_air += condition.film * areas
        else:
            inflow += condition.film * condition.temperature * areas
        if lit := mesh.layout.sunlit(patch, day):
            inflow += condition.film * lit.by_sky * areas
            to_sun[lit.facing] = to_sun.get(lit.facing, 0.0) + condition.film * lit.by_sun * areas
    # Where faces held at two temperatures meet, the node takes their mean.
    total = np.maximum(sum(held.values()), 1.0)
    return Surfaces(film, to_air, inflow, {level: count / total for level, count in held.items()}, to_sun)


def network_of(mesh: SolverMesh, body: Body, surfaces: Surfaces, sinks: list[Sink]) -> tuple[Network, Array]:
    """The network with its films and running pipes, and the heat that flows in from fixed temperatures."""
    links, leak, inflow = [body.links], surfaces.film.copy(), surfaces.inflow.copy()
    for sink in sinks:
        # The sink adds G w wᵀ to the matrix. As the weights w sum to 1, that is a leak less some links.
        nodes = body.node_of[sink.points]
        shares = np.outer(sink.conductance * sink.lengths, sink.weights)
        np.add.at(leak, nodes, shares)
        np.add.at(inflow, nodes, shares * sink.run.pipe.water_temperature)
        i, j = np.triu_indices(len(sink.weights), 1)
        apart = nodes[0, i] != nodes[0, j]
        i, j = i[apart], j[apart]
        links.append((nodes[:, i].ravel(), nodes[:, j].ravel(), -(shares[:, i] * sink.weights[j]).ravel()))
    first, second, conductance = map(np.concatenate, zip(*links, strict=True)) if sinks else body.links
    is_bulky = body.dissection is not None or (mesh.dimension == 3 and body.size > _BULKY)
    return Network(body.capacity, first, second, conductance, leak, is_bulky, body.mass, body.dissection), inflow
