import openpyxl
import pytest

import xlthermal
from tests.cases import ROOT
from xlthermal import solving
from xlthermal.functions import cell_cases
from xlthermal.udfs import XT_ERRORS, XT_POUR

PATH = ROOT / "workbooks/wall.xlsx"


def case(**values):
    rows = list(map(list, openpyxl.load_workbook(PATH)["Case"].iter_rows(values_only=True)))
    for key, value in values.items():
        next(row for row in rows if row[0] == key)[1] = value
    return rows


def test_cells_equal_the_command_line():
    result, cells = xlthermal.run(PATH).to_dict(), case()
    assert XT_POUR(cells, "Core", "stress") == list(
        map(list, zip(result["days"], result["probes"]["core"]["stress"], strict=True))
    )
    assert XT_POUR(cells, None, "min_crack_index") == result["summary"]["min_crack_index"]
    assert XT_POUR(cells, "top", "temperature", 3) == result["probes"]["top"]["temperature"][72]


@pytest.mark.slow
def test_cells_on_one_case_share_a_solve_and_the_cache_is_bounded(monkeypatch):
    solves, original = [], solving.solve
    monkeypatch.setattr(solving, "solve", lambda *given: solves.append(1) or original(*given))
    for quantity in ("peak_temperature", "min_crack_index", "verdict"):
        XT_POUR(case(duration=5), None, quantity)
    assert len(solves) == 1
    cells = case(duration=0.123)
    for days in range(1, cell_cases.CASES_KEPT + 2):
        XT_POUR([[days if cell == 0.123 else cell for cell in row] for row in cells], None, "peak_temperature")
    assert len(cell_cases._by_cells) == len(cell_cases._by_inputs) == cell_cases.CASES_KEPT


@pytest.mark.slow
def test_a_heavy_case_points_to_run():
    assert "too heavy for a cell" in XT_POUR(case(mesh_size=0.005), None, "peak_temperature")


@pytest.mark.parametrize(
    ("values", "probe", "quantity", "cause"),
    [
        ({}, "cor", "stress", "did you mean 'core'?"),
        ({}, None, "stress", "needs a probe"),
        ({}, "core", "peak_temperature", "leave this blank"),
        ({}, "core", "strain", "is not known"),
        ({"stress": "none"}, "core", "stress", "gives no stress"),
        ({"duration": "#REF!"}, "core", "stress", "holds an error"),
        ({"duration": None}, "core", "stress", "analysis.duration"),
    ],
)
def test_bad_input(values, probe, quantity, cause):
    assert cause in XT_POUR(case(**values), probe, quantity)


def test_a_doubtful_input_is_shown_and_logged():
    assert "outside the usual" in XT_POUR(case(rn=1.5), None, "warnings")
    assert "outside the usual" in XT_ERRORS()[1][2]


def test_a_lift_is_read_by_its_name_or_as_a_table():
    (lift,), cells = xlthermal.run(PATH).to_dict()["lifts"], case()
    assert XT_POUR(cells, "Wall", "core_index") == XT_POUR(cells, None, "core_index") == lift["core_index"]
    assert XT_POUR(cells, "wall", "peak_temperature_age") == lift["peak_temperature_age"]
    header, row = XT_POUR(cells, None, "lifts")
    assert dict(zip(header, row, strict=True)) == {key: lift[key] for key in header} | {"verdict": "no limit"}
    assert "did you mean 'wall'?" in XT_POUR(cells, "wal", "surface_index")


def test_a_cell_says_why_a_run_cannot_pass():
    cells = case(duration=5, target_index=1)
    assert XT_POUR(cells, "wall", "verdict") == XT_POUR(cells, None, "verdict") == "incomplete"
    assert "run longer" in XT_POUR(cells, None, "verdict_reasons")
