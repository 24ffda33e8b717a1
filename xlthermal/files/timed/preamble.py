"""What the lines above a table say about it."""

from __future__ import annotations

import re
from contextlib import suppress
from datetime import datetime
from itertools import pairwise

from xlthermal.files import values
from xlthermal.files.table import Grid
from xlthermal.files.timed import headings
from xlthermal.files.timed.cells import Kind, kind_of, plain
from xlthermal.text import fold

_NAMES = (
    "comment",
    "name",
    "label",
    "sensor",
    "location",
    "signal_name",
    "コメント",
    "名称",
    "測点",
    "信号名",
    "信号名称",
)


class Preamble:
    def __init__(self, rows: Grid) -> None:
        self.rows = [texts for row in rows if any(texts := [plain(cell) for cell in row])]
        self.lines = [" ".join(filter(None, row)) for row in self.rows]
        self.text = "\n".join(self.lines)

    def number(self, *names: str) -> float | None:
        """Find the number that stands under one of these names, or after it."""
        under = [pair for above, below in pairwise(self.rows) for pair in zip(above, below, strict=False)]
        for name in names:
            for label, value in under:
                if fold(label) == name and sum(map(bool, self._row_of(label))) > 2:
                    with suppress(ValueError):
                        return float(value)
            pattern = rf"(?<![a-z] ){name.replace('_', '[ _]')}(?: ?\([^)]*\))?[ :=]+([+-]?\d+\.?\d*)(?![\d:])"
            if after := re.search(pattern, self.text.casefold()):
                return float(after[1])
        return None

    def _row_of(self, label: str) -> list[str]:
        return next(row for row in self.rows if label in row)

    def zone(self) -> float | None:
        """Return the time zone of the table's clock, in hours ahead of UTC."""
        if (seconds := self.number("utc_offset_seconds")) is not None:
            return seconds / 3600
        if (hours := self.number("time_zone", "timezone")) is not None and abs(hours) <= 14:
            return hours
        told = (line for line in self.lines if re.search(r"time ?zone|タイムゾーン|時差|\bin utc\b", line.casefold()))
        return next((zone for line in told if (zone := headings.zone_in(line)) is not None), None)

    def temperature_unit(self) -> str | None:
        """Return the unit of temperature that the lines about units name, if they all agree."""
        told = [
            line
            for line in self.lines
            if re.search(r"\bunits?\b|_unit_|\bin (°|deg|fahr)|単位|einheit", line.casefold())
        ]
        found = {headings.temperature_unit(re.sub(r"(?<=[ :=])([CF])$", r"(\1)", line)) for line in told} - {None}
        return found.pop() if len(found) == 1 else None

    def year_and_month(self) -> dict[str, int]:
        """Read the year, month and day from a title such as 2026年1月, for a table that numbers only its days or hours."""
        title = re.search(r"(\d{4})年(?: ?(\d\d?)月(?: ?(\d\d?)日)?)?", self.text)
        parts = zip(("year", "month", "day"), title.groups() if title else (), strict=False)
        return {part: int(digits) for part, digits in parts if digits}

    def start(self) -> datetime | None:
        """When the record began, if a line such as "Start time" says so. LabVIEW has one line "Date" and one "Time"."""
        text = re.sub(r"(?m)^date (\S+)\ntime ", r"start \1 ", self.text.casefold())
        told = re.search(r"(?:start|trigger|開始|トリガ)[^\d\n]*?('\d\d|\d{4})([-/.]\d+[-/.]\d+)[ t](\d+:\d\d)", text)
        with suppress(ValueError):
            return values.date_time(told.expand(r"\1\2 \3").replace("'", "20")) if told else None
        return None

    def counts_seconds(self, heading: str) -> bool:
        """Whether a column with no unit holds seconds, as "Time" does in Hioki's files and "X_Value" in LabVIEW's."""
        if heading == "x_value":
            return "x_dimension time" in self.text.casefold()
        return heading in ("time", "時間") and bool(re.search(r"trigger time|トリガ時刻", self.text.casefold()))

    def names_of(self, at: int, heading: str, width: int) -> list[str]:
        """What the user called a channel: in a list of channels, or in a row that has a cell for each."""
        channel = re.sub(r" ?[(\[].*", "", heading)
        listed = [
            row[place]
            for number, head in enumerate(self.rows)
            for place, text in enumerate(head)
            if place and fold(text) in _NAMES
            for row in self.rows[number + 1 :]
            if channel and row[0] == channel and place < len(row)
        ]
        across = [row for row in self.rows if sum(map(bool, row)) > 1 and width <= len(row) and not any(row[width:])]
        named = [row[at] for row in across if fold(row[0]) in _NAMES or (row in self.rows[-2:] and width > 2)]
        return [name for name in (*listed, *named) if kind_of(name) == Kind.WORD]
