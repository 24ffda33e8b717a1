"""Five problems: ours at default settings, beside each peer at its cheapest settings that are as accurate."""

import importlib
import os
import pickle
import shutil
import tempfile
import time
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np
from scipy import sparse

import xlthermal
from tests.benchmarks.harness import best_times, in_new_process
from tests.benchmarks.peers import script
from tests.benchmarks.peers.script import Answer, Settings
from tests.benchmarks.problems import problems
from xlthermal.fem.threads import one_thread
from xlthermal.files.case import as_toml, read_tables
from xlthermal.pour.case.air import air_temperature
from xlthermal.pour.case.pipes import circle
from xlthermal.solving import solve_case

LEAST = (0.05, 0.005)
"""No peer is asked to be closer than this, in K and as a share of the greatest stress."""


def answer_of(result):
    tables = (
        np.array([getattr(history, name) for history in result.probes.values()]) for name in ("temperature", "stress")
    )
    return Answer(*tables, result.local_index.value)


def errors(answer, exact, case):
    """The hour of a casting is left out, since a joint then has two temperatures."""
    kept = np.setdiff1d(np.arange(exact.stress.shape[1]), [24 * block.get("cast", 0) for block in case["blocks"]])
    kelvin, stress = (np.nanmax(abs(mine - true)[:, kept]) for mine, true in zip(answer[:2], exact[:2], strict=True))
    return kelvin, stress / np.nanmax(abs(exact.stress))


class PipeSinks:
    """The peers too get pipes with no meshed wall, by our method. Its matrix is found once for a mesh, and is not timed."""

    def __init__(self, case):
        self.case, self.known = case, {}

    def __call__(self, library):
        if (key := library.points.tobytes()) not in self.known:
            pipe, sinks = self.case["pipes"][0], 0
            terms, radius = [(1.0, library.laplacian(n)) for n in (0, 1)], pipe["diameter"] / 2
            for place in script.pipe_places(self.case):
                weights = sparse.csr_array(library.probes(circle(*place, radius))).mean(axis=0)
                distance, free = np.hypot(*(library.points - place).T), abs(library.points - place).max(axis=1) < 0.45
                rim = library.modal(np.log(np.maximum(distance, radius) / radius) / (2 * np.pi))
                field = rim + library.factor(terms, free)(-sum(part.csr @ rim for _, part in terms) - weights)
                resistance = weights @ field / self.case["materials"][0]["conductivity"] + 1 / (
                    pipe["film"] * 2 * np.pi * radius
                )
                sinks += sparse.csr_array(weights[:, None]) @ sparse.csr_array(weights[None]) / resistance
            self.known[key] = sinks
        return self.known[key]


def air_of(case):
    """A function from hours to the air's temperature."""
    hours = np.arange(0, 24 * case["analysis"]["duration"] + 0.1, 0.25)
    return partial(np.interp, xp=hours, fp=air_temperature(read_tables(case).case, hours / 24))


def peer(name, case):
    """A function from settings to an answer."""
    module = importlib.import_module(f"tests.benchmarks.peers.with_{name}")
    solve = getattr(module, "solve_solid", script.solve_solid if "supports" in case else script.solve_plane)
    return partial(
        solve,
        getattr(module, "Library", None),
        case,
        air=air_of(case),
        pipe_conductance=PipeSinks(case) if "pipes" in case else None,
    )


def cheapest(solve, case, passes):
    """The three coarsest meshes that pass with fine steps, each with the fewest steps that pass."""
    swings, is_solid = "latitude" in case["ambient"], "supports" in case
    meshes = [*product([2], (0.03, 0.04, 0.05, 0.06, 0.08, 0.1, 0.13, 0.17, 0.22), (1.3, 1.5, 1.8, 2.2, 2.8))]
    meshes += [] if is_solid else product([1], (0.01, 0.015, 0.025), (1.1, 1.2))
    sizes = {mesh: np.prod([mesh[0] * len(own) for own in script.grid_lines(case, Settings(*mesh))]) for mesh in meshes}
    steps = list(
        product((0.125, 0.25, 0.5, 1.0), (3, 4, 6, 8, 12, 16), (0.5, 1.0, 1.5, 2.0) if swings else (12.0, 24.0, 1e9))
    )
    steps = list(product([0.5], (3, 4, 6, 8), [1e9])) if is_solid else steps
    steps.sort(key=lambda own: len(script.step_ends(0, 192 if swings else 672, Settings(0, 0, 0, *own))))
    finest, found = (0.25, 8, 24.0) if is_solid else (0.125, 12, 0.5 if swings else 12.0), {}
    for mesh in sorted(meshes, key=sizes.get):
        if len(found) == (1 if is_solid else 3):
            break
        if passes(solve(Settings(*mesh, *finest))):
            settings = next(own for own in (Settings(*mesh, *one) for one in (*steps, finest)) if passes(solve(own)))
            found[settings] = best_times({0: partial(solve, settings)}, rounds=1 if is_solid else 3)[0]
    return min(found, key=found.get, default=None)


def main():
    for name in os.environ.get("PROBLEMS", "").split() or problems():
        with one_thread(), tempfile.TemporaryDirectory() as folder:
            contest(name, problems()[name], Path(folder))


def contest(name, case, folder):
    (folder / "case.toml").write_bytes(as_toml(case))
    exact = answer_of(solve_case(read_tables(case), fineness=2 if name == "solid" else 4))
    ours = errors(answer_of(xlthermal.run(folder / "case.toml")), exact, case)
    allowed = np.maximum(ours, LEAST)
    if name == "solid":  # to match our stress too, a peer would need many minutes a run
        allowed[1] = np.inf
    jobs = {
        "xlthermal": (
            partial(xlthermal.run, folder / "case.toml"),
            ours,
            f"import xlthermal; xlthermal.run({str(folder / 'case.toml')!r})",
        )
    }
    for library in ("ngsolve", "skfem", *["calculix"] * (name == "solid" and bool(shutil.which("ccx")))):
        solve = peer(library, case)
        if library == "ngsolve" or name != "solid":  # on the solid, one search serves all
            settings = cheapest(solve, case, lambda answer: (errors(answer, exact, case) <= allowed).all())
        if settings is None:
            print(f"{name}: no settings of {library} are as accurate")
            continue
        began, found = time.perf_counter(), errors(solve(settings), exact, case)
        if library == "calculix":
            print(
                f"{name:10}{time.perf_counter() - began:9.1f} s  {found[0]:.3f} K {found[1]:6.2%}  calculix, one run",
                flush=True,
            )
            continue
        solve.keywords.update(
            pipe_conductance=solve.keywords["pipe_conductance"]
            and partial(script.known_sinks, solve.keywords["pipe_conductance"].known)
        )
        (folder / library).write_bytes(pickle.dumps(partial(solve, settings)))
        code = f"import pickle; pickle.load(open({str(folder / library)!r}, 'rb'))()"
        jobs[f"{library} {tuple(settings)}"] = partial(solve, settings), found, code
    times = best_times({label: job for label, (job, *_) in jobs.items()}, rounds={"solid": 2, "lifts": 7}.get(name, 40))
    for label, (_, (kelvin, stress), code) in jobs.items():
        ratio = times[label] / times["xlthermal"]
        print(
            f"{name:10}{1000 * times[label]:9.1f} ms {kelvin:.3f} K {stress:6.2%} {in_new_process(code)[1]:5.0f} MB {ratio:5.2f}  {label}",
            flush=True,
        )
