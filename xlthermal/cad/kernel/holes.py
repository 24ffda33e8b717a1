"""Filling the holes that bars and bolts leave where they were cut from a solid."""

from __future__ import annotations

import numpy as np
from netgen import occ

from xlthermal.cad.kernel import shapes
from xlthermal.cad.kernel.shapes import Shape
from xlthermal.cad.limits import NOISE, THICKEST_BAR


def filled(solid: Shape) -> Shape | None:
    """None if it has no such hole, or if anything thicker than a bar would change."""
    if len(solid.solids) != 1 or (len(solid.shells) == 1 and not any(map(_mouths, solid.faces))):
        return None
    try:
        # With its mouths closed, the lining of a hole is no longer a part of the outer shell.
        sewn = occ.Sew([_without_mouths(face) for face in solid.faces], NOISE)
        outer = max(sewn.shells, key=lambda shell: np.prod(np.ptp(shapes.rough_bounds(shell), axis=0)))
        whole = shapes.solid_in(outer)
    except Exception:
        return None
    lining = shapes.area(solid) - shapes.area(whole)
    is_slender = 4 * abs(whole.mass - shapes.volume(solid)) < 1.5 * THICKEST_BAR * lining
    return whole if is_slender and shapes.is_closed(whole) else None


def _mouths(face: Shape) -> list[Shape]:
    """The face's inner outlines that are no longer than the girth of a bar."""
    inner = sorted(face.wires, key=_length)[:-1] if len(face.wires) > 1 else []
    return [wire for wire in inner if _length(wire) < np.pi * THICKEST_BAR]


def _length(wire: Shape) -> float:
    return sum(edge.mass for edge in wire.edges)


def _without_mouths(face: Shape) -> Shape:
    mouths = set(_mouths(face))
    return occ.Face(face, [wire for wire in face.wires if wire not in mouths]) if mouths else face
