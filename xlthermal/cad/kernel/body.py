"""One named thing in a model, and how the user chooses among them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from difflib import get_close_matches
from typing import Any, NamedTuple

from xlthermal.errors import refusal
from xlthermal.text import fold, free_name, not_known, say

_MOST_HINTS = 12


class Label(NamedTuple):
    name: str
    """No other has it."""
    given: str = ""
    """As in the file, where several may have it."""
    global_id: str = ""

    def answers_to(self, word: str) -> bool:
        return word == self.global_id or fold(word) in (fold(self.name), fold(self.given))


class Body(NamedTuple):
    label: Label
    assemblies: tuple[Label, ...] = ()
    """Those that hold it, from the nearest."""
    shape: Any = None
    """The kernel's, in m and with z up."""
    left_out: str = ""
    fault: str = ""


def labels(given: Sequence[str]) -> list[Label]:
    """Names that several things share are all numbered, so that the bare name can stand for them all."""
    uses, seen, taken = Counter(given), Counter[str](), set(given)
    found = []
    for name in given:
        seen[name] += 1
        own = name if uses[name] == 1 else free_name(f"{name} ({seen[name]})", taken)
        taken.add(own)
        found.append(Label(own, name))
    return found


def chosen(bodies: list[Body], words: Sequence[str]) -> list[Body]:
    known = list(dict.fromkeys(label for body in bodies for label in (body.label, *body.assemblies)))
    wanted: set[Label] = set()
    for word in words:
        exact = [label for label in known if word in label]
        found = exact or [label for label in known if label.answers_to(word)]
        if not found or not word:
            raise refusal("", _unknown(word, [label.name for label in known]))
        wanted.update(found)
    return [body for body in bodies if not words or wanted & {body.label, *body.assemblies}]


def _unknown(word: str, names: list[str]) -> str:
    nearest = names if len(names) <= _MOST_HINTS else get_close_matches(word[:100], names, _MOST_HINTS, 0.0)
    return say("{cause} (`xlthermal inspect` lists the solids)", cause=not_known(word, word, nearest))
