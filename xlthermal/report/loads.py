"""The report of a load combination case: in the terminal, and as a workbook. The template shares its parts."""

from __future__ import annotations

from collections.abc import Callable

from xlthermal.building.site import SiteLoads
from xlthermal.functions.loads import combination_rows
from xlthermal.functions.machinery.sources import THESIS
from xlthermal.report import book as look
from xlthermal.report import terminal
from xlthermal.report.book import COLOURS, Book, Sheet, digits
from xlthermal.report.charts import Scale, Series, chart
from xlthermal.report.formulas import Ref, table
from xlthermal.report.page import CELL, COLUMNS, NOTE, Cell, Page, Row
from xlthermal.report.pages.inputs import ITEM, VALUE, write_inputs
from xlthermal.text import Language, Text

TITLE, COMBINATIONS_TITLE = Text("Temperature load and combinations"), Text("Design combinations")
METHOD = Text("Method: {paper}, chapter 4.", paper=THESIS)
SYMBOLS = Text("G dead, S snow, W wind, E earthquake, T temperature.")
HEADS = Text("Member"), Text("Combination"), Text("Value", context="stress"), Text("Plain sum"), Text("Ratio"), ""
STRESS = {**CELL, "num_format": "[<10]0.000;0", "text_wrap": False, "shrink": True}
_LOW = Text("its 90% interval: from")
_HIGH = Text("to")
LABELS = {
    "max_temp": Text("Highest temperature, return value (°C)"),
    "max_temp_low": _LOW,
    "max_temp_high": _HIGH,
    "summer_day_mean": Text("Hottest design day: mean (°C)"),
    "summer_day_amplitude": Text("Hottest design day: amplitude (K)"),
    "min_temp": Text("Lowest temperature, return value (°C)"),
    "min_temp_low": _LOW,
    "min_temp_high": _HIGH,
    "winter_day_mean": Text("Coldest design day: mean (°C)"),
    "winter_day_amplitude": Text("Coldest design day: amplitude (K)"),
    "annual_mean": Text("Annual mean (°C)"),
    "summer_mean": Text("Hottest month (°C)"),
    "winter_mean": Text("Coldest month (°C)"),
    "reference": Text("Reference temperature used (°C)"),
    "temperature_load": Text("Temperature load (K)"),
    "fatigue_limit": Text("Fatigue limit: class D, 100 years (N/mm²)"),
    "snow_load": Text("Snow load, return value (kN/m²)"),
    "wind": Text("Wind, return value (m/s)"),
    "snow_factor": Text("Load factor with snow, at equal stresses"),
    "wind_factor": Text("Load factor with wind, at equal stresses"),
    "three_load_ratio": Text("All three, equal, over 1 + 0.35 + 0.7"),
}
_VARIATE = Text("Reduced variate")
_RATIO = Text("Temperature stress / other stress")
_UPPER, _LOWER = 2.8, 2.6  # the heights of the two rows of charts, in inches


def loads_text(result: SiteLoads, language: Language) -> str:
    rows = [[LABELS[key](language), f"{value:.2f}"] for key, value in result.summary.items() if value is not None]
    for member, combinations in result.case.combinations().items():
        governing, stress, _ = max(combinations, key=lambda combination: combination[1])
        rows.append([f"{member}: {governing}", f"{stress:.5g}"])
    lines = [result.case.analysis.title, *terminal.aligned(rows), *terminal.notes(result.warnings, language)]
    return "\n".join(filter(None, lines))


def write_charts(sheet: Sheet, write: Callable[[int, str], Ref], second_column: int, first_inches: float) -> None:
    """Three charts below the sheet's current row. The second starts at `second_column`, where the first ends.

    `write` puts one of XT_LOAD_CASE's outputs at a column. Each chart has three columns of numbers, right of the page.
    """
    data = len(sheet.widths) + 2
    top = sheet.row
    gumbel_heads = [_VARIATE, Text("Observed"), Text("Fitted to the top third")]
    factor_heads = [_RATIO, Text("Snow"), Text("Wind")]
    heads = [head(sheet.language) for head in (*gumbel_heads, *gumbel_heads, *factor_heads)]
    sheet.row = 3
    names = table(sheet, data, [heads], {**look.HEADER, "text_wrap": False, "shrink": True})
    sheet.row += 1

    def series(number: int, output: str, first_dash: str) -> list[Series]:
        left = 3 * number
        numbers = write(data + left, output)
        x, first, second = (numbers.part(columns=column).cells for column in range(3))
        return [
            Series(names.part(0, left + 1).cells, x, first, COLOURS[0], first_dash),
            Series(names.part(0, left + 2).cells, x, second, COLOURS[1], "solid"),
        ]

    maxima = series(0, "max_temp", "markers")
    minima = series(1, "min_temp", "markers")
    factors = series(2, "factors", "solid")

    sheet.row = top
    gumbel_scales = Scale(_VARIATE), Scale(Text("Temperature (°C)", context="of the air"))
    chart(sheet, Text("Annual maxima"), maxima, *gumbel_scales, (first_inches, _UPPER))
    chart(sheet, Text("Annual minima"), minima, *gumbel_scales, (7.7 - first_inches, _UPPER), column=second_column)
    sheet.skip(_UPPER)
    factor = Text("Load factor")
    chart(sheet, factor, factors, Scale(_RATIO, 0.1, 10, is_logarithmic=True), Scale(factor, 0, 1), (7.7, _LOWER))
    sheet.skip(_LOWER)


def loads_workbook(result: SiteLoads, origin: str, language: Language) -> bytes:
    book = Book(language, is_report=True)
    page = Page(book, Text("Results"), result.case.analysis.title)

    def write(column: int, output: str) -> Ref:
        rows = [[None if cell == "#N/A" else cell for cell in row] for row in result.table(output)]
        return table(page, column, rows or [[None]], digits(3, CELL | {"text_wrap": False, "shrink": True}))

    page.head(TITLE, origin)
    page.paragraph(METHOD, NOTE)
    rows = [Row([label, page.number(result.summary[key], "", 2)]) for key, label in LABELS.items()]
    page.table([ITEM, VALUE], rows, [3, 1])
    page.warnings(result.warnings)
    page.gap()
    page.room(_UPPER + _LOWER + 0.1)
    write_charts(page, write, COLUMNS // 2, 3.85)

    combined = Page(book, Text("Combinations"), page.project)
    combined.title(COMBINATIONS_TITLE)
    combined.paragraph(SYMBOLS, NOTE)
    rows = [
        Row([name, *(Cell(cell, STRESS) for cell in row)])
        for name, own in result.case.combinations().items()
        for row in combination_rows(own)
    ]
    combined.table(HEADS, rows, [12, 11, 5, 5, 3, 4])
    write_inputs(book, result.case, page.project)
    return book.close()
