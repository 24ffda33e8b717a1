"""Boxes of elements on a rectilinear grid, in any number of dimensions."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from functools import cached_property, reduce

import numpy as np
from scipy import sparse

from xlthermal.arrays import Array, Indices, Point
from xlthermal.fem.basis import NODES, ORDER, SLOPES, WEIGHTS, shapes

_FIRST, _SECOND = np.triu_indices(ORDER + 1, 1)
_COUPLING = -SLOPES[:, _FIRST] * SLOPES[:, _SECOND]
ON_AXIS = 1e-6
"""The radius given to a node on the axis of a ring, which would otherwise have no volume."""
_SEARCH = np.linspace(-1, 1, 33)


class Axis:
    """A run of elements. On a radial axis, integrals carry the factor 2πr."""

    def __init__(self, edges: Array, radial: bool = False) -> None:
        self.edges, self.radial = edges, radial
        self.sizes = edges[1:] - edges[:-1]
        places = edges[:-1, None] + self.sizes[:, None] * NODES
        self.nodes = np.append(places[:, :-1], edges[-1])
        self.elements = ORDER * np.arange(len(self.sizes))[:, None] + np.arange(ORDER + 1)
        self.shares = self.sizes[:, None] * WEIGHTS * (2 * np.pi * np.maximum(places, ON_AXIS) if radial else 1.0)
        self.weights = self._weights(slice(None))

    def _weights(self, elements: slice) -> Array:
        return np.bincount(self.elements[elements].ravel(), self.shares[elements].ravel(), len(self.nodes))

    def edge(self, coordinate: float) -> int:
        """The number of the edge nearest to a coordinate."""
        return int(abs(self.edges - coordinate).argmin())

    def between(self, low: float, high: float) -> Axis:
        return Axis(self.edges[self.edge(low) : self.edge(high) + 1], self.radial)

    def integral(self, low: float, high: float) -> Array:
        """Nodal weights that integrate between two edges or, if they are one edge, pick its node."""
        first, last = self.edge(low), self.edge(high)
        if first < last:
            return self._weights(slice(first, last))
        weights = np.zeros(len(self.nodes))
        weights[ORDER * first] = 2 * np.pi * low if self.radial else 1.0
        return weights

    def links(self) -> tuple[Indices, Indices, Array]:
        """Pairs of nodes and the conductance between them, for unit conductivity and area."""
        conductance = (self.shares / self.sizes[:, None] ** 2) @ _COUPLING
        return self.elements[:, _FIRST].ravel(), self.elements[:, _SECOND].ravel(), conductance.ravel()

    def interpolation(self, at: Array) -> Array:
        """The matrix that takes nodal values to values at given coordinates."""
        nodes, weights = self.stencil(at)
        matrix = np.zeros((len(at), len(self.nodes)))
        matrix[np.arange(len(at))[:, None], nodes] = weights
        return matrix

    def stencil(self, at: Array) -> tuple[Indices, Array]:
        """The nodes that interpolate each coordinate, and their weights: a row a coordinate."""
        element = self.edges[1:-1].searchsorted(at)
        return self.elements[element], shapes((at - self.edges[element]) / self.sizes[element])


def _product(factors: Sequence[Array]) -> Array:
    return reduce(np.multiply.outer, factors).ravel()


class Box:
    """The elements on the product of some axes. Its nodes are numbered with the last axis running fastest.

    Its integration points are each element's own copies of its nodes, numbered in the same way.
    It is a `fem.elements.Elements` whose sites are its nodes.
    """

    mass = None

    def __init__(self, axes: Sequence[Axis]) -> None:
        self.axes = list(axes)
        self.is_radial = self.axes[0].radial
        self.shape = tuple(len(axis.nodes) for axis in self.axes)
        self.size = self.site_count = math.prod(self.shape)
        self.dimension = len(self.axes)

    def to_local(self, points: Array) -> Array:
        """From places, a row each, to their coordinates on the axes. Those differ only where the sides slope."""
        return points

    def to_global(self, local: Array) -> Array:
        return local

    def _within(self, local: Array) -> Array:
        low, high = np.array([axis.edges[[0, -1]] for axis in self.axes]).T
        return np.clip(local, low, high)

    def holds(self, points: Array, margin: float = 0.0) -> Array:
        """Return which points are inside the box. The points are given one to a row."""
        nearest = self.to_global(self._within(self.to_local(points)))
        return abs(nearest - points).max(axis=1) <= margin + 1e-9

    def _local_volumes(self) -> Array:
        return _product([axis.weights for axis in self.axes])

    def _local_point_weights(self) -> Array:
        return _product([axis.shares.ravel() for axis in self.axes])

    @cached_property
    def volumes(self) -> Array:
        """Each node's share of the volume: of the area, in a plane section."""
        return self._local_volumes()

    @property
    def shares(self) -> Array:
        return self.volumes

    @property
    def nearest_nodes(self) -> Indices:
        return self.copies

    @property
    def corner_nodes(self) -> Indices:
        return np.arange(self.size).reshape(self.shape)[np.ix_(*[[0, -1]] * self.dimension)].ravel()

    def at_sites(self, table: Array) -> Array:
        return table

    @cached_property
    def point_weights(self) -> Array:
        """Each integration point's share of the volume."""
        return self._local_point_weights()

    @cached_property
    def indices(self) -> Indices:
        """Each node's number along each axis of the box, with one row for each axis."""
        return np.indices(self.shape).reshape(len(self.shape), -1)

    @cached_property
    def coordinates(self) -> Array:
        """The coordinates of the nodes, with one row for each axis and one column for each node."""
        local = np.array([axis.nodes[index] for axis, index in zip(self.axes, self.indices, strict=True)])
        return self.to_global(local.T).T

    @cached_property
    def copies(self) -> Indices:
        """The node under each integration point."""
        return np.arange(self.size).reshape(self.shape)[np.ix_(*(axis.elements.ravel() for axis in self.axes))].ravel()

    @cached_property
    def elements(self) -> Indices:
        """The nodes of the elements, with one row for each element."""
        counts = [count for axis in self.axes for count in axis.elements.shape]
        order = [*range(0, len(counts), 2), *range(1, len(counts), 2)]
        return self.copies.reshape(counts).transpose(order).reshape(-1, (ORDER + 1) ** len(self.axes))

    def face(self, low: Point, high: Point) -> Array:
        """Each node's share of the area of a flat patch."""
        return _product([axis.integral(a, b) for axis, a, b in zip(self.axes, low, high, strict=True)])

    def gradient(self, along: int) -> sparse.csr_array:
        """From values at the nodes to their slope along one axis at the integration points."""
        count, axis = len(self.copies), self.axes[along]
        shape = [other.elements.size for other in self.axes]
        element, point = np.divmod(np.indices(shape)[along].ravel(), ORDER + 1)
        stride = math.prod(self.shape[along + 1 :])
        nodes = self.copies[:, None] + stride * (np.arange(ORDER + 1) - point[:, None])
        slopes = SLOPES[point] / axis.sizes[element, None]
        starts = (ORDER + 1) * np.arange(count + 1)
        matrix = sparse.csr_array((slopes.ravel(), nodes.ravel(), starts), shape=(count, self.size))
        matrix.eliminate_zeros()
        return matrix

    def links(self) -> tuple[Indices, Indices, Array]:
        """The conduction matrix for unit conductivity, as conductances between pairs of nodes."""
        numbers = np.arange(self.size).reshape(self.shape)
        firsts, seconds, conductances = [], [], []
        for along, axis in enumerate(self.axes):
            first, second, conductance = axis.links()
            firsts.append(numbers.take(first, along).ravel())
            seconds.append(numbers.take(second, along).ravel())
            conductances.append(_product([conductance if n == along else a.weights for n, a in enumerate(self.axes)]))
        return np.concatenate(firsts), np.concatenate(seconds), np.concatenate(conductances)

    def interpolation(self, points: Array) -> Array:
        """The matrix that takes nodal values to values at points, which are given a row each."""
        matrix = np.ones((len(points), 1))
        for axis, at in zip(self.axes, self._within(self.to_local(points)).T, strict=True):
            factor = axis.interpolation(at)
            matrix = (matrix[:, :, None] * factor[:, None, :]).reshape(len(points), -1)
        return matrix

    def sampler(self, points: Array) -> sparse.csr_array:
        """As `interpolation`, for many points."""
        count = len(points)
        nodes, weights = np.zeros((count, 1), dtype=np.intp), np.ones((count, 1))
        for axis, at in zip(self.axes, self._within(self.to_local(points)).T, strict=True):
            own, shares = axis.stencil(at)
            width = nodes.shape[1] * (ORDER + 1)
            nodes = (nodes[:, :, None] * len(axis.nodes) + own[:, None, :]).reshape(count, width)
            weights = (weights[:, :, None] * shares[:, None, :]).reshape(count, width)
        kept = abs(weights) > 1e-9
        starts = np.append(0, kept.sum(axis=1).cumsum())
        return sparse.csr_array((weights[kept], nodes[kept], starts), shape=(count, self.size))

    def resample(self, values: Array, lines: Sequence[Array]) -> Array:
        """Nodal values interpolated to the crossings of given local coordinates along each axis."""
        field = values
        for axis, at in zip(self.axes, lines, strict=True):
            field = (axis.interpolation(at) @ field.reshape(len(axis.nodes), -1)).T
        return field.reshape([len(at) for at in lines])

    def maximum(
        self, values: Array, counted: Array | None = None, mirrors: Collection[tuple[int, float]] = ()
    ) -> tuple[float, Point]:
        """The greatest value of a field and where it is, which may be between nodes.

        `counted` marks the nodes at and between which to look, if not all. A greatest node on one of `mirrors`, each
        an axis and a coordinate, stays on it.
        """
        counted = np.ones(self.size, dtype=bool) if counted is None else counted
        top = int(np.where(counted, values, -np.inf).argmax())
        lines = []
        for along, (axis, node) in enumerate(zip(self.axes, self.indices[:, top], strict=True)):
            stride = math.prod(self.shape[along + 1 :])
            sides = [
                side * (0 <= node + side < len(axis.nodes) and counted[top + side * stride]) for side in (-1, 0, 1)
            ]
            is_off_mirror = (along, self.coordinates[along, top]) not in mirrors
            lines.append(np.interp(_SEARCH, [-1, 0, 1], axis.nodes[node + is_off_mirror * np.array(sides)]))
        field = self.resample(values, lines)
        best = np.unravel_index(field.argmax(), field.shape)
        local = np.array([[at[i] for at, i in zip(lines, best, strict=True)]])
        return float(field[best]), tuple(self.to_global(local)[0].tolist())
