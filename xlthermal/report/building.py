"""The report of a building: in the terminal, and as a workbook."""

from __future__ import annotations

from xlthermal.building.design import working
from xlthermal.building.design.result import BuildingResult
from xlthermal.building.design.working import Rows
from xlthermal.functions.machinery.sources import THESIS
from xlthermal.report import book as look
from xlthermal.report import terminal
from xlthermal.report.book import Book
from xlthermal.report.page import NOTE, Page, Picture, Row
from xlthermal.report.pages.inputs import write_inputs
from xlthermal.text import Language, Text, speaking
from xlthermal.verdict import VERDICTS

TITLE = Text("A building under temperature")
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


def write_rows(page: Page, rows: Rows) -> None:
    """The first row is the header. A cell that holds a verdict has its colour."""
    verdicts = {word(page.language): page.verdict(word, verdict or "incomplete") for verdict, word in VERDICTS.items()}
    page.table(rows[0], [Row([name, *(verdicts.get(c) or page.figure(c) for c in cells)]) for name, *cells in rows[1:]])


def _write_results(page: Page, result: BuildingResult, origin: str) -> None:
    page.head(TITLE, origin)
    page.paragraph(working.conclusion(result), look.VERDICT_STYLES[result.verdict or "incomplete"] | {"font_size": 12})
    page.paragraph(working.NOT_CHECKED, {"bold": True})
    write_rows(page, working.check_rows(result))
    page.paragraph(f"{working.ROOF_MOVEMENT}: {result.movement(-1):.1f}")
    page.paragraph(working.joint_sentence(result))
    page.paragraph(METHOD, NOTE)
    page.warnings(result.warnings)
    for name, heading in STEPS.items():
        if name != "combinations" or result.combined:
            if name == "screening":  # the site and the members on one page, and the frame on the next
                page.new_page()
            page.heading(heading)
            write_rows(page, working.TABLES[name](result))


def _write_diagrams(page: Page, result: BuildingResult) -> None:
    from xlthermal.report.frame_diagrams import diagram, height_of

    are_alike = result.temperatures["summer"] == result.temperatures["winter"]
    seasons = {"summer": Text("As given")} if are_alike else working.SEASONS
    for season, name in seasons.items():
        response = result.responses[season]
        page.new_page()
        page.paragraph(_LEGEND, NOTE)
        for key, title in _DIAGRAMS.items():
            page.pictures([Picture(f"{name}: {title}", diagram(response, key))], height_of(response))


def building_workbook(result: BuildingResult, origin: str, language: Language) -> bytes:
    book, project = Book(language, is_report=True), result.case.analysis.title
    with speaking(language):
        _write_results(Page(book, Text("Results"), project), result, origin)
        _write_diagrams(Page(book, Text("Diagrams"), project), result)
    write_inputs(book, result.case, project)
    return book.close()
