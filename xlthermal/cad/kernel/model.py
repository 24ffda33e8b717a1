"""From a source to sound solids on our axes."""

from __future__ import annotations

import pickle
from itertools import combinations
from pathlib import Path

from netgen import occ

from xlthermal.arrays import snap
from xlthermal.cad import child, joints, limits
from xlthermal.cad.interface import BuiltModel, Contents, Entry, Solid
from xlthermal.cad.kernel import axes, built, closing, exchange, holes, polyhedra, shapes, step
from xlthermal.cad.kernel.body import Body
from xlthermal.cad.kernel.shapes import Shape
from xlthermal.errors import Fault, InputError, refusal
from xlthermal.text import say

_TOLERANCE = limits.NOISE / 10
"""The least that the kernel allows for when it joins shapes."""
_MOST_FAULTS = 10


def bodies_of(question: child.Question) -> list[Body]:
    if isinstance(question.chosen, BuiltModel):
        return built.bodies_of(question.chosen)
    content = Path(child.MODEL).read_bytes()
    if question.is_ifc:
        return [body if body.shape is None else _from_text(body) for body in pickle.loads(content)]
    return step.bodies_of(exchange.text_of(content), question.chosen)


def _from_text(body: Body) -> Body:
    Path("body.brep").write_text(body.shape, "ascii")
    return closing.with_shape(body._replace(shape=None), occ.OCCGeometry("body.brep").shape)


def entry_of(body: Body) -> Entry:
    assembly = body.assemblies[0].name if body.assemblies else ""
    entry = Entry(body.label.name, body.label.global_id, assembly, remark=body.fault or body.left_out)
    return entry if body.shape is None else entry._replace(**_measured(body)._asdict())


def prepared(bodies: list[Body], is_placed: bool) -> tuple[Contents, dict[str, Shape]]:
    """What a model holds, and each solid's shape on our axes."""
    kept = _usable(bodies)
    solids = tuple(map(_measured, kept))
    whole = {body.label.name: body.shape for body in kept}
    filled = {name: found for name, shape in whole.items() if (found := holes.filled(shape)) is not None}
    whole |= filled
    _check_faces(whole)
    placed, turn = axes.on_our_axes(list(whole.values()), is_placed)
    low, high = shapes.bounds_of_all(placed)
    width, height, length = (round(float(extent), 5) for extent in high - low)
    if (extent := max(width, height, length)) > limits.MOST_METRES:
        cause = say(
            "the solids spread over {extent:.0f} m, and the limit is {most} m; check the file's units, or choose fewer solids",
            extent=extent,
            most=limits.MOST_METRES,
        )
        raise refusal("", cause)
    named, sharpened = _simplified(dict(zip(whole, placed, strict=True)))
    left_out = [(body.label.name, body.left_out) for body in bodies if body.left_out]
    left_out += [(say("holes for bars or bolts in {name}", name=name), say("meshed as filled")) for name in filled]
    left_out += [(say("chamfers of {name}", name=name), say("meshed as sharp edges")) for name in sharpened]
    bottom, top = min(solid.bottom for solid in solids), max(solid.top for solid in solids)
    return Contents(solids, tuple(left_out), bottom, top, width, length, turn), named


def _measured(body: Body) -> Solid:
    bottom, top = shapes.bounds(body.shape)[:, 2].tolist()
    return Solid(body.label.name, snap(bottom), snap(top), shapes.volume(body.shape))


def _usable(bodies: list[Body]) -> list[Body]:
    if faults := [Fault("", body.fault) for body in bodies if body.fault]:
        raise InputError(faults[:_MOST_FAULTS])
    kept = [body for body in bodies if not body.left_out]
    if not kept:
        raise refusal(
            "", say("no solid is thick enough to be a member; check the file's units and the chosen elements")
        )
    if len(kept) > limits.MOST_SOLIDS:
        cause = say(
            "there are {count} solids, and the limit is {most}; choose fewer", count=len(kept), most=limits.MOST_SOLIDS
        )
        raise refusal("", cause)
    return kept


def _check_faces(solids: dict[str, Shape]) -> None:
    faces = {name: len(shape.faces) for name, shape in solids.items()}
    if sum(faces.values()) > limits.MOST_FACES:
        cause = say(
            "the solids have {count} faces, and the limit is {most}; '{name}' has the most",
            count=sum(faces.values()),
            most=limits.MOST_FACES,
            name=max(faces, key=faces.__getitem__),
        )
        raise refusal("", cause)


def _simplified(solids: dict[str, Shape]) -> tuple[dict[str, Shape], list[str]]:
    """The solids as they are meshed, and the names of those whose chamfers were removed."""
    found = {name: polyhedra.polyhedron_of(shape) for name, shape in solids.items()}
    plain = polyhedra.snapped({name: polyhedron for name, polyhedron in found.items() if polyhedron})
    solids = solids | _made(plain, solids)
    for shape in solids.values():
        shape.LimitTolerance(_TOLERANCE)
    _check_contacts(solids)
    sharp = {name: polyhedra.without_chamfers(polyhedron) for name, polyhedron in plain.items()}
    sharpened = _made(polyhedra.snapped({name: each for name, each in sharp.items() if each}), solids)
    if sharpened:
        try:
            _check_contacts(solids | sharpened)
        except InputError:  # another solid fills a chamfer
            return solids, []
    return solids | sharpened, list(sharpened)


def _made(wanted: dict[str, polyhedra.Polyhedron], solids: dict[str, Shape]) -> dict[str, Shape]:
    tried = {name: polyhedra.shape_of(polyhedron, solids[name]) for name, polyhedron in wanted.items()}
    made = {name: shape for name, shape in tried.items() if shape is not None}
    for shape in made.values():
        shape.LimitTolerance(_TOLERANCE)
    return made


def _check_contacts(solids: dict[str, Shape]) -> None:
    boxes = {name: shapes.rough_bounds(shape) for name, shape in solids.items()}
    for one, other in combinations(solids, 2):
        apart = max((boxes[one][0] - boxes[other][1]).max(), (boxes[other][0] - boxes[one][1]).max())
        if apart > limits.SLIVER:
            continue
        shared = shapes.volume(solids[one] * solids[other])
        if shared > 1e-7:
            cause = say(
                "'{one}' and '{other}' overlap by {volume:.3g} m³; cut one from the other, or fuse them",
                one=one,
                other=other,
                volume=shared,
            )
            raise refusal("", cause)
        if 2 * _TOLERANCE < solids[one].Distance(solids[other]) < limits.SLIVER:
            raise joints.narrow_gap(one, other)
