"""The Compensation Plane method: stress along a member whose sections stay plane.

Nakamura, Asakami, Tanimoto and Hamada, eq. 8 to 15, with tension positive. Tables have a row for each
time or step and a column for each point of the section. A table of moduli has one column for all points,
or one for each (block CP).

A ring follows Kamo and Tanabe, eq. 1 to 11: the section moves outwards and turns, and the hoop strain is that
movement over the radius. A `Plane` then holds the movement and the turn in place of strain and curvature.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from xlthermal.arrays import Array, Values


class Plane(NamedTuple):
    """How the section would move in each step if nothing outside held it."""

    centroid: Array
    strain: Array
    curvature: Array


class Section:
    """A section, or one material's piece of it. Heights keep their digits if they start near its middle."""

    def __init__(self, heights: Array, areas: Array, expansion: float, radii: Values = 1.0) -> None:
        self.expansion = expansion
        self.shapes = np.array([np.ones_like(heights), heights]) / radii
        self.loads = np.array([areas, areas * heights]).T
        self.moments = (np.array([areas, areas * heights, areas * heights**2]) / radii).T

    def sums(self, temperatures: Array, moduli: Array) -> Array:
        """ΣEA, ΣEAy, ΣEAy², ΣEAαΔT and ΣEAαΔTy, a row a step. The sums of pieces add."""
        if moduli.shape[1] == 1:
            stiffness = moduli * self.moments.sum(axis=0)
            load = moduli * changes(temperatures @ self.loads)
        else:
            stiffness = moduli @ self.moments
            load = (moduli * changes(temperatures)) @ self.loads
        return np.concatenate([stiffness, self.expansion * load], axis=1)

    def resultants(self, stresses: Array) -> Array:
        """Force and moment, a row for each row of stress."""
        return stresses @ self.loads

    def stress_steps(self, plane: Plane, temperatures: Array, moduli: Array, rn: Values, rm: Values) -> Array:
        """Each step's change of stress: E ((1 - R_N) Δε + (1 - R_M) Δφ (y - Y_G) - α ΔT). Eq. 11 to 14."""
        steps = changes(temperatures)
        steps *= -self.expansion
        steps += restrained_line(plane, rn, rm) @ self.shapes
        steps *= moduli
        return steps


def restrained_line(plane: Plane, rn: Values, rm: Values) -> Array:
    """The strain that the restraint allows in each step: its value at height zero, and its slope."""
    curvature = (1 - rm) * plane.curvature
    return np.array([(1 - rn) * plane.strain - curvature * plane.centroid, curvature]).T


def free_plane(sums: Array) -> Plane:
    """Eq. 8 to 10. A section with no stiffness does not move, and one with no depth does not bend."""
    axial, first, second, force, moment = sums.T
    axial = np.where(axial > 0, axial, np.inf)
    centroid = first / axial
    bending = second - centroid * first
    bending = np.where(bending > 1e-12 * second, bending, np.inf)
    return Plane(centroid, force / axial, (moment - centroid * force) / bending)


def changes(values: Array) -> Array:
    """The change in each step."""
    return values[1:] - values[:-1]


def over_steps(values: Array) -> Array:
    """The mean of each step's two ends."""
    return (values[:-1] + values[1:]) / 2


def bending_restraint(plane: Plane, rm1: float, rm2: float) -> Array:
    """Each step's R_M: the first up to the step in which the summed free curvature is greatest in size."""
    turn = abs(np.cumsum(plane.curvature)).argmax()
    return np.where(np.arange(len(plane.curvature)) <= turn, rm1, rm2)
