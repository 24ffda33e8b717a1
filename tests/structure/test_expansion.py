"""What a structure becomes. Volumes are worked by hand from the dimensions."""

import math
from datetime import datetime, timedelta
from itertools import pairwise

import pytest

from tests.cases import faults
from tests.structure.forms import TYPES, form
from xlthermal.files.case import read_tables
from xlthermal.pour.case.lifts import lifts_of
from xlthermal.structure import section
from xlthermal.templates.outlines import CellDimensions, Term, outline


def members(tables):
    return [block for block in read_tables(tables).case.blocks if block.role == "member"]


def area(block):
    left, right = (foot if top is None else top for foot, top in ((block.x0, block.x0_top), (block.x1, block.x1_top)))
    return (block.x1 - block.x0 + right - left) / 2 * (block.y1 - block.y0)


@pytest.mark.parametrize(
    ("kind", "shape", "volume"),
    [
        ("wall", {}, 10 * (4 * 1 + 0.8 * 4)),
        ("abutment", {}, 12 * (8 * 1.8 + 2 * 7 + 0.6 * 2)),
        ("culvert", {}, 12 * (6.6 * 6.2 - 5 * 4.5 + 0.3**2)),
        ("culvert", {"floor_haunch": None}, 12 * (6.6 * 6.2 - 5 * 4.5 + 2 * 0.3**2)),
        ("pier", {}, 9 * 7 * 2 + 2 * 5 * 4),
        ("slab", {}, 15 * 10 * 1.5),
    ],
)
def test_the_blocks_have_the_volume_on_the_drawing(kind, shape, volume):
    assert sum(area(block) * (block.z1 - block.z0) for block in members(form(kind, **shape))) == pytest.approx(volume)


def test_what_is_round_is_a_ring():
    pier = form("pier", thickness=None, column_length=None, diameter=3, length=None)
    for tables, volume in (
        (pier, math.pi * 3.5**2 * 2 + math.pi * 1.5**2 * 4),
        (form("tank"), math.pi * (9.1**2 * 0.8 + (8.6**2 - 8**2) * 4)),
    ):
        assert read_tables(tables).case.analysis.geometry == "ring"
        found = sum(math.pi * (block.x0 + block.x1) * area(block) for block in members(tables))
        assert found == pytest.approx(volume, rel=1e-3)


def test_the_parapet_is_flush_with_a_back_that_tapers():
    _, lower, upper, parapet = members(form("abutment", top_thickness=1.3))
    assert (lower.x0, lower.x1, lower.x1_top, upper.x1_top) == pytest.approx((-2, 0, -0.35, -0.7))
    assert (parapet.x0, parapet.x1) == pytest.approx((-1.3, -0.7))


@pytest.mark.parametrize("kind", TYPES)
def test_the_picture_shows_the_section_that_is_solved(kind):
    tables = form(kind)
    terms = outline(kind, CellDimensions(tables["shape"], {}))
    loops = [[(Term.of(x).value, Term.of(y).value) for x, y in loop] for loop in terms]
    areas = [abs(sum(a[0] * b[1] - b[0] * a[1] for a, b in pairwise(loop))) / 2 for loop in loops]
    assert sum(areas) == pytest.approx(sum(map(area, members(tables))) * (2 if kind == "tank" else 1))


@pytest.mark.parametrize("kind", TYPES)
def test_a_template_has_no_doubt_about_what_we_made(kind):
    places = [warning.place for warning in read_tables(form(kind)).warnings]
    assert set(places) <= {"analysis.checked_by", "lifts[1].date"}


def test_forms_and_cures_act_on_their_own_faces_and_days():
    """Plywood is 8, a mat 5 and a bare face 14 W/(m²·K). The roof's soffit is formed too."""
    tables = form("culvert")
    tables["lifts"][1] |= {"stripping_age": 10, "curing_days": 4}
    layout = read_tables(tables).layout
    (roof,) = [n for n, block in enumerate(layout.case.blocks) if block.y1 == pytest.approx(6.2)]
    open_faces = {p.side: p for p in layout.patches if p.block == roof and p.neighbour is None}
    films = {side: [(day - 21, one.film) for day, one in layout.conditions(p)] for side, p in open_faces.items()}
    assert films.pop("top") == [(0, 5), (4, 14)]
    assert films == {side: [(0, 8), (10, 14)] for side in ("left", "right", "front", "back", "bottom")}


def test_the_run_lasts_through_the_first_winter():
    tables = form("abutment")
    for number, lift in enumerate(tables["lifts"]):
        lift["date"] = datetime(2026, 6, 1 + 7 * number)
    analysis = read_tables(tables).case.analysis
    assert datetime(2027, 2, 10) < analysis.start + timedelta(analysis.duration) < datetime(2027, 3, 20)
    tables["analysis"]["duration"] = 60
    assert read_tables(tables).case.analysis.duration == 60


@pytest.mark.parametrize(("spacing", "places"), [(4, [-2, 2]), (5, [-2.5, 2.5]), (3, [-3, 0, 3]), (7, [1])])
def test_the_longest_panel_is_as_long_as_the_spacing(spacing, places):
    read = read_tables(form("abutment", joint_spacing=spacing))
    assert section.joint_places(read.structure) == places
    assert {joint.block for joint in read.case.joints} == {"stem 1", "stem 2", "parapet"}


def test_both_walls_of_a_culvert_are_cut():
    tables = form("culvert", joint_spacing=6)
    walls = tables["lifts"].pop()
    tables["lifts"] += [
        {**walls, "name": "walls", "height": 3},
        {**walls, "height": 2.3, "date": datetime(2026, 12, 1)},
    ]
    read = read_tables(tables)
    assert [lift.name for lift in lifts_of(read.layout)][1:3] == ["walls", "walls (2)"]
    assert {"walls", "walls (2)"} <= {joint.block for joint in read.case.joints}


@pytest.mark.parametrize(
    ("path", "value", "fault"),
    [
        (("lifts", 1, "height"), 3, "lifts[4].height: the lifts add up to 10.3 m, but the structure is 10.8 m"),
        (("lifts", 2, "date"), datetime(2026, 10, 20), "lifts[3].date: it must be later than the lift below"),
        (("lifts", 2, "date"), None, "lifts[3].date: a date is needed"),
        (("lifts", 1, "height"), 3500, "lifts[2].height: 3500 m is impossible: it must be at most 100; is it in mm?"),
        (("lifts", 1, "form"), None, "lifts[2].form: a value is needed"),
        (("lifts", 1, "curing"), "straw", "lifts[2].curing: 'straw' is not known"),
        (("lifts", 3, "mix"), "24-12-20B", "lifts[4].mix: there is no material"),
        (("lifts", 3, "bars"), "D19", "lifts[4].bars: write the size and the spacing"),
        (("lifts", 3, "name"), "stem 1", "lifts[4].name: 'stem 1' is used twice"),
        (("shape", "toe"), 9, "shape.toe: a toe of 9 m and a wall of 2 m are wider than the footing"),
        (("shape", "thickness"), 2000, "shape.thickness: 2000 m is impossible"),
        (("shape", "length"), None, "shape.length: a value is needed"),
        (("shape", "parapet_thickness"), 2.5, "shape.parapet_thickness: 2.5 m does not fit"),
        (("shape", "joint_spacing"), 12, "shape.joint_spacing: it leaves no joint"),
        (("shape", "ground"), "mud", "shape.ground: there is no material 'mud'"),
    ],
)
def test_bad_input_is_named_once_by_its_own_place(path, value, fault):
    row = tables = form("abutment")
    for part in path[:-1]:
        row = row[part]
    row[path[-1]] = value
    (found,) = faults(tables)
    assert found.startswith(fault)


def test_the_faults_of_the_form_and_of_its_pour_are_listed_together():
    tables = form("abutment", toe=9)
    tables["lifts"][0]["form"] = "paper"
    assert [fault.partition(":")[0] for fault in faults(tables)] == ["shape.toe", "lifts[1].form"]
