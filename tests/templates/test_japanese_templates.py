import io

import openpyxl
import pytest

import xlthermal
from tests.cases import ROOT
from tests.test_japanese import JAPANESE
from xlthermal.templates import TEMPLATES
from xlthermal.templates.names import name_in


@pytest.mark.slow
@pytest.mark.parametrize("name", TEMPLATES)
def test_a_japanese_template_has_japanese_sheets_and_the_same_result(name, tmp_path):
    data = TEMPLATES[name].build("ja")
    sheets = openpyxl.load_workbook(io.BytesIO(data), read_only=True).sheetnames
    assert all(map(JAPANESE.search, sheets))
    if name == "model":  # it has no results until it is given a file; tests/structure/test_models.py runs it
        return
    if "作図" in sheets:  # a structure is slow to run, and its page holds its live results
        books = (
            openpyxl.load_workbook(file, data_only=True) for file in (io.BytesIO(data), ROOT / f"workbooks/{name}.xlsx")
        )
        japanese, english = (
            [cell.value for column in "LM" for cell in book.worksheets[0][column] if cell.data_type == "n"]
            for book in books
        )
        assert any(english) and japanese == pytest.approx(english)
    elif "ケース" in sheets:
        (tmp_path / "ケース.xlsx").write_bytes(data)
        results = (
            xlthermal.run(path).to_dict() for path in (tmp_path / "ケース.xlsx", ROOT / f"workbooks/{name}.xlsx")
        )
        japanese, english = (result["summary"] for result in results)
        blocks = {key: name_in("ja", block) for key, block in english.items() if key.endswith("_block")}
        assert japanese == english | blocks


@pytest.mark.slow
def test_the_live_verdict_is_translated_by_its_formula():
    data = TEMPLATES["study"].build("ja")
    formulas, saved = (openpyxl.load_workbook(io.BytesIO(data), data_only=only).worksheets[1] for only in (False, True))
    (row,) = [cell.row for cell in saved["A"] if cell.value == "判定"]
    assert saved.cell(row, 2).value == "NG"
    assert '"verdict")&""="fail","NG"' in formulas.cell(row, 2).value


def test_joints_are_offered_in_a_solid_and_not_in_a_section():
    for name, is_offered in (("slab-3d", True), ("wall", False)):
        sheet = openpyxl.load_workbook(ROOT / f"workbooks/{name}.xlsx", read_only=True).worksheets[0]
        assert ("joints" in [row[0] for row in sheet.iter_rows(values_only=True)]) == is_offered
