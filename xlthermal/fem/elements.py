"""What the solvers ask of a body of elements. `grid.Box` and `tetrahedra.Tetrahedra` both answer."""

from __future__ import annotations

from collections.abc import Collection
from typing import Protocol

from scipy import sparse

from xlthermal.arrays import Array, Indices, Point


class Elements(Protocol):
    """A site is a place at which the modulus and the free strain are given to the elastic solver."""

    @property
    def dimension(self) -> int: ...

    @property
    def is_radial(self) -> bool: ...

    @property
    def size(self) -> int:
        """The number of nodes."""

    @property
    def coordinates(self) -> Array:
        """The places of the nodes, with one row for each axis."""

    @property
    def elements(self) -> Indices:
        """The nodes of the elements, with one row for each element."""

    @property
    def corner_nodes(self) -> Indices:
        """A few nodes that lie far apart. If they are held, the body cannot move."""

    @property
    def volumes(self) -> Array:
        """The integral of each node's shape function."""

    @property
    def shares(self) -> Array:
        """Each node's share of the volume. It is close to `volumes`, and never zero."""

    @property
    def mass(self) -> sparse.csr_array | None:
        """The integrals of the products of the shape functions. None if that matrix is the diagonal `volumes`."""

    @property
    def point_weights(self) -> Array:
        """Each integration point's share of the volume."""

    @property
    def site_count(self) -> int: ...

    @property
    def copies(self) -> Indices:
        """The site under each integration point."""

    @property
    def nearest_nodes(self) -> Indices:
        """The node that is nearest to each integration point."""

    def at_sites(self, table: Array) -> Array:
        """Take rows of values at the nodes to rows of values at the sites."""

    def gradient(self, along: int) -> sparse.csr_array:
        """Return the matrix from values at the nodes to their slope along one axis at the integration points."""

    def links(self) -> tuple[Indices, Indices, Array]:
        """Return the conduction matrix for unit conductivity, as conductances between pairs of nodes."""

    def holds(self, points: Array, margin: float = 0.0) -> Array:
        """Return which points are inside. The points are given one to a row."""

    def sampler(self, points: Array) -> sparse.csr_array:
        """Return the matrix from values at the nodes to values at some points."""

    def interpolation(self, points: Array) -> Array:
        """Return the same as `sampler`, as a dense matrix."""

    def maximum(
        self, values: Array, counted: Array | None = None, mirrors: Collection[tuple[int, float]] = ()
    ) -> tuple[float, Point]:
        """Return the greatest value of a field and its place, which may be between the nodes that are `counted`.

        A greatest node on one of `mirrors`, each an axis and a coordinate, stays on it.
        """
