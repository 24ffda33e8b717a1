"""The columns of a logger's table that are strain gauges."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array
from xlthermal.errors import refusal
from xlthermal.files import values
from xlthermal.files.timed import headings
from xlthermal.files.timed.columns import Column
from xlthermal.pour.case.tables import Series
from xlthermal.text import fold, say

_STRAIN = re.compile(r"(micro)?strain|ひずみ|歪み?|[µμu]ε|[µμ](st|e)(?![a-z])", re.IGNORECASE)
_TEMPERATURE = re.compile(r"temp|温度", re.IGNORECASE)
_MILLIONTH = 1e-6
_MOST = 5000.0  # millionths; a logger writes more for a broken wire


class Gauge(NamedTuple):
    probe: str
    direction: str
    strains: Series
    """Plain strains. Lengthening is positive."""


def is_gauge(column: Column, probes: Sequence[str]) -> bool:
    text = " ".join(column.texts)
    is_temperature = column.unit in (headings.CELSIUS, headings.FAHRENHEIT) or _TEMPERATURE.search(text)
    is_only_a_name = fold(text) in map(fold, probes)
    return bool(_STRAIN.search(text)) and not is_temperature and not is_only_a_name


def gauge_of(place: str, column: Column, days: Array, probes: Sequence[str]) -> tuple[Gauge, str]:
    """The gauge, and an account of how it was read. Its heading names its probe, and x or y if it is not along z."""
    words = headings.words(_STRAIN.sub(" ", " ".join(column.texts)))
    named = [probe for probe in probes if set(headings.words(probe)) <= set(words)]
    probe = max(named or (probes if len(probes) == 1 else ()), key=len, default=None)
    label = values.shorten(column.label)
    if probe is None:
        cause = say("the strain gauge '{column}' names no probe; put its probe's name in its heading", column=label)
        raise refusal(place, cause)
    direction = next((axis for axis in "xy" if axis in words and axis not in headings.words(probe)), "z")
    kept = np.flatnonzero(np.isfinite(days) & (abs(column.numbers) <= _MOST))
    kept = kept[days[kept].argsort(kind="stable")]
    readings = column.numbers[kept]
    is_plain = abs(readings).max(initial=0.0) < _MOST * _MILLIONTH
    account = say(
        "'{column}' is the strain along {direction} at the probe '{probe}': {count:,} readings in {unit}",
        column=label,
        direction=direction,
        probe=probe,
        count=len(kept),
        unit="m/m" if is_plain else "µε",
    )
    return Gauge(probe, direction, Series(days[kept], readings * (1.0 if is_plain else _MILLIONTH))), account
