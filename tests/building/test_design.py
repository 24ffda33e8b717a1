"""A building from its city to its verdict. tests/validation holds the forces and temperatures against Nakajima's."""

import json

import pytest

from tests.building.examples import concrete, read, solved, steel
from tests.cases import ROOT
from xlthermal import InputError
from xlthermal.building.design import working
from xlthermal.study.building import BuildingStudy

RECORD = ROOT.parent / "shared/data/jma/tokyo_daily.csv"


def check(result, name):
    return next(one for one in result.checks if one.name == name)


def faults(tables):
    with pytest.raises(InputError) as refused:
        solved(tables)
    return {str(fault).partition(": ")[0]: fault.cause for fault in refused.value.faults}


def test_the_summary_of_s1():
    summary = json.loads(json.dumps(solved(steel()).to_dict(), allow_nan=False))["summary"]
    assert (summary["roof_movement"], 1 / summary["drift"]) == pytest.approx((24.0, 417), rel=0.01)  # table 5.2.2
    assert 1 / summary["free_drift"] == pytest.approx(393, abs=0.5)  # eq. 5.2.1
    assert summary["screening_length"] == pytest.approx(2 * 10 / 200 / (1.2e-5 * 42.4))
    assert summary["verdict"] == "pass"


@pytest.mark.parametrize(("bays", "stress", "verdict"), [("1, 10", 44.7, "fail"), ("3, 8", 30.3, "pass")])
def test_braces_buckle_at_the_ends_and_not_inside(bays, stress, verdict):
    result = solved(steel(bays))  # eq. 5.2.6 and 5.2.7
    brace = check(result, "brace_stress")
    assert (brace.extreme.value, brace.limit) == pytest.approx((stress, 31.3), rel=0.015)
    assert result.verdict == verdict


def test_the_restraint_is_screened_as_in_section_5_2_3():
    assert working.screening_rows(solved(steel("1, 10")))[-1][1] == pytest.approx(576, abs=1)


@pytest.mark.parametrize(("bays", "verdict"), [("1, 12", "fail"), ("4, 9", "pass")])
def test_walls_crack_at_the_ends_and_not_inside(bays, verdict):
    assert solved(concrete(bays, wall_model="element", shear_factor=1 / 3)).verdict == verdict  # table 5.3.8


def test_panels_that_warm_with_the_whole_frame_match_the_frame_function():
    from tests.validation.buildings import frame
    from xlthermal.templates.frames import CONCRETE

    tables = concrete("1, 12")
    tables["storeys"] = [tables["storeys"][0] | {"count": 1, "temperature_change": 20.4}] * 3
    example = CONCRETE[2]._replace(parts=CONCRETE[2].parts | {"beams": CONCRETE[2].parts["beams"][:1]})
    assert solved(tables).greatest(0, "wall", "shear") == pytest.approx(abs(frame(example, "walls")[1][1]), rel=3e-3)


def test_the_combinations_take_the_frames_temperature_and_a_limit_joins_the_verdict():
    row = {"name": "drift", "storey": 1, "member": "column", "effect": "drift", "earthquake": 44.8, "limit": 50}
    result = solved(steel() | {"stresses": [row]})
    assert result.combined[0].governing == "G + E + 0.4 T"
    assert result.own_checks[0].extreme.value == pytest.approx(54.4, abs=0.1)  # eq. 5.2.5
    assert result.verdict == "fail"


@pytest.mark.parametrize("tables", [steel(), steel(drift_limit="1/600"), steel("1, 10"), concrete(drift_limit="1/800")])
def test_the_joint_length_passes_and_one_bay_more_does_not(tables):
    count = round(solved(tables).joint_length / tables["building"]["span"])
    for bays, verdict in ((count, "pass"), (count + 1, "fail")):
        storey = tables["storeys"][0] | ({"in_bays": [1, bays]} if "brace" in tables["storeys"][0] else {})
        assert (
            solved(tables | {"building": tables["building"] | {"bays": bays}, "storeys": [storey]}).verdict == verdict
        )


def test_there_may_be_no_joint_length():
    assert "up to 304 m" in working.joint_sentence(solved(concrete(drift_limit="1/50")))
    assert solved(steel(drift_limit="1/9000")).joint_length == 0


def test_without_a_drift_limit_nothing_passes_and_a_brace_can_still_fail():
    assert solved(steel(drift_limit=None)).verdict is None
    assert solved(steel("1, 10", drift_limit=None)).verdict == "fail"


def test_steel_that_would_yield_cannot_pass():
    tables = steel(drift_limit="1/50", steel_strength=200)
    tables["building"]["bays"] = 20
    tables["storeys"][0]["height"] = 2.5
    result = solved(tables)
    assert check(result, "fatigue_stress").extreme.value > 200
    assert result.verdict == "incomplete"
    assert "yield" in result.verdict_reasons[0]


def test_a_pass_that_rests_on_uncracked_concrete_says_so():
    result = solved(concrete(drift_limit="1/500"))  # table 5.3.3: 1/615, and 1/408 if free
    assert result.verdict == "pass"
    assert "uncracked" in result.warnings[0].cause


def test_an_unknown_season_of_construction_is_the_worse_for_each_season():
    days = solved(steel(reference=None)).days
    assert (days["summer"].reference.value, days["winter"].reference.value) == (-4.0, 22.0)  # table 4.2.5


def test_steel_in_the_sun_follows_its_colour():
    tables = steel() | {"envelope": {"colour": "white"}}
    tables["storeys"][0]["column_exposure"] = "sun"
    assert solved(tables).temperatures["summer"][0]["column"].temperature == pytest.approx(36.7 + 0.36 * 999 / 25 / 2)


def test_a_steel_roof_beam_lies_between_the_sun_and_the_room_as_its_insulation_says():
    def beam(insulation):
        tables = steel() | {"envelope": {"rooms": "conditioned", "insulation": insulation}}
        tables["storeys"][0]["beam_exposure"] = "roof"
        return solved(tables).temperatures["summer"][0]["beam"].temperature

    # By hand: 0.2 m at 25 W/(m²·K) to the sol-air, and 1.778 m at 8 to the room.
    assert beam("none") == pytest.approx((5 * (36.7 + 0.8 * 999 / 25) + 14.224 * 26) / 19.224)
    assert 26 < beam("outside") < beam("none") < beam("inside")


def test_every_step_can_be_given():
    by_city = solved(steel()).movement(-1)
    by_values = steel(city="Wakkanai", reference=22) | {"climate": {"max_temp": 36.7, "min_temp": -20.4}}
    by_change = steel(city=None)
    by_change["storeys"][0]["temperature_change"] = -42.4
    assert [solved(one).movement(-1) for one in (by_values, by_change)] == pytest.approx([by_city] * 2)


def test_listed_spans_and_storeys_equal_counted_ones():
    tables = concrete() | {"storeys": [concrete()["storeys"][0] | {"count": 1}] * 3}
    tables["building"] |= {"bays": None, "span": [8] * 12}
    assert solved(tables).to_dict() == solved(concrete()).to_dict()


@pytest.mark.skipif(not RECORD.exists(), reason="shared/data/jma/tokyo_daily.csv is not beside the checkout")
def test_a_record_gives_nakajimas_tokyo():
    result = solved(steel(city=None) | {"climate": {"file": str(RECORD), "first_year": 1961, "last_year": 2013}})
    assert [day.extreme.value for day in result.days.values()] == pytest.approx([39.8, -5.7], abs=0.05)
    assert result.fatigue_limit == pytest.approx(680, rel=0.015)  # table 2.2.2


def test_all_faults_are_listed_at_once():
    tables = steel("1, 11", city="Osaka", drift_limit=200, reference=95)
    tables["storeys"] += [{"height": 4000, "column": "700x700", "beam": "W14x90", "wall": 0.2}]
    tables["stresses"] = [{"name": "a", "storey": 3, "member": "wall", "effect": "moment"}]
    found = faults(tables)
    assert set(found) == {
        "building.city", "building.drift_limit", "building.reference", "storeys[1].in_bays", "storeys[2].height",
        "storeys[2].column", "storeys[2].beam", "storeys[2].in_bays", "stresses[1].storey", "stresses[1].effect",
    }  # fmt: skip
    assert "Sapporo" in found["building.city"]


@pytest.mark.parametrize(
    ("building", "place"),
    [
        ({"span": "10000"}, "building.span"),
        ({"span": "8, 8"}, "building.span"),
        ({"drift_limit": "1/0"}, "building.drift_limit"),
        ({"city": None}, "building.city"),
        ({"city": "Asahikawa"}, "climate.max_temp"),
        ({"frame": "wood"}, "building.frame"),
    ],
)
def test_a_fault_names_its_place(building, place):
    assert list(faults(steel(**building))) == [place]


def test_a_value_that_has_no_effect_is_flagged():
    assert [fault.place for fault in read(steel() | {"envelope": {"room_winter": 18}}).warnings] == [
        "envelope.room_winter"
    ]


def test_a_study_gives_nakajimas_joint_and_equals_single_runs():
    rows = [("length", [48, 96]), ("insulation", "inside, 外断熱"), ("reference", "winter, 16")]
    runs = BuildingStudy(read(concrete() | {"study": [{"input": key, "values": own} for key, own in rows]})).runs
    assert runs[0].summary["roof_movement"] == pytest.approx(8.1, rel=0.03)  # table 5.3.6
    assert runs[-1].inputs == {"length": 96, "insulation": "outside", "reference": 16}
    assert runs[-1].summary == solved(concrete(insulation="outside", reference=16)).judged()


@pytest.mark.parametrize(
    "row", [("length", "96000"), ("insulation", "thick"), ("insulation_thickness", "50"), ("colour", ",")]
)
def test_a_studys_bad_value_is_refused(row):
    with pytest.raises(InputError, match=r"study\[1\].values"):
        BuildingStudy(read(concrete() | {"study": [{"input": row[0], "values": row[1]}]}))
