"""A pour that has been read and checked."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from xlthermal.errors import Fault, InputError, KeyPath
from xlthermal.files.draft import Draft, with_cells
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.case.tables import TypedCase


@dataclass(frozen=True)
class ReadCase:
    """A checked pour that knows the cell of each of its values."""

    layout: Layout
    places: Mapping[KeyPath, str]
    warnings: tuple[Fault, ...]
    folder: Path | None

    @property
    def case(self) -> TypedCase:
        """As it was typed. The layout holds the resolved case."""
        return self.layout.case.typed

    def locate(self, faults: Iterable[Fault]) -> list[Fault]:
        return with_cells(self.places, faults)

    def lift_rows(self) -> dict[str, str]:
        """For each block, by name, the row of `lifts` that it comes from. Only a structure has that table."""
        return {}


def read_pour(draft: Draft, folder: Path | None) -> ReadCase:
    # A case of an unknown kind was read as a pour, so its other faults mean nothing.
    if of_kind := [fault for fault in draft.faults if fault.place == ("analysis", "kind") and fault.cause]:
        raise InputError(draft.locate(of_kind))
    draft.find_firms_constants(folder)
    try:
        layout, warnings = draft.check(folder)
    except InputError as error:
        raise InputError(draft.locate(error.faults)) from None
    return ReadCase(layout, draft.places, (*draft.all_doubts(), *draft.locate(warnings)), folder)
