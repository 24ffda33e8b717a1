"""The kinds of argument, each of which turns cells into a checked value."""

from __future__ import annotations

import math
from dataclasses import KW_ONLY, dataclass
from datetime import date, datetime
from itertools import chain, zip_longest
from typing import Any

import numpy as np

from xlthermal.arrays import Array
from xlthermal.files import values
from xlthermal.functions.machinery.cells import CellError, Grid, as_grid, out_of_range, position
from xlthermal.text import Text, advised, keyword, not_known, say, tidy

REQUIRED: Any = ...
MOST_CELLS = 1_100_000
TOO_LARGE = "<range too large>"
"""What the Excel add-in sends in the place of more cells than that."""
_NOT_ABOVE = Text("{amount} is out of range: it must be more than {bound:g}")
_TOO_LOW = Text("{amount} is out of range: it must be at least {bound:g}")
_TOO_HIGH = Text("{amount} is out of range: it must be at most {bound:g}")


@dataclass(frozen=True)
class Argument:
    """A range as it stands, for a function that reads its own cells. The other kinds build on this."""

    name: str
    unit: str
    help: Text
    default: Any = REQUIRED
    _: KW_ONLY
    above: float | None = None
    least: float | None = None
    most: float | None = None
    advice: Text | None = None
    choices: tuple[str, ...] = ()
    fields: tuple[Argument, ...] = ()

    @property
    def required(self) -> bool:
        return self.default is REQUIRED

    def read(self, given: object) -> Any:
        grid = as_grid(given)
        if all(values.is_blank(cell) for row in grid for cell in row):
            if self.required:
                raise CellError(self.name, say("a value is needed"))
            return self.default
        if sum(map(len, grid)) > MOST_CELLS or grid == [[TOO_LARGE]]:
            raise CellError(self.name, say("the range has more than {limit:,} cells", limit=MOST_CELLS))
        return self._read(grid)

    def _read(self, grid: Grid) -> Any:
        return grid

    def single(self, grid: Grid) -> Any:
        if len(grid) > 1 or len(grid[0]) > 1:
            raise CellError(self.name, say("one value is needed, not a range"))
        return grid[0][0]

    def number(self, cell: object) -> float:
        """One cell's value. Raises ValueError."""
        if values.is_blank(cell):
            raise ValueError(say("it is blank"))
        return values.number(cell, self.unit)

    def numbers(self, grid: Grid) -> Array:
        if len(set(map(len, grid))) > 1:
            raise CellError(self.name, say("the rows differ in length"))
        table: Array | None = np.array(grid) if set(map(type, chain.from_iterable(grid))) == {float} else None
        if table is None or not self._is_plain(table):
            table = np.empty((len(grid), len(grid[0])))
            for row, cells in enumerate(grid):
                for column, cell in enumerate(cells):
                    try:
                        table[row, column] = self.number(cell)
                    except ValueError as error:
                        raise CellError(self.name, f"{position(grid, row, column)}{error}") from None
        for extreme in (table.argmin(), table.argmax()):
            row, column = divmod(int(extreme), table.shape[1])
            self.check(table[row, column], position(grid, row, column))
        return table

    def _is_plain(self, table: Array) -> bool:
        """Whether the cells are all plain numbers, so that they need not be read one by one."""
        return bool(np.isfinite(table).all())

    def check(self, value: float, where: str = "") -> None:
        if self.above is not None and value <= self.above:
            bound, cause = self.above, _NOT_ABOVE
        elif self.least is not None and value < self.least:
            bound, cause = self.least, _TOO_LOW
        elif self.most is not None and value > self.most:
            bound, cause = self.most, _TOO_HIGH
        else:
            return
        amount = f"{value:.10g} {self.unit}".strip()
        raise out_of_range(self.name, where + advised(cause(amount=amount, bound=bound), self.advice))


class Each(Argument):
    """A number, or a range of them over which the function spills."""

    def read(self, given: object) -> Any:
        if type(given) is float and math.isfinite(given):
            self.check(given)
            return np.float64(given)
        return super().read(given)

    def _read(self, grid: Grid) -> Any:
        table = self.numbers(grid)
        return table[0, 0] if table.size == 1 else table


class Month(Each):
    """1 to under 13, or a date, which counts as its month plus the fraction of it gone."""

    def read(self, given: object) -> Any:
        return super().read([given] if isinstance(given, float) and given >= 13 else given)

    def _is_plain(self, table: Array) -> bool:
        return bool((abs(table) < 13).all())

    def number(self, cell: object) -> float:
        from xlthermal.climate.ambient import calendar

        try:
            return float(calendar(values.date_time(cell), np.zeros(1))[0][0])
        except ValueError:
            if isinstance(cell, date):
                raise
        return super().number(cell)

    def check(self, value: float, where: str = "") -> None:
        if not 1 <= value < 13:
            cause = say("{value:.10g} is out of range: give 1 to under 13, or a date", value=value)
            raise out_of_range(self.name, where + cause)


class One(Argument):
    """A single number."""

    def _read(self, grid: Grid) -> Any:
        self.single(grid)
        return float(self.numbers(grid)[0, 0])


class Day(Argument):
    """A single date."""

    def _read(self, grid: Grid) -> Any:
        try:
            return values.date_time(self.single(grid))
        except ValueError as error:
            raise CellError(self.name, str(error)) from None


class Days(Argument):
    """A list of dates, in a row or a column."""

    def _read(self, grid: Grid) -> Any:
        from xlthermal.files.weather_table import as_times

        if len(grid) > 1 and len(grid[0]) > 1:
            raise CellError(self.name, say("one row or one column is needed"))
        stamps = []
        for number, cell in enumerate(chain.from_iterable(grid)):
            try:
                stamps.append(cell if type(cell) is datetime and not cell.microsecond else values.date_time(cell))
            except ValueError as error:
                raise CellError(self.name, say("cell {number}: {error}", number=number + 1, error=error)) from None
        return as_times(stamps)


class Many(Argument):
    """A list of numbers, in a row or a column."""

    def _read(self, grid: Grid) -> Any:
        if len(grid) > 1 and len(grid[0]) > 1:
            raise CellError(self.name, say("one row or one column is needed"))
        return self.numbers(grid).ravel()


class Rising(Many):
    """A list of numbers, each greater than the one before."""

    def _read(self, grid: Grid) -> Any:
        numbers = super()._read(grid)
        falls = np.flatnonzero(numbers[1:] <= numbers[:-1])
        if len(falls):
            at = falls[0] + 1
            raise out_of_range(
                self.name,
                say(
                    "cell {number}: {value:g} does not come after {previous:g}",
                    number=at + 1,
                    value=numbers[at],
                    previous=numbers[at - 1],
                ),
            )
        return numbers


class Table(Argument):
    """Rows and columns of numbers."""

    def _read(self, grid: Grid) -> Any:
        return self.numbers(grid)


class Word(Argument):
    """A text; one of `choices`, if there are any."""

    def _read(self, grid: Grid) -> Any:
        try:
            word = values.text(self.single(grid))
        except ValueError as error:
            raise CellError(self.name, str(error)) from None
        if not self.choices:
            return word
        choice = keyword(word)
        if choice not in self.choices:
            raise CellError(
                self.name,
                not_known(values.shorten(word), word, self.choices),
            )
        return choice


class Records(Argument):
    """A table with a column for each of `fields`, read as a list of rows by name. A header and empty rows are skipped."""

    def _read(self, grid: Grid) -> Any:
        rows = [(number, row) for number, row in enumerate(grid, start=1) if not all(map(values.is_blank, row))]
        records = [self._record(number, row) for number, row in rows[self._is_header(rows[0][1]) :]]
        if not records:
            raise CellError(self.name, say("it has a header and no rows"))
        return records

    def _is_header(self, row: list[Any]) -> bool:
        cells = [cell for field, cell in zip(self.fields, row, strict=False) if isinstance(field, One)]
        cells = [cell for cell in cells if not values.is_blank(cell)]
        return len(cells) > 1 and all(
            isinstance(cell, str) and tidy(cell)[0].isalpha() and not values.is_error(cell) for cell in cells
        )

    def _record(self, number: int, row: list[Any]) -> dict[str, Any]:
        if not all(map(values.is_blank, row[len(self.fields) :])):
            names = ", ".join(field.name for field in self.fields)
            raise CellError(self.name, say("row {row} has more columns than {names}", row=number, names=names))
        record = {}
        try:
            for field, cell in zip_longest(self.fields, row[: len(self.fields)]):
                if type(cell) is float and type(field) is One and math.isfinite(cell):
                    field.check(cell)
                    record[field.name] = cell
                else:
                    record[field.name] = field.default if cell is None and not field.required else field.read([[cell]])
        except CellError as error:
            place = say("row {row}", row=number)
            raise CellError(self.name, f"{place}, {error.argument}: {error.cause}", error.code) from None
        return record


class Rest(Argument):
    """All the remaining arguments, as they were given."""
