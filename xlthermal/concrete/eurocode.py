"""Creep and shrinkage by EN 1992-1-1:2004, 3.1.4 and annex B, at 20 °C. Thickness is the notional size in m."""

from __future__ import annotations

import numpy as np

from xlthermal.arrays import Values

CLASSES = {"s": (-1, 3, 0.13), "n": (0, 4, 0.12), "r": (1, 6, 0.11)}
"""α, α_ds1 and α_ds2 for slow, normal and rapid cement."""


def creep_factors(
    age: Values, loading_age: Values, fck: Values, humidity: Values, thickness: Values, cement: str
) -> dict[str, Values]:
    """Their product is the creep coefficient (B.1 to B.9)."""
    fcm, size = fck + 8, 1000 * thickness
    ratio = np.minimum(35 / fcm, 1.0)
    adjusted = np.maximum(loading_age * (9 / (2 + loading_age**1.2) + 1) ** CLASSES[cement][0], 0.5)
    pace = np.minimum(1.5 * (1 + (0.012 * humidity) ** 18) * size + 250 * ratio**0.5, 1500 * ratio**0.5)
    loaded = np.maximum(age - loading_age, 0.0)
    return {
        "φ_RH": (1 + (1 - humidity / 100) / (0.1 * size ** (1 / 3)) * ratio**0.7) * ratio**0.2,
        "β_fcm": 16.8 / np.sqrt(fcm),
        "β_t0": 1 / (0.1 + adjusted**0.2),
        "β_c": (loaded / (pace + loaded)) ** 0.3,
    }


def shrinkages(
    age: Values, drying_from: Values, fck: Values, humidity: Values, thickness: Values, cement: str
) -> dict[str, Values]:
    """Eq. 3.9 to 3.13 and B.11."""
    _, first, second = CLASSES[cement]
    size, dried = 1000 * thickness, np.maximum(age - drying_from, 0.0)
    basic = 0.85e-6 * (220 + 110 * first) * np.exp(-second * (fck + 8) / 10) * 1.55 * (1 - (humidity / 100) ** 3)
    final = basic * np.interp(size, (100, 200, 300, 500), (1.0, 0.85, 0.75, 0.7))
    return {
        "drying": final * dried / (dried + 0.04 * size**1.5),
        "autogenous": -2.5e-6 * (fck - 10) * np.expm1(-0.2 * np.sqrt(age)),
    }
