"""Ordinary cases that were once judged wrongly. Each file gives its right value on its first line."""

import json
import shutil
import tomllib
from datetime import datetime

import pytest
from typer.testing import CliRunner

import xlthermal
from tests.cases import changed, shared, solve
from tests.structure.forms import form
from xlthermal.cli import app
from xlthermal.files.case import as_toml, read_tables
from xlthermal.study.remedies import Remedies, Remedy


def case(name):
    return tomllib.loads(shared(f"cases/faults/{name}.toml").read_text(encoding="utf-8"))


def members(tables):
    return {member["name"]: member for member in solve(tables).to_dict()["members"]}


def command(*arguments):
    return json.loads(CliRunner().invoke(app, [*map(str, arguments), "--json"], catch_exceptions=False).stdout)


def test_a_low_lift_has_the_steel_ratio_of_its_wall():
    wall = members(case("low-lift"))["wall"]
    assert (wall["thickness"], wall["verdict"]) == (2.5, "fail")
    assert (wall["steel_ratio"], wall["crack_width"]) == (pytest.approx(0.248, abs=5e-4), pytest.approx(0.6, abs=0.03))


def test_a_low_lift_needs_the_minimum_steel_of_its_wall():
    wall = members(case("low-lift-ciria"))["wall"]
    assert (wall["least_steel_late"], wall["steel"]) == pytest.approx((2201, 1571), abs=1)
    assert wall["verdict"] == "incomplete"


@pytest.mark.slow
def test_half_lifts_are_no_cure_for_too_little_steel():
    halves, _ = Remedies(read_tables(case("low-lift-remedy"))).applied((Remedy("lift_height", (("stem1", 1.0),)),))
    found = solve(halves).to_dict()["members"]
    assert [member["steel_ratio"] for member in found] == pytest.approx([0.31, 0.31], abs=0.002)
    assert max(member["crack_width"] for member in found) == pytest.approx(0.48, abs=0.03)


@pytest.mark.slow
def test_a_haunch_does_not_dilute_the_steel_and_the_roof_has_its_own_row():
    found = members(case("haunch-dilutes-steel"))
    assert (found["wall"]["steel_ratio"], found["roof"]["steel_ratio"]) == pytest.approx((0.573, 0.509), abs=5e-4)
    assert (found["wall"]["crack_width"], found["wall"]["verdict"]) == (pytest.approx(0.21, abs=0.015), "pass")


@pytest.mark.slow
def test_wings_do_not_dilute_the_steel_of_the_stem():
    found = members(case("wings-dilute-steel"))
    assert [found[name]["steel_ratio"] for name in ("stem", "w1", "w2")] == pytest.approx([0.413, 0.53, 0.53], abs=5e-4)
    assert found["stem"]["core_index"] != found["w1"]["core_index"] == found["w2"]["core_index"]


@pytest.mark.slow
def test_a_footing_does_not_fail_at_a_corner_in_its_first_hours():
    footing = members(case("footing-fails-at-12-hours"))["footing"]
    assert (footing["verdict"], footing["min_crack_index"] < 1) == ("pass", True)


@pytest.mark.slow
def test_a_jointed_wall_lies_between_the_uncut_wall_and_a_lone_panel():
    wall = members(case("joints-make-it-worse"))["wall"]
    assert 1.22 < wall["crack_index"] < 1.53 and wall["verdict"] == "pass"


@pytest.mark.slow
def test_the_joints_of_a_culvert_are_checked_in_its_walls():
    found = solve(case("culvert-joints")).to_dict()
    wall = next(member for member in found["members"] if member["name"] == "wall")
    assert wall["joint_index"] == pytest.approx(0.55 / 2, rel=0.05)
    assert not any("may not open" in line for line in found["warnings"])


@pytest.mark.slow
def test_run_study_and_an_expanded_pour_agree_that_the_joints_open_too_late(tmp_path):
    tables = case("study-skips-joints")
    tables["analysis"]["duration"] = 40
    path, pour = tmp_path / "form.toml", tmp_path / "pour.toml"
    path.write_bytes(as_toml(tables))
    assert CliRunner().invoke(app, ["convert", str(path), str(pour), "--expand"]).exit_code == 0
    results = [*(xlthermal.run(one).to_dict()["summary"] for one in (path, pour)), *command("study", path)["options"]]
    assert [result["verdict"] for result in results] == ["incomplete"] * 3
    assert all("before a joint opens" in " ".join(result["verdict_reasons"]) for result in results)


@pytest.mark.slow
def test_a_long_footing_under_a_round_column_is_not_a_disc():
    assert members(case("footing-as-disc"))["footing"]["core_index"] == pytest.approx(1.23, rel=0.03)


def test_a_raft_on_blinding_is_no_wall():
    assert members(case("raft-on-blinding"))["slab"]["crack_width"] == pytest.approx(0.37, abs=0.015)


@pytest.mark.slow
def test_a_wall_along_x_has_the_restraint_of_one_along_z():
    wall = members(case("wall-along-x"))["bay2"]
    assert (wall["crack_width"], wall["restraint_early"]) == pytest.approx((0.25, 0.48), abs=0.006)
    assert wall["verdict"] == "fail"


@pytest.mark.slow
def test_a_neighbour_does_not_cure_a_bay_and_the_named_bars_do():
    tables = case("second-bay")
    bay = members(tables)["bay2"]
    assert bay["crack_width"] >= 0.25 and bay["verdict"] == "fail"
    tables["blocks"][-1]["bars"] = bay["bars_needed"]
    assert solve(tables).verdict == "pass"


@pytest.mark.slow
def test_the_roof_of_a_culvert_is_not_counted_as_wall():
    tables = changed(case("culvert-ciria"), "analysis", stress="fem")
    found = members(tables)
    assert (found["wall"]["verdict"], found["wall"]["restrained_by"]) == ("fail", "formula")
    assert found["roof"]["restrained_by"] == "solid"
    tables["members"] = [{"name": name, "bars": member["bars_needed"]} for name, member in found.items()]
    assert solve(tables).verdict == "pass"


@pytest.mark.slow
def test_covers_that_come_off_before_the_core_is_near_the_air_fail():
    found = solve(case("covers-off-early")).to_dict()
    assert (found["summary"]["verdict"], found["plan"][0]["core_near_air"]) == ("fail", 28)
    assert found["summary"]["core_over_air"] > 35 / 1.8


def test_a_bare_limit_under_us_units_is_not_taken_in_silence():
    warnings = [str(warning) for warning in read_tables(case("bare-us-limit")).warnings]
    assert [line for line in warnings if "no unit" in line] == [
        "analysis.difference_limit: 30 has no unit, so it is taken as 30 K, which is 54 °F. Write the unit with the "
        "number, as 30 °F or 30 K"
    ]


def stripping_day(tmp_path, name, *flags):
    path = shutil.copy(shared(f"cases/faults/{name}.toml"), tmp_path)
    found = command("fit", path, shared(f"cases/faults/{name}.csv"), "--vary", "film", *flags)
    return found["outlook"]["lifts"][0]["stripping_day"]["value"], found["outlook"]["lifts"][0]["strength"]


def test_fit_knows_the_strength_of_a_mix_without_stress(tmp_path):
    day, strength = stripping_day(tmp_path, "fit-strength", "--strength", 20)
    assert (day is None or day > 13) and strength["value"] > 0


def test_fit_gives_no_day_from_the_strength_of_plain_cement_for_a_blend(tmp_path):
    assert stripping_day(tmp_path, "fit-slag") == (None, None)


@pytest.mark.slow
def test_a_july_tank_ends_after_its_first_winter_and_asks_for_no_more():
    tables = form("tank")
    tables["mixes"][0] |= {"humidity": 60, "drying_from": 7}
    tables["analysis"] |= {"target_index": 0.3, "width_limit": 0.5}
    for lift, day in zip(tables["lifts"], (1, 22), strict=True):
        lift["date"] = datetime(2027, 7, day, 9)
    found = solve(tables).to_dict()
    assert 210 < found["days"][-1] < 275  # from the end of January to the end of March
    assert "run longer" not in " ".join([*found["summary"]["verdict_reasons"], *found["warnings"]])
