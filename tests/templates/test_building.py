import io
import json

import openpyxl
import pytest
from typer.testing import CliRunner

import xlthermal
from tests.building.examples import concrete, solved
from tests.cases import ROOT
from tests.workbooks import all_values, find, saved
from xlthermal import udfs
from xlthermal.cli import app
from xlthermal.report.building import building_workbook


@pytest.fixture
def book():
    return openpyxl.load_workbook(ROOT / "workbooks/building.xlsx")


def live(sheet, output):
    top = find(sheet, "analysis").row
    return udfs.XT_BUILDING([list(row) for row in sheet.iter_rows(top, sheet.max_row, 1, 16, True)], output, top)


@pytest.mark.parametrize("below", [1, 3], ids=["in a spare row", "just outside the table"])
def test_a_fourth_storey_is_read_live_and_by_run(book, below, tmp_path):
    sheet = book["Case"]
    for column, value in enumerate((4, "600x600", "400x700"), start=1):
        sheet.cell(find(sheet, "400x700").row + below, column, value)
    result = xlthermal.run(saved(book, tmp_path)).to_dict()
    assert len(result["storeys"]) == len(live(sheet, "storeys")) - 1 == 4
    assert live(sheet, "roof_movement") == result["summary"]["roof_movement"]


@pytest.mark.parametrize(("down", "right", "value"), [(3, 2, "H-200x200x8x12"), (0, 10, "600x600"), (0, 10, "sun")])
def test_a_word_that_looks_like_a_value_and_is_not_read_gets_a_warning(book, down, right, value, tmp_path):
    cell = find(book["Case"], "400x700").offset(down, right)
    cell.value = value
    said = f"{cell.coordinate}: '{value}' is taken as a note"
    assert said in live(book["Case"], "warnings")
    assert said in xlthermal.run(saved(book, tmp_path)).to_dict()["warnings"][0]


def test_a_number_beside_a_table_is_refused(book):
    find(book["Case"], "400x700").offset(0, 10).value = 4
    assert "stands under no column name" in live(book["Case"], "verdict")


def test_a_live_fault_names_its_cell(book):
    cell = find(book["Case"], "400x700")
    cell.value = "G1"
    cause = f"{cell.coordinate} (storeys[3].beam): 'G1' is not a known section"
    assert live(book["Case"], "verdict").startswith(f"#VALUE! case: {cause}")
    assert live(book["Case"], "conclusion").startswith(f"No verdict: {cause}")


def test_the_study_runs_from_the_command_line(book, tmp_path):
    answer = CliRunner().invoke(app, ["study", str(saved(book, tmp_path)), "--json", "--out", str(tmp_path / "o.xlsx")])
    assert len(json.loads(answer.stdout)["runs"]) == 3 * 3 * 2
    assert "FAIL" in all_values(openpyxl.load_workbook(tmp_path / "o.xlsx")["Results"])


@pytest.mark.slow
def test_the_report_has_four_diagrams_a_season_and_says_what_is_not_checked():
    tables = concrete("1, 12") | {"analysis": {"kind": "building", "title": "=1+1"}}
    report = openpyxl.load_workbook(io.BytesIO(building_workbook(solved(tables), "case.toml", "en")))
    assert len(report["Diagrams"]._images) == 8
    assert any("strength is not checked" in str(value) for value in all_values(report["Results"]))
    assert not [cell for sheet in report for row in sheet.iter_rows() for cell in row if cell.data_type == "f"]
