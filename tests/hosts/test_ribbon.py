"""The ribbon's buttons beside the commands. Nothing here runs in Excel.

The add-in's own VBA runs on a workbook in pyOpenVBA's interpreter, and what it sends is given to the Python that it names.
"""

import importlib
import re
import shutil
from datetime import timedelta
from pathlib import Path

import openpyxl
import pytest
from typer.testing import CliRunner

import xlthermal
from tests.cases import ROOT
from tests.files import test_fit
from tests.hosts.dlls import Dll, excel_with, in_this_process
from tests.workbooks import all_values, find
from tests.xlwings_server import as_excel, served
from xlthermal import __version__
from xlthermal.cli import app
from xlthermal.commands.convert import case_file
from xlthermal.files.case import read_case, read_tables
from xlthermal.files.weather import FOLDER_OF_CELLS
from xlthermal.hosts.excel.last_run import LastRun


def press(button, path, language="en", in_view=None):
    """The module, the function and the arguments that the button sends for a workbook."""
    excel = excel_with(dll := Dll(lambda *_: "#VALUE! recorded"), path, language)
    if in_view:
        excel.book.vba_get("Worksheets", [in_view]).vba_get("Activate")
    excel.press(f"XtOn{button}")
    return dll.calls[0]


def answer_to(module, function, arguments):
    actions = importlib.import_module(module)
    getattr(actions, function)(*arguments)
    answer = actions.wait(120)
    actions.finish(0)
    return answer


def content(path):
    assert not str(path).startswith("#VALUE!"), path
    return {sheet.title: list(map(undated, all_values(sheet))) for sheet in openpyxl.load_workbook(path)}


def undated(value):
    """Without the minute in which a report was made."""
    return re.sub(r"^\d{4}-\d\d-\d\d \d\d:\d\d    ", "", value) if isinstance(value, str) else value


def by_command(*arguments):
    out = Path(arguments[1]).with_name("by-command.xlsx")
    CliRunner().invoke(app, [*map(str, arguments), "--out", str(out)], catch_exceptions=False)
    return content(out)


@pytest.fixture(scope="module")
def loads(tmp_path_factory):
    """A load combination case whose record is on its sheet Weather, and what Run sends for it."""
    path = Path(shutil.copy(ROOT / "tests/saved/format-1-loads.xlsx", tmp_path_factory.mktemp("loads")))
    return path, press("Run", path)


@pytest.fixture
def plate(tmp_path):
    """A small pour with a study, whose air is in a file beside it. The record is synthetic."""
    folder = tmp_path / "現場 A"
    folder.mkdir()
    hours = [f"2026-04-{1 + hour // 24:02} {hour % 24:02}:00,{10 + hour % 24 / 4}" for hour in range(72)]
    (folder / "air.csv").write_text("\n".join(["time,temp", *hours]))
    tables = {
        "analysis": {"duration": 1, "stress": "none", "start": "2026-04-01 09:00"},
        "ambient": {"file": "air.csv"},
        "materials": [
            {"name": "c", "conductivity": 2.7, "density": 2300, "specific_heat": 1100, "rise": 45, "rate": 1}
        ],
        "blocks": [{"name": "b", "material": "c", "x0": 0, "x1": 1, "y0": 0, "y1": 1, "cast": 0, "temperature": 20}],
        "surfaces": [{"block": "b", "side": "all", "film": 12}],
        "study": [{"input": "placing_temperature", "values": "15"}],
    }
    path = folder / "plate.xlsx"
    path.write_bytes(case_file(read_tables(tables, folder).case, path, path))
    return path


@pytest.mark.slow
def test_run_reads_the_weather_sheet_and_gives_the_commands_report(loads):
    path, call = loads
    assert content(answer_to(*call)) == by_command("run", path)


@pytest.mark.slow
@pytest.mark.parametrize("button", ["Run", "Study"])
def test_a_relative_weather_file_is_beside_the_workbook_and_the_report_is_the_commands(plate, button):
    before = sorted(plate.parent.iterdir())
    report = content(answer_to(*press(button, plate, "ja")))
    assert sorted(plate.parent.iterdir()) == before
    assert report == by_command(button.lower(), plate, "--lang", "ja")


def test_3d_view_opens_the_viewer_of_the_workbooks_last_run(plate, monkeypatch):
    opened = []
    monkeypatch.setattr("webbrowser.open", lambda address: opened.append(address) or True)
    monkeypatch.setattr("xlthermal.hosts.excel.actions._viewers", {})
    excel = excel_with(Dll(in_this_process), plate)
    excel.press("XtOnView")
    assert ("Press Run first" in excel.messages[0], opened) == (True, [])

    module, function, arguments = press("Run", plate)
    viewer = Path(answer_to(module, function, arguments)).with_suffix(".html")
    excel.press("XtOnView")
    assert (len(excel.messages), opened) == (1, [viewer.as_uri()])
    assert "<title>plate.xlsx</title>" in viewer.read_text("utf-8")

    assert answer_to(module, function, [[["not a case"]], *arguments[1:]]).startswith("#VALUE!")
    excel.press("XtOnView")
    assert (len(excel.messages), len(opened)) == (2, 1)


@pytest.mark.slow
def test_a_buildings_report_is_the_commands(tmp_path):
    path = Path(shutil.copy(ROOT / "workbooks/building.xlsx", tmp_path))
    assert content(answer_to(*press("Run", path))) == by_command("run", path)


@pytest.mark.slow
def test_the_case_in_view_is_the_commands_sheet(plate):
    book = openpyxl.load_workbook(plate)
    other = book.copy_worksheet(book["Case"])
    other.title = "Case 2"
    find(other, 45).value = 30
    book.save(plate)
    report = content(answer_to(*press("Run", plate, in_view="Case 2")))
    assert report == by_command("run", plate, "--sheet", "Case 2")


@pytest.mark.parametrize("folder", ["", "https://example.invalid/Documents"])
def test_a_workbook_in_no_folder_does_not_take_a_namesake_from_the_current_one(plate, monkeypatch, folder):
    monkeypatch.chdir(plate.parent)
    module, function, arguments = press("Run", plate)
    arguments[arguments.index(str(plate.parent))] = folder
    answer = answer_to(module, function, arguments)
    assert answer.startswith("#VALUE! Case!B")
    assert "(ambient.file): the workbook is not saved in a folder" in answer


def add_readings(path):
    book = openpyxl.load_workbook(path)
    sheet = book.create_sheet("測定値")
    times = [test_fit.START + timedelta(hours=hour) for hour in test_fit.HOURS[::8]]
    for row in [["日時", "core"], *zip(times, test_fit.exact(48, 1.3)[::8], strict=True)]:
        sheet.append(row)
    book.save(path)


@pytest.mark.slow
def test_fit_reads_the_sheet_of_readings(tmp_path):
    (path := tmp_path / "site.xlsx").write_bytes(case_file(test_fit.plate(), path, path))
    assert "no sheet named Readings" in answer_to(*press("Fit", path))
    add_readings(path)
    report = openpyxl.load_workbook(answer_to(*press("Fit", path)))["Fit"]
    row = report[find(report, "materials[1].rise").row]
    _, _, fitted, *_ = (cell.value for cell in row if cell.value is not None)
    assert fitted == pytest.approx(48, rel=0.01)
    assert (tmp_path / "site.calibrated.xlsx").exists()


@pytest.mark.slow
def test_a_calibrated_case_goes_beside_the_local_copy_or_else_its_folder_is_told(tmp_path, monkeypatch):
    (path := tmp_path / "site.xlsx").write_bytes(case_file(test_fit.plate(), path, path))
    add_readings(path)
    monkeypatch.setenv("OneDriveConsumer", str(tmp_path))
    module, function, arguments = press("Fit", path)
    at = arguments.index(str(tmp_path))
    answer_to(module, function, [*arguments[:at], "https://d.docs.live.net/0123abcd", *arguments[at + 1 :]])
    assert (tmp_path / "site.calibrated.xlsx").exists()

    in_this_process(module, function, [*arguments[:at], "", *arguments[at + 1 :]])
    in_this_process(module, "wait", [120])
    assert "site.calibrated.xlsx is in a temporary folder" in in_this_process(module, "remarks", [None])
    in_this_process(module, "finish", [0])


def test_study_refuses_a_load_case(loads):
    module, _, arguments = loads[1]
    assert "study does not apply to a case of kind load_combination" in answer_to(module, "start_study", arguments)


@pytest.mark.slow
def test_what_the_vba_sends_passes_through_xlwings(loads, plate):
    calls = []
    for module, function, arguments in (loads[1], press("Study", plate)):
        calls += [(module, function, as_excel(arguments)), (module, "wait", (120.0,))]
    (_, first, _, second), _ = served(calls)
    assert (Path(first).name, Path(second).name) == ("results.xlsx", "results.xlsx")


class TestWhileItSolves:
    @pytest.fixture
    def excel(self, plate):
        """Run has been pressed, and was not done at the first look."""
        looks = iter([0.25])

        def answer(module, function, arguments):
            if function == "wait":
                return next(looks, None) or in_this_process(module, function, [60])
            return in_this_process(module, function, arguments)

        excel = excel_with(Dll(answer), plate)
        excel.press("XtOnRun")
        yield excel
        excel.run("XtEndRun")

    def test_excel_is_free_and_the_timer_brings_the_report(self, excel):
        assert (excel.timers, excel.added) == (["XtAtTick"], [])
        assert excel.evaluate("Application.StatusBar").endswith("25%")
        excel.tick()
        assert (excel.sheet_names, excel.messages, excel.timers) == (["Case", "Added 1"], [], [])
        assert (excel.keys, excel.evaluate("Application.StatusBar")) == ({"{ESC}": None}, False)

    @pytest.mark.slow
    def test_an_edit_is_told_and_run_works_again(self, excel, plate):
        excel.sheet("Case").set_value(find(openpyxl.load_workbook(plate)["Case"], 45).coordinate, 30)
        excel.tick()
        excel.press("XtOnRun")
        (message,) = excel.messages
        assert "edited while it was being solved" in message
        assert content(excel.added[0]) == by_command("run", plate) != content(excel.added[1])

    def test_escape_stops_it(self, excel):
        excel.run(excel.keys["{ESC}"])
        excel.tick()
        assert (excel.added, excel.dll.calls[-1][1]) == ([], "finish")
        assert excel.messages == ["xlthermal is still solving. Stop it?"]

    def test_it_goes_on_if_the_user_says_no(self, excel):
        excel.answer_no()
        excel.run(excel.keys["{ESC}"])
        assert (len(excel.messages), excel.keys["{ESC}"], excel.dll.calls[-1][1]) == (1, "XtAtEscape", "wait")

    def test_escape_after_a_copy_only_cancels_the_copy(self, excel):
        excel.application.vba_get("Range", ["A1"]).vba_get("Copy")
        excel.run(excel.keys["{ESC}"])
        assert not excel.evaluate("Application.CutCopyMode")
        assert (excel.messages, excel.keys["{ESC}"], excel.dll.calls[-1][1]) == ([], "XtAtEscape", "wait")

    def test_a_second_press_asks_and_starts_no_second_run(self, excel):
        excel.press("XtOnRun")
        assert excel.messages == ["xlthermal is still solving. Stop it?"]
        assert [function for _, function, _ in excel.dll.calls].count("start") == 1

    def test_the_report_of_a_closed_workbook_stays_open(self, excel):
        excel.add_workbook()
        excel.book.vba_get("Close", [False])
        excel.tick()
        assert (excel.workbooks()[-1].sheets_[0].name, excel.messages) == ("Added 1", [])

    def test_a_new_python_says_that_the_run_was_lost(self, excel):
        in_this_process("xlthermal.hosts.excel_actions", "finish", [0])
        excel.tick()
        assert excel.messages == ["Python ended before it had finished, perhaps for lack of memory. Try again."]


def solved(button, path, last_run=None):
    def answer(module, function, arguments):
        return in_this_process(module, function, [60] if function == "wait" else arguments)

    excel = excel_with(Dll(answer), path)
    sheet = excel.book.vba_get("Worksheets", ["Case"])
    if last_run:
        excel.run("XtRecordRun", sheet, last_run.formula())
    excel.press(f"XtOn{button}")
    return excel.messages, LastRun.found_in(excel.run("XtLastRun", sheet))


@pytest.mark.slow
def test_run_records_its_version_and_tells_when_another_gave_other_results(plate):
    messages, record = solved("Run", plate)
    assert (messages, record.version) == ([], __version__)
    peak = record.results["peak_temperature"]
    cooler = record.results | {"peak_temperature": "21.5"}
    assert solved("Run", plate, LastRun("0.1.0", record.results)) == ([], record)
    assert solved("Run", plate, LastRun(__version__, cooler)) == ([], record)
    (message,), replaced = solved("Run", plate, LastRun("0.1.0", cooler))
    assert message.startswith(f"This case was last run by xlthermal 0.1.0. Version {__version__} gives other results.")
    assert (message.splitlines()[1:], replaced) == ([f"Peak temperature (°C): 21.5 → {peak}"], record)


def test_a_long_record_is_made_of_texts_that_a_formula_can_hold():
    record = LastRun("0.1.0", {f"result_{number}": "1.234e+05" for number in range(40)})
    assert max(map(len, record.formula().split('"'))) <= 255
    assert LastRun.found_in(record.formula()) == record


@pytest.mark.slow
def test_study_shows_its_warnings(plate):
    book = openpyxl.load_workbook(plate)
    find(book["Case"], 2300).value = 900  # light for concrete
    book.save(plate)
    (doubt, *_) = read_case(plate).warnings
    (message,), record = solved("Study", plate)
    assert f"Warning: {doubt}" in message
    assert record is None


@pytest.mark.slow
def test_on_onedrive_run_and_the_live_cells_read_the_file_beside_the_local_copy(plate, monkeypatch, request):
    monkeypatch.setenv("OneDriveConsumer", str(plate.parent.parent))
    address = f"https://d.docs.live.net/0123abcd/{plate.parent.name}"
    module, function, arguments = press("Run", plate)
    arguments[arguments.index(str(plate.parent))] = address
    report = content(answer_to(module, function, arguments))
    assert report == by_command("run", plate)

    before = FOLDER_OF_CELLS.get()
    request.addfinalizer(lambda: FOLDER_OF_CELLS.set(before))
    in_this_process(module, "calculate_in", [address, plate.name])
    live = in_this_process("xlthermal.udfs", "XT_POUR", [arguments[0], None, "peak_temperature"])
    assert live == pytest.approx(xlthermal.run(plate).peak.value)


def test_run_in_protected_view_says_what_to_press(plate):
    excel = excel_with(dll := Dll(), plate)
    excel.in_protected_view = True
    excel.press("XtOnRun")
    assert "Enable Editing" in excel.messages[0]
    assert dll.starts == 0


class TestAnAddInBuiltByTheRelease:
    """Its VBA names xlthermal.hosts.excel_actions, and sends the cells, the sheet, the workbook and the language."""

    MODULE = "xlthermal.hosts.excel_actions"

    def test_every_action_that_it_calls_is_there(self):
        actions = importlib.import_module(self.MODULE)
        for name in ("start", "start_study", "wait", "finish", "template_file", "note_cell"):
            assert callable(getattr(actions, name))

    @pytest.mark.slow
    @pytest.mark.parametrize(("function", "command"), [("start", "run"), ("start_study", "study")])
    def test_its_buttons_work(self, plate, function, command):
        book = openpyxl.load_workbook(plate)
        find(book["Case"], "air.csv").value = str(plate.with_name("air.csv"))
        book.save(plate)
        cells = list(map(list, book["Case"].iter_rows(values_only=True)))
        report = content(answer_to(self.MODULE, function, [cells, "Case", plate.name, "en"]))
        assert report == by_command(command, plate)

    def test_it_asks_to_be_installed_again_where_it_needs_the_weather_sheet(self, loads):
        _, _, arguments = loads[1]
        assert "run: xlthermal install excel" in answer_to(self.MODULE, "start", arguments[:4])
