"""Quick estimates of whether a building must be designed for temperature: Nakajima's sections 2.2.3 and 5.2.5."""

from __future__ import annotations

import numpy as np

from xlthermal.arrays import Values

SHORT_TERM = 1.5


def drift(temperature_change: Values, length: Values, height: Values, expansion: Values) -> Values:
    """The storey drift angle at each end of a building whose roof moves freely (eq. 2.2.12)."""
    return expansion * np.abs(temperature_change) * length / (2 * height)


def limit_length(temperature_change: Values, height: Values, drift_limit: Values, expansion: Values) -> Values:
    return drift_limit / drift(temperature_change, 1.0, height, expansion)


def axial_stiffness(modulus: Values, area: Values, length: Values) -> Values:
    """In kN/m, from N/mm², m² and m."""
    return 1000 * modulus * area / length


def brace_stiffness(modulus: Values, area: Values, width: Values, height: Values) -> Values:
    """The sideways stiffness of one diagonal."""
    return axial_stiffness(modulus, area, width) * (width / np.hypot(width, height)) ** 3


def restraint_force(
    modulus: Values,
    area: Values,
    length: Values,
    temperature_change: Values,
    expansion: Values,
    stiffness: Values | None,
) -> Values:
    """In kN, tension positive, in a beam between two equal springs or two fixed ends (eq. 2.2.13 and 2.2.14)."""
    fixed = -1000 * modulus * area * expansion * temperature_change
    return fixed if stiffness is None else fixed * stiffness / (2 * axial_stiffness(modulus, area, length) + stiffness)


def critical_slenderness(strength: Values, modulus: Values) -> Values:
    return np.pi * np.sqrt(modulus / (0.6 * strength))


def allowable_compression(slenderness: Values, strength: Values, modulus: Values) -> Values:
    """The AIJ's long-term allowable stress of a steel strut."""
    x = (slenderness / critical_slenderness(strength, modulus)) ** 2
    return strength * np.where(x <= 1, (1 - 0.4 * x) / (1.5 + 2 * x / 3), 0.277 / np.maximum(x, 1))
