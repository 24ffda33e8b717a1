"""How results are put into words, alike on paper and in the terminal."""

from __future__ import annotations

from datetime import datetime, timedelta
from typing import NamedTuple

from xlthermal.concrete.cracking import NO_TENSION
from xlthermal.pour.result import Check, Result
from xlthermal.text import Language, Text


class Measure(NamedTuple):
    label: Text
    unit: str
    places: int


MEASURES = {
    "min_crack_index": Measure(Text("Lowest crack index", "最小ひび割れ指数"), "", 2),
    "peak_temperature": Measure(Text("Peak temperature", "最高温度"), "°C", 1),
    "max_difference": Measure(Text("Core-to-surface difference", "内外温度差"), "K", 1),
}
QUANTITIES = {
    "temperature": Measure(Text("Temperature", "温度"), "°C", 2),
    "stress": Measure(Text("Stress", "応力"), "N/mm²", 3),
    "tensile_strength": Measure(Text("Tensile strength", "引張強度"), "N/mm²", 3),
    "crack_index": Measure(Text("Crack index", "ひび割れ指数"), "", 2),
}
DAY = Text("Day", "経過日数")
AIR = Text("Air", "外気温")
NO_VERDICT = Text(
    "No verdict: no limit is given (target_index, temperature_limit, difference_limit).",
    "判定なし: 制限値（目標ひび割れ指数、最高温度、内外温度差）が未入力です。",
)
_OVERALL = {
    True: Text("PASS: every limit given is met.", "OK: 入力された制限値をすべて満たします。"),
    False: Text("FAIL: a limit is not met.", "NG: 制限値を満たさない項目があります。"),
    None: NO_VERDICT,
}
_CRACKS = Text(" The stress exceeds the tensile strength.", "応力が引張強度を超えています。")
_FACTORS = Text(
    "Restraint {how}: R_N {rn:.2f}, R_M1 {rm1:.2f}, R_M2 {rm2:.2f}. These are not from the JCI's charts.",
    "外部拘束係数（{how}）: R_N {rn:.2f}、R_M1 {rm1:.2f}、R_M2 {rm2:.2f}。JCI の図によるものではありません。",
)
_HOW = {"table": Text("from our table", "本プログラムの表"), "identified": Text("identified by FEM", "FEMで算定")}
_BY_CP = Text(
    "The checks are by FEM. By CP the lowest index is {index:.2f}.",
    "照査はFEMによります。CP法の最小指数は {index:.2f} です。",
)
_AT_PROBES = Text("probes' ", "着目点の")
_ERRORS = Text(
    "Estimated error, from a second solve with the elements and the steps halved: {listed}.",
    "要素と時間刻みを半分にした再解析による推定誤差: {listed}。",
)
_DUTY = Text(
    "Pipes, row {row}: at most {heat:.0f} W/m is drawn, on day {day:.2f}.",
    "パイプ {row} 行目: 最大除熱量は {heat:.0f} W/m（{day:.2f} 日）です。",
)
_RUN = Text(
    " One run then takes {power:.1f} kW, and its water warms by {warming:.1f} K.",
    "このとき1系統の冷却能力は {power:.1f} kW、水温上昇は {warming:.1f} K です。",
)


def remarks(result: Result, language: Language) -> list[str]:
    """What was found besides the checks."""
    lines, restraint = [], result.case.restraint
    if result.factors and restraint and restraint.factors != "given":
        lines.append(_FACTORS(language, how=_HOW[restraint.factors](language), **result.factors._asdict()))
    if result.errors:
        measures, parts = {**MEASURES, **QUANTITIES}, []
        for name, error in result.errors.items():
            label, unit, places = measures[name]
            parts.append(
                f"{_AT_PROBES(language) * (name in QUANTITIES)}{label(language).lower()} {error:.{places + 1}f} {unit.replace('°C', 'K')}"
            )
        lines.append(_ERRORS(language, listed=", ".join(map(str.strip, parts))))
    if result.cp and result.cp.lowest:
        lines.append(_BY_CP(language, index=result.cp.lowest.value))
    return lines + [
        _DUTY(language, row=row, **duty._asdict()) + ("" if duty.power is None else _RUN(language, **duty._asdict()))
        for row, duty in enumerate(result.duties, start=1)
    ]


def with_unit(measure: Measure) -> Text:
    return Text(*(f"{label} ({measure.unit})" if measure.unit else label for label in measure.label))


def overall(result: Result, language: Language) -> str:
    cracks = result.index is not None and result.index.value < 1
    return _OVERALL[result.passed](language) + (_CRACKS(language) if cracks else "")


def outcome(check: Check) -> Text:
    if check.extreme is None:
        return Text("not computed", "計算なし")
    if check.passed is None:
        return Text("no limit", "制限値なし")
    return Text("PASS", "OK") if check.passed else Text("FAIL", "NG")


def places(check: Check) -> int:
    """Decimals enough that rounding never makes a value look as if it were on the other side of its limit."""
    count = MEASURES[check.name].places
    if check.extreme and check.limit is not None:
        value = check.extreme.value
        while count < 6 and (round(value, count) - check.limit) * (value - check.limit) <= 0 != value - check.limit:
            count += 1
    return count


def limit(check: Check) -> str:
    return "" if check.limit is None else f"{'>=' if check.is_floor else '<='} {check.limit:g}"


def is_located(check: Check) -> bool:
    """An index that stands for no tension has no place and no time."""
    return check.extreme is not None and not (check.is_floor and check.extreme.value >= NO_TENSION)


def clock(result: Result, day: float) -> datetime | None:
    start = result.case.analysis.start
    return start and start + timedelta(minutes=round(day * 1440))
