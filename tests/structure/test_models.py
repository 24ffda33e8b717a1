"""Structures whose shape is a CAD file: against hand calculations, and against the same concrete said another way."""

import math
from datetime import datetime, timedelta

import numpy as np
import openpyxl
import pytest
from netgen import occ

import xlthermal
from tests.cad.models import HERE, box, step_file
from tests.cases import changed, faults
from xlthermal import cli
from xlthermal.files.case import read_tables
from xlthermal.pour.case.solids.castings import castings_of
from xlthermal.pour.case.solids.faces import surfaces_of
from xlthermal.solving import solve_case
from xlthermal.templates.form_page import form_workbook
from xlthermal.text import speaking


def structure(shape, *heights, days_apart=7, old=0, **analysis):
    """Synthetic. The first `old` lifts stand already."""
    covers = {"form": "plywood", "stripping_age": 4, "curing": "mat", "curing_days": 4, "bars": "D22@125"}
    lifts = [{"name": f"lift {number + 1}", "height": height, "mix": "mix"} for number, height in enumerate(heights)]
    for number, lift in enumerate(lifts[old:]):
        lift |= {"date": datetime(2026, 5, 1, 9) + timedelta(days=days_apart * number), **covers}
    return {
        "analysis": {"kind": "structure", "code": "jci", "target_index": 1.0, "duration": 14, **analysis},
        "ambient": {"temperature": 18},
        "shape": {"ground": "gravel", **shape},
        "mixes": [{"name": "mix", "cement_type": "N", "cement": 300, "water_cement": 0.5}],
        "lifts": lifts,
    }


def model(path, **more):
    return {"type": "model", "file": str(path), **more}


def members(tables):
    return solve_case(read_tables(tables)).to_dict()["members"]


def assert_alike(ours, theirs):
    """Peaks within 0.5 K, core indices within 3%, and surface indices within 5%."""
    for own, other in zip(ours, theirs, strict=True):
        assert own["thickness"] == pytest.approx(other["thickness"], rel=0.01)
        assert own["volume"] == pytest.approx(other["volume"], rel=1e-3)
        assert own["peak_temperature"] == pytest.approx(other["peak_temperature"], abs=0.5)
        assert own["core_index"] == pytest.approx(other["core_index"], rel=0.03)
        assert own["surface_index"] == pytest.approx(other["surface_index"], rel=0.05)


@pytest.fixture(scope="module")
def wall_file(tmp_path_factory):
    """A wall 0.7 m thick on a footing, turned by 25° and 200 km from the origin."""
    solids = {"底版": box((-1.5, -3, 0), (1.5, 3, 0.8)), "W1": box((-0.35, -3, 0.8), (0.35, 3, 2.8))}
    return step_file(tmp_path_factory.mktemp("wall"), solids, turn=25, move=(2e5, -7e4, 31)).path


WALL = {"type": "wall", "length": 6, "footing_width": 3, "footing_height": 0.8, "thickness": 0.7, "height": 2}


def test_the_core_and_the_faces_of_a_turned_wall_are_those_of_the_rules(wall_file):
    layout = read_tables(structure(model(wall_file), 0.8, 2, old=1, days_apart=0)).layout
    (wall,) = castings_of(layout)
    assert (wall.member.name, wall.member.across, wall.thickness, wall.volume) == ("W1", 0, 0.7, pytest.approx(8.4))
    assert [abs(wall.core).max(axis=0), wall.core[:, 1].min()] == [
        pytest.approx([0.175, 2.625, 2.825], abs=0.005),
        pytest.approx(0.975, abs=0.005),
    ]
    surface = next(surfaces_of(layout, wall))
    on_side = surface.points[abs(surface.points[:, 0] - 0.35) < 1e-6]
    assert [*on_side[:, 1:].max(axis=0), on_side[:, 1].min()] == pytest.approx([2.45, 2.65, 1.15], abs=0.01)
    assert np.linalg.norm(surface.middles - (0.35, 1.8, 0), axis=1).min() < 1e-3


def test_bad_input_names_its_cell(wall_file):
    tables = structure(model(wall_file), 0.8, 2)
    assert "lifts[2].height: the lifts add up to 2.5 m" in str(faults(structure(model(wall_file), 0.8, 1.7)))
    assert "no member 'W2'; use one of: footing, W1" in str(
        faults(tables | {"members": [{"name": "W2", "bars": "D13@250"}]})
    )
    assert "shape.file: a value is needed" in str(faults(structure({"type": "model"}, 1)))
    assert "shape.file: there is no file" in str(faults(structure(model(wall_file.with_name("none.step")), 1)))
    assert "shape.ground_level: measure it" in str(faults(changed(tables, "shape", ground_level=31)))


def test_an_expanded_model_keeps_its_solids_and_its_blocks_cannot_be_moved(wall_file):
    pour = read_tables(structure(model(wall_file), 0.8, 2, old=1)).case.tables()
    assert read_tables(pour).layout.mirrors() == {0: 0, 2: 0}
    one_side = [*pour["surfaces"], {"block": "lift 2", "side": "left", "film": 2.0}]
    pour["blocks"][1]["x1"] += 0.3
    assert "must stay as its file" in str(faults(pour))
    pour["blocks"][1]["x1"] -= 0.3
    assert read_tables(pour | {"surfaces": one_side}).layout.mirrors() == {}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "heights", "expected"),
    [
        ("abutment-wings", (1.8, 7, 2), {("footing", 1.8), ("stem", 2.0), ("parapet", 0.6), ("wing", 0.7)}),
        ("pier-oval", (2.2, 8, 2.5), {("footing", 2.2), ("column", 2.2)}),
        ("turbine-base", (3.7,), {("base", 3.7)}),
    ],
)
def test_the_thickness_of_each_solid_is_that_on_the_drawing(name, heights, expected):
    layout = read_tables(structure(model(HERE / f"{name}.step"), *heights, days_apart=1)).layout
    found = {(one.member.name.split("_")[0], round(one.thickness, 2)) for one in castings_of(layout)}
    assert expected <= found


@pytest.mark.slow
@pytest.mark.parametrize("more", [{}, {"joint_spacing": 2}], ids=["plain", "jointed"])
def test_a_turned_wall_at_survey_coordinates_agrees_with_its_form(wall_file, more):
    ours, theirs = (members(structure(shape | more, 0.8, 2, old=1)) for shape in (model(wall_file), WALL))
    assert_alike(ours, theirs)


@pytest.mark.slow
def test_a_round_pier_beside_the_ring_solver(tmp_path):
    solids = {"footing": occ.Cylinder((0, 0, 0), occ.Z, 2.5, 1.0), "column": occ.Cylinder((0, 0, 1), occ.Z, 1.0, 3.0)}
    ring = {"type": "pier", "footing_width": 5, "footing_height": 1, "diameter": 2, "height": 3}
    ours, theirs = (members(structure(shape, 1, 3)) for shape in (model(step_file(tmp_path, solids).path), ring))
    assert ours[1]["volume"] == pytest.approx(3 * math.pi)
    assert_alike(ours[1:], theirs[1:])
    # The footing's core index is 4% lower than the ring's, which the manual states. It must never be on the unsafe side.
    assert ours[0]["peak_temperature"] == pytest.approx(theirs[0]["peak_temperature"], abs=0.5)
    assert ours[0]["surface_index"] == pytest.approx(theirs[0]["surface_index"], rel=0.05)
    assert 0.95 * theirs[0]["core_index"] < ours[0]["core_index"] < theirs[0]["core_index"]


@pytest.mark.slow
@pytest.mark.parametrize("code", ["ciria", "aci"])
def test_the_other_codes_give_a_model_the_result_of_its_form(wall_file, code):
    def result(shape):
        tables = structure(shape, 0.8, 2, old=1, code=code)
        del tables["analysis"]["target_index"]
        tables["analysis"] |= {"stress": "none", "difference_limit": 25} if code == "aci" else {}
        if code == "ciria":
            tables["analysis"]["width_limit"] = 0.3
            tables["lifts"][1] |= {"bars": "H16@150", "bar_cover": 50}
        tables["mixes"][0] |= {"cement_type": "CEM I" if code == "ciria" else "I", "strength": 30}
        return members(tables)[0]

    ours, theirs = result(model(wall_file)), result(WALL)
    assert ours["verdict"] == theirs["verdict"]
    assert ours["max_difference"] == pytest.approx(theirs["max_difference"], abs=0.5)
    if code == "ciria":
        assert ours["crack_width"] == pytest.approx(theirs["crack_width"], rel=0.03)


@pytest.mark.slow
def test_the_form_of_a_model_goes_to_a_report_with_its_volumes(wall_file, monkeypatch):
    tables = structure(model(wall_file.name), 0.8, 2, old=1) | {"members": [{"name": "W1", "bars": "D16@250"}]}
    form = wall_file.with_name("モデル.xlsx")
    with speaking("ja"):
        form.write_bytes(form_workbook(tables))
    (wall,) = xlthermal.run(form).to_dict()["members"]
    assert wall["steel_ratio"] == pytest.approx(2 * 198.6 / 250 / 700 * 100, rel=1e-3)
    monkeypatch.setattr("sys.argv", ["xlthermal", "run", str(form), "--lang", "en"])
    with pytest.raises(SystemExit, match="0"):
        cli.main()
    rows = [
        [cell for cell in row if cell is not None]
        for row in openpyxl.load_workbook(form.with_suffix(".results.xlsx"))["Mesh"].values
    ]
    assert next(row[3:5] for row in rows if "W1" in row) == pytest.approx([8.4, 8.4])


@pytest.mark.slow
def test_a_step_counts_in_the_thickness_of_a_fused_footing(tmp_path):
    stepped = box((-1.5, -2, 0), (1.5, 2, 0.6)) + box((-1, -1.5, 0.6), (1, 1.5, 1.2))
    layout = read_tables(structure(model(step_file(tmp_path, {"base": stepped}).path), 1.2)).layout
    assert [casting.thickness for casting in castings_of(layout)] == [1.2]


@pytest.mark.slow
@pytest.mark.parametrize(("spacing", "cause"), [(2, "no joint cuts any concrete"), (2.5, "would split 'wall'")])
def test_joints_that_run_the_wrong_way_are_refused(tmp_path, spacing, cause):
    solids = {"footing": box((-2.5, -2, 0), (2.5, 2, 0.6)), "wall": box((-0.3, -2, 0.6), (0.3, 2, 2))}
    tables = structure(model(step_file(tmp_path, solids).path, joint_spacing=spacing), 0.6, 1.4, old=1)
    with pytest.raises(xlthermal.InputError, match=f"shape.joint_spacing: .*{cause}"):
        members(tables)
