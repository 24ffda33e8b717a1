"""How the add-in's VBA starts Python, and enters formulas again. It runs in an interpreter; nothing here runs in Excel."""

import pytest
from pyopenvba.interpreter._objects import VBAObject, member, setter
from pyopenvba.interpreter._values import VBAErrorValue

from tests.hosts.dlls import Dll, excel_with
from tests.hosts.excel_stand_in import ComError
from xlthermal import __version__

VALUE_ERROR = {"error": 2015}
FROM_CALC = "=1+ORG.XLTHERMAL.FUNCTIONS.XT_TENSILE(25)"
EXITED = "Python process exited before it was possible to create the interface object."


def with_formulas(dll, version=__version__):
    excel = excel_with(dll)
    excel.properties["Comments"] = f"xlthermal {version}"
    excel.book.vba_get("Sheets", [1]).vba_get("Range", ["A1:A3"]).vba_set("Formula", FROM_CALC)
    return excel


def test_one_python_serves_every_call():
    excel = excel_with(dll := Dll())
    assert [excel.formula("XT_TENSILE", 25) for _ in range(3)] == [2.2] * 3
    assert (dll.starts, excel.messages) == (1, [])


def test_the_very_next_call_after_a_death_gets_a_new_python():
    excel = excel_with(dll := Dll())
    for _ in range(3):
        assert excel.formula("XT_TENSILE", 25) == 2.2
        dll.kill()
    assert (dll.starts, excel.messages) == (3, [])


def test_a_python_that_raises_is_not_replaced():
    def raises(*_):
        raise ComError(-2147352567, "AttributeError")

    excel = excel_with(dll := Dll(raises))
    assert excel.formula("XT_TENSILE", 25) == VALUE_ERROR
    assert (dll.starts, len(dll.calls)) == (1, 1)


def test_a_python_that_does_not_start_is_tried_once_and_told_once():
    excel = excel_with(dll := Dll(refusal=EXITED))
    assert [excel.formula("XT_TENSILE", 25) for _ in range(3)] == [VALUE_ERROR] * 3
    assert "run: xlthermal doctor" in excel.formula("XT_ERRORS")
    (message,) = excel.messages
    assert dll.starts == 1
    assert "run: xlthermal doctor" in message
    assert EXITED in message


def test_a_button_tries_again_with_one_message():
    excel = excel_with(dll := Dll(lambda *_: "help.xlsx", refusal=EXITED))
    excel.formula("XT_TENSILE", 25)
    excel.press("XtOnHelp")
    assert (dll.starts, len(excel.messages)) == (2, 2)
    dll.refusal = None
    excel.press("XtOnHelp")
    assert (len(excel.added), len(excel.messages)) == (1, 2)


def test_doctor_gets_the_cause_with_no_message_box():
    excel = excel_with(Dll(refusal=EXITED))
    assert EXITED in excel.run("XtStartForDoctor")
    assert excel.messages == []


def test_with_no_python_no_formula_is_entered_again():
    excel = with_formulas(dll := Dll(refusal=EXITED))
    excel.run("XtOpened", excel.book)
    assert excel.sheet().formula("A3") == FROM_CALC
    assert (dll.starts, len(excel.messages)) == (1, 1)


def test_a_workbook_with_none_of_our_formulas_starts_no_python():
    excel = excel_with(dll := Dll())
    excel.properties["Comments"] = f"xlthermal {__version__}"
    excel.sheet().set_value("A1", "=SUM(1,2)")
    excel.run("XtOpened", excel.book)
    assert dll.starts == 0


@pytest.mark.parametrize("in_protected_view", [False, True])
def test_a_workbook_that_leaves_protected_view_is_relinked_when_it_is_activated(in_protected_view):
    excel = with_formulas(Dll())
    excel.in_protected_view = in_protected_view
    excel.run("XtOpened", excel.book)
    assert (excel.sheet().formula("A3") == FROM_CALC) == in_protected_view
    excel.in_protected_view = False
    excel.run("XtActivated", excel.book)
    assert excel.sheet().formula("A3") == "=1+XT_TENSILE(25)"


class Cell(VBAObject):
    """The interpreter's own cells cannot call an add-in's function."""

    def __init__(self, formula, value=2.2, spills=False, is_merged=False):
        self.formula, self.value, self.spills, self.is_merged = formula, value, spills, is_merged

    @member
    def Formula2(self):
        return self.formula

    @setter("Formula2")
    def _enter(self, formula):
        self.formula = formula

    @member
    def Value(self):
        return self.value

    @member
    def HasSpill(self):
        return self.spills and "@" not in self.formula

    @member
    def HasArray(self):
        return False

    @member
    def MergeCells(self):
        return self.is_merged


@pytest.mark.parametrize(
    ("cell", "entered"),
    [
        (Cell("=@XT_TENSILE(A1)"), "=XT_TENSILE(A1)"),
        (Cell("=@'C:\\a\\xlthermal.xlam'!XT_TENSILE(A1)"), "=XT_TENSILE(A1)"),
        (Cell("=@XT_TENSILE(A1:A5)", spills=True), "=@XT_TENSILE(A1:A5)"),
        (Cell("=@XT_TENSILE(A1:A5)", VBAErrorValue(2045)), "=@XT_TENSILE(A1:A5)"),
        (Cell("=SUM(@XT_TENSILE(A1:A5))"), "=SUM(@XT_TENSILE(A1:A5))"),
        (Cell("=@XT_TENSILE(A1)", is_merged=True), "=@XT_TENSILE(A1)"),
    ],
)
def test_the_at_sign_goes_only_where_it_changes_nothing(cell, entered):
    excel_with(Dll()).run("XtRelink.Reenter", cell)
    assert cell.formula == entered
