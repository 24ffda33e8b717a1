"""The report of a fit: in the terminal, and as a workbook with a chart of measured against computed."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import timedelta
from typing import Any, NamedTuple

from xlthermal.pour.case.resolve import resolved
from xlthermal.report import book as look
from xlthermal.report import terminal, wording
from xlthermal.report.book import COLOURS, Book, Sheet, digits
from xlthermal.report.charts import Scale, Series, chart
from xlthermal.report.formulas import table
from xlthermal.report.page import NOTE, WIDTH, Page, Row
from xlthermal.study.calibration import Calibration
from xlthermal.study.gauged_restraint import GaugedRestraint
from xlthermal.study.outlook import Band, Outlook
from xlthermal.text import Language, Text

_HEADER = (Text("Input"), Text("Given"), Text("Fitted"), Text("Standard error"), Text("Unit"))
_FITTED = Text("Up to day {day:g}, the error goes from {before:.2f} to {after:.2f} K RMS.")
_LATER = Text("On the later readings, which were not fitted, it goes from {before:.2f} to {after:.2f} K RMS.")
_GAUGE = Text(
    "From day {first_day:.1f} to {last_day:.1f}, the gauge at '{probe}' implies a restraint of {measured:.2f} along "
    "{direction}. By the calibrated case: {computed}."
)
_METHOD = Text(
    "Least squares on hourly means, with each input drawn towards its given value. The standard errors take the rest "
    "of the case as right; they do not cover a wrong model or a misplaced sensor."
)
_LINES = (Text("measured"), Text("as given"), Text("fitted"))
_CHART = WIDTH - 0.1, 3.0  # inches
_WEIGHTS = 13, 6, 6, 6, 9
_READ = Text("What was read")
_OUTLOOK = Text("With the readings up to day {day:.2f}")
_ANSWERS = (Text("Question"), Text("Best estimate"), Text("Band, from"), Text("Band, to"), Text("When"))
_PEAK, _DIFFERENCE = Text("Peak temperature, °C"), Text("Greatest difference, K")
_STRENGTH, _STRIPPING = Text("Strength now, N/mm²"), Text("Forms may come off, day")
_STRIPPING_RULE = Text(
    "The forms may come off once the weakest point has {strength:g} N/mm², and the core stays within {difference:g} K "
    "of the air. Go by the late end of the band."
)
_NO_STRENGTH = Text(
    "The early strength of this concrete is not known, so no day is given for its forms. Give a curve of "
    "strength for it; or, for a day by temperature alone, set the stripping strength to 0."
)
_TOO_SHORT = Text("A day that is not shown comes after day {day:g}; lengthen analysis.duration to find it.")
_BAND = Text(
    "The band is meant to hold nine times in ten. It covers the fitted inputs and the error that remains, but not the "
    "coming weather, the strength curve or a wrong model."
)


class FitReport(NamedTuple):
    found: Calibration
    account: list[str]
    """How the record was read."""
    outlook: Outlook | None
    """None for a fit that may not be used."""
    restraints: Sequence[GaugedRestraint] = ()

    def to_dict(self) -> dict[str, Any]:
        gauges = {"gauges": [own._asdict() for own in self.restraints]} if self.restraints else {}
        outlook = self.outlook and self.outlook.to_dict()
        return {**self.found.to_dict(), "read": self.account, "outlook": outlook, **gauges}

    def gauge_lines(self, language: Language) -> list[str]:
        shown = (
            own._asdict() | {"computed": "–" if own.computed is None else f"{own.computed:.2f}"}
            for own in self.restraints
        )
        return [_GAUGE(language, **own) for own in shown]


def _answers(report: FitReport, language: Language) -> list[list[Any]]:
    """A row for each question: its name, the band's three values, and when."""
    found, outlook = report.found, report.outlook
    assert outlook is not None
    start = resolved(found.case).analysis.start

    def when(day: float | None, may_be_past: bool = True) -> str:
        if day is None:
            return ""
        date = f"{start + timedelta(minutes=round(1440 * day)):%Y-%m-%d %H:%M}" if start else ""
        told = date or Text("day {day:.2f}")(language, day=day)
        if may_be_past and day >= outlook.end:
            return Text("still rising at the end")(language)
        return Text("{when}, past")(language, when=told) if may_be_past and day < outlook.day else told

    rows = []
    for lift in outlook.lifts:
        answers: list[tuple[Text, Band | None, str]] = [
            (_PEAK, lift.peak_temperature, when(lift.peak_temperature_day)),
            (_DIFFERENCE, lift.max_difference, when(lift.max_difference_day)),
            (_STRENGTH, lift.strength, when(outlook.day, may_be_past=False)),
            (_STRIPPING, lift.stripping_day, when(lift.stripping_day.high, may_be_past=False)),
        ]
        prefix = f"{lift.name}: " if len(outlook.lifts) > 1 else ""
        for question, band, day in answers:
            if band:
                numbers = ["–" if value is None else round(value, 1) for value in band]
                rows.append([prefix + question(language), *numbers, day])
    return rows


def _provisos(outlook: Outlook, language: Language) -> list[str]:
    lines = [_STRIPPING_RULE(language, strength=outlook.stripping_strength, difference=outlook.stripping_difference)]
    if outlook.stripping_strength and any(lift.strength is None for lift in outlook.lifts):
        lines.append(_NO_STRENGTH(language))
    if any(None in lift.stripping_day for lift in outlook.lifts if lift.strength or not outlook.stripping_strength):
        lines.append(_TOO_SHORT(language, day=max(outlook.end - 1, 0)))
    return [*lines, _BAND(language)]


def _errors(found: Calibration, language: Language) -> list[str]:
    last = max(float(trace.days[-1]) for trace in found.traces.values())
    day = round(min(found.until, last), 2)
    lines = [_FITTED(language, day=day, before=found.rms("before"), after=found.rms("after"))]
    if found.rms("after", later=True) is not None:
        lines.append(_LATER(language, before=found.rms("before", later=True), after=found.rms("after", later=True)))
    return lines


def fit_text(report: FitReport, language: Language) -> str:
    found, account, outlook, _ = report
    rows = [[text(language) for text in _HEADER]]
    for parameter, value, error in found.estimates:
        rows.append(
            [
                parameter.label(language),
                f"{parameter.given:g}",
                f"{value:.4g}",
                f"{error:.2g}",
                parameter.declaration.unit,
            ]
        )
    lines = [
        _READ(language),
        *(f"  {line}" for line in account),
        "",
        *terminal.aligned(rows),
        *_errors(found, language),
        *report.gauge_lines(language),
    ]
    if outlook and outlook.lifts:
        answers = [[text(language) for text in _ANSWERS], *([*map(str, row)] for row in _answers(report, language))]
        lines += ["", _OUTLOOK(language, day=outlook.day), *terminal.aligned(answers), *_provisos(outlook, language)]
    return "\n".join([*lines, *terminal.notes(found.warnings, language)])


def fit_workbook(report: FitReport, origin: list[str], language: Language) -> bytes:
    """The first line of `origin` names the case and the readings. Any further lines are notes."""
    found, account, outlook, _ = report
    book = Book(language, is_report=True)
    page = Page(book, Text("Fit"), found.case.analysis.title)
    page.head(Text("Fit to measured temperatures"), origin[0])
    for line in origin[1:]:
        page.paragraph(line, NOTE)
    rows = [
        Row([parameter.label, parameter.given, value, float(f"{error:.2g}"), parameter.declaration.unit])
        for parameter, value, error in found.estimates
    ]
    page.table(_HEADER, rows, _WEIGHTS)
    for line in (*_errors(found, language), *report.gauge_lines(language)):
        page.paragraph(line, {"bold": True})
    page.paragraph(_METHOD, NOTE)
    page.warnings(found.warnings)
    if outlook and outlook.lifts:
        page.heading(_OUTLOOK(language, day=outlook.day))
        page.table(_ANSWERS, [Row([page.figure(cell) for cell in row]) for row in _answers(report, language)], _WEIGHTS)
        for line in _provisos(outlook, language):
            page.paragraph(line, NOTE)
    page.section(_READ, account, NOTE)

    numbers = Sheet(book, Text("Histories"), [11] * (6 * len(found.traces)), page.project or "")
    scales = Scale(wording.DAY, 0), Scale(wording.with_unit(wording.QUANTITIES["temperature"]))
    for number, (name, trace) in enumerate(found.traces.items()):
        left = 6 * number
        numbers.row = 0
        heads = [wording.DAY, *_LINES, wording.DAY, _LINES[2]]
        names = table(numbers, left, [[f"{name}: {text(language)}" for text in heads]], look.HEADER)
        numbers.row = 1
        readings = table(numbers, left, list(zip(*trace, strict=True)), digits(2))
        forecast = table(numbers, left + 4, list(zip(*found.forecast[name], strict=True)), digits(2))
        days = readings.part(columns=0).cells
        series = [
            Series(names.part(0, 1).cells, days, readings.part(columns=1).cells, "#7F7F7F", "markers"),
            Series(names.part(0, 2).cells, days, readings.part(columns=2).cells, COLOURS[1], "dash"),
            Series(names.part(0, 5).cells, forecast.part(columns=0).cells, forecast.part(columns=1).cells, COLOURS[0]),
        ]
        page.gap()
        page.room(_CHART[1])
        chart(page, Text("Measured and computed"), series, *scales, _CHART)
        page.skip(_CHART[1])
    return book.close()
