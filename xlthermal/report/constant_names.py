"""What a client's pages call a row of constants, and a symbol in a formula."""

from __future__ import annotations

import re

from xlthermal.codes import CODES
from xlthermal.codes.covers import COVERS
from xlthermal.codes.grounds import GROUNDS
from xlthermal.codes.quantities import QUANTITIES, STRENGTH, THERMAL
from xlthermal.text import Language, Text

_TABLES = {
    "aggregate": Text("Aggregate", context="table of constants"),
    "autogenous": Text("Autogenous shrinkage"),
    "bar": Text("Bars"),
    "concrete": Text("Concrete"),
    "cover": Text("Film coefficient"),
    "cracks": Text("Cracks"),
    "drying": Text("Drying shrinkage"),
    "expansive": Text("Expansive additive"),
    "ground": Text("Ground"),
    "heat": Text("Adiabatic rise"),
    "placing": Text("Starting temperature"),
    "range": Text("Range of the formulas"),
    "stiffness": Text("Young's modulus"),
    "strength": Text("Compressive strength"),
    "target": Text("Target index"),
}

# The tables spell their rows and symbols in English words. These are the Japanese for them.
# fmt: off
_ROWS = {
    "thermal": "熱特性", "tension": "引張強度", "stiffness": "ヤング係数", "creep": "クリープ", "expansion": "熱膨張係数",
    "poisson": "ポアソン比", "heat": "発熱", "strength": "強度", "pace": "進行速度", "peak": "最高温度の影響",
    "final": "最終値", "aggregate": "骨材", "range": "適用範囲", "size": "部材寸法", "probability": "発生確率",
    "width": "ひび割れ幅", "steel": "鉄筋比", "cover": "かぶり", "curve": "膨張ひずみ", "dose": "使用量",
    "fresh": "打込み時", "winter": "冬期", "soil": "土", "spt": "N値", "light": "弱風", "strong": "強風",
    "prevent": "防止", "limit": "制限", "allow": "許容",
}
_SYMBOLS = {
    "air": "外気温", "above_air": "外気温との差", "T_min": "下限温度", "alpha": "α", "eta": "η", "gamma": "γ",
    "area": "断面積", "spacing": "間隔", "thickness": "部材厚", "cover": "かぶり", "share": "比率",
    "closed_index": "幅0の指数", "slope": "勾配", "offset": "定数項", "scale": "尺度", "power": "べき指数",
    "index": "指数", "factor": "係数", "steel_low": "鉄筋比の下限", "steel_high": "鉄筋比の上限",
    "cement_low": "セメント量の下限", "cement_high": "セメント量の上限", "placing_low": "打込み温度の下限",
    "placing_high": "打込み温度の上限", "ratio_low": "W/Cの下限", "ratio_high": "W/Cの上限", "peak_low": "最高温度の下限",
    "peak_high": "最高温度の上限", "humidity_low": "湿度の下限", "humidity_high": "湿度の上限", "size_low": "寸法の下限",
    "size_high": "寸法の上限", "water_low": "水量の下限", "water_high": "水量の上限", "fc_scale": "基準値",
    "setting_age": "Sf", "hot": "温度による増分", "gain": "増加率", "held_water": "骨材中の水量", "strain": "膨張ひずみ",
    "rate": "速度", "delay": "開始材齢", "dose": "使用量", "standard_dose": "標準使用量", "per_blow": "N値あたり",
    "spt": "N値", "film": "熱伝達率", "air_film": "露出面の熱伝達率", "resistance": "熱抵抗", "calm": "無風時",
    "wind": "風速", "up_to": "風速の上限", "site_bare": "露出", "modulus": "ヤング係数", "drying_days": "時定数",
    "drying_prism": "供試体の収縮ひずみ",
}
# fmt: on
_WORD = re.compile(r"[A-Za-z][A-Za-z0-9_]{2,}")


def of_symbol(symbol: str, language: Language) -> str:
    """A short symbol, such as a0, is the same in both languages."""
    if language == "ja" and symbol in _SYMBOLS:
        return _SYMBOLS[symbol]
    if language == "ja" and COVERS.find(symbol) == symbol:
        return COVERS.name(symbol).ja
    if language == "ja" and symbol in QUANTITIES and ("_" in symbol or symbol.isalpha()) and len(symbol) > 3:
        return QUANTITIES[symbol][0].ja
    return symbol.replace("_", " ")


def of_formula(symbols: str, language: Language) -> str:
    return _WORD.sub(lambda word: of_symbol(word[0], language), symbols).replace("_", " ")


def of_constant(symbol: str, language: Language) -> str:
    """A material's property is shown by its label, and anything else by its symbol."""
    is_property = symbol in THERMAL | STRENGTH and len(symbol) > 2
    return QUANTITIES[symbol][0](language) if is_property else of_symbol(symbol, language)


def of_row(row: str, language: Language) -> str:
    """
    >>> of_row("jci.cracks.width", "en")
    'Cracks (width)'
    """
    owner, table, key = row.split(".", 2)
    kind = re.sub(r"\d+$", "", table)
    label = _TABLES.get(kind) or (QUANTITIES[kind][0] if kind in QUANTITIES else None)
    which = ", ".join(filter(None, [table.removeprefix(kind), _which(owner, key, kind, language)]))
    return (label(language) if label else table.replace("_", " ").capitalize()) + (f" ({which})" if which else "")


def _which(owner: str, row: str, kind: str, language: Language) -> str:
    cements = CODES[owner].cements if owner in CODES else None
    names = COVERS if kind == "cover" else GROUNDS if kind in ("ground", "stiffness") else cements
    if names and (key := names.find(row)):
        return names.name(key)(language).replace("_", " ")
    if row == "all":
        return ""
    return (_ROWS.get(row, row) if language == "ja" else row).replace("_", " ")
