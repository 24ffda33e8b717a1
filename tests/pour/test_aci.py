import math

import numpy as np
import pytest

from tests.cases import block, changed, faults, probes, solve, surface
from tests.pour.abroad import us_slab, with_mix
from xlthermal.files.case import read_tables
from xlthermal.study import parameters


def fahrenheit(celsius):
    return 1.8 * celsius + 32


def test_the_difference_is_that_of_probes_at_the_core_and_the_sensors_depth():
    tables = {**us_slab(sensor_depth="6 in"), "probes": probes(core=(1, 0), sensor=(1, 1.524 - 0.1524))}
    result = solve(tables)
    read = result.probes["core"].temperature - result.probes["sensor"].temperature
    assert result.summary()["max_difference"] == pytest.approx(read.max(), abs=0.1)


def test_blank_limits_are_those_of_aci_301_in_the_reports_units():
    assert [check.limit for check in solve(us_slab(units="si")).checks[:3]] == [None, 70, 19]
    assert [check.limit for check in solve(us_slab()).checks[:3]] == [
        None,
        pytest.approx(128 / 1.8),
        pytest.approx(35 / 1.8),
    ]


def test_a_step_passes_what_the_fixed_limit_fails_but_only_from_its_age():
    limits = {"temperature_limit": "185 °F"}
    assert solve(us_slab(**limits)).checks[2].verdict == "fail"
    assert solve(us_slab(**limits, difference_steps="70 °F from 7 days")).checks[2].verdict == "pass"
    late = solve(us_slab(**limits, difference_steps="70 °F from 12 days"))
    assert (late.verdict, late.checks[2].limit) == ("fail", pytest.approx(35 / 1.8))


def test_each_answer_passes_and_the_next_bolder_one_fails():
    def slab(uncovered, placed):
        return us_slab(uncovered, f"{placed} °F", duration=60)

    (plan,) = solve(slab(57, 55)).to_dict()["plan"]
    warmest, day = round(fahrenheit(plan["warmest_placing"])), plan["earliest_uncovering"]
    assert [solve(slab(57, placed)).verdict for placed in (warmest, warmest + 1)] == ["pass", "incomplete"]
    assert [solve(slab(age, 55)).verdict for age in (day, day - 1)] == ["pass", "fail"]


def test_with_no_tested_curve_a_peak_passes_only_with_8_k_in_hand():
    tested = with_mix(us_slab(), rise=45, rate=1, test_temperature=20)
    for tables, verdicts in ((us_slab(), ["incomplete", "pass"]), (tested, ["pass", "pass"])):
        limits = solve(tables).peak.value + np.array([7.9, 8.1])
        assert [
            solve(changed(tables, "analysis", temperature_limit=one)).checks[1].verdict for one in limits
        ] == verdicts


def test_each_face_keeps_its_cover_until_the_core_is_near_the_air():
    """The top is bared on day 3, long before the sides."""
    tables = us_slab(stripped=3)
    tables["surfaces"] += [surface(side="sides", cover="foam"), surface(side="sides", cover="bare", age=28)]
    result = solve({**tables, "probes": probes(**{str(y): (1, y) for y in np.linspace(0, 1, 11)})})
    core = max(probe.temperature[72] for probe in result.probes.values())
    assert result.summary()["core_over_air"] == pytest.approx(core - 28 / 1.8, abs=0.1)
    assert result.checks[3].verdict == "fail"


def test_no_answer_is_given_where_nothing_passes():
    (plan,) = solve(us_slab(stripped=3, duration=6)).to_dict()["plan"]
    assert (plan["warmest_placing"], plan["earliest_uncovering"]) == (None, None)


def test_covers_that_come_off_after_the_end_cannot_pass():
    assert solve(us_slab(stripped=40, placed="50 °F")).verdict == "incomplete"


def test_maturity_and_strength_at_a_steady_temperature_are_the_closed_forms():
    tables = with_mix(us_slab(stripped=5, placed=10, duration=8, sensor_depth=0), fc7="3000 psi")
    tables["surfaces"] = [surface(film=0), surface(side="top", film=1e6), surface(side="top", film=2e6, age=5)]
    (lift,) = solve(changed(tables, "ambient", temperature=10)).to_dict()["lifts"]
    age = 5 * math.exp(5000 * (1 / 296.15 - 1 / 283.15))
    a, b = np.linalg.solve([[1, 7], [1, 28]], [7 / 3000, 28 / 5000])
    assert lift["stripping_maturity"] == pytest.approx(10 * 5 * 24, rel=1e-3)
    assert lift["stripping_strength"] == pytest.approx(age / (a + b * age) / 145.038, rel=1e-3)


def test_the_air_swings_about_its_mean_and_is_warmest_at_three():
    result = solve(changed(us_slab(duration=1), "ambient", temperature=10, daily_range=8))
    assert (result.air[8], result.air[20]) == pytest.approx((14, 6))  # from 07:00


def test_a_mill_certificate_replaces_the_types_value():
    """C3S for C2S adds (500 − 260) kJ/kg for each part."""
    plain, own = (
        solve(with_mix(us_slab(duration=1), **keys)).case.materials[0] for keys in ({}, {"c3s": 65.2, "c2s": 8})
    )
    assert own.total_heat - plain.total_heat == pytest.approx(0.05 * 240)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        (us_slab(difference_limit=35), "35 K is 63 °F"),
        (us_slab(temperature_limit=160), "160 °C is 320 °F"),
        (us_slab(placed=70), "blocks[1].temperature: 70 °C is outside"),
        (us_slab(difference_steps="45 from 2"), "with its units"),
        (us_slab(difference_steps="45 °F from 7 d; 60 °F from 48 h"), "later than the one before"),
        (us_slab(target="allow"), "aci has no targets"),
        (with_mix(us_slab(), fly_ash=25), "mixes[1].ash_class: a value is needed"),
        (with_mix(us_slab(), fly_ash=50, ash_class="F"), "50 % is outside the model's 0 to 35"),
        (with_mix(us_slab(), fly_ash=30, slag=60, ash_class="F"), "90% of the binder together"),
        (with_mix(us_slab(), cement_type="CEM I"), "it is a cement of ciria"),
        (with_mix(us_slab(), c3s=30), "the compounds add up to"),
    ],
)
def test_bad_input_is_refused_with_its_cause(tables, message):
    (fault,) = faults(tables)
    assert message in fault


def test_a_limit_holds_to_its_last_moment_whatever_the_time_steps():
    tables = us_slab(stripped=0.01, duration=4, difference_steps="90 °F from 0.93 days")
    assert solve(tables).checks[2].extreme.day == pytest.approx(0.93)


@pytest.mark.slow
def test_a_lift_that_passes_on_a_warm_one_below_may_be_placed_at_least_as_warm():
    tables = us_slab(duration=40, units="si", temperature_limit=85)
    tables["blocks"] = [
        block("base", "mix", -1.425, 1.425, -0.8, 0, 15, cast=0),
        block("wall", "mix", -0.6, 0.6, 0, 4, 20, cast=5),
    ]
    tables["ambient"] = {"temperature": 15}
    tables["surfaces"] = [
        surface(cover="blanket"),
        surface("wall", "sides", cover="plywood + foam"),
        surface(cover="bare", age=9),
        surface("wall", "sides", cover="plywood + foam"),
        surface("wall", "top", cover="blanket"),
        surface("wall", cover="bare", age=30),
    ]
    found = solve(tables).to_dict()
    assert [lift["verdict"] for lift in found["lifts"]] == ["fail", "pass"]
    assert found["plan"][1]["warmest_placing"] >= 20


@pytest.mark.parametrize("steps", ["45°F after 48h", "４５℉ from 2日", "25 K @ 2 d;"])
def test_a_step_may_be_typed_in_several_ways(steps):
    assert solve(us_slab(duration=1, difference_steps=steps)).members[0].assessment.steps[1] == pytest.approx((2, 25))


def test_a_tested_curve_can_be_fitted():
    read = read_tables(with_mix(us_slab(), rise=40, rate=1, test_temperature=20))
    assert [one.key for one in parameters.chosen(read.layout, ["heat"])] == ["rise", "rate"]
