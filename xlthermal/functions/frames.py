"""Functions for plane frames."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np

from xlthermal.arrays import Array
from xlthermal.functions import frame_tables as tables
from xlthermal.functions.arguments import CellError, Grid, Many, One, Records, Word, out_of_range
from xlthermal.functions.declaration import Example, Step, declare
from xlthermal.functions.frame_tables import Rows
from xlthermal.functions.sources import THESIS
from xlthermal.text import Text, say

SUBJECT = Text("Frames", "骨組解析")
_HEADERS = {
    "displacements": ["id", "ux (mm)", "uy (mm)", "rotation"],
    "forces": ["id", "axial (kN)", "shear from", "moment from", "shear to", "moment to", "moment mid"],
    "reactions": ["id", "x (kN)", "y (kN)", "moment (kN·m)"],
    "walls": ["id", "shear (kN)", "stress (N/mm²)"],
    "shape": ["x", "y", "moved x", "moved y"],
}
_SHARES = np.linspace(0, 1, 4)


def _steps(nodes: Rows, members: Rows, loads: Rows | None, walls: Rows | None, **_: object) -> Iterator[Step]:
    frame = tables.solved(nodes, members, loads, walls)
    yield Step("reactions in x", round(frame.reactions[:, 0].sum(), 6), "kN", "their sum, which balances the loads")
    yield Step("reactions in y", round(frame.reactions[:, 1].sum(), 6), "kN", "likewise")
    forces = frame.member_forces()
    for number in np.argsort(-abs(forces[:, 0]), kind="stable")[:3]:
        name, (start, end) = members[number]["id"], frame.members.ends[number]
        stretch = (frame.displacements[end] - frame.displacements[start])[:2] @ (
            frame.places[end] - frame.places[start]
        )
        free, stiffness, length = frame.members.strain[number], frame.members.axial[number], frame.lengths[number]
        formula = f"EA (strain − α ΔT) = {stiffness:.6g} × ({stretch / length**2:.6g} − ({free:.6g}))"
        yield Step(f"{name}: mean axial force", stiffness * (stretch / length**2 - free), "kN", formula)


# fmt: off
@declare(
    "XT_FRAME", Text("A plane frame under temperature and load", "温度と荷重を受ける平面骨組の解析"),
    tables.NODES, tables.MEMBERS, tables.LOADS,
    Word("output", "", Text("displacements, forces, reactions, walls or shape", "displacements・forces・reactions・walls・shape"),
         "displacements", choices=tuple(_HEADERS)),
    tables.WALLS, One("scale", "", Text("How much shape magnifies", "shape の変形の倍率"), 100.0, least=0, most=1e6),
    equation="K u = loads + thermal loads", steps=_steps, unit="",
    source=f"The stiffness method with Timoshenko beams, as used in {THESIS}, chapter 5",
    notes="Each output has a header. Rotations and reactions are anticlockwise. `forces` are in kN and kN·m: tension is "
    "positive, and so is a sagging moment, seen with `from` on the left. `shape` is one line for an XY chart. A wall "
    "is a plane-stress panel with a Poisson's ratio of 0.2, joined at its corners only. All is elastic and of first "
    "order: there is no cracking, no buckling and no rigid zone, and a brace takes compression too.",
    example=Example(
        ([["a", 0, 0, "fixed"], ["b", 10, 0, None]], [["beam", "a", "b", 205000, 0.01, 0.0001, None, 1.2e-5, 30, 10]]),
        [["id"], ["a", 0, 0, 0], ["b", 3.6, -6, -0.0012]], "a free cantilever: α ΔT L, α θ L² / 2 and α θ L"),
)
def _frame(nodes: Rows, members: Rows, loads: Rows | None, output: str, walls: Rows | None, scale: float) -> Grid:
    from xlthermal.building.frame import walk

    frame = tables.solved(nodes, members, loads, walls)
    if output == "shape":
        places, moved = frame.deflected(_SHARES)
        both = np.concatenate([places, places + scale * moved], axis=2)
        pieces = [both[member][:: 1 if is_forward else -1] for member, is_forward in walk(frame.members.ends)]
        return [_HEADERS[output], *np.vstack([pieces[0][:1], *(piece[1:] for piece in pieces)]).tolist()]
    if output == "walls":
        if not walls:
            raise CellError("walls", say("the frame has none", "耐震壁がありません"))
        stresses = frame.wall_shears / frame.wall_widths / [1000 * row["thickness"] for row in walls]
        rows, values = walls, np.column_stack([frame.wall_shears, stresses])
    elif output == "forces":
        rows, values = members, frame.member_forces().round(9)
    else:
        rows, values = nodes, frame.reactions.round(9) if output == "reactions" else frame.displacements * (1000, 1000, 1)
    listed = zip(rows, values.tolist(), strict=True)
    return [_HEADERS[output], *([row["id"], *own] for row, own in listed if output != "reactions" or row["support"] != "none")]


def _properties(name: str, rows: Rows | None, storeys: int) -> list[list[Any]]:
    """For each storey."""
    if rows is None or len(rows) not in (1, storeys):
        raise CellError(name, say(f"give one row, or one for each of {storeys} storeys", f"1 行、または {storeys} 層分の行が必要です"))
    return [["" if value is None else value for value in row.values()] for row in rows] * (storeys // len(rows))


def _node(line: int, level: int) -> str:
    return f"X{line}Y{level}"


def _optional(name: str, help: Text, fields: tuple[Any, ...] = tables.SECTION) -> Records:
    return Records(name, "", help, None, fields=fields)


_SPAN: dict[str, Any] = {"least": 0.01, "most": 200, "advice": "it is in m"}


@declare(
    "XT_FRAME_LAYOUT", Text("The tables of a regular frame, for XT_FRAME", "XT_FRAME に渡す整形な骨組の表"),
    Many("bays", "m", Text("Width of each bay, from the left", "各スパンの長さ（左から）"), **_SPAN),
    Many("storeys", "m", Text("Height of each storey, from the ground", "各層の階高（下から）"), **_SPAN),
    Word("output", "", Text("nodes, members or walls", "nodes・members・walls"), choices=("nodes", "members", "walls")),
    _optional("columns", Text("A member's columns from modulus on: one row, or one a storey", "柱の諸元（ヤング係数以降）。1 行か層ごと")),
    _optional("beams", Text("Likewise, for the beams above each storey", "各層の上の梁の諸元")),
    _optional("foundation", Text("One row, for foundation beams on pinned bases. Blank: fixed bases",
        "基礎梁の諸元（柱脚はピン支持）。空欄なら柱脚固定")),
    _optional("braces", Text("Likewise, for X braces", "X 形ブレースの諸元")),
    _optional("walls", Text("Modulus, thickness, expansion, temperature change",
        "耐震壁のヤング係数、壁厚、線膨張係数、温度変化"), tables.PANEL),
    Many("filled_bays", "", Text("The bays that have the braces or walls, counted from 1",
        "ブレース・耐震壁のあるスパンの番号（1 から）"), None, least=1),
    equation="a node at every crossing", unit="", source=f"Frames as in {THESIS}, chapter 5",
    notes="Nodes are named X0Y0 from the bottom left. Columns are C, beams G, braces V and walls W, then the line or bay, "
    "F, and the storey: C0F1, G1F1.",
    example=Example(([[8, 6]], 4, "nodes"), [["id", "x", "y"], ["X0Y0", 0, 0], ["X1Y0", 8, 0], ["X2Y0", 14, 0]], "by hand"),
)
def _layout(bays: Array, storeys: Array, output: str, filled_bays: Array | None, **given: Rows | None) -> Grid:
    lines, levels = range(len(bays) + 1), range(1, len(storeys) + 1)
    if 3 * len(lines) * len(levels) > tables.MOST_ROWS:
        raise out_of_range("bays", say("the frame is too large", "架構が大きすぎます"))
    filled = [] if filled_bays is None else sorted(set(filled_bays.tolist()))
    if not set(filled) <= set(lines) or bool(filled) != bool(given["braces"] or given["walls"]):
        cause = say(f"braces or walls go with bays numbered 1 to {len(bays)}",
            f"ブレース・耐震壁と、1〜{len(bays)} のスパン番号は組で入力します")
        raise CellError("filled_bays", cause)
    rows: Grid = [[field.name for field in {"nodes": tables.NODES, "members": tables.MEMBERS, "walls": tables.WALLS}[output].fields]]
    if output == "nodes":
        x, y, base = np.cumsum([0, *bays]), np.cumsum([0, *storeys]), "pinned" if given["foundation"] else "fixed"
        return rows + [[_node(i, j), x[i], y[j], "" if j else base] for j, i in product((0, *levels), lines)]
    places = list(product(levels, map(int, filled)))
    if output == "walls":
        wall = _properties("walls", given["walls"], len(storeys))
        return rows + [[f"W{i}F{j}", _node(i - 1, j - 1), _node(i, j - 1), _node(i, j), _node(i - 1, j), *wall[j - 1]] for j, i in places]
    column, beam = (_properties(name, given[name], len(storeys)) for name in ("columns", "beams"))
    rows += [[f"C{i}F{j}", _node(i, j - 1), _node(i, j), *column[j - 1]] for j, i in product(levels, lines)]
    rows += [[f"G{i}F{j}", _node(i - 1, j), _node(i, j), *beam[j - 1]] for j, i in product(levels, lines[1:])]
    if given["foundation"]:
        rows += [[f"G{i}F0", _node(i - 1, 0), _node(i, 0), *_properties("foundation", given["foundation"], 1)[0]] for i in lines[1:]]
    for (j, i), (mark, foot) in product(places if given["braces"] else (), (("a", 1), ("b", 0))):
        brace = _properties("braces", given["braces"], len(storeys))[j - 1]
        rows.append([f"V{i}F{j}{mark}", _node(i - foot, j - 1), _node(i - 1 + foot, j), *brace])
    return rows
