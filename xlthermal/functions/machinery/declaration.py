"""How a worksheet function is declared and called."""

from __future__ import annotations

import math
import sys
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple, TypeVar

import numpy as np

from xlthermal.errors import InputError
from xlthermal.functions.machinery.arguments import Argument, Each, Rest
from xlthermal.functions.machinery.cells import CellError, as_grid, is_omitted, out_of_range
from xlthermal.text import Text, say

LONGEST_TEXT = 255  # Excel cannot take more from an add-in's array
MOST_ROWS = 65_535  # nor more rows
LONGEST_SINGLE_TEXT = 32_767  # what a cell holds
NO_VALUE = "#N/A"
"""Stands in a result where there is no number. A blank would be charted as zero."""

Compute = TypeVar("Compute", bound=Callable[..., Any])


class Step(NamedTuple):
    """A line of the working. `formula` may have {fields}: arguments, and the names of earlier steps.

    Symbols are the same in every language, and are a plain `str`. Words are a `Text`.
    """

    name: str | Text
    value: Any
    unit: str = ""
    formula: str | Text = ""


class Example(NamedTuple):
    arguments: tuple[Any, ...]
    expected: Any
    """A value, or the top left of a table. None stands for a cell that is not compared."""
    origin: str
    """Where the expected value comes from."""
    tolerance: float = 1e-9

    def accepts(self, result: object) -> bool:
        wanted, got = as_grid(self.expected), as_grid(result)
        if len(got) < len(wanted) or len(got[0]) < len(wanted[0]):
            return False
        pairs = ((a, got[i][j]) for i, row in enumerate(wanted) for j, a in enumerate(row) if a is not None)
        return all(
            a == b if isinstance(a, str) or not isinstance(b, int | float) else abs(a - b) <= self.tolerance
            for a, b in pairs
        )


@dataclass
class Logged:
    """A cause that `XT_ERRORS` lists."""

    time: datetime
    function: str
    line: str
    cell: str = ""


LOG: deque[Logged] = deque(maxlen=20)


def log(function: str, text: str) -> str:
    line = clip(text)
    LOG.append(Logged(datetime.now(), function, line))
    return line


def clip(text: str, longest: int = LONGEST_TEXT) -> str:
    line = " ".join(text.split())
    return line if len(line) <= longest else line[: longest - 1] + "…"


@dataclass(frozen=True)
class Function:
    name: str
    summary: Text
    arguments: tuple[Argument, ...]
    compute: Callable[..., Any]
    equation: str | Text
    """With {fields} for the arguments and the steps."""
    unit: str
    source: Text
    example: Example
    notes: str = ""
    steps: Callable[..., Iterable[Step]] | None = None
    volatile: bool = False
    module: str = ""
    """Where it is declared, which is its subject."""

    @property
    def usage(self) -> str:
        names = [
            f"{a.name}…" if isinstance(a, Rest) else a.name if a.required else f"[{a.name}]" for a in self.arguments
        ]
        return f"{self.name}({', '.join(names)})"

    def read(self, given: Sequence[object]) -> dict[str, Any]:
        """The checked value of each argument."""
        read: dict[str, Any] = {}
        shape: tuple[int, ...] = ()
        for number, argument in enumerate(self.arguments):
            if isinstance(argument, Rest):
                return {**read, argument.name: given[number:]}
            value = read[argument.name] = argument.read(given[number] if number < len(given) else None)
            if isinstance(argument, Each) and isinstance(value, np.ndarray):
                shape = _spread(argument.name, shape, value.shape)
        if not all(map(is_omitted, given[len(self.arguments) :])):
            raise CellError(self.name, say("it takes at most {count} arguments", count=len(self.arguments)))
        return read

    def evaluate(self, read: dict[str, Any]) -> Any:
        """A number, a text or rows of cells. Raises CellError."""
        try:
            with np.errstate(all="ignore"):
                result = self.compute(**read)
        except InputError as error:
            (place, cause), more = error.faults[0], len(error.faults) - 1
            if more:
                cause = say("{cause} (and {more} more)", cause=cause, more=more)
            raise CellError(str(place) or self.name, cause) from None
        return clip(result, LONGEST_SINGLE_TEXT) if isinstance(result, str) else _cells(self.name, result)

    def __call__(self, *given: object) -> Any:
        """The result, or one line that begins with an error value. Never raises."""
        try:
            return self.evaluate(self.read(given))
        except CellError as error:
            return log(self.name, f"{error.code} {error.argument}: {error.cause}")
        except Exception as error:  # xlwings would put the traceback in the cell, where IFERROR misses it
            fault = f"{type(error).__name__}: {error}"
            cause = say("a fault in xlthermal ({fault})", fault=fault)
            return log(self.name, f"#VALUE! {self.name}: {cause}")


def _spread(name: str, shape: tuple[int, ...], other: tuple[int, ...]) -> tuple[int, ...]:
    """Return the shape of two ranges combined as in Excel: they have one shape, or are a row and a column."""
    try:
        both = np.broadcast_shapes(shape, other)
    except ValueError:
        sizes = ["×".join(map(str, size)) for size in (other, shape)]
        raise CellError(
            name,
            say(
                "this range is {size} and an earlier one is {earlier}; give ranges of the same size",
                size=sizes[0],
                earlier=sizes[1],
            ),
        ) from None
    if math.prod(both) > 20 * MOST_ROWS:
        raise out_of_range(name, say("the result would have {count:,} cells", count=math.prod(both)))
    return both


def _cells(name: str, result: Any) -> Any:
    if isinstance(result, str):
        return clip(result)
    if isinstance(result, list):
        rows = [
            [
                cell if type(cell) is datetime or (type(cell) is float and cell - cell == 0) else _cells(name, cell)
                for cell in row
            ]
            for row in result
        ]
    elif isinstance(result, datetime):
        return result
    elif not np.isfinite(result).all():
        raise out_of_range(name, say("the result is not a finite number"))
    elif np.ndim(result) == 0:
        return float(result) + 0.0
    else:
        rows = (result.reshape(len(result), -1) + 0.0).tolist()
    if len(rows) > MOST_ROWS:
        raise out_of_range(
            name,
            say("the result has {count:,} rows, and a formula can return {limit:,}", count=len(rows), limit=MOST_ROWS),
        )
    return rows


CATALOGUE: dict[str, Function] = {}


def declare(name: str, summary: Text, *arguments: Argument, **about: Any) -> Callable[[Compute], Compute]:
    """Add a function to the catalogue. `about` holds the other fields of `Function`."""

    module = sys._getframe(1).f_globals["__name__"]

    def add(compute: Compute) -> Compute:
        CATALOGUE[name] = Function(name, summary, arguments, compute, **about, module=module)
        return compute

    return add
