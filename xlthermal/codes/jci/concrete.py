"""The JCI's formulas for concrete: its heat, strength and shrinkage, and the width of its cracks."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from xlthermal.arrays import Values
from xlthermal.codes import japan
from xlthermal.codes.code import Exposure, Recipe, Strain
from xlthermal.codes.widths import WidthFormula
from xlthermal.codes.working import Refused, Working
from xlthermal.concrete import cracking
from xlthermal.text import Text, say

_FURTHEST_RATIO = (0.3, 0.7)  # below 0.3, the constant a of several cements nears zero
_MILLIONTH = 1e-6


class Jci(japan.Japanese):
    name, japanese, rank = "jci", "JCI指針", 1
    title = Text("JCI 2008 and 2016, JSCE 2012 and 2017")
    formulas = Text(
        "Q = Q∞ (1 − exp(−r (t − t0)^s)). With te the effective age since setting: fc = scale × te / (a + b te), "
        "ft = factor × fc^power, and E = ψ × factor × fc^power, where ψ starts to change at the lift's peak. Autogenous "
        "shrinkage is final × (1 − exp(−rate × te^power)), and all three follow each point's highest temperature."
    )
    foreign_targets, targets_of_2022 = (1.75,), (1.45, 1.25)

    def heat(self, working: Working, recipe: Recipe, placing_temperature: float) -> None:
        self.check_heat_range(working, recipe, placing_temperature)
        cement, placed = recipe.cement, placing_temperature
        working.given(C=cement, Ta=placed)

        k = working.read(f"jci.rise.{recipe.cement_type}")
        rise = k.a0 + k.a1 * cement + (k.b0 + k.b1 * cement) * placed
        working.step("rise", rise, "{a0} + {a1} × {C} + ({b0} + {b1} × {C}) × {Ta}")

        k = working.read(f"jci.rate.{recipe.cement_type}")
        rate = k.g0 + k.g1 * cement + (k.h0 + k.h1 * cement) * placed
        working.step("rate", rate, "{g0} + {g1} × {C} + ({h0} + {h1} × {C}) × {Ta}")

        k = working.read(f"jci.delay.{recipe.cement_type}")
        delay = (k.d0 + k.d1 * cement) * math.exp(-(k.e0 + k.e1 * cement) * placed)
        working.step("delay", delay, "({d0} + {d1} × {C}) × exp(−({e0} + {e1} × {C}) × {Ta})" if delay else "{d0}")

        k = working.read(f"jci.shape.{recipe.cement_type}")
        shape = k.s0 + k.s1 * cement + (k.u0 + k.u1 * cement) * placed
        working.step("shape", shape, "{s0}" if shape == k.s0 else "{s0} + {s1} × {C} + ({u0} + {u1} × {C}) × {Ta}")

    def hardening(self, working: Working, recipe: Recipe) -> None:
        table = working.read("jci.range.strength")
        furthest = None if recipe.laboratory.compressive else _FURTHEST_RATIO  # with tests, it gives only the shape
        working.within("water_cement", recipe.water_cement, "", (table.ratio_low, table.ratio_high), furthest)
        working.given(WC=recipe.water_cement)
        ratio = min(max(recipe.water_cement, _FURTHEST_RATIO[0]), _FURTHEST_RATIO[1])
        x = working.step("x", 1 / ratio, "1 / {WC}" if ratio == recipe.water_cement else f"1 / {ratio:g}")

        k = working.read(f"jci.strength.{recipe.cement_type}")
        working.step("a", k.a0 + k.a1 * x, "{a0} + {a1} × {x}")
        working.step("b", k.b0 + k.b1 * x, "{b0} + {b1} × {x}")
        working.step("setting_age", k.Sf, "{Sf}")
        if recipe.fc28 is None:
            working.step("fc_scale", k.f0 + k.f1 * x, "{f0} + {f1} × {x}")
            japan.add_fc28(working)
        else:
            japan.scale_to_test(working, recipe.fc28)
        japan.check_specified(working, recipe)

        for row in ("tension", "stiffness", "creep"):
            working.take(f"jci.concrete.{row}")
        working.take(f"jci.expansion.{recipe.cement_type}", expansion=recipe.expansion)

    def strains(self, working: Working, recipe: Recipe) -> dict[str, Strain]:
        drying = {} if recipe.humidity is None else {"drying": _drying(working, recipe, recipe.humidity)}
        return {"autogenous": _autogenous(working, recipe), **japan.expansive(working, recipe), **drying}

    def peak_doubts(self, working: Working, peak_temperature: float) -> Iterator[str]:
        highest = working.read("jci.autogenous.peak").peak_high
        if peak_temperature > highest:
            yield say(
                "the concrete passes {highest:g} °C, where the formula for autogenous shrinkage ends and is held; such "
                "heat also lowers the strength and risks delayed ettringite, and neither is modelled",
                highest=highest,
            )

    def width_formula(self, working: Working, factor: float | None = None) -> WidthFormula:
        k, steel = working.read("jci.cracks.width"), working.read("jci.cracks.steel")
        if factor is not None:
            working.given(gamma=factor)
        gamma = steel.gamma if factor is None else factor
        if min(gamma, steel.steel_low, k.slope - k.offset * steel.steel_high) <= 0 or k.offset < 0:
            raise Refused("", say("the constants of crack width give no width within their range of steel"))
        return WidthFormula(working, gamma, k.slope, k.offset, k.closed_index, steel.steel_low, steel.steel_high)

    def width_for_cover(self, working: Working, cover: float) -> float:
        return float(working.read("jci.cracks.cover").share * cover)

    def probability(self, working: Working, index: float) -> float:
        k = working.read("jci.cracks.probability")
        working.given(I=index)
        chance = float(cracking.crack_probability(index, k.scale, k.power))
        return working.step("crack_probability", chance, "1 − exp(−({I} / {scale})^−{power})")


def _autogenous(working: Working, recipe: Recipe) -> Strain:
    ratio, setting = recipe.water_cement, working["setting_age"]
    k = working.read(f"jci.autogenous.{recipe.cement_type}")
    pace, peak = working.read("jci.autogenous.pace"), working.read("jci.autogenous.peak")
    cool = k.eta * k.k0 * math.exp(-k.k1 * ratio) * _MILLIONTH
    working.step("autogenous_final", cool, "{eta} × {k0} × exp(−{k1} × {WC}) / 10⁶")
    hot = working.step("autogenous_hot", k.eta * k.hot * _MILLIONTH, "{eta} × {hot} / 10⁶")
    rate = working.step("autogenous_rate", pace.p0 * math.exp(-pace.p1 * ratio), "{p0} × exp(−{p1} × {WC})")
    power = working.step("autogenous_power", pace.q0 * math.exp(pace.q1 * ratio), "{q0} × exp({q1} × {WC})")

    def strain(exposure: Exposure) -> Values:
        highest = np.clip(exposure.peak_temperature, peak.peak_low, peak.peak_high)
        final = cool - hot * np.expm1(-peak.gain * (highest - peak.peak_low) ** 4)
        a, b = rate * (pace.p2 * highest - pace.p3), power * (pace.q2 - pace.q3 * highest)
        return -final * np.expm1(-a * np.maximum(exposure.effective_age - setting, 0.0) ** b)

    return strain


def _drying(working: Working, recipe: Recipe, humidity: float) -> Strain:
    """JSCE 2012: a test prism's curve, slowed by the square of the thickness."""
    x, since = working["x"], recipe.drying_from or 0.0
    working.given(C=recipe.cement, RH=humidity)
    water = working.step("W", recipe.cement * recipe.water_cement, "{C} × {WC}")
    k, pace = working.read("jci.drying.final"), working.read("jci.drying.pace")
    held = working.read("jci.drying.aggregate").held_water

    prism = k.k0 * (water + k.k1 * k.alpha * held / (k.k2 * x - k.k3)) * _MILLIONTH
    working.step("drying_prism", prism, "{k0} × ({W} + {k1} × {alpha} × {held_water} / ({k2} × {x} − {k3})) / 10⁶")
    days = pace.m0 / (working["density"] / 1000) * (pace.m1 / (pace.m2 * x - pace.m3) - pace.m4)
    working.step("drying_days", days, "{m0} / ({density} / 1000) × ({m1} / ({m2} × {x} − {m3}) − {m4})")
    final = (1 - humidity / 100) / 0.4 * (1 + days / pace.m5) * prism
    working.step("drying_final", final, "(1 − {RH} / 100) / 0.4 × (1 + {drying_days} / {m5}) × {drying_prism}")

    def strain(exposure: Exposure) -> Values:
        dried = np.maximum(exposure.age - since, 0.0)
        return final * dried / ((exposure.thickness / 0.1) ** 2 * days + dried)

    return strain
