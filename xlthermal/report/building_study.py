"""The report of a building's study."""

from __future__ import annotations

from xlthermal.building.design import working
from xlthermal.building.design.tables import Option
from xlthermal.building.design.working import Rows
from xlthermal.report import terminal
from xlthermal.report.book import Book
from xlthermal.report.building import METHOD, shown, write_rows
from xlthermal.report.page import NOTE, Page
from xlthermal.report.pages.inputs import write_inputs
from xlthermal.schema import columns
from xlthermal.study.building import BuildingStudy, Combination, column_of
from xlthermal.text import Language, Text, say, speaking
from xlthermal.verdict import VERDICTS


def _rows(study: BuildingStudy) -> Rows:
    checked = [check.name for check in study.base.checks[1:]]

    def typed(name: str, value: object) -> str:
        if name == "length":
            return f"{value:g} m"
        column = column_of(name)
        return str(column.shown(value)) if isinstance(value, str) else f"{value:g} {column.key.unit}".strip()

    def cells(run: Combination) -> list[object]:
        found = run.summary
        inputs = [typed(name, value) for name, value in run.inputs.items()]
        stresses = [f"{found[name]:.2f}" for name in checked]
        return [*inputs, found["roof_movement"], working.angle(found["drift"]), *stresses, VERDICTS[found["verdict"]]()]

    inputs = [str(columns(Option)["input"].shown(name)) for name in study.options]
    results = [working.ROOF_MOVEMENT(), *map(working.label_of, study.base.checks)]
    return [[*inputs, *results, say("Verdict")], *map(cells, study.runs)]


def study_text(study: BuildingStudy, language: Language) -> str:
    with speaking(language):
        lines = [study.case.analysis.title or "", *terminal.aligned(shown(_rows(study))), working.NOT_CHECKED()]
    return "\n".join(filter(None, [*lines, *terminal.notes(study.warnings, language)]))


def study_workbook(study: BuildingStudy, origin: str, language: Language) -> bytes:
    book = Book(language, is_report=True)
    page = Page(book, Text("Results"), study.case.analysis.title)
    page.head(Text("A building's options"), origin)
    page.paragraph(working.NOT_CHECKED, {"bold": True})
    with speaking(language):
        write_rows(page, _rows(study))
    page.paragraph(METHOD, NOTE)
    page.warnings(study.warnings)
    write_inputs(book, study.case, page.project)
    return book.close()
