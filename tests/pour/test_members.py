"""Members that are found from the shape. Every expected value is from the drawing, by hand."""

import pytest

from tests.cases import block, faults, solve, surface
from tests.pour import examples
from xlthermal.files.case import read_tables
from xlthermal.pour.case.castings import castings_of


def pour(*blocks, **analysis):
    return {
        "analysis": {"duration": 30, "stress": "none", **analysis},
        "ambient": {"temperature": 15},
        "materials": [examples.NEW, examples.OLD, examples.ground(500)],
        "blocks": list(blocks),
        "surfaces": [surface(film=10)],
    }


def new(name, *edges, cast=0, **more):
    return block(name, "new", *edges, 20, cast=cast, **more)


def old(name, *edges, **more):
    return block(name, "old", *edges, 15, **more)


def found(*blocks, **analysis):
    """Each member in each lift: its name, the direction of its thickness, that thickness, and its volume."""
    castings = castings_of(read_tables(pour(*blocks, **analysis)).layout)
    return [(one.member.name, "xyz"[one.member.across], one.thickness, round(one.volume, 4)) for one in castings]


FLOOR = old("floor", -3.3, 3.3, 0, 0.8)
CULVERTS = {
    "roof on the walls": [
        new("left", -3.3, -2.5, 0.8, 4.8),
        new("right", 2.5, 3.3, 0.8, 4.8),
        new("roof", -3.3, 3.3, 4.8, 5.7),
    ],
    "roof between the walls": [
        new("left", -3.3, -2.5, 0.8, 5.7),
        new("right", 2.5, 3.3, 0.8, 5.7),
        new("roof", -2.5, 2.5, 4.8, 5.7),
    ],
}


@pytest.mark.parametrize("blocks", CULVERTS.values(), ids=CULVERTS)
def test_a_culvert_has_two_walls_and_a_roof_however_its_corners_are_drawn(blocks):
    assert found(FLOOR, *blocks) == [("left", "x", 0.8, 3.2), ("right", "x", 0.8, 3.2), ("roof", "y", 0.9, 5.94)]


@pytest.mark.parametrize(
    ("haunch", "area"),
    [
        (new("haunch", 0.5, 0.8, 1, 1.3, x1_top=0.5), 0.045),
        (new("haunch", 0.5, 1.5, 1, 2, x1_top=0.5), 0.5),
        (new("step", 0.5, 0.9, 1, 1.4), 0.16),
        (new("nib", 0.5, 0.9, 2, 2.3), 0.12),
    ],
)
def test_a_haunch_or_a_nib_adds_to_the_volume_and_not_to_the_thickness(haunch, area):
    assert found(old("base", -3, 3, 0, 1), new("wall", -0.5, 0.5, 1, 5), haunch) == [("wall", "x", 1, 4 + area)]


def test_low_lifts_have_the_thickness_of_the_finished_wall():
    lifts = [new(f"lift {n}", -1, 1, 1 + n, 2 + n, cast=7 * n) for n in range(3)]
    assert found(old("base", -3, 3, 0, 1), *lifts) == [("lift 0", "x", 2, 2)] * 3


def test_the_layers_of_a_raft_have_the_thickness_of_the_whole():
    assert [one[1:3] for one in found(new("lower", -6, 6, 0, 1), new("upper", -5.5, 5.5, 1, 1.8, cast=7))] == [
        ("y", 1.8)
    ] * 2


def test_blinding_is_no_part_of_a_slab():
    assert found(old("blinding", -4, 4, -0.1, 0), new("slab", -4, 4, 0, 0.8)) == [("slab", "y", 0.8, 6.4)]


def test_a_taper_has_the_thickness_of_its_foot_in_each_lift():
    lifts = new("low", 0, 1, 1, 3, x1_top=0.8), new("high", 0, 0.8, 3, 5, x1_top=0.6, cast=7)
    assert found(old("base", -2, 2, 0, 1), *lifts) == [("low", "x", 1, 1.8), ("low", "x", 0.8, 1.4)]


def test_a_high_slope_is_a_tapered_wall_and_no_haunch():
    wall = new("foot", 0, 2, 1, 3, x1_top=0.8), new("stem", 0, 0.8, 3, 6)
    assert found(old("base", -2, 4, 0, 1), *wall) == [("foot", "x", 2, 5.2)]


@pytest.mark.parametrize(
    ("blocks", "thickness"),
    [
        ([new(f"step {n}", -2.4 + 0.8 * n, 2.4 - 0.8 * n, 0.8 * n, 0.8 * n + 0.8) for n in range(3)], 2.4),
        (
            [
                new("base", -2, 2, 0, 1.5),
                new("slope", -2, 2, 1.5, 2.4, x0_top=-0.4, x1_top=0.4),
                new("wall", -0.4, 0.4, 2.4, 6, cast=7),
            ],
            2.4,
        ),
        ([new("slab", -4, 4, 0, 0.9), new("kicker", -0.4, 0.4, 0.9, 1.05)], 0.9),
    ],
    ids=["steps", "sloping top", "kicker"],
)
def test_a_footing_is_one_slab_with_its_steps_and_without_its_kicker(blocks, thickness):
    slab, *others = found(*blocks)
    assert slab[1:3] == ("y", thickness)
    assert [other[:3] for other in others] in ([], [("wall", "x", 0.8)])


def test_half_a_wall_on_rollers_has_the_thickness_of_the_whole():
    tables = pour(old("base", 0, 3, 0, 1), new("wall", 0, 0.6, 1, 5), stress="fem")
    tables["surfaces"].append(surface(side="left", film=0))
    tables["supports"] = [{"block": "all", "side": "left", "type": "roller"}]
    assert [casting.thickness for casting in castings_of(read_tables(tables).layout)] == [1.2]


def test_two_named_members_that_lie_face_to_face_get_a_warning():
    halves = [new(name, x, x + 0.6, 0, 4, member=name, bars="D19@125") for name, x in (("front", 0), ("back", 0.6))]
    assert any(
        "'front' and 'back' lie face to face" in line for line in solve(pour(*halves, code="jci")).to_dict()["warnings"]
    )


def test_a_gap_in_the_blankets_counts_though_the_face_above_it_leans():
    def difference(lean):
        tables = pour(new("foot", -3, 3, 0, 0.6), new("upper", -3, 3, 0.6, 1.5, x0_top=lean - 3, x1_top=3 - lean))
        tables["surfaces"] = [surface(film=1), surface("foot", "sides", film=20)]
        return solve(tables).difference.value

    assert difference(0.1) == pytest.approx(difference(0), abs=1)


def test_a_narrow_footing_is_known_by_the_wall_that_it_carries():
    assert [one[1:3] for one in found(new("footing", -1, 1, 0, 1), new("wall", -0.3, 0.3, 1, 4, cast=7))] == [
        ("y", 1),
        ("x", 0.6),
    ]


def test_wings_have_their_own_direction_and_the_stem_runs_through():
    stem = new("stem", -1.5, 0, 1, 5, z0=-4.4, z1=4.4)
    wings = [new(name, -1.5, 3, 1, 5, z0=z0, z1=z0 + 0.6) for name, z0 in (("front", -5), ("back", 4.4))]
    assert found(old("base", -3, 3, 0, 1, z0=-5, z1=5), stem, *wings, geometry="solid") == [
        ("stem", "x", 1.5, 60),
        ("front", "z", 0.6, 7.2),
        ("back", "z", 0.6, 7.2),
    ]


def test_a_ring_has_the_volume_of_its_whole_turn():
    assert found(new("wall", 4, 5, 0, 3), geometry="ring")[0][2:] == (1, pytest.approx(3.14159 * 27, rel=1e-5))


def test_a_name_joins_blocks_and_across_overrules_the_shape():
    walls = [{**row, "member": "walls"} for row in CULVERTS["roof on the walls"][:2]]
    assert found(FLOOR, *walls, CULVERTS["roof on the walls"][2])[0] == ("walls", "x", 0.8, 6.4)
    assert found(old("base", -3, 3, 0, 1), new("pad", -1, 1, 1, 2, across="y")) == [("pad", "y", 1, 2)]


def test_an_open_shape_takes_the_unfavourable_reading_and_says_so():
    tables = pour(old("base", -3, 3, 0, 1), new("pad", -1, 1, 1, 2, bars="D19@125"), code="jci")
    (member,), warnings = (solve(tables).to_dict()[key] for key in ("members", "warnings"))
    assert member["thickness"] == 2
    assert any(line.startswith("blocks[2].across: 'pad' may be a low wall or a slab") for line in warnings)


def test_a_direction_that_cannot_be_is_named():
    assert faults(pour(new("wall", 0, 1, 0, 3, across="z"))) == [
        "blocks[1].across: z is used only when analysis.geometry is solid"
    ]
    two = new("a", 0, 1, 0, 3, member="m", across="x"), new("b", 0, 1, 3, 4, member="m", across="y")
    assert faults(pour(*two))[0].startswith("blocks[2].across: another block of the member 'm' has x")
