"""The restraint of a member: as given, by the guide's formula for a wall, or by our solid."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array
from xlthermal.codes.ciria import formulas
from xlthermal.codes.ciria.formulas import STAGES, Wall
from xlthermal.codes.ciria.keys import CiriaKeys
from xlthermal.codes.member import MemberHistory
from xlthermal.codes.working import Working
from xlthermal.text import Text

ENDLESS = 2000.0  # m
SOURCES = {
    "given": Text("as given"),
    "formula": Text("by the guide's formula"),
    "solid": Text("by the solid"),
    "full": Text("taken as full"),
}
_LEVELS = np.linspace(0, 1, 11)


class Profile(NamedTuple):
    """The restraints have a row for each stage, and a column for each height."""

    heights: Array
    by_formula: Array | None
    by_solid: Array | None


class Restraint:
    """A way to find the restraint. It writes the restraint at both stages to the working."""

    def __init__(self, working: Working, member: MemberHistory, keys: CiriaKeys) -> None:
        self._member, self._keys, seating = member, keys, member.seating
        length = min(seating.length or keys.wall_length or ENDLESS, ENDLESS)
        self._wall = Wall(seating.height, length, seating.area, seating.base_area) if seating.base_area else None
        """The formula is only for a wall that stands on older concrete."""
        share = working.read("ciria.restraint.height").widest
        self.level = min(share * length, seating.height) if member.is_wall else None
        """The height above the joint at which a wall's cracks are widest."""
        self.profile = Profile(seating.height * _LEVELS, None, None)
        self.by_solid = self._by_solid(working, share)
        if self._wall:
            self.profile = self.profile._replace(by_formula=_at_heights(working, self._wall, self.profile.heights))
        self.source = self._choose(working)

    def _by_solid(self, working: Working, share: float) -> Array | None:
        young = working.apart().read("ciria.restraint.joint").young
        if self.level is None:
            found = self._member.restraint_in_plane(young, share)
        elif (found := self._member.restraint_along(young, np.append(self.profile.heights, self.level))) is not None:
            self.profile, found = self.profile._replace(by_solid=found[:, :-1]), found[:, -1]
        if found is None or not np.isfinite(found).all():
            return None
        working.read("ciria.restraint.joint")
        return np.clip(found, 0.0, 1.0)

    def _choose(self, working: Working) -> str:
        early, late = self._keys.restraint_early, self._keys.restraint_late
        if early is not None:
            hold(working, np.array([early, early if late is None else late]))
            return "given"
        if self._keys.restrained != "ends":  # what holds a member's ends may lie outside the model
            by_formula = np.zeros(2) if self._wall is None else _at_heights(working, self._wall, [self.level])[:, 0]
            is_only_on_base = self._wall is not None and not self._member.seating.is_held_elsewhere
            # The formula knows only the base. A neighbour can add to its restraint, and never takes from it.
            if self._wall and (is_only_on_base or (self.by_solid is not None and (self.by_solid <= by_formula).all())):
                formulas.restraint(working, self._wall)
                return "formula"
            if self.by_solid is not None:
                hold(working, np.maximum(self.by_solid, by_formula))
                return "solid"
        hold(working, np.ones(2))
        return "full"


def _at_heights(working: Working, wall: Wall, heights: Array | list[float | None]) -> Array:
    found = []
    for height in heights:
        own = working.apart()
        formulas.restraint(own, wall, height)
        found.append([own[f"restraint_{stage}"] for stage in STAGES])
    return np.array(found).T


def hold(working: Working, restraints: Array) -> None:
    for stage, restraint in zip(STAGES, restraints, strict=True):
        working.step(f"restraint_{stage}", float(restraint))
