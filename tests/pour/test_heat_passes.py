"""How often the heat is solved. The peaks of the lifts are needed before the stress."""

import pytest

from tests.structure.forms import round_pier
from xlthermal.files.case import read_tables
from xlthermal.pour.heat import conduction, temperatures
from xlthermal.solving import solve_case


@pytest.mark.slow
def test_the_peaks_of_all_the_lifts_take_one_pass_if_the_history_is_too_long_to_keep(monkeypatch):
    tables = round_pier(duration=20)
    footing, column = tables["lifts"]
    later = column["date"].replace(day=10)
    tables["lifts"] = [footing, column | {"height": 0.5}, column | {"name": "top", "height": 0.5, "date": later}]
    passes, original = [], conduction.temperatures
    monkeypatch.setattr(conduction, "temperatures", lambda *given: passes.append(1) or original(*given))
    kept = solve_case(read_tables(tables))
    assert len(passes) == 1
    monkeypatch.setattr(temperatures, "_MOST_KEPT", 0)
    assert solve_case(read_tables(tables)).index.value == pytest.approx(kept.index.value, rel=1e-6)
    assert len(passes) == 1 + 2
