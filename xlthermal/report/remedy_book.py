"""The report of a search for remedies: in the terminal, and as a workbook."""

from __future__ import annotations

from xlthermal.report import book as look
from xlthermal.report import terminal, wording
from xlthermal.report.book import Book
from xlthermal.report.page import NONE, NOTE, WORDS, Cell, Page, Row
from xlthermal.report.pages.inputs import write_inputs
from xlthermal.study.remedy_search import RemedySearch, Trial
from xlthermal.text import Language, Text, say

_MOST_LISTED = 3
_LIFTS_ACROSS = 8
_LEGEND = Text("Every option that was tried, with each lift's crack index. Each was solved in full.")


def _findings(search: RemedySearch) -> list[str]:
    """A short list of what passes. If nothing does as a whole, a line for each lift that fails."""
    if not search.failing:
        return [say("Every lift passes as it is drawn, so no remedy is needed.")]
    if passing := [trial for trial in search.ranked if trial.verdict == "pass"][:_MOST_LISTED]:
        lines = [f"{rank}. {_described(search, trial)}" for rank, trial in enumerate(passing, start=1)]
        return [say("The whole structure passes with each of these. The least change is first."), *lines]
    lines = [say("No run passes as a whole. A lift's remedy was found with the other lifts as in that run.")]
    for name in search.failing:
        if cures := search.cures_of(name):
            lines.append(say("'{name}' passes with: {remedies}", name=name, remedies=cures[0].words(name)))
            continue
        nearest = search.nearest_of(name)
        text = say(
            "'{name}' passes with nothing that was solved in full. Nearest, at {share:.0%} of what it needs: {remedies}",
            name=name,
            share=nearest.lifts[name].margin,
            remedies=nearest.words(name),
        )
        lines.append(text)
        if bars := search.drawn.lifts[name].bars:
            lines.append(say("For its crack width alone, '{name}' needs bars {bars}.", name=name, bars=bars))
    best = search.ranked[0]
    return [*lines, *(best.outcome.verdict_reasons if best.verdict == "incomplete" else ())]


def _described(search: RemedySearch, trial: Trial) -> str:
    """A trial's remedies in words. Lifts that have the same ones are named together."""
    changed = {name for remedy in trial.option for name, _ in remedy.values}
    each: dict[str, list[str]] = {}
    for name in (name for name in search.drawn.lifts if name in changed):
        each.setdefault(trial.words(name), []).append(name)
    return "; ".join(f"{', '.join(names)}: {words}" for words, names in each.items()) or say("as drawn")


def remedies_text(search: RemedySearch, language: Language) -> str:
    """It ends with the findings. The workbook has every option."""
    counted = say("Options that were solved in full: {count}", count=len(search.trials))
    lines = [search.read.structure.analysis.title, *terminal.notes(search.warnings, language), counted]
    return "\n".join(filter(None, [*lines, *_findings(search)]))


def _row(page: Page, search: RemedySearch, trial: Trial, names: list[str]) -> Row:
    def style(verdict: str | None) -> look.Style:
        return page.verdict(None, verdict).style

    reasons = trial.outcome.verdict_reasons if trial.verdict == "incomplete" else ()
    described = " | ".join(filter(None, [_described(search, trial), trial.outcome.error, *reasons]))
    lifts = [trial.lifts.get(name) for name in names]
    indices = [page.number(lift.crack_index, "", 2, style(lift.verdict)) if lift else NONE for lift in lifts]
    return Row([Cell(described, WORDS), *indices, Cell(wording.of_run(trial.verdict), style(trial.verdict))])


def remedies_workbook(search: RemedySearch, origin: str, language: Language) -> bytes:
    book, structure, lifts = Book(language, is_report=True), search.read.structure, list(search.drawn.lifts)
    page = Page(book, Text("Remedies"), structure.analysis.title)
    page.head(Text("Remedies"), origin)
    page.section(Text("What passes"), _findings(search))
    page.section(Text("Options"), [_LEGEND], NOTE)
    for first in range(0, len(lifts), _LIFTS_ACROSS):
        names = lifts[first : first + _LIFTS_ACROSS]
        rows = [_row(page, search, trial, names) for trial in search.ranked]
        page.gap()
        page.table([Text("Remedies"), *names, Text("Verdict")], rows, [18, *[3] * len(names), 5])
    page.warnings(search.warnings)
    write_inputs(book, structure, page.project)
    return book.close()
