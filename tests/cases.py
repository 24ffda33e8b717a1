"""Cases for tests and benchmarks, as plain tables. All but the wall are synthetic."""

import copy
import random
from datetime import datetime
from pathlib import Path

import numpy as np
import pytest

from xlthermal import InputError
from xlthermal.files.case import read_tables
from xlthermal.solving import solve_case
from xlthermal.templates.walls import WALL

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
CONCRETE = {"conductivity": 2.1, "specific_heat": 1102, "density": 2312, "expansion": 1e-5}
SOLVER_ACCURACY = {"rel": 5e-3, "abs": 0.01}
"""As the page of methods states it: 0.5% for a step of stress, and 0.01 K. Results repeat no closer on every processor."""
DIFFUSIVITY = 2.1 / (1102 * 2312) * 86400  # m²/day


def block(name, material, x0, x1, y0, y1, temperature, **more):
    edges = {"x0": x0, "x1": x1, "y0": y0, "y1": y1}
    return {"name": name, "material": material, **edges, "temperature": temperature, **more}


def surface(block="all", side="all", **more):
    return {"block": block, "side": side, **more}


def probes(**places):
    return [{"name": name, **dict(zip("xyz", place, strict=False))} for name, place in places.items()]


def wall():
    return copy.deepcopy(WALL)


def solve(tables):
    return solve_case(read_tables(tables))


def changed(tables, table, **values):
    """A copy with some keys of a one-row table set."""
    return {**copy.deepcopy(tables), table: {**tables.get(table, {}), **values}}


def ordinary(seed):
    """A random pour of the kind that users bring: lifts on a footing or on ground, with probes on faces too."""
    rng = random.Random(seed)

    def between(low, high):
        return round(rng.uniform(low, high), 2)

    width, height, lifts = between(0.3, 3), between(0.5, 3), rng.choice([1, 1, 2, 3])
    left, right, depth = between(0, 2), width + between(0, 2), between(0.5, 3)
    left = right - width if rng.random() < 0.5 else left
    interval, air, on_ground = between(2, 10), between(0, 30), rng.random() < 0.4
    thermal = {**CONCRETE, "conductivity": between(1.6, 3.0), "specific_heat": between(900, 1300)}
    ground = {"conductivity": between(1, 3.5), "specific_heat": between(800, 2600), "density": 1800}
    role = "ground" if on_ground else "member"
    blocks = [block("base", "base", -left, right, -depth, 0, air + between(-5, 5), role=role)]
    surfaces = [surface(film=between(8, 20))]
    surfaces.append(surface("base", "bottom", **rng.choice([{"film": 0}, {"temperature": 15}])))
    places = {"base": (width / 2, -0.1)}
    for n in range(lifts):
        name, y0, y1 = f"lift{n}", n * height, (n + 1) * height
        blocks.append(block(name, "new", 0, width, y0, y1, air + between(0, 15), cast=n * interval))
        surfaces.append(surface(name, film=between(1, 14)))
        surfaces.append(surface(name, film=between(10, 25), age=between(1, 7)))
        places[f"core{n}"] = (width / 2, y0 + height / 2)
        places[f"face{n}"] = (0, y0 + height / 3)
        places[f"cover{n}"] = (width - 0.05, y1 - 0.05)
        places[f"joint{n}"] = (width / 3, y0 + 0.02)
        places[f"any{n}"] = (between(0, width), between(y0 + 0.01, y1 - 0.01))
    swing = {"latitude": between(31, 43), "elevation": 50, "amplitude": between(2, 8)}
    mix = {"heat": "adiabatic", "rise": between(30, 65), "rate": between(0.4, 2.5), "fc91": between(24, 50)}
    return {
        "analysis": {
            "duration": round(lifts * interval + 14),
            "start": datetime(2026, rng.randint(4, 10), 5, 9),
        },
        "ambient": swing if rng.random() < 0.4 else {"temperature": air},
        "restraint": {"rn": between(0, 0.8), "rm1": between(0.3, 1.1), "rm2": between(0.8, 1.6)},
        "materials": [
            {"name": "base", **(ground if on_ground else {**thermal, "modulus": 25000})},
            {"name": "new", **thermal, **mix},
        ],
        "blocks": blocks,
        "surfaces": surfaces,
        "probes": probes(**places),
    }


def gaps(result, reference):
    """The largest difference of temperature in K, and of stress as a fraction of the peak stress."""

    def table(of, quantity):
        return np.array([getattr(history, quantity) for history in of.probes.values()])

    temperature = np.nanmax(abs(table(result, "temperature") - table(reference, "temperature")))
    stress = np.nanmax(abs(table(result, "stress") - table(reference, "stress")))
    peak = max(temperature, abs(result.peak.value - reference.peak.value))
    return peak, stress / np.nanmax(abs(table(reference, "stress")))


def shared(name):
    """A file of other people's, which the project does not hold. Without it, the test is skipped."""
    if not (SHARED / name).exists():
        pytest.skip(f"shared/{name} is not beside the checkout")
    return SHARED / name


def faults(tables):
    """The lines of the error that a case must raise."""
    with pytest.raises(InputError) as caught:
        solve(tables)
    return str(caught.value).splitlines()


def warnings(tables):
    return solve(tables).to_dict()["warnings"]


def manual_section(page, heading):
    text = (ROOT / "udf_docs" / page).read_text("utf-8")
    return text.split(f"\n## {heading}\n")[1].split("\n## ")[0]


def manual_example(heading):
    """The TOML of one of the manual's whole examples."""
    return manual_section("examples.md", heading).partition("```toml")[2].partition("```")[0]
