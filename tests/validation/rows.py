"""A published or independent value beside ours."""

from typing import NamedTuple


class Row(NamedTuple):
    what: str
    published: float
    ours: float
    tolerance: float | None
    """None where the two are only shown side by side."""
    places: int = 2
