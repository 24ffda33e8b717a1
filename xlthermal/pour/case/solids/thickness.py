"""The thickness of a CAD member, between the reinforced faces of the finished solid."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array
from xlthermal.pour.case.members import X, Y, Z
from xlthermal.pour.case.solids.shape import Balls
from xlthermal.pour.case.solids.skin import Skin, thinned

_MOST_POINTS = 300
_AT_JUNCTION = 1.5
"""A line that is this many times as long as the concrete is thick there runs along another wall, and not across its own."""


class Thickness(NamedTuple):
    value: float
    across: int
    """The axis that is nearest to its direction."""
    is_assumed: bool
    """Whether the shape may be a low wall or a slab, so that the greater thickness was taken."""


def thickness_of(member: Skin, middles: Array, flatness: float, across: int | None) -> Thickness:
    """Return the greatest thickness at some points, which lie halfway between faces.

    Concrete is a slab where it is `flatness` times as wide as it is high. A step on it counts in its thickness.
    `across` is the user's own choice, if any: y for a slab, and x or z for a wall.
    """
    spacing = np.ptp(middles, axis=0).max() / 64 + 1e-3
    while len(chosen := thinned(middles, spacing)) > _MOST_POINTS:
        spacing *= 1.3
    ends = [pick(along) for along in middles.T for pick in (np.argmin, np.argmax)]
    balls = Balls(middles, member)
    points = middles[np.unique([*chosen, *ends, balls.radii.argmax()])]

    directions = _level_directions(member)
    heights = member.chords(points, np.eye(3)[Y])
    chords = np.array([member.chords(points, direction) for direction in directions])
    widths, thickness = chords.min(axis=0), balls.thickness_at(points)
    is_slab = widths >= flatness * heights - 1e-3
    has_step = heights <= np.minimum(widths, _AT_JUNCTION * thickness) + 1e-3
    is_wall = widths <= np.minimum(heights, _AT_JUNCTION * thickness) + 1e-3
    is_open = across is None and (is_slab | (widths <= heights + 1e-3)).mean() < 0.25
    if across == Y or (across is None and not is_open and is_slab.sum() > (widths <= heights + 1e-3).sum()):
        counted = is_slab | has_step if (is_slab | has_step).any() else heights <= np.median(heights) + 1e-3
        return Thickness(round(float(max(heights[counted].max(), widths[is_wall].max(initial=0.0))), 4), Y, False)

    counted = is_wall if is_wall.any() and not is_open else ~is_slab | is_slab.all()
    worst = np.flatnonzero(counted)[widths[counted].argmax()]
    direction = abs(directions[chords[:, worst].argmin()])
    value = max(widths[worst], heights[is_slab | has_step].max(initial=0.0))
    return Thickness(round(float(value), 4), X if direction[X] >= direction[Z] - 1e-6 else Z, is_open)


def _level_directions(member: Skin) -> Array:
    """Return the normals of the largest upright faces, and more directions for a curved face."""
    is_upright = abs(member.normals[:, Y]) < 0.7
    normals = member.normals[is_upright]
    angles, of_face = np.unique(np.arctan2(normals[:, Z], normals[:, X]).round(4) % np.pi, return_inverse=True)
    areas = np.bincount(of_face, member.areas[is_upright], len(angles))
    main = angles[areas >= 0.05 * areas.sum()]
    is_curved = areas[areas < 0.05 * areas.sum()].sum() > 0.2 * areas.sum()
    angles = np.unique([*main, *np.arange(12 if is_curved or not len(main) else 0) * np.pi / 12])
    return np.column_stack([np.cos(angles), np.zeros(len(angles)), np.sin(angles)])
