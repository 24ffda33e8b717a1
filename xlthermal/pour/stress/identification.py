"""Restraint factors that are identified by FEM on a case's own ground (Kamo and Tanabe, section 4.1)."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array
from xlthermal.concrete import cp, restraint
from xlthermal.concrete.cracking import crack_index
from xlthermal.concrete.restraint import Factors
from xlthermal.errors import refusal
from xlthermal.pour.case.layout import Layout
from xlthermal.pour.case.lifts import casting_days
from xlthermal.pour.case.strength import least_strength
from xlthermal.pour.case.tables import ALL, Case, Support, Surface
from xlthermal.pour.heat.peaks import psi_peaks
from xlthermal.pour.heat.steps import TimeSteps
from xlthermal.pour.heat.temperatures import Temperatures
from xlthermal.pour.model.mesh import Part
from xlthermal.pour.model.meshed_member import MeshedMember
from xlthermal.pour.model.model import Model
from xlthermal.pour.model.sampling import Tables
from xlthermal.pour.stress import cp_stress
from xlthermal.pour.stress.fem_stress import fem_method
from xlthermal.pour.stress.hardening import Hardening, Properties
from xlthermal.pour.stress.interface import Stresses
from xlthermal.pour.stress.ratios import greatest_ratio, strengths_of
from xlthermal.progress import Progress
from xlthermal.text import say


class FemIndex(NamedTuple):
    """The lowest crack index of a member in the FEM model."""

    mid_length: float
    """By the stress along the member on its middle section, which is what CP stands for."""
    judged: float
    """By the greatest principal stress, in the core and on the faces, near the ends too."""
    core: float


class Identified(NamedTuple):
    factors: Factors
    """The restraint factors of the last lift."""
    indices: Mapping[tuple[str, str], FemIndex]
    """The solid's own indices, by the names of the lift and the member."""


def without_creep_and_shrinkage(case: Case) -> Case:
    sealed = (material.tested_as(material.laboratory._replace(shrinkage=None)) for material in case.materials)
    plain = (material.model_copy(update={"creep": "psi", "shrinkage": "none"}) for material in sealed)
    return replace(case, materials=tuple(plain))


def fem_model(case: Case) -> Layout:
    """The FEM case that identifies the factors. A section is drawn out to its length, with insulated ends."""
    assert case.restraint is not None
    half = (case.restraint.length or 0.0) / 2
    geometry = "ring" if case.analysis.geometry == "ring" else "solid"
    analysis = case.analysis.model_copy(update={"stress": "fem", "geometry": geometry})
    case = replace(case, analysis=analysis, restraint=None, probes=(), supports=_supports(case))
    case = without_creep_and_shrinkage(case)
    if geometry == "ring":
        return Layout(case)
    reach = half + max(half, *(block.y1 - block.y0 for block in case.blocks if block.role == "ground"))
    ends = [reach if block.role == "ground" else half for block in case.blocks]
    blocks = tuple(block.model_copy(update={"z0": -z, "z1": z}) for block, z in zip(case.blocks, ends, strict=True))
    shut = [Surface(block=ALL, side="front", film=0), Surface(block=ALL, side="back", film=0)]
    bare = Surface(block=ALL, side=ALL, film=0)  # for the ground that the member's ends uncover
    return Layout(replace(case, blocks=blocks, surfaces=(bare, *case.surfaces, *shut)))


def _supports(case: Case) -> tuple[Support, ...]:
    """The section's own, which do not reach the ends. With none, the ground is fixed at its base."""
    held = [row for row in case.supports if row.side != ALL]
    for row in case.supports:
        if row.side == ALL:
            held += [row.model_copy(update={"side": side}) for side in ("left", "right", "bottom", "top")]
    if all(row.type == "symmetry" for row in held):
        lowest = min(block.y0 for block in case.blocks)
        base = [block for block in case.blocks if block.y0 == lowest and block.role == "ground"]
        held += [Support(block=block.name, side="bottom", type="fixed") for block in base]
    return tuple(held)


def identify(temperatures: Temperatures, progress: Progress | None = None) -> Identified:
    """Identify the restraint factors from the temperatures of a `fem_model`.

    The factors come from the steps after its last casting.
    """
    mesh = temperatures.mesh
    sections, cast = cp_stress.sections(mesh), casting_days(mesh.layout)[-1]
    hardening, fem = Hardening(temperatures.model, psi_peaks(temperatures)), fem_method(mesh, sections.keys())
    ratios = _Ratios(temperatures.model)
    sums, resultants, moduli = [], [np.zeros((1, 2))], []
    for steps in temperatures.followed_by(progress):
        properties = hardening.properties(steps)
        stresses = fem.advance(steps, properties)
        ratios.add(steps, properties, stresses)
        total = np.zeros((len(steps.days) - 1, 2))
        for block, along in stresses.along.items():
            total += sections[block].resultants(along)
        if steps.days[0] < cast:
            resultants = [total[-1:]]
            continue
        resultants.append(total)
        sums.append(cp_stress.section_sums(sections, steps, properties))
        moduli.append(cp.over_steps(properties[steps.parts.index(mesh.new[-1])].modulus).mean(axis=1))
    factors = restraint.identify(np.vstack(sums), cp.changes(np.vstack(resultants)), np.concatenate(moduli))
    if not all(abs(factor) <= 5 for factor in factors):
        cause = say(
            "the section hardly stretches or bends, so its factors cannot be identified; give them, or use fem stress"
        )
        raise refusal(("restraint", "factors"), cause)
    return Identified(factors, ratios.indices())


class _Ratios:
    """The greatest ratio of stress to strength in each member so far, for each field of `FemIndex`."""

    def __init__(self, model: Model) -> None:
        self._mesh = model.mesh
        judged = [member for member in model.members if any(part.material.fc91 for part in member.parts)]
        self._greatest = {member: np.zeros(len(FemIndex._fields)) for member in judged}

    def add(self, steps: TimeSteps, properties: list[Properties], stresses: Stresses) -> None:
        strengths, day = strengths_of(steps, properties), steps.days[0]
        for member in (member for member in self._greatest if member.cast <= day and not steps.at_event):
            regions = member.core, member.surface
            core, surface = (greatest_ratio(own, day, stresses.governing, strengths).max() for own in regions)
            along, anywhere = np.max(
                [self._at_nodes(member, part, day, stresses, strengths) for part in member.parts], 0
            )
            judged = anywhere if self._mesh.case.analysis.judged_at == "anywhere" else max(core, surface)
            self._greatest[member] = np.fmax(self._greatest[member], (along, judged, core))

    def _at_nodes(self, member: MeshedMember, part: Part, day: float, stresses: Stresses, strengths: Tables) -> Array:
        """Along the member on its middle section; and in any direction, anywhere."""
        strength = np.maximum(strengths[part.number], least_strength(self._mesh.case, part.material))
        counted = member.points[part] & self._mesh.counted(part.places, day)
        in_middle = (part.places[:, 2:] == 0).all(axis=1)
        along = (stresses.along[part.number] / strength)[:, counted & in_middle].max(initial=0.0)
        return np.nan_to_num([along, (stresses.governing[part.number] / strength)[:, counted].max(initial=0.0)])

    def indices(self) -> dict[tuple[str, str], FemIndex]:
        return {
            (member.casting.lift.name, member.casting.member.name): FemIndex(
                *np.asarray(crack_index(1.0, own)).tolist()
            )
            for member, own in self._greatest.items()
        }
