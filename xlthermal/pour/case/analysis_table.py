"""The tables of what is solved, and of the air around it."""

from datetime import datetime
from typing import TYPE_CHECKING, Annotated, Any, Literal

from xlthermal.climate.ambient import ELSEWHERE, LATITUDES
from xlthermal.codes import CHECKS, CODES
from xlthermal.schema import FORMAT, CaseSheet, Column, FormatKey, Key, Row, columns, declarations, table_with
from xlthermal.text import Text

LONGEST = 3660  # days
TEMPERATURE: dict[str, Any] = {"least": -100, "most": 200, "usual": (-35, 60)}
_AUTOMATIC = Text("chosen by the program")
_SUNNY = ("sun", "clear", "file")
_NO_LIMIT = Text("not checked")


# fmt: off
class _GeneralAnalysis(Row):
    table, japanese, many, upright = "analysis", "解析条件", False, True
    about = Text("What to solve, and the limits to check.")
    sheet = CaseSheet(
        Text("xlthermal: pour case"),
        Text("Insert rows for more blocks, surfaces or probes, and a column named value for another material or pipe."),
        new_pages=("materials", "blocks"),
        only_if={"joints": ("geometry", "solid")},
    )

    format: FormatKey = FORMAT
    kind: Annotated[Literal["pour"], Key("種類", "", Text("Kind of case"), choices={"pour": "打込み"})] = "pour"
    title: Annotated[str | None, Key("件名", "", Text("Printed on the report"))] = None
    code: Annotated[str | None, Key("適用基準", "", Text("The design code, for mixes, the target and crack width"),
        choices={name: code.japanese for name, code in CODES.items()})] = None
    units: Annotated[Literal["si", "us"], Key("表示単位", "", Text(
        "Of the report. us: °F, ft, in, psi and lb/yd³. An input's unit is the one that stands with it"
    ), choices={"si": "SI", "us": "米国単位"})] = "si"
    geometry: Annotated[Literal["plane", "ring", "solid"], Key("形状", "", Text(
        "plane: a section of a long member; ring: x is the radius; solid: 3D"
    ), choices={"plane": "断面", "ring": "軸対称", "solid": "3次元"})] = "plane"
    duration: Annotated[float, Key("解析期間", "day", Text("Time from day 0 to the end"), least=1e-5, most=LONGEST)]
    stress: Annotated[Literal["none", "cp", "fem"], Key("応力解析", "", Text(
        "cp: Compensation Plane method; fem: finite elements; none: temperature only"
    ), choices={"none": "なし", "cp": "CP法", "fem": "FEM"})] = "cp"
    age: Annotated[Literal["calendar", "maturity", "arrhenius"], Key("材齢の種類", "", Text(
        "The age that drives strength and stiffness; the last two are each point's effective age. A code has its own"
    ), choices={"calendar": "実材齢", "maturity": "積算温度", "arrhenius": "アレニウス"})] = "calendar"
    start: Annotated[datetime | None, Key("開始日時", "", Text("Local date and time of day 0, as 2026-04-01 10:00"))] = None
    aim: Annotated[Literal["index", "width", "both"] | None, Key("照査の方法", "", Text(
        "What the cracks are judged by: the target index, the width limit, or both. Most walls are accepted on width"
    ), choices={"index": "ひび割れ指数", "width": "ひび割れ幅", "both": "両方"}, blank=Text("each limit that is given"))] = None
    target: Annotated[Literal["prevent", "limit", "allow"] | None, Key("ひび割れ制御の目標", "", Text(
        "In place of target_index, the code's: to prevent cracks, limit their number, or allow them"
    ), choices={"prevent": "防止", "limit": "制限", "allow": "許容"})] = None
    target_index: Annotated[float | None, Key("目標ひび割れ指数", "", Text(
        "Lowest crack index allowed, such as 1.85, 1.4 or 1.0"
    ),
        above=0, most=99, usual=(0.7, 3), blank=_NO_LIMIT)] = None
    temperature_limit: Annotated[float | None, Key("最高温度の制限値", "°C", Text("Highest concrete temperature allowed"),
        above=0, most=200, usual=(25, 100), blank=_NO_LIMIT)] = None
    difference_limit: Annotated[float | None, Key("内外温度差の制限値", "K", Text("Greatest core-to-surface difference allowed"),
        above=0, most=200, blank=_NO_LIMIT)] = None
    width_limit: Annotated[float | None, Key("ひび割れ幅の制限値", "mm", Text("Widest through crack allowed"),
        least=0.01, most=2, usual=(0.1, 0.5))] = None
    judged_at: Annotated[Literal["members", "anywhere"], Key("指数の照査位置", "", Text(
        "members: in the core and on the faces of each member; anywhere: by the lowest local index, even at a corner"
    ), choices={"members": "部材", "anywhere": "全域"})] = "members"
    constants_file: Annotated[str | None, Key("定数ファイル", "", Text(
        "Your firm's constants. Blank: xlthermal-constants.xlsx, if it is in this folder or one above"
    ))] = None
    checked_by: Annotated[str | None, Key("定数の照査者", "", Text(
        "Who checked the built-in constants against the standards"
    ))] = None
    as_drawn: Annotated[str | None, Key("対策前のケース", "", Text(
        "The file of this case before its remedies. The report shows both designs"
    ))] = None
    corner_distance: Annotated[float, Key("隅角部の除外距離", "m", Text(
        "How far from a corner of a joint the lowest local index is left out"
    ),
        least=0.02, most=10, usual=(0.05, 1), when=("stress", "fem"))] = 0.2
    output_step: Annotated[float, Key("出力間隔", "h", Text(
        "Time between rows of the histories"
    ), least=1e-4, most=24 * LONGEST)] = 1.0
    mesh_size: Annotated[float | None, Key("節点間隔", "m", Text("Greatest distance between nodes; best left blank"),
        least=1e-4, most=100, usual=(0.001, 2), blank=_AUTOMATIC)] = None
    mesh: Annotated[Literal["normal", "fine"], Key("メッシュ", "", Text(
        "fine: about six times as many nodes, for a last check"
    ), when=("geometry", "solid"), choices={"normal": "標準", "fine": "細かい"})] = "normal"
    time_step: Annotated[float | None, Key("時間刻み", "h", Text("Longest step; best left blank"),
        least=1e-5, most=24 * LONGEST, blank=_AUTOMATIC)] = None


def _with_keys_of_codes() -> Any:
    """Each code's own keys follow the limits."""
    keys: dict[str, Any] = {}
    for name, declaration in declarations(_GeneralAnalysis).items():
        keys[name] = declaration
        for check in CHECKS.values() if name == "width_limit" else ():
            keys |= declarations(check.keys) if check.keys else {}
    names: Any = Literal[tuple(CODES)]
    keys["code"] = Annotated[names | None, columns(_GeneralAnalysis)["code"].key], None
    return table_with(keys, like=_GeneralAnalysis, module=__name__)


if TYPE_CHECKING:
    Analysis = _GeneralAnalysis
else:
    Analysis = _with_keys_of_codes()


class Ambient(Row):
    table, japanese, many, upright = "ambient", "外気温", False, True
    about = Text(
        "A constant temperature; a city; latitude, elevation and amplitude; or a file. All but the first need a date."
    )

    temperature: Annotated[float | None, Key("温度", "°C", Text("Constant air temperature"), **TEMPERATURE)] = None
    daily_range: Annotated[float | None, Key("日較差", "K", Text(
        "From the night's low to the high at 15:00, about temperature as the mean. It needs a date"
    ), least=0, most=40, usual=(0, 22), when=("temperature",))] = None
    city: Annotated[str | None, Key("都市", "", Text(
        "A prefecture or its capital. It makes elevation and amplitude optional"
    ))] = None
    latitude: Annotated[float | None, Key("緯度", "°", Text("Degrees north, in Japan"),
        least=LATITUDES[0], most=LATITUDES[1], advice=ELSEWHERE)] = None
    elevation: Annotated[float | None, Key("標高", "m", Text("Height above sea level"),
        least=-200, most=3800, usual=(-10, 2000), when=("latitude",), needed=True)] = None
    amplitude: Annotated[float | None, Key("日振幅", "K", Text(
        "Half the daily range: 2 to 8, and 7 inland in spring", context="case key"
    ),
        least=0, most=30, usual=(0, 8), when=("latitude",), needed=True)] = None
    file: Annotated[str | None, Key("ファイル", "", Text(
        "Hourly temperatures: a JMA download, CSV or EPW; or a folder or pattern of them"
    ))] = None
    station: Annotated[str | None, Key("地点", "", Text("If the file has several"), when=("file",))] = None
    column: Annotated[str | None, Key("列見出し", "", Text("The heading of the air's column, if it is not found"),
        when=("file",))] = None
    unit: Annotated[str | None, Key("列の単位", "", Text("The column's unit, such as °F, if the file does not give it"),
        when=("file",))] = None
    date_order: Annotated[Literal["dmy", "mdy", "ymd"] | None, Key("日付の順序", "", Text(
        "dmy, mdy or ymd, if the dates leave it open"
    ), when=("file",), choices={"dmy": "日月年", "mdy": "月日年", "ymd": "年月日"})] = None
    utc_offset: Annotated[float | None, Key("時差", "h", Text(
        "The site's hours ahead of UTC; times in another zone are moved to it"
    ), least=-12, most=14)] = None
    wind: Annotated[float | None, Key("風速", "m/s", Text("For the films of covers, in place of 2 to 3 m/s"),
        least=0, most=30, usual=(0, 10))] = None
    sun: Annotated[Literal["none", "clear", "file"], Key("日射", "", Text(
        "Sun and night sky on the faces: none; a clear sky; or the file's irradiance"
    ), choices={"none": "なし", "clear": "快晴", "file": "ファイル"})] = "none"
    azimuth: Annotated[float, Key("x軸の方位角", "°", Text("Where the x axis points, clockwise from north: 90 is east"),
        least=-360, most=360, when=_SUNNY)] = 90.0
    site_latitude: Annotated[float | None, Key("現場の緯度", "°", Text("For the sun; south is negative"),
        least=-90, most=90, when=_SUNNY, blank=Text("the air's, or the file's"))] = None
    site_longitude: Annotated[float | None, Key("現場の経度", "°", Text("For the sun, with utc_offset; west is negative"),
        least=-180, most=180, when=_SUNNY, blank=Text("the file's, or noon at 12:00"))] = None

    def uses(self, column: Column) -> bool:
        if column.key.when == ("latitude",) and self.city is not None:
            return self.gives(column.name)
        return super().uses(column)
