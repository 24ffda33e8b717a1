"""Calls as Excel would send them, through xlwings' own server. Windows is a stand-in; nothing ran in Excel."""

from datetime import datetime
from decimal import Decimal
from functools import cache
from pathlib import Path

import openpyxl
import pytest
from pyvbaanalysis import analyze_module

from tests.cases import ROOT
from tests.hosts.dlls import Dll, excel_with
from tests.xlwings_server import MISSING, as_excel, served
from xlthermal.functions import CATALOGUE

NA, SPILL = -2146826246, -2146826243
ACTIONS = "xlthermal.hosts.excel_actions"


ODD = [
    ("XT_TENSILE", (None, MISSING, MISSING), "#VALUE! fc: a value is needed"),
    ("XT_TENSILE", (NA, MISSING, MISSING), "#VALUE! fc: the cell holds the error #N/A"),
    ("XT_TENSILE", (25.0, NA, MISSING), "#VALUE! factor: the cell holds the error #N/A"),
    ("XT_TENSILE", (25.0, SPILL, MISSING), "#VALUE! factor: the cell holds an error"),
    ("XT_TENSILE", (((25.0,), (None,)), None, None), "#VALUE! fc: cell 2: it is blank"),
    ("XT_TENSILE", (Decimal(25), "", None), pytest.approx(2.2)),
    ("XT_TENSILE", (25.0, None, None, 1.0), "#VALUE! XT_TENSILE: it takes at most 3 arguments"),
    ("XT_AMBIENT_MEAN", (36.25, 610.0, datetime(2026, 4, 1)), pytest.approx(6.4, abs=0.05)),
]


def sent_by_our_vba(name, *arguments):
    """Our wrappers send every slot, with Empty in those that are left out."""
    excel = _excel()
    excel.formula(name, *arguments)
    _, function, given = excel.dll.calls[-1]
    return function, as_excel(given)


@cache
def _excel():
    return excel_with(Dll())


def sent_by_xlwings_vba(name, *arguments):
    return name, (*map(as_excel, arguments), *[MISSING] * (len(CATALOGUE[name].arguments) - len(arguments)))


WAYS = {
    "our add-in": sent_by_our_vba,
    "Import Functions": sent_by_xlwings_vba,
    "explained": lambda *call: sent_by_our_vba("XT_EXPLAIN", *call),
}


@pytest.fixture(scope="module")
def answers():
    calls = {(way, name): WAYS[way](name, *f.example.arguments) for way in WAYS for name, f in CATALOGUE.items()}
    results, vba = served([("xlthermal.udfs", *call[:2]) for call in [*calls.values(), *ODD]])
    return dict(zip(calls, results, strict=False)), results[len(calls) :], vba


@pytest.mark.slow
@pytest.mark.parametrize("name", CATALOGUE)
@pytest.mark.parametrize("way", ["our add-in", "Import Functions"])
def test_example(answers, way, name):
    answer = answers[0][way, name]
    is_row = isinstance(answer, list) and not isinstance(answer[0], list)
    assert CATALOGUE[name].example.accepts([answer] if is_row else answer), answer


def test_every_example_is_explained_though_our_add_in_pads_the_call(answers):
    last_rows = {name: answers[0]["explained", name][-1] for name in CATALOGUE}
    assert {name: row for name, row in last_rows.items() if row[0] != "Source"} == {}


def test_blanks_errors_currency_and_dates(answers):
    assert answers[1] == [expected for *_, expected in ODD]


@pytest.mark.slow
def test_the_vba_of_import_functions_names_every_function_and_passes_a_static_check(answers):
    vba = answers[2]
    assert all(f"Function {name}(" in vba for name in CATALOGUE)
    assert [str(d.message) for d in analyze_module(vba) if d.severity.value == "error"] == []


@pytest.mark.slow
def test_run_button_gives_a_results_file_or_the_faults():
    grid = list(map(list, openpyxl.load_workbook(ROOT / "workbooks/wall.xlsx")["Case"].iter_rows(values_only=True)))
    bad = [[2.3 if cell == 2312 else cell for cell in row] for row in grid]
    calls = []
    for cells in (grid, bad):
        calls += [(ACTIONS, "start", (as_excel(cells), "Case", "wall.xlsx", "en")), (ACTIONS, "wait", (60.0,))]
    calls += [(ACTIONS, "finish", (0,)), (ACTIONS, "template_file", ("help", "ja"))]
    (_, results, _, faults, _, help_file), _ = served(calls)
    assert (Path(results).name, Path(help_file).name) == ("results.xlsx", "help.xlsx")
    assert faults.startswith("#VALUE! Case!B")
    assert "density" in faults
