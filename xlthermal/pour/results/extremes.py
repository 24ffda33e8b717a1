"""The greatest value of something in a run, with its time and place."""

from __future__ import annotations

import math
from typing import NamedTuple

from xlthermal.arrays import Array, Point, snap
from xlthermal.pour.model.mesh import Mesh, Part
from xlthermal.verdict import Extreme


class Field(NamedTuple):
    """Values at the mesh's points, as far as they exist on that day. An envelope has no day."""

    values: Array
    day: float | None


class Greatest(NamedTuple):
    """The greatest value at a part's points so far."""

    value: float
    day: float
    part: Part
    place: Point
    nodal: Array
    """The values at all the part's nodes on that day."""
    counted: Array | None = None
    """The nodes between which a greater value may be sought, if not all."""

    def between_nodes(self, mesh: Mesh) -> Extreme:
        """The field is quadratic, so its maximum may lie between the points that were followed."""
        value, place = self.value, self.place
        if self.counted is None or self.counted.any():
            found = self.part.maximum(self.nodal, self.counted, mesh.mirrors)
            value, place = found if found[0] >= value else (value, place)
        return Extreme(float(value), float(self.day), self.part.block.name, tuple(snap(float(at)) for at in place))


def value_of(greatest: Greatest | None) -> float:
    return -math.inf if greatest is None else greatest.value
