"""What results and pictures may ask of a mesh. They never learn which kind of elements it has.

`box_mesh.py` answers for sections, rings and solids of blocks. Points are given a row each.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple, Protocol

from xlthermal.arrays import Array, Indices, Point
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.case.material import Material
from xlthermal.pour.case.tables import Block, Case

if TYPE_CHECKING:
    from scipy import sparse


class Cut(NamedTuple):
    """What a picture shows: x or z across, y up and, in a solid, the place on the third axis."""

    across: int = 0
    level: float | None = None


class Cells(NamedTuple):
    """Linear cells between the nodes of a part."""

    kind: Literal["quadrilateral", "hexahedron", "tetrahedron"]
    corners: Indices
    """A row of nodes for each cell, in the order that VTK uses."""


class Part(Protocol):
    """The solved share of one block.

    Its points are its nodes and then its probes. A field of the mesh has a value for each point of each part.
    """

    @property
    def number(self) -> int:
        """The number of its block."""

    @property
    def block(self) -> Block: ...

    @property
    def material(self) -> Material: ...

    @property
    def start(self) -> float:
        """The day from which it exists."""

    @property
    def first(self) -> int:
        """The number of its first point in the whole mesh."""

    @property
    def node_count(self) -> int: ...

    @property
    def nodes(self) -> slice: ...

    @property
    def points(self) -> slice: ...

    @property
    def places(self) -> Array:
        """Where its points are."""

    @property
    def element_count(self) -> int: ...

    @property
    def element_sides(self) -> tuple[float, float]:
        """The shortest and the longest, in m."""

    def distances(self, points: Array) -> Array:
        """Return the distance from each point to the part's block."""

    def sampler(self, points: Array) -> sparse.csr_array:
        """The matrix that takes values at its nodes to values at some points in it."""

    def maximum(self, nodal: Array, counted: Array | None, mirrors: Mapping[int, float]) -> tuple[float, Point]:
        """The greatest value of a field, and its place. It is sought at and between the nodes that are `counted`."""

    def on_cut(self, nodal: Array, cut: Cut) -> tuple[Array, Array, Array]:
        """Across, up and a field, on a grid that is fine enough to draw. Outside the part the field is NaN."""

    def element_edges(self, across: int) -> list[Array]:
        """Lines to draw, as seen with an axis across and y up."""

    def cells(self, mirrored: Sequence[int]) -> Cells:
        """For its image in the mirrors of some axes, so that no cell of that image is inside out."""


class Outline(Protocol):
    """The shape of one whole block, for drawing."""

    @property
    def extent(self) -> Array:
        """The lowest coordinates, and then the highest."""

    @property
    def middle(self) -> Point: ...

    def polygon(self, across: int) -> Array:
        """Return its corners as seen with an axis across and y up. It begins at the lower left."""

    def meets(self, cut: Cut) -> bool: ...

    def beyond(self, level: float, side: int) -> Outline | None:
        """What lies on one side of a level along z. `side` is 1 or -1."""

    def edges(self) -> list[Array]: ...

    def faces_in_view(self, away: int) -> Iterator[Array]:
        """Grids of places, each drawn over those before it. The viewer is above, at the right, and looks along ±z."""

    def is_before(self, other: Outline, away: int) -> bool:
        """Whether it is on that viewer's side of a plane between the two."""


class Mesh(Protocol):
    """A symmetric case is solved on the far side of each mirror only."""

    @property
    def case(self) -> Case: ...

    @property
    def layout(self) -> Layout: ...

    @property
    def dimension(self) -> int: ...

    @property
    def mirrors(self) -> Mapping[int, float]:
        """The coordinate of each plane of symmetry, by its axis."""

    @property
    def parts(self) -> Sequence[Part]:
        """In the order of casting, so that the points which exist at any time come first."""

    @property
    def new(self) -> Sequence[Part]:
        """The parts of new concrete."""

    @property
    def nodes(self) -> int: ...

    @property
    def size(self) -> int:
        """The count of all its points."""

    @property
    def is_elastic(self) -> bool: ...

    @property
    def outlines(self) -> Sequence[Outline]:
        """The outline of each block of `layout`."""

    @property
    def probe_places(self) -> Sequence[tuple[Part, int]]:
        """For each probe, its part and the number of its point there."""

    @property
    def pipe_reach(self) -> float | None:
        """How far from a cooling pipe the indices leave out its chill. None with no pipes."""

    def images(self, points: Array) -> Array:
        """The places in the solved share that stand for some points."""

    def reflections(self, points: Array) -> list[Array]:
        """Some points of the solved share, and then the same in each mirror."""

    def zone_count(self, day: float) -> int:
        """How many zones of local stress, at corners and pipes, there are from a day on."""

    def counted(self, places: Array, day: float) -> Array:
        """Return which places lie outside the zones of local stress."""

    def is_at_corner(self, place: Point) -> bool:
        """Whether a place lies in the zone of a corner at the end of the run."""
