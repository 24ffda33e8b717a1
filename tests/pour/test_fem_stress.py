"""FEM stress beside closed forms, CP and scikit-fem."""

import numpy as np
import pytest
from scipy import sparse
from scipy.integrate import quad
from skfem import Basis, ElementHex2, ElementVector, LinearForm, MeshHex, condense
from skfem import solve as skfem_solve
from skfem.helpers import div, sym_grad

from tests.cases import CONCRETE, block, changed, faults, gaps, probes, solve, surface, wall, warnings
from xlthermal.fem.recovery import greatest_principal
from xlthermal.files.case import read_tables
from xlthermal.pour.case.layout import Layout
from xlthermal.solving import solve_case

E, NU, ALPHA = 30_000, 0.2, 1e-5
ELASTIC = {"name": "m", **CONCRETE, "conductivity": 50, "modulus": E, "poisson": NU}


def support(side, kind, block="all"):
    return {"block": block, "side": side, "type": kind}


def steady(geometry, blocks, surfaces, supports=(), **places):
    return {
        "analysis": {"geometry": geometry, "stress": "fem", "duration": 30, "output_step": 240},
        "materials": [ELASTIC],
        "blocks": blocks,
        "surfaces": [surface(film=0), *surfaces],
        "supports": list(supports),
        "probes": probes(**places),
    }


def cube(geometry, **more):
    return block("b", "m", 1, 2, 0, 1, 20, **({"z0": 0, "z1": 1} if geometry == "solid" else {}), **more)


def test_the_greatest_principal_stress_is_the_greatest_eigenvalue():
    xx, yy, zz, xy, yz, xz = stress = np.random.default_rng(0).normal(size=(6, 50))
    tensors = np.array([[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]]).T
    assert greatest_principal(stress) == pytest.approx(np.linalg.eigvalsh(tensors)[:, -1])


@pytest.mark.parametrize("geometry", ["plane", "ring", "solid"])
def test_a_free_body_with_a_linear_temperature_has_no_stress(geometry):
    """It bends freely, which an element that locks could not."""
    faces = [surface(side="top", temperature=60), surface(side="bottom", temperature=10)]
    depth = (0.3,) * (geometry == "solid")
    result = solve(steady(geometry, [cube(geometry)], faces, a=(1, 0, *depth), b=(1.3, 0.6, *depth)))
    assert max(abs(getattr(h, q)[-1]) for h in result.probes.values() for q in ("stress", "stress_z")) < 2e-3


@pytest.mark.parametrize(
    ("geometry", "kind"), [("plane", "fixed"), ("ring", "roller"), ("solid", "roller"), ("solid", "fixed")]
)
def test_a_fully_restrained_block(geometry, kind):
    place = (1.4, 0.3, 0.2)[: 2 + (geometry == "solid")]
    history = solve(
        steady(geometry, [cube(geometry)], [surface(temperature=10)], [support("all", kind)], a=place)
    ).probes["a"]
    assert (history.stress[-1], history.stress_z[-1]) == pytest.approx([E * ALPHA * 10 / (1 - 2 * NU)] * 2, rel=1e-3)


def test_a_thick_cylinder_with_a_steady_flow_of_heat():
    """Timoshenko and Goodier's hoop stress, in plane strain."""
    faces = [surface(side="left", temperature=60), surface(side="right", temperature=20)]
    ends = [support("top", "symmetry"), support("bottom", "symmetry")]
    radii = (1, 1.25, 1.6, 2)
    result = solve(steady("ring", [cube("ring")], faces, ends, **{str(r): (r, 0.5) for r in radii}))
    exact = [
        ALPHA * E * 40 / (2 * (1 - NU) * np.log(2)) * (1 - np.log(2 / r) - (1 + 4 / r**2) * np.log(2) / 3)
        for r in radii
    ]
    assert [history.stress_z[-1] for history in result.probes.values()] == pytest.approx(
        exact, abs=0.005 * abs(exact[0])
    )


def test_a_disc_is_solved_up_to_its_axis():
    """Soon after its rim is cooled, the hoop stress on the axis is E α (mean T - T) / (2 (1 - ν))."""
    tables = steady("ring", [block("b", "m", 0, 1, 0, 1, 20)], [surface(side="right", temperature=0)], axis=(0, 0.5))
    tables["supports"] = [support("top", "symmetry"), support("bottom", "symmetry")]
    history = solve(changed(tables, "analysis", duration=0.1, output_step=0.5)).probes["axis"]
    roots, slopes, fourier = (
        np.array([2.4048, 5.5201, 8.6537]),
        np.array([0.5191, -0.3403, 0.2715]),
        50 / (1102 * 2312) * 8640,
    )
    centre, mean = (20 * terms @ np.exp(-(roots**2) * fourier) for terms in (2 / (roots * slopes), 4 / roots**2))
    assert history.temperature[-1] == pytest.approx(centre, abs=0.03)
    assert history.stress_z[-1] == pytest.approx(E * ALPHA * (mean - centre) / (2 * (1 - NU)), rel=0.01)


def lifts(stress):
    tables = changed(wall(), "analysis", stress=stress, age="maturity", duration=10)
    tables["restraint"] = {"rn": 0, "rm1": 0}
    tables["blocks"][1]["y1"] = 2.5
    tables["blocks"].append(block("upper", "new", -0.5, 0.5, 2.5, 4, 25, cast=4))
    for material in tables["materials"]:
        material["poisson"] = 0
    return tables


def test_a_long_free_bar_with_no_poisson_effect_agrees_with_cp():
    result = solve(lifts("fem"))
    for name, history in result.probes.items():
        assert history.stress_z == pytest.approx(result.cp.probes[name].stress, abs=0.003, nan_ok=True)
    assert result.probes["top"].stress_z[4 * 24] == 0
    assert np.isnan(result.probes["top"].stress_z[4 * 24 - 1])


def test_so_does_the_middle_of_a_long_solid():
    tables = {**changed(lifts("cp"), "analysis", duration=3), "probes": probes(core=(0, 0.3), top=(0.2, 0.55))}
    tables["blocks"] = [
        block("footing", "old", -0.3, 0.3, -0.3, 0, 18),
        block("wall", "new", -0.3, 0.3, 0, 0.6, 20, cast=0),
    ]
    by_cp = solve(tables)
    del tables["restraint"]
    tables["analysis"].update(geometry="solid", stress="fem")
    for row in tables["blocks"]:
        row.update(z0=-4, z1=4)
    for row in tables["probes"]:
        row["z"] = 0
    for name, history in solve(tables).probes.items():
        assert history.stress_z == pytest.approx(by_cp.probes[name].stress, abs=0.005)


def test_hardening_concrete_that_is_held_sums_its_increments():
    mix = {
        "name": "m",
        **CONCRETE,
        "poisson": NU,
        "fc91": 30,
        "psi_early": 1,
        "heat": "adiabatic",
        "rise": 40,
        "rate": 1,
    }
    tables = {
        **steady("plane", [cube("plane", cast=0)], [], [support("bottom", "roller")], a=(1.5, 0.5)),
        "materials": [mix],
    }
    assert abs(solve(tables).probes["a"].stress_z[-1]) < 1e-3
    tables["supports"] = [support("all", "fixed")]
    exact = quad(lambda t: -4700 * np.sqrt(30 * t / (4.5 + 0.95 * t)) * ALPHA * 40 * np.exp(-t), 0, 30)[0] / (
        1 - 2 * NU
    )
    assert solve(tables).probes["a"].stress_z[-1] == pytest.approx(exact, rel=0.003)


def skfem_stress(places):
    """A stiff block on a wider soft one, fixed below and cooled by 10 K, on a quarter."""
    across = [0, 0.08, 0.2, 0.3, 0.42, 0.485, 0.5, 0.515, 0.6, 1]
    mesh = MeshHex.init_tensor(
        np.array(across), np.array([-0.5, -0.12, -0.015, 0, 0.015, 0.08, 0.2, 0.35, 0.5]), 2 * np.array(across)
    )
    mesh = mesh.remove_elements(mesh.elements_satisfying(lambda p: (p[1] > 0) & ((p[0] > 0.5) | (p[2] > 1))))
    basis, lame, shear = (
        Basis(mesh, ElementVector(ElementHex2()), intorder=4),
        NU / (1 + NU) / (1 - 2 * NU),
        0.5 / (1 + NU),
    )
    modulus, free = np.where(basis.global_coordinates()[1] > 0, E, E / 5), -10 * ALPHA / (1 - 2 * NU)
    grads = np.array([sym_grad(function[0]) for function in basis.basis])
    traces, weights = np.einsum("aiieq->aeq", grads), modulus * basis.dx
    local = np.einsum("aijeq,bijeq->abe", 2 * shear * grads * weights, grads, optimize=True)
    local += np.einsum("aeq,beq->abe", lame * traces * weights, traces, optimize=True)
    rows = np.broadcast_to(basis.element_dofs[:, None], local.shape)
    matrix = sparse.csr_matrix((local.ravel(), (rows.ravel(), rows.transpose(1, 0, 2).ravel())))
    loads = LinearForm(lambda v, w: E * free * div(v) * (w.x[1] > 0)).assemble(basis)
    held = [basis.get_dofs(lambda p, n=n: np.isclose(p[n], 0)).all(f"u^{n + 1}") for n in (0, 2)]
    moved = skfem_solve(
        *condense(matrix, loads, D=np.unique(np.r_[(*held, basis.get_dofs(lambda p: np.isclose(p[1], -0.5)).all())]))
    )
    scalar, found = basis.with_element(ElementHex2()), []
    for place in np.array(places):
        slope = scalar.probes(place[:, None] + 1e-4 * np.eye(3)) - scalar.probes(place[:, None] - 1e-4 * np.eye(3))
        gradient = np.array([slope @ moved[own] for own in basis.split_indices()]) / 2e-4
        found.append(E * (shear * (gradient + gradient.T) + (lame * np.trace(gradient) - free) * np.eye(3)))
    return np.array(found)


def on_soft_ground(**places):
    blocks = [
        block("b", "m", -0.5, 0.5, 0, 0.5, 20, z0=-1, z1=1),
        block("g", "g", -1, 1, -0.5, 0, 20, z0=-2, z1=2, role="ground"),
    ]
    tables = steady("solid", blocks, [surface(film=2000, temperature=10)], [support("bottom", "fixed", "g")], **places)
    tables["materials"] = [
        {**ELASTIC, "conductivity": 2000},
        {**ELASTIC, "name": "g", "conductivity": 2000, "modulus": E / 5, "expansion": 0},
    ]
    return changed(tables, "analysis", duration=1, mesh_size=0.25, mesh="fine")


@pytest.mark.slow
def test_a_solid_agrees_with_scikit_fem():
    places = [(0.04, 0.14, 0.08), (0.14, 0.425, 0.28), (0.25, 0.275, 0.08)]
    result = solve_case(read_tables(on_soft_ground(**{str(place): place for place in places})), fineness=2)
    theirs = skfem_stress(places)
    allowed = 0.01 * abs(theirs).max()
    assert [h.stress_z[-1] for h in result.probes.values()] == pytest.approx(theirs[:, 2, 2], abs=allowed)
    assert [h.stress[-1] for h in result.probes.values()] == pytest.approx(
        np.linalg.eigvalsh(theirs)[:, -1], abs=allowed
    )


def held_wall():
    tables = changed(wall(), "analysis", stress="fem")
    del tables["restraint"]
    for material in tables["materials"]:
        material["poisson"] = NU
    return tables


def test_the_index_converges_though_the_corner_does_not():
    read = read_tables({**held_wall(), "probes": probes(corner=(0.5, 1.0))})
    usual, fine = solve_case(read), solve_case(read, fineness=3)
    assert usual.index.value == pytest.approx(fine.index.value, rel=0.02)
    assert fine.probes["corner"].stress.max() > 1.2 * usual.probes["corner"].stress.max()
    assert any("within corner_distance" in warning.cause for warning in usual.warnings)


def test_a_mirror_and_a_face_of_symmetry_stand_for_the_other_half(monkeypatch):
    tables = held_wall()
    mirrored = solve(tables)
    monkeypatch.setattr(Layout, "mirrors", lambda _: {})
    assert gaps(mirrored, solve(tables))[1] < 0.01
    for row in tables["blocks"]:
        row["x0"] = 0
    assert gaps(mirrored, solve({**tables, "supports": [support("left", "symmetry")]}))[1] < 0.01


def test_a_mechanism_is_named():
    line, endless = warnings({**held_wall(), "supports": [support("bottom", "roller", "footing")]})
    assert line.startswith("supports: they leave a mechanism: 'footing', 'wall' can slide along x")
    assert warnings({**held_wall(), "supports": [support("bottom", "fixed", "footing")]}) == [endless]
    assert "endless member" in endless


def test_bad_fem_cases_are_refused():
    assert all("poisson: a value is needed" in line for line in faults(changed(wall(), "analysis", stress="fem")))
    assert "is a joint" in faults({**held_wall(), "supports": [support("bottom", "fixed", "wall")]})[0]
    assert "only a solid has a front" in faults({**held_wall(), "supports": [support("front", "fixed")]})[0]
    assert "blocks[1].z0: a value is needed in a solid" in faults(changed(held_wall(), "analysis", geometry="solid"))
    assert "cannot be negative" in faults(changed(held_wall(), "analysis", geometry="ring"))[0]
    assert "raise mesh_size" in faults(changed(on_soft_ground(), "analysis", mesh_size=0.01))[0]
    assert "would take about" in faults(changed(on_soft_ground(), "analysis", mesh_size=0.025, time_step=0.00013))[0]


def free_blocks(geometry, *blocks):
    new = {**wall()["materials"][1], "poisson": NU}
    return {
        "analysis": {"geometry": geometry, "stress": "fem", "duration": 5},
        "ambient": {"temperature": 15},
        "materials": [new],
        "blocks": list(blocks),
        "surfaces": [surface(film=12)],
    }


def test_a_later_block_apart_changes_nothing_in_the_first():
    def with_second(cast):
        blocks = block("a", "new", 0, 1, 0, 1, 20, cast=0), block("b", "new", 3, 4, 0, 1, 25, cast=cast)
        return solve({**free_blocks("plane", *blocks), "probes": probes(top=(0.5, 1))})

    assert with_second(3).probes["top"].stress == pytest.approx(with_second(0).probes["top"].stress, abs=0.01)


@pytest.mark.slow
def test_a_thick_solid_agrees_with_a_finer_mesh():
    tables = free_blocks("solid", block("a", "new", 0, 8, 0, 5, 20, z0=0, z1=8, cast=0))
    tables["probes"] = probes(top=(4, 5, 4), edge=(4, 5, 0))
    assert gaps(solve(tables), solve(changed(tables, "analysis", mesh_size=0.3)))[1] < 0.02
