"""A closed surface of flat triangles: distances to it, rays through it and cuts across it. Points are given one to a row."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array, Indices

_PAIRS_AT_ONCE = 1_000_000
_ASIDE = np.array([3.1e-6, 1.7e-6, 2.3e-6])
"""In m. Rays and cuts are moved by this much, so that they do not run exactly through an edge."""


class Nearest(NamedTuple):
    depths: Array
    """The distance from the surface. It is negative outside."""
    places: Array
    normals: Array
    """Outwards."""


def dots(a: Array, b: Array) -> Array:
    return np.einsum("...k,...k->...", a, b)


def on_segments(points: Array, starts: Array, ends: Array) -> Array:
    """Return the nearest place on each segment."""
    along = ends - starts
    return starts + np.clip(dots(points - starts, along) / dots(along, along), 0, 1)[..., None] * along


def thinned(points: Array, spacing: float) -> Indices:
    """Choose one point in each cube of a grid: the nearest to the cube's centre."""
    cells = np.round(points / spacing)
    order = np.argsort(np.linalg.norm(points - cells * spacing, axis=1), kind="stable")
    return order[np.unique(cells[order].astype(np.int64) @ [1 << 40, 1 << 20, 1], return_index=True)[1]]


class Skin:
    def __init__(self, triangles: Array) -> None:
        """`triangles` go by triangle, corner and axis. The corners run anticlockwise, as seen from outside."""
        self.triangles, self._middles = triangles, triangles.mean(axis=1)
        doubled = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
        self.areas = np.linalg.norm(doubled, axis=1) / 2
        self.normals = doubled / (2 * self.areas[:, None])
        self._radii = np.linalg.norm(triangles - self._middles[:, None], axis=2).max(axis=1)

    @cached_property
    def extent(self) -> Array:
        return np.array([self.triangles.min(axis=(0, 1)), self.triangles.max(axis=(0, 1))])

    @cached_property
    def centroid(self) -> Array:
        cones = self.areas * dots(self._middles, self.normals)
        return np.asarray(0.75 * cones @ self._middles / cones.sum())

    def _batches(self, points: Array) -> Iterator[Array]:
        step = max(1, _PAIRS_AT_ONCE // len(self.triangles))
        return (points[first : first + step] for first in range(0, max(len(points), 1), step))

    def nearest(self, points: Array) -> Nearest:
        return Nearest(*map(np.concatenate, zip(*map(self._nearest, self._batches(points)), strict=True)))

    def _nearest(self, points: Array) -> Nearest:
        squares = dots(points, points)[:, None] + dots(self._middles, self._middles) - 2 * points @ self._middles.T
        apart = np.sqrt(np.maximum(squares, 0.0))
        rows, tried = np.nonzero(apart - self._radii <= apart.min(axis=1, keepdims=True))
        own, corners, normals = points[rows], self.triangles[tried], self.normals[tried]
        following = corners[:, [1, 2, 0]]
        heights = dots(own - corners[:, 0], normals)
        is_over = dots(np.cross(following - corners, own[:, None] - corners), normals[:, None]).min(axis=1) >= 0
        on_edges = on_segments(own[:, None], corners, following)
        edge = dots(on_edges - own[:, None], on_edges - own[:, None]).argmin(axis=1)
        places = np.where(is_over[:, None], own - heights[:, None] * normals, on_edges[np.arange(len(own)), edge])
        distances = np.linalg.norm(places - own, axis=1)
        # At an edge two triangles are equally near. The one that faces the point tells on which side it is.
        order = np.lexsort((distances - 1e-4 * abs(heights), rows))
        best = order[rows[order].searchsorted(np.arange(len(points)))]
        return Nearest(np.copysign(distances[best], -heights[best]), places[best], normals[best])

    def holds(self, points: Array, margin: float) -> Array:
        return self.nearest(points).depths >= -margin

    def reaches(self, points: Array, directions: Array) -> Array:
        """Return how far each ray goes before it leaves the solid. There is one direction, or one for each point."""
        a, b, c = self.triangles.swapaxes(0, 1)
        edges = [np.hstack([np.cross(start, end), end - start]) for start, end in ((a, b), (b, c), (c, a))]
        found = []
        for rays in self._batches(np.hstack([points + _ASIDE, np.broadcast_to(directions, points.shape)])):
            starts, ways = rays[:, :3], rays[:, 3:]
            lines = np.hstack([ways, np.cross(starts, ways)])  # Plücker's coordinates
            rows, hit = np.nonzero((lines @ edges[0].T >= 0) & (lines @ edges[1].T >= 0) & (lines @ edges[2].T >= 0))
            paces = np.maximum(dots(ways[rows], self.normals[hit]), 1e-12)
            lengths = dots(a[hit] - starts[rows], self.normals[hit]) / paces
            reach = np.full(len(rays), np.inf)
            np.minimum.at(reach, rows[lengths > -1e-4], lengths[lengths > -1e-4])
            found.append(np.where(np.isfinite(reach), np.maximum(reach, 0.0), 0.0))
        return np.concatenate(found)

    def chords(self, points: Array, direction: Array) -> Array:
        """Return the length of the solid through each point inside it."""
        return self.reaches(points, direction) + self.reaches(points, -direction)

    def cut(self, axis: int, level: float) -> Array:
        """Return the outline of a cut as segments. They run anticlockwise, as seen from the axis's positive end."""
        heights = self.triangles[:, :, axis] - level - _ASIDE[axis]
        is_cut = (heights.min(axis=1) < 0) & (heights.max(axis=1) >= 0)
        corners, heights = self.triangles[is_cut], heights[is_cut]
        following, next_heights = corners[:, [1, 2, 0]], heights[:, [1, 2, 0]]
        ends = []
        for is_crossing in ((heights >= 0) & (next_heights < 0), (heights < 0) & (next_heights >= 0)):
            share = heights[is_crossing] / (heights - next_heights)[is_crossing]
            ends.append(corners[is_crossing] + share[:, None] * (following - corners)[is_crossing])
        return np.stack(ends, axis=1)

    def section_area(self, axis: int, level: float) -> float:
        segments = self.cut(axis, level)
        return float(np.cross(segments[:, 0], segments[:, 1])[:, axis].sum() / 2)

    def scattered(self, spacing: float) -> tuple[Array, Array]:
        """Return points all over the surface, its edges too, and the outward normal at each."""
        points, normals = [], []
        orders = np.ceil(2 * self._radii / spacing).clip(1, 12).astype(int)
        for order in np.unique(orders):
            shares = np.array([(i, j, order - i - j) for i in range(order + 1) for j in range(order + 1 - i)]) / order
            inset = 0.998 * shares + 0.002 / 3  # so that a point on an edge belongs to one face
            points.append((inset @ self.triangles[orders == order]).reshape(-1, 3))
            normals.append(self.normals[orders == order].repeat(len(shares), axis=0))
        every, facing = np.vstack(points), np.vstack(normals)
        sides = 2 * abs(facing).argmax(axis=1) + (facing.max(axis=1) > -facing.min(axis=1))
        chosen = [own[thinned(every[own], spacing)] for side in range(6) if len(own := np.flatnonzero(sides == side))]
        return every[np.concatenate(chosen)], facing[np.concatenate(chosen)]
