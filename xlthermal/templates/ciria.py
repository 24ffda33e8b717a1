"""The `ciria` template: the guide's two examples, with each line of the working as a live formula.

The formulas are those of the working itself, put into a spreadsheet's spelling, so the two cannot drift apart.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import NamedTuple

from xlthermal.codes.bars import read_bars
from xlthermal.codes.blends import AGGREGATES
from xlthermal.codes.ciria import concrete as ciria
from xlthermal.codes.ciria import formulas as ciria_formulas
from xlthermal.codes.ciria.formulas import Wall
from xlthermal.codes.ciria.quantities import STAGE_NAMES
from xlthermal.codes.code import Recipe
from xlthermal.codes.constants import Constant, built_in, in_order
from xlthermal.codes.quantities import QUANTITIES
from xlthermal.codes.sources import STATUSES
from xlthermal.codes.working import Line, Working
from xlthermal.report import book as look
from xlthermal.report.book import Book, Sheet, digits
from xlthermal.report.constants_page import status_style
from xlthermal.report.formulas import Ref, call, formula, table
from xlthermal.text import Language, Name, Text

_LEAD = Text(
    "The inputs are those of an example in CIRIA C766, as others quote it: type your own over them. The working is in "
    "plain formulas, and needs no add-in. Its constants stand on the sheet Constants, each with its status."
)
_T1_LEAD = Text("This part needs the add-in. The mix is synthetic. To use the result, set T1 above equal to it.")
_SPELLINGS = {"×": "*", "−": "-", "≤": "<=", "π": "PI()", " ": ""}
_WIDTHS = [44, 17, 11, 8, 56]
_PLACES = {"µε": 0, "mm²/m": 0, "kN/mm²": 1, "K": 1}
_INPUTS = {
    "fck": (Text("fck, which is 30 for C30/37"), "N/mm²", 20, 50),
    "h": (Text("Thickness of the lift"), "mm", 100, 10_000),
    "H": (Text("Height of the wall"), "m", 0.1, 100),
    "L": (Text("Length between joints"), "m", 0.5, 2000),
    "Ao": (Text("Section of the base"), "m²", 0.01, 10_000),
    "restraint_early": (Text("R1, before creep"), "", 0, 1),
    "restraint_late": (Text("R2 and R3"), "", 0, 1),
    "T1": (*QUANTITIES["T1"], 0, 100),
    "T2": (*QUANTITIES["T2"], 0, 60),
    "drying_strain": (*QUANTITIES["drying_strain"], 0, 2000),
    "φ": (Text("Diameter of the bars"), "mm", 6, 50),
    "spacing": (Text("Spacing of the bars on each face"), "mm", 50, 600),
    "c": (Text("Concrete over the bars"), "mm", 10, 500),
    "fyk": (Text("fyk of the bars"), "N/mm²", 200, 700),
    "limit": (Text("Widest through crack allowed"), "mm", 0.01, 2),
}
"""A label, a unit and the range."""


class _Example(NamedTuple):
    name: Text
    aggregate: str
    given: Mapping[str, float]

    @property
    def at_ends(self) -> bool:
        return "H" not in self.given


# fmt: off
_EXAMPLES = (
    _Example(Text("Edge restraint"), "flint", {
        "fck": 30, "h": 500, "H": 4, "L": 12, "Ao": 2.28, "T1": 26.4, "T2": 20, "drying_strain": 82,
        "φ": 16, "spacing": 200, "c": 40, "fyk": 500, "limit": 0.2,
    }),
    _Example(Text("End restraint"), "granite", {
        "fck": 32, "h": 200, "restraint_early": 0.17, "restraint_late": 0.17, "T1": 17.6, "T2": 20, "drying_strain": 222,
        "φ": 12, "spacing": 250, "c": 30, "fyk": 500, "limit": 0.3,
    }),
)
# fmt: on


def build(language: Language) -> bytes:
    book = Book(language)
    sheets = [Sheet(book, example.name, _WIDTHS) for example in _EXAMPLES]
    workings = [_worked(example) for example in _EXAMPLES]
    used = in_order({name: constant for working in workings for name, constant in working.used.items()})
    constants, rocks = _constants(Sheet(book, Text("Constants"), [36, 12, 12, 14, 56]), used)
    for sheet, example, working in zip(sheets, _EXAMPLES, workings, strict=True):
        _Page(sheet, example, working, constants).write(rocks)
    return book.close()


def _worked(example: _Example) -> Working:
    working, given = Working(), example.given
    working.given(**given)
    ciria.properties(working, Recipe("CEM I", 0.0, 0.5, given["fck"], aggregate=example.aggregate))
    for name in given.keys() & QUANTITIES.keys():
        working.step(name, given[name])
    thickness = given["h"] / 1000
    if not example.at_ends:
        ciria_formulas.restraint(working, Wall(given["H"], given["L"], thickness * given["H"], given["Ao"]))
    ciria_formulas.strains(working, given["fck"])
    ciria_formulas.least_steel(working, thickness, given["fyk"], example.at_ends)
    bars = read_bars(f"H{given['φ']}-{given['spacing']}")
    ciria_formulas.widths(working, bars, given["c"], thickness, example.at_ends)
    return working


def _constants(sheet: Sheet, used: list[Constant]) -> tuple[dict[str, Ref], Ref]:
    """A cell for each, by name; and the table of aggregates."""
    sheet.paragraph(Text("Constants"), look.TITLE)
    tail = [Text("Our status"), Text("Our source")]
    sheet.line([Name("name", "名前"), Name("value", "数値"), "", *tail], look.HEADER)
    cells = {}
    for constant in (constant for constant in used if ".aggregate." not in constant.name):
        cells[constant.name] = _constant_row(sheet, constant.name, (constant,))
    sheet.row += 1
    sheet.line([Text("The coarse aggregate"), "alpha", "stone", *tail], look.HEADER)
    top = sheet.row
    for name, japanese in {**AGGREGATES, "unknown": "不明"}.items():
        _constant_row(sheet, Name(name, japanese), built_in()[f"ciria.aggregate.{name}"])
    sheet.end(one_page=True)
    return cells, Ref.at(sheet, top, 0, [[sheet.values[row, at] for at in range(3)] for row in range(top, sheet.row)])


def _constant_row(sheet: Sheet, name: str | Text, row: tuple[Constant, ...]) -> Ref:
    sheet.put(0, name, look.LABEL)
    cells = table(sheet, 1, [[constant.value for constant in row]])
    sheet.put(3, STATUSES[row[0].status], status_style(row[0].status))
    sheet.put(4, row[0].source, {**look.HELP, "font_size": 8})
    sheet.row += 1
    return cells


class _Page:
    def __init__(self, sheet: Sheet, example: _Example, working: Working, constants: Mapping[str, Ref]) -> None:
        self._sheet, self._example, self._working, self._constants = sheet, example, working, constants
        self._cells: dict[str, Ref] = {}

    def write(self, rocks: Ref) -> None:
        sheet = self._sheet
        sheet.paragraph(Text("CIRIA C766: {name}", name=self._example.name), look.TITLE)
        sheet.paragraph(_LEAD)
        sheet.heading(Text("Inputs"))
        self._inputs(rocks)
        sheet.heading(Text("Working"))
        for line in self._working.lines.values():
            if line.formula:
                self._line(line)
        sheet.heading(Text("Verdict"))
        self._verdicts()
        if not self._example.at_ends:
            self._t1()
        sheet.end(one_page=True)

    def _row(self, label: Text, symbol: str, unit: str, note: str | Text = "") -> None:
        """All but the value, which is in column 2."""
        sheet = self._sheet
        sheet.put(0, label, {**look.LABEL, "shrink": True})
        sheet.put(1, symbol, {**look.LABEL, "font_size": 9, "shrink": True})
        sheet.put(3, unit, {**look.CELL, "font_size": 9})
        sheet.put(4, note, {**look.HELP, "font_size": 8})
        sheet.row += 1

    def _inputs(self, rocks: Ref) -> None:
        sheet, example = self._sheet, self._example
        for symbol, value in example.given.items():
            label, unit, low, high = _INPUTS[symbol]
            cell = self._cells[symbol] = table(sheet, 2, [[value]])
            rule = {"validate": "decimal", "criteria": "between", "minimum": low, "maximum": high}
            sheet.worksheet.data_validation(*cell.cells[1:], rule)
            self._row(label, symbol, unit, Text("From {low:g} to {high:g}", low=low, high=high))
        chosen = rocks.values[list(AGGREGATES).index(example.aggregate)]
        rock = table(sheet, 2, [chosen[:1]])
        sheet.worksheet.data_validation(
            *rock.cells[1:], {"validate": "list", "source": [row[0] for row in rocks.values]}
        )
        self._row(Text("The coarse aggregate"), "", "")
        for column, (symbol, label, unit) in enumerate(
            [("alpha", *QUANTITIES["thermal_strain"]), ("stone", Text("Factor of the modulus"), "")], start=2
        ):
            self._cells[symbol] = formula(
                sheet, 2, f"VLOOKUP({rock},{rocks.seen_from(sheet)},{column},FALSE)", chosen[column - 1]
            )
            self._row(label, symbol, unit)
        self._cells["thermal_strain"] = self._cells["alpha"]
        if not example.at_ends:
            h, height = self._cells["h"], self._cells["H"]
            self._cells["An"] = formula(sheet, 2, f"{h}/1000*{height}", h.value / 1000 * height.value, digits(2))
            self._row(Text("Section of the wall"), "An", "m²", "h / 1000 × H")

    def _line(self, line: Line) -> None:
        if line.name in self._cells:
            return
        text = re.sub(r"\b[a-z]+(?=\()", lambda function: function[0].upper(), line.formula)
        cells = {
            symbol: (self._constants.get(term.constant) or self._cells[symbol]).seen_from(self._sheet)
            for symbol, term in line.terms.items()
        }
        text = text.translate(str.maketrans(_SPELLINGS)).format_map(cells)
        label, unit = QUANTITIES[line.name]
        places = 0 if line.value > 100 else _PLACES.get(unit, 3 if "width" in line.name else 2)
        self._cells[line.name] = formula(self._sheet, 2, text, line.value, digits(places))
        self._row(
            label, line.name.replace("thermal_strain", "alpha"), unit, line.symbols.replace("thermal_strain", "alpha")
        )

    def _verdicts(self) -> None:
        """A blank or a text among the inputs counts as zero in a formula, so nothing passes until all are in range."""
        sheet, at, values = self._sheet, self._cells, self._working
        ranges = [(at[symbol], *_INPUTS[symbol][2:]) for symbol in self._example.given]
        in_range = ",".join(f"ISNUMBER({cell}),{cell}>={low},{cell}<={high}" for cell, low, high in ranges)
        good, bad = Text("OK")(sheet.language), Text("NG")(sheet.language)
        inputs = formula(sheet, 2, f'IF(AND({in_range}),"{good}","{bad}")', good)
        self._row(Text("Every input is a number within its range"), "", "")
        for stage, when in STAGE_NAMES.items():
            yes, no = Text("likely")(sheet.language), Text("unlikely")(sheet.language)
            risk = at[f"risk_{stage}"]
            formula(sheet, 2, f'IF({risk}>1,"{yes}","{no}")', yes if risk.value > 1 else no)
            self._row(Text("{label} ({unit})", label=Text("Cracking"), unit=when), "", "", f"risk_{stage} > 1")

        has_steel = f"{at['steel']}>=MAX({at['least_steel_early']},{at['least_steel_late']})"
        is_narrow = f"{has_steel},{at['crack_width']}<={at['limit']}"
        enough = ciria_formulas.has_least_steel(values)
        for label, test, holds, note in (
            (Text("Minimum steel"), has_steel, enough, "steel ≥ max(least_steel_early, least_steel_late)"),
            (
                Text("Crack width, with the minimum steel"),
                is_narrow,
                enough and values["crack_width"] <= at["limit"].value,
                "crack_width ≤ limit",
            ),
        ):
            formula(sheet, 2, f'IF(AND({inputs}="{good}",{test}),"{good}","{bad}")', good if holds else bad)
            self._row(label, "", "", note)
        for word, colours in ((good, look.PASSED), (bad, look.FAILED)):
            style = sheet.book.workbook.add_format({key: colours[key] for key in ("bg_color", "font_color")})
            rule = {"type": "cell", "criteria": "==", "value": f'"{word}"', "format": style}
            sheet.worksheet.conditional_format(inputs.cells.first_row, 2, sheet.row - 1, 2, rule)

    def _t1(self) -> None:
        sheet = self._sheet
        sheet.heading(Text("T1 from the mix, by FEM"))
        sheet.paragraph(_T1_LEAD)
        h = self._cells["h"]
        arguments = [formula(sheet, 2, f"{h}/1000", h.value / 1000, digits(2))]
        self._row(Text("Thickness of the lift"), "", "m")
        for label, value, unit in (
            (Text("All the binder"), 355, "kg/m³"),
            (Text("steel, plywood, or any other cover. It stays on"), Name("plywood", "合板")(sheet.language), ""),
            (Text("Temperature when placed"), 20, "°C"),
            (Text("The day's mean air temperature"), 15, "°C"),
            (Text("Slag (ggbs), of the binder"), 50, "%"),
            (Text("Fly ash, of the binder"), 0, "%"),
        ):
            arguments.append(table(sheet, 2, [[value]]))
            self._row(label, "", unit)
        call(sheet, 2, "XT_CIRIA_T1", *arguments, style=digits(1))
        self._row(QUANTITIES["T1"][0], "", "K", "XT_CIRIA_T1")
