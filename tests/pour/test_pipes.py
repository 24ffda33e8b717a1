import numpy as np
import pytest

from tests.cases import CONCRETE, block, changed, faults, gaps, probes, solve, surface, warnings
from tests.validation.hydration import cell
from xlthermal.files.case import read_tables
from xlthermal.pour.case.layout import Layout
from xlthermal.solving import solve_case
from xlthermal.templates.pipes import slab


def piped(**pipe):
    tables = cell(1.0)
    tables["pipes"][0].update(pipe)
    return tables


@pytest.mark.parametrize("mesh_size", [None, 0.02, 0.006])
@pytest.mark.parametrize("diameter", [0.01, 0.06])
def test_steady_flow_matches_the_shape_factor_on_any_mesh(mesh_size, diameter):
    """A cylinder in the centre of a square: S = 2π / ln(1.08 w / D), as in Incropera's table."""
    tables = {
        "analysis": {"duration": 10, "stress": "none", "mesh_size": mesh_size, "output_step": 24},
        "materials": [{"name": "mix", **CONCRETE}],
        "blocks": [block("bar", "mix", 0, 0.5, 0, 0.5, 10)],
        "surfaces": [surface(temperature=40)],
        "pipes": [
            {"x": 0.25, "y": 0.25, "diameter": diameter, "film": 500, "water_temperature": 10, "flow": 10, "length": 30}
        ],
    }
    (duty,) = solve(tables).to_dict()["pipes"]
    heat = 30 / (np.log(1.08 * 0.5 / diameter) / (2 * np.pi * 2.1) + 1 / (500 * np.pi * diameter))
    assert duty["heat"] == pytest.approx(heat, rel=0.003)
    assert (duty["power"], duty["warming"]) == pytest.approx((0.03 * heat, 30 * heat / (4186 / 6)), rel=0.003)


def test_the_slab_and_its_index_do_not_depend_on_the_mesh():
    read = read_tables(slab(1.0))
    usual, fine = solve_case(read), solve_case(read, fineness=2)
    assert gaps(usual, fine)[0] < 0.1
    assert usual.index.value == pytest.approx(fine.index.value, rel=0.01)


def test_a_grid_is_a_row_of_cells(monkeypatch):
    tables = piped(x=0.3, x1=2.7, spacing=1)
    tables["blocks"][0]["x1"] = 3
    assert gaps_of_corner(tables, cell(1.0)) < 0.02
    monkeypatch.setattr(Layout, "mirrors", lambda _: {})
    assert gaps_of_corner(tables, cell(1.0)) < 0.02


def gaps_of_corner(first, second):
    return abs(solve(first).probes["corner"].temperature - solve(second).probes["corner"].temperature).max()


def test_a_pipe_across_a_joint_and_in_a_solid_or_a_wide_ring_acts_alike():
    joined = cell(1.0)
    joined["blocks"] = [
        block("a", "concrete", 0, 1, 0, 0.505, 20, cast=0),
        block("b", "concrete", 0, 1, 0.505, 1, 20, cast=0),
    ]
    solid = changed(cell(1.0), "analysis", geometry="solid")
    solid["blocks"] = [{**solid["blocks"][0], "name": f"b{z}", "z0": z, "z1": 2 * z + 1} for z in (0, 1)]
    solid["probes"][0]["z"] = 0.4
    ring = changed(piped(x=500.5), "analysis", geometry="ring")
    ring["blocks"][0].update(x0=500, x1=501)
    ring["probes"][0]["x"] = 500
    for tables in (joined, solid, ring):
        assert gaps_of_corner(tables, cell(1.0)) < 0.06


def test_the_water_runs_only_between_start_and_stop():
    history = solve(piped(start=1, stop=4)).probes["corner"].temperature
    assert history[24] == pytest.approx(20 + 43.5 * (1 - np.exp(-0.92)), abs=0.01)
    assert history[96] < 55
    assert history[240] - history[216] == pytest.approx(43.5 * (np.exp(-0.92 * 9) - np.exp(-9.2)), abs=0.01)


def test_velocity_gives_the_papers_film():
    assert gaps_of_corner(piped(film=None, velocity="40 cm/s"), piped()) < 0.01


@pytest.mark.parametrize(
    ("pipe", "cause"),
    [
        ({"x": 1.5}, "the pipe at (1.5, 0.5) is not wholly inside the concrete"),
        ({"y": 0.995}, "not wholly inside"),
        ({"spacing": 0.5, "x1": 1.5}, "the pipe at (1, 0.5)"),
        ({"velocity": 0.4}, "either film or velocity"),
        ({"film": None, "velocity": 40}, "at most 0.6"),
        ({"start": 3, "stop": 2}, "not after the start"),
        ({"spacing": 0.5}, "needs x1 or y1"),
        ({"flow": 10}, "length"),
    ],
)
def test_a_bad_pipe_is_refused(pipe, cause):
    (line,) = faults(piped(**pipe))
    assert line.startswith("pipes[1]") and cause in line


def test_a_pipe_in_the_ground_or_on_another_is_refused():
    tables = slab(1.0)
    tables["pipes"] += [{**piped()["pipes"][0], "y": -1}, {**piped()["pipes"][0], "x": 0.51}]
    assert [line.split(") ")[1] for line in faults(tables)] == [
        "is not wholly inside the concrete",
        "overlaps another pipe",
    ]


def test_doubtful_cooling_is_flagged():
    assert "the water warms by" in warnings(piped(flow=5, length=200))[0]
    assert "never runs" in warnings(piped(start=20))[0]
    assert "close to a pipe" in warnings({**piped(), "probes": probes(wall=(0.52, 0.5))})[0]
