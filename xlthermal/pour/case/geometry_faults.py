"""Faults in where the blocks, faces and probes of a case are."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

from xlthermal.errors import Fault, KeyPath
from xlthermal.pour.case import joints, pipes, restraint_table
from xlthermal.pour.case.bounds import TOUCHING, Bounds, Tapered, snap
from xlthermal.pour.case.layout import Layout, position
from xlthermal.pour.case.solids import model
from xlthermal.pour.case.table_faults import MOST_ROWS, Faults, known_block, too_many_rows
from xlthermal.pour.case.tables import ALL, Block, Case
from xlthermal.schema import Row
from xlthermal.text import say


def of_tables(case: Case) -> Iterator[Faults]:
    yield from (misshapen(case), _geometry(case))


def of_layout(layout: Layout) -> Iterator[Faults]:
    yield from (_probe(layout, number) for number in range(len(layout.case.probes)))
    yield from (_faces(layout), pipes.faults_of_places(layout), restraint_table.faults(layout), _supports(layout))
    yield from (_sloping_ends(layout), joints.faults(layout), model.faults(layout))


def _geometry(case: Case) -> Faults:
    geometry, stress = case.analysis.geometry, case.analysis.stress
    if geometry == "solid" and stress == "cp":
        cause = say("CP needs a plane section or a ring; for a solid, set analysis.stress to fem or none")
        yield Fault(("analysis", "stress"), cause)
    sided = [
        (name, n, row)
        for name, rows in (("surfaces", case.surfaces), ("supports", case.supports))
        for n, row in enumerate(rows)
    ]
    for name, number, row in sided if geometry != "solid" else ():
        if getattr(row, "side", "") in ("front", "back"):
            yield Fault((name, number, "side"), say("only a solid has a front and a back"))
    for number, block in enumerate(case.blocks if geometry == "ring" else ()):
        key = "x0_top" if block.x0_top is not None and block.x0_top < block.x0 else "x0"
        if getattr(block, key) < 0:
            yield Fault(("blocks", number, key), say("in a ring x is the radius, and cannot be negative"))
        elif case.has_cp and block.role == "member" and snap(getattr(block, key)) == 0:
            yield Fault(
                ("blocks", number, key),
                say("ring CP needs a hole in the middle; for a disc, set analysis.stress to fem"),
            )


def _z_faults(case: Case, path: KeyPath, row: Row, *keys: str) -> Faults:
    """Check that a solid has every z, and that no other geometry has any."""
    is_solid = case.analysis.geometry == "solid"
    for key in keys:
        if is_solid and getattr(row, key) is None:
            yield Fault((*path, key), say("a value is needed in a solid"))
        elif not is_solid and getattr(row, key) is not None:
            yield Fault((*path, key), say("z is used only when analysis.geometry is solid"))


def misshapen(case: Case) -> Faults:
    """Faults that leave the blocks with no layout."""
    if len(case.blocks) > MOST_ROWS["blocks"]:
        yield from too_many_rows(case)
        return
    if depths := [
        fault for i, block in enumerate(case.blocks) for fault in _z_faults(case, ("blocks", i), block, "z0", "z1")
    ]:
        yield from depths
        return
    if inverted := [fault for number, block in enumerate(case.blocks) for fault in _inverted(number, block)]:
        yield from inverted
        return
    if case.cad and case.analysis.geometry != "solid":
        yield Fault(("analysis", "geometry"), say("a CAD model is a solid"))
    bounds = [] if case.cad else [Bounds.of(block) for block in case.blocks]
    for (first, a), (second, b) in combinations(enumerate(bounds), 2):
        shared = a.common(b)
        is_sloping = isinstance(a, Tapered) or isinstance(b, Tapered)
        if min(shared.sizes) > 0 and not (is_sloping and a.widest_overlap(b) <= TOUCHING):
            one, other, where = case.blocks[second].name, case.blocks[first].name, _span(shared)
            yield Fault(
                ("blocks", second),
                say("'{one}' overlaps '{other}' where {where}", one=one, other=other, where=where),
            )


def _inverted(number: int, block: Block) -> Faults:
    """Check that a block's edges are in order. It may come to a point at its top or at its bottom, but not at both."""
    x0_top, x1_top = (
        top if top is not None else foot for top, foot in ((block.x0_top, block.x0), (block.x1_top, block.x1))
    )
    is_wide_on_top = snap(x1_top) > snap(x0_top)
    for axis, low, high in (("x", block.x0, block.x1), ("y", block.y0, block.y1), ("z", block.z0, block.z1)):
        if low is None or high is None or (axis == "x" and snap(high) == snap(low) and is_wide_on_top):
            continue
        if snap(high) <= snap(low):
            cause = say("{high:g} must be more than {axis}0, which is {low:g}", high=high, axis=axis, low=low)
            yield Fault(("blocks", number, f"{axis}1"), cause)
    if snap(x1_top) < snap(x0_top) and (block.x0_top, block.x1_top) != (None, None):
        cause = say(
            "the left and right sides cross: the top runs from {left:g} to {right:g}", left=x0_top, right=x1_top
        )
        yield Fault(("blocks", number, "x0_top" if block.x1_top is None else "x1_top"), cause)


def _sloping_ends(layout: Layout) -> Faults:
    """Check that the end of a tapered block touches only a block with the same taper, as the mesh requires."""
    for patch in layout.patches:
        if patch.axis != 2 or patch.neighbour is None:
            continue
        own, other = layout.bounds[patch.block], layout.bounds[patch.neighbour]
        heights = patch.bounds.low[1], patch.bounds.high[1]
        gaps = [abs(a - b) for y in heights for a, b in zip(own.span(y), other.span(y), strict=True)]
        if isinstance(own, Tapered) and max(gaps) > TOUCHING:
            name, neighbour = (layout.case.blocks[number].name for number in (patch.block, patch.neighbour))
            cause = say(
                "'{name}' has a sloping side, so its end can touch only a block of the same section, and '{neighbour}' is not one",
                name=name,
                neighbour=neighbour,
            )
            yield Fault(("blocks", patch.block), cause)


def _span(bounds: Bounds) -> str:
    parts = zip("xyz", *bounds, strict=False)
    spans = [
        say("{axis} is {low:g} to {high:g}", axis=axis, low=low, high=high)
        if high > low
        else say("{axis} is {low:g}", axis=axis, low=low)
        for axis, low, high in parts
    ]
    return say(" and ").join(spans)


def _probe(layout: Layout, number: int) -> Faults:
    probe = layout.case.probes[number]
    if depths := list(_z_faults(layout.case, ("probes", number), probe, "z")):
        yield from depths
    elif not layout.holders(position(probe)):
        place = ", ".join(f"{coordinate:g}" for coordinate in position(probe))
        yield Fault(
            ("probes", number),
            say("'{probe}' at ({place}) is outside every block", probe=probe.name, place=place),
        )


def _supports(layout: Layout) -> Faults:
    case = layout.case
    names = [block.name for block in case.blocks]
    for number, row in enumerate(case.supports):
        faces = [p for p in layout.patches if row.block in (ALL, names[p.block]) and row.side in (ALL, p.side)]
        yield from known_block(case, ("supports", number, "block"), row.block)
        held = [patch for patch in faces if patch.axis == 0 and layout.support_row(patch) == number]
        if row.type != "fixed" and any(isinstance(patch.bounds, Tapered) for patch in held):
            yield Fault(("supports", number, "type"), say("a sloping face can only be fixed"))
        if faces and all(patch.neighbour is not None for patch in faces):
            cause = say("this face is a joint; only an outer face can be supported")
            yield Fault(("supports", number, "side"), cause)


def _faces(layout: Layout) -> Faults:
    for patch in layout.patches:
        for day, row in layout.exposure(patch):
            if row is None:
                name, where = layout.case.blocks[patch.block].name, _span(patch.bounds)
                face = say("the {side} of '{name}', where {where},", side=patch.side, name=name, where=where)
                yield Fault(
                    ("surfaces",),
                    say(
                        "{face} is exposed from day {day:g} and no row covers it; add a row for this face",
                        face=face,
                        day=day,
                    ),
                )
