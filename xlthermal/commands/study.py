"""``xlthermal study``, and the ribbon's Study."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

from xlthermal.commands.audience import Answer, Audience
from xlthermal.commands.kinds import inapplicable, kind_of
from xlthermal.files import output
from xlthermal.files.case import Source
from xlthermal.files.structure import ReadStructure
from xlthermal.report.remedy_book import remedies_text, remedies_workbook
from xlthermal.report.study_book import study_text, study_workbook
from xlthermal.study.plan import Plan
from xlthermal.study.remedy_search import RemedySearch
from xlthermal.study.runs import Runner
from xlthermal.study.study import Study
from xlthermal.text import current_language


def study(
    source: Source,
    audience: Audience,
    *,
    out: Path | None = None,
    report_by_default: bool = True,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> None:
    """Run a case's study, or seek remedies for a structure that has none. A journal beside the case lets an interrupted one resume."""
    language = current_language()
    kind = kind_of(source)
    if kind.own_study:
        wanted = output.results_path(source.namesake, out, "study") if out or report_by_default else None
        return kind.own_study(source, audience, wanted)
    if not kind.pour_to_study:
        raise inapplicable("study", source)
    read = kind.pour_to_study(kind.read(source))
    to_cure = read if isinstance(read, ReadStructure) and not read.case.study else None
    plan = None if to_cure else Plan(read)
    if plan and isinstance(read, ReadStructure) and read.may_need_longer:
        with audience.progress() as progress:
            plan = Plan(read.long_enough(progress)[0])  # so that its options run for as long as Run does
    report = output.results_path(source.namesake, out, "study") if out or report_by_default else None
    journal = source.namesake.with_name(f"{source.namesake.name}.journal")

    # The runner removes the journal as it closes, so it stays open until the report is safe.
    with Runner(journal, jobs, scheduler) as runner:
        found: Any
        with audience.progress() as progress:
            found = RemedySearch(to_cure, runner, progress) if to_cure else plan and Study(plan, runner, progress)
        text, book = (remedies_text, remedies_workbook) if to_cure else (study_text, study_workbook)
        audience.answer(Answer(text=lambda: text(found, language), json=lambda: json.dumps(found.to_dict())))
        if report:
            workbook = book(found, source.origin, language)
            audience.wrote(output.save_results(report, workbook))
