"""The dimensioned drawing, and the drawing of the mesh."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from xlthermal.arrays import Array, Point
from xlthermal.pour.case import pipes
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.model.mesh import Mesh, Outline
from xlthermal.report.drawings.canvas import DPI, Inches, above_ground, canvas, close_up, draw, extent, fill_of, png
from xlthermal.shown_units import Units

_LABEL = (20, 9)  # points across and up that a mark needs
_POINT_COLOURS = {"C": "#C00000", "S": "#0072B2"}  # as in the charts
_DIGIT = 5.0  # points across
_CHAINS = (12, 40)  # points from the frame to the line of the parts' dimensions, and to that of the whole


def section(
    layout: Layout, outlines: Sequence[Outline], across: int, inches: Inches, units: Units, points: Mapping[str, Point]
) -> bytes:
    """The blocks, marked B1 on, the pipes and joints, and some points with their marks. The ground is cut short."""
    drawn, case = above_ground(layout), layout.case
    window = close_up(outlines, drawn, across, 0.12)
    figure, axes = canvas(window, across, inches, (0.6, 0.4, 0.85, 0.85), units)
    axes.apply_aspect()
    taken: list[tuple[float, float]] = []

    def mark(text: str, place: tuple[float, float], colour: str) -> None:
        x, y = axes.transData.transform(place) * 72 / DPI
        height = y
        while any(abs(a - x) < _LABEL[0] and abs(b - height) < _LABEL[1] - 0.1 for a, b in taken):
            height += _LABEL[1]
        taken.append((x, height))
        axes.annotate(text, place, (3, height - y + 3), textcoords="offset points", fontsize=8, color=colour, zorder=6)

    for number, outline in enumerate(outlines):
        draw(axes, outline, across, fill_of(layout, number), 1 + 0.1 * (number in drawn))
        if (outline.extent[1, [across, 1]] > window[0]).all():
            mark(f"B{number + 1}", tuple(np.maximum(outline.polygon(across)[0], window[0])), "black")
    for run in pipes.runs(layout):
        axes.plot(run.along if across else [run.x] * 2, [run.y] * 2, "o-", color="#0072B2", markersize=3, linewidth=0.6)
    joints = case.joints if across else ()
    for joint in joints:
        cut = next(outlines[number] for number, block in enumerate(case.blocks) if block.name == joint.block)
        axes.plot([joint.z] * 2, cut.extent[:, 1], "--", color="black", linewidth=1.2)
    for text, point in sorted(points.items(), key=lambda pair: pair[1][1]):
        place, colour = (point[across], point[1]), _POINT_COLOURS.get(text[0], "#007A58")
        axes.plot(*place, "o", color=colour, markersize=4, zorder=5)
        mark(text, place, colour)

    corners = np.vstack([outlines[number].polygon(across) for number in drawn])
    _dimensions(axes, 0, [*corners[:, 0], *(joint.z for joint in joints)], units)
    _dimensions(axes, 1, corners[:, 1], units)
    return png(figure)


def _dimensions(axes: Axes, axis: int, levels: Iterable[float], units: Units) -> None:
    """A chain of dimensions and their sum, above the frame for axis 0 and to its right for axis 1."""
    levels = sorted(set(levels))
    per_point = DPI / 72
    frame = axes.transAxes.transform((1, 1))[1 - axis]

    def at(level: float, points: float) -> Array:
        pixels = axes.transData.transform((level, level))
        pixels[1 - axis] = frame + points * per_point
        return axes.transData.inverted().transform(pixels)

    lines = []
    chains = [levels, [levels[0], levels[-1]]] if len(levels) > 2 else [levels]
    for chain, away in zip(chains, _CHAINS, strict=False):
        lines += [[at(chain[0], away), at(chain[-1], away)], *([at(one, 2), at(one, away + 3)] for one in chain)]
        for first, last in pairwise(chain):
            text = _length(last - first, units)
            is_tight = np.ptp(axes.transData.transform([at(first, 0), at(last, 0)])[:, axis]) < (
                _DIGIT * len(text) * per_point
            )
            beside = {"ha": "left", "va": "center"} if axis else {"ha": "center", "va": "bottom"}
            turn = 90 * (bool(axis) != is_tight)
            x, y = at((first + last) / 2, away + 2)
            axes.text(x, y, text, beside, fontsize=8, rotation=turn)
    axes.add_collection(LineCollection(lines, colors="black", linewidths=0.5, clip_on=False), autolim=False)


def _length(metres: float, units: Units) -> str:
    """As a drawing writes it.

    >>> from xlthermal.shown_units import CUSTOMARY, SI
    >>> print(_length(1.6764, CUSTOMARY), _length(10, SI))
    5'-6" 10
    """
    if units.is_customary:
        return units.amount(metres, "m").replace(" ft ", "'-").replace(" ft", "'-0\"").replace(" in", '"')
    return units.number(metres, "m", 3).rstrip("0").rstrip(".")


def mesh_lines(mesh: Mesh, across: int, inches: Inches, units: Units) -> bytes:
    """The whole model, with the elements' edges in the share of it that is solved."""
    layout = mesh.layout
    figure, axes = canvas(extent(mesh.outlines, across), across, inches, (0.6, 0.4, 0.15, 0.1), units)
    parts, in_front = {part.number: part for part in mesh.parts}, above_ground(layout)
    for number, outline in enumerate(mesh.outlines):
        order = 1 + (number in in_front) + number / len(mesh.outlines)
        draw(axes, outline, across, fill_of(layout, number), order)
        if number in parts:
            edges = LineCollection(parts[number].element_edges(across), colors="#404040", linewidths=0.3, zorder=order)
            axes.add_collection(edges, autolim=False)
    return png(figure)
