"""The usual remedies for a lift that cracks, each as a change to a structure's tables."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping
from datetime import timedelta
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from xlthermal.codes.bars import read_bars
from xlthermal.codes.japan import CEMENTS
from xlthermal.codes.member import INDEX, PEAK, WIDTH
from xlthermal.errors import InputError
from xlthermal.files.case import anchor_files, read_tables, with_temperature_units
from xlthermal.files.structure import ReadStructure
from xlthermal.structure import section
from xlthermal.structure.faults import MOST_JOINTS
from xlthermal.structure.tables import USUAL_LOSS, LiftRow, Structure
from xlthermal.study.change import Tables, changed
from xlthermal.text import fold, say

STEEL, JOINTS = "bars", "joint_spacing"
_LESS_CEMENT, _LEAST_CEMENT = 25.0, 250.0  # kg/m³
_COOLER, _COOLEST = 5.0, 10.0  # K, °C
_LATER = 7.0  # days
_INTERVAL = timedelta(days=7)
_LOWEST_LIFT = 0.5  # m
_PANEL, _SHORTEST_PANEL = 5.0, 2.0  # m
_DOSE = 20.0  # kg/m³
_COOLER_CEMENTS = {"H": "NML", "N": "ML", "BB": "ML", "FB": "ML", "M": "L"}
_SLAG_SHARES, _ASH_SHARE, _LEAST_STEP = (50.0, 70.0), 35.0, 10.0  # % of the binder
_COVERED_AGES = (14.0, 28.0, 56.0)  # days
_INSULATION = "blanket"
_OF_MIX = ("cement_type", "cement", "expansive", "slag", "fly_ash")


class _Usual(NamedTuple):
    """Our own rough judgement of a remedy. It orders the search and the list, and enters no result."""

    size: int
    """Of the change. The smallest is 10."""
    cracks: float = 1.0
    """By how much it multiplies the margin of the crack index or the crack width."""
    peak: float = 1.0
    difference: float = 1.0


_USUAL: dict[object, _Usual] = {
    STEEL: _Usual(10),
    "stripping_age": _Usual(10, 1.0, 1.0, 1.1),
    "cement": _Usual(11, 1.07, 1.05, 1.07),
    "placing_temperature": _Usual(12, 1.12, 1.08, 1.05),
    "insulation": _Usual(12, 0.97, 0.97, 1.5),
    "expansive": _Usual(13, 1.2),
    "fly_ash": _Usual(13, 1.1, 1.08, 1.1),
    ("slag", 50): _Usual(13, 1.2, 1.1, 1.25),
    ("slag", 70): _Usual(16, 1.4, 1.25, 1.5),
    ("cement_type", "N"): _Usual(13, 1.1, 1.08, 1.1),
    ("cement_type", "M"): _Usual(14, 1.35, 1.15, 1.2),
    ("cement_type", "L"): _Usual(16, 1.7, 1.3, 1.5),
    ("covered_age", 14): _Usual(11, difference=1.25),
    ("covered_age", 28): _Usual(14, difference=1.7),
    ("covered_age", 56): _Usual(19, difference=2.5),
    JOINTS: _Usual(30, 1.3),
    "lift_height": _Usual(35, 1.1, 1.08, 1.15),
}


class Remedy(NamedTuple):
    """One remedy, with the value that it gives its key in each lift to which it applies."""

    key: str
    values: tuple[tuple[str, Any], ...]

    def only(self, lift: str) -> Remedy:
        return Remedy(self.key, tuple(pair for pair in self.values if pair[0] == lift))

    @property
    def size(self) -> int:
        return sum(self._usual(value).size for _, value in self.values)

    def usual_gain(self, check: str) -> float:
        """In its first lift. A check that is neither of cracks nor of the peak is one of a difference in temperature."""
        usual = self._usual(self.values[0][1])
        return usual.cracks if check in (INDEX, WIDTH) else usual.peak if check == PEAK else usual.difference

    def _usual(self, value: Any) -> _Usual:
        return _USUAL.get(self.key) or _USUAL[self.key, value]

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
            "slag": say("{value}% of slag in the binder", value=value),
            "fly_ash": say("{value}% of fly ash in the binder", value=value),
            "insulation": say("an insulating blanket over the form and the curing"),
            "covered_age": say("form and curing kept for {value} days", value=value),
            STEEL: say("bars {value}", value=value),
        }[self.key]


Option = tuple[Remedy, ...]


def size_of(option: Option) -> int:
    """How much it changes, summed over the lifts."""
    return sum(remedy.size for remedy in option)


class Remedies:
    def __init__(self, read: ReadStructure) -> None:
        self._read, self._structure = read, read.structure
        self._tables = read.structure.tables()
        anchor_files(self._tables, read.folder or Path())  # a worker may stand in another folder

    def usual(self, name: str, checks: Collection[str]) -> list[Remedy]:
        """Those that apply to a lift with these checks. Steel is not among them: a run says how much is needed."""
        number = [lift.name for lift in self._structure.lifts].index(name)
        found = self._for_lift(number)
        if set(checks) - {INDEX, WIDTH, PEAK}:
            found = [pair for pair in found if pair[0] != "stripping_age"] + _covers(self._structure.lifts[number])
        return [Remedy(key, ((name, value),)) for key, value in found]

    def is_refused(self, option: Option) -> bool:
        """As where a code's formulas do not reach so far."""
        try:
            self.structure_with(option)
        except InputError:
            return True
        return False

    def structure_with(self, option: Option) -> Structure:
        read = read_tables(with_temperature_units(self.applied(option)[0]))
        assert isinstance(read, ReadStructure)
        return read.structure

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
        code = self._read.layout.case.basis.code
        if mix is None or code is None:
            return []
        found: list[tuple[str, Any]] = []
        rows = [row for row in self._structure.properties if fold(row.material) == fold(name)]
        if rows:  # nor would they hold with an additive
            return []
        if not (mix.rise or mix.fc28 or any(fold(test.material) == fold(name) for test in self._structure.tests)):
            if code.cements is CEMENTS:
                cooler = _COOLER_CEMENTS.get(CEMENTS.find(mix.cement_type) or "", "")
                found += [("cement_type", other) for other in cooler]
            if "slag" in code.keys and not mix.fly_ash:
                found += [("slag", share) for share in _SLAG_SHARES if share >= (mix.slag or 0.0) + _LEAST_STEP]
            if mix.fly_ash and mix.fly_ash + _LEAST_STEP <= _ASH_SHARE:
                found.append(("fly_ash", _ASH_SHARE))
            if mix.cement - _LESS_CEMENT >= _LEAST_CEMENT:
                found.append(("cement", mix.cement - _LESS_CEMENT))
        return found + ([("expansive", _DOSE)] if mix.expansive is None and "expansive" in code.keys else [])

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


def _covers(lift: LiftRow) -> list[tuple[str, Any]]:
    """Against a difference in temperature."""
    bare_from = min(lift.stripping_age or 0.0, lift.curing_days or 0.0)
    return [("insulation", _INSULATION), *(("covered_age", age) for age in _COVERED_AGES if age > bare_from)]


def _change(tables: Tables, lift: dict[str, Any], changes: Mapping[str, Any]) -> None:
    lift |= {key: changes[key] for key in ("placing_temperature", "stripping_age") if key in changes}
    if "insulation" in changes:
        lift |= {key: f"{lift[key]} + {changes['insulation']}" for key in ("form", "curing")}
    if "covered_age" in changes:
        lift |= {key: max(lift[key], changes["covered_age"]) for key in ("stripping_age", "curing_days")}
    if "joint_spacing" in changes:
        tables["shape"] = {"joint_loss": USUAL_LOSS, **tables["shape"], "joint_spacing": changes["joint_spacing"]}
    if of_mix := {key: changes[key] for key in _OF_MIX if key in changes}:
        mix = next(mix for mix in tables["mixes"] if fold(mix["name"]) == fold(lift["mix"]))
        lift["mix"] = f"{mix['name']} ({lift['name']})"
        tables["mixes"].append({**mix, **of_mix, "name": lift["mix"]})
        own = [test for test in tables.get("tests", ()) if fold(test["material"]) == fold(mix["name"])]
        if own:
            tables["tests"] += [{**test, "material": lift["mix"]} for test in own]
