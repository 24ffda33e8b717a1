"""Each command's arguments, flags and help. A command imports its work only when it runs, so that help is quick."""

from collections.abc import Callable
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from xlthermal import __version__
from xlthermal.cli.printing import Terminal
from xlthermal.cli.usage import Command, Program, helped
from xlthermal.text import Text, width

app = typer.Typer(cls=Program, add_completion=False, pretty_exceptions_enable=False)


class Lang(StrEnum):
    en = "en"
    ja = "ja"


class Host(StrEnum):
    excel = "excel"
    calc = "calc"


def _command(about: Text) -> Callable[[Callable[..., None]], Callable[..., None]]:
    return app.command(cls=Command, help=helped(about))


def _argument(shown: str, about: Text) -> Any:
    return typer.Argument(metavar=shown, help=helped(about))


def _option(usage: str, about: Text, **settings: Any) -> Any:
    """Declare an option. `usage` is the flag, followed by the name of its value if it takes one."""
    flag, _, value = usage.partition(" ")
    return typer.Option(flag, metavar=value or None, help=helped(about), **settings)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"xlthermal {__version__}")
        raise typer.Exit


# fmt: off
Case = Annotated[Path, _argument("CASE", Text("A .xlsx, .xlsm or .toml case."))]
Sheet = Annotated[str | None, _option("--sheet NAME", Text("The sheet that holds the case, if not Case."))]
Json = Annotated[bool, _option("--json", Text("Print only JSON. No workbook is written unless --out is given."))]
# Declared for the help, and to refuse an unknown language. `Program` acts on it, before anything is parsed.
Language = Annotated[Lang | None, _option("--lang en|ja", Text("Language; by default, the system's."))]


@app.callback(invoke_without_command=True, help=helped(Text(
    "Temperature and thermal cracking in concrete, from a spreadsheet."
)))
def _program(
    context: typer.Context,
    version: Annotated[bool, _option("--version", Text("Print the version."), callback=_print_version)] = False,
    lang: Language = None,
) -> None:
    if context.invoked_subcommand is None:
        print(context.get_help())
        raise typer.Exit(2)


@_command(Text("Solve a case, print the verdict and write a results workbook beside it."))
def run(
    case: Case,
    out: Annotated[Path | None, _option("--out FILE", Text("The results workbook."))] = None,
    as_json: Json = False,
    check: Annotated[bool, _option("--check", Text("Solve a pour again more finely, to estimate the error."))] = False,
    vtk: Annotated[Path | None, _option("--vtk FILE", Text("Also write a pour's fields to a .vtu file."))] = None,
    view: Annotated[Path | None, _option("--view FILE", Text(
        "The .html file that shows a pour in 3D; by default, it is beside the results workbook."
    ))] = None,
    sheet: Sheet = None,
    lang: Language = None,
) -> None:
    from xlthermal.commands.run import run
    from xlthermal.files.case import open_case

    source = open_case(case, sheet)
    run(source, Terminal(as_json), out=out, report_by_default=not as_json, check=check, vtk=vtk, view=view)


@_command(Text("Compare options, find a limit, or sample uncertain inputs. An interrupted study resumes."))
def study(
    case: Case,
    out: Annotated[Path | None, _option("--out FILE", Text("The study's workbook."))] = None,
    as_json: Json = False,
    jobs: Annotated[int | None, _option("--jobs N", Text("Cores to use; by default, all."), min=1)] = None,
    scheduler: Annotated[str | None, _option("--scheduler ADDRESS", Text("Run on this Dask cluster."))] = None,
    form: Annotated[Path | None, _option("--form FILE", Text("Write the structure with its best remedy to this new file."))] = None,
    sheet: Sheet = None,
    lang: Language = None,
) -> None:
    from xlthermal.commands.study import study
    from xlthermal.files.case import open_case

    source = open_case(case, sheet)
    study(source, Terminal(as_json), out=out, report_by_default=not as_json, jobs=jobs, scheduler=scheduler, form=form)


@_command(Text("Fit a case to measured temperatures. Writes a calibrated case and a chart; the case itself is kept."))
def fit(
    case: Case,
    measured: Annotated[Path | None, _argument("[MEASURED]", Text(
        "A logger's CSV file or workbook; by default, the case's own sheet Readings."
    ))] = None,
    vary: Annotated[str, _option("--vary LIST", Text(
        "What to fit: heat, film, conductivity, or single keys; by default, heat."
    ))] = "heat",
    until: Annotated[float | None, _option("--until DAY", Text(
        "Fit to the readings up to this day, and test the fit on the later ones."
    ))] = None,
    pairs: Annotated[list[str] | None, _option("--map COLUMN=PROBE", Text(
        "Match a column to a probe. Give this once for each sensor."
    ))] = None,
    offset: Annotated[float, _option("--offset HOURS", Text(
        "Hours from day 0 of the case to the logger's time zero; by default, 0."
    ))] = 0.0,
    unit: Annotated[str | None, _option("--unit C|F", Text("The readings' unit, if the file does not give it."))] = None,
    date_order: Annotated[str | None, _option("--date-order ORDER", Text(
        "The order in dates such as 01/02/03: dmy, mdy or ymd."
    ))] = None,
    utc_offset: Annotated[float | None, _option("--utc-offset HOURS", Text(
        "The site's hours ahead of UTC, if the logger uses another time zone."
    ))] = None,
    air: Annotated[str | None, _option("--air COLUMN", Text("Take this column of the record as the air temperature."))] = None,
    strength: Annotated[float | None, _option("--strength N/MM2", Text(
        "The strength at which the forms may be removed; by default, 5."
    ))] = None,
    out: Annotated[Path | None, _option("--out FILE", Text("The file to write the calibrated case to."))] = None,
    as_json: Annotated[bool, _option("--json", Text("Print only JSON."))] = False,
    sheet: Sheet = None,
    lang: Language = None,
) -> None:
    from xlthermal.commands.fit import fit
    from xlthermal.files.case import open_case
    from xlthermal.files.logger import Told

    probe_of_column = {}
    for pair in pairs or ():
        column, _, probe = pair.rpartition("=")
        probe_of_column[column] = probe
    fit(
        open_case(case, sheet), measured, Terminal(as_json),
        vary=vary.split(","), until=until, probe_of_column=probe_of_column, offset=offset, out=out,
        told=Told(unit, date_order, utc_offset, air), strength=strength,
    )


@_command(Text("List the templates, or write one. Never overwrites."))
def new(
    template: Annotated[str | None, _argument("[TEMPLATE]", Text(
        "The template's name. Leave it out to list the templates."
    ))] = None,
    file: Annotated[Path | None, _argument("[FILE]", Text("The file to write; by default, TEMPLATE.xlsx."))] = None,
    lang: Language = None,
) -> None:
    from xlthermal.commands.new import new, templates
    from xlthermal.files.output import Saved

    if template is None:
        for name, about in templates().items():
            print(name + " " * (20 - width(name)) + about)
    else:
        Terminal().wrote(Saved(new(template, file)))


@_command(Text("Convert a case from a workbook to TOML, or from TOML to a workbook. Never overwrites."))
def convert(
    case: Case,
    out: Annotated[Path, _argument("OUT", Text("A new .toml or .xlsx file."))],
    expand: Annotated[bool, _option("--expand", Text("Expand a structure into a full pour case, and write that."))] = False,
    sheet: Sheet = None,
    lang: Language = None,
) -> None:
    from xlthermal.commands.convert import convert
    from xlthermal.files.case import open_case

    convert(open_case(case, sheet), out, Terminal(), expand=expand)


@_command(Text("List the solids of a STEP or IFC file, with their names, levels and volumes."))
def inspect(
    file: Annotated[Path, _argument("FILE", Text("A .step, .stp or .ifc file."))],
    as_json: Annotated[bool, _option("--json", Text("Print only JSON."))] = False,
    lang: Language = None,
) -> None:
    from xlthermal.commands.inspect import inspect

    inspect(file, Terminal(as_json))


@_command(Text("Build the add-in for this Python and put it in Excel or LibreOffice Calc."))
def install(
    host: Annotated[Host, _argument("excel|calc", Text("The spreadsheet program."))],
    out: Annotated[Path | None, _option("--out FILE", Text(
        "Only build the .xlam or .oxt file at this path, and do not install it."
    ))] = None,
    lang: Language = None,
) -> None:
    from xlthermal.hosts import installation

    if out:
        Terminal().wrote(installation.build(host.value, out))
    else:
        for message in installation.install(host.value):
            print(message)


@_command(Text("Remove the add-in from Excel and from LibreOffice Calc."))
def uninstall(
    host: Annotated[Host | None, _argument("[excel|calc]", Text("The spreadsheet program; by default, both."))] = None,
    lang: Language = None,
) -> None:
    from xlthermal.hosts import installation

    for chosen in [host] if host else list(Host):
        print(installation.uninstall(chosen.value))


@_command(Text("Check the set-up, and try every function in the spreadsheet programs that have the add-in."))
def doctor(
    report: Annotated[bool, _option("--report", Text("Also write a file to send us, with no personal data."))] = False,
    lang: Language = None,
) -> None:
    from xlthermal.hosts import doctor_report
    from xlthermal.hosts.doctor import examine

    findings = []
    for finding in examine():
        print(finding, flush=True)
        findings.append(finding)
    if report:
        Terminal().wrote(doctor_report.write(findings, Path.cwd()))
    raise typer.Exit(1 if any(finding.cure for finding in findings) else 0)
# fmt: on
