"""A result for each lift. The expected values are from separate finite-volume calculations, unless a test says otherwise."""

import numpy as np
import pytest

from tests.cases import block, changed, probes, solve, surface, wall
from tests.pour import examples
from xlthermal.concrete.restraint import look_up
from xlthermal.files.case import read_tables
from xlthermal.solving import solve_case


def lifts(tables):
    return solve(tables).to_dict()["lifts"]


def test_lifts_come_in_the_order_of_casting_with_their_own_ages():
    tables = examples.three_lifts()
    tables["blocks"].reverse()
    result = solve(tables).to_dict()
    assert [(lift["name"], lift["cast"]) for lift in result["lifts"]] == [(f"lift {n + 1}", 10 * n) for n in range(3)]
    assert all(1 < lift["peak_temperature_age"] < 3 for lift in result["lifts"])
    assert result["summary"]["min_crack_index"] == min(lift["min_crack_index"] for lift in result["lifts"])
    assert result["summary"]["peak_temperature_day"] == pytest.approx(20 + result["lifts"][2]["peak_temperature_age"])


def test_walls_that_do_not_touch_are_two_lifts_though_only_one_is_solved():
    tables = examples.culvert()
    del tables["blocks"][-1]
    left, right = lifts(tables)
    assert (left.pop("name"), right.pop("name")) == ("left", "right")
    assert left == right


@pytest.mark.parametrize("restraint", [{"rn": 0, "rm1": 1}, {"rn": 0, "rm1": 0}, {"rn": 0.6, "rm1": 0.2}])
def test_core_and_surface_indices_are_those_of_probes_all_over_them(restraint):
    """The wall is 1 m thick from y = 1 to 4, so its core is 0.25 m in, and its faces count from 0.5 m off their edges."""
    core = {f"core {x} {y}": (x, y) for x in (0, 0.125, 0.25) for y in np.linspace(1.25, 3.75, 21)}
    faces = {"top": (0, 4), **{f"side {y}": (0.5, y) for y in np.linspace(1.5, 3.5, 21)}}
    tables = {**wall(), "restraint": restraint}
    (lift,) = lifts({**tables, "probes": []})
    read = solve({**tables, "probes": probes(**core, **faces)}).probes
    assert lift["core_index"] == pytest.approx(min(read[name].crack_index.min() for name in core), rel=0.005)
    assert lift["surface_index"] == pytest.approx(min(read[name].crack_index.min() for name in faces), rel=0.005)


def test_a_corner_does_not_hide_the_through_crack_of_a_culvert():
    tables = {**examples.culvert(), "probes": probes(**{str(y): (2.9, y) for y in np.linspace(1, 4.6, 19)})}
    result = solve(tables)
    (lift,) = result.to_dict()["lifts"]
    assert result.summary()["min_crack_index_at"] == "edge" and lift["min_crack_index_age"] < 1.5
    assert lift["core_index"] == pytest.approx(min(h.crack_index.min() for h in result.probes.values()), rel=0.01)
    assert lift["core_index_age"] > 5


def test_half_a_wall_on_a_plane_of_symmetry_has_the_whole_wall_s_values():
    half = wall()
    half["supports"] = [{"block": "all", "side": "left", "type": "symmetry"}]
    for row in half["blocks"]:
        row["x0"] = 0
    assert list(lifts(half)[0].values()) == pytest.approx(list(lifts(wall())[0].values()), abs=1e-3)


def test_a_face_behind_plywood_counts():
    result = solve(examples.wall_in_plywood())
    assert result.difference.value == pytest.approx(29.2, abs=0.2)
    assert result.verdict == "fail"


def test_a_face_against_soil_or_under_a_blanket_counts_and_the_underside_does_not():
    tables = examples.buried_raft()
    assert solve(tables).difference.value == pytest.approx(24.3, abs=0.2)
    tables["supports"] = [{"block": "all", "side": side, "type": "symmetry"} for side in ("left", "right")]
    tables["blocks"] = [{**row, "x0": -4, "x1": 4} for row in tables["blocks"] if row["name"] not in ("left", "right")]
    assert solve(tables).difference.value == pytest.approx(20.9, abs=0.2)


def test_formwork_that_is_drawn_as_a_cast_member_is_no_lift():
    tables = examples.wall_in_plywood()
    for row in tables["blocks"][2:]:
        row.update(role="member", cast=0)
    (lift,) = lifts(tables)
    assert lift["max_difference"] == pytest.approx(29.2, abs=0.2)


def test_a_soffit_counts_behind_its_form_as_behind_the_same_film():
    tables = {**examples.wall_in_plywood(), "blocks": [block("slab", "new", -3, 3, 0, 1, 20, cast=0)]}
    film = 1 / (1 / 14 + 0.012 / 0.15)
    by_film = solve({**tables, "surfaces": [surface(film=1), surface("slab", "bottom", film=film)]})
    tables["blocks"].append(block("form", "plywood", -3, 3, -0.012, 0, 5, role="ground"))
    by_layer = solve({**tables, "surfaces": [surface(film=1), surface("form", "bottom", film=14)]})
    assert by_layer.difference.value == pytest.approx(by_film.difference.value, abs=0.2)


@pytest.mark.parametrize("size", [0.15, 0.3, 0.5])
def test_a_haunch_does_not_move_the_difference(size):
    tables = wall()
    tables["blocks"].append(block("haunch", "new", 0.5, 0.5 + size, 1, 1 + size, 20, cast=0))
    assert solve(tables).difference.value == pytest.approx(solve(wall()).difference.value, abs=0.1)


def test_a_bare_strip_in_an_insulated_face_counts():
    tables = changed(wall(), "analysis", stress="none")
    tables["blocks"][1:] = [
        block(name, "new", -0.5, 0.5, low, high, 20, cast=0)
        for name, low, high in (("wall", 1, 3), ("strip", 3, 3.4), ("cap", 3.4, 4))
    ]
    tables["surfaces"] = [surface(film=1), surface("strip", film=20)]
    assert solve(tables).difference.position[1] == pytest.approx(3.2)


def test_each_lift_has_its_own_switch():
    assert np.nanmin(solve(examples.three_lifts()).probes["second"].crack_index) == pytest.approx(0.67, abs=0.01)


def test_a_lift_switches_at_its_own_peak_and_a_given_day_stays():
    by_peak = solve(changed(examples.three_lifts(), "restraint", switch="temperature")).lifts
    assert [lift.period.switch_day for lift in by_peak] == [lift.extremes["peak_temperature"].day for lift in by_peak]
    by_day = solve(changed(examples.three_lifts(), "restraint", switch=12)).lifts
    assert [lift.period.switch_day for lift in by_day] == [12, 12, 12]


def test_the_table_is_read_with_the_height_cast_so_far():
    tables = {**examples.three_lifts(), "restraint": {"factors": "table", "length": 18}}
    ratio = 4700 * np.sqrt(33 * 28 / (4.5 + 0.95 * 28)) / 1000
    for lift, height in zip(lifts(tables), (1.5, 3, 4.5), strict=True):
        assert (lift["rn"], lift["rm1"], lift["rm2"]) == pytest.approx(look_up("block", 18 / height, ratio))


@pytest.mark.parametrize("day", [21, 0.5])
def test_psi_changes_at_the_lift_s_own_peak_even_if_the_next_comes_before_it(day):
    tables = examples.slab_under_pier()
    tables["blocks"][2]["cast"] = day
    alone = solve({**tables, "blocks": tables["blocks"][:2]}).probes["slab"].stress
    stress = solve(tables).probes["slab"].stress
    before = int(24 * day)
    assert stress[:before] == pytest.approx(alone[:before], abs=0.005)
    assert alone[24 * 20] == pytest.approx(1.374, abs=0.005)


def test_a_warmer_season_is_not_the_peak_for_psi():
    tables = examples.slab_under_pier()
    del tables["blocks"][2]
    tables["ambient"] = {"latitude": 36, "elevation": 0, "amplitude": 0}
    tables["blocks"][1].update(y1=0.3, temperature=8)
    tables["blocks"][0]["temperature"] = 5
    tables["materials"][0]["rise"] = 30
    short, long = (solve(changed(tables, "analysis", start="2026-02-01 10:00", duration=end)) for end in (20, 200))
    assert long.peak.day > 100
    assert long.probes["slab"].stress[:480] == pytest.approx(short.probes["slab"].stress[:480], abs=0.005)


def test_a_thin_precast_panel_is_a_form_and_no_joint():
    tables = examples.wall_in_plywood()
    for row, x0 in zip(tables["blocks"][2:], (-1.06, 1), strict=True):
        row.update(material="old", x0=x0, x1=x0 + 0.06)
    as_ground = solve(tables).difference.value
    for row in tables["blocks"][2:]:
        row["role"] = "member"
    assert solve(tables).difference.value == pytest.approx(as_ground)


@pytest.mark.parametrize("stub", [(1, 1.6, 0.9, 1.1), (-0.15, 0.15, 2, 2.15)], ids=["nib", "kicker"])
def test_a_nib_or_a_kicker_hardly_moves_the_difference(stub):
    """As a fin, it does cool the face beside it a little. Its own tip is over 10 K colder."""
    tables = {**examples.wall_in_plywood(), "surfaces": [surface(film=12)]}
    plain = solve({**tables, "blocks": [block("pier", "new", -1, 1, 0, 2, 20, cast=0)]}).difference.value
    tables["blocks"] = [block("pier", "new", -1, 1, 0, 2, 20, cast=0), block("stub", "new", *stub, 20, cast=0)]
    assert solve(tables).difference.value == pytest.approx(plain, abs=1.5)


def test_half_a_wall_with_an_insulated_cut_has_the_whole_wall_s_values():
    half = wall()
    half["surfaces"].append(surface(side="left", film=0))
    for row in half["blocks"]:
        row["x0"] = 0
    assert list(lifts(half)[0].values()) == pytest.approx(list(lifts(wall())[0].values()), abs=0.01)


def test_the_index_converges_beside_a_re_entrant_corner_within_a_lift():
    tables = examples.wall_on_footing(stress="fem", duration=5)
    del tables["restraint"]
    tables["blocks"][0].update(material="new", cast=0)
    usual, fine = (solve_case(read_tables(tables), fineness=fineness).index.value for fineness in (1, 2))
    assert usual == pytest.approx(fine, rel=0.03)
