"""Pages of the manual that come from the declarations."""

from xlthermal import units
from xlthermal.pour.case import TABLES
from xlthermal.pour.schema import columns
from xlthermal.report.case_sheet import default_of


def table(header, rows):
    return [f"| {' | '.join(cells)} |" for cells in (header, ["---"] * len(header), *rows)]


def bounds(declared):
    limits = ((">", declared.above), ("≥", declared.least), ("≤", declared.most))
    return ", ".join(f"{sign} {value:g}" for sign, value in limits if value is not None)


def _key_row(column):
    key = column.key
    allowed = ", ".join(filter(None, [*(f"`{choice}`" for choice in column.choices), bounds(key)]))
    blank = "**needed**" if column.required or key.needed else default_of(column, "en") or ""
    when = " or ".join(f"`{value}`" for value in key.when[1:]) or "given"
    meaning = key.help.en + (f". Used when `{key.when[0]}` is {when}" if key.when else "")
    usual = f"{key.usual[0]:g} to {key.usual[1]:g}" if key.usual else ""
    return [f"`{column.name}`", key.japanese, key.unit, meaning, allowed, usual, blank]


def case_tables():
    lines = [
        "# Case tables",
        "",
        "Every key of a pour case. [Writing a case](cases.md) explains the sheet and the TOML file. A value outside",
        "Allowed is refused, and one outside Usual gets a warning. `python -m tests.generate` writes this page.",
    ]
    for name, declared in TABLES.items():
        lines += ["", f"## `{name}` ({declared.japanese})", "", declared.about.en, ""]
        header = ["Key", "Japanese", "Unit", "Meaning", "Allowed", "Usual", "If blank"]
        lines += table(header, [_key_row(column) for column in columns(declared).values()])
    used = dict.fromkeys(column.key.unit for declared in TABLES.values() for column in columns(declared).values())
    others = [[unit, ", ".join(units.alternatives(unit)[1:])] for unit in used if units.alternatives(unit)[1:]]
    lines += [
        "",
        "## Units",
        "",
        "Case, brackets and dots do not matter: `kcal/mh℃` is read as kcal/(m·h·°C).",
        "",
    ]
    return "\n".join(lines + table(["Unit", "May be given in"], others)) + "\n"
