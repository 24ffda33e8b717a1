"""A structure. It is read as the pour that it becomes, and gives a pour's results."""

from __future__ import annotations

from dataclasses import replace

from xlthermal.commands.kinds import pour
from xlthermal.commands.kinds.kind import Studied
from xlthermal.files.structure import ReadStructure, read_structure
from xlthermal.progress import Progress, part_of
from xlthermal.solving import with_final_duration
from xlthermal.structure.tables import STRUCTURE
from xlthermal.study.runs import Runner


def _study(read: ReadStructure, runner: Runner, progress: Progress) -> Studied:
    """With no table `study`, it searches for remedies. With one, the options run for as long as Run does."""
    from xlthermal.report.remedy_book import remedies_text, remedies_workbook
    from xlthermal.study.design import StudyDesign
    from xlthermal.study.remedy_search import RemedySearch

    if not read.case.study:
        search = RemedySearch(read, runner, progress)
        return Studied(search, remedies_text, remedies_workbook, search.best_structure)
    StudyDesign(read)  # refuses a faulty table before anything is solved
    return pour.study(with_final_duration(read, part_of(progress, 0, 0.1)), runner, part_of(progress, 0.1, 1))


KIND = replace(
    pour.KIND,
    name=STRUCTURE,
    read=lambda source: read_structure(source.draft, source.folder),
    study=_study,
    as_typed=lambda read: read.structure,
    expanded=lambda read, progress: with_final_duration(read, progress).case,
)
