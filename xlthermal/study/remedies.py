"""The usual remedies for a lift that cracks, each as a change to a structure's tables."""

from __future__ import annotations

import math
from collections.abc import Mapping
from datetime import timedelta
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from xlthermal.codes.bars import read_bars
from xlthermal.codes.japan import CEMENTS
from xlthermal.files.case import anchor_files
from xlthermal.files.structure import ReadStructure
from xlthermal.structure import section
from xlthermal.structure.faults import MOST_JOINTS
from xlthermal.structure.tables import USUAL_LOSS
from xlthermal.study.change import Tables, changed
from xlthermal.text import fold, say

STEEL = "bars"
_LESS_CEMENT, _LEAST_CEMENT = 25.0, 250.0  # kg/m³
_COOLER, _COOLEST = 5.0, 10.0  # K, °C
_LATER = 7.0  # days
_INTERVAL = timedelta(days=7)
_LOWEST_LIFT = 0.5  # m
_PANEL, _SHORTEST_PANEL = 5.0, 2.0  # m
_DOSE = 20.0  # kg/m³
_COOLER_CEMENTS = {"H": "NML", "N": "ML", "BB": "ML", "FB": "ML", "M": "L"}
_OF_MIX = ("cement_type", "cement", "expansive")


class Remedy(NamedTuple):
    """One remedy, with the value that it gives its key in each lift to which it applies."""

    key: str
    values: tuple[tuple[str, Any], ...]

    def only(self, lift: str) -> Remedy:
        return Remedy(self.key, tuple(pair for pair in self.values if pair[0] == lift))

    @property
    def words(self) -> str:
        value = " / ".join(dict.fromkeys(own if isinstance(own, str) else f"{own:g}" for _, own in self.values))
        return {
            "cement_type": say("cement {value}", value=value),
            "cement": say("{value} kg/m³ of cement at the same W/C", value=value),
            "placing_temperature": say("placing at {value} °C", value=value),
            "stripping_age": say("stripping at {value} days", value=value),
            "lift_height": say("two lifts of {value} m, a week apart", value=value),
            "joint_spacing": say("induced joints every {value} m", value=value),
            "expansive": say("{value} kg/m³ of expansive additive", value=value),
            STEEL: say("bars {value}", value=value),
        }[self.key]


Option = tuple[Remedy, ...]


class Remedies:
    def __init__(self, read: ReadStructure) -> None:
        self._read, self._structure = read, read.structure
        self._tables = read.structure.tables()
        anchor_files(self._tables, read.folder or Path())  # a worker may stand in another folder

    def usual(self, failing: list[str]) -> list[Remedy]:
        """Those that apply to some of these lifts. Steel is not among them: a run says how much is needed."""
        found: dict[tuple[str, str], list[tuple[str, Any]]] = {}
        for number, lift in enumerate(self._structure.lifts):
            for key, value in self._for_lift(number) if lift.name in failing else ():
                found.setdefault((key, value if isinstance(value, str) else ""), []).append((lift.name, value))
        return [Remedy(key, tuple(values)) for (key, _), values in found.items()]

    def _for_lift(self, number: int) -> list[tuple[str, Any]]:
        lift, shape = self._structure.lifts[number], self._structure.shape
        placed = next(block.temperature for block in self._read.layout.case.blocks if block.name == lift.name)
        found: list[tuple[str, Any]] = [("stripping_age", (lift.stripping_age or 0.0) + _LATER)]
        if placed - _COOLER >= _COOLEST:
            found.append(("placing_temperature", round(placed - _COOLER, 1)))
        found += self._for_mix(lift.mix)
        if lift.height >= 2 * _LOWEST_LIFT:
            found.append(("lift_height", lift.height / 2))
        if shape.type not in ("pier", "tank") and self._read.expansion.is_jointed(number):
            length = section.length_of(self._structure)
            panels = max(math.ceil(length / min(_PANEL, 0.7 * (shape.joint_spacing or length))), 2)
            if length / panels >= _SHORTEST_PANEL and panels <= MOST_JOINTS + 1:
                found.append(("joint_spacing", math.ceil(round(100 * length / panels, 6)) / 100))
        return found

    def _for_mix(self, name: str) -> list[tuple[str, Any]]:
        """A tested mix keeps its cement, because its test results would not hold for another."""
        mix = next((mix for mix in self._structure.mixes if fold(mix.name) == fold(name)), None)
        if mix is None:
            return []
        found: list[tuple[str, Any]] = []
        rows = [row for row in self._structure.properties if fold(row.material) == fold(name)]
        if rows:  # nor would they hold with an additive
            return []
        if not (mix.rise or mix.fc28 or any(fold(test.material) == fold(name) for test in self._structure.tests)):
            found += [("cement_type", other) for other in _COOLER_CEMENTS.get(CEMENTS.find(mix.cement_type) or "", "")]
            if mix.cement - _LESS_CEMENT >= _LEAST_CEMENT:
                found.append(("cement", mix.cement - _LESS_CEMENT))
        return found + ([("expansive", _DOSE)] if mix.expansive is None else [])

    def applied(self, option: Option) -> tuple[Tables, dict[str, str]]:
        """The structure's tables with some remedies; and for each of its lifts, the name of the original lift."""
        origins: dict[str, str] = {}
        return changed(self._tables, [partial(self._apply, option, origins)]), origins

    def _apply(self, option: Option, origins: dict[str, str], tables: Tables) -> None:
        changes: dict[str, dict[str, Any]] = {}
        for key, values in option:
            for name, value in values:
                changes.setdefault(name, {})[key] = value
        lifts, delay = [], timedelta()
        for lift in tables["lifts"]:
            own = changes.get(lift["name"], {})
            _change(tables, lift, own)
            if STEEL in own:
                self._add_steel(tables, lift, own[STEEL])
            if "date" in lift:
                lift["date"] += delay
            parts = [lift]
            if height := own.get("lift_height"):
                lower = {**lift, "name": f"{lift['name']} 1/2", "height": height}
                parts = [lower, {**lower, "name": f"{lift['name']} 2/2", "date": lift["date"] + _INTERVAL}]
                delay += _INTERVAL
            lifts += parts
            origins |= {part["name"]: lift["name"] for part in parts}
        if delay and "duration" in tables["analysis"]:
            tables["analysis"]["duration"] += delay.days
        tables["lifts"] = lifts

    def _add_steel(self, tables: Tables, lift: dict[str, Any], needs: str) -> None:
        """Bars go to the lift if it is one member that has none of its own, and otherwise to each member's row."""
        pieces = self._read.expansion.pieces[[own.name for own in self._structure.lifts].index(lift["name"])]
        rows = {row["name"]: row for row in tables.get("members", ())}
        for need in needs.split(", "):
            member, _, bars = need.rpartition(": ")
            if not member and STEEL not in rows.get(pieces[0].member, ()):
                lift[STEEL] = bars
                continue
            row = rows.setdefault(member or pieces[0].member, {"name": member})
            row[STEEL] = max(bars, row.get(STEEL, bars), key=lambda text: read_bars(text).area_per_metre)
            tables["members"] = list(rows.values())


def _change(tables: Tables, lift: dict[str, Any], changes: Mapping[str, Any]) -> None:
    lift |= {key: changes[key] for key in ("placing_temperature", "stripping_age") if key in changes}
    if "joint_spacing" in changes:
        tables["shape"] = {"joint_loss": USUAL_LOSS, **tables["shape"], "joint_spacing": changes["joint_spacing"]}
    if of_mix := {key: changes[key] for key in _OF_MIX if key in changes}:
        mix = next(mix for mix in tables["mixes"] if fold(mix["name"]) == fold(lift["mix"]))
        lift["mix"] = f"{mix['name']} ({lift['name']})"
        tables["mixes"].append({**mix, **of_mix, "name": lift["mix"]})
        own = [test for test in tables.get("tests", ()) if fold(test["material"]) == fold(mix["name"])]
        if own:
            tables["tests"] += [{**test, "material": lift["mix"]} for test in own]
