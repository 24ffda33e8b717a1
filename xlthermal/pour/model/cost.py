"""What a model will take to solve, and the refusal of one that would take too much."""

from __future__ import annotations

import math
import sys
from collections.abc import Sequence

from xlthermal.errors import refusal
from xlthermal.pour.model.model import Model
from xlthermal.text import say

MOST_SECONDS = 2 * 3600.0
_LITTLE_MEMORY = 400.0  # MB, which any machine has


def estimated_seconds(model: Model) -> float:
    """A rough time on an ordinary machine. It follows from the size alone, so it is the same everywhere."""
    mesh, steps, nodes = model.mesh, model.step_count, model.mesh.nodes
    is_stepped = any(part.material.heat not in ("none", "adiabatic") for part in mesh.parts)
    creeps = any(part.material.creep != "psi" for part in mesh.parts)
    if mesh.dimension == 2:
        seconds = nodes * (3e-8 * steps + 2e-7 * len(model.stages) * math.sqrt(nodes))
        seconds += is_stepped * steps * (2e-4 + 1e-6 * nodes)
        return seconds + mesh.is_elastic * steps * (1e-3 + 3e-6 * nodes)

    seconds = nodes * (steps * (4e-7 if is_stepped else 5e-8) + 1.2e-5 * len(model.stages))
    if mesh.is_elastic:
        days = {part.start for part in mesh.parts}
        standing = [sum(part.box.size for part in mesh.parts if part.start <= day) for day in days]
        seconds += sum(1e-4 * count * math.sqrt(count / 5000) for count in standing)
        seconds += nodes * steps * (5e-6 if creeps else 2.5e-7)
    return seconds


def estimated_megabytes(model: Model) -> float:
    """A solid's factor grows faster than its nodes."""
    nodes = model.mesh.nodes
    longest_stage = max(map(len, model.stages))
    if model.mesh.is_elastic and model.mesh.dimension == 3:
        each_node = 0.02 * (nodes / 14_000) ** 0.3
    else:
        each_node = 0.02 if model.mesh.is_elastic else 0.006
    return each_node * nodes + 0.01 * longest_stage


def free_megabytes() -> float:
    import psutil

    free = psutil.virtual_memory().available
    if sys.platform == "linux":
        process = psutil.Process()
        limit, _ = process.rlimit(psutil.RLIMIT_AS)
        free = free if limit == psutil.RLIM_INFINITY else min(free, limit - process.memory_info().vms)
    return float(free / 2**20)


def refuse_heavy(models: Sequence[Model], most_seconds: float) -> None:
    nodes = max(model.mesh.nodes for model in models)
    steps = max(model.step_count for model in models)
    seconds = sum(map(estimated_seconds, models))
    size = say("{nodes:,} nodes, {steps:,} steps", nodes=nodes, steps=steps)
    if seconds > MOST_SECONDS:
        cause = say(
            "the run ({size}) would take about {seconds:.0f} hours and the limit is {most_seconds:g}; shorten the "
            "duration, raise mesh_size or time_step, or use constant air",
            size=size,
            seconds=seconds / 3600,
            most_seconds=MOST_SECONDS / 3600,
        )
        raise refusal(("analysis", "duration"), cause)
    if seconds > most_seconds:
        cause = say("it is too heavy for a cell ({size}); use Run on the ribbon, or xlthermal run", size=size)
        raise refusal("", cause)
    needed = max(map(estimated_megabytes, models))
    if needed > _LITTLE_MEMORY and needed > (free := free_megabytes()):
        cause = say(
            "the run ({size}) needs about {needed:,.0f} MB of memory and {free:,.0f} are free; use a coarser mesh, "
            "or close other programs",
            size=size,
            needed=needed,
            free=free,
        )
        raise refusal(("analysis", "mesh_size"), cause)
