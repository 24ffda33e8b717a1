"""The outline of a block that is a CAD solid."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from xlthermal.arrays import Array, Point
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.case.solids.body import CadBody
from xlthermal.pour.case.solids.faces import smooth_faces
from xlthermal.pour.case.solids.skin import Skin
from xlthermal.pour.model.mesh import Cut, Figure

_INSIDE = 1e-4  # m


class CadOutline:
    """`mesh.Outline` says what each method gives."""

    def __init__(self, body: CadBody, block: int) -> None:
        self._body, self._block, self._skin = body, block, body.skin([block])

    @property
    def extent(self) -> Array:
        return self._skin.extent.round(6)

    @property
    def middle(self) -> Point:
        return self._body.inner_point(self._block)

    def polygon(self, across: int) -> Array:
        (left, bottom), (right, top) = self.extent[:, [across, 1]]
        return np.array([(left, bottom), (right, bottom), (right, top), (left, top)])

    def meets(self, cut: Cut) -> bool:
        return cut.level is None or len(self._section(2 - cut.across, cut.level)) > 0

    def _section(self, axis: int, level: float) -> Array:
        """A cut that lies in an end face is moved just inside."""
        low, high = self.extent[:, axis]
        is_at_end = min(abs(level - low), abs(level - high)) < _INSIDE
        return self._skin.cut(axis, float(np.clip(level, low + _INSIDE, high - _INSIDE)) if is_at_end else level)

    def figure(self, cut: Cut) -> Figure:
        third, paper = 2 - cut.across, [cut.across, 1]
        if cut.level is not None:
            segments = self._section(third, cut.level)[:, :, paper]
            # Triangles from one point to each segment add up, by their signs, to the section.
            fan = np.concatenate([segments, np.broadcast_to(segments[:1, :1], (len(segments), 1, 2))], axis=1)
            return Figure(list(fan), list(segments))
        seen = self._skin.triangles[self._skin.normals[:, third] > 1e-6]
        return Figure(list(seen[:, :, paper]), list(self.edges_seen(np.eye(3)[third])[:, :, paper]))

    @cached_property
    def _triangles(self) -> Array:
        return self._body.small_triangles(self._body.outer_faces([self._block]))

    @property
    def facets(self) -> Array:
        return self._body.places[self._triangles]

    def edges_seen(self, towards: Array) -> Array:
        is_seen = Skin(self.facets).normals @ towards > 1e-6
        return self._body.places[smooth_faces(self._body.places, self._triangles[is_seen])[1]]


def outlines_of(layout: Layout) -> list[CadOutline]:
    assert layout.cad is not None
    return [CadOutline(layout.cad, block) for block in range(len(layout.bounds))]
