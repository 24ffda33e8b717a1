"""A case's restraint factors: as given, from our table, or identified by FEM on its own ground."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from xlthermal.concrete import cp, restraint
from xlthermal.concrete.restraint import Factors
from xlthermal.errors import Fault, refusal
from xlthermal.pour import cp_stress, hardening, timeline
from xlthermal.pour.case import ALL, Block, Case, Support, Surface
from xlthermal.pour.fem_stress import StressField
from xlthermal.pour.layout import Layout
from xlthermal.pour.march import march
from xlthermal.pour.mesh import Mesh
from xlthermal.text import say

_DESIGN_AGE = 28.0
_PLACE = ("restraint", "factors")


def _grounds(layout: Layout) -> list[Block]:
    """The ground blocks that a member stands on."""
    blocks = layout.case.blocks
    under = {p.neighbour for p in layout.patches if p.side == "bottom" and blocks[p.block].role == "member"}
    return [blocks[number] for number in under if number is not None and blocks[number].role == "ground"]


def proportions(layout: Layout) -> tuple[str, float, float]:
    """The table's shape, L/H and Ec/Er. H covers all the members, and Ec is the new concrete's at 28 days."""
    case = layout.case
    assert case.restraint is not None
    members = [block for block in case.blocks if block.role == "member"]
    height = max(block.y1 for block in members) - min(block.y0 for block in members)
    ring_length = math.pi * (min(block.x0 for block in members) + max(block.x1 for block in members))
    is_ring = case.analysis.geometry == "ring"

    def modulus(block: Block) -> float:
        material = case.material_of(block)
        return material.modulus or float(hardening.elastic_modulus(material, _DESIGN_AGE))

    ratio = min(modulus(case.blocks[number]) for number in layout.new_concrete()) / max(map(modulus, _grounds(layout)))
    return "ring" if is_ring else "block", (ring_length if is_ring else case.restraint.length or 0.0) / height, ratio


def faults(layout: Layout) -> Iterator[Fault]:
    case = layout.case
    if case.restraint is None or not case.has_cp:
        return
    level = {layout.support_row(p) for p in layout.patches if p.axis == 1 and layout.support(p) == "symmetry"}
    for row in sorted(row for row in level if row is not None):
        cause = say(
            "CP needs the section's whole height, so a top or bottom face cannot be one of symmetry; draw both halves",
            "CP法には断面の全高が必要で、上面や下面を対称面にはできません。上下とも入力してください",
        )
        yield Fault(("supports", row), cause)
    names = {material.name for material in case.materials}
    if case.restraint.factors == "given" or any(block.material not in names for block in case.blocks):
        return
    grounds = [case.material_of(block) for block in _grounds(layout)]
    new = [case.material_of(case.blocks[number]) for number in layout.new_concrete()]
    if case.analysis.geometry == "plane" and case.restraint.length is None:
        yield Fault(
            ("restraint", "length"), say("the factors depend on it, so a value is needed", "拘束係数の算定に必要です")
        )
    elif not grounds or not all(material.modulus or material.fc91 for material in grounds):
        cause = say(
            "the members must stand on a block whose role is ground, and which has a modulus",
            "部材の下に、ヤング係数を持つ地盤（区分 ground）のブロックが必要です",
        )
        yield Fault(_PLACE, cause)
    elif case.restraint.factors == "table" and all(material.modulus or material.fc91 for material in new):
        shape, *values = proportions(layout)
        for name, value, known in zip(("L/H", "Ec/Er"), values, restraint.table(shape), strict=False):
            if why := restraint.outside(name, value, known):
                yield Fault(_PLACE, why)


def model(case: Case) -> Layout:
    """The FEM case that identifies the factors. A section is drawn out to its length, with insulated ends."""
    assert case.restraint is not None
    lowest = min(block.y0 for block in case.blocks)
    base = [
        Support(block=b.name, side="bottom", type="fixed") for b in case.blocks if b.y0 == lowest and b.role == "ground"
    ]
    changes = {"stress": "fem", "geometry": "ring" if case.analysis.geometry == "ring" else "solid"}
    held = [row for row in case.supports if row.side != ALL]
    held += [
        row.model_copy(update={"side": side})
        for row in case.supports
        if row.side == ALL
        for side in ("left", "right", "bottom", "top")
    ]
    if all(row.type == "symmetry" for row in held):
        held += base
    half = (case.restraint.length or 0.0) / 2
    case = replace(
        case, analysis=case.analysis.model_copy(update=changes), restraint=None, probes=(), supports=tuple(held)
    )
    elastic = (material.model_copy(update={"creep": "psi", "shrinkage": "none"}) for material in case.materials)
    case = replace(case, materials=tuple(elastic))
    if case.analysis.geometry == "ring":
        return Layout(case)
    reach = half + max(half, *(block.y1 - block.y0 for block in case.blocks if block.role == "ground"))
    ends = [reach if block.role == "ground" else half for block in case.blocks]
    blocks = tuple(block.model_copy(update={"z0": -z, "z1": z}) for block, z in zip(case.blocks, ends, strict=True))
    shut = [Surface(block=ALL, side="front", film=0), Surface(block=ALL, side="back", film=0)]
    bare = Surface(block=ALL, side=ALL, film=0)  # for the ground that the member's ends uncover
    return Layout(replace(case, blocks=blocks, surfaces=(bare, *case.surfaces, *shut)))


def identified(mesh: Mesh, progress: Callable[[float], None] | None = None) -> Factors:
    """On the mesh of a `model`."""
    field, sections = StressField(mesh), cp_stress.sections(mesh)
    sums, totals, moduli = [], [np.zeros((1, 2))], []
    for frames, properties in march(mesh, timeline.stages(mesh.layout), progress=progress):
        along = np.array([tensor[2] for tensor in field.tensors(frames, properties)])
        own, total, latest = np.zeros((len(along), 5)), np.zeros((len(along), 2)), np.zeros(len(along))
        for part, (modulus, *_) in zip(frames.parts, properties, strict=True):
            if part.number in sections:
                own += sections[part.number].sums(frames.temperatures[:, part.points], cp.over_steps(modulus))
                total += sections[part.number].resultants(along[:, part.points])
                latest = cp.over_steps(modulus).mean(axis=1)
        sums.append(own)
        totals.append(total)
        moduli.append(latest)
    found = restraint.identify(np.vstack(sums), cp.changes(np.vstack(totals)), np.concatenate(moduli))
    if not all(abs(factor) <= 5 for factor in found):
        cause = say(
            "the section hardly stretches or bends, so its factors cannot be identified; give them, or use fem stress",
            "断面の自由変形が小さく、拘束係数を算定できません。係数を入力するか、応力解析を fem にしてください",
        )
        raise refusal(_PLACE, cause)
    return found


def without_solving(layout: Layout) -> Factors:
    """The factors as given, or from the table."""
    row = layout.case.restraint
    assert row is not None
    if row.factors == "table":
        return restraint.look_up(*proportions(layout))
    assert row.rn is not None and row.rm1 is not None
    return Factors(row.rn, row.rm1, row.rm1 if row.rm2 is None else row.rm2)
