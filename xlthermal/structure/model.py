"""A structure whose shape is a CAD file: its solids, and the pieces that its lifts cut from them."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

import numpy as np

from xlthermal import cad
from xlthermal.errors import Fault, InputError
from xlthermal.pour.case.cad_table import CadRow
from xlthermal.pour.case.solids import model as pour
from xlthermal.pour.case.solids.body import CadBody, CadModel
from xlthermal.pour.case.tables import MEMBER_NAMES
from xlthermal.structure.section import HAIR, Piece
from xlthermal.structure.tables import ModelFile, Structure
from xlthermal.text import fold, say

_FILE = ("shape", "file")


def read_model(path: Path, elements: str | None) -> ModelFile:
    """Raises InputError."""
    try:
        return ModelFile(path, cad.contents_of(pour.source_of(path, elements)))
    except InputError as error:
        raise InputError(Fault(_FILE, fault.cause) for fault in error.faults) from None


def member_name(solid: str) -> str:
    """A solid that is called 底版 or Footing is the member `footing`, as on the other forms."""
    return next((name.en for name in MEMBER_NAMES.values() if fold(solid) in map(fold, name)), solid)


def members_of(model: ModelFile) -> tuple[str, ...]:
    return tuple(member_name(solid.name) for solid in model.contents.solids)


def _levels(structure: Structure) -> list[float]:
    return [round(level, 6) for level in accumulate(lift.height for lift in structure.lifts)]


def ground_level(structure: Structure) -> float:
    """With no level given, the ground reaches up to the first new lift. Piles and old concrete lie in it."""
    if structure.shape.ground_level is not None:
        return structure.shape.ground_level
    piles = [level for level, lift in zip(_levels(structure), structure.lifts, strict=True) if not lift.date]
    return piles[-1] if piles else 0.0


def cad_row(structure: Structure, reach: float) -> CadRow:
    shape = structure.shape
    values = {"file": shape.file, "elements": shape.elements, "levels": ", ".join(map(repr, _levels(structure)))}
    given = {key: value for key, value in values.items() if value is not None}
    return CadRow.model_validate({**given, "ground_level": ground_level(structure), "reach": float(reach)})


class Cutting(NamedTuple):
    """A model that is cut into lifts. Its blocks are numbered as its pieces are, and the ground is the last."""

    pieces: tuple[cad.Piece, ...]
    body: CadBody

    def box_around(self, number: int) -> Piece:
        (left, bottom, front), (right, top, back) = (self.body.skin([number]).extent.round(6) + 0.0).tolist()
        member = member_name(self.pieces[number].solid or "")
        return Piece(bottom, top, (left, right), (left, right), member, back - front, (front + back) / 2)

    def numbers_in(self, lift: int) -> list[int]:
        return [number for number, piece in enumerate(self.pieces) if piece.lift == lift]


def cutting_of(structure: Structure, reach: float) -> Cutting:
    """Mesh the model. Raises InputError."""
    assert structure.model is not None
    request = pour.request_of(cad_row(structure, reach), structure.model.path, structure.analysis.mesh_size)
    pieces = pour.pieces_of(request, _FILE)
    model = CadModel(request, cad.digest_of(request.source), {str(number): one for number, one in enumerate(pieces)})
    return Cutting(pieces, model.body((name, -np.inf, np.inf) for name in model.pieces))


def faults(structure: Structure) -> Iterator[Fault]:
    if structure.model and (level := structure.shape.ground_level) is not None:
        height = structure.model.contents.top - structure.model.contents.bottom
        if level > height - HAIR:
            cause = say(
                "measure it from the model's lowest point; the model is {height:g} m high", height=round(height, 4)
            )
            yield Fault(("shape", "ground_level"), cause)


def doubts(structure: Structure) -> Iterator[Fault]:
    if structure.model is None:
        return
    by_reason: dict[str, list[str]] = {}
    for name, reason in structure.model.contents.left_out:
        by_reason.setdefault(reason, []).append(name)
    for reason, names in by_reason.items():
        listed = ", ".join(names[:10]) + (f", … ({len(names)})" if len(names) > 10 else "")
        yield Fault(_FILE, say("left out of the model: {names} ({reason})", names=listed, reason=reason))
    if structure.shape.ground_level is None and (level := ground_level(structure)):
        cause = say(
            "the ground is taken to reach up to the first new lift, {level:g} m above the lowest point, as it does "
            "around piles. If the old concrete stands above the ground, enter the ground's level",
            level=level,
        )
        yield Fault(("shape", "ground_level"), cause)
    if structure.ambient.sun != "none" and (turn := structure.model.contents.turn):
        cause = say(
            "this is the direction of x in the report's drawing, for which the model was turned by {turn:g}°",
            turn=round(turn, 1),
        )
        yield Fault(("ambient", "azimuth"), cause)
