"""The tables of mixes, and of a firm's own constants."""

from typing import Annotated, Any, Literal

from xlthermal.codes import CODES
from xlthermal.codes.aci.concrete import ASHES
from xlthermal.codes.blends import AGGREGATES
from xlthermal.schema import Key, Row
from xlthermal.text import Text

_CODES = Text("the code's")
_CEMENTS = tuple(dict.fromkeys(name for code in CODES.values() for name in code.cements.offered))
_MILL = Text("aci: from the mill certificate, in place of the type's")
_SHARE: dict[str, Any] = {"least": 0, "most": 100}
_TESTED: dict[str, Any] = {"when": ("rise",)}


# fmt: off
class Mix(Row):
    table, japanese, upright = "mixes", "配合", True
    about = Text("Concrete from its mix sheet, by analysis.code. The first four keys are enough; a test's values replace the code's.")

    name: Annotated[str, Key("名前", "", Text("The name that blocks refer to"))]
    cement_type: Annotated[str, Key("セメントの種類", "", Text(
        "N ordinary, M moderate heat, L low heat, H high early strength, BB slag type B, FB fly ash type B. ciria: CEM I. aci: I, I/II or V"
    ), offers=_CEMENTS)]
    cement: Annotated[float, Key("単位セメント量", "kg/m³", Text("All the binder"), least=50, most=1000)]
    water_cement: Annotated[float, Key("水セメント比", "", Text("Water over all the binder"),
        least=0.2, most=0.9, advice=Text("give 0.45, not 45"))]
    strength: Annotated[float | None, Key("設計基準強度", "N/mm²", Text(
        "Specified strength. jci checks it against the mix; jsce2007 and ciria need it"
    ), least=5, most=150)] = None
    strength_age: Annotated[float, Key("設計基準強度の材齢", "day", Text("The age at which it is specified"),
        least=3, most=365, when=("strength",))] = 28.0
    expansive: Annotated[float | None, Key("膨張材", "kg/m³", Text("Dose of expansive additive, which counts in cement too"),
        least=5, most=100, usual=(10, 35), advice=Text("give the dose, such as 20, or leave it blank"))] = None
    expansive_strain: Annotated[float | None, Key("膨張ひずみ", "", Text("Its final expansion, from a test"),
        least=0, most=0.001, usual=(5e-5, 2.5e-4), advice=Text("give 0.0003, not 300 microstrain"), when=("expansive",),
        blank=_CODES)] = None
    humidity: Annotated[float | None, Key("相対湿度", "%", Text("Mean humidity of the air, for drying shrinkage"),
        least=30, most=95, blank=Text("no drying"))] = None
    drying_from: Annotated[float | None, Key("乾燥開始材齢", "day", Text("The age at which curing ends"),
        least=0, most=3660, usual=(3, 90), when=("humidity",), needed=True)] = None
    rise: Annotated[float | None, Key("終局断熱温度上昇量", "K", Text("Q∞ of a test's curve, Q∞ (1 − exp(−r (t − t0)^s))"),
        above=0, most=200, usual=(10, 90), blank=_CODES)] = None
    rate: Annotated[float | None, Key("温度上昇速度の定数", "1/day", Text("The curve's r"),
        above=0, most=100, usual=(0.15, 6), **_TESTED, needed=True)] = None
    delay: Annotated[float, Key("発熱開始材齢", "day", Text("The curve's t0"), least=0, most=30, usual=(0, 2), **_TESTED)] = 0.0
    shape: Annotated[float, Key("温度上昇の形状定数", "", Text("The curve's s"), least=0.3, most=5, **_TESTED)] = 1.0
    test_temperature: Annotated[float | None, Key("試験の打込み温度", "°C", Text(
        "Placing temperature of the test that gave the curve"
    ), least=-10, most=80, usual=(5, 40), **_TESTED, needed=True)] = None
    fc28: Annotated[float | None, Key("28日圧縮強度", "N/mm²", Text("Tested strength at 28 days"),
        least=5, most=200, usual=(15, 80), blank=_CODES)] = None
    conductivity: Annotated[float | None, Key("熱伝導率", "W/(m·K)", Text("Thermal conductivity"),
        least=0.1, most=20, usual=(0.5, 4.5), blank=_CODES)] = None
    specific_heat: Annotated[float | None, Key("比熱", "J/(kg·K)", Text("Specific heat"),
        least=50, most=1e4, usual=(700, 1500), advice=Text("is it in kJ or kcal? Name that unit"), blank=_CODES)] = None
    density: Annotated[float | None, Key("密度", "kg/m³", Text("Density"),
        least=500, most=8000, usual=(1200, 4500), advice=Text("is it in t/m³? Name that unit"), blank=_CODES)] = None
    expansion: Annotated[float | None, Key("熱膨張係数", "1/K", Text("Thermal expansion"),
        above=0, most=1e-3, usual=(4e-6, 2e-5), advice=Text("concrete has about 0.00001"), blank=_CODES)] = None
    slag: Annotated[float | None, Key("スラグ置換率", "%", Text("ciria and aci: slag (ggbs), of the binder"),
        **_SHARE, usual=(5, 90))] = None
    fly_ash: Annotated[float | None, Key("フライアッシュ置換率", "%", Text("ciria and aci: fly ash, of the binder"),
        **_SHARE, usual=(5, 70))] = None
    aggregate: Annotated[Literal["flint", "quartzite", "sandstone", "granite", "basalt", "limestone"] | None, Key("骨材の岩種", "", Text(
        "ciria and aci: the coarse aggregate. With none, aci takes limestone"
    ), choices=AGGREGATES)] = None
    drying_strain: Annotated[float | None, Key("乾燥収縮ひずみ", "", Text("ciria: the long-term drying shrinkage, in place of humidity"),
        least=0, most=0.002, advice=Text("give 0.0003, not 300 microstrain"))] = None
    ash_class: Annotated[str | None, Key("フライアッシュの区分", "", Text("aci: the ash's class by ASTM C618, F or C"),
        when=("fly_ash",), offers=ASHES.offered)] = None
    ash_lime: Annotated[float | None, Key("フライアッシュのCaO", "%", Text("aci: the ash's CaO, in place of its class's"),
        least=0, most=35, usual=(1, 30), when=("fly_ash",))] = None
    silica_fume: Annotated[float | None, Key("シリカフューム置換率", "%", Text("aci: silica fume, of the binder"), **_SHARE)] = None
    retarder: Annotated[float | None, Key("遅延剤", "%", Text(
        "aci: solids of a retarding water reducer, of the binder. ConcreteWorks' files imply 0.35"
    ), least=0, most=0.5)] = None
    fc7: Annotated[float | None, Key("7日圧縮強度", "N/mm²", Text("aci: tested strength at 7 days, which with fc28 gives the curve"),
        least=1, most=200)] = None
    c3s: Annotated[float | None, Key("C3S", "%", _MILL, least=30, most=80)] = None
    c2s: Annotated[float | None, Key("C2S", "%", _MILL, least=0, most=50)] = None
    c3a: Annotated[float | None, Key("C3A", "%", _MILL, least=0, most=16)] = None
    c4af: Annotated[float | None, Key("C4AF", "%", _MILL, least=0, most=20)] = None
    free_lime: Annotated[float | None, Key("遊離石灰", "%", _MILL, least=0, most=4)] = None
    so3: Annotated[float | None, Key("SO3", "%", _MILL, least=1, most=6)] = None
    mgo: Annotated[float | None, Key("MgO", "%", _MILL, least=0, most=7)] = None
    na2o: Annotated[float | None, Key("Na2O", "%", _MILL, least=0, most=1)] = None
    k2o: Annotated[float | None, Key("K2O", "%", _MILL, least=0, most=2)] = None
    blaine: Annotated[float | None, Key("比表面積", "m²/kg", _MILL, least=250, most=650)] = None
    creep: Annotated[Literal["psi", "mc2010"], Key("クリープ", "", Text(
        "psi: the code's factor ψ on the modulus; mc2010: the basic creep of Model Code 2010 instead"
    ), choices={"psi": "補正係数", "mc2010": "MC2010"})] = "psi"
    cement_class: Annotated[Literal["slow", "normal", "rapid"], Key("セメントの硬化速度", "", Text("How fast the cement hardens"),
        when=("creep", "mc2010"), choices={"slow": "緩硬", "normal": "普通", "rapid": "早強"})] = "normal"


class OwnConstant(Row):
    table, japanese = "constants", "定数の置換"
    about = Text("Your values in place of built-in ones. The report and XT_CONSTANTS give the names.")

    name: Annotated[str, Key("名前", "", Text("Such as jci.rise.BB.a0"))]
    value: Annotated[float, Key("数値", "", Text("In the built-in one's unit"), least=-1e6, most=1e6)]
    source: Annotated[str | None, Key("出典", "", Text("Where it is from, for the report"))] = None
