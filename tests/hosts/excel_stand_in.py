"""The add-in's own VBA, run by pyOpenVBA's interpreter on its model of Excel. This is not Excel.

Only the two Declare statements are replaced. They go to a `dll`, which is a stand-in or, under Wine, the real one:

    dll.load(path) -> bool
    dll.activate(launch, action) -> None, or the DLL's message. After it, `dll.has_server` says if it gave a server
    dll.call(module, function, arguments) -> the answer; raises ComError

To the `dll`, Empty is None, an array of one dimension is a list, and one of two is a tuple of rows.
"""

import re
from datetime import datetime
from pathlib import Path

from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication, _model
from pyopenvba.apps.excel._bridge import ExcelBridge
from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter._objects import MemberSpec, VBAObject, member, method, setter
from pyopenvba.interpreter._runtime import Collection, Interpreter
from pyopenvba.interpreter._values import EMPTY, MISSING, NOTHING, VBAArray, VBADate, VBAErrorValue, VBAInt

_DECLARED = """
Public Function LoadLibraryW(filePath)
    LoadLibraryW = StandIn.Load(filePath)
End Function

Public Function StrPtr(text)
    StrPtr = text
End Function

Public Function XLPyDLLActivateAuto(ByRef server, ByVal launch, ByVal action)
    Dim refusal
    refusal = StandIn.Activate(launch, action)
    XLPyDLLActivateAuto = Len(refusal)
    If refusal = "" Then Set server = StandIn.Server Else server = refusal
End Function
"""


class ComError(Exception):
    """Its arguments are the number and the description."""


def to_vba(value, first=0):
    """A range's rows and columns are counted from 1, and those of Python's answers from 0."""
    if isinstance(value, list):
        return VBAArray([(0, len(value) - 1)], items=list(map(to_vba, value)))
    if isinstance(value, tuple):
        bounds = [(first, first + len(value) - 1), (first, first + len(value[0]) - 1)]
        return VBAArray(bounds, items=[to_vba(cell) for column in zip(*value, strict=True) for cell in column])
    if isinstance(value, datetime):
        return VBADate.from_datetime(value.replace(tzinfo=None))
    if type(value) is int:
        return VBAInt(value, "Long")
    return EMPTY if value is None else value


def from_vba(value):
    if isinstance(value, VBAArray):
        items = list(map(from_vba, value.items))
        if value.dimensions == 1:
            return items
        height = value.bounds[0][1] - value.bounds[0][0] + 1
        return tuple(tuple(items[row::height]) for row in range(height))
    if isinstance(value, VBADate):
        return value.to_datetime()
    if isinstance(value, VBAErrorValue):
        return {"error": value.number}
    if isinstance(value, VBAInt):
        return int(value)
    return None if value is EMPTY else value


def as_cells(given):
    """An argument as a cell or a range holds it: every number is a float, and a range of one cell is its value."""
    if not isinstance(given, list | tuple):
        return float(given) if type(given) is int else given
    rows = given if isinstance(given[0], list | tuple) else [given]
    cells = tuple(tuple(map(as_cells, row)) for row in rows)
    return cells[0][0] if len(cells) == len(cells[0]) == 1 else cells


def as_rows(answer):
    """As Excel lays an answer out: an array of one dimension is a row."""
    rows = answer if isinstance(answer, tuple) else [answer] if isinstance(answer, list) else [[answer]]
    return [["#N/A" if cell == {"error": 2042} else cell for cell in row] for row in rows]


def modules_of(addin):
    with ExcelFile(addin) as file:
        return {name: file.get_module(name) for name in file.module_names()}


class _StandIn(VBAObject):
    def __init__(self, excel):
        self.excel, self.dll = excel, excel.dll

    @method
    def Load(self, path):
        return to_vba(int(self.dll.load(path)))

    @method
    def Activate(self, launch, action):
        return self.dll.activate(launch, int(action)) or ""

    @member
    def Server(self):
        return self if self.dll.has_server else NOTHING

    @method
    def CallUDF(self, module, function, given):
        arguments = [self.excel.to_python(argument) for argument in from_vba(given)]
        try:
            return to_vba(self.dll.call(module, function, arguments))
        except ComError as error:
            raise VBARuntimeError(*error.args) from None


class _Button(VBAObject):
    def __init__(self, tag):
        self.tag = tag

    @member
    def Tag(self):
        return self.tag


class _Workbooks(_model.Workbooks):
    vba_type_name = "Workbooks"

    @method
    def Add(self, Template=MISSING):
        """The model cannot copy a chart. So the file is noted, and a workbook of one sheet stands for it."""
        book = super().Add()
        if Template is not MISSING:
            self.application.excel.added.append(self.application.excel.to_local(Template))
            book.sheets_[0].vba_set("Name", f"Added {len(self.application.excel.added)}")
        return book


def _copy_sheets(sheets, Before=MISSING, After=MISSING):
    for sheet in reversed(sheets.vba_items()):
        sheet.vba_get("Copy", [MISSING, After])


_model.Sheets.vba_add_member(MemberSpec("Copy", "method", _copy_sheets, parameters=("Before", "After")))
_model.Workbook.vba_add_member(MemberSpec("IsAddin", "property", lambda _: False))


class _Property(VBAObject):
    def __init__(self, value):
        self.value = value

    @member
    def Value(self):
        return self.value


def _property(book, Index):
    if Index not in book.application.excel.properties:
        raise VBARuntimeError(-2147467259, "The property has no value")
    return _Property(book.application.excel.properties[Index])


def _links(book, Type):
    return to_vba(book.application.excel.links or None)


_model.Workbook.vba_add_member(MemberSpec("BuiltinDocumentProperties", "method", _property, parameters=("Index",)))
_model.Workbook.vba_add_member(MemberSpec("LinkSources", "method", _links, parameters=("Type",)))


class _Application(_model.Application):
    """What the model lacks."""

    vba_type_name = "Application"

    @method
    def OnTime(self, EarliestTime, Procedure):
        self.excel.timers.append(Procedure.rpartition("!")[2])

    @method
    def OnKey(self, Key, Procedure=MISSING):
        self.excel.keys[Key] = None if Procedure is MISSING else Procedure.rpartition("!")[2]

    @setter("EnableCancelKey")
    def _set_cancel_key(self, value):
        """Nobody presses a key while a macro runs."""

    @member
    def Caller(self):
        return self.vba_get("Range", ["A1"])

    @member
    def ProtectedViewWindows(self):
        windows = Collection()
        if self.excel.in_protected_view:
            windows.Add("window")
        return windows

    @member
    def ActiveProtectedViewWindow(self):
        return self if self.excel.in_protected_view else NOTHING


class _Bridge(ExcelBridge):
    def global_object(self, name):
        return self.stand_in if name == "standin" else super().global_object(name)


class Excel(ExcelApplication):
    def __init__(self, modules, dll, path=None):
        self.dll = dll
        self.added, self.timers, self.keys, self.in_protected_view = [], [], {}, False
        self.properties, self.links = {}, []  # of every workbook
        self.application = _Application()
        self.application.excel = self
        self.application.workbooks_ = _Workbooks(self.application)
        bridge = _Bridge(self.application)
        bridge.stand_in = _StandIn(self)
        self.interpreter = self.application.interpreter = Interpreter(bridge)
        self.book = self.open_workbook(path) if path else self.add_workbook()
        for name, code in modules.items():
            if name.startswith("Xt") and name != "XtHelp":
                # The model cannot calculate an XT_ function again.
                self.add_module(
                    re.sub(r"(?m)^.*(Declare PtrSafe|page\.(UsedRange\.)?Calculate).*$", "", code), name=name
                )
        self.add_module(_DECLARED, name="Declared")

    def to_local(self, path):
        """A path that Python gave."""
        return Path(path)

    def to_python(self, argument):
        return argument

    @property
    def messages(self):
        return [prompt for _, prompt, *_ in self.dialogs]

    @property
    def sheet_names(self):
        return [sheet.name for sheet in self.book.sheets_]

    def formula(self, name, *arguments):
        """What a worksheet function gives."""
        return from_vba(self.interpreter.run(name, [to_vba(as_cells(argument), 1) for argument in arguments]))

    def press(self, macro, tag=""):
        self.run(macro, _Button(tag))

    def answer_no(self):
        """To the next question. The interpreter answers Yes to any other."""
        self.interpreter.answers.append(VBAInt(7, "Integer"))

    def tick(self):
        """Excel is idle, and runs the macro that its timer holds."""
        self.run(self.timers.pop(0))
