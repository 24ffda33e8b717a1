"""One table of weather: its stations, elements and quality flags."""

from __future__ import annotations

import re
from datetime import datetime
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from xlthermal import units
from xlthermal.arrays import Array
from xlthermal.errors import refusal
from xlthermal.files import values
from xlthermal.files import weather_elements as elements
from xlthermal.files.table import Grid, cell_at, row_name
from xlthermal.files.timed import headings, sources
from xlthermal.files.timed.cells import NO_VALUE, Kind, plain
from xlthermal.files.timed.clock import Clock
from xlthermal.files.timed.columns import Column as TimedColumn
from xlthermal.files.timed.frame import frame_of
from xlthermal.files.timed.table import DateOrder, TimedTable
from xlthermal.files.weather_elements import ANY, ELEMENTS, SERVICE_NAMES, element_named
from xlthermal.files.weather_services import from_epw, in_one_year, service_of
from xlthermal.text import fold, say, tidy

_QUALITY, _NOTHING, _HOMOGENEITY = _FLAGS = "品質情報", "現象なし情報", "均質番号"
USABLE, MISSING, INCOMPLETE, DOUBTFUL = range(4)
_BY_QUALITY = {"8": USABLE, "5": USABLE, "4": INCOMPLETE, "3": DOUBTFUL, "2": DOUBTFUL}
_BY_MARK = {")": USABLE, "]": INCOMPLETE, "#": DOUBTFUL}
_STATION = {"station", "地点", "stations_id", "stn", "#_stn", "staid", "num_poste", "지점"}
_MISSING = re.compile(r"m+|missing|none|nil|n\.?[ad]\.?|no data|err(or)?|[-*/.?–—]+|欠測?|결측")
_US_UNIT = re.compile(r"\b(mph|inhg|inch(es)?)\b|[(\[]in[)\]]")
_NOAA_CODED = re.compile(r"([+-]\d{4}),(\w)")  # tenths of a degree, and a quality code
_NOAA_SUSPECT = re.compile(r"-?[\d.]+s|\*")


class Column(NamedTuple):
    station: str
    element: str
    """Our name for it, or else its own."""
    unit: str
    at: int
    flags: dict[str, int]


class WeatherTable:
    def __init__(self, name: str, grid: Grid, date_order: str | None = None) -> None:
        self.name = name
        if grid and fold(plain(cell_at(grid[0], 0))) == "location" and len(grid[0]) > 5 and _is_epw(grid):
            grid = from_epw(name, grid)
        frame = frame_of(grid)
        table = TimedTable(name, frame, DateOrder(date_order)) if frame else None
        if table is None or (table.dated is None and not any(map(_names_elements, table.frame.headings))):
            cause = say("no row of headings names a weather element, such as max_temp or 最高気温(℃)")
            raise refusal(name, cause)
        if table.dated is None:
            raise refusal(name, say("no column has dates with their year"))
        self.table, self.service, clock = table, service_of(table), table.dated
        for row in table.untimed(clock):
            if table.count_of_values(row) > 1:  # not an empty row, nor a note
                raise table.no_time(clock, row)
        self._rows = np.flatnonzero(np.isfinite(clock.seconds))
        if not len(self._rows):
            raise table.no_time(clock, 0)
        self.times = clock.seconds[self._rows].astype(np.int64).astype("datetime64[s]")
        self.is_one_year = self.service.may_be_typical and bool(np.ptp(self.times) <= np.timedelta64(366, "D"))
        if self.service.may_be_typical and (moved := in_one_year(self.times)) is not None:
            self._rows, self.times, self.is_one_year = self._rows[~np.isnat(moved)], moved[~np.isnat(moved)], True
        # A day is the same day in every zone.
        self.has_hours = bool((self.times != self.times.astype("datetime64[D]")).any())
        zone = self.service.zone if clock.zone is None else clock.zone
        self.clock = clock._replace(seconds=self.times.astype(float), zone=zone if self.has_hours else None)
        clock_words = {word for own in clock.columns for text in own.texts for word in headings.words(text)}
        self.is_local = bool(clock_words & {"local", "lst"})
        self.is_probably_utc = self.service.is_usually_utc and self.has_hours and zone is None and not self.is_local
        naming = self._station_columns(clock)
        names = [sources.names_in(own)[self._rows] for own in naming]
        self._stations = names[0] if names else None
        self.other_names = {pair for own in names[1:] for pair in zip(names[0].tolist(), own.tolist(), strict=True)}
        """Pairs of a station and another name for it, such as its number and its town."""
        self.columns = self._columns()

    def _station_columns(self, clock: Clock) -> list[TimedColumn]:
        """Find the columns that name each row's station. The first one tells the stations apart."""
        others = [own for own in self.table.columns if own not in clock.columns]
        headed = [own for own in others if _STATION & set(map(fold, own.texts))]
        named = [own for own in others if own not in headed and sources.is_headed_as_names(own)]
        if any(len(own.words) > 1 for own in headed):
            return [*headed, *named]
        measured = [own for own in others if _names_elements(own.texts)]
        # NOAA's kinds of report take turns too, but they are of one station.
        possible = [] if self.service.is_noaa else [*named, *(own for own in others if own.kind == Kind.WORD)]
        dividing = (own for own in possible if own not in measured and sources.divides_record(own, measured, clock))
        return [*islice(dividing, 1), *headed, *(own for own in named if headed or len(own.words) == 1)]

    def _columns(self) -> list[Column]:
        """Find the columns of weather elements.

        A column of climate normals, times of day or directions has the same heading as its element. A lower row of
        headings tells them apart.
        """
        rows, clock = self.table.frame.headings, self.clock.columns[0].at
        clocked = [n for n, row in enumerate(rows) if row[clock] and not row[clock].startswith("集計")]
        top = next((n for n, row in enumerate(rows) if _names_elements(row)), clocked[0] if clocked else len(rows) - 1)
        has_stations = top > 0 and top - 1 not in clocked and not any(map(headings.unit_in, rows[top - 1]))
        columns: list[Column] = []
        station = heading = ""
        for source in self.table.columns:
            at, own = source.at, rows[top][source.at]
            if source in self.clock.columns or fold(own) in ("station", "地点") or headings.is_clock(own):
                continue
            # A merged heading is in its first cell.
            station, heading = (rows[top - 1][at] if has_stations else "") or station, own or heading
            texts = [elements.SUFFIXES.get(text, text) for row in rows[top + 1 :] if not units.is_dash(text := row[at])]
            flag = next((text for text in texts if text in _FLAGS), "")
            unit = next(filter(None, map(headings.bare_unit, texts)), "")
            below = [text for text in texts if text != flag and not headings.bare_unit(text)]
            found = elements.element_under(heading, below) if below else element_named(heading)
            if found is None:
                continue
            element, named = found
            if flag and columns and columns[-1][:2] == (station, element):
                columns[-1].flags.setdefault(flag, at)
            elif (own or below) and not flag:
                columns.append(
                    Column(
                        station,
                        element,
                        unit or named or self._unit_above(at, top) or headings.temperature_unit(own) or "",
                        at,
                        {},
                    )
                )
        if self._stations is None:
            return columns
        return [column._replace(station=name) for name in dict.fromkeys(self._stations.tolist()) for column in columns]

    def _unit_above(self, at: int, top: int) -> str:
        merged = (next((text for text in row[at::-1] if text), "") for row in self.table.frame.headings[:top])
        return next(filter(None, map(headings.unit_in, merged)), "")

    def columns_for(self, name: str) -> list[Column]:
        """Find the columns for a name: by our name for an element, else by a service's heading, else by any heading."""
        element = element_named(name)[0]
        headed = [own for own in self.columns if own.element == element]
        if headed and self._service_element(headed[0])[1].endswith(("°C", "°F")):  # such as tmpf
            return list(map(self._as_served, headed))
        if found := [column for column in self.columns if column.element == element]:
            headed = [own for own in found if fold(name) in map(fold, self.table.columns[own.at].texts)]
            return (
                headed
                if element != fold(name) and len(found) > len({own.station for own in found}) and headed
                else found
            )
        served = [own for own in self.columns if self._service_element(own)[0] == element]
        if served:
            return [self._as_served(own) for own in served if own.element == served[0].element]
        headed_so = [own for own in self.table.columns if fold(name) in map(fold, own.texts) and own.kind != Kind.DATE]
        if len(headed_so) != 1 or element in ELEMENTS or headed_so[0] in self.clock.columns:
            return []
        names = [""] if self._stations is None else dict.fromkeys(self._stations.tolist())
        return [Column(station, element, headed_so[0].unit or "", headed_so[0].at, {}) for station in names]

    def _service_element(self, column: Column) -> tuple[str, str]:
        if self.service.is_noaa and column.element == "tmp":
            return "temp", "0.1 °C"
        return self.service.headings.get(column.element) or SERVICE_NAMES.get(column.element, ("", ""))

    def _as_served(self, column: Column) -> Column:
        element, unit = self._service_element(column)
        return column._replace(element=element, unit=column.unit or unit)

    def us_heading(self) -> str | None:
        """A heading that has a US unit, if there is one."""
        texts = (text for column in self.table.columns for text in column.texts)
        return next(
            (text for text in texts if headings.temperature_unit(text) == "°F" or _US_UNIT.search(text.casefold())),
            None,
        )

    def elements(self) -> list[str]:
        """List the names of the elements that can be asked for."""
        return [name for column in self.columns for name in (self._service_element(column)[0], column.element) if name]

    def label(self, column: Column) -> str:
        texts = self.table.columns[column.at].texts
        return values.shorten(" ".join(text for text in texts if text != column.station))

    def unit_of(self, column: Column, told: str | None) -> str:
        """Return the unit of a column, or "" if nothing states it, which means our own unit.

        A service that uses several units must have its unit stated, or the column is refused.
        """
        element, source = ELEMENTS.get(column.element, ANY), self.table.columns[column.at]
        marked: str | None = column.unit
        if not marked and element.unit == "°C":
            scales = self.table.unit_column.words if self.table.unit_column else set()
            marked = headings.bare_unit(min(scales)) if len(scales) == 1 else self.table.preamble.temperature_unit()
        if told or marked:
            return told or marked or ""
        # In metric units, NOAA writes a temperature with its tenths.
        has_tenths = element.unit == "°C" and any("." in word and not word.endswith(".0") for word in source.words)
        if self.service.is_noaa and element.unit and not (has_tenths and "TEMP" not in source.texts):
            cause = say(
                "NOAA's files do not say their units; give unit, such as °F or 0.1 °C, or put it in the heading"
            )
            raise refusal(f"{self.name}, {self.label(column)}", cause)
        return ""

    def read(self, column: Column, told_unit: str | None = None) -> tuple[Array, Array, Array, Array]:
        """Each row's time, value and state, and the times at which the homogeneity number changes."""
        element, unit = ELEMENTS.get(column.element, ANY), self.unit_of(column, told_unit)
        place = f"{self.name}, {column.element}"
        target = element.unit or (elements.our_unit(told_unit) if told_unit and element is ANY else "")
        try:
            factor, offset = elements.scaling(unit, target) if target else (1.0, 0.0)
            if told_unit and column.unit and target and elements.scaling(column.unit, target) != (factor, offset):
                raise ValueError(
                    say(
                        "'{column}' is marked {unit}, and not {told} as you gave; correct one of the two units",
                        column=self.label(column),
                        unit=column.unit,
                        told=told_unit,
                    )
                )
        except ValueError as error:
            raise refusal(place, str(error)) from None
        is_own = np.full(len(self._rows), True) if self._stations is None else self._stations == column.station
        rows, times = self._rows[is_own].tolist(), self.times[is_own]

        def cells_at(at: int) -> list[Any]:
            return list(map(self.table.columns[at].cells.__getitem__, rows))

        def place_of(number: int) -> str:
            return f"{place}, {row_name(self.table.frame.first + rows[number])}"

        cells, read = cells_at(column.at), {}
        for cell in dict.fromkeys(cells):
            try:
                read[cell] = self._value(cell, element.least == 0, target or unit, (factor, offset))
            except ValueError as error:
                raise refusal(place_of(cells.index(cell)), str(error)) from None
        numbers = dict(zip(read, range(len(read)), strict=True))
        found, states = np.array(list(read.values())).reshape(-1, 2)[list(map(numbers.__getitem__, cells))].T
        flags = {name: np.array([plain(cell) for cell in cells_at(at)]) for name, at in column.flags.items()}
        if _NOTHING in flags:
            is_none = (flags[_NOTHING] == "1") & np.isnan(found)
            found, states = np.where(is_none, 0.0, found), np.where(is_none, USABLE, states)
        if _QUALITY in flags:
            states = np.where(states == USABLE, [_BY_QUALITY.get(code, MISSING) for code in flags[_QUALITY]], states)
        found = np.round(np.clip(found, -1e15, 1e15), 9)
        if len(wrong := np.flatnonzero((states == USABLE) & ((found < element.least) | (found > element.most)))):
            amount = f"{found[wrong[0]]:g} {element.unit}".strip()
            cause = say(
                "{amount} is impossible; leave a missing value blank, and put the unit in the heading", amount=amount
            )
            raise refusal(place_of(wrong[0]), cause)
        groups = flags.get(_HOMOGENEITY, np.full(len(rows), ""))
        counted = (groups != "") & (states == USABLE)
        return times, found, states, times[counted][1:][groups[counted][1:] != groups[counted][:-1]]

    def _value(self, cell: Any, is_amount: bool, unit: str, scale: tuple[float, float]) -> tuple[float, int]:
        """Return a cell's value in `unit`, and its state.

        `scale` converts from the column's unit, and is not used if the cell has a unit of its own.
        """
        mark = ""
        if cell is None or isinstance(cell, str):
            text = tidy(cell or "")
            mark = text[-1:] if text[-1:] in _BY_MARK else ""
            cell = text = text.removesuffix(mark).strip()
            if is_amount and text in ("--", "T"):  # none, or a trace
                return 0.0, _BY_MARK.get(mark, USABLE)
            if text.lower() in NO_VALUE or _MISSING.fullmatch(text.lower()):
                return np.nan, DOUBTFUL if mark == "#" else MISSING
            if self.service.is_noaa and (coded := _NOAA_CODED.fullmatch(text)):
                if coded[1] == "+9999":
                    return np.nan, MISSING
                cell, mark = coded[1], "#" if coded[2] in "2367" else ""
            elif self.service.is_noaa and _NOAA_SUSPECT.fullmatch(text):
                return np.nan, DOUBTFUL
            elif (amount := values.amount_in(text)) and amount[2]:
                return values.number(text, unit), _BY_MARK.get(mark, USABLE)
        number = values.number(cell)
        if number in self.service.missing:
            return np.nan, MISSING
        return number * scale[0] + scale[1], _BY_MARK.get(mark, USABLE)


def _is_epw(grid: Grid) -> bool:
    """Whether a grid that begins with "location" is an EPW file, and not a plain table with a column of locations."""
    return not any(headings.is_clock(plain(cell)) for cell in grid[0][1:])


def _names_elements(row: list[str]) -> bool:
    return any(name in ELEMENTS or name in SERVICE_NAMES for name, _ in map(element_named, row))


def as_times(stamps: list[datetime]) -> Array:
    """Convert datetimes to NumPy times, much faster than NumPy's own conversion does."""
    seconds = [(t.toordinal() - 719_163) * 86400 + t.hour * 3600 + t.minute * 60 + t.second for t in stamps]
    return np.array(seconds, dtype=np.int64).astype("datetime64[s]")
