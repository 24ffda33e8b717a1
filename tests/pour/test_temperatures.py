"""Temperatures at default settings, against closed forms and balances."""

from datetime import datetime

import numpy as np
import pytest
from scipy.integrate import cumulative_simpson
from scipy.optimize import brentq
from scipy.special import erf

from tests.cases import CONCRETE, DIFFUSIVITY, block, changed, gaps, ordinary, probes, solve, surface, wall
from xlthermal.files.case import read_tables
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.heat import conduction
from xlthermal.pour.model import sizing, timeline
from xlthermal.pour.model.box_mesh import BoxMesh

HEATING = {**CONCRETE, "heat": "adiabatic", "rise": 45.0, "rate": 1.1}


def heat_only(duration, blocks, surfaces, materials=None, **places):
    return {
        "analysis": {"duration": duration, "stress": "none"},
        "ambient": {"temperature": 10.0},
        "materials": materials or [{"name": "inert", **CONCRETE}, {"name": "new", **HEATING}],
        "blocks": blocks,
        "surfaces": [surface(film=0), *surfaces],
        "probes": probes(**places),
    }


def test_insulated_block_follows_its_adiabatic_curve_from_the_day_it_is_cast():
    result = solve(heat_only(9, [block("a", "new", 0, 1, 0, 2, 20, cast=1.5)], [], p=(0.2, 1.7)))
    values, ages = result.to_dict()["probes"]["p"]["temperature"], result.days[36:] - 1.5
    assert values[:36] == [None] * 36
    assert values[36:] == pytest.approx(20 + 45 * (1 - np.exp(-1.1 * ages)), abs=0.002)


def test_slab_cooling_through_a_film():
    """Carslaw and Jaeger's series, for a half thickness of 0.4 m."""
    sides = [surface(side="left", film=14), surface(side="right", film=14)]
    places = {"middle": (0, 0.5), "inside": (0.33, 0.5), "face": (0.4, 0.5)}
    result = solve(heat_only(7, [block("a", "inert", -0.4, 0.4, 0, 1, 50)], sides, **places))
    biot = 14 * 0.4 / 2.1
    roots = np.array([brentq(lambda b: b * np.tan(b) - biot, n * np.pi, (n + 0.49999) * np.pi) for n in range(60)])
    decay = np.exp(-np.outer(result.days[1:], roots**2) * DIFFUSIVITY / 0.4**2)
    for name, (x, _) in places.items():
        exact = 10 + 40 * decay @ (4 * np.sin(roots) / (2 * roots + np.sin(2 * roots)) * np.cos(roots * x / 0.4))
        assert result.probes[name].temperature[1:] == pytest.approx(exact, abs=0.1)


def test_held_face_of_a_deep_body_follows_the_error_function():
    depths = {str(depth): (0.5, -depth) for depth in (0, 0.02, 0.1, 0.3, 0.8)}
    result = solve(
        heat_only(3, [block("a", "inert", 0, 1, -5, 0, 40)], [surface(side="top", temperature=10)], **depths)
    )
    for name, history in result.probes.items():
        exact = 10 + 30 * erf(float(name) / (2 * np.sqrt(DIFFUSIVITY * result.days[1:])))
        assert history.temperature[1:] == pytest.approx(exact, abs=0.15)


def test_two_materials_meet_at_their_contact_temperature():
    """Two deep bodies: the mean of their temperatures, weighted by √(k ρ c)."""
    soil = {"name": "soil", "conductivity": 1.0, "specific_heat": 1500, "density": 1600}
    blocks = [block("a", "soil", 0, 1, -4, 0, 5, role="ground"), block("b", "inert", 0, 1, 0, 4, 30, cast=1)]
    result = solve(heat_only(4, blocks, [], [soil, {"name": "inert", **CONCRETE}], joint=(0.5, 0)))
    below, above = np.sqrt(1.0 * 1500 * 1600), np.sqrt(2.1 * 1102 * 2312)
    assert result.probes["joint"].temperature[24] == 30
    assert result.probes["joint"].temperature[25:] == pytest.approx((5 * below + 30 * above) / (below + above), abs=0.1)


def test_daily_swing_in_a_deep_wall_has_the_periodic_amplitude():
    tables = heat_only(12, [block("a", "inert", 0, 1, -3, 0, 28)], [surface(side="top", film=12)], p=(0.5, -0.1))
    tables["ambient"] = {"latitude": 35, "elevation": 0, "amplitude": 7}
    result = solve(changed(tables, "analysis", start=datetime(2026, 8, 2)))
    days, values = result.days[-72:], result.probes["p"].temperature[-72:]
    terms = np.array([np.sin(2 * np.pi * days), np.cos(2 * np.pi * days), days**0, days])
    sine, cosine, *_ = np.linalg.lstsq(terms.T, values)[0]
    wave = np.sqrt(2j * np.pi / DIFFUSIVITY)
    assert np.hypot(sine, cosine) == pytest.approx(abs(7 * np.exp(-0.1 * wave) / (1 + 2.1 * wave / 12)), rel=0.01)


def test_insulated_lifts_end_at_the_temperature_that_conserves_heat():
    foam = {"name": "old", "conductivity": 1.0, "specific_heat": 900, "density": 1500}
    blocks = [
        block("base", "old", -1, 1.5, -0.5, 0, 5),
        block("first", "new", 0, 1, 0, 0.7, 25, cast=0.5),
        block("second", "new", 0.2, 1, 0.7, 1.2, 12, cast=3.3),
    ]
    result = solve(heat_only(900, blocks, [], [foam, {"name": "new", **HEATING}], p=(0.5, 1)))
    capacities = np.array([1.25 * 900 * 1500, 0.7 * 1102 * 2312, 0.4 * 1102 * 2312])
    assert result.probes["p"].temperature[-1] == pytest.approx(capacities @ [5, 70, 57] / capacities.sum(), abs=1e-3)


def test_heat_stored_and_lost_add_up_to_the_heat_released():
    layout = read_tables(changed(wall(), "analysis", time_step=0.05, duration=6)).layout
    mesh, lost = BoxMesh(layout), 0.0
    parts = {part.number: part for part in mesh.parts}
    for frames in conduction.temperatures(mesh, timeline.stages(layout), []):
        if not frames.at_event:
            flow = 0.0
            for patch in mesh.patches:
                condition, part = layout.condition(patch, frames.days[0]), parts[patch.block]
                if condition:
                    flow += condition.film * (frames.temperatures[:, part.nodes] - 18) @ part.box.face(*patch.bounds)
            lost += 86400 * cumulative_simpson(flow, x=frames.days)[-1]
    rises = sum(p.box.volumes @ (frames.temperatures[-1, p.nodes] - p.block.temperature) for p in mesh.parts)
    released = 0.5 * 3 * 49.9 * (1 - np.exp(-1.023 * 6))  # in the half that is solved
    assert rises + lost / (1102 * 2312) == pytest.approx(released, rel=1e-5)


def test_blocks_that_meet_at_a_corner_pass_no_heat():
    blocks = [block("a", "inert", 0, 1, 0, 1, 60), block("b", "inert", 1, 2, 1, 3, 10)]
    assert solve(heat_only(5, blocks, [], p=(1.01, 1.01))).probes["p"].temperature == pytest.approx(10)


@pytest.mark.parametrize("change", [{"film": 25}, {"film": 500}, {"temperature": 10}])
@pytest.mark.parametrize("time_step", [None, 12])
def test_nothing_rings_after_a_sudden_change(change, time_step):
    places = {str(x): (x, 0.5) for x in (0, 0.01, 0.05, 0.15, 0.3, 0.6)}
    tables = heat_only(6, [block("a", "inert", 0, 1, 0, 1, 50)], [surface(side="left", age=1, **change)], **places)
    for history in solve(changed(tables, "analysis", time_step=time_step)).probes.values():
        assert np.diff(history.temperature).max() < 0.02
        assert history.temperature.min() > 10 - 0.02


def test_steps_land_on_every_event():
    tables = wall()
    tables["blocks"][1]["cast"], tables["surfaces"][3]["age"] = 0.37, 1.234
    stages = timeline.stages(read_tables(tables).layout)
    assert [(times[0], times[-1]) for times in stages] == [(0, 0.37), (0.37, 1.604), (1.604, 28)]
    assert all(np.diff(times).min() > 0 for times in stages)


def test_the_half_of_a_symmetric_case_gives_what_the_whole_does(monkeypatch):
    tables = wall()
    tables["blocks"] += [block(name, "new", x, x + 0.5, 1, 1.5, 15, cast=3) for name, x in (("l", -1), ("r", 0.5))]
    tables["probes"] += probes(left=(-0.8, 1.2), right=(0.8, 1.2), below=(-1.2, 0.7))
    half = solve(tables)
    monkeypatch.setattr(Layout, "mirrors", lambda _: {})
    whole = solve(tables)
    assert (half.mesh.mirrors, whole.mesh.mirrors) == ({0: 0}, {})
    assert gaps(half, whole) < (0.1, 0.01)
    assert half.index.value == pytest.approx(whole.index.value, rel=0.005)


def test_unlike_faces_are_not_taken_as_symmetric():
    tables = wall()
    tables["surfaces"].append(surface("wall", "left", film=2, age=3))
    assert not solve(tables).mesh.mirrors


@pytest.mark.slow
@pytest.mark.parametrize("seed", [1, 2, 4, 9, 16, 22, 23, 28])
def test_ordinary_case_is_close_to_a_converged_one_at_every_hour(seed, monkeypatch):
    default = solve(ordinary(seed))
    finer = sizing._SECTION._replace(growth=1.3, outer_growth=1.3)
    for name, value in (("_AT_FACE", 0.4), ("_AT_HELD_FACE", 0.2), ("_SECTION", finer)):
        monkeypatch.setattr(sizing, name, value)
    fine = solve(changed(ordinary(seed), "analysis", time_step=0.25))
    temperature, stress = gaps(default, fine)
    assert temperature < 0.3
    assert stress < 0.04
    assert default.index.value == pytest.approx(fine.index.value, rel=0.01)
    assert default.difference.value == pytest.approx(fine.difference.value, abs=0.3)
