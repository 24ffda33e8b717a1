"""What a client's pages call members, blocks and governing points."""

from __future__ import annotations

from xlthermal.arrays import Point
from xlthermal.codes.member import CORE, SURFACE
from xlthermal.pour.case.layout import position
from xlthermal.pour.results.member_result import MemberResult
from xlthermal.pour.results.result import Result
from xlthermal.report import wording
from xlthermal.text import Language

_LETTERS = {CORE: "C", SURFACE: "S"}


class Names:
    """A structure's lift is made of blocks that the user never named. Those go by their lift and their member."""

    def __init__(self, result: Result, language: Language) -> None:
        self._result, self._language = result, language
        blocks = result.case.blocks
        self.lift_of: dict[str, str] = {}
        """For each block that the program named, the name of its lift."""
        if result.form:
            self.lift_of = {blocks[number].name: lift.name for lift in result.lifts for number in lift.blocks}

    def of_member(self, member: MemberResult) -> str:
        casting = member.casting
        if casting.title == casting.lift.name:
            return casting.title
        return f"{casting.lift.name}: {wording.name_of(member, self._language)}"

    def of_block(self, name: str) -> str:
        if name not in self.lift_of:
            return name
        block = next(block for block in self._result.case.blocks if block.name == name)
        own = (
            one
            for one in self._result.members
            if (one.casting.lift.name, one.name) == (self.lift_of[name], block.member)
        )
        return next(map(self.of_member, own), self.lift_of[name])

    def plain(self, text: str) -> str:
        """A text with the name of its lift in place of each name that the program made."""
        for block, lift in self.lift_of.items():
            text = text.replace(block, lift) if block != lift else text
        return text

    def mark(self, member: MemberResult, region: str) -> str:
        """C1 is the governing point of the first member's core, and S1 that of its faces."""
        number = next(number for number, one in enumerate(self._result.members, start=1) if one is member)
        return f"{_LETTERS[region]}{number}"

    def marked_points(self) -> dict[str, Point]:
        """The points of the drawing. A structure's probes are the program's own, and are left out."""
        members, probes = self._result.members, () if self._result.form else self._result.case.probes
        points = {self.mark(one, region): own.position for one in members for region, own in one.points.items()}
        return points | {f"P{number}": position(probe) for number, probe in enumerate(probes, start=1)}
