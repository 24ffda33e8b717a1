"""A structure: the declaration of its tables."""

from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Final, Literal, NamedTuple

from xlthermal.cad import Contents
from xlthermal.codes.covers import COVERS
from xlthermal.codes.grounds import GROUNDS
from xlthermal.codes.mix_table import Mix, OwnConstant
from xlthermal.pour.case import cad_table
from xlthermal.pour.case import tables as pour
from xlthermal.pour.case.analysis_table import LONGEST, TEMPERATURE, Ambient
from xlthermal.pour.case.material import AdiabaticTest, Material
from xlthermal.pour.case.properties import PropertyRow
from xlthermal.pour.case.study_table import Sampling, Variation
from xlthermal.schema import CaseSheet, Document, Key, Row, columns, declarations, table_with
from xlthermal.text import Text

STRUCTURE: Final = "structure"
MODEL: Final = "model"
USUAL_LOSS = 50.0  # %

_WALLS = ("wall", "abutment")
_ON_FOOTING = (*_WALLS, "pier")
_IN_MM = Text("is it in mm? Name that unit")
_THIN: dict[str, Any] = {"least": 0.1, "most": 20, "advice": _IN_MM}
_WIDE: dict[str, Any] = {"least": 0.1, "most": 200, "advice": _IN_MM}
_TALL: dict[str, Any] = {"least": 0.05, "most": 100, "advice": _IN_MM}
_IF_CAST: dict[str, Any] = {"when": ("date",), "needed": True}
_BARS = columns(pour.BlockRow)["bars"].key
_BAR_COVER = replace(columns(pour.BlockRow)["bar_cover"].key, when=())


def _of(*types: str, needed: bool = True) -> dict[str, Any]:
    return {"when": ("type", *types), "needed": needed}


class _AnalysisTable(Row):
    table, japanese, many, upright = "analysis", pour.Analysis.japanese, False, True
    about = Text("The code, and the limits to check.")
    sheet = CaseSheet(Text("xlthermal: structure"), new_pages=("mixes",))


# fmt: off
_OWN_KEYS: dict[str, Any] = {
    "kind": (Annotated[Literal["structure"], Key("種類", "", Text("Kind of case"), choices={STRUCTURE: "構造物"})], STRUCTURE),
    "duration": (Annotated[float | None, Key("解析期間", "day", Text("Time from the first casting to the end"),
        least=0.1, most=LONGEST, blank=Text("through the first winter"))], None),
    "stress": (Annotated[Literal["fem", "none"], Key("応力解析", "", Text("fem: finite elements; none: temperature only"),
        choices={"none": "なし", "fem": "FEM"})], "fem"),
}
# fmt: on
_MADE_KEYS = ("geometry", "start")


def _analysis() -> Any:
    """A pour's table, so that whatever a pour can be asked, a structure can too."""
    keys = {
        name: _OWN_KEYS.get(name, own) for name, own in declarations(pour.Analysis).items() if name not in _MADE_KEYS
    }
    mesh = columns(pour.Analysis)["mesh"]  # in a pour it depends on the geometry, which a structure does not ask for
    keys["mesh"] = Annotated[Literal["normal", "fine"], replace(mesh.key, when=())], mesh.default
    return table_with(keys, like=_AnalysisTable, module=__name__)


if TYPE_CHECKING:
    Analysis = pour.Analysis
else:
    Analysis = _analysis()


# fmt: off
class ShapeRow(Row):
    table, japanese, many, upright = "shape", "構造寸法", False, True
    about = Text("The dimensions on the drawing.")

    type: Annotated[Literal["wall", "abutment", "culvert", "pier", "slab", "tank", "model"], Key("構造形式", "", Text("What is built"),
        choices={"wall": "壁", "abutment": "橋台", "culvert": "ボックスカルバート", "pier": "橋脚", "slab": "スラブ", "tank": "タンク",
                 "model": "3Dモデル"})]
    file: Annotated[str | None, replace(cad_table.FILE, **_of(MODEL))] = None
    elements: Annotated[str | None, replace(cad_table.ELEMENTS, **_of(MODEL, needed=False))] = None
    length: Annotated[float | None, Key("延長", "m", Text(
        "Along the member, between movement joints. In a pier, the footing's; blank if that is round"
    ), **_WIDE, usual=(1, 60), **_of(*_ON_FOOTING, "culvert", "slab", needed=False))] = None
    ground: Annotated[str, Key("地盤", "", Text("clay, sand, gravel, soft_rock or rock; or a name from materials"),
        offers=GROUNDS.offered)]
    spt: Annotated[float | None, Key("N値", "", Text("SPT count of a built-in ground, for its modulus"),
        least=1, most=300)] = None
    ground_level: Annotated[float | None, Key("地盤面の高さ", "m", Text("The ground's surface above the model's lowest point"),
        least=0, most=500, advice=_IN_MM, blank=Text("the underside of the first new lift"), **_of(MODEL, needed=False))] = None
    width: Annotated[float | None, Key("幅", "m", Text("Across the slab"), **_WIDE, **_of("slab"))] = None
    inner_width: Annotated[float | None, Key("内空幅", "m", Text("Between the walls"),
        **_WIDE, usual=(0.5, 20), **_of("culvert"))] = None
    inner_height: Annotated[float | None, Key("内空高", "m", Text("From the floor to the roof"),
        **_TALL, usual=(0.5, 15), **_of("culvert"))] = None
    inner_diameter: Annotated[float | None, Key("内径", "m", Text("Inside the wall"), **_WIDE, **_of("tank"))] = None
    footing_width: Annotated[float | None, Key("底版幅", "m", Text("Across the footing; its diameter, if it is round"),
        **_WIDE, usual=(0.5, 40), **_of(*_ON_FOOTING))] = None
    footing_height: Annotated[float | None, Key("底版厚", "m", Text("Thickness of the footing or the base slab"),
        **_THIN, usual=(0.2, 6), **_of(*_ON_FOOTING, "culvert", "tank"))] = None
    toe: Annotated[float | None, Key("つま先長", "m", Text("From the footing's edge to the wall's front, or a tank's outside"),
        least=0, most=50, advice=_IN_MM, blank=Text("a wall is centred, and a tank has none"),
        **_of(*_WALLS, "tank", needed=False))] = None
    thickness: Annotated[float | None, Key("壁厚", "m", Text("Of the wall at its foot, or of a rectangular column"),
        **_THIN, usual=(0.2, 6), **_of(*_ON_FOOTING, "culvert", "tank", needed=False))] = None
    top_thickness: Annotated[float | None, Key("天端厚", "m", Text("At the top, if the back or a tank's outside tapers"),
        **_THIN, blank=Text("upright"), **_of(*_WALLS, "tank", needed=False))] = None
    column_length: Annotated[float | None, Key("柱の長さ", "m", Text("Of a rectangular column, along the footing's length"),
        **_WIDE, **_of("pier", needed=False))] = None
    diameter: Annotated[float | None, Key("柱の直径", "m", Text("Of a round column, in place of its thickness and length"),
        **_THIN, **_of("pier", needed=False))] = None
    height: Annotated[float | None, Key("高さ", "m", Text("Of the wall or the column above the footing; a slab's thickness"),
        **_TALL, **_of(*_ON_FOOTING, "slab", "tank"))] = None
    parapet_thickness: Annotated[float | None, Key("胸壁厚", "m", Text("The parapet is flush with the back"),
        **_THIN, **_of("abutment"))] = None
    parapet_height: Annotated[float | None, Key("胸壁高", "m", Text("Above the wall"), **_THIN, **_of("abutment"))] = None
    roof_thickness: Annotated[float | None, Key("頂版厚", "m", Text("Thickness of the roof slab"),
        **_THIN, usual=(0.2, 4), **_of("culvert"))] = None
    haunch: Annotated[float | None, Key("ハンチ", "m", Text("Each leg of the haunches in the four corners"),
        least=0, most=5, advice=_IN_MM, blank=Text("no haunches"), **_of("culvert", needed=False))] = None
    floor_haunch: Annotated[float | None, Key("下ハンチ", "m", Text("If those at the floor differ; 0 for none"),
        least=0, most=5, advice=_IN_MM, **_of("culvert", needed=False))] = None
    joint_spacing: Annotated[float | None, Key("誘発目地の間隔", "m", Text("Between induced joints, in the lifts above the footing"),
        least=1, most=200, advice=_IN_MM, blank=Text("no joints"), **_of(*_WALLS, "culvert", "slab", MODEL, needed=False))] = None
    joint_loss: Annotated[float, Key("断面欠損率", "%", Text("The share of the section that a joint takes away"),
        least=5, most=100, usual=(20, 75), advice=Text("give 50, not 0.5"), when=("joint_spacing",))] = USUAL_LOSS


class LiftRow(Row):
    table, japanese = "lifts", "リフト"
    about = Text("From the bottom up. The heights add up to the structure's.")

    name: Annotated[str, Key("名前", "", Text("The lift's name"))]
    height: Annotated[float, Key("高さ", "m", Text("Height of this lift"), **_TALL)]
    date: Annotated[datetime | None, Key("打込み日時", "", Text("Date and time of placing, as 2026-04-01 10:00"),
        blank=Text("old concrete or ground"))] = None
    mix: Annotated[str, Key("配合名", "", Text("A name from mixes"))]
    form: Annotated[str | None, Key("型枠", "", Text("On the sides and the soffit; join layers by +"),
        offers=COVERS.offered, **_IF_CAST)] = None
    stripping_age: Annotated[float | None, Key("脱型材齢", "day", Text("The sides are bare from this age"),
        least=0, most=365, usual=(1, 60), **_IF_CAST)] = None
    curing: Annotated[str | None, Key("養生", "", Text("On the top; join layers by +"), offers=COVERS.offered, **_IF_CAST)] = None
    curing_days: Annotated[float | None, Key("養生日数", "day", Text("The top is bare from this age"),
        least=0, most=365, usual=(0, 60), **_IF_CAST)] = None
    placing_temperature: Annotated[float | None, Key("打込み温度", "°C", Text("Temperature when placed, or on day 0"),
        **TEMPERATURE, blank=Text("found from the air temperature, if a design code is chosen"))] = None
    bars: Annotated[str | None, _BARS] = None
    bar_cover: Annotated[float | None, _BAR_COVER] = None


class MemberRow(Row):
    table, japanese = "members", "部材"
    about = Text("Bars that are given for a member here replace those of its lifts.")

    name: Annotated[Literal["footing", "wall", "stem", "parapet", "roof", "column", "slab"] | str, Key("名前", "", Text(
        "Which member. In a model, the name of a solid"
    ),
        choices={name.en: name.ja for name in pour.MEMBER_NAMES.values()})]
    bars: Annotated[str | None, _BARS] = None
    bar_cover: Annotated[float | None, _BAR_COVER] = None
    across: Annotated[Literal["x", "y", "z"] | None, replace(columns(pour.BlockRow)["across"].key, help=Text(
        "In a model: the direction of the member's thickness, in the report's axes. A slab has y"
    ))] = None
# fmt: on


AS_IN_A_POUR: tuple[type[Row], ...] = (
    Ambient,
    Mix,
    Material,
    AdiabaticTest,
    PropertyRow,
    OwnConstant,
    Variation,
    Sampling,
)
_OWN: tuple[type[Row], ...] = (Analysis, Ambient, ShapeRow, Mix, LiftRow, MemberRow)
TABLES: dict[str, type[Row]] = {table.table: table for table in (*_OWN, *AS_IN_A_POUR)}
REQUIRED_TABLES = ("analysis", "ambient", "shape", "lifts")

LABELS = {
    ("analysis", "title"): "Project",
    ("analysis", "code"): "Design code",
    ("analysis", "aim"): "Judge cracks by",
    ("analysis", "target_index"): "Target crack index",
    ("analysis", "width_limit"): "Crack width limit",
    ("ambient", "temperature"): "Constant temperature",
    ("ambient", "file"): "Weather file",
    ("shape", "file"): "Model file",
    ("shape", "spt"): "SPT count",
    ("shape", "joint_spacing"): "Induced joint spacing",
    ("shape", "joint_loss"): "Section lost at a joint",
    ("mixes", "cement"): "Cement content",
    ("mixes", "water_cement"): "Water/cement",
    ("mixes", "strength"): "Specified strength",
    ("mixes", "expansive"): "Expansive additive",
    ("lifts", "date"): "Cast on",
    ("lifts", "stripping_age"): "Strip at",
    ("lifts", "curing_days"): "Cure for",
    ("lifts", "placing_temperature"): "Placed at",
}
"""What the English page calls a key, where that is more than the key in plain words. Files hold these."""


class ModelFile(NamedTuple):
    path: Path
    contents: Contents


@dataclass(frozen=True)
class Structure(Document):
    declared = TABLES

    analysis: Analysis
    ambient: Ambient
    shape: ShapeRow
    lifts: tuple[LiftRow, ...]
    members: tuple[MemberRow, ...] = ()
    mixes: tuple[Mix, ...] = ()
    materials: tuple[Material, ...] = ()
    tests: tuple[AdiabaticTest, ...] = ()
    properties: tuple[PropertyRow, ...] = ()
    constants: tuple[OwnConstant, ...] = ()
    study: tuple[Variation, ...] = ()
    sampling: Sampling | None = None
    model: ModelFile | None = None
    """From `shape.file`."""

    @property
    def start(self) -> datetime:
        return min(lift.date for lift in self.lifts if lift.date)

    def tables(self) -> dict[str, Any]:
        """A form lists every member. One with nothing beside its name is left out."""
        tables = super().tables()
        members = [row for row in tables.pop("members", ()) if len(row) > 1]
        return {**tables, "members": members} if members else tables

    def day_of(self, lift: LiftRow) -> float:
        return ((lift.date or self.start) - self.start).total_seconds() / 86400
