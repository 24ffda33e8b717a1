"""Units that a case or a formula may name, and conversion between them."""

from __future__ import annotations

import re
from functools import cache
from typing import NamedTuple

from xlthermal.text import say, tidy

ZERO_CELSIUS = 273.15
SECONDS_PER_DAY = 86400.0
GAS_CONSTANT = 8.314462618  # J/(mol·K)
KCAL = 4186.8  # J, the International Table calorie: 1 kcal/h is exactly 1.163 W
KGF = 9.80665  # N
_BTU = 1055.05585262
_POUND = 0.45359237
_FOOT = 0.3048
_PSI = _POUND * KGF / 25.4**2

# For each kind of quantity, the size of each unit in the first one. Spellings are divided by "|".
_SIZES: dict[str, dict[str, float]] = {
    "length": {"m": 1, "cm": 0.01, "mm": 0.001, "ft": _FOOT, "in": 0.0254},
    "area": {"m²": 1, "cm²": 1e-4, "mm²": 1e-6, "ft²": _FOOT**2, "in²": 0.0254**2},
    "time": {
        "day|days|d|日": 1,
        "h|hr|hour|hours|時間": 1 / 24,
        "min|分": 1 / 1440,
        "s|sec|秒": 1 / SECONDS_PER_DAY,
    },
    "rate": {"1/day|1/d|1/日": 1, "1/h|1/hr|1/時間": 24, "1/s": SECONDS_PER_DAY},
    "temperature": {"°C|C|degC": 1, "K": 1, "°F|F|degF": 5 / 9},
    "activation": {"K (E/R)|K": 1, "J/mol": 1 / GAS_CONSTANT, "kJ/mol": 1000 / GAS_CONSTANT},
    "temperature difference": {"K|°C|C|degC": 1, "°F|F|degF": 5 / 9},
    "expansion": {"1/K": 1, "1e-6/K|10^-6/K|10-6/K|×10^-6/K|×10-6/K|μ/K": 1e-6, "1/°F": 1.8},
    "stress": {
        "N/mm²|MPa": 1,
        "kN/mm²|GPa": 1e3,
        "kN/m²|kPa": 1e-3,
        "N/m²|Pa": 1e-6,
        "kgf/cm²|kg/cm²": KGF / 100,
        "tf/m²": KGF / 1000,
        "psi": _PSI,
        "ksi": 1000 * _PSI,
    },
    "reaction": {"kN/m³": 1, "MN/m³": 1e3, "N/mm³": 1e6, "kgf/cm³": KGF * 1e3, "tf/m³": KGF},
    "force": {"kN": 1, "N": 1e-3, "kgf": KGF / 1000, "tf": KGF, "kip": _POUND * KGF},
    "density": {
        "kg/m³": 1,
        "t/m³|g/cm³": 1000,
        "lb/ft³|pcf": _POUND / _FOOT**3,
        "lb/yd³": _POUND / (3 * _FOOT) ** 3,
    },
    "conductivity": {
        "W/(m·K)": 1,
        "kcal/(m·h·°C)": KCAL / 3600,
        "kJ/(m·h·K)": 1 / 3.6,
        "Btu/(h·ft·°F)": _BTU / 3600 / _FOOT * 1.8,
    },
    "specific heat": {
        "J/(kg·K)": 1,
        "kJ/(kg·K)|J/(g·K)": 1000,
        "kcal/(kg·°C)|cal/(g·°C)": KCAL,
        "Btu/(lb·°F)": _BTU / _POUND * 1.8,
    },
    "film": {
        "W/(m²·K)": 1,
        "kcal/(m²·h·°C)": KCAL / 3600,
        "kJ/(m²·h·K)": 1 / 3.6,
        "Btu/(h·ft²·°F)": _BTU / 3600 / _FOOT**2 * 1.8,
    },
    "heat": {"kJ/kg|J/g": 1, "J/kg": 1e-3, "kcal/kg|cal/g": KCAL / 1000},
    "velocity": {"m/s": 1, "cm/s": 0.01, "ft/s": _FOOT},
    "flow": {"L/min": 1, "L/s": 60, "m³/h": 1000 / 60, "m³/s": 60_000},
    "percentage": {"%": 1},
    "angle": {"°|deg|°N|度": 1},
}
_TEMPERATURE_ZEROS = {"K": -ZERO_CELSIUS, "°F": -32 * 5 / 9}
US = {
    "°C": "°F",
    "K": "°F",
    "m": "ft",
    "mm": "in",
    "m²": "ft²",
    "N/mm²": "psi",
    "kN/mm²": "ksi",
    "kg/m³": "lb/yd³",
    "1/K": "1/°F",
    "W/(m·K)": "Btu/(h·ft·°F)",
    "J/(kg·K)": "Btu/(lb·°F)",
    "W/(m²·K)": "Btu/(h·ft²·°F)",
    "m/s": "ft/s",
}
"""What `units = us` shows in place of each of ours."""
_NO_UNIT = {"", "-", "–", "—", "1"}


class Unit(NamedTuple):
    name: str
    size: float
    zero: float


def _plain(unit: str) -> str:
    """One spelling for the many ways of typing a unit: kcal/mh°C, kcal/(m·hr·℃), kcal/m/h/K."""
    text = tidy(unit.replace("º", "°").replace("˚", "°")).casefold().replace("−", "-")
    text = re.sub(r"[\s·・⋅*.()\[\]^]", "", text).replace("hr", "h")
    top, slash, bottom = text.partition("/")
    bottom = re.sub(r"(°|deg)?c$", "k", bottom.replace("/", ""))
    return (top or "1") + slash + bottom if slash else top


@cache
def _kinds() -> dict[str, dict[str, Unit]]:
    kinds: dict[str, dict[str, Unit]] = {}
    for kind, sizes in _SIZES.items():
        for spellings, size in sizes.items():
            names = spellings.split("|")
            zero = _TEMPERATURE_ZEROS.get(names[0], 0.0) if kind == "temperature" else 0.0
            kinds.setdefault(kind, {}).update({_plain(name): Unit(names[0], size, zero) for name in names})
    return kinds


@cache
def _kind_of(unit: str, absolute: bool = False) -> str | None:
    """The kind that a unit of ours measures. °C is a temperature and K a difference."""
    kinds = [kind for kind, units in _kinds().items() if _plain(unit) in units]
    return kinds[-1 if unit == "K" and not absolute else 0] if kinds else None


def alternatives(unit: str) -> list[str]:
    """The units that may stand in place of one of ours, itself first."""
    kind = _kind_of(unit)
    names = [other.name for other in _kinds()[kind].values()] if kind else []
    return list(dict.fromkeys([unit, *names]))


def is_dash(text: str) -> bool:
    """Whether a unit cell says that there is no unit."""
    return _plain(text) in _NO_UNIT


def is_unit(text: str) -> bool:
    return any(_plain(text) in units for units in _kinds().values())


def in_us(value: float, unit: str) -> float:
    """A value of ours in the unit that `US` has for it.

    >>> round(in_us(70.0, "°C")), round(in_us(20.0, "K"))
    (158, 36)
    """
    factor, offset = scaling(US[unit], unit)
    return (value - offset) / factor


def scaling(source: str, target: str, absolute: bool = False) -> tuple[float, float]:
    """The factor and the offset that take a value from one unit to another.

    The target decides between a temperature (°C, °F) and a difference (K, unless `absolute`).
    Raises ValueError.

    >>> [round(part, 4) for part in scaling("kcal/mh℃", "W/(m·K)")]
    [1.163, 0.0]
    """
    if _plain(source) == _plain(target) or is_dash(source):
        return 1.0, 0.0
    kind = _kind_of(target, absolute)
    if kind is None or _plain(source) not in _kinds()[kind]:
        advice = (
            say("use one of: {units}", units=", ".join(alternatives(target)))
            if target
            else say("this value has no unit")
        )
        raise ValueError(say("unknown unit '{source}' here; {advice}", source=source, advice=advice))
    given, wanted = _kinds()[kind][_plain(source)], _kinds()[kind][_plain(target)]
    return given.size / wanted.size, (given.zero - wanted.zero) / wanted.size
