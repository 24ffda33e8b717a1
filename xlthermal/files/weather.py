"""A weather record from one file, from a folder or pattern of files, or from cells."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from contextvars import ContextVar
from fnmatch import fnmatch
from functools import lru_cache, partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array
from xlthermal.climate.cities import CITIES
from xlthermal.climate.record import Record, stamp
from xlthermal.errors import refusal
from xlthermal.files import disk, table
from xlthermal.files.timed.table import NO_OPEN_ORDER, NO_ZONE, account_of
from xlthermal.files.weather_elements import ANY, ELEMENTS, element_named
from xlthermal.files.weather_table import DOUBTFUL, INCOMPLETE, MISSING, USABLE, Column, WeatherTable
from xlthermal.files.workbook import is_report
from xlthermal.text import Text, advised, fold, say, sentences

MOST_FILES, MOST_BYTES = 500, 100_000_000
_SUFFIXES = (".csv", ".tsv", ".txt", ".epw", ".xlsx")
_MOST_REVISED = 0.05  # of the values in an overlap; if more differ, the files are not of one station
_WARMEST = {"temp": 32.0, "mean_temp": 32.0, "max_temp": 37.0, "min_temp": 28.0}  # °C, as a whole record's mean
_IMPOSSIBLE_EXCESS = 10.0  # K above those
_WITH_SUMMER = np.timedelta64(300, "D")  # a record in °F that is this long is too warm to pass as °C

Stamp = tuple[Path, int, int]


class Told(NamedTuple):
    """What the user states about a record, where the file does not state it."""

    unit: str | None = None
    utc_offset: float | None = None
    """The site's hours ahead of UTC. Times in another zone are moved to it."""
    date_order: str | None = None


FOLDER_OF_CELLS: ContextVar[Callable[[], Path]] = ContextVar("folder_of_cells", default=Path)
"""Gives the folder of the workbook whose formulas are being calculated. Only the Excel add-in knows it."""


def located(source: str, folder: Path | None) -> Path:
    """Turn a path that is typed in a case into a `Path`, without the quotes that Windows' "Copy as path" adds."""
    path = Path(source.strip().strip('"'))
    return path if path.is_absolute() else (folder or FOLDER_OF_CELLS.get()()) / path


def stamps(source: str, folder: Path | None) -> tuple[Stamp, ...]:
    """The files that a path, a folder or a pattern stands for, each with its size and time."""
    path = located(source, folder)
    try:
        if path.is_dir():
            found = [one for one in path.iterdir() if one.suffix.lower() in _SUFFIXES]
        elif not path.exists() and re.search(r"[*?]", path.name) and path.parent.is_dir():
            found = [
                one for one in path.parent.iterdir() if fnmatch(one.name.lower(), path.name.lower().replace("[", "[[]"))
            ]
        else:
            found = [path]
        files = sorted(one for one in found if one.is_file() and (one == path or not one.name.startswith((".", "~$"))))
        known = tuple((one.resolve(), one.stat().st_size, one.stat().st_mtime_ns) for one in files[: MOST_FILES + 1])
    except (OSError, ValueError) as error:
        raise refusal(source, say("it cannot be read: {error}", error=error)) from None
    if not known:
        is_adrift = folder is None and not path.is_absolute()
        advice = Text("in a cell, give the whole path") if is_adrift else None
        raise refusal(str(path), advised(say("there is no such file"), advice))
    if len(known) > MOST_FILES or sum(size for _, size, _ in known) > MOST_BYTES:
        raise refusal(
            source, say("the limit is {files} files and {size} MB", files=MOST_FILES, size=MOST_BYTES // 10**6)
        )
    return known


@lru_cache(maxsize=4)
def _tables(files: tuple[Stamp, ...], date_order: str | None) -> list[WeatherTable]:
    """Read each file as a weather table. Our own reports, which may lie in the same folder, are skipped."""
    paths = [path for path, _, _ in files]
    records = [path for path in paths if path.suffix.lower() != ".xlsx" or not is_report(disk.read_bytes(path))]
    return [_table(path, date_order) for path in records or paths]


def _table(path: Path, date_order: str | None) -> WeatherTable:
    data = disk.read_bytes(path)
    if re.search(rb"<(!doctype html|html|head|body)\b", data[:2000].replace(b"\0", b""), re.IGNORECASE):
        cause = say("this is a web page (HTML), not data; the download failed, so download the file again")
        raise refusal(str(path), cause)
    if data.lstrip(b"\xef\xbb\xbf").upper().startswith(b"LOCATION,"):  # an EPW's place name may be in any code page
        return WeatherTable(str(path), table.split(data.decode("utf-8-sig", "replace").replace("\r", ""), str(path)))
    return table.first_read(path, data, partial(WeatherTable, date_order=date_order), len)


def too_warm(values: Array) -> str:
    return say(
        "the column has no unit, and a mean of {mean:.0f} °C is implausible; give unit as °F or °C", mean=values.mean()
    )


def taken_as_celsius(values: Array) -> str:
    """A cold record in °F looks like a mild one in °C, so the values alone cannot tell which it is."""
    low, high = values.min(), values.max()
    return say(
        "the column has no unit, so it is taken as {low:.0f} to {high:.0f} °C. In °F it would mean {cold_low:.0f} to "
        "{cold_high:.0f} °C. Write °C or °F in its heading",
        low=low,
        high=high,
        cold_low=(low - 32) / 1.8,
        cold_high=(high - 32) / 1.8,
    )


class Weather:
    def __init__(self, tables: Sequence[WeatherTable], station: str | None, told: Told | None = None) -> None:
        """Refuses several stations if none is named."""
        names = list(dict.fromkeys(column.station for own in tables for column in own.columns if column.station))
        alike = {fold(name) for city in CITIES if station and fold(station) in map(fold, city) for name in city}
        pairs = sorted(pair for own in tables for pair in own.other_names)
        spellings = {name: [name, *(other for own, other in pairs if own == name != other)] for name in names}
        chosen = [
            name for name in names if station is None or {fold(station), *alike} & set(map(fold, spellings[name]))
        ]
        stations = ", ".join(" = ".join(own) for own in spellings.values())
        if len(chosen) > 1:
            raise refusal(
                "station", say("there are several stations in the record; name one of: {stations}", stations=stations)
            )
        if names and not chosen:
            raise refusal(
                "station",
                say(
                    "there is no '{station}' in the record; its stations are: {stations}",
                    station=station,
                    stations=stations,
                ),
            )
        self.tables, self._stations, self._told = tables, ("", *chosen), told or Told()
        self._unused_station = station if not names else None
        zones = [own.clock.zone for own in tables if own.clock.zone is not None]
        self.zone = next(iter(zones), None) if self._told.utc_offset is None else self._told.utc_offset
        """That of the times which it gives, if it is known."""

    @classmethod
    def of_files(cls, source: str, folder: Path | None, station: str | None, told: Told | None = None) -> Weather:
        return cls(_tables(stamps(source, folder), told.date_order if told else None), station, told)

    def columns(self, element: str) -> list[tuple[WeatherTable, Column]]:
        found = ((own, column) for own in self.tables for column in own.columns_for(element))
        return [(own, column) for own, column in found if column.station in self._stations]

    def has(self, *elements: str) -> bool:
        return all(map(self.columns, elements))

    def account(self, element: str) -> str:
        """Describe, for the user, the clock, the column and the unit that were read. Only the first file is described."""
        own, column = self.columns(element)[0]
        ours = ELEMENTS.get(column.element, ANY).unit
        unit = own.unit_of(column, self._told.unit)
        unit = unit or (say("{unit}, since no unit is given", unit=ours) if ours else say("the file's own unit"))
        clock = account_of(own.clock._replace(zone=self._zone_of(own)), self.zone)
        return say("'{column}' is read in {unit}; {clock}", column=own.label(column), unit=unit, clock=clock)

    def doubts(self, element: str, record: Record) -> list[str]:
        columns = self.columns(element)
        found = [doubt for own, _ in columns for doubt in (*own.table.doubts(), *self._clock_doubts(own))]
        if self._told.date_order and not any(own.clock.order for own, _ in columns):
            found.append(NO_OPEN_ORDER(flag="date_order"))
        if self._unused_station:
            found.append(say("station is not used, since the record names no station"))
        if self._excess(element, record.values) > 0:
            found.append(too_warm(record.values))
        elif self._may_be_fahrenheit(element) and np.ptp(record.times) < _WITH_SUMMER:
            found.append(taken_as_celsius(record.values))
        return list(dict.fromkeys(found))

    def _zone_of(self, own: WeatherTable) -> float | None:
        """The zone of a table's clock. A service's usual zone is assumed only if the user has given the site's."""
        is_assumed = own.is_probably_utc and self._told.utc_offset is not None
        return 0.0 if is_assumed else own.clock.zone

    def _clock_doubts(self, own: WeatherTable) -> Iterator[str]:
        is_told = self._told.utc_offset is not None
        if own.is_probably_utc and is_told:
            yield say(
                "the times are taken as UTC, which is usual for this service; if they are the site's, add (local) to their heading"
            )
        elif own.is_probably_utc:
            yield say("the times are taken as the site's, but this service usually gives UTC; if so, give utc_offset")
        elif is_told and not own.has_hours:
            yield say("utc_offset is not used, since the record has dates with no times")
        elif is_told and own.clock.zone is None and not own.is_local:
            yield NO_ZONE(flag="utc_offset")

    def _may_be_fahrenheit(self, element: str) -> list[WeatherTable]:
        """The tables that give this temperature with no unit. One with Japanese or Korean headings is in °C."""
        return [
            own
            for own, column in self.columns(element)
            if column.element in _WARMEST and not own.unit_of(column, self._told.unit) and own.label(column).isascii()
        ]

    def _excess(self, element: str, values: Array) -> float:
        """How far the mean of temperatures that have no unit lies above what is usual anywhere."""
        unmarked = [column for own, column in self.columns(element) if not own.unit_of(column, self._told.unit)]
        return float(values.mean() - _WARMEST.get(unmarked[0].element, np.inf)) if unmarked else 0.0

    def _read(self, own: WeatherTable, column: Column) -> tuple[Array, Array, Array, Array]:
        times, found, states, breaks = own.read(column, self._told.unit)
        zone = self._zone_of(own)
        hours = 0.0 if zone is None or self.zone is None else self.zone - zone
        shift = np.timedelta64(round(3600 * hours), "s")
        return times + shift, found, states, breaks + shift

    def record(self, element: str) -> Record:
        name, columns = element_named(element)[0], self.columns(element)
        if not columns:
            elements = ", ".join(dict.fromkeys(known for own in self.tables for known in own.elements()))
            raise refusal(
                "element",
                say(
                    "there is no '{element}' in the record; its elements are: {elements}",
                    element=element,
                    elements=elements,
                ),
            )
        pieces = [self._read(own, column) for own, column in columns]
        times, found, states, breaks = (np.concatenate(part) for part in zip(*pieces, strict=True))
        place = columns[0][0].name
        if not (states == USABLE).any():
            raise refusal(place, say("the record has no usable value of {name}", name=name))
        steps = [np.median(abs(np.diff(piece[0])).astype(float)) for piece in pieces if len(piece[0]) > 2]
        if steps and max(steps) > 2 * min(steps):
            raise refusal(place, say("the files give {name} at different intervals", name=name))
        # Of rows with one time, a usable one is kept, and of those the last.
        order = np.lexsort((states == USABLE, times))
        times, found, states = times[order], found[order], states[order]
        is_last = np.append(times[1:] != times[:-1], True)
        twice = np.flatnonzero(~is_last & (states == USABLE))
        differing = twice[found[twice] != found[twice + 1]]
        if len(differing) > _MOST_REVISED * len(twice):
            at = differing[0]
            both = f"{found[at]:g}, {found[at + 1]:g}"
            cause = say(
                "{name} has two values on {time} ({both}); are the rows all of one station?",
                name=name,
                time=stamp(times[at]),
                both=both,
            )
            if (times == times.astype("datetime64[D]")).all():
                cause = sentences(cause, say("If a column has the time of day, give it the heading 'time' or 'hour'."))
            raise refusal(place, cause)
        reasons = {"missing": MISSING, "incomplete": INCOMPLETE, "doubtful": DOUBTFUL}
        left_out = {reason: int((states[is_last] == state).sum()) for reason, state in reasons.items()}
        kept = is_last & (states == USABLE)
        # Records in °F are mostly of whole degrees.
        is_whole = np.ptp(found[kept]) > 3 and not (found[kept] % 1).any()
        if self._excess(element, found[kept]) > (0 if is_whole else _IMPOSSIBLE_EXCESS):
            raise refusal(f"{place}, {name}", too_warm(found[kept]))
        if heading := next(filter(None, (own.us_heading() for own in self._may_be_fahrenheit(element))), None):
            cause = say(
                "the column has no unit, and '{column}' is in {unit}; write this column's unit in its heading",
                column=heading,
                unit=Text("US units"),
            )
            raise refusal(f"{place}, {name}", cause)
        return Record(
            times[kept], found[kept], {**left_out, "revised": len(differing)}, np.unique(breaks), times[[0, -1]]
        )
