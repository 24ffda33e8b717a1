"""Which columns of a logger's table are sensors, and which probe each belongs to."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from xlthermal.errors import refusal
from xlthermal.files import values
from xlthermal.files.timed import headings
from xlthermal.files.timed.cells import Kind, numbers_of
from xlthermal.files.timed.clock import Clock
from xlthermal.files.timed.columns import Column
from xlthermal.files.timed.headings import CELSIUS, FAHRENHEIT, KELVIN
from xlthermal.files.timed.table import TimedTable
from xlthermal.text import fold, hint, say

_AIR = re.compile(r"(?<![a-z])(air|airtc|ambient)(?![a-z])|外気|気温")
_STATISTICS = {"min", "max", "minimum", "maximum", "std", "sd", "最小", "最大", "最低", "最高"}
_NO_TEMPERATURE = re.compile(r"batt|volt|humid|dew|alarm|(?<![a-z])rh(?![a-z])|湿度|電圧|^ms$")
_LEAST_COUNTED = 5  # rows that rise by one, before a column is taken to count them


class Sensor(NamedTuple):
    column: Column
    names: list[str]
    """The texts over it, and what the preamble calls it."""

    @property
    def label(self) -> str:
        return self.column.label

    @property
    def words(self) -> str:
        return _joined_words(" ".join(self.names))


def _joined_words(text: str) -> str:
    return "_".join(["", *headings.words(text), ""])


def sensors_of(table: TimedTable, clock: Clock, probes: Sequence[str]) -> list[Sensor]:
    """The columns that may hold temperatures."""
    width = max(column.at for column in table.columns if column.texts) + 1
    found = []
    for column in table.columns:
        if column.texts and column not in clock.columns:
            sensor = Sensor(column, [*column.texts, *table.preamble.names_of(column.at, column.label, width)])
            is_probe = any(is_named_after(sensor, probe) for probe in probes)
            if column.unit in (None, CELSIUS, FAHRENHEIT, KELVIN) and not _counts_rows(column, is_probe):
                found += [sensor] if is_probe or _may_be_temperature(column) else []
    return found


def _counts_rows(column: Column, is_probe: bool) -> bool:
    if column.unit or column.kind != Kind.NUMBER:
        return False
    if headings.is_counter(column.label) and not is_probe:
        return True
    first = numbers_of(column.sample[:30])
    is_counting = len(first) >= _LEAST_COUNTED and (np.diff(first) == 1).all() and first[0] % 1 == 0
    return bool(is_counting and (first[0] <= 1 or not is_probe))


def _may_be_temperature(column: Column) -> bool:
    if column.unit:
        return column.kind not in (Kind.DATE, Kind.TIME)
    is_time = headings.is_clock(column.label) or headings.time_unit(column.texts[:1]) or column.label.isspace()
    is_time = is_time and (column.at < 3 or headings.is_clock(column.label))
    has_numbers = column.kind == Kind.NUMBER or (column.kind == Kind.WORD and np.isfinite(column.numbers).any())
    return bool(has_numbers) and not is_time and not _NO_TEMPERATURE.search(column.label.casefold())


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


def matched(name: str, sensors: Sequence[Sensor], probes: Sequence[str], mapping: Mapping[str, str]) -> dict[int, str]:
    """Return the probe of each column.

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
    if not pairs or len({probe for _, probe in pairs}) < len(pairs):
        cause = say(
            "the columns ({columns}) do not match the probes ({probes}) one to one; give each column its probe's "
            "name, or use --map COLUMN=PROBE",
            columns=", ".join(values.shorten(sensor.label) for sensor in sensors),
            probes=", ".join(probes),
        )
        raise refusal(name, cause)
    return {sensor.column.at: probe for sensor, probe in pairs}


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
