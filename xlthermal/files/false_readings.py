"""Readings that are possible as temperatures, but that one sensor in concrete cannot have given."""

from __future__ import annotations

import numpy as np

from xlthermal.arrays import Array

_POWER_ON_VALUE = 85.0  # °C; a DS18B20 gives it when it has not measured
_LARGEST_JUMP = (10.0, 5.0)  # K, and K more for each hour between two readings
_LARGEST_JUMP_TO_POWER_ON = (5.0, 1.0)
_MOST_SENSORS = 12
_LONGEST_ROUND = 6.0  # h; over a longer time, the daily swing can make a true record go up and down


def spikes(hours: Array, celsius: Array) -> Array:
    """Mark each reading, or run of equal readings, that jumps away from the record and straight back.

    The first and the last have only one neighbour, so they are marked only if they are a known error value.

    >>> spikes(np.arange(6.0), np.array([85, 30, 31, 0, 0, 33])).tolist()
    [True, False, False, True, True, False]
    """
    if not len(celsius):
        return np.full(0, False)
    is_new = np.append(True, np.diff(celsius) != 0)
    starts = np.flatnonzero(is_new)
    level = celsius[starts]
    jumps, waits = np.diff(level), hours[starts[1:]] - hours[starts[1:] - 1]
    is_power_on = abs(level - _POWER_ON_VALUE) < 1e-6

    def sudden(limit: tuple[float, float]) -> Array:
        """The direction of each jump that passes the limit, and 0 for the others."""
        return np.sign(jumps) * (abs(jumps) > limit[0] + limit[1] * waits)

    to_any, to_power_on = sudden(_LARGEST_JUMP), sudden(_LARGEST_JUMP_TO_POWER_ON)
    is_spike = np.append(0, to_any) * np.append(to_any, 0) < 0
    is_error = is_power_on & (np.append(1, to_power_on) > 0) & (np.append(to_power_on, -1) < 0) & (len(level) > 1)
    # A true reading between two false ones also jumps both ways. It is the one that is nearer to the whole record.
    distance = np.where(is_error, np.inf, abs(level - np.median(celsius))) * (is_spike | is_error)
    is_between = (np.append(0, distance[:-1]) > distance) & (np.append(distance[1:], 0) > distance)
    return ((is_spike & ~is_between) | is_error)[np.cumsum(is_new) - 1]


def takes_turns(hours: Array, celsius: Array) -> bool:
    """Whether the readings go round several levels, as they do when several sensors share one column.

    >>> takes_turns(np.arange(12) / 2, np.tile([40.0, 30.0], 6))
    True
    """
    if len(celsius) < 8 or (step := np.median(abs(np.diff(celsius)))) < 1:
        return False
    return any(
        np.median(abs(celsius[count:] - celsius[:-count])) < step / 3
        and np.median(hours[count:] - hours[:-count]) <= _LONGEST_ROUND
        for count in range(2, min(_MOST_SENSORS, len(celsius) // 4) + 1)
    )
