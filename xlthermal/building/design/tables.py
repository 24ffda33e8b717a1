"""A building case: the declaration of its tables."""

from dataclasses import dataclass
from typing import Annotated, Any, Final, Literal

from xlthermal.building.case import STRESS_BOUNDS, YEAR_BOUNDS, Dead, Earthquake, Snow, Wind
from xlthermal.climate.cities import CITIES
from xlthermal.schema import FORMAT, CaseSheet, Document, FormatKey, Key, Row, Tables
from xlthermal.text import Name, Text

BUILDING: Final = "building"
MOST_BAYS, MOST_STOREYS = 100, 60
Exposure = Literal["indoor", "shade", "sun", "roof"]
_EXPOSURES = {"indoor": "屋内", "shade": "屋外日陰", "sun": "屋外日射"}
_IN_METRES = Text("it is in m")
_AIR: dict[str, Any] = {"least": -70, "most": 60, "blank": Text("the site's")}
_SWING: dict[str, Any] = {"least": 0, "most": 20, "blank": Text("the site's")}
_CHANGE: dict[str, Any] = {"least": -150, "most": 150}


# fmt: off
class Analysis(Row):
    table, japanese, many, upright = "analysis", "解析条件", False, True
    about = Text("The kind of case, and its title.")
    sheet = CaseSheet(Text("xlthermal: a building under temperature"))

    format: FormatKey = FORMAT
    kind: Annotated[Literal["building"], Key("種類", "", Text("Kind of case"), choices={"building": "建物"})]
    title: Annotated[str | None, Key("件名", "", Text("Printed on the report"))] = None


class Building(Row):
    table, japanese, many, upright = "building", "建物", False, True
    about = Text("One plane frame along the building, between expansion joints.")

    city: Annotated[str | None, Key("都市", "", Text("For elsewhere, give a record or values under climate"),
        offers=tuple(Name(*names) for names in CITIES))] = None
    frame: Annotated[Literal["steel", "rc"], Key("構造種別", "", Text("Steel or reinforced concrete"),
        choices={"steel": "S造", "rc": "RC造"})]
    bays: Annotated[int | None, Key("スパン数", "", Text("Number of bays"), least=1, most=MOST_BAYS,
        blank=Text("as many as span lists"))] = None
    span: Annotated[str, Key("スパン長", "", Text("In m: one for all bays, or a list from the left, as 6, 8, 8, 6"))]
    reference: Annotated[Literal["annual", "summer", "winter", "any"] | float, Key("基準温度", "°C", Text(
        "At construction: the annual mean, the hottest or coldest month's, a value, or any for the worse month"
    ), choices={"annual": "年平均", "summer": "夏期", "winter": "冬期", "any": "未定"})] = "any"
    drift_limit: Annotated[str | None, Key("層間変形角の制限", "", Text(
        "Under temperature alone, as 1/300 for sealants or 1/800 for concrete walls"
    ))] = None
    foundation: Annotated[str | None, Key("基礎梁", "", Text("Section of a concrete foundation beam"),
        blank=Text("fixed bases"))] = None
    concrete_strength: Annotated[float, Key("コンクリート強度", "N/mm²", Text("Fc, for the modulus and the walls' shear"),
        least=12, most=60)] = 24.0
    steel_strength: Annotated[float, Key("鋼材の基準強度", "N/mm²", Text("The steel's standard strength F"),
        least=100, most=1000)] = 235.0
    wall_model: Annotated[Literal["panel", "element"], Key("壁のモデル", "", Text(
        "A panel expands. An element is a column between rigid beams, and does not"
    ), choices={"panel": "平面応力", "element": "壁エレメント"})] = "panel"
    shear_factor: Annotated[float, Key("せん断剛性低下率", "", Text("On the walls' shear stiffness, for cracks or openings"),
        least=0.01, most=1)] = 1.0


class Storey(Row):
    table, japanese = "storeys", "階構成"
    about = Text("From the ground up, each with the beam above it. Sections are in mm: 500x800, H-600x200x11x17, □-450x450x16.")

    height: Annotated[float, Key("階高", "m", Text("Between the beams' centres"), least=1, most=50, advice=_IN_METRES)]
    column: Annotated[str, Key("柱", "", Text("Section of the columns"))]
    beam: Annotated[str, Key("大梁", "", Text("Section of the beams"))]
    count: Annotated[int, Key("層数", "", Text("How many storeys are like this"), least=1, most=MOST_STOREYS)] = 1
    brace: Annotated[str | None, Key("ブレース", "", Text("Section of steel X braces"))] = None
    wall: Annotated[float | None, Key("壁厚", "m", Text("Thickness of concrete walls"), least=0.05, most=2,
        advice=_IN_METRES)] = None
    in_bays: Annotated[str | None, Key("配置スパン", "", Text("The bays with the braces or walls, from the left, as 1, 10"))] = None
    column_exposure: Annotated[Literal["indoor", "shade", "sun"], Key("柱の環境", "", Text(
        "Where the columns, braces and walls stand: indoors, or outdoors in shade or sun"
    ), choices=_EXPOSURES)] = "indoor"
    beam_exposure: Annotated[Exposure | None, Key("梁の環境", "", Text("Likewise for the beams, which may also carry a roof"),
        choices={**_EXPOSURES, "roof": "屋根"}, blank=Text("indoor, but roof for a concrete frame's top beams"))] = None
    temperature_change: Annotated[float | None, Key("温度変化", "K", Text(
        "Replaces the computed change of this storey's members, in both seasons"), **_CHANGE)] = None
    summer_change: Annotated[float | None, Key("夏期の温度変化", "K", Text("Replaces it in summer only"), **_CHANGE)] = None
    winter_change: Annotated[float | None, Key("冬期の温度変化", "K", Text("Replaces it in winter only"), **_CHANGE)] = None


class Envelope(Row):
    table, japanese, many, upright = "envelope", "室内と屋根", False, True
    about = Text("The rooms and the roof, which set the members' temperatures.")

    rooms: Annotated[Literal["unconditioned", "conditioned"], Key("空調", "", Text(
        "Unconditioned rooms follow the outside air"
    ), choices={"unconditioned": "空調なし", "conditioned": "空調あり"})] = "unconditioned"
    room_summer: Annotated[float, Key("夏期の室温", "°C", Text("Conditioned rooms in summer"), least=-60, most=80,
        when=("rooms", "conditioned"))] = 26.0
    room_winter: Annotated[float, Key("冬期の室温", "°C", Text("Conditioned rooms in winter"), least=-60, most=80,
        when=("rooms", "conditioned"))] = 22.0
    colour: Annotated[Literal["dark", "white"] | float, Key("表面の色", "", Text(
        "Of the roof and of members in the sun: dark (0.8), white (0.36), or a solar absorptance"
    ), choices={"dark": "暗色", "white": "白色"})] = "dark"
    insulation: Annotated[Literal["none", "inside", "outside"], Key("断熱", "", Text(
        "Under the roof and round its beams, or on top of it"
    ), choices={"none": "なし", "inside": "内断熱", "outside": "外断熱"})] = "none"
    insulation_thickness: Annotated[float, Key("断熱材の厚さ", "m", Text("Of foam with 0.04 W/(m·K)"), least=0.005, most=0.5,
        advice=_IN_METRES, when=("insulation", "inside", "outside"))] = 0.05
    slab_thickness: Annotated[float, Key("スラブ厚", "m", Text("Of a concrete frame's roof"), least=0.05, most=1,
        advice=_IN_METRES)] = 0.15


class Climate(Row):
    table, japanese, many, upright = "climate", "気象条件", False, True
    about = Text("Optional: a daily weather record in place of the city, and values that replace those of either.")

    file: Annotated[str | None, Key("ファイル", "", Text("A JMA download or CSV; or a folder or pattern of them"))] = None
    station: Annotated[str | None, Key("地点", "", Text("If the file has several"), when=("file",))] = None
    first_year: Annotated[int | None, Key("開始年", "", Text("The first year to use"), when=("file",), **YEAR_BOUNDS)] = None
    last_year: Annotated[int | None, Key("終了年", "", Text("The last year to use"), when=("file",), **YEAR_BOUNDS)] = None
    max_temp: Annotated[float | None, Key("最高気温", "°C", Text("Highest air temperature in 100 years"), **_AIR)] = None
    min_temp: Annotated[float | None, Key("最低気温", "°C", Text("Lowest air temperature in 100 years"), **_AIR)] = None
    summer_amplitude: Annotated[float | None, Key("夏期の日振幅", "K", Text("The hottest day's peak less its mean"), **_SWING)] = None
    winter_amplitude: Annotated[float | None, Key("冬期の日振幅", "K", Text("The coldest day's mean less its lowest"), **_SWING)] = None
    sun_mean: Annotated[float, Key("日平均日射量", "W/m²", Text("Summer sun on a roof, over 24 hours"), least=0, most=600)] = 344.0
    sun_peak: Annotated[float, Key("日最大日射量", "W/m²", Text("The sun at its strongest"), least=0, most=1500)] = 999.0


class Stress(Row):
    table, japanese = "stresses", "応力"
    about = Text("Optional: your own results without signs, in kN·m, kN or mm of drift, to combine with the storey's greatest from temperature.")

    name: Annotated[str, Key("名前", "", Text("The member"))]
    storey: Annotated[int, Key("層", "", Text("Counted from 1 at the ground; a beam belongs to the storey below it"), least=1)]
    member: Annotated[Literal["column", "beam", "brace", "wall"], Key("部材", "", Text("The kind of member"),
        choices={"column": "柱", "beam": "大梁", "brace": "ブレース", "wall": "壁"})]
    effect: Annotated[Literal["moment", "shear", "axial", "drift"], Key("種別", "", Text("A force, or a column's drift"),
        choices={"moment": "曲げ", "shear": "せん断", "axial": "軸力", "drift": "層間変位"})]
    dead: Dead = 0.0
    snow: Snow = 0.0
    wind: Wind = 0.0
    earthquake: Earthquake = 0.0
    temperature: Annotated[float | None, Key("温度", "", Text("T: temperature"), blank=Text("the frame's"), **STRESS_BOUNDS)] = None
    limit: Annotated[float | None, Key("許容値", "", Text("If given, the governing combination joins the verdict"),
        above=0, most=1e12)] = None


class Option(Row):
    table, japanese = "study", "パラメータスタディ"
    about = Text("For xlthermal study, which compares every combination of these values.")

    input: Annotated[Literal["length", "insulation", "insulation_thickness", "reference", "rooms", "colour"], Key(
        "入力", "", Text("What to vary. A length in m is rounded to whole bays"),
        choices={"length": "建物長さ", "insulation": "断熱", "insulation_thickness": "断熱材の厚さ",
                 "reference": "基準温度", "rooms": "空調", "colour": "表面の色"})]
    values: Annotated[str, Key("候補", "", Text("A list with commas, such as 10, 15, 20"))]
# fmt: on


TABLES: Tables = {table.table: table for table in (Analysis, Building, Storey, Envelope, Climate, Stress, Option)}


@dataclass(frozen=True)
class BuildingCase(Document):
    declared = TABLES

    analysis: Analysis
    building: Building
    storeys: tuple[Storey, ...]
    envelope: Envelope = Envelope()  # noqa: RUF009  rows are frozen
    climate: Climate = Climate()  # noqa: RUF009
    stresses: tuple[Stress, ...] = ()
    study: tuple[Option, ...] = ()
