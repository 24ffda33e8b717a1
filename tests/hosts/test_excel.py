"""The Excel add-in as a file, and its VBA in pyOpenVBA's interpreter. Nothing here runs in Excel."""

import io
import re
import sys
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest
from oletools.olevba import VBA_Parser
from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication
from pyvbaanalysis import analyze_workbook

from xlthermal import InputError
from xlthermal.functions import CATALOGUE
from xlthermal.functions.machinery import naming
from xlthermal.hosts import doctor, excel_actions
from xlthermal.hosts.calc import office as calc
from xlthermal.hosts.excel import addin as excel
from xlthermal.hosts.excel import machine, vba_code
from xlthermal.hosts.interpreter import Build
from xlthermal.report.help_book import help_workbook

AWKWARD = Build("C:\\Users\\山田 O'Neil\\%env% & co\\python.exe", "0.33.0", "abc")


@pytest.fixture(scope="module", params=["en", "ja"])
def addin(request, tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / "xlthermal.xlam"
    path.write_bytes(excel.make(AWKWARD, request.param))
    parser = VBA_Parser(str(path))
    return path, {Path(name).stem: code for *_, name, code in parser.extract_macros()}


@pytest.mark.slow
def test_static_check_finds_nothing(addin):
    found = analyze_workbook(addin[0])
    assert [(name, d.message) for name, listed in found.items() for d in listed if d.severity.value == "error"] == []


def test_another_reader_finds_every_function_and_only_ascii(addin):
    _, modules = addin
    assert re.findall(r"Public Function (\w+)", modules["XtFunctions"]) == list(CATALOGUE)
    assert all(code.isascii() and max(map(len, code.splitlines())) < 1024 for code in modules.values())
    assert excel.build_of(addin[0]) == AWKWARD


def test_a_workbook_can_choose_neither_interpreter_nor_path(addin):
    code = "\n".join(addin[1].values())
    # The workbook's folder is sent for a formula and for a button, and it only locates data files.
    of_formula, of_button = sorted(line.strip() for line in code.splitlines() if "book.Path" in line)
    assert of_formula.endswith("XtCalculateIn book.Path, book.Name")
    assert of_button.startswith("state = XtPython(ACTIONS, action, Array(")
    code = code.replace("book.Path", "")
    assert not re.search(r"GetConfig|xlwings\.conf|PYTHONPATH|\.Path\b|\.FullName|Environ", code)
    assert " -E -P " in vba_code.launch_command(AWKWARD)


def test_it_has_our_name_and_no_other_author(addin):
    package = zipfile.ZipFile(addin[0])
    properties = ElementTree.fromstring(package.read("docProps/core.xml"))
    assert {node.text for node in properties} == {"xlthermal"}
    with ExcelFile(addin[0]) as file:
        assert file.vba_project().name == "xlthermal"
    assert b'Name="xlthermal"' in package.read("xl/vbaProject.bin")
    assert not any(b"myaddin" in package.read(name).lower() for name in package.namelist())


def test_every_ribbon_button_has_its_macro(addin):
    ribbon = ElementTree.fromstring(zipfile.ZipFile(addin[0]).read("customUI/customUI.xml"))
    actions = {node.get("onAction") for node in ribbon.iter()} - {None}
    assert actions == set(re.findall(r"Public Sub (XtOn\w+)", addin[1]["XtRibbon"]))


def test_the_ribbons_namespace_is_that_of_its_relationship(addin):
    # The pairs are those of Microsoft's [MS-CUSTOMUI] and [MS-CUSTOMUI2].
    namespaces = {"2006": "2006/01", "2007": "2009/07"}
    package = zipfile.ZipFile(addin[0])
    (year,) = re.findall(r"office/(\d+)/relationships/ui/extensibility", package.read("_rels/.rels").decode())
    ribbon = ElementTree.fromstring(package.read("customUI/customUI.xml"))
    assert ribbon.tag == f"{{http://schemas.microsoft.com/office/{namespaces[year]}/customui}}customUI"


def test_names_fit_the_function_wizard():
    for function in CATALOGUE.values():
        names = [naming.vba_name(name).lower() for name, _ in naming.slots(function)]
        assert len(set(names)) == len(names)
        assert len(",".join(names)) < 254


def run_vba(expression, python='XtPython = "unused"'):
    """An expression's value, with the body of XtPython replaced."""
    modules, app = vba_code.modules(AWKWARD, "", "en"), ExcelApplication()
    app.add_workbook()
    for name in ("XtCells", "XtRelink", "XtFunctions"):
        # This interpreter has no calling cell.
        app.add_module(modules[name].replace("Application.Caller", 'Range("A1")'), name=name)
    stand_in = f"Public Function XtPython(moduleName, functionName, given)\n{python}\nEnd Function\n"
    stand_in += "Public Sub XtCalculateIn(folder, bookName)\nEnd Sub\n"
    app.add_module(f"{stand_in}Public Function Tried()\nTried = {expression}\nEnd Function\n", name="StandIn")
    return app.run("Tried")


@pytest.mark.parametrize("text", [AWKWARD.python, 'a "quoted" \\ text', "長" * 200, ""])
def test_any_text_survives_as_a_vba_literal(text):
    assert run_vba(vba_code.literal(text)) == text


@pytest.mark.parametrize(
    ("python", "expected"),
    [
        ("XtPython = given(0) * 2", "50"),
        ("XtPython = IsEmpty(given(1))", "True"),
        ('XtPython = "#NUM! fc: out of range"', "Error 2036"),
        ('XtPython = "#VALUE! fc: a value is needed"', "Error 2015"),
        ('XtPython = "#N/A"', "Error 2042"),
        ("Err.Raise 1000", "Error 2015"),
    ],
)
def test_wrapper_gives_values_and_real_errors(python, expected):
    assert run_vba("CStr(XT_TENSILE(25))", python) == expected


def test_a_gap_in_any_functions_table_is_a_real_error():
    table = 'Dim rows(0 To 0, 0 To 1)\nrows(0, 0) = 1\nrows(0, 1) = "#N/A"\nXtPython = rows'
    assert run_vba('CStr(XT_LOAD_CASE(1, "factors")(0, 1))', table) == "Error 2042"


@pytest.mark.parametrize(
    ("saved", "entered"),
    [
        ("='C:\\O''Neil\\xlthermal.xlam'!XT_TENSILE('My sheet'!A1)", "=XT_TENSILE('My sheet'!A1)"),
        ("=1+ORG.XLTHERMAL.FUNCTIONS.XT_TENSILE(A1)", "=1+XT_TENSILE(A1)"),
        ('="xlthermal.xlam!"&xlthermal.xlam!XT_TENSILE(A1)', '="xlthermal.xlam!"&XT_TENSILE(A1)'),
    ],
)
def test_relinking_drops_the_authors_path_and_keeps_the_users_text(saved, entered):
    assert run_vba(f"XtBareNames({vba_code.literal(saved)})") == entered


@pytest.fixture
def windows(tmp_path, monkeypatch):
    monkeypatch.setenv("APPDATA", str(tmp_path))
    monkeypatch.setattr(excel, "is_windows", lambda: True)
    monkeypatch.setattr(excel, "is_running", lambda: False)
    monkeypatch.setattr(machine, "has_excel", lambda: True)
    monkeypatch.setattr(excel, "dll_folder", lambda _: tmp_path)
    monkeypatch.setattr(excel, "require_installed", lambda: None)
    monkeypatch.setattr(doctor, "import_fault", lambda _: None)
    monkeypatch.setattr(calc, "program", lambda _: None)
    return tmp_path / "Microsoft/Excel/XLSTART/xlthermal.xlam"


def problems():
    return " | ".join(finding.text for finding in doctor.examine() if finding.cure)


def test_install_and_uninstall(windows):
    assert excel.install("en") == windows
    assert excel.build_of(windows).python == sys.executable
    assert excel.uninstall() == windows
    assert list(windows.parent.iterdir()) == []


def test_an_add_in_held_by_excel_is_kept(windows, monkeypatch):
    excel.install("en")
    before = windows.read_bytes()

    def held(*_):
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr(Path, "replace", held)
    with pytest.raises(InputError, match="close every Excel window"):
        excel.install("ja")
    assert windows.read_bytes() == before


def test_doctor_names_a_moved_python_another_xlwings_and_an_open_excel(windows, monkeypatch):
    windows.parent.mkdir(parents=True)
    windows.write_bytes(excel.make(AWKWARD, "en"))
    monkeypatch.setattr(excel, "is_running", lambda: True)
    found = problems()
    assert all(cause in found for cause in ("has been moved", "built for xlwings 0.33.0", "Excel is still open"))


def test_doctor_is_not_fooled_by_a_program_that_calculates_nothing(windows, monkeypatch):
    excel.install("en")
    monkeypatch.setattr(doctor, "_calculate_in_excel", lambda source, target: target.write_bytes(source.read_bytes()))
    assert f"{len(CATALOGUE)} examples are wrong" in problems()


@pytest.mark.slow
def test_the_help_workbook_opens_with_every_example_saved_as_its_value():
    data, results = help_workbook("en")
    sheet = openpyxl.load_workbook(io.BytesIO(data), data_only=True).active  # it fails on text in a cell of numbers
    for name, ref in results.items():
        saved = [[cell.value for cell in row] for row in sheet.iter_rows(*(1 + ref.cells[at] for at in (1, 3, 2, 4)))]
        assert CATALOGUE[name].example.accepts(saved), name


@pytest.mark.slow
def test_new_from_template_gives_a_workbook():
    data = Path(excel_actions.template_file("wall", "ja")).read_bytes()
    assert openpyxl.load_workbook(io.BytesIO(data)).sheetnames[0] == "ケース"
