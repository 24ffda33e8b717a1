"""Which columns of a logger's table are sensors, and which probe each belongs to."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from xlthermal.arrays import Array
from xlthermal.errors import refusal
from xlthermal.files import values
from xlthermal.files.timed import headings, sources
from xlthermal.files.timed.cells import Kind, numbers_of, plain
from xlthermal.files.timed.clock import Clock
from xlthermal.files.timed.columns import Column
from xlthermal.files.timed.headings import CELSIUS, FAHRENHEIT, KELVIN
from xlthermal.files.timed.table import TimedTable
from xlthermal.text import fold, hint, say

_AIR = re.compile(r"(?<![a-z])(air|airtc|ambient)(?![a-z])|外気|気温")
_STATISTICS = {"min", "max", "minimum", "maximum", "std", "sd", "最小", "最大", "最低", "最高"}
_NO_TEMPERATURE = re.compile(
    r"batt|volt|humid|pressure|strength|strain|signal|rssi|latitude|longitude|(?<![a-z])(rh|hum)(?![a-z])|^ms\b|"
    r"湿度|電圧|電池|電波|強度|ひずみ|습도"
)
_DERIVED = re.compile(
    r"matur|dew|alarm|limit|set ?point|differen|delta|equivalent age|°[cf][-·*× ]?(h|hrs?|hours?|days?|d|日)\b|"
    r"積算|露点|温度差|有効材齢|上限|下限"
)
"""Quantities that may have a unit of temperature, but that no sensor measures."""
_LEAST_COUNTED = 5  # rows that rise by one, before a column is taken to count them


@dataclass(frozen=True, eq=False)
class Sensor:
    column: Column
    names: list[str]
    """The texts over it, what the preamble calls it, and what its rows call it."""
    label: str
    """Its name in a message."""
    rows: Array
    """True for each row that holds one of its readings."""

    @property
    def words(self) -> str:
        return _joined_words(" ".join(self.names))


def _joined_words(text: str) -> str:
    return "_".join(["", *headings.words(text), ""])


def sensors_of(table: TimedTable, clock: Clock, probes: Sequence[str]) -> list[Sensor]:
    """The series that may be temperatures: one for each column or, if the rows name their sensors, for each name."""
    width = max(column.at for column in table.columns if column.texts) + 1
    others = [column for column in table.columns if column not in clock.columns and column is not table.unit_column]
    names_of, headed_as_probe = {}, []
    for column in filter(lambda own: own.texts, others):
        names = [*column.texts, *table.preamble.names_of(column.at, column.label, width)]
        is_probe = any(_joined_words(probe) in _joined_words(" ".join(names)) for probe in probes)
        headed_as_probe += [column] if is_probe and column.kind == Kind.NUMBER else []
        is_probe = any(fold(probe) in map(fold, names) for probe in probes)
        if column.unit in (None, CELSIUS, FAHRENHEIT, KELVIN) and not _counts_rows(column, is_probe):
            names_of |= {column: names} if is_probe or _may_be_temperature(column) else {}
    naming = _naming_columns([own for own in others if own not in headed_as_probe], list(names_of), clock, probes)
    measured = [column for column in names_of if column not in naming]
    found, all_sources = [], sources.sources_in(naming, clock)
    for source in all_sources:
        rows = source.rows & _has_temperature_unit(table)
        is_probe = any(fold(probe) in map(fold, source.names) for probe in probes)
        if not rows.any() or (not is_probe and _names_other_quantity(source.names)):
            continue
        for column in measured:
            label = _own_label(column, measured)
            if len(all_sources) > 1:
                label = " ".join([*source.names, label] if len(measured) > 1 else source.names) or label
            found.append(Sensor(column, [*names_of[column], *source.names, label], label, rows))
    return found


def _naming_columns(
    columns: Sequence[Column], measured: Sequence[Column], clock: Clock, probes: Sequence[str]
) -> list[Column]:
    """Find the columns that say which sensor a row comes from: by heading, by a probe's name, or by the readings."""
    known = set(map(fold, probes))

    def is_told(column: Column) -> bool:
        if column.kind == Kind.WORD and known & set(map(fold, column.words)) and all(map(plain, column.sample)):
            return True
        is_only_sensor = list(measured) == [column]
        return sources.is_headed_as_names(column) and not is_only_sensor and sources.has_few_names(column)

    told = list(filter(is_told, columns))
    shown = [own for own in columns if own not in told and sources.divides_record(own, measured, clock)]
    count = len(sources.sources_in(told, clock))
    for column in sorted(shown, key=lambda own: own.kind != Kind.WORD):
        if count == 1 or (column.kind == Kind.WORD and len(sources.sources_in([*told, column], clock)) > count):
            told.append(column)
            count = len(sources.sources_in(told, clock))
    return told


def _has_temperature_unit(table: TimedTable) -> Array | bool:
    """False for the rows to which a column of units gives another unit, such as %."""
    if table.unit_column is None:
        return True
    given = sources.names_in(table.unit_column)
    other = [unit for unit in set(given.tolist()) if headings.bare_unit(unit) not in (None, CELSIUS, FAHRENHEIT)]
    return ~np.isin(given, other)


def _own_label(column: Column, columns: Sequence[Column]) -> str:
    """A column's heading. If another column has it too, a text that only this one has, or else its number, is added."""
    alike = [other for other in columns if other is not column and other.label == column.label]
    if not alike:
        return column.label
    own = (text for text in column.texts if not any(text in other.texts for other in alike))
    return f"{column.label} {next(own, say('column {number}', number=column.at + 1))}"


def _names_other_quantity(texts: Sequence[str], has_temperature_unit: bool = False) -> bool:
    text = " ".join(texts).casefold()
    is_temperature = has_temperature_unit or re.search("temp|温度", text)
    return bool(_DERIVED.search(text) or (_NO_TEMPERATURE.search(text) and not is_temperature))


def _counts_rows(column: Column, is_probe: bool) -> bool:
    if column.unit or column.kind != Kind.NUMBER:
        return False
    if headings.is_counter(column.label) and not is_probe:
        return True
    first = numbers_of(column.sample[:30])
    is_counting = len(first) >= _LEAST_COUNTED and (np.diff(first) == 1).all() and first[0] % 1 == 0
    return bool(is_counting and (first[0] <= 1 or not is_probe))


def _may_be_temperature(column: Column) -> bool:
    if _names_other_quantity(column.texts, bool(column.unit)):
        return False
    if column.unit:
        return column.kind not in (Kind.DATE, Kind.TIME)
    is_time = headings.is_clock(column.label) or headings.time_unit(column.texts[:1]) or column.label.isspace()
    is_time = is_time and (column.at < 3 or headings.is_clock(column.label))
    has_numbers = column.kind == Kind.NUMBER or (column.kind == Kind.WORD and np.isfinite(column.numbers).any())
    return bool(has_numbers) and not is_time


def is_named_after(sensor: Sensor, probe: str) -> bool:
    return fold(probe) in map(fold, sensor.names)


def _sensor_with_heading(sensors: Sequence[Sensor], heading: str, flag: str) -> Sensor:
    """Find the one sensor that has this whole heading, or whose heading alone contains these words."""
    found = [sensor for sensor in sensors if is_named_after(sensor, heading)]
    found = found or [sensor for sensor in sensors if _joined_words(heading) in sensor.words]
    if len(found) != 1:
        cause = say("'{heading}' is not the heading of one column", heading=heading)
        advice = hint(heading, [sensor.label for sensor in sensors])
        raise refusal(flag, say("{cause}; {advice}", cause=cause, advice=advice))
    return found[0]


def air_sensor(sensors: Sequence[Sensor], heading: str) -> Sensor:
    return _sensor_with_heading(sensors, heading, "--air")


def matched(
    name: str, sensors: Sequence[Sensor], probes: Sequence[str], mapping: Mapping[str, str]
) -> dict[Sensor, str]:
    """Return the probe of each sensor.

    `mapping` is used if it is given. Otherwise a column matches the probe that its heading names. If none does, a
    single column is matched to a single probe.
    """
    pairs = []
    for heading, probe in mapping.items():
        sensor = _sensor_with_heading(sensors, heading, "--map")
        named = [other for other in probes if fold(other) == fold(probe)]
        if not named:
            raise refusal("--map", say("there is no probe '{probe}'; {hint}", probe=probe, hint=hint(probe, probes)))
        pairs.append((sensor, named[0]))
    if not mapping:
        pairs = _by_name(sensors, probes)
    if not pairs and len(sensors) == len(probes) == 1 and not _AIR.search(sensors[0].words):
        pairs = [(sensors[0], probes[0])]
    if not pairs or len({probe for _, probe in pairs}) < len(pairs) or len(dict(pairs)) < len(pairs):
        cause = say(
            "the columns ({columns}) do not match the probes ({probes}) one to one; give each column its probe's "
            "name, or use --map COLUMN=PROBE",
            columns=", ".join(values.shorten(sensor.label) for sensor in sensors),
            probes=", ".join(probes),
        )
        raise refusal(name, cause)
    return dict(pairs)


def _by_name(sensors: Sequence[Sensor], probes: Sequence[str]) -> list[tuple[Sensor, str]]:
    """Pair each sensor with the probe that its heading names.

    If a logger gives a sensor's mean, minimum and maximum for each interval, only the mean is used.
    """
    pairs = []
    for sensor in sensors:
        best = max((probe for probe in probes if _joined_words(probe) in sensor.words), key=len, default="")
        if best and (_AIR.search(best.casefold()) or not _AIR.search(sensor.words)):
            pairs.append((sensor, best))

    def is_statistic(sensor: Sensor, probe: str) -> bool:
        return bool(_STATISTICS & (set(sensor.words.split("_")) - set(headings.words(probe))))

    have_mean = {probe for sensor, probe in pairs if not is_statistic(sensor, probe)}
    return [(sensor, probe) for sensor, probe in pairs if probe not in have_mean or not is_statistic(sensor, probe)]
