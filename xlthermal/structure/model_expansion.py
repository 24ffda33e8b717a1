"""The tables of the pour that a CAD model stands for."""

from __future__ import annotations

import numpy as np

from xlthermal.errors import KeyPath, refusal
from xlthermal.pour.case.solids.castings import JOINTS_CROSS_Z
from xlthermal.pour.case.solids.shape import shape_of
from xlthermal.structure import model, section
from xlthermal.structure.expansion import PROBE_DEPTH, Expansion, Geometry
from xlthermal.structure.section import Piece
from xlthermal.structure.site import Site
from xlthermal.structure.tables import LiftRow, Structure
from xlthermal.text import say


def expansion_of(structure: Structure, site: Site, geometry: Geometry | None = None) -> Expansion:
    return ModelExpansion(structure, site) if structure.model else Expansion(structure, site, geometry)


class ModelExpansion(Expansion):
    """Each block is one solid in one lift. Its edges are the box around it."""

    def __init__(self, structure: Structure, site: Site) -> None:
        self._cutting = model.cutting_of(structure, site.reach)
        super().__init__(structure, site, "solid")
        self.tables["cad"] = model.cad_row(structure, site.reach).given()
        if structure.shape.joint_spacing and "joints" not in self.tables:
            raise refusal(
                ("shape", "joint_spacing"), say("no joint cuts any concrete; {advice}", advice=JOINTS_CROSS_Z())
            )

    def origin(self, place: KeyPath) -> KeyPath:
        return ("shape", "file") if place[:1] == ("cad",) else super().origin(place)

    def _divided(self) -> list[list[Piece]]:
        numbers = [self._cutting.numbers_in(lift) for lift in range(len(self.structure.lifts))]
        if [] in numbers:
            raise refusal(("lifts", numbers.index([]), "height"), say("the model has no concrete in this lift"))
        return [[self._cutting.box_around(number) for number in own] for own in numbers]

    def _across(self, piece: Piece) -> str | None:
        return next((row.across for row in self.structure.members if row.name == piece.member), None)

    def _jointed_blocks(self, number: int, names: list[str]) -> list[str]:
        return names if self.is_jointed(number) else []

    def _joint_places(self, block: str) -> list[float]:
        row = next(row for row in self.tables["blocks"] if row["name"] == block)
        return [
            z for z in section.joint_places(self.structure) if row["z0"] + section.HAIR < z < row["z1"] - section.HAIR
        ]

    def is_jointed(self, lift: int) -> bool:
        """Joints cut the lifts above the lowest, or the only one."""
        return lift > 0 or len(self.structure.lifts) == 1

    def _add_probes(self, number: int, lift: LiftRow, piece: Piece) -> None:
        """In the core of the lift's largest solid, and under the nearest face that is no joint."""
        body, blocks = self._cutting.body, self._cutting.numbers_in(number)
        shape = shape_of(body, blocks[0], blocks)
        self.add_probe(lift.name, number, *(shape.centre.round(4) + 0.0).tolist())
        faces = body.faces.where((body.faces.blocks == blocks[0]) & (body.faces.neighbours < 0))
        if len(faces.elements):
            _, (place,), (normal,) = body.skin_of(faces).nearest(shape.centre[None])
            under = place - min(PROBE_DEPTH, shape.thickness / 4) * normal
            if body.holds(blocks[0], tuple(under)):
                self.add_probe(say("{lift}, surface", lift=lift.name), number, *(np.round(under, 4) + 0.0).tolist())

    def _ground(self) -> Piece:
        return self._cutting.box_around(len(self._cutting.pieces) - 1)
