"""From plain tables to a checked case, with every fault listed at once."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from xlthermal.errors import Fault, InputError, KeyPath
from xlthermal.pour import checks, doubts
from xlthermal.pour.case import REQUIRED_TABLES, TABLES, Case
from xlthermal.pour.layout import Layout
from xlthermal.pour.schema import Column, Row, columns
from xlthermal.text import hint

_BOUNDS = {"greater_than": "more than", "greater_than_equal": "at least", "less_than_equal": "at most"}


class Checked(NamedTuple):
    layout: Layout
    warnings: tuple[Fault, ...]


def check(tables: Mapping[str, Any], unread: Collection[Fault] = ()) -> Checked:
    """Check tables that are shaped as in a TOML file, with known keys and in our units.

    `unread` are the faults that a reader found. The values at those places count as unknown. A fault
    with no cause only marks such a place: its cause is told elsewhere.
    """
    unknown = {fault.place for fault in unread}
    faults = list(unread)
    rows: dict[str, Any] = {}
    for name, table in TABLES.items():
        if tables.get(name) and table.many:
            rows[name] = tuple(_row(table, row, (name, i), unknown, faults) for i, row in enumerate(tables[name]))
        elif tables.get(name):
            rows[name] = _row(table, tables[name], (name,), unknown, faults)
        elif name in REQUIRED_TABLES or (name,) in unknown:
            rows[name] = (_blank(table),) if table.many else _blank(table)
            if (name,) not in unknown:
                faults.append(Fault((name,), "this table is missing or empty"))
    case = Case(**rows)

    # A row with faults lacks those attributes, so a check that needs one of them stops there.
    lacking = (AttributeError,) if faults else ()
    for found in checks.of_tables(case):
        with suppress(*lacking):
            faults.extend(found)
    layout = None
    with suppress(*lacking):
        if not any(checks.misshapen(case)):
            layout = Layout(case)
    for found in checks.of_layout(layout) if layout else ():
        with suppress(*lacking):
            faults.extend(found)
    if faults or layout is None:
        raise InputError(dict.fromkeys(fault for fault in faults if fault.cause))
    return Checked(layout, tuple(doubts.of_case(layout)))


def _blank(table: type[Row]) -> Row:
    return _partial(table, {}, columns(table))


def _partial(table: type[Row], values: Mapping[str, Any], bad: Collection[str]) -> Row:
    row = table.model_construct(**values)
    for name in bad:
        row.__dict__.pop(name, None)
    return row


def _row(
    table: type[Row],
    values: Mapping[str, Any],
    path: KeyPath,
    unknown: Collection[object],
    faults: list[Fault],
) -> Row:
    bad = {name for name in columns(table) if (*path, name) in unknown} if unknown else set()
    try:
        row = table.model_validate(values)
        if not bad:
            return row
    except ValidationError as error:
        faults.extend(_faults(table, error, path, bad))
    return _partial(table, values, bad)


def _faults(table: type[Row], error: ValidationError, path: KeyPath, bad: set[str]) -> Iterator[Fault]:
    """One fault for each key, which is added to `bad`."""
    for details in error.errors():
        name = str(details["loc"][0])
        if name not in bad:
            bad.add(name)
            yield Fault((*path, name), _cause(columns(table)[name], details))


def _cause(column: Column, details: ErrorDetails) -> str:
    value, key = details["input"], column.key
    if details["type"] == "missing":
        return "a value is needed"
    if details["type"] in _BOUNDS:
        (bound,) = details["ctx"].values()
        unit = f" {key.unit}" if key.unit else ""
        advice = f"; {key.advice}" if key.advice else ""
        return f"{value:g}{unit} is impossible: it must be {_BOUNDS[details['type']]} {bound:g}{advice}"
    if column.choices:
        return f"'{value}' is not known; {hint(str(value), column.choices)}"
    return f"'{value}' cannot be used: {details['msg'].lower()}"
