"""The template workbooks. The files in ``workbooks/`` are made from these."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from xlthermal.report.live_sheet import pour_template
from xlthermal.report.templates import (
    ambient,
    creep,
    frames,
    hand_check,
    hydration,
    loads,
    members,
    pipes,
    ring,
    slab,
    study,
    walls,
)
from xlthermal.text import Language, Text


class Template(NamedTuple):
    about: Text
    build: Callable[[Language], bytes]


TEMPLATES = {
    "wall": Template(
        Text("A 1.0 m wall on a footing, stripped after two days", "基礎上の壁（厚さ1.0 m、材齢2日で脱型）"),
        partial(pour_template, walls.WALL_FORM),
    ),
    "wall-daily-swing": Template(
        Text(
            "A wall in Matsumoto in April, under the daily swing of the air",
            "外気温の日変動を受ける壁（松本、4月）",
        ),
        partial(pour_template, walls.DAILY_SWING_FORM),
    ),
    "study": Template(Text("What would stop the wall from cracking", "壁のひび割れ対策の比較検討"), study.build),
    "hydration-tests": Template(
        Text("Two walls with heat and strength that depend on temperature", "発熱と強度の温度依存性を考慮した壁"),
        hydration.build,
    ),
    "pipe-cooling": Template(
        Text("A slab with cooling pipes at two spacings", "パイプクーリングを行うスラブ（2種類の間隔）"), pipes.build
    ),
    "ring": Template(Text("A ring wall on rock, by FEM and by CP", "岩盤上の環状壁（FEMとCP法）"), ring.build),
    "slab-3d": Template(
        Text("A slab on ground as a solid, with FEM stress", "地盤上のスラブ（3次元FEM応力解析）"), slab.build
    ),
    "ambient": Template(
        Text("Air temperature from latitude, elevation and month", "緯度・標高・月から求める外気温"), ambient.build
    ),
    "hand-check": Template(
        Text("One step of the CP method in plain formulas", "CP法の1ステップの手計算による確認"), hand_check.build
    ),
    "creep": Template(
        Text("Creep under loading, unloading and reloading", "載荷・除荷・再載荷によるクリープ"), creep.build
    ),
    "member-temperature": Template(
        Text("A roof slab with no, inside and outside insulation", "屋根スラブの温度（無断熱・内断熱・外断熱）"),
        members.build_slab,
    ),
    "section-temperature": Template(
        Text("A roof beam painted in cells", "セルに描いた屋根の梁の温度"), members.build_beam
    ),
    "steel-frame": Template(
        Text("Three steel frames, 100 m long, in winter", "長さ100 m の鉄骨架構3例（冬期）"),
        partial(frames.build, "steel"),
    ),
    "rc-frame": Template(
        Text("Four concrete frames in summer", "鉄筋コンクリート架構4例（夏期）"), partial(frames.build, "concrete")
    ),
    "load-combination": Template(
        Text("100-year temperatures, load factors and combinations", "100年再現期待値・荷重係数・荷重の組合せ"),
        loads.build,
    ),
}
