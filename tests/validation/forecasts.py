"""The page's opening table: every forecast of its sections that stands beside a measurement."""

from typing import NamedTuple

from tests.validation import abroad, measured, outdoors, stresses
from tests.validation.rows import Row

PEAK, LATER, TENSION, STRAIN = "peak", "later", "tension", "strain"


class Forecast(NamedTuple):
    case: str
    inputs: str
    kind: str
    row: Row

    @property
    def error(self):
        return self.row.ours - self.row.published

    @property
    def side(self):
        """Too cool a peak and too little tension are unsafe. The rest is only too high or too low."""
        if self.kind in (PEAK, TENSION):
            return "**unsafe**" if self.error < 0 else "safe"
        return "too low" if self.error < 0 else "too high"


def forecasts():
    def of(section, case, inputs, kind, beginning):
        rows = [row for row in section() if isinstance(row, Row) and row.what.startswith(beginning)]
        assert rows
        return [Forecast(case, inputs, kind, row) for row in rows]

    return [
        *of(measured.georgia, "Georgia block", "Tested heat", PEAK, "Peak"),
        *of(measured.cube, "Cube", "Tested heat", PEAK, "Peak beside the measured"),
        *of(abroad.faria, "Faria's slab", "Tested heat", PEAK, "From the test"),
        *of(stresses.frame, "Frame", "Tested heat", PEAK, "From the heat: peak"),
        *of(abroad.faria, "Faria's slab", "Mix sheet", PEAK, "From the cement"),
        *of(abroad.reclamation, "Reclamation", "Mix sheet", PEAK, ""),
        *of(stresses.oslo_wall, "Oslo wall", "Mix sheet", PEAK, "Peak"),
        *of(outdoors.chilean_block, "Chilean block", "Fitted to the first day", LATER, "Centre on day"),
        *of(stresses.frame, "Frame", "Tests and measured temperature", TENSION, "Given the temperature: greatest"),
        *of(stresses.frame, "Frame", "Tests", TENSION, "From the heat: greatest"),
        *of(
            stresses.oslo_wall, "Oslo wall", "Mix sheet, strength, shrinkage", STRAIN, ("Greatest strain", "Strain at")
        ),
    ]


def headline():
    def span(inputs):
        errors = [one.error for one in forecasts() if one.kind == PEAK and one.inputs == inputs]
        return f"{-min(errors):.0f} K too cool to {max(errors):.0f} K too warm"

    given, forecast = (one.row for one in forecasts() if one.kind == TENSION)
    return (
        f"Beside measurements, with nothing fitted, peak temperatures are from {span('Tested heat')} with a tested heat, "
        f"and from {span('Mix sheet')} from a mix sheet alone. In the one test of stress, the greatest tension is "
        f"{forecast.ours:.1f} N/mm² against a measured {forecast.published:.2f}, and {given.ours:.1f} from the measured temperature."
    )


def lines():
    def line(one):
        row = one.row
        numbers = f"{row.published:.{row.places}f} | {row.ours:.{row.places}f} | {one.error:+.{row.places}f}"
        return f"| {one.case} | {one.inputs} | {row.what} | {numbers} | {one.side} |"

    return [
        "",
        "## Forecasts beside measurements",
        "",
        headline(),
        "",
        "Too cool a peak and too little tension are on the unsafe side. The sections below give each case's inputs, and its",
        "errors over the whole record. The stress is with tested properties and Model Code creep, not with a code's factor ψ.",
        "",
        "| Case | Inputs | Quantity | Measured | Forecast | Error | Side |",
        "| --- | --- | --- | ---: | ---: | ---: | --- |",
        *map(line, forecasts()),
    ]
