"""A column of dates and times, in any spelling, as numbers.

A long record has few shapes, such as ``99/99/9999 9:99 pm``. Each shape is matched once, and the digits of all its
rows are then taken together. No order of day and month is guessed here.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from datetime import datetime, time, timedelta
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np

from xlthermal.arrays import Array
from xlthermal.files.values import SERIAL_ZERO

DAY = 86400
ORDERS = ("ymd", "dmy", "mdy")
ZONES = {"z": 0, "utc": 0, "gmt": 0, "jst": 9, "kst": 9, "cet": 1, "cest": 2, "mez": 1, "mesz": 2}
ZONES |= {"est": -5, "edt": -4, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7}
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_ERAS = {"令和": 2018, "r": 2018, "平成": 1988, "h": 1988, "昭和": 1925}
_SERIAL_OF_1970 = 25569
_LONGEST = 48  # letters
_NINES = bytes.maketrans(b"012345678", b"9" * 9)

_MONTH = rf"(?P<name>{'|'.join(_MONTHS)})[a-z]*\.?"
_YEAR = r"(?P<y>\d{4}|\d\d)(?!\d)"
_DATES = (
    r"(?P<y>\d{4}) ?[-/.年] ?(?P<m>\d\d?) ?[-/.月] ?(?P<d>\d\d?)(?!\d) ?日?",
    rf"(?P<era>{'|'.join(_ERAS)})(?P<y>\d\d?)[./年](?P<m>\d\d?)[./月](?P<d>\d\d?)(?!\d)日?",
    r"(?P<y>\d\d)年(?P<m>\d\d?)月(?P<d>\d\d?)日",
    r"(?P<y>\d{4})(?P<m>\d\d)(?P<d>\d\d)",
    rf"(?P<y>\d{{4}})[-/ ]{_MONTH}[-/ ](?P<d>\d\d?)(?!\d)",
    rf"(?P<d>\d\d?)[-/. ]*{_MONTH}[-/, ]*{_YEAR}",
    rf"{_MONTH}[-/ ](?P<d>\d\d?)[-/, ]+{_YEAR}",
    r"(?P<a>\d\d?)[-/.] ?(?P<b>\d\d?)[-/.] ?(?P<c>\d{4}|\d\d)(?!\d)",
)
_HALF = r"[ap]\.? ?m\.?|午前|午後"
_SECONDS = r"(?:(?P<s>\d\d?)(?:[.,:](?P<tenths>\d)\d*)?)?"
_TIME = rf"(?P<before>{_HALF})? ?(?P<h>\d\d?) ?(?:[:時] ?(?P<min>\d\d?)? ?(?:[:分] ?{_SECONDS}[秒s]?)?)? ?(?P<after>{_HALF})?"
_PACKED_TIME = r"(?P<h>\d\d)\.?(?P<min>\d\d)(?:\.?(?P<s>\d\d))?"
_ZONE = rf" *\(?(?:(?P<zone>{'|'.join(ZONES)})|[a-z]{{2,3}}t)? ?(?:(?P<sign>[+-])(?P<zone_h>\d\d?):?(?P<zone_min>\d\d)?)?\)?"
_WEEKDAY = r"'?(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? *)?"
_OTHERS = (
    r"(?P<serial>\d{4,6}(?:\.\d+)?)",
    r"(?P<unix>\d{10}\.\d+|\d{13})",
    r"(?P<y>\d{4})[-/年](?P<m>\d\d?)月?",
    rf"{_WEEKDAY}{_MONTH} +(?P<d>\d\d?) {_TIME}{_ZONE} (?P<y>\d{{4}})",
    rf"'?(?=.*[:時m]){_TIME}{_ZONE}",
    rf"(?:(?P<days>\d{{1,4}})(?: ?(?:days?|d|日),? ?|[. ]))?(?P<h>\d{{1,5}}):(?P<min>\d\d)(?::{_SECONDS})?",
)


@cache
def _patterns() -> list[re.Pattern[str]]:
    dates = [rf"{_WEEKDAY}{date}(?: ?\([月火水木金土日]\))?" for date in _DATES]
    timed = [rf"{date}[ ,t_:-]*{clock}{_ZONE}" for clock in (_TIME, _PACKED_TIME) for date in dates]
    time_first = [rf"(?=\d+:){_TIME}[ ,]+{date}" for date in dates]
    return [re.compile(pattern, re.ASCII) for pattern in (*_OTHERS, *dates, *timed, *time_first)]


@lru_cache(maxsize=4096)
def match_of(shape: str) -> re.Match[str] | None:
    if "9" not in shape or len(shape) > _LONGEST:
        return None
    return next(filter(None, (pattern.fullmatch(shape) for pattern in _patterns())), None)


def text_of(cell: Any) -> str:
    """A worksheet's date, time or number as a text file would have it."""
    if cell is None or isinstance(cell, str):
        return cell or ""
    if isinstance(cell, datetime) and cell.year <= 1900:  # a duration, which the sheet shows as a date
        cell = (
            cell.replace(tzinfo=None)
            - SERIAL_ZERO
            - timedelta(days=datetime(1900, 1, 1) <= cell < datetime(1900, 3, 1))
        )
    if isinstance(cell, timedelta):
        seconds = round(cell.total_seconds())
        return f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    if isinstance(cell, time | datetime):
        return cell.isoformat()
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)


def shape_of(text: str) -> str:
    return text.encode("utf-8", "replace").translate(_NINES).decode()


class Shapes(NamedTuple):
    texts: list[str]
    """The cells, in plain lower case."""
    shapes: list[str]
    numbers: Array
    """Each cell's place in `shapes`."""

    @classmethod
    def of(cls, cells: Sequence[Any]) -> Shapes:
        try:
            joined = "\n".join(cells)
        except TypeError:
            joined = ""
        if not joined or joined.count("\n") >= len(cells):
            joined = "\n".join(text_of(cell).replace("\n", " ") for cell in cells)
        joined = unicodedata.normalize("NFKC", joined).lower().replace("元年", "1年").replace("\ufeff", "")
        if any(spaces in f"\n{joined}\n" for spaces in ("  ", " \n", "\n ", "\t")):
            joined = "\n".join(" ".join(text.split()) for text in joined.split("\n"))
        each = shape_of(joined).split("\n")
        places = {shape: place for place, shape in enumerate(dict.fromkeys(each))}
        return cls(joined.split("\n"), list(places), np.fromiter(map(places.__getitem__, each), np.intp, len(each)))


def days_of(year: Array, month: Array, day: Array) -> Array:
    """Return days since 1970, with NaN where there is no such date."""
    is_sound = (year >= 1000) & (year <= 9998) & (month >= 1) & (month <= 12) & (day >= 1)
    is_sound &= (year == np.floor(year)) & (month == np.floor(month)) & (day == np.floor(day))
    months = np.where(is_sound, 12 * (year - 1970) + month - 1, 0).astype(np.int64)
    lowest = months.min(initial=0)
    firsts = np.arange(lowest, months.max(initial=0) + 2).astype("datetime64[M]").astype("datetime64[D]").astype(float)
    days = firsts[months - lowest] + day - 1
    return np.where(is_sound & (days < firsts[months - lowest + 1]), days, np.nan)


def full_year(year: Array) -> Array:
    """Expand two-digit years to 1969 to 2068, as POSIX does."""
    return np.where(year < 69, year + 2000, np.where(year < 100, year + 1900, year))


class Stamps:
    """The dates and times of a column. Each array has a value for each cell, and NaN where the cell does not give it."""

    def __init__(self, cells: Shapes) -> None:
        self.days, self.seconds, self.zones = np.full((3, len(cells.texts)), np.nan)
        self.open = np.full((3, len(cells.texts)), np.nan)
        """The three numbers of a date whose order is not known."""
        self.has_halves = False
        """Whether any time says a.m. or p.m."""
        letters = np.array(cells.texts, dtype=f"U{min(max(map(len, cells.shapes)) or 1, _LONGEST)}")
        codes = letters.view(np.uint32).reshape(len(letters), -1)
        for number, shape in enumerate(cells.shapes):
            if match := match_of(shape):
                rows = np.flatnonzero(cells.numbers == number)
                self._read(match, rows, letters, codes if len(rows) == len(codes) else codes[rows])

    def _read(self, match: re.Match[str], rows: Array, letters: Array, codes: Array) -> None:
        given = {name: text for name, text in match.groupdict().items() if text}

        def field(name: str, default: float = 0.0) -> Array:
            if name not in given:
                return np.full(len(rows), default)
            total = np.zeros(len(rows))
            for place in range(*match.span(name)):
                total = 10 * total + codes[:, place] - ord("0")
            return total

        if "serial" in given:
            serials = letters[rows].astype(float)
            is_date = (serials >= 1000) & (serials <= 110_000) & ~((serials >= 1900) & (serials <= 2200))
            self._set_from_seconds(rows, np.where(is_date, (serials - _SERIAL_OF_1970) * DAY, np.nan))
            return
        if "unix" in given or (match.string == "9" * 10 and not _is_packed(field("y"), field("m"), field("d"))):
            self._set_from_seconds(rows, letters[rows].astype(float) / (1000 if match.string == "9" * 13 else 1))
            self.zones[rows] = 0
            return
        if "y" in given:
            year = field("y") + _ERAS[given["era"]] if "era" in given else full_year(field("y"))
            month = field("m", _MONTHS.index(given["name"]) + 1 if "name" in given else 0)
            self.days[rows] = days_of(year, month, field("d", 1))
        elif "a" in given:
            self.open[:, rows] = field("a"), field("b"), field("c")
        if "h" in given:
            hour, minute, second = field("h"), field("min"), field("s")
            if half := given.get("before") or given.get("after"):
                self.has_halves = True
                hour = in_half(hour, np.array(half[0] == "p" or half == "午後"))
            seconds = DAY * field("days") + 3600 * hour + 60 * minute + second + (field("tenths") >= 5)
            is_sound = (minute < 60) & (second <= 60) & ((seconds <= DAY) | given.keys().isdisjoint("ya"))
            self.seconds[rows] = np.where(is_sound, seconds, np.nan)
            self.days[rows[~is_sound | np.isnan(seconds)]] = self.open[:, rows[~is_sound | np.isnan(seconds)]] = np.nan
        if "sign" in given:
            self.zones[rows] = (field("zone_h") + field("zone_min") / 60) * (-1 if given["sign"] == "-" else 1)
        elif "zone" in given:
            self.zones[rows] = ZONES[given["zone"]]

    def _set_from_seconds(self, rows: Array, seconds: Array) -> None:
        """Set the day and the time of day of some rows, from seconds since 1970."""
        self.days[rows] = np.floor(np.round(seconds) / DAY)
        self.seconds[rows] = np.round(seconds) - DAY * self.days[rows]

    def days_in(self, order: str) -> Array:
        """Return each cell's day, reading ambiguous dates such as 01/02/03 in the given order."""
        year, month, day = (self.open[order.index(part)] for part in "ymd")
        return np.where(np.isnan(year), self.days, days_of(full_year(year), month, day))


def in_half(hour: Array, is_afternoon: Array) -> Array:
    """Convert hours on the 12-hour clock to the 24-hour clock."""
    return np.where(hour <= 12, hour % 12 + 12 * is_afternoon, np.where(is_afternoon, hour, np.nan))


def _is_packed(year: Array, month: Array, day: Array) -> bool:
    """Whether ten digits are a date and an hour, and not seconds since 1970."""
    return bool(np.mean((year >= 1850) & np.isfinite(days_of(year, month, day))) > 0.9)
