"""A solid in three dimensions, cut open across its length so that its inside shows."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from xlthermal.arrays import Array, Point
from xlthermal.pour.case.bounds import Bounds
from xlthermal.pour.model.mesh import Mesh, Part
from xlthermal.report.drawings.canvas import DPI, STANDING, Inches, members, png
from xlthermal.report.drawings.colours import Bands
from xlthermal.report.drawings.contours import View, badge, cross
from xlthermal.shown_units import Units

_TURN, _TILT = np.radians(38), np.radians(20)
_SHARES = (1 - np.cos(np.linspace(0, np.pi, 41))) / 2
"""Places across a face. They crowd towards its edges, as the elements do."""


def cut_level(mesh: Mesh, point: Point) -> float:
    """Through a point, unless that is so near an end that the cut would show nothing of the inside."""
    blocks = [mesh.layout.bounds[number] for number in mesh.layout.new_concrete()]
    front, back = min(one.low[2] for one in blocks), max(one.high[2] for one in blocks)
    return point[2] if abs(point[2] - (front + back) / 2) < 0.4 * (back - front) else (front + back) / 2


def cut_open(mesh: Mesh, view: View, numbers: Mapping[int, Point], inches: Inches, units: Units) -> bytes:
    """The longer part is coloured, and the other, which is nearer, is left as an outline. The ground is not drawn."""
    layout, level = mesh.layout, cut_level(mesh, view.mark)
    whole = {number: layout.bounds[number] for number in members(layout)}
    front, back = min(one.low[2] for one in whole.values()), max(one.high[2] for one in whole.values())
    away = 1 if back - level > level - front + 1e-6 else -1
    """The sign of z that leads away from the viewer."""
    right = np.array([np.cos(_TURN), 0, away * np.sin(_TURN)])
    up = np.array([-np.sin(_TURN) * np.sin(_TILT), np.cos(_TILT), away * np.cos(_TURN) * np.sin(_TILT)])
    to_paper = np.column_stack([right, up])

    def share(bounds: Bounds, side: int) -> Bounds | None:
        low, high = bounds.low[2], bounds.high[2]
        low, high = (max(low, level), high) if side > 0 else (low, min(high, level))
        return bounds.along(2, low, high) if high > low else None

    kept = {number: piece for number, bounds in whole.items() if (piece := share(bounds, away))}
    coloured = {part.number: part for part in view.coloured}
    faces: list[tuple[Array, Array | None]] = []
    for number in _far_to_near(kept, away):
        part = coloured.get(layout.holders(mesh.image(whole[number].middle))[0])
        for face in _faces_in_view(kept[number], away):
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
    removed = [piece for bounds in whole.values() if (piece := share(bounds, -away))]
    edges = [edge @ to_paper for piece in removed for edge in _edges(piece)]
    axes.add_collection(LineCollection(edges, colors="#8C8C8C", linewidths=0.4, zorder=len(faces)))
    for number, place in numbers.items():
        badge(axes, number, *np.array([*place[:2], level]) @ to_paper)
    if view.mark[2] == level:
        cross(axes, *np.array(view.mark) @ to_paper)
    seen = np.vstack([_corners(bounds).reshape(-1, 3) for bounds in whole.values()]) @ to_paper
    room = 0.02 * np.ptp(seen, axis=0).max()
    (left, bottom), (right_end, top) = seen.min(axis=0) - room, seen.max(axis=0) + room
    axes.set(xlim=(left, right_end), ylim=(bottom, top))
    bands.legend(figure)
    return png(figure)


def _corners(bounds: Bounds) -> Array:
    """By their end along y, x and z."""
    sides = np.reshape(bounds.sides, (2, 2))
    return np.array([[[(x, bounds[end][1], z[2]) for z in bounds] for x in sides[end]] for end in (0, 1)])


def _edges(bounds: Bounds) -> list[Array]:
    corners = _corners(bounds)
    return [edge for axis in range(3) for edge in np.moveaxis(corners, axis, 2).reshape(4, 2, 3)]


def _faces_in_view(bounds: Bounds, away: int) -> Iterator[Array]:
    """Grids of places, each drawn over those before it. The left shows only where it slopes gently."""
    corners, blend = _corners(bounds), np.column_stack([1 - _SHARES, _SHARES])
    left = [corners[:, 0]] if bounds.slopes[0] > 0 else []
    for face in (*left, corners[:, 1], corners[1], corners[:, :, int(away < 0)]):
        yield np.einsum("ia,jb,abk->ijk", blend, blend, face)


def _far_to_near(blocks: Mapping[int, Bounds], away: int) -> Sequence[int]:
    """An order in which each block may be painted over those before it."""

    def nearer(a: Bounds, b: Bounds) -> bool:
        """Whether `a` is on the viewer's side of a plane between the two."""
        shared = a.common(b)
        height = shared.middle[1]
        is_right = a.span(height)[0] >= b.span(height)[1] - 1e-4 if shared.sizes[1] > 0 else a.low[0] >= b.high[0]
        return is_right or a.low[1] >= b.high[1] or (a.high[2] <= b.low[2] if away > 0 else a.low[2] >= b.high[2])

    hides = {
        n: {m for m, b in blocks.items() if m != n and nearer(a, b) and not nearer(b, a)} for n, a in blocks.items()
    }
    order: list[int] = []
    while waiting := [number for number in blocks if number not in order]:
        order.append(min(waiting, key=lambda number: len(hides[number] - set(order))))
    return order


def _sampled(mesh: Mesh, part: Part, values: Array, grid: Array) -> Array:
    places = grid.reshape(-1, 3).copy()
    for axis, middle in mesh.mirrors.items():
        places[:, axis] = middle + abs(places[:, axis] - middle)
    return (part.box.sampler(places) @ values[part.nodes]).reshape(grid.shape[:2])
