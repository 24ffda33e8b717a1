"""The elements of the weather: their names, and the headings and units that each service gives them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlthermal import units
from xlthermal.files.timed import headings
from xlthermal.text import fold, tidy


class Element(NamedTuple):
    unit: str
    least: float
    most: float
    headings: str


_AIR = ("°C", -90.0, 60.0)
ELEMENTS = {
    "temp": Element(
        *_AIR, "気温 temperature air_temperature air_temp temp_air dry_bulb 外気温 기온 气温 氣溫 lufttemperatur"
    ),
    "mean_temp": Element(*_AIR, "平均気温 日平均気温 tmean tavg mean_temperature temp_mean 평균기온"),
    "max_temp": Element(*_AIR, "最高気温 日最高気温 tmax max_temperature temp_max 최고기온"),
    "min_temp": Element(*_AIR, "最低気温 日最低気温 tmin min_temperature temp_min 최저기온"),
    "wind": Element("m/s", 0, 120, "風速 wind_speed wind_spd 풍속"),
    "mean_wind": Element("m/s", 0, 120, "平均風速 wind_mean"),
    "max_wind": Element("m/s", 0, 120, "最大風速 日最大風速 wind_max"),
    "max_gust": Element("m/s", 0, 150, "最大瞬間風速 gust"),
    "snow_depth": Element("m", 0, 12, "最深積雪 日最深積雪 積雪 積雪深"),
    "snowfall": Element("m", 0, 40, "降雪量合計 降雪"),
    "precipitation": Element("", 0, np.inf, "降水量の合計 降水量"),
    "sunshine": Element("", 0, np.inf, "日照時間"),
    "humidity": Element("", 0, 110, "平均湿度 相対湿度"),
}
ANY = Element("", -np.inf, np.inf, "")
_NAMES = {heading: name for name, element in ELEMENTS.items() for heading in (name, *element.headings.split())}
SUFFIXES = {"c": "°C", "degc": "°C", "f": "°F", "degf": "°F", "ms": "m/s", "m": "m", "cm": "cm", "mm": "mm"}

# An element, the unit where the heading gives none, and the services' headings. With no unit, it has to be told.
_SERVICES = (
    ("temp", "°C", "t2m tt_tu tt_10 tdry"),
    ("temp", "", "temperature_2m hourlydrybulbtemperature airtc airtc_avg airt_c_avg drybulb dry_bulb_temperature"),
    ("temp", "°C", "tmpc tempc temperaturec tre200h0 tre200s0"),
    ("temp", "°F", "tmpf tempf temperaturef"),
    ("temp", "", "outdoor_temperature outside_temperature temp_out outtemp ambient_temperature"),
    ("mean_temp", "°C", "tmk tre200d0"),
    ("mean_temp", "", "temperature_2m_mean avg_temperature dailyaveragedrybulbtemperature"),
    ("max_temp", "°C", "t2m_max txk tre200dx"),
    ("max_temp", "", "temperature_2m_max tempmax maximum_temperature dailymaximumdrybulbtemperature"),
    ("min_temp", "°C", "t2m_min tnk tre200dn"),
    ("min_temp", "", "temperature_2m_min tempmin minimum_temperature dailyminimumdrybulbtemperature"),
    ("wind", "m/s", "ws10m ff_10 wspd"),
    ("wind", "", "wind_speed_10m windspeed_10m hourlywindspeed"),
    ("wind", "kn", "sknt"),
    ("mean_wind", "m/s", "fm"),
    ("mean_wind", "", "awnd wind_speed_10m_mean"),
    ("max_wind", "m/s", "ws10m_max"),
    ("max_wind", "", "wind_speed_10m_max windspeed_10m_max wsf2"),
    ("max_gust", "m/s", "fx"),
    ("max_gust", "", "wind_gusts_10m wind_gusts_10m_max wsf5"),
    ("snow_depth", "cm", "shk_tag"),
    ("snow_depth", "", "snwd"),
    ("snowfall", "", "snowfall_sum"),
    ("precipitation", "", "prcp prectotcorr precipitation_sum rsk r1"),
    ("humidity", "", "relative_humidity relative_humidity_2m rh2m rf_tu rhum relh 湿度"),
)
SERVICE_NAMES = {heading: (name, unit) for name, unit, listed in _SERVICES for heading in listed.split()}
IRRADIANCE = (
    "ghi",
    "irradiance",
    "shortwave_radiation",
    "allsky_sfc_sw_dwn",
    "日射量",
    "全天日射量",
    "solar_radiation",
)
"""Headings of the global irradiance on level ground."""

_MULTIPLES = {
    "km/h": (1 / 3.6, "m/s"), "mph": (0.44704, "m/s"), "mp/h": (0.44704, "m/s"), "kn": (1852 / 3600, "m/s"),
    "kt": (1852 / 3600, "m/s"), "knots": (1852 / 3600, "m/s"), "inch": (1, "in"), "inches": (1, "in"),
    "0.1°c": (0.1, "°C"), "0.1c": (0.1, "°C"), "0.1m/s": (0.1, "m/s"),
}  # fmt: skip
_SAME = {"値", "合計", "風速", "平均", "avg", "smp"}  # under an element's name, these add nothing to it
_OTHER_TEMPERATURES = {"hi", "high", "max", "low", "min", "in", "inside", "indoor", "soil", "ground", "water", "dew"}
"""Over the word "temp", these make it something else than the air's temperature at that time."""


def element_named(heading: str) -> tuple[str, str]:
    """Our name for an element, or else its own, and the unit that the heading gives.

    >>> element_named("最深積雪(cm)"), element_named("Tmax_C"), element_named("Temp °F")
    (('snow_depth', 'cm'), ('max_temp', '°C'), ('temp', '°F'))
    """
    name, *unit = re.split(r"\s*[(\[]|,? ?(?=°[CF])", tidy(heading).rstrip(")]"), maxsplit=1)
    name = name.rstrip(", ")
    stem, _, suffix = fold(name).rpartition("_")
    if fold(name) not in _NAMES and stem in _NAMES and suffix in SUFFIXES:
        return _NAMES[stem], SUFFIXES[suffix]
    return _NAMES.get(fold(name), fold(name)), re.split(r"[)\]]| \(", "".join(unit))[0]


def element_under(group: str, below: Sequence[str]) -> tuple[str, str] | None:
    """The element of a column whose heading is merged over several, and its unit.

    >>> element_under("気温(℃)", ["最高"]), element_under("雪(cm)", ["最深積雪", "値"]), element_under("気温(℃)", ["平年値"])
    (('max_temp', '°C'), ('snow_depth', 'cm'), None)
    """
    stem, unit = re.split(r"\s*[(\[]", group)[0], element_named(group)[1]
    first, *rest = below
    own, own_unit = element_named(first)
    if not {fold(text) for text in rest} <= _SAME:
        return None
    if own == "temp" and fold(stem) in _OTHER_TEMPERATURES:
        return fold(f"{stem} {first}"), own_unit or unit
    for name in (f"{first}{stem}", f"{first}_{stem}", f"{stem}の{first}", own):
        element = _NAMES.get(fold(name)) or SERVICE_NAMES.get(fold(name), ("",))[0]
        if element:
            return element, own_unit or unit
    return element_named(group) if own in ("avg", "smp") else None


def scaling(unit: str, target: str) -> tuple[float, float]:
    """As `units.scaling`, with the spellings that weather services use. Raises ValueError."""
    size, unit = _MULTIPLES.get(tidy(unit).casefold().replace(" ", ""), (1.0, headings.bare_unit(unit) or unit))
    factor, offset = units.scaling(unit, target)
    return size * factor, offset


def our_unit(unit: str) -> str:
    """The unit that a column of no known element is returned in, once its own is named. Raises ValueError."""
    for target in ("m/s", "m"):
        try:
            scaling(unit, target)
        except ValueError:
            continue
        return target
    return "°C"
