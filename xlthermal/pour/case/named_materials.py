"""The materials that a case has by name only: one for each mix and placing temperature, and the grounds."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from pydantic import ValidationError

from xlthermal.codes import CODES, grounds, mixes
from xlthermal.codes.code import Code, Recipe, Strain
from xlthermal.codes.mix_table import Mix
from xlthermal.codes.working import Refused, Working
from xlthermal.concrete.laboratory import Laboratory
from xlthermal.pour.case.basis import OWN_HEAT, Basis, Findings
from xlthermal.pour.case.material import Material
from xlthermal.pour.case.properties import laboratory_of
from xlthermal.pour.case.tables import Block, BlockRow, TypedCase
from xlthermal.schema import columns, partial_row
from xlthermal.text import Text, advised, say


def ground_of(case: TypedCase, block: BlockRow) -> str | None:
    """The built-in ground that a block is made of. The user's own names come first."""
    own = [getattr(row, "name", None) for row in (*case.materials, *case.mixes)]
    return None if block.material in own else grounds.GROUNDS.find(block.material)


class NamedMaterials:
    def __init__(self, case: TypedCase, basis: Basis, findings: Findings, has_stress: bool) -> None:
        self._case, self._basis, self._findings = case, basis, findings
        self._has_stress = has_stress
        self.materials: dict[str, Material] = {}
        self.of_block: dict[int, str] = {}
        """The material's name, by the block's number."""

    def add_all(self, blocks: Sequence[Block]) -> None:
        """The blocks have their days and temperatures already."""
        for number, mix in enumerate(self._case.mixes):
            name = getattr(mix, "name", None)
            if name is not None:
                users = {n: block for n, block in enumerate(blocks) if getattr(block, "material", None) == name}
                self._add_mix(number, mix, users)
        for number, block in enumerate(blocks):
            with self._findings.at(("blocks", number)):
                self._add_ground(number, block)

    def _add_ground(self, number: int, block: Block) -> None:
        ground = ground_of(self._case, block)
        if ground is None:
            if block.spt is not None:
                raise Refused("spt", say("it is only for a built-in ground, such as sand"))
            return
        self._stand_in(block.material)
        working = self._basis.working()
        grounds.describe(working, ground, block.spt)
        name = block.material if block.spt is None else self._free(f"{block.material} (N {block.spt:g})")
        self.materials[name] = _material(name, working.values())
        self.of_block[number] = name
        self._basis.keep(Text("Ground: {name}", name=grounds.GROUNDS.name(ground)), working)

    def _add_mix(self, number: int, mix: Mix, users: Mapping[int, Block]) -> None:
        """A mix that no block uses is checked too, since a study may choose it."""
        code, path = self._basis.code, ("mixes", number)
        self._stand_in(mix.name)
        if code is None:
            return
        recipe, working, strains = None, self._basis.working(), None
        with self._findings.at(path):
            recipe = _recipe(code, mix, laboratory_of(self._case.properties, mix.name))
            strains = self._describe(code, working, recipe)
        if users:
            self._findings.doubt(working.doubts, path)
            self._basis.keep(Text("Mix: {name}", name=mix.name), working)

        for user, block in users.items() if recipe else ():
            elsewhere = {"placing_temperature": ("blocks", user, "temperature")}
            with self._findings.at(path, **elsewhere):
                assert recipe is not None
                heat = self._basis.working()
                values = self._heat(code, heat, recipe, mix, block)
                model = code.own_heat(heat) if heat.lines and mix.rise is None else None
                self._findings.doubt(heat.doubts, path, **elsewhere)
                if strains is None:
                    continue
                name = self._name(mix, block, list(users.values()))
                material = _material(name, {**values, **_hardening(working, recipe, strains), **_creep(mix)})
                self.materials[name] = material.tested_as(recipe.laboratory)
                self._basis.recipes[name] = recipe
                if mix.rise is None and not self._has_tests(mix):
                    self._basis.untested.add(name)
                if model:
                    self._basis.heats[name] = model
                    self.materials[name] = self.materials[name].model_copy(update={"heat": OWN_HEAT})
                self.of_block[user], self._basis.mixes[name] = name, mix.name
                self._basis.strains[name] = strains

    def _describe(self, code: Code, working: Working, recipe: Recipe) -> dict[str, Strain]:
        code.thermal(working, recipe)
        if not self._has_stress:
            return {}
        code.hardening(working, recipe)
        strains = code.strains(working, recipe)
        mixes.check_strains(strains.values())
        return strains

    def _has_tests(self, mix: Mix) -> bool:
        return any(test.material == mix.name for test in self._case.tests)

    def _heat(self, code: Code, working: Working, recipe: Recipe, mix: Mix, block: Block) -> dict[str, Any]:
        if self._has_tests(mix):
            if mix.rise is not None:
                raise Refused("rise", say("give either this curve or rows of tests, not both"))
            return {"heat": "tests"}
        if block.cast is None:
            return {}
        test = None
        if mix.rise is not None and mix.rate is not None and mix.test_temperature is not None:
            test = mixes.TestedCurve(mix.rise, mix.rate, mix.delay, mix.shape, mix.test_temperature)
        mixes.curve(code, working, recipe, block.temperature, test)
        self._basis.keep(
            Text("Heat of {name}, placed at {placed:g} °C", name=mix.name, placed=block.temperature), working
        )
        moved = "arrhenius" if "activation" in working.lines else "adiabatic"
        return {"heat": moved if test else code.heat_model, **working.values()}

    def _name(self, mix: Mix, block: Block, users: Sequence[Block]) -> str:
        """The mix's own, unless its blocks need several materials."""
        placings = {None if user.cast is None else user.temperature for user in users}
        if block.cast is None or len(placings) == 1 or self._has_tests(mix):
            return mix.name
        return self._free(f"{mix.name} ({block.temperature:.10g} °C)")

    def _free(self, name: str) -> str:
        while name in self._case.material_names:
            name += "'"
        return name

    def _stand_in(self, name: str) -> None:
        """If the real one is refused, its name is still known, and so causes no second fault."""
        self.materials.setdefault(name, partial_row(Material, {"name": name}, columns(Material).keys() - {"name"}))


def _recipe(code: Code, mix: Mix, laboratory: Laboratory) -> Recipe:
    try:
        cement_type = code.cements.key(mix.cement_type)
    except ValueError as error:
        owners = [other.name for other in CODES.values() if other.cements.find(mix.cement_type)]
        advice = Text("it is a cement of {code}", code=", ".join(owners)) if owners else None
        raise Refused("cement_type", advised(str(error), advice)) from None
    for key in mix.given():
        owners = [other.name for other in CODES.values() if key in other.keys]
        if owners and code.name not in owners:
            raise Refused(
                key, say("{code} does not take it; it is for {codes}", code=code.name, codes=", ".join(owners))
            )
    for key in ("fc28", "fc7"):
        if laboratory.compressive and mix.gives(key):
            raise Refused(key, say("give the tested strength either here or in properties, not both"))
    keys = {key: getattr(mix, key) for key in Recipe._fields[1:] if key in columns(Mix)}
    return Recipe(cement_type, **keys, laboratory=laboratory)


def _hardening(working: Working, recipe: Recipe, strains: Mapping[str, Strain]) -> dict[str, Any]:
    """As keys of a material. Its shrinkage only tells that there is some, and from when; the basis has the formulas."""
    values: dict[str, Any] = working.values()
    if "fc_scale" in values:
        values = {"fc91": values["fc_scale"], "psi_from": "peak", **values}
    if "drying" in strains:
        return {**values, "shrinkage": "both", "drying_from": recipe.drying_from}
    return {**values, "shrinkage": "autogenous" if strains else "none"}


def _creep(mix: Mix) -> dict[str, Any]:
    """As keys of a material. A massive member hardly dries, so it creeps as sealed concrete does."""
    if mix.creep == "psi":
        return {}
    return {"creep": mix.creep, "cement_type": mix.cement_class, "humidity": 100.0, "notional_thickness": 1.0}


def _material(name: str, values: Mapping[str, Any]) -> Material:
    try:
        return Material.model_validate({"name": name} | {key: values[key] for key in values.keys() & columns(Material)})
    except ValidationError as error:
        first = error.errors()[0]
        cause = say(
            "the constants give {key} = {value:g}, which is impossible", key=first["loc"][0], value=first["input"]
        )
        raise Refused("", cause) from None
