"""A site's 100-year design days and its temperature at construction: Nakajima's sections 3.4.1 and 4.2.3."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array
from xlthermal.building.design.tables import BuildingCase
from xlthermal.climate import extremes
from xlthermal.climate.cities import CITIES, QUANTITIES, spellings_of
from xlthermal.climate.record import Record, aligned, spans
from xlthermal.errors import Fault, InputError, refusal
from xlthermal.text import Name, Text, fold, say

YEARS = 100
ELEMENTS = ("mean_temp", "max_temp", "min_temp")
AMPLITUDES = {"Naha": (4.6, 2.8), "Tokyo": (6.2, 4.8), "Sapporo": (6.3, 6.3), "Takada": (6.3, 6.0)}
"""Summer and winter, by eq. 3.4.1 and 3.4.2 from the Japan Meteorological Agency's daily records of 1961 to 2013."""
_SWINGS = ("summer_amplitude", "winter_amplitude")
# A smaller amplitude brings the day's mean nearer to its extreme, which is the safe side.
_LEAST_AMPLITUDES = dict(zip(_SWINGS, map(min, zip(*AMPLITUDES.values(), strict=True)), strict=True))
GIVEN = Text("given", context="a value's origin")
_MONTHS = {
    "annual_mean": Text("the annual mean"),
    "summer_mean": Text("the hottest month's mean"),
    "winter_mean": Text("the coldest month's mean"),
}


class SourcedValue(NamedTuple):
    value: float
    origin: Text


class DesignDay(NamedTuple):
    """A season's design day. The sun is on a level surface."""

    sign: int
    """1 where the highest temperature is sought, and -1 for the lowest."""
    extreme: SourcedValue
    amplitude: SourcedValue
    sun_mean: float
    sun_peak: float
    reference: SourcedValue

    @property
    def mean(self) -> float:
        return self.extreme.value - self.sign * self.amplitude.value


class Station(NamedTuple):
    """What a city's table or a record gives, by the names of `cities.QUANTITIES` and of the table climate."""

    values: Mapping[str, SourcedValue]
    daily: tuple[Array, Array] | None = None
    """A record's highest and lowest temperature on each day."""
    warnings: tuple[Fault, ...] = ()


def city_named(city: str) -> tuple[str, str]:
    """Raises ValueError."""
    for names in CITIES:
        if set(spellings_of(city)) & set(map(fold, names)):
            return names
    cause = say(
        "there are no 100-year temperatures for '{city}'; use one of {cities}, or under climate give a weather file, "
        "or max_temp and min_temp",
        city=city[:40],
        cities=", ".join(Name(*names)() for names in CITIES),
    )
    raise ValueError(cause)


def of_city(city: str | None) -> Station:
    """Empty for a city that is not listed."""
    try:
        names = city_named(city or "")
    except ValueError:
        return Station({})
    tabled = Text("{city}: Nakajima's section 4.2.3", city=Name(*names))
    found = {
        key: SourcedValue(value, tabled)
        for key, value in zip(QUANTITIES, CITIES[names], strict=True)
        if value is not None
    }
    recorded = Text("{city}: the record of 1961 to 2013", city=Name(*names))
    found |= {
        key: SourcedValue(value, recorded) for key, value in zip(_SWINGS, AMPLITUDES.get(names[0], ()), strict=False)
    }
    return Station(found)


def of_record(records: Mapping[str, Record]) -> Station:
    place = ("climate", "file")
    warnings = [Fault(place, f"{name}: {line}") for name, record in records.items() for line in record.remarks()]
    days, means = records["mean_temp"][:2]
    try:
        found = dict(zip(_MONTHS, extremes.reference_temperatures(days, means), strict=True))
        for name, swing, sign in (("max_temp", _SWINGS[0], 1), ("min_temp", _SWINGS[1], -1)):
            times, values = records[name][:2]
            peak = extremes.return_value(times, sign * values, YEARS)
            found[name] = sign * peak
            found[swing] = max(peak - extremes.return_value(days, sign * means, YEARS), 0.0)
            if left_out := extremes.annual(times, sign * values).left_out:
                listed = spans(left_out)
                cause = say("{name}: too little of the season in {listed}, which is left out", name=name, listed=listed)
                warnings.append(Fault(place, cause))
    except ValueError as error:
        raise refusal(place, str(error)) from None
    first, last = extremes.calendar(days)[0][[0, -1]]
    origin = Text("the record of {first} to {last}", first=first, last=last)
    _, (high, low) = aligned([records["max_temp"], records["min_temp"]])
    known = {key: SourcedValue(value, origin) for key, value in found.items()}
    return Station(known, (np.asarray(high), np.asarray(low)), tuple(warnings))


def design_days(case: BuildingCase, station: Station) -> dict[str, DesignDay]:
    """For summer and for winter, which has no sun. Raises InputError for what neither the site nor the user gives."""
    assumed = Text("assumed: the least of the cities that have one")
    known = {key: SourcedValue(value, assumed) for key, value in _LEAST_AMPLITUDES.items()} | dict(station.values)
    known |= {
        key: SourcedValue(value, GIVEN) for key, value in case.climate.given().items() if isinstance(value, float)
    }
    if not station.values and not {"max_temp", "min_temp"} & set(known):
        raise refusal(("building", "city"), say("give a city, or under climate a weather file or the temperatures"))
    lacking = say("a value is needed, since the site does not give it")
    faults = [Fault(("climate", key), lacking) for key in ("max_temp", "min_temp") if key not in known]
    given, references = case.building.reference, []
    for opposite in ("winter", "summer"):
        key = f"{opposite if given == 'any' else given}_mean"
        if not isinstance(given, str):
            references.append(SourcedValue(given, GIVEN))
        elif key in known:
            references.append(SourcedValue(known[key].value, _MONTHS[key]))
    if len(references) < 2:
        faults.append(Fault(("building", "reference"), say("give a temperature, since the site lacks this mean")))
    if not faults and known["max_temp"].value <= known["min_temp"].value:
        faults.append(Fault(("climate", "max_temp"), say("it must be above the lowest temperature")))
    if faults:
        raise InputError(faults)
    sun = case.climate.sun_mean, case.climate.sun_peak
    return {
        "summer": DesignDay(1, known["max_temp"], known[_SWINGS[0]], *sun, references[0]),
        "winter": DesignDay(-1, known["min_temp"], known[_SWINGS[1]], 0.0, 0.0, references[1]),
    }
