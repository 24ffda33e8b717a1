"""Heat and strength that depend on temperature. All tests and readings here are synthetic."""

import numpy as np
import pytest
from scipy.integrate import quad, solve_ivp

from tests.cases import CONCRETE, block, changed, faults, gaps, ordinary, probes, solve, surface, wall, warnings
from tests.validation.hydration import warmed_wall
from xlthermal.concrete.heat import adiabatic_rise
from xlthermal.fem import stepping
from xlthermal.files.case import read_tables
from xlthermal.solving import solve_case
from xlthermal.templates import hydration

CURVES = [(10, 52.0, 0.55, 0.3, 1.3), (20, 49.0, 1.0, 0.2, 1.2), (35, 44.0, 2.2, 0.1, 1.0)]
KEYS = ("temperature", "rise", "rate", "delay", "shape")
CEMENT = {"cement": 400, "total_heat": 450, "ultimate_degree": 0.8, "activation": 4500, "reference_temperature": 22}
COMPLETE = 400 * 450e3 / (1102 * 2312)


def insulated(placed, tests=(), duration=10, **heat):
    return {
        "analysis": {"duration": duration, "stress": "none"},
        "materials": [{"name": "mix", **CONCRETE, **heat}],
        "tests": [{"material": "mix", **test} for test in tests],
        "blocks": [block("cube", "mix", 0, 1, 0, 1, placed, cast=0)],
        "surfaces": [surface(film=0)],
        "probes": probes(core=(0.5, 0.5)),
    }


def core(tables):
    result = solve(tables)
    return result.days, result.probes["core"].temperature


def as_curves(curves=CURVES):
    return [dict(zip(KEYS, curve, strict=False)) for curve in curves]


def as_readings(step, noise=0.0, end=10):
    rng, ages = np.random.default_rng(1), np.arange(0, end + 1e-9, step)
    return [
        {"temperature": placed, "age": age, "rise": round(rise + rng.normal(0, noise), 1)}
        for placed, *curve in CURVES
        for age, rise in zip(ages.tolist(), adiabatic_rise(ages, *curve).tolist(), strict=True)
    ]


@pytest.mark.parametrize("curve", CURVES)
@pytest.mark.parametrize(
    "tests", [as_curves(), as_readings(1 / 12), as_readings(1 / 48, 0.05)], ids=["curves", "readings", "noisy"]
)
def test_an_insulated_block_replays_each_test(tests, curve):
    days, temperature = core(insulated(curve[0], tests, heat="tests"))
    assert abs(temperature - curve[0] - adiabatic_rise(days, *curve[1:])).max() < 0.3


@pytest.mark.parametrize(
    "heat", [{"heat": "adiabatic"}, {"heat": "arrhenius", "test_temperature": 20, "activation": 5000}]
)
def test_a_delayed_and_shaped_curve_is_replayed(heat):
    days, temperature = core(insulated(20, **heat, rise=50, rate=1.2, delay=0.23, shape=1.6))
    assert abs(temperature - 20 - adiabatic_rise(days, 50, 1.2, 0.23, 1.6)).max() < 0.05


def factor(activation, temperature, reference):
    return np.exp(activation * (1 / (reference + 273.15) - 1 / (temperature + 273.15)))


def integrated(rate, days, start=0.0):
    return solve_ivp(lambda _, y: rate(y), (0, days[-1]), [start], t_eval=days, rtol=1e-9, atol=1e-11).y[0]


def arrhenius_rise(placed, days):
    return integrated(lambda rise: (50 - rise) * factor(5000, placed + rise, 20 + rise), days)


@pytest.mark.parametrize("placed", [5, 35])
def test_arrhenius_heat_follows_its_equation(placed):
    days, temperature = core(insulated(placed, heat="arrhenius", rise=50, rate=1, test_temperature=20, activation=5000))
    assert abs(temperature - placed - arrhenius_rise(placed, days)).max() < 0.05


def test_schindler_heat_follows_its_equation():
    def rise(age):
        return COMPLETE * 0.8 * np.exp(-((0.6 / np.maximum(age, 1e-9)) ** 0.9))

    days, temperature = core(insulated(15, heat="schindler", **CEMENT, tau=14.4, beta=0.9))
    assert abs(temperature - 15 - rise(integrated(lambda age: factor(4500, 15 + rise(age), 22), days))).max() < 0.1


def test_affinity_heat_follows_its_equation():
    def rate(a):
        return 20 * (1e-3 / 0.8 + a) * (0.8 - a) * np.exp(-6 * a / 0.8) * factor(4500, 25 + COMPLETE * a, 22)

    days, temperature = core(insulated(25, heat="affinity", **CEMENT, b1=20, b2=1e-3, eta=6))
    assert abs(temperature - 25 - COMPLETE * integrated(rate, days)).max() < 0.1


def test_tests_of_an_arrhenius_mix_give_back_its_wall():
    ages = np.geomspace(0.02, 20, 60)
    tables = warmed_wall()
    tables["materials"][1].update(rise=50, rate=1)
    expected = solve(tables)
    tables["materials"][1] = {"name": "new", **CONCRETE, "fc91": 31.6, "heat": "tests"}
    tables["tests"] = [
        {"material": "new", "temperature": placed, "age": age, "rise": rise}
        for placed in (10, 30)
        for age, rise in zip(ages, arrhenius_rise(placed, ages), strict=True)
    ]
    kelvin, stress = gaps(solve(tables), expected)
    assert kelvin < 0.15 and stress < 0.01


def test_steps_agree_with_the_exact_march_under_lifts_a_swing_and_held_faces():
    for seed in (1, 3, 5):
        tables = ordinary(seed)
        exact = solve(tables)
        tables["materials"][1].update(heat="arrhenius", activation=0, test_temperature=20)
        kelvin, stress = gaps(solve(tables), exact)
        assert kelvin < 0.1 and stress < 0.005


@pytest.mark.parametrize("thickness", [1.0, 0.5])
def test_the_papers_finding_holds(thickness):
    usual, dependent = (solve(hydration.wall(thickness, flag)) for flag in (False, True))
    assert dependent.peak.value < usual.peak.value
    assert dependent.probes["core"].crack_index.min() < usual.probes["core"].crack_index.min()


def held_fast(age, **material):
    """Fully restrained and insulated, so that stress is minus the integral of E α dT."""
    tables = insulated(20, heat="adiabatic", rise=40, rate=1, fc91=30, **material)
    return {**changed(tables, "analysis", stress="cp", age=age), "restraint": {"rn": 1, "rm1": 1}}


def maturity(day):
    return (70 * day - 40 * (1 - np.exp(-day))) / 30


def test_the_jci_forms_follow_the_effective_age():
    forms = {"tensile_factor": 0.13, "tensile_power": 0.85, "modulus_factor": 6300, "modulus_power": 0.45}
    psi = {"psi_early": 0.42, "psi_late": 0.65, "psi_from": 2, "psi_span": 1}
    history = solve(held_fast("maturity", **forms, **psi, setting_age=0.3)).probes["core"]

    def fc(day):
        age = max(maturity(day) - 0.3, 0)
        return 30 * age / (4.5 + 0.95 * age)

    def rate(day):
        return -np.interp(maturity(day), (2, 3), (0.42, 0.65)) * 6300 * fc(day) ** 0.45 * 40e-5 * np.exp(-day)

    assert history.tensile_strength[120] == pytest.approx(0.13 * fc(5) ** 0.85, rel=1e-3)
    assert history.stress[120] == pytest.approx(quad(rate, 0, 5, limit=200)[0], rel=0.005)


def test_psi_can_change_from_the_peak():
    tables = wall()
    tables["materials"][1].update(psi_early=0.42, psi_late=0.65, psi_span=1, psi_from="peak")
    result = solve(changed(tables, "analysis", time_step=0.25))
    tables["materials"][1]["psi_from"] = result.peak.day
    assert gaps(result, solve(changed(tables, "analysis", time_step=0.25)))[1] < 0.003


@pytest.mark.parametrize(
    ("tests", "cause"),
    [
        ([], "two or more placing temperatures"),
        (as_curves(CURVES[:1]), "two or more placing temperatures"),
        (as_curves([(20, 50, 1), (20, 48, 1.5)]), "more than one test at 20 °C"),
        (as_curves([(20, 50, 1), (20.5, 48, 1.5)]), "at least 2 K apart"),
        (as_curves([(10, 50, 1.5), (30, 50, 0.5)]), "no faster than the colder"),
        (
            [{**row, "rise": row["rise"] + row["temperature"]} for row in as_readings(1)],
            "above the placing temperature",
        ),
        ([{**row, "rise": row["rise"] - row["age"]} for row in as_readings(1)], "not adiabatic"),
        (as_readings(4), "five readings or more"),
        ([{"temperature": 20, "rise": 50}], "give age for a reading or rate for a curve"),
    ],
)
def test_tests_that_identify_nothing_are_refused(tests, cause):
    (line,) = faults(insulated(20, tests, heat="tests"))
    assert line.startswith("tests") and cause in line


def test_tests_that_stop_early_are_flagged():
    assert any("no heat past" in line for line in warnings(insulated(20, as_readings(0.1, end=2), heat="tests")))


def test_a_solve_that_does_not_converge_gives_no_result(monkeypatch):
    monkeypatch.setattr(stepping, "TOLERANCE", -1.0)
    (line,) = faults(warmed_wall())
    assert "does not converge on day 0" in line


def test_a_finer_solve_confirms_the_default():
    read = read_tables(hydration.wall(0.5, True))
    kelvin, stress = gaps(solve_case(read), solve_case(read, fineness=3))
    assert kelvin < 0.15 and stress < 0.01
