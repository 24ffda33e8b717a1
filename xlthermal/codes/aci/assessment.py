"""One member in a thermal control plan: its sensors beside their limit, its uncovering, and its strength by maturity."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any, cast

import numpy as np

from xlthermal.arrays import Array
from xlthermal.codes.aci import concrete, limits
from xlthermal.codes.check import Assessment, Chart, Curve, Doubts, Settings
from xlthermal.codes.member import DIFFERENCE, MEASURES, PEAK, MemberHistory
from xlthermal.concrete import strength
from xlthermal.concrete.kinetics import arrhenius
from xlthermal.concrete.laboratory import credited, through
from xlthermal.text import Text, say
from xlthermal.verdict import Check, Extreme, Measure

UNCOVERING = "core_over_air"
"""The check that the core is within the limit of the mean air when a cover comes off."""
_UNCOVERING = Measure(Text("Core over the air at uncovering"), "K", 1)
_MOMENT = 1e-6  # days
_HOURS = (np.arange(24) + 0.5) / 24


class AciAssessment(Assessment):
    def __init__(self, member: MemberHistory, settings: Settings) -> None:
        super().__init__(member, settings)
        self.steps = limits.steps_of(settings)
        # A rising difference is worst at the last moment of a limit, which need not be the end of a time step.
        changes = np.array([member.cast + step.age + after for step in self.steps[1:] for after in (0.0, _MOMENT)])
        self.readings = member.sensors(cast(limits.AciKeys, settings).sensor_depth / 1000).with_days(changes)
        self.ages = self.readings.days - member.cast
        self._limits = limits.limits_at(self.steps, self.ages)
        self._maturity = self.working.read("aci.maturity.astm")
        self._cured_at = self.working.read("aci.maturity.cylinders").cured_at
        self._in_hand = 0.0 if member.has_tested_heat else self.working.read("aci.forecast.peak").in_hand
        if member.recipe and (member.recipe.strength or member.recipe.fc28):
            concrete.strength_curve(self.working, member.recipe)

    def _difference_at(self, row: int) -> Extreme | None:
        place, readings = self.readings.places[row], self.readings
        return place and Extreme(float(readings.difference[row]), float(readings.days[row]), *place)

    def extremes(self) -> Mapping[str, Extreme | None]:
        return {DIFFERENCE: self._difference_at(int(np.nan_to_num(self.readings.difference, nan=-np.inf).argmax()))}

    def checks(self) -> Iterator[Check]:
        yield from (self._peak_check(), self._difference_check())
        if uncoverings := [self.uncovering_check(age) for age in self.member.covers.uncovering_ages]:
            yield min(uncoverings, key=lambda check: check.margin or 0.0)

    def _peak_check(self) -> Check:
        check = Check(PEAK, MEASURES[PEAK], self.member.extremes[PEAK], self.settings.temperature_limit)
        if not 0 <= (check.margin or 0.0) < self._in_hand:
            return check
        cause = say(
            "the heat of '{name}' is estimated from its cement, which often gives too cool a peak. So the peak must "
            "be {kelvin:g} K ({fahrenheit:.0f} °F) under the limit; give a tested curve, or place it cooler",
            name=self.member.title,
            kelvin=self._in_hand,
            fahrenheit=1.8 * self._in_hand,
        )
        return check.with_reasons([cause])

    def _difference_check(self) -> Check:
        """At the moment when the difference is nearest to its limit, or furthest over it."""
        row = int(np.nan_to_num(self.readings.difference - self._limits, nan=-np.inf).argmax())
        check = Check(DIFFERENCE, MEASURES[DIFFERENCE], self._difference_at(row), float(self._limits[row]))
        if check.verdict != "pass" or not self._will_pass_limit():
            return check
        cause = say("the difference in '{name}' is still growing at the end; run longer", name=self.member.title)
        return check.with_reasons([cause])

    def uncovering_rule(self, days: Array) -> tuple[Array, Array]:
        """ACI 301 keeps the covers on until the core is within the limit of the mean air, here the next day's."""
        hours = np.minimum(days[:, None] + _HOURS, self.settings.duration)
        air = self.member.air(hours.ravel()).reshape(hours.shape).mean(axis=1)
        return air, limits.limits_at(self.steps, days - self.member.cast)

    def uncovering_check(self, age: float) -> Check:
        day = self.member.cast + age
        (air,), (limit,) = self.uncovering_rule(np.array([day]))
        over_air = float(np.interp(age, self.ages, self.readings.core) - air)
        peak = self.member.extremes[PEAK]
        extreme = peak and peak._replace(value=over_air, day=day)
        return Check(UNCOVERING, _UNCOVERING, extreme, float(limit))

    def may_be_uncovered(self, age: float) -> bool:
        """Whether the core is cool enough at an age, and the difference keeps its limit from then on."""
        excess = (self.readings.difference - self._limits)[self.ages >= age]
        holds = np.isfinite(excess).any() and np.nanmax(excess) <= 0 and not self._will_pass_limit()
        return bool(holds) and self.uncovering_check(age).verdict == "pass"

    def _will_pass_limit(self) -> bool:
        forecast = self.member.forecast(self.readings.days, np.nan_to_num(self.readings.difference))
        return bool(forecast > max(self._limits[-1], self.readings.difference[-1]))

    def _summed(self, age: float, rates: Array) -> float | None:
        """Over the coolest sensor's history."""
        sums = np.append(0.0, np.cumsum((rates[1:] + rates[:-1]) / 2 * np.diff(self.ages)))
        found = float(np.interp(age, self.ages, sums))
        return None if np.isnan(found) else found

    def maturity(self, age: float) -> float | None:
        """ASTM C1074's temperature-time factor, in °C·h."""
        return self._summed(age, 24 * np.maximum(self.readings.surface - self._maturity.datum, 0.0))

    def strength(self, age: float) -> float | None:
        """Heat hastens the gain and adds nothing in the end, so there is no credit beyond the strength at 28 days."""
        equivalent_age = self._summed(age, arrhenius(self._maturity.Q, self.readings.surface, self._cured_at))
        curve = self.working.values()
        if equivalent_age is None or "fc_scale" not in curve:
            return None
        tests = self.member.recipe.laboratory.compressive if self.member.recipe else None
        formula = partial(strength.compressive, fc91=curve["fc_scale"], a=curve["a"], b=curve["b"])
        return float(through(tests, formula, credited(tests, min(equivalent_age, 28.0))))

    def values(self) -> dict[str, Any]:
        age = self.member.covers.stripping_age
        uncovering = next((check.extreme for check in self.checks() if check.name == UNCOVERING), None)
        return {
            "difference_margin": self._difference_check().margin,
            "stripping_age": age,
            "stripping_maturity": None if age is None else self.maturity(age),
            "stripping_strength": None if age is None else self.strength(age),
            UNCOVERING: uncovering and uncovering.value,
        }

    def goes_with(self, key: str) -> str:
        return UNCOVERING if key == UNCOVERING else DIFFERENCE

    def doubts(self) -> Doubts:
        if not self.member.has_tested_heat:
            cause = say(
                "its heat is from a regression, which forecast the peaks of two measured placements 3 and 18 K (6 and "
                "33 °F) too low; leave a margin, or give a tested curve"
            )
            yield "material", cause

    def history(self, days: Array) -> dict[str, list[float | None]]:
        """On the output days; None before the casting."""
        own, ages = self.readings, days - self.member.cast
        columns = {name: np.interp(days, own.days, getattr(own, name), left=np.nan) for name in ("core", "surface")}
        columns["difference_limit"] = np.where(ages < 0, np.nan, limits.limits_at(self.steps, ages))
        return {name: [None if np.isnan(v) else v for v in values.tolist()] for name, values in columns.items()}

    def curves(self) -> Mapping[str, tuple[Array, Array]]:
        return {DIFFERENCE: (self.readings.days, self.readings.difference)}

    def limit_curves(self) -> Mapping[str, tuple[Array, Array]]:
        end = self.ages[-1]
        starts, values = np.array([step for step in self.steps if step.age < end]).T
        return {DIFFERENCE: (np.append(starts, end).repeat(2)[1:-1], values.repeat(2))}

    def charts(self) -> Iterator[Chart]:
        age, limit, ages = Measure(Text("Age (d)"), "", 3), Text("Limit"), self.ages
        heat = [
            Curve(Text("Hottest point"), ages, self.readings.core, 0),
            Curve(Text("Coolest sensor"), ages, self.readings.surface, 1),
            Curve(Text("Air"), ages, self.member.air(self.readings.days), 2, is_dashed=True),
            Curve(limit, ages[[0, -1]], np.full(2, self.settings.temperature_limit), None),
        ]
        yield Chart(Text("Temperature"), age, Measure(Text("Temperature"), "°C", 2), heat)
        title = Text("Difference at the sensors")
        curves = [Curve(title, ages, self.readings.difference, 0), Curve(limit, *self.limit_curves()[DIFFERENCE], None)]
        yield Chart(title, age, Measure(title, "K", 2), curves)
