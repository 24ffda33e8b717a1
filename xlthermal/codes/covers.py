"""Forms and cures by name, alone or in series, in a wind."""

from __future__ import annotations

import re

from xlthermal.codes.constants import built_in
from xlthermal.codes.names import Names
from xlthermal.codes.working import Refused, Working
from xlthermal.text import Name, say, tidy

COVERS = Names(
    {
        "bare": "露出 露出面 なし 無し none",
        "steel": "鋼製型枠 メタルフォーム 鋼",
        "plywood": "合板 木製 コンパネ ply",
        "sheet": "シート",
        "mat": "養生マット",
        "sprinkling": "散水",
        "ponding": "湛水",
        "foam": "発泡スチロール",
        "blanket": "断熱ブランケット ブランケット",
    },
    ignored="型枠|養生|_form(work)?$|^curing_",
)
_RESISTANCE = re.compile(r"(\d+\.?\d*)\s*m2\W?K/W", re.IGNORECASE | re.ASCII)
_MOST_LAYERS = 10


def name_of(cover: str) -> Name:
    """In each language. A resistance stays as it was typed."""
    layers = [layer.strip() for layer in tidy(cover).split("+")]
    names = [COVERS.name(key) if (key := COVERS.find(layer)) else Name(layer, layer) for layer in layers]
    return Name(" + ".join(name.en for name in names), " + ".join(name.ja for name in names))


def with_resistance(cover: str, resistance: float) -> str:
    """
    >>> with_resistance("plywood", 0.5)
    'plywood + 0.500000 m²·K/W'
    """
    return f"{cover} + {resistance:f} m²·K/W"


def film(working: Working, cover: str, wind: float | None, code: str = "site") -> float:
    """Find the film coefficient of some covers, whose names or resistances are joined by +.

    A tabled film includes the air's. What it has beyond a bare face is the cover's own resistance, which no wind
    changes. A code may have films of its own for some covers, which go with its own bare face.

    >>> round(film(Working(), "合板", None), 6)
    8.0
    """
    layers = [layer.strip() for layer in tidy(cover).split("+")]
    if len(layers) > _MOST_LAYERS:
        raise Refused("cover", say("give at most {most} layers", most=_MOST_LAYERS))
    bare = working.read(f"{code}.cover.bare").film
    working.rename(film="bare")
    resistance, terms = 0.0, []
    for layer in layers:
        if given := _RESISTANCE.fullmatch(layer):
            resistance += float(given[1])
            terms.append(f"{float(given[1]):g}")
            continue
        try:
            name = COVERS.key(layer)
        except ValueError as error:
            raise Refused("cover", str(error)) from None
        table = code if f"{code}.cover.{name}" in built_in() else "site"
        tabled_air = "bare" if table == code else "site_bare"
        resistance -= 1 / working.read(f"{table}.cover.bare").film
        working.rename(film=tabled_air)
        resistance += 1 / working.read(f"{table}.cover.{name}").film
        working.rename(film=name)
        terms.append(f"1 / {{{name}}} − 1 / {{{tabled_air}}}")
    if wind is None and len(layers) == 1 and not given and table == code:
        return working.step("film", 1 / (1 / bare + resistance), f"{{{name}}}")

    air = working.step("air_film", bare, "{bare}") if wind is None else _air_film(working, wind)
    working.step("resistance", resistance, " + ".join(terms))
    return working.step("film", 1 / (1 / air + resistance), "1 / (1 / {air_film} + {resistance})")


def _air_film(working: Working, wind: float) -> float:
    working.given(wind=wind)
    light = working.read("site.wind.light")
    if wind <= light.up_to:
        return working.step("air_film", light.calm + light.slope * wind, "{calm} + {slope} × {wind}")
    strong = working.read("site.wind.strong")
    return working.step("air_film", strong.factor * wind**strong.power, "{factor} × {wind}^{power}")
