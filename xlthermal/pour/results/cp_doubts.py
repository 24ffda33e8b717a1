"""Why an index by the CP method cannot pass: where its restraint factors are used outside their range."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from xlthermal.codes.member import INDEX
from xlthermal.errors import Fault
from xlthermal.pour.case import restraint_table
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.case.lifts import lifts_of
from xlthermal.pour.heat.temperatures import Temperatures
from xlthermal.pour.model.model import Model
from xlthermal.pour.results.recording import Extremes, Recording
from xlthermal.pour.stress.cp_stress import cp_method
from xlthermal.pour.stress.identification import FemIndex, without_creep_and_shrinkage
from xlthermal.pour.stress.restraint import Restraints, peak_step
from xlthermal.text import say


class CpDoubts:
    """A member is given by its number in the model."""

    def __init__(self, run: Recording, restraints: Restraints) -> None:
        self._run, self._restraints = run, restraints
        self._layout, self._case = run.model.layout, run.model.layout.case
        self._applies = self._case.analysis.stress == "cp"

    def misfit_of_table(self) -> Iterator[Fault]:
        """Warn of the first lift that the table was not made for. The stress of every lift depends on it from then on."""
        misfits = self._restraints.misfits
        for lift in [lift for lift in lifts_of(self._layout) if lift.cast in misfits][:1] if misfits else ():
            cause = say(
                "the table of factors is for wide slabs and rings on the ground, and not for '{lift}': {why}. Its index "
                "can be far too high or too low; use FEM, as a solid or a ring",
                lift=lift.name,
                why=misfits[lift.cast],
            )
            yield Fault(("restraint", "factors"), cause)

    def reasons(self, number: int, extremes: Extremes, measure: str, target: float) -> Iterator[str]:
        index, name = extremes[measure], self._run.model.members[number].casting.title
        if not self._applies or index is None:
            return
        members = [block for block, row in enumerate(self._case.blocks) if row.role == "member"]
        if len(self._layout.bodies(members)) > 1:
            yield say(
                "CP is for one section, and these members are not all joined to each other; give each its own case"
            )
        yield from (fault.cause for fault in self.misfit_of_table())
        if index.value < target:
            return
        is_by_table = self._case.restraint and self._case.restraint.factors == "table" and not self._restraints.misfits
        if is_by_table and index.value < (1 + restraint_table.ERROR) * target:
            yield say(
                "the index of '{lift}' is above the {target:.2f} that this limit needs by less than the table's error, "
                "{error:.0%}; judge it by FEM",
                lift=name,
                target=target,
                error=restraint_table.ERROR,
            )
        at_peak = self._switched_at_peaks[number][measure] if self._restraints.late_switches else None
        if at_peak and at_peak.value < target:
            yield say(
                "rm2 does not act while a lift cools; with the switch at temperature, the index of '{lift}' is "
                "{at_peak:.2f}",
                lift=name,
                at_peak=at_peak.value,
            )
        by_fem = self.fem_index(number, extremes)
        if by_fem and (lowest := by_fem.judged if measure == INDEX else by_fem.core) < target:
            yield say(
                "CP is too hopeful for '{lift}': the FEM model that identified its factors has an index of "
                "{lowest:.2f}; judge it by FEM",
                lift=name,
                lowest=lowest,
            )

    def fem_index(self, number: int, extremes: Extremes) -> FemIndex | None:
        """That model has no creep or shrinkage. They are taken to change its index as they change CP's."""
        casting, index = self._run.model.members[number].casting, extremes[INDEX]
        by_fem = self._restraints.fem_indices.get((casting.lift.name, casting.member.name))
        if by_fem is None and self._restraints.fem_indices:  # drawn out to a short length, it divides otherwise
            own = [one for (lift, _), one in self._restraints.fem_indices.items() if lift == casting.lift.name]
            by_fem = FemIndex(*map(min, zip(*own, strict=True))) if own else None
        if not self._applies or by_fem is None or index is None:
            return None
        plain = (self._plain_indices and self._plain_indices[number][INDEX]) or index
        return FemIndex(*(value * index.value / plain.value for value in by_fem))

    @cached_property
    def _switched_at_peaks(self) -> list[Extremes]:
        """If each switch that came after the cooling is moved to the peak temperature."""
        temperatures = self._run.temperatures
        periods = [
            period._replace(switch_day=peak_step(temperatures, period.cast))
            if period.cast in self._restraints.late_switches
            else period
            for period in self._restraints.periods
        ]
        return Recording(temperatures, [cp_method(self._run.mesh, periods)]).indices()

    @cached_property
    def _plain_indices(self) -> list[Extremes]:
        """Return the indices with no creep or shrinkage. Empty if the case has none."""
        if all(mix.creep == "psi" and not mix.shrinks for mix in self._case.materials):
            return []
        temperatures = Temperatures(Model(Layout(without_creep_and_shrinkage(self._case))))
        return Recording(temperatures, [cp_method(temperatures.mesh, self._restraints.periods)]).indices()
