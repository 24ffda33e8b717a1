"""From models of the heat of hydration to sources for the solver."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from xlthermal.arrays import Array, Indices
from xlthermal.concrete.kinetics import Kinetics
from xlthermal.fem.stepping import Sources


def sources_of(groups: Sequence[tuple[Kinetics, Indices]], capacity: Array | sparse.csr_array) -> Sources:
    """Each group is a model with the nodes that it heats. `capacity` covers the nodes of all the groups in turn."""
    if len(groups) == 1:
        model, nodes = groups[0]
        return Sources(nodes, capacity, model.released, model.pace)
    ends = np.cumsum([0, *(len(nodes) for _, nodes in groups)])
    spans = [(model, slice(a, b)) for (model, _), a, b in zip(groups, ends[:-1], ends[1:], strict=True)]
    nothing = np.empty(0)
    return Sources(
        np.concatenate([nothing.astype(np.intp), *(nodes for _, nodes in groups)]),
        capacity,
        lambda clocks: np.concatenate([nothing, *(model.released(clocks[own]) for model, own in spans)]),
        lambda rise, heat: np.concatenate([nothing, *(model.pace(rise[own], heat[own]) for model, own in spans)]),
    )
