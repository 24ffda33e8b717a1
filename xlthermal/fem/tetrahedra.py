"""A body of cubic tetrahedra, which may be curved."""

from __future__ import annotations

from collections.abc import Collection
from functools import cached_property

import numpy as np
from scipy import sparse

from xlthermal import tetrahedron
from xlthermal.arrays import Array, Indices, Point
from xlthermal.tetrahedron import CORNERS, FACE_WEIGHTS, FACES, NODES, POINTS, WEIGHTS, shapes, slopes

_SHAPES, _SLOPES = shapes(POINTS), slopes(POINTS)
_SEARCH = shapes(tetrahedron.lattice(12) / 12)
_OUTWARDS = np.vstack([np.ones(3), -np.eye(3)])
"""For each face of the plain element, its outward normal times twice its area."""
_EVEN_SHARE = 0.1
_CANDIDATES = 6
"""A curved element may hold a point that lies in the straight form of one of its neighbours."""
_PAIRS_AT_ONCE = 500_000


class Tetrahedra:
    """A `fem.elements.Elements`. Its integration points lie inside the elements, and each is a site of its own."""

    dimension, is_radial = 3, False

    def __init__(self, places: Array, elements: Indices) -> None:
        """`places` has a row for each node, and `elements` a row of 20 nodes in the order of `tetrahedron.LATTICE`."""
        self.coordinates, self.elements, self.size = places.T, elements, len(places)
        self._places = places[elements]
        self.site_count = len(elements) * len(POINTS)
        self.copies = np.arange(self.site_count)

    @cached_property
    def _jacobians(self) -> Array:
        return np.einsum("pdn,enk->epdk", _SLOPES, self._places, optimize=True)

    @cached_property
    def point_weights(self) -> Array:
        return (np.linalg.det(self._jacobians) * WEIGHTS).ravel()

    def _from_nodes(self, weights: Array) -> sparse.csr_array:
        """Return a matrix with a row for each integration point. `weights` go by element, point and node."""
        columns = np.repeat(self.elements, len(POINTS), axis=0).ravel()
        starts = len(NODES) * np.arange(self.site_count + 1)
        return sparse.csr_array((weights.ravel(), columns, starts), shape=(self.site_count, self.size))

    def _assembled(self, blocks: Array) -> sparse.csr_array:
        rows, columns = np.repeat(self.elements, len(NODES), axis=1), np.tile(self.elements, len(NODES))
        return sparse.csr_array((blocks.ravel(), (rows.ravel(), columns.ravel())), shape=(self.size, self.size))

    def _gradients(self) -> Array:
        """Return the slopes of the shape functions, by element, point, axis and node."""
        return np.linalg.inv(self._jacobians) @ _SLOPES

    def gradient(self, along: int) -> sparse.csr_array:
        return self._from_nodes(self._gradients()[:, :, along])

    def links(self) -> tuple[Indices, Indices, Array]:
        roots = self._gradients() * np.sqrt(self.point_weights).reshape(len(self.elements), -1, 1, 1)
        roots = roots.reshape(len(self.elements), -1, len(NODES))
        upper = sparse.triu(self._assembled(roots.swapaxes(1, 2) @ roots), 1, format="coo")
        return upper.row.astype(np.intp), upper.col.astype(np.intp), -upper.data

    @cached_property
    def mass(self) -> sparse.csr_array:
        weights = self.point_weights.reshape(len(self.elements), 1, -1)
        return self._assembled((_SHAPES.T * weights) @ _SHAPES)

    @cached_property
    def volumes(self) -> Array:
        """A node on an edge has none."""
        return self.mass @ np.ones(self.size)

    @cached_property
    def shares(self) -> Array:
        each = self.point_weights.reshape(len(self.elements), -1).sum(axis=1) / len(NODES)
        even = np.bincount(self.elements.ravel(), each.repeat(len(NODES)), self.size)
        return (1 - _EVEN_SHARE) * np.maximum(self.volumes, 0.0) + _EVEN_SHARE * even

    def at_sites(self, table: Array) -> Array:
        return (table[:, self.elements].reshape(-1, len(NODES)) @ _SHAPES.T.astype(table.dtype)).reshape(len(table), -1)

    @cached_property
    def nearest_nodes(self) -> Indices:
        return self.elements[:, _SHAPES.argmax(axis=1)].ravel()

    @property
    def corner_nodes(self) -> Indices:
        diagonals = 2 * np.array(list(np.ndindex(2, 2, 2))) - 1
        return np.unique((diagonals @ self.coordinates).argmax(axis=1))

    def face_vectors(self, elements: Indices, faces: Indices) -> Array:
        """Return the outward normal times each node's share of the area, by face, node of the face, and axis."""
        jacobians = np.einsum("fpdn,fnk->fpdk", slopes(NODES)[FACES[faces]], self._places[elements], optimize=True)
        normals = (np.linalg.inv(jacobians) @ _OUTWARDS[faces][:, None, :, None])[..., 0]
        return normals * (np.linalg.det(jacobians) * FACE_WEIGHTS[faces] / 2)[:, :, None]

    def face_nodes(self, elements: Indices, faces: Indices) -> Indices:
        return self.elements[elements[:, None], FACES[faces]]

    @cached_property
    def _to_corner_weights(self) -> Array:
        """For each element, the matrix that takes (1, x, y, z) to the weights of its corners, as if it were straight."""
        corners = self._places[:, CORNERS]
        return np.linalg.inv(np.concatenate([np.ones((len(corners), 4, 1)), corners], axis=2)).swapaxes(1, 2)

    @cached_property
    def _is_curved(self) -> bool:
        return bool(abs(self._places - NODES @ self._places[:, CORNERS]).max() > 1e-6)

    def _located(self, points: Array) -> tuple[Indices, Array]:
        """Return each point's element, and the shape functions there. A point outside moves to the boundary."""
        found: list[tuple[Indices, Array]] = [(np.empty(0, np.intp), np.empty((0, len(NODES))))]
        step = max(1, _PAIRS_AT_ONCE // len(self.elements))
        found += [self._located_at_once(points[first : first + step]) for first in range(0, len(points), step)]
        return np.concatenate([elements for elements, _ in found]), np.vstack([weights for _, weights in found])

    def _located_at_once(self, points: Array) -> tuple[Indices, Array]:
        matrices = self._to_corner_weights
        weights = (matrices.reshape(-1, 4) @ np.vstack([np.ones(len(points)), points.T])).reshape(-1, 4, len(points))
        depths = (weights / np.linalg.norm(matrices[:, :, 1:], axis=2)[:, :, None]).min(axis=1)
        count = min(_CANDIDATES if self._is_curved else 1, len(depths))
        tried = np.argpartition(-depths, count - 1, axis=0)[:count] if count > 1 else depths.argmax(axis=0)[None]
        elements, aims = tried.ravel(), np.tile(points, (count, 1))
        places, nodes = _inside(weights[elements, :, np.tile(np.arange(len(points)), count)]), self._places[elements]
        for _ in range(3 * self._is_curved):  # Newton's method
            misses = aims - np.einsum("pn,pnk->pk", shapes(places), nodes)
            moves = np.linalg.solve((slopes(places) @ nodes).swapaxes(1, 2), misses[:, :, None])[:, :, 0]
            places = _inside(places + np.column_stack([-moves.sum(axis=1), moves]))
        values = shapes(places)
        misses = np.linalg.norm(aims - np.einsum("pn,pnk->pk", values, nodes), axis=1).reshape(count, -1)
        best = misses.argmin(axis=0) * len(points) + np.arange(len(points))
        return elements[best], values[best]

    def sampler(self, points: Array) -> sparse.csr_array:
        elements, weights = self._located(points)
        starts = len(NODES) * np.arange(len(points) + 1)
        return sparse.csr_array((weights.ravel(), self.elements[elements].ravel(), starts), (len(points), self.size))

    def interpolation(self, points: Array) -> Array:
        return self.sampler(points).toarray()

    def distances(self, points: Array) -> Array:
        """Return about how far each point is outside the elements. It is never less than the true distance."""
        return np.linalg.norm(self.sampler(points) @ self.coordinates.T - points, axis=1)

    def holds(self, points: Array, margin: float = 0.0) -> Array:
        return self.distances(points) <= margin + 1e-6

    def maximum(
        self, values: Array, counted: Array | None = None, mirrors: Collection[tuple[int, float]] = ()
    ) -> tuple[float, Point]:
        top = int(np.where(True if counted is None else counted, values, -np.inf).argmax())
        around = self.elements[(self.elements == top).any(axis=1)]
        around = around if counted is None else around[counted[around].all(axis=1)]
        field = np.append(values[around] @ _SEARCH.T, values[top])
        places = np.vstack([*(_SEARCH @ self.coordinates.T[around]), self.coordinates[:, top]])
        for axis, level in mirrors:
            if abs(self.coordinates[axis, top] - level) < 1e-6:
                field[abs(places[:, axis] - level) > 1e-6] = -np.inf
        return float(field.max()), tuple(places[field.argmax()].tolist())


def _inside(weights: Array) -> Array:
    weights = np.maximum(weights, 0.0)
    return weights / weights.sum(axis=1, keepdims=True)
