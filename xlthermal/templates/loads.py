"""The `load-combination` template, with a synthetic record."""

from __future__ import annotations

from typing import Any

import numpy as np

from xlthermal.building.case import LOADS
from xlthermal.climate.loads import COMBINATIONS
from xlthermal.files.loads import WEATHER_SHEET
from xlthermal.functions.machinery.sources import THESIS
from xlthermal.report import book as look
from xlthermal.report import loads
from xlthermal.report.book import Book, Sheet, digits
from xlthermal.report.case_sheet import Form, write_case
from xlthermal.report.formulas import Ref, Room, call, table, worded_call
from xlthermal.templates.live_sheet import NOTHING, whole
from xlthermal.templates.names import named_in
from xlthermal.text import Language, Text

_FORM = Form(
    {
        "analysis": {
            "format": 1,
            "kind": LOADS,
            "title": "A synthetic snowy city",
            "years": 100,
            "reference": "summer",
        },
        "stresses": [
            {"name": "S1 beam, inner end", "dead": 18, "snow": 175, "wind": 42, "earthquake": 196, "temperature": 94},
            {"name": "RC1 first floor beam", "dead": 363, "earthquake": 561, "temperature": 409},
            {"name": "RC1 roof beam", "dead": 298, "earthquake": 241, "temperature": 243},
        ],
    },
    source=Text(
        "Source: {paper}, tables 5.2.4 and 5.3.5, in kN·m. The sheet Weather is SYNTHETIC. For a real record, open "
        "the Japan Meteorological Agency's page 過去の気象データ・ダウンロード, choose one station, daily values (日別値), and mean, "
        "highest and lowest temperature, deepest snow and greatest wind. Save some years at a time into one folder, "
        "and give its whole path as file.",
        paper=THESIS,
    ),
    assumed=[("analysis", "reference")],
    japanese_title="架空の多雪都市（合成データ）",
)
_MOST_MEMBERS = 12
_LEAD = Text(
    "These cells follow the Case sheet, and need the add-in to change. Until weather.file is given, the record is "
    "SYNTHETIC. The sheet Combinations has room for {count} members; for more, run the case.",
    count=_MOST_MEMBERS,
)


def synthetic_days() -> list[list[Any]]:
    """Twelve years of a made-up snowy city: a yearly wave, spells of weather, and snow that settles and melts."""
    days = np.arange("2011-01-01", "2023-01-01", dtype="datetime64[D]")
    noise = np.random.RandomState(1)  # this generator's stream never changes
    winter = np.cos(2 * np.pi * (np.arange(len(days)) - 25) / 365.25)
    mean = 8.6 - 13 * winter + np.convolve(noise.normal(0, 1.8, len(days)), 0.7 ** np.arange(12), "same")
    swing, wind = noise.uniform(2, 6, (2, len(days))), 5 + noise.gumbel(1.5 + winter, 1.7)
    snow = [0.0]
    for temperature, fall in zip(mean, noise.exponential(4, len(days)), strict=True):
        snow.append(max(0.97 * snow[-1] + (fall if temperature < 0 else -temperature), 0.0))
    columns = [
        column.round(1).tolist() for column in (mean, mean + swing[0], mean - swing[1], wind, np.round(snow[1:]))
    ]
    return list(map(list, zip(days.astype("datetime64[s]").tolist(), *columns, strict=True)))


def _write_live(book: Book, case: Ref, record: Ref) -> None:
    sheet = Sheet(book, Text("Live"), [40, 12, 22, 11, 9, 10])
    sheet.aside = 24

    def write(column: int, output: str, places: int = 3) -> Ref:
        style = digits(places, {**look.CELL, "shrink": True})
        return call(sheet, column, "XT_LOAD_CASE", case, output, record, style=style, room=Room(is_fixed=True))

    sheet.paragraph(loads.TITLE, look.TITLE)
    sheet.paragraph(_LEAD)
    sheet.paragraph(loads.METHOD, {"font_size": 9})
    table(sheet, 0, [[label] for label in loads.LABELS.values()], look.LABEL)
    write(1, "summary", 2)
    sheet.row += len(loads.LABELS)
    sheet.heading(Text("Warnings"))
    sheet.worksheet.set_row(sheet.row, 3 * look.LINE_HEIGHT)
    red = {"font_color": "#9C0006", "text_wrap": True, "valign": "top"}
    worded_call(sheet, 0, NOTHING, "XT_LOAD_CASE", case, "warnings", record, style=red, span=len(sheet.widths))
    sheet.row += 2
    loads.write_charts(sheet, write, 1, 3.0)
    sheet.end(one_page=True)


def _write_combinations(book: Book, case: Ref) -> None:
    """The combinations need no weather record, which is slow to send."""
    sheet = Sheet(book, Text("Combinations"), [30, 28, 12, 12, 9, 10])
    sheet.paragraph(loads.COMBINATIONS_TITLE, look.TITLE)
    sheet.paragraph(loads.SYMBOLS)
    sheet.line(loads.HEADS, look.HEADER)
    room = Room(rows=_MOST_MEMBERS * len(COMBINATIONS))
    sheet.row += len(call(sheet, 0, "XT_LOAD_CASE", case, "combinations", style=loads.STRESS, room=room).values)
    sheet.end()


def build(language: Language) -> bytes:
    book = Book(language)
    case = whole(write_case(book, named_in(language, _FORM)))
    heads = [Text("date"), Text("mean_temp (°C)"), Text("max_temp (°C)")]
    heads += [
        Text("min_temp (°C)"),
        Text("max_wind (m/s)"),
        Text("snow_depth (cm)"),
    ]
    title = Text("SYNTHETIC: made-up weather, not for design")
    rows: list[list[Any]] = [[title(language)], [head(language) for head in heads], *synthetic_days(), []]
    cells = [row + [None] * (len(heads) + 1 - len(row)) for row in rows]
    record = Ref(
        case.cells._replace(sheet=WEATHER_SHEET(language), last_row=len(cells) - 1, last_column=len(heads)), cells
    )

    _write_live(book, case, record)
    _write_combinations(book, case)
    sheet = Sheet(book, WEATHER_SHEET, [13] + [16] * 5)
    sheet.paragraph(title, look.FAILED)
    sheet.line(heads, look.HEADER)
    dated = book.format({"num_format": "yyyy-mm-dd"})
    for number, (day, *numbers) in enumerate(rows[2:-1], start=2):
        sheet.worksheet.write_datetime(number, 0, day, dated)
        sheet.worksheet.write_row(number, 1, numbers)
    sheet.row += 40
    sheet.end()
    return book.close()
