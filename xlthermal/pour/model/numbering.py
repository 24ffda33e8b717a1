"""One number for each node that parts share."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from xlthermal.arrays import Indices
from xlthermal.fem.tapered import TaperedBox
from xlthermal.pour.model.solver_mesh import SolverMesh
from xlthermal.pour.model.solver_part import SolverPart


def node_numbers(
    mesh: SolverMesh, parts: Sequence[SolverPart], cut_at_joints: bool = False
) -> tuple[int, dict[int, Indices]]:
    """How many nodes the parts have together, and the numbers of each block's, which count up in the parts' order.

    Only a shared face joins two parts, since neither heat nor stress crosses a mere edge.
    """
    blocks = {part.number for part in parts}
    pairs = [
        pair
        for patch, pair in mesh.contacts.items()
        if {patch.block, patch.neighbour} <= blocks and not (cut_at_joints and mesh.layout.is_joint(patch))
    ]
    pairs += [part.first + part.coincident_nodes() for part in parts]
    first, second = np.hstack([np.empty((2, 0), dtype=np.intp), *pairs])
    lowest = np.arange(parts[-1].nodes.stop)
    while (lowest[first] != lowest[second]).any():
        np.minimum.at(lowest, first, lowest[second])
        np.minimum.at(lowest, second, lowest[first])
    is_kept = np.zeros(len(lowest), dtype=bool)
    for part in parts:
        is_kept[lowest[part.nodes]] = True
    numbers = np.cumsum(is_kept) - 1
    return int(is_kept.sum()), {part.number: numbers[lowest[part.nodes]] for part in parts}


def banded_numbers(mesh: SolverMesh, parts: Sequence[SolverPart]) -> tuple[int, dict[int, Indices]]:
    """As `node_numbers`, but counted along the lines of the grid, so that the matrix has a narrow band."""
    count, numbers = node_numbers(mesh, parts)
    places = np.empty((mesh.dimension, count))
    for part in parts:
        places[:, numbers[part.number]] = part.box.coordinates
    places = places.round(7)
    longest_lines = [np.unique(along, return_counts=True)[1].max() for along in places]
    if any(isinstance(part.box, TaperedBox) for part in parts):
        longest_lines[0] = count  # lines that lean have no one x
    rank = np.empty(count, dtype=np.intp)
    rank[np.lexsort(places[np.argsort(longest_lines, kind="stable")[::-1]])] = np.arange(count)
    return count, {block: rank[own] for block, own in numbers.items()}
