"""What opening a workbook changes in it. The VBA runs in an interpreter; nothing here runs in Excel."""

import pytest
from pyopenvba.apps.excel import _model
from pyopenvba.interpreter._values import VBAErrorValue

from tests.hosts.dlls import Dll, excel_with
from xlthermal import __version__

HERE = r"C:\Users\me\AppData\Roaming\Microsoft\Excel\XLSTART\xlthermal.xlam"
BOUND, BROKEN = "=XT_TENSILE(25)", "=ORG.XLTHERMAL.FUNCTIONS.XT_TENSILE(25)"


class Opened:
    """A workbook whose formulas in column A have the saved value 2.2. Entering one gives it the value `later`."""

    def __init__(self, monkeypatch):
        self.excel = excel_with(Dll())
        self.entered, self.scans, self.later, self.values = [], 0, 2.2, {}
        get, put = _model.Range.vba_get, _model.Range.vba_set

        def address(cells):
            return get(cells, "Address", [False, False])

        def reading(cells, name, *arguments, **named):
            self.scans += name == "SpecialCells"
            if name == "Value" and address(cells) in self.values:
                return self.values[address(cells)]
            return get(cells, name, *arguments, **named)

        def writing(cells, name, *arguments, **named):
            put(cells, name, *arguments, **named)
            if name == "Formula2":
                self.entered.append(address(cells))
                self.excel.sheet().set_value("C1", self.later)  # as a cell that depends on it

        monkeypatch.setattr(_model.Range, "vba_get", reading)
        monkeypatch.setattr(_model.Range, "vba_set", writing)

    def holds(self, *formulas, version=None, links=()):
        for row, formula in enumerate(formulas, start=1):
            self.excel.sheet().set_value(f"A{row}", formula)
            self.values[f"A{row}"] = 2.2
        self.excel.sheet().set_value("C1", 2.2)
        self.excel.links = list(links)
        if version:
            self.excel.properties["Comments"] = f"xlthermal {version}"

    def open(self):
        self.entered.clear()
        self.excel.run("XtOpened", self.excel.book)
        return self.entered


@pytest.fixture
def book(monkeypatch):
    return Opened(monkeypatch)


def test_no_cell_of_another_workbook_is_read(book):
    book.holds("=SUM(1,2)", links=[r"C:\prices.xlsx"])
    assert (book.open(), book.scans, book.excel.dll.starts) == ([], 0, 0)


@pytest.mark.parametrize("version", [None, __version__])
def test_a_bound_formula_is_left_alone(book, version):
    book.holds(BOUND, version=version, links=[HERE])
    assert (book.open(), book.scans, book.excel.messages) == ([], 1, [])


def test_only_the_broken_formulas_are_entered(book):
    book.holds(BOUND, BROKEN, BOUND, BOUND, version=__version__, links=[HERE])
    book.values |= {"A3": VBAErrorValue(2029), "A4": VBAErrorValue(2015)}  # #NAME? and #VALUE!
    assert (set(book.open()), book.excel.messages) == ({"A2", "A3"}, [])


def test_a_new_template_is_bound_with_no_question(book):
    book.holds(BOUND, BOUND, version=__version__)
    assert (book.open(), book.excel.messages) == (["A1", "A2"], [])


@pytest.mark.parametrize("formula", [BOUND, BROKEN])
def test_another_versions_results_stay_unless_the_user_agrees(book, formula):
    book.holds(formula, version="0.1.0", links=[HERE])
    book.excel.answer_no()
    assert book.open() == []
    ((_, question, _, buttons),) = book.excel.dialogs
    assert "from xlthermal 0.1.0" in question
    assert f"again with xlthermal {__version__}?" in question
    assert buttons & 256  # Enter means No
    assert book.excel.evaluate("ActiveWorkbook.Names.Count") == 0


def test_an_update_names_what_it_changed_and_is_not_offered_again(book):
    book.holds(BOUND, version="0.1.0", links=[HERE])
    book.later = 2.3
    assert book.open() == ["A1"]
    assert book.excel.messages[1].endswith("Cells that have changed: 1. The first is Sheet1!C1.")
    assert (book.open(), len(book.excel.messages)) == ([], 2)


def test_an_update_that_changes_only_the_last_digits_says_nothing(book):
    book.holds(BOUND, version="0.1.0", links=[HERE])
    book.later = 2.2 + 1e-9
    assert (book.open(), len(book.excel.messages)) == (["A1"], 1)


def test_a_file_from_calc_is_bound_after_a_question(book):
    book.holds(BROKEN)
    book.excel.properties["Application Name"] = "LibreOffice/7.4.7.2"
    assert book.open() == ["A1"]
    assert "in another program" in book.excel.messages[0]
    assert book.excel.sheet().formula("A1") == BOUND
