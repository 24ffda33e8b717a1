"""``xlthermal fit``."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from xlthermal.commands.audience import Answer, Audience
from xlthermal.commands.convert import case_file, require_case_suffix
from xlthermal.commands.kinds import inapplicable, kind_of
from xlthermal.errors import Fault, InputError, refusal
from xlthermal.files import disk, output
from xlthermal.files.case import Source
from xlthermal.files.logger import READINGS_SHEET, Told, log_of, read_log
from xlthermal.files.table import Grid
from xlthermal.files.workbook import WORKBOOKS, Workbook
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.case.resolve import resolved
from xlthermal.progress import part_of
from xlthermal.report.fit_book import FitReport, fit_text, fit_workbook
from xlthermal.study import calibration, parameters
from xlthermal.study.gauged_restraint import restraints_of
from xlthermal.study.logged_air import with_logged_air
from xlthermal.study.misfit import misfit
from xlthermal.study.outlook import STRIPPING_STRENGTH, outlook_of
from xlthermal.text import current_language, say


class Readings(NamedTuple):
    """A sheet of a logger's readings."""

    sheet: str
    grid: Grid


def fit(
    source: Source,
    measured: Path | Readings | None,
    audience: Audience,
    *,
    vary: list[str],
    until: float | None = None,
    probe_of_column: Mapping[str, str] | None = None,
    offset: float = 0.0,
    out: Path | None = None,
    report: Path | None = None,
    told: Told | None = None,
    strength: float | None = None,
) -> None:
    """Fit the inputs in `vary` to a logger's record, and write a calibrated case and a report.

    With no record, the readings are those in the case's own workbook. `strength` is what the forms wait for.
    """
    language = current_language()
    kind = kind_of(source)
    if not kind.pour_to_fit:
        raise inapplicable("fit", source)
    if strength is not None and not 0 <= strength <= 200:
        raise refusal("--strength", say("give a strength from 0 to 200 N/mm²"))
    pour = kind.pour_to_fit(kind.read(source))
    calibrated = out or _calibrated_path(source)
    require_case_suffix(calibrated)
    measured = measured or _own_readings(source)
    report = report or _report_path(source, measured)
    layout, mapping = pour.layout, probe_of_column or {}
    if isinstance(measured, Path):
        log, origin = read_log(measured, layout.case, mapping, offset, told), measured.name
    else:
        log, origin = log_of(*measured, layout.case, mapping, offset, told), measured.sheet
    if log.air:
        layout = Layout(resolved(with_logged_air(layout.case, log.air)))
        cause = say("the forecast repeats the last day of the logger's air; the calibrated case keeps its own air")
        log.warnings.append(Fault("--air", cause))
    varied = parameters.chosen(layout, vary)

    with audience.progress() as progress:
        found = calibration.calibrate(layout, log.readings, varied, until, part_of(progress, 0, 0.7))
        faults = pour.locate(misfit(found))
        strength = STRIPPING_STRENGTH if strength is None else strength
        outlook = None if faults else outlook_of(found, strength, part_of(progress, 0.7, 1))
        restraints, of_gauges = restraints_of(found, () if faults else log.gauges)
    warnings = (*faults, *pour.warnings, *log.warnings, *pour.locate(found.warnings), *of_gauges)
    findings = FitReport(replace(found, warnings=warnings), log.account, outlook, restraints)

    def write_report(*notes: str) -> None:
        audience.wrote(
            output.save_results(report, fit_workbook(findings, [f"{source.origin}, {origin}", *notes], language))
        )

    if faults:  # the charts help to find the cause
        write_report()
        raise InputError([*faults, *(Fault(origin, line) for line in log.account)])
    # The answer names the calibrated case, which takes another name if its own is in use.
    saved = output.save_new(calibrated, case_file(found.case, source.path, calibrated))
    audience.answer(
        Answer(
            text=lambda: fit_text(findings, language),
            json=lambda: json.dumps({**findings.to_dict(), "case": str(saved.path)}),
        )
    )
    audience.wrote(saved)
    write_report(saved.message)


def no_readings(place: str) -> InputError:
    cause = say(
        "there is no sheet named {name}; paste the logger's table on one, or name its file", name=READINGS_SHEET()
    )
    return refusal(place, cause)


def _own_readings(source: Source) -> Readings:
    if source.path.suffix.lower() not in WORKBOOKS:
        raise refusal("MEASURED", say("a value is needed"))
    book = Workbook(disk.read_bytes(source.path), str(source.path))
    sheet = book.sheet_named(READINGS_SHEET)
    if sheet is None:
        raise no_readings(str(source.path))
    return Readings(sheet, book.grid(sheet))


def _calibrated_path(source: Source) -> Path:
    suffix = ".toml" if source.path.suffix.lower() == ".toml" else ".xlsx"
    return source.namesake.with_name(f"{source.namesake.stem}.calibrated{suffix}")


def _report_path(source: Source, measured: Path | Readings) -> Path:
    report = output.results_path(source.namesake, None, "fit")
    if isinstance(measured, Path) and report.exists() and measured.exists() and report.samefile(measured):
        cause = say("the report would overwrite it; rename it")
        raise refusal(str(measured), cause)
    return report
