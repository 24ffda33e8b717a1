"""A case made ready to solve."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from xlthermal.pour.case.joints import cut_at_joints
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.model import timeline
from xlthermal.pour.model.box_mesh import BoxMesh
from xlthermal.pour.model.box_outline import outlines_of
from xlthermal.pour.model.mesh import Outline
from xlthermal.pour.model.meshed_member import MeshedMember, meshed_members
from xlthermal.pour.model.solver_mesh import SolverMesh


class Model:
    def __init__(self, layout: Layout, fineness: float = 1) -> None:
        """`fineness` divides every element and every step."""
        self.layout, self.fineness = layout, fineness
        self.output_days = timeline.output_days(layout.case)
        self.stages = timeline.stages(layout, fineness)
        """The days on which the steps end, from each event to the next."""
        self.mesh: SolverMesh = BoxMesh(cut_at_joints(layout), fineness)
        self.step_count = sum(len(times) - 1 for times in self.stages)

    @property
    def outlines(self) -> Sequence[Outline]:
        """The outlines of the blocks as they are drawn. Those of the mesh are cut at the joints."""
        return outlines_of(self.layout)

    @cached_property
    def members(self) -> list[MeshedMember]:
        """Each member in each lift, in the order of casting."""
        return meshed_members(self.layout, self.mesh)
