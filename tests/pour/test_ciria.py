import pytest

from tests.cases import block, faults, solve, surface
from tests.pour.abroad import uk_wall, with_mix
from xlthermal import udfs


def lift_of(tables):
    return solve(tables).to_dict()["lifts"][-1]


@pytest.mark.parametrize(
    ("blend", "rises"),
    [((0, 0), (28.1, 43.6, 51.7, 52.9)), ((50, 0), (15.3, 25.0, 40.2, 45.8)), ((0, 30), (17.8, 31.0, 39.9, 41.7))],
)
def test_the_heat_is_that_of_a_separate_calculation(blend, rises):
    ours = [udfs.XT_CIRIA_HEAT(hours / 24, 340, 20, *blend) for hours in (12, 24, 72, 168)]
    assert ours == pytest.approx(rises, abs=0.06)


def test_the_third_example_of_cirias_sheets():
    """C40/50, αc 10, T1 18.9 and R 0.39 give εr 53. Limestone has 9.5, so its constant is replaced."""
    own = [["name", "value"], ["ciria.aggregate.limestone.alpha", 10]]
    found = udfs.XT_CIRIA(
        "restrained_early", 40, 0.3, "H16-200", 40, 18.9, 20, 0, 0.39, None, "limestone", None, None, own
    )
    assert found == pytest.approx(53, abs=0.5)


def test_a_pour_finds_the_guides_t1_restraint_and_steel():
    lift = lift_of(uk_wall())
    assert lift["t1"] == pytest.approx(36, abs=2)  # the guide's table: 500 mm of C30/37 in plywood
    assert (lift["restraint_early"], lift["restraint_late"]) == pytest.approx((0.47, 0.40), abs=0.01)  # its example
    assert lift["crack_spacing"] == pytest.approx(1061, abs=0.5)
    early = 0.65 * lift["restraint_early"] * (12 * lift["t1"] + 14.64)
    late = early + lift["restraint_late"] * (0.65 * (12 * 20 + 18.01) + 41)
    assert lift["crack_width"] == pytest.approx(1061.3e-6 * (late - 112.3 / 2), rel=1e-3)
    assert lift["verdict"] == "pass"


def test_the_bars_that_are_named_pass_where_the_drawn_ones_fail():
    tables = uk_wall(width_limit=0.12)
    lift = lift_of(tables)
    assert lift["verdict"] == "fail"
    tables["blocks"][1]["bars"] = lift["bars_needed"]
    assert lift_of(tables)["verdict"] == "pass"


def test_dividing_the_blocks_changes_nothing():
    whole, parts = uk_wall(), uk_wall()
    base, wall = parts["blocks"]
    parts["blocks"] = [
        {**base, "x1": 0},
        {**base, "name": "heel", "x0": 0},
        {**wall, "y1": 1},
        {**wall, "name": "top", "y0": 1},
    ]
    parts["surfaces"].append(surface("top", "sides", cover="plywood"))
    assert lift_of(parts)["crack_width"] == pytest.approx(lift_of(whole)["crack_width"], rel=2e-3)


def test_an_old_kicker_is_part_of_the_base_and_no_blinding():
    tables = uk_wall()
    base, wall = tables["blocks"]
    tables["blocks"] = [base, block("kicker", "mix", -0.25, 0.25, 0, 0.1, 15), {**wall, "y0": 0.1, "y1": 4.1}]
    assert lift_of(tables)["restraint_early"] == pytest.approx(0.47, abs=0.01)  # the guide's example


def test_a_post_at_one_end_does_not_free_a_low_wall():
    low = uk_wall(solid=True, stress="none", duration=3)
    low["blocks"][1]["y1"] = 1.2
    with_post = {**low, "blocks": [*low["blocks"], {**low["blocks"][1], "name": "post", "y0": 1.2, "y1": 4, "z0": 4.5}]}
    assert lift_of(with_post)["restraint_early"] == pytest.approx(lift_of(low)["restraint_early"])


def test_a_stepped_wall_in_one_lift_is_held_as_one_wall():
    tables = uk_wall()
    wall = tables["blocks"].pop()
    tables["blocks"] += [
        {**wall, "x0": -0.3, "x1": 0.3, "y1": 2},
        {**wall, "name": "upper", "x0": -0.2, "x1": 0.2, "y0": 2},
    ]
    members = solve(tables).to_dict()["members"]  # their section has the area and the height of the guide's example
    assert [member["restraint_early"] for member in members] == pytest.approx([0.47, 0.47], abs=0.01)


def test_too_little_steel_cannot_pass():
    tables = uk_wall(width_limit=0.5)
    tables["blocks"][1]["bars"] = "T12@200"  # the guide's alternative, which is under its minimum
    result = solve(tables)
    assert result.verdict == "incomplete"
    assert "under the minimum" in result.verdict_reasons[0]


def test_a_run_that_ends_before_the_peak_cannot_pass():
    assert solve(uk_wall(duration=0.5)).verdict == "incomplete"


def test_an_infill_cannot_pass_as_if_held_along_an_edge():
    tables = uk_wall(width_limit=2)
    tables["blocks"] += [block("left", "mix", -1, -0.25, 0, 4, 15), block("right", "mix", 0.25, 1, 0, 4, 15)]
    assert "held at both ends" in " ".join(solve(tables).verdict_reasons)


def test_end_restraint_gives_the_guides_second_example():
    tables = with_mix(uk_wall(restrained="ends"), strength=32, aggregate="granite")
    tables["blocks"] = [block("slab", "mix", 0, 5, 0, 0.2, 20, cast=0, bars="H12-250", bar_cover=30)]
    tables["surfaces"] = [surface(cover="bare")]
    lift = lift_of(tables)
    assert (lift["width_early"], lift["width_late"], lift["verdict"]) == (
        pytest.approx(0.66, abs=0.005),
        pytest.approx(1.1, abs=0.05),
        "fail",
    )


def test_a_solid_held_straight_has_the_restraint_of_two_bonded_bars():
    """Far from the ends of a long wall whose base slides but cannot curl, R = 1 / (1 + An En / Ao Eo)."""
    tables = uk_wall(solid=True, duration=2)
    for row, (x, y0, y1) in zip(tables["blocks"], [(0.5, -0.5, 0), (0.25, 0, 1)], strict=True):
        row.update(x0=-x, x1=x, y0=y0, y1=y1, z0=-10, z1=10)
    tables["supports"] = [{"block": "base", "side": "bottom", "type": "roller"}]
    tables["constants"] = [{"name": "ciria.concrete.fem.poisson", "value": 0}]
    lift = lift_of(tables)
    assert (lift["solid_restraint_early"], lift["solid_restraint_late"]) == pytest.approx((1 / 1.75, 1 / 2), abs=0.01)


def test_a_solid_that_holds_more_than_the_formula_withholds_the_pass():
    tables = uk_wall(solid=True, duration=4, width_limit=0.22)
    tables["supports"] = [{"block": "base", "side": "bottom", "type": "fixed"}]
    result = solve(tables)
    assert result.verdict == "incomplete"
    assert "the solid finds" in result.verdict_reasons[0]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"slag": 40, "fly_ash": 20}, "mixes[1].fly_ash: the guide's model of heat takes ggbs or fly ash, not both"),
        ({"slag": 95}, "mixes[1].slag: 95 % is outside the model's 0 to 90"),
        ({"fly_ash": 75}, "mixes[1].fly_ash: 75 % is outside the model's 0 to 70"),
        ({"cement_type": "BB"}, "it is a cement of jci, jsce2007"),
        ({"retarder": 0.3}, "mixes[1].retarder: ciria does not take it; it is for aci"),
        ({"strength": 70}, "mixes[1].strength: 70 N/mm² is outside the model's 20 to 50"),
    ],
)
def test_a_mix_outside_the_model_is_refused(keys, message):
    (fault,) = faults(with_mix(uk_wall(), **keys))
    assert message in fault


def test_a_japanese_code_refuses_a_share_that_it_would_ignore():
    tables = with_mix(uk_wall(code="jci", stress="none"), cement_type="N", slag=50)
    assert any("jci does not take it" in fault for fault in faults(tables))
