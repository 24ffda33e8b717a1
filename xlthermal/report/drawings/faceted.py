"""A solid of any shape in three dimensions, cut open across its length. It is painted in small triangles."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure

from xlthermal.arrays import Array, Point
from xlthermal.pour.model.mesh import Cut, Faceted, Mesh
from xlthermal.report.drawings.canvas import DPI, STANDING, Inches, above_ground, png
from xlthermal.report.drawings.colours import Bands
from xlthermal.report.drawings.contours import View, badge, cross
from xlthermal.shown_units import Units

_QUARTERS = np.array([[(2, 0, 0), (1, 1, 0), (1, 0, 1)], [(1, 1, 0), (0, 2, 0), (0, 1, 1)],
                      [(1, 0, 1), (0, 1, 1), (0, 0, 2)], [(1, 1, 0), (0, 1, 1), (1, 0, 1)]]) / 2  # fmt: skip


class Camera(NamedTuple):
    level: float
    """The z of the cut."""
    away: int
    """The sign of z that leads away from the viewer."""
    to_paper: Array


def cut_open(
    mesh: Mesh, view: View, numbers: Mapping[int, Point], camera: Camera, inches: Inches, units: Units
) -> bytes:
    (level, away, to_paper), drawn = camera, above_ground(mesh.layout)
    towards = -away * np.cross(*to_paper.T)
    coloured = {part.number: part for part in view.coloured if part.number in drawn}
    bands = Bands(
        view.kind, [view.values[part.nodes] for part in coloured.values()], mesh.case.analysis.target_index, units
    )
    figure = Figure(figsize=inches, dpi=DPI)
    axes = figure.add_axes((0.01, 0.01, 0.98 - 0.7 / inches[0], 0.98), aspect="equal")
    axes.set_axis_off()

    triangles, colours, removed, everything = [], [], [], []
    for outline in (one for number in drawn if isinstance(one := mesh.outlines[number], Faceted)):
        facets = (_QUARTERS @ outline.facets[:, None]).reshape(-1, 3, 3)
        normals = np.cross(facets[:, 1] - facets[:, 0], facets[:, 2] - facets[:, 0])
        normals /= np.linalg.norm(normals, axis=1, keepdims=True)
        is_seen = (normals @ towards > 0) & (away * (facets[:, :, 2].mean(axis=1) - level) > 0)
        part = coloured.get(mesh.layout.holders(tuple(mesh.images(np.array([outline.middle]))[0]))[0])
        own = np.tile(to_rgba(STANDING), (is_seen.sum(), 1))
        if part:
            own = bands.colours_of(part.sampler(mesh.images(facets[is_seen].mean(axis=1))) @ view.values[part.nodes])
        own[:, :3] *= (
            0.86 + 0.14 * normals[is_seen] @ [[0.0], [1.0], [0.0]] + 0.07 * abs(normals[is_seen, 2:])
        )  # light from above
        triangles.append(facets[is_seen])
        colours.append(own.clip(0, 1))
        edges = outline.edges_seen(towards)
        removed += list(edges[away * (edges[:, :, 2].mean(axis=1) - level) < 0] @ to_paper)
        everything.append(edges.reshape(-1, 3) @ to_paper)
        for line in outline.figure(Cut(0, level)).lines:
            axes.plot(*(np.column_stack([line, [level] * 2]) @ to_paper).T, color="black", linewidth=0.6, zorder=3)
    order = (np.vstack(triangles).mean(axis=1) @ towards).argsort()
    paint = np.vstack(colours)[order]
    axes.add_collection(
        PolyCollection(list(np.vstack(triangles)[order] @ to_paper), facecolors=paint, edgecolors=paint, linewidths=0.3)
    )

    cut = Cut(0, float(mesh.images(np.array([[0.0, 0.0, level]]))[0, 2]))
    for part in (part for part in coloured.values() if mesh.outlines[part.number].meets(cut)):
        x, y, values = part.on_cut(view.values[part.nodes], cut)
        for image in [x, 2 * mesh.mirrors[0] - x] if 0 in mesh.mirrors else [x]:
            across, up = np.moveaxis(np.stack([image, y, np.full(x.shape, level)], axis=-1) @ to_paper, -1, 0)
            if np.isfinite(values).any():
                bands.fill(axes, across, up, values, 2)
    axes.add_collection(LineCollection(removed, colors="#8C8C8C", linewidths=0.4, zorder=4))
    for number, place in numbers.items():
        badge(axes, number, *np.array([*place[:2], level]) @ to_paper)
    if view.mark[2] == level:
        cross(axes, *np.array(view.mark) @ to_paper)
    seen = np.vstack(everything)
    room = 0.02 * np.ptp(seen, axis=0).max()
    axes.set(
        xlim=(seen[:, 0].min() - room, seen[:, 0].max() + room), ylim=(seen[:, 1].min() - room, seen[:, 1].max() + room)
    )
    bands.legend(figure)
    return png(figure)
