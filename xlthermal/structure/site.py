"""What a structure leaves to us: how much ground there is, how warm it starts, and how long the run lasts."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from xlthermal.climate.ground import ground_temperature
from xlthermal.pour.case import winter
from xlthermal.pour.case.solids.shape import shape_of
from xlthermal.pour.case.tables import Case
from xlthermal.structure import model, section
from xlthermal.structure.tables import Structure

_WARMED = 2.0  # m
_LEAST_REACH = 8.0  # m; the yearly swing dies away within this depth
_COOLING_DAYS = 14.0
"""Times the thickness squared, in m²: about twelve time constants of a wall, and three of a slab that cools from its top."""
_LEAST_DAYS = 28.0


class Site(NamedTuple):
    duration: float
    reach: float
    """Of the ground, down and beyond the footing on every side."""
    temperature: float | None = None
    """Of the ground on day 0. With none, it is the air's."""


def first_guess(structure: Structure) -> Site:
    """From the tables alone, before the air is known."""
    if structure.model:
        reach = math.ceil(max(structure.model.contents.width, structure.model.contents.length, _LEAST_REACH))
        cutting = model.cutting_of(structure, reach)
        lifts = [cutting.numbers_in(number) for number in range(len(structure.lifts))]
        thicknesses = [max((shape_of(cutting.body, one, own).thickness for one in own), default=0.0) for own in lifts]
    else:
        left, right = section.pieces_of(structure.shape)[0].foot
        extent = 2 * right if section.is_round(structure.shape) else max(right - left, structure.shape.length or 0.0)
        reach = math.ceil(max(extent, _LEAST_REACH))
        thicknesses = [max(one.thickness for one in own) for own in section.divided(structure.shape, structure.lifts)]
    return Site(structure.analysis.duration or _own_heat_days(structure, thicknesses), reach)


def _own_heat_days(structure: Structure, thicknesses: list[float]) -> float:
    """The day by which every lift is bare, and has lost the heat of its hydration."""
    ends = []
    for lift, thickness in zip(structure.lifts, thicknesses, strict=True):
        if lift.date:
            covered = max(lift.stripping_age or 0.0, lift.curing_days or 0.0)
            ends.append(
                structure.day_of(lift) + covered + min(max(_COOLING_DAYS * thickness**2, _LEAST_DAYS), winter.YEAR)
            )
    return float(math.ceil(max(ends)))


def site_of(structure: Structure, guess: Site, case: Case) -> Site:
    """`case` is the pour that was made with `guess`. Only air that follows the calendar has seasons to allow for."""
    if not winter.has_seasons(case):
        return guess
    duration = structure.analysis.duration or winter.end_of_first(case, guess.duration)
    return Site(duration, guess.reach, _ground_temperature(case))


def _ground_temperature(case: Case) -> float:
    """The yearly wave, as a mean over the depth that a footing warms."""
    air = winter.daily_means(case, 0.0)
    wave = 2 * np.fft.rfft(air)[1] / winter.YEAR
    soil = case.material_of(case.blocks[-1])
    diffusivity = 3600 * soil.conductivity / (soil.specific_heat * soil.density)
    depths, after_peak = (np.arange(20) + 0.5) * _WARMED / 20, np.angle(wave) * winter.YEAR / (2 * np.pi)
    top = np.mean(ground_temperature(depths, after_peak, air.mean(), abs(wave), diffusivity))
    return round(float(top), 1)
