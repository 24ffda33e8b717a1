"""What crosses between a cell and Python. The VBA runs in an interpreter; nothing here runs in Excel."""

from dataclasses import replace

import openpyxl
import pytest

from tests.hosts.dlls import Dll, excel_with, in_this_process
from tests.hosts.excel_stand_in import from_vba
from xlthermal.files.weather import FOLDER_OF_CELLS
from xlthermal.functions import CATALOGUE
from xlthermal.functions.machinery.declaration import LOG

VALUE_ERROR = {"error": 2015}


@pytest.fixture
def excel():
    before = FOLDER_OF_CELLS.get()
    yield excel_with(Dll(in_this_process))
    FOLDER_OF_CELLS.set(before)


def site(folder, temperature):
    """A workbook with a synthetic record beside it."""
    folder.mkdir()
    (folder / "air.csv").write_text(
        f"date,mean_temp (°C)\n2026-04-01,{temperature}\n2026-04-02,{temperature}\n", "utf-8"
    )
    openpyxl.Workbook().save(path := folder / f"{folder.name}.xlsx")
    return path


def temperature_in(excel):
    return excel.formula("XT_WEATHER", "air.csv", "mean_temp")[-1][-1]


def test_a_relative_path_starts_at_the_calling_workbook_even_in_a_new_python(excel, tmp_path):
    for name, temperature in (("north", 5), ("south", 15)):
        excel.open_workbook(site(tmp_path / name, temperature))
        assert [temperature_in(excel), temperature_in(excel)] == [temperature] * 2
    assert len(excel.dll.workbooks) == 2
    excel.dll.kill()
    FOLDER_OF_CELLS.set(lambda: tmp_path / "north")
    assert temperature_in(excel) == 15


def test_a_workbook_in_no_folder_takes_no_namesake_from_the_current_one(excel, tmp_path, monkeypatch):
    monkeypatch.chdir(site(tmp_path / "north", 5).parent)
    assert excel.formula("XT_WEATHER", "air.csv", "mean_temp") == VALUE_ERROR
    assert "the workbook is not saved in a folder" in LOG[-1].line
    assert excel.formula("XT_WEATHER", str(tmp_path / "north/air.csv"), "mean_temp")[-1][-1] == 5


def call_on(excel, address):
    return from_vba(excel.interpreter.run("XT_TENSILE", [excel.application.vba_get("Range", [address])]))


def test_only_the_used_rows_of_whole_columns_cross():
    excel = excel_with(dll := Dll())
    excel.sheet().set_value("B2", 25)
    call_on(excel, "A:B")
    assert dll.calls[0][2][0][:2] == ((None, None), (None, 25))
    assert len(dll.calls[0][2][0]) <= 3


def test_a_range_that_is_too_large_is_refused_by_name_and_does_not_cross(excel):
    assert call_on(excel, "A1:C1000000") == VALUE_ERROR
    assert isinstance(excel.dll.calls[0][2][0], str)
    assert LOG[-1].line == "#VALUE! fc: the range has more than 1,100,000 cells"


def test_a_single_text_is_whole_and_one_in_a_table_is_cut():
    text = "word " * 99 + "end."
    assert replace(CATALOGUE["XT_ERRORS"], compute=lambda **_: text)() == text
    assert replace(CATALOGUE["XT_ERRORS"], compute=lambda **_: [[text]])() == [[text[:254] + "…"]]
