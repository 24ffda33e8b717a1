"""A site logger's record of temperatures, matched to the probes of a case."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array
from xlthermal.errors import Fault, refusal
from xlthermal.files import disk, false_readings, values
from xlthermal.files.gauges import Gauge, gauge_of, is_gauge
from xlthermal.files.sensors import Sensor, air_sensor, is_named_after, matched, other_quantities, sensors_of
from xlthermal.files.table import Grid, first_read, row_name
from xlthermal.files.timed import headings
from xlthermal.files.timed.cells import Kind, numbers_of, plain
from xlthermal.files.timed.clock import Clock
from xlthermal.files.timed.columns import Column
from xlthermal.files.timed.frame import frame_of
from xlthermal.files.timed.headings import CELSIUS, FAHRENHEIT, KELVIN
from xlthermal.files.timed.stamps import DAY, ORDERS
from xlthermal.files.timed.table import NO_OPEN_ORDER, NO_ZONE, DateOrder, TimedTable, account_of
from xlthermal.pour.case.layout import Layout, position
from xlthermal.pour.case.resolve import resolved
from xlthermal.pour.case.tables import Case, Series, TypedCase
from xlthermal.text import Name, Text, fold, not_known, say, tidy

READINGS_SHEET = Name("Readings", "測定値")
_POSSIBLE = (-50.0, 150.0)  # °C; a logger writes values such as -999 for a broken wire
_HOTTEST_CONCRETE, _HOTTEST_AIR = 100.0, 45.0  # °C: the limits on a probe's 90th percentile and the air's median
_FRESH_DAYS = 3 / 24  # days after casting, in which concrete is still near its placing temperature
_MOST_REPEATED = 0.3  # of the rows
_LEAST_OFFSET = 0.1  # h
_MOST_NAMED = 5  # rows in one warning
_WITHOUT_YEAR = re.compile(r"\d\d?[/月]\d\d?(日| |$)")
_NO_CLOCK = Text(
    "no column tells the time; give dates with their year, or a heading with the unit of time, such as time_h or day"
)


class Told(NamedTuple):
    """What the user states about a record, where the file does not state it."""

    unit: str | None = None
    date_order: str | None = None
    utc_offset: float | None = None
    """The site's hours ahead of UTC."""
    air: str | None = None
    """The heading of the column that is to be the air."""


class Log(NamedTuple):
    readings: dict[str, Series]
    warnings: list[Fault]
    account: list[str]
    """What was taken for the clock, the columns and the units."""
    air: Series | None = None
    gauges: tuple[Gauge, ...] = ()


def read_log(path: Path, case: TypedCase, mapping: Mapping[str, str], offset: float, told: Told | None = None) -> Log:
    """Read a logger's file, and match its columns to the probes of the case.

    `mapping` maps a column's heading to a probe's name. `offset` is in hours, and is added to every time.
    """
    read = partial(log_of, case=case, mapping=mapping, offset=offset, told=told)
    return first_read(path, disk.read_bytes(path), read, len, READINGS_SHEET)


def log_of(name: str, grid: Grid, case: TypedCase, mapping: Mapping[str, str], offset: float, told: Told | None) -> Log:
    """Do the same as `read_log`, for cells that are already read."""
    if not case.probes:
        cause = say("a fit needs a probe at the place of each sensor")
        raise refusal(("probes",), cause)
    told = _checked(told or Told())
    layout = Layout(case if isinstance(case, Case) else resolved(case))
    frame = frame_of(grid)
    if frame is None:
        cause = say(
            "no readings were found; the table needs a row of headings, a column of times, and a column for each sensor"
        )
        if any(_WITHOUT_YEAR.match(plain(cell)) for row in grid[:100] for cell in row):
            cause = _NO_CLOCK()
        raise refusal(name, cause)
    table = TimedTable(name, frame, DateOrder(told.date_order, "--date-order"))
    clock = _clock(table, layout.case.analysis.start)
    site_zone = case.ambient.utc_offset if told.utc_offset is None and case.ambient else told.utc_offset
    days = _days_from_start(table, clock, layout.case.analysis.start, site_zone) + offset / 24

    names = [probe.name for probe in case.probes]
    sensors = [sensor for sensor in sensors_of(table, clock, names) if not is_gauge(sensor.column, names)]
    _check_whole_time(table, clock, sensors)
    air = air_sensor(sensors, told.air) if told.air else None
    probes = matched(name, [sensor for sensor in sensors if sensor is not air], names, mapping)
    log = Log({}, [Fault(name, doubt) for doubt in table.doubts()], [account_of(clock, site_zone)])
    log.warnings.extend(_unused_options(told, clock))
    if not clock.is_dated and not offset:
        log.warnings.extend(Fault(name, doubt) for doubt in _other_start(table, layout.case.analysis.start))
    if any(_goes_both_ways(days[sensor.rows]) for sensor in sensors):
        log.warnings.append(Fault(name, say("the times are not in order; check for a clock that was reset")))
    for sensor in sensors:
        place, probe = f"{name}, '{values.shorten(sensor.label)}'", probes.get(sensor)
        if probe is None and sensor is not air:
            log.warnings.append(Fault(place, say("this column matches no probe, and is not used")))
            continue
        if probe and not mapping and not is_named_after(sensor, probe):
            cause = say("this column is taken as the probe '{probe}'; if that is wrong, use --map", probe=probe)
            log.warnings.append(Fault(place, cause))
        found, unit = _celsius(table, sensor, probe, told.unit)
        found = np.where(sensor.rows | np.isnan(days), found, np.nan)
        if unit is None:
            _refuse_likely_fahrenheit(place, Series(days, found), layout, probe)
            _refuse_beside_fahrenheit(place, sensors)
        rows = _possible_rows(table, clock, Series(days, found))
        if lost := int(np.isfinite(days[sensor.rows]).sum()) - len(rows):
            cause = say("{lost} rows have a missing or impossible temperature, and are left out", lost=lost)
            log.warnings.append(Fault(place, cause))
        rows, doubts = _without_false_readings(table, place, Series(days, found), rows)
        log.warnings.extend(doubts)
        series = Series(days[rows], found[rows])
        log.account.append(_account(sensor, probe, unit, len(series.days)))
        if probe:
            log.readings[probe] = series
        else:
            log = log._replace(air=series)
    gauges = {column.label for column in table.columns if is_gauge(column, names)}
    for heading in (heading for heading in other_quantities(table, sensors, names) if heading not in gauges):
        log.account.append(say("'{column}' is not taken as a temperature", column=values.shorten(heading)))
    for column in (column for column in table.columns if is_gauge(column, names)):
        gauge, account = gauge_of(name, column, days, names)
        if lost := int(np.isfinite(days).sum()) - len(gauge.strains.days):
            cause = say("{lost} rows have a missing or impossible strain, and are left out", lost=lost)
            log.warnings.append(Fault(f"{name}, '{values.shorten(column.label)}'", cause))
        log = log._replace(gauges=(*log.gauges, gauge), account=[*log.account, account])
    return log


def _checked(told: Told) -> Told:
    unit = told.unit and headings.bare_unit(tidy(told.unit))
    if told.unit is not None and unit not in (CELSIUS, FAHRENHEIT):
        raise refusal("--unit", not_known(told.unit, told.unit, ("C", "F")))
    order = told.date_order and fold(told.date_order)
    if order is not None and order not in ORDERS:
        raise refusal("--date-order", not_known(order, order, ORDERS))
    if told.utc_offset is not None and not -12 <= told.utc_offset <= 14:
        raise refusal("--utc-offset", say("give hours from -12 to 14"))
    return told._replace(unit=unit, date_order=order)


def _account(sensor: Sensor, probe: str | None, unit: str | None, count: int) -> str:
    return say(
        "'{column}' is {what}: {count:,} readings in {unit}",
        column=values.shorten(sensor.label),
        what=say("the probe '{probe}'", probe=probe) if probe else say("the air"),
        count=count,
        unit=unit or say("{unit}, since no unit is given", unit=CELSIUS),
    )


def _unused_options(told: Told, clock: Clock) -> Iterator[Fault]:
    if told.utc_offset is not None and clock.zone is None:
        yield Fault("--utc-offset", NO_ZONE(flag="--utc-offset"))
    if told.date_order and not clock.order:
        yield Fault("--date-order", NO_OPEN_ORDER(flag="--date-order"))


def _other_start(table: TimedTable, start: datetime | None) -> Iterator[str]:
    """Warn if elapsed time is counted from day 0, but the lines above the table say that it began at another time."""
    began = table.preamble.start()
    if start and began and abs(hours := (began - start).total_seconds() / 3600) > _LEAST_OFFSET:
        yield say(
            "the times are counted from day 0, but the file seems to begin at {began:%Y-%m-%d %H:%M}; if it does, add --offset {hours:.2f}",
            began=began,
            hours=hours,
        )


def _goes_both_ways(days: Array) -> bool:
    steps = np.diff(days[np.isfinite(days)])
    return bool((steps < 0).any() and (steps > 0).any())


def _share_repeated(seconds: Array) -> float:
    """The share of the rows that have the time of the row before."""
    known = seconds[np.isfinite(seconds)]
    return float(np.mean(known[1:] == known[:-1])) if len(known) > 1 else 0.0


def _clock(table: TimedTable, start: datetime | None) -> Clock:
    """Choose the columns that give the time.

    Dates are preferred to elapsed time, if the case has a start date and the dates differ from row to row.
    """
    clock = table.dated if start or not table.elapsed else None
    if clock is None or (
        _share_repeated(clock.seconds) > _MOST_REPEATED and table.elapsed and not _share_repeated(table.elapsed.seconds)
    ):
        clock = table.elapsed
    if clock is None:
        raise refusal(table.name, _NO_CLOCK())
    if np.isnan(clock.seconds).all():
        raise table.no_time(clock, 0)
    if clock.is_dated and start is None:
        raise refusal(table.name, say("the record has dates, so the case needs analysis.start"))
    return clock


def _check_whole_time(table: TimedTable, clock: Clock, sensors: Sequence[Sensor]) -> None:
    """Refuse a clock that gives several readings of one sensor the same time."""
    repeated = max((_share_repeated(clock.seconds[sensor.rows]) for sensor in sensors), default=0.0)
    known = clock.seconds[np.isfinite(clock.seconds)]
    if (known % DAY).any():
        # Readings within a minute may repeat on a clock that shows no seconds.
        steps = abs(np.diff(known))
        is_unclear = repeated > _MOST_REPEATED and not (steps[steps > 0] <= 60).any()
    else:
        others = (column for column in table.columns if column not in clock.columns)
        is_unclear = repeated > 0 or any(map(_may_be_time_of_day, others))
    if is_unclear:
        cause = say(
            "'{column}' does not tell the whole time; give the time of day a column headed 'time' beside the "
            "dates, and give each sensor a column of its own",
            column=values.shorten(clock.columns[0].label),
        )
        raise refusal(table.name, cause)


def _may_be_time_of_day(column: Column) -> bool:
    names_hours = "h" in map(headings.TIME_UNITS.get, headings.words(" ".join(column.texts)))
    return column.kind == Kind.TIME or (column.kind == Kind.NUMBER and names_hours and not (column.numbers > 24).any())


def _days_from_start(table: TimedTable, clock: Clock, start: datetime | None, site_zone: float | None) -> Array:
    if not clock.is_dated:
        return clock.seconds / DAY
    assert start is not None
    if clock.zone == 0 and site_zone is None:
        cause = say("its times are in UTC; give the site's hours ahead of UTC as {flag}", flag="--utc-offset")
        raise refusal(table.name, cause)
    shift = 0.0 if clock.zone is None or site_zone is None else 3600 * (site_zone - clock.zone)
    return (clock.seconds + shift - (start - datetime(1970, 1, 1)).total_seconds()) / DAY


def _celsius(table: TimedTable, sensor: Sensor, probe: str | None, told: str | None) -> tuple[Array, str | None]:
    """Return a sensor's readings in °C, and their original unit, which is None if nothing states it."""
    column = sensor.column
    in_cells = next(filter(None, (headings.temperature_unit(f"{word[:-1]}°{word[-1]}") for word in column.words)), None)
    *stem, last = headings.words(sensor.label) or [""]
    after_name = headings.bare_unit(last) if last in ("c", "f") and stem == headings.words(probe or "air") else None
    unit = column.unit or in_cells or after_name
    if unit == KELVIN and not (numbers_of(column.sample) > 200).any():  # here K is the type of the thermocouple
        unit = None
    if unit is None and table.unit_column:
        scales = [headings.bare_unit(plain(cell)) for cell in dict.fromkeys(table.unit_column.cells)]
        unit_of = dict(zip(dict.fromkeys(table.unit_column.cells), scales, strict=True))
        is_fahrenheit = np.array([unit_of[cell] == FAHRENHEIT for cell in table.unit_column.cells])
        found = np.where(is_fahrenheit, *(numbers_of(column.cells, CELSIUS, own) for own in (FAHRENHEIT, CELSIUS)))
        return found, ", ".join(own for own in (CELSIUS, FAHRENHEIT) if own in scales)
    unit = unit or table.preamble.temperature_unit()
    if told and unit and told != unit:
        cause = say(
            "'{column}' is marked {unit}, and not {told} as you gave; correct one of the two units",
            column=values.shorten(sensor.label),
            unit=unit,
            told=told,
        )
        raise refusal("--unit", cause)
    return numbers_of(column.cells, CELSIUS, told or unit or CELSIUS), told or unit


def _refuse_likely_fahrenheit(place: str, series: Series, layout: Layout, probe: str | None) -> None:
    """Refuse readings that have no unit and are more likely to be in °F than in °C."""
    is_known = np.isfinite(series.days) & (abs(series.values) < 400)
    days, found = series.days[is_known], series.values[is_known]
    if not len(found):
        return
    level = float(np.quantile(found, 0.9 if probe else 0.5))
    is_odd = level > (_HOTTEST_CONCRETE if probe else _HOTTEST_AIR)
    if probe:
        block = layout.holders(position(next(own for own in layout.case.probes if own.name == probe)))[0]
        placed, age = layout.case.blocks[block].temperature, days - layout.starts[block]
        if len(fresh := found[(age >= 0) & (age <= _FRESH_DAYS)]):
            first = float(fresh.min())
            if first - placed > 20 and abs((first - 32) / 1.8 - placed) < 10:
                level, is_odd = first, True
    if is_odd:
        cause = say("the column has no unit, and {value:g} °C is implausible here; give --unit as F or C", value=level)
        raise refusal(place, cause)


def _refuse_beside_fahrenheit(place: str, sensors: Sequence[Sensor]) -> None:
    if marked := next((sensor for sensor in sensors if sensor.column.unit == FAHRENHEIT), None):
        cause = say(
            "the column has no unit, and '{column}' is in {unit}; write this column's unit in its heading",
            column=values.shorten(marked.label),
            unit=FAHRENHEIT,
        )
        raise refusal(place, cause)


def _possible_rows(table: TimedTable, clock: Clock, series: Series) -> Array:
    """Return the rows of the physically possible readings, in order of time. A reading that has no time is refused."""
    days, found = series
    is_possible = (found >= _POSSIBLE[0]) & (found <= _POSSIBLE[1])
    for row in table.untimed(clock):
        if is_possible[row]:
            raise table.no_time(clock, row)
    kept = np.flatnonzero(is_possible & np.isfinite(days))
    return kept[np.argsort(days[kept], kind="stable")]


def _without_false_readings(table: TimedTable, place: str, series: Series, rows: Array) -> tuple[Array, list[Fault]]:
    """Leave out the rows that hold a sensor's error values, with a warning. Refuse a mixture of several sensors."""
    hours, found = 24 * series.days[rows], series.values[rows]
    if false_readings.takes_turns(hours, found):
        cause = say(
            "the readings go up and down in turn, as if they came from several sensors; give each sensor a column "
            "of its own, or name it in a column with the heading 'sensor'"
        )
        raise refusal(place, cause)
    is_spike = false_readings.spikes(hours, found)
    if not is_spike.any():
        return rows, []
    first = [f"{row_name(table.frame.first + row)} ({series.values[row]:g} °C)" for row in rows[is_spike][:_MOST_NAMED]]
    cause = say(
        "readings that jump away from the record are taken as the sensor's errors, and are left out ({count} in all): {rows}",
        count=int(is_spike.sum()),
        rows=", ".join(first),
    )
    return rows[~is_spike], [Fault(place, cause)]
