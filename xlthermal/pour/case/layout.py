"""The geometry of a case before it is meshed: what touches what, and what is exposed when."""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import islice, product
from typing import TYPE_CHECKING, Any, NamedTuple

from xlthermal.arrays import Point
from xlthermal.pour.case.bounds import Bounds, snap
from xlthermal.pour.case.patches import Patch, patches_of
from xlthermal.pour.case.sun import Sunlit, sunlit
from xlthermal.pour.case.tables import ALL, Case, Pipe, Probe

if TYPE_CHECKING:
    from xlthermal.pour.case.solids.body import CadBody

MOST_PIPES = 1000
_CONCRETE = (0.5, 4.5)  # W/(m·K); a block that conducts less or more is formwork or insulation


def moment(day: float) -> float:
    """A day rounded likewise, so that events which are meant to coincide do."""
    return round(day, 9)


def position(probe: Probe) -> Point:
    return tuple(snap(at) for at in (probe.x, probe.y, probe.z) if at is not None)


def centres(pipe: Pipe) -> list[tuple[float, float]]:
    """Where the pipes of one row of the table are."""

    def along(first: float, last: float | None, spacing: float | None) -> list[float]:
        if last is None or spacing is None:
            return [snap(first)]
        gaps = min(math.floor(abs(last - first) / spacing + 1e-6), MOST_PIPES)
        return [snap((first + last) / 2 + (i - gaps / 2) * spacing) for i in range(gaps + 1)]

    places = product(along(pipe.x, pipe.x1, pipe.spacing), along(pipe.y, pipe.y1, pipe.spacing_y or pipe.spacing))
    return list(islice(places, MOST_PIPES + 1))


class Condition(NamedTuple):
    """A film to a temperature. With no film the face is held; with no temperature it is the air's."""

    film: float | None
    temperature: float | None


class Layout:
    def __init__(self, case: Case) -> None:
        self.case = case
        self.bounds = [Bounds.of(block) for block in case.blocks]
        self.starts = [moment(block.cast or 0.0) for block in case.blocks]
        self._exposures: dict[Patch, list[tuple[float, int | None]]] = {}
        self._conditions: dict[Patch, list[tuple[float, Condition]]] = {}
        self._may_mirror = True
        self.cad = self.cad_body() if case.solids else None
        """The true shapes, if the blocks are CAD solids. `bounds` are then only the boxes around them."""
        self.patches = self._patches()
        if self.cad and any(self._mirror(axis) is None for axis in self.cad.mirrors):  # as under the sun
            self._may_mirror = False
            self.cad = self.cad_body()
            self.patches = self._patches()

    def cad_body(self, fineness: float = 1.0) -> CadBody:
        assert self.case.solids is not None
        spans = [
            (block.name, box.low[2], box.high[2]) for block, box in zip(self.case.blocks, self.bounds, strict=True)
        ]
        return self.case.solids.body(spans, fineness, self._may_mirror)

    def _patches(self) -> list[Patch]:
        if self.cad:
            return list(self.cad.faces_of_patch)
        patches = [patch for block in range(len(self.bounds)) for patch in patches_of(block, self.bounds)]
        is_ring = self.case.analysis.geometry == "ring"  # whose axis is not a face
        return [patch for patch in patches if not (is_ring and patch.bounds.high[0] == 0)]

    def covered_from(self, patch: Patch) -> float:
        """A plane of symmetry is never exposed."""
        if patch.neighbour is None:
            return -math.inf if self.support(patch) == "symmetry" else math.inf
        return self.starts[patch.neighbour]

    def support_row(self, patch: Patch) -> int | None:
        """The last row of `supports` that names a face. One that is ever covered has none."""
        name, rows = self.case.blocks[patch.block].name, self.case.supports if patch.neighbour is None else ()
        return max(
            (n for n, row in enumerate(rows) if row.block in (ALL, name) and row.side in (ALL, patch.side)),
            default=None,
        )

    def support(self, patch: Patch) -> str | None:
        row = self.support_row(patch) if self.case.supports else None
        return None if row is None else self.case.supports[row].type

    def spring(self, patch: Patch) -> float | None:
        """The stiffness of a face's springs, in kN/m³."""
        row = self.support_row(patch) if self.support(patch) == "spring" else None
        return None if row is None else self.case.supports[row].stiffness

    def exposure(self, patch: Patch) -> list[tuple[float, int | None]]:
        """While the patch is exposed: each day on which another row of `surfaces` takes over, and that row."""
        if patch not in self._exposures:
            name, start = self.case.blocks[patch.block].name, self.starts[patch.block]
            end = min(self.covered_from(patch), moment(self.case.analysis.duration))
            rows = [
                (moment(start + row.age), number)
                for number, row in enumerate(self.case.surfaces)
                if row.block in (ALL, name) and row.side in (ALL, patch.side)
            ]
            changes: list[tuple[float, int | None]] = []
            for day in sorted({start, *(day for day, _ in rows)}):
                winner = max((number for since, number in rows if since <= day), default=None)
                if day < end and (not changes or changes[-1][1] != winner):
                    changes.append((day, winner))
            self._exposures[patch] = changes
        return self._exposures[patch]

    def conditions(self, patch: Patch) -> list[tuple[float, Condition]]:
        """The same as `exposure`, with what each row says."""
        if patch not in self._conditions:
            rows = [(day, self.case.surfaces[row]) for day, row in self.exposure(patch) if row is not None]
            self._conditions[patch] = [(day, Condition(row.film, row.temperature)) for day, row in rows]
        return self._conditions[patch]

    def condition(self, patch: Patch, day: float) -> Condition | None:
        """What acts on the patch from this day on; None if it is covered or not yet cast."""
        begun = [condition for since, condition in self.conditions(patch) if since <= day]
        return begun[-1] if begun and day < self.covered_from(patch) else None

    def sunlit(self, patch: Patch, day: float) -> Sunlit | None:
        """How the patch takes the sun from this day on; None if it does not."""
        if self.case.ambient is None or self.case.ambient.sun == "none" or day >= self.covered_from(patch):
            return None
        rows = [row for since, row in self.exposure(patch) if since <= day]
        return sunlit(self.case, patch, self.case.surfaces[rows[-1]]) if rows and rows[-1] is not None else None

    def sunlight(self, patch: Patch) -> tuple[tuple[float, Sunlit], ...]:
        """The days from which the patch takes the sun, and how."""
        return tuple((day, lit) for day, _ in self.exposure(patch) if (lit := self.sunlit(patch, day)))

    def holders(self, point: Point) -> list[int]:
        """The blocks that hold a point. On a joint, new concrete comes first, and the earlier lift."""
        blocks = self.case.blocks
        if self.cad:
            found = [number for number in range(len(blocks)) if self.cad.holds(number, point)]
        else:
            found = [number for number, bounds in enumerate(self.bounds) if bounds.holds(point)]
        return sorted(found, key=lambda n: (blocks[n].role != "member", blocks[n].cast is None, self.starts[n]))

    def inner_point(self, block: int) -> Point:
        """Return a point that is in a block, and in no other."""
        return self.cad.inner_point(block) if self.cad else self.bounds[block].middle

    def new_concrete(self) -> list[int]:
        """The blocks that the verdict covers: members that are cast and harden or, failing any, what there is.

        So formwork or a blanket that is drawn as a block is no part of a lift.
        """
        blocks = self.case.blocks
        hardening = {material.name for material in self.case.materials if material.heat != "none" or material.fc91}
        members = [number for number, block in enumerate(blocks) if block.role == "member"]
        cast = [number for number in members if blocks[number].cast is not None]
        concrete = [number for number in cast if blocks[number].material in hardening]
        return concrete or cast or members or list(range(len(blocks)))

    def is_concrete(self, number: int) -> bool:
        block = self.case.blocks[number]
        return block.role == "member" and _CONCRETE[0] <= self.case.material_of(block).conductivity <= _CONCRETE[1]

    def is_seam(self, patch: Patch) -> bool:
        """Whether a patch only divides one body of one material into blocks."""
        if patch.neighbour is None:
            return False
        own, other = self.case.blocks[patch.block], self.case.blocks[patch.neighbour]
        return all(getattr(own, key) == getattr(other, key) for key in ("material", "temperature", "cast", "role"))

    def is_cut(self, patch: Patch) -> bool:
        """Whether the concrete goes on beyond a patch as its mirror image.

        So it does at a plane of symmetry. A side that never passes heat is one too, if it is on rollers or there is no
        FEM stress.
        """
        if patch.neighbour is not None:
            return False
        is_insulated = all(condition.film == 0 for _, condition in self.conditions(patch))
        is_side = patch.axis != 1 and not any(patch.bounds.slopes)
        stays_plane = self.case.analysis.stress != "fem" or self.support(patch) == "roller"
        return self.support(patch) == "symmetry" or (is_insulated and is_side and stays_plane)

    def is_joint(self, patch: Patch) -> bool:
        """Whether a row of `joints` cuts the concrete at a patch."""
        if patch.axis != 2 or patch.neighbour is None:
            return False
        names = {self.case.blocks[number].name for number in (patch.block, patch.neighbour)}
        return any(joint.block in names and snap(joint.z) == patch.bounds.low[2] for joint in self.case.joints)

    def bodies(self, blocks: Iterable[int], together: bool = False) -> list[set[int]]:
        """Some blocks in groups that are joined by their faces and, if asked, are cast together."""
        groups = {block: {block} for block in blocks}
        for block, _, _, _, other in self.patches:
            if block in groups and other in groups and (not together or self.starts[block] == self.starts[other]):
                joined = groups[block] | groups[other]
                groups.update(dict.fromkeys(joined, joined))
        return [group for block, group in groups.items() if block == min(group)]

    def mirrors(self) -> dict[int, float]:
        """The upright planes about which the whole case is symmetric: a coordinate for each such axis."""
        if self.cad:
            return self.cad.mirrors
        axes = {"plane": (0,), "ring": (), "solid": (0, 2)}[self.case.analysis.geometry]
        return {axis: middle for axis in axes if (middle := self._mirror(axis)) is not None}

    def _mirror(self, axis: int) -> float | None:
        twice = min(b.low[axis] for b in self.bounds) + max(b.high[axis] for b in self.bounds)

        def apart(*places: float) -> list[int]:
            return [round(1e6 * (2 * place - twice)) for place in places]

        things: set[tuple[Any, ...]] = set()
        for patch in self.patches:
            block, (low, high) = self.case.blocks[patch.block], patch.bounds
            elsewhere = low[:axis], low[axis + 1 :], high[:axis], high[axis + 1 :]
            made = (block.material, block.temperature, block.cast, block.role)
            ends = patch.bounds.sides if axis == 0 else (low[axis], high[axis]) * 2
            places = apart(*ends, self.bounds[patch.block].middle[axis])
            held = self.support(patch), self.spring(patch), self.is_joint(patch), patch.bounds.sides if axis else None
            things.add((*places, (elsewhere, made, tuple(self.conditions(patch)), self.sunlight(patch), held)))
        for pipe in self.case.pipes if axis == 0 else ():
            water = (pipe.diameter, pipe.film, pipe.velocity, pipe.water_temperature, pipe.start, pipe.stop)
            things.update((*apart(x, x, x, x, x), (y, water)) for x, y in centres(pipe))
        symmetric = all(
            (-right, -left, -top_right, -top_left, -inwards, rest) in things
            for left, right, top_left, top_right, inwards, rest in things
        )
        return round(twice / 2, 7) if symmetric else None
