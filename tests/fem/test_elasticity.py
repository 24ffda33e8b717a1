"""Patch tests: what an element must get exactly, whatever its shape."""

import numpy as np
import pytest

from xlthermal.fem.elasticity import Continuum, Piece
from xlthermal.fem.equilibrium import Equilibrium
from xlthermal.fem.grid import Axis, Box
from xlthermal.fem.network import Network
from xlthermal.fem.preconditioners import Condensed
from xlthermal.fem.recovery import recovery_of
from xlthermal.fem.tapered import TaperedBox

AXES = [Axis(np.array(edges)) for edges in ([0, 0.1, 0.5, 2.0], [0, 0.4, 1, 1.2], [-1.0, 0, 3])]
SIDES = {"trapezoid": (0, 2, 0.3, 1.1), "overhang": (0, 2, 1.5, 3.5), "triangle": (0, 2, 0, 0), "wedge": (1, 1, -1, 1)}
GRADIENT = np.arange(9.0).reshape(3, 3) ** 2


def box_of(name, axes=AXES):
    return Box(axes) if name == "box" else TaperedBox(axes, SIDES[name], False)


def numbered(box):
    """One number for each place, and whether each of those is inside."""
    _, numbers = np.unique(box.coordinates.round(9), axis=1, return_inverse=True)
    is_outer = ((box.indices == 0) | (box.indices == np.array(box.shape)[:, None] - 1)).any(axis=0)
    return numbers.ravel(), np.bincount(numbers.ravel(), is_outer) == 0


@pytest.mark.parametrize("name", ["box", *SIDES])
def test_a_linear_displacement_gives_its_stress_and_no_inner_force(name):
    box = box_of(name)
    numbers, is_inner = numbered(box)
    piece = Piece(box, numbers, 0.2, 0)
    body, moved = Continuum([piece]), np.zeros((len(is_inner), 3))
    moved[numbers] = (GRADIENT @ box.coordinates).T
    stress = body.unit_stress(body.strain(moved.reshape(-1, 1)))

    # Hooke's law with E = 1 and a Poisson's ratio of 0.2.
    exact = (GRADIENT + GRADIENT.T) / 2.4 + np.trace(GRADIENT) * np.eye(3) * 0.2 / (1.2 * 0.6)
    components = [*np.diag(exact), exact[0, 1], exact[1, 2], exact[0, 2]]
    assert pytest.approx(np.tile(components, (box.size, 1)), rel=1e-6) == recovery_of(piece)(stress)[:, :, 0].T
    assert abs(body.forces(stress * body.weights[:, None]).reshape(-1, 3)[is_inner]).max() < 1e-9


@pytest.mark.parametrize("name", SIDES)
@pytest.mark.parametrize("dimension", [2, 3])
def test_a_linear_temperature_is_steady(name, dimension):
    box = box_of(name, AXES[:dimension])
    numbers, is_inner = numbered(box)
    first, second, conductance = box.links()
    zeros = np.zeros(len(is_inner))
    field = zeros.copy()
    field[numbers] = GRADIENT[1, :dimension] @ box.coordinates
    flows = Network(zeros, numbers[first], numbers[second], conductance, zeros).matrix @ field
    assert abs(flows[is_inner]).max() < 1e-9


def test_a_frustum_has_its_true_volume_and_sloping_area():
    """A cone's frustum with radii of 2 and 1.1 m, 1.2 m high."""
    box = TaperedBox(AXES[:2], (0, 2, 0, 1.1), True)
    assert box.volumes.sum() == pytest.approx(np.pi * 1.2 * (4 + 2.2 + 1.21) / 3, rel=1e-5)
    assert box.face((2, 0), (2, 1.2)).sum() == pytest.approx(np.pi * 3.1 * np.hypot(0.9, 1.2))


@pytest.mark.parametrize("is_held", [True, False])
def test_nested_dissection_balances_a_load_as_a_dense_solve_does(is_held):
    box = box_of("trapezoid")
    body = Continuum([Piece(box, np.arange(box.size), 0.2, 0)])
    is_free = np.repeat(~(is_held & (box.indices[1] == 0)), 3)
    condensed, rng = Condensed(), np.random.default_rng(0)
    condensed.add(body, is_free, [0], np.empty(0, dtype=int))
    moduli, stress = 1 + rng.random((len(body.weights), 1)), rng.random((6, len(body.weights), 1))
    strain = Equilibrium(body, is_free, condensed).relieve(stress, moduli, allowed=1e-12)

    moved, loads = np.zeros((body.size, 1)), -body.forces(stress * body.weights[:, None])
    matrix = body.matrix(moduli[:, 0]).toarray()[np.ix_(is_free, is_free)]
    moved[is_free] = np.linalg.lstsq(matrix, loads[is_free], rcond=1e-12)[0]
    assert strain == pytest.approx(body.strain(moved), abs=1e-4)
