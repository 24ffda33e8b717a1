"""Functions for the temperature of a wall or slab of layers."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from xlthermal.arrays import Array
from xlthermal.building.layers import Wall, Wave, further, lag, through_day
from xlthermal.functions.machinery.arguments import Many, One, Records, Word
from xlthermal.functions.machinery.cells import CellError, out_of_range
from xlthermal.functions.machinery.declaration import Example, Step, declare
from xlthermal.functions.machinery.sources import THESIS
from xlthermal.functions.sun import CELSIUS
from xlthermal.text import Text, say

SUBJECT = Text("Walls and slabs")
_MOST_LAYERS, _POINTS = 100, 10


def _wall(layers: list[dict[str, float]], inside_film: float, outside_film: float) -> Wall:
    if not inside_film + outside_film:
        raise out_of_range("outside_film", say("both faces are insulated"))
    if len(layers) > _MOST_LAYERS:
        raise out_of_range("layers", say("there are more than {limit}", limit=_MOST_LAYERS))
    thickness, conductivity, capacity = np.array([list(row.values()) for row in layers]).T
    return Wall(thickness, conductivity, 1000 * capacity, inside_film, outside_film)


def _index(layer: float, wall: Wall) -> int:
    count = len(wall.thickness)
    if layer not in range(1, count + 1):
        raise out_of_range("layer", say("give a whole number from 1 to {count}", count=count))
    return int(layer) - 1


def _waves(
    inside_temp: float,
    outside_mean: float,
    outside_amplitude: float,
    period: float,
    inside_amplitude: float,
    **wall: Any,
) -> tuple[Wave, Wave]:
    return Wave(_wall(**wall), np.inf, inside_temp, outside_mean), Wave(
        _wall(**wall), period, inside_amplitude, outside_amplitude
    )


def _outputs(layer: float, **given: Any) -> dict[str, float]:
    steady, wave = _waves(**given)
    at = _index(layer, wave.wall)
    mean, swing = steady.mean(at).real, wave.mean(at)
    levels = {"max": mean + abs(swing), "min": mean - abs(swing), "mean": mean, "amplitude": abs(swing)}
    return {
        **levels,
        "lag": lag(swing, given["period"]),
        "gradient": further(steady.gradient(at).real, wave.gradient(at)),
    }


_SHOWN = {
    "max": (Text("max"), "°C"),
    "min": (Text("min"), "°C"),
    "mean": (Text("mean"), "°C"),
    "amplitude": (Text("amplitude"), "K"),
    "lag": (Text("lag"), "h"),
    "gradient": (Text("gradient"), "K/m"),
}
_FACES = (Text("inner face"), Text("outer face"))


def _member_steps(layer: float, output: str, **given: Any) -> Iterator[Step]:
    steady, wave = _waves(**given)
    for side, face in zip(_FACES, (int(layer) - 1, int(layer)), strict=True):
        yield Step(Text("{side}: mean", side=side), steady.faces[face].real, "°C", Text("by resistances in series"))
        yield Step(Text("{side}: amplitude", side=side), abs(wave.faces[face]), "K", Text("eq. 3.4.22"))
        yield Step(Text("{side}: lag", side=side), lag(wave.faces[face], given["period"]), "h")
    for name, value in _outputs(layer, **given).items():
        label, unit = _SHOWN[name]
        yield Step(label, value, unit)


CONDUCTIVITY, CAPACITY = Text("Conductivity"), Text("Heat capacity")
IN_KJ: dict[str, Any] = {"least": 0.5, "most": 20_000, "advice": Text("it is density times specific heat in kJ/(m³·K)")}
_THICKNESS = One(
    "thickness", "m", Text("Thickness"), least=1e-6, most=20, advice=Text("a layer needs a thickness, in m")
)
_MATERIAL = (
    One("conductivity", "W/(m·K)", CONDUCTIVITY, least=1e-3, most=1e4),
    One("heat_capacity", "kJ/(m³·K)", CAPACITY, **IN_KJ),
)
_LAYERS = Records(
    "layers",
    "",
    Text("One row for each layer, from the inside out: thickness (m), conductivity, heat capacity in kJ/(m³·K)"),
    fields=(_THICKNESS, *_MATERIAL),
)
_LAYER = One("layer", "", Text("Which layer, counted from 1 at the inside"), least=1)
_AIR = (
    One("inside_temp", "°C", Text("Room temperature"), **CELSIUS),
    One("outside_mean", "°C", Text("Daily mean of the air or sol-air temperature"), **CELSIUS),
    One("outside_amplitude", "K", Text("Amplitude: the peak temperature minus the daily mean"), least=0, most=1000),
)
_FILMS = (
    One("inside_film", "W/(m²·K)", Text("Film coefficient inside; 0 insulates"), least=0, most=1e12),
    One("outside_film", "W/(m²·K)", Text("Film coefficient outside"), least=0, most=1e12),
)
PERIOD = One("period", "h", Text("Period of the swing"), 24.0, least=0.01, most=1e6)
_ROOM_SWING = One("inside_amplitude", "K", Text("The room's swing, in step with the outside"), 0.0, least=0, most=1000)
ROOF = [[0.15, 1.628, 2022], [0.01, 0.111, 921], [0.06, 1.628, 2022]]
_SUMMER = (26, 46.03, 28.43, 2.407, 23.26)


@declare(
    "XT_MEMBER_TEMP",
    Text("Mean temperature of one layer of a wall or slab under a daily swing"),
    _LAYERS,
    _LAYER,
    *_AIR,
    *_FILMS,
    Word(
        "output",
        "",
        Text("max, min, mean, amplitude, lag or gradient"),
        "max",
        choices=("max", "min", "mean", "amplitude", "lag", "gradient"),
    ),
    PERIOD,
    _ROOM_SWING,
    equation=Text("mean ± |tanh(β d / 2) / (β d / 2) × (T1 + T2) / 2|, with β = √(i ω ρc / k)"),
    steps=_member_steps,
    unit="",
    source=Text("{paper}, eq. 3.4.6 to 3.4.22", paper=THESIS),
    notes="The same day is taken to repeat. `lag` is in hours after the outside's peak. `gradient` is in K/m, positive "
    "when the outside is warmer: it is the straight line with the same moment, at the time when it is steepest.",
    example=Example((ROOF, 1, *_SUMMER), 45.3, "Nakajima's table 3.4.3", 0.05),
)
def _member(output: str, **given: Any) -> float:
    return _outputs(**given)[output]


@declare(
    "XT_MEMBER_PROFILE",
    Text("Temperatures through the thickness of a wall or slab"),
    _LAYERS,
    *_AIR,
    *_FILMS,
    PERIOD,
    _ROOM_SWING,
    equation="(sinh β(d − x) T1 + sinh βx T2) / sinh βd",
    unit="m; °C",
    source=Text("{paper}, eq. 3.4.6", paper=THESIS),
    notes=f"Returns {_POINTS} rows for each layer, and one more: distance from the inside, and the greatest, least and "
    "mean temperature there. The extremes fall at different hours.",
    example=Example(
        ([[0.2, 1, 2000]], 20, 0, 0, 10, 10), [[0, 15, 15, 15], [0.02, 14, 14, 14]], "by hand: 50 W/m² flows"
    ),
)
def _profile(**given: Any) -> Array:
    steady, wave = _waves(**given)
    rows, sizes = [], wave.wall.thickness
    for at, start in enumerate(np.cumsum(sizes) - sizes):
        shares = np.linspace(0, 1, _POINTS + 1)[bool(at) :]
        mean, swing = steady.within(at, shares).real, abs(wave.within(at, shares))
        rows.append(np.column_stack([start + shares * sizes[at], mean + swing, mean - swing, mean]))
    return np.vstack(rows)


@declare(
    "XT_MEMBER_HOURLY",
    Text("Mean temperature of one layer, from 24 hourly temperatures"),
    _LAYERS,
    _LAYER,
    Many("inside_temp", "°C", Text("One room temperature, or 24"), **CELSIUS),
    Many("outside_temp", "°C", Text("24 hourly air or sol-air temperatures"), **CELSIUS),
    *_FILMS,
    Word(
        "output",
        "",
        Text("max, min, mean, gradient, or hourly for a column of 24"),
        "max",
        choices=("max", "min", "mean", "gradient", "hourly"),
    ),
    equation=Text("Σ over 12 harmonics, each as in XT_MEMBER_TEMP"),
    unit="",
    source=Text("{paper}, section 3.4.2, by Fourier series", paper=THESIS),
    notes="Extremes are sought between the hours too.",
    example=Example(
        (ROOF, 1, 26, [[round(46.03 + 28.43 * float(np.cos(np.pi * n / 12)), 1) for n in range(24)]], *_SUMMER[3:]),
        45.3,
        "Nakajima's table 3.4.3",
        0.05,
    ),
)
def _hourly(layer: float, inside_temp: Array, outside_temp: Array, output: str, **given: Any) -> Any:
    for name, count, allowed in (
        ("inside_temp", len(inside_temp), (1, 24)),
        ("outside_temp", len(outside_temp), (24,)),
    ):
        if count not in allowed:
            raise CellError(name, say("it has {count} values; give one for each of 24 hours", count=count))
    wall = _wall(**given)
    means, gradients = through_day(wall, _index(layer, wall), np.resize(inside_temp, 24), outside_temp, 30)
    levels = {"max": means.max(), "min": means.min(), "mean": means.mean(), "hourly": means[::30]}
    return gradients[abs(gradients).argmax()] if output == "gradient" else levels[output]


@declare(
    "XT_PERIODIC_RESPONSE",
    Text("Periodic transmittance, lag and admittances of a wall"),
    _LAYERS,
    *_FILMS,
    PERIOD,
    equation=Text("|1 / B|, its lag, |D / B|, |A / B|"),
    unit="W/(m²·K); h",
    source=Text("{paper}, eq. 3.4.19 to 3.4.21, as in ISO 13786", paper=THESIS),
    notes="Returns a row: periodic transmittance, its lag in hours, inside admittance, outside admittance.",
    example=Example(([[0.2, 1.8, 2400]], 7.6923, 25), [[1.83, None, 5.70, 11.59]], "ISO 13786, example D.1", 0.006),
)
def _response(period: float, **given: Any) -> Array:
    wall = _wall(**given)
    inward, outward = Wave(wall, period, 0, 1).faces, Wave(wall, period, 1, 0).faces
    admittances = wall.inside_film * abs(1 - outward[0]), wall.outside_film * abs(1 - inward[-1])
    return np.array([[wall.inside_film * abs(inward[0]), lag(inward[0], period), *admittances]])


@declare(
    "XT_AMPLITUDE_RATIO",
    Text("Swing of a plate's mean temperature over that of the air"),
    _THICKNESS,
    *_MATERIAL,
    One("film", "W/(m²·K)", Text("Film coefficient to the air"), above=0, most=1e12),
    One(
        "inside_film",
        "W/(m²·K)",
        Text(
            "Film coefficient of one face, if that face is at a steady air temperature. Blank: both faces are in "
            "the swinging air"
        ),
        None,
        least=0,
        most=1e12,
    ),
    PERIOD,
    equation=Text("ξ1 with both faces in the air; ξ2 with one"),
    unit="",
    source=Text(
        "The ratios of ISO/TR 9492 as {paper} describes them (3.3.3), by eq. 3.4.7; the charts were not at hand",
        paper=THESIS,
    ),
    example=Example((0.01, 1000, 3600, 10), 0.9915, "a thin plate: 1 / √(1 + (ω ρc d / 2h)²)", 1e-4),
)
def _ratio(film: float, inside_film: float | None, period: float, **layer: float) -> float:
    is_open = inside_film is None
    return abs(Wave(_wall([layer], film if inside_film is None else inside_film, film), period, is_open, 1).mean(0))
