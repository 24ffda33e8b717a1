"""The `building` template: a made-up school, with its verdict above its tables and its working on a second sheet."""

from __future__ import annotations

from xlthermal.building.design import working
from xlthermal.building.design.tables import BUILDING
from xlthermal.report import book as look
from xlthermal.report.book import COLOURS, Book, Sheet, Style, digits
from xlthermal.report.building import METHOD, STEPS, TITLE
from xlthermal.report.case_sheet import Form, Written, write_case
from xlthermal.report.charts import Scale, Series, chart
from xlthermal.report.formulas import Ref, Room, call, formula, table, worded_call
from xlthermal.templates.live_sheet import NOTHING
from xlthermal.text import Language, Name, Text
from xlthermal.verdict import VERDICTS

_WIDTHS = (25, 9, 17, *[8.5] * 8)
_NUMBERS = digits(1, {**look.CELL, "shrink": True})
_UNRULED = digits(1, {"align": "center", "shrink": True})  # Calc shows only one of two rules on a cell
_FUNCTION = "XT_BUILDING"
_CHECK_ROWS = 7
_RESULT_ROWS = _CHECK_ROWS + 5
_ROOM = {"design_days": 10, "members": 17, "screening": 6, "storeys": 21, "combinations": 7}
_BEYOND = 20, 4  # rows and columns past the tables that the formulas read, so that nothing typed there is missed
_LEAD = Text(
    "These cells follow the Case sheet, and need the add-in to change. Run gives the diagrams, and tables of any size."
)


def _form(language: Language) -> Form:
    beam = Text("First floor beam", context="name in a template")(language)
    return Form(
        {
            "analysis": {"format": 1, "kind": BUILDING, "title": "A made-up school of three storeys"},
            "building": {
                "city": Name("Tokyo", "東京")(language),
                "frame": "rc",
                "bays": 8,
                "span": "8",
                "reference": "any",
                "drift_limit": "1/800",
                "foundation": "500x1500",
            },
            "storeys": [
                {"height": 4.5, "column": "750x750", "beam": "500x800"},
                {"height": 4, "column": "700x700", "beam": "450x800"},
                {"height": 4, "column": "700x700", "beam": "400x700"},
            ],
            "envelope": {"rooms": "conditioned", "colour": "dark", "insulation": "outside"},
            "stresses": [
                {"name": beam, "storey": 1, "member": "beam", "effect": "moment", "dead": 360, "earthquake": 560}
            ],
            "study": [
                {"input": "length", "values": "64, 80, 96"},
                {"input": "insulation", "values": Name("none, inside, outside", "なし, 内断熱, 外断熱")(language)},
                {"input": "reference", "values": Name("summer, winter", "夏期, 冬期")(language)},
            ],
        },
        japanese_title="架空の3階建て校舎",
        room_above=_RESULT_ROWS,
    )


def _tables(case: Written) -> Ref:
    """The Case sheet below its results, which starts two rows above its first value."""
    sheet, top = case.sheet, min(row for row, _ in case.cells.values()) - 2
    rows, columns = range(top, sheet.row + _BEYOND[0]), range(len(sheet.widths) + _BEYOND[1])
    return Ref.at(sheet, top, 0, [[sheet.values.get((row, at)) for at in columns] for row in rows])


def _colour(sheet: Sheet, cells: Ref, style: Style, **rule: str) -> None:
    painted = {key: style[key] for key in ("bold", "bg_color", "font_color") if key in style}
    sheet.worksheet.conditional_format(*cells.cells[1:], {**rule, "format": sheet.book.workbook.add_format(painted)})


def _colour_verdicts(sheet: Sheet, cells: Ref) -> None:
    """In either language, since the add-in speaks the system's."""
    for verdict, style in look.VERDICT_STYLES.items():
        for word in (VERDICTS[verdict].en, VERDICTS[verdict].ja):
            _colour(sheet, cells, style, type="text", criteria="begins with", value=word)


def _live_table(sheet: Sheet, arguments: tuple[Ref, str, Ref], rows: int, style: Style = _UNRULED) -> Ref:
    found = call(sheet, 0, _FUNCTION, *arguments, style=style, room=Room(rows))
    _colour(sheet, found.part(0), look.HEADER, type="formula", criteria="=TRUE")
    sheet.row += len(found.values)
    return found


def _write_verdict(sheet: Sheet, tables: Ref) -> Ref:
    """Returns the cell that holds the number of the tables' first row."""
    width, wrapped = len(sheet.widths), {"text_wrap": True}
    sheet.row, sheet.aside = tables.cells.first_row - _RESULT_ROWS, width + _BEYOND[1] + 2
    number = tables.cells.first_row + 1
    first_row = formula(sheet, sheet.aside, f"ROW({tables.part(0, 0)})", number, {"font_color": "#808080"})

    def sentence(output: str, style: Style, lines: int) -> Ref:
        words = NOTHING if output == "warnings" else {}
        at = int(output == "warnings")
        found = worded_call(sheet, at, words, _FUNCTION, tables, output, first_row, style=style, span=width - at)
        sheet.worksheet.set_row(sheet.row, lines * look.LINE_HEIGHT)
        sheet.row += 1
        return found

    _colour_verdicts(sheet, sentence("conclusion", {**look.CELL, **wrapped, "bold": True, "font_size": 12}, 2))
    sheet.paragraph(working.NOT_CHECKED, {"bold": True})
    top = sheet.row
    _colour_verdicts(sheet, _live_table(sheet, (tables, "checks", first_row), _CHECK_ROWS).part(slice(1, -1), 1))
    sheet.put(6, working.ROOF_MOVEMENT, look.HEADER, 3, row=top)
    below, sheet.row = sheet.row, top + 1
    call(sheet, 6, _FUNCTION, tables, "roof_movement", first_row, style=_NUMBERS, span=3)
    sheet.row = below
    sentence("joint", wrapped, 1)
    sheet.put(0, Text("Warnings"), look.LABEL)
    sentence("warnings", look.WORDS, 2)
    return first_row


def _write_working(book: Book, tables: Ref, first_row: Ref) -> None:
    sheet = Sheet(book, Text("Working"), _WIDTHS)
    sheet.paragraph(TITLE, look.TITLE)
    sheet.paragraph(_LEAD)
    chart_row = sheet.row
    sheet.skip(2.2)
    for name, heading in STEPS.items():
        sheet.heading(heading)
        is_worded = name in ("design_days", "screening")
        # The last column of these is a phrase, which runs on over the empty cells beside it.
        style = digits(1, {"align": "left"}) if is_worded else _UNRULED
        _live_table(sheet, (tables, name, first_row), _ROOM[name], style)
    sheet.paragraph(METHOD, {"font_size": 9})
    sheet.end(one_page=True)

    # The chart's numbers stand below the printed page.
    sheet.row += 2
    height, moved = Text("Height (m)"), Text("Movement of the right end (mm)")
    heads = [text(book.language) for text in (height, *working.SEASONS.values())]
    names = table(sheet, 0, [heads], look.HEADER)
    sheet.row += 1
    points = call(sheet, 0, _FUNCTION, tables, "profile", first_row, style=_NUMBERS, room=Room(is_fixed=True))
    lines = [
        Series(names.part(0, n).cells, points.part(columns=n).cells, points.part(columns=0).cells, COLOURS[n - 1])
        for n in (1, 2)
    ]
    sheet.row = chart_row
    chart(sheet, Text("Deflected shape"), lines, Scale(moved), Scale(height, 0), (8.0, 2.2))


def build(language: Language) -> bytes:
    book = Book(language)
    case = write_case(book, _form(language))
    case.sheet.end(one_page=True)
    tables = _tables(case)
    _write_working(book, tables, _write_verdict(case.sheet, tables))
    return book.close()
