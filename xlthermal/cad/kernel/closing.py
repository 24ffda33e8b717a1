"""Whether a body's shape is a closed solid, and thick enough to be a member."""

from __future__ import annotations

from itertools import compress

from netgen import occ

from xlthermal.cad.kernel import shapes
from xlthermal.cad.kernel.body import Body
from xlthermal.cad.kernel.shapes import Shape
from xlthermal.cad.limits import NOISE, THICKEST_BAR
from xlthermal.text import say


def with_shape(body: Body, shape: Shape) -> Body:
    """The body with the solid that a shape encloses, or with the reason why it has none."""
    solids = list(shape.solids)
    in_solids = {face for solid in solids for face in solid.faces}
    loose = [face for face in shape.faces if face not in in_solids]
    if loose:
        sewn = occ.Sew(loose, NOISE)
        if not shapes.is_closed(sewn):
            return _open(body)
        solids += [shapes.solid_in(shell) for shell in sewn.shells]
    if not solids or not all(map(shapes.is_closed, solids)):
        return _open(body)
    masses = [solid.mass for solid in solids]
    solids = [solid if mass > 0 else solid.Reversed() for solid, mass in zip(solids, masses, strict=True)]
    if all(4 * abs(mass) < THICKEST_BAR * shapes.area(solid) for solid, mass in zip(solids, masses, strict=True)):
        return body._replace(shape=occ.Compound(solids), left_out=say("as slender as a bar, a bolt or a plate"))
    is_void = [bool(loose) and any(_is_within(solid, other) for other in solids) for solid in solids]
    whole = shapes.fused([solid for solid, void in zip(solids, is_void, strict=True) if not void])
    for void in compress(solids, is_void):
        whole = whole - void
    return body._replace(shape=whole)


def _is_within(inner: Shape, outer: Shape) -> bool:
    """Among loose faces, a shell that lies clear inside another is the surface of a void."""
    (low, high), (outer_low, outer_high) = shapes.rough_bounds(inner), shapes.rough_bounds(outer)
    if not ((outer_low < low).all() and (high < outer_high).all()):
        return False
    return shapes.volume(inner * outer) > inner.mass / 2 and inner.shells[0].Distance(outer.shells[0]) > NOISE


def _open(body: Body) -> Body:
    cause = say(
        "'{name}' is an open shell: its faces do not enclose a volume; export it as a solid", name=body.label.name
    )
    return body._replace(fault=cause)
