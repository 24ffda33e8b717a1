"""Stiffness and tensile strength at every point as the concrete ages."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array, Values
from xlthermal.concrete import strength
from xlthermal.pour.material import Material
from xlthermal.pour.mesh import Part
from xlthermal.pour.thermal import Frames

STANDING_AGE = 91.0
"""The age given to a block that already stands and whose material has `fc91`."""


class Properties(NamedTuple):
    """Of one part, a row a time. Each has a column for every point, or one for them all."""

    modulus: Array
    strength: Array
    """NaN where the material has no `fc91`."""


def tensile_strength(material: Material, age: Values) -> Values:
    assert material.fc91 is not None
    return strength.tensile(strength.compressive(age, material.fc91, material.a, material.b))


def effective_modulus(material: Material, age: Values) -> Values:
    assert material.fc91 is not None
    fc = strength.compressive(age, material.fc91, material.a, material.b)
    return strength.creep_factor(age) * strength.modulus(fc)


def properties(frames: Frames) -> list[Properties]:
    return [_properties(part, frames.days[:, None] - part.start) for part in frames.parts]


def _properties(part: Part, age: Array) -> Properties:
    material = part.material
    if material.fc91 is None:
        return Properties(np.full(age.shape, material.modulus or 0.0), np.full(age.shape, np.nan))
    if part.block.cast is None:
        age = np.full(age.shape, STANDING_AGE)
    return Properties(np.asarray(effective_modulus(material, age)), np.asarray(tensile_strength(material, age)))
