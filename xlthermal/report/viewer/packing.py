"""Tables of numbers, packed small. ``web/numbers.js`` unpacks them.

1. A value becomes a whole number of steps. Zero stands for NaN, so the numbers from zero up are raised by one.
2. Each row becomes its change from the row before, which is small.
3. The changes 0, -1, 1, -2, 2 become 0, 1, 2, 3, 4.
4. The lowest byte of every change is written first, then the second, the third and the fourth. Most of them are zero.
5. The tables are joined and compressed by gzip.
"""

from __future__ import annotations

import base64
import gzip
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from xlthermal.arrays import Array, Indices

_MOST_STEPS = 2**29
"""With no more steps than this, every change fits in four bytes."""


class Table(NamedTuple):
    rows: Array | Indices
    step: float = 1
    """Each value is rounded to a multiple of this."""


def layouts(tables: Mapping[str, Table]) -> list[dict[str, Any]]:
    """What the page must know to unpack the tables."""
    return [
        {"name": name, "rows": len(rows), "columns": rows.shape[1], "step": step}
        for name, (rows, step) in tables.items()
    ]


def packed(tables: Mapping[str, Table]) -> str:
    data = b"".join(map(_bytes_of, tables.values()))
    return base64.b64encode(gzip.compress(data, compresslevel=4, mtime=0)).decode()


def _bytes_of(table: Table) -> bytes:
    steps = np.rint(table.rows / table.step).clip(-_MOST_STEPS, _MOST_STEPS)
    codes = np.where(np.isnan(steps), 0, steps + (steps >= 0)).astype("<i4")
    codes[1:] -= codes[:-1].copy()
    folded = (codes << 1) ^ (codes >> 31)
    return folded.ravel().view(np.uint8).reshape(-1, 4).T.tobytes()
