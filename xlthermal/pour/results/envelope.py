"""The greatest value of something at every step."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from xlthermal.arrays import Array


class Envelope:
    """Each part of a member adds its own greatest values, with any others that go with them."""

    def __init__(self) -> None:
        self.added: list[Array] = []

    def add(self, days: Array, values: Array, *beside: Array) -> None:
        self.added.append(np.array([days, values, *beside]))


def greatest_of(envelopes: Iterable[Envelope]) -> Array | None:
    """Rows of the days, the greatest value of each day, and what goes with it. None if nothing was added."""
    added = [table for envelope in envelopes for table in envelope.added]
    if not added:
        return None
    table = np.hstack(added)
    table = table[:, np.lexsort((table[1], table[0]))]
    is_greatest = np.append(table[0, 1:] != table[0, :-1], True)
    return table[:, is_greatest]
