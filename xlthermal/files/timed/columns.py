"""The columns of a table: the texts over each, its unit, and its cells."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from xlthermal.arrays import Array
from xlthermal.files.timed import headings
from xlthermal.files.timed.cells import Kind, column_of, numbers_of, plain, usual_kind
from xlthermal.files.timed.frame import Frame
from xlthermal.files.timed.stamps import Shapes, Stamps
from xlthermal.text import say


class Column:
    def __init__(self, frame: Frame, at: int) -> None:
        self._frame, self.at = frame, at
        self.texts = [row[at] for row in frame.headings if row[at]]

    @property
    def label(self) -> str:
        """The column's name in a message."""
        return self.texts[0] if self.texts else say("column {number}", number=self.at + 1)

    @cached_property
    def sample(self) -> list[Any]:
        return column_of(self._frame.sample, self.at)

    @cached_property
    def kind(self) -> Kind:
        return usual_kind(self.sample)

    @cached_property
    def words(self) -> set[str]:
        """The distinct texts in the column's sample, in lower case."""
        return {plain(cell).casefold() for cell in self.sample} - {""}

    @cached_property
    def cells(self) -> list[Any]:
        return column_of(self._frame.rows, self.at)

    @cached_property
    def numbers(self) -> Array:
        return numbers_of(self.cells)

    @cached_property
    def stamps(self) -> Stamps:
        key, cells = self._frame.key
        return Stamps(cells if key == self.at else Shapes.of(self.cells))

    @cached_property
    def unit(self) -> str | None:
        """The column's unit: from a row of units, from its heading, or from a heading that is merged over it.

        A lone letter is a unit only in a row of units, since sensors may be named A to F.
        """
        rows = self._frame.headings
        for number, row in reversed(list(enumerate(rows))):
            bare = headings.bare_unit(row[self.at])
            is_name = len(row[self.at]) == 1 and row[self.at] != "%" and (not number or {"A", "B"} <= set(row))
            if unit := (None if is_name else bare) or headings.unit_in(row[self.at]):
                return unit
        for row in rows[:-1]:
            merged = next((text for text in row[self.at :: -1] if text), "")
            if not row[self.at] and (unit := headings.temperature_unit(merged)):
                return unit
        return None
