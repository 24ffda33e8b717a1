"""The design as it was drawn beside the design as it is built: what was changed, and what that gives."""

from __future__ import annotations

from collections.abc import Iterator

from xlthermal import schema
from xlthermal.codes.member import PEAK
from xlthermal.pour.results.member_result import MemberResult
from xlthermal.pour.results.result import AsDrawn, Result
from xlthermal.report import labels
from xlthermal.report.names import Names
from xlthermal.report.page import CELL, NONE, NOTE, Cell, Page, Row
from xlthermal.report.pages.calculation import Calculation
from xlthermal.report.pages.inputs import ITEM, cell_of, unit_of
from xlthermal.schema import Document, columns
from xlthermal.shown_units import places_of
from xlthermal.text import Text
from xlthermal.verdict import VERDICTS

_BEFORE, _AFTER = Text("As drawn"), Text("As built")
_SOURCE = Text(
    "The design as drawn is the case {name}, solved in the same run. Each design is judged by its own limits."
)
_NO_CHANGE = Text("The two cases have the same inputs.")
_NOT_DESIGN = ("format", "title", "as_drawn", "units", "checked_by", "study", "sampling", "probes")
"""Keys and tables that change no verdict."""


def write(page: Page, calculation: Calculation) -> None:
    if (drawn := calculation.result.as_drawn) is None:
        return
    page.heading(Text("The design as drawn, and as built"))
    if changes := list(_changes(page, drawn, calculation.result)):
        page.table([Text("What was changed"), _BEFORE, _AFTER], changes, [2, 1, 1])
    else:
        page.paragraph(_NO_CHANGE, NOTE)
    page.gap()
    page.table([ITEM, _BEFORE, _AFTER], _results(page, (drawn.result, calculation.result)), [2, 1, 1])
    page.paragraph(_SOURCE(page.language, name=drawn.origin), NOTE)


def _by_name(case: Document, table: str) -> dict[str, schema.Row]:
    """A row with no name goes by its number."""
    rows, many = case.rows(table), case.declared[table].many
    return {getattr(row, "name", str(number) if many else ""): row for number, row in enumerate(rows, start=1)}


def _changes(page: Page, drawn: AsDrawn, built: Result) -> Iterator[Row]:
    before, after, cases = drawn.typed, built.form or built.case.typed, (drawn.result.case, built.case)
    for name, table in after.declared.items():
        old, new = _by_name(before, name), _by_name(after, name)
        for row in () if name in _NOT_DESIGN else old | new:
            for key, column in columns(table).items():
                pair = [getattr(rows.get(row), key, None) for rows in (old, new)]
                is_given = any(rows[row].gives(key) for rows in (old, new) if row in rows)
                if is_given and pair[0] != pair[1] and key not in (*_NOT_DESIGN, "name"):
                    which = labels.of_value(columns(table)["name"], row, after) if "name" in columns(table) else row
                    parts = (labels.of_table(table), which, labels.of_key(table, key))
                    label = " / ".join(one(page.language) if isinstance(one, Text) else one for one in parts if one)
                    if unit := unit_of(page, column.key.unit):
                        label = Text("{label} ({unit})", label=label, unit=unit)(page.language)
                    yield Row(
                        [label, *(cell_of(page, case, column, value) for case, value in zip(cases, pair, strict=True))]
                    )


def _results(page: Page, designs: tuple[Result, Result]) -> Iterator[Row]:
    """A member that only one design has, as when a lift is divided, has a dash in the other."""
    members = [{Names(one, page.language).of_member(own): own for own in one.members} for one in designs]
    for name in members[0] | members[1]:
        pair = [own.get(name) for own in members]
        checks = [check for member in filter(None, pair) for check in member.checks]
        judged = {check.name: check.measure for check in checks if check.limit is not None or check.name == PEAK}
        for key, measure in judged.items():
            label = f"{name} / {page.units.label(measure.label, measure.unit)(page.language)}"
            yield Row([label, *(_value(page, member, key) for member in pair)])
    yield Row([Text("Verdict"), *(page.verdict(VERDICTS[one.verdict], one.verdict) for one in designs)])


def _value(page: Page, member: MemberResult | None, key: str) -> Cell:
    check = next((check for check in member.checks if check.name == key), None) if member else None
    if check is None or check.extreme is None:
        return Cell(NONE)
    style = CELL if check.verdict in ("pass", None) else page.verdict(None, check.verdict).style
    return page.number(check.extreme.value, check.measure.unit, places_of(check), style)
