"""``xlthermal inspect``."""

from __future__ import annotations

import json
from pathlib import Path

from xlthermal.cad import Entry, ModelFile, entries_of
from xlthermal.commands.audience import Answer, Audience
from xlthermal.report.terminal import aligned
from xlthermal.text import say


def inspect(path: Path, audience: Audience) -> None:
    entries = entries_of(ModelFile(path))
    listed = {"solids": [entry._asdict() for entry in entries]}
    audience.answer(Answer(lambda: _table(entries), lambda: json.dumps(listed, indent=2)))


def _table(entries: tuple[Entry, ...]) -> str:
    if not entries:
        return say("The file holds no solid.")
    columns = {
        say("Solid", context="in a CAD file"): [entry.name for entry in entries],
        say("Bottom (m)"): [_number(entry.bottom) for entry in entries],
        say("Top (m)"): [_number(entry.top) for entry in entries],
        say("Volume (m³)"): [_number(entry.volume) for entry in entries],
        say("Part of"): [entry.assembly for entry in entries],
        "GlobalId": [entry.global_id for entry in entries],
        say("Not used, because"): [entry.remark for entry in entries],
    }
    filled = [[title, *cells] for title, cells in columns.items() if any(cells)]
    return "\n".join(aligned(list(zip(*filled, strict=True))))


def _number(value: float | None) -> str:
    return "" if value is None else f"{value:z.3f}"
