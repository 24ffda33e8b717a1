"""What a result itself gives cause to question."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from xlthermal.concrete.cracking import NO_TENSION
from xlthermal.errors import Fault
from xlthermal.pour.cooling import Duty
from xlthermal.pour.creep import Creep, creeps
from xlthermal.pour.layout import position
from xlthermal.pour.mesh import Mesh
from xlthermal.pour.records import TemperatureRecord
from xlthermal.pour.result import Extreme
from xlthermal.pour.thermal import air_temperature
from xlthermal.text import say

_WARM_WATER = 2.0  # K
_COOL, _COOLED = 5.0, 0.25  # K, and a share of the whole fall


def of_water(duties: tuple[Duty, ...]) -> Iterator[Fault]:
    for row, duty in enumerate(duties):
        if duty.warming is not None and duty.warming > _WARM_WATER:
            cause = say(
                f"the water warms by up to {duty.warming:.1f} K along a run, but is held at water_temperature here; "
                "to check the concrete at the outlet, raise that by as much",
                f"水温は1系統で最大 {duty.warming:.1f} K 上昇しますが、解析では一定としています。"
                "出口付近を照査するには、その分だけ水温を上げてください",
            )
            yield Fault(("pipes", row, "flow"), cause)


def of_creep(mesh: Mesh, creep: Creep | None) -> Iterator[Fault]:
    names = {part.material.name for part in mesh.parts if creeps(part) and part.block.cast is not None}
    for number, material in enumerate(mesh.case.materials if creep else ()):
        if material.name in names:
            cause = say(
                "the model was made for hardened concrete in compression; here it is carried unchanged to the first "
                "days and to tension, so compare the result with that of psi",
                "このモデルは硬化したコンクリートの圧縮クリープ用です。ここでは若材齢と引張にもそのまま適用しているため、"
                "psi による結果とも比較してください",
            )
            yield Fault(("materials", number, "creep"), cause)
    if creep and creep.is_overloaded:
        cause = say(
            "somewhere the compression passes half the strength, where the creep model does not hold",
            "圧縮応力が強度の 1/2 を超える箇所があり、クリープモデルの適用範囲外です",
        )
        yield Fault(("materials",), cause)


def of_switch(mesh: Mesh, heat: TemperatureRecord, day: float | None, hottest: float) -> Iterator[Fault]:
    """A thin member bends furthest when it is cold again, and not where its bending turns."""
    restraint, peak = mesh.case.restraint, heat.peak
    is_late = day is not None and day > peak.day and hottest - heat.last < _COOLED * (peak.value - heat.last)
    if restraint and restraint.switch == "curvature" and is_late:
        cause = say(
            f"the free curvature is greatest only on day {day:.3g}, so rm2 does not act in the cooling before it; "
            "compare with a switch at temperature",
            f"自由曲率が最大になるのは {day:.3g} 日で、それまでの降温時に R_M2 は作用しません。"
            "切替えを temperature にした結果とも比較してください",
        )
        yield Fault(("restraint", "switch"), cause)


def _cooling_left(mesh: Mesh, heat: TemperatureRecord, peak: Extreme) -> float:
    """From the core at the end to the last day's air, or to the placing temperature. Zero if it is little."""
    case = mesh.case
    last_day = np.linspace(max(case.analysis.duration - 1, 0), case.analysis.duration, 25)
    level = float(air_temperature(case, last_day).mean()) if case.ambient else mesh.new[-1].block.temperature
    left = heat.last - level
    return left if left > max(_COOL, _COOLED * (peak.value - level)) else 0.0


def of_run(mesh: Mesh, heat: TemperatureRecord, peak: Extreme, index: Extreme | None) -> Iterator[Fault]:
    case = mesh.case
    hardens = any(part.material.heat != "none" and part.block.cast is not None for part in mesh.new)
    end, place = case.analysis.duration - 1e-6, ("analysis", "duration")
    if hardens and peak.day >= end:
        yield Fault(
            place,
            say(
                "the temperature is still rising at the end, so the peak is not reached; run longer",
                "終了時にも温度が上昇中で、最高温度に達していません。解析期間を延ばしてください",
            ),
        )
    if hardens and index and index.value < NO_TENSION and index.day >= end:
        yield Fault(
            place,
            say(
                "the crack index is still falling at the end, so the lowest is not reached; run longer",
                "終了時にもひび割れ指数が低下中で、最小値に達していません。解析期間を延ばしてください",
            ),
        )
    elif hardens and index and peak.day < end and (left := _cooling_left(mesh, heat, peak)):
        cause = say(
            f"the concrete has {left:.0f} K still to cool at the end, so the lowest crack index may come later; run longer",
            f"終了時に {left:.0f} K の温度降下が残っており、ひび割れ指数の最小値はその後に生じ得ます。解析期間を延ばしてください",
        )
        yield Fault(place, cause)
    if hardens and heat.coldest < 0:
        yield Fault(
            "",
            say(
                f"the new concrete cools to {heat.coldest:.1f} °C; freezing is not modelled",
                f"新コンクリートが {heat.coldest:.1f} °C まで冷えます。凍結は考慮していません",
            ),
        )
    if case.analysis.stress == "cp" and case.analysis.geometry == "plane" and not mesh.mirrors:
        cause = say(
            "the case is not symmetric left to right; CP lets it bend up and down, and holds it sideways",
            "左右非対称です。CP法では上下方向の曲げだけを考え、水平方向の曲げは拘束します",
        )
        yield Fault(("analysis", "stress"), cause)
    for number, probe in enumerate(case.probes if mesh.corners else ()):
        if any(zone.holds(mesh.image(position(probe))) for _, zone in mesh.corners) and not mesh.counts(number):
            cause = say(
                f"'{probe.name}' is within corner_distance of a corner, where FEM stress depends on the mesh",
                f"'{probe.name}' は隅角部の除外距離内にあり、FEMの応力がメッシュに依存します",
            )
            yield Fault(("probes", number), cause)
