"""Transient conduction between two events, with some nodes held at given temperatures."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from xlthermal.arrays import Array
from xlthermal.fem import reduced
from xlthermal.fem.loads import Load, steady
from xlthermal.fem.network import Network


def conduct(
    network: Network, start: Array, loads: Sequence[Load], held: Sequence[Load], times: Array
) -> tuple[Array, Array]:
    """Weights and a basis whose product is the nodal temperature: a row for each time after the first.

    `loads` are flows of heat into the nodes. The patterns of `held` are shares: a node with a share in
    any of them is held at the sum of share times signal.
    """
    inner, free = network.without(sum((load.pattern for load in held), np.zeros(network.size)))
    loads = [*loads, *(Load(-(network.matrix @ load.pattern), load.signal) for load in held)]
    # The change from the start is what is solved for. The start and all steady loads are then one load.
    constant = -np.atleast_1d(inner.matrix @ start[free])
    varying = []
    for pattern, signal in loads:
        if signal.min() == signal.max():
            constant += signal[0, 0] * pattern[free]
        else:
            varying.append(Load(pattern[free], signal))
    weights, basis = reduced.integrate(inner, [Load(constant, steady(times)), *varying], times)
    weights, basis = np.column_stack([weights, np.ones(len(weights))]), np.vstack([basis, start[free]])
    if held:
        spread = np.zeros((len(basis), network.size))
        spread[:, free] = basis
        basis = np.vstack([spread, *(load.pattern for load in held)])
        weights = np.column_stack([weights, *(load.signal[2] for load in held)])
    return weights, basis
