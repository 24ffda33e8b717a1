"""The search for the boldest value that passes, on rules whose answers are plain."""

import pytest

from tests.pour.abroad import us_slab
from xlthermal.commands.kinds import pour
from xlthermal.files.case import read_tables
from xlthermal.search import boldest_passing


@pytest.mark.parametrize("how", [{}, {"scan": 9, "cuts": 3}])
def test_every_limit_is_found(how):
    for limit in range(-1, 40):

        def judge(trials, limit=limit):
            return [{"a": trial["a"] <= limit} for trial in trials]

        assert boldest_passing({"a": range(40)}, judge, **how) == ({"a": limit} if limit >= 0 else {})


def test_the_answers_pass_together():
    """`b` passes at 3 early in the search, and no longer once `a` has moved on."""

    def passes(trial):
        return {name: name == "a" or value + trial["a"] <= 32 for name, value in trial.items()}

    found = boldest_passing({"a": range(32), "b": range(4)}, lambda trials: list(map(passes, trials)))
    assert found == {"a": 31, "b": 1}


def test_a_thermal_control_plan_can_be_stopped_during_its_search():
    def stop_late(fraction):
        if fraction > 0.5:  # the case's own run ends before this
            raise InterruptedError

    with pytest.raises(InterruptedError):
        pour.KIND.solve(read_tables(us_slab(stripped=3, duration=6)), stop_late)
