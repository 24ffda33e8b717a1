"""``xlthermal study``, and the ribbon's Study."""

from __future__ import annotations

import json
from pathlib import Path

from xlthermal.commands.audience import Answer, Audience
from xlthermal.commands.kinds import inapplicable, kind_of
from xlthermal.files import output
from xlthermal.files.case import Source
from xlthermal.study.runs import Runner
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
    """Run a case's study. A journal beside the case lets an interrupted study resume."""
    language = current_language()
    kind = kind_of(source)
    if not kind.study:
        raise inapplicable("study", source)
    read = kind.read(source)
    report = output.results_path(source.namesake, out, "study") if out or report_by_default else None
    journal = source.namesake.with_name(f"{source.namesake.name}.journal")

    # The runner removes the journal as it closes, so it stays open until the report is safe.
    with Runner(journal, jobs, scheduler) as runner:
        with audience.progress() as progress:
            found, text, book = kind.study(read, runner, progress)
        audience.answer(Answer(text=lambda: text(found, language), json=lambda: json.dumps(found.to_dict())))
        if report:
            workbook = book(found, source.origin, language)
            audience.wrote(output.save_results(report, workbook))
