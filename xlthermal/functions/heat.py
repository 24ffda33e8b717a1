"""Functions for the heat of hydration and its loss through formwork."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from xlthermal.arrays import Array, Values
from xlthermal.concrete import heat
from xlthermal.functions.machinery.arguments import Each, Many, Table
from xlthermal.functions.machinery.cells import CellError, out_of_range, same_length
from xlthermal.functions.machinery.declaration import Example, Step, declare
from xlthermal.functions.machinery.sources import HYDRATION
from xlthermal.text import Text, say

SUBJECT = Text("Heat")

declare(
    "XT_ADIABATIC_RISE",
    Text("Temperature rise of concrete that loses no heat"),
    Each("age", "day", Text("Age of the concrete"), least=0),
    Each("ultimate", "K", Text("Final rise, K"), least=0, most=200),
    Each("rate", "1/day", Text("Rate constant, r"), above=0, most=100),
    Each("delay", "day", Text("Age at which heating starts"), 0.0, least=0),
    Each("shape", "", Text("Power of the age"), 1.0, above=0, most=10),
    equation="{ultimate} × (1 − exp(−{rate} × max({age} − {delay}, 0)^{shape}))",
    unit="K",
    steps=lambda ultimate, **rest: [Step(Text("fraction released"), heat.adiabatic_rise(ultimate=1.0, **rest))],
    source=Text("{paper}, eq. 2, which has no delay and a shape of 1", paper=HYDRATION),
    example=Example((1, 46.5, 0.84), 26.4255, "by hand: 46.5 × (1 − 0.431711)", 1e-4),
)(heat.adiabatic_rise)


def _line(placing_temperature: Values, lines: Array) -> tuple[Values, Values]:
    lines = np.asarray(lines)
    if lines.shape[1] != 3 or (np.diff(lines[:, 0]) <= 0).any():
        raise CellError("lines", say("give rows of placing temperature, slope and intercept, in rising order"))
    low, high = lines[[0, -1], 0]
    if np.min(placing_temperature) < low or np.max(placing_temperature) > high:
        cause = say(
            "the lines cover {low:g} to {high:g} °C; for other temperatures, use XT_MIX or give your code's lines",
            low=low,
            high=high,
        )
        raise out_of_range("placing_temperature", cause)
    return heat.cement_line(placing_temperature, lines)


def _from_cement(cement: Values, placing_temperature: Values, lines: Array) -> Values:
    slope, intercept = _line(placing_temperature, lines)
    if np.min(slope * cement + intercept) <= 0:
        raise out_of_range("lines", say("these lines give a value that is not positive"))
    return slope * cement + intercept


def _cement_steps(cement: float, placing_temperature: float, lines: Array) -> Iterator[Step]:
    for name, value in zip(("slope", "intercept"), _line(placing_temperature, lines), strict=True):
        yield Step(name, value, "", Text("linear between the lines, at {placing_temperature} °C"))


for _name, _summary, _unit, _lines, _expected in (
    ("XT_CEMENT_RISE", Text("Final adiabatic rise from the cement content"), "K", heat.ORDINARY_RISE, 46.5),
    ("XT_CEMENT_RATE", Text("Adiabatic rate constant from the cement content"), "1/day", heat.ORDINARY_RATE, 0.84),
):
    declare(
        _name,
        _summary,
        Each("cement", "kg/m³", Text("Cement content"), least=200, most=500),
        Each("placing_temperature", "°C", Text("Temperature when placed")),
        Table(
            "lines",
            "",
            Text("Rows of placing temperature, slope and intercept. Blank: ordinary Portland cement at 10 to 20 °C"),
            _lines,
        ),
        equation="{slope} × {cement} + {intercept}",
        steps=_cement_steps,
        unit=_unit,
        source=Text("Default lines recalled from older JSCE editions and checked at one point only; check your code"),
        notes=f"The default lines are {_lines}. `XT_MIX` has every cement and warmer placing, from tables that are recalled.",
        example=Example((300, 15), _expected, "Nakamura, Ogata, Tanimoto and Hamada, table 2", 0.006),
    )(_from_cement)


def _resistance(thicknesses: Array, conductivities: Array) -> float:
    same_length(thicknesses=thicknesses, conductivities=conductivities)
    return float((thicknesses / conductivities).sum())


@declare(
    "XT_FILM",
    Text("Equivalent film of a face behind formwork and insulation"),
    Each("film", "W/(m²·K)", Text("Film of the outermost face to the air"), above=0),
    Many("thicknesses", "m", Text("Thickness of each layer"), least=0, most=1, advice=Text("is the value in mm?")),
    Many("conductivities", "W/(m·K)", Text("Conductivity of each layer"), above=0),
    equation="1 / (1 / {film} + {resistance})",
    unit="W/(m²·K)",
    source=Text("Thermal resistances in series"),
    steps=lambda film, **layers: [
        Step("resistance", _resistance(**layers), "m²·K/W", Text("Σ thickness / conductivity"))
    ],
    notes="The layers are taken to store no heat. Model a thick or heavy layer as a block.",
    example=Example((12.5, [[0.012], [0.036]], [[0.15], [0.04]]), 0.9434, "by hand: 1 / (0.08 + 0.08 + 0.9)", 1e-4),
)
def _film(film: Values, thicknesses: Array, conductivities: Array) -> Values:
    return heat.equivalent_film(film, _resistance(thicknesses, conductivities))


declare(
    "XT_PIPE_FILM",
    Text("Film coefficient of a cooling pipe from the water's speed"),
    Each(
        "velocity",
        "m/s",
        Text("Speed of the water"),
        least=heat.PIPE_VELOCITIES[0],
        most=heat.PIPE_VELOCITIES[1],
        advice=Text("the formula holds for 20 to 60 cm/s"),
    ),
    equation="(475 × {velocity} + 43) × 1.163",
    unit="W/(m²·K)",
    source=Text("Tanabe's formula, recalled and checked at one point only; check your code"),
    example=Example((0.4,), 271, "Nakamura, Asakami, Tanimoto and Hamada, table 3", 0.1),
)(heat.pipe_film)
