"""A building. It has no mesh and no concrete that hardens, so ``--check``, ``--vtk`` and fit do not apply."""

from __future__ import annotations

from typing import TYPE_CHECKING

from xlthermal.building.design.tables import BUILDING
from xlthermal.commands.kinds.kind import Kind, Studied
from xlthermal.files.building import ReadBuilding
from xlthermal.files.case import Source
from xlthermal.progress import Progress
from xlthermal.study.runs import Runner
from xlthermal.text import Language

if TYPE_CHECKING:
    from xlthermal.building.design.result import BuildingResult


def _read(source: Source) -> ReadBuilding:
    return ReadBuilding(source.draft, source.folder)


def _text(result: BuildingResult, language: Language) -> str:
    from xlthermal.report.building import building_text

    return building_text(result, language)


def _workbook(result: BuildingResult, origin: str, language: Language) -> bytes:
    from xlthermal.report.building import building_workbook

    return building_workbook(result, origin, language)


def _study(read: ReadBuilding, _: Runner, progress: Progress) -> Studied:
    from xlthermal.report.building_study import study_text, study_workbook
    from xlthermal.study.building import BuildingStudy

    return Studied(BuildingStudy(read, progress), study_text, study_workbook)


KIND: Kind[ReadBuilding, BuildingResult] = Kind(
    name=BUILDING,
    read=_read,
    solve=ReadBuilding.solve,
    text=_text,
    workbook=_workbook,
    study=_study,
)
