"""Words in the product's two languages, and how typed names are compared."""

from __future__ import annotations

import difflib
import locale
import os
import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache
from typing import Literal, NamedTuple

Language = Literal["en", "ja"]


class Text(NamedTuple):
    en: str
    ja: str

    def __call__(self, language: Language, **values: object) -> str:
        """The text in one language, with any ``{fields}`` filled in."""
        text = self.ja if language == "ja" else self.en
        return text.format(**values) if values else text


def tidy(text: str) -> str:
    """Text with full-width forms made plain, and with no invisible marks or outer spaces."""
    return re.sub("[\u200b-\u200f\ufeff]", "", unicodedata.normalize("NFKC", text)).strip()


@lru_cache(maxsize=2048)
def fold(name: str) -> str:
    """A name with case, width and word separators evened out.

    >>> fold(" Specific Ｈeat") == fold("specific_heat")
    True
    """
    return re.sub(r"[\s_\-]+", "_", tidy(name).casefold())


_KEYWORDS = {
    "全て": "all", "すべて": "all", "左": "left", "右": "right", "下": "bottom", "上": "top", "前": "front", "後": "back",
    "なし": "none", "部材": "member", "地盤": "ground", "固定": "fixed", "ピン": "pinned", "ローラー": "roller",
    "対称": "symmetry", "最大": "max", "最高": "max", "最小": "min", "最低": "min", "平均": "mean", "水平": "horizontal",
    "北": "north", "北東": "northeast", "東": "east", "南東": "southeast", "南": "south", "南西": "southwest",
    "西": "west", "北西": "northwest", "普通": "normal", "早強": "rapid", "超早強": "ultra",
}  # fmt: skip


def keyword(word: str) -> str:
    """One of our choices, as it may be typed in either language."""
    return _KEYWORDS.get(fold(word), fold(word))


def hint(name: str, known: Iterable[str]) -> str:
    """What to write in place of an unknown name."""
    known = list(known)
    folded = {fold(other): other for other in known}
    close = difflib.get_close_matches(fold(name[:100]), folded, n=1, cutoff=0.7)
    return (
        say(f"did you mean '{folded[close[0]]}'?", f"'{folded[close[0]]}' の誤りではありませんか")
        if close
        else say(f"use one of: {', '.join(known)}", f"使える値: {', '.join(known)}")
    )


def not_known(shown: str, word: str, known: Iterable[str]) -> str:
    """The cause for a word that is none of the choices. `shown` is how it was typed."""
    return say(f"'{shown}' is not known; ", f"'{shown}' は使えません。") + hint(word, known)


def width(text: str) -> int:
    """How many narrow characters wide a text prints."""
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in text)


_chosen: ContextVar[Language | None] = ContextVar("language", default=None)


@contextmanager
def speaking(language: Language) -> Iterator[None]:
    """Use a language, in place of the system's, for words that are made deep inside a call."""
    token = _chosen.set(language)
    try:
        yield
    finally:
        _chosen.reset(token)


def current_language() -> Language:
    return _chosen.get() or system_language()


def say(en: str, ja: str) -> str:
    """A message in the language of the moment."""
    return ja if current_language() == "ja" else en


def system_language() -> Language:
    """Japanese where the system is set to it, and English elsewhere."""
    names = (os.environ.get(variable) for variable in ("LC_ALL", "LC_MESSAGES", "LANG"))
    name = next(filter(None, names), None) or locale.getlocale()[0] or ""
    return "ja" if name.lower().startswith(("ja_", "ja-", "ja.", "japanese")) or name == "ja" else "en"
