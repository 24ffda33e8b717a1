"""Spring supports, and the strain and displacement at probes, beside closed forms. The cases are synthetic."""

import numpy as np
import pytest

from tests.cases import CONCRETE, block, changed, faults, probes, solve, surface
from tests.pour.test_model_code_creep import shrinking_bar

MODULUS, FREE, LENGTH = 30_000, -1e-4, 2.0
SPRING = 5e6  # kN/m³
RESTRAINT = 1 / (1 + MODULUS / (SPRING / 1000 * LENGTH))


def support(side, kind, **more):
    return {"block": "bar", "side": side, "type": kind, **more}


def cooled(geometry, supports, size, probe):
    """Old concrete cools evenly by 10 K."""
    ends = {"z0": 0, "z1": size[2]} if geometry == "solid" else {}
    return {
        "analysis": {"geometry": geometry, "stress": "fem", "duration": 3, "output_step": 24},
        "materials": [{"name": "old", **CONCRETE, "conductivity": 50, "poisson": 0.2, "modulus": MODULUS}],
        "blocks": [block("bar", "old", 0, size[0], 0, size[1], 30, **ends)],
        "surfaces": [surface(film=50, temperature=20)],
        "supports": supports,
        "probes": probes(p=probe),
    }


def last(tables):
    return {key: values[-1] for key, values in solve(tables).to_dict()["probes"]["p"].items()}


def test_a_solid_bar_on_a_spring():
    supports = [support("front", "roller"), support("back", "spring", stiffness=SPRING)]
    found = last(cooled("solid", supports, (0.3, 0.3, LENGTH), (0.05, 0.1, 1.5)))
    sideways = FREE * (1 + 0.2 * RESTRAINT)
    assert found["stress_z"] == pytest.approx(-MODULUS * FREE * RESTRAINT, rel=0.01)
    assert found["strain_z"] == pytest.approx(FREE * (1 - RESTRAINT), rel=0.01)
    assert (found["strain_x"], found["strain_y"]) == pytest.approx((sideways, sideways), rel=0.01)
    assert found["displacement_z"] == pytest.approx(1500 * FREE * (1 - RESTRAINT), rel=0.01)
    assert found["displacement_x"] == pytest.approx(-100 * sideways, rel=0.01)
    assert "displacement_y" not in found  # nothing holds it that way


@pytest.mark.parametrize("geometry", ["plane", "ring"])
def test_a_section_on_a_spring(geometry):
    supports = [support("bottom", "roller"), support("top", "spring", stiffness="5 N/mm³")]
    found = last(cooled(geometry, supports, (0.3, LENGTH), (0.1, 1.0)))
    assert found["stress"] == pytest.approx(-MODULUS * FREE * RESTRAINT, rel=0.01)
    assert found["displacement_y"] == pytest.approx(1000 * FREE * (1 - RESTRAINT), rel=0.01)
    assert found["strain_z"] == pytest.approx(FREE * (1 + 0.2 * RESTRAINT), rel=0.01)


def test_unlike_springs_are_no_mirror():
    supports = [
        support("left", "spring", stiffness=2 * SPRING / 3 * 2),
        support("right", "spring", stiffness=4 * SPRING),
    ]
    found = last(cooled("plane", supports, (LENGTH, 0.3), (0.0, 0.15)))
    assert found["displacement_x"] == pytest.approx(-1000 * LENGTH * FREE * (1 - RESTRAINT) * 3 / 4, rel=0.01)


def test_a_spring_needs_a_stiffness_in_its_unit():
    for more, told in (({}, "a value is needed"), ({"stiffness": 30}, "is it in N/mm³")):
        (line,) = faults(cooled("plane", [support("top", "spring", **more)], (1, 1), (0.5, 0.5)))
        assert line.startswith("supports[1].stiffness")
        assert told in line


@pytest.mark.parametrize("creep", ["psi", "mc2010"])
def test_by_cp_a_bar_keeps_the_free_share_of_its_shrinkage(creep):
    tables = changed(shrinking_bar("cp"), "restraint", rn=0.3 if creep == "psi" else 0)
    tables["materials"][0]["creep"] = creep
    found = solve(tables).probes["core"].movements
    assert found["strain_z"][-1] == pytest.approx(
        (1 - tables["restraint"]["rn"]) * 2e-4 * np.expm1(-0.2 * 26), rel=1e-3
    )


def test_with_creep_the_spring_bears_the_stress_of_the_bar():
    tables = changed(shrinking_bar("fem"), "analysis", duration=5)
    tables["supports"][1] |= {"type": "spring", "stiffness": 5e7}
    history = solve(tables).probes["core"]
    assert history.stress_z[-1] > 0.3
    assert history.stress_z == pytest.approx(-5e4 * 0.3 * history.movements["strain_z"], abs=0.01)


def test_the_cracking_age_is_when_the_stress_meets_the_strength():
    tables = shrinking_bar("cp")
    assert solve(changed(tables, "restraint", rn=0.2)).to_dict()["members"][0]["cracking_age"] is None
    tables["materials"][0] |= {"creep": "psi", "psi_early": 1, "a": 1e-6, "b": 1, "fc91": 25}
    # 23,500 × 0.0002 × (1 − exp(−0.2 (t − 2))) = 0.44 × 5
    expected = 2 - np.log(1 - 2.2 / 4.7) / 0.2
    assert solve(tables).to_dict()["members"][0]["cracking_age"] == pytest.approx(expected, abs=0.02)
