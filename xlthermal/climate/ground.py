"""The yearly swing of temperature in the ground."""

from __future__ import annotations

import numpy as np

from xlthermal.arrays import Values

_DAYS = 365


def damping(depth: Values, diffusivity: Values) -> Values:
    """The logarithm of how far the swing has shrunk, which is also its lag in radians. Diffusivity in m²/h."""
    return depth * np.sqrt(np.pi / (diffusivity * 24 * _DAYS))


def ground_temperature(
    depth: Values, days_after_peak: Values, mean: Values, amplitude: Values, diffusivity: Values
) -> Values:
    """A half-space whose surface follows a cosine."""
    lag = damping(depth, diffusivity)
    return mean + amplitude * np.exp(-lag) * np.cos(2 * np.pi * days_after_peak / _DAYS - lag)
