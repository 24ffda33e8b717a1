"""The results workbook: a design calculation on A4, in the order of a Japanese 計算書."""

from __future__ import annotations

from collections.abc import Callable

from xlthermal.pour.results.result import Result
from xlthermal.report.book import Book
from xlthermal.report.pages import (
    checks,
    code_check,
    conditions,
    confirm,
    constants,
    drawing,
    formulas,
    laboratory,
    lifts,
    model,
    probes,
    schedule,
    verdict,
)
from xlthermal.report.pages.calculation import Calculation
from xlthermal.text import Language

Chapter = Callable[[Calculation], None]
"""It begins with `Calculation.chapter`, or does nothing if the case has no use for it."""

CHAPTERS: list[Chapter] = [
    code_check.write,
    conditions.write,
    drawing.write,
    schedule.write,
    formulas.write,
    laboratory.write,
    model.write,
    lifts.write,
    checks.write,
    probes.write,
    constants.write,
]


def results_workbook(result: Result, origin: str, language: Language) -> bytes:
    """`origin` names the case that was solved."""
    calculation = Calculation(Book(language, is_report=True), result)
    first = calculation.page(verdict.NAME)
    for chapter in CHAPTERS:
        chapter(calculation)
    for page in calculation.sheets:
        page.absorb_last_page()
    confirm.write(calculation)
    verdict.write(first, calculation, origin)  # last, since it lists the others
    return calculation.close()
