"""Creep by Model Code 2010, beside structuralcodes."""

import numpy as np
import pytest
from structuralcodes.codes import mc2010

from tests.cases import CONCRETE, block, changed, faults, probes, solve, surface
from tests.pour.test_laboratory import wall_of
from xlthermal import udfs
from xlthermal.concrete import model_code

CLASSES = {"slow": "32.5 N", "normal": "42.5 N", "rapid": "52.5 R"}


def their_coefficient(age, loaded, fcm, humidity, thickness, cement):
    adjusted, size = mc2010.t0_adj(loaded, CLASSES[cement]), 1000 * thickness
    basic = mc2010.phi_bc(mc2010.beta_bc_fcm(fcm), mc2010.beta_bc_t(age, loaded, adjusted))
    growth = mc2010.beta_dc_t(age, loaded, mc2010.beta_h(size, mc2010.alpha_fcm(fcm)), mc2010.gamma_t0(adjusted))
    factors = mc2010.beta_dc_fcm(fcm), mc2010.beta_dc_RH(humidity, size), mc2010.beta_dc_t0(adjusted)
    return basic + mc2010.phi_dc(*factors, growth)


@pytest.mark.parametrize("cement", CLASSES)
@pytest.mark.parametrize("concrete", [(28, 50, 0.15), (58, 80, 1.5), (40, 100, 0.5)])
def test_the_cell_and_the_chain_agree_with_structuralcodes(concrete, cement):
    durations = np.array([0.1, 1, 7, 90, 3000])
    for loaded in (1, 3, 28, 365):
        theirs = np.array([their_coefficient(loaded + days, loaded, *concrete, cement) for days in durations])
        assert [udfs.XT_MC2010_CREEP(loaded + days, loaded, *concrete, cement) for days in durations] == pytest.approx(
            theirs
        )
        at_once, *units = model_code.kelvin_chain(*concrete)[:, model_code.chain_column(np.array(loaded), cement)]
        ours = at_once - np.expm1(-durations[:, None] / model_code.RETARDATION_TIMES) @ units
        assert ours == pytest.approx(theirs, rel=0.01, abs=0.003)


def shrinking_bar(method):
    """Synthetic. It is held along its length, and shrinks from its second day."""
    creep = {"creep": "mc2010", "humidity": 60, "notional_thickness": 0.2}
    series = {"shrinkage": "series", "drying_from": 2, "amount1": 2e-4, "rate1": 0.2}
    ends = [{"block": "bar", "side": side, "type": "roller"} for side in ("front", "back")]
    return {
        "analysis": {"duration": 28, "stress": method, **({"geometry": "solid"} if method == "fem" else {})},
        **({"supports": ends} if method == "fem" else {"restraint": {"rn": 1, "rm1": 1}}),
        "materials": [{"name": "mix", **CONCRETE, "poisson": 0.2, "fc91": 45, **creep, **series}],
        "blocks": [
            block("bar", "mix", 0, 0.3, 0, 0.3, 20, cast=0, **({"z0": 0, "z1": 0.3} if method == "fem" else {}))
        ],
        "surfaces": [surface(film=0)],
        "probes": probes(core=(0.1, 0.1, 0.1) if method == "fem" else (0.1, 0.1)),
    }


def superposed(times, loaded_compliance, strains):
    """The stress that gives some strains, by summing the whole history at every step."""
    middles, changes = (times[1:] + times[:-1]) / 2, np.zeros(len(times) - 1)
    compliances = np.zeros((len(middles), len(middles)))
    for step, middle in enumerate(middles):
        compliances[step:, step] = loaded_compliance(times[step + 1 :], middle)
    changes = np.linalg.solve(compliances, strains[1:] - strains[0])
    return np.append(0.0, np.cumsum(changes))


@pytest.mark.parametrize("method", ["cp", "fem"])
def test_a_held_bar_relaxes_as_superposition_says(method):
    def strength(age):
        return 45 * age / (4.5 + 0.95 * age)

    def compliance(ages, loaded):
        creep = their_coefficient(ages, loaded, strength(28), 60, 0.2, "normal")
        return (strength(loaded) ** -0.5 + creep * strength(28) ** -0.5) / 4700

    times = 2 + 26 * np.linspace(0, 1, 300) ** 2
    theirs = superposed(times, compliance, -2e-4 * np.expm1(-0.2 * (times - 2)))
    result = solve(shrinking_bar(method))
    assert np.interp(times, result.days, result.probes["core"].stress_z) == pytest.approx(
        theirs, abs=0.01 * theirs.max()
    )


def test_a_mix_creeps_and_says_that_the_targets_are_for_psi():
    tables = changed(wall_of("jci", [], creep="mc2010", cement_class="slow"), "restraint", rn=0.5, rm1=1)
    result = solve(tables)
    assert result.case.materials[0].cement_type == "slow"
    no_creep = [{"name": f"jci.concrete.creep.psi_{when}", "value": 1} for when in ("early", "late")]
    elastic = {**tables, "mixes": wall_of("jci", [])["mixes"], "constants": no_creep}
    assert result.index.value > solve(elastic).index.value
    assert any(str(warning).startswith("mixes[1].creep") for warning in result.warnings)


def test_the_two_models_of_creep_are_not_mixed():
    tables = shrinking_bar("cp")
    tables["materials"].append({**tables["materials"][0], "name": "other", "creep": "ueda", "cement_type": "slow"})
    assert [line.split(":")[0] for line in faults(tables)] == ["materials[2].cement_type", "materials[2].creep"]
