"""The report of a search for remedies: in the terminal, and as a workbook."""

from __future__ import annotations

from xlthermal.report import book as look
from xlthermal.report import terminal, wording
from xlthermal.report.book import Book, Sheet, digits
from xlthermal.study.remedy_search import RemedySearch, Trial
from xlthermal.text import Language, Text, say

_MOST_HOPES = 5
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
            listed = "; ".join(one.words(name) for one in hopes[:_MOST_HOPES])
            lines.append(say("'{name}' may pass, with enough steel, with: {remedies}", name=name, remedies=listed))
    best = search.ranked[0]
    if best.verdict == "pass":
        each = "; ".join(f"{name}: {best.words(name)}" for name in search.failing)
        return [say("The whole structure passes with: {remedies}", remedies=each), *lines]
    return [say("No run passes as a whole. A lift's remedy was found with the other lifts as in that run."), *lines]


def _described(search: RemedySearch, trial: Trial) -> str:
    """Lift by lift, unless they all have the same remedies."""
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


def remedies_workbook(search: RemedySearch, origin: str, language: Language) -> bytes:
    book, title = Book(language, is_report=True), search.read.structure.analysis.title or ""
    names = list(search.drawn.lifts)
    sheet = Sheet(book, Text("Remedies"), [52, *[9] * len(names), 13], title)
    sheet.paragraph(Text("Remedies"), look.TITLE)
    sheet.paragraph(f"{title}    {origin}".strip(), {"font_color": "#595959"})
    sheet.heading(Text("What passes"))
    for line in _findings(search):
        sheet.paragraph(line)
    sheet.heading(Text("Options"))
    sheet.paragraph(_LEGEND)
    sheet.line([Text("Remedies"), *names, Text("Verdict")], look.HEADER)
    for trial in search.ranked:
        reasons = trial.outcome.verdict_reasons if trial.verdict == "incomplete" and not trial.is_rough else ()
        sheet.put(0, " | ".join(filter(None, [_described(search, trial), trial.outcome.error, *reasons])), look.WORDS)
        for at, name in enumerate(names if trial.lifts else (), start=1):
            lift = trial.lifts[name]
            sheet.put(
                at,
                lift.crack_index,
                digits(2, look.DEFAULTED if trial.is_rough else look.VERDICT_STYLES.get(lift.verdict or "", look.CELL)),
            )
        tone = look.DEFAULTED if trial.is_rough else look.VERDICT_STYLES.get(trial.verdict or "", look.CELL)
        sheet.put(len(names) + 1, _verdict(trial), tone)
        sheet.row += 1
    if search.warnings:
        sheet.heading(Text("Warnings"))
    for warning in search.warnings:
        sheet.paragraph(warning)
    sheet.end()
    return book.close()
