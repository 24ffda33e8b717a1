"""CIRIA C766's check: what it takes, and its table for each member."""

from __future__ import annotations

from collections.abc import Iterator
from typing import cast

from xlthermal.codes.check import Assessment, Chapter, CodeCheck, Conclusions, Doubts, Settings, Table
from xlthermal.codes.ciria import concrete
from xlthermal.codes.ciria.assessment import BY_SOLID, VALUE_KEYS, CiriaAssessment, WithoutMix
from xlthermal.codes.ciria.keys import CiriaKeys
from xlthermal.codes.ciria.quantities import CHECK_LINES, STAGE_NAMES, STAGED
from xlthermal.codes.ciria.restraint import SOURCES
from xlthermal.codes.code import Recipe
from xlthermal.codes.member import PEAK, MemberHistory
from xlthermal.codes.working import Refused, Working
from xlthermal.shown_units import Units
from xlthermal.text import Language, Name, Text, say

_PLACES = {"µε": 0, "mm²/m": 0, "kN/mm²": 1, "K": 1}
_OPENING = Text(
    "T1 is from this run, and the rest is by the guide's formulas. A width is that of a crack if one forms, however low "
    "the risk. Strains are in millionths."
)


class CiriaConclusions(Conclusions):
    def tables(self, units: Units, language: Language) -> Iterator[Table]:
        for member in self.members:
            if isinstance(member.assessment, CiriaAssessment):
                yield _table(member.assessment, units, language)


def _table(own: CiriaAssessment, units: Units, language: Language) -> Table:
    values = own.values()

    def amount(key: str, unit: str) -> str:
        return units.amount_or_dash(values[key.lower()], unit, _PLACES.get(unit, 2))

    def early(key: str) -> list[str]:
        label, unit = CHECK_LINES[key]
        return [label(language), amount(key, unit), ""]

    def late(key: str) -> list[str]:
        label, value, _ = early(key)
        return [label, "", value]

    def staged(key: str, label: Text | None = None) -> list[str]:
        label, unit = (label, "") if label else STAGED[key]
        return [label(language), *(amount(f"{key}_{stage}", unit) for stage in STAGE_NAMES)]

    source = Text("{label} ({unit})", label=STAGED["restraint"][0], unit=SOURCES[own.restraint.source])
    rows = [[Text("Thickness")(language), *[units.amount(own.member.thickness, "m", 2)] * 2]]
    rows += [early("T1"), late("T2"), late("drying_strain"), staged("restraint", source)]
    if own.restraint.by_solid is not None and own.restraint.source != "solid":
        rows.append(staged("solid_restraint", BY_SOLID))
    rows += [staged(key) for key in ("restrained", "capacity", "risk", "least_steel")]
    if own.bars:
        steel = Text("{label} ({unit})", label=CHECK_LINES["steel"][0], unit=str(own.bars))
        rows += [[steel(language), *[amount("steel", "mm²/m")] * 2], staged("width"), early("width_internal")]
    if own.width_by_solid is not None:
        rows.append([Text("Crack width with the solid's restraint")(language), "", amount("width_by_solid", "mm")])
    if own.bars and own.settings.width_limit is not None:
        rows.append(
            [Text("Lightest bars that pass")(language), "", str(own.bars_needed or Text("none passes")(language))]
        )
    rows.append(early("allowed_difference"))
    title = Text("CIRIA C766: {name}", name=own.member.title)(language)
    return Table(title, ["", *(when(language) for when in STAGE_NAMES.values())], rows)


class CiriaCheck(CodeCheck):
    """It is made for every member that is cast of one mix, with or without stress."""

    keys, value_keys, conclusions = CiriaKeys, VALUE_KEYS, CiriaConclusions
    chapter = Chapter(Name("CIRIA", "CIRIA照査"), Text("Crack control by CIRIA C766"), _OPENING, shows_working=True)
    has_index = False

    def validate(self, working: Working, settings: Settings, has_bars: bool, has_air: bool) -> None:
        if not has_air:
            raise Refused("ambient", say("this table is missing or empty, and T1 is measured from the air"))
        if cast(CiriaKeys, settings).wall_length is not None and settings.geometry != "plane":
            raise Refused("wall_length", say("it is only for a plane section"))

    def validate_mix(self, working: Working, recipe: Recipe) -> Doubts:
        concrete.properties(working, recipe)
        yield from working.doubts
        if recipe.humidity is None and recipe.drying_strain is None:
            yield (
                "humidity",
                say("the long term has no drying shrinkage; give humidity, or drying_strain = 0 to confirm"),
            )

    def validate_bars(self, working: Working, settings: Settings, cover: float | None) -> Doubts:
        if cover is None:
            raise Refused("bar_cover", say("a value is needed"))
        yield from ()

    def assess(self, member: MemberHistory, settings: Settings) -> Assessment:
        peak = member.extremes[PEAK]
        if member.recipe is None or peak is None:
            return WithoutMix(member, settings)
        return CiriaAssessment(member, settings, member.recipe, peak)
