"""Whether solids are symmetric about x = 0 or z = 0."""

from __future__ import annotations

from math import isclose

import numpy as np
from netgen import occ

from xlthermal.cad.kernel import shapes
from xlthermal.cad.kernel.shapes import Shape
from xlthermal.cad.limits import NOISE

_SAME = 2e-5
"""Relative, of volumes and areas."""


def images_of(solids: dict[str, Shape], axis: int) -> dict[str, str] | None:
    """The solid that is each solid's mirror image. None if one has none."""
    centres = {name: shapes.centre(shape) for name, shape in solids.items()}
    normal = np.eye(3)[axis]
    images = {}
    for name, centre in centres.items():
        opposite = centre * (1 - 2 * normal)
        there = [other for other in solids if np.abs(centres[other] - opposite).max() < NOISE]
        if not there:
            return None
        image = solids[name].Mirror(occ.Axes((0, 0, 0), n=occ.Dir(*normal), h=occ.Y))
        same = [other for other in there if _are_same(image, solids[other])]
        if not same:
            return None
        images[name] = same[0]
    return images


def _are_same(one: Shape, other: Shape) -> bool:
    volume = shapes.volume(other)
    return (
        isclose(shapes.volume(one), volume, rel_tol=_SAME)
        and isclose(shapes.area(one), shapes.area(other), rel_tol=_SAME)
        and (isclose(shapes.volume(one * other), volume, rel_tol=_SAME) or _edges_lie_on(one, other))
    )


def _edges_lie_on(one: Shape, other: Shape) -> bool:
    """For when the kernel fails to intersect two solids whose curved faces coincide."""
    surface = occ.Compound(list(other.faces))
    points = (point for edge in set(shapes.edges(one)) for point in shapes.points_on(edge))
    return all(occ.Vertex(point).Distance(surface) < NOISE for point in points)
