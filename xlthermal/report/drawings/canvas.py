"""What the pictures share: a cut through the structure, axes to scale, and outlines."""

from __future__ import annotations

import io
from collections.abc import Iterable, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator

from xlthermal.arrays import Array, Point
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.model.mesh import Cut, Outline
from xlthermal.shown_units import Units

DPI = 130
STANDING, GROUND = "#D9D9D9", "#D8CBB3"
_LIFTS = ("#FFE9A8", "#FAD7B5")
_MOST_STRETCH = 8.0
Inches = tuple[float, float]


def cuts(point: Point) -> list[Cut]:
    """The section itself, or the two upright cuts of a solid through a point."""
    return [Cut()] if len(point) == 2 else [Cut(0, point[2]), Cut(2, point[0])]


def extent(outlines: Iterable[Outline], across: int) -> Array:
    """The lower left corner around some blocks, and then the upper right."""
    corners = np.array([outline.extent for outline in outlines])[:, :, [across, 1]]
    return np.array([corners[:, 0].min(axis=0), corners[:, 1].max(axis=0)])


def close_up(outlines: Sequence[Outline], blocks: Iterable[int], across: int, share: float) -> Array:
    """Some blocks, and as much around them as a share of their size."""
    low, high = extent((outlines[number] for number in blocks), across)
    room = share * np.sqrt(np.prod(high - low))
    return np.clip([low - room, high + room], *extent(outlines, across))


def canvas(
    window: Array, across: int, inches: Inches, margins: tuple[float, float, float, float], units: Units
) -> tuple[Figure, Axes]:
    """Margins are in inches: left, bottom, right and top. What is drawn is in metres, whatever the axes show."""
    figure = Figure(figsize=inches, dpi=DPI)
    (left, bottom, right, top), (wide, high) = margins, inches
    axes = figure.add_axes((left / wide, bottom / high, 1 - (left + right) / wide, 1 - (bottom + top) / high))
    size = window[1] - window[0]
    # A section far longer than it is thick is stretched, or it would print as a line.
    slenderness = size[0] / size[1]
    aspect = slenderness / np.clip(slenderness, 1 / _MOST_STRETCH, _MOST_STRETCH)
    axes.set_aspect(aspect)
    drawn = np.array([size[0], size[1] * aspect])
    margin = 0.03 * drawn.max() * np.array([1, 1 / aspect])
    limits = np.array([window[0] - margin, window[1] + margin]).T
    scale = min((wide - left - right) / drawn[0], (high - bottom - top) / drawn[1])
    metre = units.shown(1.0, "m")
    for axis, name, ends, length in zip(
        (axes.xaxis, axes.yaxis), ("xyz"[across], "y"), limits, scale * drawn, strict=True
    ):
        ticks = np.asarray(
            MaxNLocator(int(np.clip(2 * length, 2, 6)), steps=[1, 2, 5, 10]).tick_values(*metre.value * ends)
        )
        axis.set_ticks(ticks / metre.value, [f"{round(tick, 9) + 0:g}" for tick in ticks], fontsize=8)
        axis.set_label_text(f"{name} ({metre.unit})", fontsize=8)
        axis.labelpad = 1
    axes.set(xlim=limits[0], ylim=limits[1])
    return figure, axes


def draw(axes: Axes, outline: Outline, across: int, fill: str, order: float, level: float | None = None) -> None:
    """Draw a block's section at a level or, with none, its view from the side."""
    areas, lines = outline.figure(Cut(across, level))
    path = Path.make_compound_path(*(Path(np.vstack([area, area[:1]]), closed=True) for area in areas))
    axes.add_artist(PathPatch(path, facecolor=fill, edgecolor="none", zorder=order))
    axes.add_collection(LineCollection(lines, colors="black", linewidths=0.7, zorder=order + 1e-3), autolim=False)


def fill_of(layout: Layout, number: int) -> str:
    """Lifts take two colours in turn."""
    block = layout.case.blocks[number]
    if block.role == "ground" or block.cast is None:
        return GROUND if block.role == "ground" else STANDING
    return _LIFTS[sorted(set(layout.starts)).index(layout.starts[number]) % 2]


def above_ground(layout: Layout) -> list[int]:
    """The blocks that are not ground or, failing any, all."""
    numbers = range(len(layout.case.blocks))
    return [number for number in numbers if layout.case.blocks[number].role != "ground"] or list(numbers)


def png(figure: Figure) -> bytes:
    file = io.BytesIO()
    figure.savefig(file, format="png", dpi=DPI, pil_kwargs={"compress_level": 3})
    return file.getvalue()
