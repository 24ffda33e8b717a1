"""A pour case: the declaration of its tables."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import TYPE_CHECKING, Annotated, Any, Final, Literal, NamedTuple

from pydantic import ValidatorFunctionWrapHandler, field_validator

from xlthermal.arrays import Array
from xlthermal.codes.constants import Replacement
from xlthermal.codes.covers import COVERS
from xlthermal.codes.mix_table import Mix, OwnConstant
from xlthermal.concrete.heat import PIPE_VELOCITIES
from xlthermal.pour.case.analysis_table import LONGEST, TEMPERATURE, Ambient
from xlthermal.pour.case.analysis_table import Analysis as Analysis
from xlthermal.pour.case.basis import Basis
from xlthermal.pour.case.cad_table import CadRow
from xlthermal.pour.case.joint_table import Joint
from xlthermal.pour.case.material import AdiabaticTest, Material
from xlthermal.pour.case.properties import PropertyRow
from xlthermal.pour.case.study_table import Sampling, Variation
from xlthermal.schema import Document, Key, Row
from xlthermal.text import Name, Text

if TYPE_CHECKING:
    from xlthermal.pour.case.solids.body import CadModel

ALL: Final = "all"
SIDES: Final = "sides"
"""Every upright face."""

_DAY: dict[str, Any] = {"least": 0, "most": LONGEST}
_COORDINATE: dict[str, Any] = {"least": -1e4, "most": 1e4, "advice": Text("is it in mm? Name that unit")}
_GIVEN = ("factors", "given")
_BENDING: dict[str, Any] = {"least": -5, "most": 5, "usual": (0, 2.5), "when": _GIVEN}
Side = Literal["left", "right", "bottom", "top", "front", "back", "all"]
EVERY = Name(ALL, "すべて")
MEMBER_NAMES = {
    name.en: name
    for name in (
        Name("footing", "底版"),
        Name("wall", "壁"),
        Name("stem", "たて壁"),
        Name("parapet", "胸壁"),
        Name("roof", "頂版"),
        Name("column", "柱"),
        Name("slab", "スラブ"),
    )
}
"""The members of the forms. The JSON has the English name in every language."""
_SIDES = {"left": "左", "right": "右", "bottom": "下", "top": "上", "front": "前", "back": "後", ALL: EVERY.ja}


# fmt: off
class Restraint(Row):
    table, japanese, many, upright = "restraint", "外部拘束", False, True
    about = Text("External restraint factors for the CP method: 0 is free and 1 is fully held.")

    factors: Annotated[Literal["given", "table", "identified"], Key("係数の求め方", "", Text(
        "given: type them below; table: from xlthermal's table; identified: found by FEM on this case's ground"
    ), choices={"given": "直接入力", "table": "係数表", "identified": "FEMで算定"})] = "given"
    length: Annotated[float | None, Key("部材長", "m", Text("Length between joints; not needed for a ring"),
        least=0.1, most=2000, usual=(1, 200), when=("factors", "table", "identified"))] = None
    rn: Annotated[float | None, Key("軸拘束係数", "", Text(
        "R_N, restraint of stretching"
    ), least=0, most=2, usual=(0, 1), when=_GIVEN, needed=True)] = None
    rm1: Annotated[float | None, Key("曲げ拘束係数1", "", Text(
        "R_M1, restraint of bending before the switch"
    ), **_BENDING, needed=True)] = None
    rm2: Annotated[float | None, Key("曲げ拘束係数2", "", Text("R_M2, restraint of bending after the switch"),
        **_BENDING, blank=Text("the same as rm1"))] = None
    switch: Annotated[Literal["curvature", "temperature"] | float, Key("切替え", "day", Text(
        "When R_M2 replaces R_M1: at each lift's greatest free curvature, at its peak temperature, or on a "
        "day that you give"
    ), choices={"curvature": "最大曲率時", "temperature": "最高温度時"})] = "curvature"


class BlockRow(Row):
    table, japanese = "blocks", "ブロック"
    about = Text(
        "Rectangles or trapezoids of the section: x is across and y is up. Leave cast blank for old concrete "
        "and for ground."
    )

    name: Annotated[str, Key("名前", "", Text("The block's name"))]
    material: Annotated[str, Key("材料名", "", Text(
        "A name from mixes or materials; or clay, sand, gravel, soft_rock or rock"
    ))]
    x0: Annotated[float, Key("左端", "m", Text("Left edge"), **_COORDINATE)]
    x1: Annotated[float, Key("右端", "m", Text("Right edge"), **_COORDINATE)]
    y0: Annotated[float, Key("下端", "m", Text("Bottom edge"), **_COORDINATE)]
    y1: Annotated[float, Key("上端", "m", Text("Top edge"), **_COORDINATE)]
    z0: Annotated[float | None, Key("前端", "m", Text("Front, in a solid"), **_COORDINATE)] = None
    z1: Annotated[float | None, Key("後端", "m", Text("Back, in a solid"), **_COORDINATE)] = None
    temperature: Annotated[float | None, Key("温度", "°C", Text("Temperature when placed, or on day 0"),
        **TEMPERATURE, blank=Text("found from the air temperature, if a design code is chosen"))] = None
    cast: Annotated[float | datetime | None, Key("打込み日", "day", Text(
        "The date and time of placing, or the number of days after day 0"
    ),
        **_DAY, blank=Text("old concrete or ground"))] = None
    role: Annotated[Literal["member", "ground"], Key("区分", "", Text(
        "member or ground. Ground conducts heat but is not part of the CP section"
    ), choices={"member": "部材", "ground": "地盤"})] = "member"
    x0_top: Annotated[float | None, Key("上部左端", "m", Text("Left edge at the top, if it slopes"), **_COORDINATE)] = None
    x1_top: Annotated[float | None, Key("上部右端", "m", Text("Right edge at the top, if it slopes"), **_COORDINATE)] = None
    bars: Annotated[str | None, Key("配筋", "", Text("For crack width: the bars on each face, as D19@125"))] = None
    bar_cover: Annotated[float | None, Key("かぶり", "mm", Text("Concrete over the bars"),
        least=10, most=500, usual=(25, 200), when=("bars",))] = None
    spt: Annotated[float | None, Key("N値", "", Text("SPT count of a built-in ground, for its modulus"),
        least=1, most=300)] = None
    member: Annotated[str | None, Key("部材名", "", Text("Blocks with the same name here are one member, such as a wall"),
        blank=Text("found from the shape"))] = None
    across: Annotated[Literal["x", "y", "z"] | None, Key("厚さの方向", "", Text(
        "The direction of the member's thickness, between its two reinforced faces. A slab has y"
    ), choices={"x": "x方向", "y": "y方向", "z": "z方向"}, blank=Text("found from the shape"))] = None

    @field_validator("cast", mode="wrap")
    @classmethod
    def _date_or_day(cls, value: object, as_day: ValidatorFunctionWrapHandler) -> object:
        """Check the casting date or day. The key's bounds apply only to a day."""
        return value if isinstance(value, datetime) else as_day(value)


class Block(BlockRow):
    """A resolved block: it has a temperature, and a casting day in place of a date."""

    if TYPE_CHECKING:
        temperature: float
        cast: float | None


class Surface(Row):
    table, japanese = "surfaces", "表面条件"
    about = Text("A row applies where the face is exposed. If several rows apply to a face, the last one is used.")

    block: Annotated[str, Key("ブロック名", "", Text("A name from blocks, or all"))]
    side: Annotated[Literal[Side, "sides"], Key("面", "", Text("Which face; sides means all faces but the top and the bottom"),
        choices={**_SIDES, SIDES: "側面"})]
    cover: Annotated[str | None, Key("型枠・養生", "", Text("In place of film: a form or a cure, or several joined by +"),
        offers=COVERS.offered)] = None
    film: Annotated[float | None, Key("熱伝達率", "W/(m²·K)", Text("Film coefficient, with any formwork; 0 insulates"),
        least=0, most=1e7, usual=(0, 1000))] = None
    age: Annotated[float, Key("材齢", "day", Text("The row applies from this many days after the block is cast"),
        **_DAY)] = 0.0
    temperature: Annotated[float | None, Key("温度", "°C", Text(
        "Used in place of the air temperature; with no film, the face is held at this temperature"
    ),
        **TEMPERATURE, blank=Text("the air temperature"))] = None
    absorptance: Annotated[float | None, Key("日射吸収率", "", Text("Used with ambient.sun; 0 shelters the face from sun and sky"),
        least=0, most=1, blank=Text("the value for the cover"))] = None


class Pipe(Row):
    table, japanese, upright = "pipes", "パイプクーリング", True
    about = Text(
        "Cooling pipes along the member. With a spacing, a row is a centred grid of as many pipes as fit from "
        "x to x1 and from y to y1."
    )

    x: Annotated[float, Key("x座標", "m", Text("x of the pipe's centre"), **_COORDINATE)]
    y: Annotated[float, Key("y座標", "m", Text("y of the pipe's centre"), **_COORDINATE)]
    diameter: Annotated[float, Key("管径", "m", Text(
        "Outer diameter"
    ), least=0.002, most=1, usual=(0.01, 0.15), advice=Text("is it in mm? Name that unit"))]
    film: Annotated[float | None, Key("熱伝達率", "W/(m²·K)", Text(
        "Film coefficient at the pipe's wall"
    ), above=0, most=1e7, usual=(30, 5000))] = None
    velocity: Annotated[float | None, Key("流速", "m/s", Text(
        "In place of film: the water's speed, for Tanabe's formula"
    ),
        least=PIPE_VELOCITIES[0], most=PIPE_VELOCITIES[1], advice=Text(
            "the formula holds only in that range; give film instead"
        ))] = None
    water_temperature: Annotated[float, Key("水温", "°C", Text(
        "The water's mean temperature along the run"
    ), least=-30, most=100, usual=(2, 40))]
    start: Annotated[float | None, Key("通水開始", "day", Text("The day the water is turned on, counted from day 0"),
        **_DAY, blank=Text("when the block is cast"))] = None
    stop: Annotated[float | None, Key("通水停止", "day", Text(
        "The day it is turned off"
    ), **_DAY, blank=Text("never"))] = None
    spacing: Annotated[float | None, Key("間隔", "m", Text(
        "Spacing between the pipes of a grid"
    ), least=0.05, most=100, usual=(0.25, 3))] = None
    spacing_y: Annotated[float | None, Key("鉛直間隔", "m", Text(
        "Vertical spacing, if it differs from spacing"
    ), least=0.05, most=100, when=("spacing",))] = None
    x1: Annotated[float | None, Key("x終点", "m", Text(
        "The grid's right limit"
    ), **_COORDINATE, when=("spacing",))] = None
    y1: Annotated[float | None, Key("y終点", "m", Text(
        "The grid's upper limit"
    ), **_COORDINATE, when=("spacing",))] = None
    flow: Annotated[float | None, Key("流量", "L/min", Text(
        "Flow of water through one run of pipe, used to report how much the water warms"
    ),
        above=0, most=1e5, usual=(3, 300))] = None
    length: Annotated[float | None, Key("管路長", "m", Text("Length of one run, from inlet to outlet"),
        above=0, most=1e5, when=("flow",), needed=True)] = None


class Support(Row):
    table, japanese = "supports", "支持条件"
    about = Text(
        "For FEM stress, on outer faces. With no supports, the body is free to move. A face of symmetry also "
        "passes no heat."
    )

    block: Annotated[str, Key("ブロック名", "", Text("A name from blocks, or all"))]
    side: Annotated[Side, Key("面", "", Text("Which face"), choices=_SIDES)]
    type: Annotated[Literal["fixed", "roller", "symmetry", "spring"], Key("支持の種類", "", Text(
        "fixed: held in every direction; roller and symmetry: held only at right angles to the face; spring: on springs at right angles to it"
    ), choices={"fixed": "固定", "roller": "ローラー", "symmetry": "対称", "spring": "ばね"})]
    stiffness: Annotated[float | None, Key("ばね定数", "kN/m³", Text(
        "Pressure over movement: the ground's reaction coefficient, or the piles' stiffness over the face's area"
    ), least=100, most=1e11, usual=(3000, 1e8), advice=Text("is it in N/mm³ or MN/m³? Name that unit"),
        when=("type", "spring"), needed=True)] = None


class Probe(Row):
    table, japanese = "probes", "着目点"
    about = Text("Points whose histories are reported. The verdict covers all the new concrete, not only these.")

    name: Annotated[str, Key("名前", "", Text("The probe's name"))]
    x: Annotated[float, Key("x座標", "m", Text("Position across the section"), **_COORDINATE)]
    y: Annotated[float, Key("y座標", "m", Text("Position in height"), **_COORDINATE)]
    z: Annotated[float | None, Key("z座標", "m", Text("Position along the member, in a solid"), **_COORDINATE)] = None
# fmt: on


TABLES: dict[str, type[Row]] = {
    table.table: table
    for table in (
        Analysis,
        Ambient,
        Restraint,
        Mix,
        Material,
        AdiabaticTest,
        PropertyRow,
        BlockRow,
        Surface,
        Pipe,
        Support,
        Joint,
        CadRow,
        Probe,
        OwnConstant,
        Variation,
        Sampling,
    )
}
REQUIRED_TABLES = ("analysis", "materials", "blocks", "surfaces")


class Series(NamedTuple):
    days: Array
    values: Array


class Sky(NamedTuple):
    """What a weather file tells of the sun."""

    irradiance: Series | None = None
    """On level ground, in W/m²."""
    latitude: float | None = None
    longitude: float | None = None
    zone: float | None = None


class AirRecord(Series):
    """The air's temperature, with the sky of the same file."""

    sky = Sky()

    @classmethod
    def of(cls, air: Series, sky: Sky) -> "AirRecord":
        record = cls(*air)
        record.sky = sky
        return record


@dataclass(frozen=True)
class TypedCase(Document):
    """A case as the user gave it, which is what is saved, varied and fitted."""

    declared = TABLES

    analysis: Analysis
    blocks: tuple[BlockRow, ...]
    surfaces: tuple[Surface, ...]
    materials: tuple[Material, ...] = ()
    mixes: tuple[Mix, ...] = ()
    constants: tuple[OwnConstant, ...] = ()
    ambient: Ambient | None = None
    restraint: Restraint | None = None
    tests: tuple[AdiabaticTest, ...] = ()
    properties: tuple[PropertyRow, ...] = ()
    pipes: tuple[Pipe, ...] = ()
    supports: tuple[Support, ...] = ()
    joints: tuple[Joint, ...] = ()
    cad: CadRow | None = None
    probes: tuple[Probe, ...] = ()
    study: tuple[Variation, ...] = ()
    sampling: Sampling | None = None

    weather: Series | None = field(default=None, compare=False)
    """The air from `ambient.file`."""
    solids: "CadModel | None" = field(default=None, compare=False)
    """From `cad.file`."""
    filed_constants: tuple[Replacement, ...] = ()
    """From `analysis.constants_file`."""

    @property
    def material_names(self) -> list[str]:
        """The names of the materials and of the mixes."""
        return [material.name for material in self.materials] + [mix.name for mix in self.mixes]

    @property
    def has_cp(self) -> bool:
        """Whether CP stress is computed. It is also run beside FEM, where it applies and has its factors."""
        return self.restraint is not None and self.analysis.stress != "none" and self.analysis.geometry != "solid"

    @property
    def identifies(self) -> bool:
        """Whether the restraint factors are to be found by FEM."""
        return self.has_cp and self.restraint is not None and self.restraint.factors == "identified"

    @property
    def has_fem(self) -> bool:
        return self.identifies or self.analysis.stress == "fem"


@dataclass(frozen=True, kw_only=True)
class Case(TypedCase):
    """The plain case that the solvers take: each block has a material, a day and a temperature, and each face a film."""

    blocks: tuple[Block, ...]
    typed: TypedCase = field(compare=False)
    basis: Basis = field(compare=False)

    def material_of(self, block: Block) -> Material:
        return next(material for material in self.materials if material.name == block.material)
