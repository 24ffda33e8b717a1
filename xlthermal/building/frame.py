"""Elastic plane frames under temperature and load, in kN and m. x is to the right, y up, and turns anticlockwise."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from xlthermal.arrays import Array, Indices

WALL_POISSON = 0.2
_LOOSE = 1e-13  # of the stiffness of a node's own members: a mode softer than this is a mechanism


class Members(NamedTuple):
    """A row each. `ends` are node numbers, and `rigid` says for each end whether it takes a moment."""

    ends: Indices
    rigid: Array
    axial: Array
    """EA."""
    bending: Array
    """EI."""
    shear: Array
    """GA, or infinity."""
    strain: Array
    """Free thermal strain."""
    curvature: Array
    """Free sagging curvature, seen with the first end on the left."""
    line_load: Array
    """In x and y, per metre of member."""


class Walls(NamedTuple):
    """Upright rectangles. `corners` are bottom left, bottom right, top right and top left."""

    corners: Indices
    membrane: Array
    """E times thickness."""
    shear_factor: Array
    strain: Array


class UnstableError(ArithmeticError):
    def __init__(self, node: int, direction: int) -> None:
        super().__init__(node, direction)
        self.node, self.direction = node, direction


class _Elements(NamedTuple):
    """Deformations are `kinematics` times displacements. Forces are `stiffness` times the elastic deformations."""

    unknowns: Indices
    kinematics: Array
    stiffness: Array
    free: Array

    def forces(self, displacements: Array) -> Array:
        return np.einsum(
            "eij,ej->ei",
            self.stiffness,
            np.einsum("eij,ej->ei", self.kinematics, displacements[self.unknowns]) - self.free,
        )


class Frame:
    def __init__(self, places: Array, held: Array, members: Members, walls: Walls, loads: Array) -> None:
        """`held` and `loads` have a row for each node: x, y and turn. Raises UnstableError."""
        self.places, self.members = places, members
        spans = places[members.ends[:, 1]] - places[members.ends[:, 0]]
        self.lengths = np.hypot(*spans.T)
        self._along = spans / self.lengths[:, None]
        self._across = self._along[:, ::-1] * (-1, 1)
        self._sideways = (members.line_load * self._across).sum(axis=1)
        groups, size = (self._beams(), _panels(places, walls)), places.size // 2 * 3
        applied = loads.astype(float)
        np.add.at(applied[:, :2], members.ends.T, members.line_load * self.lengths[:, None] / 2)
        matrix, right = sparse.csc_array((size, size)), applied.ravel().copy()
        for group in groups:
            turned = group.kinematics.transpose(0, 2, 1) @ group.stiffness
            rows = np.repeat(group.unknowns[:, :, None], group.unknowns.shape[1], axis=2)
            entries = (turned @ group.kinematics).ravel(), (rows.ravel(), rows.transpose(0, 2, 1).ravel())
            matrix += sparse.csc_array(entries, shape=(size, size))
            np.add.at(right, group.unknowns, np.einsum("eij,ej->ei", turned, group.free))
        is_pin = (np.arange(size) % 3 == 2) & (matrix.diagonal() == 0) & (right == 0)  # nothing there takes a moment
        moved = _solved(matrix, right, np.flatnonzero(~held.ravel() & ~is_pin))
        self.displacements = moved.reshape(-1, 3)
        self.reactions = (matrix @ moved - right).reshape(-1, 3) * held
        self._natural, panel = (group.forces(moved) for group in groups)
        self.wall_widths, heights = (places[walls.corners[:, 2]] - places[walls.corners[:, 0]]).T
        self.wall_shears = panel[:, 2] / heights

    def _beams(self) -> _Elements:
        """The deformations are the stretch and each end's turn from the chord."""
        members, lengths, count = self.members, self.lengths, len(self.lengths)
        kinematics = np.zeros((count, 3, 6))
        kinematics[:, 0, 0:2], kinematics[:, 0, 3:5] = -self._along, self._along
        chord = (self._across / lengths[:, None])[:, None]
        kinematics[:, 1:, 0:2], kinematics[:, 1:, 3:5] = chord, -chord
        kinematics[:, 1, 2] = kinematics[:, 2, 5] = 1
        bending = np.where(members.bending > 0, members.bending, 1.0)
        rigid = members.rigid & (members.bending > 0)[:, None]
        both = rigid[:, :, None] & rigid[:, None, :]
        flexibility = (
            np.multiply.outer(lengths / (6 * bending), [[2, -1], [-1, 2]])
            + (1 / (members.shear * lengths))[:, None, None]
        )
        stiffness = np.zeros((count, 3, 3))
        stiffness[:, 0, 0] = members.axial / lengths
        stiffness[:, 1:, 1:] = np.linalg.inv(np.where(both, flexibility, np.eye(2))) * both
        turn = self._sideways * lengths**3 / (24 * bending) - members.curvature * lengths / 2
        unknowns = (3 * members.ends[:, :, None] + np.arange(3)).reshape(count, 6)
        return _Elements(unknowns, kinematics, stiffness, np.column_stack([members.strain * lengths, turn, -turn]))

    def member_forces(self) -> Array:
        """A row a member: axial force at the more loaded end, shear and moment at each end, and the moment midway.

        Tension is positive, and so is a sagging moment, seen with the first end on the left.
        """
        axial, first, second = self._natural.T
        half = self._sideways * self.lengths / 2
        axial = (
            axial
            + np.where(axial < 0, -1, 1) * abs((self.members.line_load * self._along).sum(axis=1)) * self.lengths / 2
        )
        shear = (first + second) / self.lengths
        middle = (second - first) / 2 - half * self.lengths / 4
        return np.column_stack([axial, shear - half, -first, shear + half, second, middle])

    def deflected(self, shares: Array) -> tuple[Array, Array]:
        """The places at shares of each member's length, and their displacements."""
        members, s = self.members, shares[:, None]
        lengths, bending = self.lengths, np.where(members.bending > 0, members.bending, np.inf)
        _, first, second = self._natural.T
        sag = (second * (1 + s) - first * (2 - s)) / (6 * bending) + members.curvature / 2
        sag -= self._sideways * (lengths**2 * (1 + s - s**2) / (24 * bending) + 1 / (2 * members.shear))
        places, moved = (
            (1 - s[..., None]) * values[members.ends[:, 0], :2] + s[..., None] * values[members.ends[:, 1], :2]
            for values in (self.places, self.displacements)
        )
        moved -= (sag * lengths**2 * s * (1 - s))[..., None] * self._across
        return places.transpose(1, 0, 2), moved.transpose(1, 0, 2)


def _panels(places: Array, walls: Walls) -> _Elements:
    """Plane stress with five deformations: two strains, the shear, and two curvatures. It is exact in pure bending."""
    count, (width, height) = len(walls.corners), (places[walls.corners[:, 2]] - places[walls.corners[:, 0]]).T
    right, up = np.array([-1, 1, 1, -1]) / 2, np.array([-1, -1, 1, 1]) / 2
    kinematics = np.zeros((count, 5, 4, 2))
    kinematics[:, 0, :, 0] = kinematics[:, 2, :, 1] = np.outer(1 / width, right)
    kinematics[:, 1, :, 1] = kinematics[:, 2, :, 0] = np.outer(1 / height, up)
    kinematics[:, 3, :, 0], kinematics[:, 4, :, 1] = (np.outer(4 / side, right * up) for side in (width, height))
    elastic = np.diag([0, 0, 1 / (2 + 2 * WALL_POISSON), 1 / 12, 1 / 12])
    elastic[:2, :2] = np.array([[1, WALL_POISSON], [WALL_POISSON, 1]]) / (1 - WALL_POISSON**2)
    unknowns = (3 * walls.corners[:, :, None] + np.arange(2)).reshape(count, 8)
    stiffness = np.multiply.outer(walls.membrane * width * height, elastic)
    stiffness[:, 2, 2] *= walls.shear_factor
    return _Elements(unknowns, kinematics.reshape(count, 5, 8), stiffness, np.outer(walls.strain, [1, 1, 0, 0, 0]))


def _solved(matrix: sparse.csc_array, right: Array, free: Indices) -> Array:
    moved = np.zeros(len(right))
    if not len(free):
        return moved
    diagonal = matrix.diagonal()
    sliding = diagonal.reshape(-1, 3)[:, :2].sum(axis=1)  # one scale for x and y, so that a slight tilt holds nothing
    scale = np.column_stack([sliding, sliding, diagonal[2::3]]).ravel()[free]
    if not (scale > 0).all():
        raise UnstableError(*divmod(int(free[(scale > 0).argmin()]), 3))
    scaling = sparse.diags_array(scale**-0.5)
    system = (scaling @ matrix[free][:, free] @ scaling).tocsc()
    solve = splu((system + _LOOSE / 50 * sparse.eye_array(len(free))).tocsc()).solve
    mode = np.cos(np.arange(len(free)) ** 2.0)
    for _ in range(3):
        mode = solve(mode)
        mode /= np.linalg.norm(mode)
    if not mode @ (system @ mode) > _LOOSE:
        raise UnstableError(*divmod(int(free[abs(scaling @ mode * np.where(free % 3 == 2, 1e-6, 1)).argmax()]), 3))
    loads = scaling @ right[free]
    answer = solve(loads)
    moved[free] = scaling @ (answer + solve(loads - system @ answer))
    return moved


def walk(ends: Indices) -> list[tuple[int, bool]]:
    """A path that draws a connected frame as one line: each member in turn, and whether it is drawn forwards."""
    touching: dict[int, list[int]] = {}
    for member, pair in enumerate(ends.tolist()):
        for node in pair:
            touching.setdefault(node, []).append(member)
    route: list[tuple[int, bool]] = []
    left = set(range(len(ends)))
    while left:
        node, trail = int(ends[min(left), 0]), []
        while left:
            member = next((own for own in touching[node] if own in left), -1)
            if member >= 0:
                left.remove(member)
                trail.append(member)
            elif trail:
                member = trail.pop()
            else:
                break
            route.append((member, bool(ends[member, 0] == node)))
            node = int(ends[member].sum()) - node
    return route
