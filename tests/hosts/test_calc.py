"""The extension in a real LibreOffice, which has a profile of its own."""

import json
import subprocess
import sys
from datetime import datetime

import openpyxl
import psutil
import pytest

from tests.cases import ROOT, SOLVER_ACCURACY, solve, wall
from tests.workbooks import find
from xlthermal.climate.loads import COMBINATIONS
from xlthermal.files.case import read_case
from xlthermal.hosts import doctor
from xlthermal.hosts.calc import office as calc
from xlthermal.hosts.interpreter import Build
from xlthermal.report.book import Book, Sheet
from xlthermal.report.formulas import call, table
from xlthermal.templates import TEMPLATES
from xlthermal.text import Text


def _python_with_uno():
    beside = calc.program("soffice").parent
    for python in (beside / "python.exe", beside / "python", "/usr/bin/python3", sys.executable):
        try:
            if subprocess.run([python, "-c", "import uno"], capture_output=True).returncode == 0:
                return python
        except OSError:
            continue
    pytest.skip("no Python can import uno")


@pytest.fixture(scope="module")
def profile(tmp_path_factory):
    if calc.program("soffice") is None:
        pytest.skip("LibreOffice is not installed")
    folder = tmp_path_factory.mktemp("calc")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("LC_ALL", "C.UTF-8")
        patch.setenv("UserInstallation", (folder / "user").as_uri())
        patch.setenv("UNO_SHARED_PACKAGES_CACHE", (folder / "shared").as_uri())
        calc.install("en")
        yield folder


class Office:
    def __init__(self, folder):
        command = [_python_with_uno(), ROOT / "tests/libreoffice_driver.py", calc.program("soffice"), folder]
        self.process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env=calc.clean_environment()
        )

    def __getattr__(self, name):
        def ask(*arguments):
            print(json.dumps([name, *arguments], default=str), file=self.process.stdin, flush=True)
            return json.loads(self.process.stdout.readline())

        return ask

    def typed(self, formula, address="H1"):
        self.enter(0, address, formula)
        return self.shown(0, address.partition(":")[0])


@pytest.fixture(scope="class")
def office(profile):
    office = Office(profile)
    yield office
    office.process.communicate(timeout=60)


@pytest.mark.slow
class TestRunning:
    @pytest.mark.parametrize("name", TEMPLATES)
    def test_full_recalculation_gives_the_saved_values(self, office, name):
        path = ROOT / f"workbooks/{name}.xlsx"
        office.open(path)
        office.recalculate()
        for sheet in openpyxl.load_workbook(path, data_only=True):
            shown, wrong = office.values(sheet.title), []
            for cell in (cell for row in sheet.iter_rows() for cell in row if cell.value is not None):
                value = shown[cell.row - 1][cell.column - 1]
                saved = openpyxl.utils.datetime.to_excel(cell.value) if isinstance(cell.value, datetime) else cell.value
                wanted = saved.strip() if isinstance(saved, str) else pytest.approx(saved, **SOLVER_ACCURACY)
                if (value.strip() if isinstance(value, str) else value) != (None if saved == "#N/A" else wanted):
                    wrong.append((cell.coordinate, saved, value))
            assert (sheet.title, wrong[:5]) == (sheet.title, [])

    def test_a_storey_typed_just_outside_a_frames_table_takes_over_the_title(self, office):
        office.open(ROOT / "workbooks/steel-frame.xlsx")
        office.enter(0, "C4", 4)
        assert office.shown(0, "A1").startswith("Not read: a value just outside the table at B4.")

    def test_results_follow_an_input(self, office):
        path = ROOT / "workbooks/wall.xlsx"
        book, tables = openpyxl.load_workbook(path), wall()
        tables["materials"][1]["rise"] = 40
        office.open(path)
        office.enter("Case", find(book["Case"], 49.9).coordinate, 40)
        peak = office.values("Live")[find(book["Live"], "Peak temperature (°C)").row - 1][1]
        assert peak == pytest.approx(solve(tables).peak.value)

    def test_the_page_of_combinations_follows_the_number_of_members(self, office):
        path = ROOT / "workbooks/load-combination.xlsx"
        case = openpyxl.load_workbook(path)["Case"]
        last = find(case, "RC1 roof beam")
        office.open(path)

        def rows():
            return [row[:3] for row in office.values("Combinations")[3:] if any(row[:6])]

        assert len(rows()) == 3 * len(COMBINATIONS)
        for column, content in enumerate(["added", 100]):
            office.enter("Case", last.offset(1, column).coordinate, content)
        office.enter("Case", case.cell(last.row + 1, find(case, 243).column).coordinate, 10)
        assert len(rows()) == 4 * len(COMBINATIONS)
        assert ["added", "G + S + 0.8 T", 108] in rows()
        office.clear("Case", f"A{last.row}:Z{last.row + 1}")
        assert len(rows()) == 2 * len(COMBINATIONS)

    def test_a_page_that_is_too_short_says_so(self, office, tmp_path):
        book = Book("en")
        sheet = Sheet(book, Text("Live"), [10, 10])
        strengths = table(sheet, 0, [[25], [100]])
        sheet.row = 5
        call(sheet, 1, "XT_TENSILE", strengths)
        (tmp_path / "page.xlsx").write_bytes(book.close())
        office.open(tmp_path / "page.xlsx")
        office.insert_row("Live", 1)
        office.enter("Live", "A2", 36)
        assert [office.shown("Live", address) for address in ("B7", "B8")] == ["2.2", "Overflow"]

    def test_the_basic_library_has_the_dialogs_that_a_window_loads(self, office):
        assert office.dialogs("xlthermal") == []

    @pytest.mark.parametrize(
        ("formula", "shown"),
        [
            ("=XT_TENSILE(25)", "2.2"),
            ("=2*XT_TENSILE(A1)+A3", "4.4"),
            ("=XT_TENSILE(A2)", "0"),
            ("=XT_TENSILE(A3)", "#VALUE!"),
            ("=XT_TENSILE(nothing)", "#VALUE!"),
            ("=XT_TENSILE(constant)", "2.2"),
            ("=XT_TENSILE($Sheet1.$A$3)", "#VALUE!"),
            ("=XT_MODULUS(A1; A3)", "23500"),
            ("=XT_MODULUS(A1;;5000)", "25000"),
            ("=XT_TENSILE(SUM(A1;A3))", "2.2"),
            ('=XT_TENSILE("x")', "#VALUE!"),
            ("=XT_TENSILE(-1)", "#NUM!"),
            ('=IF(XT_ANNUAL_EXTREMES(45000;1;;;"left_out")&""="none";"equal";"unequal")', "equal"),
            ('=IFERROR(XT_TENSILE(25;A4);"error")', "error"),
            ('=IFERROR(XT_TENSILE(-1);"XT_TENSILE(A3)")', "XT_TENSILE(A3)"),
        ],
    )
    def test_typed_formula(self, office, formula, shown):
        office.open(None)
        for address, content in (("A1", 25), ("A2", 0), ("A4", "=1/0")):
            office.enter(0, address, content)
        office.name("nothing", "$Sheet1.$A$3")
        office.name("constant", "25")
        assert office.typed(formula) == shown

    def test_errors_lists_the_cause(self, office):
        office.open(None)
        office.typed("=XT_TENSILE(-3)")
        assert office.typed("=INDEX(XT_ERRORS();2;3)", "H2").startswith("#NUM! fc: -3 N/mm² is out of range")

    def test_a_dead_python_is_replaced(self, office):
        office.open(None)
        assert office.typed("=XT_TENSILE(25)") == "2.2"
        children = psutil.Process(office.process.pid).children(recursive=True)
        (server,) = [child for child in children if "xlthermal.hosts.calc_server" in child.cmdline()]
        server.kill()
        assert office.typed("=XT_TENSILE(100)") == "4.4"

    def test_a_case_saved_by_calc_reads_the_same(self, office, tmp_path):
        path = ROOT / "workbooks/wall-daily-swing.xlsx"
        office.open(path)
        office.save(tmp_path / "again.xlsx")
        assert read_case(tmp_path / "again.xlsx").case == read_case(path).case


def test_the_process_that_the_released_extension_starts_still_answers():
    command = [sys.executable, "-m", "xlthermal.hosts.calc_server"]
    done = subprocess.run(command, input=b'["XT_TENSILE", [25]]\n', cwd=ROOT, capture_output=True)
    assert json.loads(done.stdout) == pytest.approx(0.44 * 25**0.5)


@pytest.mark.slow
def test_a_template_shows_its_values_with_no_extension(profile, tmp_path):
    own = f"-env:UserInstallation={(tmp_path / 'user').as_uri()}", f"-env:UNO_SHARED_PACKAGES_CACHE={tmp_path.as_uri()}"
    calc.run(
        "soffice",
        *own,
        "--headless",
        "--convert-to",
        "csv",
        "--outdir",
        str(tmp_path),
        str(ROOT / "workbooks/ambient.xlsx"),
    )
    april = next(line for line in (tmp_path / "ambient.csv").read_text("latin-1").splitlines() if line.startswith("4,"))
    assert float(april.split(",")[1]) == pytest.approx(6.4, abs=0.05)  # Matsumoto in the paper's table 1
    assert "#NAME?" in april


@pytest.mark.slow
def test_with_a_python_that_has_gone_a_template_keeps_its_values(profile, tmp_path, monkeypatch):
    monkeypatch.setenv("UserInstallation", (tmp_path / "user").as_uri())
    monkeypatch.setenv("UNO_SHARED_PACKAGES_CACHE", (tmp_path / "shared").as_uri())
    gone = Build.current()._replace(python=str(tmp_path / "gone"))
    monkeypatch.setattr(Build, "current", lambda: gone)
    calc.install("en")
    path, office = ROOT / "workbooks/wall.xlsx", Office(tmp_path)
    try:
        office.open(path)
        peak = find(openpyxl.load_workbook(path, data_only=True)["Live"], "Peak temperature (°C)").offset(0, 1)
        assert office.values("Live")[peak.row - 1][1] == pytest.approx(peak.value)
    finally:
        office.process.communicate(timeout=60)


@pytest.mark.slow
def test_doctor_passes_every_example_and_uninstall_removes_the_extension(profile):
    assert calc.installed_build() == Build.current()
    findings = list(doctor.examine())
    assert [finding for finding in findings if finding.cure] == []
    assert any("give the right answers" in finding.text for finding in findings)
    assert calc.uninstall()
    assert calc.installed_build() is None
