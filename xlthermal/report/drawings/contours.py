"""A field on a cut through the structure."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from xlthermal.arrays import Array, Point
from xlthermal.pour.model.mesh import Mesh, Part
from xlthermal.report.drawings.canvas import GROUND, Cut, Inches, canvas, close_up, outline, png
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


def _fine(part: Part, values: Array, cut: Cut) -> tuple[Array, Array, Array]:
    """Across, up and a part's field, on a grid fine enough to show the elements' curves. Outside the part it is NaN."""
    box, lines = part.box, [np.array([cut.level])] * len(part.box.axes)
    for number in (cut.across, 1):
        axis = box.axes[number]
        pieces = max(2, min(6, 120 // len(axis.sizes)))
        between = [np.linspace(a, b, pieces, endpoint=False) for a, b in pairwise(axis.edges)]
        lines[number] = np.append(between, axis.edges[-1])
    grid = np.stack(np.meshgrid(*lines, indexing="ij"), axis=-1).squeeze()
    places = grid.reshape(-1, len(lines))
    places = box.to_global(places) if cut.across == 0 else places
    field = np.where(box.holds(places, 1e-5), box.sampler(places) @ values[part.nodes], np.nan)
    across, up, shown = (own.reshape(grid.shape[:2]) for own in (places[:, cut.across], places[:, 1], field))
    return across, up, shown


def contours(
    mesh: Mesh,
    view: View,
    cut: Cut,
    subject: Iterable[int],
    inches: Inches,
    units: Units,
    numbers: Mapping[int, Point] | None = None,
) -> bytes:
    """Close up on the blocks of `subject`. `numbers` are written at their places."""
    layout, parts = mesh.layout, view.coloured
    window = close_up(layout, subject, cut.across, _AROUND)
    figure, axes = canvas(window, cut.across, inches, (0.55, 0.38, 0.72, 0.08), units)
    solved = cut if cut.level is None else cut._replace(level=mesh.image(view.mark)[2 - cut.across])
    fields = [_fine(part, view.values, solved) for part in parts if solved.meets(layout.bounds[part.number])]
    fields = [field for field in fields if np.isfinite(field[2]).any()]
    ranged = [z for *_, z in fields] or [view.values[part.nodes] for part in parts]  # a cut may only graze a tip
    bands = Bands(view.kind, ranged, mesh.case.analysis.target_index, units)
    for (x, y, z), is_image in product(fields, (False, True) if cut.across in mesh.mirrors else (False,)):
        bands.fill(axes, 2 * mesh.mirrors[cut.across] - x if is_image else x, y, z, 2)
    for block, start, bounds in zip(mesh.case.blocks, layout.starts, layout.bounds, strict=True):
        if start <= max(part.start for part in parts) and cut.meets(bounds):
            outline(axes, bounds, cut.across, GROUND if block.role == "ground" else "#EEEEEE", 1)
            outline(axes, bounds, cut.across, "none", 3)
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
