"""The table of materials."""

from typing import Annotated, Literal

from xlthermal.concrete import strength
from xlthermal.pour.schema import Key, Row
from xlthermal.text import Text

_CURVE = ("heat", "adiabatic")


# fmt: off
class Material(Row):
    table, japanese, upright = "materials", "材料", True
    about = Text(
        "For stress, give a constant modulus (old concrete, ground) or fc91 (concrete that hardens).",
        "応力解析には、一定のヤング係数（既設コンクリート・地盤）か fc91（新コンクリート）を入力します。")

    name: Annotated[str, Key("名前", "", Text(
        "The name that blocks refer to", "ブロックから参照する名前"))]
    conductivity: Annotated[float, Key("熱伝導率", "W/(m·K)", Text(
        "Thermal conductivity", "熱伝導率"), least=0.001, most=1e4, usual=(0.015, 60))]
    specific_heat: Annotated[float, Key("比熱", "J/(kg·K)", Text(
        "Specific heat", "比熱"), least=50, most=1e5, usual=(400, 4200),
        advice="is it in kJ or kcal? Name that unit")]
    density: Annotated[float, Key("密度", "kg/m³", Text(
        "Density", "密度"), least=8, most=25_000, usual=(10, 8000), advice="is it in t/m³? Name that unit")]
    expansion: Annotated[float | None, Key("熱膨張係数", "1/K", Text(
        "Thermal expansion; needed for stress", "熱膨張係数。応力解析に必要"),
        least=0, most=1e-3, usual=(4e-6, 2e-5), advice="concrete has about 0.00001")] = None
    poisson: Annotated[float | None, Key("ポアソン比", "", Text(
        "Poisson's ratio; CP does not use it", "ポアソン比。CP法では使いません"), least=0, most=0.49)] = None
    modulus: Annotated[float | None, Key("ヤング係数", "N/mm²", Text(
        "A modulus that does not change with age", "材齢によらない一定のヤング係数"),
        above=0, most=1e7, usual=(5, 60_000))] = None
    fc91: Annotated[float | None, Key("91日圧縮強度", "N/mm²", Text(
        "Compressive strength at 91 days", "材齢91日の圧縮強度"),
        above=0, most=1000, usual=(10, 130))] = None
    a: Annotated[float, Key("定数a", "day", Text(
        "a in fc = fc91 t / (a + b t)", "fc = fc91 t / (a + b t) の a"),
        above=0, most=1000, usual=(0.5, 30), when=("fc91",))] = strength.A
    b: Annotated[float, Key("定数b", "", Text(
        "b in the same formula", "同じ式の b"),
        above=0, most=10, usual=(0.5, 1.2), when=("fc91",))] = strength.B
    heat: Annotated[Literal["none", "adiabatic"], Key("発熱モデル", "", Text(
        "Model of the heat of hydration", "水和発熱のモデル"))] = "none"
    rise: Annotated[float | None, Key("終局断熱温度上昇量", "K", Text(
        "K in the adiabatic rise K (1 − exp(−r t))", "断熱温度上昇式 K (1 − exp(−r t)) の K"),
        least=0, most=200, usual=(10, 90), when=_CURVE, needed=True)] = None
    rate: Annotated[float | None, Key("温度上昇速度の定数", "1/day", Text(
        "r in the same formula", "同じ式の r"),
        above=0, most=100, usual=(0.15, 6), when=_CURVE, needed=True)] = None
