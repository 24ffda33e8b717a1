"""A member's restraint in a solid, as the mean through its thickness."""

from __future__ import annotations

from itertools import product

import numpy as np

from xlthermal.arrays import Array
from xlthermal.pour.case import lattice
from xlthermal.pour.case.bounds import Bounds
from xlthermal.pour.case.castings import Casting
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.case.members import X, Y, Z
from xlthermal.pour.stress.uniform_cooling import Held

_PLACES, _WEIGHTS = np.polynomial.legendre.leggauss(3)
_STATIONS = np.linspace(0.25, 0.75, 7)
"""Shares of its length. Nearer to an end, the stress is the end's own."""


_THROUGH_BOX = (np.arange(40) + 0.5) / 40


def along_wall(layout: Layout, casting: Casting, held: Held, heights: Array) -> Array:
    """A row for each stiffness, and a column for each height above the wall's underside."""
    along, found = casting.length_axis, np.full((2, len(heights)), np.nan)
    for prism, (column, height) in product(casting.body, enumerate(heights)):
        share = (casting.bottom + height - prism.low[Y]) / prism.sizes[Y]
        if -1e-6 <= share <= 1 + 1e-6:
            greatest = _greatest_mean(layout, casting, held, prism, along, {Y: np.clip([share], 0, 1)})
            found[:, column] = np.fmax(found[:, column], greatest)
    return found


def in_slab(layout: Layout, casting: Casting, held: Held, from_edge: float) -> Array:
    """Return a slab's greatest restraint in either direction, for each stiffness.

    `from_edge` is a share of the length in that direction.
    """
    found = np.full(2, np.nan)
    for prism, (along, other) in product(casting.body, ((X, Z), (Z, X))):
        inset = min(from_edge * prism.sizes[along] / prism.sizes[other], 0.5)
        lines = {other: np.linspace(inset, 1 - inset, 7)}
        found = np.fmax(found, _greatest_mean(layout, casting, held, prism, along, lines))
    return found


def _greatest_mean(
    layout: Layout, casting: Casting, held: Held, prism: Bounds, along: int, lines: dict[int, Array]
) -> Array:
    """Return the greatest mean through the thickness, over the stations on some lines of a prism.

    `lines` gives their places on the third axis, as shares.
    """
    across = casting.member.across
    if layout.cad:
        return _greatest_mean_in_solid(layout, casting, held, {along: _STATIONS, across: _THROUGH_BOX, **lines})
    shares = {along: _STATIONS, across: (1 + _PLACES) / 2, **lines}
    points = lattice.filled(prism, [shares[axis] for axis in (X, Y, Z)])
    points[:, Z] = lattice.away_from_joints(layout, casting.lift, points[:, Z])
    found = held.at(points)[:, 0 if along == X else 1].reshape(2, *(len(shares[axis]) for axis in (X, Y, Z)))
    means = np.moveaxis(found, 1 + across, -1) @ (_WEIGHTS / 2)
    return np.asarray(np.fmax.reduce(means.reshape(2, -1), axis=1))


def _greatest_mean_in_solid(layout: Layout, casting: Casting, held: Held, shares: dict[int, Array]) -> Array:
    """A CAD member fills only some of the box around it, and may run in any direction in plan."""
    points = lattice.filled(casting.body[0], [shares[axis] for axis in (X, Y, Z)])
    points[:, Z] = lattice.away_from_joints(layout, casting.lift, points[:, Z])
    is_inside, shape = casting.holds(points), [len(shares[axis]) for axis in (X, Y, Z)]
    found = np.zeros((2, len(points)))
    found[:, is_inside] = (
        np.nan_to_num(held.at(points[is_inside], margin=0.01)[:, 2], nan=1.0) if is_inside.any() else 0.0
    )
    sums = found.reshape(2, *shape).sum(axis=1 + casting.member.across).reshape(2, -1)
    counts = is_inside.reshape(shape).sum(axis=casting.member.across).ravel()
    return np.asarray((sums / np.maximum(counts, 1)).max(axis=1) if counts.any() else np.full(2, np.nan))
