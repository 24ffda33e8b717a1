"""A pour's air temperature, and its sun, from a weather file."""

from __future__ import annotations

import re
from contextlib import suppress
from pathlib import Path

import numpy as np

from xlthermal.arrays import Array
from xlthermal.climate.cities import site_of
from xlthermal.climate.record import Record, stamp
from xlthermal.errors import Fault, InputError, refusal
from xlthermal.files import weather_elements as elements
from xlthermal.files.weather import Told, Weather, taken_as_celsius, too_warm
from xlthermal.pour.case.tables import AirRecord, Series, Sky, TypedCase
from xlthermal.text import say, tidy

LONGEST_GAP = 6.0
"""Hours between two readings that are bridged by a straight line. Between daily means, it is two days."""
_PLACE = ("ambient", "file")
_DAY = np.timedelta64(86400, "s")
_TEMPERATURES = ("temp", "mean_temp", "max_temp", "min_temp")
_JOULES = {"mj/m2": 1e6, "mj/hr": 1e6, "kj/m2": 1e3, "j/cm2": 1e4, "wh/m2": 3600.0, "kwh/m2": 3.6e6}  # J/m² per step
_BRIGHTEST = 1500.0  # W/m²
_MOST_ABOVE_CONCRETE = 15.0  # K; a mean air this far above the warmest block may be in °F


def read_air(case: TypedCase, folder: Path | None) -> tuple[Series, list[Fault]]:
    air = case.ambient
    assert air is not None and air.file is not None
    try:
        weather = Weather.of_files(air.file, folder, air.station, Told(air.unit, air.utc_offset, air.date_order))
        name = air.column or ("mean_temp" if weather.has("mean_temp") and not weather.has("temp") else "temp")
        record, is_marked = _temperatures(weather, name, air.unit)
    except InputError as error:
        ((place, cause),) = error.faults
        key = {"station": "station", "element": "column"}.get(str(place))
        raise (refusal(("ambient", key), cause) if key else refusal(_PLACE, str(error))) from None
    if air.utc_offset is None and any(own.clock.zone == 0 != own.service.place.zone for own in weather.tables):
        cause = say("its times are in UTC; give the site's hours ahead of UTC as {flag}", flag="utc_offset")
        raise refusal(_PLACE, cause)

    is_daily = record.step >= 24
    series, remarks = _part_for_analysis(case, weather, record, _DAY / 2 if is_daily else 0 * _DAY)
    remarks = [weather.account(name), *weather.doubts(name, record), *remarks]
    if is_daily:
        remarks.append(say("the file has daily means only, so the daily swing of temperature is left out"))
    placed = [own for block in case.blocks if (own := getattr(block, "temperature", None)) is not None]
    if not is_marked and placed and series.values.mean() > max(placed) + _MOST_ABOVE_CONCRETE:
        remarks.append(too_warm(record.values))
    elif not is_marked and weather.columns(name)[0][1].element not in _TEMPERATURES:
        remarks.append(taken_as_celsius(record.values))
    sky = _sky(weather, name)
    if air.sun == "file":
        sunshine, told = _irradiance(case, Weather(weather.tables, air.station, Told(utc_offset=air.utc_offset)))
        sky, remarks = sky._replace(irradiance=sunshine), [*remarks, told]
    return AirRecord.of(series, sky), [Fault(_PLACE, remark) for remark in dict.fromkeys(remarks)]


def _temperatures(weather: Weather, name: str, unit: str | None) -> tuple[Record, bool]:
    """Return the record in °C, and whether its unit was given.

    A column that is not a known weather element is read in its own unit, and converted here.
    """
    record = weather.record(name)
    own, column = weather.columns(name)[0]
    marked = own.unit_of(column, unit)
    if column.element in _TEMPERATURES:
        return record, bool(marked)
    try:
        factor, offset = elements.scaling(elements.ELEMENTS.get(column.element, elements.ANY).unit or marked, "°C")
    except ValueError as error:
        raise refusal(f"{own.name}, {name}", str(error)) from None
    found, possible = record.values if unit else factor * record.values + offset, elements.ELEMENTS["temp"]
    if len(wrong := found[(found < possible.least) | (found > possible.most)]):
        cause = say(
            "{amount} is impossible; leave a missing value blank, and put the unit in the heading",
            amount=f"{wrong[0]:g} °C",
        )
        raise refusal(f"{own.name}, {name}", cause)
    return record._replace(values=found), bool(marked)


def _sky(weather: Weather, name: str) -> Sky:
    """Return the site's position and time zone.

    A Japanese download gives only its station's name, so the latitude is looked up from that name.
    """
    own, column = weather.columns(name)[0]
    latitude, longitude, _ = own.service.place
    if latitude is None and column.station:
        with suppress(ValueError):
            latitude = site_of(column.station).latitude
    return Sky(None, latitude, longitude, weather.zone)


def _irradiance(case: TypedCase, weather: Weather) -> tuple[Series, str]:
    """Return the irradiance on level ground in W/m², and a remark that says which column was read.

    Each value is placed at the middle of the interval that it stands for.
    """
    place = ("ambient", "sun")
    name = next(filter(weather.has, elements.IRRADIANCE), None)
    if name is None:
        raise refusal(
            place,
            say("the file has no column of irradiance; give one the heading ghi (W/m²), or set ambient.sun to clear"),
        )
    try:
        record = weather.record(name)
    except InputError as error:
        raise refusal(_PLACE, str(error)) from None
    own, column = weather.columns(name)[0]
    if not 0 < record.step <= 3:
        raise refusal(place, say("the irradiance must be given every 3 hours or more often"))
    listed = re.search(rf"(?im)^{re.escape(name)} .*\((.+)\)$", own.table.preamble.text)
    marked = column.unit or (listed[1] if listed else "W/m²")
    unit = re.sub(r"[\s^]", "", tidy(marked).casefold())
    if unit != "w/m2" and unit not in _JOULES:
        raise refusal(place, say("unknown unit '{source}' here; {advice}", source=marked, advice="W/m², MJ/m², Wh/m²"))
    found = record.values * (_JOULES[unit] / (3600 * record.step) if unit in _JOULES else 1.0)
    if found.max() > _BRIGHTEST or found.min() < -50:
        amount = f"{found[abs(found).argmax()]:g} W/m²"
        cause = say(
            "{amount} is impossible; leave a missing value blank, and put the unit in the heading", amount=amount
        )
        raise refusal(place, cause)
    record = _with_dark_nights(record._replace(values=np.maximum(found, 0.0)))
    lag = np.timedelta64(round(3600 * record.step * own.service.sun_lag), "s")
    series, _ = _part_for_analysis(case, weather, record, -lag)
    if series.values.max() < 10 and np.ptp(series.days) >= 1:
        raise refusal(
            place, say("the irradiance never passes 10 W/m², so its unit may be wrong; put the unit in the heading")
        )
    return series, say("'{column}' is the irradiance on level ground, in {unit}", column=own.label(column), unit=marked)


def _with_dark_nights(record: Record) -> Record:
    """Fill the nights with zeros, since the Japan Meteorological Agency leaves them blank.

    A gap is taken as night if it spans midnight and the irradiance is low on both sides of it.
    """
    step = np.timedelta64(round(3600 * record.step), "s")
    ends = record.span[0] - step, record.span[1] + step
    times, found = np.r_[ends[0], record.times, ends[1]], np.r_[0.0, record.values, 0.0]
    is_night = (np.diff(times) > step) & (np.diff(times) < 0.75 * _DAY) & (np.maximum(found[1:], found[:-1]) < 100)
    is_night &= times[:-1].astype("datetime64[D]") != (times[1:] - step).astype("datetime64[D]")
    is_night[[0, -1]] = (np.diff(times) < 0.75 * _DAY)[[0, -1]] & (found[[1, -2]] < 100)
    dark = [np.arange(times[n] + step, times[n + 1], step) for n in np.flatnonzero(is_night)]
    times = np.concatenate([record.times, *dark])
    order = times.argsort()
    return record._replace(
        times=times[order], values=np.append(record.values, np.zeros(len(times) - len(record.times)))[order]
    )


def _part_for_analysis(
    case: TypedCase, weather: Weather, record: Record, shift: np.timedelta64
) -> tuple[Series, list[str]]:
    """The part of a record that the analysis needs, with `shift` added to its times. It must cover the analysis."""
    assert case.analysis.start is not None
    start, end, is_daily = np.datetime64(case.analysis.start, "s"), case.analysis.duration, record.step >= 24
    times, values = record.times, record.values
    if len(weather.tables) == 1 and weather.tables[0].is_one_year:
        times, values = _repeated_yearly(record, case.analysis.start.year, end)
    times = times + shift
    days, longest = (times - start) / _DAY, 2.0 if is_daily else LONGEST_GAP / 24
    slack = min(record.step / 24, longest) / (1 + is_daily) + 1e-9  # a day's hours are numbered 1 to 24
    if days[0] > slack or days[-1] < end - abs(shift / _DAY) - 1e-9:
        last = start + np.timedelta64(round(end * 86400), "s")
        cause = say(
            "the record runs from {first} to {last}, and the analysis from {start} to {end}",
            first=stamp(record.times[0]),
            last=stamp(record.times[-1]),
            start=stamp(start),
            end=stamp(last),
        )
        raise refusal(_PLACE, cause)
    used = slice(max(int(days.searchsorted(0, "right")) - 1, 0), int(days.searchsorted(end)) + 1)
    waits = np.diff(days[used])
    if waits.max(initial=0) > longest + 1e-9:
        before, after = map(stamp, times[used][waits.argmax() :][:2])
        cause = say(
            "the record has a gap from {start} to {end}; only gaps of at most {hours:g} hours are bridged, so "
            "fill in the missing values",
            start=before,
            end=after,
            hours=24 * longest,
        )
        raise refusal(_PLACE, cause)
    count = int((waits > 1.5 * record.step / 24).sum())
    remarks = [say("{count} short gaps are bridged by straight lines", count=count)] if count else []
    return Series(days[used], values[used]), remarks


def _repeated_yearly(record: Record, year: int, duration: float) -> tuple[Array, Array]:
    """Repeat a typical year over each year of the analysis, by month and day. A leap day repeats the day before."""

    def clock(of: Array) -> Array:
        months = of.astype("datetime64[M]")
        seconds = (of - months).astype(np.int64)
        month = months.astype(int) % 12
        return month * 10**7 + seconds - 86400 * ((month == 1) & (seconds >= 28 * 86400))

    step = round(3600 * record.step) or 3600
    seconds = np.arange(record.times[0].astype(np.int64) % step, 86400 * (368 + int(duration)), step)
    times = np.datetime64(f"{year:04}-01-01", "s") + seconds.astype("timedelta64[s]")
    known, first = np.unique(clock(record.times), return_index=True)
    rows = np.minimum(known.searchsorted(clock(times)), len(known) - 1)
    has = known[rows] == clock(times)
    return (times[has], record.values[first[rows[has]]]) if has.any() else (record.times, record.values)
