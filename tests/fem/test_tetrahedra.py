"""Cubic tetrahedra, against closed forms."""

import math
from itertools import permutations, product

import numpy as np
import pytest
from scipy import sparse
from scipy.linalg import eigh
from scipy.sparse.linalg import spsolve

from xlthermal import tetrahedron
from xlthermal.fem.elasticity import Continuum, Piece
from xlthermal.fem.frontal import Substructure
from xlthermal.fem.network import Network
from xlthermal.fem.recovery import recovery_of
from xlthermal.fem.tetrahedra import Tetrahedra


def brick(counts, bend=lambda places: places):
    """The unit cube in cells of six tetrahedra. `bend` moves its nodes."""
    corners = []
    for cell, order in product(np.ndindex(*counts), permutations(range(3))):
        own = (cell + np.vstack([np.zeros(3), np.eye(3)[list(order)].cumsum(axis=0)])) / counts
        corners.append(own if np.linalg.det(own[1:] - own[0]) > 0 else own[[1, 0, 2, 3]])
    places, nodes = np.unique((tetrahedron.NODES @ corners).reshape(-1, 3).round(12), axis=0, return_inverse=True)
    return Tetrahedra(bend(places), nodes.reshape(-1, 20))


def faces_at(grid, axis, level):
    return np.array(
        np.nonzero((abs(grid.coordinates[axis][grid.elements[:, tetrahedron.FACES]] - level) < 1e-9).all(2))
    )


def quarter_ring(places):
    radius, angle = 1 + places[:, 0], places[:, 1] * np.pi / 2
    return np.column_stack([radius * np.cos(angle), radius * np.sin(angle), places[:, 2]])


def test_the_quadrature_is_exact_to_degree_six():
    for powers in (own for own in product(range(7), repeat=4) if sum(own) <= 6):
        exact = math.prod(map(math.factorial, powers)) / math.factorial(sum(powers) + 3)
        assert np.prod(tetrahedron.POINTS**powers, axis=1) @ tetrahedron.WEIGHTS == pytest.approx(exact, rel=1e-12)


def test_the_linear_cells_fill_the_element_and_the_triangles_face_outwards():
    assert np.linalg.det(tetrahedron.NODES[tetrahedron.CELLS]) == pytest.approx(np.full(27, 1 / 27))
    a, b, c = np.moveaxis(tetrahedron.NODES[tetrahedron.TRIANGLES][..., 1:], 2, 0)
    assert np.cross(b - a, c - a).sum(axis=1) == pytest.approx(np.vstack([np.ones(3), -np.eye(3)]))


def test_curved_elements_have_the_volume_and_the_area_of_a_quarter_ring():
    straight, ring = brick((1, 3, 1)), brick((1, 3, 1), quarter_ring)
    assert ring.volumes.sum() == pytest.approx(3 * np.pi / 4, rel=1e-3)
    outside = ring.face_vectors(*faces_at(straight, 0, 1.0))
    assert np.linalg.norm(outside, axis=2).sum() == pytest.approx(np.pi, rel=1e-3)
    assert outside.sum(axis=(0, 1)) == pytest.approx([2, 2, 0], abs=2e-3)


def test_a_field_is_read_at_any_point_of_curved_elements():
    ring, points = brick((1, 3, 1), quarter_ring), quarter_ring(np.random.default_rng(1).uniform(0.01, 0.99, (200, 3)))
    assert ring.sampler(points) @ (ring.coordinates.T @ [1, 2, 3]) == pytest.approx(points @ [1, 2, 3], abs=1e-5)
    assert list(ring.holds(np.array([[1.2, 1.2, 0.5], [0.6, 0.6, 0.5]]))) == [True, False]


def test_a_maximum_between_the_nodes_is_found():
    grid = brick((2, 2, 2))
    value, place = grid.maximum(1 - ((grid.coordinates.T - 0.42) ** 2).sum(axis=1))
    assert value == pytest.approx(1, abs=2e-3)
    assert place == pytest.approx((0.42,) * 3, abs=0.03)


def test_the_slowest_modes_of_an_insulated_cube_and_the_dissected_factor():
    grid = brick((2, 2, 2))
    middles = grid.coordinates.T[grid.elements].mean(axis=1)
    dissection = Substructure(grid.elements, middles, grid.elements[0, :0], np.ones((grid.size, 1), bool))
    network = Network(grid.shares, *grid.links(), np.zeros(grid.size), True, grid.mass, dissection)
    rates = eigh(network.matrix.toarray(), grid.mass.toarray(), eigvals_only=True)[:5]
    assert rates == pytest.approx(np.pi**2 * np.array([0, 1, 1, 1, 2]), rel=2e-3, abs=1e-6)
    field = np.sin(3 * grid.coordinates[0])
    assert network.factor(0.1)(network.stored(field) + 0.1 * (network.matrix @ field)) == pytest.approx(field, abs=1e-3)


def test_the_stress_on_the_face_of_a_plate_with_a_cubic_temperature():
    """On rollers all round, a plate has the stress -E α T / (1 - ν). Its strain is cubic, which the elements lack."""
    grid, poisson = brick((1, 2, 1)), 0.2
    piece = Piece(grid, np.arange(grid.size), poisson, 0, faces_at(grid, 1, 1.0))
    body, (x, y, z) = Continuum([piece]), grid.coordinates
    free = np.flatnonzero(np.column_stack([x % 1 != 0, y != 0, z % 1 != 0]))
    locked = np.zeros((6, len(body.weights), 1))
    locked[:3, :, 0] = -body.bulk * grid.at_sites(y[None] ** 3)[0]
    stiffness = sparse.csc_array(body.matrix(np.ones(len(body.weights)))[free][:, free])
    moves = np.zeros((body.size, 1))
    moves[free, 0] = spsolve(stiffness, -body.forces(locked * body.weights[:, None])[free, 0])
    stress = recovery_of(piece)(locked + body.unit_stress(body.strain(moves)))[:, y == 1, 0]
    assert stress[[0, 2]] == pytest.approx(-1 / (1 - poisson), rel=0.01)
    assert stress[1] == pytest.approx(0, abs=1e-6)
