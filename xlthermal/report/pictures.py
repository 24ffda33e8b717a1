"""The drawing of the section and the contour pictures.

Words stand in the cells around a picture, not in it, so that no font can lack a glyph.
"""

from __future__ import annotations

import io
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator

from xlthermal.arrays import Array
from xlthermal.concrete.cracking import crack_index
from xlthermal.fem.grid import Point
from xlthermal.pour.mesh import Mesh, Part

_DPI = 130
_INDEX_LEVELS = (0.0, 0.5, 0.75, 1.0, 1.2, 1.4, 1.85, 2.5, 4.0)
_FILLS = ("#FFE9A8", "#FAD7B5")
_STANDING, _GROUND = "#D9D9D9", "#D8CBB3"
_MOST_STRETCH = 6.0


def _canvas(mesh: Mesh, inches: tuple[float, float], box: tuple[float, float, float, float]) -> tuple[Figure, Axes]:
    figure = Figure(figsize=inches, dpi=_DPI)
    axes = figure.add_axes(box)
    low = np.min([bounds.low for bounds in mesh.layout.bounds], axis=0)
    high = np.max([bounds.high for bounds in mesh.layout.bounds], axis=0)
    size = high - low
    # A section far longer than it is thick is stretched, or it would print as a line.
    slenderness = size[0] / size[1]
    aspect = slenderness / np.clip(slenderness, 1 / _MOST_STRETCH, _MOST_STRETCH)
    margin = 0.05 * max(size[0], size[1] * aspect) * np.array([1, 1 / aspect])
    axes.set(xlim=(low[0] - margin[0], high[0] + margin[0]), ylim=(low[1] - margin[1], high[1] + margin[1]))
    axes.set_aspect(aspect)
    axes.set_xlabel("x (m)", fontsize=8, labelpad=1)
    axes.set_ylabel("y (m)", fontsize=8, labelpad=1)
    axes.tick_params(labelsize=7)
    axes.locator_params(nbins=5)
    return figure, axes


def _outline(axes: Axes, mesh: Mesh, number: int, fill: str, order: float) -> None:
    bounds = mesh.layout.bounds[number]
    corner, (across, up) = (bounds.low[0], bounds.low[1]), bounds.sizes[:2]
    axes.add_patch(Rectangle(corner, across, up, facecolor=fill, edgecolor="black", linewidth=0.7, zorder=order))


def _png(figure: Figure) -> bytes:
    file = io.BytesIO()
    figure.savefig(file, format="png", dpi=_DPI, pil_kwargs={"compress_level": 3})
    return file.getvalue()


def _label(mark: str, name: str) -> str:
    return f"{mark} {name}" if name.isascii() and name.isprintable() and len(name) <= 14 else mark


def section(mesh: Mesh, inches: tuple[float, float]) -> bytes:
    """The blocks, marked B1 on, and the probes, marked P1 on."""
    figure, axes = _canvas(mesh, inches, (0.1, 0.08, 0.86, 0.9))
    days = sorted(set(mesh.layout.starts))
    for number, block in enumerate(mesh.case.blocks):
        lift = _FILLS[days.index(mesh.layout.starts[number]) % 2]
        _outline(
            axes,
            mesh,
            number,
            _GROUND if block.role == "ground" else _STANDING if block.cast is None else lift,
            1,
        )
        label = _label(f"B{number + 1}", block.name)
        axes.annotate(label, (block.x0, block.y0), (3, 3), textcoords="offset points", fontsize=8, parse_math=False)
    axes.plot([run.x for run in mesh.runs], [run.y for run in mesh.runs], "o", color="#0072B2", markersize=3)
    for number, probe in enumerate(mesh.case.probes):
        axes.plot(probe.x, probe.y, "o", color="#C00000", markersize=4)
        label, offset = _label(f"P{number + 1}", probe.name), (4, -10 if number % 2 else 4)
        axes.annotate(
            label,
            (probe.x, probe.y),
            offset,
            textcoords="offset points",
            fontsize=8,
            color="#C00000",
            parse_math=False,
        )
    return _png(figure)


def _fine(part: Part, values: Array) -> tuple[Array, Array, Array]:
    """A part's field on a grid fine enough to show the elements' curves."""
    lines = []
    for axis in part.box.axes:
        pieces = max(2, min(6, 120 // len(axis.sizes)))
        between = [np.linspace(a, b, pieces, endpoint=False) for a, b in pairwise(axis.edges)]
        lines.append(np.append(between, axis.edges[-1]))
    return lines[0], lines[1], part.box.resample(values[part.nodes], lines).T


def contours(
    mesh: Mesh,
    parts: Sequence[Part],
    values: Array,
    kind: str,
    mark: Point | None,
    inches: tuple[float, float],
) -> bytes:
    """A field of `kind` temperature, stress or stress_ratio over some parts. The last is shown as the index."""
    figure, axes = _canvas(mesh, inches, (0.14, 0.11, 0.66, 0.84))
    fields = [_fine(part, values) for part in parts]
    low, high = min(z.min() for *_, z in fields), max(z.max() for *_, z in fields)
    if kind == "stress_ratio":
        fields = [(x, y, np.asarray(crack_index(1.0, z))) for x, y, z in fields]
        levels, colours, unit = np.array(_INDEX_LEVELS), colormaps["RdYlBu"], ""
    else:
        if kind == "stress":
            low, high = -max(-low, high), max(-low, high)
        levels = np.asarray(MaxNLocator(12).tick_values(low - 0.005, high + 0.005))
        colours, unit = (colormaps["RdBu_r"], "N/mm²") if kind == "stress" else (colormaps["RdYlBu_r"], "°C")
    extend = "max" if kind == "stress_ratio" else "neither"
    norm = BoundaryNorm(levels, colours.N, extend=extend)  # type: ignore[arg-type]
    for x, y, z in fields:
        for across in (x, 2 * mesh.mirrors[0] - x) if 0 in mesh.mirrors else (x,):
            drawn = axes.contourf(across, y, z, levels=levels, cmap=colours, norm=norm, extend=extend, zorder=2)
    for number, start in enumerate(mesh.layout.starts):
        if start <= max(part.start for part in parts):
            _outline(axes, mesh, number, "#EEEEEE", 1)
            _outline(axes, mesh, number, "none", 3)
    if mark:
        axes.plot(*mark[:2], "X", color="white", markeredgecolor="black", markersize=8, zorder=4)
    bar = figure.colorbar(drawn, cax=figure.add_axes((0.84, 0.14, 0.035, 0.76)))
    bar.ax.tick_params(labelsize=7)
    bar.ax.set_title(unit, fontsize=8)
    return _png(figure)
