"""``xlthermal study``, and the ribbon's Study."""

from __future__ import annotations

import json
from pathlib import Path

from xlthermal.commands.audience import Answer, Audience
from xlthermal.commands.convert import case_file, require_case_suffix
from xlthermal.commands.kinds import inapplicable, kind_of
from xlthermal.errors import refusal
from xlthermal.files import output
from xlthermal.files.case import Source
from xlthermal.study.runs import Runner
from xlthermal.text import current_language, say


def study(
    source: Source,
    audience: Audience,
    *,
    out: Path | None = None,
    report_by_default: bool = True,
    jobs: int | None = None,
    scheduler: str | None = None,
    form: Path | None = None,
) -> None:
    """Run a case's study. A journal beside the case lets an interrupted study resume.

    `form` is a new file for the structure with its best remedy.
    """
    language = current_language()
    kind = kind_of(source)
    if not kind.study:
        raise inapplicable("study", source)
    read = kind.read(source)
    report = output.results_path(source.namesake, out, "study") if out or report_by_default else None
    if form:
        _require_new_case(form)
    journal = source.namesake.with_name(f"{source.namesake.name}.journal")

    # The runner removes the journal as it closes, so it stays open until the report is safe.
    with Runner(journal, jobs, scheduler) as runner:
        with audience.progress() as progress:
            found, text, book, best_case = kind.study(read, runner, progress)
        audience.answer(Answer(text=lambda: text(found, language), json=lambda: json.dumps(found.to_dict())))
        if report:
            workbook = book(found, source.origin, language)
            audience.wrote(output.save_results(report, workbook))
        if form and best_case and (best := best_case()):
            audience.wrote(output.save_new(form, case_file(best, source.path, form)))
        elif form:
            audience.warn(say("{path} is not written, since it is only for a remedy that passes.", path=form))


def _require_new_case(path: Path) -> None:
    """Before the solves, so that a bad name costs no time."""
    require_case_suffix(path)
    if path.exists():
        raise refusal(str(path), say("this file exists already and is not overwritten; choose another name"))
    if not path.parent.is_dir():
        raise refusal(str(path), say("there is no folder {parent}", parent=path.parent))
