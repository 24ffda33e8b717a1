"""The points at which a lift's crack index is judged. They follow from its shape alone, and never from the mesh."""

from __future__ import annotations

import math
from itertools import pairwise

import numpy as np

from xlthermal.arrays import Array
from xlthermal.pour.case import joints, pipes
from xlthermal.pour.case.bounds import Bounds, widest
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.case.lifts import Lift
from xlthermal.pour.case.prisms import SAME, distances
from xlthermal.pour.case.shape import Shape

_CLOSEST, _WIDEST = 1 / 8, 1 / 2
"""The spacing of the points at an end and far from it, as shares of the thickness."""
_THROUGH = 17
"""Points from one face to the other. Nine of them are in the core."""
_GROWTH = 0.35
"""Between those two, the spacing is this share of the distance from the end."""
_MOST_SPACES = 32
"""Along a long and thin member, the widest spacing is this share of its length."""
_FROM_JOINT = 1 / 4
"""Of a panel's length. Nearer to an induced joint, the stress is that of the joint's own crack."""


def core_points(layout: Layout, lift: Lift, shape: Shape) -> Array:
    """Return the sample points of the core, one to a row. They fill the core, right up to its boundary."""
    points = np.vstack([_in_prism(layout, prism) for prism in shape.whole_prisms])
    points = _drawn_in(layout, lift, _in_panels(layout, lift, points))
    points = _around_pipes(layout, _distinct(shape.nearest_in_core(points)))
    points = _drawn_in(layout, lift, points[shape.in_core(points)])
    return points if len(points) else shape.centre[None]


def surface_points(layout: Layout, lift: Lift, panel: Bounds, thickness: float) -> Array:
    """Return the sample points on one of the panels of `faces_of`, one to a row."""
    points = filled(panel, [_levels(size, thickness, math.inf) for size in (widest(panel), *panel.sizes[1:])])
    return _drawn_in(layout, lift, _distinct(_in_panels(layout, lift, points)))


def _in_prism(layout: Layout, prism: Bounds) -> Array:
    sizes = (widest(prism), *prism.sizes[1:])
    between_pipes = min((2 * run.near for run in pipes.runs(layout)), default=math.inf)
    widest_spacings = (between_pipes, between_pipes, math.inf)
    return filled(prism, [_levels(size, min(sizes), most) for size, most in zip(sizes, widest_spacings, strict=False)])


def _levels(size: float, thickness: float, most: float) -> Array:
    """Shares of a length, from 0 to 1. They are symmetric, and close together near the ends."""
    if size < SAME:
        return np.zeros(1)
    if size < thickness + SAME:
        return np.linspace(0, 1, _THROUGH)
    widest_spacing = max(min(_WIDEST * thickness, most), size / _MOST_SPACES / (1 if most == math.inf else 4))
    places = [0.0]
    while True:
        spacing = min(max(_GROWTH * places[-1], _CLOSEST * thickness), widest_spacing)
        if places[-1] + 1.4 * spacing > size / 2:
            break
        places.append(places[-1] + spacing)
    half = np.array(places) / size
    return np.concatenate([half, [0.5], 1 - half[::-1]])


def filled(box: Bounds, shares: list[Array]) -> Array:
    """Across a trapezoid, the shares are of its width at each height."""
    grid = np.stack(np.meshgrid(*shares, indexing="ij"), axis=-1).reshape(-1, len(shares))
    points = box.low + grid * box.sizes
    left, right = (x + slope * (points[:, 1] - box.low[1]) for x, slope in zip(box.sides, box.slopes, strict=False))
    points[:, 0] = left + grid[:, 0] * (right - left)
    return points


def _drawn_in(layout: Layout, lift: Lift, points: Array) -> Array:
    """Leave out the points that lie beyond a plane of symmetry."""
    return points[distances((layout.bounds[block] for block in lift.blocks), points) < 10 * SAME]


def away_from_joints(layout: Layout, lift: Lift, places: Array) -> Array:
    """Places along z. One near an induced joint moves to where the judged part of its panel begins."""
    cuts = [joint.z for joint in joints.cutting(layout, lift)]
    boxes, moved = [layout.bounds[block] for block in lift.blocks], places.copy()
    ends = sorted({min(box.low[2] for box in boxes), *cuts, max(box.high[2] for box in boxes)})
    for front, back in pairwise(ends):
        margin, is_in = _FROM_JOINT * (back - front), (front <= places) & (places <= back)
        moved[is_in] = np.clip(places[is_in], front + margin * (front in cuts), back - margin * (back in cuts))
    return moved


def _in_panels(layout: Layout, lift: Lift, points: Array) -> Array:
    """With the ends of the judged part of each panel, wherever the points pass a joint."""
    cuts = [joint.z for joint in joints.cutting(layout, lift)]
    passed = [z for z in cuts if len(points) and points[:, 2].min() < z < points[:, 2].max()]
    if cuts:
        section = np.unique(points[:, :2], axis=0)
        beside = [np.column_stack([section, np.full(len(section), z + side)]) for z in passed for side in (-SAME, SAME)]
        points = np.vstack([points, *beside])
        points[:, 2] = away_from_joints(layout, lift, points[:, 2])
    return points


def _around_pipes(layout: Layout, points: Array) -> Array:
    """The chill at a cooling pipe is local. Points stand on the edge of its zone, and none inside."""
    runs = pipes.runs(layout)
    if not runs:
        return points
    along = np.unique(points[:, 2:], axis=0) if points.shape[1] == 3 else np.empty((1, 0))
    centres, reaches = np.array([(run.x, run.y) for run in runs]), np.array([run.near for run in runs])
    sides = np.vstack([centres + np.outer(reaches, way) for way in ((1, 0), (-1, 0), (0, 1), (0, -1))])
    points = np.vstack([points, np.hstack([sides.repeat(len(along), axis=0), np.tile(along, (len(sides), 1))])])
    for centre, reach in zip(centres, reaches, strict=True):
        points = points[abs(points[:, :2] - centre).max(axis=1) > reach - 1e-6]
    return points


def _distinct(points: Array) -> Array:
    return np.unique(points.round(7) + 0.0, axis=0)
