"""Functions that read a weather record, and draw design temperatures from it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import Any, NamedTuple

import numpy as np

from xlthermal.arrays import Array
from xlthermal.climate import cities, extremes
from xlthermal.climate.record import Record, aligned, spans, stamp
from xlthermal.files import values
from xlthermal.functions.machinery.arguments import Argument, Day, Days, Each, Many, One, Word
from xlthermal.functions.machinery.cells import CellError, Grid, out_of_range, same_length
from xlthermal.functions.machinery.declaration import Example, Step, declare, log
from xlthermal.functions.machinery.sources import THESIS
from xlthermal.text import Name, Text, fold, hint, say, tidy

SUBJECT = Text("Weather records")
_SIGNS = {"max": 1, "min": -1}


@contextmanager
def blamed(argument: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise out_of_range(argument, str(error)) from None


class _Read(NamedTuple):
    record: Record
    account: str
    doubts: list[str]


def _records(source: Grid, element: str, station: str | None, **told: Any) -> dict[str, _Read]:
    from xlthermal.errors import InputError
    from xlthermal.files.weather import Told, Weather
    from xlthermal.files.weather_table import WeatherTable

    if any(values.is_error(cell) and cell != "#N/A" for row in source for cell in row) or source == [["#N/A"]]:
        raise CellError("source", say("a cell holds an error"))
    try:
        if len(source) == len(source[0]) == 1:
            weather = Weather.of_files(str(source[0][0]), None, station, Told(**told))
        else:
            weather = Weather([WeatherTable(say("the range"), source, told["date_order"])], station, Told(**told))
        names = tidy(element).replace("、", ",").split(",")
        if not weather.has(*names) and weather.has(element):  # a heading with a comma in it
            names = [element]
        records = {name.strip(): weather.record(name) for name in names}
        return {name: _Read(own, weather.account(name), weather.doubts(name, own)) for name, own in records.items()}
    except InputError as error:
        if error.faults[0].place in ("element", "station"):
            raise
        raise CellError("source", str(error)) from None


def _report(**given: Any) -> Grid:
    rows = []
    for name, (record, account, doubts) in _records(**given).items():
        count, first, last = len(record.times), stamp(record.times[0]), stamp(record.times[-1])
        span = say("{count:,} values from {first} to {last}", count=count, first=first, last=last)
        rows += [[name, line] for line in (span, *record.remarks(), *doubts, account)]
    return rows


_SOURCE = (
    Argument("source", "", Text("The whole path of a file, folder or pattern; or a range with headings")),
    Word(
        "element", "", Text("temp, mean_temp, max_temp, min_temp, max_wind, snow_depth and others; several with commas")
    ),
    Word("station", "", Text("The station's name, if the record has several"), None),
)
_TOLD = (
    Word("unit", "", Text("The column's unit, such as °F, if the file does not give it"), None),
    One(
        "utc_offset",
        "h",
        Text("The site's hours ahead of UTC; times in another zone are moved to it"),
        None,
        least=-12,
        most=14,
    ),
    Word("date_order", "", Text("dmy, mdy or ymd, if the dates leave it open"), None, choices=("dmy", "mdy", "ymd")),
)
_TABLE = [["date", "最深積雪(cm)"], ["2026-01-01", "--"], ["2026-01-02", "///"], ["2026-01-03", "12 )"]]
_JMA = Text("The file as given; flags as the Japan Meteorological Agency defines them")
DATES = Days("dates", "", Text("The day of each value"))
YEARS = One("years", "", Text("Return period in years"), 100.0, above=1, most=1e6)
_TAIL = Word("tail", "", Text("max or min"), "max", choices=tuple(_SIGNS))
_ANNUAL = Many("annual_extremes", "", Text("One value for each year"), least=-1e12, most=1e12)
_TEMPERATURE: dict[str, Any] = {"least": -100, "most": 100}
_MEANS = Many("means", "°C", Text("Mean temperatures"), **_TEMPERATURE)
DECADE = [[f"{2000 + n}-01-15" for n in range(12)]]
ON_A_LINE = [[round(10 + 2 * float(y), 6) for y in extremes.positions(12)]]
"""Twelve values that lie exactly on 10 + 2 y, which is 19.2003 at 100 years."""


@declare(
    "XT_WEATHER",
    Text("A weather record, as time and value"),
    *_SOURCE,
    Day("first", "", Text("The first day wanted"), None),
    Day("last", "", Text("The last day wanted"), None),
    *_TOLD,
    equation=Text("the usable rows, in order of time"),
    unit="",
    source=_JMA,
    steps=lambda first, last, **given: [Step(name, line) for name, line in _report(**given)],
    notes="Returns a column of times and one for each element, with no header, for the times at which all have a usable "
    "value. **Snow is in m.** `XT_WEATHER_REPORT` tells what was read, and what was left out. See [Weather](../weather.md).",
    example=Example(
        (_TABLE, "snow_depth"), [[None, 0], [None, 0.12]], "no snow is zero, and the missing day is left out"
    ),
)
def _weather(first: datetime | None, last: datetime | None, **given: Any) -> Grid:
    start = np.datetime64(first or datetime.min, "s")
    end = np.datetime64(last or datetime.max, "D") + np.timedelta64(86399, "s")
    records = _records(**given)
    for name, (record, _, doubts) in records.items():
        for line in (*record.remarks(), *doubts):
            log("XT_WEATHER", say("Warning: {name}: {line}", name=name, line=line))
    times, columns = aligned([read.record.between(start, end) for read in records.values()])
    if not len(times):
        raise out_of_range("first" if first or last else "element", say("no row is left for these elements and dates"))
    return list(map(list, zip(times.tolist(), *(column.tolist() for column in columns), strict=True)))


declare(
    "XT_WEATHER_REPORT",
    Text("Gaps, flags and homogeneity breaks of a weather record"),
    *_SOURCE,
    *_TOLD,
    equation=Text("a line for each finding"),
    unit="",
    source=_JMA,
    example=Example(
        (_TABLE, "snow_depth"),
        [["snow_depth"]] * 3,
        "a line for the span, one for the missing day, and one for what was read",
    ),
)(_report)


def _annual(dates: Array, values: Array, tail: str, first_month: float) -> extremes.Annual:
    same_length(dates=dates, values=values)
    return extremes.annual(dates, _SIGNS[tail] * values, int(first_month))


@declare(
    "XT_ANNUAL_EXTREMES",
    Text("Each year's greatest or least value"),
    DATES,
    Many("values", "", Text("The record")),
    _TAIL,
    One("first_month", "", Text("The month that starts a year; 8 keeps a winter whole"), 1.0, least=1, most=12),
    Word(
        "output",
        "",
        Text("extremes, or left_out for the years that do not count"),
        "extremes",
        choices=("extremes", "left_out"),
    ),
    equation=Text("the extreme of each year that has enough of its season"),
    unit="",
    source=Text("{paper}, section 4.2", paper=THESIS),
    steps=lambda output, **given: [Step(Text("left out"), spans(_annual(**given).left_out) or Text("none"))],
    notes="Returns year and value. The season is the months in which a tenth or more of the extremes fall. A year with "
    f"under {extremes.COVERAGE:.0%} of the days that the fullest year has in them is left out, and `XT_ERRORS` says so.",
    example=Example(
        ([["2020-01-05", "2020-01-06", "2021-01-05", "2021-01-06"]], [[3, 7, 5, 1]]), [[2020, 7], [2021, 5]], "by eye"
    ),
)
def _extremes(output: str, **given: Any) -> Any:
    found = _annual(**given)
    if output == "left_out":
        return spans(found.left_out) or "none"
    if found.left_out:
        log("XT_ANNUAL_EXTREMES", say("Warning: left out: {years}", years=spans(found.left_out)))
    return np.column_stack([found.years, given["values"][found.rows]])


def _line(annual_extremes: Array, tail: str) -> extremes.Line:
    if len(annual_extremes) > 1000:
        raise out_of_range("annual_extremes", say("give one value a year; see XT_ANNUAL_EXTREMES"))
    with blamed("annual_extremes"):
        return extremes.Line(*(_SIGNS[tail] * part for part in extremes.gumbel(_SIGNS[tail] * annual_extremes)))


def _line_steps(annual_extremes: Array, years: float, tail: str, **_: float) -> Iterator[Step]:
    yield Step(
        Text("fitted", context="years used"),
        round(len(annual_extremes) / 3),
        "",
        Text("the top third, at Hazen's positions"),
    )
    yield from map(Step, ("intercept", "slope"), _line(annual_extremes, tail))
    yield Step("y", extremes.reduced_variate(years), "", "−ln(−ln(1 − 1 / {years}))")


@declare(
    "XT_RETURN_VALUE",
    Text("The return value: the value that is exceeded, on average, once in the return period"),
    _ANNUAL,
    Each("years", "", YEARS.help, 100.0, above=1, most=1e6),
    _TAIL,
    equation="{intercept} + {slope} × {y}",
    steps=_line_steps,
    unit="",
    source=Text("{paper}, section 4.2.1", paper=THESIS),
    notes=f"A line on Gumbel paper through the top third of the years, so it suits long return periods. It needs {extremes.FEWEST_YEARS} "
    "years. It takes no account of a warming trend.",
    example=Example((ON_A_LINE,), 19.2003, "points on 10 + 2 y, and y is 4.60015", 1e-4),
)
def _return_value(annual_extremes: Array, years: Any, tail: str) -> Any:
    return _line(annual_extremes, tail).at(years)


@declare(
    "XT_RETURN_INTERVAL",
    Text("Confidence interval of a return value"),
    _ANNUAL,
    YEARS,
    _TAIL,
    One("confidence", "", Text("Confidence level, as a fraction"), 0.9, least=0.5, most=0.99),
    equation=Text("return value + slope × quantiles of the same fit's error on 10,000 simulated records"),
    steps=_line_steps,
    unit="",
    source=Text("Exact, but for sampling, if the years are independent and follow Gumbel's law"),
    notes="Returns a row: low, high.",
    example=Example(([[5] * 12],), [[5, 5]], "a record that never varies leaves no doubt"),
)
def _interval(annual_extremes: Array, years: float, tail: str, confidence: float) -> Array:
    _line(annual_extremes, tail)
    return np.sort(_SIGNS[tail] * np.array([extremes.interval(_SIGNS[tail] * annual_extremes, years, confidence)]))


@declare(
    "XT_GUMBEL_PLOT",
    Text("Points for a plot on Gumbel paper"),
    _ANNUAL,
    _TAIL,
    equation="y = −ln(−ln((i − 0.5) / n))",
    unit="",
    source=Text("{paper}, section 4.2.1", paper=THESIS),
    notes="Returns three columns: reduced variate, value, and the fitted line.",
    example=Example((ON_A_LINE,), [[-1.15627, 7.68746, 7.68746]], "by hand: −ln(ln 24)", 1e-5),
)
def _plot(annual_extremes: Array, tail: str) -> Array:
    line, variates = _line(annual_extremes, tail), extremes.positions(len(annual_extremes))
    return np.column_stack(
        [variates, np.sort(annual_extremes)[:: _SIGNS[tail]], line.intercept + line.slope * variates]
    )


@declare(
    "XT_REFERENCE_TEMPS",
    Text("Reference temperatures: annual, summer and winter"),
    DATES,
    _MEANS,
    equation=Text("the mean, greatest and least of the twelve monthly means"),
    unit="°C",
    source=Text("{paper}, section 4.2.3", paper=THESIS),
    notes="Returns a row. The values may be hourly, daily or monthly.",
    example=Example(([[f"2020-{n:02}-01" for n in range(1, 13)]], [list(range(1, 13))]), [[6.5, 12, 1]], "by hand"),
)
def _references(dates: Array, means: Array) -> Array:
    same_length(dates=dates, means=means)
    with blamed("dates"):
        return np.array([extremes.reference_temperatures(dates, means)])


@declare(
    "XT_DESIGN_DAY",
    Text("Mean and amplitude of the hottest or coldest design day"),
    DATES,
    _MEANS,
    Many("peaks", "°C", Text("Daily maxima, or minima"), **_TEMPERATURE),
    _TAIL,
    YEARS,
    equation=Text("the daily mean's return value; its distance from the peak's"),
    unit="°C; K",
    source=Text("{paper}, eq. 3.4.1 and 3.4.2", paper=THESIS),
    notes="Returns a row: mean, amplitude.",
    example=Example(
        (DECADE, ON_A_LINE, [[value + 5 for value in ON_A_LINE[0]]]), [[19.2003, 5]], "as for XT_RETURN_VALUE", 1e-4
    ),
)
def _design_day(dates: Array, means: Array, peaks: Array, tail: str, years: float) -> Array:
    same_length(dates=dates, means=means, peaks=peaks)
    with blamed("dates"):
        mean, peak = (extremes.return_value(dates, _SIGNS[tail] * series, years) for series in (means, peaks))
    if peak < mean:
        raise out_of_range(
            "peaks", say("the peaks do not lie beyond the means; check whether tail should be max or min")
        )
    return np.array([[_SIGNS[tail] * mean, peak - mean]])


@declare(
    "XT_DAILY_AMPLITUDE",
    Text("A month's daily amplitude, for XT_AMBIENT"),
    DATES,
    Many("maxima", "°C", Text("Daily maxima"), **_TEMPERATURE),
    Many("minima", "°C", Text("Daily minima"), **_TEMPERATURE),
    Each("month", "", Text("1 to 12"), least=1, most=12.999),
    equation=Text("the month's mean of (maximum − minimum) / 2"),
    unit="K",
    source=Text("Half the mean daily range"),
    example=Example(([["2020-04-01", "2020-04-02"]], [[18, 20]], [[6, 4]], 4), 7, "by hand"),
)
def _amplitude(dates: Array, maxima: Array, minima: Array, month: Any) -> Any:
    same_length(dates=dates, maxima=maxima, minima=minima)
    if (maxima < minima).any():
        raise out_of_range("maxima", say("some maxima are below the minima"))
    found = extremes.monthly_means(dates, (maxima - minima) / 2)[np.int64(month) - 1]
    if np.isnan(found).any():
        raise out_of_range("month", say("the record lacks this month"))
    return found


@declare(
    "XT_CITY",
    Text("Nakajima's 100-year and reference values for a city"),
    Word("city", "", Name(", ".join(name for name, _ in cities.CITIES), "・".join(name for _, name in cities.CITIES))),
    Word("quantity", "", Text("Which value"), choices=cities.QUANTITIES),
    equation=Text("as tabled"),
    unit="",
    source=Text("{paper}, tables 4.2.2 to 4.2.5, from 1961 to 2013", paper=THESIS),
    notes="In °C, m/s and kN/m². `max_temp`, `min_temp`, `wind` and `snow_load` are 100-year values. Summers have been "
    "hotter since 2013, so prefer a current record.",
    example=Example(("札幌", "min_temp"), -20.4, "table 4.2.4"),
)
def _city(city: str, quantity: str) -> float:
    rows = {fold(name): row for names, row in cities.CITIES.items() for name in names}
    if fold(city) not in rows:
        known = hint(city, [Name(*names)() for names in cities.CITIES])
        raise CellError("city", say("'{city}' is not in the tables; {known}", city=values.shorten(city), known=known))
    if (value := rows[fold(city)][cities.QUANTITIES.index(quantity)]) is None:
        raise out_of_range("quantity", say("Nakajima gives none for {city}", city=city))
    return value
