"""What kind of thing a cell holds, and a column of cells as numbers."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from enum import Enum, auto
from functools import lru_cache
from operator import itemgetter
from typing import Any

import numpy as np

from xlthermal.arrays import Array
from xlthermal.files import values
from xlthermal.files.table import Grid, cell_at
from xlthermal.files.timed.stamps import match_of, shape_of, text_of
from xlthermal.text import tidy

NO_VALUE = {"", "///", "×", "x", "na", "n/a", "nan", "null", "-", "--", "---", "#n/a"}
_NUMBER = re.compile(r"[+\-−]? ?(9[9.,]*|\.9+)(e[+-]?9+)? ?([)\]#]|°?[cf]|[cm]?m|h|min|%)?")
_SPACED_SIGN = re.compile(r"^\s*([+-]) +")  # Graphtec pads a number after its sign


class Kind(Enum):
    BLANK = auto()
    NUMBER = auto()
    DATE = auto()
    TIME = auto()
    WORD = auto()


def plain(cell: Any) -> str:
    return " ".join(tidy(text_of(cell)).split())


def kind_of(cell: Any) -> Kind:
    return kind_of_shape(shape_of(plain(cell).lower()))


@lru_cache(maxsize=4096)
def kind_of_shape(shape: str) -> Kind:
    """Classify a cell by its shape. A date that is only digits counts as a number, unless its heading says otherwise."""
    if shape in NO_VALUE:
        return Kind.BLANK
    is_number = _NUMBER.fullmatch(shape)
    if is_number and shape.count(".") < 2:
        return Kind.NUMBER
    if match := match_of(shape):
        return Kind.DATE if match.re.groupindex.keys() & {"y", "a"} else Kind.TIME
    return Kind.NUMBER if is_number else Kind.WORD


def usual_kind(cells: Iterable[Any]) -> Kind:
    counts = Counter(kind for kind in map(kind_of, cells) if kind != Kind.BLANK)
    return max(counts, key=counts.__getitem__, default=Kind.BLANK)


def column_of(rows: Grid, at: int) -> list[Any]:
    try:
        return list(map(itemgetter(at), rows))
    except IndexError:
        return [cell_at(row, at) for row in rows]


def numbers_of(cells: Sequence[Any], unit: str = "", unit_given: str = "") -> Array:
    """Convert cells to numbers in `unit`, with NaN where a cell has no number.

    They are converted from `unit_given`, or from a unit that is typed in the cell.
    """
    read = dict.fromkeys(cells, math.nan)
    zero, one = (values.number(x, unit, unit_given) for x in (0, 1))
    for cell in read:
        try:
            read[cell] = zero + (one - zero) * float(cell)
        except (TypeError, ValueError, OverflowError):
            with suppress(ValueError):
                read[cell] = values.number(
                    _SPACED_SIGN.sub(r"\1", cell) if isinstance(cell, str) else cell, unit, unit_given
                )
    found = np.fromiter(map(read.__getitem__, cells), float, len(cells))
    return np.round(np.where(abs(found) < 1e15, found, np.nan), 9)
