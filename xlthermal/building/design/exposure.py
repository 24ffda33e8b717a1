"""Each member's temperature on a design day: Nakajima's sections 3.2.1 (steel) and 3.4.3 (concrete)."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from xlthermal.building.design.cross_sections import CrossSection, rectangle
from xlthermal.building.design.layout import SEASONS, FrameLayout, Level
from xlthermal.building.design.tables import Envelope, Exposure
from xlthermal.building.design.weather import DesignDay
from xlthermal.building.section import Paint, Section
from xlthermal.climate.sun import sol_air

INSIDE_FILM, OUTSIDE_FILM = 8.0, 25.0
CONCRETE, FOAM = (1.6, 1690e3), (0.04, 25e3)
"""Conductivity and heat capacity. These and the films are from table 3.4.2."""
ABSORPTANCES = {"dark": 0.8, "white": 0.36}
"""Table 3.4.2, and the white paint of section 3.2.2."""
TOPPING = 0.06  # m of concrete over outside insulation, as over the membrane in figure 3.4.12
_SLAB_REACH = 1.0  # m beside a beam; a slab further off does not change its temperature
_TOP, _AROUND, _MEMBER, _SLAB, _FOAM = range(5)


class Air(NamedTuple):
    mean: float
    amplitude: float
    film: float

    def extreme(self, sign: int) -> float:
        return self.mean + sign * self.amplitude


class MemberTemperature(NamedTuple):
    """A member's mean temperature at its extreme, and its change. The temperature is None if the user gave the change."""

    temperature: float | None
    change: float


StoreyTemperatures = list[dict[str, MemberTemperature]]
"""For each storey, by the kind of member."""


def absorptance(envelope: Envelope) -> float:
    return ABSORPTANCES[envelope.colour] if isinstance(envelope.colour, str) else envelope.colour


def sunlit_air(day: DesignDay, envelope: Envelope) -> Air:
    """Eq. 3.4.4 and 3.4.5."""
    mean = sol_air(day.mean, day.sun_mean, absorptance(envelope), OUTSIDE_FILM)
    swing = sol_air(day.amplitude.value, day.sun_peak - day.sun_mean, absorptance(envelope), OUTSIDE_FILM)
    return Air(float(mean), float(swing), OUTSIDE_FILM)


def room_air(day: DesignDay, envelope: Envelope) -> Air:
    if envelope.rooms == "unconditioned":
        return Air(day.mean, day.amplitude.value, INSIDE_FILM)
    return Air(envelope.room_summer if day.sign > 0 else envelope.room_winter, 0.0, INSIDE_FILM)


def member_temperature(section: CrossSection, exposure: Exposure, day: DesignDay, envelope: Envelope) -> float:
    outside, room = Air(day.mean, day.amplitude.value, OUTSIDE_FILM), room_air(day, envelope)
    around = room if exposure in ("indoor", "roof") else outside
    top = sunlit_air(day, envelope) if exposure in ("sun", "roof") else around
    if top == around and not around.amplitude:
        return around.mean
    if section.is_steel:
        share = _steel_share(section, exposure, envelope)
        return share * top.extreme(day.sign) + (1 - share) * around.extreme(day.sign)
    if exposure == "roof":
        roof = envelope.slab_thickness, envelope.insulation, envelope.insulation_thickness
        lowest, highest = _concrete(section.width, section.depth, top, around, *roof)
    else:  # the sun falls on the wider face
        lowest, highest = _concrete(max(section.width, section.depth), min(section.width, section.depth), top, around)
    return highest if day.sign > 0 else lowest


def _steel_share(section: CrossSection, exposure: Exposure, envelope: Envelope) -> float:
    """The share of a steel member's heat exchange that passes through its sunlit faces."""
    if exposure != "roof":
        return min((section.width + section.depth) / section.perimeter, 0.5)
    foam = envelope.insulation_thickness / FOAM[0]
    above = section.width / (1 / OUTSIDE_FILM + foam * (envelope.insulation == "outside"))
    below = (section.perimeter - section.width) / (1 / INSIDE_FILM + foam * (envelope.insulation == "inside"))
    return above / (above + below)


@lru_cache(maxsize=512)
def _concrete(
    width: float, depth: float, top: Air, around: Air, slab: float = 0.0, insulation: str = "none", foam: float = 0.0
) -> tuple[float, float]:
    """The lowest and highest mean temperature of a rectangle, alone or in a slab. One half is solved; its top is y = 0."""
    side, lining = width / 2, foam * (insulation == "inside")
    cover, topping = (foam, TOPPING) if insulation == "outside" else (0.0, 0.0)
    xs = np.unique(np.round([0, side, side + lining, side + _SLAB_REACH], 6))
    below = [-depth - lining - 0.1, -depth - lining, -depth, -slab - lining, -slab]
    ys = np.unique(np.round([*below, 0, cover, cover + topping, cover + topping + 0.1], 6))
    x, y = np.meshgrid((xs[1:] + xs[:-1]) / 2, (ys[1:] + ys[:-1]) / 2, indexing="ij")
    regions = (
        (y > cover + topping, _TOP),
        (y > cover, _SLAB),
        (y > 0, _FOAM),
        ((x < side) & (y > -depth), _MEMBER),
        (y > -slab, _SLAB),
        ((y > -slab - lining) | ((x < side + lining) & (y > -depth - lining)), _FOAM),
    )
    picture = np.select([where for where, _ in regions], [paint for _, paint in regions], _AROUND)
    paints = [Paint("air", film=air.film, mean=air.mean, amplitude=air.amplitude) for air in (top, around)]
    paints += [Paint("member", *CONCRETE), Paint("slab", *CONCRETE), Paint("foam", *FOAM)]
    member = Section(picture, np.diff(xs), np.diff(ys), paints, 24).members()[0]
    return float(member.lowest), float(member.highest)


def members_of(level: Level) -> dict[str, tuple[CrossSection, Exposure]]:
    row = level.row
    found: dict[str, tuple[CrossSection, Exposure]] = {
        "column": (level.column, row.column_exposure),
        "beam": (level.beam, level.beam_exposure),
    }
    if level.brace:
        found["brace"] = level.brace, row.column_exposure
    if row.wall:
        found["wall"] = rectangle(row.wall, row.height), row.column_exposure
    return found


def temperatures(layout: FrameLayout, days: Mapping[str, DesignDay]) -> dict[str, StoreyTemperatures]:
    """By season. `days` may be empty if the user gives every change."""

    def of_member(level: Level, season: str, section: CrossSection, exposure: Exposure) -> MemberTemperature:
        given = level.given_change(season)
        if given is not None:
            return MemberTemperature(None, given)
        temperature = member_temperature(section, exposure, days[season], layout.case.envelope)
        return MemberTemperature(temperature, temperature - days[season].reference.value)

    return {
        season: [
            {kind: of_member(level, season, *own) for kind, own in members_of(level).items()} for level in layout.levels
        ]
        for season in SEASONS
    }
