"""The tables of the pour that a structure stands for, and the cell of the structure behind each of their values."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from itertools import product
from typing import Any, Literal

from xlthermal.errors import KeyPath
from xlthermal.structure import section
from xlthermal.structure.section import Piece
from xlthermal.structure.site import Site
from xlthermal.structure.tables import AS_IN_A_POUR, LiftRow, MemberRow, Structure
from xlthermal.text import free_name, say

Geometry = Literal["solid", "ring", "plane"]
_BLOCK_KEYS = {
    "name": "name",
    "material": "mix",
    "cast": "date",
    "temperature": "placing_temperature",
}
_GROUND_KEYS = {"material": "ground", "spt": "spt"}
_JOINT_KEYS = {"block": "joint_spacing", "z": "joint_spacing", "loss": "joint_loss"}
_BARE = "bare"
PROBE_DEPTH = 0.05  # m; the depth of a probe under a face


class Expansion:
    """`tables` are shaped as in a TOML file. A `plane` is the section alone, for an estimate."""

    def __init__(self, structure: Structure, site: Site, geometry: Geometry | None = None) -> None:
        self.structure, self.site, self._shape = structure, site, structure.shape
        self.geometry: Geometry = geometry or ("ring" if section.is_round(self._shape) else "solid")
        self.pieces = self._divided()
        self.lift_of_block: dict[str, int] = {}
        self._origins: dict[str, list[tuple[KeyPath, Mapping[str, str]]]] = {}
        self._elsewhere: dict[KeyPath, KeyPath] = {}
        """Values of the pour that come from another row than the rest of their own."""
        self._taken = {"blocks": {lift.name for lift in structure.lifts}, "probes": set()}

        given = structure.tables()
        made = {"kind": "pour", "geometry": self.geometry, "duration": site.duration, "start": structure.start}
        self.tables: dict[str, Any] = {"analysis": {"stress": "fem", **given["analysis"], **made}}
        if self.geometry != "solid":
            self.tables["analysis"].pop("mesh", None)
        self.tables |= {table.table: given[table.table] for table in AS_IN_A_POUR if table.table in given}
        self._add("surfaces", {"block": "all", "side": "all", "cover": _BARE}, ("ambient",))
        for number, lift in enumerate(structure.lifts):
            self._add_lift(number, lift, self.pieces[number])
        self._add_ground()

    def origin(self, place: KeyPath) -> KeyPath:
        """A place in the pour, as the place in the structure that it comes from."""
        if place in self._elsewhere:
            return self._elsewhere[place]
        match place:
            case (str(table), int(row), *keys) if table in self._origins:
                path, names = self._origins[table][row]
                return (*path, names[str(keys[0])]) if keys and keys[0] in names else path
            case ("blocks" | "surfaces" | "supports" | "joints" | "probes", *_) | ("analysis", "geometry"):
                return ("shape",)
            case ("analysis", "start"):
                return ("lifts", [lift.date for lift in self.structure.lifts].index(self.structure.start), "date")
        return place

    def drop_surfaces(self, rows: Collection[int]) -> None:
        for own in (self.tables["surfaces"], self._origins["surfaces"]):
            own[:] = [row for number, row in enumerate(own) if number not in rows]

    def add_probe(self, name: str, lift: int, x: float, y: float, z: float = 0.0) -> str:
        """Returns its name, which is changed if that is in use."""
        row = {"name": self._free("probes", name), "x": x, "y": y, "z": z if self.geometry == "solid" else None}
        self._add("probes", row, ("lifts", lift))
        return str(row["name"])

    def is_jointed(self, lift: int) -> bool:
        """Whether induced joints would cut a lift."""
        return section.is_jointed(self._shape, self.pieces[lift])

    def _divided(self) -> list[list[Piece]]:
        return section.divided(self._shape, self.structure.lifts)

    def _across(self, piece: Piece) -> str | None:
        return section.across(piece, self.geometry == "solid")

    def _jointed_blocks(self, number: int, names: list[str]) -> list[str]:
        """A row of `joints` cuts all that is joined to its block. Only a culvert's two walls are not joined."""
        if self.geometry != "solid" or not self.is_jointed(number):
            return []
        first, *others = self.pieces[number]
        twins = [name for name, piece in zip(names[1:], others, strict=True) if piece == first.mirrored()]
        return [names[0], *twins] if self.structure.lifts[number].date else names

    def _joint_places(self, block: str) -> list[float]:
        return section.joint_places(self.structure)

    def _add(self, table: str, row: Mapping[str, Any], origin: KeyPath, keys: Mapping[str, str] | None = None) -> None:
        self.tables.setdefault(table, []).append({key: value for key, value in row.items() if value is not None})
        self._origins.setdefault(table, []).append((origin, keys or {}))

    def _free(self, table: str, name: str) -> str:
        free = free_name(name, self._taken[table])
        self._taken[table].add(free)
        return free

    def _edges(self, piece: Piece) -> dict[str, float]:
        edges = {"x0": piece.foot[0], "x1": piece.foot[1], "y0": piece.bottom, "y1": piece.top}
        for key, foot, head in zip(("x0_top", "x1_top"), piece.foot, piece.head, strict=True):
            if head != foot:
                edges[key] = head
        if self.geometry == "solid":
            front, back = piece._replace(length=piece.length or section.size(self._shape, "length")).ends
            edges |= {"z0": front, "z1": back}
        return {key: value + 0.0 for key, value in edges.items()}

    def _add_lift(self, number: int, lift: LiftRow, pieces: list[Piece]) -> None:
        place = ("lifts", number)
        values = {key: getattr(lift, own) for key, own in _BLOCK_KEYS.items()}
        names = [lift.name, *(self._free("blocks", lift.name) for _ in pieces[1:])]
        for name, piece in zip(names, pieces, strict=True):
            member = {"member": piece.member, "across": self._across(piece)}
            steel, places = self._steel(number, lift, piece.member)
            self._add("blocks", {**values, "name": name, **self._edges(piece), **member, **steel}, place, _BLOCK_KEYS)
            self._elsewhere |= {("blocks", len(self.tables["blocks"]) - 1, key): own for key, own in places.items()}
            self.lift_of_block[name] = number
            if lift.date:
                self._add_covers(place, lift, name)
        for name in self._jointed_blocks(number, names):
            for z in self._joint_places(name):
                self._add("joints", {"block": name, "z": z, "loss": self._shape.joint_loss}, ("shape",), _JOINT_KEYS)
        if lift.date:
            self._add_probes(number, lift, pieces[0])

    def _steel(self, number: int, lift: LiftRow, member: str) -> tuple[dict[str, Any], dict[str, KeyPath]]:
        """The bars and their cover in a member of a lift, and the cell of each. A member's own replace the lift's."""
        rows: list[tuple[KeyPath, LiftRow | MemberRow]] = [(("lifts", number), lift)]
        rows += [(("members", n), row) for n, row in enumerate(self.structure.members) if row.name == member]
        values: dict[str, Any] = {}
        places: dict[str, KeyPath] = {}
        for key, (path, row) in product(("bars", "bar_cover"), rows if lift.date else ()):
            if getattr(row, key) is not None or key not in places:
                values[key], places[key] = getattr(row, key), (*path, key)
        return values, places

    def _add_covers(self, place: KeyPath, lift: LiftRow, block: str) -> None:
        for side, cover, days in (
            ("sides", "form", "stripping_age"),
            ("bottom", "form", "stripping_age"),
            ("top", "curing", "curing_days"),
        ):
            face = {"block": block, "side": side}
            self._add("surfaces", {**face, "cover": getattr(lift, cover)}, place, {"cover": cover})
            self._add("surfaces", {**face, "cover": _BARE, "age": getattr(lift, days)}, place, {"age": days})

    def _add_probes(self, number: int, lift: LiftRow, piece: Piece) -> None:
        """In the middle of the longest panel: at the core, and under the nearest face that is open to the air."""
        ends = [-section.size(self._shape, "length") / 2, *section.joint_places(self.structure)]
        panels = list(zip(ends, [*ends[1:], -ends[0]], strict=True))
        front, back = max(panels, key=lambda panel: (round(panel[1] - panel[0], 6), -abs(sum(panel))))
        z, (x, y) = round((front + back) / 2, 6), piece.middle()
        is_disc = self.geometry == "ring" and piece.foot[0] == 0
        self.add_probe(lift.name, number, 0.0 if is_disc else x, y, z)

        depth, (left, right) = min(PROBE_DEPTH, piece.thickness / 4), piece.span(y)
        if piece.width * (1 + is_disc) <= piece.top - piece.bottom or (piece.bottom > 0 and not self._is_top(piece)):
            x = right - depth if self.geometry == "ring" else left + depth
        else:
            x, y = self._open_top(piece), piece.top - depth
        self.add_probe(say("{lift}, surface", lift=lift.name), number, round(x, 6), round(y, 6), z)

    def _is_top(self, piece: Piece) -> bool:
        return piece.top >= section.height_of(self._shape) - section.HAIR

    def _open_top(self, piece: Piece) -> float:
        """The middle of the widest stretch of a piece's top on which nothing will stand."""
        standing = [one.foot for lift in self.pieces for one in lift if abs(one.bottom - piece.top) < 1e-6]
        edges = [piece.head[0], *sorted(x for span in standing for x in span), piece.head[1]]
        left, right = max(zip(edges[::2], edges[1::2], strict=True), key=lambda gap: gap[1] - gap[0])
        return (left + right) / 2 if right - left > piece.thickness else sum(piece.head) / 2

    def _ground(self) -> Piece:
        reach, (left, right) = self.site.reach, section.pieces_of(self._shape)[0].foot
        span = 0.0 if self.geometry == "ring" else left - reach, right + reach
        return Piece(-reach, 0.0, span, span, length=section.size(self._shape, "length") + 2 * reach)

    def _add_ground(self) -> None:
        """Its far sides are on rollers and pass no heat, as if it went on for ever."""
        shape, place, edges = self._shape, ("shape", "ground"), self._edges(self._ground())
        name = self._free("blocks", say("ground", context="name in a template"))
        row = {"name": name, "material": shape.ground, **edges, "temperature": self.site.temperature, "spt": shape.spt}
        self._add("blocks", {**row, "role": "ground"}, ("shape",), _GROUND_KEYS)
        for side in ("sides", "bottom"):
            self._add("surfaces", {"block": name, "side": side, "film": 0.0}, place)
        if self.geometry == "plane" or self.structure.analysis.stress == "none":
            return
        for side in ("right",) if self.geometry == "ring" else ("left", "right", "front", "back"):
            self._add("supports", {"block": name, "side": side, "type": "roller"}, place)
        self._add("supports", {"block": name, "side": "bottom", "type": "fixed"}, place)
