"""Functions for the sun and the ground."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import datetime
from typing import Any

import numpy as np

from xlthermal.arrays import Array, Values
from xlthermal.climate import ground, sun
from xlthermal.functions.arguments import Day, Each, One, Word, out_of_range
from xlthermal.functions.declaration import Example, Step, declare
from xlthermal.functions.sources import THESIS
from xlthermal.text import Text, say

SUBJECT = Text("Sun and ground", "日射と地中温度")

# fmt: off
CELSIUS: dict[str, Any] = {"least": -100, "most": 1000}
_SHARE: dict[str, Any] = {"least": 0, "most": 1}
_SUN: dict[str, Any] = {"least": 0, "most": 1500}
_ABSORPTANCE, _FILM = Text("Solar absorptance", "日射吸収率"), Text("Outside film coefficient", "外表面の総合熱伝達率")
_ORIENTATION = Word("orientation", "", Text(
    "horizontal, or the way a wall faces: south, southwest, west and so on", "horizontal（水平）または壁の方位（南、南西、西 など）"),
    "horizontal", choices=tuple(sun.ORIENTATIONS))

declare(
    "XT_SOL_AIR", Text("Sol-air temperature", "相当外気温度"),
    Each("air", "°C", Text("Air temperature", "外気温"), **CELSIUS),
    Each("irradiance", "W/m²", Text("Sun on the face", "表面に入射する日射量"), **_SUN),
    Each("absorptance", "", _ABSORPTANCE, **_SHARE), Each("film", "W/(m²·K)", _FILM, above=0),
    Each("emissivity", "", Text("Long-wave emissivity", "長波吸収率"), 0.9, **_SHARE),
    Each("night_radiation", "W/m²", Text("Net long-wave loss to the sky", "夜間放射量"), 0.0, least=0, most=500),
    equation="{air} + ({absorptance} × {irradiance} − {emissivity} × {night_radiation}) / {film}", unit="°C",
    source=f"{THESIS}, eq. 3.2.1", example=Example((34.2, 344, 0.8, 23.26), 46.0, "the Thesis' figure 3.4.12", 0.05),
)(sun.sol_air)


def _day_steps(air_mean: float, irradiance_mean: float, absorptance: float, film: float, orientation: str, **_: float) -> Iterator[Step]:
    yield Step("factor", sun.ORIENTATIONS[orientation][2], "", "table 3.4.1")
    mean = sun.sol_air(air_mean, irradiance_mean, absorptance, film)
    yield Step("mean", mean, "°C", "{air_mean} + {absorptance} × {irradiance_mean} / {film}")


@declare(
    "XT_SOL_AIR_DAY", Text("Daily mean and amplitude of the sol-air temperature", "相当外気温度の日平均と日振幅"),
    One("air_mean", "°C", Text("Daily mean of the air", "外気温の日平均"), **CELSIUS),
    One("air_amplitude", "K", Text("Its peak less its mean", "外気温の日振幅"), least=0, most=50),
    One("irradiance_mean", "W/m²", Text("The day's sun over 24 hours", "日平均日射量"), **_SUN),
    One("irradiance_peak", "W/m²", Text("The sun at its strongest", "日最大日射量"), **_SUN),
    One("absorptance", "", _ABSORPTANCE, **_SHARE), One("film", "W/(m²·K)", _FILM, above=0), _ORIENTATION,
    equation="{mean}; {factor} × ({air_amplitude} + {absorptance} × ({irradiance_peak} − {irradiance_mean}) / {film})",
    steps=_day_steps, unit="°C; K", source=f"{THESIS}, eq. 3.4.3 to 3.4.5 and table 3.4.1",
    notes="Returns a row: mean, amplitude. The factor allows for the sun and the air peaking at different hours. The "
    "table has none for north, so 1 is used there.",
    example=Example((34.2, 5.9, 344, 999, 0.8, 23.26), [[46.0, 28.4]], "the Thesis' figure 3.4.12", 0.05),
)
def _day(
    air_mean: float, air_amplitude: float, irradiance_mean: float, irradiance_peak: float, absorptance: float, film: float, orientation: str
) -> Array:
    if irradiance_peak < irradiance_mean:
        raise out_of_range("irradiance_peak", say("it is less than the mean", "日平均より小さい値です"))
    swing = sun.sol_air(air_amplitude, irradiance_peak - irradiance_mean, absorptance, film)
    return np.array([[sun.sol_air(air_mean, irradiance_mean, absorptance, film), sun.ORIENTATIONS[orientation][2] * swing]])


@declare(
    "XT_CLEAR_SKY", Text("Daily mean and peak irradiance under a clear sky", "晴天時の日平均日射量と日最大日射量"),
    One("latitude", "°", Text("Degrees north; negative for south", "北緯。南緯は負"), least=-89, most=89),
    Day("date", "", Text("The day", "日付")), _ORIENTATION,
    One("turbidity", "", Text("Linke turbidity: 2 is very clear, 5 is hazy", "リンケの混濁因子。2 は非常に清澄、5 は霞"), 3.0, least=1, most=10),
    One("elevation", "m", Text("Height above sea level", "標高"), 0.0, least=-200, most=4000),
    equation="direct + diffuse + reflected, each minute of the day", unit="W/m²",
    source="The Ineichen and Perez clear-sky model, by pvlib, with an isotropic sky and a ground albedo of 0.2",
    notes="Returns a row: mean over 24 hours, peak. This is not the model behind the AIJ's design values; the "
    "[validation page](../validation.md) sets the two side by side.",
    example=Example((35.69, "2026-06-21"), [[344, 999]], "the Thesis' summer values for Tokyo, from another model", 30),
)
def _clear_sky(latitude: float, date: datetime, orientation: str, turbidity: float, elevation: float) -> Array:
    return np.array([sun.clear_sky(latitude, date.timetuple().tm_yday, orientation, turbidity, elevation)])


@declare(
    "XT_STEEL_TEMP", Text("Mean temperature of a steel member in the sun", "日射を受ける鉄骨部材の平均温度"),
    Each("air", "°C", Text("Air at the shaded faces", "日陰面が接する気温"), **CELSIUS),
    Each("sol_air", "°C", Text("Sol-air temperature at the sunlit faces", "日射面の相当外気温度"), **CELSIUS),
    Each("sunlit", "", Text("Share of the surface that is in the sun", "表面積のうち日射を受ける割合"), **_SHARE),
    equation="{air} + {sunlit} × ({sol_air} − {air})", unit="°C", source=f"{THESIS}, section 3.2.1",
    notes="For plates thin enough to have one temperature, with the same film on every face.",
    example=Example((30, 62, 0.25), 38, "by hand: one face of four is 32 K warmer"),
)
def _steel(air: Values, sol_air: Values, sunlit: Values) -> Values:
    return air + sunlit * (sol_air - air)


declare(
    "XT_GROUND_TEMP", Text("Ground temperature at a depth through the year", "地中温度の年変化"),
    Each("depth", "m", Text("Below the surface", "地表からの深さ"), least=0),
    Each("days_after_peak", "day", Text("Since the surface was warmest", "地表が最高温度になってからの日数")),
    Each("mean", "°C", Text("Yearly mean at the surface", "地表の年平均温度"), **CELSIUS),
    Each("amplitude", "K", Text("Half the yearly range at the surface", "地表温度の年振幅"), least=0, most=100),
    Each("diffusivity", "m²/h", Text("Of the soil; about 0.002", "地盤の温度伝播率。0.002 程度"), least=1e-4, most=0.02,
         advice="it is in m²/h"),
    equation="{mean} + {amplitude} × exp(−{lag}) × cos(2π × {days_after_peak} / 365 − {lag})", unit="°C",
    steps=lambda depth, diffusivity, **_: [Step("lag", ground.damping(depth, diffusivity), "rad", "{depth} × √(π / (8760 × {diffusivity}))")],
    source=f"The half-space solution, as in {THESIS}, figure 2.2.11",
    example=Example((2, 0, 14.35, 15.75, 0.0018), 18.396, "by hand: a lag of 0.89272, so 15.75 × 0.40954 × 0.62730", 1e-3),
)(ground.ground_temperature)
