"""What a weather service's file means without saying so: its zone, its mark for a missing value, its kind of year."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array
from xlthermal.errors import refusal
from xlthermal.files.table import Grid, cell_at
from xlthermal.files.timed.cells import numbers_of, plain
from xlthermal.files.timed.table import TimedTable
from xlthermal.text import fold, say

_EPW_HEAD = 8  # rows
_EPW_COLUMNS = {"temp (°C)": (6, 99.9), "wind (m/s)": (21, 999), "snow_depth (cm)": (30, 999), "ghi (W/m2)": (13, 9999)}
"""Each one's place, and its mark for a missing value."""
_DUTCH = {
    "t": ("temp", "0.1 °C"), "tg": ("mean_temp", "0.1 °C"), "tx": ("max_temp", "0.1 °C"), "tn": ("min_temp", "0.1 °C"),
    "fh": ("wind", "0.1 m/s"), "fg": ("mean_wind", "0.1 m/s"), "fhx": ("max_wind", "0.1 m/s"),
    "fxx": ("max_gust", "0.1 m/s"), "fx": ("max_gust", "0.1 m/s"),
}  # fmt: skip
_FRENCH = {"t": ("temp", "°C"), "tm": ("mean_temp", "°C"), "tx": ("max_temp", "°C"), "tn": ("min_temp", "°C")}


class Place(NamedTuple):
    latitude: float | None = None
    longitude: float | None = None
    zone: float | None = None
    """The place's own, which need not be that of the file's clock."""


class Service(NamedTuple):
    place: Place
    zone: float | None = None
    """Of its clock."""
    missing: tuple[float, ...] = ()
    may_be_typical: bool = False
    """Whether it may be a typical year, which joins months of different years."""
    is_noaa: bool = False
    """NOAA's exports are in either system of units, and do not say which."""
    sun_lag: float = 0.5
    """How many steps a row's time lies after the middle of the time that its irradiance stands for."""
    headings: Mapping[str, tuple[str, str]] = {}
    """The element and the unit of headings that mean something else in other files."""
    is_usually_utc: bool = False
    """Whether its clock is in UTC unless the download asked for another zone. The file does not say which."""


def service_of(table: TimedTable) -> Service:
    names = {fold(text) for column in table.columns for text in column.texts}
    told = table.preamble.number
    place = Place(told("latitude"), told("longitude"), told("local_time_zone"))
    if "mess_datum" in names:  # the German weather service
        return Service(place, zone=0.0, missing=(-999,))
    if "yyyymmdd" in names and names & {"stn", "#_stn"}:  # the Dutch KNMI
        return Service(place, zone=0.0, headings=_DUTCH)
    if "souid" in names:  # ECA&D, which the KNMI keeps
        return Service(place, missing=(-9999,), headings=_DUTCH)
    if "num_poste" in names:  # Météo-France
        return Service(place, headings=_FRENCH, is_usually_utc=True)
    if {"station", "valid"} <= names:  # the Iowa Environmental Mesonet's ASOS download
        return Service(place, is_usually_utc=True)
    if "wspd" in names and names & {"rhum", "wpgt", "tavg"}:  # Meteostat
        return Service(place, headings={"wspd": ("wind", "km/h")})
    if "-END HEADER-" in table.preamble.text or {"year", "t2m"} <= names:  # NASA POWER, by the start of each hour
        return Service(place, missing=(-999, -99), sun_lag=-0.5)
    if "date_(mm/dd/yyyy)" in names and table.preamble.rows and len(station := table.preamble.rows[0]) >= 7:  # TMY3
        zone, latitude, longitude = (None if np.isnan(x) else x for x in numbers_of(station[3:6]).tolist())
        return Service(Place(latitude, longitude, zone), zone, (-9900,), may_be_typical=True)
    if table.preamble.text.startswith("EPW"):
        return Service(place, may_be_typical=True)
    if table.preamble.text.startswith("Source Location ID"):  # PSM3, whose values are of an instant
        return Service(place, missing=(-9999,), may_be_typical=True, sun_lag=0.0)
    if {"STATION", "DATE"} <= {column.label for column in table.columns}:
        is_hourly_summary = "tmp" in names
        return Service(place, 0.0 if is_hourly_summary else None, (-9999, 9999.9), is_noaa=True)
    return Service(place)


def in_one_year(times: Array) -> Array | None:
    """The times of a typical year, all in that of its first month; NaT on a leap day. None for a real record."""
    ends_hour = np.timedelta64(int(times[0] != times[0].astype("datetime64[D]") and _has_whole_hours(times)), "s")
    own = times - ends_hour  # so that 24:00 stays in its month
    years, months = own.astype("datetime64[Y]"), own.astype("datetime64[M]")
    count = len(np.unique(years))
    is_in_order = (np.diff(times).astype(float) >= 0).all() and np.ptp(times) <= np.timedelta64(366, "D")
    month = months.astype(int) % 12
    if count == 1 or is_in_order or (np.diff(month) < 0).any():
        return None
    within = own - months
    is_leap_day = (month == 1) & (within >= np.timedelta64(28, "D"))
    moved = years[0].astype("datetime64[M]") + month.astype("timedelta64[M]") + within + ends_hour
    return np.where(is_leap_day, np.datetime64("NaT"), moved)


def _has_whole_hours(times: Array) -> bool:
    return bool((times == times.astype("datetime64[h]")).any())


def from_epw(name: str, grid: Grid) -> Grid:
    """An EPW file as a table with headings, with each row where it was. A row's time is the end of its interval."""
    if not any(len(row) > 21 for row in grid[_EPW_HEAD:]):
        raise refusal(name, say("this EPW file has no hours"))
    is_hourly = plain(cell_at(grid[_EPW_HEAD - 1], 2)) in ("", "1")
    latitude, longitude, zone = (cell_at(grid[0], at) for at in (6, 7, 8))
    table: Grid = [
        ["EPW"],
        ["latitude", "longitude", "time_zone", "local_time_zone"],
        [latitude, longitude, zone, zone],
        *[[]] * 3,
        [None] * 5 + [cell_at(grid[0], 1)],
        ["year", "month", "day", "hour", "minute", *_EPW_COLUMNS],
    ]
    for row in grid[_EPW_HEAD:]:
        if len(row) <= 21:
            table.append([])
            continue
        hour, minute = row[3], 0
        if not is_hourly and re.fullmatch(r"\d+ [1-5]?\d", f"{plain(hour)} {plain(row[4])}") and int(row[4]):
            hour, minute = int(hour) - 1, row[4]
        found = [_unless_missing(cell_at(row, at), mark) for at, mark in _EPW_COLUMNS.values()]
        table.append([*row[:3], hour, minute, *found])
    return table


def _unless_missing(cell: object, mark: float) -> object:
    return (
        None
        if re.fullmatch(rf"{re.escape(str(mark))}\.?0*" if mark % 1 else rf"{mark}(\.0*)?", str(cell).strip())
        else cell
    )
