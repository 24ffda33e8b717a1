"""A solid in three dimensions, cut open across its length so that its inside shows."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from xlthermal.arrays import Array, Point
from xlthermal.pour.model.mesh import Faceted, Mesh, Part, Prism
from xlthermal.report.drawings import faceted
from xlthermal.report.drawings.canvas import DPI, STANDING, Inches, above_ground, extent, png
from xlthermal.report.drawings.colours import Bands
from xlthermal.report.drawings.contours import View, badge, cross
from xlthermal.report.drawings.faceted import Camera
from xlthermal.shown_units import Units

_TURN, _TILT = np.radians(38), np.radians(20)


def cut_level(mesh: Mesh, point: Point) -> float:
    """Through a point, unless that is so near an end that the cut would show nothing of the inside."""
    front, back = extent((mesh.outlines[number] for number in mesh.layout.new_concrete()), 2)[:, 0]
    return point[2] if abs(point[2] - (front + back) / 2) < 0.4 * (back - front) else (front + back) / 2


def cut_open(mesh: Mesh, view: View, numbers: Mapping[int, Point], inches: Inches, units: Units) -> bytes:
    """The longer part is coloured, and the other, which is nearer, is left as an outline. The ground is not drawn."""
    layout, level = mesh.layout, cut_level(mesh, view.mark)
    outlines = {number: mesh.outlines[number] for number in above_ground(layout)}
    front, back = extent(outlines.values(), 2)[:, 0]
    away = 1 if back - level > level - front + 1e-6 else -1
    """The sign of z that leads away from the viewer."""
    right = np.array([np.cos(_TURN), 0, away * np.sin(_TURN)])
    up = np.array([-np.sin(_TURN) * np.sin(_TILT), np.cos(_TILT), away * np.cos(_TURN) * np.sin(_TILT)])
    to_paper = np.column_stack([right, up])

    if any(isinstance(outline, Faceted) for outline in outlines.values()):
        return faceted.cut_open(mesh, view, numbers, Camera(level, away, to_paper), inches, units)
    whole = {number: outline for number, outline in outlines.items() if isinstance(outline, Prism)}
    kept = {number: piece for number, outline in whole.items() if (piece := outline.beyond(level, away))}
    coloured = {part.number: part for part in view.coloured}
    faces: list[tuple[Array, Array | None]] = []
    for number in _far_to_near(kept, away):
        part = coloured.get(layout.holders(tuple(mesh.images(np.array([whole[number].middle]))[0]))[0])
        for face in kept[number].faces_in_view(away):
            faces.append((face @ to_paper, _sampled(mesh, part, view.values, face) if part else None))

    figure = Figure(figsize=inches, dpi=DPI)
    axes = figure.add_axes((0.01, 0.01, 0.98 - 0.7 / inches[0], 0.98), aspect="equal")
    axes.set_axis_off()
    fields = [view.values[part.nodes] for number, part in coloured.items() if number in whole]
    bands = Bands(view.kind, fields, mesh.case.analysis.target_index, units)
    for order, (face, values) in enumerate(faces):
        if values is not None:
            bands.fill(axes, face[..., 0], face[..., 1], values, order)
        fill = STANDING if values is None else "none"
        corners = face[[0, 0, -1, -1], [0, -1, -1, 0]]
        axes.add_patch(Polygon(corners, facecolor=fill, edgecolor="black", linewidth=0.6, zorder=order + 0.5))
    removed = [piece for outline in whole.values() if (piece := outline.beyond(level, -away))]
    edges = [edge @ to_paper for piece in removed for edge in piece.edges()]
    axes.add_collection(LineCollection(edges, colors="#8C8C8C", linewidths=0.4, zorder=len(faces)))
    for number, place in numbers.items():
        badge(axes, number, *np.array([*place[:2], level]) @ to_paper)
    if view.mark[2] == level:
        cross(axes, *np.array(view.mark) @ to_paper)
    seen = np.vstack([edge for outline in whole.values() for edge in outline.edges()]) @ to_paper
    room = 0.02 * np.ptp(seen, axis=0).max()
    (left, bottom), (right_end, top) = seen.min(axis=0) - room, seen.max(axis=0) + room
    axes.set(xlim=(left, right_end), ylim=(bottom, top))
    bands.legend(figure)
    return png(figure)


def _far_to_near(blocks: Mapping[int, Prism], away: int) -> Sequence[int]:
    """An order in which each block may be painted over those before it."""
    hides = {
        n: {m for m, b in blocks.items() if m != n and a.is_before(b, away) and not b.is_before(a, away)}
        for n, a in blocks.items()
    }
    order: list[int] = []
    while waiting := [number for number in blocks if number not in order]:
        order.append(min(waiting, key=lambda number: len(hides[number] - set(order))))
    return order


def _sampled(mesh: Mesh, part: Part, values: Array, grid: Array) -> Array:
    return (part.sampler(mesh.images(grid.reshape(-1, 3))) @ values[part.nodes]).reshape(grid.shape[:2])
