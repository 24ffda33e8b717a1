"""The JCI's check of a member: the width of through cracks, the steel for it, and the probability of cracking."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, cast

from xlthermal.codes import bars
from xlthermal.codes.bars import Bars
from xlthermal.codes.check import (
    Assessment,
    CodeCheck,
    Conclusions,
    Doubts,
    Need,
    Settings,
    Table,
    no_bars,
    unused_bars,
)
from xlthermal.codes.code import Code
from xlthermal.codes.member import CORE, INDEX, MEASURES, PEAK, WIDTH, MemberHistory
from xlthermal.codes.widths import WidthFormula
from xlthermal.codes.working import Refused, Working
from xlthermal.schema import Key, Row
from xlthermal.shown_units import Units
from xlthermal.text import Language, Text, say
from xlthermal.verdict import Check, Extreme

_NONE = "–"
_OF_WIDTH = Text("The width is that of through cracks, from the core index and the bars on both faces.")
_OF_PROBABILITY = Text("The probability of cracking is for the crack index that is judged.")


# fmt: off
class JciKeys(Row):
    width_factor: Annotated[float | None, Key("ひび割れ幅の安全係数", "", Text("γ of the crack width, in place of the code's 1.0"),
        least=1, most=3, usual=(1, 1.7), when=("code", "jci", "jsce2007"))] = None
# fmt: on


class JciAssessment(Assessment):
    """The width is from the core index.

    A crack at a face is shallow, and closes as the core cools. The formula is for the cracks that go through.
    """

    def __init__(self, code: Code, member: MemberHistory, settings: Settings) -> None:
        super().__init__(member, settings)
        self._code, self._core = code, member.extremes[CORE]
        self.formula: WidthFormula | None = None
        self.bars: Bars | None = None
        self.steel_ratio: float | None = None
        self.width: Extreme | None = None
        self.steel_needed: float | None = None
        """None also where no ratio that the formula covers is enough."""
        self.bars_needed: Bars | None = None
        self.probability: float | None = None

        if (member.steel or settings.width_limit is not None) and settings.stress != "none":
            self.formula = code.width_formula(self.working, cast(JciKeys, settings).width_factor)
        if self.formula and member.steel:
            self._find_steel()
        if self.formula and self._core:
            self._find_width(self.formula, self._core)
        if (index := member.extremes[INDEX]) and self._is_as_calibrated:
            self.probability = code.probability(self.working, index.value)

    @property
    def _is_as_calibrated(self) -> bool:
        """Whether the index is found as it was for the code's curves: by 3D FEM, on the code's own formulas."""
        is_3d = self.settings.stress == "fem" and self.settings.geometry != "plane"
        return is_3d and self.member.is_of_mixes and self.settings.age == self._code.age

    def _find_steel(self) -> None:
        """The lightest of its bars count."""
        thickness, drawn = self.member.thickness, [steel.bars for steel in self.member.steel]
        self.bars = min(drawn, key=lambda own: bars.steel_ratio(self.working.apart(), own, thickness))
        self.steel_ratio = bars.steel_ratio(self.working, self.bars, thickness)

    def _find_width(self, formula: WidthFormula, core: Extreme) -> None:
        limit = self.settings.width_limit
        if self.steel_ratio is not None:
            self.width = core._replace(value=formula.width(core.value, self.steel_ratio))
        if limit is not None and (needed := formula.steel_for(limit, core.value)) <= formula.most_steel:
            spacing = self.bars.spacing if self.bars else None
            self.steel_needed = needed
            self.bars_needed = bars.lightest(self.working, needed, formula.most_steel, self.member.thickness, spacing)

    def _obstacles(self, formula: WidthFormula) -> Iterator[str]:
        """Why the width cannot pass, whatever the run is like."""
        name = self.member.title
        if self.steel_ratio is None:
            yield no_bars(self.member)
        elif self.width is None:
            yield say("the crack width was not computed, since '{name}' has no core index", name=name)
        elif not formula.covers(self.steel_ratio):
            yield say(
                "'{name}' has {ratio:.3g}% of steel, and the formula for crack width holds from {low:g} to {high:g}%",
                name=name,
                ratio=self.steel_ratio,
                low=formula.least_steel,
                high=formula.most_steel,
            )

    def extremes(self) -> Mapping[str, Extreme | None]:
        return {WIDTH: self.width} if self.formula else {}

    def checks(self) -> Iterator[Check]:
        if self.formula:
            reasons = tuple(self._obstacles(self.formula))
            yield Check(WIDTH, MEASURES[WIDTH], self.width, self.settings.width_limit, reasons)

    def needs(self) -> Mapping[str, Need]:
        limit = self.settings.width_limit
        if self.formula is None or limit is None or self.steel_ratio is None:
            return {}
        return {WIDTH: Need(CORE, self.formula.index_for(limit, self.steel_ratio))}

    def values(self) -> dict[str, Any]:
        return {
            "steel_ratio": self.steel_ratio,
            "steel_needed": self.steel_needed,
            "bars_needed": self.bars_needed and str(self.bars_needed),
            "crack_probability": self.probability,
        }

    def goes_with(self, key: str) -> str:
        return INDEX if key == "crack_probability" else WIDTH if self.width else CORE

    def doubts(self) -> Doubts:
        if self.settings.stress == "none":
            return
        if self.width and not self._is_as_calibrated:
            yield (
                "",
                say(
                    "the formula for crack width was fitted to 3D FEM on the code's own mixes; here it is only a guide"
                ),
            )
        if self.formula and self.width and self.settings.width_limit is None:  # with a limit, they are in the verdict
            yield from (("bars", cause) for cause in self._obstacles(self.formula))
        if self.member.is_of_mixes:
            peak = self.member.extremes[PEAK]
            yield from (("", cause) for cause in self._code.peak_doubts(self.working, peak.value if peak else 0.0))

    def bars_to_add(self) -> str | None:
        is_short = (self.steel_needed or 0.0) > (self.steel_ratio or 0.0)
        return str(self.bars_needed) if self.bars_needed and is_short else None

    def width_margin(self) -> float | None:
        limit = self.settings.width_limit
        if self.formula is None or limit is None or self._core is None:
            return None
        return self._core.value / max(self.formula.index_for(limit, self.formula.most_steel), 1e-3)


class JciConclusions(Conclusions):
    def tables(self, units: Units, language: Language) -> Iterator[Table]:
        assessed = [cast(JciAssessment, member.assessment) for member in self.members]
        has_probability = any(one.probability is not None for one in assessed)
        has_width = any(one.formula for one in assessed)
        if not has_probability and not has_width:
            return
        header, notes = [Text("Member")], []
        if has_probability:
            header += [MEASURES[INDEX].label, Text("Probability")]
            notes.append(_OF_PROBABILITY(language))
        if has_width:
            header += [MEASURES[CORE].label, units.label(Text("Thickness"), "m"), Text("Bars"), Text("Steel (%)")]
            header += [Text("Steel that passes")] * (self.settings.width_limit is not None)
            header.append(units.label(*MEASURES[WIDTH][:2]))
            notes.append(_OF_WIDTH(language))
        checks = [next((check for check in member.checks if check.name == WIDTH), None) for member in self.members]
        rows = [
            [
                one.member.title,
                *(_probability_cells(one) if has_probability else ()),
                *(_width_cells(one, check, units, language) if has_width else ()),
            ]
            for one, check in zip(assessed, checks, strict=True)
        ]
        yield Table(Text("Cracks")(language), [text(language) for text in header], rows, notes, checks)


def _index(extreme: Extreme | None) -> str:
    return _NONE if extreme is None else f"{extreme.value:.2f}"


def _probability_cells(own: JciAssessment) -> list[str]:
    return [_index(own.member.extremes[INDEX]), _NONE if own.probability is None else f"{own.probability:.0%}"]


def _width_cells(own: JciAssessment, check: Check | None, units: Units, language: Language) -> list[str]:
    core, ratio = own.member.extremes[CORE], f"{own.steel_ratio:.3f}" if own.steel_ratio else _NONE
    cells = [_index(core), units.number(own.member.thickness, "m", 2), str(own.bars or _NONE), ratio]
    if own.steel_needed is not None:
        rounded_up = math.ceil(round(1000 * own.steel_needed, 6)) / 1000
        cells.append(f"{rounded_up:.3f}%" + (f", {own.bars_needed}" if own.bars_needed else ""))
    elif own.formula and own.settings.width_limit is not None:
        cells.append(Text("none up to {high:g}%", high=own.formula.most_steel)(language) if core else _NONE)
    return [*cells, units.value_of(check) if check and check.extreme else _NONE]


class JciCheck(CodeCheck):
    keys, conclusions = JciKeys, JciConclusions

    def validate(self, working: Working, settings: Settings, has_bars: bool, has_air: bool) -> None:
        if settings.width_limit is not None and settings.stress == "none":
            raise Refused("width_limit", say("it cannot be checked, since analysis.stress is none"))
        if (has_bars or settings.width_limit is not None) and settings.stress != "none":
            self.code.width_formula(working, cast(JciKeys, settings).width_factor)

    def validate_bars(self, working: Working, settings: Settings, cover: float | None) -> Doubts:
        if settings.stress == "none":
            yield unused_bars()
        elif settings.width_limit is not None and cover is not None:
            allowed = self.code.width_for_cover(working, cover)
            if allowed is not None and settings.width_limit > round(allowed, 9):
                cause = say(
                    "against corrosion, the code allows only {allowed:.3g} mm with this cover, less than width_limit",
                    allowed=allowed,
                )
                yield "bar_cover", cause

    def assess(self, member: MemberHistory, settings: Settings) -> JciAssessment:
        return JciAssessment(self.code, member, settings)
