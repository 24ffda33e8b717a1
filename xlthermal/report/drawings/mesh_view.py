"""The solved share of a solid's mesh, in three dimensions."""

from __future__ import annotations

from itertools import combinations

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

from xlthermal.arrays import Array, Indices
from xlthermal.pour.model.mesh import Mesh, Part
from xlthermal.report.drawings.canvas import DPI, Inches, above_ground, fill_of, png

_TURN, _TILT = np.radians(35), np.radians(22)
_RIGHT = np.array([np.cos(_TURN), 0, -np.sin(_TURN)])
_UP = np.array([np.sin(_TURN) * np.sin(_TILT), np.cos(_TILT), np.cos(_TURN) * np.sin(_TILT)])
_TO_PAPER = np.column_stack([_RIGHT, _UP])
_AROUND = 0.3  # how much ground is shown, as a share of the structure's size
_TO_VIEWER = -np.cross(_RIGHT, _UP)
"""The viewer is above, on the low side of x and z, and so looks at the planes of symmetry."""
_LIGHT = np.array([-0.2, 0.8, -0.55])
_FACES: dict[int, list[tuple[int, ...]]] = {
    8: [(0, 1, 2, 3), (4, 5, 6, 7), (0, 1, 5, 4), (3, 2, 6, 7), (0, 3, 7, 4), (1, 2, 6, 5)],
    4: list(combinations(range(4), 3)),
}
"""The corners of each face of a cell, by the number of the cell's corners."""


def mesh_view(mesh: Mesh, inches: Inches) -> bytes:
    """The lines join the nodes. Faces are painted from far to near, and the ground first."""
    polygons: list[Array] = []
    colours, depths, layers = [], [], []
    structure = above_ground(mesh.layout)
    for part in mesh.parts:
        faces, normals = faces_in_view(part)
        polygons += list(faces @ _TO_PAPER)
        colours.append(np.outer(0.78 + 0.22 * (normals @ _LIGHT).clip(0, 1), to_rgb(fill_of(mesh.layout, part.number))))
        depths.append(faces.mean(axis=1) @ _TO_VIEWER)
        layers.append(np.full(len(faces), part.number in structure))
    order = np.lexsort((np.concatenate(depths), np.concatenate(layers)))

    figure = Figure(figsize=inches, dpi=DPI)
    axes = figure.add_axes((0.01, 0.01, 0.98, 0.98), aspect="equal")
    axes.set_axis_off()
    ordered = [polygons[number] for number in order]
    axes.add_collection(
        PolyCollection(ordered, facecolors=np.vstack(colours)[order], edgecolors="#404040", linewidths=0.2)
    )
    corners = np.vstack(polygons)
    of_structure = np.vstack([part.places for part in mesh.parts if part.number in structure]) @ _TO_PAPER
    room = _AROUND * np.ptp(of_structure, axis=0).max() * np.array([2.5, 1])
    low = np.maximum(of_structure.min(axis=0) - room, corners.min(axis=0) - 0.05 * room)
    high = np.minimum(of_structure.max(axis=0) + room, corners.max(axis=0) + 0.05 * room)
    axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
    return png(figure)


def faces_in_view(part: Part) -> tuple[Array, Array]:
    """The corners of the outer faces of a part's cells that face the viewer, and their outward normals."""
    cells = part.cells(()).corners
    pattern = _FACES[cells.shape[1]]
    faces: Indices = cells[:, pattern].reshape(-1, len(pattern[0]))
    _, firsts, counts = np.unique(np.sort(faces, axis=1), axis=0, return_index=True, return_counts=True)
    outer = firsts[counts == 1]
    corners, middles = part.places[faces[outer]], part.places[cells[outer // len(pattern)]].mean(axis=1)
    normals = np.cross(corners[:, 2] - corners[:, 0], corners[:, -1] - corners[:, 1])
    normals *= np.sign(np.einsum("ij,ij->i", normals, corners.mean(axis=1) - middles))[:, None]
    seen = normals @ _TO_VIEWER > 1e-12
    return corners[seen], normals[seen] / np.linalg.norm(normals[seen], axis=1, keepdims=True)
