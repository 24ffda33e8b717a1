"""From what was kept of a run to the checks of each member, and to the result."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import groupby

import numpy as np

from xlthermal.codes.check import Assessment, Conclusions, Need, WhatIf
from xlthermal.codes.member import CORE, DIFFERENCE, INDEX, INDICES, LOCAL, MEASURES, PEAK, SURFACE, WIDTH
from xlthermal.concrete.cracking import NO_TENSION
from xlthermal.errors import Fault
from xlthermal.pour.case import member_warnings
from xlthermal.pour.case.air import air_temperature
from xlthermal.pour.case.analysis_table import Analysis
from xlthermal.pour.results import joints, untested_ages, warnings
from xlthermal.pour.results.cp_doubts import CpDoubts
from xlthermal.pour.results.ending import Ending
from xlthermal.pour.results.extremes import Field
from xlthermal.pour.results.heat_record import YOUNG
from xlthermal.pour.results.lift_history import history_of
from xlthermal.pour.results.lift_result import LiftResult
from xlthermal.pour.results.member_history import Instruments, SolvedMember
from xlthermal.pour.results.member_result import MemberResult, governing
from xlthermal.pour.results.recording import Recording, Track
from xlthermal.pour.results.result import CpComparison, Result
from xlthermal.pour.stress.cp_stress import in_force
from xlthermal.pour.stress.identification import FemIndex
from xlthermal.pour.stress.restraint import Restraints
from xlthermal.text import say
from xlthermal.verdict import Check


def limits_of(analysis: Analysis) -> dict[str, float | None]:
    """Return the limits, by the measure that each is for. The aim may set the target index or the width limit aside."""
    return {
        INDEX: None if analysis.aim == "width" else analysis.target_index,
        PEAK: analysis.temperature_limit,
        DIFFERENCE: analysis.difference_limit,
        WIDTH: None if analysis.aim == "index" else analysis.width_limit,
    }


class Judge:
    """A member is given by its number in the model."""

    def __init__(self, run: Recording, restraints: Restraints, openings: joints.Openings) -> None:
        self._run, self._restraints, self._openings = run, restraints, openings
        self._layout, self._case, self._members = run.model.layout, run.model.layout.case, run.model.members
        self._track, self._days = run.tracks[0], run.model.output_days
        self._probes = self._track.probes.on(self._days)
        self._extremes = [run.extremes(member, self._track, self._probes) for member in self._members]
        self._endings = [
            Ending(self._layout, member, run.heat[member], self._track.of(member), extremes)
            for member, extremes in zip(self._members, self._extremes, strict=True)
        ]
        self._judged = (LOCAL,) if self._case.analysis.judged_at == "anywhere" else (CORE, SURFACE)
        self._cp, self._instruments = CpDoubts(run, restraints), Instruments(run)

    def members(self) -> list[MemberResult]:
        return [self._member(number) for number in range(len(self._members))]

    def _member(self, number: int) -> MemberResult:
        member, extremes, check = self._members[number], self._extremes[number], self._case.basis.check
        history = SolvedMember(self._run, member, extremes, self._instruments)
        assessment = (check.assess if check else Assessment)(history, self._case.analysis)
        local, opening = extremes[LOCAL], self._openings.get(joints.key_of(member.casting))
        return MemberResult(
            casting=member.casting,
            extremes={**extremes, **assessment.extremes()},
            checks=tuple(self._checks(number, assessment)),
            assessment=assessment,
            code_keys=check.value_keys if check else None,
            strengths=stress.strengths(extremes) if (stress := self._track.of(member)) else {},
            cracking_day=stress.cracking_day(self._judged) if stress else None,
            local_region=self._region(number) if local and local.value < NO_TENSION else None,
            joint_index=opening and opening.joint_index,
            points=self._track.nodal.governing(member.cast, {**extremes, **assessment.extremes()}),
        )

    def _region(self, number: int) -> str:
        local = self._extremes[number][LOCAL]
        assert local is not None
        return self._members[number].casting.region(np.vstack(self._run.mesh.reflections(np.array([local.position]))))

    def _checks(self, number: int, assessment: Assessment) -> Iterator[Check]:
        """The general checks, and the code's own. Each gets the reasons that the run gives to doubt it."""
        limits, extremes = limits_of(self._case.analysis), self._extremes[number]
        checks = {
            name: Check(name, MEASURES[name], extremes[name], limits[name], is_floor=name == INDEX)
            for name in (INDEX, PEAK, DIFFERENCE)
        }
        if limits[WIDTH] is not None:
            unchecked = say("no check of this code takes up the limit")
            checks[WIDTH] = Check(WIDTH, MEASURES[WIDTH], None, limits[WIDTH], (unchecked,))
        checks |= {check.name: check for check in assessment.checks()}
        for name, check in checks.items():
            if name in limits and limits[name] is None:
                check = check._replace(limit=None)
            need = assessment.needs().get(name, Need(name, limits[name]) if name in extremes else None)
            doubts = self._doubts(number, need) if need and check.limit is not None else ()
            yield check.with_reasons(doubts)

    def _doubts(self, number: int, need: Need) -> Iterator[str]:
        """Why the run cannot support a pass that rests on one of its results."""
        member, extremes, (measure, limit) = self._members[number], self._extremes[number], need
        name = member.casting.title
        if measure == DIFFERENCE and extremes[measure] is None:
            yield say(
                "the difference was not computed, since '{name}' has no face but joints and its underside", name=name
            )
        if measure in INDICES and extremes[measure] is None:
            yield say("the index was not computed, since '{name}' has no tensile strength", name=name)
        if measure in INDICES and self._endings[number].is_fresh and self._run.heat[member].coldest_when_young < 0:
            yield say(
                "'{name}' freezes within {young:g} days of casting, and the formulas for strength do not allow for that",
                name=name,
                young=YOUNG,
            )
        yield from self._endings[number].reasons(measure, limit)
        if measure in INDICES and limit is not None:
            yield from (fault.cause for fault in self._overloads())
            yield from self._cp.reasons(number, extremes, measure, limit)
            if stress := self._track.of(member):
                yield from untested_ages.reasons(name, stress, self._judged if measure == INDEX else (measure,), limit)
            if opening := self._openings.get(joints.key_of(member.casting)):
                yield from joints.too_late(name, opening, measure, limit)

    def _overloads(self) -> list[Fault]:
        return [warnings.overloaded_creep()] if self._track.method and self._track.method.is_overloaded else []

    def result(self, what_if: WhatIf) -> Result:
        run, members, check = self._run, self.members(), self._case.basis.check
        duties, own_castings = run.water.duties(), [member.casting for member in members]
        found = [
            *member_warnings.of_members(self._layout, own_castings),
            *warnings.of_ending(self._case, self._endings),
            *warnings.of_methods(run.mesh, run.heat),
            *self._cp.misfit_of_table(),
            *warnings.of_switch(self._restraints),
            *warnings.of_water(duties),
            *dict.fromkeys(warnings.of_creep(run.mesh)),
            *self._overloads(),
            *warnings.of_code(members),
            *self._untested_ages(members),
            *joints.remarks(self._layout, own_castings, self._openings),
        ]
        by_lift = groupby(range(len(members)), key=lambda number: members[number].casting.lift)
        return Result(
            layout=self._layout,
            mesh=run.mesh,
            outlines=run.model.outlines,
            steps=run.model.step_count,
            days=self._days,
            air=air_temperature(self._case, self._days),
            probes=self._probes,
            lifts=tuple(self._lift({number: members[number] for number in numbers}) for _, numbers in by_lift),
            conclusions=(check.conclusions if check else Conclusions)(members, self._case.analysis, what_if),
            cp=self._comparison(run.tracks[1]) if len(run.tracks) > 1 else None,
            duties=duties,
            fields=self._fields(members),
            warnings=tuple(found),
            frames=self._track.frames.kept() if self._track.frames else (),
        )

    def _untested_ages(self, members: list[MemberResult]) -> Iterator[Fault]:
        for meshed, member in zip(self._members, members, strict=True):
            if self._case.properties and (stress := self._track.of(meshed)):
                yield from untested_ages.remarks(member, stress)

    def _lift(self, members: Mapping[int, MemberResult]) -> LiftResult:
        meshed, periods = [self._members[number] for number in members], self._restraints.periods
        lift = meshed[0].casting.lift
        by_fem = [found for number in members if (found := self._cp.fem_index(number, self._extremes[number]))]
        stresses = [stress for member in meshed if (stress := self._track.of(member))]
        return LiftResult(
            name=lift.name,
            cast=lift.cast,
            members=tuple(members.values()),
            parts=tuple(dict.fromkeys(part for member in meshed for part in member.parts)),
            period=in_force(periods, lift.cast) if periods else None,
            fem_index=FemIndex(*map(min, zip(*by_fem, strict=True))) if by_fem else None,
            history=history_of([self._run.heat[member] for member in meshed], stresses),
        )

    def _comparison(self, track: Track) -> CpComparison:
        probes = track.probes.on(self._days)
        extremes = [self._run.extremes(member, track, probes) for member in self._members]
        lowest = (min((one.value for own in extremes if (one := own[name])), default=None) for name in (INDEX, LOCAL))
        return CpComparison(probes, *lowest)

    def _fields(self, members: list[MemberResult]) -> dict[str, Field]:
        """Return the fields to draw, each from the member that governs it."""
        fields = {}
        for measure in (PEAK, DIFFERENCE):
            if worst := governing(members, measure):
                number = next(number for number, member in enumerate(members) if member is worst)
                fields[measure] = self._run.heat[self._members[number]].fields[measure]
        return fields | (self._track.stress.fields if self._track.stress else {})
