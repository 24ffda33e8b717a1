"""The history of the fixed point that governs a member's core, and of the one that governs its faces.

Those points are known only when the run ends. So the nodal values of the new concrete are kept until then.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array, Point
from xlthermal.codes.member import CORE, DIFFERENCE, PEAK, SURFACE
from xlthermal.concrete.cracking import LEAST_STRENGTH, crack_index
from xlthermal.pour.heat.steps import TimeSteps
from xlthermal.pour.model.model import Model
from xlthermal.pour.model.sampling import Sampler, Tables
from xlthermal.pour.stress.hardening import Properties
from xlthermal.pour.stress.interface import Stresses
from xlthermal.pour.stress.ratios import strengths_of
from xlthermal.verdict import Extreme

_MOST_KEPT = 6_000_000
"""Values of each quantity. A longer run keeps only every second or third step, and so on."""
_WITHOUT_STRESS = {CORE: PEAK, SURFACE: DIFFERENCE}
"""With no index, the hottest point stands for the core. The point of the greatest difference stands for the faces."""


class PointHistory(NamedTuple):
    position: Point
    days: Array
    curves: dict[str, Array]
    """The temperature. With stress, also stress, tensile_strength and crack_index."""


class NodalRecord:
    def __init__(self, model: Model) -> None:
        self._mesh = model.mesh
        self._stride = math.ceil(model.step_count * sum(part.node_count for part in model.mesh.new) / _MOST_KEPT)
        self._step_count = 0
        self._days: dict[int, list[Array]] = defaultdict(list)
        self._tables: dict[int, dict[str, list[Array]]] = defaultdict(lambda: defaultdict(list))
        """By block and by quantity. A table has a row for each step that is kept."""

    def add(
        self, steps: TimeSteps, properties: list[Properties], stresses: Stresses | None, worst_days: Collection[float]
    ) -> None:
        """The steps that end on `worst_days` are always kept, so that a history reaches the value that is judged."""
        if steps.at_event:
            return
        days = steps.days[1:]
        is_kept = ((self._step_count + np.arange(len(days))) % self._stride == 0) | np.isin(days, list(worst_days))
        self._step_count += len(days)
        rows = slice(None) if is_kept.all() else is_kept
        quantities: dict[str, Tables] = {"temperature": steps.shown_by_block()}
        if stresses:
            quantities |= {"stress": stresses.governing, "tensile_strength": strengths_of(steps, properties)}
        for part in (part for part in self._mesh.new if part.start <= steps.days[0]):
            self._days[part.number].append(days[rows])
            for name, tables in quantities.items():
                self._tables[part.number][name].append(tables[part.number][rows, : part.node_count].astype(np.float32))

    def governing(self, cast: float, extremes: Mapping[str, Extreme | None]) -> dict[str, PointHistory]:
        """Return a member's two histories, under `CORE` and `SURFACE`. A member with no face has only the first."""
        worst = {name: extremes[name] or extremes[other] for name, other in _WITHOUT_STRESS.items()}
        return {name: self._at(cast, one.position, bool(extremes[name])) for name, one in worst.items() if one}

    def _at(self, cast: float, position: Point, has_index: bool) -> PointHistory:
        point = np.array([position])
        part = Sampler(self._mesh, cast, point).part_at(0)
        weights = part.sampler(self._mesh.images(point))

        def read(name: str) -> Array:
            """A table with one column holds for every node."""
            tables = self._tables[part.number][name]
            return np.concatenate([table[:, weights.indices % table.shape[1]] @ weights.data for table in tables])

        curves = {"temperature": read("temperature")}
        if has_index:
            stress, strength = read("stress"), np.maximum(read("tensile_strength"), 0.0)
            index = np.asarray(crack_index(np.maximum(strength, LEAST_STRENGTH), stress))
            curves |= {"stress": stress, "tensile_strength": strength, "crack_index": index}
        return PointHistory(position, np.concatenate(self._days[part.number]), curves)
