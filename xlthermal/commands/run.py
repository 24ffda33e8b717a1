"""``xlthermal run``, and the ribbon's Run."""

from __future__ import annotations

import json
from contextlib import nullcontext
from pathlib import Path

from xlthermal.commands.audience import Answer, Audience
from xlthermal.commands.kinds import kind_of
from xlthermal.errors import refusal
from xlthermal.files import output
from xlthermal.files.case import Source
from xlthermal.pour.results.frames import keeping_frames
from xlthermal.text import current_language, say


def run(
    source: Source,
    audience: Audience,
    *,
    out: Path | None = None,
    report_by_default: bool = True,
    check: bool = False,
    vtk: Path | None = None,
    view: Path | None = None,
) -> None:
    """Solve a case. Its report goes to `out`, or by default beside the case. Its viewer goes to `view`, or beside the report.

    A flag that does not apply gets a warning and no refusal, so that one script serves cases of every kind.
    """
    language = current_language()
    kind = kind_of(source)
    read = kind.read(source)
    report = output.results_path(source.namesake, out) if out or report_by_default else None
    if vtk and vtk.suffix.lower() != ".vtu":
        raise refusal(str(vtk), say("the fields are written to a .vtu file"))
    if check and not kind.with_errors:
        audience.warn(say("--check does not apply to a case of kind {kind}, so no error is estimated.", kind=kind.name))
    if vtk and not kind.vtu:
        audience.warn(
            say("--vtk does not apply to a case of kind {kind}, so {vtk} is not written.", kind=kind.name, vtk=vtk)
        )
    if view and not kind.viewer:
        audience.warn(
            say("--view does not apply to a case of kind {kind}, so {view} is not written.", kind=kind.name, view=view)
        )
    view = view and output.viewer_path(view)

    with audience.progress() as progress, keeping_frames() if view or report else nullcontext():
        result = kind.solve(read, progress)
    if check and kind.with_errors:
        with audience.progress() as progress:
            result = kind.with_errors(result, progress)
    if kind.keep:
        kind.keep(read, result)

    audience.answer(
        Answer(text=lambda: kind.text(result, language), json=lambda: json.dumps(result.to_dict(), allow_nan=False))
    )
    if report:
        workbook = kind.workbook(result, source.origin, language)
        saved = output.save_results(report, workbook)
        audience.wrote(saved)
        view = view or saved.path.with_suffix(".html")
    if view and kind.viewer:
        audience.wrote(output.save_viewer(view, kind.viewer(result, source.origin, language)))
    if vtk and kind.vtu:
        audience.wrote(output.save_results(vtk, kind.vtu(result)))
