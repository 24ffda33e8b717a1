"""The formulas of JSCE 2007 for concrete: its heat, strength and shrinkage."""

from __future__ import annotations

import math

import numpy as np

from xlthermal.arrays import Values
from xlthermal.codes import japan
from xlthermal.codes.code import Exposure, Recipe, Strain
from xlthermal.codes.working import Refused, Working
from xlthermal.concrete import shrinkage, strength
from xlthermal.text import Text, say


class Jsce2007(japan.Japanese):
    name, japanese, rank = "jsce2007", "土木学会2007", 2
    title = Text("JSCE 2007 and earlier")
    formulas = Text(
        "Q = Q∞ (1 − exp(−r t)). With te the effective age: fc = scale × te / (a + b te), ft = factor × fc^power, and "
        "E = ψ × factor × fc^power. Autogenous shrinkage is final × (1 − exp(−rate × te^power))."
    )
    foreign_targets, targets_of_2022 = (1.85, 1.4), (1.25,)

    def heat(self, working: Working, recipe: Recipe, placing_temperature: float) -> None:
        """Linear between the rows for 10, 20 and 30 °C, and beyond them."""
        self.check_heat_range(working, recipe, placing_temperature)
        cooler = 10 if placing_temperature < 20 else 20
        working.given(C=recipe.cement, Ta=placing_temperature)
        share = working.step("share", (placing_temperature - cooler) / 10, f"({{Ta}} − {cooler}) / 10")
        rises, rates = [], []
        for number, tabled in enumerate((cooler, cooler + 10), start=1):
            k = working.read(f"jsce2007.heat{tabled}.{recipe.cement_type}")
            working.rename(a=f"a{number}", b=f"b{number}", g=f"g{number}", h=f"h{number}")
            rises.append(k.a * recipe.cement + k.b)
            rates.append(k.g * recipe.cement / 1000 + k.h)

        rise = (1 - share) * rises[0] + share * rises[1]
        working.step("rise", rise, "(1 − {share}) × ({a1} × {C} + {b1}) + {share} × ({a2} × {C} + {b2})")
        rate = (1 - share) * rates[0] + share * rates[1]
        formula = "(1 − {share}) × ({g1} × {C} / 1000 + {h1}) + {share} × ({g2} × {C} / 1000 + {h2})"
        working.step("rate", rate, formula)
        working.step("delay", 0.0, status="seen")
        working.step("shape", 1.0, status="seen")

    def hardening(self, working: Working, recipe: Recipe) -> None:
        k = working.read(f"jsce2007.strength.{recipe.cement_type}", "cement_type")
        working.step("a", k.a, "{a}")
        working.step("b", k.b, "{b}")
        working.step("setting_age", 0.0, status="seen")
        if recipe.fc28 is not None:
            japan.scale_to_test(working, recipe.fc28)
            japan.check_specified(working, recipe)
        elif recipe.strength is None:
            raise Refused("strength", say("a value is needed, since this code takes the strength from it"))
        else:
            _scale_to_specified(working, recipe.strength, recipe.strength_age, k.d)
            japan.add_fc28(working)

        for row in ("tension", "stiffness", "poisson", "creep"):
            working.take(f"jsce2007.concrete.{row}")
        working.take("jsce2007.concrete.expansion", expansion=recipe.expansion)

    def strains(self, working: Working, recipe: Recipe) -> dict[str, Strain]:
        working.given(C=recipe.cement, WC=recipe.water_cement)
        drying = {} if recipe.humidity is None else {"drying": _drying(working, recipe, recipe.humidity)}
        return {"autogenous": _autogenous(working, recipe), **japan.expansive(working, recipe), **drying}


def _scale_to_specified(working: Working, specified: float, age: float, d: float) -> None:
    """The code's d is for a strength that is specified at 28 days."""
    working.given(fck=specified, t=age)
    if age == 28:
        working.step("fc_scale", d * specified, "{d} × {fck}")
    else:
        scale = specified / strength.compressive(age, 1.0, working["a"], working["b"])
        working.step("fc_scale", float(scale), "{fck} × ({a} / {t} + {b})")


def _autogenous(working: Working, recipe: Recipe) -> Strain:
    gamma = working.read(f"jsce2007.autogenous.{recipe.cement_type}").gamma
    final, rate, power = map(float, shrinkage.autogenous_constants(recipe.water_cement))
    working.step("autogenous_final", gamma * final, "{gamma} × 3070 × exp(−7.2 × {WC}) / 10⁶", "seen")
    working.step("autogenous_rate", rate, status="seen")
    working.step("autogenous_power", power, status="seen")
    return lambda exposure: gamma * shrinkage.autogenous(exposure.effective_age, recipe.water_cement)


def _drying(working: Working, recipe: Recipe, humidity: float) -> Strain:
    """JSCE 2002. A lift dries from two faces, and one that is thicker than the formula covers counts as its thickest."""
    k, pace = working.read("jsce2007.drying.final"), working.read("jsce2007.drying.pace")
    table, sizes = working.read("jsce2007.drying.range"), working.read("jsce2007.drying.size")
    since = recipe.drying_from or 0.0
    working.given(RH=humidity)
    water = working.step("W", recipe.cement * recipe.water_cement, "{C} × {WC}")
    working.within("humidity", humidity, "%", (table.humidity_low, table.humidity_high))
    working.within("water_cement", water, "kg/m³", (table.water_low, table.water_high))
    thin = (k.k0 - k.k1 * math.expm1(humidity / 100) + k.k2 * math.log(water)) * 1e-5
    working.step("drying_thin", thin, "({k0} + {k1} × (1 − exp({RH} / 100)) + {k2} × ln({W})) / 10⁵")

    def strain(exposure: Exposure) -> Values:
        volume_to_surface = np.clip(1000 * exposure.thickness / 2, sizes.size_low, sizes.size_high)
        final = np.maximum(thin - k.k3 * np.log(volume_to_surface / 10) ** 2 * 1e-5, 0.0)
        return -final * np.expm1(-pace.rate * np.maximum(exposure.age - since, 0.0) ** pace.power)

    return strain
