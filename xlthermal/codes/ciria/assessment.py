"""CIRIA C766's check of one member, on the peak that the run found."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any, cast

import numpy as np

from xlthermal.codes.bars import Bars
from xlthermal.codes.check import Assessment, Chart, Curve, Doubts, Need, Settings, no_bars
from xlthermal.codes.ciria import concrete, formulas
from xlthermal.codes.ciria.formulas import STAGES
from xlthermal.codes.ciria.keys import CiriaKeys
from xlthermal.codes.ciria.quantities import CHECK_LINES, LINES, STAGE_NAMES, STAGED
from xlthermal.codes.ciria.restraint import Restraint, hold
from xlthermal.codes.code import Recipe
from xlthermal.codes.member import DIFFERENCE, MEASURES, PEAK, WIDTH, MemberHistory, Steel
from xlthermal.codes.working import Working
from xlthermal.text import Text, say
from xlthermal.verdict import Check, Extreme, Measure

_COOLING_DAYS = 7.0
BY_SOLID = Text("Restraint by the solid")
_OF_SOLID = Text(
    "The solid's restraint is the stress in the lift when it alone cools evenly, over that of a bar held fast. It sees "
    "the ground, the supports and the bending of the base."
)
VALUE_KEYS = (
    *(name.lower() for name in CHECK_LINES),
    "restrained_by",
    *(f"solid_restraint_{stage}" for stage in STAGES),
    "width_by_solid",
)


class WithoutMix(Assessment):
    """A member that the guide cannot check."""

    def checks(self) -> Iterator[Check]:
        if self.member.steel or self.settings.width_limit is not None:
            cause = say(
                "the crack width was not computed, since '{name}' is not cast of one mix", name=self.member.title
            )
            yield Check(WIDTH, MEASURES[WIDTH], None, self.settings.width_limit, (cause,))


class CiriaAssessment(Assessment):
    def __init__(self, member: MemberHistory, settings: Settings, recipe: Recipe, peak: Extreme) -> None:
        super().__init__(member, settings)
        self._keys, self._recipe, working = cast(CiriaKeys, settings), recipe, self.working
        self._at_ends = self._keys.restrained == "ends"
        difference = member.extremes[DIFFERENCE]
        self._difference = difference.value if difference else 0.0
        self.bars: Bars | None = None
        self.bars_needed: Bars | None = None
        self.width: Extreme | None = None
        self.width_by_solid: float | None = None
        """What the solid's restraint gives in place of the formula's."""

        concrete.properties(working, recipe)
        self._falls(peak.value)
        concrete.drying(working, recipe, working.step("thickness", member.thickness))
        self.restraint = Restraint(working, member, self._keys)
        self._strains(working)
        formulas.internal_strain(working, self._difference)
        if member.steel:
            self._find_width(peak)

    def _falls(self, peak: float) -> None:
        working, cast_day = self.working, self.member.cast
        left = self.settings.duration - cast_day
        days = max(min(_COOLING_DAYS, np.floor(left)), min(1.0, left))
        air = float(self.member.air(cast_day + days * (np.arange(168) + 0.5) / 168).mean())
        working.step("peak", peak, status=self.member.input_status)
        working.given(mean_air=air)
        working.step("T1", max(peak - air, 0.0), "max({peak} − {mean_air}, 0)")
        if self._keys.seasonal_drop is None:
            working.step("T2", working.read("ciria.strain.season").summer, "{summer}")
        else:
            working.step("T2", self._keys.seasonal_drop)

    def _strains(self, working: Working) -> None:
        formulas.strains(working, concrete.specified(self._recipe), self._recipe.laboratory.shrinkage)
        formulas.least_steel(working, self.member.thickness, self._keys.yield_strength, self._at_ends)

    def _width(self, working: Working, steel: Steel) -> float:
        return formulas.widths(working, steel.bars, steel.cover or 0.0, self.member.thickness, self._at_ends)

    def _find_width(self, peak: Extreme) -> None:
        """Where its blocks differ, the bars that give the widest crack count."""
        workings = [self.working.copy()]
        if self.restraint.source == "formula" and self.restraint.by_solid is not None:
            workings.append(self.working.copy())
            hold(workings[1], self.restraint.by_solid)
            self._strains(workings[1])

        worst = max(self.member.steel, key=lambda steel: self._width(self.working.copy(), steel))
        self.bars = worst.bars
        place = self.member.middle_at(self.restraint.level if self.restraint.source == "formula" else None)
        self.width = peak._replace(value=self._width(self.working, worst), position=place)
        if len(workings) > 1:
            self.width_by_solid = self._width(workings[1].copy(), worst)
        if self.settings.width_limit is not None and not self._is_held_otherwise:
            self.bars_needed = self._lightest(workings, self.settings.width_limit)

    def _lightest(self, workings: list[Working], limit: float) -> Bars | None:
        """Of the usual bars, the lightest that pass at each cover, with the formula's restraint and the solid's."""
        covers = {steel.cover for steel in self.member.steel}
        for bars in formulas.usual_bars():
            widths = (self._width(own.copy(), Steel(bars, cover)) for own in workings for cover in covers)
            if bars.area_per_metre >= self._least_steel and max(widths) <= limit:
                return bars
        return None

    @property
    def _least_steel(self) -> float:
        return max(self.working[f"least_steel_{stage}"] for stage in STAGES)

    @property
    def _is_held_otherwise(self) -> bool:
        return self.member.seating.is_held_at_both_ends and not self._at_ends

    @property
    def _may_crack(self) -> bool:
        working = self.working
        return max(working[f"risk_{stage}"] for stage in STAGES) > 1 or self._difference > working["allowed_difference"]

    def _obstacles(self) -> Iterator[str]:
        """Why the width cannot pass, whatever the run is like."""
        name, limit = self.member.title, self.settings.width_limit
        if self.width is None:
            yield no_bars(self.member)
            return
        lightest = min(steel.bars.area_per_metre for steel in self.member.steel)
        if lightest < self._least_steel and (self._at_ends or self._may_crack):
            yield say(
                "'{name}' has {steel:.0f} mm²/m on each face, under the minimum of {least:.0f}, so its bars may yield "
                "at a crack",
                name=name,
                steel=lightest,
                least=self._least_steel,
            )
        if self._is_held_otherwise:
            yield say("'{name}' is held at both ends, where cracks are far wider; set restrained to ends", name=name)
        if limit is not None and self.width.value <= limit < (self.width_by_solid or 0.0):
            yield say(
                "with the restraint that the solid finds, the cracks in '{name}' are {width:.2f} mm wide; add steel, "
                "or give restraint_early",
                name=name,
                width=self.width_by_solid,
            )

    def extremes(self) -> Mapping[str, Extreme | None]:
        return {check.name: self.width for check in self.checks()}

    def checks(self) -> Iterator[Check]:
        if self.width or self.settings.width_limit is not None:
            yield Check(WIDTH, MEASURES[WIDTH], self.width, self.settings.width_limit, tuple(self._obstacles()))

    def needs(self) -> Mapping[str, Need]:
        return {WIDTH: Need(PEAK)}

    def doubts(self) -> Doubts:
        name, allowed = self.member.title, self.working["allowed_difference"]
        if self.restraint.source == "full" and not self._at_ends:
            cause = say(
                "the guide's formula is for a wall that touches older concrete only at its foot, so '{name}' is taken "
                "as fully restrained; give restraint_early, or solve it as a solid with stress",
                name=name,
            )
            yield "", cause
        if self._difference > allowed:
            cause = say(
                "the difference in '{name}' passes the {allowed:.0f} K that the guide allows, so its faces may crack",
                name=name,
                allowed=allowed,
            )
            yield "", cause
        if self.width and self.settings.width_limit is None:  # with a limit, they are in the verdict
            yield from (("", cause) for cause in self._obstacles())

    def values(self) -> dict[str, Any]:
        lines, solid = self.working.values(), self.restraint.by_solid
        return {
            **{name.lower(): lines.get(name) for name in CHECK_LINES},
            "restrained_by": self.restraint.source,
            **{f"solid_restraint_{s}": None if solid is None else float(solid[n]) for n, s in enumerate(STAGES)},
            "width_by_solid": self.width_by_solid,
            "steel_ratio": self.bars and 2 * self.bars.area_per_metre / (1e4 * self.member.thickness),
            "bars_needed": self.bars_needed and str(self.bars_needed),
        }

    def bars_to_add(self) -> str | None:
        has_passed = all(check.verdict == "pass" for check in self.checks())
        return str(self.bars_needed) if self.bars_needed and not has_passed else None

    def width_margin(self) -> float | None:
        limit = self.settings.width_limit
        if limit is None or self.width is None:
            return None
        return max(limit / max(self.width.value, 1e-3), 1.0 if self.bars_needed else 0.0)

    def charts(self) -> Iterator[Chart]:
        profile, curves = self.restraint.profile, []
        for colour, label, values in (
            (1, Text("Restraint by the formula"), profile.by_formula),
            (0, BY_SOLID, profile.by_solid),
        ):
            for stage, when in enumerate(STAGE_NAMES.values() if values is not None else ()):
                assert values is not None
                named = Text("{label} ({unit})", label=label, unit=when)
                curves.append(Curve(named, values[stage], profile.heights, colour, is_dashed=stage == 1))
        if curves:
            restraint, height = Measure(*STAGED["restraint"], 2), Measure(*LINES["level"], 2)
            yield Chart(restraint.label, restraint, height, curves, None if profile.by_solid is None else _OF_SOLID)
