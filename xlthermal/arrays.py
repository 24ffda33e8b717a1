"""Array types shared by the numerical code."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
"""Of floats, as a rule. NumPy's stubs lose a narrower type in most arithmetic."""
Indices = NDArray[np.intp]
Values = float | Array
"""One number or many. Formulas broadcast over them."""
Point = tuple[float, ...]
"""x, y and, in a solid, z."""


def snap(coordinate: float) -> float:
    """A coordinate to the micrometre, so that 0.1 + 0.2 meets 0.3."""
    return round(coordinate, 6) + 0.0
