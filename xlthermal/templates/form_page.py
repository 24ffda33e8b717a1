"""A structure on one page: its inputs in the engineer's words, its pictures, and each lift's result."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from xlthermal.climate.cities import sites
from xlthermal.files.sheet import KEY, RESULTS, UNIT, VALUE
from xlthermal.files.workbook import CASE_SHEET
from xlthermal.report import book as look
from xlthermal.report.book import Book, Sheet, Style, digits
from xlthermal.report.case_sheet import help_of
from xlthermal.report.formulas import Ref, table
from xlthermal.report.strays import watch
from xlthermal.schema import Column, Row, columns
from xlthermal.structure.section import members_of
from xlthermal.structure.tables import LABELS, MODEL, TABLES, LiftRow, MemberRow, ShapeRow
from xlthermal.templates import drawing
from xlthermal.templates.guarded import guarded, status, tone
from xlthermal.templates.outlines import CellDimensions
from xlthermal.text import Text, current_language
from xlthermal.verdict import Measure

_WIDTHS = (14, 7.5, 17, 12, 9, 6, 10.5, 6.5, 7.5, 10.5, 6.5, 6.5, 7, 7, 8)
_INPUTS = 11  # columns; the results stand to their right
_PICTURES = 4  # their first column
_ROW = 21.0  # points
_LIFTS, _MIXES, _SOLIDS, _TESTS = 8, 3, 6, 5
_ROWS_BELOW = 40
"""The results follow these rows too. Else a table that is added there would leave an earlier Run's verdict standing."""
_IN_VIEW = {
    "analysis": ("title", "code", "aim", "target_index", "width_limit", "temperature_limit", "difference_limit"),
    "ambient": ("city", "temperature"),
}
"""The other keys of these tables are folded away."""
_MIX_SPANS = {
    "name": 2,
    "cement_type": 1,
    "cement": 1,
    "water_cement": 2,
    "strength": 1,
    "expansive": 2,
    "fly_ash": 1,
    "slag": 1,
}
_BARS = [f"D{size}@{spacing}" for spacing in (250, 125) for size in (13, 16, 19, 22, 25, 29, 32)]
_TEST_SPANS = {"material": 2, "age": 1, "compressive": 1, "tensile": 1, "modulus": 2, "shrinkage": 2}
_MEMBER_SPANS = {"name": 2, "bars": 1, "bar_cover": 1}
_INDEX, _WIDTH = (
    Measure(Text("Crack index", context="on a form"), "", 2),
    Measure(Text("Crack width", context="on a form"), "mm", 2),
)
_OF_LIFTS = {
    "peak_temperature": Measure(Text("Peak", context="on a form"), "°C", 1),
    "judged_index": _INDEX,
    "crack_width": _WIDTH,
}
_OF_MEMBERS = {
    "member_steel_ratio": Measure(Text("Steel", context="on a form"), "%", 3),
    "member_crack_index": _INDEX,
    "member_crack_width": _WIDTH,
}
_VERDICTS = {
    "pass": Text("OK", context="on a form"),
    "fail": Text("NG", context="on a form"),
    "incomplete": Text("Run", context="on a form"),
    "no limit": Text("no limit"),
}
_TITLES = {
    "wall": Text("Thermal cracking: wall"),
    "abutment": Text("Thermal cracking: abutment"),
    "culvert": Text("Thermal cracking: box culvert"),
    "pier": Text("Thermal cracking: pier"),
    "slab": Text("Thermal cracking: slab"),
    "tank": Text("Thermal cracking: tank"),
    MODEL: Text("Thermal cracking: 3D model"),
}
_NOT_LIVE = Text("This page shows no live results. Press Run for the check.")
_MODEL_STEPS = (
    Text("1. Export the concrete as a STEP or IFC file, and enter the file's name."),
    Text("2. To see the solids with their levels, use xlthermal inspect FILE."),
    Text("3. Enter the lifts from the lowest point up. Each solid is a member."),
    Text("4. If a member has its own bars, enter its name under Members."),
)
_HOW = Text(
    "Fill in the shaded cells; each tells what it takes when it is selected. Then press Run, or save and use xlthermal "
    "run FILE. If a lift fails, Study finds remedies. The + in the margin opens more rows."
)
_HEADER: Style = {**look.HEADER, "font_size": 9}
_SMALL: Style = {"shrink": True}
_LARGE: Style = {"font_size": 11, "shrink": True}
"""The page prints at about five sixths of its size."""


def fits_the_page(tables: Mapping[str, Any]) -> bool:
    """Whether the page has a cell for every value. It is in SI units only."""
    has_other_tables = tables.keys() - {"analysis", "ambient", "shape", "mixes", "lifts", "members", "properties"}
    is_si = tables.get("analysis", {}).get("units") != "us"
    return is_si and not has_other_tables and all(mix.keys() <= _MIX_SPANS.keys() for mix in tables.get("mixes", ()))


def form_workbook(tables: Mapping[str, Any]) -> bytes:
    """In the language of the moment."""
    book = Book(current_language(), to_scale=True)
    _Page(book, tables).write()
    return book.close()


class _Page:
    def __init__(self, book: Book, tables: Mapping[str, Any]) -> None:
        self.kind, given = tables["shape"]["type"], {row["name"]: row for row in tables.get("members", ())}
        self.is_model = self.kind == MODEL
        """A model's file is too slow to read at every edit, so its page has no live cells and no drawing."""
        members = [given.get(name, {"name": name}) for name in members_of(self.kind)]
        self.tables = {**tables, "members": members or list(given.values())}
        self.sheet = Sheet(book, CASE_SHEET, _WIDTHS)
        self.points = Sheet(book, Text("Drawing"), [12] * 5)
        self.points.worksheet.hide()
        self.labels: dict[str, Ref] = {}
        self.dimensions: dict[str, str] = {}
        self.lists: dict[str, Any] = {"bars": _BARS}
        self._shown = 0

    def write(self) -> None:
        sheet = self.sheet
        cities = table(
            self.points, 4, [[name(sheet.language)] for name in dict.fromkeys(site.name for site in sites().values())]
        )
        self.lists["city"] = "=" + cities.seen_from(sheet)
        sheet.paragraph(_TITLES[self.kind], look.TITLE)
        sheet.paragraph(_HOW, {"font_color": "#595959"})
        status_row, sheet.row = sheet.row, sheet.row + 1

        top = sheet.row
        pictures_row = self._upright(TABLES["analysis"])
        self._upright(TABLES["ambient"])
        self._upright(ShapeRow)
        while not self.is_model and self._shown * _ROW < 0.75 * (2 * drawing.HEIGHT + 12):
            self._next_row()
        mixes = self._flat(TABLES["mixes"], _MIX_SPANS, _MIXES)
        first, last = mixes[0]["name"].cells.first_row, mixes[-1]["name"].cells.first_row
        self.lists["mix"] = f"=$A${first + 1}:$A${last + 1}"
        lifts = self._flat(LiftRow, dict.fromkeys(columns(LiftRow), 1), _LIFTS)
        if self.is_model:
            self._flat(MemberRow, _MEMBER_SPANS | {"across": 1}, _SOLIDS)
            self._properties()
            watch(sheet, Ref.at(sheet, top, 0, [[None] * _INPUTS] * (sheet.row - top)).cells)
            self._end_model(status_row, pictures_row)
            return
        members = self._flat(MemberRow, _MEMBER_SPANS, 0)

        self._properties()

        end = sheet.row
        rows = range(top, end + _ROWS_BELOW)
        case = Ref.at(sheet, top, 0, [[sheet.values.get((row, at)) for at in range(_INPUTS)] for row in rows])
        self._results(case, lifts, _OF_LIFTS, "verdict")
        self._results(case, members, _OF_MEMBERS, "member_verdict")
        sheet.row = status_row
        status(sheet, 0, case, len(_WIDTHS))
        sheet.worksheet.set_row(status_row, 42)
        sheet.worksheet.freeze_panes(status_row + 1, 0)

        size = CellDimensions(self.tables["shape"], self.dimensions)
        own = [drawing.LiftCells(lift["name"], lift["height"]) for lift in lifts]
        drawing.sketch(sheet, self.points, self.kind, self.labels, pictures_row, _PICTURES)
        drawing.section(sheet, self.points, self.kind, size, own, pictures_row, _PICTURES)
        self._end(end)

    def _end_model(self, status_row: int, steps_row: int) -> None:
        end = self.sheet.row
        self.points.put(0, Text("Drawing"), row=0)  # the hidden sheet holds only the list of cities
        self.sheet.put(0, _NOT_LIVE, {"bold": True}, len(_WIDTHS), status_row)
        for row, step in enumerate(_MODEL_STEPS, start=steps_row):
            self.sheet.put(_PICTURES + 1, step, _LARGE, len(_WIDTHS) - _PICTURES - 1, row)
        self._end(end)

    def _end(self, row: int) -> None:
        self.sheet.row = row
        self.sheet.worksheet.set_margins(left=0.5, right=0.3, top=0.6, bottom=0.6)
        self.sheet.end(one_page=True)

    def _properties(self) -> None:
        """Folded away while it is empty."""
        sheet, first = self.sheet, self.sheet.row
        self.lists["material"] = self.lists["mix"]
        self._flat(TABLES["properties"], _TEST_SPANS, _TESTS)
        if not self.tables.get("properties"):
            for row in range(first, sheet.row):
                sheet.worksheet.set_row(row, _ROW, None, {"hidden": True, "level": 1})
            self._next_row(8, collapsed=True)

    def _next_row(self, height: float = _ROW, **options: Any) -> None:
        self.sheet.worksheet.set_row(self.sheet.row, height, None, options)
        self.sheet.row += 1
        self._shown += not options.get("hidden")

    def _label(self, own: type[Row], column: Column) -> str:
        if self.sheet.language == "ja":
            return column.key.japanese
        return LABELS.get((own.table, column.name), column.name.replace("_", " ").capitalize())

    def _heading(self, own: type[Row], span: int) -> None:
        self.sheet.put(0, own.heading()(self.sheet.language).capitalize(), look.HEADING, span)

    def _upright(self, own: type[Row]) -> int:
        """Returns the row after the project's name, which takes the page's width."""
        sheet, values, after_title = self.sheet, self.tables.get(own.table, {}), 0
        self._heading(own, len(_WIDTHS) if own.table == "analysis" else _PICTURES)
        self._next_row()
        for at, word in ((0, KEY), (2, VALUE), (3, UNIT)):
            sheet.put(at, word, look.HEADER)
        self._next_row(hidden=True)

        def is_in_view(column: Column) -> bool:
            if own is ShapeRow:
                return column.name in values or column.key.when[:1] != ("type",) or self.kind in column.key.when
            return column.name in _IN_VIEW[own.table] or (column.name in values.keys() - {"kind", "format"})

        listed = [column for column in columns(own).values() if is_in_view(column) or own is not ShapeRow]
        if own is ShapeRow and not any(column.name == "joint_spacing" for column in listed):
            listed = [column for column in listed if column.name != "joint_loss" or column.name in values]
        for column in sorted(listed, key=lambda column: (column.name != "title", not is_in_view(column))):
            sheet.put(0, self._label(own, column), {**look.LABEL, **_LARGE}, 2)
            is_wide = column.name == "title" or (own is ShapeRow and column.name in ("file", "elements"))
            cell = self._input(2, column, values.get(column.name), len(_WIDTHS) - 2 if is_wide else 1)
            if not is_wide:
                sheet.put(3, column.key.unit, _SMALL)
            if own is ShapeRow:
                self.labels[column.name] = Ref.at(sheet, sheet.row, 0, [[None]])
                self.dimensions[column.name] = cell.seen_from(self.points)
            self._next_row(**({} if is_in_view(column) else {"hidden": True, "level": 1}))
            if column.name == "title":
                after_title, self._shown = sheet.row, 0
        self._next_row(collapsed=own is not ShapeRow)
        return after_title

    def _flat(self, own: type[Row], spans: Mapping[str, int], count: int) -> list[dict[str, Ref]]:
        sheet, given = self.sheet, self.tables.get(own.table, [])
        listed = [(columns(own)[key], span) for key, span in spans.items() if key in columns(own)]
        widths = [span for _, span in listed]
        self._heading(own, _INPUTS)
        self._next_row()
        sheet.line([self._label(own, column) for column, _ in listed], _HEADER, widths)
        sheet.worksheet.set_row(sheet.row - 1, 28)
        sheet.line([column.key.unit for column, _ in listed], {**look.LABEL, **_SMALL, "align": "center"}, widths)
        rows = []
        spare: list[Mapping[str, Any]] = [{}] * max(count - len(given), min(count, 1))
        for values in [*given, *spare]:
            starts = (sum(widths[:number]) for number in range(len(widths)))
            pairs = zip(starts, listed, strict=True)
            rows.append({one.name: self._input(at, one, values.get(one.name), span) for at, (one, span) in pairs})
            self._next_row()
        self._next_row(8)
        return rows

    def _input(self, at: int, column: Column, value: Any, span: int) -> Ref:
        sheet, language = self.sheet, self.sheet.language
        offered = {name.en: name for name in column.key.offers}
        is_fixed = column.name in ("kind", "type") or (column == columns(MemberRow)["name"] and not self.is_model)
        style: Style = {**(look.CELL if is_fixed else look.EMPTY_INPUT if value is None else look.INPUT), **_LARGE}
        if str in column.kinds:
            style["num_format"] = "@"
        elif column.kinds == (datetime,):
            style["num_format"] = "yyyy-mm-dd hh:mm"
        sheet.put(at, offered.get(value, column.shown(value)), style, span)

        words = [word(language) for word in (*column.words, *column.key.offers)]
        source = self.lists.get(column.name, [] if is_fixed or column == columns(MemberRow)["name"] else words)
        rule = {"validate": "list", "source": source, "show_error": False} if source else {"validate": "any"}
        prompt = {"input_message": help_of(column, language)[:255]}
        sheet.worksheet.data_validation(sheet.row, at, sheet.row, at, rule | prompt)
        return Ref.at(sheet, sheet.row, at, [[sheet.values[sheet.row, at]]])

    def _results(
        self, case: Ref, rows: Sequence[Mapping[str, Ref]], results: Mapping[str, Measure], verdict_key: str
    ) -> None:
        """Beside each row of a table. `results` go by the quantities of XT_POUR."""
        sheet, first = self.sheet, rows[0]["name"].cells.first_row
        sheet.put(_INPUTS, RESULTS, {**look.HEADING, "bg_color": "#375623"}, len(_WIDTHS) - _INPUTS, first - 3)
        for at, (label, unit, _) in enumerate([*results.values(), (Text("Verdict"), "", 0)], start=_INPUTS):
            sheet.put(at, label, {**_HEADER, "bg_color": "#E2EFDA"}, row=first - 2)
            sheet.put(at, unit, {**look.LABEL, **_SMALL, "align": "center"}, row=first - 1)
        sheet.worksheet.set_row(first - 2, 38)
        for sheet.row, row in enumerate(rows, start=first):
            name, given = row["name"], row.get("date", row["name"])
            for at, (key, (_, _, places)) in enumerate(results.items(), start=_INPUTS):
                guarded(sheet, at, case, name, key, style=digits(places, look.CELL | _LARGE), only_if=given)
            style = {**look.CELL, "bold": True, "shrink": True}
            cell = guarded(sheet, at + 1, case, name, verdict_key, style=style, words=_VERDICTS, only_if=given)
            for verdict, own in look.VERDICT_STYLES.items():
                tone(sheet, cell, f'{cell}="{_VERDICTS[str(verdict)](sheet.language)}"', own)
