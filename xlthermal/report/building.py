"""The report of a building: in the terminal, and as a workbook."""

from __future__ import annotations

from xlthermal.building.design import working
from xlthermal.building.design.result import BuildingResult
from xlthermal.building.design.tables import TABLES
from xlthermal.building.design.working import Rows
from xlthermal.functions.machinery.sources import THESIS
from xlthermal.report import book as look
from xlthermal.report import terminal
from xlthermal.report.book import Book, Sheet, Style, digits
from xlthermal.report.case_sheet import Form, default_of, write_case
from xlthermal.schema import columns
from xlthermal.text import Language, Text, speaking
from xlthermal.verdict import VERDICTS

WIDTHS = (25, 9, 17, *[8.5] * 8)
NUMBERS: Style = digits(1, {**look.CELL, "shrink": True})
STEPS = {
    "design_days": Text("1. The design days, and the temperature at construction"),
    "members": Text("2. The members and their temperatures"),
    "screening": Text("3. Screening"),
    "storeys": Text("4. The frame: each storey's greatest values in either season, without signs"),
    "combinations": Text("5. Combinations with your stresses: G dead, S snow, W wind, E earthquake, T temperature"),
}
METHOD = Text(
    "Method: {paper}. An elastic plane frame on supports that do not move, with each member at its mean temperature. "
    "There is no creep, shrinkage, cracking or slab action.",
    paper=THESIS,
)
_DIAGRAMS = {
    "deflection": Text("Deflection, magnified (mm)"),
    "moment": Text("Bending moment, on the side in tension (kN·m)"),
    "shear": Text("Shear (kN)"),
    "axial": Text("Axial force: tension is red, compression blue (kN)"),
}
_LEGEND = Text("Braces are green and walls are shaded. The numbers are the greatest values. The frame is not to scale.")
_PAGE_INCHES = 13.6  # of diagrams, on a sheet that is scaled to the paper's width
_DEFAULTS = ("building", "envelope", "climate")


def shown(rows: Rows) -> list[list[str]]:
    return [[f"{cell:.1f}" if isinstance(cell, float) else str(cell) for cell in row] for row in rows]


def building_text(result: BuildingResult, language: Language) -> str:
    with speaking(language):
        lines = [result.case.analysis.title or ""]
        for name, heading in STEPS.items():
            if name != "combinations" or result.combined:
                lines += [heading(), *terminal.aligned(shown(working.TABLES[name](result)))]
        lines += [f"{working.ROOF_MOVEMENT}: {result.movement(-1):.1f}", *terminal.aligned(working.check_rows(result))]
        lines += [working.joint_sentence(result), working.conclusion(result), working.NOT_CHECKED()]
    return "\n".join(filter(None, [*lines, *terminal.notes(result.warnings, language)]))


def write_rows(sheet: Sheet, rows: Rows, is_last_wide: bool = False) -> None:
    """The first row is the header. A cell that holds a verdict has its colour."""
    verdicts = {
        text(sheet.language): look.VERDICT_STYLES.get(verdict, look.DOUBTFUL) for verdict, text in VERDICTS.items()
    }
    spans = [1] * (len(rows[0]) - 1) + [len(sheet.widths) - len(rows[0]) + 1 if is_last_wide else 1]
    sheet.line(rows[0], look.HEADER, spans)
    for row in rows[1:]:
        styles = [{**look.LABEL, "text_wrap": True}, *(verdicts.get(cell, NUMBERS) for cell in row[1:])]
        sheet.line(row, [*styles[:-1], look.HELP if is_last_wide else styles[-1]], spans)


def _write_results(book: Book, result: BuildingResult, lead: str) -> None:
    sheet = Sheet(book, Text("Results"), WIDTHS, result.case.analysis.title or "")
    sheet.paragraph(Text("A building under temperature"), look.TITLE)
    sheet.paragraph(lead)
    sheet.paragraph(
        working.conclusion(result), {**look.VERDICT_STYLES.get(result.verdict, look.DOUBTFUL), "font_size": 12}
    )
    sheet.paragraph(working.NOT_CHECKED, {"bold": True})
    write_rows(sheet, working.check_rows(result))
    sheet.line([working.ROOF_MOVEMENT, result.movement(-1)], [look.LABEL, NUMBERS])
    sheet.paragraph(working.joint_sentence(result))
    for note in terminal.notes(result.warnings, book.language):
        sheet.paragraph(note, {"font_color": "#9C0006"})
    for name, heading in STEPS.items():
        if name != "combinations" or result.combined:
            sheet.heading(heading)
            write_rows(sheet, working.TABLES[name](result), name in ("design_days", "screening"))
    sheet.heading(Text("Left blank, and taken as"))
    sheet.paragraph("; ".join(_defaults(result, book.language)), {"font_size": 9})
    sheet.paragraph(METHOD, {"font_size": 9})
    sheet.end()


def _defaults(result: BuildingResult, language: Language) -> list[str]:
    return [
        f"{column.label(language)}: {default}"
        for name in _DEFAULTS
        for row in result.case.rows(name)
        for column in columns(TABLES[name]).values()
        if not row.gives(column.name) and row.uses(column) and (default := default_of(column, language))
    ]


def _write_diagrams(book: Book, result: BuildingResult) -> None:
    from xlthermal.report.frame_diagrams import diagram, height_of

    sheet = Sheet(book, Text("Diagrams"), [12.8] * 10, result.case.analysis.title or "")
    sheet.paragraph(_LEGEND)
    breaks, filled = [], 0.0
    seasons = {season: text() for season, text in working.SEASONS.items()}
    if result.heats["summer"] == result.heats["winter"]:
        seasons = {"summer": Text("As given")()}
    for season, name in seasons.items():
        response = result.responses[season]
        for number, (key, title) in enumerate(_DIAGRAMS.items()):
            inches = height_of(response) + 0.7
            if filled and (number == 0 or filled + inches > _PAGE_INCHES):
                breaks.append(sheet.row)
                filled = 0.0
            sheet.heading(f"{name}: {title}")
            sheet.picture(diagram(response, key), f"{name}: {title}")
            sheet.skip(height_of(response))
            filled += inches
    sheet.worksheet.set_h_pagebreaks(breaks)
    sheet.end()


def building_workbook(result: BuildingResult, origin: str, language: Language) -> bytes:
    book = Book(language, is_report=True)
    with speaking(language):
        _write_results(book, result, f"{result.case.analysis.title or ''}    {origin}".strip())
        _write_diagrams(book, result)
    write_case(book, Form(result.case.tables()), Text("Inputs"), is_record=True)
    return book.close()
