"""Solids from a CAD file, cut into lifts, set in the ground and meshed. Lengths are in m.

Our axes: y is up, and 0 at the model's lowest point. x and z are level, and 0 at the middle of the plan.
The CAD kernel (`kernel/`) is imported only by a child process.
"""

from __future__ import annotations

from xlthermal.cad.child import answer, digest_of
from xlthermal.cad.interface import (
    LATTICE,
    BuiltModel,
    BuiltSolid,
    CadMesh,
    Contents,
    Entry,
    Extrusion,
    Loft,
    MeshRequest,
    ModelFile,
    Piece,
    Polygon,
    Rectangle,
    Solid,
    Source,
)

__all__ = [
    "LATTICE",
    "BuiltModel",
    "BuiltSolid",
    "CadMesh",
    "Contents",
    "Entry",
    "Extrusion",
    "Loft",
    "MeshRequest",
    "ModelFile",
    "Piece",
    "Polygon",
    "Rectangle",
    "Solid",
    "Source",
    "contents_of",
    "digest_of",
    "entries_of",
    "mesh_of",
]


def entries_of(source: ModelFile) -> tuple[Entry, ...]:
    """All that a file holds, for the user to choose from. A solid that cannot be used is listed, and not refused."""
    return answer("entries", source)


def contents_of(source: Source) -> Contents:
    """The chosen solids. They are closed, and do not overlap."""
    return answer("contents", source)


def mesh_of(request: MeshRequest) -> CadMesh:
    """The mesh. Its arrays are shared with later callers, and cannot be written to."""
    mesh: CadMesh = answer("mesh", request.source, request._replace(source=BuiltModel(())))
    for array in (mesh.points, mesh.elements, mesh.piece_of):
        array.flags.writeable = False
    return mesh._replace(mirrors=dict(mesh.mirrors))
