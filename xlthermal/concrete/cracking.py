"""Measures of the risk of thermal cracking."""

from __future__ import annotations

import numpy as np

from xlthermal.arrays import Values

NO_TENSION = 99.0
"""The cap on a crack index."""


def crack_index(tensile_strength: Values, stress: Values) -> Values:
    """Tensile strength over tensile stress, capped at 99, which also stands for no tension.

    >>> crack_index(np.array([2.0, 2.0]), np.array([1.6, -1.0])).tolist()
    [1.25, 99.0]
    """
    slight = stress * NO_TENSION <= tensile_strength
    return np.where(slight, NO_TENSION, tensile_strength / np.where(slight, 1.0, stress))
