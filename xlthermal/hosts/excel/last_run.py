"""The record that Run leaves on a case's sheet: the version of xlthermal, and the main results that it gave."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, NamedTuple
from urllib.parse import parse_qsl, urlencode

from xlthermal import __version__
from xlthermal.files.values import shorten
from xlthermal.text import say

_WHERE_AND_WHEN = ("_x", "_y", "_z", "_day")  # an extreme may move to its mirror image with no change of its value
_LETTERS_A_TEXT = 250  # a text in a formula holds 255
_SAME = 0.002  # the record has four digits
_MOST_LISTED = 6


class LastRun(NamedTuple):
    version: str
    results: dict[str, str]

    @classmethod
    def of(cls, summary: Mapping[str, Any]) -> LastRun:
        """`summary` is that of the JSON."""
        numbers = {key: value for key, value in summary.items() if isinstance(value, float)}
        results = {"verdict": summary["verdict"]} if summary.get("verdict") else {}
        results |= {key: f"{value:.4g}" for key, value in numbers.items() if not key.endswith(_WHERE_AND_WHEN)}
        return cls(__version__, results)

    @classmethod
    def found_in(cls, formula: str) -> LastRun | None:
        fields = dict(parse_qsl(formula.replace('"&"', "").strip('="')))
        return cls(fields.pop("version"), fields) if "version" in fields else None

    def formula(self) -> str:
        """What a name of the sheet can hold."""
        text = urlencode({"version": self.version, **self.results})
        return "=" + "&".join(f'"{text[at : at + _LETTERS_A_TEXT]}"' for at in range(0, len(text), _LETTERS_A_TEXT))

    def change_since(self, earlier: LastRun | None) -> str:
        """What to tell the user. It is blank unless both the version and the results differ."""
        if earlier is None or earlier.version == self.version:
            return ""
        changes = [
            f"{_label(key)}: {shorten(earlier.results[key])} → {value}"
            for key, value in self.results.items()
            if key in earlier.results and not _is_same(earlier.results[key], value)
        ]
        told = say(
            "This case was last run by xlthermal {earlier}. Version {installed} gives other results. If you have not "
            "changed the inputs since then, the version is the cause.",
            earlier=shorten(earlier.version),
            installed=self.version,
        )
        return "\n".join([told, *changes[:_MOST_LISTED]]) if changes else ""


def _label(key: str) -> str:
    from xlthermal.report import wording

    if key == "verdict":
        return wording.VERDICT()
    return wording.with_unit(wording.CHECKS[key])() if key in wording.CHECKS else key


def _is_same(earlier: str, later: str) -> bool:
    try:
        return math.isclose(float(earlier), float(later), rel_tol=_SAME, abs_tol=1e-9)
    except ValueError:
        return earlier == later
