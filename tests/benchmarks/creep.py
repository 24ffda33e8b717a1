"""Pours with each creep model, beside the same pours with ψ."""

from tests.benchmarks.harness import best_times
from tests.cases import changed, solve, wall
from xlthermal.templates.ring import ring
from xlthermal.templates.slab import slab


def creeping(tables, model="ueda"):
    creep = {"creep": model, "humidity": 70, "notional_thickness": 0.8}
    return {**tables, "materials": [{**row, **creep} if "fc91" in row else row for row in tables["materials"]]}


def main():
    cases = {
        "wall": (wall(), 40),
        "wall, a year": (changed(wall(), "analysis", duration=365), 40),
        "wall, with R_M2": (changed(wall(), "restraint", rm2=1.3), 40),
        "ring, FEM": (changed(ring(300, 25, 1, 3.6), "restraint", factors="table"), 3),
        "slab, FEM": (slab(), 1),
    }
    for name, (tables, rounds) in cases.items():
        runs = {"psi": tables, **{model: creeping(tables, model) for model in ("ueda", "mc2010")}}
        times = best_times({model: lambda own=own: solve(own) for model, own in runs.items()}, rounds)
        ratios = "  ".join(f"{model} {times[model] / times['psi']:.2f}" for model in ("ueda", "mc2010"))
        print(f"{1000 * times['psi']:8.1f} ms with psi  {ratios}  {name}")
