"""One synthetic record, written in layouts that are mixed at random."""

import csv
import io
import random
from datetime import datetime, timedelta
from typing import NamedTuple

DATES = ("%Y-%m-%d", "%Y/%m/%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%m/%d/%y", "%y-%m-%d", "%d-%b-%y", "%b %d, %Y")
DATES += ("%Y年%m月%d日", "%Y%m%d")
TIMES = ("%H:%M", "%H:%M:%S", "%I:%M %p", "%I:%M:%S %p", "%H:%M:%S.000", "%H時%M分")
PREAMBLES = (
    [],
    [["Plot Title: pier 2"]],
    [["Model", "X100"], ["Start time", "2020-01-01", "09:00:00"], ["Interval", "30"], []],
    [["latitude", "longitude", "elevation"], [35.1, 139.2, 12], []],
    [["CH", "Input", "High", "Low"], ["CH8", "TC", 100, 0], ["CH9", "TC", 100, 0], ["Data"]],
)
SITE = 9  # hours ahead of UTC


class Layout(NamedTuple):
    data: bytes
    start: datetime
    hours: list[float]
    celsius: list[float]
    is_dated: bool
    sensor: str | None
    """The name that its rows have, if the table has those of two sensors."""
    may_be_refused: str | None
    """What a refusal would have to name."""


def spelled(when, pattern):
    """As strftime, which on Windows cannot write Japanese."""
    return when.strftime(pattern.encode("unicode_escape").decode()).encode().decode("unicode_escape")


def clock(rng, start, times):
    """The clock's columns by heading, whether they are dates, and whether their order is open."""
    date, time = rng.choice(DATES), rng.choice(TIMES)
    is_open = date[:2] != "%Y" and "%b" not in date
    kind = rng.choice(
        ["joined"] * 3 + ["split"] * 3 + ["parts", "hour", "half", "zone", "serial", "unix", "hours", "hms"]
    )

    def each(pattern):
        return [spelled(when, pattern) for when in times]

    seconds = [int((when - start).total_seconds()) for when in times]
    if kind == "joined":
        return {rng.choice(["Date Time", "timestamp", "日時", "when"]): each(f"{date} {time}")}, True, is_open
    if kind == "split":
        return {rng.choice(["Date", "日付"]): each(date), rng.choice(["Time", "時刻"]): each(time)}, True, is_open
    if kind == "half":
        return {"Date": each(date), "Time": each("%I:%M"), "AM/PM": each("%p")}, True, is_open
    if kind == "hour":
        return {"Date": each(date), "Hour": each("%H"), "Minute": each("%M")}, True, is_open
    if kind == "parts":
        names = rng.choice([("Year", "Month", "Day", "Hour", "Minute"), ("年", "月", "日", "時", "分")])
        return dict(zip(names, map(each, ("%Y", "%m", "%d", "%H", "%M")), strict=True)), True, False
    if kind == "zone":
        hours, mark = rng.choice([(0, "Z"), (SITE, "+09:00"), (-5, "-0500"), (5.5, "+05:30")])
        return (
            {"time": [f"{when + timedelta(hours=hours - SITE):%Y-%m-%dT%H:%M:%S}{mark}" for when in times]},
            True,
            False,
        )
    if kind == "serial":
        return {"date": [round((when - datetime(1899, 12, 30)) / timedelta(1), 8) for when in times]}, True, False
    if kind == "unix":
        return {"timestamp": [int((when - datetime(1970, 1, 1, SITE)).total_seconds()) for when in times]}, True, False
    if kind == "hms":
        return {"Elapsed": [f"{s // 3600:02}:{s // 60 % 60:02}:00" for s in seconds]}, False, False
    heading, size = rng.choice(
        [("time_h", 3600), ("Time (min)", 60), ("経過時間(h)", 3600), ("t [s]", 1), ("millis", 0.001)]
    )
    return {heading: [s / size for s in seconds]}, False, False


def _more_columns(name, count, rng):
    """Columns that are no temperatures. With "Sensor", the rows of a second sensor are added."""
    return {
        "Sensor": ["mast"] * count,
        f"{name} maturity (°C-hrs)": [20.5 * n for n in range(count)],
        "my notes": [rng.choice(["", "", "rain", "covers checked"]) for _ in range(count)],
    }


def layout(seed, name):
    """`name` heads the column of temperatures."""
    rng = random.Random(seed)
    start = datetime(2026, rng.randint(1, 12), rng.randint(1, 28), rng.randint(0, 23))
    hours = [n * step for step in [rng.choice([0.5, 1.0, 3.0])] for n in range(rng.choice([6, 20, 60]))]
    celsius = [round(20 + 30 * hour / (hour + 12), 1) for hour in hours]
    columns, is_dated, is_open = clock(rng, start, [start + timedelta(hours=hour) for hour in hours])

    is_fahrenheit = rng.random() < 0.4
    scale = "F" if is_fahrenheit else "C"
    mark = rng.choice([f" (°{scale})", f" [deg{scale}]", f"_deg{scale}", f" (*{scale})", "row", "row", "column", ""])
    heading = name + (mark if mark not in ("row", "column") else "")
    columns[heading] = [round(1.8 * value + 32, 2) if is_fahrenheit else value for value in celsius]
    extras = {"No.": range(1, len(hours) + 1), "RH (%)": [55.5] * len(hours), "Status": ["OK"] * len(hours)}
    columns |= {key: own for key, own in extras.items() if rng.random() < 0.4}
    if mark == "column":
        columns["Unit"] = [scale] * len(hours)
    columns |= {key: own for key, own in _more_columns(name, len(hours), rng).items() if rng.random() < 0.25}
    order = rng.sample(list(columns), len(columns)) if rng.random() < 0.5 else list(columns)
    rows = [[columns[key][n] for key in order] for n in range(len(hours))]
    if "Sensor" in columns and len(hours) > 6:
        other = {"Sensor": "spare", heading: 41.0}
        spare = [[other.get(key, cell) for key, cell in zip(order, row, strict=True)] for row in rows]
        rows = rng.choice([rows + spare, [row for pair in zip(rows, spare, strict=True) for row in pair]])
    elif len(hours) > 6 and rng.random() < 0.3:
        lost = rng.randrange(2, 5)
        rows[lost][order.index(heading)] = "M" if name == "temp" else 185.0 if is_fahrenheit else 85.0
        del hours[lost], celsius[lost]
    if rng.random() < 0.15:
        rows.reverse()
    if rng.random() < 0.3:
        rows.insert(rng.randrange(1, len(rows)), rng.choice([[], ["logger checked"], order]))
    units = [[rng.choice([scale, f"°{scale}"]) if key == heading else "" for key in order]] if mark == "row" else []
    rows = [*rng.choice(PREAMBLES), order, *units, *rows, *rng.choice([[], [["End of file"]], [[], []]])]

    delimiter, text = rng.choice(",,;\t"), io.StringIO()
    if delimiter == ";":
        rows = [[str(cell).replace(".", ",") if isinstance(cell, float) else cell for cell in row] for row in rows]
    quoting, end = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]), rng.choice(["\n", "\r\n"])
    csv.writer(text, delimiter=delimiter, quoting=quoting, lineterminator=end).writerows(rows)
    is_western = max(text.getvalue()) <= "ÿ"
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp932", *["cp1252"] * is_western])
    causes = [
        cause
        for cause, holds in (("order", is_open), ("unit", not mark and (is_fahrenheit or name == "temp")))
        if holds
    ]
    sensor = "mast" if "Sensor" in columns and len(hours) > 6 else None
    return Layout(text.getvalue().encode(encoding), start, hours, celsius, is_dated, sensor, "|".join(causes) or None)
