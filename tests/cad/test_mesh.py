"""Meshes have the volumes that geometry gives, conform, and use only true symmetry."""

from math import pi

import numpy as np
import pytest

from tests.cad.models import HERE, box, meshed, step_file, volumes
from xlthermal.cad import (
    LATTICE,
    BuiltModel,
    BuiltSolid,
    Extrusion,
    Loft,
    ModelFile,
    Polygon,
    Rectangle,
    contents_of,
    cubic,
)

pytestmark = pytest.mark.usefixtures("kernel_here")


def free_area(mesh):
    """Of the faces that only one element has, judged by all ten of their nodes."""
    on_face = [[node for node, place in enumerate(LATTICE) if place[corner] == 0] for corner in range(4)]
    faces = np.sort(mesh.elements[:, on_face].reshape(-1, 10))
    _, first, uses = np.unique(faces, axis=0, return_index=True, return_counts=True)
    corners = [np.delete(cubic.CORNERS, corner) for corner in range(4)]
    a, b, c = mesh.points[mesh.elements[:, corners].reshape(-1, 3)[first[uses == 1]]].transpose(1, 0, 2)
    return np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2


def wall_on_footing(shift=0.0):
    return {"footing": box((-2, -1.5, 0), (2, 1.5, 1)), "wall": box((-2, -0.5 + shift, 1), (2, 0.5 + shift, 3))}


@pytest.mark.parametrize(("turn", "move"), [(0, (0, 0, 0)), (-33.3, (512_345.678, -4_123_456.789, 87.6))])
def test_any_place_and_turn_give_the_same_conforming_quarter(tmp_path, turn, move):
    source = step_file(tmp_path, wall_on_footing(), turn, move)
    contents, mesh = contents_of(source), meshed(source)
    assert (contents.width, contents.length, contents.bottom) == pytest.approx((3, 4, move[2]), abs=1e-4)
    assert (contents.turn + turn) % 180 == pytest.approx(90, abs=1e-3)
    assert mesh.mirrors == {0: (0, 1, 2), 2: (0, 1, 2)}
    assert volumes(mesh) == pytest.approx({"footing": 3, "wall": 2, None: 5.5 * 6 * 4}, rel=1e-4)
    ground, sides = 2 * (5.5 * 6 + 5.5 * 4 + 6 * 4), 2 * (1.5 + 2) * 1 + 2 * (0.5 + 2) * 2
    assert free_area(mesh) == pytest.approx(ground + sides, rel=1e-4)
    assert mesh.points.min(axis=0).tolist() == [0, -4, 0]
    corners = mesh.points[mesh.elements[:, cubic.CORNERS]]
    assert mesh.points[mesh.elements] == pytest.approx(np.array(LATTICE) / 3 @ corners, abs=1e-4)
    assert (np.linalg.det(corners[:, 1:] - corners[:, :1]) > 0).all()


def test_a_level_beside_a_face_cuts_no_sliver_and_cuts_have_faces(tmp_path):
    source = step_file(tmp_path, wall_on_footing())
    mesh = meshed(source, 0.5, levels=(1.001, 2.0, 2.9995), cuts=(0.7,), first_cut_lift=1)
    assert [piece[:2] for piece in mesh.pieces] == [("footing", 0), ("wall", 1), ("wall", 2), (None, None)]
    assert [piece.volume for piece in mesh.pieces] == pytest.approx([12, 4, 4, 11 * 12 * 4.5 - 6])
    assert set(mesh.mirrors) == {0}
    z = mesh.points[mesh.elements[np.isin(mesh.piece_of, (1, 2))], 2]
    assert ((z.max(axis=1) <= 0.7) | (z.min(axis=1) >= 0.7)).all()


@pytest.mark.slow
def test_small_departures_from_symmetry_are_seen(tmp_path):
    assert set(meshed(step_file(tmp_path, wall_on_footing(shift=0.005))).mirrors) == {2}
    solids = wall_on_footing()
    # Two opposite corners keep the centre where it was.
    solids["wall"] -= box((1.8, 0.3, 2.8), (3, 1, 4)) + box((-3, -1, 2.8), (-1.8, -0.3, 4))
    assert meshed(step_file(tmp_path, solids)).mirrors == {}


@pytest.mark.slow
def test_the_wings_are_each_others_images():
    mesh = meshed(ModelFile(HERE / "abutment-wings.step"), reach=12.0)
    assert list(mesh.mirrors) == [2]
    pairs = {(mesh.pieces[one].solid, mesh.pieces[image].solid) for one, image in enumerate(mesh.mirrors[2])}
    assert {pair for pair in pairs if pair[0] != pair[1]} == {("wing_left", "wing_right"), ("wing_right", "wing_left")}
    assert volumes(mesh)["stem"] == pytest.approx(2 * 7 * 12 / 2)
    # Elements that span the whole thickness would give a surface index that is 15% out.
    stem = [number for number, piece in enumerate(mesh.pieces) if piece.solid == "stem"]
    across = np.ptp(mesh.points[mesh.elements[np.isin(mesh.piece_of, stem)], 0], axis=1)
    assert np.mean(across > 1.99) < 0.1


@pytest.mark.slow
@pytest.mark.parametrize(
    ("sample", "solid", "volume"),
    [("pier-oval.step", "column", 8 * (2.2 * 3.8 + pi * 1.1**2)), ("turbine-base.step", "base", 529.24)],
)
def test_curved_elements_fill_curved_solids(sample, solid, volume):
    assert 4 * volumes(meshed(ModelFile(HERE / sample)))[solid] == pytest.approx(volume, rel=2e-4)


@pytest.mark.slow
def test_the_ground_is_cut_round_piles(tmp_path):
    from netgen import occ

    piles = {f"pile {x} {y}": occ.Cylinder((x, y, -5), occ.Z, 0.4, 5) for x in (-1, 1) for y in (-2, 2)}
    mesh = meshed(step_file(tmp_path, {"cap": box((-2, -3, 0), (2, 3, 1.5)), **piles}, turn=20), 5.0)
    assert set(mesh.mirrors) == {0, 2}
    assert mesh.pieces[-1].volume == pytest.approx(12 * 14 * 9 - 4 * pi * 0.4**2 * 5)
    assert sum(volumes(mesh).values()) == pytest.approx((12 * 14 * 9 + 36) / 4)


def test_chamfers_are_made_sharp_and_listed_but_a_small_step_stays(tmp_path):
    solids = wall_on_footing()
    solids["wall"] = solids["wall"].MakeChamfer(
        [edge for edge in set(solids["wall"].edges) if edge.center.z > 1.1], 0.02
    )
    solids["footing"] -= box((-3, 1, 0.97), (3, 2, 2))
    source = step_file(tmp_path, solids)
    assert [name for name, _ in contents_of(source).left_out] == ["chamfers of wall"]
    assert [piece.volume for piece in meshed(source).pieces[:2]] == pytest.approx([12 - 4 * 0.5 * 0.03, 8])


def test_the_holes_of_bars_and_bolts_are_filled_but_a_void_stays(tmp_path):
    from netgen import occ

    bar, bolt = occ.Cylinder((1, -1, 0.1), occ.Y, 0.0125, 2), occ.Cylinder((-1.3, 0.8, 0.5), occ.Z, 0.02, 1)
    solids = wall_on_footing()
    solids["footing"] = solids["footing"] - bar - bolt - box((0, 0.7, -1), (0.5, 1.2, 2))
    solids["wall"] -= box((-1, -0.2, 1.5), (1, 0.2, 2.5))
    source = step_file(tmp_path, solids | {"bar": bar})
    assert [name for name, _ in contents_of(source).left_out] == ["bar", "holes for bars or bolts in footing"]
    assert [piece.volume for piece in meshed(source).pieces[:2]] == pytest.approx([12 - 0.25, 8 - 0.8])


@pytest.mark.slow
def test_small_fillets_do_not_stall_the_mesher(tmp_path):
    solids = wall_on_footing()
    solids["wall"] = solids["wall"].MakeFillet(
        [edge for edge in set(solids["wall"].edges) if edge.center.z > 1.1], 0.02
    )
    mesh = meshed(step_file(tmp_path, solids))
    assert volumes(mesh)["wall"] * 2 ** len(mesh.mirrors) == pytest.approx(8, rel=2e-3)
    assert len(mesh.elements) < 2000


@pytest.mark.slow
def test_a_built_pier_has_the_volumes_of_its_parts():
    square, circle = Polygon(((-2, -3), (2, -3), (2, 3), (-2, 3))), Rectangle(2, 2, 1)
    head = Extrusion(((-1.5, 5), (1.5, 5), (3, 6), (-3, 6)), 0, -1, 1)
    model = BuiltModel(
        (
            BuiltSolid("footing", (Loft(0, 1, square, square), Loft(1, 1.5, Rectangle(4, 6), Rectangle(3, 4.5)))),
            BuiltSolid("column", (Loft(1.5, 3, Rectangle(2.6, 2.6, 1.3), circle), Loft(3, 5, circle, circle))),
            BuiltSolid("beam", (head,)),
        )
    )
    wanted = {"footing": 24 + 0.5 / 3 * (24 + 18 + 13.5), "column": pi * (0.5 * (1.3**2 + 1.3 + 1) + 2), "beam": 9}
    mesh = meshed(model)
    assert {name: 4 * volumes(mesh)[name] for name in wanted} == pytest.approx(wanted, rel=1e-3)
    assert contents_of(model)[2:] == pytest.approx((0, 6, 4, 6, 0))


def test_a_built_model_stays_where_it_is_given():
    outline = Rectangle(3, 1.5, 0.75, centre=(2, 0))
    mesh = meshed(BuiltModel((BuiltSolid("oval", (Loft(0, 1, outline, outline),)),)))
    assert set(mesh.mirrors) == {2}
    x = mesh.points[mesh.elements[mesh.piece_of == 0], 0]
    assert (x.min(), x.max()) == pytest.approx((0.5, 3.5))


def test_an_element_that_is_turned_inside_out_is_mended():
    places = np.array(LATTICE)[:, 1:] / 3
    points, elements = cubic.joined(np.array([[0, 1, 2, 3]]), places[None])
    assert cubic.volumes(points, elements) == pytest.approx([1 / 6])
    points[elements[0, LATTICE.index((1, 1, 1, 0))], 2] = 0.9
    mended = cubic.mended(points, elements)
    # With this node at height h, the Jacobian is 1 − 27·h·x·y, which is least at x = y = 1/2.
    assert 0 < mended[elements[0, LATTICE.index((1, 1, 1, 0))], 2] < 4 / 27
