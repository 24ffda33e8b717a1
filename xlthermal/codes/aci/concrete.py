"""US practice: the limits of ACI 301, and Schindler's model of heat with the constants that ConcreteWorks finds.

Riding, Poole, Folliard, Juenger and Schindler, "Modeling hydration of cementitious systems", for Bogue compounds.
"""

from __future__ import annotations

import math
from types import SimpleNamespace

from xlthermal.codes.aci.quantities import LINES
from xlthermal.codes.blends import require
from xlthermal.codes.code import Code, Recipe, Strain
from xlthermal.codes.names import Names
from xlthermal.codes.working import Refused, Working
from xlthermal.text import Text, say
from xlthermal.units import GAS_CONSTANT

COMPOUNDS = ("c3s", "c2s", "c3a", "c4af", "so3", "free_lime", "mgo")
CERTIFICATE = (*COMPOUNDS, "na2o", "k2o", "blaine")
ASHES = Names({"F": "クラスF", "C": "クラスC"}, ignored="class|クラス")
_WHOLE = (85.0, 103.0)  # %; what the compounds of a Portland cement add up to
_DEFAULT_AGGREGATE = "limestone"


class Aci(Code):
    name, japanese, rank = "aci", "ACI", 4
    age, heat_model, quantities = "arrhenius", "schindler", LINES
    is_used_with_fahrenheit = True
    title = Text("ACI 301, with the hydration model of ConcreteWorks")
    formulas = Text(
        "The degree of hydration is αu exp(−(τ / te)^β), where te is each point's equivalent age by Arrhenius. Strength "
        "is scale × te / (a + b te), with te by ASTM C1074. A crack index, if there is one, is ours and no part of ACI 301."
    )
    cements = Names({"I": "タイプI 1", "I/II": "タイプI/II I-II 1/2", "V": "タイプV 5"}, ignored="type|タイプ")
    keys = frozenset(
        {
            "slag",
            "fly_ash",
            "ash_class",
            "ash_lime",
            "silica_fume",
            "retarder",
            "aggregate",
            "fc7",
            "fc28",
            *CERTIFICATE,
        }
    )

    def stress_for(self, geometry: str) -> str:
        return "none"

    def limits(self, working: Working, units: str) -> dict[str, float]:
        return vars(working.read(f"aci.limit.{units}"))

    def thermal(self, working: Working, recipe: Recipe) -> None:
        rock = f"aci.aggregate.{recipe.aggregate or _DEFAULT_AGGREGATE}"
        working.take(rock, conductivity=recipe.conductivity, expansion=recipe.expansion)
        working.take("aci.concrete.weight", density=recipe.density)
        if recipe.specific_heat is not None:
            working.step("specific_heat", recipe.specific_heat)
            return
        k, stone = working.read("aci.concrete.heats"), working.read("aci.concrete.stone").c_stone
        working.given(C=recipe.cement, WC=recipe.water_cement)
        water, density = working.step("W", recipe.cement * recipe.water_cement, "{C} × {WC}"), working["density"]
        working.step(
            "specific_heat",
            (k.c_binder * recipe.cement + k.c_water * water + stone * (density - recipe.cement - water)) / density,
            "({c_binder} × {C} + {c_water} × {W} + {c_stone} × ({density} − {C} − {W})) / {density}",
        )

    def heat(self, working: Working, recipe: Recipe, placing_temperature: float) -> None:
        """The constants do not depend on the placing temperature: the model does."""
        table = working.read("aci.range.others")
        require("placing_temperature", placing_temperature, "°C", table.placing_low, table.placing_high)
        hydration(working, recipe)

    def activation(self, working: Working, recipe: Recipe) -> float:
        return _activation(working, _fractions(working, recipe))

    def hardening(self, working: Working, recipe: Recipe) -> None:
        strength_curve(working, recipe)
        working.take("aci.concrete.hardened")
        working.take("aci.concrete.creep")

    def knows_early_strength(self, recipe: Recipe) -> bool:
        """With no test at 7 days, the curve is plain cement's. A blend is weaker at first."""
        return recipe.fc7 is not None or not (recipe.slag or recipe.fly_ash)

    def strains(self, working: Working, recipe: Recipe) -> dict[str, Strain]:
        return {}


def hydration(working: Working, recipe: Recipe) -> None:
    """As the keys of a material whose heat is Schindler's."""
    table = working.read("aci.range.others")
    require("water_cement", recipe.water_cement, "", table.ratio_low, table.ratio_high)
    _check_shares(working, recipe)
    x = _fractions(working, recipe)
    working.step("cement", recipe.cement)

    k, slag_heat = working.read("aci.heat.compounds"), working.read("aci.heat.slag").h_slag
    heats = (k.h1, k.h2, k.h3, k.h4, k.h5, k.h6, k.h7)
    own = sum(heat * getattr(x, name) for heat, name in zip(heats, COMPOUNDS, strict=True))
    terms = " + ".join(f"{{h{n}}} × {{{name}}}" for n, name in enumerate(COMPOUNDS, start=1))
    working.step("cement_heat", own, f"({terms}) / 100")
    total = own * x.pc + slag_heat * x.ps + k.h_ash * x.lime
    working.step("total_heat", total, "{cement_heat} × {pc} + {h_slag} × {ps} + {h_ash} × {F}")

    k, ratio = working.read("aci.heat.degree"), recipe.water_cement
    power = k.u3 + (k.u4 * x.c4af + k.u5 * x.alkali) * x.pc + k.u6 * x.lime + k.u7 * x.retarder
    working.step(
        "ultimate_degree",
        min(k.u1 * ratio / (k.u2 + ratio) + math.exp(-power), 1.0),
        "min({u1} × {WC} / ({u2} + {WC}) + exp(−({u3} + ({u4} × {c4af} + {u5} × {alkali}) / 100 × {pc} "
        "+ {u6} × {F} + {u7} × {R})), 1)",
    )
    k = working.read("aci.heat.tau")
    working.step(
        "tau",
        math.exp(k.t1 + (k.t3 * x.na2o - k.t2 * x.c3s) * x.pc + k.t4 * x.ps + k.t5 * x.lime + k.t6 * x.retarder),
        "exp({t1} + ({t3} × {na2o} − {t2} × {c3s}) / 100 × {pc} + {t4} × {ps} + {t5} × {F} + {t6} × {R})",
    )
    k = working.read("aci.heat.beta")
    beta = math.exp(k.b2 * x.c3a * x.pc - k.b1 - k.b3 * x.ps + k.b4 * x.retarder)
    working.step("beta", beta, "exp({b2} × {c3a} / 100 × {pc} − {b1} − {b3} × {ps} + {b4} × {R})")
    _activation(working, x)
    working.take("aci.heat.reference")


def _check_shares(working: Working, recipe: Recipe) -> None:
    most, slag, ash, fume = (
        working.read("aci.range.shares"),
        recipe.slag or 0,
        recipe.fly_ash or 0,
        recipe.silica_fume or 0,
    )
    require("slag", slag, "%", 0, most.most_slag)
    require("fly_ash", ash, "%", 0, most.most_ash)
    require("silica_fume", fume, "%", 0, working.read("aci.range.others").most_fume)
    if slag + ash + fume > most.most_together:
        cause = say(
            "the additions are {share:.4g}% of the binder together, and the model holds up to {most:g}",
            share=slag + ash + fume,
            most=most.most_together,
        )
        raise Refused("slag", cause)


def _fractions(working: Working, recipe: Recipe) -> SimpleNamespace:
    """The binder as the regressions take it. A value from the mill certificate replaces its type's."""
    working.take(
        f"aci.cement.{recipe.cement_type.replace('/', '_')}", **{name: getattr(recipe, name) for name in CERTIFICATE}
    )
    x = SimpleNamespace(**{name: working[name] / 100 for name in CERTIFICATE[:-1]}, blaine=working["blaine"])
    if not _WHOLE[0] <= (whole := sum(working[name] for name in COMPOUNDS)) <= _WHOLE[1]:
        raise Refused(
            "c3s", say("the compounds add up to {whole:.0f}%; give all four from the certificate", whole=whole)
        )
    x.ps, ash, x.fume = ((share or 0.0) / 100 for share in (recipe.slag, recipe.fly_ash, recipe.silica_fume))
    x.retarder = (recipe.retarder or 0.0) / 100
    working.given(WC=recipe.water_cement, ps=x.ps, pf=ash, psf=x.fume, R=x.retarder)
    x.pc = working.step("pc", 1 - x.ps - ash - x.fume, "1 − {ps} − {pf} − {psf}")
    x.alkali = working.step("alkali", working["na2o"] + 0.658 * working["k2o"], "{na2o} + 0.658 × {k2o}") / 100
    if not ash:
        working.given(F=0.0)
        x.lime = 0.0
        return x
    if recipe.ash_class is None and recipe.ash_lime is None:
        raise Refused("ash_class", say("a value is needed, since class C ash gives far more heat than class F"))
    try:
        kind = ASHES.key(recipe.ash_class or "F")
    except ValueError as error:
        raise Refused("ash_class", str(error)) from None
    working.take(f"aci.ash.{kind}", ash_lime=recipe.ash_lime)
    x.lime = working.step("F", ash * working["ash_lime"] / 100, "{pf} × {ash_lime} / 100")
    return x


def _activation(working: Working, x: SimpleNamespace) -> float:
    k = working.read("aci.heat.energy")
    of_cement = k.e2 * (x.c3a + x.c4af) * x.so3 * x.pc**2 - k.e3 * x.alkali - k.e4 * x.blaine
    energy = k.e1 + of_cement + k.e5 * x.lime + k.e6 * x.ps - k.e7 * x.fume - k.e8 * x.retarder
    energy = working.step(
        "energy",
        max(energy, k.least_energy),
        "max({e1} + {e2} × ({c3a} + {c4af}) × {so3} / 10^4 × {pc}^2 − {e3} × {alkali} / 100 − {e4} × {blaine} "
        "+ {e5} × {F} + {e6} × {ps} − {e7} × {psf} − {e8} × {R}, {least_energy})",
    )
    return working.step("activation", energy / GAS_CONSTANT, "{energy} / 8.3145")


def strength_curve(working: Working, recipe: Recipe) -> None:
    """ACI 209's hyperbola through the tested or the specified strength; or the one through two tests."""
    known, age = (recipe.strength, recipe.strength_age) if recipe.fc28 is None else (recipe.fc28, 28.0)
    if known is None:
        raise Refused("strength", say("a value is needed"))
    working.given(fc=known, age=age)
    if recipe.fc7 is None:
        working.take("aci.concrete.gain")
        if (recipe.slag or recipe.fly_ash) and not recipe.laboratory.compressive:
            cause = say("the curve of strength is plain cement's, and a blend is weaker at first; give fc7 and fc28")
            working.doubts.append(("fc7", cause))
    else:
        if recipe.fc28 is None or not recipe.fc28 / 4 < recipe.fc7 < recipe.fc28:
            raise Refused("fc7", say("it needs fc28, and must be between a quarter of that and the whole"))
        working.given(fc7=recipe.fc7)
        b = working.step("b", (28 - 7 * known / recipe.fc7) / 21, "(28 − 7 × {fc} / {fc7}) / 21")
        working.step("a", 28 * (1 - b), "28 × (1 − {b})")
    working.step("fc_scale", known * (working["a"] / age + working["b"]), "{fc} × ({a} / {age} + {b})")
