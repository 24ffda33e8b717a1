"""The bands of colour in which a field is drawn."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, Literal

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import BoundaryNorm
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from xlthermal.arrays import Array
from xlthermal.concrete.cracking import crack_index
from xlthermal.shown_units import Units

Kind = Literal["temperature", "stress", "stress_ratio"]
_Extend = Literal["max", "both", "neither"]
_EXTENDS: dict[Kind, _Extend] = {"temperature": "neither", "stress": "both", "stress_ratio": "max"}
_INDEX_LEVELS = (0.0, 0.5, 0.75, 1.0, 1.2, 1.4, 1.85, 2.5, 4.0)
_TIP = 0.1  # inches, of the triangle that stands for the values beyond the last band
_UNITS = {"temperature": "°C", "stress": "N/mm²", "stress_ratio": ""}
_COLOURS = {"temperature": "RdYlBu_r", "stress": "RdBu_r", "stress_ratio": "RdYlBu"}


class Bands:
    """A stress ratio is shown as the crack index, and a band of it ends at the target."""

    def __init__(self, kind: Kind, fields: Sequence[Array], target: float | None, units: Units) -> None:
        self._kind, self._units = kind, units
        self._extend: _Extend = _EXTENDS[kind]
        if kind == "stress_ratio":
            self._levels = np.unique([*_INDEX_LEVELS, target or 1.0])
        else:
            values = self._shown(np.concatenate([field.ravel() for field in fields]))
            low, high = np.nanmin(values), np.nanmax(values)
            if kind == "stress":  # the peak at a corner would leave the rest in one band
                high = np.nanpercentile(abs(values), 98)
                low = -high
            self._levels = np.asarray(MaxNLocator(12).tick_values(low - 0.005, high + 0.005))
        self._colours = colormaps[_COLOURS[kind]]
        self._norm = BoundaryNorm(self._levels, self._colours.N, extend=self._extend)

    def _shown(self, values: Array) -> Array:
        if self._kind == "stress_ratio":
            return np.asarray(crack_index(1.0, values))
        return np.asarray(self._units.shown(values, _UNITS[self._kind]).value)

    def levels_and_colours(self) -> tuple[Array, Array]:
        """The levels as they are shown, and a row of red, green and blue for each band below, between and above them."""
        within = np.array([self._levels[0] - 1, *(self._levels[:-1] + self._levels[1:]) / 2, self._levels[-1] + 1])
        return self._levels, np.asarray(self._colours(self._norm(within)))[:, :3]

    def fill(self, axes: Axes, across: Array, up: Array, values: Array, order: float) -> None:
        look: dict[str, Any] = {
            "levels": self._levels,
            "cmap": self._colours,
            "norm": self._norm,
            "extend": self._extend,
        }
        axes.contourf(across, up, self._shown(values), zorder=order, **look)

    def colours_of(self, values: Array) -> Array:
        """Return the colour of each value's band, as red, green, blue and opacity."""
        return np.asarray(self._colours(self._norm(self._shown(values))))

    def legend(self, figure: Figure) -> None:
        """At the right, in the last 0.65 inches. It is drawn in inches, since a second pair of axes would be slow."""
        wide, high = figure.get_size_inches()
        tall, left, right = min(high - 0.6, 2.8), wide - 0.6, wide - 0.47
        edges = (high - tall - 0.15) / 2 + np.linspace(0, tall, len(self._levels))
        shapes = [[(left, low), (right, low), (right, top), (left, top)] for low, top in pairwise(edges)]
        values = list((self._levels[1:] + self._levels[:-1]) / 2)
        for end, way in {"neither": (), "max": [(-1, 1)], "both": [(-1, 1), (0, -1)]}[self._extend]:
            shapes.append([(left, edges[end]), (right, edges[end]), ((left + right) / 2, edges[end] + way * _TIP)])
            values.append(self._levels[end] + way)
        inches, colours = figure.dpi_scale_trans, self._colours(self._norm(np.array(values)))
        figure.add_artist(
            PolyCollection(shapes, facecolors=colours, edgecolors="black", linewidths=0.3, transform=inches)
        )
        every = 1 if tall > 0.13 * len(self._levels) else 2
        for level, edge in zip(self._levels[::every], edges[::every], strict=True):
            figure.text(right + 0.04, edge, f"{round(level, 9) + 0:g}", size=8, va="center", transform=inches)
        name = self._units.name(_UNITS[self._kind]) or "Icr"
        figure.text((left + right) / 2, edges[-1] + _TIP + 0.04, name, size=8, ha="center", transform=inches)
