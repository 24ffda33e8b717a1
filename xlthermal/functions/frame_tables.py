"""The tables that describe a plane frame, and how they become one."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from xlthermal.functions.arguments import CellError, One, Records, Word, out_of_range
from xlthermal.text import Text, fold, say

if TYPE_CHECKING:
    from xlthermal.building.frame import Frame, Members, Walls

Rows = list[dict[str, Any]]

MOST_ROWS = 20_000
SUPPORTS = {
    "fixed": (True, True, True),
    "pinned": (True, True, False),
    "roller": (False, True, False),
    "none": (False,) * 3,
}
_PINS = {"none": (True, True), "from": (False, True), "to": (True, False), "both": (False, False)}
_KN = 1000.0  # kN/m² in one N/mm²

# fmt: off
_ID, _NODE = Word("id", "", Text("A name", "名前")), Text("A node's id", "節点の ID")
_PLACE: dict[str, Any] = {"least": -2000, "most": 2000, "advice": "it is in m"}
_MODULUS = One("modulus", "N/mm²", Text("Elastic modulus", "ヤング係数"), least=1, most=1e12)
_HEAT = (
    One("expansion", "1/K", Text("Thermal expansion", "線膨張係数"), least=0, most=1e-3),
    One("temperature_change", "K", Text("From the temperature at construction", "基準温度からの温度変化"), least=-2000, most=2000),
)
SECTION = (
    _MODULUS, One("area", "m²", Text("Area", "断面積"), above=0, most=1e9),
    One("inertia", "m⁴", Text("Second moment; 0 for a brace", "断面2次モーメント。ブレースは 0"), least=0, most=1e9),
    One("shear_area", "m²", Text("Blank: no shear deformation", "せん断断面積。空欄ならせん断変形なし"), None, least=0, most=1e9),
    *_HEAT,
    One("gradient", "K/m", Text("Positive if the top is warmer, seen with from on the left", "温度勾配。始端を左に見て上側が高温なら正"),
        0.0, least=-1e5, most=1e5),
    One("shear_modulus", "N/mm²", Text("Blank: modulus / 2.6", "せん断弾性係数。空欄ならヤング係数 / 2.6"), None, least=0.1, most=1e12),
    Word("pins", "", Text("Ends that take no moment: from, to or both", "ピン接合の端部 from・to・both"), "none", choices=tuple(_PINS)),
)
PANEL = (_MODULUS, One("thickness", "m", Text("Thickness", "壁厚"), above=0, most=10, advice="it is in m"), *_HEAT,
         One("shear_factor", "", Text("On the shear stiffness, for cracks or openings. Blank: 1", "せん断剛性低下率。空欄なら 1"),
             1.0, least=0.001, most=1))
NODES = Records("nodes", "", Text("Rows of id, x, y (m), support", "ID、x、y (m)、支持条件の行"), fields=(
    _ID, One("x", "m", Text("To the right", "右向き"), **_PLACE), One("y", "m", Text("Up", "上向き"), **_PLACE),
    Word("support", "", Text("fixed, pinned, roller (held in y), or blank", "fixed・pinned・roller（y 方向を拘束）または空欄"),
         "none", choices=tuple(SUPPORTS))))
MEMBERS = Records("members", "", Text(
    "Rows of id, from, to, modulus, area (m²), inertia (m⁴), shear area, expansion, temperature change; then perhaps "
    "gradient, shear modulus, pins",
    "ID、始端、終端、ヤング係数、断面積 (m²)、断面2次モーメント (m⁴)、せん断断面積、線膨張係数、温度変化、（温度勾配、"
    "せん断弾性係数、ピン）の行"),
    fields=(_ID, Word("from", "", _NODE), Word("to", "", _NODE), *SECTION))
LOADS = Records("loads", "",
    Text("Rows of node or line, id, force in x, force in y, moment", "node か line、ID、x 方向、y 方向、モーメントの行"),
                None, fields=(
    Word("kind", "", Text("node, or line for a load per metre of a member", "node（節点荷重）か line（部材の等分布荷重）"),
        choices=("node", "line")),
    Word("id", "", Text("Of the node or the member", "節点または部材の ID")),
    One("x", "", Text("kN or kN/m, to the right", "右向き（kN か kN/m）"), 0.0, least=-1e9, most=1e9),
    One("y", "", Text("kN or kN/m, upwards; weight is negative", "上向き（kN か kN/m）。自重は負"), 0.0, least=-1e9, most=1e9),
    One("moment", "", Text("kN·m on a node, anticlockwise", "節点の反時計回りのモーメント (kN·m)"), 0.0, least=-1e9, most=1e9)))
WALLS = Records("walls", "", Text(
    "Rows of id, four corner nodes, modulus, thickness, expansion, temperature change",
        "ID、四隅の節点、ヤング係数、壁厚、線膨張係数、温度変化の行"),
    None, fields=(_ID, *(Word(f"corner{n}", "", _NODE) for n in range(1, 5)), *PANEL))
JAPANESE = {
    "modulus": "ヤング係数", "area": "断面積", "inertia": "断面2次モーメント", "shear_area": "せん断断面積", "expansion": "線膨張係数",
    "temperature_change": "温度変化", "gradient": "温度勾配", "shear_modulus": "せん断弾性係数", "thickness": "壁厚",
    "shear_factor": "せん断剛性低下率",
}
# fmt: on


def _numbers(table: str, rows: Rows) -> dict[str, int]:
    if len(rows) > MOST_ROWS:
        raise out_of_range(table, say(f"there are more than {MOST_ROWS:,} rows", f"{MOST_ROWS:,} 行を超えています"))
    numbers: dict[str, int] = {}
    for number, row in enumerate(rows):
        if numbers.setdefault(fold(row["id"]), number) != number:
            raise CellError(table, say(f"the id '{row['id']}' is used twice", f"ID '{row['id']}' が重複しています"))
    return numbers


def _find(table: str, known: Mapping[str, int], name: str, among: str) -> int:
    if fold(name) not in known:
        raise CellError(table, say(f"'{name}' is not in {among}", f"'{name}' が {among} にありません"))
    return known[fold(name)]


def _members(rows: Rows, nodes: Mapping[str, int], places: Any, line_loads: Any) -> Members:
    from xlthermal.building.frame import Members

    ends = np.array([[_find("members", nodes, row[end], "nodes") for end in ("from", "to")] for row in rows])
    is_short = np.hypot(*(places[ends[:, 1]] - places[ends[:, 0]]).T) < 1e-6
    if is_short.any():
        name = rows[is_short.argmax()]["id"]
        raise CellError("members", say(f"'{name}' has no length", f"'{name}' の長さが 0 です"))
    columns = [
        (
            _KN * row["modulus"] * row["area"],
            _KN * row["modulus"] * row["inertia"],
            _KN * (row["shear_modulus"] or row["modulus"] / 2.6) * (row["shear_area"] or np.inf),
            row["expansion"] * row["temperature_change"],
            -row["expansion"] * row["gradient"],
        )
        for row in rows
    ]
    axial, bending, shear, strain, curvature = np.array(columns).T
    return Members(
        ends, np.array([_PINS[row["pins"]] for row in rows]), axial, bending, shear, strain, curvature, line_loads
    )


def _walls(rows: Rows, nodes: Mapping[str, int], places: Any) -> Walls:
    from xlthermal.building.frame import Walls

    corners = np.zeros((len(rows), 4), dtype=np.intp)
    for number, row in enumerate(rows):
        own = {
            tuple(places[n].round(6)): n
            for n in (_find("walls", nodes, row[f"corner{k}"], "nodes") for k in range(1, 5))
        }
        (left, bottom), (right, top) = min(own), max(own)
        wanted = [(left, bottom), (right, bottom), (right, top), (left, top)]
        if len(own) < 4 or set(wanted) != set(own):
            raise CellError(
                "walls", say(f"'{row['id']}' is not an upright rectangle", f"'{row['id']}' が長方形ではありません")
            )
        corners[number] = [own[place] for place in wanted]
    membrane = np.array([_KN * row["modulus"] * row["thickness"] for row in rows])
    return Walls(
        corners,
        membrane,
        np.array([row["shear_factor"] for row in rows]),
        np.array([row["expansion"] * row["temperature_change"] for row in rows]),
    )


def solved(nodes: Rows, members: Rows, loads: Rows | None, walls: Rows | None) -> Frame:
    from xlthermal.building.frame import Frame, UnstableError

    known = {"node": _numbers("nodes", nodes), "line": _numbers("members", members)}
    _numbers("walls", walls or [])
    places = np.array([(row["x"], row["y"]) for row in nodes])
    applied = {"node": np.zeros((len(nodes), 3)), "line": np.zeros((len(members), 3))}
    for row in loads or ():
        kind = row["kind"]
        if kind == "line" and row["moment"]:
            raise CellError("loads", say("a line load has no moment", "等分布荷重にモーメントは入力できません"))
        at = _find("loads", known[kind], row["id"], "nodes" if kind == "node" else "members")
        applied[kind][at] += row["x"], row["y"], row["moment"]
    bars, panels = (
        _members(members, known["node"], places, applied["line"][:, :2]),
        _walls(walls or [], known["node"], places),
    )
    try:
        return Frame(places, np.array([SUPPORTS[row["support"]] for row in nodes]), bars, panels, applied["node"])
    except UnstableError as error:
        name = nodes[error.node]["id"]
        cause = say(
            f"the frame is unstable: node '{name}' can {('move in x', 'move in y', 'turn')[error.direction]} with nothing to resist it",
            f"架構が不安定です。節点 '{name}' が抵抗なく{('x 方向に移動', 'y 方向に移動', '回転')[error.direction]}できます",
        )
        raise out_of_range("nodes", cause) from None
