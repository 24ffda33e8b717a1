"""The installed add-in's VBA, in an interpreter, calls xlwings' real DLL and COM server. Excel itself is not there."""

from contextlib import closing
from datetime import datetime

import openpyxl
import pytest

import xlthermal
from tests.cases import SOLVER_ACCURACY
from tests.hosts.excel_stand_in import as_rows
from tests.windows.formulas import calls_in
from tests.windows.wine import Excel, RealDll, wait_until
from tests.workbooks import all_values, find
from xlthermal.functions import CATALOGUE
from xlthermal.hosts.excel import onedrive
from xlthermal.hosts.excel.last_run import LastRun
from xlthermal.templates import TEMPLATES
from xlthermal.text import speaking

SERVER, ACTIONS = "xlthermal.hosts.excel_server", "xlthermal.hosts.excel_actions"
VALUE_ERROR, NUMBER_ERROR, NOT_AVAILABLE = {"error": 2015}, {"error": 2036}, {"error": 2042}


def kill_server(windows):
    (server,) = windows.processes(SERVER)
    server.kill()
    wait_until(lambda: not windows.processes(SERVER), "the server's end")


def is_same(saved, answer):
    if isinstance(saved, int | float):
        return answer == pytest.approx(saved, **SOLVER_ACCURACY)
    if isinstance(saved, datetime):
        return abs((answer - saved).total_seconds()) < 1
    return (answer or None) == (saved or None)


def numbers_in(path):
    return [value for sheet in openpyxl.load_workbook(path) for value in all_values(sheet) if type(value) is float]


@pytest.fixture(scope="class")
def running_excel(windows, installed):
    with closing(RealDll(installed)) as dll:
        yield Excel(windows, dll)


@pytest.fixture
def excel(running_excel):
    """With the server that the last test left."""
    running_excel.added.clear()
    running_excel.interpreter.dialogs.clear()
    return running_excel


class TestInOneExcel:
    @pytest.mark.parametrize("name", CATALOGUE)
    def test_example_and_its_working(self, excel, name):
        example = CATALOGUE[name].example
        answer = excel.formula(name, *example.arguments)
        assert excel.messages == []
        assert example.accepts(as_rows(answer)), (answer, excel.formula("XT_ERRORS"))
        assert excel.formula("XT_EXPLAIN", name, *example.arguments)[-1][0] == "出典"

    @pytest.mark.parametrize("name", TEMPLATES)
    def test_a_templates_formulas_give_the_values_that_linux_saved(self, excel, site, name):
        calls = calls_in(site / f"{name}.xlsx")
        for call in calls:
            rows = as_rows(excel.formula(call.name, *call.arguments))
            is_refused = rows[0][0] in (VALUE_ERROR, NUMBER_ERROR)
            assert is_refused == call.is_refused, (call.place, excel.formula("XT_ERRORS"))
            if call.saved:
                rows += [[None] * len(rows[0])] * (len(call.saved) - len(rows))  # the spare ones
                pairs = [pair for both in zip(call.saved, rows, strict=True) for pair in zip(*both, strict=True)]
                assert (call.place, [pair for pair in pairs if not is_same(*pair)][:3]) == (call.place, [])

    @pytest.mark.parametrize(
        ("arguments", "error", "cause"),
        [
            ([None], VALUE_ERROR, "#VALUE! fc:"),
            ([25, NOT_AVAILABLE], VALUE_ERROR, "#N/A"),
            ([25, {"error": 2045}], VALUE_ERROR, "#VALUE! factor:"),  # #SPILL!
            ([-1], NUMBER_ERROR, "#NUM! fc: -1 N/mm²"),
        ],
    )
    def test_bad_input_is_a_real_error_with_its_cause_and_cell(self, excel, arguments, error, cause):
        assert excel.formula("XT_TENSILE", *arguments) == error
        _, function, line, cell = excel.formula("XT_ERRORS")[1]
        assert (function, cell) == ("XT_TENSILE", "Sheet1!A1")
        assert cause in line

    def test_run_adds_the_report_and_takes_the_weather_from_beside_the_workbook(self, excel, site):
        book = openpyxl.load_workbook(site / "load-combination.xlsx")
        record = "\n".join(",".join(map(str, row)) for row in book["気象"].iter_rows(min_row=2, values_only=True))
        (site / "気象記録.csv").write_text(record, "cp932")
        del book["気象"]
        find(book["ケース"], "ファイル").offset(0, 1).value = "気象記録.csv"
        book.save(site / "荷重.xlsx")
        excel.solve("XtOnRun", site / "荷重.xlsx")
        assert (excel.messages, excel.sheet_names[-1]) == ([], "Added 1")
        assert pytest.approx(xlthermal.run(site / "荷重.xlsx").summary["max_temp"]) in numbers_in(excel.added[0])

        record = LastRun.found_in(excel.run("XtLastRun", sheet := excel.book.vba_get("Worksheets", ["ケース"])))
        assert record.version == xlthermal.__version__
        excel.run("XtRecordRun", sheet, LastRun("0.1.0", {"max_temp": "1"}).formula())
        excel.finish("XtOnRun")
        (message,) = excel.messages
        assert "前回実行したのは xlthermal 0.1.0" in message

    def test_a_cell_reads_a_file_beside_its_workbook_and_finds_that_on_onedrive(self, excel, windows):
        (folder := windows.profile / "OneDrive - 設計/現場 表").mkdir(parents=True)
        (folder / "気温.csv").write_text("date,mean_temp\n2026-04-01,12\n2026-04-02,13\n")  # synthetic
        openpyxl.Workbook().save(folder / "壁.xlsx")
        excel.open_workbook(folder / "壁.xlsx")
        assert excel.formula("XT_WEATHER", "気温.csv", "mean_temp")[-1][-1] == 13

        drive = "https://firm-my.sharepoint.invalid/personal/yamada/Documents/"
        for name, value in (("UrlNamespace", drive), ("MountPoint", windows.path(folder.parent))):
            windows.run("reg", "add", rf"HKCU\{onedrive.SYNCED}\Business1", "/v", name, "/d", value)
        for address, is_found in ((drive.replace("yamada", "sato"), False), (drive, True)):
            excel.dll.call(ACTIONS, "calculate_in", [f"{address}現場 表", "壁.xlsx"])
            answer = excel.dll.call("xlthermal.udfs", "XT_WEATHER", ["気温.csv", "mean_temp"])
            assert (answer[-1][-1] == 13) == is_found, answer

    def test_a_long_single_text_is_whole(self, excel, site):
        (status,) = [call for call in calls_in(site / "abutment.xlsx") if "status" in call.arguments]
        case, _, _ = status.arguments
        warnings = excel.formula("XT_POUR", case, None, "warnings")
        with speaking("ja"):
            assert warnings == CATALOGUE["XT_POUR"](case, None, "warnings")
        assert not warnings.endswith("…")

    def test_a_range_that_is_too_large_is_refused_by_name(self, excel):
        excel.interpreter.run("XT_TENSILE", [excel.application.vba_get("Range", ["A1:C1000000"])])
        _, _, line, _ = excel.formula("XT_ERRORS")[1]
        assert line.startswith("#VALUE! fc:")
        assert "1,100,000" in line

    def test_opening_a_workbook_of_another_version_asks_first(self, excel, monkeypatch):
        excel.book = excel.add_workbook()
        monkeypatch.setitem(excel.properties, "Comments", "xlthermal 0.1.0")
        excel.sheet().set_value("A1", formula := "=ORG.XLTHERMAL.FUNCTIONS.XT_TENSILE(25)")
        excel.answer_no()
        excel.run("XtOpened", excel.book)
        assert f"xlthermal {xlthermal.__version__} で再計算しますか" in excel.messages[0]
        assert excel.sheet().formula("A1") == formula

    def test_study_adds_its_report(self, excel, site):
        excel.solve("XtOnStudy", site / "study.xlsx")
        assert excel.sheet_names[-1] == "Added 1"
        assert [message for message in excel.messages if not message.startswith("注意")] == []
        assert pytest.approx(xlthermal.run(site / "study.xlsx").peak.value) in numbers_in(excel.added[0])

    def test_a_fault_is_told_in_japanese_with_its_cell(self, excel, site):
        book = openpyxl.load_workbook(site / "wall.xlsx")
        density = find(book["ケース"], 2312)
        density.value = 2.3
        book.save(site / "誤り.xlsx")
        excel.solve("XtOnRun", site / "誤り.xlsx")
        (message,) = excel.messages
        assert message.startswith(f"ケース!{density.coordinate}")

    def test_new_and_help_give_workbooks_in_japanese(self, excel):
        excel.press("XtOnNew", "wall")
        excel.press("XtOnHelp")
        template, help_book = (openpyxl.load_workbook(path, data_only=True) for path in excel.added)
        assert (template.sheetnames[0], help_book.sheetnames, excel.messages) == ("ケース", ["ヘルプ"], [])

    def test_the_next_call_after_a_killed_server_is_answered(self, excel, windows):
        for _ in range(2):
            assert excel.formula("XT_TENSILE", 25) == pytest.approx(2.2)
            kill_server(windows)
        assert excel.formula("XT_TENSILE", 100) == pytest.approx(4.4)
        assert excel.messages == []


def test_the_server_ends_with_excel(windows, installed):
    wait_until(lambda: not windows.processes(SERVER), "the last server's end")
    with closing(RealDll(installed)) as dll:
        Excel(windows, dll).formula("XT_TENSILE", 25)
        assert len(windows.processes(SERVER)) == 1
    wait_until(lambda: not windows.processes(SERVER), "the server's end")


@pytest.mark.parametrize(
    "lost", ["python/pythonw.exe", "python/Lib/site-packages/xlwings", "python/Lib/site-packages/numpy"]
)
def test_a_damaged_installation_is_told_once_with_the_cure(windows, installed, lost):
    path, aside = installed.folder / lost, installed.folder / "aside"
    path.rename(aside)
    try:
        with closing(RealDll(installed)) as dll:
            excel = Excel(windows, dll)
            assert [excel.formula("XT_TENSILE", 25) for _ in range(3)] == [VALUE_ERROR] * 3
    finally:
        aside.rename(path)
    (message,) = excel.messages
    assert "「動作確認」" in message
