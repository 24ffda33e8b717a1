"""The shape of some CAD concrete: how thick it is from place to place, and where its core lies."""

from __future__ import annotations

from collections.abc import Collection
from functools import cached_property

import numpy as np

from xlthermal.arrays import Array, Point
from xlthermal.pour.case.solids.body import CadBody
from xlthermal.pour.case.solids.skin import Skin, dots, thinned

_CORE = 0.25
"""The core is this share of the thickness, or more, from every face and joint."""
_NEAR_CORE = 0.245
"""Beside a curved face, a point only comes close to the core's boundary."""
_BALL_REACH = 1.75
"""A place is as thick as the largest ball inside the concrete that is within this many radii: a cube's corner is at √3."""
_MOST_SEEDS = 2000


class Balls:
    """Balls that fit inside some concrete. They give its thickness from place to place."""

    def __init__(self, centres: Array, skin: Skin) -> None:
        self.centres, self.radii = centres, np.maximum(skin.nearest(centres).depths, 0.0)

    def thickness_at(self, points: Array) -> Array:
        squares = dots(points, points)[:, None] + dots(self.centres, self.centres) - 2 * points @ self.centres.T
        is_near = squares <= (_BALL_REACH * self.radii) ** 2
        is_near[np.arange(len(points)), (squares / np.maximum(self.radii, 1e-6) ** 2).argmin(axis=1)] = True
        return np.asarray(2 * (is_near * self.radii).max(axis=1, initial=0.0))


class CadShape:
    """One block, as a part of its lift. It answers as `shape.Shape` does. Points are given one to a row."""

    is_half_across = False

    def __init__(self, body: CadBody, block: int, lift: Collection[int]) -> None:
        self.own, self.lift = body.skin([block]), body.skin(lift)
        low, high = self.own.extent
        self._halved = [axis for axis in body.mirrors if low[axis] < -1e-6 and high[axis] > 1e-6]
        """The mirrors that pass through the block. Only the points on one side of them are needed."""
        area = self.own.areas.sum()
        rough_thickness = 2 * (self.own.areas @ dots(self.own.triangles[:, 0], self.own.normals) / 3) / area
        self._spacing = max(rough_thickness / 3, np.sqrt(area / 2 ** len(self._halved) / _MOST_SEEDS))
        seeds, normals = self.own.scattered(self._spacing)
        is_kept = self.is_solved(seeds)
        self._seeds, self._inwards = seeds[is_kept], -normals[is_kept]
        self.middles = self._between_faces()
        """Points halfway between opposite faces."""
        self._balls = Balls(self.middles, self.lift)
        self.thickness = float(2 * self._balls.radii.max())

    def is_solved(self, points: Array) -> Array:
        return np.asarray((points[:, self._halved] >= -1e-9).all(axis=1))

    def _solved(self, points: Array) -> Array:
        images = points.copy()
        images[:, self._halved] = abs(points[:, self._halved])
        return images

    def _between_faces(self) -> Array:
        starts = self._seeds + 1e-3 * self._inwards
        halfway = self._solved(starts + self._inwards * (self.own.reaches(starts, self._inwards)[:, None] - 1e-3) / 2)
        points = np.vstack([halfway[thinned(halfway, self._spacing / 2)], self.own.centroid])
        return points[self.own.holds(points, 0.0)]

    @cached_property
    def centre(self) -> Array:
        """Of the deepest points, the nearest to the centroid."""
        deepest = self.middles[self._balls.radii >= 0.49 * self.thickness]
        return np.asarray(deepest[np.linalg.norm(deepest - self.own.centroid, axis=1).argmin()])

    def _thickness_at(self, points: Array) -> Array:
        return self._balls.thickness_at(self._solved(points))

    def in_core(self, points: Array) -> Array:
        return self.lift.nearest(points).depths >= _NEAR_CORE * self._thickness_at(points)

    def _pushed_in(self, points: Array, pushes: int) -> Array:
        """Move each point away from its nearest face until it is in the core. One in a corner needs three pushes."""
        points, moving = points.copy(), np.arange(len(points))
        for _ in range(pushes):
            depths, places, normals = self.lift.nearest(points[moving])
            cover = _CORE * self._thickness_at(points[moving])
            inwards = np.where(
                depths[:, None] > 1e-4, (points[moving] - places) / np.maximum(depths, 1e-4)[:, None], -normals
            )
            is_short = depths < 0.995 * cover
            moving = moving[is_short]
            points[moving] = (places + cover[:, None] * inwards)[is_short]
        return points

    @cached_property
    def core_points(self) -> Array:
        """They lie on the core's boundary, halfway to the middle, and in the middle."""
        depths = self._thickness_at(self._seeds)[:, None] * self._inwards
        layers = [self._seeds + 1e-3 * self._inwards, *(self._seeds + share * depths for share in (0.375, 0.5))]
        points = self._solved(self._pushed_in(np.vstack([own[thinned(own, self._spacing / 2)] for own in layers]), 4))
        points = points[thinned(points, self._spacing / 3)]
        return np.vstack([points[self.in_core(points) & self.own.holds(points, 1e-6)], self.centre])

    def region(self, point: Point) -> str:
        """Whether a point is in the `core`, near one `face`, or near an `edge` or a corner."""
        places = np.array([point])
        return "core" if self.in_core(places)[0] else "face" if self.in_core(self._pushed_in(places, 1))[0] else "edge"

    def chords(self, point: Point) -> Array:
        """Return the length of the lift through a point, along each axis."""
        return np.array([self.lift.chords(np.array([point]), axis)[0] for axis in np.eye(3)])


def shape_of(body: CadBody, block: int, lift: Collection[int]) -> CadShape:
    return body.remembered((block, frozenset(lift)), lambda: CadShape(body, block, lift))
