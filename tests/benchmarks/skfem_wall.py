"""The reference wall in scikit-fem, written as a careful user would. It shares no code with xlthermal.

It solves half the section on a graded mesh, with steps that double after each event, one sparse factor for
each step length, Crank-Nicolson after a damped start, and CP stress on whole arrays.
"""

from typing import NamedTuple

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.sparse.linalg import splu
from skfem import Basis, BilinearForm, ElementQuad1, ElementQuad2, FacetBasis, LinearForm, MeshQuad
from skfem.models.poisson import laplace

PROBES = [(0.0, 2.0), (0.4, 2.0), (0.0, 3.8)]
CAPACITY = 1102 * 2312 / 3600  # W·h/(m³·K), since time is in hours
mass = BilinearForm(lambda u, v, _: u * v)
in_wall = LinearForm(lambda v, w: v * (w.x[1] > 1))


class Settings(NamedTuple):
    order: int
    first_element: float  # m
    growth: float
    first_step: float  # h
    steps_per_length: int


def graded(length, settings):
    """Distances from a face."""
    first, growth = settings.first_element, settings.growth
    count = np.ceil(np.log1p(length * (growth - 1) / first) / np.log(growth))
    distances = growth ** np.arange(count + 1) - 1
    return distances * length / distances[-1]


def make_mesh(settings):
    ledge, footing, wall = graded(1.5, settings), graded(1.0, settings), graded(1.5, settings)
    x = np.concatenate([0.5 - graded(0.5, settings)[::-1], 0.5 + ledge[1:]])
    y = np.concatenate([1 - footing[::-1], 1 + wall[1:], 4 - wall[-2::-1]])
    mesh = MeshQuad.init_tensor(x, y)
    return mesh.remove_elements(mesh.elements_satisfying(lambda p: (p[0] > 0.5) & (p[1] > 1)))


def march(capacity, conduction, source, start, begin, end, settings):
    """Hours, and the temperature above the air's at each."""
    hours, fields, step, taken = [begin], [start], settings.first_step, 0
    while hours[-1] < end - 1e-9:
        if taken == 0:
            count = np.ceil((end - hours[-1]) / step - 1e-9)
            step = (end - hours[-1]) / count if count <= settings.steps_per_length else step
            solve = splu((capacity + step / 2 * conduction).tocsc(), permc_spec="MMD_AT_PLUS_A").solve
        now, field = hours[-1], fields[-1]
        released = 49.9 * (np.exp(-1.023 * now / 24) - np.exp(-1.023 * (now + step) / 24))
        middle = solve(capacity @ field + released / 2 * source)
        # Two backward Euler half steps damp the shock of an event, with the same factor.
        fields.append(solve(capacity @ middle + released / 2 * source) if now == begin else 2 * middle - field)
        hours.append(now + step)
        taken += 1
        if taken == settings.steps_per_length:
            step, taken = 2 * step, 0
    return np.array(hours), np.array(fields)


def solve_wall(settings, places=PROBES):
    """Hourly temperature and stress at some places, the peak temperature and the lowest crack index."""
    mesh = make_mesh(settings)
    element = ElementQuad2() if settings.order == 2 else ElementQuad1()
    basis = Basis(mesh, element, intorder=2 * settings.order)
    exposed = mesh.facets_satisfying(lambda p: (p[0] > 1e-9) & (p[1] > 1e-9), boundaries_only=True)
    faces = FacetBasis(mesh, element, facets=exposed, intorder=2 * settings.order)
    capacity, conduction = CAPACITY * mass.assemble(basis), 2.1 * laplace.assemble(basis)
    wall_area = in_wall.assemble(basis)
    footing_area = capacity @ np.ones(basis.N) / CAPACITY - wall_area
    formed = BilinearForm(lambda u, v, w: np.where(w.x[1] > 1 + 1e-9, 5.8, 11.6) * u * v).assemble(faces)
    stripped = 11.6 * mass.assemble(faces)

    source, start = CAPACITY * wall_area, 2 * wall_area / (wall_area + footing_area)
    early, before = march(capacity, conduction + formed, source, start, 0, 48, settings)
    late, after = march(capacity, conduction + stripped, source, before[-1], 48, 672, settings)
    days, fields = np.append(early, late[1:]) / 24, np.vstack([before, after[1:]])

    # With R_N = 0 and R_M = 1 the curvature drops out, and only the free strain is needed.
    root = np.sqrt(31.6 * days / (4.5 + 0.95 * days))
    modulus = np.interp(days, [3, 5], [0.73, 1]) * 4700 * root
    modulus = (modulus[1:] + modulus[:-1]) / 2
    strains = 1e-5 * np.diff(fields, axis=0)
    free = modulus * (strains @ wall_area) + 20593 * (strains @ footing_area)
    free /= modulus * wall_area.sum() + 20593 * footing_area.sum()
    stresses = np.vstack([np.zeros(basis.N), np.cumsum(modulus[:, None] * (free[:, None] - strains), axis=0)])
    index = 1 / (stresses[1:, wall_area > 0] / (0.44 * root[1:, None])).max()

    read = basis.probes(np.clip(places, [1e-9, 1 + 1e-9], [0.5 - 1e-9, 4 - 1e-9]).T)
    both = np.vstack([18 + read @ fields.T, read @ stresses.T])
    hourly = np.hstack(
        [
            CubicSpline(early, both[:, : len(early)], axis=1)(np.arange(48)),
            CubicSpline(late, both[:, len(early) - 1 :], axis=1)(np.arange(48, 673)),
        ]
    )
    return hourly[: len(places)], hourly[len(places) :], 18 + fields.max(), index
