"""The checks of a solved frame, and its verdict: Nakajima's sections 2.2.2, 5.2.5 and 5.3.6."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from xlthermal.building import screening
from xlthermal.building.design.exposure import StoreyTemperatures
from xlthermal.building.design.layout import FrameLayout
from xlthermal.building.design.model import STEEL, FrameResponse, material_of
from xlthermal.building.design.tables import MOST_BAYS
from xlthermal.climate import loads
from xlthermal.text import Text, say
from xlthermal.verdict import Check, Measure, StoreyExtreme, Verdict, verdict_of

FrameCheck = Check[StoreyExtreme]
Responses = Mapping[str, FrameResponse]
"""By season."""

WELDED_JOINT = 100, 100, 3
"""A life in years, then the fatigue strength in N/mm² and the slope of a welded joint of class D."""
DAILY_FATIGUE_LIMIT = loads.fatigue_limit(np.ones(1), 1.0, *WELDED_JOINT)
"""The fatigue limit if every day were the design day. No real climate gives a lower limit."""
LONGEST = 300.0  # m: how far the search for the joint length goes
MEASURES = {
    "drift": Measure(Text("Storey drift angle"), "", 5),
    "brace_stress": Measure(Text("Brace buckling"), "N/mm²", 3),
    "wall_stress": Measure(Text("Wall shear cracking"), "N/mm²", 3),
    "fatigue_stress": Measure(Text("Steel fatigue"), "N/mm²", 3),
}


def building_verdict(checks: Sequence[FrameCheck]) -> Verdict | None:
    """The built-in limits can fail a building. It can pass only if the user gave a drift limit."""
    verdict = verdict_of(checks)
    return None if verdict == "pass" and any(check.limit is None for check in checks) else verdict


def _check(name: str, value: float, limit: float | None, storey: int, season: str) -> FrameCheck:
    """Here `storey` counts from 0."""
    return Check(name, MEASURES[name], StoreyExtreme(float(value), storey + 1, season), limit)


def _drifts(response: FrameResponse, season: str) -> Iterator[FrameCheck]:
    for storey, angle in enumerate(response.drifts() / np.diff(response.y)):
        yield _check("drift", angle, response.layout.drift_limit, storey, season)


def _braces(response: FrameResponse, season: str) -> Iterator[FrameCheck]:
    """Eq. 5.2.6. A diagonal buckles over its whole length, about its weak axis."""
    strength = response.layout.case.building.steel_strength
    for (storey, kind), (section, members) in response.groups.items():
        if kind == "brace":
            stresses = np.maximum(-response.forces[members, 0], 0) / section.area / 1000
            slenderness = response.frame.lengths[members] / section.least_radius
            allowed = np.asarray(
                screening.SHORT_TERM * screening.allowable_compression(slenderness, strength, STEEL.modulus)
            )
            worst = (stresses / allowed).argmax()
            yield _check("brace_stress", stresses[worst], float(allowed[worst]), storey, season)


def allowable_shear(strength: float) -> float:
    """The AIJ's allowable shear stress of concrete for short-term loads, in N/mm².

    >>> round(allowable_shear(24), 3)  # 1.09 in Nakajima's section 5.3.6
    1.095
    """
    return screening.SHORT_TERM * min(strength / 30, 0.49 + strength / 100)


def _walls(response: FrameResponse, season: str) -> Iterator[FrameCheck]:
    layout = response.layout
    allowed = allowable_shear(layout.case.building.concrete_strength)
    for (storey, bay), shear in zip(response.walls, response.wall_shears, strict=True):
        area = (layout.levels[storey].row.wall or 0.0) * layout.spans[bay]
        yield _check("wall_stress", abs(float(shear)) / area / 1000, allowed, storey, season)


def _steel(response: FrameResponse, season: str) -> Iterator[FrameCheck]:
    """The stress at the edge of a section, from axial force and moment."""
    for (storey, _), (section, members) in response.groups.items():
        if section.is_steel:
            forces = abs(response.forces[members])
            stresses = forces[:, 0] / section.area + forces[:, [2, 4]].max(axis=1) / section.section_modulus
            yield _check("fatigue_stress", float(stresses.max()) / 1000, None, storey, season)


def frame_checks(layout: FrameLayout, responses: Responses, fatigue_limit: float | None) -> list[FrameCheck]:
    """The worst case of drift, and of each other check for which the building has members.

    `fatigue_limit` comes from a weather record. It is None if no record applies.
    """
    checks = []
    for kind in (_drifts, _braces, _walls, _steel):
        found = [check for season, response in responses.items() for check in kind(response, season)]
        if found:
            checks.append(max(found, key=lambda check: check.extreme.value / (check.limit or 1.0)))
    steel, strength = checks[-1], layout.case.building.steel_strength
    if steel.name != "fatigue_stress":
        return checks
    checks[-1] = steel._replace(limit=fatigue_limit or DAILY_FATIGUE_LIMIT, is_limit_cautious=fatigue_limit is None)
    if steel.extreme.value > strength:
        reason = say(
            "steel in storey {storey} would yield at {stress:.0f} N/mm², and the frame and the fatigue check are elastic",
            storey=steel.extreme.storey,
            stress=steel.extreme.value,
        )
        return [check._replace(reasons=(reason,)) for check in checks]
    if checks[-1].verdict == "incomplete":
        reason = say("the fatigue limit needs a weather record, and members that follow the air")
        checks[-1] = checks[-1]._replace(reasons=(reason,))
    return checks


def free_drift(layout: FrameLayout, temperatures: Mapping[str, StoreyTemperatures]) -> float:
    """The greatest drift angle if every floor moved freely: eq. 2.2.12, with the change of one floor over the next."""
    heights = np.array([level.row.height for level in layout.levels])
    expansion = material_of(layout.levels[0].beam, layout).expansion
    steps = [np.diff([0, *(storey["beam"].change for storey in season)]) for season in temperatures.values()]
    return float(np.max(screening.drift(np.array(steps), layout.length, heights, expansion)))


def longest_searched(layout: FrameLayout) -> FrameLayout:
    counts = range(len(layout.spans), MOST_BAYS)
    return layout.with_bays(
        len(layout.spans) + bisect_left(counts, LONGEST, key=lambda count: layout.with_bays(count).length)
    )


def joint_length(
    layout: FrameLayout,
    temperatures: Mapping[str, StoreyTemperatures],
    fatigue_limit: float | None,
    passes_as_drawn: bool,
) -> float | None:
    """The longest frame of whole bays that meets `frame_checks`, by bisection. None if the longest searched does.

    `passes_as_drawn` says whether the frame meets them at its own length.
    """

    def is_too_long(count: int) -> bool:
        trial = layout.with_bays(count)
        # One season that fails settles it, so the other is not solved.
        seasons = (
            frame_checks(trial, {season: FrameResponse(trial, storeys)}, fatigue_limit)
            for season, storeys in temperatures.items()
        )
        return any(building_verdict(checks) != "pass" for checks in seasons)

    own, most = len(layout.spans), len(longest_searched(layout).spans)
    if passes_as_drawn and (own == most or not is_too_long(most)):
        return None
    counts = range(own + 1, most) if passes_as_drawn else range(1, own)
    longest = counts.start - 1 + bisect_left(counts, True, key=is_too_long)
    return layout.with_bays(longest).length if longest else 0.0
