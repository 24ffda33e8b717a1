"""The hints that follow a value out of range, in Japanese. A declaration gives its hint in English."""

from __future__ import annotations

from xlthermal.text import say

JAPANESE = {
    "a cell needs a size, in m": "セルの寸法を m で入力してください",
    "a later format needs a later xlthermal": "新しい形式には新しい xlthermal が必要です",
    "a layer needs a thickness, in m": "層の厚さを m で入力してください",
    "concrete has about 0.00001": "コンクリートでは約 0.00001 です",
    "give 0.0001, not 100 microstrain": "100 μ ではなく 0.0001 と入力します",
    "give 0.0003, not 300 microstrain": "300 μ ではなく 0.0003 と入力します",
    "give 0.45, not 45": "45 ではなく 0.45 と入力します",
    "give percent, so 0.6 and not 0.006": "0.006 ではなく、% で 0.6 と入力します",
    "give sizes without signs": "絶対値で入力してください",
    "give sizes without signs; they are taken to add": "絶対値で入力してください。同じ向きに加算します",
    "give the fraction, as =1/300": "=1/300 のように入力します",
    "is it E in J/mol? Name that unit, or divide by 8.314": "J/mol の値なら単位を指定するか、8.314 で割ってください",
    "is it in kJ or kcal? Name that unit": "kJ や kcal の値なら単位を指定してください",
    "is it in kgf/cm²?": "kgf/cm² の値ではありませんか",
    "is it in mm?": "mm の値ではありませんか",
    "is it in mm? Name that unit": "mm の値なら単位を指定してください",
    "is it in t/m³? Name that unit": "t/m³ の値なら単位を指定してください",
    "is it per second? Name that unit": "1/s の値なら単位を指定してください",
    "it is density times specific heat in kJ/(m³·K)": "密度 × 比熱を kJ/(m³·K) で入力します",
    "it is in N/mm²": "単位は N/mm² です",
    "it is in m": "単位は m です",
    "it is in m²": "単位は m² です",
    "it is in m²/h": "単位は m²/h です",
    "the formula holds for 20 to 60 cm/s": "式の適用範囲は 20〜60 cm/s です",
    "the formula holds only there; give film instead": "式の適用範囲外では熱伝達率を入力してください",
    "the model is fitted to Japan; elsewhere use temperatures from a weather record": "日本国内用の式です。国外では気象記録を使ってください",
    "XT_FRAME gives compression as negative, so turn its sign": "XT_FRAME の圧縮力は負なので、符号を変えてください",
}


def advised(advice: str) -> str:
    """As the end of a message; empty if there is no advice."""
    return advice and say(f"; {advice}", f"。{JAPANESE.get(advice, advice)}")
