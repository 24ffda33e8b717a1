"""Springs and gauges on an elastic body."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from xlthermal.arrays import Array, Indices


@dataclass(frozen=True)
class Attachments:
    """Each is solved as one more integration point, whose modulus is 1 and whose Poisson's ratio is 0.

    Its xx strain is a movement of the body, and its weight is its stiffness. A gauge is a spring with no stiffness.
    """

    movements: sparse.csr_array
    """From the body's unknowns to the movement of each."""
    point_weights: Array
    pieces: Indices
    """The piece that each is on."""

    @property
    def size(self) -> int:
        return len(self.point_weights)

    @property
    def site_count(self) -> int:
        return self.size

    @property
    def copies(self) -> Indices:
        return np.arange(self.size)

    def at_sites(self, table: Array) -> Array:
        return table

    def stiffnesses(self, pieces: list[int]) -> Array:
        """Of those on some pieces. The others have none."""
        return self.point_weights * np.isin(self.pieces, pieces)
