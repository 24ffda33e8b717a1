"""Sun and night sky on a pour. The weather files are synthetic."""

from datetime import datetime, timedelta

import numpy as np
import pytest

from tests.cases import CONCRETE, block, changed, faults, probes, solve, surface, warnings
from tests.validation.outdoors import DAY, by_harmonics, slab_means, slab_tables
from xlthermal import udfs
from xlthermal.files.case import read_tables
from xlthermal.pour.case import sun

NOON = np.array([0.5])


def wall(heat=None, shape=None, geometry="plane", **ambient):
    return {
        "analysis": {"duration": 1, "stress": "none", "start": DAY, "geometry": geometry},
        "ambient": {"temperature": 20, "sun": "clear", "site_latitude": 35, **ambient},
        "materials": [{"name": "mix", **CONCRETE, **(heat or {})}],
        "blocks": [block("wall", "mix", 1, 1.6, 0, 2, 20, cast=0, **(shape or {}))],
        "surfaces": [surface(cover="bare")],
        "probes": probes(left=(1, 0), right=(1.6, 0)) if geometry != "solid" else [],
    }


def lit(tables, side):
    layout = read_tables(tables).layout
    return layout.case, next(layout.sunlit(patch, 0) for patch in layout.patches if patch.side == side)


def test_the_east_face_is_warmer_in_the_morning_and_the_west_in_the_evening():
    left, right = (history.temperature for history in solve(wall(azimuth=90)).probes.values())
    assert right[10] > left[10] + 3 and left[18] > right[18] + 3
    assert solve(wall(azimuth=270)).probes["left"].temperature == pytest.approx(right, abs=0.01)


def test_the_stepped_solver_gets_the_same_sun():
    faint = {"rise": 1e-3, "rate": 1}
    linear = solve(wall({"heat": "adiabatic", **faint}))
    stepped = solve(wall({"heat": "arrhenius", "activation": 4000, "test_temperature": 20, **faint}))
    assert stepped.probes["right"].temperature == pytest.approx(linear.probes["right"].temperature, abs=0.2)


def test_it_is_off_unless_asked_for_and_a_sheltered_face_has_none():
    sheltered = {**wall(), "surfaces": [surface(cover="bare", absorptance=0)]}
    for tables in (sheltered, {**wall(), "ambient": {"temperature": 20}}):
        assert solve(tables).probes["left"].temperature == pytest.approx(20)
        assert read_tables(tables).layout.mirrors() == {0: 1.3}
    assert any("do not shade each other" in line for line in warnings(wall()))


@pytest.mark.parametrize(("side", "orientation"), [("right", "east"), ("front", "south"), ("back", "north")])
def test_a_solids_faces_look_the_right_way(side, orientation):
    case, face = lit(wall(shape={"z0": 0, "z1": 3}, geometry="solid"), side)
    found = sun.irradiance(case, face.facing, np.arange(1440) / 1440)
    assert [found.mean(), found.max()] == pytest.approx(udfs.XT_CLEAR_SKY(35, DAY, orientation)[0])


def test_a_battered_face_looks_up_and_a_ring_every_way():
    battered = wall(shape={"x1_top": 1.1, "x0_top": 0.5})
    assert lit(battered, "right")[1].facing.tilt == pytest.approx(np.degrees(np.arctan(2 / 0.5)), abs=0.01)
    assert lit(battered, "left")[1].facing.tilt == pytest.approx(180 - np.degrees(np.arctan(2 / 0.5)), abs=0.01)
    case, face = lit(wall(geometry="ring"), "right")
    sides = [sun.irradiance(case, sun.Facing(90, azimuth), NOON) for azimuth in range(0, 360, 10)]
    assert sun.irradiance(case, face.facing, NOON) == pytest.approx(np.mean(sides), rel=0.01)


def test_a_cover_takes_the_sun_on_its_outside():
    """The sol-air temperature is that of the blanket's own surface, whose film is a bare face's 14."""
    _, face = lit({**wall(), "surfaces": [surface(cover="plywood + blanket")]}, "top")
    assert 20 + 800 * face.by_sun + face.by_sky == pytest.approx(udfs.XT_SOL_AIR(20, 800, 0.8, 14, 0.9, 63))


def test_a_files_irradiance_with_blank_nights(tmp_path):
    """Each value is the energy of the hour that ends then, as the Japan Meteorological Agency gives it."""

    def level(hour):
        return 900 * np.maximum(np.sin(np.pi * (hour - 6) / 12), 0) ** 2

    times = [datetime(2026, 6, 18) + timedelta(hours=n) for n in range(98)]
    energy = [f"{level(t.hour - 0.5) * 3600e-6:.3f}" if 6 <= t.hour <= 19 else "" for t in times]
    rows = [f"{when},30,{own}" for when, own in zip(times, energy, strict=True)]
    (tmp_path / "w.csv").write_text("\n".join(["年月日時,気温(℃),日射量(MJ/㎡)", *rows]), encoding="utf-8")
    tables = {**slab_tables(), "ambient": {"file": str(tmp_path / "w.csv"), "sun": "file"}}
    assert slab_means(tables) == pytest.approx(by_harmonics(level(np.arange(24))), abs=0.25)


def test_what_the_sun_needs_is_asked_for():
    assert (
        "ambient.site_latitude: a value is needed"
        in faults({**wall(), "ambient": {"temperature": 20, "sun": "clear"}})[0]
    )
    assert "ambient.file" in faults(wall(sun="file"))[0]
    assert "check its sign" in faults(wall(site_longitude=70, utc_offset=-4))[0]
    assert "since the sun's position depends on the date" in faults(changed(wall(), "analysis", start=None))[0]
