"""Reading a field of the mesh at any points of the concrete."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from xlthermal.arrays import Array, Indices, Point, snap
from xlthermal.pour.model.mesh import Mesh, Part

Tables = Mapping[int, Array]
"""By block, a row for each time. A table has a column for each point of its part, or one column for them all."""


class Sampler:
    """Some points in the concrete that is cast on one day.

    Points that are mirror images of each other have the same values, so only one of them is kept.
    """

    def __init__(self, mesh: Mesh, cast: float, points: Array) -> None:
        parts = [part for part in mesh.new if part.start == cast]
        images = mesh.images(points)
        solved_first = np.argsort((abs(images - points) > 1e-9).any(axis=1), kind="stable")
        _, firsts, of_point = np.unique(images[solved_first].round(6), axis=0, return_index=True, return_inverse=True)
        kept = solved_first[firsts]
        holders = np.array([part.distances(images[kept]) for part in parts])
        holders = holders.round(6).argmin(axis=0)
        by_part = np.argsort(holders, kind="stable")

        self.points: Array = points[kept[by_part]]
        self.columns: Indices = np.empty(len(points), dtype=np.intp)
        """For each of the given points, its column in what `read` gives."""
        self.columns[solved_first] = np.argsort(by_part)[of_point.ravel()]
        self._parts = [parts[number] for number in holders[by_part]]
        self._weights = {
            parts[number]: parts[number].sampler(images[kept[holders == number]]) for number in np.unique(holders)
        }

    def __len__(self) -> int:
        return len(self.points)

    def read(self, tables: Tables) -> Array:
        """Return the values at the points: a row for each time, and a column for each point."""
        columns = []
        for part, weights in self._weights.items():
            table = tables[part.number]
            is_even = table.shape[1] == 1
            columns.append(
                table.repeat(weights.shape[0], 1) if is_even else (weights @ table[:, : part.node_count].T).T
            )
        return np.hstack(columns)

    def part_at(self, column: int) -> Part:
        return self._parts[column]

    def place(self, column: int) -> tuple[str, Point]:
        """The name of a point's block, and its position."""
        return self._parts[column].block.name, tuple(map(snap, self.points[column].tolist()))
