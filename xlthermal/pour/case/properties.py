"""The table of a laboratory's values by age: its keys, its faults, and its place in a material."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Annotated

from xlthermal.concrete.laboratory import Laboratory, Points
from xlthermal.errors import Fault
from xlthermal.pour.case.material import Material
from xlthermal.schema import Key, Row
from xlthermal.text import Text, say

EARLY, MATURE = 3.0, 28.0
"""Days. Tests should span these ages."""
_IN_KGF = Text("is it in kgf/cm² or psi? Name that unit")


# fmt: off
class PropertyRow(Row):
    table, japanese = "properties", "物性試験値"
    about = Text("Test results by age, for specimens cured at 20 °C. What is tested replaces the formula, and the rest stays.")

    material: Annotated[str, Key("材料名", "", Text("A name from mixes or materials"))]
    age: Annotated[float, Key("材齢", "day", Text("Age at the test; list the ages in rising order"),
        least=0.1, most=3660, usual=(0.25, 365))]
    compressive: Annotated[float | None, Key("圧縮強度", "N/mm²", Text("Mean compressive strength of cylinders"),
        least=0.1, most=200, usual=(0.5, 130), advice=_IN_KGF)] = None
    tensile: Annotated[float | None, Key("引張強度", "N/mm²", Text("Mean tensile strength; it is used as it is given"),
        least=0.01, most=12, usual=(0.05, 6), advice=_IN_KGF)] = None
    modulus: Annotated[float | None, Key("ヤング係数", "N/mm²", Text("Young's modulus, before creep is allowed for"),
        least=200, most=80_000, usual=(2000, 55_000), advice=Text("is it in GPa or kgf/cm²? Name that unit"))] = None
    shrinkage: Annotated[float | None, Key("収縮ひずみ", "", Text(
        "Shrinkage of a sealed specimen since setting, with any expansive additive; swelling is negative"
    ), least=-0.002, most=0.002, usual=(-5e-4, 6e-4), advice=Text("give 0.0003, not 300 microstrain"))] = None
# fmt: on


Numbered = list[tuple[int, PropertyRow]]


def rows_of(rows: Sequence[PropertyRow], name: str | None) -> Numbered:
    """The rows of one mix or material. A row with a value that could not be read is left out."""
    whole = ((n, row) for n, row in enumerate(rows) if all(hasattr(row, key) for key in PropertyRow.model_fields))
    return [(number, row) for number, row in whole if row.material == name]


def laboratory_of(rows: Sequence[PropertyRow], name: str | None) -> Laboratory:
    """It is empty if the rows have faults, which `faults_of` tells."""
    own = rows_of(rows, name)
    if any(faults_of(own)):
        return Laboratory()
    pairs = ([(row.age, getattr(row, key)) for _, row in _giving(own, key)] for key in Laboratory._fields)
    return Laboratory(*(Points(*zip(*tests, strict=True)) if tests else None for tests in pairs))


def _giving(own: Numbered, key: str) -> Numbered:
    return [(number, row) for number, row in own if getattr(row, key) is not None]


def with_laboratory(material: Material, rows: Sequence[PropertyRow]) -> Material:
    """A typed material with its tests. A tested strength makes it harden, so it needs no `fc91`."""
    laboratory = laboratory_of(rows, getattr(material, "name", None))
    if not any(laboratory):
        return material
    tested = material.tested_as(laboratory)
    if laboratory.compressive and getattr(material, "fc91", 0.0) is None and getattr(material, "modulus", 0.0) is None:
        vars(tested)["fc91"] = laboratory.compressive.values[-1]  # not as a value that the user gave
    return tested


def faults_of(own: Numbered) -> Iterator[Fault]:
    for (_, before), (number, row) in pairwise(own):
        if row.age <= before.age:
            cause = say(
                "{age:g} days does not come after the {before:g} days above it; give each age once, in rising order",
                age=row.age,
                before=before.age,
            )
            yield Fault(("properties", number, "age"), cause)
            return
    for key in ("compressive", "tensile", "modulus"):
        for (_, before), (number, row) in pairwise(_giving(own, key)):
            if getattr(row, key) < getattr(before, key):
                cause = say(
                    "{value:g} N/mm² is less than the {before:g} at {age:g} days, and it cannot fall with age; correct "
                    "it, or leave one of the two out",
                    value=getattr(row, key),
                    before=getattr(before, key),
                    age=before.age,
                )
                yield Fault(("properties", number, key), cause)
    for number, row in own:
        if all(getattr(row, key) is None for key in Laboratory._fields):
            yield Fault(("properties", number), say("give compressive, tensile, modulus or shrinkage"))
        if row.tensile and row.compressive and row.tensile > row.compressive / 3:
            cause = say("it is more than a third of the compressive strength; check the columns and the units")
            yield Fault(("properties", number, "tensile"), cause)


def misfits(own: Numbered, material: Material, has_stress: bool) -> Iterator[Fault]:
    """Where the tests cannot belong to a material."""
    for number, row in own[:1]:
        if material.modulus is not None or (has_stress and material.fc91 is None and not any(faults_of(own))):
            cause = say(
                "'{name}' does not harden; give its fc91 or a tested compressive strength, and no constant modulus",
                name=row.material,
            )
            yield Fault(("properties", number, "material"), cause)
        elif row.age <= material.setting_age:
            cause = say("the concrete sets only at {setting:g} days; leave this row out", setting=material.setting_age)
            yield Fault(("properties", number, "age"), cause)


def doubts_of(own: Numbered) -> Iterator[Fault]:
    """Where a curve is carried far beyond its tests."""
    for key in Laboratory._fields:
        tests = _giving(own, key)
        if tests and tests[0][1].age > EARLY:
            cause = say(
                "the first test is at {age:g} days, so the value is extrapolated in the first days, when the stress "
                "builds up; add a test at 3 days or earlier",
                age=tests[0][1].age,
            )
            yield Fault(("properties", tests[0][0], key), cause)
        if tests and tests[-1][1].age < MATURE:
            cause = say(
                "the last test is at {age:g} days, so later values are extrapolated; add a test at 28 days or later",
                age=tests[-1][1].age,
            )
            yield Fault(("properties", tests[-1][0], key), cause)
