"""The tables that describe a design study of a pour."""

from typing import Annotated, Literal

from xlthermal.schema import Key, Row
from xlthermal.text import Text

MOST_RUNS = 5000


# fmt: off
class Variation(Row):
    table, japanese = "study", "パラメータスタディ"
    about = Text(
        "For xlthermal study. An input is a path such as materials.new.rise, or placing_temperature, mix, bars, "
        "lift_height, lift_interval, stripping_age, insulation, pipe_spacing, joint_spacing or casting_date."
    )

    input: Annotated[str, Key("入力", "", Text("The input to vary"))]
    mode: Annotated[Literal["compare", "highest", "lowest", "normal", "uniform"], Key("方法", "", Text(
        "compare every combination; find the highest or lowest value that passes; or sample a normal or uniform spread"
    ),
        choices={"compare": "比較", "highest": "最大値探索", "lowest": "最小値探索",
                 "normal": "正規分布", "uniform": "一様分布"})] = "compare"
    values: Annotated[str | None, Key("候補", "", Text(
        "A list with commas, such as 10, 15, 20"
    ), when=("mode", "compare"))] = None
    low: Annotated[float | None, Key("下限", "", Text("The start of a range, in the input's usual unit"))] = None
    high: Annotated[float | None, Key("上限", "", Text("The end of the range"))] = None
    step: Annotated[float | None, Key("刻み", "", Text(
        "The step between the values of a range"
    ), above=0, when=("mode", "compare", "highest", "lowest"))] = None
    deviation: Annotated[float | None, Key("標準偏差", "", Text("Standard deviation about the case's own value"),
        above=0, when=("mode", "normal"), needed=True)] = None
    unit_cost: Annotated[float | None, Key("単価", "", Text("Cost of each unit of change from the case, up or down"),
        least=0, most=1e15, when=("mode", "compare"))] = None
    costs: Annotated[str | None, Key("費用", "", Text(
        "In place of unit_cost: a list of costs, one for each value"
    ), when=("mode", "compare"))] = None


class Sampling(Row):
    table, japanese, many, upright = "sampling", "サンプリング", False, True
    about = Text("For the normal and uniform rows of study.")

    samples: Annotated[int, Key("サンプル数", "", Text("The number of runs; a power of 2 is best"), least=16, most=MOST_RUNS)] = 128
    seed: Annotated[int, Key("乱数の種", "", Text("The same seed gives the same samples"), least=0, most=10**9)] = 1
