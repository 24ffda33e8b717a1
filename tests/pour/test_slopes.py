"""Trapezoids and triangles. The cases are synthetic."""

import copy
import io

import meshio
import numpy as np
import pytest

from tests.cases import CONCRETE, block, changed, faults, probes, solve, surface, warnings
from tests.pour import examples
from xlthermal.files.case import read_tables
from xlthermal.report.results import results_workbook
from xlthermal.report.vtk import vtu
from xlthermal.study.lifts import lift_height

MEASURES = "peak_temperature", "max_difference", "core_index", "surface_index", "min_crack_index"


def tapered_wall(top=0.0, **analysis):
    tables = examples.wall_on_footing(**analysis)
    tables["blocks"][1]["x1_top"] = top
    return {**tables, "probes": probes(core=(-0.1, 2), slope=((0.5 + top) / 2, 2.5))}


def haunched_culvert():
    tables = examples.culvert()
    for sign in (-1, 1):
        inner, face = sorted((2.1 * sign, 2.5 * sign)), 2.5 * sign
        tables["blocks"] += [
            block(f"low {sign}", "new", *inner, 0.8, 1.2, 25, cast=0, x0_top=face, x1_top=face),
            block(f"high {sign}", "new", face, face, 4.4, 4.8, 25, cast=0, x0_top=inner[0], x1_top=inner[1]),
        ]
    return tables


def as_solid(tables, length, stress="fem"):
    tables = changed(tables, "analysis", geometry="solid", stress=stress)
    del tables["restraint"]
    for row in tables["blocks"]:
        row.update(z0=-length / 2, z1=length / 2)
    for row in tables.get("probes", ()):
        row["z"] = 0
    return tables


def values(tables):
    lift = solve(tables).to_dict()["lifts"][-1]
    return [lift[key] for key in MEASURES]


@pytest.mark.parametrize("geometry", ["plane", "ring", "solid"])
@pytest.mark.parametrize("top", [(1.2, 1.6), (1.4, 1.4)], ids=["trapezoid", "triangle"])
def test_a_good_conductor_cools_by_its_true_area_and_volume(geometry, top):
    """Newton's cooling. The areas and volumes of a ring are by Pappus' theorems."""
    corners = np.array([(1, 0), (2, 0), (top[1], 0.6), (top[0], 0.6)])
    following = np.roll(corners, -1, axis=0)
    lengths, cross = (
        np.hypot(*(following - corners).T),
        corners[:, 0] * following[:, 1] - following[:, 0] * corners[:, 1],
    )
    section, radii = cross.sum() / 2, (corners[:, 0] + following[:, 0]) / 2
    per_volume = {
        "plane": lengths.sum() / section,
        "ring": lengths @ radii / (cross @ radii / 3),
        "solid": lengths.sum() / section + 2 / 1.5,
    }[geometry]
    depth = {"z0": 0, "z1": 1.5} if geometry == "solid" else {}
    tables = {
        "analysis": {"duration": 1, "stress": "none", "geometry": geometry},
        "ambient": {"temperature": 0},
        "materials": [{"name": "m", **CONCRETE, "conductivity": 10_000}],
        "blocks": [block("b", "m", 1, 2, 0, 0.6, 50, x0_top=top[0], x1_top=top[1], **depth)],
        "surfaces": [surface(film=2)],
        "probes": probes(a=(1.4, 0.3, 0.5) if depth else (1.4, 0.3)),
    }
    exact = 50 * np.exp(-2 * per_volume * 86400 / (1102 * 2312))
    assert solve(tables).probes["a"].temperature[-1] == pytest.approx(exact, abs=0.02)


@pytest.mark.parametrize("stress", ["cp", "fem"])
def test_a_slight_taper_is_a_rectangle(stress):
    upright = tapered_wall(0.5, stress=stress)
    assert values(tapered_wall(0.499, stress=stress)) == pytest.approx(values(upright), rel=0.01)


@pytest.mark.parametrize("stress", ["cp", "fem"])
def test_a_rectangle_cut_along_a_slope_is_the_same_concrete(stress):
    whole = examples.wall_on_footing(stress=stress)
    cut = copy.deepcopy(whole)
    cut["blocks"][1].update(x1=0.3, x1_top=-0.5)
    cut["blocks"].append(block("rest", "new", 0.3, 0.5, 1, 4, 20, cast=0, x0_top=-0.5))
    cut["surfaces"].append(surface("rest", film=8))
    assert values(cut) == pytest.approx(values(whole), rel=0.02)


def test_a_taper_is_the_limit_of_finer_stairs():
    stairs = changed(tapered_wall(), "analysis", duration=14)
    stairs["blocks"][1:] = [
        block(f"step {n}", "new", -0.5, 0.5 - (n + 0.5) / 48, 1 + n / 8, 1 + (n + 1) / 8, 20, cast=0) for n in range(24)
    ]
    # A stair has 7/6 of the upright area, and the slope has √37/6.
    stairs["surfaces"][2:] = [surface(f"step {n}", film=8) for n in range(24)]
    stairs["surfaces"] += [surface(f"step {n}", "top", film=8 * (37**0.5 - 6)) for n in range(23)]
    stairs["probes"].pop()
    sloping, stepped = solve(changed(tapered_wall(), "analysis", duration=14)), solve(stairs)
    assert sloping.probes["core"].temperature == pytest.approx(stepped.probes["core"].temperature, abs=0.15)
    assert sloping.probes["core"].stress == pytest.approx(stepped.probes["core"].stress, abs=0.02)
    core_indices = [result.to_dict()["lifts"][0]["core_index"] for result in (sloping, stepped)]
    assert core_indices[0] == pytest.approx(core_indices[1], rel=0.02)


def test_a_haunched_culvert_is_solved_on_its_half_and_keeps_its_difference():
    plain, haunched = solve(examples.culvert()), solve(haunched_culvert())
    assert haunched.mesh.mirrors == {0: 0}
    assert haunched.difference.position[0] == plain.difference.position[0] == 0  # the middle of a face of the roof
    warmer = haunched.peak.value - plain.peak.value  # the haunches do keep the roof's ends warm
    assert haunched.difference.value == pytest.approx(plain.difference.value + warmer, abs=0.3)


def test_the_middle_of_a_long_tapered_solid_is_its_section():
    section = tapered_wall(stress="fem", duration=10)
    del section["restraint"]
    solid = solve(as_solid(tapered_wall(duration=10), 40))
    for name, history in solve(section).probes.items():
        assert solid.probes[name].temperature == pytest.approx(history.temperature, abs=0.3)
        assert solid.probes[name].stress_z == pytest.approx(history.stress_z, abs=0.05)


def test_a_pipe_in_a_taper_draws_as_in_the_rectangle_that_it_is_part_of():
    whole = changed(examples.wall_on_footing(stress="none", duration=5), "analysis")
    whole["pipes"] = [{"x": 0.1, "y": 2, "diameter": 0.025, "film": 300, "water_temperature": 15}]
    cut = copy.deepcopy(whole)
    cut["blocks"][1].update(x1=-0.2, x1_top=-0.4)
    cut["blocks"].append(block("rest", "new", -0.2, 0.5, 1, 4, 20, cast=0, x0_top=-0.4))
    cut["surfaces"].append(surface("rest", film=8))
    assert solve(cut).duties[0].heat == pytest.approx(solve(whole).duties[0].heat, rel=0.01)


def test_a_tapered_solid_is_drawn_and_exported_with_its_true_volume(tmp_path):
    result = solve(as_solid(tapered_wall(duration=2), 4))
    assert len(io.BytesIO(results_workbook(result, "case", "en")).read()) > 50_000
    (tmp_path / "a.vtu").write_bytes(vtu(result))
    grid = meshio.read(tmp_path / "a.vtu")
    corners = grid.points[grid.cells_dict["hexahedron"]]
    widths = (corners[:, 1, 0] - corners[:, 0, 0] + corners[:, 2, 0] - corners[:, 3, 0]) / 2
    assert widths @ np.ptp(corners[:, :, 1:], axis=1).prod(axis=1) == pytest.approx(4 * (4 + 3 * 0.75))


def test_a_study_divides_a_taper_along_its_slope():
    tables = read_tables(tapered_wall()).case.tables()
    lift_height(tables).change(tables, 1.5)
    assert [(row["x1"], row["x1_top"]) for row in tables["blocks"][1:]] == [(0.5, 0.25), (0.25, 0)]


def test_bad_slopes_are_named():
    assert faults(tapered_wall(-0.6)) == [
        "blocks[2].x1_top: the left and right sides cross: the top runs from -0.5 to -0.6"
    ]
    tables = tapered_wall()
    assert "outside every block" in faults({**tables, "probes": probes(air=(0.4, 3.5))})[0]
    fill = block("fill", "old", 0.5, 2, 1, 4, 20, role="ground")
    assert "overlaps" in faults({**tables, "blocks": [*tables["blocks"], {**fill, "x0_top": -0.1}]})[0]
    assert any(
        "by 5 mm" in line for line in warnings({**tables, "blocks": [*tables["blocks"], {**fill, "x0_top": 0.01}]})
    )
    held = {**tapered_wall(stress="fem"), "supports": [{"block": "wall", "side": "right", "type": "roller"}]}
    assert "can only be fixed" in faults(held)[0]
    solid = as_solid(tapered_wall(), 4)
    solid["blocks"].append(block("wing", "old", -2, 2, 1, 4, 20, z0=2, z1=3))
    assert "same section" in faults(solid)[0]


def test_lines_that_go_round_through_several_tapers_make_a_mesh():
    """Insulated, the body reaches its adiabatic temperature, which it would not if the blocks did not join up."""
    shapes = [
        (3.5, 4.4, 0, 1.2, 3.5, 4.0),
        (3.2, 3.7, 1.2, 3.1, 3.3, 3.6),
        (3.7, 3.8, 1.2, 3.1, 3.6, 3.7),
        (3.5, 3.7, 3.1, 3.6, 3.4, 3.9),
    ]
    blocks = [block(str(n), "new", *s[:4], 20, cast=0, x0_top=s[4], x1_top=s[5]) for n, s in enumerate(shapes)]
    tables = {**examples.wall_on_footing(stress="none"), "blocks": blocks, "surfaces": [surface(film=0)]}
    assert solve(tables).peak.value == pytest.approx(20 + 46, abs=0.01)


def test_tips_that_meet_at_a_corner_give_the_lowest_index_of_the_one_block():
    tables = {**examples.wall_on_footing(stress="fem", duration=5), "restraint": {}, "surfaces": [surface(film=12)]}
    shapes = [(-0.5, -0.5, -0.9, -0.7), (-0.5, -0.2, -0.7, 1.4), (-0.2, 1.3, 1.4, 1.4), (-0.5, 1.3, -0.9, 1.4)]
    *pieces, whole = (
        block(str(n), "new", x0, x1, 0, 0.7, 20, cast=0, x0_top=left, x1_top=right)
        for n, (x0, x1, left, right) in enumerate(shapes)
    )
    cut, uncut = (solve({**tables, "blocks": blocks}) for blocks in (pieces, [whole]))
    assert cut.index.value == pytest.approx(uncut.index.value, rel=0.03)


def test_the_apex_of_a_triangle_is_not_its_core():
    tables = {**examples.wall_on_footing(), "surfaces": [surface(film=12)], "restraint": {"rn": 0, "rm1": 0}}
    result = solve({**tables, "blocks": [block("a", "new", 0, 2, 0, 1.5, 20, cast=0, x0_top=1, x1_top=1)]})
    assert result.lifts[0].extremes["core_index"].position[1] < 1.3
