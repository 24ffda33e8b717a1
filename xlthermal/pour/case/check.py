"""From plain tables to a checked case, with every fault listed at once."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from xlthermal.codes.constants import Replacement
from xlthermal.errors import Fault, InputError
from xlthermal.pour.case import code_warnings, dates, geometry_faults, sun_checks, table_faults, warnings
from xlthermal.pour.case.basis import Findings
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.case.resolve import resolve
from xlthermal.pour.case.solids.model import model_of
from xlthermal.pour.case.tables import REQUIRED_TABLES, TABLES, Case, Series, TypedCase
from xlthermal.schema import UnknownValue, checked_rows


class Checked(NamedTuple):
    layout: Layout
    """Of the plain case, which holds the typed one."""
    warnings: tuple[Fault, ...]


class Readers(NamedTuple):
    """Of the files that a case may name. They raise InputError."""

    air: Callable[[TypedCase], tuple[Series, list[Fault]]]
    constants: Callable[[str], tuple[Replacement, ...]]
    path: Callable[[str], Path]


def check(tables: Mapping[str, Any], unread: Collection[Fault], readers: Readers) -> Checked:
    """Check tables that are shaped as in a TOML file, with known keys and in our units.

    `unread` are the faults that a reader found. The values at those places count as unknown. A fault
    with no cause only marks such a place: its cause is told elsewhere.
    """
    faults = list(unread)
    required = set(REQUIRED_TABLES) - ({"materials"} if tables.get("mixes") else set())
    typed = TypedCase(**checked_rows(TABLES, required, tables, faults))
    typed, remarks = _with_files(typed, readers, faults)
    findings = Findings(has_faults=bool(faults))
    case = resolve(typed, findings)
    faults += findings.faults
    _gather(table_faults.of_typed(typed), faults)

    # These are found in the plain case, whose rows are not all the user's.
    typed_faults = len(faults)
    _gather((*table_faults.of_tables(case), *geometry_faults.of_tables(case)), faults)
    layout = None
    with _lacking(faults):
        if not any(geometry_faults.misshapen(case)) and (case.solids or not case.cad):
            layout = Layout(case)
    _gather(geometry_faults.of_layout(layout) if layout else (), faults)
    _gather([sun_checks.faults(layout)] if layout else (), faults)
    faults[typed_faults:] = _as_typed(case, faults[typed_faults:])
    if faults or layout is None:
        raise InputError(dict.fromkeys(fault for fault in faults if fault.cause))

    doubts = [*code_warnings.of_case(case), *dict.fromkeys(findings.doubts), *warnings.of_typed(typed)]
    return Checked(layout, (*doubts, *_as_typed(case, warnings.of_case(layout)), *remarks, *sun_checks.remarks(layout)))


def _lacking(faults: Collection[Fault]) -> suppress:
    """A row with faults lacks those attributes, so a check that needs one of them stops there."""
    lacking = (UnknownValue,) if faults else ()
    return suppress(*lacking)


def _gather(checks: Iterable[Iterable[Fault]], faults: list[Fault]) -> None:
    for found in checks:
        with _lacking(faults):
            faults.extend(found)


def _with_files(case: TypedCase, readers: Readers, faults: list[Fault]) -> tuple[TypedCase, list[Fault]]:
    """They are read first, since a blank temperature follows the air, and a mix the constants."""
    remarks: list[Fault] = []
    if source := getattr(case.analysis, "constants_file", None):
        try:
            case = replace(case, filed_constants=readers.constants(source))
        except InputError as error:
            faults += error.faults
    with _lacking(faults):
        if case.ambient and case.ambient.file and (start := dates.start_of(case)):
            dated = replace(case, analysis=case.analysis.model_copy(update={"start": start}))
            try:
                weather, remarks = readers.air(dated)
                case = replace(case, weather=weather)
            except InputError as error:
                faults += error.faults
    with _lacking(faults):
        if case.cad:
            try:
                names = [block.name for block in case.blocks]
                case = replace(
                    case, solids=model_of(case.cad, readers.path(case.cad.file), case.analysis.mesh_size, names)
                )
            except InputError as error:
                faults += error.faults
    return case, remarks


def _as_typed(case: Case, faults: Iterable[Fault]) -> tuple[Fault, ...]:
    """A row that the user did not type is told as the one that it comes from."""
    found = []
    for place, cause in faults:
        match place:
            case ("surfaces", int(row), *key):
                place = ("surfaces", case.basis.surface_rows[row], *key)
            case ("materials", int(row), *_) if row >= len(case.typed.materials):
                made_of = [getattr(block, "material", None) for block in case.blocks]
                place = ("blocks", made_of.index(case.materials[row].name), "material")
        found.append(Fault(place, cause))
    return tuple(found)
