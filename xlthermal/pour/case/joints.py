"""Joints across a solid: the blocks that they cut."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from xlthermal.errors import Fault
from xlthermal.pour.case.bounds import snap
from xlthermal.pour.case.joint_table import Joint
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.case.lifts import Lift, lifts_of
from xlthermal.text import hint, say


def _blocks_cut(layout: Layout, joint: Joint) -> frozenset[int]:
    """All those of the lift that holds the block which the joint names."""
    named = {number for number, block in enumerate(layout.case.blocks) if block.name == joint.block}
    return next((lift.blocks for lift in lifts_of(layout) if lift.blocks & named), frozenset(named))


def cutting(layout: Layout, lift: Lift) -> list[Joint]:
    """The rows of `joints` that cut a lift."""
    names = {layout.case.blocks[number].name for number in lift.blocks}
    return [joint.model_copy(update={"z": snap(joint.z)}) for joint in layout.case.joints if joint.block in names]


def before_joints_open(layout: Layout) -> Layout | None:
    """The case while its induced joints are still whole. None if every joint is cut right through from the start."""
    cut_through = tuple(joint for joint in layout.case.joints if not joint.must_crack)
    if len(cut_through) == len(layout.case.joints):
        return None
    return Layout(replace(layout.case, joints=cut_through, probes=()))


def cut_at_joints(layout: Layout) -> Layout:
    """The same case with each block in one piece for each panel, and a row of joints for each block that is cut.

    The pieces keep the block's name, so its surfaces and supports act on them all. The first keeps its number too.
    """
    case = layout.case
    if not case.joints:
        return layout
    levels: dict[int, set[float]] = {}
    for joint in case.joints:
        for number in _blocks_cut(layout, joint):
            levels.setdefault(number, set()).add(snap(joint.z))
    blocks, further, joints = [], [], []
    for number, (block, bounds) in enumerate(zip(case.blocks, layout.bounds, strict=True)):
        own = sorted(z for z in levels.get(number, ()) if bounds.low[2] <= z <= bounds.high[2])
        ends = sorted({bounds.low[2], *own, bounds.high[2]})
        first, *others = (block.model_copy(update={"z0": z0, "z1": z1}) for z0, z1 in pairwise(ends))
        blocks.append(first)
        further += others
        joints += [Joint(block=block.name, z=z) for z in own]
    return Layout(replace(case, blocks=(*blocks, *further), joints=tuple(joints)))


def faults(layout: Layout) -> Iterator[Fault]:
    case = layout.case
    if case.joints and case.analysis.geometry != "solid":
        yield Fault(("joints",), say("only a solid has a length that joints can cut"))
        return
    names = [block.name for block in case.blocks if block.role == "member"]
    for row, joint in enumerate(case.joints):
        if joint.block not in names:
            cause = say("there is no member '{name}'; {hint}", name=joint.block, hint=hint(joint.block, names))
            yield Fault(("joints", row, "block"), cause)
            continue
        cut = [layout.bounds[number] for number in _blocks_cut(layout, joint)]
        front, back = min(bounds.low[2] for bounds in cut), max(bounds.high[2] for bounds in cut)
        if not front < snap(joint.z) < back:
            cause = say(
                "{z:g} is not between the lift's ends, {front:g} and {back:g}", z=joint.z, front=front, back=back
            )
            yield Fault(("joints", row, "z"), cause)
