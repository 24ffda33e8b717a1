"""What the functions on a code's tables share: two arguments, a working for each cell, and showing it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from xlthermal.codes.constants import Constants, built_in, replaced
from xlthermal.codes.japan import JAPANESE
from xlthermal.codes.names import Names
from xlthermal.codes.quantities import QUANTITIES
from xlthermal.codes.sources import STATUSES
from xlthermal.codes.working import Refused, Working, arithmetic
from xlthermal.errors import InputError
from xlthermal.files import values
from xlthermal.functions.machinery.arguments import Argument, Word
from xlthermal.functions.machinery.cells import CellError, Grid, out_of_range
from xlthermal.functions.machinery.declaration import Step, log
from xlthermal.text import Text, say

_MOST_CELLS = 20_000  # each has a working of its own
_NAMES = ("cement_type", "cover", "bars", "form", "ash_class")
UNCHECKED_SOURCE = Text(
    "Tables that are largely recalled, and not checked against the standards. XT_EXPLAIN gives each constant's status"
)


class _OwnConstants(Argument):
    def _read(self, grid: Grid) -> Any:
        from xlthermal.files.constants import replacements_in

        if any(values.is_error(cell) for row in grid for cell in row):
            raise CellError(self.name, say("{position}the cell holds an error", position=""))
        try:
            replacements_in(self.name, grid)
        except InputError as error:
            place, cause = error.faults[0]
            raise CellError(self.name, cause if place == self.name else str(error.faults[0])) from None
        return grid


CODE = Word("code", "", Text("The design code"), "jci", choices=JAPANESE)
CONSTANTS = _OwnConstants("constants", "", Text("Your own constants: a range with the headings name and value"), None)


def tables_with(constants: Grid | None) -> Constants:
    from xlthermal.files.constants import replacements_in

    return built_in() if constants is None else replaced(replacements_in("constants", constants))


def key_of(names: Names, argument: str, word: str) -> str:
    try:
        return names.key(word)
    except ValueError as error:
        raise CellError(argument, str(error)) from None


@dataclass(frozen=True)
class Worked:
    """A function whose `work` takes a working and single values, and returns the name of the line that is its result."""

    name: str
    work: Callable[..., str]
    most_cells: int = _MOST_CELLS

    def run(self, tables: Constants, **arguments: Any) -> tuple[Working, str]:
        working = Working(tables)
        try:
            with arithmetic():
                return working, self.work(working, **arguments)
        except Refused as refused:
            error = CellError if refused.key in _NAMES else out_of_range
            raise error(refused.key or "constants", refused.cause) from None

    def __call__(self, constants: Grid | None = None, **arguments: Any) -> Any:
        """Ranges spill. A cell cannot hold a warning beside its number, so XT_ERRORS lists those."""
        tables = tables_with(constants)
        numbers = {name: value for name, value in arguments.items() if isinstance(value, np.ndarray | np.floating)}
        cells = np.broadcast(*numbers.values(), 0.0)
        if cells.size > self.most_cells:
            raise out_of_range(self.name, say("the result would have {count:,} cells", count=cells.size))
        results = []
        doubts: dict[str, str] = {}
        for cell in cells:
            working, result = self.run(tables, **arguments | dict(zip(numbers, map(float, cell), strict=False)))
            results.append(working[result])
            doubts.update(working.doubts)
        for key, cause in doubts.items():
            log(self.name, say("Warning: {text}", text=f"{key}: {cause}"))
        return np.reshape(results, cells.shape)

    def steps(self, constants: Grid | None = None, **arguments: Any) -> Iterator[Step]:
        working, result = self.run(tables_with(constants), **arguments)
        yield from _steps_to(working, result, set())
        yield Step(Text("status"), STATUSES[working.lines[result].status])
        for key, cause in working.doubts:
            yield Step(Text("warning"), "", "", f"{key}: {cause}")


def _steps_to(working: Working, name: str, shown: set[str]) -> Iterator[Step]:
    """A line, after the lines and the constants that it rests on."""
    line = working.lines[name]
    shown.add(name)
    for symbol, term in line.terms.items():
        if not term.constant and symbol in working.lines and symbol not in shown:
            yield from _steps_to(working, symbol, shown)
    for symbol, term in line.terms.items():
        if term.constant:
            yield Step(
                symbol, term.value, "", Text("{name} ({status})", name=term.constant, status=STATUSES[term.status])
            )
        elif symbol not in shown:
            shown.add(symbol)
            yield Step(symbol, term.value)
    label, unit = QUANTITIES[name]
    if line.symbols != name:
        yield Step(name, line.value, unit, line.formula or label)
