"""The table that ties a pour's blocks to the solids of a CAD file."""

from typing import Annotated

from xlthermal.schema import Key, Row
from xlthermal.text import Text

# fmt: off
FILE = Key("モデルファイル", "", Text("A STEP or IFC file with z up. The path starts from the folder of this case"))
ELEMENTS = Key("部材の選択", "", Text("The names or GlobalIds to take, separated by commas. xlthermal inspect lists them"),
    blank=Text("all the solids"))


class CadRow(Row):
    table, japanese, many, upright = "cad", "CADモデル", False, True
    about = Text(
        "Written by convert --expand for a structure of type model. Each block is then one solid in one lift, and its "
        "edges are only the box around it."
    )

    file: Annotated[str, FILE]
    elements: Annotated[str | None, ELEMENTS] = None
    levels: Annotated[str, Key("リフト天端", "", Text("The top of each lift above the lowest point, in m, separated by commas"))]
    ground_level: Annotated[float, Key("地盤面の高さ", "m", Text("The ground's surface above the lowest point"),
        least=0, most=500)] = 0.0
    reach: Annotated[float, Key("地盤の範囲", "m", Text("How far the ground reaches below the solids and beyond them"),
        least=1, most=1000)]
# fmt: on
