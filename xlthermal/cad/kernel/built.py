"""The bodies of a model that is given as simple parts."""

from __future__ import annotations

import numpy as np
from netgen import occ

from xlthermal.cad.interface import BuiltModel, BuiltSolid, Extrusion, Loft, Polygon, Rectangle
from xlthermal.cad.kernel import shapes
from xlthermal.cad.kernel.body import Body, labels
from xlthermal.cad.kernel.shapes import Shape
from xlthermal.cad.limits import NOISE
from xlthermal.errors import refusal
from xlthermal.text import say


def bodies_of(model: BuiltModel) -> list[Body]:
    named = labels([solid.name for solid in model.solids])
    return [Body(label, shape=_shape(solid)) for label, solid in zip(named, model.solids, strict=True)]


def _shape(solid: BuiltSolid) -> Shape:
    """With z up, as a file would have it."""
    try:
        parts = [_loft(part) if isinstance(part, Loft) else _extrusion(part) for part in solid.parts]
        whole = shapes.fused([shapes.solid_in(part.shells[0]) for part in parts])
        if min(abs(shapes.volume(part)) for part in parts) < NOISE**2:
            raise ValueError
    except Exception:
        raise refusal("", say("the dimensions of '{name}' do not make a solid", name=solid.name)) from None
    return whole.Rotate(occ.Axis((0, 0, 0), occ.X), 90)


def _extrusion(part: Extrusion) -> Shape:
    corners = [(part.start, y, across) if part.axis == 0 else (across, y, part.start) for across, y in part.corners]
    return occ.Face(shapes.polygon(corners)).Extrude(occ.Vec(*np.eye(3)[part.axis] * (part.end - part.start)))


def _loft(part: Loft) -> Shape:
    lower = _outline(part.lower, part.bottom)
    if part.upper == part.lower:
        return occ.Face(lower).Extrude(occ.Vec(0, part.top - part.bottom, 0))
    return occ.ThruSections([lower, _outline(part.upper, part.top)])


def _outline(outline: Polygon | Rectangle, level: float) -> Shape:
    if isinstance(outline, Polygon):
        return shapes.polygon((x, level, z) for x, z in outline.corners)
    radius = outline.radius
    half_straight = np.array([outline.width, outline.length]) / 2 - radius
    if radius < 0 or half_straight.min() < -NOISE:
        raise ValueError
    # The start, middle and end of each corner's arc.
    corners = []
    for quarter, signs in enumerate([(1, 1), (-1, 1), (-1, -1), (1, -1)]):
        angles = np.pi / 2 * (quarter + np.array([0, 0.5, 1]))
        centre = outline.centre + signs * np.where(half_straight > NOISE, half_straight, 0)
        plan = centre + radius * np.column_stack([np.cos(angles), np.sin(angles)])
        corners.append([occ.Pnt(x, level, z) for x, z in plan])
    edges = []
    for corner, following in zip(corners, [*corners[1:], corners[0]], strict=True):
        if radius > 0:
            edges.append(occ.ArcOfCircle(*corner))
        if np.linalg.norm(shapes.place(following[0]) - shapes.place(corner[2])) > NOISE:
            edges.append(occ.Segment(corner[2], following[0]))
    return occ.Wire(edges)
