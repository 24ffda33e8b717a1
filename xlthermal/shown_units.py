"""The units that a report shows. Every quantity on its pages, charts and pictures passes through `Units.shown`."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from datetime import datetime
from fractions import Fraction
from typing import Any, NamedTuple

from xlthermal.text import Text
from xlthermal.units import US, scaling
from xlthermal.verdict import Check


class Shown(NamedTuple):
    value: Any
    unit: str
    places: int


class Units(NamedTuple):
    """The program's own unit tells the kind of a quantity: °C is a temperature, K a difference, and mm a width."""

    instead: Mapping[str, str] = {}
    """For each of the program's units, the one that is shown in its place."""

    def shown(self, value: Any, unit: str, places: int = 0) -> Shown:
        """A number, an array or None, with decimals that keep its precision.

        >>> Units({"K": "°F"}).shown(20.0, "K", 1)
        Shown(value=36.0, unit='°F', places=1)
        """
        if unit not in self.instead:
            return Shown(value, unit, places)
        size, zero = scaling(self.instead[unit], unit)
        value = None if value is None else (value - zero) / size
        return Shown(value, self.instead[unit], max(0, places + round(math.log10(size))))

    @property
    def is_customary(self) -> bool:
        return self.instead.get("m") == "ft"

    def date(self, moment: datetime) -> str:
        return f"{moment.month}/{moment.day}/{moment.year}" if self.is_customary else f"{moment:%Y-%m-%d}"

    def name(self, unit: str) -> str:
        return self.shown(None, unit).unit

    def label(self, label: Text, unit: str) -> Text:
        return Text("{label} ({unit})", label=label, unit=self.name(unit)) if unit else label

    def number(self, value: float, unit: str, places: int | None = None) -> str:
        """With no `places`, as short as it can be."""
        shown = self.shown(value, unit, places or 0)
        if places is not None:
            return f"{shown.value:.{shown.places}f}"
        is_converted = unit in self.instead and not self._is_round(value, unit)
        return f"{float(f'{shown.value:.4g}'):g}" if is_converted else f"{shown.value:.6g}"

    def amount(self, value: float, unit: str, places: int | None = None) -> str:
        """
        >>> CUSTOMARY.amount(0.2, "m"), CUSTOMARY.amount(1.6764, "m"), CUSTOMARY.amount(30, "N/mm²", 1)
        ('7 7/8 in', '5 ft 6 in', '4,351 psi')
        """
        if self.is_customary and unit == "m":
            return feet_and_inches(value)
        number = self.number(value, unit, places)
        if self.is_customary:
            number = re.sub(r"(?<![.\d])\d{4,}", lambda whole: f"{int(whole[0]):,}", number)
        return f"{number} {self.name(unit)}".strip()

    def amount_or_dash(self, value: float | None, unit: str, places: int) -> str:
        return "-" if value is None else self.amount(value, unit, places)

    def value_of(self, check: Check) -> str:
        assert check.extreme is not None
        return self.number(check.extreme.value, check.measure.unit, places_of(check))

    def as_typed(self, value: float, unit: str) -> str:
        """A limit with its unit. One that is round only in the other system was typed in that, which comes first.

        >>> CUSTOMARY.as_typed(128 / 1.8, "°C"), SI.as_typed(128 / 1.8, "°C"), CUSTOMARY.as_typed(0.3, "mm")
        ('160 °F', '160 °F (71.1 °C)', '0.3 mm (0.0118 in)')
        """
        if not self.is_foreign(value, unit):
            return self.amount(value, unit)
        own = f"{self.shown(value, unit).value:.3g} {self.name(unit)}"
        if self.is_customary and unit in ("m", "N/mm²"):
            own = self.amount(value, unit)
        return f"{self._other.amount(value, unit)} ({own})"

    def is_foreign(self, value: float, unit: str) -> bool:
        return self._other._is_round(value, unit) and not self._is_round(value, unit)

    @property
    def _other(self) -> Units:
        return SI if self.instead else CUSTOMARY

    def _is_round(self, value: float, unit: str) -> bool:
        shown: float = self.shown(value, unit).value
        return abs(shown - round(shown, 3)) < 1e-7


def feet_and_inches(metres: float) -> str:
    """To the nearest eighth of an inch.

    >>> feet_and_inches(1.8288), feet_and_inches(-0.5), feet_and_inches(0.0127), feet_and_inches(0)
    ('6 ft', '-1 ft 7 5/8 in', '1/2 in', '0 ft')
    """
    eighths = round(8 * abs(metres) / scaling("in", "m")[0])
    feet, rest = divmod(eighths, 96)
    inches = " ".join(str(part) for part in (rest // 8, Fraction(rest % 8, 8)) if part)
    parts = [f"{feet} ft"] * bool(feet or not rest) + [f"{inches} in"] * bool(rest)
    return ("-" if metres < 0 and eighths else "") + " ".join(parts)


SI, CUSTOMARY = Units(), Units(US)


SYSTEMS = {"si": SI, "us": CUSTOMARY}
"""By the value of `analysis.units`."""


def places_of(check: Check) -> int:
    """Decimals enough that rounding never makes a value look as if it were on the other side of its limit."""
    _, unit, count = check.measure
    if check.extreme and check.limit is not None:
        for units in (SI, CUSTOMARY) if SI.is_foreign(check.limit, unit) else (SI,):
            while count < 6 and _misleads(
                units.shown(check.extreme.value, unit, count), units.shown(check.limit, unit)
            ):
                count += 1
    return count


def _misleads(shown: Shown, limit: Shown) -> bool:
    value, bound = shown.value, round(limit.value, 9)
    return bool((round(value, shown.places) - bound) * (value - bound) <= 0 != value - bound)
