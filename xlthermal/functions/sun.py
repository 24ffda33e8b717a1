"""Functions for the sun and the ground."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import datetime
from typing import Any

import numpy as np

from xlthermal.arrays import Array, Values
from xlthermal.climate import ground, sun
from xlthermal.functions.machinery.arguments import Day, Each, One, Word
from xlthermal.functions.machinery.cells import out_of_range
from xlthermal.functions.machinery.declaration import Example, Step, declare
from xlthermal.functions.machinery.sources import THESIS
from xlthermal.text import Text, say

SUBJECT = Text("Sun and ground")

CELSIUS: dict[str, Any] = {"least": -100, "most": 1000}
_SHARE: dict[str, Any] = {"least": 0, "most": 1}
_SUN: dict[str, Any] = {"least": 0, "most": 1500}
_ABSORPTANCE, _FILM = Text("Solar absorptance"), Text("Outside film coefficient")
_ORIENTATION = Word(
    "orientation",
    "",
    Text("horizontal, or the way a wall faces: south, southwest, west and so on"),
    "horizontal",
    choices=tuple(sun.ORIENTATIONS),
)

declare(
    "XT_SOL_AIR",
    Text("Sol-air temperature"),
    Each("air", "°C", Text("Air temperature"), **CELSIUS),
    Each("irradiance", "W/m²", Text("Solar irradiance on the face"), **_SUN),
    Each("absorptance", "", _ABSORPTANCE, **_SHARE),
    Each("film", "W/(m²·K)", _FILM, above=0),
    Each("emissivity", "", Text("Long-wave emissivity"), 0.9, **_SHARE),
    Each("night_radiation", "W/m²", Text("Net long-wave loss to the sky"), 0.0, least=0, most=500),
    equation="{air} + ({absorptance} × {irradiance} − {emissivity} × {night_radiation}) / {film}",
    unit="°C",
    source=Text("{paper}, eq. 3.2.1", paper=THESIS),
    example=Example((34.2, 344, 0.8, 23.26), 46.0, "Nakajima's figure 3.4.12", 0.05),
)(sun.sol_air)


def _day_steps(
    air_mean: float, irradiance_mean: float, absorptance: float, film: float, orientation: str, **_: float
) -> Iterator[Step]:
    yield Step("factor", sun.ORIENTATIONS[orientation][2], "", Text("table 3.4.1"))
    mean = sun.sol_air(air_mean, irradiance_mean, absorptance, film)
    yield Step("mean", mean, "°C", "{air_mean} + {absorptance} × {irradiance_mean} / {film}")


@declare(
    "XT_SOL_AIR_DAY",
    Text("Daily mean and amplitude of the sol-air temperature"),
    One("air_mean", "°C", Text("Daily mean of the air"), **CELSIUS),
    One(
        "air_amplitude",
        "K",
        Text("Amplitude: the peak temperature minus the daily mean", context="of the air"),
        least=0,
        most=50,
    ),
    One("irradiance_mean", "W/m²", Text("The day's sun over 24 hours"), **_SUN),
    One("irradiance_peak", "W/m²", Text("The sun at its strongest"), **_SUN),
    One("absorptance", "", _ABSORPTANCE, **_SHARE),
    One("film", "W/(m²·K)", _FILM, above=0),
    _ORIENTATION,
    equation="{mean}; {factor} × ({air_amplitude} + {absorptance} × ({irradiance_peak} − {irradiance_mean}) / {film})",
    steps=_day_steps,
    unit="°C; K",
    source=Text("{paper}, eq. 3.4.3 to 3.4.5 and table 3.4.1", paper=THESIS),
    notes="Returns a row: mean, amplitude. The factor allows for the sun and the air peaking at different hours. The "
    "table has none for north, so 1 is used there.",
    example=Example((34.2, 5.9, 344, 999, 0.8, 23.26), [[46.0, 28.4]], "Nakajima's figure 3.4.12", 0.05),
)
def _day(
    air_mean: float,
    air_amplitude: float,
    irradiance_mean: float,
    irradiance_peak: float,
    absorptance: float,
    film: float,
    orientation: str,
) -> Array:
    if irradiance_peak < irradiance_mean:
        raise out_of_range("irradiance_peak", say("it is less than the mean"))
    swing = sun.sol_air(air_amplitude, irradiance_peak - irradiance_mean, absorptance, film)
    return np.array(
        [[sun.sol_air(air_mean, irradiance_mean, absorptance, film), sun.ORIENTATIONS[orientation][2] * swing]]
    )


@declare(
    "XT_CLEAR_SKY",
    Text("Daily mean and peak irradiance under a clear sky"),
    One("latitude", "°", Text("Degrees north; negative for south"), least=-89, most=89),
    Day("date", "", Text("The day")),
    _ORIENTATION,
    One("turbidity", "", Text("Linke turbidity: 2 is very clear, 5 is hazy"), 3.0, least=1, most=10),
    One("elevation", "m", Text("Height above sea level"), 0.0, least=-200, most=4000),
    equation=Text("direct + diffuse + reflected, each minute of the day"),
    unit="W/m²",
    source=Text("The Ineichen and Perez clear-sky model, by pvlib, with an isotropic sky and a ground albedo of 0.2"),
    notes="Returns a row: mean over 24 hours, peak. This is not the model behind the AIJ's design values; the "
    "[validation page](../validation.md) sets the two side by side.",
    example=Example((35.69, "2026-06-21"), [[344, 999]], "Nakajima's summer values for Tokyo, from another model", 30),
)
def _clear_sky(latitude: float, date: datetime, orientation: str, turbidity: float, elevation: float) -> Array:
    return np.array([sun.clear_sky(latitude, date.timetuple().tm_yday, orientation, turbidity, elevation)])


@declare(
    "XT_STEEL_TEMP",
    Text("Mean temperature of a steel member in the sun"),
    Each("air", "°C", Text("Air at the shaded faces"), **CELSIUS),
    Each("sol_air", "°C", Text("Sol-air temperature at the sunlit faces"), **CELSIUS),
    Each("sunlit", "", Text("Share of the surface that is in the sun"), **_SHARE),
    equation="{air} + {sunlit} × ({sol_air} − {air})",
    unit="°C",
    source=Text("{paper}, section 3.2.1", paper=THESIS),
    notes="For plates thin enough to have one temperature, with the same film on every face.",
    example=Example((30, 62, 0.25), 38, "by hand: one face of four is 32 K warmer"),
)
def _steel(air: Values, sol_air: Values, sunlit: Values) -> Values:
    return air + sunlit * (sol_air - air)


declare(
    "XT_GROUND_TEMP",
    Text("Ground temperature at a depth through the year"),
    Each("depth", "m", Text("Depth below the surface"), least=0),
    Each("days_after_peak", "day", Text("Days since the surface was warmest")),
    Each("mean", "°C", Text("Yearly mean at the surface"), **CELSIUS),
    Each("amplitude", "K", Text("Half the yearly range at the surface"), least=0, most=100),
    Each(
        "diffusivity",
        "m²/h",
        Text("Thermal diffusivity of the soil; about 0.002"),
        least=1e-4,
        most=0.02,
        advice=Text("it is in m²/h"),
    ),
    equation="{mean} + {amplitude} × exp(−{lag}) × cos(2π × {days_after_peak} / 365 − {lag})",
    unit="°C",
    steps=lambda depth, diffusivity, **_: [
        Step("lag", ground.damping(depth, diffusivity), "rad", "{depth} × √(π / (8760 × {diffusivity}))")
    ],
    source=Text("The half-space solution, as in {paper}, figure 2.2.11", paper=THESIS),
    example=Example(
        (2, 0, 14.35, 15.75, 0.0018), 18.396, "by hand: a lag of 0.89272, so 15.75 × 0.40954 × 0.62730", 1e-3
    ),
)(ground.ground_temperature)
