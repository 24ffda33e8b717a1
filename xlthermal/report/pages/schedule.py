"""The schedule: when each block is cast and how warm, and its forms and curing."""

from __future__ import annotations

from collections import defaultdict

from xlthermal.codes.member import PEAK
from xlthermal.pour.case.tables import Surface
from xlthermal.report import labels, wording
from xlthermal.report.book import COLOURS
from xlthermal.report.charts import Scale, Series, chart
from xlthermal.report.page import NONE, NOTE, WIDTH, WORDS, Cell, Page, Row
from xlthermal.report.pages.calculation import Calculation
from xlthermal.report.pages.conditions import write_monthly_air
from xlthermal.report.pages.inputs import Typed
from xlthermal.schema import columns
from xlthermal.text import Text, sentences

IN_SCHEDULE = ("member", "across", "bars", "bar_cover")
"""The keys of a block that stand here, and not with its dimensions."""
_CHART = (WIDTH - 0.1, 3.0)
_INSULATED, _FROM = Text("insulated"), Text("{stage} from {age:g} days")
_FILM = Text("h is the film coefficient, in {unit}.")
_LAST_WINS = Text("A line applies to exposed faces from its age on. Where several apply, the last governs.")


def write(calculation: Calculation) -> None:
    page = calculation.chapter(Text("Schedule", context="chapter"), Text("Casting and curing"))
    typed = Typed(page, calculation.case)
    _castings(page, calculation, typed)
    write_monthly_air(page, calculation.case)
    _chart(page, calculation)
    (_covers if calculation.result.form else _surfaces)(page, calculation, typed)


def _castings(page: Page, calculation: Calculation, typed: Typed) -> None:
    case = calculation.case
    rows: list[Row] = []
    numbers = sorted(range(len(case.blocks)), key=lambda n: (case.blocks[n].cast is not None, case.blocks[n].cast or 0))
    given = [key for key in IN_SCHEDULE if any(block.gives(key) for block in case.typed.blocks)]
    is_dated = case.analysis.start is not None
    for number in numbers:
        block = case.blocks[number]
        date = NONE if block.cast is None else wording.clock(calculation.result, block.cast)
        cells = [
            calculation.names.of_block(block.name),
            labels.of_material(case.typed.blocks[number].material, case),
            Text("old concrete or ground") if block.cast is None else round(block.cast, 3),
            *[date] * is_dated,
            page.number(block.temperature, "°C", 1),
            *(typed.cell("blocks", number, key) if block.gives(key) else NONE for key in given),
        ]
        if cells not in [row.cells for row in rows]:  # the blocks of a structure's member share a row
            rows.append(Row(cells, f"blocks[{number + 1}]"))
    header = [Text("Block"), Text("Material"), wording.CAST, *[Text("Date and time")] * is_dated]
    header += [page.units.label(Text("Starting temperature"), "°C"), *(typed.heading("blocks", key) for key in given)]
    page.table(header, rows, [7, 6, 6, *[8] * is_dated, 7, *[5.5] * len(given)])


def _chart(page: Page, calculation: Calculation) -> None:
    histories = calculation.histories
    series = [
        Series(own[PEAK].group, own["day"].values, own[PEAK].values, COLOURS[number % len(COLOURS)])
        for number, own in enumerate(histories.lifts)
    ]
    if calculation.case.ambient:
        day, air = histories.site["day"], histories.site["air"]
        series.append(Series(air.label, day.values, air.values, "#7F7F7F", "square_dot"))
    time = Scale(wording.DAY, 0, calculation.case.analysis.duration)
    heat = Scale(page.units.label(wording.QUANTITIES["temperature"].label, "°C"))
    page.gap()
    page.room(_CHART[1])
    chart(page, Text("Hottest point of each lift"), series, time, heat, _CHART, legend_lines=1 + len(series) // 7)
    page.skip(_CHART[1])


def _covers(page: Page, calculation: Calculation, typed: Typed) -> None:
    """A structure's surfaces. A face's covers stand in one line, which faces and lifts share where they are alike."""
    case, language = calculation.case, page.language

    def words(key: str, row: Surface) -> str:
        value = labels.of_value(columns(Surface)[key], getattr(row, key), case)
        return value(language) if isinstance(value, Text) else calculation.names.plain(value)

    stages: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)
    for number, row in zip(case.basis.surface_rows, case.surfaces, strict=True):
        own = case.typed.surfaces[number]
        stage = words("cover", own) if own.cover else _INSULATED(language) if row.film == 0 else ""
        if row.film is not None:
            stage += f" (h = {page.units.number(row.film, 'W/(m²·K)', 1)})"
        if row.temperature is not None:
            stage += f", {page.units.amount(row.temperature, '°C', 1)}"
        stages[words("block", own), words("side", own)][
            _FROM(language, stage=stage, age=row.age) if row.age else stage
        ] = None
    faces: dict[tuple[str, str], list[str]] = defaultdict(list)
    for (lift, side), own_stages in stages.items():
        faces[lift, " → ".join(own_stages)].append(side)
    lifts: dict[tuple[str, str], list[str]] = defaultdict(list)
    for (lift, history), sides in faces.items():
        lifts[wording.listed(sides, language), history].append(lift)
    rows = [
        Row([wording.listed(names, language), sides, Cell(history, WORDS)]) for (sides, history), names in lifts.items()
    ]
    page.heading(labels.of_table(Surface))
    page.table([wording.LIFT, *(typed.heading("surfaces", key) for key in ("side", "cover"))], rows, [12, 7, 21])
    page.paragraph(
        sentences(_FILM(language, unit=page.units.name("W/(m²·K)")), _LAST_WINS(language), language=language), NOTE
    )


def _surfaces(page: Page, calculation: Calculation, typed: Typed) -> None:
    case = calculation.case
    films = {number: row.film for number, row in zip(case.basis.surface_rows, case.surfaces, strict=True)}
    keys = typed.keys("surfaces", list(films), but=("film",))
    rows = [
        Row([*(typed.cell("surfaces", n, key) for key in keys), page.number(film, "W/(m²·K)", 1)], f"surfaces[{n + 1}]")
        for n, film in films.items()
    ]
    page.heading(labels.of_table(Surface))
    page.table([typed.heading("surfaces", key) for key in (*keys, "film")], rows, [1] * (len(keys) + 1))
    page.paragraph(_LAST_WINS, NOTE)
