"""What is asked of the CAD kernel, and what it answers."""

from __future__ import annotations

from pathlib import Path
from typing import Literal, NamedTuple

from xlthermal import tetrahedron
from xlthermal.arrays import Array, Indices

LATTICE = [tuple(place) for place in tetrahedron.LATTICE.tolist()]
"""For each node of a cubic tetrahedron, three times the weights of the four corners."""


class ModelFile(NamedTuple):
    path: Path
    elements: tuple[str, ...] = ()
    """Names or GlobalIds, of solids or of the assemblies that hold them. Empty is all."""


class Polygon(NamedTuple):
    corners: tuple[tuple[float, float], ...]
    """x and z."""


class Rectangle(NamedTuple):
    """With round corners, it is also an oval or a circle."""

    width: float
    """Along x."""
    length: float
    """Along z."""
    radius: float = 0.0
    centre: tuple[float, float] = (0.0, 0.0)


class Loft(NamedTuple):
    """Straight lines from an outline in plan at one level to an outline at a higher level."""

    bottom: float
    top: float
    lower: Polygon | Rectangle
    upper: Polygon | Rectangle


class Extrusion(NamedTuple):
    """A polygon in an upright plane, drawn out along x (axis 0) or z (axis 2)."""

    corners: tuple[tuple[float, float], ...]
    """The other level coordinate, and y."""
    axis: Literal[0, 2]
    start: float
    end: float


class BuiltSolid(NamedTuple):
    name: str
    parts: tuple[Loft | Extrusion, ...]
    """They are fused, and may overlap."""


class BuiltModel(NamedTuple):
    """Solids given in our axes. They are neither turned nor moved in plan; the lowest point is moved to y = 0."""

    solids: tuple[BuiltSolid, ...]


Source = ModelFile | BuiltModel


class Entry(NamedTuple):
    """One thing in a file. Levels are as in the file."""

    name: str
    global_id: str = ""
    assembly: str = ""
    bottom: float | None = None
    top: float | None = None
    volume: float | None = None
    remark: str = ""
    """Why it is left out, or would be refused."""


class Solid(NamedTuple):
    """Levels are as in the file."""

    name: str
    bottom: float
    top: float
    volume: float


class Contents(NamedTuple):
    solids: tuple[Solid, ...]
    left_out: tuple[tuple[str, str], ...]
    """A name, and why."""
    bottom: float
    top: float
    width: float
    """Along our x."""
    length: float
    """Along our z."""
    turn: float
    """Degrees, anticlockwise from above. After the turn, our x is the file's x and our z is the file's −y."""


class MeshRequest(NamedTuple):
    source: Source
    levels: tuple[float, ...]
    """The top of each lift, above the lowest point."""
    ground_level: float
    """The ground's surface, above the lowest point. Ground fills all that is below it and is not a solid."""
    reach: float
    """Of the ground: below the lowest point, and on every side beyond what touches the ground."""
    cuts: tuple[float, ...] = ()
    """Planes of constant z, in which the mesh has faces. A cut at z = 0 is never a mirror."""
    first_cut_lift: int = 0
    may_mirror: bool = True
    size: float = 1.0
    """Of the elements in the solids, as the mesher's target: the longest edges are about twice this. Those of the ground grow with distance."""


class Piece(NamedTuple):
    """One solid in one lift, even if that is in several chunks. The ground has no solid and no lift."""

    solid: str | None
    lift: int | None
    volume: float
    """The kernel's, of the whole piece."""


class CadMesh(NamedTuple):
    pieces: tuple[Piece, ...]
    """Of the whole structure, also those beyond a mirror: by lift, the largest first, and the ground last."""
    points: Array
    elements: Indices
    """Twenty nodes each, in the order of `LATTICE`. They conform, and are positively oriented."""
    piece_of: Indices
    mirrors: dict[int, tuple[int, ...]]
    """For each axis of which only the side ≥ 0 is meshed, the piece that is each piece's mirror image."""
