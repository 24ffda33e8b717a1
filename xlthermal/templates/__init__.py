"""The template workbooks. The files in ``workbooks/`` are made from these."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from xlthermal.templates import (
    aci,
    ambient,
    building,
    ciria,
    creep,
    frames,
    hand_check,
    hydration,
    loads,
    members,
    mix,
    pipes,
    ring,
    slab,
    structures,
    study,
    walls,
)
from xlthermal.templates.live_sheet import pour_template
from xlthermal.text import Language, Text


class Template(NamedTuple):
    japanese: str
    about: Text
    build: Callable[[Language], bytes]


def _form(japanese: str, about: Text, tables: Callable[[], structures.Tables]) -> Template:
    return Template(japanese, about, partial(structures.build, tables))


TEMPLATES = {
    "abutment": _form("橋台", Text("One page for an abutment, from its drawing"), structures.abutment),
    "retaining-wall": _form("擁壁", Text("One page for any wall, upright or tapered, on a footing"), structures.wall),
    "culvert": _form("ボックスカルバート", Text("One page for a box culvert"), structures.culvert),
    "pier": _form("橋脚", Text("One page for a rectangular or round pier"), structures.pier),
    "slab": _form("スラブ", Text("One page for a slab on the ground"), structures.slab),
    "tank": _form("タンク", Text("One page for a round tank"), structures.tank),
    "model": _form("3Dモデル", Text("One page for any shape, from a STEP or IFC file"), structures.model),
    "wall": Template(
        "壁",
        Text("A 1.0 m wall on a footing, stripped after two days"),
        partial(pour_template, walls.WALL_FORM),
    ),
    "wall-daily-swing": Template(
        "壁の日変動",
        Text("A wall in Matsumoto in April, under the daily swing of the air"),
        partial(pour_template, walls.DAILY_SWING_FORM),
    ),
    "study": Template("比較検討", Text("What would stop the wall from cracking"), study.build),
    "mix": Template("配合", Text("Six cements side by side, and the tables behind them"), mix.build),
    "ciria": Template(
        "英国ひび割れ照査", Text("Crack width by CIRIA C766, line by line in plain formulas"), ciria.build
    ),
    "aci": Template("米国温度管理計画", Text("A thermal control plan by ACI 301, in US units"), aci.build),
    "hydration-tests": Template(
        "断熱試験", Text("Two walls with heat and strength that depend on temperature"), hydration.build
    ),
    "pipe-cooling": Template("パイプクーリング", Text("A slab with cooling pipes at two spacings"), pipes.build),
    "ring": Template("環状壁", Text("A ring wall on rock, by FEM and by CP"), ring.build),
    "slab-3d": Template("3次元スラブ", Text("A slab on ground as a solid, with FEM stress"), slab.build),
    "ambient": Template("外気温", Text("Air temperature from latitude, elevation and month"), ambient.build),
    "hand-check": Template("手計算", Text("One step of the CP method in plain formulas"), hand_check.build),
    "creep": Template("クリープ", Text("Creep under loading, unloading and reloading"), creep.build),
    "building": Template("建物", Text("Your own building, from its city to its members"), building.build),
    "member-temperature": Template(
        "部材温度", Text("A roof slab with no, inside and outside insulation"), members.build_slab
    ),
    "section-temperature": Template("断面温度", Text("A roof beam painted in cells"), members.build_beam),
    "steel-frame": Template(
        "鉄骨架構", Text("Three steel frames, 100 m long, in winter"), partial(frames.build, "steel")
    ),
    "rc-frame": Template("RC架構", Text("Four concrete frames in summer"), partial(frames.build, "concrete")),
    "load-combination": Template(
        "荷重組合せ", Text("100-year temperatures, load factors and combinations"), loads.build
    ),
}
