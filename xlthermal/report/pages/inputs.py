"""The tables of any kind of case as they were typed, and the defaults that it uses, under the engineer's labels."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence

from xlthermal.errors import KeyPath
from xlthermal.pour.case.tables import Case
from xlthermal.pour.case.warnings import defaults
from xlthermal.report import book as look
from xlthermal.report import labels
from xlthermal.report.book import Book
from xlthermal.report.page import CELL, NONE, NOTE, WORDS, Cell, Page, Row
from xlthermal.schema import Column, Document, columns
from xlthermal.text import Name, Text

ITEM, VALUE, UNIT = Text("Item"), Text("Value"), Text("Unit")
DEFAULTS_NOTE = Text("Grey italics are defaults. The last chapter lists them all.")
_DEFAULTED = {**CELL, **look.DEFAULTED}
_LEAD = Text("Values are in the program's units. Grey italics are defaults, which are listed again at the end.")
_ROWS = Text("rows {rows}")
_ACROSS = 4  # rows of an upright table that stand side by side
_MOST_KEYS_ACROSS = 9
_UNITS = {"day": Name("day", "日"), "h": Name("h", "時間"), "1/day": Name("1/day", "1/日")}


def unit_of(page: Page, unit: str) -> str | Text:
    return _UNITS.get(unit) or page.units.name(unit)


def cell_of(page: Page, case: Document, column: Column, value: object, is_default: bool = False) -> Cell:
    style = _DEFAULTED if is_default else CELL
    if is_default and column.key.blank:
        words = labels.in_words(column.key.blank(page.language), case, page.language)
        return Cell(words, style)
    if (
        isinstance(value, float)
        and (is_default or column.name.endswith("_limit"))
        and page.units.is_foreign(value, column.key.unit)
    ):
        return Cell(page.units.as_typed(value, column.key.unit), style)
    if isinstance(value, float):
        shown = float(page.units.number(value, column.key.unit)) if column.key.unit in page.units.instead else value
        return Cell(shown, {**style, "num_format": "0.0#E+00"} if 0 < abs(shown) < 1e-3 else style)
    return Cell(NONE if value is None else labels.of_value(column, value, case), style)


def _defaults(case: Document) -> Iterator[tuple[KeyPath, Column]]:
    """Each key that was left blank where that makes a choice, with the path of its row."""
    if isinstance(case, Case):
        yield from defaults(case)
        return
    for name, table in case.declared.items():
        for number, row in enumerate(case.rows(name)):
            for column in columns(table).values():
                if not row.gives(column.name) and row.uses(column) and (column.default is not None or column.key.blank):
                    yield (name, number) if table.many else (name,), column


def write_inputs(book: Book, case: Document, project: str | None) -> None:
    """The whole case as a sheet of its own. A pour's report spreads the same tables over its chapters."""
    page = Page(book, Text("Inputs"), project)
    page.title(Text("Inputs"))
    page.paragraph(_LEAD, NOTE)
    typed = Typed(page, case)
    for name, table in case.declared.items():
        is_wide = len(typed.keys(name, range(len(case.rows(name))))) > _MOST_KEYS_ACROSS
        if table.upright or is_wide:
            typed.upright(name, but=["format"])
        else:
            typed.across(name)
    typed.defaults()


class Typed:
    """Prints a case's tables on a page."""

    def __init__(self, page: Page, case: Document) -> None:
        self._page, self._case, self._tables = page, case, case.declared
        self._typed = case.typed if isinstance(case, Case) else case
        self._defaulted = {(*path, column.name) for path, column in _defaults(case)}

    def cell(self, table: str, number: int, key: str) -> Cell:
        path: KeyPath = (table, number, key) if self._tables[table].many else (table, key)
        row, is_default = self._typed.rows(table)[number], path in self._defaulted
        value = getattr(row, key) if is_default or row.gives(key) else None
        if isinstance(self._case, Case) and path in self._case.basis.implied:
            value = getattr(self._case.rows(table)[number], key)
        return cell_of(self._page, self._case, columns(self._tables[table])[key], value, is_default)

    def keys(self, table: str, numbers: Sequence[int], but: Collection[str] = ()) -> list[str]:
        """The keys that have a value in any of these rows."""
        used = (key for key in columns(self._tables[table]) if key not in but)
        return [key for key in used if any(self.cell(table, number, key).value != NONE for number in numbers)]

    def upright(self, table: str, but: Collection[str] = ()) -> None:
        """A key to a line, and a column for each row of the table."""
        declared, rows, page = self._tables[table], self._typed.rows(table), self._page
        if rows:
            page.heading(labels.of_table(declared))
        for first in range(0, len(rows), _ACROSS):
            some = range(first, min(first + _ACROSS, len(rows)))
            names = [getattr(rows[n], "name", n + 1) for n in some] if declared.many else [VALUE]
            lines = [
                Row(
                    [
                        labels.of_key(declared, key),
                        unit_of(page, columns(declared)[key].key.unit),
                        *(self.cell(table, number, key) for number in some),
                    ],
                    f"{table}.{key}",
                )
                for key in self.keys(table, some, {"name", *but})
            ]
            if first:
                page.gap()
            page.table([ITEM, UNIT, *names], lines, [13, 5, *[22 / len(some)] * len(some)])

    def across(self, table: str) -> None:
        """A row to a line."""
        declared, numbers = self._tables[table], range(len(self._typed.rows(table)))
        if not numbers:
            return
        keys = self.keys(table, numbers)
        rows = [Row([self.cell(table, number, key) for key in keys], f"{table}[{number + 1}]") for number in numbers]
        self._page.heading(labels.of_table(declared))
        self._page.table([self.heading(table, key) for key in keys], rows)

    def heading(self, table: str, key: str) -> Text:
        label, unit = labels.of_key(self._tables[table], key), columns(self._tables[table])[key].key.unit
        return Text("{label} ({unit})", label=label, unit=unit_of(self._page, unit)) if unit else label

    def defaults(self, but: Collection[str] = (), plain: Callable[[str], str] = str) -> None:
        """Lists every default that was used, except in the tables `but`."""
        page, rows = self._page, []
        used: dict[tuple[str, str], list[str]] = defaultdict(list)
        for path, column in _defaults(self._case):
            name = str(path[0])
            if column.name not in ("format", "kind") and name not in but:
                typed = self._typed.rows(name)
                used[name, column.name] += [getattr(typed[int(n)], "name", str(int(n) + 1)) for n in path[1:]]
        for (name, key), where in used.items():
            table, column = self._tables[name], columns(self._tables[name])[key]
            listed = ", ".join(dict.fromkeys(map(plain, where)))
            if where and "name" not in columns(table):
                listed = _ROWS(page.language, rows=listed)
            value = cell_of(page, self._case, column, column.default, is_default=True)
            unit = "" if column.key.blank or isinstance(value.value, str) else unit_of(page, column.key.unit)
            cells = [labels.of_table(table), Cell(labels.of_key(table, key), WORDS), value, unit, Cell(listed, WORDS)]
            rows.append(Row(cells, f"{name}.{key}"))
        if rows:
            page.heading(Text("Defaults used"))
            page.table(["", ITEM, VALUE, UNIT, Text("for")], rows, [4, 11, 9, 3, 13])
