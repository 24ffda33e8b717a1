"""One value as a person typed it, in a cell or in TOML, to the value that is meant."""

from __future__ import annotations

import math
import re
from datetime import date, datetime, timedelta
from numbers import Real

from xlthermal import units
from xlthermal.text import say, tidy

_NUMBER = re.compile(r"([+-]?(?:\d+(?:[.,]\d+)*\.?|\.\d+)(?:e[+-]?\d+)?)\s*(.*)", re.IGNORECASE | re.DOTALL | re.ASCII)
_DATE = re.compile(
    r"(\d{4})\s*[-/.年]\s*(\d{1,2})\s*[-/.月]\s*(\d{1,2})\s*日?"
    r"(?:[\sT]*(\d{1,2})\s*(?::|時)\s*(?:(\d{1,2})\s*分?\s*(?::?\s*(\d{1,2})\s*秒?)?)?)?"
)
_NAMED_MONTH = re.compile(
    r"(?:(?P<day>\d\d?)[ -](?P<month>[a-z]{3,9})|(?P<leading>[a-z]{3,9})\.? (?P<trailing>\d\d?)),?[ -](?P<year>\d{4})\b",
    re.IGNORECASE,
)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_ERAS = {"令和": 2018, "平成": 1988, "昭和": 1925, "R": 2018, "H": 1988, "S": 1925}
_ERA_YEAR = re.compile(rf"({'|'.join(_ERAS)})\.? ?(\d\d?|元)(?=[年./-])", re.IGNORECASE)
_ERROR = re.compile(r"#(N/A|DIV/0!|VALUE!|REF!|NAME\?|NUM!|NULL!|SPILL!|CALC!|GETTING_DATA|[A-Z]+!)|Err:\d{3}$")
SERIAL_ZERO = datetime(1899, 12, 30)
_SERIALS = (1000, 110_000)  # the years 1902 to 2200
_LEAST_DATE_SERIAL = 20_000  # the year 1954; no run lasts so many days


class Unreadable(str):
    """Stands in a cell whose value is unknown, and says why."""


def is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and not tidy(value))


def is_error(value: object) -> bool:
    """Whether a cell holds an error value, or something else that cannot be read."""
    return isinstance(value, Unreadable) or (isinstance(value, str) and bool(_ERROR.match(value)))


def _readable(value: object) -> None:
    if is_error(value):
        raise ValueError(
            str(value) if isinstance(value, Unreadable) else say("the cell holds the error {value}", value=value)
        )


def shorten(value: object) -> str:
    """A value as it can stand in a message of one line."""
    text = " ".join(str(value).split())
    return text if len(text) <= 40 else text[:39] + "…"


def amount_in(text: str) -> re.Match[str] | None:
    """The digits and the unit, if a text is a number.

    >>> amount_in("10×10⁻⁶")[1], amount_in("1.2 x 10^3 mm")[1], amount_in("7²")
    ('10e-6', '1.2e3', None)
    """
    plain = tidy(re.sub("(?<=\\d)(?=[⁺⁻⁰¹²³⁴-⁹])", "^", text)).replace("−", "-")
    match = _NUMBER.fullmatch(re.sub(r"(?<=\d)\s*[×x*]\s*10\^(?=[+-]?\d)", "e", plain))
    return match if match and (not match[2] or units.is_unit(match[2])) else None


def has_unit(value: object) -> bool:
    return isinstance(value, str) and bool((match := amount_in(value)) and match[2])


def number(value: object, unit: str = "", unit_cell: str = "") -> float:
    """A number in `unit`. It was given in `unit_cell`, or in a unit typed after it. Raises ValueError.

    >>> number("２５０ mm", "m"), number(68, "°C", "°F")
    (0.25, 20.0)
    """
    if isinstance(value, str):
        _readable(value)
        if not (match := amount_in(value)):
            raise ValueError(say("'{value}' is not a number", value=shorten(value)))
        unit_cell = match[2] or unit_cell
        amount = _decimal(match[1], _comma_groups_thousands(tidy(unit_cell).casefold(), unit))
    elif isinstance(value, Real) and not isinstance(value, bool):
        amount = float(value) if abs(value) < 1e300 else math.inf  # type: ignore[operator]
    else:
        raise ValueError(say("'{value}' is not a number", value=shorten(value)))
    if not math.isfinite(amount):
        raise ValueError(say("'{value}' is not a finite number", value=shorten(value)))
    factor, offset = units.scaling(unit_cell, unit) if unit_cell else (1.0, 0.0)
    return amount if factor == 1 and not offset else float(f"{amount * factor + offset:.13g}")


def _comma_groups_thousands(given: str, wanted: str) -> bool:
    """No drawing gives thousandths of a millimetre, and those who write psi use no decimal comma."""
    return (given, wanted) == ("mm", "m") or given in ("psi", "lb/yd3")


def _decimal(digits: str, is_grouped: bool) -> float:
    if not is_grouped and re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", digits):
        whole, decimal = digits.replace(",", ""), digits.replace(",", ".")
        raise ValueError(
            say(
                "'{digits}' could be {whole} or {decimal}; write it without the comma",
                digits=digits,
                whole=whole,
                decimal=decimal,
            )
        )
    if re.fullmatch(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", digits):
        return float(digits.replace(",", ""))
    try:
        return float(digits.replace(",", "."))
    except ValueError:
        raise ValueError(say("'{value}' is not a number", value=shorten(digits))) from None


def text(value: object) -> str:
    """A name or a title. A whole number reads as its digits, as a cell shows it."""
    _readable(value)
    if isinstance(value, list | dict):
        raise ValueError(say("'{value}' is not a text", value=shorten(value)))
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return str(value).strip()


def _year_first(text: str) -> str:
    """Other spellings that leave no doubt about day and month.

    >>> [_year_first(text) for text in ("5 Oct 2026 9:30", "October 5, 2026", "20261005", "令和8年10月5日", "2026/10/5(月)")]
    ['2026-10-5 9:30', '2026-10-5', '2026-10-05', '2026年10月5日', '2026/10/5 ']
    """
    if named := _NAMED_MONTH.match(text):
        month = (named["month"] or named["leading"])[:3].lower()
        if month in _MONTHS:
            return (
                f"{named['year']}-{_MONTHS.index(month) + 1}-{named['day'] or named['trailing']}{text[named.end() :]}"
            )
    if era := _ERA_YEAR.match(text):
        text = f"{_ERAS[era[1].upper()] + int(era[2].replace('元', '1'))}{text[era.end() :]}"
    return re.sub(r"\([月火水木金土日]\)", " ", re.sub(r"^((?:19|20)\d\d)(\d\d)(\d\d)\b", r"\1-\2-\3", text))


def is_date(value: object) -> bool:
    """Whether a value that may be a date or a number of days is a date. A formula is given a date's serial number.

    >>> [is_date(value) for value in (21, "3 day", 46213.375, "2026/7/10", "7/10")]
    [False, False, True, True, True]
    """
    if isinstance(value, str):
        amount = amount_in(value)
        if amount is None:
            return bool(re.search(r"\d\s*[-/年月]|\d{4}", tidy(value)) or _ERA_YEAR.match(tidy(value)))
        return bool(re.match(r"(19|20)\d{6}$|\d{4}\.\d+\.", amount[0]))
    return isinstance(value, date) or (isinstance(value, int | float) and _LEAST_DATE_SERIAL <= value <= _SERIALS[1])


def date_time(value: object) -> datetime:
    """A local date and time: a date cell, a cell's serial number, or text with the year first.

    >>> date_time("2026年4月1日 10時30分")
    datetime.datetime(2026, 4, 1, 10, 30)
    """
    _readable(value)
    if isinstance(value, datetime):
        local = value.replace(tzinfo=None) + timedelta(microseconds=500_000 if value.year < 9999 else 0)
        return datetime(*local.timetuple()[:6])
    if isinstance(value, date):
        return datetime(value.year, value.month, value.day)
    if isinstance(value, int | float) and _SERIALS[0] <= value <= _SERIALS[1] and not 1900 <= value <= 2200:
        return SERIAL_ZERO + timedelta(seconds=round(value * 86400))
    match = _DATE.fullmatch(_year_first(tidy(value)).strip()) if isinstance(value, str) else None
    if match:
        year, month, day, hour, minute, second = (int(part or 0) for part in match.groups())
        try:
            if (hour, minute, second) == (24, 0, 0):
                return datetime(year, month, day) + timedelta(days=1)
            return datetime(year, month, day, hour, minute, second)
        except (ValueError, OverflowError) as error:
            raise ValueError(say("'{value}' is not a date: {error}", value=shorten(value), error=error)) from None
    raise ValueError(say("'{value}' is not a date with the year first, as in 2026-04-01 10:00", value=shorten(value)))
