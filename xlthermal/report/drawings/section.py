"""The dimensioned drawing, and the drawing of the mesh."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from xlthermal.arrays import Array
from xlthermal.pour.case import pipes
from xlthermal.pour.case.layout import Layout, position
from xlthermal.pour.model.mesh import Mesh, Part
from xlthermal.report.drawings.canvas import DPI, Inches, canvas, close_up, extent, fill_of, members, outline, png
from xlthermal.shown_units import Units

_LABEL = (20, 9)  # points across and up that a mark needs
_DIGIT = 5.0  # points across
_CHAINS = (12, 40)  # points from the frame to the line of the parts' dimensions, and to that of the whole


def section(layout: Layout, across: int, inches: Inches, units: Units) -> bytes:
    """The blocks, marked B1 on, the pipes and joints, and the probes, marked P1 on. The ground is cut short."""
    drawn, case = members(layout), layout.case
    window = close_up(layout, drawn, across, 0.12)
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

    for number, bounds in enumerate(layout.bounds):
        outline(axes, bounds, across, fill_of(layout, number), 1 + 0.1 * (number in drawn))
        left = bounds.sides[0] if across == 0 else bounds.low[across]
        if bounds.high[across] > window[0, 0] and bounds.high[1] > window[0, 1]:
            mark(f"B{number + 1}", (max(left, window[0, 0]), max(bounds.low[1], window[0, 1])), "black")
    for run in pipes.runs(layout):
        axes.plot(run.along if across else [run.x] * 2, [run.y] * 2, "o-", color="#0072B2", markersize=3, linewidth=0.6)
    joints = case.joints if across else ()
    for joint in joints:
        block = next(block for block in case.blocks if block.name == joint.block)
        axes.plot([joint.z] * 2, [block.y0, block.y1], "--", color="black", linewidth=1.2)
    for number, probe in sorted(enumerate(case.probes), key=lambda pair: pair[1].y):
        place = position(probe)[across], probe.y
        axes.plot(*place, "o", color="#C00000", markersize=4)
        mark(f"P{number + 1}", place, "#C00000")

    blocks = [layout.bounds[number] for number in drawn]
    edges = [at for one in blocks for at in (one.sides if across == 0 else (one.low[across], one.high[across]))]
    _dimensions(axes, 0, [*edges, *(joint.z for joint in joints)], units)
    _dimensions(axes, 1, [at for one in blocks for at in (one.low[1], one.high[1])], units)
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
            text = units.number(last - first, "m", 3).rstrip("0").rstrip(".")
            is_tight = np.ptp(axes.transData.transform([at(first, 0), at(last, 0)])[:, axis]) < (
                _DIGIT * len(text) * per_point
            )
            beside = {"ha": "left", "va": "center"} if axis else {"ha": "center", "va": "bottom"}
            turn = 90 * (bool(axis) != is_tight)
            x, y = at((first + last) / 2, away + 2)
            axes.text(x, y, text, beside, fontsize=8, rotation=turn)
    axes.add_collection(LineCollection(lines, colors="black", linewidths=0.5, clip_on=False), autolim=False)


def mesh_lines(mesh: Mesh, across: int, inches: Inches, units: Units) -> bytes:
    """The whole model, with the elements' edges in the share of it that is solved."""
    layout = mesh.layout
    figure, axes = canvas(extent(layout.bounds, across), across, inches, (0.6, 0.4, 0.15, 0.1), units)
    parts, in_front = {part.number: part for part in mesh.parts}, members(layout)
    for number, bounds in enumerate(layout.bounds):
        order = 1 + (number in in_front) + number / len(layout.bounds)
        outline(axes, bounds, across, fill_of(layout, number), order)
        if number in parts:
            edges = LineCollection(_edges(parts[number], across), colors="#404040", linewidths=0.3, zorder=order)
            axes.add_collection(edges, autolim=False)
    return png(figure)


def _edges(part: Part, across: int) -> list[Array]:
    axes, lines = part.box.axes, []
    for fixed, running in ((across, 1), (1, across)):
        for edge in axes[fixed].edges:
            ends = np.array([[axis.edges[0] for axis in axes]] * 2)
            ends[:, fixed], ends[1, running] = edge, axes[running].edges[-1]
            lines.append(part.box.to_global(ends)[:, [across, 1]])
    return lines
