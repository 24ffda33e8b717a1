"""Japanese cities: where they lie, and for some their climate."""

from __future__ import annotations

import csv
import re
import unicodedata
from functools import cache
from pathlib import Path
from typing import NamedTuple

from xlthermal.text import Name, fold, hint, say

QUANTITIES = ("max_temp", "min_temp", "annual_mean", "summer_mean", "winter_mean", "wind", "snow_load")
CITIES: dict[tuple[str, str], tuple[float | None, ...]] = {
    ("Naha", "那覇"): (36.0, 6.3, 22.8, 28.6, 16.5, 44.2, None),
    ("Fukuoka", "福岡"): (38.4, -5.4, 16.7, 27.9, 6.2, 27.5, None),
    ("Nagoya", "名古屋"): (40.1, -7.2, 15.5, 27.5, 4.1, 26.9, None),
    ("Tokyo", "東京"): (39.8, -5.7, 16.0, 27.3, 5.6, 20.4, None),
    ("Matsue", "松江"): (38.2, -8.9, 14.7, 26.7, 4.0, 28.0, None),
    ("Kanazawa", "金沢"): (38.4, -7.4, 14.4, 26.9, 3.3, 36.1, None),
    ("Sendai", "仙台"): (37.2, -10.7, 12.2, 24.2, 1.4, 23.6, None),
    ("Sapporo", "札幌"): (36.7, -20.4, 8.6, 22.0, -4.0, 26.4, 4.8),
    ("Asahikawa", "旭川"): (None, -29.7, 6.8, 21.0, None, None, 4.4),
    ("Takada", "高田"): (None, -10.5, 13.4, 26.2, None, None, 12.6),
}
"""Nakajima's tables 4.2.2 to 4.2.5, from the Japan Meteorological Agency's records of 1961 to 2013."""


class Site(NamedTuple):
    """A city's weather station."""

    name: Name
    latitude: float
    elevation: float
    status: str
    """confirmed where table 1 of Nakamura, Ogata, Tanimoto and Hamada agrees with a list of the stations."""


@cache
def sites() -> dict[str, Site]:
    """By each spelling. A prefecture stands for its capital."""
    found = {}
    for row in csv.DictReader(Path(__file__).with_suffix(".csv").read_text(encoding="utf-8").splitlines()):
        name = Name(row["name"], row["japanese"])
        site = Site(name, float(row["latitude"]), float(row["elevation"]), row["status"])
        found.update({fold(spelling): site for spelling in (*name, *row["prefecture"].split())})
    return found


def spellings_of(city: str) -> list[str]:
    """The names under which a place may be listed: as it is typed, and then without the rest of its address.

    A town that is not listed never becomes its prefecture, whose capital may have another climate.

    >>> [spellings_of(city)[-1] for city in ("広島県広島市中区", "広島県福山市", "東京都港区", "Kōbe City, Japan")]
    ['広島', '福山', '東京', 'kobe']
    """
    plain = unicodedata.normalize("NFC", re.sub("[\u0302\u0304]", "", unicodedata.normalize("NFD", fold(city))))
    plain = re.sub(",_?japan$", "", plain)
    names = [plain, re.sub("([市都府県]|_(city|prefecture|shi|ken))$", "", plain)]
    if re.match("東京都_?[^市町村郡]{1,4}区", plain):
        names.append("東京")
    elif address := re.match("(?:東京都|北海道|京都府|大阪府|[^市]{2,3}県)?_?(.+?)市", plain):
        names.append(address[1])
    return names


def site_of(city: str) -> Site:
    """Return the weather station of a city or a prefecture. Raises ValueError if it is not listed.

    >>> [site_of(city).name.en for city in ("京都", "京都府", "岩手県", "Kōbe City")]
    ['Kyoto', 'Kyoto', 'Morioka', 'Kobe']
    """
    for spelling in spellings_of(city):
        if spelling in sites():
            return sites()[spelling]
    known = hint(city, dict.fromkeys(site.name() for site in sites().values()))
    cause = say(
        "'{city}' is not a listed city, so give latitude and elevation, or {known}", city=city[:40], known=known
    )
    raise ValueError(cause)
