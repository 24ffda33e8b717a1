"""Functions for snow, wind and temperature loads, and how they combine."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np

from xlthermal.arrays import Array, Values
from xlthermal.climate import extremes, loads
from xlthermal.climate.record import half_corrected, spans
from xlthermal.errors import InputError
from xlthermal.files import values
from xlthermal.functions.cell_cases import draft_of
from xlthermal.functions.machinery.arguments import Argument, Days, Each, Many, One, Word
from xlthermal.functions.machinery.cells import CellError, Grid, out_of_range, same_length
from xlthermal.functions.machinery.declaration import Example, Step, declare, log
from xlthermal.functions.machinery.sources import THESIS
from xlthermal.functions.weather import DATES, DECADE, ON_A_LINE, YEARS, blamed
from xlthermal.text import Text, current_language, say

if TYPE_CHECKING:
    from xlthermal.building.site import SiteLoads

SUBJECT = Text("Loads and combinations")
_LEADERS = {"daily": None, "main": 0, "other": 1}


def combination_rows(rows: list[tuple[str, float, float]]) -> Grid:
    top = max(rows, key=lambda row: row[1])
    return [[*row, row[1] / row[2] if row[2] else 1.0, say("governs") if row is top else ""] for row in rows]


_LOAD: dict[str, Any] = {"least": 0, "most": 1e12}
_AIR: dict[str, Any] = {"least": -100, "most": 200}
_REFERENCE = Text("Temperature at construction")
_DESIGN = One("design_load", "K", Text("The temperature load's return value"), above=0, most=300)

declare(
    "XT_SNOW_LOAD",
    Text("Snow load from its depth"),
    Each("depth", "m", Text("Depth of snow on the ground"), least=0, most=12, advice=Text("it is in m")),
    equation="{depth} × (0.72 × √{depth} + 2.32)",
    unit="kN/m²",
    source=Text("{paper}, eq. 4.2.1", paper=THESIS),
    example=Example((1.44,), 4.58496, "by hand: 1.44 × 3.184"),
)(loads.snow_load)


@declare(
    "XT_WIND_LOAD",
    Text("Wind pressure from its speed"),
    Each("speed", "m/s", Text("Wind speed"), least=0, most=150),
    Each("coefficient", "", Text("Product of the height, gust and force factors"), 1.0, above=0, most=100),
    equation="{coefficient} × 1.22 / 2 × {speed}² / 1000",
    unit="kN/m²",
    source=Text("{paper}, eq. 4.2.2, with air of 1.22 kg/m³", paper=THESIS),
    example=Example((40,), 0.976, "by hand"),
)
def _wind(speed: Values, coefficient: Values) -> Values:
    return coefficient * 0.61e-3 * speed**2


@declare(
    "XT_WIND_CORRECTED",
    Text("Daily winds corrected for changes of instrument and site"),
    DATES,
    Many("speeds", "m/s", Text("Daily greatest wind"), least=0, most=150),
    Days("changes", "", Text("Days of change since 1975, from XT_WEATHER_REPORT"), None),
    equation=Text("× 0.9 before 1975; × (mean of 5 years after) / (mean of 5 years before) before each change"),
    unit="m/s",
    source=Text("{paper}, section 4.2.2", paper=THESIS),
    notes="For the Japan Meteorological Agency's stations, which had cup anemometers until 1974. "
    "**With no `changes`, only the factor 0.9 is applied**, and `XT_ERRORS` says so. See [Weather](../weather.md).",
    example=Example(([["1974-12-31", "1975-01-01"]], [[20, 20]]), [[18], [20]], "by hand"),
)
def _corrected(dates: Array, speeds: Array, changes: Array | None) -> Array:
    same_length(dates=dates, speeds=speeds)
    changes = dates[:0] if changes is None else changes
    if cause := half_corrected(dates, changes):
        log("XT_WIND_CORRECTED", say("Warning: {cause}", cause=cause))
    with blamed("changes"):
        return loads.corrected_wind(dates, speeds, changes)


declare(
    "XT_TEMPERATURE_LOAD",
    Text("Temperature load: the greater distance from the reference"),
    Each("highest", "°C", Text("Highest temperature"), **_AIR),
    Each("lowest", "°C", Text("Lowest temperature"), **_AIR),
    Each("reference", "°C", _REFERENCE, **_AIR),
    equation="max(|{highest} − {reference}|, |{lowest} − {reference}|)",
    unit="K",
    source=Text("{paper}, eq. 4.2.4 and 4.2.5", paper=THESIS),
    example=Example((36.7, -20.4, 22), 42.4, "Nakajima's section 5.2.2"),
)(loads.temperature_load)


def _factor_steps(
    dates: Array, main: Array, other: Array, ratio: float, years: float, rule: str, power: float
) -> Iterator[Step]:
    for name, series in (("main", main), ("other", other)):
        yield Step(Text("{name}: return value", name=name), extremes.return_value(dates, series, years))
        yield Step(
            Text("{name}: years left out", name=name), spans(extremes.annual(dates, series).left_out) or Text("none")
        )
    value = loads.combined(dates, (main, other), (1, ratio), years, (power, 1), _LEADERS[rule])
    yield Step("combined", value, "", Text("return value of main / its own + {ratio} × other / its own"))


@declare(
    "XT_LOAD_FACTOR",
    Text("The factor on the lesser of two loads, from their daily records"),
    DATES,
    Many("main", "", Text("One load on each day"), **_LOAD),
    Many("other", "", Text("The other load on each day"), **_LOAD),
    Each(
        "ratio",
        "",
        Text("Stress from other divided by stress from main, each at its return value"),
        1.0,
        least=0.001,
        most=1000,
    ),
    YEARS,
    Word("rule", "", Text("daily; or Turkstra's rule, led by main or other"), "daily", choices=tuple(_LEADERS)),
    One("power", "", Text("2 if main is wind speed, whose square is the load"), 1.0, least=1, most=2),
    equation="({combined} − max(1, {ratio})) / min(1, {ratio})",
    steps=_factor_steps,
    unit="",
    source=Text("{paper}, eq. 4.2.10 to 4.2.18", paper=THESIS),
    notes="Each load is scaled by its own return value. Above a ratio of 1, `other` leads and the factor is on `main`. "
    "For wind, give speeds and a `power` of 2: Nakajima fits the speed, and fitting its square gives another factor.",
    example=Example((DECADE, ON_A_LINE, ON_A_LINE), 1, "loads that always peak together add in full"),
)
def _factor(dates: Array, main: Array, other: Array, ratio: Any, years: float, rule: str, power: float) -> Any:
    same_length(dates=dates, main=main, other=other)
    if np.size(ratio) > 200:
        raise out_of_range("ratio", say("give at most 200 ratios"))
    if left_out := sorted({year for series in (main, other) for year in extremes.annual(dates, series).left_out}):
        log("XT_LOAD_FACTOR", say("Warning: left out: {years}", years=spans(left_out)))
    with blamed("dates"):
        found = [loads.load_factor(dates, main, other, one, years, _LEADERS[rule], power) for one in np.ravel(ratio)]
    return np.reshape(found, np.shape(ratio))


@declare(
    "XT_COMBINED_STRESS",
    Text("Return value of snow, wind and temperature stress together"),
    DATES,
    Many("snow", "", Text("Daily snow load"), **_LOAD),
    Many("wind", "", Text("Daily greatest wind speed"), **_LOAD),
    Many("temperature", "", Text("Daily temperature load"), **_LOAD),
    Many("stresses", "", Text("The three stresses at the loads' return values"), **_LOAD),
    YEARS,
    equation=Text("return value of Σ stress × load / its return value"),
    unit="",
    source=Text("{paper}, section 4.5", paper=THESIS),
    notes="Set it beside `XT_COMBINATIONS` to see how safe the usual factors are at a site.",
    example=Example(
        (DECADE, ON_A_LINE, ON_A_LINE, ON_A_LINE, [[175, 0, 94]]), 269, "loads that always peak together add in full"
    ),
)
def _combined(dates: Array, stresses: Array, years: float, **series: Array) -> float:
    same_length(dates=dates, **series)
    if len(stresses) != 3:
        raise CellError("stresses", say("give three values"))
    with blamed("dates"):
        return loads.combined(dates, list(series.values()), stresses.tolist(), years, (1, 2, 1))


@declare(
    "XT_EARTHQUAKE_FACTOR",
    Text("The factor on temperature that goes with an earthquake"),
    Many("temperatures", "°C", Text("Hourly temperatures over whole years"), **_AIR),
    One("reference", "°C", _REFERENCE, **_AIR),
    _DESIGN,
    One("ratio", "", Text("Temperature stress over earthquake stress"), 1.0, least=0.001, most=100),
    One("exponent", "", Text("k = ln 5 / ln(a500 / a100)"), 2.322, least=1, most=10),
    equation=Text(
        "(Z − 1) / {ratio}, where the mean of (Z − {ratio} × |T − {reference}| / {design_load})^−{exponent} is 1"
    ),
    unit="",
    source=Text("{paper}, eq. 4.6.2 to 4.6.4", paper=THESIS),
    notes="The return period enters through `design_load`.",
    example=Example(([[26, 6]], 16, 25), 0.4, "a load that is always 10 K of 25 K"),
)
def _earthquake(temperatures: Array, reference: float, design_load: float, ratio: float, exponent: float) -> float:
    with blamed("design_load"):
        return loads.earthquake_factor(abs(temperatures - reference) / design_load, ratio, exponent)


_STRESS: dict[str, Any] = {**_LOAD, "advice": Text("give magnitudes, without signs")}


@declare(
    "XT_COMBINATIONS",
    Text("The design combinations with temperature, and which governs"),
    One("dead", "", Text("Stress under dead load"), 0.0, **_STRESS),
    One("snow", "", Text("Stress under snow load"), 0.0, **_STRESS),
    One("wind", "", Text("Stress under wind load"), 0.0, **_STRESS),
    One("earthquake", "", Text("Stress under earthquake load"), 0.0, **_STRESS),
    One("temperature", "", Text("Stress under temperature"), **_STRESS),
    YEARS,
    equation=Text("dead + leading load + 0.8, 0.7, 0.4 or 0.35 × each other load"),
    unit="",
    source=Text("{paper}, tables 5.2.4 and 5.3.9", paper=THESIS),
    notes="Returns nine rows: the combination, its value, the plain sum, their ratio, and a mark on the one that governs. "
    "Below 100 years a row of warning follows. Snow with earthquake, which heavy-snow regions need, is not among them.",
    example=Example((18, 175, 42, 196, 94), [[None, 268, 287], [None, 126, 154], [None, 252, 308]], "table 5.2.4", 0.5),
)
def _combinations(years: float, **stresses: float) -> Grid:
    rows = combination_rows(loads.combinations(*stresses.values()))
    warning = loads.too_short(years)
    return rows + ([[say("Warning: {text}", text=warning), "", "", "", ""]] if warning else [])


@declare(
    "XT_FATIGUE_LIMIT",
    Text("Thermal stress at which a steel joint fails by fatigue"),
    Many("daily_loads", "K", Text("Temperature load on each day of whole years"), least=0, most=300),
    _DESIGN,
    One("life", "", Text("Service life in years"), 100.0, above=0, most=1e4),
    One("strength", "N/mm²", Text("Fatigue strength at 2 million cycles; 100 for class D"), 100.0, above=0, most=1000),
    One("slope", "", Text("Slope of the fatigue curve"), 3.0, least=1, most=20),
    equation=Text("{design_load} × {strength} × (2,000,000 / (365.25 × {life} × mean of load^{slope}))^(1 / {slope})"),
    unit="N/mm²",
    source=Text("{paper}, eq. 2.2.4 to 2.2.10", paper=THESIS),
    example=Example(([[10]], 20), 759.47, "by hand: 200 × the cube root of 2,000,000 / 36,525", 0.01),
)
def _fatigue(daily_loads: Array, design_load: float, life: float, strength: float, slope: float) -> float:
    return loads.fatigue_limit(daily_loads, design_load, life, strength, slope)


@lru_cache(maxsize=2)
def _site(case: tuple[Any, ...], record: tuple[Any, ...], *_: object) -> SiteLoads:
    """The further arguments are whatever else the result depends on."""
    from xlthermal.files.loads import ReadLoads

    def cells() -> Grid:
        if not all(map(values.is_blank, (*record[-1], *(row[-1] for row in record if row)))):
            cause = say(
                "the range must end in an empty row and column, to show that nothing is cut off; widen it, or give "
                "weather.file"
            )
            raise CellError("record", cause)
        return list(map(list, record))

    return ReadLoads(draft_of(list(map(list, case))), None, cells if record else None).solve()


_SITE_CASE: Grid = [
    ["analysis", None, None],
    ["kind", "reference", None],
    ["load_combination", 10, None],
    ["stresses", None, None],
    ["name", "dead", "temperature"],
    ["beam", 18, 94],
]


@declare(
    "XT_LOAD_CASE",
    Text("A result of a load combination case"),
    Argument("case", "", Text("The range that holds the case's tables")),
    Word(
        "output",
        "",
        Text("Which table"),
        choices=("summary", "max_temp", "min_temp", "factors", "combinations", "warnings"),
    ),
    Argument("record", "", Text("Daily weather with headings, if the case names no file"), None),
    equation=Text("chapter 4 on one station's record"),
    unit="",
    source=Text("The analysis of xlthermal run; see the weather page of the manual"),
    notes="`max_temp` and `min_temp` are as `XT_GUMBEL_PLOT`, in 150 rows with the last repeated. `factors` has the stress "
    "ratio and the factors with snow and with wind. `combinations` is `XT_COMBINATIONS` for each row of `stresses`.",
    example=Example((_SITE_CASE, "combinations"), [["beam", "G + S + 0.8 T", 93.2]], "by hand: 18 + 0.8 × 94"),
)
def _load_case(case: Grid, output: str, record: Grid | None) -> Any:
    from xlthermal.files.loads import ReadLoads
    from xlthermal.files.weather import stamps

    if record and len(record) == 1:
        raise CellError("record", say("a range with headings and days is needed"))
    try:
        read = ReadLoads(draft_of(case), None, None).case
        if output == "combinations":
            return [
                [name, *row] for name, own in read.combinations().items() for row in combination_rows(own)
            ] or "none"
        files = read.weather and read.weather.file and stamps(read.weather.file, None)
        found = _site(
            tuple(map(tuple, case)), () if files else tuple(map(tuple, record or ())), files, current_language()
        )
    except InputError as error:
        raise CellError("case", str(error.faults[0])) from None
    return (" | ".join(map(str, found.warnings)) or "none") if output == "warnings" else found.table(output)
