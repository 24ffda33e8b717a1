"""The tables of materials and of their adiabatic tests."""

from typing import Annotated, Any, Literal

from xlthermal.concrete import strength
from xlthermal.concrete.creep import HUMIDITIES, THICKNESSES
from xlthermal.concrete.laboratory import Laboratory
from xlthermal.schema import Key, Row
from xlthermal.text import Text

_CURVE = ("heat", "adiabatic", "arrhenius")
_CEMENT = ("heat", "schindler", "affinity")
_SCHINDLER, _AFFINITY, _HARDENS = ("heat", "schindler"), ("heat", "affinity"), ("fc91",)
_PSI, _CREEPS, _SERIES = ("creep", "psi"), ("creep", "ueda", "mc2010"), ("shrinkage", "series", "both")
_STRAIN: dict[str, Any] = {
    "least": 0,
    "most": 0.005,
    "advice": Text("give 0.0003, not 300 microstrain"),
    "when": _SERIES,
}
_PACE: dict[str, Any] = {"above": 0, "most": 1000, "when": _SERIES}
_AMOUNT, _RATE = Text("A in Σ A (1 − exp(−λ t))"), Text("λ in the same formula")
_DELAY = Text("t0 in K (1 − exp(−r (t − t0)^s))")
_SHAPE = Text("s in the same formula")


# fmt: off
class Material(Row):
    table, japanese, upright = "materials", "材料", True
    about = Text("For stress, give a constant modulus (old concrete, ground) or fc91 (concrete that hardens).")

    name: Annotated[str, Key("名前", "", Text("The name that blocks refer to"))]
    conductivity: Annotated[float, Key("熱伝導率", "W/(m·K)", Text(
        "Thermal conductivity"
    ), least=0.001, most=1e4, usual=(0.015, 60))]
    specific_heat: Annotated[float, Key("比熱", "J/(kg·K)", Text("Specific heat"), least=50, most=1e5, usual=(400, 4200),
        advice=Text("is it in kJ or kcal? Name that unit"))]
    density: Annotated[float, Key("密度", "kg/m³", Text(
        "Density"
    ), least=8, most=25_000, usual=(10, 8000), advice=Text("is it in t/m³? Name that unit"))]
    expansion: Annotated[float | None, Key("熱膨張係数", "1/K", Text("Thermal expansion; needed for stress"),
        least=0, most=1e-3, usual=(4e-6, 2e-5), advice=Text("concrete has about 0.00001"))] = None
    poisson: Annotated[float | None, Key("ポアソン比", "", Text(
        "Poisson's ratio; needed for FEM stress"
    ), least=0, most=0.49)] = None
    modulus: Annotated[float | None, Key("ヤング係数", "N/mm²", Text("A modulus that does not change with age"),
        above=0, most=1e7, usual=(5, 60_000))] = None
    fc91: Annotated[float | None, Key("91日圧縮強度", "N/mm²", Text("Compressive strength at 91 days"),
        above=0, most=1000, usual=(10, 130))] = None
    a: Annotated[float, Key("定数a", "day", Text("a in fc = fc91 t / (a + b t)"),
        above=0, most=1000, usual=(0.5, 30), when=("fc91",))] = strength.A
    b: Annotated[float, Key("定数b", "", Text("b in the same formula"),
        above=0, most=10, usual=(0.5, 1.2), when=("fc91",))] = strength.B
    setting_age: Annotated[float, Key("凝結材齢", "day", Text("t in that formula counts from this age"),
        least=0, most=30, usual=(0, 1.5), when=_HARDENS)] = 0.0
    tensile_factor: Annotated[float, Key("引張強度の係数", "", Text("c in ft = c fc^n, in N/mm²"),
        above=0, most=10, when=_HARDENS)] = strength.TENSILE_FACTOR
    tensile_power: Annotated[float, Key("引張強度の指数", "", Text(
        "n in the same formula"
    ), above=0, most=1, when=_HARDENS)] = 0.5
    modulus_factor: Annotated[float, Key("ヤング係数の係数", "", Text("c in E = ψ c fc^n, in N/mm²"),
        above=0, most=1e5, when=_HARDENS)] = strength.MODULUS_FACTOR
    modulus_power: Annotated[float, Key("ヤング係数の指数", "", Text(
        "n in the same formula"
    ), above=0, most=1, when=_HARDENS)] = 0.5
    creep: Annotated[Literal["psi", "ueda", "mc2010"], Key("クリープ", "", Text(
        "psi: creep reduces the modulus by the factor ψ; ueda: Ueda and Dobashi's creep model instead; mc2010: that of Model Code 2010"
    ), when=_HARDENS, choices={"psi": "補正係数", "ueda": "上田・土橋", "mc2010": "MC2010"})] = "psi"
    psi_early: Annotated[float, Key("初期の補正係数", "", Text("ψ, the factor on the modulus that allows for creep, at early ages"),
        above=0, most=1, when=_PSI)] = strength.PSI_EARLY
    psi_late: Annotated[float, Key("後期の補正係数", "", Text("ψ at later ages"), above=0, most=1, when=_PSI)] = 1.0
    psi_from: Annotated[Literal["peak"] | float, Key("補正係数の変化開始", "day", Text(
        "The age at which ψ starts to change, or peak for the peak of the lift's own heat"
    ), when=_PSI, choices={"peak": "最高温度時"})] = strength.PSI_FROM
    psi_span: Annotated[float, Key("補正係数の変化期間", "day", Text(
        "The number of days over which ψ changes from its early to its late value"
    ),
        least=0.01, most=365, when=_PSI)] = strength.PSI_SPAN
    humidity: Annotated[float | None, Key("相対湿度", "%", Text("Mean relative humidity of the air"),
        least=HUMIDITIES[0], most=HUMIDITIES[1], when=_CREEPS, needed=True)] = None
    notional_thickness: Annotated[float | None, Key("有効部材厚", "m", Text("Twice the area over the drying perimeter"),
        least=THICKNESSES[0], most=THICKNESSES[1], when=_CREEPS, needed=True)] = None
    cement_type: Annotated[Literal["slow", "normal", "rapid", "ultra"], Key("セメントの種類", "", Text(
        "How fast the cement hardens"
    ), when=_CREEPS, choices={"slow": "緩硬", "normal": "普通", "rapid": "早強", "ultra": "超早強"})] = "normal"
    shrinkage: Annotated[Literal["none", "autogenous", "series", "both"], Key("収縮", "", Text(
        "autogenous: the JSCE's formula; series: your own three terms. Shrinkage is uniform through the section"
    ), when=_HARDENS, choices={"none": "なし", "autogenous": "自己収縮", "series": "級数", "both": "両方"})] = "none"
    water_cement: Annotated[float | None, Key("水セメント比", "", Text(
        "Water-cement ratio, for autogenous shrinkage"
    ), least=0.2, most=0.7, advice=Text("give 0.45, not 45"),
        when=("shrinkage", "autogenous", "both"), needed=True)] = None
    drying_from: Annotated[float | None, Key("乾燥開始材齢", "day", Text(
        "The age from which the series counts"
    ), least=0, most=3660, when=_SERIES, needed=True)] = None
    amount1: Annotated[float | None, Key("収縮量1", "", _AMOUNT, **_STRAIN, needed=True)] = None
    rate1: Annotated[float | None, Key("収縮速度1", "1/day", _RATE, **_PACE, needed=True)] = None
    amount2: Annotated[float | None, Key("収縮量2", "", _AMOUNT, **_STRAIN)] = None
    rate2: Annotated[float | None, Key("収縮速度2", "1/day", _RATE, **_PACE | {"when": ("amount2",)}, needed=True)] = None
    amount3: Annotated[float | None, Key("収縮量3", "", _AMOUNT, **_STRAIN)] = None
    rate3: Annotated[float | None, Key("収縮速度3", "1/day", _RATE, **_PACE | {"when": ("amount3",)}, needed=True)] = None
    heat: Annotated[Literal["none", "adiabatic", "arrhenius", "tests", "schindler", "affinity"], Key("発熱モデル", "", Text(
        "Model of the heat of hydration; every model except adiabatic depends on temperature"
    ),
        choices={"none": "なし", "adiabatic": "断熱温度上昇式", "arrhenius": "アレニウス",
                 "tests": "試験から同定", "schindler": "シンドラー", "affinity": "化学親和力"})] = "none"
    rise: Annotated[float | None, Key("終局断熱温度上昇量", "K", Text("K in the adiabatic rise K (1 − exp(−r t))"),
        least=0, most=200, usual=(10, 90), when=_CURVE, needed=True)] = None
    rate: Annotated[float | None, Key("温度上昇速度の定数", "1/day", Text("r in the same formula"),
        above=0, most=100, usual=(0.15, 6), when=_CURVE, needed=True)] = None
    delay: Annotated[float, Key("発熱開始材齢", "day", _DELAY, least=0, most=30, usual=(0, 2), when=_CURVE)] = 0.0
    shape: Annotated[float, Key("温度上昇の形状定数", "", _SHAPE, least=0.3, most=5, when=_CURVE)] = 1.0
    test_temperature: Annotated[float | None, Key("試験の打込み温度", "°C", Text(
        "Placing temperature of the test that gave the curve"
    ),
        least=-10, most=80, usual=(5, 40), when=("heat", "arrhenius"), needed=True)] = None
    activation: Annotated[float | None, Key("活性化エネルギー", "K (E/R)", Text("Activation energy over the gas constant"),
        least=0, most=20_000, usual=(2000, 9000), advice=Text("is it E in J/mol? Name that unit, or divide by 8.314"),
        when=("heat", "arrhenius", "schindler", "affinity"), needed=True)] = None
    reference_temperature: Annotated[float | None, Key("基準温度", "°C", Text(
        "The temperature at which the model's constants hold"
    ),
        least=-10, most=80, usual=(15, 30), when=_CEMENT, needed=True)] = None
    cement: Annotated[float | None, Key("単位セメント量", "kg/m³", Text("Cement, or all the binder"),
        above=0, most=2000, usual=(100, 800), when=_CEMENT, needed=True)] = None
    total_heat: Annotated[float | None, Key("総発熱量", "kJ/kg", Text("Heat of the cement when fully hydrated"),
        above=0, most=1000, usual=(200, 600), when=_CEMENT, needed=True)] = None
    ultimate_degree: Annotated[float | None, Key("終局水和度", "", Text(
        "The degree of hydration that is reached in the end"
    ),
        least=0.05, most=1.2, usual=(0.4, 1), when=_CEMENT, needed=True)] = None
    tau: Annotated[float | None, Key("時間定数", "h", Text("τ in α = α_u exp(−(τ / t)^β)"),
        least=0.1, most=2000, usual=(5, 100), when=_SCHINDLER, needed=True)] = None
    beta: Annotated[float | None, Key("形状定数", "", Text("β in the same formula"),
        least=0.1, most=5, usual=(0.3, 2), when=_SCHINDLER, needed=True)] = None
    b1: Annotated[float | None, Key("定数B1", "1/day", Text("B1 in dα/dt = B1 (B2/α∞ + α)(α∞ − α) exp(−η α/α∞)"),
        least=0.01, most=1000, usual=(3, 100), advice=Text("is it per second? Name that unit"), when=_AFFINITY, needed=True)] = None
    b2: Annotated[float | None, Key("定数B2", "", Text(
        "B2 in the same formula"
    ), least=1e-12, most=1, when=_AFFINITY, needed=True)] = None
    eta: Annotated[float | None, Key("定数η", "", Text(
        "η in the same formula"
    ), least=0, most=20, when=_AFFINITY, needed=True)] = None

    _laboratory: Laboratory = Laboratory()

    @property
    def laboratory(self) -> Laboratory:
        """Its rows of `properties`, once the case is resolved."""
        return self._laboratory

    def tested_as(self, laboratory: Laboratory) -> "Material":
        tested = self.model_copy()
        tested._laboratory = laboratory
        return tested

    @property
    def untested(self) -> "Material":
        return self.tested_as(Laboratory())

    @property
    def shrinks(self) -> bool:
        return self.shrinkage != "none" or self.laboratory.shrinkage is not None


class AdiabaticTest(Row):
    table, japanese = "tests", "断熱温度上昇試験"
    about = Text("For heat = tests. A row is a whole curve (rise and rate) or one reading (age and rise).")

    material: Annotated[str, Key("材料名", "", Text("A name from materials"))]
    temperature: Annotated[float, Key("打込み温度", "°C", Text(
        "The test's placing temperature"
    ), least=-10, most=80, usual=(5, 40))]
    age: Annotated[float | None, Key("材齢", "day", Text("Age at the reading"), least=0, most=365)] = None
    rise: Annotated[float, Key("温度上昇量", "K", Text(
        "The temperature rise at the reading, or the curve's final rise K"
    ), least=-2, most=200)]
    rate: Annotated[float | None, Key("温度上昇速度の定数", "1/day", Text(
        "The curve's r"
    ), above=0, most=100, usual=(0.15, 6))] = None
    delay: Annotated[float, Key("発熱開始材齢", "day", _DELAY, least=0, most=30, usual=(0, 2), when=("rate",))] = 0.0
    shape: Annotated[float, Key("温度上昇の形状定数", "", _SHAPE, least=0.3, most=5, when=("rate",))] = 1.0
