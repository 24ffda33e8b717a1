"""Functions for the Compensation Plane method on a user's own table of temperatures."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np

from xlthermal.arrays import Array
from xlthermal.concrete import cp, restraint
from xlthermal.functions.machinery.arguments import Many, One, Table, Word
from xlthermal.functions.machinery.cells import CellError, out_of_range, same_length
from xlthermal.functions.machinery.declaration import Example, Step, declare
from xlthermal.functions.machinery.sources import HYDRATION, RING
from xlthermal.text import Text, say

SUBJECT = Text("Thermal stress")
_STEPS_SHOWN, _POINTS_SHOWN = 3, 12
_PLANE = ("centroid", "free_strain", "free_curvature")
_BAR = (
    ("m", "Σ E A y / Σ E A"),
    ("", "Σ E A α ΔT / Σ E A"),
    ("1/m", "Σ E A α ΔT (y − {centroid}) / Σ E A (y − {centroid})²"),
)
_RING = (
    ("m", "Σ (E A / r) y / Σ (E A / r)"),
    ("m", "Δr = Σ E A α ΔT / Σ (E A / r)"),
    ("rad", "Δφ = Σ E A α ΔT (y − {centroid}) / Σ (E A / r) (y − {centroid})²"),
)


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
        radii: Array | None = None,
    ) -> None:
        self.radii = np.ones(len(heights)) if radii is None else radii
        self.is_ring = radii is not None
        same_length(heights=heights, areas=areas, radii=self.radii)
        if not areas.any():
            raise CellError("areas", say("the areas are all zero"))
        times, points = temperatures.shape
        if points != len(heights) or times < 2:
            cause = say(
                "the table is {times}×{points}; give a column for each of the {count} points and at least two rows",
                times=times,
                points=points,
                count=len(heights),
            )
            raise CellError("temperatures", cause)
        if moduli.shape == (1, times):
            moduli = moduli.T
        if moduli.shape not in ((1, 1), (times, 1), (times, points)):
            raise CellError(
                "moduli",
                say(
                    "give one value, {times} values (one a row), or a {times}×{points} table",
                    times=times,
                    points=points,
                ),
            )
        self.middle = (heights.min() + heights.max()) / 2
        self.section = cp.Section(heights - self.middle, areas, expansion, self.radii)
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
            yield Step(Text("From row {row} to row {next_row}", row=step + 1, next_row=step + 2), "")
            for name, value, (unit, formula) in zip(_PLANE, self.plane, _RING if self.is_ring else _BAR, strict=True):
                yield Step(name, value[step] + (name == "centroid") * self.middle, unit, formula)
            yield Step("rm", self.rm[step], "", Text("rm1 until the summed free curvature is greatest, then rm2"))
            for point, height in enumerate(self.heights[:_POINTS_SHOWN]):
                modulus, lever = f"{moduli[step, point]:g}", f"({height:g} − {{centroid}})"
                over = f" / {self.radii[point]:g}" if self.is_ring else ""
                free = (
                    f"({{free_strain}} + {{free_curvature}} × {lever}){over} − {{expansion}} × {rises[step, point]:g}"
                )
                held = f"({{rn}} × {{free_strain}} + {{rm}} × {{free_curvature}} × {lever}){over}"
                external = self.changes[step, point] - internal[step, point]
                yield Step(
                    Text("point {point}: internal", point=point + 1),
                    internal[step, point],
                    "N/mm²",
                    f"{modulus} × ({free})",
                )
                yield Step(Text("point {point}: external", point=point + 1), external, "N/mm²", f"−{modulus} × {held}")
                yield Step(
                    Text("point {point}: stress", point=point + 1),
                    stresses[step + 1, point],
                    "N/mm²",
                    Text("the stress of the row before + the internal and external parts"),
                )


_FACTOR: dict[str, Any] = {"least": -5, "most": 5}
SECTION = (
    Many("heights", "m", Text("Height y of each point")),
    Many("areas", "m²", Text("Area that each point stands for; may be 0"), least=0),
    Table("temperatures", "°C", Text("A row for each time, a column for each point"), least=-100, most=200),
    Table("moduli", "N/mm²", Text("One value, one for each row, or a full table"), least=0, most=1e6),
    One("rn", "", Text("Axial restraint R_N"), least=0, most=2),
    One("rm1", "", Text("Bending restraint R_M1"), **_FACTOR),
    One("rm2", "", Text("R_M2, after the greatest free curvature. Blank: rm1"), None, **_FACTOR),
    One(
        "expansion",
        "1/K",
        Text("Thermal expansion α"),
        1e-5,
        least=0,
        most=1e-3,
        advice=Text("concrete has about 0.00001"),
    ),
)


@declare(
    "XT_CP_STRESS",
    Text("Thermal stress by the Compensation Plane method, tension positive"),
    *SECTION,
    equation="Σ E × ((1 − {rn}) Δε + (1 − R_M) Δφ (y − Y_G) − {expansion} ΔT)",
    unit="N/mm²",
    steps=lambda **given: _Calculation(**given).working(),
    source=Text("{paper}, eq. 8 to 15, with the sign turned", paper=HYDRATION),
    notes="Returns a table shaped like `temperatures`, whose first row is zero. A step uses the mean of the moduli "
    "at its two ends. Points have no bending stiffness of their own, so use several over the height. `XT_EXPLAIN` "
    f"shows the {_STEPS_SHOWN} steps that change the stress most, for the first {_POINTS_SHOWN} points.",
    example=Example(
        ([[0, 1, 2]], [[1, 1, 1]], [[20, 20, 20], [20, 50, 20]], 20000, 0.5, 1),
        [[0, 0, 0], [1, -5, 1]],
        "by hand: Δε = 0.0001, so 20000 × (0.5 × 0.0001 − α ΔT)",
    ),
)
def _stress(**given: Any) -> Array:
    return _Calculation(**given).stresses()


declare(
    "XT_RING_STRESS",
    Text("Hoop stress in a ring by the Compensation Plane method"),
    Many("radii", "m", Text("Radius of each point"), above=0),
    *SECTION,
    equation="Σ E × (((1 − {rn}) Δr + (1 − R_M) Δφ (y − Y_G)) / r − {expansion} ΔT)",
    unit="N/mm²",
    steps=lambda **given: _Calculation(**given).working(),
    source=Text("{paper}, eq. 1 to 11", paper=RING),
    notes="As `XT_CP_STRESS`. The section moves outwards by Δr and turns by Δφ, about the centroid weighted by E/r.",
    example=Example(
        ([[1, 2]], [[0, 0]], [[1, 1]], [[20, 20], [50, 50]], 20000, 0, 0),
        [[0, 0], [2, -2]],
        "by hand: Δr = 0.0006 / 1.5, so 20000 × (0.0004 / r − 0.0003)",
    ),
)(_stress)


def _neighbours(shape: str, length_to_height: float, modulus_ratio: float) -> Iterator[Step]:
    lengths, ratios, factors = restraint.table(shape)
    i, j = (
        max(int(known.searchsorted(at)), 1)
        for known, at in ((lengths[:-1], length_to_height), (ratios[:-1], modulus_ratio))
    )
    for row, column in product((i - 1, i), (j - 1, j)):
        yield Step(f"L/H {lengths[row]:g}, Ec/Er {ratios[column]:g}", factors[row, column], "", "R_N, R_M1, R_M2")


@declare(
    "XT_RESTRAINT",
    Text("Restraint factors R_N, R_M1 and R_M2 from our own FEM runs"),
    Word("shape", "", Text("block or ring"), choices=("block", "ring")),
    One("length_to_height", "", Text("L/H; a ring's L is its circumference"), above=0),
    One("modulus_ratio", "", Text("Ec/Er: the concrete at 28 days over the ground"), above=0),
    equation=Text("linear in ln(L/H) and ln(Ec/Er) between the four entries"),
    steps=_neighbours,
    unit="",
    source=Text("xlthermal's own FEM, by the method of Kamo and Tanabe, section 4.1. These are not the JCI's charts"),
    notes="Returns a row. It covers L/H 1 to 40 for blocks and 25 to 200 for rings, and Ec/Er 1 to 100. The "
    "[methods page](../methods.md#restraint-factors) gives the models behind it. For another section, let a case identify its own.",
    example=Example(
        ("block", 40, 1), [[None, 1.0]], "a long block on stiff ground cannot curl, so R_M1 is near 1", 0.15
    ),
)
def _restraint(shape: str, length_to_height: float, modulus_ratio: float) -> Array:
    lengths, ratios, _ = restraint.table(shape)
    for argument, name, value, known in (
        ("length_to_height", "L/H", length_to_height, lengths),
        ("modulus_ratio", "Ec/Er", modulus_ratio, ratios),
    ):
        if cause := restraint.outside(name, value, known):
            raise out_of_range(argument, cause)
    return np.array([restraint.look_up(shape, length_to_height, modulus_ratio)])
