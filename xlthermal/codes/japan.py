"""What the Japanese codes have in common."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from xlthermal.arrays import Values
from xlthermal.codes.code import Code, Exposure, Recipe, Strain
from xlthermal.codes.names import Names
from xlthermal.codes.working import Working
from xlthermal.concrete import heat, strength
from xlthermal.text import say

CEMENTS = Names(
    {
        "N": "普通 ordinary OPC",
        "M": "中庸熱 moderate moderate_heat",
        "L": "低熱 low_heat",
        "H": "早強 high_early high_early_strength",
        "BB": "高炉B種 高炉B slag_B",
        "FB": "フライアッシュB種 フライアッシュB fly_ash_B",
    },
    ignored="ポルトランド|セメント|portland|cement",
)
JAPANESE = ("jci", "jsce2007")
"""The codes whose mixes share one form of curve, and so the same worksheet functions."""
FURTHEST_CEMENT = (200.0, 500.0)
FURTHEST_PLACING = (5.0, 40.0)
"""How far the tables of heat are carried beyond their range."""
_AMPLE = 2.0  # times the specified strength: more than any plant's margin


class Japanese(Code):
    cements, age = CEMENTS, "arrhenius"
    keys = frozenset({"expansive", "expansive_strain", "humidity", "drying_from", "fc28"})
    foreign_targets: tuple[float, ...]
    """Return the names of the targets that only the other edition has."""
    targets_of_2022: tuple[float, ...]

    def thermal(self, working: Working, recipe: Recipe) -> None:
        own = {"conductivity": recipe.conductivity, "specific_heat": recipe.specific_heat, "density": recipe.density}
        working.take(f"{self.name}.concrete.thermal", **own)

    def target_index(self, working: Working, target: str) -> float:
        return working.step("target_index", working.read(f"{self.name}.target.{target}").index, "{index}")

    def target_doubts(self, index: float) -> Iterator[str]:
        if index in self.targets_of_2022:
            yield say(
                "{index:g} is a target of JSCE 2022, and goes with a tensile strength 10 to 20% lower than this code's, "
                "which is not built in; with ours it is too lenient, so set target instead",
                index=index,
            )
        elif index in self.foreign_targets:
            yield say(
                "{index:g} is a target of another edition, and goes with its formulas; set target to get this code's",
                index=index,
            )

    def check_heat_range(self, working: Working, recipe: Recipe, placing_temperature: float) -> None:
        table = working.read(f"{self.name}.range.heat")
        working.within("cement", recipe.cement, "kg/m³", (table.cement_low, table.cement_high), FURTHEST_CEMENT)
        placing = table.placing_low, table.placing_high
        working.within("placing_temperature", placing_temperature, "°C", placing, FURTHEST_PLACING)


def strength_at(working: Working, age: Values) -> Values:
    return strength.compressive(age, working["fc_scale"], working["a"], working["b"], working["setting_age"])


def scale_to_test(working: Working, fc28: float) -> None:
    """The curve keeps its form, and passes through a tested strength."""
    working.step("fc28", fc28)
    scale = fc28 / strength.compressive(28.0, 1.0, working["a"], working["b"], working["setting_age"])
    working.step("fc_scale", float(scale), "{fc28} × ({a} / (28 − {setting_age}) + {b})")


def add_fc28(working: Working) -> None:
    formula = "{fc_scale} × (28 − {setting_age}) / ({a} + {b} × (28 − {setting_age}))"
    working.step("fc28", float(strength_at(working, 28.0)), formula)


def check_specified(working: Working, recipe: Recipe) -> None:
    if recipe.strength is None or recipe.laboratory.compressive:
        return
    reached, age = float(strength_at(working, recipe.strength_age)), recipe.strength_age
    if reached < recipe.strength:
        cause = say(
            "the mix gives only {reached:.1f} N/mm² at {age:g} days; check water_cement and strength_age",
            reached=reached,
            age=age,
        )
        working.doubts.append(("strength", cause))
    elif reached > _AMPLE * recipe.strength:
        cause = say(
            "the mix gives {reached:.1f} N/mm² at {age:g} days, more than twice this, and the index rests on that; "
            "check water_cement, or give fc28",
            reached=reached,
            age=age,
        )
        working.doubts.append(("strength", cause))


def expansive(working: Working, recipe: Recipe) -> dict[str, Strain]:
    """More than the standard dose earns no more, since only a test can tell what it does."""
    if recipe.expansive is None:
        return {}
    curve = working.read("site.expansive.curve")
    if recipe.expansive_strain is None:
        standard = working.read("site.expansive.dose").standard_dose
        working.given(dose=recipe.expansive)
        final = curve.strain * min(recipe.expansive / standard, 1.0)
        working.step("expansive_strain", final, "{strain} × min({dose} / {standard_dose}, 1)")
        if recipe.expansive < standard:
            cause = say("under the standard dose, the expansion is only scaled; give expansive_strain from a test")
            working.doubts.append(("expansive", cause))
    else:
        working.step("expansive_strain", recipe.expansive_strain)
    return {"expansive": partial(_expansion, working["expansive_strain"], curve.rate, curve.delay, curve.power)}


def _expansion(final: float, rate: float, delay: float, power: float, exposure: Exposure) -> Values:
    return -heat.adiabatic_rise(exposure.effective_age, final, rate, delay, power)  # a curve of the same form
