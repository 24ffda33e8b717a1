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
_METRES = 0.001
"""The kernel turns every unit into mm."""


def bodies_of(text: str, words: Sequence[str]) -> list[Body]:
    records = records_of(text)
    Path("model.step").write_text(text, "utf-8", newline="")
    try:
        geometry = occ.OCCGeometry("model.step")
    except Exception:
        raise damaged(say("no shape in it can be read")) from None
    parts = list(_parts(geometry.shape))
    written = sum(_SOLID.search(record) is not None for record in records.split(";"))
    if len(parts) < written:
        raise damaged(say("only {read} of its {written} solids can be read", read=len(parts), written=written))
    products = dict(_products(geometry.GetAssemblyTree()))
    names = [_name(part.name) or products.get(part) or "solid" for part in parts]
    bodies = [Body(label, shape=part) for label, part in zip(labels(names), parts, strict=True)]
    origin = occ.Pnt(0, 0, 0)
    return [with_shape(body._replace(shape=None), body.shape.Scale(origin, _METRES)) for body in chosen(bodies, words)]


def _name(given: str | None) -> str:
    name = (given or "").strip()
    return "" if _NO_NAME.fullmatch(name) else name


def _parts(shape: Shape) -> Iterator[Shape]:
    """Each solid, each shell that bounds no solid, and all other faces together."""
    taken: set[Shape] = set()
    for part in (*shape.solids, *shape.shells):
        if len(part.faces) > 1 and (part.type == occ.SOLID or not taken.issuperset(part.faces)):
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
