"""A load combination case: the declaration of its tables."""

from dataclasses import dataclass
from typing import Annotated, Any, Final, Literal

from xlthermal.climate.loads import combinations
from xlthermal.schema import FORMAT, CaseSheet, Document, FormatKey, Key, Row, Tables
from xlthermal.text import Text

LOADS: Final = "load_combination"
YEAR_BOUNDS: dict[str, Any] = {"least": 1800, "most": 2200, "blank": Text("the record's")}
_UNSIGNED = Text("give sizes without signs; they are taken to add")
STRESS_BOUNDS: dict[str, Any] = {"least": 0, "most": 1e12, "advice": _UNSIGNED}
Dead = Annotated[float, Key("固定", "", Text("G: dead and live load"), **STRESS_BOUNDS)]
Snow = Annotated[float, Key("雪", "", Text("S: snow"), **STRESS_BOUNDS)]
Wind = Annotated[float, Key("風", "", Text("W: wind"), **STRESS_BOUNDS)]
Earthquake = Annotated[float, Key("地震", "", Text("E: earthquake"), **STRESS_BOUNDS)]


# fmt: off
class Analysis(Row):
    table, japanese, many, upright = "analysis", "解析条件", False, True
    about = Text("The return period, and the temperature at construction.")
    sheet = CaseSheet(Text("xlthermal: load combination"))

    format: FormatKey = FORMAT
    kind: Annotated[Literal["load_combination"], Key("種類", "", Text("Kind of case"),
        choices={"load_combination": "荷重組合せ"})]
    title: Annotated[str | None, Key("件名", "", Text("Printed on the report"))] = None
    years: Annotated[float, Key("再現期間", "", Text("Return period in years"), least=5, most=10_000)] = 100.0
    reference: Annotated[Literal["annual", "summer", "winter"] | float, Key("基準温度", "°C", Text(
        "At construction: the annual mean, the hottest or coldest month's, or a value"
    ), choices={"annual": "年平均", "summer": "夏期", "winter": "冬期"})]


class Source(Row):
    table, japanese, many, upright = "weather", "気象データ", False, True
    about = Text("Daily mean, highest and lowest temperature; for their factors, also snow depth and greatest wind.")

    file: Annotated[str | None, Key("ファイル", "", Text("A JMA download or CSV; or a folder or pattern of them"),
        blank=Text("the sheet Weather"))] = None
    station: Annotated[str | None, Key("地点", "", Text("If the file has several"))] = None
    first_year: Annotated[int | None, Key("開始年", "", Text("The first year to use"), **YEAR_BOUNDS)] = None
    last_year: Annotated[int | None, Key("終了年", "", Text("The last year to use"), **YEAR_BOUNDS)] = None
    wind_correction: Annotated[Literal["none", "jma"], Key("風速の補正", "", Text(
        "jma: 0.9 before 1975, and a ratio at each break, if the record has homogeneity numbers"
    ), choices={"none": "なし", "jma": "気象庁"})] = "none"


class Stress(Row):
    table, japanese = "stresses", "応力"
    about = Text("A member's stress under each load, in any one unit and without signs. A blank load does not act.")

    name: Annotated[str, Key("名前", "", Text("The member"))]
    dead: Dead = 0.0
    snow: Snow = 0.0
    wind: Wind = 0.0
    earthquake: Earthquake = 0.0
    temperature: Annotated[float, Key("温度", "", Text("T: temperature"), **STRESS_BOUNDS)]
# fmt: on


TABLES: Tables = {table.table: table for table in (Analysis, Source, Stress)}


@dataclass(frozen=True)
class LoadCase(Document):
    declared = TABLES

    analysis: Analysis
    weather: Source | None = None
    stresses: tuple[Stress, ...] = ()

    def combinations(self) -> dict[str, list[tuple[str, float, float]]]:
        return {
            row.name: combinations(row.dead, row.snow, row.wind, row.earthquake, row.temperature)
            for row in self.stresses
        }
