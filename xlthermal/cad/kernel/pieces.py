"""Cutting solids into lifts, making the ground, and keeping one side of each mirror."""

from __future__ import annotations

from itertools import pairwise
from math import isclose
from typing import NamedTuple

import numpy as np
from netgen import occ

from xlthermal.arrays import snap
from xlthermal.cad import joints
from xlthermal.cad.interface import MeshRequest, Piece
from xlthermal.cad.kernel import mirrors, shapes
from xlthermal.cad.kernel.shapes import Shape
from xlthermal.cad.limits import NOISE, SLIVER
from xlthermal.errors import refusal
from xlthermal.text import say


class Cut(NamedTuple):
    pieces: tuple[Piece, ...]
    chunks: list[list[Shape]]
    """For each piece, its solids on the side that is meshed."""
    mirrors: dict[int, tuple[int, ...]]
    planes: tuple[list[float], ...]
    """For each axis, where the model was cut."""


def cut(solids: dict[str, Shape], request: MeshRequest) -> Cut:
    _check(request)
    low, high = shapes.bounds_of_all(solids.values())
    planes = [plane for shape in solids.values() for plane in shapes.planes_of(shape)]
    flats = [0.0, snap(high[1]), *_square_to(1, planes)]
    levels = [_onto(flats, level) for level in request.levels]
    if levels[-1] < high[1] - SLIVER:
        name = max(solids, key=lambda name: shapes.bounds(solids[name])[1, 1])
        cause = say(
            "the lifts end {level:g} m above the lowest point, but '{name}' reaches {top:g} m",
            level=levels[-1],
            name=name,
            top=snap(high[1]),
        )
        raise refusal("", cause)
    ends = _square_to(2, planes)
    cuts = sorted({_onto(ends, at) for at in request.cuts if low[2] + SLIVER < at < high[2] - SLIVER})
    ground_level = _onto(flats + levels, request.ground_level)

    whole = _in_lifts(solids, levels)
    whole[Piece(None, None, 0.0)] = _ground(solids, ground_level, request.reach)
    pieces = tuple(piece._replace(volume=shapes.volume(shape)) for piece, shape in whole.items())
    images = {axis: _images(solids, pieces, axis) for axis in _axes_to_try(request, cuts)}
    mirrored = {axis: image for axis, image in images.items() if image}
    chunks = []
    for piece, shape in whole.items():
        is_cut = piece.lift is not None and piece.lift >= request.first_cut_lift
        kept = list(shape.solids)
        for axis in mirrored:
            kept = _between(kept, axis, 0.0, np.inf)
        spans = pairwise([-np.inf, *(cuts if is_cut else ()), np.inf])
        chunks.append([chunk for start, end in spans for chunk in _between(kept, 2, start, end)])
    middle = {axis: [0.0] * (axis in mirrored) for axis in (0, 2)}
    return Cut(pieces, chunks, mirrored, (middle[0], [0.0, ground_level, *levels], middle[2] + cuts))


def _check(request: MeshRequest) -> None:
    steps = np.diff([0.0, *request.levels])
    if not (len(steps) and (steps > 2 * SLIVER).all()):
        raise refusal("", say("the top of each lift must be above that of the lift before it"))
    if not (0 < request.reach < np.inf and 0 < request.size < np.inf):
        raise refusal("", say("the reach of the ground and the size of the elements must be above zero"))


def _square_to(axis: int, planes: list[shapes.Plane]) -> list[float]:
    return [snap(plane.centre[axis]) for plane in planes if abs(plane.normal[axis]) > 1 - 1e-9]


def _onto(faces: list[float], at: float) -> float:
    nearest = min(faces, key=lambda face: abs(face - at), default=at)
    return float(nearest if abs(nearest - at) <= SLIVER else at)


def _between(solids: list[Shape], axis: int, start: float, end: float) -> list[Shape]:
    found = []
    for solid in solids:
        low, high = shapes.rough_bounds(solid)
        if start - NOISE < low[axis] and high[axis] < end + NOISE:
            found.append(solid)
        elif start + NOISE < high[axis] and low[axis] < end - NOISE:
            low, high = low - 1, high + 1
            low[axis], high[axis] = max(low[axis], start), min(high[axis], end)
            found += (solid * shapes.box(low, high)).solids
    return found


def _in_lifts(solids: dict[str, Shape], levels: list[float]) -> dict[Piece, Shape]:
    found = {}
    for name, shape in solids.items():
        total = 0.0
        for lift, (bottom, top) in enumerate(pairwise([-np.inf, *levels])):
            if chunks := _between(list(shape.solids), 1, bottom, top):
                piece = Piece(name, lift, sum(chunk.mass for chunk in chunks))
                found[piece] = occ.Compound(chunks)
                total += piece.volume
        if not isclose(total, shapes.volume(shape), rel_tol=1e-3):
            raise refusal("", say("'{name}' could not be cut into lifts; export it again as a plain solid", name=name))
    return dict(sorted(found.items(), key=lambda item: (item[0].lift, -round(item[0].volume, 4))))


def _ground(solids: dict[str, Shape], level: float, reach: float) -> Shape:
    each = [solid for shape in solids.values() for solid in shape.solids]
    touching = _between(each, 1, -np.inf, level + 2 * SLIVER)
    if level < 0 or not touching:
        raise joints.touches_nothing(min(solids, key=lambda name: shapes.bounds(solids[name])[0, 1]))
    low, high = np.round(shapes.bounds_of_all(touching), 5)
    ground = shapes.box((low[0] - reach, -reach, low[2] - reach), (high[0] + reach, level, high[2] + reach))
    for solid in each:
        if shapes.rough_bounds(solid)[0, 1] < level - NOISE:
            ground = ground - solid
    return ground


def _axes_to_try(request: MeshRequest, cuts: list[float]) -> list[int]:
    """A cut at z = 0 needs both of its sides."""
    at = np.array(cuts)
    are_even = np.allclose(at, -at[::-1], rtol=0, atol=NOISE) and len(cuts) % 2 == 0
    return ([0, 2] if are_even else [0]) if request.may_mirror else []


def _images(solids: dict[str, Shape], pieces: tuple[Piece, ...], axis: int) -> tuple[int, ...]:
    """Empty if there is no symmetry. The ground follows the solids, so it has theirs."""
    images = mirrors.images_of(solids, axis)
    if images is None:
        return ()
    number = {(piece.solid, piece.lift): index for index, piece in enumerate(pieces)}
    return tuple(number[piece.solid and images[piece.solid], piece.lift] for piece in pieces)
