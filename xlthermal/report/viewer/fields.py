"""The fields that the viewer shows, with their colours. The crack index is carried as its inverse, stress over strength."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from xlthermal.arrays import Array
from xlthermal.pour.case.strength import least_strength
from xlthermal.pour.results.result import Result
from xlthermal.report.drawings.colours import Bands, Kind
from xlthermal.report.viewer.packing import Table
from xlthermal.shown_units import SYSTEMS

_STEPS = {"temperature": 0.01, "stress": 0.002, "ratio": 0.0005}
"""To which values are rounded. An index of 2 is then right to 0.001, and one of 10 to 0.03."""


class ShownField(NamedTuple):
    name: str
    """Its key in `words.WORDS`."""
    quantity: str
    """Temperature, stress or ratio."""
    values: Array
    """A row for each frame, and a column for each point of the mesh."""
    is_of_whole_run: bool = False
    """Whether it has one row, for all times."""

    def table(self) -> Table:
        return Table(self.values, _STEPS[self.quantity])

    def described(self, target: float | None) -> dict[str, Any]:
        """The bands are the same in every frame."""
        kinds: dict[str, Kind] = {"temperature": "temperature", "stress": "stress", "ratio": "stress_ratio"}
        extremes = [np.fmin.reduce(self.values).astype(float), np.fmax.reduce(self.values).astype(float)]
        bands = {}
        for system, units in SYSTEMS.items():
            levels, colours = Bands(kinds[self.quantity], extremes, target, units).levels_and_colours()
            bands[system] = {"levels": levels.round(6).tolist(), "colours": colours.round(3).tolist()}
        return {"name": self.name, "quantity": self.quantity, "isOfWholeRun": self.is_of_whole_run, "bands": bands}


class FrameTables(NamedTuple):
    """Each has a row for each frame, and a column for each point of the mesh."""

    temperature: Array
    stress: Array
    strength: Array
    ratio: Array
    """Only new concrete has it."""


def frame_tables(result: Result) -> FrameTables:
    _, *columns = zip(*result.frames, strict=True)
    temperature, stress, strength = map(np.array, columns)
    ratio = np.full_like(stress, np.nan)
    for part in result.mesh.new:
        least = least_strength(result.case, part.material)
        ratio[:, part.points] = stress[:, part.points] / np.maximum(strength[:, part.points], least)
    return FrameTables(temperature, stress, strength, ratio)


def shown_fields(result: Result, tables: FrameTables) -> list[ShownField]:
    """Those that the run has computed."""
    fields = [
        ShownField("temperature", "temperature", tables.temperature),
        ShownField("stress", "stress", tables.stress),
        ShownField("index", "ratio", tables.ratio),
    ]
    if lowest := result.fields.get("stress_ratio"):
        fields.append(ShownField("lowestIndex", "ratio", lowest.values[None], is_of_whole_run=True))
    return [field for field in fields if np.isfinite(field.values).any()]
