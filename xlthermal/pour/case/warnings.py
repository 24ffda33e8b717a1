"""What is possible in a case but probably not meant, and the defaults that it relies on."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from xlthermal.concrete.identification import Identified
from xlthermal.errors import Fault, KeyPath
from xlthermal.pour.case import hydration, pipes, properties, supports
from xlthermal.pour.case.layout import Layout, moment, position
from xlthermal.pour.case.strength import STANDING_AGE, elastic_modulus, tensile_strength
from xlthermal.pour.case.table_faults import Faults, each_row
from xlthermal.pour.case.tables import Case, TypedCase
from xlthermal.schema import Column, columns
from xlthermal.text import say

_CONCRETE = {"conductivity": (0.5, 4.5), "specific_heat": (700, 1500), "density": (1200, 4500)}
_LARGEST_BLOCK = 100.0  # m
_NARROW_GAP = 0.02  # m
_STILL_RISING = 0.5  # K in the last day of a test


class Default(NamedTuple):
    path: KeyPath
    column: Column


def defaults(case: Case) -> Iterator[Default]:
    """Yield every key that was left blank, and whose default therefore affects the case."""
    is_sunny = case.ambient is not None and case.ambient.sun != "none"
    for path, row in each_row(case.typed):
        if row is case.restraint and not case.has_cp:
            continue
        for column in columns(type(row)).values():
            if (*path, column.name) in case.basis.implied or (column.name == "absorptance" and not is_sunny):
                continue
            if not row.gives(column.name) and row.uses(column) and (column.default is not None or column.key.blank):
                yield Default(path, column)


def of_case(layout: Layout) -> Faults:
    yield from _formulas(layout.case)
    yield from _blocks(layout)
    yield from _gaps(layout)
    yield from _surfaces(layout)
    yield from _probes(layout)
    yield from _restraint(layout)
    yield from _tests(layout.case)
    yield from _properties(layout.case)
    yield from _pipes(layout)
    yield from _unused_restraints(layout)


def of_typed(case: TypedCase) -> Faults:
    for path, row in each_row(case):
        is_concrete = path[0] == "materials" and (row.gives("fc91") or getattr(row, "heat", "") != "none")
        for name, value in row.given().items():
            column = columns(type(row))[name]
            usual = _CONCRETE.get(name, column.key.usual) if is_concrete else column.key.usual
            if not row.uses(column):
                key, setting = row.condition(column)
                yield Fault(
                    (*path, name),
                    say("it is not used, since {key} is {setting}", key=key, setting=setting or say("blank")),
                )
            elif usual and isinstance(value, float) and not usual[0] <= value <= usual[1]:
                amount = f"{value:g} {column.key.unit}".strip()
                cause = say(
                    "{amount} is outside the usual {low:g} to {high:g}; check the value and its unit",
                    amount=amount,
                    low=usual[0],
                    high=usual[1],
                )
                yield Fault((*path, name), cause)


def _formulas(case: Case) -> Faults:
    """Warn if a strength or modulus formula gives an unusual value, as it does with a factor that is for kgf/cm²."""
    for number, material in enumerate(case.materials):
        for name, formula, low, high in (
            ("tensile", tensile_strength, 1, 7),
            ("modulus", elastic_modulus, 12_000, 60_000),
        ):
            is_own = material.fc91 and (material.gives(f"{name}_factor") or material.gives(f"{name}_power"))
            if is_own and not low <= (value := formula(material, 91.0)) <= high:
                cause = say(
                    "the formula gives {value:.3g} N/mm² at 91 days; its factor and power must be for N/mm²",
                    value=value,
                )
                yield Fault(("materials", number, f"{name}_factor"), cause)


def _blocks(layout: Layout) -> Faults:
    case = layout.case
    has_stress = case.analysis.stress != "none"
    for number, block in enumerate(case.blocks):
        material, place = case.material_of(block), ("blocks", number, "cast")
        size = max(layout.bounds[number].sizes)
        if size > _LARGEST_BLOCK:
            yield Fault(
                ("blocks", number),
                say("'{block}' measures {size:g} m; are its edges in mm?", block=block.name, size=size),
            )
        if block.cast is None and (material.heat != "none" or material.fc91):
            cause = say(
                "no casting date, so '{block}' is taken as old concrete: it gives no heat and is {standing_age:g} days old",
                block=block.name,
                standing_age=STANDING_AGE,
            )
            yield Fault(place, cause)
        if block.role == "ground" and block.cast is not None and material.heat != "none":
            cause = say(
                "'{block}' is new concrete, but its role is ground, so it is left out of the verdict", block=block.name
            )
            yield Fault(("blocks", number, "role"), cause)
        if block.cast is None or block.role == "ground":
            continue
        if material.heat == "none" and material.fc91:
            yield Fault(
                place,
                say(
                    "'{block}' gives no heat, since the heat of '{material}' is none",
                    block=block.name,
                    material=material.name,
                ),
            )
        if has_stress and material.fc91 is None:
            yield Fault(
                place,
                say(
                    "'{block}' has no crack index, since '{material}' has no fc91",
                    block=block.name,
                    material=material.name,
                ),
            )
        if has_stress and material.modulus is not None and material.heat != "none":
            yield Fault(
                place,
                say("'{block}' is as stiff when fresh as later, since it has a constant modulus", block=block.name),
            )
    for number, material in enumerate(case.materials):
        is_member = any(b.material == material.name and b.role == "member" for b in case.blocks)
        if has_stress and is_member and material.modulus is not None and material.modulus < 3000:
            cause = say(
                "{modulus:g} N/mm² is very soft for a member; check the unit, or set role to ground",
                modulus=material.modulus,
            )
            yield Fault(("materials", number, "modulus"), cause)


def _gaps(layout: Layout) -> Faults:
    blocks = layout.case.blocks
    touching = {patch.block for patch in layout.patches if patch.neighbour is not None}
    for number, block in enumerate(blocks):
        if len(blocks) > 1 and number not in touching:
            yield Fault(("blocks", number), say("'{block}' shares no face with another block", block=block.name))
    for (first, a), (second, b) in combinations(enumerate([] if layout.cad else layout.bounds), 2):
        shared = a.common(b)
        gap, *others = sorted(shared.sizes)
        middle = shared.middle
        if (any(a.slopes) or any(b.slopes)) and min(shared.sizes[1:]) > 0:
            (left, right), (other_left, other_right) = a.span(middle[1]), b.span(middle[1])
            start, end = min(right, other_right), max(left, other_left)
            gap, others, middle = round(start - end, 5), [1.0], ((start + end) / 2, *middle[1:])
        if -_NARROW_GAP < gap < 0 and min(others) > 0 and not layout.holders(middle):
            cause = say(
                "'{block}' misses '{other}' by {gap:g} mm, so both faces count as exposed; if they should touch, "
                "correct the edges",
                block=blocks[second].name,
                other=blocks[first].name,
                gap=-1000 * gap,
            )
            yield Fault(("blocks", second), cause)


def _surfaces(layout: Layout) -> Faults:
    typed_rows = layout.case.basis.surface_rows
    used = {typed_rows[row] for patch in layout.patches for _, row in layout.exposure(patch) if row is not None}
    for number, row in enumerate(layout.case.surfaces):
        if typed_rows[number] in used or typed_rows[number] in typed_rows[:number]:
            continue
        is_fallback = (row.block == row.side == "all" and row.age == 0) or (
            row.film == 0 and bool(layout.case.supports)
        )
        if not is_fallback and moment(row.age) < layout.case.analysis.duration:
            yield Fault(
                ("surfaces", number), say("this row never acts: its face is not exposed, or a later row overrides it")
            )


def _probes(layout: Layout) -> Faults:
    case = layout.case
    for number, probe in enumerate(case.probes):
        blocks = [case.blocks[holder] for holder in layout.holders(position(probe))]
        if len({(block.material, block.cast, block.role) for block in blocks}) > 1:
            yield Fault(
                ("probes", number),
                say(
                    "'{probe}' is on a joint between blocks, and its values are read in '{block}'",
                    probe=probe.name,
                    block=blocks[0].name,
                ),
            )


def _restraint(layout: Layout) -> Faults:
    members = [number for number, block in enumerate(layout.case.blocks) if block.role == "member"]
    if layout.case.has_cp and len(layout.bodies(members)) > 1:
        cause = say(
            "the members are not all joined to each other, but CP takes them as one section; give each its own case"
        )
        yield Fault(("blocks",), cause)


def _tests(case: Case) -> Faults:
    for material in case.materials:
        name = material.name
        if material.heat != "tests" and any(test.material == name for test in case.tests):
            heat = columns(type(material))["heat"].shown(material.heat)
            cause = say("the tests of '{name}' are not used, since its heat is {heat}", name=name, heat=heat)
            yield Fault(("tests",), cause)
        if material.heat == "tests" and isinstance(model := hydration.model_of(case, material), Identified):
            _, ages, rises, _ = model.reference
            last = rises[-1] - np.interp(ages[-1] - 1, ages, rises)
            if last > _STILL_RISING:
                cause = say(
                    "the readings of '{name}' rise by {last:.1f} K in their last day, but no heat past {rise:.1f} K "
                    "is modelled; give longer tests, or curves fitted with XT_ADIABATIC_FIT",
                    name=name,
                    last=last,
                    rise=rises[-1],
                )
                yield Fault(("tests",), cause)


def _properties(case: Case) -> Faults:
    for name in case.typed.material_names:
        yield from properties.doubts_of(properties.rows_of(case.properties, name))
    if case.properties and case.analysis.stress != "none" and case.analysis.age == "calendar":
        cause = say("the tests are for 20 °C, and warm concrete hardens sooner; choose arrhenius or maturity")
        yield Fault(("analysis", "age"), cause)
    for number, mix in enumerate(case.mixes):
        laboratory = properties.laboratory_of(case.properties, mix.name)
        if mix.expansive and laboratory.shrinkage:
            cause = say("it adds no expansion, since the tested shrinkage is taken to include the additive")
            yield Fault(("mixes", number, "expansive"), cause)
        for age, value in zip(*laboratory.compressive or ((), ()), strict=True):
            if mix.strength and age >= mix.strength_age and value < mix.strength:
                cause = say("the test at {age:g} days gives only {value:g} N/mm²", age=age, value=value)
                yield Fault(("mixes", number, "strength"), cause)


def _pipes(layout: Layout) -> Faults:
    case, runs = layout.case, pipes.runs(layout)
    dry = {run.row for run in runs if run.start >= min(run.stop, case.analysis.duration)}
    for row in sorted(dry):
        cause = say(
            "a pipe of this row never runs; start and stop count from day 0, so check that the pipe's block is "
            "cast before stop and before the analysis ends"
        )
        yield Fault(("pipes", row), cause)
    for number, probe in enumerate(case.probes):
        if any(max(abs(probe.x - run.x), abs(probe.y - run.y)) < run.near / 2 for run in runs):
            cause = say("'{probe}' is so close to a pipe that its values depend on the mesh", probe=probe.name)
            yield Fault(("probes", number), cause)


def _unused_restraints(layout: Layout) -> Faults:
    case = layout.case
    if case.has_fem:
        yield from supports.mechanisms(layout)
    elif case.analysis.stress == "cp" and any(row.type != "symmetry" for row in case.supports):
        yield Fault(("supports",), say("CP does not use the supports; it uses the factors in the table restraint"))
    if case.analysis.stress == "fem" and case.restraint:
        cause = say("FEM stress does not use the table restraint: only supports and ground hold the concrete")
        is_held = case.supports or any(block.role == "ground" for block in case.blocks)
        if not case.has_cp or not is_held:
            yield Fault(("restraint",), cause)
