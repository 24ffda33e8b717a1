"""One pass through a pour, and what it will cost."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

import numpy as np

from xlthermal.arrays import Array
from xlthermal.pour import cooling, hardening, thermal
from xlthermal.pour.mesh import Mesh

Progress = Callable[[float], None]
"""Called with the fraction of the work that is done."""


def estimated_seconds(mesh: Mesh, stages: list[Array]) -> float:
    """A rough time on an ordinary machine. It follows from the size alone, so it is the same everywhere."""
    steps, is_solid = sum(map(len, stages)), len(mesh.grid) == 3
    seconds = mesh.nodes * (3e-8 * steps + 2e-7 * len(stages) * math.sqrt(mesh.nodes))
    if is_solid or any(part.material.heat not in ("none", "adiabatic") for part in mesh.parts):
        seconds += steps * (2e-4 + 1e-6 * mesh.nodes)
    if mesh.is_elastic:
        seconds += steps * (1e-3 + (1e-5 if is_solid else 3e-6) * mesh.nodes)
    return seconds


def march(
    mesh: Mesh, stages: list[Array], sinks: list[cooling.Sink] | None = None, progress: Progress | None = None
) -> Iterator[tuple[thermal.Frames, list[hardening.Properties]]]:
    """The temperatures, some steps at a time, with the properties of each part."""
    sinks = cooling.sinks(mesh) if sinks is None else sinks
    peaks = hardening.peak_days(thermal.temperatures(mesh, stages, sinks)) if hardening.needs_peaks(mesh) else {}
    ageing, ends = hardening.Hardening(mesh, peaks), np.concatenate([times[1:] for times in stages])
    for frames in thermal.temperatures(mesh, stages, sinks):
        yield frames, ageing.properties(frames)
        if progress and not frames.at_event:
            progress(float(ends.searchsorted(frames.days[-1], side="right")) / len(ends))
