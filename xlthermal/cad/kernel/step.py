"""The bodies of a STEP file."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from netgen import occ

from xlthermal.cad.kernel.body import Body, chosen, labels
from xlthermal.cad.kernel.closing import with_shape
from xlthermal.cad.kernel.exchange import damaged, records_of
from xlthermal.cad.kernel.shapes import Shape
from xlthermal.text import say

_SOLID = re.compile(r"\b(?:MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS|FACETED_BREP|TESSELLATED_SOLID|CSG_SOLID)\s*\(")
_NO_NAME = re.compile(r"|NONE|SOLID|COMPOUND|SHELL|Open CASCADE STEP translator.*|=>.*")
_SERIAL_NUMBER = re.compile(r"(NEXT_ASSEMBLY_USAGE_OCCURRENCE\s*\(\s*)'[^']*'(?!')")
"""Of a part in an assembly. The kernel would prefer it to the part's name."""
_METRES = 0.001
"""The kernel turns every unit into mm."""


def bodies_of(text: str, words: Sequence[str]) -> list[Body]:
    records = records_of(text)
    Path("model.step").write_text(_SERIAL_NUMBER.sub(r"\1''", text), "utf-8", newline="")
    try:
        geometry = occ.OCCGeometry("model.step")
    except Exception:
        raise damaged(say("no shape in it can be read")) from None
    parts = list(_parts(geometry.shape))
    _check_none_lost(parts, records)
    products = dict(_products(geometry.GetAssemblyTree()))
    names = [_own_name(part) or products.get(part) or "solid" for part in parts]
    bodies = [Body(label, shape=part) for label, part in zip(labels(names), parts, strict=True)]
    origin = occ.Pnt(0, 0, 0)
    return [with_shape(body._replace(shape=None), body.shape.Scale(origin, _METRES)) for body in chosen(bodies, words)]


def _check_none_lost(parts: list[Shape], records: str) -> None:
    """A part is written once, however often an assembly places it."""
    nowhere = occ.TopLoc_Location(occ.gp_Trsf())
    read = len({part.Located(nowhere) for part in parts})
    solids = sum(_SOLID.search(record) is not None for record in records.split(";"))
    outer_shells = len(re.findall(r"\bCLOSED_SHELL\b", records)) - records.count("ORIENTED_CLOSED_SHELL")
    written = max(solids, outer_shells)
    if read < written:
        raise damaged(say("only {read} of its {written} solids can be read", read=read, written=written))


def _own_name(part: Shape) -> str:
    """The kernel keeps the name of an open shell on its faces."""
    return _name(part.name if part.type == occ.SOLID else part.faces[0].name)


def _name(given: str | None) -> str:
    name = (given or "").strip()
    return "" if _NO_NAME.fullmatch(name) else name


def _parts(shape: Shape) -> Iterator[Shape]:
    """Each solid, each shell that bounds no solid, and all other faces together."""
    taken: set[Shape] = set()
    for part in (*shape.solids, *shape.shells):
        if len(part.faces) and (part.type == occ.SOLID or not taken.issuperset(part.faces)):
            taken.update(part.faces)
            yield part
    if loose := [face for face in shape.faces if face not in taken]:
        yield occ.Compound(loose)


def _products(node: Any, above: str = "") -> Iterator[tuple[Shape, str]]:
    """Each part, with the name of the nearest product that has one."""
    name = _name(node.name) or above
    for below in node.children:
        yield from _products(below, name)
    if not node.children and node.shape is not None:
        yield from ((part, name) for part in _parts(node.shape))
