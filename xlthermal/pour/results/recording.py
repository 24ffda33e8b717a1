"""One pass through a pour's temperatures, with what is kept of it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from xlthermal.codes.member import CORE, DIFFERENCE, INDEX, LOCAL, PEAK, SURFACE
from xlthermal.pour.heat.cooling import DutyRecord
from xlthermal.pour.heat.peaks import psi_peaks
from xlthermal.pour.heat.steps import TimeSteps
from xlthermal.pour.heat.temperatures import Temperatures
from xlthermal.pour.model.meshed_member import MeshedMember
from xlthermal.pour.model.model import Model
from xlthermal.pour.results.frames import FrameRecord
from xlthermal.pour.results.governing_points import NodalRecord
from xlthermal.pour.results.heat_record import HeatRecord
from xlthermal.pour.results.histories import History, ProbeRecord, with_probes
from xlthermal.pour.results.stress_record import MemberStress, StressRecord
from xlthermal.pour.stress.hardening import Hardening, Properties
from xlthermal.pour.stress.interface import StressMethod
from xlthermal.progress import Progress
from xlthermal.verdict import Extreme

Extremes = dict[str, Extreme | None]


class Track:
    """One method of stress, or none, with its records."""

    def __init__(self, model: Model, method: StressMethod | None) -> None:
        self.method = method
        self.probes, self.nodal = ProbeRecord(model.mesh), NodalRecord(model)
        self.stress = StressRecord(model) if method else None
        self.frames: FrameRecord | None = None

    def of(self, member: MeshedMember) -> MemberStress | None:
        return self.stress.members[member] if self.stress else None

    def add(self, steps: TimeSteps, properties: list[Properties]) -> None:
        stresses = self.method.advance(steps, properties) if self.method else None
        self.probes.add(steps, properties, stresses)
        if self.stress and stresses:
            self.stress.add(steps, properties, stresses)
        if self.frames:
            self.frames.add(steps, properties, stresses)
        self.nodal.add(steps, properties, stresses, self.stress.worst_days() if self.stress else ())


class Recording:
    """The first of its tracks is the one that is judged."""

    def __init__(
        self,
        temperatures: Temperatures,
        methods: Sequence[StressMethod],
        progress: Progress | None = None,
        keeps_frames: bool = False,
    ) -> None:
        self.temperatures, self.model, self.mesh = temperatures, temperatures.model, temperatures.mesh
        self.heat = {member: HeatRecord(self.mesh, member) for member in self.model.members}
        self.water = DutyRecord(self.mesh, temperatures.sinks)
        self.tracks = [Track(self.model, method) for method in methods] or [Track(self.model, None)]
        if keeps_frames:
            self.tracks[0].frames = FrameRecord(self.model, self.heat, self.tracks[0].stress)
        hardening = Hardening(self.model, psi_peaks(temperatures))
        for steps in temperatures.followed_by(progress):
            properties = hardening.properties(steps)
            for record in self.heat.values():
                record.add(steps)
            for track in self.tracks:
                track.add(steps, properties)
            if not steps.at_event:
                self.water.add(steps.days, steps.temperatures)

    def extremes(self, member: MeshedMember, track: Track, probes: Mapping[str, History]) -> Extremes:
        heat, stress = self.heat[member], track.of(member)
        core, surface, local = (stress.indices[name].lowest() if stress else None for name in (CORE, SURFACE, LOCAL))
        peak, local = with_probes(self.model, member, probes, heat.peak(), local)
        local = local and _lowest(local, core, surface)
        judged = local if self.mesh.case.analysis.judged_at == "anywhere" else _lowest(core, surface)
        return {PEAK: peak, DIFFERENCE: heat.difference(), INDEX: judged, CORE: core, SURFACE: surface, LOCAL: local}

    def indices(self) -> list[Extremes]:
        """Return each member's extremes, by the method of stress that is judged."""
        return [self.extremes(member, self.tracks[0], {}) for member in self.model.members]


def _lowest(*indices: Extreme | None) -> Extreme | None:
    return min(filter(None, indices), key=lambda index: index.value, default=None)
