"""Strength and stiffness with age, in N/mm² and days.

Nakamura, Asakami, Tanimoto and Hamada, "Thermal stress analysis of the mass concrete structure based on
temperature-dependent properties of concrete", eq. 16 to 18 and table 2. The SI factors are those printed
by Nakamura, Ogata, Tanimoto and Hamada in their table 2.
"""

from __future__ import annotations

import numpy as np

from xlthermal.arrays import Values

A, B = 4.5, 0.95
TENSILE_FACTOR = 0.44
MODULUS_FACTOR = 4700.0
PSI_EARLY, PSI_FROM, PSI_SPAN = 0.73, 3.0, 2.0


def compressive(age: Values, fc91: Values, a: Values = A, b: Values = B, setting_age: Values = 0.0) -> Values:
    """Compressive strength: fc91 t / (a + b t), with t counted from setting (eq. 16).

    >>> round(float(compressive(10, 28.0)), 1)
    20.0
    """
    since_setting = np.maximum(age - setting_age, 0.0)
    return fc91 * since_setting / (a + b * since_setting)


def tensile(fc: Values, factor: Values = TENSILE_FACTOR, power: Values = 0.5) -> Values:
    """Tensile strength: 0.44 √fc (eq. 17).

    >>> round(float(tensile(25.0)), 2)
    2.2
    """
    return factor * fc**power


def modulus(fc: Values, factor: Values = MODULUS_FACTOR, power: Values = 0.5) -> Values:
    """Elastic modulus before creep is allowed for: 4700 √fc (eq. 18).

    >>> float(modulus(25.0))
    23500.0
    """
    return factor * fc**power


def creep_factor(
    age: Values, early: float = PSI_EARLY, late: float = 1.0, since: Values = PSI_FROM, span: float = PSI_SPAN
) -> Values:
    """ψ, which lowers the modulus for early creep: 0.73 up to 3 days, rising to 1 at 5 days (table 2).

    >>> round(float(creep_factor(4.0)), 3)
    0.865
    """
    return np.interp(age - since, (0.0, span), (early, late))
