"""The concrete of CIRIA C766: its heat, strength and shrinkage."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from xlthermal.arrays import Array, Values
from xlthermal.codes import covers
from xlthermal.codes.blends import require
from xlthermal.codes.ciria.quantities import LINES
from xlthermal.codes.code import Code, Exposure, Recipe, Strain
from xlthermal.codes.names import Names
from xlthermal.codes.working import Refused, Working
from xlthermal.concrete import eurocode
from xlthermal.concrete.laboratory import through
from xlthermal.text import Text, say

MILLIONTH = 1e-6
EARLY, LATE = 3.0, 28.0  # days
_HIGH_STRENGTH = 50.0  # N/mm² of fck


@dataclass(frozen=True)
class Heat:
    """The adiabatic rise, by the calendar: half of it comes quickly, and half slowly after a wait. Constants in hours."""

    rise: float
    rate: float
    power: float
    wait: float
    span: float

    def released(self, time: Array) -> Array:
        hours = 24 * np.maximum(time, 0.0)
        waited = np.maximum(hours - self.wait, 0.0)
        return self.rise / 2 * (waited / (waited + self.span) - np.expm1(-self.rate * hours**self.power))

    def pace(self, released: Array, temperature: Array) -> Array:
        return np.ones_like(temperature)

    @property
    def formula(self) -> str:
        quick, slow = f"1 − exp(−{self.rate:.4g} × (24 t)^{self.power:.4g})", f"u / (u + {self.span:.4g})"
        return f"Q = {self.rise:.4g} / 2 × ({quick} + {slow}), u = max(24 t − {self.wait:.4g}, 0)"


class Ciria(Code):
    name, japanese, rank = "ciria", "CIRIA", 3
    age, quantities = "arrhenius", LINES
    title = Text("CIRIA C766")
    formulas = Text(
        "Rise = final / 2 × (1 − exp(−B t^c) + u / (u + D)), with t in hours and u = t − t2. For stress, strength follows "
        "te / (a + b te) through the guide's values at 3 and 28 days; the crack index is ours, and no part of the guide."
    )
    cements = Names({"CEM I": "CEM_I CEM1"})
    keys = frozenset({"slag", "fly_ash", "aggregate", "humidity", "drying_from", "drying_strain"})

    def stress_for(self, geometry: str) -> str:
        return "fem" if geometry == "solid" else "none"

    def thermal(self, working: Working, recipe: Recipe) -> None:
        working.take("ciria.concrete.conduction", conductivity=recipe.conductivity)
        working.take("ciria.concrete.capacity", specific_heat=recipe.specific_heat, density=recipe.density)

    def film(self, working: Working, cover: str, wind: float | None) -> float:
        return covers.film(working, cover, wind, self.name)

    def activation(self, working: Working, recipe: Recipe) -> float:
        return working.step("activation", working.read("ciria.heat.test").activation, "{activation}")

    def heat(self, working: Working, recipe: Recipe, placing_temperature: float) -> None:
        table, placed = working.read("ciria.range.heat"), placing_temperature
        require("cement", recipe.cement, "kg/m³", table.cement_low, table.cement_high)
        require("placing_temperature", placed, "°C", table.placing_low, table.placing_high)
        self.thermal(working, recipe)
        working.given(C=recipe.cement, Ta=placed)
        base, at = working.read("ciria.heat.cement"), working.read("ciria.heat.placing")
        share, k = _blend(working, recipe)

        given = base.n0 - k.n1 * share + k.n2 * share**2
        working.step("given_at_41", given, "{n0} − {n1} × {s} + {n2} × {s}^2")
        whole = 1000 * working["heat_at_41"] / given * recipe.cement / (working["specific_heat"] * working["density"])
        working.step(
            "final_rise",
            (1 - k.m1 * share) * (whole - at.loss * (placed - 20)),
            "(1 − {m1} × {s}) × (1000 × {heat_at_41} / {given_at_41} × {C} / ({specific_heat} × {density}) "
            "− {loss} × ({Ta} − 20))",
        )
        working.step("quick_rate", base.B0 * math.exp(at.B1 * (placed - 20)), "{B0} × exp({B1} × ({Ta} − 20))")
        power = base.c0 - k.c1 * share - k.c2 * share**2 + at.c3 * (placed - 20)
        working.step("quick_power", power, "{c0} − {c1} × {s} − {c2} × {s}^2 + {c3} × ({Ta} − 20)")
        wait = (base.t0 + k.t1 * share) * 2 ** ((20 - placed) / at.halving)
        working.step("slow_wait", wait, "({t0} + {t1} × {s}) × 2^((20 − {Ta}) / {halving})")
        working.step(
            "slow_span",
            (base.D0 + k.D1 * share - k.D2 * share**2) * (at.p0 - at.p1 * placed + at.p2 * placed**2) / at.p3,
            "({D0} + {D1} × {s} − {D2} × {s}^2) × ({p0} − {p1} × {Ta} + {p2} × {Ta}^2) / {p3}",
        )

    def knows_early_strength(self, recipe: Recipe) -> bool:
        """The guide's gain of strength is plain cement's. A blend is far weaker at first."""
        return not (recipe.slag or recipe.fly_ash)

    def own_heat(self, working: Working) -> Heat:
        constants = [working[name] for name in ("final_rise", "quick_rate", "quick_power", "slow_wait", "slow_span")]
        if min(constants) <= 0:
            raise Refused("", say("the constants give no rising curve for this mix"))
        return Heat(*constants)

    def hardening(self, working: Working, recipe: Recipe) -> None:
        """The solver's curve of strength is a hyperbola, which is put through the guide's two ages."""
        properties(working, recipe)
        k = working.read("ciria.concrete.strength")
        working.take("ciria.concrete.fem")
        early, late = EARLY - working["setting_age"], LATE - working["setting_age"]
        b = (late - early / k.gain) / (LATE - EARLY)
        working.step("b", b, "(28 − {setting_age} − (3 − {setting_age}) / {gain}) / 25")
        working.step("a", late * (1 - b), "(28 − {setting_age}) × (1 − {b})")
        fcm = working.step("fc_scale", working["fcm"], "{fcm}")
        working.step(
            "tensile_factor", working["strength_late"] / (k.cracking * fcm), "{strength_late} / ({cracking} × {fcm})"
        )
        working.step("tensile_power", 1.0, "1")
        working.step("modulus_factor", 1000 * working["modulus_late"] / fcm**0.3, "1000 × {modulus_late} / {fcm}^0.3")
        working.step("modulus_power", 0.3, "0.3")
        for name in ("psi_early", "psi_late"):
            working.step(name, working.read("ciria.strain.early").creep, "{creep}")
        working.step("psi_from", EARLY, "3")
        working.step("expansion", working["thermal_strain"] * MILLIONTH, "{thermal_strain} / 10^6")

    def strains(self, working: Working, recipe: Recipe) -> dict[str, Strain]:
        """Drying comes long after a run's weeks, and counts in the guide's check alone."""
        k = working.read("ciria.strain.early")
        final = working.step(
            "autogenous_final", k.ca * (specified(recipe) - 10) * MILLIONTH, "{ca} × ({fck} − 10) / 10^6"
        )

        def autogenous(exposure: Exposure) -> Values:
            return -final * np.expm1(-k.pace * np.sqrt(exposure.effective_age))

        return {"autogenous": autogenous}


def _blend(working: Working, recipe: Recipe) -> tuple[float, Any]:
    """The share of ggbs or fly ash, and its constants. With neither, they all multiply zero."""
    if recipe.slag and recipe.fly_ash:
        raise Refused("fly_ash", say("the guide's model of heat takes ggbs or fly ash, not both; give a tested curve"))
    most, share = working.read("ciria.range.shares"), recipe.slag or recipe.fly_ash or 0.0
    working.given(s=share)
    if recipe.fly_ash:
        require("fly_ash", share, "%", 0, most.most_ash)
        k = working.read("ciria.heat.ash")
        heat, formula = (k.q0 - k.q1 * share) * (k.q2 - k.q3 * share), "({q0} − {q1} × {s}) × ({q2} − {q3} × {s})"
    elif recipe.slag:
        require("slag", share, "%", 0, most.most_slag)
        k = working.read("ciria.heat.slag")
        heat = (k.q0 - k.q1 * (share / (100 - share)) ** k.q2) * (1 + k.q3 * (1 - share / 100))
        formula = "({q0} − {q1} × ({s} / (100 − {s}))^{q2}) × (1 + {q3} × (1 − {s} / 100))"
    else:
        k = working.read("ciria.heat.slag")
        heat, formula = working.read("ciria.heat.cement").Q0, "{Q0}"
    working.step("heat_at_41", heat, formula)
    return share, k


def specified(recipe: Recipe) -> float:
    if recipe.strength is None:
        raise Refused("strength", say("a value is needed: fck, which is 30 for C30/37"))
    return recipe.strength


def properties(working: Working, recipe: Recipe) -> None:
    """Find the concrete's properties at 3 days and in the long term. Moduli are in kN/mm², and strains in millionths."""
    fck, table = specified(recipe), working.read("ciria.range.strength")
    if recipe.laboratory.behind_tensile:
        working.within("strength", fck, "N/mm²", (table.fck_low, table.fck_high))
    else:
        require("strength", fck, "N/mm²", table.fck_low, table.fck_high)
    if recipe.strength_age != LATE:
        raise Refused("strength_age", say("the guide's formulas take the strength at 28 days"))
    working.given(fck=fck)
    k, rock = working.read("ciria.concrete.strength"), working.read(f"ciria.aggregate.{recipe.aggregate or 'unknown'}")
    if recipe.expansion is None:
        working.step("thermal_strain", rock.alpha, "{alpha}")
    else:
        working.step("thermal_strain", recipe.expansion / MILLIONTH)
    if any(recipe.laboratory[:3]):
        _tested_properties(working, recipe, k, rock.stone)
        return
    fcm = working.step("fcm", fck + k.margin, "{fck} + {margin}")
    late = working.step(
        "strength_late", k.cracking * k.tension * fck ** (2 / 3), "{cracking} × {tension} × {fck}^(2 / 3)"
    )
    working.step("strength_early", k.gain * late, "{gain} × {strength_late}")
    late = working.step(
        "modulus_late", rock.stone * k.stiffness * (fcm / 10) ** 0.3, "{stone} × {stiffness} × ({fcm} / 10)^0.3"
    )
    working.step("modulus_early", k.gain**0.3 * late, "{gain}^0.3 × {modulus_late}")


def _tested_properties(working: Working, recipe: Recipe, k: Any, stone: float) -> None:
    """What is tested is read from its curve. What is not follows from the compressive strength, by the guide."""
    tests, fck = recipe.laboratory, specified(recipe)

    def by_gain(age: Values) -> Values:
        """EN 1992's curve, through the guide's gain at 3 days."""
        return (fck + k.margin) * k.gain ** ((np.sqrt(LATE / age) - 1) / (math.sqrt(LATE / EARLY) - 1))

    def compressive(age: Values) -> Values:
        return through(tests.compressive, by_gain, age)

    fcm = working.step("fcm", float(compressive(LATE)), "" if tests.compressive else "{fck} + {margin}")
    working.given(fcm3=float(compressive(EARLY)))
    gain = float(compressive(EARLY)) / fcm
    if tests.tensile:
        for stage, age in (("late", LATE), ("early", EARLY)):
            working.given(fctm=(tensile := float(tests.tensile.following(compressive, age))))
            working.step(f"strength_{stage}", k.cracking * tensile, "{cracking} × {fctm}")
    else:
        if tests.compressive and fcm - k.margin > _HIGH_STRENGTH:
            tensile, formula = 2.12 * math.log(1 + fcm / 10), "2.12 × ln(1 + {fcm} / 10)"  # EN 1992-1-1, table 3.1
        elif fcm > k.margin:
            tensile, formula = k.tension * (fcm - k.margin) ** (2 / 3), "{tension} × ({fcm} − {margin})^(2 / 3)"
        else:
            raise Refused("strength", say("the test at {age:g} days gives only {value:g} N/mm²", age=LATE, value=fcm))
        late = working.step("strength_late", k.cracking * tensile, "{cracking} × " + formula)
        working.step("strength_early", gain * late, "{fcm3} / {fcm} × {strength_late}")
    if tests.modulus:
        for stage, age in (("late", LATE), ("early", EARLY)):
            modulus = tests.modulus.following(lambda age: compressive(age) ** 0.3, age)
            working.step(f"modulus_{stage}", float(modulus) / 1000)
    else:
        late = stone * k.stiffness * (fcm / 10) ** 0.3
        working.step("modulus_late", late, "{stone} × {stiffness} × ({fcm} / 10)^0.3")
        working.step("modulus_early", gain**0.3 * late, "({fcm3} / {fcm})^0.3 × {modulus_late}")


def drying(working: Working, recipe: Recipe, thickness: float) -> float:
    """In millionths, over the design life, from both faces of a thickness in m."""
    if recipe.drying_strain is not None or recipe.humidity is None:
        return working.step("drying_strain", (recipe.drying_strain or 0.0) / MILLIONTH)
    life, fck = working.read("ciria.strain.life").years, specified(recipe)
    strain = eurocode.shrinkages(365 * life, recipe.drying_from or 0.0, fck, recipe.humidity, thickness, "n")["drying"]
    working.given(RH=recipe.humidity, h0=1000 * thickness)
    return working.step("drying_strain", float(strain) / MILLIONTH, "EN 1992-1-1 (3.9): f({fck}; {RH}; {h0}; {years})")
