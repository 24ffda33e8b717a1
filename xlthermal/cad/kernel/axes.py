"""From the file's axes to ours."""

from __future__ import annotations

import numpy as np
from netgen import occ

from xlthermal.cad.kernel import shapes
from xlthermal.cad.kernel.shapes import Shape
from xlthermal.cad.limits import SLIVER

_SAME_DIRECTION = 0.01
"""Degrees."""


def on_our_axes(solids: list[Shape], is_placed: bool) -> tuple[list[Shape], float]:
    """The solids, and the turn in degrees. Those that are placed already stay where they are in plan."""
    turn = 0.0
    if not is_placed:
        # Come near the origin first: a turn about a far point loses digits.
        near = occ.Vec(*-shapes.place(solids[0].vertices[0].p))
        solids = [solid.Move(near) for solid in solids]
        turn = _turn_onto_faces(solids)
        if _lies_along_x(_turned(solids, turn)):
            turn += 90 if turn <= 0 else -90
    solids = [solid.Rotate(occ.Axis((0, 0, 0), occ.X), -90) for solid in _turned(solids, turn)]
    low, high = shapes.bounds_of_all(solids)
    origin = np.zeros(3) if is_placed else (low + high) / 2
    origin[1] = low[1]
    return [solid.Move(occ.Vec(*-origin)) for solid in solids], turn


def _turned(solids: list[Shape], turn: float) -> list[Shape]:
    return [solid.Rotate(occ.Axis((0, 0, 0), occ.Z), turn) for solid in solids] if turn else solids


def _turn_onto_faces(solids: list[Shape]) -> float:
    """The least turn that squares the greatest area of plane faces, seen from the side, with the axes."""
    sideways = np.array([plane.area * plane.normal[:2] for solid in solids for plane in shapes.planes_of(solid)])
    areas = np.linalg.norm(sideways.reshape(-1, 2), axis=1)
    if not (areas > 0.01).any():
        return 0.0
    turns = (45 - np.degrees(np.arctan2(sideways[:, 1], sideways[:, 0]))) % 90 - 45
    apart = (turns - turns[:, None] + 45) % 90 - 45
    weights = areas * (np.abs(apart) < _SAME_DIRECTION)
    squared = weights.sum(axis=1)
    best = min(np.flatnonzero(squared > 0.999 * squared.max()), key=lambda face: abs(turns[face]))
    return round(float(turns[best] + np.average(apart[best], weights=weights[best])), 9) + 0.0


def _lies_along_x(solids: list[Shape]) -> bool:
    """Judged by the lowest of the large solids that is longer one way than the other."""
    largest = max(map(shapes.volume, solids))
    large = sorted((solid for solid in solids if shapes.volume(solid) > largest / 4), key=shapes.volume, reverse=True)
    for low, high in sorted(map(shapes.bounds, large), key=lambda bounds: round(bounds[0, 2], 3)):
        along_x, along_y, _ = high - low
        if abs(along_x - along_y) > SLIVER:
            return bool(along_x > along_y)
    return False
