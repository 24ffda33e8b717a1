"""The verdict and the progress of a run, in the terminal."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from xlthermal.errors import Fault
from xlthermal.pour.results.result import Result
from xlthermal.progress import Progress
from xlthermal.report import wording
from xlthermal.shown_units import places_of
from xlthermal.text import Language, Text, sentences, width
from xlthermal.verdict import VERDICTS

_QUIET_SECONDS = 1.0
_WHERE = Text("day {day:.2f}, in {block} at ({position})")
_EACH_MEMBER = Text("Each member in each lift, with its age in days in brackets:")
_NOTE = Text("Warning: {text}")


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(width, column)) for column in zip(*rows, strict=True)]
    cells = (
        [cell + " " * (room - width(cell)) for cell, room in zip(row, widths, strict=True) if room] for row in rows
    )
    return [("  " + "  ".join(row)).rstrip() for row in cells]


def notes(warnings: Iterable[Fault | str], language: Language) -> list[str]:
    return [_NOTE(language, text=warning) for warning in warnings]


def verdict(result: Result, language: Language) -> str:
    rows, units = [], wording.units_of(result.case)
    for check in result.checks:
        measure, extreme = check.measure, check.extreme
        value = units.amount(extreme.value, measure.unit, places_of(check)) if extreme else ""
        where = ""
        if extreme and wording.is_located(check):
            position = ", ".join(units.number(coordinate, "m", 2) for coordinate in extreme.position)
            where = _WHERE(language, day=extreme.day, block=extreme.block, position=position)
        rows.append(
            [measure.label(language), value, wording.limit(check, units), wording.outcome(check)(language), where]
        )
    lines = [result.case.analysis.title or "", *aligned(rows), *_members(result, language)]
    for table in result.conclusions.tables(units, language):
        lines += [table.title, *aligned([table.header, *table.rows]), sentences(*table.notes, language=language)]
    lines += [*wording.remarks(result, language), wording.overall(result, language)]
    lines += [f"  - {reason}" for reason in result.verdict_reasons]
    lines += notes(wording.other_warnings(result), language)
    return "\n".join(line.rstrip() for line in lines if line)


def _members(result: Result, language: Language) -> list[str]:
    measures, units = wording.columns_of(result), wording.units_of(result.case)
    header = [wording.LIFT, wording.MEMBER, wording.CAST, *(one.label for one in measures.values()), wording.VERDICT]
    rows = [[text(language) for text in header]]
    for member in result.members:
        cells = [member.casting.lift.name, wording.name_of(member, language), f"{member.cast:g}"]
        for key, measure in measures.items():
            value, places, age = wording.member_value(member, key)
            shown = units.amount_or_dash(value, measure.unit, places)
            cells.append(shown if age is None else f"{shown} ({age:.1f})")
        rows.append([*cells, VERDICTS[member.verdict](language)])
    return [_EACH_MEMBER(language), *aligned(rows)]


@contextmanager
def progress_bar(language: Language) -> Iterator[Progress]:
    """Progress on standard error, which appears only once a run has taken a second, or says that it will."""
    began, label = time.monotonic(), Text("Solving")(language)
    bar: Any = None
    told = -1

    def advance(fraction: float) -> None:
        nonlocal bar, told
        if fraction > 0 and time.monotonic() - began < _QUIET_SECONDS:
            return
        if not sys.stderr.isatty():
            if int(10 * fraction) > told:
                told = int(10 * fraction)
                print(f"{label}: {fraction:.0%}", file=sys.stderr, flush=True)
            return
        if bar is None:
            from rich.console import Console
            from rich.progress import Progress as Bar

            bar = Bar(console=Console(stderr=True), transient=True, redirect_stdout=False)
            bar.add_task(label, total=1)
            bar.start()
        bar.update(bar.task_ids[0], completed=fraction)

    try:
        yield advance
    finally:
        if bar is not None:
            bar.stop()
