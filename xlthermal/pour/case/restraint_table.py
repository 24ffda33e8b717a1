"""Looks a case up in our table of restraint factors, and says whether the table applies to its shape."""

from __future__ import annotations

import math
from collections.abc import Iterator

from xlthermal.concrete import restraint
from xlthermal.concrete.restraint import Factors
from xlthermal.errors import Fault
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.case.strength import elastic_modulus
from xlthermal.pour.case.tables import Block
from xlthermal.text import say

_DESIGN_AGE = 28.0
_PLACE = ("restraint", "factors")
WIDE = 4.0
"""A slab is wide if it is at least this many times as wide as it is high."""
ERROR = 0.25
"""The margin that a pass needs, as a share. At the mid-length of wide slabs, the index was up to a fifth too high."""
RING_THICKNESSES = (0.5, 2.0)
"""In m. The table's rings are 1 m thick."""


def _grounds(layout: Layout) -> list[Block]:
    """The ground blocks that a member stands on."""
    blocks = layout.case.blocks
    under = {p.neighbour for p in layout.patches if p.side == "bottom" and blocks[p.block].role == "member"}
    return [blocks[number] for number in under if number is not None and blocks[number].role == "ground"]


def _members(layout: Layout) -> list[Block]:
    return [block for block in layout.case.blocks if block.role == "member"]


def proportions(layout: Layout) -> tuple[str, float, float]:
    """The table's shape, L/H and Ec/Er. H covers all the members, and Ec is the last lift's at 28 days."""
    case, members = layout.case, _members(layout)
    assert case.restraint is not None

    def modulus(block: Block) -> float:
        mix = case.material_of(block)
        return mix.modulus or float(elastic_modulus(mix, _DESIGN_AGE))

    last = max(layout.starts[number] for number in layout.new_concrete())
    lift = [case.blocks[number] for number in layout.new_concrete() if layout.starts[number] == last]
    ratio = min(map(modulus, lift)) / max(map(modulus, _grounds(layout)))
    height = max(block.y1 for block in members) - min(block.y0 for block in members)
    if case.analysis.geometry == "ring":
        circumference = math.pi * (min(block.x0 for block in members) + max(block.x1 for block in members))
        return "ring", circumference / height, ratio
    return "block", (case.restraint.length or 0.0) / height, ratio


def looked_up(layout: Layout) -> Factors:
    """Return the factors for the last lift. Outside the table they are those at its edge, and `misfit` says so."""
    return restraint.look_up(*proportions(layout))


def _outside(layout: Layout) -> list[str]:
    shape, *values = proportions(layout)
    ranges = zip(("L/H", "Ec/Er"), values, restraint.table(shape), strict=False)
    return [why for name, value, known in ranges if (why := restraint.outside(name, value, known))]


def misfit(layout: Layout) -> str | None:
    """Why the table does not hold for the last lift of a case, if it does not."""
    members = _members(layout)
    width = max(block.x1 for block in members) - min(block.x0 for block in members)
    height = max(block.y1 for block in members) - min(block.y0 for block in members)
    area = sum((block.x1 - block.x0) * (block.y1 - block.y0) for block in members)
    if any(block.cast is None for block in members):
        return say("it is cast on old concrete")
    if area < 0.95 * width * height or any(block.x0_top is not None or block.x1_top is not None for block in members):
        return say("its section is not a rectangle")
    if layout.case.analysis.geometry == "ring":
        if not RING_THICKNESSES[0] <= width <= RING_THICKNESSES[1]:
            return say("it is {width:g} m thick and the table's rings are 1 m", width=width)
    elif width < WIDE * height and not _is_slice(layout):
        return say("it is less than {wide:g} times as wide as it is high", wide=WIDE)
    return next(iter(_outside(layout)), None)


def _is_slice(layout: Layout) -> bool:
    """Whether the section is cut from a wide slab and its ground: they are equally wide, and no heat passes the cuts."""
    sides = [patch for patch in layout.patches if patch.axis == 0 and patch.neighbour is None]
    is_insulated = all(condition.film == 0 for patch in sides for _, condition in layout.conditions(patch))
    return is_insulated and len({patch.bounds.low[0] for patch in sides}) == 2


def faults(layout: Layout) -> Iterator[Fault]:
    case = layout.case
    if case.restraint is None or not case.has_cp:
        return
    level = {layout.support_row(p) for p in layout.patches if p.axis == 1 and layout.support(p) == "symmetry"}
    for row in sorted(row for row in level if row is not None):
        cause = say(
            "CP needs the section's whole height, so a top or bottom face cannot be one of symmetry; draw both halves"
        )
        yield Fault(("supports", row), cause)
    names = {material.name for material in case.materials}
    if case.restraint.factors == "given" or any(block.material not in names for block in case.blocks):
        return
    grounds = [case.material_of(block) for block in _grounds(layout)]
    new = [case.material_of(case.blocks[number]) for number in layout.new_concrete()]
    if case.analysis.geometry == "plane" and case.restraint.length is None:
        yield Fault(("restraint", "length"), say("a value is needed, since the restraint factors depend on the length"))
    elif not grounds or not all(material.modulus or material.fc91 for material in grounds):
        cause = say("the members must stand on a block whose role is ground, and which has a modulus")
        yield Fault(_PLACE, cause)
    elif case.restraint.factors == "table" and all(material.modulus or material.fc91 for material in new):
        yield from (Fault(_PLACE, why) for why in _outside(layout))
