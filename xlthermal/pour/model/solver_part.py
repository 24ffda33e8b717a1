"""The solved share of one block, with what the solvers need of it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from xlthermal.arrays import Array, Indices, Point
from xlthermal.fem.elements import Elements
from xlthermal.pour.case.bounds import Bounds
from xlthermal.pour.case.material import Material
from xlthermal.pour.case.patches import Patch
from xlthermal.pour.case.tables import Block
from xlthermal.pour.model.mesh import Cells, Cut


@dataclass(frozen=True, eq=False)
class SolverPart(ABC):
    """A `mesh.Part`. A node on a joint is a point of each part, because stress and age differ across the joint."""

    number: int
    block: Block
    material: Material
    start: float
    bounds: Bounds
    """The bounds of the whole block."""
    box: Elements
    sample_points: Array
    """The places of its probes."""
    first: int

    @abstractmethod
    def areas_on(self, patch: Patch) -> Array:
        """Return each node's share of the area of a patch."""

    @abstractmethod
    def nodes_on(self, patch: Patch) -> Indices:
        """Return the nodes that lie on a patch. Two parts give the nodes of their joint in the same order."""

    def faces_on(self, patches: list[Patch]) -> Indices | None:
        """Return the elements' faces on some patches, if the stress at the nodes depends on which faces are free."""
        return None

    def coincident_nodes(self) -> Indices:
        """Return two rows of its nodes that are at one place, and must be solved as one."""
        return np.empty((2, 0), dtype=np.intp)

    @property
    def nodes(self) -> slice:
        return slice(self.first, self.first + self.box.size)

    @property
    def points(self) -> slice:
        return slice(self.first, self.first + self.box.size + len(self.sample_points))

    @property
    def node_count(self) -> int:
        return self.box.size

    @cached_property
    def places(self) -> Array:
        return np.vstack([self.box.coordinates.T, self.sample_points])

    @cached_property
    def to_sample_points(self) -> Array | None:
        """Takes rows of values at the nodes to rows of values at the sample points, if there are any."""
        return self.box.interpolation(self.sample_points).T if len(self.sample_points) else None

    def sampler(self, points: Array) -> sparse.csr_array:
        return self.box.sampler(points)

    def maximum(self, nodal: Array, counted: Array | None, mirrors: Mapping[int, float]) -> tuple[float, Point]:
        return self.box.maximum(nodal, counted, mirrors.items())

    @property
    @abstractmethod
    def element_count(self) -> int: ...

    @property
    @abstractmethod
    def element_sides(self) -> tuple[float, float]: ...

    @abstractmethod
    def distances(self, points: Array) -> Array: ...

    @abstractmethod
    def on_cut(self, nodal: Array, cut: Cut) -> tuple[Array, Array, Array]: ...

    @abstractmethod
    def element_edges(self, across: int) -> list[Array]: ...

    @abstractmethod
    def cells(self, mirrored: Sequence[int]) -> Cells: ...
