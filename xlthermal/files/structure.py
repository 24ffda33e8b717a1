"""A structure as it is read: checked, made into a pour, and solved for as long as its lifts need."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from xlthermal.errors import Fault, InputError, KeyPath
from xlthermal.files.draft import Draft, ReadCase
from xlthermal.pour.case import winter
from xlthermal.pour.case.analysis_table import LONGEST
from xlthermal.pour.case.check import Checked
from xlthermal.progress import Progress
from xlthermal.schema import checked_rows
from xlthermal.structure import faults, section, site
from xlthermal.structure.expansion import Expansion, Geometry
from xlthermal.structure.site import Site
from xlthermal.structure.stand_in import stand_in_for
from xlthermal.structure.tables import REQUIRED_TABLES, TABLES, Structure
from xlthermal.text import Text

if TYPE_CHECKING:
    from xlthermal.pour.results.result import Result

ESTIMATE = Text("A quick estimate from the section alone, with no joints. It gives no pass: Run gives the verdict.")
_STEADY_AIR = {"amplitude": 0.0, "daily_range": 0.0, "sun": "none"}
_MOST_EXTENSIONS = 2
_ESTIMATE_FINENESS = {"plane": 0.25, "ring": 0.5}
_ESTIMATE_REACH = 1 / 6
"""Of the length. A section's ground is as long as the member and moves with it, so only this much may hold it."""


@dataclass(frozen=True)
class ReadStructure(ReadCase):
    """Its `case` is the pour that it becomes. Its faults and warnings name the structure's own cells."""

    expansion: Expansion

    @property
    def structure(self) -> Structure:
        return self.expansion.structure

    @property
    def may_need_longer(self) -> bool:
        """A duration that the user gave is never changed, and a run through the first winter ends there."""
        return self.structure.analysis.duration is None and not winter.has_seasons(self.layout.case)

    def locate(self, faults: Iterable[Fault]) -> list[Fault]:
        return super().locate(_as_typed(self.expansion, faults))

    def solve(self, progress: Progress | None = None, most_seconds: float = math.inf, fineness: float = 1) -> Result:
        return self.long_enough(progress, most_seconds, fineness)[1]

    def long_enough(
        self, progress: Progress | None = None, most_seconds: float = math.inf, fineness: float = 1
    ) -> tuple[ReadStructure, Result]:
        """While a lift is incomplete for want of time, the time after the last casting is doubled."""
        from xlthermal.pour.results.ending import is_cut_short

        read, result = self, ReadCase.solve(self, progress, most_seconds, fineness)
        last = self.structure.day_of(self.structure.lifts[-1])
        for _ in range(_MOST_EXTENSIONS if self.may_need_longer else 0):
            checks = [check for member in result.members if member.verdict == "incomplete" for check in member.checks]
            if not any(is_cut_short(reason) for check in checks for reason in check.reasons):
                break
            duration = float(min(math.ceil(2 * read.expansion.site.duration - last), LONGEST))
            try:
                longer = self.on(read.expansion.site._replace(duration=duration))
                read, result = longer, ReadCase.solve(longer, progress, most_seconds, fineness)
            except InputError:  # as when the weather file ends. The shorter run stands, and says why it cannot pass
                break
        return read, result

    def on(self, own: Site) -> ReadStructure:
        """The same structure on another ground, or for another time."""
        return replace(_read(self.structure, own, None, self.places, self.folder), warnings=self.warnings)

    def estimated_seconds(self) -> float:
        from xlthermal.pour.model import cost
        from xlthermal.pour.model.model import Model

        try:
            return cost.estimated_seconds(Model(self.layout)) * (2 if self.case.joints else 1)
        except InputError as error:
            raise InputError(self.locate(error.faults)) from None

    def estimate(self, most_seconds: float) -> Result:
        """On a coarse mesh of the section alone, with no joints, sun or daily swing. It cannot pass."""
        structure, own = self.structure, self.expansion.site
        steady = {key: value for key, value in _STEADY_AIR.items() if structure.ambient.gives(key)}
        structure = replace(structure, ambient=structure.ambient.model_copy(update=steady))
        is_round = section.is_round(structure.shape)
        if not is_round:
            own = own._replace(reach=max(_ESTIMATE_REACH * section.size(structure.shape, "length"), 2.0))
        read = _read(structure, own, "ring" if is_round else "plane", self.places, self.folder)
        result = ReadCase.solve(read, None, most_seconds, _ESTIMATE_FINENESS[read.expansion.geometry])
        result = result.with_reasons(lambda *_: [ESTIMATE()])
        return replace(result, warnings=(Fault("", ESTIMATE()), *self.warnings))


def read_structure(draft: Draft, folder: Path | None) -> ReadStructure:
    found = list(draft.faults)
    structure = Structure(**checked_rows(TABLES, REQUIRED_TABLES, draft.tables, found))
    found += faults.of_structure(structure)
    if found:
        found += _named_wrongly(draft, found, folder)
        raise InputError(draft.locate(dict.fromkeys(fault for fault in found if fault.cause)))
    guess = site.first_guess(structure)
    layout, _ = _checked(Expansion(structure, guess), draft.places, folder)
    read = _read(structure, site.site_of(structure, guess, layout.case), None, draft.places, folder)
    return replace(read, warnings=(*draft.all_doubts(), *read.warnings))


def _read(
    structure: Structure, own: Site, geometry: Geometry | None, places: Mapping[KeyPath, str], folder: Path | None
) -> ReadStructure:
    expansion = Expansion(structure, own, geometry)
    _, doubts = _checked(expansion, places, folder)
    # Every face of every block was given its rows. The pour tells which of them never act.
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
    """A lift may be several blocks, and what is wrong with each of them is told once."""
    moved = (Fault(place if isinstance(place, str) else expansion.origin(place), cause) for place, cause in found)
    return list(dict.fromkeys(moved))


def _named_wrongly(draft: Draft, known: list[Fault], folder: Path | None) -> list[Fault]:
    """The faults that only a pour finds, such as an unknown mix, in a structure that is too faulty to become one."""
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
