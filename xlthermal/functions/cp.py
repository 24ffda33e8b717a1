"""Functions for the Compensation Plane method on a user's own table of temperatures."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from xlthermal.arrays import Array
from xlthermal.concrete import cp
from xlthermal.functions.arguments import CellError, Many, One, Table, same_length
from xlthermal.functions.declaration import Example, Step, declare
from xlthermal.functions.sources import HYDRATION
from xlthermal.text import Text

SUBJECT = Text("Thermal stress", "温度応力")
_STEPS_SHOWN, _POINTS_SHOWN = 3, 12


class _Calculation:
    def __init__(
        self,
        heights: Array,
        areas: Array,
        temperatures: Array,
        moduli: Array,
        rn: float,
        rm1: float,
        rm2: float | None,
        expansion: float,
    ) -> None:
        same_length(heights=heights, areas=areas)
        if not areas.any():
            raise CellError("areas", "they are all zero")
        times, points = temperatures.shape
        if points != len(heights) or times < 2:
            cause = f"it is {times}×{points}; give a column for each of the {len(heights)} points and at least two rows"
            raise CellError("temperatures", cause)
        if moduli.shape == (1, times):
            moduli = moduli.T
        if moduli.shape not in ((1, 1), (times, 1), (times, points)):
            raise CellError("moduli", f"give one value, {times} values (one a row), or a {times}×{points} table")
        self.middle = (heights.min() + heights.max()) / 2
        self.section = cp.Section(heights - self.middle, areas, expansion)
        self.heights, self.temperatures, self.rn = heights, temperatures, rn
        self.moduli = cp.over_steps(np.broadcast_to(moduli, (times, moduli.shape[1])))
        self.plane = cp.free_plane(self.section.sums(temperatures, self.moduli))
        self.rm = cp.bending_restraint(self.plane, rm1, rm1 if rm2 is None else rm2)
        self.changes = self.section.stress_steps(self.plane, temperatures, self.moduli, rn, self.rm)

    def stresses(self) -> Array:
        return np.cumsum(np.vstack([np.zeros(len(self.heights)), self.changes]), axis=0)

    def working(self) -> Iterator[Step]:
        """The steps in which the stress changes most: all of them, in a small table."""
        internal = self.section.stress_steps(self.plane, self.temperatures, self.moduli, 0.0, 0.0)
        moduli, rises = np.broadcast_to(self.moduli, internal.shape), cp.changes(self.temperatures)
        stresses = self.stresses()
        for step in sorted(np.argsort(-abs(self.changes).max(axis=1), kind="stable")[:_STEPS_SHOWN]):
            yield Step(f"From row {step + 1} to row {step + 2}", "")
            yield Step("centroid", self.plane.centroid[step] + self.middle, "m", "Σ E A y / Σ E A")
            yield Step("free_strain", self.plane.strain[step], "", "Σ E A α ΔT / Σ E A")
            bending = "Σ E A α ΔT (y − {centroid}) / Σ E A (y − {centroid})²"
            yield Step("free_curvature", self.plane.curvature[step], "1/m", bending)
            yield Step("rm", self.rm[step], "", "rm1 until the summed free curvature is greatest, then rm2")
            for point, height in enumerate(self.heights[:_POINTS_SHOWN]):
                modulus, lever = f"{moduli[step, point]:g}", f"({height:g} − {{centroid}})"
                free = f"{{free_strain}} + {{free_curvature}} × {lever} − {{expansion}} × {rises[step, point]:g}"
                held = f"{{rn}} × {{free_strain}} + {{rm}} × {{free_curvature}} × {lever}"
                external, name = self.changes[step, point] - internal[step, point], f"point {point + 1}"
                yield Step(f"{name}: internal", internal[step, point], "N/mm²", f"{modulus} × ({free})")
                yield Step(f"{name}: external", external, "N/mm²", f"−{modulus} × ({held})")
                yield Step(f"{name}: stress", stresses[step + 1, point], "N/mm²", "the row before + both parts")


# fmt: off
_FACTOR: dict[str, Any] = {"least": -5, "most": 5}
SECTION = (
    Many("heights", "m", Text("Height y of each point", "各点の高さ y")),
    Many("areas", "m²", Text("Area that each point stands for; may be 0", "各点が代表する面積。0 も可"), least=0),
    Table("temperatures", "°C", Text("A row for each time, a column for each point", "行が時刻、列が点の温度の表"),
          least=-100, most=200),
    Table("moduli", "N/mm²", Text("One value, one for each row, or a full table", "1つの値、行ごとの値、または温度と同じ形の表"),
          least=0, most=1e6),
    One("rn", "", Text("Axial restraint R_N", "軸拘束係数 R_N"), least=0, most=2),
    One("rm1", "", Text("Bending restraint R_M1", "曲げ拘束係数 R_M1"), **_FACTOR),
    One("rm2", "", Text("R_M2, after the greatest free curvature. Blank: rm1", "自由曲率が最大になった後の R_M2。空欄なら rm1"),
        None, **_FACTOR),
    One("expansion", "1/K", Text("Thermal expansion α", "熱膨張係数 α"), 1e-5, least=0, most=1e-3,
        advice="concrete has about 0.00001"),
)


@declare(
    "XT_CP_STRESS", Text("Thermal stress by the Compensation Plane method, tension positive", "CP法による温度応力（引張が正）"),
    *SECTION,
    equation="Σ E × ((1 − {rn}) Δε + (1 − R_M) Δφ (y − Y_G) − {expansion} ΔT)", unit="N/mm²",
    steps=lambda **given: _Calculation(**given).working(),
    source=f"{HYDRATION}, eq. 8 to 15, with the sign turned",
    notes="Returns a table shaped like `temperatures`, whose first row is zero. A step uses the mean of the moduli "
    "at its two ends. Points have no bending stiffness of their own, so use several over the height. `XT_EXPLAIN` "
    f"shows the {_STEPS_SHOWN} steps that change the stress most, for the first {_POINTS_SHOWN} points.",
    example=Example(
        ([[0, 1, 2]], [[1, 1, 1]], [[20, 20, 20], [20, 50, 20]], 20000, 0.5, 1),
        [[0, 0, 0], [1, -5, 1]], "by hand: Δε = 0.0001, so 20000 × (0.5 × 0.0001 − α ΔT)"),
)
def _stress(**given: Any) -> Array:
    return _Calculation(**given).stresses()
