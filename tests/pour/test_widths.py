"""Crack width as a check, and the probability of cracking."""

import math

import pytest

from tests.cases import solve, surface
from tests.pour.mixed import in_two_lifts, mixed, sealed, with_keys


def with_bars(bars, **analysis):
    return with_keys(mixed(**analysis), "blocks", 1, bars=bars)


def test_the_width_is_from_the_core_index_and_the_steel_named_passes():
    (lift,) = solve(with_bars("D16@150", width_limit=0.15, width_factor=1.2)).to_dict()["lifts"]
    ratio = 2 * 198.6 / 1500
    assert lift["steel_ratio"] == pytest.approx(ratio)
    assert lift["crack_width"] == pytest.approx(1.2 * (0.141 / ratio - 0.0938) * (1.965 - lift["core_index"]))
    assert (lift["verdict"], lift["crack_probability"]) == ("fail", None)

    sizes = ["D16", "D19", "D22", "D25", "D29"]
    size, spacing = lift["bars_needed"].split("@")
    tried = (f"{sizes[sizes.index(size) - 1]}@{spacing}", lift["bars_needed"])
    assert [solve(with_bars(bars, width_limit=0.15, width_factor=1.2)).verdict for bars in tried] == ["fail", "pass"]


@pytest.mark.parametrize(
    ("bars", "reason"),
    [
        (None, "not every block of 'wall' has bars"),
        ("D16@200", "has 0.199% of steel"),
        ("D32@125", "has 1.27% of steel"),
    ],
)
def test_no_bars_or_steel_outside_the_formulas_range_cannot_pass(bars, reason):
    summary = solve(with_bars(bars, width_limit=1.9)).summary()
    assert summary["verdict"] == "incomplete"
    assert [reason in text for text in summary["verdict_reasons"]] == [True]
    assert (summary["crack_width"] is None) == (bars is None)


def test_one_lift_without_bars_keeps_the_case_from_passing():
    result = solve(with_keys(in_two_lifts(width_limit=0.5), "blocks", 1, bars="D22@125"))
    assert [result.verdict, *(lift.verdict for lift in result.lifts)] == ["incomplete", "pass", "incomplete"]


@pytest.mark.parametrize("duration", [0.5, 2, 4, 6, 9])
def test_a_short_run_never_passes_a_width_that_fails_later(duration):
    final = solve(with_bars("D19@150")).summary()["crack_width"]
    assert solve(with_bars("D19@150", width_limit=0.95 * final, duration=duration)).verdict in ("incomplete", "fail")


def test_the_probability_is_given_only_for_3d_fem_on_the_codes_own_formulas():
    ring = with_keys(
        with_keys(mixed(geometry="ring", stress="fem"), "blocks", 0, x0=2, x1=6), "blocks", 1, x0=3.5, x1=4.5
    )
    ring = {name: rows for name, rows in ring.items() if name not in ("restraint", "probes")}
    (lift,) = solve(ring).to_dict()["lifts"]
    assert lift["crack_probability"] == pytest.approx(1 - math.exp(-((lift["crack_index"] / 0.92) ** -4.29)))
    ring["analysis"]["code"], ring["mixes"][0]["strength"] = "jsce2007", 24
    assert solve(ring).to_dict()["lifts"][0]["crack_probability"] is None


def test_a_lowest_index_at_setting_is_shown_and_not_judged():
    cube = {name: rows for name, rows in sealed().items() if name not in ("restraint", "probes")}
    cube["analysis"].update(geometry="solid", stress="fem", duration=1, target_index=10)
    with_keys(cube, "blocks", 0, x1=1, z0=0, z1=1, temperature=30)
    result = solve({**cube, "ambient": {"temperature": 25}, "surfaces": [surface(cover="steel")]}).to_dict()
    assert result["lifts"][0]["min_crack_index_age"] < 0.75
    assert result["summary"]["crack_index"] > 1.2 * result["summary"]["min_crack_index"]
