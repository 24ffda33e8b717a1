"""From a case as it was typed, with names, dates and blanks, to the plain one that the solvers take."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import fields, replace
from typing import Any

import numpy as np

from xlthermal.climate.cities import site_of
from xlthermal.codes import CODES, constants, covers
from xlthermal.codes.code import Code
from xlthermal.codes.sources import ASSUMED
from xlthermal.codes.working import Refused
from xlthermal.errors import InputError
from xlthermal.pour.case import code_inputs, dates
from xlthermal.pour.case.air import air_temperature
from xlthermal.pour.case.analysis_table import Ambient, Analysis
from xlthermal.pour.case.basis import Basis, Findings
from xlthermal.pour.case.named_materials import NamedMaterials, ground_of
from xlthermal.pour.case.properties import with_laboratory
from xlthermal.pour.case.tables import SIDES, Block, BlockRow, Case, Surface, TypedCase
from xlthermal.schema import Row, SomeRow, columns, partial_row
from xlthermal.text import Text, fold, say

_UNKNOWN: Any = object()


def resolved(typed: TypedCase) -> Case:
    """Of a case that was checked, and has had some values changed since. Raises InputError."""
    findings = Findings()
    case = resolve(typed, findings)
    if findings.faults:
        raise InputError(findings.faults)
    return case


def resolve(typed: TypedCase, findings: Findings) -> Case:
    """A value that cannot be resolved is left out of its row, as one that cannot be read is."""
    resolver = _Resolver(typed, findings)
    tables = {field.name: getattr(typed, field.name) for field in fields(TypedCase)}
    tables.update(analysis=resolver.analysis(), ambient=resolver.ambient(), blocks=())
    case = Case(**tables, typed=typed, basis=resolver.basis)

    blocks = [resolver.block(case, number) for number in range(len(typed.blocks))]
    named = NamedMaterials(typed, resolver.basis, findings, getattr(case.analysis, "stress", "none") != "none")
    named.add_all(blocks)
    for number, name in named.of_block.items():
        blocks[number] = _changed(Block, blocks[number], material=name)
    used = {getattr(block, "material", None) for block in blocks}
    made = [material for name, material in named.materials.items() if name in used]

    own = [with_laboratory(material, typed.properties) for material in typed.materials]
    case = replace(case, materials=(*own, *made), blocks=tuple(blocks), surfaces=tuple(resolver.surfaces()))
    code_inputs.validate(case, findings)
    return case


def _changed(kind: type[SomeRow], row: Row, **changes: Any) -> SomeRow:
    values = {name: getattr(row, name, _UNKNOWN) for name in columns(kind) if row.gives(name) or not hasattr(row, name)}
    values |= changes
    unknown = [name for name, value in values.items() if value is _UNKNOWN]
    return partial_row(kind, values, unknown)


class _Resolver:
    def __init__(self, typed: TypedCase, findings: Findings) -> None:
        self._typed, self._findings = typed, findings
        self.basis = Basis(CODES.get(getattr(typed.analysis, "code", None) or ""), self._constants())

    def _constants(self) -> constants.Constants:
        """The case's own rows win over its file's."""
        replacements, seen = list(self._typed.filed_constants), set()
        for number, row in enumerate(self._typed.constants):
            with self._findings.at(("constants", number)):
                try:
                    constants.named(row.name)
                except ValueError as error:
                    raise Refused("name", str(error)) from None
                if fold(row.name) in seen:
                    raise Refused("name", say("'{name}' is used twice", name=row.name))
                seen.add(fold(row.name))
                replacements.append(constants.Replacement(row.name, row.value, row.source))
        return constants.replaced(replacements)

    def analysis(self) -> Analysis:
        typed, code = self._typed.analysis, self.basis.code
        changes: dict[str, Any] = {"start": _UNKNOWN}
        with self._findings.at(("analysis",)):
            changes["start"] = dates.start_of(self._typed)
        with self._findings.at(("analysis",)):
            if typed.code is None and (self._typed.mixes or typed.target or typed.width_limit):
                cause = say("a value is needed for mixes, target and width_limit: {codes}", codes=", ".join(CODES))
                raise Refused("code", cause)
        if code and not typed.gives("age"):
            changes["age"] = code.age
            self.basis.implied.add(("analysis", "age"))
        with self._findings.at(("analysis",)):
            implied = self._implied_by(code) if code else {}
            changes.update(implied)
            self.basis.implied.update(("analysis", key) for key in implied)
        with self._findings.at(("analysis",)):
            if code and typed.target:
                changes["target_index"] = _UNKNOWN
                changes["target_index"] = self._target_index(typed.target)
        return _changed(Analysis, typed, **changes)

    def _implied_by(self, code: Code) -> dict[str, Any]:
        """The blank keys that mean something else under a code."""
        typed, working = self._typed.analysis, self.basis.working()
        limits = {key: limit for key, limit in code.limits(working, typed.units).items() if getattr(typed, key) is None}
        if limits:
            self.basis.used.update(working.used)
        stress = code.stress_for(typed.geometry)
        return limits if typed.gives("stress") or stress == typed.stress else {**limits, "stress": stress}

    def _target_index(self, target: str) -> float:
        code, working = self.basis.code, self.basis.working()
        assert code is not None
        if self._typed.analysis.target_index is not None:
            raise Refused("target", say("give either target or target_index, not both"))
        index = code.target_index(working, target)
        if index <= 0:
            raise Refused(
                "target", say("the constants give {key} = {value:g}, which is impossible", key="index", value=index)
            )
        self.basis.keep(Text("Target"), working)
        self.basis.implied.add(("analysis", "target_index"))
        return index

    def ambient(self) -> Ambient | None:
        air = self._typed.ambient
        if air is None or getattr(air, "city", "") is None:
            return air
        with self._findings.at(("ambient",)):
            try:
                site = site_of(air.city or "")
            except ValueError as error:
                raise Refused("city", str(error)) from None
            working = self.basis.working()
            working.step("latitude", site.latitude, status=site.status)
            if air.elevation is None:
                working.step("elevation", site.elevation, status=site.status)
            self.basis.keep(Text("City: {name}", name=site.name), working)
            return _changed(Ambient, air, **working.values(), amplitude=air.amplitude or 0.0)
        return _changed(Ambient, air, latitude=_UNKNOWN)

    def block(self, site: Case, number: int) -> Block:
        """`site` has its analysis and its air."""
        row, path = self._typed.blocks[number], ("blocks", number)
        changes: dict[str, Any] = {"cast": _UNKNOWN, "temperature": getattr(row, "temperature", _UNKNOWN)}
        with self._findings.at(path):
            changes["cast"] = dates.casting_day(self._typed, row)
        with self._findings.at(path):
            if ground_of(self._typed, row) and not row.gives("role"):
                changes["role"] = "ground"
                self.basis.implied.add((*path, "role"))
        if changes["temperature"] is None:
            changes["temperature"] = _UNKNOWN
            with self._findings.at(path):
                changes["temperature"] = self._temperature(site, row, changes["cast"])
        return _changed(Block, row, **changes)

    def _temperature(self, site: Case, row: BlockRow, day: float | None) -> Any:
        """Fresh concrete is warmer than the air. All else starts at the air's temperature."""
        code, air = self.basis.code, site.ambient
        if site.analysis.code is None or code is None:
            raise Refused("temperature", say("a value is needed"))
        if air is None:
            raise Refused("temperature", say("a value is needed, since the case has no air for it to follow"))
        is_undated = air.temperature is None and site.analysis.start is None
        is_incomplete = air.latitude is not None and None in (air.elevation, air.amplitude)
        mean = np.nan
        if day is not _UNKNOWN and not is_undated and not is_incomplete:
            mean = round(float(air_temperature(site, (day or 0.0) + np.arange(24) / 24).mean()), 1)
        if np.isnan(mean):
            self._findings.expects_faults = True  # the day's or the air's own
            return _UNKNOWN

        working = self.basis.working()
        if day is not None and self._is_concrete(row.material):
            code.placing_temperature(working, mean)
        else:
            working.step("temperature", working.step("air", mean), "{air}", ASSUMED)
        if not -100 <= working["temperature"] <= 200:
            raise Refused("temperature", say("the formulas give no number; check the values in constants"))
        self.basis.keep(Text("Temperature of {name}", name=row.name), working)
        return round(working["temperature"], 6)

    def _is_concrete(self, name: str) -> bool:
        hardening = [row.name for row in self._typed.materials if row.heat != "none" or row.fc91]
        return name in hardening or any(mix.name == name for mix in self._typed.mixes)

    def surfaces(self) -> Iterator[Surface]:
        is_solid = getattr(self._typed.analysis, "geometry", None) == "solid"
        upright = ("left", "right", "front", "back") if is_solid else ("left", "right")
        for number, row in enumerate(self._typed.surfaces):
            if getattr(row, "cover", "") is not None:
                film = _UNKNOWN
                with self._findings.at(("surfaces", number)):
                    film = self._film(row)
                row = _changed(Surface, row, film=film)
            has_sides = getattr(row, "side", None) == SIDES
            for plain in [_changed(Surface, row, side=side) for side in upright] if has_sides else [row]:
                self.basis.surface_rows.append(number)
                yield plain

    def _film(self, row: Surface) -> float:
        code, working, air = self.basis.code, self.basis.working(), self._typed.ambient
        if row.cover is not None and row.film is not None:
            raise Refused("cover", say("give either film or cover, not both"))
        wind = air.wind if air else None
        film = (code.film if code else covers.film)(working, row.cover or "", wind)
        if not 0 < film < 1e7:
            raise Refused(
                "cover", say("the constants give {key} = {value:g}, which is impossible", key="film", value=film)
            )
        self.basis.keep(Text("Cover: {name}", name=covers.name_of(row.cover or "")), working)
        return film
