"""What a result itself gives cause to question."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from xlthermal.codes.member import INDEX, PEAK
from xlthermal.concrete.cracking import NO_TENSION
from xlthermal.errors import Fault
from xlthermal.pour.case import winter
from xlthermal.pour.case.tables import Case
from xlthermal.pour.heat.conduction import heating
from xlthermal.pour.heat.cooling import Duty
from xlthermal.pour.model.mesh import Mesh
from xlthermal.pour.model.meshed_member import MeshedMember
from xlthermal.pour.results.ending import COOLED, Ending
from xlthermal.pour.results.heat_record import HeatRecord
from xlthermal.pour.results.member_result import MemberResult
from xlthermal.pour.stress.creep import creeps
from xlthermal.pour.stress.restraint import Restraints
from xlthermal.text import say

_WARM_WATER = 2.0  # K


def of_water(duties: tuple[Duty, ...]) -> Iterator[Fault]:
    for row, duty in enumerate(duties):
        if duty.warming is not None and duty.warming > _WARM_WATER:
            cause = say(
                "the water warms by up to {warming:.1f} K along a run, but is held at water_temperature here; to "
                "check the concrete at the outlet, raise that by as much",
                warming=duty.warming,
            )
            yield Fault(("pipes", row, "flow"), cause)


def of_creep(mesh: Mesh) -> Iterator[Fault]:
    names = {part.material.name for part in mesh.parts if creeps(part) and part.block.cast is not None}
    for number, material in enumerate(mesh.case.materials if mesh.case.analysis.stress != "none" else ()):
        if material.name in names and material.creep == "mc2010":
            cause = say(
                "Model Code 2010 is for loading from one day on, and is carried to the first hours here. The targets "
                "of the crack index were set with psi, so compare the result with that of psi"
            )
            mixes, mix = [row.name for row in mesh.case.mixes], mesh.case.basis.mixes.get(material.name)
            yield Fault(("mixes", mixes.index(mix), "creep") if mix else ("materials", number, "creep"), cause)
        elif material.name in names:
            cause = say(
                "the model was made for hardened concrete in compression; here it is carried unchanged to the first "
                "days and to tension, so compare the result with that of psi"
            )
            yield Fault(("materials", number, "creep"), cause)


def of_switch(restraints: Restraints) -> Iterator[Fault]:
    for day in list(restraints.late_switches.values())[:1]:
        cause = say(
            "the free curvature is greatest only on day {day:.3g}, so rm2 does not act in the cooling before it; "
            "compare with a switch at temperature",
            day=day,
        )
        yield Fault(("restraint", "switch"), cause)


def overloaded_creep() -> Fault:
    cause = say("somewhere the compression passes half the strength, where the creep model does not hold")
    return Fault(("materials",), cause)


def of_code(members: Sequence[MemberResult]) -> Iterator[Fault]:
    """A doubt that is the same for several members is told once."""
    told: dict[str, Fault] = {}
    for member in members:
        for key, cause in member.assessment.doubts():
            told.setdefault(cause, Fault(("blocks", member.casting.blocks[0], *filter(None, [key])), cause))
    return iter(told.values())


def of_ending(case: Case, endings: Sequence[Ending]) -> Iterator[Fault]:
    """Warn if the run ends too early, whatever the limits are. Each cause is told once, for any member that gives heat."""
    end, place = case.analysis.duration - 1e-6, ("analysis", "duration")
    is_rising = is_falling = is_falling_past_winter = False
    left = 0.0
    for ending in endings:
        peak, index = ending.extremes[PEAK], ending.extremes[INDEX]
        is_lowest_at_end = index is not None and index.value < NO_TENSION and index.day >= end
        if ending.is_past_winter:
            is_falling_past_winter |= is_lowest_at_end
        elif peak and ending.is_fresh:
            is_rising |= peak.day >= end
            is_falling |= is_lowest_at_end
            if index and peak.day < end:
                left = max(left, ending.cooling_left(COOLED))
    if is_falling_past_winter:
        cause = say(
            "the run ends after the first winter. A crack index is still falling then, and is not followed further"
        )
        yield Fault(place, cause)
    if is_rising:
        cause = say("the temperature is still rising at the end, so the peak is not reached; run longer")
        yield Fault(place, cause)
    if is_falling:
        cause = say("the crack index is still falling at the end, so the lowest is not reached; run longer")
        yield Fault(place, cause)
    elif left:
        cause = say(
            "the concrete has {left:.0f} K still to cool at the end, so the lowest crack index may come later; run "
            "longer",
            left=left,
        )
        yield Fault(place, cause)
    if any(own.extremes[INDEX] and not own.is_past_winter for own in endings) and (fall := winter.fall_to_come(case)):
        cause = say(
            "the crack index covers the days up to {day:g} only; in the next {days} the air cools by {fall:.0f} K, which "
            "may lower it",
            day=case.analysis.duration,
            days=winter.SEASON,
            fall=fall,
        )
        yield Fault(place, cause)


def of_methods(mesh: Mesh, heat: Mapping[MeshedMember, HeatRecord]) -> Iterator[Fault]:
    case, analysis = mesh.case, mesh.case.analysis
    coldest = min(record.coldest for record in heat.values())
    if heating(mesh.new) and coldest < 0:
        cause = say("the new concrete cools to {coldest:.1f} °C; freezing is not modelled", coldest=coldest)
        yield Fault("", cause)
    is_half = any(member.casting.shape.is_half_across for member in heat)
    if analysis.stress == "cp" and analysis.geometry == "plane" and not mesh.mirrors and not is_half:
        cause = say("the case is not symmetric left to right; CP lets it bend up and down, and holds it sideways")
        yield Fault(("analysis", "stress"), cause)
    if analysis.stress == "fem" and analysis.geometry == "plane":
        cause = say("by FEM, a plane section is of an endless member on endless ground; for a real length, use a solid")
        yield Fault(("analysis", "geometry"), cause)
    for number, (part, point) in enumerate(mesh.probe_places):
        if mesh.is_at_corner(tuple(part.places[point])):
            name = case.probes[number].name
            cause = say(
                "'{name}' is within corner_distance of a corner, where FEM stress depends on the mesh", name=name
            )
            yield Fault(("probes", number), cause)
