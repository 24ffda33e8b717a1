"""Concrete in the open. The Chilean record is other people's, and is read from beside the checkout."""

from datetime import datetime
from functools import cache

import numpy as np

from tests.cases import block, probes, shared, solve, surface
from tests.validation.rows import Error, Row
from xlthermal import udfs
from xlthermal.files.case import read_tables
from xlthermal.files.logger import Told, read_log
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.case.resolve import resolved
from xlthermal.study import calibration, parameters
from xlthermal.study.logged_air import with_logged_air
from xlthermal.study.misfit import misfit

SENSORS = {"s2": (0.52, 0.25, 0.27), "s11": (0.52, 0.03, 0.27), "s7": (0.52, 0.36, 0.27), "s5": (0.03, 0.25, 0.27)}


def chilean_tables():
    mix = {"name": "mix", "conductivity": 1.495, "specific_heat": 1023, "density": 2476, "heat": "adiabatic"}
    at_one_day, at_seven = 285, 326  # kJ/kg, in the Langavant test
    heat = {"rise": 360 * at_seven * 1000 / (1023 * 2476), "rate": -np.log(1 - at_one_day / at_seven)}
    return {
        "analysis": {"geometry": "solid", "duration": 6, "stress": "none", "start": datetime(2020, 1, 15, 10, 21)},
        "ambient": {"temperature": 22},
        "materials": [{**mix, **heat, "delay": 0.1, "shape": 1}],
        "blocks": [block("block", "mix", 0, 1.04, 0, 0.5, 27.5, z0=0, z1=0.54, cast=0)],
        "surfaces": [surface(film=2), surface(side="top", film=14)],
        "probes": probes(**SENSORS),
    }


@cache
def chilean_block():
    """A block outdoors, forecast from its first day

    A block 1.04 × 0.54 × 0.50 m high and open on top, logged for six days of January 2020 by Contreras at the
    Universidad de los Andes, Chile. It is a solid with the thermal constants of that course, and starts from the heat of
    its Langavant test. The insulation of the sides and base is not known, and starts as foam. The fit is
    `--vary heat,film --until 1 --air s15`, on four sensors: the centre, above it, at the base and at one end. That air
    sensor caught the sun, so `sun` is off; its readings after the first day are used, as a perfect weather forecast.

    **The fit makes this forecast worse, and too cool.** To follow the steep first hours, it makes the curve of heat steeper. The
    curve then has almost no heat left after the first day, while the real cement goes on. No reading of the first day
    can show that, so the fit warns that it has taken this heat away. It also adds that heat to the warm side of its band.
    That rule was made after this record was seen, so the last row is not a blind test of it.
    """
    read = read_tables(chilean_tables())
    log = read_log(shared("data/measured/uandes_outdoor_block.csv"), read.case, {}, 0, Told(air="s15"))
    layout = Layout(resolved(with_logged_air(read.layout.case, log.air)))
    found = calibration.calibrate(layout, log.readings, parameters.chosen(layout, ["heat", "film"]), until=1)
    assert not misfit(found)
    days, measured, _, after = found.traces["s2"]
    assert any("heat still to come" in warning.cause for warning in found.warnings)
    ends = [[np.interp(days, *calibration.histories(case, 6)["s2"]) for case in pair] for pair in found.extremes]
    band = np.sqrt(sum(((high - low) / 2) ** 2 for low, high in ends) + (calibration.BAND * found.rms("after")) ** 2)
    outside = 100 * np.mean(
        ((measured < after - band) | (measured > after + np.hypot(band, found.lost_heat)))[days > 1]
    )
    later = [
        Row(f"Centre on day {day}, °C", np.interp(day, days, measured), np.interp(day, days, after), None, 1)
        for day in (2, 3, 5)
    ]
    return [
        Row("Peak at the centre, °C", measured.max(), after.max(), None, 1),
        *later,
        Error("RMS error as given, first day, K", found.rms("before"), None),
        Error("RMS error after the fit, first day, K", found.rms("after"), None),
        Error("RMS error as given, days 1 to 6, K", found.rms("before", later=True), None),
        Error("RMS error of the forecast, days 1 to 6, K", found.rms("after", later=True), None),
        Error("Later hours at the centre that are outside the band, % (10 is meant)", outside, None, 0),
    ]


DAY = datetime(2026, 6, 21)
DEPTHS = np.linspace(0, 0.15, 7)


def slab_tables(**ambient):
    """0.15 m thick, over a room at 26 °C. Around the solstice, one day's sun is the next one's."""
    return {
        "analysis": {"duration": 4, "stress": "none", "start": datetime(2026, 6, 18)},
        "ambient": {"temperature": 30, "sun": "clear", "site_latitude": 35.7, **ambient},
        "materials": [{"name": "old", "conductivity": 1.6, "specific_heat": 880, "density": 2300}],
        "blocks": [block("slab", "old", 0, 1, 0, 0.15, 35)],
        "surfaces": [
            surface(film=0),
            surface(side="top", film=23, absorptance=0.8),
            surface(side="bottom", film=9, temperature=26),
        ],
        "probes": probes(**{f"at {n}": (0.5, depth) for n, depth in enumerate(DEPTHS)}),
    }


def slab_means(tables):
    """The slab's mean in each hour of its last day, by Simpson's rule."""
    histories = np.array([history.temperature[-25:-1] for history in solve(tables).probes.values()])
    return np.array([1, 4, 2, 4, 2, 4, 1]) @ histories / 18


def by_harmonics(irradiance):
    sol_air = [udfs.XT_SOL_AIR(30, float(own), 0.8, 23, 0.9, 63) for own in irradiance]
    return np.ravel(udfs.XT_MEMBER_HOURLY([[0.15, 1.6, 0.88 * 2300]], 1, 26, sol_air, 9, 23, "hourly"))


@cache
def sunlit_slab():
    """A sunlit slab

    A roof slab 0.15 m thick under a clear midsummer sky at 35.7° N, run as a pour until its days repeat. The reference is
    `XT_MEMBER_HOURLY`, which solves it by harmonics, on `XT_SOL_AIR` of the hourly irradiance that pvlib gives with its
    own solar position.
    """
    import pandas as pd
    from pvlib.location import Location

    times = pd.date_range(DAY, periods=24, freq="h", tz="Etc/GMT-9")
    theirs = by_harmonics(Location(35.7, 139.7, altitude=0).get_clearsky(times, linke_turbidity=3)["ghi"])
    ours = slab_means(slab_tables(site_longitude=139.7, utc_offset=9))
    return [
        Row("Highest mean temperature, °C", theirs.max(), ours.max(), 0.2),
        Row("Lowest mean temperature, °C", theirs.min(), ours.min(), 0.2),
        Error("Greatest gap in any hour, K", abs(ours - theirs).max(), 0.2),
    ]
