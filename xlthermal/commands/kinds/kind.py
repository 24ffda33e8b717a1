"""What a kind of case must say about itself."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from xlthermal.errors import Fault
from xlthermal.files.case import Source
from xlthermal.files.pour import ReadCase
from xlthermal.progress import Progress
from xlthermal.schema import Document
from xlthermal.study.runs import Runner
from xlthermal.text import Language


class Checked(Protocol):
    """A case that has been read and found sound."""

    @property
    def case(self) -> Document: ...

    @property
    def warnings(self) -> Sequence[Fault]: ...


class Solved(Protocol):
    def to_dict(self) -> dict[str, Any]:
        """What ``xlthermal run --json`` prints."""


class Studied(NamedTuple):
    """What a study found, and the functions that print it and report it."""

    found: Solved
    text: Callable[[Any, Language], str]
    workbook: Callable[[Any, str, Language], bytes]
    best_case: Callable[[], Document | None] | None = None
    """For ``--form``: the case with the best option filled in, if one passes."""


Read = TypeVar("Read", bound=Checked)
Result = TypeVar("Result", bound=Solved)


@dataclass(frozen=True)
class Kind(Generic[Read, Result]):
    """A flag or a command applies to a kind that fills in its field. For any other kind, the command says so."""

    name: str
    """The value of ``analysis.kind``, under which `files.draft.KINDS` has its tables."""
    read: Callable[[Source], Read]
    solve: Callable[[Read, Progress | None], Result]
    text: Callable[[Result, Language], str]
    """For the terminal."""
    workbook: Callable[[Result, str, Language], bytes]
    """The report, given the words that name the case."""
    with_errors: Callable[[Result, Progress], Result] | None = None
    """For ``--check``: the same result with its estimated errors."""
    keep: Callable[[Read, Result], None] | None = None
    """For ``run``: keeps the result for the cells that follow this case."""
    vtu: Callable[[Result], bytes] | None = None
    """For ``--vtk``: the fields."""
    viewer: Callable[[Result, str, Language], bytes] | None = None
    """For ``--view``, and beside a report: the HTML file. The result must have kept its frames."""
    study: Callable[[Read, Runner, Progress], Studied] | None = None
    as_typed: Callable[[Read], Document] | None = None
    """For ``convert``: the user's own tables, if `read.case` is the pour that they become."""
    expanded: Callable[[Read, Progress], Document] | None = None
    """For ``convert --expand``: that pour."""
    pour_to_fit: Callable[[Read], ReadCase] | None = None
    require_convertible: Callable[[Read, Path], None] | None = None
    """For ``convert``: refuses a case, at this path, whose tables alone would not hold all of it."""
