"""From the table `cad` to the solids that a pour's blocks stand for."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from xlthermal import cad
from xlthermal.errors import Fault, InputError, KeyPath, refusal
from xlthermal.pour.case.bounds import Bounds
from xlthermal.pour.case.cad_table import CadRow
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.case.solids.body import CadModel
from xlthermal.text import say

ELEMENT_SIZE = 1.0  # m
_ROUNDING = 0.02  # m; the box around a curved solid depends a little on its mesh


def source_of(path: Path, elements: str | None) -> cad.ModelFile:
    return cad.ModelFile(path.absolute(), tuple(filter(None, map(str.strip, re.split("[,、，]", elements or "")))))


def request_of(row: CadRow, path: Path, mesh_size: float | None) -> cad.MeshRequest:
    try:
        levels = tuple(map(float, row.levels.split(",")))
    except ValueError:
        levels = ()
    if not levels or not all(0 <= low < high < 1e4 for low, high in zip((0.0, *levels), levels, strict=False)):
        raise refusal(("cad", "levels"), say("give rising numbers that are separated by commas, such as 1.8, 5.3"))
    return cad.MeshRequest(
        source_of(path, row.elements), levels, row.ground_level, row.reach, size=mesh_size or ELEMENT_SIZE
    )


def pieces_of(request: cad.MeshRequest, place: KeyPath) -> tuple[cad.Piece, ...]:
    """Mesh a model. The kernel's faults are raised at `place`, which is the key that names the file."""
    try:
        return cad.mesh_of(request).pieces
    except InputError as error:
        raise InputError(Fault(place, fault.cause) for fault in error.faults) from None


def model_of(row: CadRow, path: Path, mesh_size: float | None, blocks: Sequence[str]) -> CadModel:
    """`blocks` are the names of the pour's blocks. Raises InputError."""
    request = request_of(row, path, mesh_size)
    pieces = pieces_of(request, ("cad", "file"))
    if len(pieces) != len(blocks) or len(set(blocks)) < len(blocks):
        raise refusal(("blocks",), _shape_is_fixed())
    return CadModel(request, cad.digest_of(request.source), dict(zip(blocks, pieces, strict=True)))


def _shape_is_fixed() -> str:
    return say("the blocks of a CAD model must stay as its file and its levels give them; change those instead")


def faults(layout: Layout) -> Iterator[Fault]:
    """Find what a case asks of its CAD solids that they cannot do."""
    if layout.cad is None:
        return
    for number, bounds in enumerate(layout.bounds):
        if type(bounds) is not Bounds or abs(layout.cad.skin([number]).extent - bounds).max() > _ROUNDING:
            yield Fault(("blocks", number), _shape_is_fixed())
    if layout.case.pipes:
        yield Fault(("pipes",), say("a CAD model cannot have cooling pipes; describe the concrete by blocks"))
    for number, support in enumerate(layout.case.supports):
        held = [patch for patch in layout.patches if layout.support_row(patch) == number]
        is_square = all(patch.bounds.sizes[patch.axis] == 0 for patch in held)
        if support.type == "symmetry" or (support.type != "fixed" and not is_square):
            cause = say("in a CAD model, use fixed, or a roller on a flat face that is at right angles to an axis")
            yield Fault(("supports", number, "type"), cause)
