"""Checks on how the pieces of a mesh meet: every one is carried, and no gap passes for a free face."""

from __future__ import annotations

import numpy as np

from xlthermal.arrays import Indices
from xlthermal.cad.interface import CadMesh, Piece
from xlthermal.cad.limits import SLIVER
from xlthermal.errors import InputError, refusal
from xlthermal.tetrahedron import CORNERS
from xlthermal.text import say

_FACES = [[1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1]]
"""Anticlockwise from outside."""


def narrow_gap(one: str, other: str) -> InputError:
    cause = say(
        "there is a gap of about 1 mm or less between '{one}' and '{other}'; make their faces meet",
        one=one,
        other=other,
    )
    return refusal("", cause)


def touches_nothing(name: str) -> InputError:
    cause = say(
        "'{name}', or a part of it, has no face on the ground or on a solid that the ground carries; move it or leave it out",
        name=name,
    )
    return refusal("", cause)


def check(mesh: CadMesh) -> None:
    faces = mesh.elements[:, CORNERS][:, _FACES].reshape(-1, 3)
    _, number, uses = np.unique(np.sort(faces), axis=0, return_inverse=True, return_counts=True)
    number = number.ravel()
    is_free = uses[number] == 1
    _check_gaps(mesh, faces[is_free], np.repeat(mesh.piece_of, 4)[is_free])
    _check_carried(mesh, number.reshape(-1, 4))


def _name(piece: Piece) -> str:
    return piece.solid or say("ground", context="beside a solid")


def _check_gaps(mesh: CadMesh, faces: Indices, piece_of: Indices) -> None:
    """Refuses a free face whose middle lies just before another that faces it."""
    corners = mesh.points[faces]
    middles = corners.mean(axis=1)
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    inwards = np.cross(normals[:, None], np.roll(corners, -1, axis=1) - corners)
    for face, normal in enumerate(normals):
        near = np.flatnonzero(np.abs(middles @ normal - middles[face] @ normal) < SLIVER)
        near = near[normals[near] @ normal < -0.9]
        is_over = (((middles[near, None] - corners[face]) * inwards[face]).sum(axis=2) >= 0).all(axis=1)
        for other in near[is_over]:
            raise narrow_gap(_name(mesh.pieces[piece_of[face]]), _name(mesh.pieces[piece_of[other]]))


def _check_carried(mesh: CadMesh, faces_of: Indices) -> None:
    """Spreads from the ground through shared faces. To touch along an edge is not to be carried."""
    is_carried = mesh.piece_of == len(mesh.pieces) - 1
    is_reached = np.zeros(faces_of.max() + 1, dtype=bool)
    is_new = is_carried.copy()
    while is_new.any():
        is_reached[faces_of[is_new]] = True
        is_new = is_reached[faces_of].any(axis=1) & ~is_carried
        is_carried |= is_new
    if not is_carried.all():
        raise touches_nothing(_name(mesh.pieces[mesh.piece_of[~is_carried].min()]))
