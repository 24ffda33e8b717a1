"""Each option is compared with the same pour written out by hand."""

import random
from itertools import permutations

import pytest

from tests.cases import block, changed, ordinary, solve, surface
from tests.study.walls import in_tokyo, option, planned, studied, wall
from xlthermal import InputError
from xlthermal.files.case import read_tables
from xlthermal.pour.case.layout import centres
from xlthermal.pour.case.tables import Pipe

WATER = {"diameter": 0.025, "film": 271, "water_temperature": 15}


def lifts(tables):
    return [(row["y0"], row["y1"], row["cast"]) for row in tables["blocks"] if "cast" in row]


def test_lower_lifts_build_the_same_wall():
    found = studied(wall(), {"input": "lift_height", "values": "1, 2, 4"})
    outcomes = {one.inputs["lift_height"]: one.outcome for one in found.options}
    by_hand = {1: wall((1, 2, 0), (2, 3, 7), (3, 4, 14), duration=42), 2: wall((1, 3, 0), (3, 4, 7), duration=35)}
    for height, tables in by_hand.items():
        assert outcomes[height].crack_index == pytest.approx(solve(tables).index.value)
    assert outcomes[1].min_crack_index == pytest.approx(0.985, abs=0.005)  # a wall 1 m high would pass, at 1.018
    assert outcomes[1].verdict == "fail"
    assert outcomes[1].moved == ("The lifts are 3 × 1 m, and the last is cast on day 14.", "The run lasts 42 days.")
    assert "higher than the 3 m" in outcomes[4].error
    assert any("7 days are assumed" in line for line in found.plan.warnings)


def test_the_highest_lift_that_passes_is_one_that_was_cast():
    """By hand, lifts of 1 m peak under the limit and lifts of 1.25 m over it."""
    cool, hot = wall((1, 2, 0), (2, 3, 7), (3, 4, 14)), wall((1, 2.25, 0), (2.25, 3.5, 7), (3.5, 4, 14))
    limit = (solve(cool).peak.value + solve(hot).peak.value) / 2
    tables = {**wall(), "analysis": {"duration": 28, "stress": "none", "temperature_limit": limit}}
    (found,) = studied(tables, {"input": "lift_height", "mode": "highest", "low": 1, "high": 2, "step": 0.25}).limits
    assert found.value == 1
    assert "3 × 1 m" in found.statement


def test_fewer_lifts_are_the_wall_in_one():
    tables = option(wall((1, 2, 0), (2, 3, 5), (3, 4, 10), duration=38), {"lift_height": 3})
    assert tables == read_tables(wall()).case.tables()


def test_a_footing_keeps_its_joint_and_a_lift_may_have_several_blocks():
    tables = wall((1, 4, 10), duration=38)
    tables["blocks"][0].update(material="new", cast=0)
    tables["blocks"].append(block("haunch", "new", 0.5, 0.8, 1, 3, 20, cast=10))
    tables["blocks"].append(block("fill", "old", -2, -0.5, 1, 4, 20, cast=20, role="ground"))
    found = option(tables, {"lift_height": 1.5})
    assert lifts(found) == [(0, 1, 0), (1, 2.5, 10), (2.5, 4, 20), (1, 2.5, 10), (2.5, 3, 20), (1, 4, 30)]
    assert found["analysis"]["duration"] == 48


def test_surfaces_supports_and_pipes_go_with_their_concrete():
    tables = changed(wall(), "analysis", stress="fem")
    tables["surfaces"].append(surface("lift0", "top", film=3, age=1))
    tables["supports"] = [{"block": "lift0", "side": side, "type": "roller"} for side in ("top", "left")]
    tables["pipes"] = [{"x": 0, "y": 1.5, "y1": 3.5, "spacing": 2 / 3, "stop": 4, **WATER}]
    found = option(tables, {"lift_height": 1.5})
    read_tables(found)
    assert [(row["block"], row["film"]) for row in found["surfaces"][2:]] == [
        ("lift0 (1)", 8), ("lift0 (2)", 8), ("lift0 (1)", 3), ("lift0 (2)", 3),
    ]  # fmt: skip
    assert [(row["block"], row["side"]) for row in found["supports"]] == [
        ("lift0 (2)", "top"), ("lift0 (1)", "left"), ("lift0 (2)", "left"),
    ]  # fmt: skip
    assert [row["stop"] for row in found["pipes"]] == [4, 11]
    levels = [y for row in found["pipes"] for _, y in centres(Pipe(**row))]
    assert levels == pytest.approx([1.5, 1.5 + 2 / 3, 1.5 + 4 / 3, 3.5], abs=1e-5)


def test_the_order_of_the_rows_changes_nothing():
    tables = in_tokyo(wall())
    tables["surfaces"].append(surface("lift0", film=12, age=2))
    inputs = {"lift_height": 1, "lift_interval": 4, "stripping_age": 3, "insulation": 0.125}
    inputs["casting_date"] = "2026-08-01 10:00"
    first, *others = (option(tables, dict(order)) for order in list(permutations(inputs.items()))[::7])
    assert all(other == first for other in others)
    assert lifts(first) == [(1, 2, 0), (2, 3, 4), (3, 4, 8)]
    assert [(row["film"], row.get("age")) for row in first["surfaces"][2:]] == [(4, None)] * 3 + [(12, 3)] * 3
    assert first["analysis"]["duration"] == 28 + 8 + 1


@pytest.mark.parametrize("seed", range(25))
def test_any_height_casts_the_same_concrete_and_the_cases_own_height_is_the_case(seed):
    tables = read_tables(ordinary(seed)).case.tables()
    own, (bottom, *_), (_, top, last) = tables["blocks"][1]["y1"], lifts(tables)[0], lifts(tables)[-1]
    same = option(tables, {"lift_height": own})
    assert [row["temperature"] for row in same["blocks"]] == [row["temperature"] for row in tables["blocks"]]
    assert lifts(same) == [pytest.approx(lift) for lift in lifts(tables)]
    found = option(tables, {"lift_height": round(random.Random(seed).uniform(0.3, top), 2)})
    read_tables(found)
    assert sum(y1 - y0 for y0, y1, _ in lifts(found)) == pytest.approx(top - bottom)
    assert found["analysis"]["duration"] - lifts(found)[-1][2] >= tables["analysis"]["duration"] - last - 1e-6


@pytest.mark.parametrize(
    ("tables", "names", "cause"),
    [
        (changed(wall(), "restraint", rm2=1.4, switch=2), ["lift_height"], "set it to curvature or temperature"),
        (wall(), ["lift_interval"], "no second lift"),
        (wall(), ["lift_height", "blocks.lift0.height"], "change the same value"),
        (wall(), ["lift_height", "リフト高さ"], "change the same value"),
        (wall(), ["analysis.duration", "lift_height"], "change the same value"),
        (wall((1, 2, 5), (2, 4, 0)), ["lift_height"], "from the bottom up"),
    ],
)
def test_a_division_that_would_mislead_is_refused(tables, names, cause):
    with pytest.raises(InputError, match=cause):
        planned(tables, *({"input": name, "values": "1, 2"} for name in names))


def test_a_later_event_is_followed_for_as_long():
    tables = wall((1, 2, 0), (2, 4, 7))
    tables["pipes"] = [{"x": 0, "y": 3, "stop": 10, **WATER}]
    tables["surfaces"].append(surface("lift1", film=12, age=2))
    later = option(tables, {"blocks.lift1.cast": 20})
    assert (later["analysis"]["duration"], later["pipes"][0]["stop"]) == (41, 23)
    assert option(tables, {"surfaces[5].age": 12})["analysis"]["duration"] == 38
    assert option(tables, {"pipes[1].stop": 25})["analysis"]["duration"] == 43
    with pytest.raises(ValueError, match="'lift1' would be cast before 'lift0'"):
        option(tables, {"blocks.lift0.cast": 9})


def test_a_form_that_is_drawn_as_a_block_takes_no_mix():
    tables = wall()
    tables["materials"].append({**tables["materials"][0], "name": "low"})
    tables["blocks"].append(block("form", "old", 0.5, 0.52, 1, 4, 12, cast=0))
    tables["analysis"] = {"duration": 28, "stress": "none"}
    found = option(tables, {"mix": "low", "placing_temperature": 30})
    assert [(row["material"], row["temperature"]) for row in found["blocks"][1:]] == [("low", 30), ("old", 12)]
    with pytest.raises(ValueError, match="it is no mix"):
        option(tables, {"mix": "old"})


def test_half_a_solid_is_half_the_joint_spacing():
    tables = changed(wall(), "analysis", geometry="solid", stress="fem")
    del tables["probes"]
    for row in tables["blocks"]:
        row.update(z0=0, z1=5)
    tables["supports"] = [{"block": "all", "side": "front", "type": "symmetry"}]
    assert [row["z1"] - row["z0"] for row in option(tables, {"joint_spacing": 6})["blocks"]] == [3, 3]


@pytest.mark.parametrize(
    ("name", "warning"),
    [
        ("blocks.lift0.height", "different structures"),
        ("ambient.temperature", "the air alone"),
        ("analysis.duration", "how the pour is judged"),
    ],
)
def test_a_path_that_compares_unlike_things_says_so(name, warning):
    assert warning in planned(wall(), {"input": name, "values": "2, 3"}).warnings[0]
