"""The outline of a block: a trapezoid in section, drawn out along z."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array, Point
from xlthermal.pour.case.bounds import Bounds
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.model.mesh import Cut, Figure, Prism

_SHARES = (1 - np.cos(np.linspace(0, np.pi, 41))) / 2
"""Places across a face. They crowd towards its edges, as the elements do."""


class BoxOutline(NamedTuple):
    """`mesh.Outline` says what each method gives."""

    bounds: Bounds

    @property
    def extent(self) -> Array:
        return np.array(self.bounds)

    @property
    def middle(self) -> Point:
        return self.bounds.middle

    def polygon(self, across: int) -> Array:
        low, high = self.bounds
        x0, x1, x0_top, x1_top = self.bounds.sides if across == 0 else (low[across], high[across]) * 2
        return np.array([(x0, low[1]), (x1, low[1]), (x1_top, high[1]), (x0_top, high[1])])

    def meets(self, cut: Cut) -> bool:
        return cut.level is None or self.bounds.low[2 - cut.across] <= cut.level <= self.bounds.high[2 - cut.across]

    def figure(self, cut: Cut) -> Figure:
        corners = self.polygon(cut.across)
        return Figure([corners], [corners[[0, 1, 2, 3, 0]]])

    def beyond(self, level: float, side: int) -> BoxOutline | None:
        low, high = self.bounds.low[2], self.bounds.high[2]
        low, high = (max(low, level), high) if side > 0 else (low, min(high, level))
        return BoxOutline(self.bounds.along(2, low, high)) if high > low else None

    def _corners(self) -> Array:
        """Return the corners, indexed by their end along y, x and z."""
        bounds, sides = self.bounds, np.reshape(self.bounds.sides, (2, 2))
        return np.array([[[(x, bounds[end][1], z[2]) for z in bounds] for x in sides[end]] for end in (0, 1)])

    def edges(self) -> list[Array]:
        return [edge for axis in range(3) for edge in np.moveaxis(self._corners(), axis, 2).reshape(4, 2, 3)]

    def faces_in_view(self, away: int) -> Iterator[Array]:
        corners, blend = self._corners(), np.column_stack([1 - _SHARES, _SHARES])
        left = [corners[:, 0]] if self.bounds.slopes[0] > 0 else []  # it shows only where it slopes gently
        for face in (*left, corners[:, 1], corners[1], corners[:, :, int(away < 0)]):
            yield np.einsum("ia,jb,abk->ijk", blend, blend, face)

    def is_before(self, other: Prism, away: int) -> bool:
        assert isinstance(other, BoxOutline)
        a, b = self.bounds, other.bounds
        shared = a.common(b)
        height = shared.middle[1]
        is_right = a.span(height)[0] >= b.span(height)[1] - 1e-4 if shared.sizes[1] > 0 else a.low[0] >= b.high[0]
        return is_right or a.low[1] >= b.high[1] or (a.high[2] <= b.low[2] if away > 0 else a.low[2] >= b.high[2])


def outlines_of(layout: Layout) -> list[BoxOutline]:
    return [BoxOutline(bounds) for bounds in layout.bounds]
