"""Things that are chosen by name, in either language."""

from __future__ import annotations

import re
from collections.abc import Mapping
from itertools import permutations

from xlthermal.text import Name, fold, hint, say


class Names:
    """Each key, with its Japanese name and then any other spellings, divided by spaces."""

    def __init__(self, spellings: Mapping[str, str], ignored: str = "") -> None:
        """`ignored` is a pattern for words that may be added to any of them."""
        self._ignored = re.compile("|".join(filter(None, [ignored, "[_()・]"])))
        self.offered = tuple(Name(key, words.split()[0]) for key, words in spellings.items())
        self._keys = {self._plain(word): key for key, words in spellings.items() for word in (key, *words.split())}

    def _plain(self, word: str) -> str:
        return self._ignored.sub("", fold(word))

    def find(self, word: str) -> str | None:
        return self._keys.get(self._plain(word)) or self._named_twice(word)

    def _named_twice(self, word: str) -> str | None:
        """The key of a word such as BB(高炉): one part is a whole name, and the other begins a name of the same thing."""
        parts = [self._plain(part) for part in re.split(r"[(:_]", fold(word), maxsplit=1)]
        for whole, other in permutations(parts, 2):
            key = self._keys.get(whole)
            is_same = any(name.startswith(other) for name, own in self._keys.items() if own == key)
            if is_same and self._keys.get(other, key) == key:
                return key
        return None

    def key(self, word: str) -> str:
        """Raises ValueError, which lists them all."""
        if key := self.find(word):
            return key
        known = [name.en if name() == name.en else f"{name.en} ({name()})" for name in self.offered]
        raise ValueError(say("'{shown}' is not known; {hint}", shown=" ".join(word.split())[:40], hint=hint("", known)))

    def name(self, key: str) -> Name:
        return next(name for name in self.offered if name.en == key)
