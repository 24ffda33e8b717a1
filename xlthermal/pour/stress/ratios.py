"""Stress over tensile strength at a member's sample points. This ratio is the inverse of the crack index."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array
from xlthermal.concrete.cracking import LEAST_STRENGTH
from xlthermal.pour.heat.steps import TimeSteps
from xlthermal.pour.model.meshed_member import Samples
from xlthermal.pour.model.sampling import Sampler, Tables
from xlthermal.pour.stress.hardening import Properties


class Ratios(NamedTuple):
    """Ratios of stress to strength, with a row for each step and a column for each point."""

    ratio: Array
    """It is zero where the material has no strength given."""
    strength: Array


def strengths_of(steps: TimeSteps, properties: list[Properties]) -> Tables:
    """After each step, as the stresses are."""
    return {part.number: own.strength[1:] for part, own in zip(steps.parts, properties, strict=True)}


def greatest_ratio(samples: Samples, day: float, stresses: Tables, strengths: Tables) -> Array:
    """Return the greatest ratio at each step from a day on, over the points that count then."""
    columns = samples.counted_on(day)
    if not len(columns):
        return np.zeros(len(next(iter(strengths.values()))))
    return np.asarray(ratios_at(samples.sampler, stresses, strengths).ratio[:, columns].max(axis=1))


def ratios_at(sampler: Sampler, stresses: Tables, strengths: Tables) -> Ratios:
    strength = np.maximum(sampler.read(strengths), LEAST_STRENGTH)
    return Ratios(np.nan_to_num(sampler.read(stresses) / strength), strength)
