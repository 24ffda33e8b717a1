"""Studies and fits work on the case as it was typed."""

from datetime import datetime

import pytest

from tests.cases import solve
from tests.pour.mixed import in_two_lifts, mixed, with_keys
from xlthermal.files.case import read_tables
from xlthermal.pour.case.tables import Series
from xlthermal.study import calibration, parameters
from xlthermal.study.design import StudyDesign


def option(name, value, tables=None):
    """The plain case that one option of a study becomes."""
    tables = {**(tables or in_two_lifts()), "study": [{"input": name, "values": str(value)}]}
    plan = StudyDesign(read_tables(tables))
    (axis,) = plan.compared
    return read_tables(plan.tables([axis], {name: axis.values[0]})).layout.case


def rate_of_bb(block):
    """By hand, at 300 kg/m³."""
    return 0.143 + 0.0333 * block.temperature


@pytest.mark.parametrize(
    ("name", "value", "warmer"),
    [
        ("placing_temperature", 32, 3),
        ("casting_date", "2026-06-12 9:00", 3),
        ("blocks.upper.cast", "2026-07-21 9:00", 3),
    ],
)
def test_a_warmer_placing_changes_the_curve(name, value, warmer):
    before, case = read_tables(in_two_lifts()).layout.case.blocks[2], option(name, value)
    assert case.blocks[2].temperature > before.temperature + warmer
    assert case.material_of(case.blocks[2]).rate == pytest.approx(rate_of_bb(case.blocks[2]))


def test_a_study_varies_a_mix_a_cover_the_bars_and_the_ground():
    def wall(case):
        return case.material_of(case.blocks[1])

    at_20 = with_keys(mixed(), "blocks", 1, temperature=20)
    assert wall(option("mixes.mix.cement_type", "低熱", at_20)).rise == pytest.approx(40.5, abs=0.05)
    assert wall(option("mixes.mix.cement", 250, at_20)).rise == pytest.approx(17.9 + 28.75 - 1.41)
    at_20["mixes"].append({**at_20["mixes"][0], "name": "other", "cement_type": "M"})
    assert wall(option("mix", "other", at_20)).rise == pytest.approx(43.9, abs=0.05)
    assert option("insulation", 0.125).surfaces[1].film == pytest.approx(4)
    assert option("surfaces[2].film", 3).surfaces[1].film == 3
    assert [block.bars for block in option("bars", "D22@125").blocks] == [None, "D22@125", "D22@125"]
    assert option("blocks.ground.material", "rock").materials[-1].density == 2600


def test_new_lifts_are_placed_at_their_own_days_temperature():
    case = option("lift_height", 1)
    assert [block.cast for block in case.blocks[1:]] == [0, 42, 84, 126]
    assert case.analysis.start == datetime(2026, 5, 12, 9)
    assert len({block.temperature for block in case.blocks[1:]}) == 4


def test_a_fit_finds_a_mixs_curve_and_writes_it_as_a_test():
    def short():
        return with_keys(mixed(duration=5, stress="none"), "blocks", 1, temperature=25)

    truth = solve(with_keys(short(), "mixes", 0, rise=44, rate=1.2, test_temperature=25))
    layout, measured = read_tables(short()).layout, {"core": Series(truth.days, truth.probes["core"].temperature)}
    found = calibration.calibrate(layout, measured, parameters.chosen(layout, ["heat"]))
    (mix,) = read_tables(found.case.tables()).case.mixes
    assert (mix.rise, mix.rate, mix.test_temperature) == pytest.approx((44, 1.2, 25), rel=0.01)

    films = parameters.chosen(layout, ["film"])
    rows = parameters.with_values(layout.case.typed, films, [13, 7]).tables()["surfaces"]
    assert rows[1] == {"block": "wall", "side": "sides", "film": 7} and rows[2]["cover"] == "bare"
