"""Words in the product's two languages, and how typed names are compared."""

from __future__ import annotations

import difflib
import locale
import os
import re
import unicodedata
from collections.abc import Container, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, lru_cache
from itertools import chain, count
from typing import Literal

Language = Literal["en", "ja"]


class Text:
    """A message that is put into a language later. Its Japanese is in ``locale/ja.po``.

    Values for its ``{fields}`` may be given at once or with the language. They are never formatted in their turn,
    and one that is itself a `Text` speaks the same language. A message that is given no values stands as it is
    written. `context` tells apart two messages that are the same in English only.

    >>> Text("row {row}", row=3)("ja")
    '3 行目'
    """

    __slots__ = ("_context", "_message", "_values")

    def __init__(self, message: str, /, *, context: str = "", **values: object) -> None:
        self._message, self._context, self._values = message, context, values

    def __call__(self, language: Language | None = None, /, **values: object) -> str:
        """The text in one language; with none, in the language of the moment."""
        language = language or current_language()
        wording = self._wording(language)
        values = self._values | values
        if not values:
            return wording
        spoken = {name: value(language) if isinstance(value, Text) else value for name, value in values.items()}
        return wording.format_map(spoken)

    def _wording(self, language: Language) -> str:
        return _japanese().get((self._context, self._message), self._message) if language == "ja" else self._message

    @property
    def en(self) -> str:
        return self("en")

    @property
    def ja(self) -> str:
        return self("ja")

    def __str__(self) -> str:
        return self()

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.en!r})"

    def _identity(self) -> tuple[object, ...]:
        return self._message, self._context, self._values

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Text) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._message)


class Name(Text):
    """A name whose Japanese is not a translator's to change: one that is read back from a file, or a proper name.

    >>> "ケース" in Name("Case", "ケース")
    True
    """

    __slots__ = ("_japanese",)

    def __init__(self, en: str, ja: str, /) -> None:
        super().__init__(en)
        self._japanese = ja

    def _wording(self, language: Language) -> str:
        return self._japanese if language == "ja" else self._message

    def _identity(self) -> tuple[object, ...]:
        return self._message, self._japanese

    def __iter__(self) -> Iterator[str]:
        return iter((self._message, self._japanese))


def say(message: str, /, *, context: str = "", **values: object) -> str:
    """A message in the language of the moment. See `Text`."""
    return Text(message, context=context, **values)()


@cache
def _japanese() -> dict[tuple[str, str], str]:
    from xlthermal.po import JAPANESE, read_translations

    return read_translations(JAPANESE)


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
    "全て": "all", "すべて": "all", "なし": "none", "固定": "fixed", "ピン": "pinned", "ローラー": "roller",
    "最大": "max", "最高": "max", "最小": "min", "最低": "min", "平均": "mean", "水平": "horizontal",
    "北": "north", "北東": "northeast", "東": "east", "南東": "southeast", "南": "south", "南西": "southwest",
    "西": "west", "北西": "northwest", "普通": "normal", "早強": "rapid", "超早強": "ultra",
    "防止": "prevent", "制限": "limit", "許容": "allow", "jci指針": "jci", "土木学会2007": "jsce2007",
}  # fmt: skip


def keyword(word: str) -> str:
    """A worksheet function's choice, as it may be typed in either language. A case's key declares its own."""
    return _KEYWORDS.get(fold(word), fold(word))


def hint(name: str, known: Iterable[str | Name]) -> str:
    """What to write in place of an unknown name. A `Name` is recognised in both languages, and listed in one."""
    known = list(known)
    spellings = [spelling for other in known for spelling in ([other] if isinstance(other, str) else other)]
    folded = {fold(spelling): spelling for spelling in spellings}
    close = difflib.get_close_matches(fold(name[:100]), folded, n=1, cutoff=0.7)
    if close:
        return say("did you mean '{name}'?", name=folded[close[0]])
    return say("use one of: {choices}", choices=", ".join(map(str, known)))


def not_known(shown: str, word: str, known: Iterable[str | Name]) -> str:
    """The cause for a word that is none of the choices. `shown` is how it was typed."""
    return say("'{shown}' is not known; {hint}", shown=shown, hint=hint(word, known))


def free_name(name: str, taken: Container[str]) -> str:
    """The name itself or, if that is taken, the name with the first number that makes it new.

    >>> free_name("wall", {"wall", "wall (2)"})
    'wall (3)'
    """
    numbered = (f"{name} ({number})" for number in count(2))
    return next(free for free in chain([name], numbered) if free not in taken)


def advised(cause: str, advice: Text | None) -> str:
    """A cause, followed by what to do about it if that is known."""
    return say("{cause}; {advice}", cause=cause, advice=advice) if advice else cause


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


def system_language() -> Language:
    """Japanese where the system is set to it, and English elsewhere."""
    names = (os.environ.get(variable) for variable in ("LC_ALL", "LC_MESSAGES", "LANG"))
    name = next(filter(None, names), None) or locale.getlocale()[0] or ""
    return "ja" if name.lower().startswith(("ja_", "ja-", "ja.", "japanese")) or name == "ja" else "en"


def sentence_gap(language: Language | None = None) -> str:
    """What stands between two sentences: Japanese has no space there."""
    return "" if (language or current_language()) == "ja" else " "


def sentences(*parts: str, language: Language | None = None) -> str:
    """Whole sentences as a paragraph. An empty one is left out."""
    return sentence_gap(language).join(filter(None, parts))
