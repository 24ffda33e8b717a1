from itertools import product

import numpy as np
import pytest
from structuralcodes.codes import ec2_2004 as ec2

from tests.cases import CONCRETE, block, changed, faults, gaps, probes, solve, surface, wall, warnings
from xlthermal import udfs

E28, AIR = 30_000, (60, 0.2)
CREEPING = {"creep": "ueda", "humidity": 70, "notional_thickness": 0.8}


def rising(age, *terms):
    return sum(amount * (1 - np.exp(-rate * age)) for amount, rate in terms)


def closed_form(age, loaded):
    """Eq. 4 to 13 with the paper's tables for normal cement and 20 cm: elastic, delayed, rapid and slow, times E28."""
    ratio = rising(loaded, (0.876, 0.43), (0.196, 0.034), (0.06, 0.0023))
    rapid, later = 0.8 / ratio**0.5 * (1 - 0.69 * ratio), max(age - loaded - 1, 0)
    clock = rising(np.array([1, 1 + later]) + loaded, (0.458, 0.159), (0.604, 0.00836), (0.488, 0.00072))
    delayed = 0.4 * (0.28 + rising(later, (0.2285, 0.0502), (0.4915, 0.00499)))
    return [ratio**-0.5, delayed, rapid, (4.528 - 0.0363 * 60 - rapid / 1.55) * (clock[1] - clock[0])]


def parts(ages, stresses):
    return np.array(udfs.XT_CREEP_STRAIN(ages, stresses, E28, *AIR, None, "parts")) * E28


def test_constant_load_matches_the_closed_form_whatever_the_steps():
    ages = [7, 7.3, 7.9, 8, 8.5, 20, 400, 10_000]
    expected = np.array([closed_form(age, 7) for age in ages[1:]])
    assert parts(ages, [-1] * 8)[1:] == pytest.approx(-expected)
    assert np.ravel(udfs.XT_CREEP_COEFFICIENT(ages[1:], 7, *AIR)) == pytest.approx(expected[:, 1:].sum(axis=1))


def test_unloading_recovers_only_the_elastic_and_delayed_parts():
    _, loaded, after = parts([28, 100, 50_000], [1, 0, 0])
    assert after == pytest.approx([closed_form(0, 28)[0] - closed_form(0, 100)[0], 0, *loaded[2:]], abs=1e-12)


def test_reloading_adds_rapid_flow_only_above_the_earlier_stress():
    rapid = parts([7, 20, 30, 40, 50], [2, 0, 2, 3, 3])[:, 2]
    assert np.diff(rapid) == pytest.approx([2 * closed_form(0, 7)[2], 0, 0, closed_form(0, 40)[2]])


def test_relaxation_and_creep_invert_each_other():
    rng = np.random.default_rng(0)
    ages, stresses = 3 + np.cumsum(rng.exponential(2, 60)), rng.normal(-3, 4, 60)
    strains = udfs.XT_CREEP_STRAIN(ages, stresses, E28, *AIR)
    assert np.ravel(udfs.XT_RELAXATION(ages, strains, E28, *AIR))[:-1] == pytest.approx(stresses[:-1], abs=1e-8)


def test_halving_the_steps_of_a_relaxation_changes_it_by_under_a_percent():
    def relaxed(count):
        ages = np.append(14, 14 + np.logspace(-1, 3, 4 * count + 1))
        return np.ravel(udfs.XT_RELAXATION(ages, np.full(len(ages), 1e-4), E28, *AIR))[: -1 : count // 10]

    assert abs(relaxed(10) - relaxed(20)).max() < 0.01 * relaxed(10)[0]


@pytest.mark.parametrize(
    ("arguments", "start"),
    [
        (([7, 8], [1, 1], E28, 39, 0.2), "#NUM! humidity"),
        (([7, 8], [1, 1], E28, 60, 20), "#NUM! thickness"),
        (([8, 7], [1, 1], E28, *AIR), "#NUM! ages"),
        (([0, 7], [1, 1], E28, *AIR), "#NUM! ages"),
    ],
)
def test_bad_input_is_refused(arguments, start):
    assert udfs.XT_CREEP_STRAIN(*arguments).startswith(start)


def test_a_high_stress_is_flagged_against_the_strength_at_its_age():
    rows = udfs.XT_CREEP_STRAIN([2, 28], [-12, -12], E28, *AIR, strength=30)
    assert [bool(row[1]) for row in rows] == [True, False]


@pytest.mark.parametrize(
    ("fck", "humidity", "size", "cement"), list(product((20, 60), (50, 95), (80, 250, 900), "SNR"))
)
def test_eurocode_agrees_with_structuralcodes(fck, humidity, size, cement):
    fcm, given = fck + 8, (fck, humidity, size / 1000, cement)
    notional = ec2.phi_0(
        ec2.phi_RH(size, fcm, humidity, ec2.alpha_1(fcm), ec2.alpha_2(fcm)),
        ec2.beta_fcm(fcm),
        ec2.beta_t0(ec2.t0_adj(7, ec2.alpha_cement(cement))),
    )
    creep = ec2.phi(notional, ec2.beta_c(7, 300, ec2.beta_H(size, fcm, humidity, ec2.alpha_3(fcm))))
    assert udfs.XT_EN1992_CREEP(300, 7, *given) == pytest.approx(creep)
    basic = ec2.eps_cd_0(ec2.alpha_ds1(cement), ec2.alpha_ds2(cement), fcm, ec2.beta_RH(humidity))
    drying = ec2.eps_cd(ec2.beta_ds(300, 7, size), ec2.k_h(size), basic)
    assert udfs.XT_EN1992_SHRINKAGE(300, 7, *given) == pytest.approx(
        drying + ec2.eps_ca(ec2.beta_as(300), ec2.eps_ca_inf(fck))
    )


def test_a_series_fits_the_eurocodes_curve():
    ages = np.geomspace(1, 10_000, 30)
    curve = np.ravel(udfs.XT_EN1992_SHRINKAGE(ages, 0, 30, 60, 0.2))
    assert np.ravel(udfs.XT_SHRINKAGE(ages, udfs.XT_SERIES_FIT(ages, curve))) == pytest.approx(
        curve, abs=0.02 * curve[-1]
    )


def held(stress, duration, **material):
    mix = {"name": "m", **CONCRETE, "poisson": 0, "fc91": 30, **material}
    return {
        "analysis": {"duration": duration, "stress": stress, "output_step": 24},
        **(
            {"restraint": {"rn": 1, "rm1": 1}}
            if stress == "cp"
            else {"supports": [{"block": "b", "side": "all", "type": "fixed"}]}
        ),
        "materials": [mix],
        "blocks": [block("b", "m", 0, 1, 0, 1, 20, cast=0)],
        "surfaces": [surface(film=0)],
        "probes": probes(p=(0.5, 0.5)),
    }


@pytest.mark.parametrize("stress", ["cp", "fem"])
def test_a_held_block_that_shrinks_relaxes_as_the_worksheet_function_says(stress):
    """From 28 days on, and with these a and b, the material's modulus is close to the creep model's own."""
    series = {"shrinkage": "series", "drying_from": 28, "amount1": 2e-4, "rate1": 0.05}
    history = solve(held(stress, 400, **CREEPING, **series, a=5.6, b=0.8)).probes["p"].stress_z
    ages = 28 + np.append(0, np.geomspace(0.01, 372, 600))
    relaxed = np.ravel(udfs.XT_RELAXATION(ages, udfs.XT_SHRINKAGE(ages - 28, [[2e-4, 0.05]]), 4700 * 30**0.5, 70, 0.8))
    days = [30, 40, 80, 200, 400]
    assert history[days] == pytest.approx(np.interp(days, ages[1:], relaxed[:-1]), rel=0.02)


def test_shrinkage_without_creep_sums_its_increments():
    ages = np.linspace(0.3, 20, 20_001)
    moduli = np.ravel(udfs.XT_MODULUS(udfs.XT_COMPRESSIVE(ages, 30, None, None, 0.3), ages))
    exact = (moduli[1:] + moduli[:-1]) / 2 @ np.diff(np.ravel(udfs.XT_AUTOGENOUS_SHRINKAGE(ages, 0.35, 0.3)))
    history = solve(held("cp", 20, shrinkage="autogenous", water_cement=0.35, setting_age=0.3)).probes["p"]
    assert history.stress[-1] == pytest.approx(exact, rel=0.01)


def creeping_wall(**analysis):
    tables = changed(wall(), "analysis", **analysis)
    tables["materials"][1].update(CREEPING)
    return tables


def test_creep_in_the_wall_does_not_depend_on_the_steps():
    tables = changed(creeping_wall(age="maturity"), "restraint", rn=0.3, rm1=0.7, rm2=1.2)
    usual, fine = solve(tables), solve(changed(tables, "analysis", time_step=0.25))
    assert gaps(usual, fine)[1] < 0.01
    assert usual.index.value == pytest.approx(fine.index.value, rel=0.01)


def test_fem_and_cp_creep_alike_in_a_free_bar():
    tables = {
        **changed(creeping_wall(stress="fem"), "restraint", rm1=0, rm2=0),
        "probes": probes(core=(0, 2), top=(0, 3.8)),
    }
    for material in tables["materials"]:
        material["poisson"] = 0
    result = solve(tables)
    for name, history in result.probes.items():
        assert history.stress_z == pytest.approx(result.cp.probes[name].stress, abs=0.05)


def test_creep_replaces_psi_and_says_where_it_is_stretched():
    tables = creeping_wall()
    plain = solve(tables)
    tables["materials"][1]["psi_early"] = 0.1
    assert solve(tables).index == plain.index
    assert [line.split(":")[0] for line in warnings(tables)[:2]] == ["materials[2].psi_early", "materials[2].creep"]
    tables["materials"][1]["humidity"] = 20
    assert "at least 40" in faults(tables)[0]
    hot = held("cp", 5, **CREEPING, heat="adiabatic", rise=90, rate=0.5, expansion=1.9e-5)
    assert any("half the strength" in line for line in warnings(hot))
