"""A pour. Its reports are imported only when they are asked for, since their libraries load slowly."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from xlthermal.commands.kinds.as_drawn import form_of, solve_as_drawn
from xlthermal.commands.kinds.kind import Kind, Studied
from xlthermal.files.draft import POUR
from xlthermal.files.pour import ReadCase, read_pour
from xlthermal.kept import runs
from xlthermal.kept.figures import Figures
from xlthermal.kept.fingerprint import fingerprint
from xlthermal.pour.results.result import Result
from xlthermal.progress import Progress, part_of
from xlthermal.report import terminal
from xlthermal.solving import is_quick, solve_case
from xlthermal.study.error_check import with_errors
from xlthermal.study.runs import Runner
from xlthermal.text import Language


def _solve(read: ReadCase, progress: Progress | None) -> Result:
    as_drawn = None
    if source := read.case.analysis.as_drawn:
        as_drawn, progress = solve_as_drawn(read, source, part_of(progress, 0, 0.5)), part_of(progress, 0.5, 1)
    check = read.layout.case.basis.check
    own_share = 1 - check.conclusions.search_share if check else 1
    result = solve_case(read, part_of(progress, 0, own_share))
    result.conclusions.search(part_of(progress, own_share, 1))
    return replace(result, form=form_of(read), as_drawn=as_drawn)


def _keep(read: ReadCase, result: Result) -> None:
    if not is_quick(read):
        runs.keep(fingerprint(read), Figures.of(result, read))


def _workbook(result: Result, origin: str, language: Language) -> bytes:
    from xlthermal.report.results import results_workbook

    return results_workbook(result, origin, language)


def _vtu(result: Result) -> bytes:
    from xlthermal.report.vtk import vtu

    return vtu(result)


def _viewer(result: Result, origin: str, language: Language) -> bytes:
    from xlthermal.report.viewer.page import viewer_page

    return viewer_page(result, origin, language)


def study(read: ReadCase, runner: Runner, progress: Progress | None) -> Studied:
    from xlthermal.report.study_book import study_text, study_workbook
    from xlthermal.study.design import StudyDesign
    from xlthermal.study.study import Study

    return Studied(Study(StudyDesign(read), runner, progress), study_text, study_workbook)


KIND: Kind[Any, Result] = Kind(
    name=POUR,
    read=lambda source: read_pour(source.draft, source.folder),
    solve=_solve,
    text=terminal.verdict,
    workbook=_workbook,
    with_errors=with_errors,
    keep=_keep,
    vtu=_vtu,
    viewer=_viewer,
    study=study,
    pour_to_fit=lambda read: read,
)
