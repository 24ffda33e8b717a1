"""Whether a body's shape is a closed solid, and thick enough to be a member."""

from __future__ import annotations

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
    whole = shapes.fused([solid if solid.mass > 0 else solid.Reversed() for solid in solids])
    if 4 * shapes.volume(whole) / shapes.area(whole) < THICKEST_BAR:
        return body._replace(shape=whole, left_out=say("as slender as a bar, a bolt or a plate"))
    return body._replace(shape=whole)


def _open(body: Body) -> Body:
    cause = say(
        "'{name}' is an open shell: its faces do not enclose a volume; export it as a solid", name=body.label.name
    )
    return body._replace(fault=cause)
