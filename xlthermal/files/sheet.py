"""The case tables in a grid of cells, whether it comes from a file or from a live range.

A table is a heading, a row of column names, and what follows until the next heading. It is either upright,
with a column `key` and one or more columns `value`, or flat, with the keys as its column names.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from xlthermal import units
from xlthermal.errors import Fault, KeyPath
from xlthermal.files import notes, values
from xlthermal.files.draft import KINDS, Draft, column_named, is_percentage, kind_of, spellings_of, unknown_key
from xlthermal.schema import Column, Row, Tables
from xlthermal.structure.tables import STRUCTURE
from xlthermal.text import Name, fold, hint, say, tidy

KEY, VALUE, UNIT = Name("key", "項目"), Name("value", "値"), Name("unit", "単位")
SOURCE, NOTE = Name("source", "出典"), Name("note", "備考")
RESULTS = Name("Results", "計算結果")
"""Beside a table's heading, it marks the columns from there outwards as no part of that table."""

Address = Callable[[int, int], str]
"""Names the cell in a row and a column, both counted from 0."""


class _Line(NamedTuple):
    """A row's cells that hold something, by column."""

    row: int
    cells: dict[int, object]

    @property
    def left(self) -> int:
        return next(iter(self.cells))

    @property
    def first(self) -> object:
        return self.cells[self.left]


def cell_name(row: int, column: int) -> str:
    """
    >>> cell_name(0, 0), cell_name(9, 27)
    ('A1', 'AB10')
    """
    letters = ""
    while column >= 0:
        column, letter = column // 26 - 1, column % 26
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{row + 1}"


def _word(cell: object) -> str:
    return fold(cell) if isinstance(cell, str) else ""


def _is_remark(cell: object) -> bool:
    return isinstance(cell, str) and not values.is_error(cell) and tidy(cell).startswith(("# ", "※"))


def _is_number(cell: object) -> bool:
    return not isinstance(cell, str) or tidy(cell).lstrip("+-.")[:1].isdigit()


def _is_header(table: type[Row], line: _Line) -> bool:
    """Whether a line names the columns of a table, upright or flat."""
    cells = line.cells.values()
    if {_word(cell) for cell in cells} & {*KEY}:
        return True
    known = sum(column_named(table, cell) is not None for cell in cells)
    return known > len(cells) / 3 and all(isinstance(cell, str) for cell in cells)


def read_sheet(grid: Iterable[Sequence[object]], address: Address) -> Draft:
    lines: list[_Line] = []
    for row, cells in enumerate(grid):
        filled = {column: cell for column, cell in enumerate(cells) if not values.is_blank(cell)}
        is_under_heading = lines and _tables_named(lines[-1].first)
        if filled and not (is_under_heading and all(map(_is_remark, filled.values()))):
            lines.append(_Line(row, filled))
    # The value of `kind` stands in its row, or under it and perhaps a row of units.
    marks = [
        (n, at) for n, line in enumerate(lines) for at, cell in line.cells.items() if _word(cell) in ("kind", "種類")
    ]
    near = [
        cell
        for n, at in marks
        for cell in (*lines[n].cells.values(), *(line.cells.get(at) for line in lines[n : n + 3]))
    ]
    reader = _Reader(address, Draft(kind_of(near)))
    lines = [_with_heading_first(*pair, reader.draft) for pair in zip(lines, [*lines[1:], None], strict=False)]
    lines = list(_without_results(lines, reader.draft))
    heading, table, body = None, None, []  # type: tuple[_Line | None, type[Row] | None, list[_Line]]
    for line, following, third in zip(lines, [*lines[1:], None], [*lines[2:], None, None], strict=False):
        named = reader.draft.table_named(line.first)
        alone = all(_is_remark(cell) for cell in list(line.cells.values())[1:])
        is_titled = following and len(following.cells) == 1 and not reader.draft.table_named(following.first)
        header = third if is_titled else None
        if named and (alone or any(one and _is_header(named, one) for one in (following, header))):
            reader.read(heading, table, body)
            heading, table, body = line, named, []
        elif (
            table
            and following
            and _begins_table(following, reader.draft.declared)
            and any(_is_header(table, seen) for seen in body)
        ):
            reader.read(heading, table, body)
            heading, table, body = None, None, [line]
        elif following and _begins_unknown_table(line, following, table, body):
            reader.read(heading, table, body)
            reader.refuse_heading(line)
            heading, table, body = line, None, []
        else:
            body.append(line)
    reader.read(heading, table, body)
    return reader.draft


def _with_heading_first(line: _Line, following: _Line | None, draft: Draft) -> _Line:
    """Put a table's heading first in its line, if moving the columns has left it behind its explanation."""
    for at, cell in line.cells.items():
        table = draft.table_named(cell)
        others = (_Line(line.row, {place: own}) for place, own in line.cells.items() if place != at)
        is_alone = table and all(_is_note(other) or _word(other.first) in map(fold, RESULTS) for other in others)
        if table and is_alone and following and _is_header(table, following):
            return _Line(line.row, {at: cell} | line.cells)
    return line


def _without_results(lines: list[_Line], draft: Draft) -> Iterator[_Line]:
    left, right = -1.0, math.inf
    for row, cells in lines:
        (first, _), *others = cells.items()
        marks = [at for at, cell in others if _word(cell) in map(fold, RESULTS)]
        is_heading = draft.kind == STRUCTURE and draft.table_named(next(iter(cells.values())))
        if is_heading and (marks or not others):
            left = max((at for at in marks if at < first), default=-1)
            right = min((at for at in marks if at > first), default=math.inf)
        if kept := {at: cell for at, cell in cells.items() if left < at < right}:
            yield _Line(row, kept)


def _tables_named(cell: object) -> list[type[Row]]:
    """The tables that have this heading, in any kind of case."""
    return [
        table for tables in KINDS.values() for table in tables.values() if _word(cell) in map(fold, table.heading())
    ]


def _begins_table(line: _Line, declared: Tables) -> bool:
    return len(line.cells) > 1 and any(
        _is_header(table, line) and (_word(line.first) in KEY or all(map(_is_name_in(table), line.cells.values())))
        for table in declared.values()
    )


def _begins_unknown_table(line: _Line, following: _Line, table: type[Row] | None, body: list[_Line]) -> bool:
    """Whether a line is the heading of a table that this kind of case does not have.

    It may be a table of another kind. Otherwise the next line has only words, also where the table above has numbers.
    """
    if len(line.cells) > 1 or _is_number(line.first) or _tables_named(following.first):
        return False
    header = next((seen for seen in body if table and _is_header(table, seen)), None)
    above = {at: column_named(table, cell) for at, cell in header.cells.items()} if table and header else {}
    is_in_flat_table = header is not None and not any(_word(cell) in KEY for cell in header.cells.values())
    cells = following.cells.values()
    has_words = len(cells) > 1 and not any(_is_number(cell) or values.is_error(cell) for cell in cells)
    if any(is_in_flat_table or (has_words and _is_header(other, following)) for other in _tables_named(line.first)):
        return True
    if not (is_in_flat_table and has_words) or _is_note(following) or any(units.is_unit(str(cell)) for cell in cells):
        return False
    return any(column.key.unit and not column.choices for at in following.cells if (column := above.get(at)))


def _is_name_in(table: type[Row]) -> Callable[[object], bool]:
    return lambda cell: column_named(table, cell) is not None or notes.is_note_heading(cell)


class _Reader:
    def __init__(self, address: Address, draft: Draft) -> None:
        self.address = address
        self.draft = draft

    def _fault(self, line: _Line, column: int, cause: str) -> None:
        self.draft.faults.append(Fault(self.address(line.row, column), cause))

    def read(self, heading: _Line | None, table: type[Row] | None, body: list[_Line]) -> None:
        if heading is None:
            self._check_outside_tables(body)
        if heading is None or table is None:
            return
        path = (table.table,)
        if path in self.draft.places:
            self._fault(
                heading,
                heading.left,
                say(
                    "there is already a table {table}, at {place}", table=table.heading(), place=self.draft.places[path]
                ),
            )
            return
        self.draft.places[path] = self.address(heading.row, heading.left)
        while body and len(body[0].cells) == 1 and not _is_header(table, body[0]) and not _is_number(body[0].first):
            body = body[1:]
        if not body:
            return
        if not _is_header(table, body[0]):
            self.draft.faults.append(Fault(path, say("a row of column names must follow the heading")))
        elif {_word(cell) for cell in body[0].cells.values()} & {*KEY}:
            self._read_upright(table, body[0], body[1:])
        else:
            self._read_flat(table, body[0], body[1:])

    def _check_outside_tables(self, body: list[_Line]) -> None:
        """Report a table whose heading is missing or misspelt. Titles and notes outside the tables are allowed."""
        for number, line in enumerate(body):
            if _begins_table(line, self.draft.declared):
                self.refuse_heading(body[max(number - 1, 0)])
            elif (table := self.draft.table_named(line.first)) and any(
                column_named(table, below.first) for below in body[number + 1 : number + 4]
            ):
                self._fault(line, line.left, say("a row of column names must follow the heading"))

    def refuse_heading(self, line: _Line) -> None:
        cause = say(
            "'{heading}' is not a table's heading; {hint}",
            heading=values.shorten(line.first),
            hint=hint(str(line.first), (table.heading() for table in self.draft.declared.values())),
        )
        self._fault(line, line.left, cause)

    def _holds_notes(self, table: type[Row], header: _Line, at: int, body: list[_Line], names: Iterable[str]) -> bool:
        """Whether a column that has none of the headings in `names` holds notes. Unless it says so, that is told."""
        heading = header.cells[at]
        if notes.is_note_heading(heading) or _is_remark(heading):
            return True
        if not notes.is_column_of_notes(table, heading, names, (line.cells[at] for line in body if at in line.cells)):
            return False
        cause = say(
            "the column '{heading}' is taken as your own notes, and is not read; if that is right, give it the heading 'note'",
            heading=values.shorten(heading),
        )
        self.draft.doubts.append(Fault(self.address(header.row, at), cause))
        return True

    def _warn_of_unread_values(self, table: type[Row], line: _Line, places: Iterable[int]) -> None:
        """Warn of a note that looks like a value, such as 700x700, D19@125 or one of the table's choices."""
        for at in places:
            if notes.looks_like_value(table, line.cells.get(at)):
                cause = say(
                    "'{value}' is taken as a note, and is not read; move it into the table", value=line.cells[at]
                )
                self.draft.doubts.append(Fault(self.address(line.row, at), cause))

    def _check_cells_beside(self, table: type[Row], line: _Line, named: Iterable[int]) -> None:
        """Check the cells beside a table. Words there are notes, but a number is a fault: it probably belongs in the table."""
        self._warn_of_unread_values(table, line, sorted(line.cells.keys() - set(named)))
        for column in line.cells.keys() - set(named):
            if not isinstance(cell := line.cells[column], str) or values.amount_in(cell):
                self._fault(
                    line,
                    column,
                    say("this value stands under no column name; move it, or give its column the heading 'note'"),
                )

    def _unit(self, column: Column, line: _Line, at: int) -> str | None:
        """A unit cell's text, or None if it cannot be used."""
        try:
            unit = values.text(line.cells.get(at, ""))
            units.scaling(unit, column.key.unit or (unit if is_percentage(column, unit) else ""))
        except ValueError as error:
            self._fault(line, at, say("the unit of {column}: {error}", column=column.label, error=error))
            return None
        return unit

    def _put(self, path: KeyPath, column: Column, line: _Line, at: int, unit: str | None) -> None:
        self.draft.places[(*path, column.name)] = self.address(line.row, at)
        if unit is None and at in line.cells:
            self.draft.faults.append(Fault((*path, column.name), ""))
        else:
            self.draft.put(path, column, line.cells.get(at), unit or "")

    def _read_upright(self, table: type[Row], header: _Line, body: list[_Line]) -> None:
        key_at, unit_at, value_ats = -1, -1, []
        for at, cell in header.cells.items():
            word = _word(cell)
            if word in KEY:
                key_at = at
            elif word in UNIT:
                unit_at = at
            elif word.rstrip("_0123456789") in VALUE:
                value_ats.append(at)
            elif not self._holds_notes(table, header, at, body, [*KEY, *UNIT, *VALUE]):
                self._fault(
                    header,
                    at,
                    say("'{heading}' is not one of key, value, unit, source and note", heading=values.shorten(cell)),
                )
        read = {key_at, unit_at, *value_ats}
        body = [line for line in _without_notes(body, header.cells.keys() - read, read) if not _is_remark(line.first)]
        value_ats = [at for at in value_ats if any(at in line.cells for line in body)]
        if len(value_ats) > 1 and not table.many:
            self._fault(header, value_ats.pop(), say("{table} has one column of values", table=table.heading()))
        paths = [self.draft.add_row(table) for _ in value_ats]
        if table.many:
            self.draft.places.update({p: self.address(header.row, at) for p, at in zip(paths, value_ats, strict=True)})
        for line in body:
            self._check_cells_beside(table, line, header.cells)
            column = column_named(table, line.cells.get(key_at))
            given = [at for at in value_ats if at in line.cells]
            if column:
                unit = self._unit(column, line, unit_at)
                for path, at in zip(paths, value_ats, strict=True):
                    self._put(path, column, line, at, unit)
            elif given and key_at in line.cells:
                self._fault(line, key_at, unknown_key(table, line.cells[key_at]))
            elif given:
                self._fault(line, given[0], say("this value has no key beside it"))

    def _read_flat(self, table: type[Row], header: _Line, body: list[_Line]) -> None:
        named: dict[int, Column] = {}
        for at, cell in header.cells.items():
            column = column_named(table, cell)
            if column:
                named[at] = column
            elif not self._holds_notes(table, header, at, body, spellings_of(table)):
                self._fault(header, at, unknown_key(table, cell))
        alone = {line.row for line in body if len(line.cells) == 1}
        body = _without_notes(body, header.cells.keys() - named.keys(), set(named))
        unit_of: dict[int, str | None] = {}
        if body and _holds_units(body[0], named):
            unit_of = {at: self._unit(column, body[0], at) for at, column in named.items() if column.key.unit}
            body = body[1:]
        for line in body:
            if _is_note(line) and (line.row in alone or _is_remark(line.first)):
                self._warn_of_unread_values(table, line, [line.left])
                continue
            self._check_cells_beside(table, line, header.cells)
            if not line.cells.keys() & named:
                continue
            path = self.draft.add_row(table)
            self.draft.places.setdefault(path, self.address(line.row, min(named)))
            for at, column in named.items():
                self._put(path, column, line, at, unit_of.get(at, ""))


def _without_notes(body: list[_Line], unread: set[int], read: set[int]) -> list[_Line]:
    """Take the unread columns out of each row that has something to read, so that a note cannot hide its row."""
    return [
        _Line(row, {at: cell for at, cell in cells.items() if at not in unread or not cells.keys() & read})
        for row, cells in body
    ]


def _is_note(line: _Line) -> bool:
    """Whether a line is a remark, or a sentence alone in its row. A single word is taken as an incomplete row."""
    if len(line.cells) > 1:
        return _is_remark(line.first) and all(isinstance(cell, str) for cell in line.cells.values())
    text = line.first
    if not isinstance(text, str) or values.is_error(text) or _is_number(text):
        return False
    return _is_remark(text) or len(text) > 12 or any(mark in tidy(text) for mark in " 。、:")


def _holds_units(line: _Line, named: dict[int, Column]) -> bool:
    """Whether the line under the column names is the row of units: it has no names and no numbers."""
    for at, column in named.items():
        cell = line.cells.get(at)
        if cell is None or (isinstance(cell, str) and (units.is_unit(cell) or units.is_dash(cell)) and column.key.unit):
            continue
        if not isinstance(cell, str) or (_is_number(cell) and not tidy(cell).startswith("1/")):
            return False
        if not column.key.unit and _word(cell) not in UNIT and not units.is_dash(cell):
            return False
    return True
