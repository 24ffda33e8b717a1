"""Time, and memory that the solve itself takes, with ten times the nodes, the steps and the lifts; and a whole run."""

import tempfile
import tracemalloc
from pathlib import Path

from tests.benchmarks.harness import best_times, in_new_process
from tests.benchmarks.problems import lifts
from tests.cases import changed, solve, wall


def main():
    pairs = {
        "nodes": (wall(), changed(wall(), "analysis", mesh_size=0.029)),
        "steps": (changed(wall(), "analysis", time_step=1), changed(wall(), "analysis", time_step=0.1)),
        "lifts": (lifts(1), lifts(10)),
    }
    for name, cases in pairs.items():
        for case in cases:
            seconds = best_times({0: lambda case=case: solve(case)}, rounds=10)[0]
            tracemalloc.start()
            result = solve(case)
            megabytes = tracemalloc.get_traced_memory()[1] / 2**20
            tracemalloc.stop()
            print(
                f"{name}: {result.mesh.nodes:5} nodes {result.steps:5} steps {1000 * seconds:6.1f} ms {megabytes:5.1f} MB"
            )
    with tempfile.TemporaryDirectory() as folder:
        arguments = ["run", "workbooks/wall.xlsx", "--out", str(Path(folder) / "out.xlsx")]
        code = f"from xlthermal.cli import app; app({arguments}, standalone_mode=False)"
        print("xlthermal run, with the report: {:.2f} s {:.0f} MB".format(*min(in_new_process(code) for _ in range(5))))
