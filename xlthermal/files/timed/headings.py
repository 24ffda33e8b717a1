"""What the texts over a column say: its unit, its zone, and whether it tells the time or counts the rows."""

from __future__ import annotations

import re
from collections.abc import Iterable

from xlthermal import units
from xlthermal.files.timed.stamps import ZONES
from xlthermal.text import tidy

CELSIUS, FAHRENHEIT, KELVIN = "°C", "°F", "K"
TIME_UNITS = {
    **dict.fromkeys(("day", "days", "d", "日", "日数", "経過日数"), "day"),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours", "時間"), "h"),
    **dict.fromkeys(("min", "mins", "minute", "minutes", "分"), "min"),
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds", "秒"), "s"),
    **dict.fromkeys(("ms", "msec", "millis", "millisecond", "milliseconds", "ミリ秒"), "ms"),
}
_PARTS = {
    "year": "year yr yyyy yy 年 jahr",
    "month": "month mo mon mm 月 monat",
    "day": "day dy dd 日 tag",
    "day of year": "doy",
    "hour": "hour hr hh h 時 stunde",
    "minute": "minute min mi mn 分",
    "second": "second sec ss 秒",
}
_PART_OF = {name: part for part, names in _PARTS.items() for name in names.split()}
_DATE_WORD = re.compile(r"date|datum|fecha|timestamp|^valid\b|yyyymmdd|aaaammjj|日付|日時|年月|月日|日期|일시|날짜")
_TIME_WORD = re.compile(r"time|zeit|hora|heure|clock|epoch|hhmm|時刻|時差|^時間$|时间|시간|시각|^tid\b|^tijd\b")
_ABOUT_CLOCK = re.compile(
    r"\d+|[dmyhs]+|am|pm|local|standard|of|and|ts|lst|hours?|mess|uhr|測定|計測|観測|記録|集計開始|集計終了|"
    + "|".join(ZONES)
)
_COUNTER = re.compile(
    r"#|n[or]?\.?|n°|num(ber)?|rec(ord)?( ?no\.?)?|rn|index|id|scan|sample|row|line|(データ)?番号|連番"
)
_DEGREES = r"(?:[°º˚*?\ufffd]|(?<![a-z])deg(?:rees?)?[ ._]?) ?"
_SCALES = {"c": CELSIUS, "f": FAHRENHEIT, "k": KELVIN}
_TEMPERATURE_UNIT = re.compile(
    rf"{_DEGREES}([cfk])(?![a-z])|[(\[] ?o?([cfk]) ?[)\]]|(?<![a-z])(?:(c)elsius|(f)ahrenheit|(k)elvin)"
    r"|temp[a-z]*\d*[ _,]+([cf])$|te?mp(?:erature)?\d*([cf])$"
)
_OTHER_UNIT = re.compile(
    r"(?:^|[(\[]|, )(% ?(?:rh|rf)?|rh|m?v(?:olts?)?|m?a|lux|lum/ft2|[hk]pa|mbar|ppm|w/m\^?2|km/h|mph|kn|[μu](?:ε|st))(?:$|[)\]]| \()"
)
_OFFSET = re.compile(r"(?<![a-z])(?:utc|gmt) ?([+-]) ?(\d\d?)(?::?(\d\d))?")


def words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", tidy(text).casefold())


def part_named(texts: Iterable[str]) -> str | None:
    """The part of a date or a time that a column holds."""
    names = ([word for word in words(text) if word not in (*ZONES, "lst")] for text in texts)
    return next((_PART_OF[name[0]] for name in names if len(name) == 1 and name[0] in _PART_OF), None)


def names_date(text: str) -> bool:
    return bool(_DATE_WORD.search(text.casefold()))


def names_time(text: str) -> bool:
    return names_date(text) or bool(_TIME_WORD.search(text.casefold()))


def is_clock(text: str) -> bool:
    """Whether a text speaks of the clock and of nothing else, as "Time (UTC)" does and "Time of max" does not."""
    own = words(text)
    told = [names_time(word) or word in _PART_OF or word.startswith("集計") for word in own]
    return any(told) and all(is_told or _ABOUT_CLOCK.fullmatch(word) for word, is_told in zip(own, told, strict=True))


def is_counter(text: str) -> bool:
    return bool(_COUNTER.fullmatch(text.casefold()))


def time_unit(texts: Iterable[str]) -> str | None:
    """Return the unit of elapsed time that the texts give. "S/N" (a serial number) and "Min. (C)" give none."""
    text = " ".join(texts).casefold()
    found = [TIME_UNITS[word] for word in words(re.sub(r"\w+/\w+", "", text)) if word in TIME_UNITS]
    return found[-1] if found and not temperature_unit(text) else None


def temperature_unit(text: str) -> str | None:
    """
    >>> [temperature_unit(text) for text in ("Temp, (*F)", "s1_degC", "Deg F", "CH1[℃]", "sensor F")]
    ['°F', '°C', '°F', '°C', None]
    """
    match = _TEMPERATURE_UNIT.search(tidy(text.replace("º", "°").replace("˚", "°").replace("華氏", "°F")).casefold())
    return _SCALES[match[match.lastindex or 0]] if match else None


def bare_unit(text: str) -> str | None:
    """The unit that a cell holds, if it holds nothing else."""
    inner = text.strip("()[] ")
    if re.fullmatch(rf"(?:{_DEGREES})?[cfk]|celsius|fahrenheit|kelvin", inner.casefold()):
        return temperature_unit(inner) or _SCALES[inner.casefold()]
    return inner if inner and (units.is_unit(inner) or _OTHER_UNIT.fullmatch(inner.casefold())) else None


def unit_in(text: str) -> str | None:
    """The unit that a heading gives beside its name."""
    if unit := temperature_unit(text):
        return unit
    bracketed = (bare_unit(inner) for inner in re.findall(r"[(\[]([^()\[\]]+)[)\]]", text) if len(inner) > 1)
    other = _OTHER_UNIT.search(text.casefold())
    return next(filter(None, bracketed), other[1] if other and other[0] not in ("a", "v") else None)


def zone_in(text: str) -> float | None:
    """Return the time zone that a text names, in hours ahead of UTC.

    >>> [zone_in(text) for text in ("Date Time - GMT -05:00", "時差:GMT+9:00/夏時間:off", "time_utc", "Time")]
    [-5.0, 9.0, 0.0, None]
    """
    if offset := _OFFSET.search(text.casefold().replace("−", "-")):
        return (int(offset[2]) + int(offset[3] or 0) / 60) * (-1 if offset[1] == "-" else 1)
    return next((float(ZONES[word]) for word in words(text) if word in ZONES and word != "z"), None)


def order_in(text: str) -> str | None:
    """The order of a date, where a heading spells it out.

    >>> order_in("Date (MM/DD/YYYY)")
    'mdy'
    """
    match = re.search(r"(?<![a-z])([dmy])\1*[-/.]([dmy])\2*[-/.]([dmy])\3*(?![a-z])", text.casefold())
    order = "".join(match.groups()) if match else None
    return order if order in ("ymd", "dmy", "mdy") else None
