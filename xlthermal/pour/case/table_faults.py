"""Faults that involve more than one value of a case's tables."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from xlthermal.codes.grounds import GROUNDS
from xlthermal.errors import Fault, KeyPath
from xlthermal.pour.case import hydration, pipes, properties
from xlthermal.pour.case.layout import moment
from xlthermal.pour.case.material import Material
from xlthermal.pour.case.tables import ALL, EVERY, TABLES, Block, Case, TypedCase
from xlthermal.schema import Row, columns
from xlthermal.text import Name, hint, say

Faults = Iterator[Fault]

MOST_ROWS = {
    "mixes": 100,
    "materials": 100,
    "blocks": 200,
    "surfaces": 2000,
    "tests": 10_000,
    "properties": 1000,
    "pipes": 200,
    "supports": 2000,
    "joints": 100,
    "probes": 100,
}


def each_row(case: TypedCase) -> Iterator[tuple[KeyPath, Row]]:
    for name, table in TABLES.items():
        for number, row in enumerate(case.rows(name)):
            if isinstance(row, Material):
                row = properties.with_laboratory(row, case.properties)
            yield ((name, number) if table.many else (name,)), row


def of_typed(case: TypedCase) -> Iterator[Faults]:
    """Yield the checks of a typed case one by one, so that a check that meets an unknown value does not stop the rest."""
    yield too_many_rows(case)
    yield from (_missing_values(path, row) for path, row in each_row(case))
    yield from (_names(name, case.rows(name)) for name in ("materials", "blocks", "probes"))
    yield _names("mixes", case.mixes, taken=case.materials)


def of_tables(case: Case) -> Iterator[Faults]:
    """Yield the checks of a resolved case one by one, as `of_typed` does."""
    yield from (_ambient(case), _restraint(case), _limits(case), _thickness_directions(case))
    yield from (_material(case, number, material) for number, material in enumerate(case.materials))
    for number, block in enumerate(case.blocks):
        yield from (_block_material(case, number, block), _cast(case, number, block))
    yield from (_surface(case, number) for number in range(len(case.surfaces)))
    yield from (_test(case, number) for number in range(len(case.tests)))
    yield from (_tested_material(case, number) for number in range(len(case.properties)))
    yield _properties(case)
    yield from (_identifiable(case, material) for material in case.materials)
    yield from (pipes.faults_of_row(number, pipe) for number, pipe in enumerate(case.pipes))


def too_many_rows(case: TypedCase) -> Faults:
    for name, most in MOST_ROWS.items():
        if len(case.rows(name)) > most:
            yield Fault(
                (name,),
                say("there are {count:,} rows and the limit is {most:,}", count=len(case.rows(name)), most=most),
            )


def _missing_values(path: KeyPath, row: Row) -> Faults:
    for column in columns(type(row)).values():
        if column.key.needed and row.uses(column) and getattr(row, column.name) is None:
            key, setting = row.condition(column)
            yield Fault(
                (*path, column.name),
                say("a value is needed when {key} is {setting}", key=key, setting=setting),
            )


def _names(table: str, rows: Sequence[Row], taken: Sequence[Row] = ()) -> Faults:
    seen = {getattr(row, "name", None) for row in taken}
    for number, row in enumerate(rows):
        name = getattr(row, "name", None)
        if name is not None and name in seen:
            yield Fault((table, number, "name"), say("'{name}' is used twice", name=name))
        if table == "blocks" and name == ALL:
            yield Fault((table, number, "name"), say("'all' stands for every block; choose another name"))
        seen.add(name)


def _ambient(case: Case) -> Faults:
    air = case.typed.ambient
    if air is None:
        return
    if [air.temperature, air.city, air.latitude, air.file].count(None) != 3:
        cause = say(
            "give either temperature, or city, or latitude with elevation and amplitude, or file; give only one "
            "of these four"
        )
        yield Fault(("ambient",), cause)
    elif (air.temperature is None or air.daily_range) and case.analysis.start is None:
        yield Fault(
            ("analysis", "start"),
            say("a date and time is needed, since the air temperature depends on the date and the hour"),
        )


def _restraint(case: Case) -> Faults:
    if case.analysis.stress != "cp" and not case.has_cp:
        return
    if case.restraint is None:
        yield Fault(
            ("restraint",),
            say("CP stress needs rn and rm1; for temperature only, set analysis.stress to none"),
        )
    elif isinstance(case.restraint.switch, float) and not 0 <= case.restraint.switch <= case.analysis.duration:
        yield Fault(
            ("restraint", "switch"),
            say("day {switch:g} is outside the analysis", switch=case.restraint.switch),
        )
    if all(block.role == "ground" for block in case.blocks):
        yield Fault(
            ("blocks",), say("every block is ground, so CP has no section; set the role of the concrete to member")
        )


def _limits(case: Case) -> Faults:
    if case.analysis.target_index is not None and case.analysis.stress == "none":
        yield Fault(("analysis", "target_index"), say("it cannot be checked, since analysis.stress is none"))
    for key, aims in (("target_index", ("index", "both")), ("width_limit", ("width", "both"))):
        if case.analysis.aim in aims and getattr(case.analysis, key) is None:
            aim = columns(type(case.analysis))["aim"].shown(case.analysis.aim)
            yield Fault(("analysis", key), say("a value is needed, since the aim is {aim}", aim=aim))


def _thickness_directions(case: Case) -> Faults:
    stated: dict[str, str] = {}
    for number, block in enumerate(case.blocks):
        place = ("blocks", number, "across")
        if block.across == "z" and case.analysis.geometry != "solid":
            yield Fault(place, say("z is used only when analysis.geometry is solid"))
        elif block.member and block.across and stated.setdefault(block.member, block.across) != block.across:
            cause = say(
                "another block of the member '{name}' has {axis} here; a member has one direction of thickness",
                name=block.member,
                axis=stated[block.member],
            )
            yield Fault(place, cause)


def _material(case: Case, number: int, material: Material) -> Faults:
    if material.modulus is not None and material.fc91 is not None:
        yield Fault(("materials", number, "modulus"), say("give either modulus or fc91, not both"))
    if material.creep == "ueda" and material.cement_type == "slow":
        yield Fault(("materials", number, "cement_type"), say("Ueda and Dobashi's model has no slow cement"))
    if material.creep == "ueda" and any(other.creep == "mc2010" for other in case.materials):
        yield Fault(("materials", number, "creep"), say("a case takes either ueda or mc2010, not both"))
    if isinstance(material.psi_from, float) and material.psi_from < 0:
        yield Fault(("materials", number, "psi_from"), say("an age cannot be negative"))
    users = [
        block for block in case.blocks if block.material == material.name and (block.role == "member" or case.has_fem)
    ]
    if not users or case.analysis.stress == "none":
        return
    if case.has_fem and material.poisson is None:
        yield Fault(("materials", number, "poisson"), say("a value is needed for FEM stress"))
    if material.expansion is None or (material.expansion == 0 and material.shrinks):
        yield Fault(("materials", number, "expansion"), say("a value is needed for stress"))
    if material.modulus is None and material.fc91 is None:
        yield Fault(("materials", number, "fc91"), say("stress needs fc91, or a constant modulus"))
    elif material.fc91 is None and case.analysis.target_index is not None:
        none_cast = all(block.cast is None for block in case.blocks if block.role == "member")
        if any(block.role == "member" and (none_cast or block.cast is not None) for block in users):
            yield Fault(("materials", number, "fc91"), say("a value is needed to check analysis.target_index"))


def _test(case: Case, number: int) -> Faults:
    row = case.tests[number]
    yield from _known_material(case, ("tests", number, "material"), row.material)
    if (row.age is None) == (row.rate is None):
        cause = say("give age for a reading or rate for a curve, and not both")
        yield Fault(("tests", number), cause)
    elif row.rate is not None and row.rise < 5:
        yield Fault(("tests", number, "rise"), say("a curve must rise by at least 5 K"))


def _tested_material(case: Case, number: int) -> Faults:
    name, names = case.properties[number].material, case.typed.material_names
    if name not in names:
        cause = say("there is no material '{name}'; {hint}", name=name, hint=hint(name, names))
        yield Fault(("properties", number, "material"), cause)


def _properties(case: Case) -> Faults:
    for name in case.typed.material_names:
        yield from properties.faults_of(properties.rows_of(case.properties, name))
    for material in case.materials:
        own = properties.rows_of(case.properties, case.basis.mixes.get(material.name, material.name))
        yield from properties.misfits(own, material, case.analysis.stress != "none")


def _identifiable(case: Case, material: Material) -> Faults:
    if material.heat == "tests" and not any(any(_test(case, number)) for number in range(len(case.tests))):
        try:
            hydration.model_of(case, material)
        except ValueError as error:
            yield Fault(("tests",), f"'{material.name}': {error}")


def _block_material(case: Case, number: int, block: Block) -> Faults:
    yield from _known_material(case, ("blocks", number, "material"), block.material)


def _known_material(case: Case, place: KeyPath, name: str) -> Faults:
    names = case.typed.material_names
    if name not in (*names, *(material.name for material in case.materials)):
        offered: list[str | Name] = [*names, *(GROUNDS.offered if place[0] == "blocks" else ())]
        yield Fault(place, say("there is no material '{name}'; {hint}", name=name, hint=hint(name, offered)))


def known_block(case: Case, place: KeyPath, name: str) -> Faults:
    names: list[str | Name] = [EVERY, *(block.name for block in case.blocks)]
    if name != ALL and name not in names:
        yield Fault(place, say("there is no block '{name}'; {hint}", name=name, hint=hint(name, names)))


def _cast(case: Case, number: int, block: Block) -> Faults:
    end = case.analysis.duration
    if block.cast is not None and moment(block.cast) >= moment(end):
        yield Fault(
            ("blocks", number, "cast"),
            say(
                "casting day {cast:g} is not before the end, day {end:g}; cast earlier, or lengthen analysis.duration",
                cast=block.cast,
                end=end,
            ),
        )


def _surface(case: Case, number: int) -> Faults:
    row = case.surfaces[number]
    if row.film is None and row.temperature is None:
        yield Fault(("surfaces", number, "film"), say("give a film, or a temperature to hold the face at, or a cover"))
    if row.film and row.temperature is None and case.ambient is None:
        yield Fault(
            ("ambient",),
            say("this table is missing or empty, but a surface is open to the air; give the air temperature"),
        )
    yield from known_block(case, ("surfaces", number, "block"), row.block)
