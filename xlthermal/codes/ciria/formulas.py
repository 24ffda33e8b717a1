"""CIRIA C766's check of a member that is restrained along an edge or at its ends, at 3 days and in the long term.

Strains are in millionths, moduli in kN/mm², and steel in mm²/m on each face. The `ciria` template turns these
formulas into a spreadsheet's, so each is plain arithmetic with min, max, exp, sqrt, if and and.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Values
from xlthermal.codes import bars as drawn
from xlthermal.codes.bars import Bars
from xlthermal.codes.ciria.concrete import EARLY, LATE, MILLIONTH
from xlthermal.codes.working import Working
from xlthermal.concrete.laboratory import Points

STAGES = ("early", "late")
_SPACINGS = (250.0, 200.0, 150.0, 125.0, 100.0)


class Wall(NamedTuple):
    """A wall on a base, in m."""

    height: float
    length: float
    area: float
    base_area: float


def restraint(working: Working, wall: Wall, level: float | None = None) -> None:
    """Find the restraint at a height above the joint, or where the cracks are widest.

    A long wall's polynomial passes 1, but no height is held more than the joint is.
    """
    k = working.read("ciria.restraint.joint")
    working.given(H=wall.height, L=wall.length, An=wall.area, Ao=wall.base_area)
    if level is None:
        widest = working.read("ciria.restraint.height").widest
        y = working.step("level", min(widest * wall.length, wall.height), "min({widest} × {L}, {H})")
    else:
        y = working.step("level", level)
    along, up = y / wall.length, y / wall.height
    share = k.r1 * along**2 - k.r2 * along + 1 + k.r3 * (wall.length / wall.height - k.r4) * up**k.r5
    share = working.step(
        "share_of_joint",
        min(max(share, 0.0), 1.0),
        "min(max({r1} × ({level} / {L})^2 − {r2} × {level} / {L} + 1 + {r3} × ({L} / {H} − {r4}) × ({level} / {H})^{r5}, 0), 1)",
    )
    ratio = wall.area / wall.base_area
    working.step("restraint_early", share / (1 + k.young * ratio), "{share_of_joint} / (1 + {young} × {An} / {Ao})")
    working.step("restraint_late", share / (1 + ratio), "{share_of_joint} / (1 + {An} / {Ao})")


def strains(working: Working, fck: float, tested_shrinkage: Points | None = None) -> None:
    """The working holds the concrete's properties, T1, T2, the drying strain and the restraints already."""
    w, k, late = working, working.read("ciria.strain.early"), working.read("ciria.strain.late")

    def autogenous(age: Values) -> Values:
        return -k.ca * (fck - 10) * MILLIONTH * np.expm1(-k.pace * np.sqrt(age))

    for stage, age, sustained in zip(STAGES, (EARLY, LATE), (late.sustained_early, late.sustained_late), strict=True):
        if tested_shrinkage:
            w.step(f"autogenous_{stage}", float(tested_shrinkage.shrinkage(autogenous, 0.0, age)) / MILLIONTH)
        else:
            shrunk = k.ca * (fck - 10) * (1 - math.exp(-k.pace * math.sqrt(age)))
            w.step(f"autogenous_{stage}", shrunk, f"{{ca}} × ({{fck}} − 10) × (1 − exp(−{{pace}} × sqrt({age:g})))")
        capacity = 1000 * sustained * w[f"strength_{stage}"] / w[f"modulus_{stage}"]
        w.step(f"capacity_{stage}", capacity, _at(stage, "1000 × {sustained_*} × {strength_*} / {modulus_*}"))
    w.step(
        "restrained_early",
        k.creep * w["restraint_early"] * (w["thermal_strain"] * w["T1"] + w["autogenous_early"]),
        "{creep} × {restraint_early} × ({thermal_strain} × {T1} + {autogenous_early})",
    )
    seasonal = w["thermal_strain"] * w["T2"] + w["autogenous_late"] - w["autogenous_early"]
    w.step(
        "restrained_late",
        w["restrained_early"] + w["restraint_late"] * (k.creep * seasonal + late.drying_creep * w["drying_strain"]),
        "{restrained_early} + {restraint_late} × ({creep} × ({thermal_strain} × {T2} + {autogenous_late} "
        "− {autogenous_early}) + {drying_creep} × {drying_strain})",
    )
    for stage in STAGES:
        w.step(
            f"risk_{stage}",
            w[f"restrained_{stage}"] / w[f"capacity_{stage}"],
            _at(stage, "{restrained_*} / {capacity_*}"),
        )
    allowed = w.read("ciria.strain.internal").internal * w["capacity_early"] / w["thermal_strain"]
    w.step("allowed_difference", allowed, "{internal} × {capacity_early} / {thermal_strain}")


def internal_strain(working: Working, difference: float) -> None:
    """Find the strain at a face that the warmer core causes. With this line, `widths` takes those cracks in too."""
    working.given(ΔT=difference)
    strain = working["thermal_strain"] * difference / working.read("ciria.strain.internal").internal
    working.step("restrained_internal", strain, "{thermal_strain} × {ΔT} / {internal}")


def least_steel(working: Working, thickness: float, yield_strength: float, at_ends: bool) -> None:
    """So that the steel does not yield at a crack. `thickness` is in m."""
    w, h = working, 1000 * thickness
    w.given(h=h, fyk=yield_strength)
    thick = w.read("ciria.cracks.steel").k_thick
    k = 1 - (1 - thick) * min(max((h - 300) / 500, 0.0), 1.0)
    w.step("size_factor", k, "1 − (1 − {k_thick}) × min(max(({h} − 300) / 500, 0), 1)")
    for stage in STAGES:
        area, formula = (
            k * 500 * h * w[f"strength_{stage}"] / yield_strength,
            "{size_factor} × 1000 × {h} / 2 × {strength_*} / {fyk}",
        )
        if not at_ends:
            area, formula = (1 - w[f"restraint_{stage}"] / 2) * area, "(1 − {restraint_*} / 2) × " + formula
        w.step(f"least_steel_{stage}", area, _at(stage, formula))


def widths(working: Working, bars: Bars, cover: float, thickness: float, at_ends: bool) -> float:
    """The greatest, in mm. Each is that of a crack if one forms, however low the risk."""
    w, h, diameter = working, 1000 * thickness, bars.diameter
    k, modulus = w.read("ciria.cracks.spacing"), w.read("ciria.cracks.steel").Es
    w.given(φ=diameter, spacing=bars.spacing, c=cover)
    steel = w.step("steel", bars.area_per_metre, "1000 × π × {φ}^2 / 4 / {spacing}")
    depth = w.step("effective_depth", min(2.5 * (cover + diameter / 2), h / 2), "min(2.5 × ({c} + {φ} / 2), {h} / 2)")
    bond = k.poor_bond if round(h, 3) > 300 and cover <= 50 else k.good_bond
    w.step("bond", bond, "if(and({h} > 300, {c} ≤ 50), {poor_bond},{good_bond})")
    spacing = w.step(
        "crack_spacing",
        k.k3 * cover + k.k4 * bond * diameter * 1000 * depth / steel,
        "{k3} × {c} + {k4} × {bond} × {φ} × 1000 × {effective_depth} / {steel}",
    )
    for stage in STAGES:
        if at_ends:
            compliance = 1 / w[f"modulus_{stage}"] + 500 * h / (steel * modulus)
            opening = 500 * w["size_factor"] * w[f"strength_{stage}"] * compliance
            formula = (
                "0.5 × {size_factor} × 1000 × {strength_*} × (1 / {modulus_*} + 1000 × {h} / 2 / ({steel} × {Es}))"
            )
        else:
            opening = max(w[f"restrained_{stage}"] - w[f"capacity_{stage}"] / 2, 0.0)
            formula = "max({restrained_*} − {capacity_*} / 2, 0)"
        w.step(f"opening_{stage}", opening, _at(stage, formula))
        w.step(f"width_{stage}", spacing * opening / 1e6, _at(stage, "{crack_spacing} × {opening_*} / 10^6"))
    names = ["width_early", "width_late"]
    if "restrained_internal" in w.lines:
        width = spacing * max(w["restrained_internal"] - w["capacity_early"] / 2, 0.0) / 1e6
        w.step("width_internal", width, "{crack_spacing} × max({restrained_internal} − {capacity_early} / 2, 0) / 10^6")
        names.append("width_internal")
    return w.step("crack_width", max(w[name] for name in names), "max({" + "},{".join(names) + "})")


def has_least_steel(working: Working) -> bool:
    return all(working["steel"] >= working[f"least_steel_{stage}"] for stage in STAGES)


def usual_bars() -> list[Bars]:
    """Return the usual bar arrangements, from the least steel to the most."""
    return sorted(
        (Bars(size, spacing) for size in drawn.sizes("H") for spacing in _SPACINGS),
        key=lambda bars: bars.area_per_metre,
    )


def _at(stage: str, formula: str) -> str:
    return formula.replace("*", stage)
