from itertools import pairwise

import numpy as np
import pytest
from scipy.integrate import quad

from tests.cases import CONCRETE, block, changed, faults, probes, solve, surface, wall, warnings
from xlthermal.pour.heat import conduction


def insulated(restraint, **material):
    return {
        "analysis": {"duration": 10},
        "restraint": restraint,
        "materials": [{"name": "m", **CONCRETE, "heat": "adiabatic", "rise": 40, "rate": 0.8, **material}],
        "blocks": [block("a", "m", 0, 1, 0, 1, 20, cast=0)],
        "surfaces": [surface(film=0)],
        "probes": probes(p=(0.3, 0.8)),
    }


@pytest.mark.parametrize("rn", [0, 0.4, 1])
def test_uniform_heating_gives_restraint_times_e_alpha_delta_t(rn):
    history = solve(insulated({"rn": rn, "rm1": 0.5}, modulus=30000)).probes["p"]
    assert history.stress == pytest.approx(-rn * 30000 * 1e-5 * (history.temperature - 20), abs=1e-6)


def held_stress(day):
    """The integral of E α dT, with the paper's table 2 written out."""

    def rate(t):
        psi = 0.73 if t < 3 else 0.135 * t + 0.325 if t < 5 else 1
        return psi * 4700 * np.sqrt(30 * t / (4.5 + 0.95 * t)) * 1e-5 * 40 * 0.8 * np.exp(-0.8 * t)

    return -quad(rate, 0, day, points=[3, 5])[0]


def test_held_block_that_hardens():
    result = solve(insulated({"rn": 1, "rm1": 1}, fc91=30))
    history = result.probes["p"]
    assert history.stress[[24, 96, 240]] == pytest.approx([held_stress(day) for day in (1, 4, 10)], rel=0.003)
    assert history.tensile_strength[240] == pytest.approx(0.44 * np.sqrt(300 / 14))
    assert result.index.value == 99
    assert set(history.crack_index) == {99}


def test_stress_converges_with_the_step_at_the_order_that_a_root_t_modulus_allows():
    tables = insulated({"rn": 1, "rm1": 1}, fc91=30)
    ends = [solve(changed(tables, "analysis", time_step=step)).probes["p"].stress[-1] for step in (0.2, 0.1, 0.05)]
    errors = abs(np.array(ends) - held_stress(10))
    assert np.log2(errors[:-1] / errors[1:]) == pytest.approx(1.5, abs=0.1)


@pytest.mark.parametrize("rm", [0, 0.7, 1.2])
def test_steady_gradient_is_resisted_only_by_the_bending_restraint(rm):
    tables = insulated({"rn": 0, "rm1": rm}, modulus=30000, rise=0)
    tables["surfaces"] += [surface(side="top", temperature=40), surface(side="bottom", temperature=20)]
    stress = solve(changed(tables, "analysis", duration=60)).probes["p"].stress[-1]
    assert stress == pytest.approx(-rm * 30000 * 1e-5 * 20 * (0.8 - 0.5), abs=1e-3)


def test_ground_is_no_part_of_the_section():
    tables = insulated({"rn": 0, "rm1": 0}, modulus=30000)
    tables["materials"].append({"name": "rock", **CONCRETE, "modulus": 50000})
    tables["blocks"].append(block("rock", "rock", 0, 1, -1, 0, 20, role="ground"))
    tables["probes"] += probes(below=(0.5, -0.5))
    result = solve(changed(tables, "analysis", duration=400, output_step=24)).to_dict()["probes"]
    assert result["p"]["temperature"][-1] == pytest.approx(40, abs=0.01)
    assert result["p"]["stress"][-1] == pytest.approx(0, abs=1e-3)
    assert set(result["below"]["stress"]) == {None}


@pytest.mark.parametrize("switch", ["curvature", "temperature", 4.25, 0.0, 28.0])
@pytest.mark.parametrize("values_at_once", [100_000, 5000])
def test_switch_against_the_papers_equations_written_out(switch, values_at_once, monkeypatch):
    """Eq. 8 to 15 in plain loops, over temperatures that are all kept."""
    monkeypatch.setattr(conduction, "_VALUES_AT_ONCE", values_at_once)
    kept, original = [], conduction.temperatures
    monkeypatch.setattr(conduction, "temperatures", lambda *given: (kept.append(f) or f for f in original(*given)))
    result = solve(changed(wall(), "restraint", rn=0.2, rm1=0.5, rm2=1.4, switch=switch))

    footing, new = result.mesh.parts
    y = np.concatenate([np.append(part.box.coordinates[1], part.sample_points[:, 1]) for part in (footing, new)])
    area = np.concatenate([np.append(part.box.volumes, 0 * part.sample_points[:, 1]) for part in (footing, new)])
    is_new = np.arange(len(y)) >= new.first

    def modulus(t):
        return np.where(is_new, np.interp(t, [3, 5], [0.73, 1]) * 4700 * np.sqrt(31.6 * t / (4.5 + 0.95 * t)), 20593)

    steps = []
    for frames in kept:
        for (t0, before), (t1, after) in pairwise(zip(frames.days, frames.temperatures, strict=True)):
            e, strain = (modulus(t0) + modulus(t1)) / 2, 1e-5 * (after - before)
            lever = y - (e * area) @ y / (e @ area)
            mean = (e * area) @ strain / (e @ area)
            curvature = (e * area * lever) @ (strain - mean) / ((e * area) @ lever**2)
            steps.append((t1, curvature, after[is_new].max(), e * (0.8 * mean - strain), e * curvature * lever))
    days, curvatures, peaks, axial, bending = map(np.array, zip(*steps, strict=True))
    day = {"curvature": days[abs(curvatures.cumsum()).argmax()], "temperature": days[peaks.argmax()]}.get(
        switch, switch
    )
    stress = np.cumsum(axial + (1 - np.where(days <= day, 0.5, 1.4))[:, None] * bending, axis=0)
    strength = 0.44 * np.sqrt(31.6 * days / (4.5 + 0.95 * days))

    assert result.lifts[0].period.switch_day == day
    assert [history.stress[-1] for history in result.probes.values()] == pytest.approx(stress[-1, result.mesh.probes])
    assert result.index.value == pytest.approx(1 / (stress[1:, is_new] / strength[1:, None]).max(), rel=0.005)


def test_summary_covers_the_section_and_not_only_the_probes():
    tables = wall()
    with_probes = solve(tables)
    del tables["probes"]
    assert list(solve(tables).summary().values())[:-1] == pytest.approx(list(with_probes.summary().values())[:-1])
    assert with_probes.index.value < min(history.crack_index.min() for history in with_probes.probes.values())


def test_extremes_are_where_and_when_the_summary_says():
    result = solve(wall())
    tables = wall()
    tables["probes"] = probes(peak=result.peak.position, index=result.index.position, face=result.difference.position)
    read = solve(tables).probes
    peak, index, difference = (round(24 * extreme.day) for extreme in (result.peak, result.index, result.difference))
    assert read["peak"].temperature[peak] == pytest.approx(result.peak.value, abs=1e-3)
    assert read["index"].crack_index[index] == pytest.approx(result.index.value, rel=1e-3)
    across = read["peak"].temperature[difference] - read["face"].temperature[difference]
    assert across == pytest.approx(result.difference.value, abs=0.1)


@pytest.mark.parametrize(
    ("limits", "verdict"),
    [
        ({}, None),
        ({"target_index": 0.75, "temperature_limit": 55, "difference_limit": 25}, "pass"),
        ({"target_index": 1.0, "temperature_limit": 55}, "fail"),
        ({"temperature_limit": 54}, "fail"),
        ({"difference_limit": 20}, "fail"),
    ],
)
def test_verdict(limits, verdict):
    assert solve(changed(wall(), "analysis", **limits)).summary()["verdict"] == verdict


def switching(duration):
    return {**changed(wall(), "analysis", duration=duration), "restraint": {"rn": 0.1, "rm1": 0.6, "rm2": 1.4}}


def test_shrinkage_does_not_move_the_switch():
    tables = switching(90)
    plain = solve(tables)
    tables["materials"][1].update(shrinkage="series", drying_from=2, amount1=3e-4, rate1=0.02)
    assert solve(tables).lifts[0].period.switch_day == pytest.approx(plain.lifts[0].period.switch_day, abs=0.2)
    assert not any("rm2 does not act" in line for line in plain.to_dict()["warnings"])


def test_a_switch_after_the_cooling_is_questioned():
    tables = switching(28)
    tables["blocks"][1].update(x0=-0.25, x1=0.25, temperature=35)
    tables["probes"] = []
    assert any("rm2 does not act" in line for line in warnings(tables))


def test_what_one_plane_cannot_describe_is_named():
    tables = wall()
    assert "whole height" in faults({**tables, "supports": [{"block": "wall", "side": "top", "type": "symmetry"}]})[0]
    tables["blocks"].append(block("apart", "new", 5, 6, 0, 1, 20, cast=0))
    assert any("are not all joined to each other" in line for line in warnings(tables))


def test_a_run_that_ends_before_the_cooling_is_questioned():
    """On day 3 the lowest index so far is past, at a corner. The core cracks later."""
    assert "still to cool" in warnings(changed(wall(), "analysis", duration=3, judged_at="anywhere"))[0]
    assert "still falling" in warnings(changed(wall(), "analysis", duration=3))[0]
    assert warnings(wall()) == []


def test_new_concrete_marked_as_ground_does_not_pass_unseen():
    tables = wall()
    tables["blocks"][1]["role"] = "ground"
    assert any("left out of the verdict" in line for line in warnings(tables))
    assert "target_index" in faults(changed(tables, "analysis", target_index=1.4))[0]
