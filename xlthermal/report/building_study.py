"""The report of a building's study."""

from __future__ import annotations

from xlthermal.building.design import working
from xlthermal.building.design.tables import Option
from xlthermal.building.design.working import Rows
from xlthermal.report import book as look
from xlthermal.report import terminal
from xlthermal.report.book import Book, Sheet
from xlthermal.report.building import METHOD, shown, write_rows
from xlthermal.report.case_sheet import Form, write_case
from xlthermal.schema import columns
from xlthermal.study.building import BuildingStudy, Combination, column_of
from xlthermal.text import Language, Text, say, speaking


def _rows(study: BuildingStudy) -> Rows:
    checked = [check.name for check in study.base.checks[1:]]

    def typed(name: str, value: object) -> str:
        if name == "length":
            return f"{value:g} m"
        return (
            str(column_of(name).shown(value))
            if isinstance(value, str)
            else f"{value:g} {column_of(name).key.unit}".strip()
        )

    def cells(run: Combination) -> list[object]:
        found = run.summary
        inputs = [typed(name, value) for name, value in run.inputs.items()]
        stresses = [f"{found[name]:.2f}" for name in checked]
        return [
            *inputs,
            found["roof_movement"],
            working.angle(found["drift"]),
            *stresses,
            working.VERDICTS[found["verdict"]](),
        ]

    inputs = [str(columns(Option)["input"].shown(name)) for name in study.options]
    results = [working.ROOF_MOVEMENT(), *(working.CHECKS[name]() for name in ("drift", *checked))]
    return [[*inputs, *results, say("Verdict")], *map(cells, study.runs)]


def study_text(study: BuildingStudy, language: Language) -> str:
    with speaking(language):
        lines = [study.case.analysis.title or "", *terminal.aligned(shown(_rows(study))), working.NOT_CHECKED()]
    return "\n".join(filter(None, [*lines, *terminal.notes(study.warnings, language)]))


def study_workbook(study: BuildingStudy, origin: str, language: Language) -> bytes:
    book = Book(language, is_report=True)
    with speaking(language):
        rows = _rows(study)
    sheet = Sheet(book, Text("Results"), [16] * len(rows[0]), study.case.analysis.title or "")
    sheet.paragraph(Text("A building's options"), look.TITLE)
    sheet.paragraph(f"{study.case.analysis.title or ''}    {origin}".strip())
    sheet.paragraph(working.NOT_CHECKED, {"bold": True})
    for note in terminal.notes(study.warnings, language):
        sheet.paragraph(note, {"font_color": "#9C0006"})
    sheet.worksheet.repeat_rows(sheet.row)
    write_rows(sheet, rows)
    sheet.paragraph(METHOD, {"font_size": 9})
    sheet.end()
    write_case(book, Form(study.case.tables()), Text("Inputs"), is_record=True)
    return book.close()
