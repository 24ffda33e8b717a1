"""Stress and strain in real concrete. The records are other people's, and are read from beside the checkout."""

from dataclasses import replace
from functools import cache

import numpy as np

from tests.cases import block, probes, shared, solve, surface
from tests.validation.rows import Error, Row
from xlthermal.files.case import read_tables
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.case.tables import Series
from xlthermal.pour.solve import solve as solve_layout

SETTING = 10.5 / 24


def record(name):
    """Days, and the measured values."""
    hours, values = np.genfromtxt(shared(f"data/measured/{name}.csv"), delimiter=",", skip_header=1, usecols=(0, 1)).T
    return hours[np.isfinite(values)] / 24, values[np.isfinite(values)]


def rms(result, ours, days, measured):
    return np.sqrt(np.mean((np.interp(days, result.days, ours) - measured) ** 2))


def frame_tables(**material):
    """The published values at 28 days, taken to other ages by the curves of Model Code 2010."""

    def shrunk(age):
        return -50e-6 * np.expm1(-0.2 * age**0.5)

    def tested(age):
        gain = np.exp(0.38 * (1 - (28 / age) ** 0.5))
        values = {"compressive": 57.8 * gain, "modulus": 34_133 * gain**0.5, "shrinkage": shrunk(age) - shrunk(SETTING)}
        return {"material": "mix", "age": age, **values}

    thermal = {"conductivity": 2.4, "density": 2500, "specific_heat": 1000, "expansion": 1e-5, "poisson": 0.2}
    creep = {"creep": "mc2010", "cement_type": "slow", "humidity": 100, "notional_thickness": 0.125}
    return {
        "analysis": {"geometry": "solid", "stress": "fem", "duration": 400 / 24, "age": "arrhenius", "output_step": 5},
        "ambient": {"temperature": 22},
        "materials": [{"name": "mix", **thermal, **creep, "setting_age": SETTING, **material}],
        "properties": [tested(age) for age in (0.75, 3, 7, 28)],
        "blocks": [block("bar", "mix", 0, 0.25, 0, 0.25, 20.5, z0=0, z1=3.7, cast=0)],
        "surfaces": [
            surface(film=0.5),
            surface(film=20, age=265 / 24),
            *(surface(side=end, film=0) for end in ("front", "back")),
        ],
        "supports": [
            {"block": "bar", "side": "front", "type": "roller"},
            {"block": "bar", "side": "back", "type": "spring", "stiffness": 1053e3 / 0.25**2},
        ],
        "probes": probes(centre=(0.125, 0.125, 1.85)),
    }


@cache
def frame():
    """A restraining frame

    A bar 3.7 × 0.25 × 0.25 m, held at one end and on a spring of 1053 MN/m at the other (Turner and others, in COST TU1404,
    Jędrzejewska and others, 2018). A third party read the measurements off the paper's figures, coarsely. The bar did not crack.
    It is a solid on a spring support, with `creep = mc2010` for slow cement and no drying. Its `properties` are the published
    strength, modulus and autogenous shrinkage, taken to four ages by the curves of Model Code 2010. Nothing is fitted.
    The curves and the class of cement were chosen with the measurements already known, so this is not a blind forecast.

    The first run is given the measured temperature, and so tests the stress alone. The separate calculation is a bar
    that sums the whole history of stress, with the same laws. The second run also forecasts the temperature, from the
    published heat and films. The paper's film overheats the bar.
    """
    heated, stressed = record("cost_frame_temperature"), record("cost_frame_stress")
    following_the_air = {
        **frame_tables(conductivity=100),
        "surfaces": [surface(film=1e4), *frame_tables()["surfaces"][2:]],
    }
    given = solve_layout(Layout(replace(read_tables(following_the_air).layout.case, weather=Series(*heated))))
    affinity = {"heat": "affinity", "b1": "2.707e-4 1/s", "b2": 0.0007, "eta": 6.7, "ultimate_degree": 0.85}
    cement = {"cement": 300, "total_heat": 420, "activation": "46000 J/mol", "reference_temperature": 25}
    forecast = solve(frame_tables(**affinity, **cement))
    first, second = given.probes["centre"].stress_z, forecast.probes["centre"].stress_z
    return [
        Row(
            "Given the temperature: stress at 400 h, beside the separate calculation, N/mm²",
            2.13,
            first[-1],
            0.05 * 2.13,
        ),
        Row(
            "Given the temperature: least stress, beside the separate calculation, N/mm²",
            -1.35,
            first.min(),
            0.05 * 1.35,
        ),
        Row("Given the temperature: greatest stress, N/mm²", stressed[1].max(), first.max(), None),
        Row("Given the temperature: least stress, N/mm²", stressed[1].min(), first.min(), None),
        Row("From the heat: peak, °C", heated[1].max(), forecast.probes["centre"].temperature.max(), None, 1),
        Row("From the heat: greatest stress, N/mm²", stressed[1].max(), second.max(), None),
        Row("From the heat: least stress, N/mm²", stressed[1].min(), second.min(), None),
        Error("Given the temperature: RMS error of the stress, N/mm²", rms(given, first, *stressed), None),
        Error("From the heat: RMS error of the stress, N/mm²", rms(forecast, second, *stressed), None),
    ]


@cache
def oslo_wall():
    """The Oslo wall

    A wall 1 m thick and 2 m high, with a gauge in its middle, 1.2 m up (Havlásek, Šmilauer, Hájková and Baquerizo, 2017).
    A third party read the measurements off the paper's figures. As in the paper, it is 6.5 m long on a rigid base at 15 °C, with
    films of 4.5 on the forms and 13.5 on top. The air is constant, at the middle of the published 12 to 18 °C.
    The mix is the published 404 kg/m³ of CEM I under `code = ciria`, so its heat, its modulus and its creep factor are the guide's.
    Its `properties` are the published 77 N/mm² and the final autogenous shrinkage of 180 millionths, on the curve of Model Code 2010.
    Nothing is fitted. The real wall's length is not known, and it probably cracked.
    So the strain is compared only for 150 hours, while it is warm.
    """
    mix = {"name": "mix", "cement_type": "CEM I", "cement": 404, "water_cement": 0.4, "strength": 69, "expansion": 1e-5}
    shrinkage = [
        {"material": "mix", "age": age, "shrinkage": -180e-6 * np.expm1(-0.2 * age**0.5)} for age in (1, 7, 28)
    ]
    result = solve(
        {
            "analysis": {"code": "ciria", "geometry": "solid", "duration": 206 / 24},
            "ambient": {"temperature": 15},
            "mixes": [mix],
            "properties": [*shrinkage[:2], {**shrinkage[2], "compressive": 77}],
            "blocks": [block("wall", "mix", 0, 1, 0, 2, 21.2, z0=0, z1=6.5, cast=0)],
            "surfaces": [surface(film=4.5), surface(side="top", film=13.5), surface(side="bottom", temperature=15)],
            "supports": [{"block": "wall", "side": "bottom", "type": "fixed"}],
            "probes": probes(gauge=(0.5, 1.2, 3.25)),
        }
    )
    heated, (days, measured) = record("oslo_wall_temperature"), record("oslo_wall_strain")
    days, measured = days[days <= 150 / 24], measured[days <= 150 / 24]
    history = result.probes["gauge"]
    strains = 1e6 * history.movements["strain_z"]
    ours = np.interp(days, result.days, strains)
    return [
        Row("Peak at the gauge, °C", heated[1].max(), history.temperature.max(), None, 1),
        Row("Greatest strain, millionths", measured.max(), ours.max(), None, 0),
        Row("Strain at 150 h, millionths", measured[-1], ours[-1], None, 0),
        Row(
            "Shortening from the greatest strain to 150 h, millionths",
            measured.max() - measured[-1],
            ours.max() - ours[-1],
            None,
            0,
        ),
        Error("RMS error of the temperature, K", rms(result, history.temperature, *heated), None, 1),
        Error("RMS error of the strain, millionths", rms(result, strains, days, measured), None, 0),
    ]
