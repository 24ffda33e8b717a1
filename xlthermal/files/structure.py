"""A structure that has been read, checked and expanded into a pour."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from xlthermal.errors import Fault, InputError, KeyPath
from xlthermal.files.draft import Draft
from xlthermal.files.pour import ReadCase
from xlthermal.files.weather import located
from xlthermal.pour.case.check import Checked
from xlthermal.schema import checked_rows
from xlthermal.structure import faults, site
from xlthermal.structure.expansion import Expansion, Geometry
from xlthermal.structure.model import read_model
from xlthermal.structure.model_expansion import expansion_of
from xlthermal.structure.site import Site
from xlthermal.structure.stand_in import stand_in_for
from xlthermal.structure.tables import MODEL, REQUIRED_TABLES, TABLES, Structure


@dataclass(frozen=True)
class ReadStructure(ReadCase):
    """Its `case` is the pour that it becomes. Its faults and warnings name the structure's own cells."""

    expansion: Expansion

    @property
    def structure(self) -> Structure:
        return self.expansion.structure

    def locate(self, faults: Iterable[Fault]) -> list[Fault]:
        return super().locate(_as_typed(self.expansion, faults))

    def lift_rows(self) -> dict[str, str]:
        return {block: self.structure.lifts[row].name for block, row in self.expansion.lift_of_block.items()}

    def expanded_again(self, structure: Structure, own: Site, geometry: Geometry | None = None) -> ReadStructure:
        """The pour for other tables, another ground or another duration. It keeps these cells and warnings."""
        return replace(_read(structure, own, geometry, self.places, self.folder), warnings=self.warnings)


def read_structure(draft: Draft, folder: Path | None) -> ReadStructure:
    draft.find_firms_constants(folder)
    found = list(draft.faults)
    structure = Structure(**checked_rows(TABLES, REQUIRED_TABLES, draft.tables, found))
    structure = _with_model(structure, folder, found)
    found += faults.of_structure(structure)
    if found:
        found += _named_wrongly(draft, found, folder)
        raise InputError(draft.locate(dict.fromkeys(fault for fault in found if fault.cause)))
    try:
        guess = site.first_guess(structure)
        expansion = expansion_of(structure, guess)
    except InputError as error:  # a model that cannot be meshed
        raise InputError(draft.locate(error.faults)) from None
    layout, _ = _checked(expansion, draft.places, folder)
    read = _read(structure, site.site_of(structure, guess, layout.case), None, draft.places, folder)
    return replace(read, warnings=(*draft.all_doubts(), *read.warnings))


def _with_model(structure: Structure, folder: Path | None, found: list[Fault]) -> Structure:
    """Read the file that a model names. Its faults are added to `found`."""
    shape = structure.shape
    if getattr(shape, "type", None) != MODEL or not getattr(shape, "file", None):
        return structure
    try:
        return replace(structure, model=read_model(located(shape.file or "", folder), getattr(shape, "elements", None)))
    except InputError as error:
        found += error.faults
        return structure


def _read(
    structure: Structure, own: Site, geometry: Geometry | None, places: Mapping[KeyPath, str], folder: Path | None
) -> ReadStructure:
    expansion = expansion_of(structure, own, geometry)
    _, doubts = _checked(expansion, places, folder)
    # Every face was given rows of `surfaces`. Drop the rows that, by the pour's warnings, have no effect.
    idle = [place[1] for place, _ in doubts if place[:1] == ("surfaces",) and len(place) == 2]
    expansion.drop_surfaces([row for row in idle if isinstance(row, int)])
    layout, doubts = _checked(expansion, places, folder)
    read = ReadStructure(layout, places, (), folder, expansion)
    of_lifts = [doubt for doubt in doubts if doubt.place[:1] != ("blocks",) or len(doubt.place) > 2]
    return replace(read, warnings=tuple(read.locate([*faults.doubts(structure), *of_lifts])))


def _checked(expansion: Expansion, places: Mapping[KeyPath, str], folder: Path | None) -> Checked:
    pour = Draft()
    pour.tables, pour.places = expansion.tables, dict(places)
    try:
        return pour.check(folder)
    except InputError as error:
        raise InputError(pour.locate(_as_typed(expansion, error.faults))) from None


def _as_typed(expansion: Expansion, found: Iterable[Fault]) -> list[Fault]:
    """Move faults from the pour's rows to the structure's. A fault that a lift's blocks share is listed once."""
    moved = (Fault(place if isinstance(place, str) else expansion.origin(place), cause) for place, cause in found)
    return list(dict.fromkeys(moved))


def _named_wrongly(draft: Draft, known: list[Fault], folder: Path | None) -> list[Fault]:
    """Find unknown names, such as a mix's, in a structure that has too many faults to be expanded."""
    stand_in = stand_in_for(draft.tables, known)
    if stand_in is None:
        return []
    expansion = Expansion(stand_in, site.first_guess(stand_in))
    pour = Draft()
    pour.tables = expansion.tables
    try:
        pour.check(folder)
    except InputError as error:
        told = {fault.place for fault in known}
        return [fault for fault in _as_typed(expansion, error.faults) if fault.place not in told]
    return []
