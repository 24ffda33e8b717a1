"""The engineer's words for a case's keys, for pages that a client reads."""

from __future__ import annotations

import re
from functools import cache
from typing import Any

from xlthermal.codes import covers
from xlthermal.codes.grounds import GROUNDS
from xlthermal.codes.member import MEASURES
from xlthermal.errors import Fault, spell
from xlthermal.files.draft import KINDS
from xlthermal.pour.case.tables import ALL, EVERY, MEMBER_NAMES, TABLES, Case
from xlthermal.schema import Column, Document, Row, columns
from xlthermal.text import Language, Name, Text

# The Japanese of a key is a label already. In English, a key that is not here reads well once it has its spaces.
# fmt: off
_ENGLISH = {
    "analysis": "General", "ambient": "Air", "restraint": "External restraint", "tests": "Adiabatic tests",
    "table.cad": "CAD model", "cad.levels": "Tops of the lifts (m)", "cad.reach": "Reach of the ground",
    "table.properties": "Tested properties", "compressive": "Compressive strength", "tensile": "Tensile strength",
    "pipes": "Cooling pipes", "joints": "Induced joints",
    "table.shape": "Dimensions", "years": "Return period in years", "reference": "Temperature at construction",
    "max_temp": "Highest air temperature", "min_temp": "Lowest air temperature", "storeys.wall": "Wall thickness",
    "storeys.count": "Number of storeys",
    "analysis.stress": "Stress analysis", "analysis.age": "Kind of age", "analysis.start": "Day 0",
    "analysis.target": "Aim of crack control", "analysis.code": "Design code", "checked_by": "Constants checked by",
    "as_drawn": "Case before its remedies",
    "width_limit": "Crack width limit", "width_factor": "Safety factor on crack width",
    "difference_limit": "Core-to-surface difference limit", "corner_distance": "Distance left out at corners",
    "mesh_size": "Node spacing", "ambient.amplitude": "Half the daily range", "ambient.wind": "Wind speed",
    "factors": "Source of the factors", "rn": "Axial restraint factor", "rm1": "First bending restraint factor",
    "rm2": "Second bending restraint factor", "switch": "Change of bending factor",
    "cement": "Cement content", "water_cement": "Water-cement ratio", "strength": "Specified strength",
    "strength_age": "Age of the specified strength", "expansive": "Expansive additive",
    "drying_from": "Age when drying starts", "rise": "Final adiabatic rise", "tests.rise": "Rise",
    "rate": "Rate of the rise", "delay": "Delay of the rise", "shape": "Power of the age",
    "fc28": "Strength at 28 days", "fc91": "Strength at 91 days", "expansion": "Thermal expansion",
    "poisson": "Poisson's ratio", "modulus": "Young's modulus", "a": "Strength constant a", "b": "Strength constant b",
    "psi_early": "Creep factor ψ at first", "psi_late": "Creep factor ψ in the end",
    "psi_from": "Age at which ψ starts to change", "psi_span": "Time that ψ takes to change",
    "heat": "Heat model", "activation": "Activation energy", "tau": "Time constant τ", "beta": "Shape constant β",
    "b1": "Constant B1", "b2": "Constant B2", "eta": "Constant η", "cast": "Casting", "spt": "SPT count",
    **{f"{key}{n}": f"Shrinkage {key} {n}" for key in ("amount", "rate") for n in (1, 2, 3)},
    "aim": "Cracks are judged by", "judged_at": "Where the index is judged", "across": "Thickness along",
    "joints.loss": "Section lost",
    "analysis.units": "Units of the report", "restrained": "Where it is restrained", "restraint_early": "Early restraint, R1",
    "restraint_late": "Long-term restraint, R2 and R3", "seasonal_drop": "Seasonal fall, T2",
    "difference_steps": "Later limits on the difference",
    "fc7": "Strength at 7 days", "ash_lime": "CaO in the fly ash", "blaine": "Blaine fineness",
    **{name.lower(): name for name in ("C3S", "C2S", "C3A", "C4AF", "SO3", "MgO", "Na2O", "K2O")},
    "x": "x", "y": "y", "z": "z", "x0": "Left", "x1": "Right", "y0": "Bottom", "y1": "Top", "z0": "Front", "z1": "Back",
    "x0_top": "Left, at the top", "x1_top": "Right, at the top", "pipes.x1": "Right limit of the grid",
    "pipes.y1": "Upper limit of the grid", "spacing_y": "Vertical spacing", "pipes.start": "Water on",
    "pipes.stop": "Water off", "film": "Film coefficient", "surfaces.cover": "Form or cure", "side": "Face",
}
_CHOICES = {
    "cp": "CP method", "fem": "FEM", "plane": "plane section", "ring": "axisymmetric", "solid": "3D solid",
    "psi": "factor ψ on the modulus", "ueda": "Ueda and Dobashi", "arrhenius": "Arrhenius", "schindler": "Schindler",
    "mc2010": "Model Code 2010",
    "index": "the crack index", "width": "the crack width", "both": "the index and the width",
    "members": "in each member's core and on its faces",
    "rc": "reinforced concrete", "jma": "JMA", "any": "not yet known",
    "si": "SI", "us": "US customary", "edge": "along an edge", "ends": "at the ends",
    "prevent": "prevent cracks", "limit": "limit their number", "allow": "allow cracks",
    "curvature": "at the greatest curvature", "temperature": "at the peak temperature", "peak": "at the peak temperature",
}
# fmt: on
_PATH = re.compile(r"(?:^|\()([^\s()\[\].!]+)(?:\[(\d+)\])?(?:\.([^\s()]+))?\)?$")
_ROW = Text("row {row}")


def _english(name: str, table: str = "") -> str:
    return _ENGLISH.get(f"{table}.{name}") or _ENGLISH.get(name) or name.replace("_", " ").capitalize()


def of_table(table: type[Row]) -> Name:
    return Name(_english(table.table, "table"), table.japanese)


def of_key(table: type[Row], key: str) -> Name:
    return Name(_english(key, table.table), columns(table)[key].key.japanese)


def of_value(column: Column, value: Any, case: Document) -> Any:
    """A choice, a cement or a cover in words. Any other value stays as it is."""
    code = case.basis.code if isinstance(case, Case) else None
    if column.name == "code" and code:
        return code.title
    if column.name == "age" and value == "arrhenius":
        return Name("Arrhenius", "有効材齢（アレニウス則）")
    if value in column.choices:
        return Name(_CHOICES.get(value, str(value).replace("_", " ")), column.shown(value).ja)
    if column.name == "member" and value in MEMBER_NAMES:
        return MEMBER_NAMES[value]
    if column.name == "block" and value == ALL:
        return EVERY
    if column.name == "cement_type" and code and (cement := code.cements.find(value)):
        return code.cements.name(cement)
    if column.name == "cover" and value:
        return covers.name_of(value)
    return value


def of_material(name: str, case: Case) -> Name | str:
    """A built-in ground has a name in each language."""
    if name in case.typed.material_names or (key := GROUNDS.find(name)) is None:
        return name
    return Name(key.replace("_", " "), GROUNDS.name(key).ja)


@cache
def _keys_in_messages() -> dict[str, Text]:
    """The label of each key that cannot be mistaken for an ordinary word in a message."""
    found: dict[str, Text] = {}
    for table in (table for tables in (TABLES, *KINDS.values()) for table in tables.values()):
        for key in columns(table):
            found[f"{table.table}.{key}"] = of_key(table, key)
            if "_" in key or re.fullmatch(r"[a-z]{2,}\d+", key):
                found.setdefault(key, of_key(table, key))
    return found | {name: measure.label for name, measure in MEASURES.items()} | {"psi": Name("ψ", "φ")}


def in_words(message: str, case: Document, language: Language) -> str:
    """A message with a label for each key that it names. The user's own names are left alone."""
    keys = _keys_in_messages()
    names = {row.name for table in ("blocks", "materials", "mixes", "probes") for row in getattr(case, table, ())}

    def label(found: re.Match[str]) -> str:
        if found[0] not in keys or found[0] in names:
            return found[0]
        words = keys[found[0]](language)
        return words[0].lower() + words[1:] if words.isascii() else words

    own = sorted((re.escape(name) for name in names if " " in name), key=len, reverse=True)
    # Before a number, psi is the unit.
    return re.sub("|".join([*own, r"\d+ psi", r"\w+(?:\.[a-z]\w+)?"]), label, message, flags=re.ASCII)


def of_warning(fault: Fault, case: Case, language: Language) -> str:
    place = _of_place(fault, case, language)
    cause = in_words(fault.cause, case, language)
    return f"{place}: {cause}" if place else cause


def path_of(fault: Fault) -> tuple[type[Row], int | None, str | None] | None:
    """The table, row and key of a fault. Its place may begin with a cell's address, and be in either language."""
    place = fault.place if isinstance(fault.place, str) else spell(fault.place)
    if (found := _PATH.search(place)) is None:
        return None
    name, row, word = found.groups()
    for table in (table for tables in (TABLES, *KINDS.values()) for table in tables.values()):
        key = next((key for key, column in columns(table).items() if word in column.label), None)
        if name in table.heading() and (key or not word):
            return table, int(row) - 1 if row else None, key
    return None


def _of_place(fault: Fault, case: Case, language: Language) -> str:
    if (path := path_of(fault)) is None:
        return ""
    table, number, key = path
    parts = [of_table(table)(language)] if table.many or not key else []
    if number is not None:
        rows = case.typed.rows(table.table) if TABLES.get(table.table) is table else ()
        name = getattr(rows[number], "name", None) if number < len(rows) else None
        parts = [name] if name else [*parts, _ROW(language, row=number + 1)]
    return " / ".join([*parts, *([of_key(table, key)(language)] if key else [])])
