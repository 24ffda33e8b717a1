"""A case as it is being read, from whatever source: its values, where each stood, and the faults so far."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from datetime import datetime
from functools import cache, partial
from pathlib import Path
from typing import Any

from xlthermal import units
from xlthermal.building.case import LOADS, LoadCase
from xlthermal.building.design.tables import BUILDING, BuildingCase
from xlthermal.errors import Fault, KeyPath, spell
from xlthermal.files import values
from xlthermal.files.air import read_air
from xlthermal.files.constants import firms_file, read_constants
from xlthermal.files.mix_names import cements_unlike_names
from xlthermal.files.weather import located
from xlthermal.pour.case.check import Checked, Readers, check
from xlthermal.pour.case.tables import ALL, TABLES
from xlthermal.schema import Column, Row, Tables, columns
from xlthermal.structure import tables as structure
from xlthermal.text import Name, fold, hint, keyword, not_known, say, tidy

POUR = "pour"
TEMPERATURES = ("°C", "K")
KINDS: dict[str, Tables] = {
    POUR: TABLES,
    structure.STRUCTURE: structure.TABLES,
    LOADS: LoadCase.declared,
    BUILDING: BuildingCase.declared,
}
"""The tables of each kind of case. `commands.kinds` says what is done with them."""
_REFERENCES = (
    ("blocks", "material", "materials"),
    ("tests", "material", "materials"),
    ("properties", "material", "materials"),
    ("surfaces", "block", "blocks"),
    ("supports", "block", "blocks"),
    ("joints", "block", "blocks"),
)


@cache
def _column_names(table: type[Row]) -> dict[str, Column]:
    own = columns(table)
    labelled = {
        fold(label): own[key] for (name, key), label in structure.LABELS.items() if name == table.table and key in own
    }
    return labelled | {fold(name): c for c in own.values() for name in (c.name, c.key.japanese)}


def kind_of(cells: Iterable[object]) -> str:
    """The kind that the cells of a row `kind` name. A case that names none is a pour."""
    words = {fold(cell) for cell in cells if isinstance(cell, str)}
    for kind, tables in KINDS.items():
        names = columns(tables["analysis"])["kind"].shown(kind)
        if kind != POUR and words.intersection(map(fold, names)):
            return kind
    return POUR


def _all_kinds() -> list[Name]:
    return [columns(tables["analysis"])["kind"].shown(kind) for kind, tables in KINDS.items()]


def column_named(table: type[Row], name: object) -> Column | None:
    return _column_names(table).get(fold(name)) if isinstance(name, str) else None


def spellings_of(table: type[Row]) -> list[str]:
    """Every name of every key of a table."""
    return list(_column_names(table))


def unknown_key(table: type[Row], name: object) -> str:
    return say(
        "'{name}' is not a key of {table}; {hint}",
        name=values.shorten(name),
        table=table.heading(),
        hint=hint(str(name), (column.label for column in columns(table).values())),
    )


def _as_on_a_sheet(path: KeyPath) -> str:
    """A path with its table and key in the language of the moment."""
    name, *rest = path
    for table in (tables[str(name)] for tables in KINDS.values() if name in tables):
        labels: dict[str | int, str] = {key: column.label() for key, column in columns(table).items()}
        if all(part in labels for part in rest if isinstance(part, str)):
            return spell((table.heading()(), *(labels.get(part, part) for part in rest)))
    return spell(path)


def with_cells(places: Mapping[KeyPath, str], faults: Iterable[Fault]) -> list[Fault]:
    """Add a cell to the place of each fault. If the value has no cell, that of its row or its table is used."""
    located = []
    for place, cause in faults:
        if not isinstance(place, str):
            inside_out = (place[:length] for length in range(len(place), 0, -1))
            cell = next((places[path] for path in inside_out if path in places), None)
            place = f"{cell} ({_as_on_a_sheet(place)})" if cell else spell(place)
        located.append(Fault(place, cause))
    return located


class Draft:
    def __init__(self, kind: str = POUR) -> None:
        self.kind = kind
        self.declared = KINDS[kind]
        self._names = {fold(name): table for table in self.declared.values() for name in (table.table, table.japanese)}
        self.tables: dict[str, Any] = {}
        self.places: dict[KeyPath, str] = {}
        self.faults: list[Fault] = []
        self.doubts: list[Fault] = []
        """Warnings about cells that were not read."""
        self._bare_temperatures: dict[KeyPath, tuple[float, str]] = {}
        """Those that were given with no unit, each with the unit that it is taken in."""

    def table_named(self, name: object) -> type[Row] | None:
        return self._names.get(fold(name)) if isinstance(name, str) else None

    def locate(self, faults: Iterable[Fault]) -> list[Fault]:
        return with_cells(self.places, faults)

    def add_row(self, table: type[Row]) -> KeyPath:
        """Begin a row, and return its path."""
        if not table.many:
            self.tables.setdefault(table.table, {})
            return (table.table,)
        self.tables.setdefault(table.table, []).append({})
        return (table.table, len(self.tables[table.table]) - 1)

    def put(self, row: KeyPath, column: Column, value: object, unit: str = "") -> None:
        if values.is_blank(value):
            return
        target = self.tables[str(row[0])]
        target = target[row[1]] if len(row) > 1 else target
        try:
            if column.name in target:
                raise ValueError(say("it is given twice"))
            target[column.name] = meant(column, value, unit)
        except ValueError as error:
            self.faults.append(Fault((*row, column.name), str(error)))
            return
        if column.key.unit in TEMPERATURES and not unit and not values.has_unit(value):
            self._bare_temperatures[(*row, column.name)] = target[column.name], column.key.unit

    def all_doubts(self) -> list[Fault]:
        """Under US units, a temperature with no unit may have been meant in °F. Each one gets a warning.

        So does a mix whose name tells another cement than its type.
        """
        is_us = self.tables.get("analysis", {}).get("units") == "us"
        bare = self._bare_temperatures.items() if is_us else ()
        found = [Fault(path, _not_fahrenheit(*amount)) for path, amount in bare]
        return [*self.doubts, *self.locate([*found, *cements_unlike_names(self.tables.get("mixes", ()))])]

    def find_firms_constants(self, folder: Path | None) -> None:
        """A case that names no file of constants takes its firm's, as if it had named that."""
        analysis = self.tables.get("analysis")
        if folder and analysis and "constants_file" not in analysis and (found := firms_file(folder)):
            analysis["constants_file"] = found

    def check(self, folder: Path | None) -> Checked:
        """Check the tables as a pour. The faults and warnings do not name their cells yet."""
        self._match_names()
        readers = Readers(
            partial(read_air, folder=folder), partial(read_constants, folder=folder), partial(located, folder=folder)
        )
        return check(self.tables, self.faults, readers)

    def _match_names(self) -> None:
        """Let a reference differ from its name in case and width, where only one name fits."""
        for table, key, target in _REFERENCES:
            targets = (target, "mixes") if target == "materials" else (target,)
            names = [row["name"] for own in targets for row in self.tables.get(own, ()) if "name" in row]
            for row in self.tables.get(table, ()):
                if key in row and row[key] not in names:
                    typed = fold(row[key])
                    fits = [name for name in names if fold(name) == typed]
                    if target == "blocks" and keyword(typed) == ALL:
                        fits.append(ALL)
                    row[key] = fits[0] if len(fits) == 1 else row[key]


def _not_fahrenheit(value: float, unit: str) -> str:
    return say(
        "{value:g} has no unit, so it is taken as {value:g} {unit}, which is {fahrenheit:.4g} °F. Write the unit with the "
        "number, as {value:g} °F or {value:g} {unit}",
        value=value,
        unit=unit,
        fahrenheit=units.in_us(value, unit),
    )


def is_percentage(column: Column, unit: str) -> bool:
    """Whether a key that is a fraction, such as the water-cement ratio, is given in percent."""
    return tidy(unit) == "%" and not column.key.unit and column.key.most is not None and column.key.most <= 1


def meant(column: Column, value: object, unit: str = "") -> object:
    if column.choices:
        word = keyword(values.text(value))
        for choice in column.words:
            if word in (choice.en, fold(choice.ja)):
                return choice.en
        if not column.kinds or (word[:1].isalpha() and str not in column.kinds):
            raise ValueError(
                not_known(values.shorten(value), word, _all_kinds() if column.name == "kind" else column.words)
            )
    if column.name in ("values", "costs", "span", "in_bays") and isinstance(value, list):  # as TOML allows
        return "; ".join(map(values.text, value))
    if str in column.kinds:
        return values.text(value)
    if datetime in column.kinds and (float not in column.kinds or values.is_date(value)):
        return values.date_time(value)
    amount = values.amount_in(value) if isinstance(value, str) else None
    if is_percentage(column, (amount and amount[2]) or unit):
        return float(f"{values.number(value, '%') / 100:.13g}")
    return values.number(value, column.key.unit, unit)
