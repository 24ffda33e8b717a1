"""The design as it was drawn, before its remedies. It is solved so that the report can show it beside the case."""

from __future__ import annotations

from pathlib import Path

from xlthermal.errors import Fault, InputError
from xlthermal.files.case import read_case
from xlthermal.files.pour import ReadCase
from xlthermal.files.structure import ReadStructure
from xlthermal.files.weather import located
from xlthermal.pour.results.result import AsDrawn
from xlthermal.progress import Progress
from xlthermal.schema import Document
from xlthermal.solving import solve_case
from xlthermal.text import say


def form_of(read: ReadCase) -> Document | None:
    """The tables of a structure. A pour has none besides its own."""
    return read.structure if isinstance(read, ReadStructure) else None


def solve_as_drawn(read: ReadCase, source: str, progress: Progress | None) -> AsDrawn:
    """`source` is the value of `analysis.as_drawn`. A fault of that case is told at this key."""
    path: Path = located(source, read.folder)
    try:
        drawn = read_case(path)
        if type(drawn) is not type(read):
            raise InputError([Fault(path.name, say("both cases must be structures, or both must be pours"))])
        return AsDrawn(path.name, form_of(drawn) or drawn.case, solve_case(drawn, progress))
    except InputError as error:
        raise InputError(read.locate(Fault(("analysis", "as_drawn"), str(fault)) for fault in error.faults)) from None
