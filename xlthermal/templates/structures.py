"""The structures that a user starts from. Their sizes, mixes and dates are synthetic."""

from __future__ import annotations

from collections.abc import Callable
from datetime import datetime
from typing import Any

from xlthermal.templates.form_page import form_workbook
from xlthermal.text import Language, Name, say, speaking

Tables = dict[str, Any]
_CITY = Name("Hiroshima", "広島")


def _structure(title: str, shape: Tables, mix: Tables, *lifts: tuple[str, float, str | None, str | None]) -> Tables:
    """A lift is its name, its height, its day in 2026 and its bars."""
    covers = {"form": "plywood", "stripping_age": 7, "curing": "mat", "curing_days": 7}
    rows = []
    for name, height, day, bars in lifts:
        cast = {"date": datetime.fromisoformat(f"2026-{day} 09:00"), **covers, "bars": bars} if day else {}
        rows.append({"name": name, "height": height, "mix": mix["name"], **cast})
    analysis: Tables = {"kind": "structure", "title": title, "code": "jci"}
    analysis |= {"aim": "both", "target_index": 1.0, "width_limit": 0.3}
    return {"analysis": analysis, "ambient": {"city": _CITY()}, "shape": shape, "mixes": [mix], "lifts": rows}


def _mix(cement_type: str) -> Tables:
    return {"name": f"24-12-20{cement_type}", "cement_type": cement_type, "cement": 300, "water_cement": 0.55}


def _footing() -> str:
    return say("footing", context="name in a template")


def _wall() -> str:
    return say("wall", context="name in a template")


def abutment() -> Tables:
    shape = {"type": "abutment", "length": 12, "ground": "gravel", "footing_width": 8, "footing_height": 1.8, "toe": 2}
    return _structure(
        say("A1 abutment"),
        shape | {"thickness": 2, "height": 7, "parapet_thickness": 0.6, "parapet_height": 2},
        _mix("BB"),
        (_footing(), 1.8, "10-09", "D32@250"),
        (say("stem {number}", number=1), 3.5, "10-30", "D25@125"),
        (say("stem {number}", number=2), 3.5, "11-13", "D25@125"),
        (say("parapet"), 2, "11-27", "D19@250"),
    )


def wall() -> Tables:
    shape = {"type": "wall", "length": 10, "ground": "gravel", "footing_width": 4, "footing_height": 1, "toe": 1}
    return _structure(
        say("Retaining wall"),
        shape | {"thickness": 1, "top_thickness": 0.6, "height": 4},
        _mix("N"),
        (_footing(), 1, None, None),
        (_wall(), 4, "11-10", "D19@125"),
    )


def culvert() -> Tables:
    shape = {"type": "culvert", "length": 12, "ground": "sand", "inner_width": 5, "inner_height": 4.5}
    return _structure(
        say("Box culvert"),
        shape | {"thickness": 0.8, "footing_height": 0.9, "roof_thickness": 0.8, "haunch": 0.3, "floor_haunch": 0},
        _mix("N"),
        (say("base slab"), 0.9, "10-20", "D22@250"),
        (say("walls and roof"), 5.3, "11-10", "D19@125"),
    )


def pier() -> Tables:
    shape = {"type": "pier", "length": 9, "ground": "gravel", "footing_width": 7, "footing_height": 2}
    return _structure(
        say("P1 pier"),
        shape | {"thickness": 2, "column_length": 5, "height": 4},
        _mix("M"),
        (_footing(), 2, "10-20", "D32@250"),
        (say("column"), 4, "11-10", "D25@125"),
    )


def slab() -> Tables:
    shape = {"type": "slab", "length": 15, "ground": "gravel", "width": 10, "height": 1.5}
    lift = say("slab", context="name in a template"), 1.5, "11-10", "D25@200"
    return _structure(say("Raft slab"), shape, _mix("M"), lift)


def tank() -> Tables:
    shape = {"type": "tank", "ground": "gravel", "inner_diameter": 16, "footing_height": 0.8, "toe": 0.5}
    return _structure(
        say("Round tank"),
        shape | {"thickness": 0.6, "height": 4},
        _mix("N"),
        (say("base slab"), 0.8, "10-20", "D19@250"),
        (_wall(), 4, "11-10", "D16@125"),
    )


def model() -> Tables:
    """It names no file, so it runs only when the user has given one."""
    tables = abutment()
    tables["analysis"]["title"] = say("Structure from a 3D model")
    return tables | {"shape": {"type": "model", "ground": "gravel"}}


def build(tables: Callable[[], Tables], language: Language) -> bytes:
    with speaking(language):
        return form_workbook(tables())
