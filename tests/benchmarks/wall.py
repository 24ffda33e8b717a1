"""The wall at our default settings, beside scikit-fem at its cheapest settings that are as accurate."""

import tempfile
from itertools import product
from pathlib import Path

import numpy as np

import xlthermal
from tests.benchmarks.harness import best_times, in_new_process
from tests.benchmarks.skfem_wall import PROBES, Settings, solve_wall
from tests.cases import probes, solve, wall
from tests.validation.hydration import warmed_wall
from xlthermal.fem.threads import one_thread
from xlthermal.files.case import as_toml, read_case, read_tables

CONVERGED = Settings(2, 0.005, 1.15, 0.05, 40)
# The verdict and the pictures use the whole section, so accuracy is judged on faces and the joint too.
PLACES = [*PROBES, (0.5, 2.5), (0, 4), (0.5, 4), (0, 1), (0.45, 1.05)]
CANDIDATES = [
    *(
        Settings(2, *rest)
        for rest in product((0.04, 0.06, 0.08, 0.1, 0.15, 0.2), (1.5, 1.65, 1.8), (0.5, 1, 2), (4, 8))
    ),
    *(Settings(1, *rest) for rest in product((0.01, 0.02, 0.04), (1.15, 1.3), (0.5, 1), (6,))),
]


def errors(solution, converged):
    """In K, and as a fraction of the peak stress or of the index. The instant of casting is left out."""
    (temperature, stress, peak, index), exact = solution, converged
    kelvin = max(abs(temperature - exact[0])[:, 1:].max(), abs(peak - exact[2]))
    return kelvin, max(abs(stress - exact[1]).max() / abs(exact[1]).max(), abs(index / exact[3] - 1))


def cheapest(passing):
    rough = best_times({settings: lambda s=settings: solve_wall(s) for settings in passing}, rounds=3)
    return min(rough, key=rough.get)


def main():
    converged = solve_wall(CONVERGED, PLACES)
    result = solve({**wall(), "probes": probes(**{str(place): place for place in PLACES})})
    tables = [
        np.array([getattr(p, quantity) for p in result.probes.values()]) for quantity in ("temperature", "stress")
    ]
    ours = errors((*tables, result.peak.value, result.index.value), converged)
    with one_thread(), tempfile.TemporaryDirectory() as folder:
        theirs = {settings: errors(solve_wall(settings, PLACES), converged) for settings in CANDIDATES}
        matched = cheapest([s for s, (kelvin, stress) in theirs.items() if kelvin <= ours[0] and stress <= 0.02])
        loose = cheapest([s for s, (kelvin, stress) in theirs.items() if kelvin <= 0.1 and stress <= 0.02])
        path = Path(folder) / "wall.toml"
        path.write_bytes(as_toml(read_tables(wall()).case.tables()))
        jobs = {
            "xlthermal, solve": (read_case(path).solve, ours),
            "xlthermal.run, with reading and checking": (lambda: xlthermal.run(path), ours),
            "xlthermal, solve with arrhenius heat and block CP": (read_tables(warmed_wall()).solve, (np.nan, np.nan)),
            f"scikit-fem, as accurate, {matched}": (lambda: solve_wall(matched), theirs[matched]),
            f"scikit-fem, within 0.1 K, {loose}": (lambda: solve_wall(loose), theirs[loose]),
        }
        for name, seconds in best_times({name: job for name, (job, _) in jobs.items()}, rounds=100).items():
            print(f"{1000 * seconds:6.1f} ms  {jobs[name][1][0]:.3f} K  {jobs[name][1][1]:.2%}  {name}")
        report = ["run", "workbooks/wall.xlsx", "--out", str(Path(folder) / "out.xlsx")]
        for name, code in {
            "xlthermal.run": f"import xlthermal; xlthermal.run({str(path)!r})",
            "scikit-fem": f"from tests.benchmarks.skfem_wall import *; solve_wall({matched})",
            "xlthermal run, with the report": f"from xlthermal.cli import app; app({report}, standalone_mode=False)",
        }.items():
            print(
                "{:6.2f} s  {:4.0f} MB  {}, in a new process".format(*min(in_new_process(code) for _ in range(3)), name)
            )
