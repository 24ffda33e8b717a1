"""Joints across a solid. The reference is the same panels drawn as blocks with a narrow, insulated gap between them."""

import pytest

from tests.cases import block, faults, probes, solve, surface, wall
from tests.pour import examples


def solid(length, joints=()):
    tables = examples.wall_on_footing(geometry="solid", stress="fem", duration=14)
    del tables["restraint"]
    for row in tables["blocks"]:
        row.update(z0=-length / 2, z1=length / 2)
    return {**tables, "joints": [{"block": "wall", "z": z} for z in joints], "probes": probes(panel=(0, 2, 4))}


def with_gaps(length, joints):
    tables, ends = solid(length), [-length / 2, *joints, length / 2]
    tables["blocks"][1:], tables["surfaces"][2:] = [], []
    for n in range(len(ends) - 1):
        z0, z1 = ends[n] + 0.002 * (n > 0), ends[n + 1] - 0.002 * (n < len(joints))
        tables["blocks"].append(block(f"panel {n}", "new", -0.5, 0.5, 1, 4, 20, cast=0, z0=z0, z1=z1))
        shut = ["front"] * (n > 0) + ["back"] * (n < len(joints))
        tables["surfaces"] += [surface(f"panel {n}", film=8), *(surface(f"panel {n}", side, film=0) for side in shut)]
    return tables


@pytest.mark.slow
@pytest.mark.parametrize("joints", [(0,), (-2, 2)], ids=["on the mirror", "beside it"])
def test_joints_free_the_panels_and_leave_the_footing_whole(joints):
    cut, whole = solve(solid(12, joints)), solve(solid(12))
    panel, expected = cut.probes["panel"], solve(with_gaps(12, joints)).probes["panel"]
    assert panel.stress_z == pytest.approx(expected.stress_z, abs=0.04)
    assert panel.temperature == pytest.approx(whole.probes["panel"].temperature, abs=0.3)
    (lift,), (uncut,) = cut.to_dict()["lifts"], whole.to_dict()["lifts"]
    assert lift["core_index"] > 1.05 * uncut["core_index"]
    assert [block.name for block in cut.case.blocks] == ["footing", "wall"]


def test_a_joint_cuts_every_block_of_its_lift():
    tables = solid(12, (1,))
    tables["blocks"][1]["y1"] = 3
    tables["blocks"].append(block("cap", "new", -0.5, 0.5, 3, 4, 20, cast=0, z0=-6, z1=6))
    result = solve({**tables, "probes": probes(face=(0, 3.5, 1))})
    assert abs(result.probes["face"].stress_z).max() < 0.15


def test_a_joint_that_cuts_a_footing_with_its_wall_gets_a_warning():
    tables = solid(4, (0,))
    tables["blocks"][0].update(material="new", cast=0)
    tables["analysis"]["stress"] = "none"
    assert any("so 'footing' is cut too" in line for line in solve({**tables, "probes": []}).to_dict()["warnings"])


def test_bad_joints_are_named():
    assert faults(solid(12, (6,))) == ["joints[1].z: 6 is not between the lift's ends, -6 and 6"]
    assert "did you mean 'wall'?" in faults({**solid(12), "joints": [{"block": "wal", "z": 0}]})[0]
    assert "only a solid" in faults({**wall(), "joints": [{"block": "wall", "z": 0}]})[0]
