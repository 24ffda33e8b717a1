"""The built-in tables, and a firm's values in their place."""

from __future__ import annotations

import math
import sys
import tomllib
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

from xlthermal.codes.sources import CHECKED, SOURCES, YOURS
from xlthermal.text import Text, fold, hint, say


class Constant(NamedTuple):
    row: str
    """The code, the table and the row, as in jci.rise.BB."""
    symbol: str
    value: float
    status: str
    source: Text | str
    checked_by: str = ""
    """Who found this value in its source, if its status is `CHECKED`."""

    @property
    def name(self) -> str:
        return f"{self.row}.{self.symbol}"

    @property
    def is_known(self) -> bool:
        return not math.isnan(self.value)


class Replacement(NamedTuple):
    name: str
    value: float
    source: str | None = None
    checked_by: str | None = None


Constants = Mapping[str, tuple[Constant, ...]]
"""By row."""


@cache
def built_in() -> Constants:
    rows = {}
    folders = [Path(folder) for folder in sys.modules[__package__].__path__]
    paths = {path.parent.name: path for folder in folders for path in folder.glob("*/constants.toml")}
    for owner, path in sorted({**paths, "site": Path(__file__).with_name("site.toml")}.items()):
        for table, content in tomllib.loads(path.read_text(encoding="utf-8")).items():
            for name, values in content.items():
                row, status, source = f"{owner}.{table}.{name}", values.pop("status"), values.pop("source")
                rows[row] = tuple(
                    Constant(row, symbol, float(value), status, SOURCES[source]) for symbol, value in values.items()
                )
    return rows


@cache
def _by_name() -> dict[str, Constant]:
    return {fold(constant.name): constant for row in built_in().values() for constant in row}


def in_order(used: Mapping[str, Constant]) -> list[Constant]:
    """Some constants, by name, in the order of the tables."""
    return [used[ours.name] for ours in _by_name().values() if ours.name in used] if used else []


def named(name: str) -> Constant:
    """Raises ValueError."""
    if constant := _by_name().get(fold(name)):
        return constant
    row = next((row for key, row in built_in().items() if fold(key) == fold(name).rpartition(".")[0]), ())
    advice = (
        hint("", [constant.name for constant in row]) if row else say("XT_CONSTANTS and the mix template list them")
    )
    raise ValueError(say("there is no constant '{name}'; {advice}", name=name[:60], advice=advice))


def replaced(replacements: Iterable[Replacement]) -> Constants:
    """The later of two wins. Raises ValueError.

    A value that is only a copy of ours, with no source, keeps its status: copying a table checks nothing.
    A value counts as checked only if it names both its source and the person who checked it.
    """
    rows = dict(built_in())
    for name, value, source, checked_by in replacements:
        ours = named(name)
        is_copy = not source and math.isclose(value, ours.value, rel_tol=1e-12)
        new = ours if is_copy else ours._replace(value=value, status=YOURS, source=source or "")
        if source and checked_by:
            new = new._replace(status=CHECKED, checked_by=checked_by)
        rows[ours.row] = tuple(new if old.symbol == ours.symbol else old for old in rows[ours.row])
    return rows
