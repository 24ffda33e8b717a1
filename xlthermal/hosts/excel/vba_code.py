"""The VBA and the ribbon of the Excel add-in, from the catalogue and the files in ``vba/``."""

from __future__ import annotations

import re
from importlib import resources
from xml.sax.saxutils import quoteattr

from xlthermal.files.loads import WEATHER_SHEET
from xlthermal.files.logger import READINGS_SHEET
from xlthermal.files.workbook import CASE_SHEET
from xlthermal.functions import CATALOGUE
from xlthermal.functions.machinery import naming
from xlthermal.functions.machinery.arguments import MOST_CELLS, TOO_LARGE
from xlthermal.functions.machinery.declaration import Function
from xlthermal.hosts.interpreter import FLAGS, Build, ask_doctor, no_python, windowless
from xlthermal.templates import TEMPLATES
from xlthermal.text import Language, Name, Text

_LETTERS_A_LINE = 120  # coded, they stay under VBA's 1023 characters
_TEXTS = {
    "NO_CASE": Text("Open a workbook that has a sheet named Case."),
    "SOLVING": Text("xlthermal is solving (Esc stops it):"),
    "STILL_SOLVING": Text("xlthermal is still solving. Stop it?"),
    "PROTECTED_VIEW": Text("This workbook is in Protected View. Press Enable Editing, and try again."),
    "EDITED": Text(
        "The case was edited while it was being solved. The report uses the values from before the edit; "
        "solve the case again to include the change."
    ),
    "NO_DLL": Text("This file cannot be loaded:"),
    # The VBA fills in these fields.
    "FROM_ANOTHER_VERSION": Text("The results in this workbook are from xlthermal {earlier}.", earlier="{earlier}"),
    "FROM_ELSEWHERE": Text(
        "The XT_ formulas in this workbook were calculated on another computer or in another program."
    ),
    "CALCULATE_AGAIN": Text(
        "Calculate them again with xlthermal {installed}? The results may change. To keep a signed calculation as it "
        "is, choose No, and edit no cell.",
        installed="{installed}",
    ),
    "CELLS_CHANGED": Text(
        "This version gives other results. Cells that have changed: {count}. The first is {cell}.",
        count="{count}",
        cell="{cell}",
    ),
}


def literal(text: str) -> str:
    """A VBA expression for any text. The project's code page would turn other letters than ASCII into "?"."""
    units = text.encode("utf-16-be")
    codes = [int.from_bytes(units[at : at + 2]) for at in range(0, len(units), 2)]
    letters = [chr(code) if 32 <= code < 127 and chr(code) not in '"\\' else f"\\{code:04X}" for code in codes]
    lines = ["".join(letters[at : at + _LETTERS_A_LINE]) for at in range(0, len(letters), _LETTERS_A_LINE)]
    joined = " & _\n        ".join(f'"{line}"' for line in lines or [""])
    return f"XtText({joined})" if "\\" in joined else joined


def launch_command(build: Build) -> str:
    """Return the command that starts Python. The DLL fills in $(CLSID), and runs it with no shell."""
    return f'"{windowless(build.python)}" {" ".join(FLAGS)} -m xlthermal.hosts.excel_server $(CLSID)'


def _wrapper(function: Function) -> str:
    slots = [(naming.vba_name(name), naming.is_needed(function, argument)) for name, argument in naming.slots(function)]
    declared = [f"{'' if is_needed else 'Optional '}{name} As Variant" for name, is_needed in slots]
    values = ", ".join(f"XtValue({name})" for name, _ in slots)
    return (
        f"Public Function {function.name}({', '.join(declared)}) As Variant\n"
        + ("    Application.Volatile\n" if function.volatile else "")
        + f'    {function.name} = XtCall("{function.name}", Array({values}))\n'
        + "End Function\n"
    )


def _description(function: Function, language: Language) -> str:
    slots = naming.slots(function)
    lines = [f"Private Sub Describe{function.name[2:]}()", f"    Dim texts(1 To {len(slots)}) As String"]
    for number, (_, argument) in enumerate(slots, start=1):
        lines.append(f"    texts({number}) = {literal(naming.argument_help(argument, language))}")
    lines.append(
        f'    Application.MacroOptions Macro:="\'" & ThisWorkbook.Name & "\'!{function.name}", Category:="xlthermal", _\n'
        f"        ArgumentDescriptions:=texts, Description:={literal(naming.function_help(function, language))}"
    )
    return "\n".join([*lines, "End Sub\n"])


def modules(build: Build, dll_folder: str, language: Language) -> dict[str, str]:
    """Each module's source, by its name."""
    fields = {
        **{name: literal(text(language)) for name, text in _TEXTS.items()},
        "NO_PYTHON": literal(no_python(build)(language)),
        "ASK_DOCTOR": literal(ask_doctor(build)(language)),
        "CASE_IN_JAPANESE": literal(CASE_SHEET.ja),
        "WEATHER_IN_JAPANESE": literal(WEATHER_SHEET.ja),
        "READINGS_IN_JAPANESE": literal(READINGS_SHEET.ja),
        "MOST_CELLS": str(MOST_CELLS),
        "TOO_LARGE": literal(TOO_LARGE),
        "BUILD": build.mark(),
        "XLWINGS": build.xlwings,
        "DLL_FOLDER": literal(dll_folder),
        "LAUNCH": literal(launch_command(build)),
        "CALC_SERVICE": naming.CALC_SERVICE,
        "LANGUAGE": language,
    }
    found = {}
    for file in sorted((resources.files(__package__) / "vba").iterdir(), key=lambda file: file.name):
        module = file.name.partition(".")[0]
        found[module] = re.sub(r"@(\w+)@", lambda match: fields[match[1]], file.read_text("ascii"))
    calls = "".join(f"    Describe{name[2:]}\n" for name in CATALOGUE)
    found["XtFunctions"] = "\n".join(["Option Explicit\n", *map(_wrapper, CATALOGUE.values())])
    found["XtHelp"] = "\n".join(
        [
            f"Option Explicit\nOption Private Module\n\nPublic Sub XtDescribeFunctions()\n{calls}End Sub\n",
            *(_description(function, language) for function in CATALOGUE.values()),
        ]
    )
    return found


def ribbon(language: Language) -> str:
    """Return the ribbon's XML, in the namespace of Office 2010."""

    def label(text: Text) -> str:
        return f"label={quoteattr(text(language))}"

    new = label(Text("New from template"))
    run = label(Text("Run"))
    view = label(Text("3D view"))
    study = label(Text("Study", context="button"))
    fit = label(Text("Fit"))
    show_help = label(Text("Help"))
    templates = "".join(
        f'<button id="xtNew{number}" tag="{name}" label={quoteattr(f"{Name(name, template.japanese)(language)}: {template.about(language)}")} '
        'onAction="XtOnNew"/>'
        for number, (name, template) in enumerate(TEMPLATES.items())
    )
    return (
        '<customUI xmlns="http://schemas.microsoft.com/office/2009/07/customui"><ribbon><tabs>'
        '<tab id="xtTab" label="xlthermal"><group id="xtGroup" label="xlthermal">'
        f'<menu id="xtNew" {new} size="large" imageMso="FileNew">{templates}</menu>'
        f'<button id="xtRun" {run} size="large" imageMso="MacroPlay" onAction="XtOnRun"/>'
        f'<button id="xtView" {view} size="large" imageMso="WebPagePreview" onAction="XtOnView"/>'
        f'<button id="xtStudy" {study} size="large" imageMso="WhatIfAnalysisMenu" onAction="XtOnStudy"/>'
        f'<button id="xtFit" {fit} size="large" imageMso="ChartTrendline" onAction="XtOnFit"/>'
        f'<button id="xtHelp" {show_help} size="large" imageMso="Help" onAction="XtOnHelp"/>'
        "</group></tab></tabs></ribbon></customUI>"
    )
