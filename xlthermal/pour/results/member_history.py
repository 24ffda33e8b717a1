"""What a run tells a code's check of each member. `codes.member.MemberHistory` says what each part means."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from xlthermal.arrays import Array, Point, snap
from xlthermal.codes.bars import read_bars
from xlthermal.codes.member import Covers, Readings, Seating, Steel
from xlthermal.codes.sources import least_trusted
from xlthermal.codes.working import Working
from xlthermal.pour.case import protection
from xlthermal.pour.case.air import air_temperature
from xlthermal.pour.case.members import Y
from xlthermal.pour.case.seating import seating_of
from xlthermal.pour.model.meshed_member import MeshedMember
from xlthermal.pour.results.recording import Recording
from xlthermal.pour.results.sensors import SensorRecord
from xlthermal.pour.results.trend import Trend
from xlthermal.pour.stress import solid_restraint
from xlthermal.pour.stress.uniform_cooling import Held, UniformCooling
from xlthermal.verdict import Extreme


class Instruments:
    """What is measured only if a check asks for it, and then for all the members at once."""

    def __init__(self, run: Recording) -> None:
        self._run = run
        self._sensors: dict[float, dict[MeshedMember, SensorRecord]] = {}

    def readings(self, member: MeshedMember, depth: float) -> Readings:
        model = self._run.model
        if depth not in self._sensors:
            self._sensors[depth] = {one: SensorRecord(model, one, depth) for one in model.members}
            for steps in self._run.temperatures:
                for record in self._sensors[depth].values():
                    record.add(steps)
        return self._sensors[depth][member].readings(self._run.heat[member].peak().value)

    @cached_property
    def _cooling(self) -> UniformCooling | None:
        mesh = self._run.mesh
        return UniformCooling(mesh) if mesh.is_elastic and mesh.case.analysis.geometry == "solid" else None

    def held(self, member: MeshedMember, young: float) -> Held | None:
        return self._cooling.of_casting(member.cast, young) if self._cooling else None


class SolvedMember:
    def __init__(
        self, run: Recording, member: MeshedMember, extremes: Mapping[str, Extreme | None], instruments: Instruments
    ) -> None:
        self._model, self._member, self._instruments = run.model, member, instruments
        self._layout, self._casting, self._case = run.model.layout, member.casting, run.model.layout.case
        casting, basis = member.casting, self._case.basis
        blocks = [self._case.blocks[number] for number in casting.blocks]
        self.title, self.lift, self.cast = casting.title, casting.lift.name, member.cast
        self.thickness, self.is_wall = casting.thickness, casting.member.across != Y
        self.extremes = extremes

        drawn = [Steel(read_bars(block.bars), block.bar_cover) for block in blocks if block.bars]
        self.steel = tuple(dict.fromkeys(drawn)) if len(drawn) == len(blocks) else ()
        recipes = {None if block.cast is None else basis.recipes.get(block.material) for block in blocks}
        self.recipe = recipes.pop() if len(recipes) == 1 else None
        self.is_of_mixes = all(block.material in basis.mixes for block in blocks)
        self.has_tested_heat = not any(block.material in basis.untested for block in blocks)
        self.placing_temperatures = tuple(block.temperature for block in blocks)
        self.input_status = least_trusted(constant.status for constant in basis.used.values())

    def new_working(self) -> Working:
        return self._case.basis.working()

    def air(self, days: Array) -> Array:
        return air_temperature(self._case, days)

    def middle_at(self, height: float | None) -> Point:
        x, y, *along = self._casting.middle
        return tuple(map(snap, (x, y if height is None else self._casting.bottom + height, *along)))

    def sensors(self, depth: float) -> Readings:
        return self._instruments.readings(self._member, depth)

    def forecast(self, days: Array, values: Array) -> float:
        trend = Trend(self._layout, 1)
        trend.add(days, values[:, None])
        return float(trend.forecast()[0])

    @cached_property
    def covers(self) -> Covers:
        return protection.covers_of(self._layout, self._casting.blocks)

    @cached_property
    def seating(self) -> Seating:
        return seating_of(self._layout, self._casting, [member.casting for member in self._model.members])

    def restraint_along(self, young: float, heights: Array) -> Array | None:
        held = self._instruments.held(self._member, young)
        return held and solid_restraint.along_wall(self._layout, self._casting, held, np.asarray(heights))

    def restraint_in_plane(self, young: float, from_edge: float) -> Array | None:
        held = self._instruments.held(self._member, young)
        return held and solid_restraint.in_slab(self._layout, self._casting, held, from_edge)
