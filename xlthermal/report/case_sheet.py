"""The Case sheet: the tables of a case as cells to fill in."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any, NamedTuple

from xlsxwriter.utility import xl_range_abs

from xlthermal import units
from xlthermal.errors import KeyPath
from xlthermal.files.draft import KINDS, POUR
from xlthermal.files.sheet import KEY, NOTE, UNIT, VALUE
from xlthermal.files.workbook import CASE_SHEET
from xlthermal.pour.case.tables import ALL, EVERY
from xlthermal.report import book as look
from xlthermal.report.book import Book, Sheet, Style
from xlthermal.report.local_form import in_own_units
from xlthermal.schema import CaseSheet, Column, Row, columns
from xlthermal.text import Language, Text, keyword, sentences

_SPARE_ROWS = 2
_FIRST = {"blocks": 0, "surfaces": 1, "probes": 2}
"""A pour's geometry comes before its other tables."""
_USUAL = {"target_index", "temperature_limit", "difference_limit", "city", "cast", "temperature"}
"""Keys that stay in view though they are blank."""
_NARROWEST, _SHARED_WIDTH = 10, 100  # of the columns after the third, in characters
_HOW = Text("Fill in the shaded cells, save, and run: xlthermal run FILE. A unit cell may name another unit.")
_OTHER_SHEET = Text('For this sheet, add: --sheet "{name}"')
_DEFAULT = Text("{help}. Blank: {default}")
_LEGEND = (
    (Text("from the paper"), look.INPUT),
    (Text("assumed"), look.ASSUMED),
    (Text("optional"), look.EMPTY_INPUT),
)


@dataclass(frozen=True)
class Form:
    """What a Case sheet shows."""

    tables: Mapping[str, Any]
    """Shaped as in a TOML file."""
    units: Mapping[str, str] = field(default_factory=dict)
    """Keys whose values are not in our units."""
    source: Text | None = None
    assumed: Collection[KeyPath] = ()
    """The tables, rows and values that the source does not give."""
    japanese_title: str = ""
    room_above: int = 0
    """Rows left free above the tables, for live results."""

    @property
    def analysis(self) -> Mapping[str, Any]:
        return dict(self.tables.get("analysis", {}))

    def rows(self, table: type[Row]) -> Sequence[Mapping[str, Any]]:
        content = self.tables.get(table.table)
        return content if isinstance(content, list) else [content] if content else []


class Written(NamedTuple):
    """A Case sheet, and the row and column of each value that it gives."""

    sheet: Sheet
    cells: Mapping[KeyPath, tuple[int, int]]


def shown_in(column: Column, value: Any, block_names: Collection[str]) -> Any:
    """A value for a cell. A block that is itself named すべて would capture that word, so there it stays all."""
    if column.name == "block" and value == ALL and ALL not in map(keyword, block_names):
        return EVERY
    return column.shown(value)


def default_of(column: Column, language: Language) -> str | None:
    """What a blank means, if it means something."""
    if column.key.blank:
        return column.key.blank(language)
    if isinstance(column.default, float):
        return f"{column.default:g} {column.key.unit}".strip()
    if column.default in column.choices:
        return str(column.shown(column.default)(language))
    return None if column.default is None else str(column.default)


def help_of(column: Column, language: Language) -> str:
    default, text = default_of(column, language), column.key.help(language)
    return _DEFAULT(language, help=text, default=default) if default else text


def case_workbook(form: Form, language: Language) -> bytes:
    book = Book(language)
    write_case(book, form)
    return book.close()


def write_case(book: Book, form: Form, name: Text = CASE_SHEET) -> Written:
    if form.japanese_title and book.language == "ja":
        analysis = {**form.analysis, "title": form.japanese_title}
        form = replace(form, tables={**form.tables, "analysis": analysis})
    tables = KINDS[form.analysis.get("kind", POUR)]
    shown, shown_units = in_own_units(tables, form.tables, form.units)
    form = replace(form, tables=shown, units=shown_units)
    layout = tables["analysis"].sheet
    declared = [table for table in tables.values() if _is_shown(table, layout, form)]
    folds = form.analysis.get("kind", POUR) == POUR
    if folds:
        declared.sort(key=lambda table: _FIRST.get(table.table, len(_FIRST)))
    flat = max(9, *(len(columns(table)) for table in declared if not table.upright))
    count = max(flat, *(len(form.rows(table)) + 7 for table in declared if table.upright))
    narrow = max(_NARROWEST, min(12.5, _SHARED_WIDTH / (count - 3)))
    sheet = Sheet(book, name, [21] + [15] * 2 + [narrow] * (count - 3))
    if folds:
        _fold_columns(sheet, form, declared)
    sheet.paragraph(layout.title, look.TITLE)
    more = layout.help(book.language) if layout.help else ""
    sheet.paragraph(sentences(_HOW(book.language), more, language=book.language))
    if name != CASE_SHEET:
        sheet.paragraph(_OTHER_SHEET(book.language, name=sheet.name), {"bold": True})
    if form.source:
        sheet.paragraph(form.source)
        sheet.line([text for text, _ in _LEGEND], [style for _, style in _LEGEND])
    sheet.row += form.room_above
    writer = _Tables(sheet, form, folds)
    breaks = []
    for table in declared:
        sheet.row += 1
        if table.table in layout.new_pages and not folds:
            breaks.append(sheet.row)
        names = [table.heading(), table.about]
        sheet.line(names, [look.HEADING, {**look.BESIDE_HEADING, "text_wrap": True}], [1, count - 1])
        first = sheet.row
        (writer.upright if table.upright else writer.flat)(table)
        if folds and not form.rows(table):
            writer.fold(range(first, sheet.row))
    writer.offer_names()
    sheet.worksheet.set_h_pagebreaks(breaks)
    sheet.end()
    return Written(sheet, writer.cells)


def _is_shown(table: type[Row], layout: CaseSheet, form: Form) -> bool:
    if table.table not in layout.only_if or form.rows(table):
        return True
    key, value = layout.only_if[table.table]
    return form.analysis.get(key) == value


def _is_rare(form: Form, table: type[Row], column: Column) -> bool:
    is_given = any(column.name in row for row in form.rows(table))
    return column.name == "format" or not (is_given or column.required or column.name in _USUAL)


def _fold_columns(sheet: Sheet, form: Form, tables: Sequence[type[Row]]) -> None:
    """Hides the columns at the right that hold only rarely used keys."""
    used = [9]
    for table in (table for table in tables if form.rows(table)):
        usual = [at + 1 for at, column in enumerate(columns(table).values()) if not _is_rare(form, table, column)]
        used += [len(form.rows(table)) + 7] if table.upright else usual
    for at in range(max(used), len(sheet.widths)):
        sheet.worksheet.set_column(at, at, sheet.widths[at], None, {"level": 1, "hidden": True})
        sheet.widths[at] = 0  # so that wrapped text is given the lines that it needs


class _Tables:
    def __init__(self, sheet: Sheet, form: Form, folds: bool) -> None:
        self._folds = folds
        self._references: list[tuple[int, int, str, dict[str, Any]]] = []
        self.sheet, self.form, self.language = sheet, form, sheet.language
        self.cells: dict[KeyPath, tuple[int, int]] = {}
        self._name_cells: dict[str, str] = {}
        self._block_names = [row.get("name", "") for row in form.tables.get("blocks", ())]

    def upright(self, table: type[Row]) -> None:
        sheet = self.sheet
        rows = [*self.form.rows(table), {}] if table.many else self.form.rows(table) or [{}]
        span = 1 if table.many else 2
        unit_at = 1 + span * len(rows)
        rest = len(sheet.widths) - unit_at - 1
        sheet.line([KEY, *[VALUE] * len(rows), UNIT, NOTE], look.HEADER, [1, *[span] * len(rows), 1, rest])
        listed = list(columns(table).values())
        rare = [column for column in listed if self._folds and _is_rare(self.form, table, column)]
        for column in [*(column for column in listed if column not in rare), *rare]:
            sheet.put(0, column.label(self.language), {**look.LABEL, "shrink": True})
            for number, row in enumerate(rows):
                path = (table.table, number) if table.many else (table.table,)
                self._value(1 + number, path, column, row, span)
            self._unit(unit_at, column)
            sheet.put(unit_at + 1, help_of(column, self.language), look.HELP, rest)
            if column.name == "name":
                self._name_cells[table.table] = xl_range_abs(sheet.row, 1, sheet.row, len(rows))
            sheet.row += 1
        self.fold(range(sheet.row - len(rare), sheet.row))

    def fold(self, rows: range) -> None:
        """Hides rows. The user opens them with the + in the margin."""
        for row in rows:
            self.sheet.worksheet.set_row(row, 2 * look.LINE_HEIGHT, None, {"level": 1, "hidden": True})
        if rows:
            self.sheet.worksheet.set_row(rows.stop, None, None, {"collapsed": True})

    def offer_names(self) -> None:
        """Adds the drop-downs of names. Call it last, since a table may name the rows of a later table."""
        for row, at, named, prompt in self._references:
            rule = {"validate": "list", "source": "=" + self._name_cells[named], "show_error": False}
            self.sheet.worksheet.data_validation(row, at, row, at, rule | prompt)

    def flat(self, table: type[Row]) -> None:
        sheet, own = self.sheet, list(columns(table).values())
        headers = [{**look.HEADER, "text_wrap": bool(width)} for width in sheet.widths]
        sheet.line([column.label(self.language) for column in own], headers)
        for at, column in enumerate(own):
            self._unit(at, column)
        sheet.row += 1
        rows = [*self.form.rows(table), *[{}] * _SPARE_ROWS]
        self._name_cells[table.table] = xl_range_abs(sheet.row, 0, sheet.row + len(rows) - 1, 0)
        for number, row in enumerate(rows):
            for at, column in enumerate(own):
                self._value(at, (table.table, number), column, row)
            sheet.row += 1

    def _unit(self, at: int, column: Column) -> None:
        unit = self.form.units.get(column.name, column.key.unit)
        self.sheet.put(at, unit, {**look.LABEL, "align": "center", "font_size": 9, "shrink": True})
        others = units.alternatives(column.key.unit)
        if len(others) > 1:
            self._rule(at, {"validate": "list", "source": others, "show_error": False})

    def _value(self, at: int, path: KeyPath, column: Column, row: Mapping[str, Any], span: int = 1) -> None:
        value, path = row.get(column.name), (*path, column.name)
        is_assumed = any(path[:length] in self.form.assumed for length in range(1, len(path) + 1))
        style: Style = look.EMPTY_INPUT if value is None else look.ASSUMED if is_assumed else look.INPUT
        if str in column.kinds:
            style = {**style, "num_format": "@", "text_wrap": True}
        elif column.kinds == (datetime,):
            style = {**style, "num_format": "yyyy-mm-dd hh:mm"}
        elif column.choices:
            style = {**style, "shrink": True}
        self.sheet.put(at, shown_in(column, value, self._block_names), style, span)
        if value is not None:
            self.cells[path] = (self.sheet.row, at)

        rule: dict[str, Any] = {"validate": "any"}
        named = {"material": "mixes" if "mixes" in self.form.tables else "materials", "block": "blocks"}.get(
            column.name
        )
        if column.choices:
            words = [word(self.language) for word in column.words]
            rule = {"validate": "list", "source": words, "show_error": not column.kinds}
        elif column.key.offers:
            rule = {
                "validate": "list",
                "source": [name(self.language) for name in column.key.offers],
                "show_error": False,
            }
        prompt = {
            "input_title": column.label(self.language),
            "input_message": help_of(column, self.language),
        }
        if named:
            self._references.append((self.sheet.row, at, named, prompt))
        else:
            self._rule(at, {**rule, **prompt})

    def _rule(self, at: int, rule: dict[str, Any]) -> None:
        self.sheet.worksheet.data_validation(self.sheet.row, at, self.sheet.row, at, rule)
