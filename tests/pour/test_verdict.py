"""A pass is earned."""

import pytest

from tests.cases import block, changed, solve, surface, wall
from tests.pour import examples
from xlthermal.study.error_check import with_errors


def reasons(tables):
    """Of a case that must be incomplete."""
    result = solve(tables).to_dict()
    assert result["summary"]["verdict"] == "incomplete"
    assert "incomplete" in [lift["verdict"] for lift in result["lifts"]]
    return " | ".join(result["summary"]["verdict_reasons"])


@pytest.mark.parametrize("duration", [0.3, 1, 2, 3, 4, 5, 7, 8])
def test_a_run_that_ends_before_the_wall_cracks_does_not_pass(duration):
    """By finite volumes the index is 1.22 after 7 days, and 0.95 after 28."""
    assert "run longer" in reasons(examples.wall_on_footing(duration=duration, target_index=1.0))


@pytest.mark.parametrize(("duration", "target", "verdict"), [(28, 1.0, "fail"), (28, 0.9, "pass"), (14, 0.9, "pass")])
def test_a_run_that_is_long_enough_is_judged(duration, target, verdict):
    summary = solve(examples.wall_on_footing(duration=duration, target_index=target)).summary()
    assert (summary["verdict"], summary["verdict_reasons"]) == (verdict, [])


def test_shrinkage_that_goes_on_after_the_end_stops_a_pass():
    tables = examples.wall_on_footing()
    tables["materials"][0].update(shrinkage="series", drying_from=7, amount1=3e-4, rate1=0.01)
    at_end, later = (solve(changed(tables, "analysis", duration=end)).index.value for end in (28, 56))
    assert "still falling" in reasons(changed(tables, "analysis", target_index=(at_end + later) / 2))


@pytest.mark.parametrize("limit", [{"temperature_limit": 90}, {"difference_limit": 60}])
def test_a_temperature_that_still_rises_does_not_pass(limit):
    assert "still" in reasons(examples.wall_on_footing(duration=1, **limit))
    assert solve(examples.wall_on_footing(duration=3, **limit)).verdict == "pass"


def test_heat_that_has_not_begun_does_not_pass():
    tables = examples.wall_on_footing(duration=1, temperature_limit=30)
    tables["materials"][0]["delay"] = 1.5
    assert "less than half its heat" in reasons(tables)


def test_stripping_after_the_end_stops_a_pass_of_the_difference():
    tables = examples.wall_on_footing(duration=5, stress="none", difference_limit=15)
    tables["surfaces"][2:] = [surface("wall", film=1), surface("wall", film=25, age=5)]
    assert "changes on day 5" in reasons(tables)
    assert solve(changed(tables, "analysis", duration=10)).verdict == "fail"


def test_a_difference_that_was_not_computed_does_not_pass():
    tables = examples.wall_on_footing(stress="none", difference_limit=20, temperature_limit=70)
    around = [("left", -2, -0.5, 1, 4), ("right", 0.5, 2, 1, 4), ("cap", -2, 2, 4, 5)]
    tables["blocks"] += [block(name, "old", *edges, 20) for name, *edges in around]
    assert "was not computed" in reasons(tables)


def test_the_table_cannot_pass_a_wall():
    """As a solid, this wall has 1.53 at mid-length."""
    for tables in (examples.wall_on_rock(), examples.wall_on_footing_and_gravel(12, "table")):
        assert "use FEM" in reasons(changed(tables, "analysis", target_index=0.3))
        assert any("use FEM" in line for line in solve(tables).to_dict()["warnings"])
    assert solve(changed(examples.wall_on_rock(), "analysis", target_index=2.5)).verdict == "fail"


def test_the_table_passes_a_wide_slab_by_more_than_its_error():
    index = solve(examples.slab_on_rock()).index.value
    assert solve(changed(examples.slab_on_rock(), "analysis", target_index=index / 1.5)).verdict == "pass"
    assert "table's error" in reasons(changed(examples.slab_on_rock(), "analysis", target_index=index / 1.1))


def test_identified_factors_cannot_pass_what_their_own_solid_fails():
    """A separate run as a solid gave 1.53 at mid-length, and 1.16 near an end."""
    tables = changed(examples.wall_on_rock(factors="identified"), "analysis", target_index=1.25, judged_at="anywhere")
    result = solve(tables)
    assert result.index.value > 1.25 and result.verdict == "incomplete"
    assert result.lifts[0].fem_index[:2] == pytest.approx((1.53, 1.16), rel=0.05)


def test_a_switch_after_the_cooling_cannot_pass_what_an_earlier_one_fails():
    tables = {**wall(), "restraint": {"rn": 0.1, "rm1": 0.6, "rm2": 1.4}, "probes": []}
    tables["blocks"][1].update(x0=-0.25, x1=0.25, temperature=35)
    late, early = (solve(changed(tables, "restraint", switch=s)).index.value for s in ("curvature", "temperature"))
    assert f"is {early:.2f}" in reasons(changed(tables, "analysis", target_index=(late + early) / 2))


def test_members_apart_and_early_frost_are_outside_the_methods():
    tables = examples.wall_on_footing(target_index=0.1)
    assert "freezes" in reasons({**tables, "ambient": {"temperature": -15}})
    tables["blocks"].append(block("apart", "new", 5, 6, 0, 1, 20, cast=0))
    assert "are not all joined to each other" in reasons(tables)


def test_a_value_within_its_estimated_error_of_the_limit_does_not_pass():
    tables = examples.wall_on_footing(stress="none")
    result = solve(changed(tables, "analysis", temperature_limit=solve(tables).peak.value + 1e-6))
    assert (result.verdict, with_errors(result).verdict) == ("pass", "incomplete")


def test_drying_that_starts_at_the_end_stops_a_pass():
    tables = examples.wall_on_footing(target_index=0.8)
    tables["materials"][0].update(shrinkage="series", drying_from=28, amount1=4e-4, rate1=0.02)
    assert "starts to dry on day 28" in reasons(tables)
    assert solve(changed(tables, "analysis", duration=120)).verdict == "fail"


def test_a_cold_season_after_the_end_is_told():
    tables = {**examples.wall_on_footing(), "ambient": {"latitude": 36, "elevation": 0, "amplitude": 0}}
    for start, is_told in (("2026-09-10 10:00", True), ("2026-04-10 10:00", False)):
        lines = solve(changed(tables, "analysis", start=start)).to_dict()["warnings"]
        assert any("the air cools by" in line for line in lines) == is_told
