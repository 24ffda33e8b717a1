"""Closed forms from any handbook of beams. EI is 20,000 kN·m² and the span 4 m."""

import numpy as np
import pytest

from xlthermal.udfs import XT_FRAME, XT_FRAME_LAYOUT

BAR = [200_000, 0.01, 1e-4]


def beam(left, right, loads=None, output="forces", angle=0.0, shear=None, heat=(0,), **more):
    nodes = [[1, 0, 0, left], [2, 4 * np.cos(angle), 4 * np.sin(angle), right]]
    return XT_FRAME(nodes, [["b", 1, 2, *BAR, shear, 1e-5, *heat]], loads, output, **more)


def test_a_cantilever_bends_and_shears_in_any_direction():
    for angle in (0, 1, np.pi):
        load = [["node", 2, 10 * np.sin(angle), -10 * np.cos(angle)]]
        _, ux, uy, turn = beam("fixed", None, load, "displacements", angle, shear=0.002)[2]
        assert np.hypot(ux, uy) == pytest.approx(1000 * (10 * 64 / 60_000 + 10 * 4 / (2e8 / 2.6 * 0.002)))
        assert turn == pytest.approx(-10 * 16 / 40_000)


@pytest.mark.parametrize(
    ("supports", "pins", "forces"),
    [
        (("fixed", "fixed"), None, [0, 12, -8, -12, -8, 4]),
        (("pinned", "roller"), None, [0, 12, 0, -12, 0, 12]),
        (("fixed", "fixed"), "to", [0, 15, -12, -9, 0, 6]),
    ],
)
def test_a_line_load(supports, pins, forces):
    load, heat = [["line", "b", None, -6]], (0, None, None, pins)
    assert beam(*supports, load, heat=heat)[1][1:] == pytest.approx(forces, abs=1e-6)
    assert [row[2] for row in beam(*supports, load, "reactions", heat=heat)[1:]] == pytest.approx(
        [forces[1], -forces[3]]
    )


def test_the_shape_follows_the_elastic_curve():
    x, _, _, y = np.array(beam("pinned", "roller", [["line", "b", 0, -6]], "shape", scale=1)[1:]).T
    assert y == pytest.approx(-6 * x * (64 - 8 * x**2 + x**3) / (24 * 20_000))
    x, _, _, y = np.array(beam("fixed", None, [["node", 2, 0, -10]], "shape", heat=(0, 30), scale=1)[1:]).T
    assert y == pytest.approx(-10 * x**2 * (12 - x) / (6 * 20_000) - 30e-5 * x**2 / 2)


def test_a_fixed_beam_holds_its_temperature_and_gradient():
    assert beam("fixed", "fixed", heat=(30, 50))[1][1:] == pytest.approx([-2e6 * 30e-5, 0, 10, 0, 10, 10], abs=1e-6)


def test_a_truss_needs_no_rotations():
    nodes = [["a", 0, 0, "pinned"], ["b", 8, 0, "pinned"], ["c", 4, 3]]
    bars = [[n, end, "c", 200_000, 0.01, 0, None, 1e-5, 40] for n, end in enumerate("ab")]
    assert [row[1] for row in XT_FRAME(nodes, bars, [["node", "c", 0, -60]], "forces")[1:]] == pytest.approx([-50, -50])


def test_a_wall_carries_its_shear_and_bends_as_a_cantilever():
    slight = [[1, 1e-9, 1e-12, None, 0, 0]]
    layout = {
        "bays": 2,
        "storeys": [1] * 10,
        "columns": slight,
        "beams": slight,
        "walls": [[24_000, 0.2, 1e-5, 0]],
        "filled_bays": 1,
    }
    nodes, members, walls = (XT_FRAME_LAYOUT(output=key, **layout) for key in ("nodes", "members", "walls"))
    loads = [["node", "X0Y10", 50], ["node", "X1Y10", 50]]
    assert XT_FRAME(nodes, members, loads, "walls", walls)[3][1:] == pytest.approx([100, 0.25])
    exact = 100 * 1000 / (3 * 24e6 * 0.2 * 8 / 12) + 100 * 10 / (1e7 * 0.4)
    assert XT_FRAME(nodes, members, loads, None, walls)[-1][1] == pytest.approx(1000 * exact, rel=0.005)


@pytest.mark.parametrize(
    ("supports", "angle", "cause"),
    [
        (("roller", "roller"), 0, "can move in x"),
        (("pinned", None), 0, "node '2' can move in y"),
        ((None, None), 1, "unstable"),
    ],
)
def test_an_unstable_frame_is_named(supports, angle, cause):
    assert cause in beam(*supports, angle=angle)


def test_bad_tables_are_named():
    nodes, member = [[1, 0, 0, "fixed"], [2, 4, 0]], ["b", 1, 2, *BAR, None, 1e-5, 0]
    assert "'3' is not in nodes" in XT_FRAME(nodes, [["b", 1, 3, *member[3:]]])
    assert "'b' has no length" in XT_FRAME(nodes, [["b", 1, 1, *member[3:]]])
    assert "node '3' can move" in XT_FRAME([*nodes, [3, 9, 9]], [member])
    assert "row 1, temperature_change: a value is needed" in XT_FRAME(nodes, [member[:-1]])
    assert "'1' is used twice" in XT_FRAME([*nodes, nodes[0]], [member])
    assert "can turn" in XT_FRAME(
        [nodes[0], [2, 4, 0, "pinned"]], [[*member[:5], 0, *member[6:]]], [["node", 2, 0, 0, 5]]
    )
