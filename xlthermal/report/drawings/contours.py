"""A field on a cut through the structure."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from xlthermal.arrays import Array, Point
from xlthermal.pour.model.mesh import Cut, Mesh, Outline, Part
from xlthermal.report.drawings.canvas import GROUND, Inches, canvas, close_up, draw, png
from xlthermal.report.drawings.colours import Bands, Kind
from xlthermal.shown_units import Units

_AROUND = 0.25  # how much is shown around the subject, as a share of its size


class View(NamedTuple):
    kind: Kind
    values: Array
    parts: Sequence[Part]
    """Those that are coloured, if they have values."""
    mark: Point
    """It gets a cross, and a solid is cut through it."""

    @property
    def coloured(self) -> list[Part]:
        there = [part for part in self.parts if part.points.stop <= len(self.values)]
        return [part for part in there if np.isfinite(self.values[part.nodes]).all()]


def contours(
    mesh: Mesh,
    view: View,
    cut: Cut,
    outlines: Sequence[Outline],
    subject: Iterable[int],
    inches: Inches,
    units: Units,
    numbers: Mapping[int, Point] | None = None,
) -> bytes:
    """Close up on those of `outlines` that `subject` names. `numbers` are written at their places."""
    layout, parts = mesh.layout, view.coloured
    window = close_up(outlines, subject, cut.across, _AROUND)
    figure, axes = canvas(window, cut.across, inches, (0.55, 0.38, 0.72, 0.08), units)
    solved = cut if cut.level is None else cut._replace(level=mesh.images(np.array([view.mark]))[0, 2 - cut.across])
    fields = [
        part.on_cut(view.values[part.nodes], solved) for part in parts if mesh.outlines[part.number].meets(solved)
    ]
    fields = [field for field in fields if np.isfinite(field[2]).any()]
    ranged = [z for *_, z in fields] or [view.values[part.nodes] for part in parts]  # a cut may only graze a tip
    bands = Bands(view.kind, ranged, mesh.case.analysis.target_index, units)
    for (x, y, z), is_image in product(fields, (False, True) if cut.across in mesh.mirrors else (False,)):
        bands.fill(axes, 2 * mesh.mirrors[cut.across] - x if is_image else x, y, z, 2)
    for block, start, outline in zip(mesh.case.blocks, layout.starts, mesh.outlines, strict=True):
        if start <= max(part.start for part in parts) and outline.meets(cut):
            draw(axes, outline, cut.across, GROUND if block.role == "ground" else "#EEEEEE", 1, cut.level)
            draw(axes, outline, cut.across, "none", 3, cut.level)
    for number, place in (numbers or {}).items():
        badge(axes, number, place[cut.across], place[1])
    cross(axes, view.mark[cut.across], view.mark[1])
    bands.legend(figure)
    return png(figure)


def cross(axes: Axes, across: float, up: float) -> None:
    axes.plot(across, up, "X", color="white", markeredgecolor="black", markersize=8, zorder=1e4)


def badge(axes: Axes, number: int, across: float, up: float) -> None:
    """A lift's number stands to the left of its middle, where the cross often is."""
    axes.annotate(
        str(number),
        (across, up),
        (-24, 0),
        textcoords="offset points",
        fontsize=8,
        ha="center",
        va="center",
        bbox={"boxstyle": "circle,pad=0.2", "facecolor": "white", "linewidth": 0.5},
        arrowprops={"arrowstyle": "-", "linewidth": 0.5, "shrinkA": 0, "shrinkB": 0},
        zorder=1e4,
    )
