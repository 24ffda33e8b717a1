"""A solved building as tables of cells, in the current language. The template and the report both show them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from math import floor
from typing import Any

import numpy as np

from xlthermal.building import screening
from xlthermal.building.design import checks, exposure
from xlthermal.building.design.checks import FrameCheck
from xlthermal.building.design.model import STEEL, concrete, material_of
from xlthermal.building.design.result import MEMBER_FORCES, BuildingResult
from xlthermal.building.design.tables import MOST_STOREYS, Storey, Stress
from xlthermal.schema import Row, columns
from xlthermal.shown_units import SI
from xlthermal.text import Text, say, sentences
from xlthermal.verdict import CONCLUSIONS, VERDICTS

Rows = list[list[Any]]
NONE = "–"
SEASONS = {"summer": Text("Summer"), "winter": Text("Winter")}
_NO_VERDICT = Text("No verdict: give a drift limit.")
NOT_CHECKED = Text("The members' strength is not checked: add these forces to your own, and design for them.")
ROOF_MOVEMENT = Text("Movement of the roof (mm)")
_GREATEST_HEADS = (
    Text("Column M (kN·m)"), Text("Column Q (kN)"), Text("Column N (kN)"),
    Text("Beam M (kN·m)"), Text("Beam Q (kN)"), Text("Beam N (kN)"),
    Text("Brace N (kN)"), Text("Wall Q (kN)"),
)  # fmt: skip
_STOREY, _MEMBER = Text("Storey"), Text("Member")


def angle(value: float | None) -> str:
    """As engineers write it. The denominator is rounded down, so that a value over a limit never looks within it."""
    if value is None:
        return NONE
    return "0" if value < 1e-6 else f"1/{floor(1 / value + 1e-6)}"


def _word(table: type[Row], key: str, choice: str) -> str:
    return str(columns(table)[key].shown(choice)())


def _cell(value: float | None) -> float | str:
    return NONE if value is None else value


def label_of(check: FrameCheck) -> str:
    return SI.label(check.measure.label, check.measure.unit)()


def check_rows(result: BuildingResult) -> Rows:
    def row(check: FrameCheck, shown: Callable[[float | None], str]) -> list[Any]:
        value, storey, season = check.extreme
        where = say("storey {storey}", storey=storey) + (f", {SEASONS[season]()}" if season else "")
        return [label_of(check), VERDICTS[check.verdict](), where, shown(value), shown(check.limit)]

    def amount(value: float | None) -> str:
        return NONE if value is None else f"{value:.{3 if value < 10 else 1}f}"

    heads = [say("Check"), say("Verdict"), say("Where"), say("Result", context="beside a limit"), say("Limit")]
    built_in = [row(one, angle if one.name == "drift" else amount) for one in result.checks]
    return [heads, *built_in, *(row(one, amount) for one in result.own_checks)]


def joint_sentence(result: BuildingResult) -> str:
    layout, length = result.layout, result.joint_length
    if layout.drift_limit is None:
        return say("The length at which an expansion joint is needed follows from a drift limit.")
    if length is None:
        return say("No expansion joint is needed up to {length:g} m.", length=checks.longest_searched(layout).length)
    if not length:
        return say("Even one bay does not meet the limits, so an expansion joint cannot help.")
    return say(
        "An expansion joint is needed beyond {length:g} m; the frame is {own:g} m long.",
        length=length,
        own=layout.length,
    )


def conclusion(result: BuildingResult) -> str:
    reasons = "; ".join(result.verdict_reasons)
    return sentences(CONCLUSIONS.get(result.verdict, _NO_VERDICT)(), reasons and f"({reasons})")


def day_rows(result: BuildingResult) -> Rows:
    """From the site to the air at the members' faces."""
    heads = ["", *(season() for season in SEASONS.values()), say("From", context="origin")]
    if not result.days:
        return [heads, [say("Every temperature change is given"), NONE, NONE, NONE]]
    days, envelope = list(result.days.values()), result.case.envelope

    def known(label: str, field: str) -> list[Any]:
        both = [getattr(day, field) for day in days]
        return [label, *(one.value for one in both), " / ".join(dict.fromkeys(one.origin() for one in both))]

    sunlit = [exposure.sunlit_air(day, envelope) for day in days]
    share, film = exposure.absorptance(envelope), exposure.OUTSIDE_FILM
    is_tokyo = not (result.case.climate.gives("sun_mean") or result.case.climate.gives("sun_peak"))
    sun = say("Nakajima's for Tokyo; none in winter") if is_tokyo else say("given", context="a value's origin")
    rooms = say("conditioned") if envelope.rooms == "conditioned" else say("as the outside air")
    mean_formula = say("air's mean + {share:g} × sun's mean / {film:g}", share=share, film=film)
    swing_formula = say("air's amplitude + {share:g} × (sun's peak − mean) / {film:g}", share=share, film=film)
    return [
        heads,
        known(say("Air, once in 100 years (°C)"), "extreme"),
        known(say("Air: amplitude (K)"), "amplitude"),
        [say("Air: daily mean (°C)"), *(day.mean for day in days), say("one amplitude from the extreme")],
        [say("Sun: daily mean (W/m²)"), *(day.sun_mean for day in days), sun],
        [say("Sun: peak (W/m²)"), *(day.sun_peak for day in days), sun],
        [say("Sol-air: daily mean (°C)"), *(air.mean for air in sunlit), mean_formula],
        [say("Sol-air: amplitude (K)"), *(air.amplitude for air in sunlit), swing_formula],
        [say("Rooms (°C)"), *(exposure.room_air(day, envelope).extreme(day.sign) for day in days), rooms],
        known(say("At construction (°C)"), "reference"),
    ]


def member_rows(result: BuildingResult) -> Rows:
    """Each member's section and temperatures. Storeys that follow each other and are alike share a row."""
    storeys: dict[tuple[Any, ...], list[list[int]]] = {}
    for number, level in enumerate(result.layout.levels):
        for kind, (section, where) in exposure.members_of(level).items():
            name = f"t = {1000 * (level.row.wall or 0):g}" if kind == "wall" else getattr(level.row, kind)
            sizes = (NONE, NONE) if kind == "wall" else (1e4 * section.area, f"{1e8 * section.inertia:.0f}")
            temperatures = [_cell(value) for own in result.temperatures.values() for value in own[number][kind]]
            if kind == "wall" and result.case.building.wall_model == "element":
                temperatures = [NONE] * len(temperatures)  # it does not expand
            cells = (_word(Stress, "member", kind), name, *sizes, _word(Storey, "beam_exposure", where), *temperatures)
            runs = storeys.setdefault(cells, [])
            if runs and runs[-1][-1] == number:
                runs[-1].append(number + 1)
            else:
                runs.append([number + 1])
    heads = [_STOREY(), _MEMBER(), say("Section", context="of a member"), "A (cm²)", "I (cm⁴)", say("Exposure")]
    heads += [say("Summer (°C)"), say("Summer ΔT (K)"), say("Winter (°C)"), say("Winter ΔT (K)")]
    rows = sorted(((run, cells) for cells, runs in storeys.items() for run in runs), key=lambda pair: pair[0][0])
    return [heads, *([f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]), *cells] for run, cells in rows)]


def _restraint_forces(result: BuildingResult) -> Iterator[float]:
    """Eq. 2.2.14 for the first floor's beams between its outermost braces or walls, which stand on the ground."""
    layout, level = result.layout, result.layout.levels[0]
    if len(level.filled) < 2 or level.filled[-1] - level.filled[0] < 2:
        return
    span, height = layout.spans[level.filled[0]], level.row.height
    if level.brace:
        stiffness = 2 * screening.brace_stiffness(STEEL.modulus, level.brace.area, span, height)
    else:
        shear_modulus = (
            layout.case.building.shear_factor * concrete(layout.case.building.concrete_strength).shear_modulus
        )
        stiffness = 1000 * shear_modulus * (level.row.wall or 0.0) * span / height
    material, between = material_of(level.beam, layout), sum(layout.spans[level.filled[0] + 1 : level.filled[-1]])
    for temperatures in result.temperatures.values():
        heating = temperatures[0]["beam"].change, material.expansion
        yield abs(float(screening.restraint_force(material.modulus, level.beam.area, between, *heating, stiffness)))


def screening_rows(result: BuildingResult) -> Rows:
    layout = result.layout
    material = material_of(layout.levels[0].beam, layout)
    is_needed = layout.drift_limit is None or result.free_drift > layout.drift_limit
    advice = say("the frame decides") if is_needed else say("within the limit")
    return [
        ["", say("Result", context="beside a limit"), say("From", context="origin")],
        [
            say("Length (m)"),
            layout.length,
            say("{bays} bays, {storeys} storeys", bays=len(layout.spans), storeys=len(layout.levels)),
        ],
        [say("Modulus (N/mm²)"), str(round(material.modulus)), f"α = {1e6 * material.expansion:g} × 10⁻⁶ /K"],
        [say("Drift of free floors"), angle(result.free_drift), f"α ΔT L / (2 h): {advice}"],
        [say("Length at the drift limit (m)"), _cell(result.screening_length), say("eq. 2.2.12")],
        [
            say("Restrained beam force (kN)"),
            _cell(max(_restraint_forces(result), default=None)),
            say("eq. 2.2.14: first floor, between braces or walls"),
        ],
    ]


def storey_rows(result: BuildingResult) -> Rows:
    rows: Rows = [[_STOREY(), say("Sway (mm)"), say("Drift"), *(head() for head in _GREATEST_HEADS)]]
    for number in range(len(result.layout.levels)):
        own = result.storey(number)
        forces = [_cell(own[f"{kind}_{effect}"]) for kind, effect in MEMBER_FORCES]
        rows.append([str(number + 1), own["movement"], angle(own["drift"]), *forces])
    return rows


def combination_rows(result: BuildingResult) -> Rows:
    rows: Rows = [[_MEMBER(), say("Value", context="stress"), say("Combination"), say("Limit"), *"GSWET"]]
    for one in result.combined:
        row = one.row
        given = row.dead, row.snow, row.wind, row.earthquake, one.temperature
        rows.append([row.name, one.values[one.governing], one.governing, _cell(row.limit), *given])
    return rows


def profile_rows(result: BuildingResult) -> Rows:
    """For a chart: each floor's height, and its right end's movement in each season. The last row is repeated."""
    responses = list(result.responses.values())
    points = np.column_stack([responses[0].y, *(1000 * one.movements[:, -1] for one in responses)])
    return np.pad(points, ((0, MOST_STOREYS + 1 - len(points)), (0, 0)), mode="edge").tolist()


TABLES: dict[str, Callable[[BuildingResult], Rows]] = {
    "checks": check_rows,
    "design_days": day_rows,
    "members": member_rows,
    "screening": screening_rows,
    "storeys": storey_rows,
    "combinations": combination_rows,
    "profile": profile_rows,
}
