"""The report of a study: in the terminal, and as a workbook with its table and charts."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from xlthermal.codes.constants import in_order
from xlthermal.report import terminal, wording
from xlthermal.report.book import COLOURS, Book
from xlthermal.report.charts import Scale, Series, chart
from xlthermal.report.constants_page import write_constants
from xlthermal.report.formulas import table
from xlthermal.report.page import COLUMNS, WIDTH, WORDS, Cell, Page, Row
from xlthermal.report.pages.inputs import write_inputs
from xlthermal.study.runs import Outcome
from xlthermal.study.study import MEASURES, Spread, Study
from xlthermal.text import Language, Name, Text, sentences

_SHOWN = 15
_CHART = WIDTH / 2 - 0.05, 2.9  # inches
_MARKERS = {"pass": COLOURS[2], "incomplete": COLOURS[3], "fail": COLOURS[0], None: COLOURS[1]}
_REASON = Text("Incomplete: {reason}")
_UNJUDGED = Text("Incomplete, and so not counted as passing: {count}.")
_UNJUDGED_SAMPLES = Text("{share:.0%} are incomplete, and do not count as passing (the first: {reasons}).")
_COUNT = Text("{passing} of {count} options pass.")
_ORDERS = (
    Text("They are ranked by least change from the case."),
    Text("They are ranked by cost."),
)
_MORE = Text("… and {count} more, in the workbook")
_SPREAD = Text(
    "{label} over {count} samples: mean {mean:.2f}, standard deviation {deviation:.2f}; 90% lie from {p05:.2f} to "
    "{p95:.2f}."
)
_PASSING = Text("{share:.0%} of the samples pass.")
_LOST = Text("{count} samples were refused, which biases these figures: {first}")
_LOWERS = Text("{name} accounts for about {share:.0%} of the variance, and lowers it as it rises.")
_RAISES = Text("{name} accounts for about {share:.0%} of the variance, and raises it as it rises.")


def _measures(study: Study) -> list[str]:
    return [key for key in wording.CHECKS if any(getattr(option.outcome, key) is not None for option in study.options)]


def _heads(study: Study, language: Language) -> list[str]:
    inputs = [f"{a.row.input} ({a.input.unit})" if a.input.unit else a.row.input for a in study.plan.compared]
    measures = [wording.with_unit(wording.CHECKS[key])(language) for key in _measures(study)]
    return [
        Text("Rank")(language),
        *inputs,
        *measures,
        *(text(language) for text in (Text("Verdict"), Text("Cost"))),
    ]


def _opening(study: Study, language: Language) -> str:
    passing = sum(option.outcome.verdict == "pass" for option in study.options)
    if all(option.outcome.verdict in (None, "error") for option in study.options):
        return wording.NO_VERDICT(language)
    parts = [_COUNT(language, passing=passing, count=len(study.options))]
    if passing:
        parts.append(_ORDERS[study.options[0].cost is not None](language))
    if unjudged := sum(option.outcome.verdict == "incomplete" for option in study.options):
        parts.append(_UNJUDGED(language, count=unjudged))
    return sentences(*parts, language=language)


def _remarks(outcome: Outcome, language: Language) -> list[str]:
    if outcome.error:
        return [outcome.error, *outcome.moved]
    reasons = outcome.verdict_reasons if outcome.verdict == "incomplete" else ()
    return [*(_REASON(language, reason=reason) for reason in reasons), *outcome.moved, *outcome.warnings]


def _ranks_by_remark(study: Study, language: Language, count: int | None = None) -> dict[str, str]:
    """Each remark on the first `count` options, with the ranks of the options to which it applies."""
    ranks: dict[str, list[str]] = {}
    for rank, option in enumerate(study.options[:count], start=1):
        for remark in _remarks(option.outcome, language):
            ranks.setdefault(remark, []).append(str(rank))
    return {remark: ", ".join(own) for remark, own in ranks.items()}


def _spread_lines(spread: Spread, language: Language) -> list[str]:
    label, lines = wording.with_unit(wording.CHECKS[spread.measure])(language), []
    if statistics := spread.statistics():
        lines.append(_SPREAD(language, label=label, count=len(spread.values), **statistics))
    if spread.passing is not None:
        lines.append(_PASSING(language, share=spread.passing))
    if spread.incomplete:
        lines.append(_UNJUDGED_SAMPLES(language, share=spread.incomplete, reasons=" | ".join(spread.reasons)))
    for name, slope in spread.drivers.items():
        driver = _RAISES if slope > 0 else _LOWERS
        lines.append(driver(language, name=name, share=slope**2))
    return lines + ([_LOST(language, count=len(spread.errors), first=spread.errors[0])] if spread.errors else [])


def study_text(study: Study, language: Language) -> str:
    def shown(value: Any, form: str = "g") -> str:
        if isinstance(value, datetime):
            return f"{value:%Y-%m-%d %H:%M}"
        if value is None or isinstance(value, str):
            return value or ""
        return format(value, form)

    lines = [study.plan.case.analysis.title or ""]
    if study.options:
        rows, remarks = [_heads(study, language)], _ranks_by_remark(study, language, _SHOWN)
        for rank, (inputs, cost, outcome) in enumerate(study.options[:_SHOWN], start=1):
            results = [shown(getattr(outcome, key), f".{wording.CHECKS[key].places + 1}f") for key in _measures(study)]
            rows.append(
                [
                    str(rank),
                    *map(shown, inputs.values()),
                    *results,
                    wording.of_run(outcome.verdict)(language),
                    shown(cost, ",.10g"),
                ]
            )
        lines += terminal.aligned(rows)
        if len(study.options) > _SHOWN:
            lines.append("  " + _MORE(language, count=len(study.options) - _SHOWN))
        lines += [_opening(study, language), *(f"[{ranks}] {remark}" for remark, ranks in remarks.items())]
    lines += [*terminal.notes(study.plan.warnings, language), *(limit.statement for limit in study.limits)]
    return "\n".join(filter(None, lines + (_spread_lines(study.spread, language) if study.spread else [])))


def study_workbook(study: Study, origin: str, language: Language) -> bytes:
    book, case = Book(language, is_report=True), study.plan.case
    page = Page(book, Text("Study"), case.analysis.title)
    page.head(Text("Design study"), origin)
    if study.options:
        page.paragraph(_opening(study, language), {"bold": True})
    page.warnings(study.plan.warnings)
    page.section(Text("Limits"), [limit.statement for limit in study.limits])
    page.section(Text("Uncertainty"), _spread_lines(study.spread, language) if study.spread else [])
    if study.options:
        _options(page, study)
    _charts(Page(book, Text("Charts"), case.analysis.title), study)
    write_inputs(book, case, case.analysis.title)
    write_constants(book, case, in_order(case.basis.used))
    return book.close()


def _options(page: Page, study: Study) -> None:
    measures, rows = _measures(study), []
    for rank, (inputs, cost, outcome) in enumerate(study.options, start=1):
        results = [page.number(getattr(outcome, key), "", wording.CHECKS[key].places + 1) for key in measures]
        verdict = page.verdict(wording.of_run(outcome.verdict), outcome.verdict)
        rows.append(Row([Cell(rank), *inputs.values(), *results, verdict, cost]))
    page.heading(Text("Options"))
    page.table(_heads(study, page.language), rows)
    if remarks := _ranks_by_remark(study, page.language):
        page.gap()
        rows = [Row([ranks, Cell(remark, WORDS)]) for remark, ranks in remarks.items()]
        page.table([Text("Rank"), Text("Remarks")], rows, [1, 3])


def _charts(sheet: Page, study: Study) -> None:
    """The charts stand two abreast. Their numbers stand to the right of the page."""
    sheet.title(Text("Charts"))
    sheet.room(0)
    language, drawn, used = sheet.language, 0, 0
    key = MEASURES[study.plan.case.analysis.stress == "none"]
    label, peak = (wording.with_unit(wording.CHECKS[name]) for name in (key, MEASURES[1]))

    def draw(title: Text, x: Scale, y: Text, groups: Sequence[tuple[Text, str, str, list[tuple[Any, Any]]]]) -> None:
        nonlocal drawn, used
        top, series = sheet.row, []
        for name, colour, dash, points in groups:
            if points:
                column, sheet.row, used = sheet.aside + 2 * used, 0, used + 1
                cells = table(sheet, column, [[name(language), None], *points], {"font_color": "#A6A6A6"})
                columns = (cells.part(slice(1, None), n).cells for n in (0, 1))
                series.append(Series(cells.part(0, 0).cells, next(columns), next(columns), colour, dash))
        sheet.row = top
        if series:
            sheet.room(_CHART[1])
            chart(sheet, title, series, x, Scale(y), _CHART, column=drawn % 2 * COLUMNS // 2)
            drawn += 1
            if drawn % 2 == 0:
                sheet.skip(_CHART[1])

    def judged(title: Text, x: Scale, pairs: list[tuple[Any, Outcome]]) -> None:
        groups = [
            (wording.of_run(v), colour, "markers", [(at, getattr(o, key)) for at, o in pairs if o.verdict == v])
            for v, colour in _MARKERS.items()
        ]
        draw(title, x, label, groups)

    every = Text("All options")
    if key != MEASURES[1]:
        judged(every, Scale(peak), [(option.outcome.peak_temperature, option.outcome) for option in study.options])
    if study.options and study.options[0].cost is not None:
        judged(every, Scale(Text("Cost")), [(option.cost, option.outcome) for option in study.options])
    for axis in study.plan.compared:
        name = axis.row.input
        if all(isinstance(value, float | datetime) for value in axis.values):
            scale = Scale(_plain(name), number_format="m/d" if isinstance(axis.values[0], datetime) else "General")
            judged(every, scale, [(option.inputs[name], option.outcome) for option in study.options])
    for limit in study.limits:
        judged(Text("Search for the limit"), Scale(_plain(limit.axis.row.input)), list(limit.tried.items()))
    if study.spread:
        values = sorted(study.spread.values)
        share, points = (
            Text("Share of samples below"),
            [(value, (n + 0.5) / len(values)) for n, value in enumerate(values)],
        )
        measure = wording.with_unit(wording.CHECKS[study.spread.measure])
        draw(Text("Uncertainty"), Scale(measure), share, [(share, COLOURS[1], "solid", points)])
    if drawn % 2:
        sheet.skip(_CHART[1])


def _plain(name: str) -> Text:
    """XlsxWriter takes a title that looks like a reference for one. A leading space prevents that."""
    return Name(*[" " + name.replace("!", "！")] * 2)
