"""The report of a search for remedies: in the terminal, and as a workbook."""

from __future__ import annotations

from xlthermal.report import book as look
from xlthermal.report import terminal, wording
from xlthermal.report.book import Book
from xlthermal.report.page import NONE, NOTE, WORDS, Cell, Page, Row
from xlthermal.report.pages.inputs import write_inputs
from xlthermal.study.remedy_search import RemedySearch, Trial
from xlthermal.text import Language, Text, say

_MOST_POSSIBLE_CURES = 5
_LIFTS_ACROSS = 8
_ROUGH = Text("rough")
_LEGEND = Text(
    "Each lift's lowest crack index. A rough run is on a coarse mesh, leaves out the edges, and never counts as "
    "passing. Enter the remedy that you choose in the form, and run it."
)


def _findings(search: RemedySearch) -> list[str]:
    if not search.failing:
        return [say("Every lift passes as it is drawn, so no remedy is needed.")]
    lines = []
    for name in search.failing:
        cures, hopes = search.cures_of(name), search.hopes_of(name)
        lines += [say("'{name}' passes with: {remedies}", name=name, remedies=one.words(name)) for one in cures]
        if not cures:
            nearest = search.nearest_of(name)
            text = say(
                "'{name}' passes with nothing that was solved in full. Nearest, at {share:.0%} of what it needs: {remedies}",
                name=name,
                share=nearest.lifts[name].margin,
                remedies=nearest.words(name),
            )
            lines.append(text)
        if not cures and (bars := search.drawn.lifts[name].bars):
            lines.append(say("For its crack width alone, '{name}' needs bars {bars}.", name=name, bars=bars))
        if hopes:
            listed = "; ".join(one.words(name) for one in hopes[:_MOST_POSSIBLE_CURES])
            lines.append(say("'{name}' may pass, with enough steel, with: {remedies}", name=name, remedies=listed))
    best = search.ranked[0]
    if best.verdict == "pass":
        each = "; ".join(f"{name}: {best.words(name)}" for name in search.failing)
        return [say("The whole structure passes with: {remedies}", remedies=each), *lines]
    return [say("No run passes as a whole. A lift's remedy was found with the other lifts as in that run."), *lines]


def _described(search: RemedySearch, trial: Trial) -> str:
    """A trial's remedies in words. They are listed lift by lift, unless all the lifts have the same ones."""
    each: dict[str, list[str]] = {}
    for name in search.failing:
        each.setdefault(trial.words(name), []).append(name)
    is_mixed = len({tuple(name for name, _ in remedy.values) for remedy in trial.option}) > 1
    if trial.is_rough or not is_mixed:
        return trial.words()
    return "; ".join(f"{', '.join(names)}: {words}" for words, names in each.items())


def _verdict(trial: Trial) -> Text:
    return _ROUGH if trial.is_rough and trial.lifts else wording.of_run(trial.verdict)


def remedies_text(search: RemedySearch, language: Language) -> str:
    names = list(search.drawn.lifts)
    rows = [[*names, Text("Verdict")(language), Text("Remedies")(language)]]
    for trial in search.ranked:
        indices = [trial.lifts[name].crack_index if trial.lifts else None for name in names]
        cells = [
            "-" if index is None else f"{index:.2f}" + " OK" * trial.cures(name)
            for name, index in zip(names, indices, strict=True)
        ]
        described = " | ".join(filter(None, [_described(search, trial), trial.outcome.error]))
        rows.append([*cells, _verdict(trial)(language), described])
    lines = [search.read.structure.analysis.title or "", *terminal.aligned(rows), _LEGEND(language), *_findings(search)]
    return "\n".join(filter(None, [*lines, *terminal.notes(search.warnings, language)]))


def _row(page: Page, search: RemedySearch, trial: Trial, names: list[str]) -> Row:
    def style(verdict: str | None) -> look.Style:
        return look.DEFAULTED | {"font_size": 9} if trial.is_rough else page.verdict(None, verdict).style

    reasons = trial.outcome.verdict_reasons if trial.verdict == "incomplete" and not trial.is_rough else ()
    described = " | ".join(filter(None, [_described(search, trial), trial.outcome.error, *reasons]))
    lifts = [trial.lifts.get(name) for name in names]
    indices = [page.number(lift.crack_index, "", 2, style(lift.verdict)) if lift else NONE for lift in lifts]
    return Row([Cell(described, WORDS), *indices, Cell(_verdict(trial), style(trial.verdict))])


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
