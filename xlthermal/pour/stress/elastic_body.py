"""The parts that exist at one time as an elastic body on its supports."""

from __future__ import annotations

from itertools import groupby

import numpy as np

from xlthermal.arrays import Array, Indices
from xlthermal.fem.elasticity import Continuum, Piece
from xlthermal.fem.equilibrium import Equilibrium
from xlthermal.fem.preconditioners import Condensed, Factored
from xlthermal.pour.case import supports
from xlthermal.pour.model.numbering import node_numbers
from xlthermal.pour.model.solver_mesh import SolverMesh
from xlthermal.pour.model.solver_part import SolverPart


class ElasticBody:
    """The elastic body, which grows with each casting. A solid keeps what it has factored of the earlier ones."""

    def __init__(self, mesh: SolverMesh) -> None:
        self._mesh = mesh
        self._pieces: list[Piece] = []
        self._is_free = np.empty(0, dtype=bool)
        self._condensed = Condensed()

    def grown_to(self, parts: list[SolverPart]) -> Equilibrium:
        mesh = self._mesh
        _, numbers = node_numbers(mesh, parts, cut_at_joints=True)
        bodies = {block: number for number, group in enumerate(mesh.layout.bodies(numbers)) for block in group}
        free = [p for p in mesh.patches if p.neighbour not in numbers and mesh.layout.support(p) is None]
        pieces = [
            Piece(p.box, numbers[p.number], p.material.poisson or 0.0, bodies[p.number], p.faces_on(free))
            for p in parts
        ]
        continuum = Continuum(pieces)
        is_free = self._free_unknowns(continuum, parts)
        if continuum.dimension == 2:
            return Equilibrium(continuum, is_free, Factored(continuum, is_free))

        # A new lift may join two old ones that met only at an edge, or bring a support to their nodes.
        is_as_before = all(np.array_equal(old.nodes, new.nodes) for old, new in zip(self._pieces, pieces, strict=False))
        if not (is_as_before and np.array_equal(self._is_free, is_free[: len(self._is_free)])):
            self._pieces, self._condensed = [], Condensed()
        new = range(len(self._pieces), len(parts))
        for _, group in groupby(new, key=lambda number: parts[number].block.cast):
            casting = list(group)
            self._condensed.add(continuum, is_free, casting, self._joints([parts[n] for n in casting], numbers))
        self._pieces, self._is_free = pieces, is_free
        return Equilibrium(continuum, is_free, self._condensed)

    def _joints(self, casting: list[SolverPart], numbers: dict[int, Indices]) -> Indices:
        """The nodes at which some parts touch any other, now or later."""
        own = {part.number: part for part in casting}
        patches = [
            p for p in self._mesh.patches if p.block in own and p.neighbour is not None and p.neighbour not in own
        ]
        nodes = [numbers[patch.block][own[patch.block].nodes_on(patch)] for patch in patches]
        return np.concatenate([np.empty(0, dtype=np.intp), *nodes])

    def _free_unknowns(self, continuum: Continuum, parts: list[SolverPart]) -> Array:
        mesh, is_free = self._mesh, np.ones(continuum.size, dtype=bool)

        def hold(piece: Piece, nodes: Indices, directions: tuple[int, ...]) -> None:
            for direction in directions if len(nodes) else ():
                is_free[continuum.dimension * piece.nodes[nodes] + direction] = False
                if continuum.is_bar:  # held all along its length, a bar cannot bend that way, nor stretch if fixed
                    stretch = 2 * continuum.nodes + 3 * piece.body
                    is_free[stretch + 1 + direction] = False
                    is_free[stretch] &= len(directions) == 1

        planes = {0: 0.0} if parts[0].box.is_radial else mesh.mirrors
        for part, piece in zip(parts, continuum.pieces, strict=True):
            for patch in mesh.patches:
                if patch.block == part.number and (directions := supports.held_directions(mesh.layout, patch)):
                    hold(piece, part.nodes_on(patch), directions)
            joints = [p for p in mesh.layout.patches if p.block == part.number and mesh.layout.is_joint(p)]
            for axis, level in planes.items():
                if not any(axis == 2 and joint.bounds.low[2] == level for joint in joints):
                    hold(piece, np.flatnonzero(abs(part.box.coordinates[axis] - level) < 1e-9), (axis,))
        return is_free
