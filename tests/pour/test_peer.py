"""Every hour of four pours, beside a scikit-fem script that shares no solver code with ours."""

import pytest

from tests.benchmarks.contest import answer_of, errors, peer
from tests.benchmarks.peers.script import Settings
from tests.benchmarks.problems import lifts, problems
from tests.cases import solve


@pytest.mark.parametrize("name", ["wall", "nonlinear", "lifts", "pipes"])
def test_we_agree_with_scikit_fem(name):
    case = lifts(3, 30) if name == "lifts" else problems()[name]
    ours, theirs = (
        answer_of(solve(case)),
        peer("skfem", case)(Settings(2, 0.03, 1.3, 0.125, 16, 0.5 if name == "lifts" else 12)),
    )
    kelvin, stress = errors(ours, theirs, case)
    assert kelvin < 0.1 and stress < 0.005
    if name != "pipes":  # the script does not leave out the chill around a pipe
        assert ours.index == pytest.approx(theirs.index, rel=0.002)
