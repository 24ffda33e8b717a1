"""Which columns of a logger's table are sensors, and which probe each belongs to."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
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
    r"batt|volt|humid|pressure|strength|(?<!re)strain|signal|rssi|latitude|longitude|(?<![a-z])(rh|hum)(?![a-z])|^ms\b|"
    r"湿度|電圧|電池|電波|強度|ひずみ|습도"
)
_DERIVED = re.compile(
    r"matur|dew(_?p|\b)|alarm|limit|set ?point|differen|delta ?t\b|equivalent age|°[cf][-·*× ]?(h|hrs?|hours?|days?|d|日)\b|"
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
    others = [column for column in table.columns if column not in clock.columns and column is not table.unit_column]
    names_of = _temperature_columns(table, others, probes)
    unclaimed = [own for own in others if own.kind == Kind.WORD or not _mentions_probe(names_of.get(own, ()), probes)]
    naming = _naming_columns(unclaimed, list(names_of), clock, probes)
    measured = [column for column in names_of if column not in naming]
    found, all_sources = [], sources.sources_in(naming, clock)
    for source in all_sources:
        rows = source.rows & _has_temperature_unit(table)
        own_names = [name for name in source.names if not all(name in other.names for other in all_sources)]
        if not rows.any() or (_names_other_quantity(own_names) and not _has_probes_name(own_names, probes)):
            continue
        for column in measured:
            heading = _own_label(column, measured)
            label = " ".join([*own_names, heading] if len(measured) > 1 else own_names) or heading
            found.append(Sensor(column, [*names_of[column], *source.names, label], label, rows))
    return found


def other_quantities(table: TimedTable, sensors: Sequence[Sensor], probes: Sequence[str]) -> list[str]:
    """The headings that mention a probe, but whose columns are not taken as temperatures."""
    used = {sensor.column for sensor in sensors}
    return [own.label for own in table.columns[1:] if own not in used and _mentions_probe(own.texts, probes)]


def _temperature_columns(
    table: TimedTable, columns: Sequence[Column], probes: Sequence[str]
) -> dict[Column, list[str]]:
    """The columns that may hold temperatures, each with its names."""
    width = max(column.at for column in table.columns if column.texts) + 1
    found = {}
    for column in columns:
        if column.texts and column.unit in (None, CELSIUS, FAHRENHEIT, KELVIN):
            names = [*column.texts, *table.preamble.names_of(column.at, column.label, width)]
            is_probe = _has_probes_name(names, probes)
            if not _counts_rows(column, is_probe) and (is_probe or _may_be_temperature(column)):
                found[column] = names
    return found


def _has_probes_name(names: Iterable[str], probes: Sequence[str]) -> bool:
    return bool(set(map(fold, names)) & set(map(fold, probes)))


def _mentions_probe(names: Iterable[str], probes: Sequence[str]) -> bool:
    words = _joined_words(" ".join(names))
    return any(_joined_words(probe) in words for probe in probes)


def _naming_columns(
    columns: Sequence[Column], measured: Sequence[Column], clock: Clock, probes: Sequence[str]
) -> list[Column]:
    """Find the columns that say which sensor a row comes from: by heading, by a probe's name, or by the readings."""

    def is_told(column: Column) -> bool:
        if column.kind == Kind.WORD and _has_probes_name(column.words, probes) and all(map(plain, column.sample)):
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
