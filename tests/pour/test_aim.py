"""What the cracks are judged by, and where."""

import pytest

from tests.cases import faults, solve
from tests.pour import examples
from tests.pour.mixed import mixed, with_keys
from xlthermal.codes import CHECKS
from xlthermal.codes.check import CodeCheck
from xlthermal.report import wording


def cracked_wall(**analysis):
    """Its index is under 1.4, and its bars keep the width under 0.5 mm."""
    return with_keys(mixed(target_index=1.4, width_limit=0.5, **analysis), "blocks", 1, bars="D22@125")


@pytest.mark.parametrize(("aim", "verdict"), [("index", "fail"), ("width", "pass"), ("both", "fail")])
def test_the_aim_chooses_the_limits(aim, verdict):
    assert solve(cracked_wall(aim=aim)).verdict == verdict


def test_a_width_that_is_met_beside_an_index_that_is_not_is_said_in_words():
    assert "width is within its limit, but the crack index is below" in wording.overall(solve(cracked_wall()), "en")


def test_an_aim_needs_its_limit():
    assert faults(mixed(aim="width")) == ["analysis.width_limit: a value is needed, since the aim is width"]


def test_the_lowest_local_index_decides_only_if_asked_to():
    tables = examples.culvert()
    summary = solve(tables).summary()
    assert summary["min_crack_index"] < 0.97 * summary["crack_index"]
    tables["analysis"]["target_index"] = 0.98 * summary["crack_index"]
    assert solve(tables).checks[0].verdict != "fail"
    tables["analysis"]["judged_at"] = "anywhere"
    assert solve(tables).verdict == "fail"


def test_a_limit_that_no_check_takes_up_is_incomplete(monkeypatch):
    monkeypatch.setitem(CHECKS, "jci", CodeCheck(CHECKS["jci"].code))
    result = solve(with_keys(mixed(width_limit=0.5), "blocks", 1, bars="D22@125"))
    assert (result.verdict, result.verdict_reasons) == (
        "incomplete",
        ("Crack width: no check of this code takes up the limit",),
    )
