"""The peak of each lift's own heat. Neither a later lift nor a warmer season may pass for it."""

from __future__ import annotations

import math
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array
from xlthermal.pour.case.lifts import casting_days, lifts_of
from xlthermal.pour.heat.temperatures import Temperatures

_LEAST_RISE = 1.0  # K; less is no peak of hydration
_SETTLED = 1.0  # days without a new maximum, so that the next afternoon cannot pass it


class Peak(NamedTuple):
    day: float
    """The day of the peak, from the parabola through the three steps around it."""
    step: float
    """The end of the hottest step."""


def psi_peaks(temperatures: Temperatures) -> dict[str, float]:
    """The day of its lift's peak for each block, by name, whose ψ changes then."""
    layout, case = temperatures.mesh.layout, temperatures.mesh.case
    if case.analysis.stress == "none":
        return {}
    groups = [lift.blocks for lift in lifts_of(layout)]
    groups += [frozenset([block]) for block in range(len(case.blocks)) if block not in layout.new_concrete()]
    solved = {part.number for part in temperatures.mesh.parts}
    found = {}
    for group in groups:
        blocks = [case.blocks[number] for number in group]
        if group & solved and any(b.cast is not None and case.material_of(b).psi_from == "peak" for b in blocks):
            names = [block.name for block in blocks]
            found.update(dict.fromkeys(names, own_peak(temperatures, names, layout.starts[min(group)]).day))
    return found


def own_peak(temperatures: Temperatures, blocks: Collection[str], cast: float) -> Peak:
    """Of some blocks that are cast on one day, as if no lift came after them."""
    following = min((day for day in casting_days(temperatures.mesh.layout) if day > cast), default=math.inf)
    days, hottest, is_over = _history(temperatures, blocks, following)
    if not is_over and following < math.inf and days[hottest.argmax()] > following - _SETTLED:
        alone = temperatures.without_later_lifts(cast)
        if any(part.block.name in blocks for part in alone.mesh.parts):  # and not only their mirror image
            days, hottest, _ = _history(alone, blocks, math.inf)
    top = int(hottest.argmax())
    if not 0 < top < len(days) - 1:
        return Peak(float(days[top]), float(days[top]))
    bend, slope, _ = np.polyfit(days[top - 1 : top + 2] - days[top], hottest[top - 1 : top + 2], 2)
    shift = -slope / (2 * bend) if bend < -1e-9 else 0.0
    return Peak(float(days[top] + shift), float(days[top]))


def _history(temperatures: Temperatures, blocks: Collection[str], until: float) -> tuple[Array, Array, bool]:
    """Days, the blocks' highest temperature, and whether the history stops because half the rise is lost again."""
    parts = [part for part in temperatures.mesh.parts if part.block.name in blocks]
    placed = max(part.block.temperature for part in parts)
    days, hottest = np.empty((2, 0))
    for steps in temperatures.hottest:
        if steps.days[0] >= until:
            break
        if steps.days[0] < parts[0].start:
            continue
        days = np.append(days, steps.days[1:])
        hottest = np.append(hottest, np.max([steps.of_parts[part.number][1:] for part in parts], axis=0))
        rise = np.maximum.accumulate(hottest) - placed
        has_cooled = (rise > _LEAST_RISE) & (hottest - placed < rise / 2)
        if has_cooled.any():
            end = has_cooled.argmax() + 1
            return days[:end], hottest[:end], True
    return days, hottest, False
