"""Whether induced joints open in time.

A run has them open from the casting on. In truth a member is whole until a joint's reduced section cracks. So the
pour is also solved with those joints shut, to see how low the member's core index has fallen by then.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array
from xlthermal.codes.member import CORE
from xlthermal.concrete.cracking import NO_TENSION, crack_index
from xlthermal.errors import Fault
from xlthermal.pour.case import joints
from xlthermal.pour.case.castings import Casting
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.heat.peaks import psi_peaks
from xlthermal.pour.heat.temperatures import Temperatures
from xlthermal.pour.model.meshed_member import MeshedMember
from xlthermal.pour.model.model import Model
from xlthermal.pour.model.sampling import Sampler
from xlthermal.pour.stress.fem_stress import fem_method
from xlthermal.pour.stress.hardening import Hardening
from xlthermal.pour.stress.ratios import greatest_ratio, ratios_at, strengths_of
from xlthermal.progress import Progress
from xlthermal.text import say

_SURELY_FIRST = 1.2
"""Strength scatters. A joint is only sure to crack first if the concrete beside it still has this index."""


class Opening(NamedTuple):
    """The indices of one member and its joints, while the joints are shut."""

    joint_index: float
    """The lowest crack index of a joint's reduced section, under the stress along the member."""
    core_index: float
    """The lowest, if they stay shut."""
    surface_index: float
    """The lowest until one opens."""

    @property
    def index_between(self) -> float:
        """The core index between the joints when one opens, as the stresses grow in proportion; or if none ever does.

        >>> Opening(0.4, 0.8, 2).index_between, Opening(1.25, 2.5, 2).index_between
        (2.0, 2.5)
        """
        return min(self.core_index / min(max(self.joint_index, 1e-6), 1.0), NO_TENSION)


Openings = Mapping[tuple[str, str], Opening]
"""By the names of the lift and the member."""


def model_with_joints_shut(layout: Layout, fineness: float) -> Model | None:
    """None if there is no joint that must crack, or no stress to crack it."""
    shut = joints.before_joints_open(layout) if layout.case.analysis.stress == "fem" else None
    return Model(shut, fineness) if shut else None


def openings(layout: Layout, shut: Model, progress: Progress | None) -> Openings:
    """`layout` has the joints, and `shut` is the model without them."""
    sections = {member: found for member in shut.members if (found := _sections(layout, shut, member))}
    ratios: dict[MeshedMember, list[Array]] = {member: [np.zeros((3, 1))] for member in sections}
    temperatures, method = Temperatures(shut), fem_method(shut.mesh)
    hardening = Hardening(shut, psi_peaks(temperatures))
    for steps in temperatures.followed_by(progress):
        properties, day = hardening.properties(steps), steps.days[0]
        stresses, strengths = method.advance(steps, properties), strengths_of(steps, properties)
        for member in (member for member in sections if member.cast <= day and not steps.at_event):
            each = [
                ratios_at(own, stresses.along, strengths).ratio.max(axis=1) / left for own, left in sections[member]
            ]
            regions = [greatest_ratio(own, day, stresses.governing, strengths) for own in (member.core, member.surface)]
            ratios[member].append(np.array([np.max(each, axis=0), *regions]))
    return {key_of(member.casting): _opening(*np.hstack(own)) for member, own in ratios.items()}


def _opening(at_joints: Array, in_core: Array, on_faces: Array) -> Opening:
    """Return the indices, from the greatest ratio of stress to strength at each step."""
    is_shut = np.maximum.accumulate(at_joints) < 1
    return Opening(*(float(crack_index(1.0, own.max())) for own in (at_joints, in_core, on_faces[is_shut])))


def key_of(casting: Casting) -> tuple[str, str]:
    return casting.lift.name, casting.member.name


def _sections(layout: Layout, shut: Model, member: MeshedMember) -> list[tuple[Sampler, float]]:
    """For each joint that cuts the member: points of its core there, and the share of the section that is left."""
    casting, found = member.casting, []
    section = np.unique(casting.core[:, :2], axis=0)
    for joint in (joint for joint in joints.cutting(layout, casting.lift) if joint.must_crack):
        points = np.column_stack([section, np.full(len(section), joint.z)])
        points = points[casting.holds(points)]
        if len(points := points[casting.shape.in_core(points)]):
            found.append((Sampler(shut.mesh, member.cast, points), 1 - (joint.loss or 0.0) / 100))
    return found


def too_late(name: str, opening: Opening, measure: str, needed: float) -> Iterator[str]:
    """Why a member cannot pass on its joints. `needed` is the lowest index with which a check is met."""
    if opening.core_index < needed and opening.index_between < max(needed, _SURELY_FIRST):
        yield say(
            "the core index of '{name}' falls to {between:.2f} before a joint opens; take away more of the section at "
            "each joint",
            name=name,
            between=opening.index_between,
        )
    if measure != CORE and opening.surface_index < needed:
        yield say(
            "the surface index of '{name}' falls to {index:.2f} before a joint opens, so the joints do not cure it",
            name=name,
            index=opening.surface_index,
        )


def remarks(layout: Layout, castings: Sequence[Casting], found: Openings) -> Iterator[Fault]:
    """For each lift with joints, what happens in the member that pulls on them most."""
    for lift in dict.fromkeys(casting.lift for casting in castings if key_of(casting) in found):
        cut = [casting for casting in castings if casting.lift == lift and key_of(casting) in found]
        first = min(cut, key=lambda casting: found[key_of(casting)].joint_index)
        names = {layout.case.blocks[number].name for number in lift.blocks}
        row = next(number for number, joint in enumerate(layout.case.joints) if joint.block in names)
        yield Fault(("joints", row, "loss"), _remark(first.title, found[key_of(first)]))


def _remark(name: str, opening: Opening) -> str:
    if opening.joint_index > 1:
        return say(
            "the joints of '{name}' may not open: their own index is {joint:.2f}, and with them shut the core index is "
            "{between:.2f}",
            name=name,
            joint=opening.joint_index,
            between=opening.index_between,
        )
    return say(
        "a joint of '{name}' opens when the core index between the joints has fallen to {between:.2f}",
        name=name,
        between=opening.index_between,
    )
