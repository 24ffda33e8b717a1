"""Whole structures as solids: time, memory, errors, growth with lifts, and NGSolve. PARTS in the environment chooses some."""

import os
import time
from functools import cache, partial

from tests.benchmarks.contest import air_of, answer_of, errors
from tests.benchmarks.harness import best_times, solved_in_new_process
from tests.benchmarks.structures import abutment, wall_in_lifts, wall_on_footing
from tests.cases import changed, solve
from xlthermal.fem.threads import one_thread
from xlthermal.files.case import read_tables
from xlthermal.solving import solve_case

PEER_SETTINGS = ((3, 0.5, 4, 2, 4, 3), (4, 0.6, 6, 2, 4, 2))
"""From a search over order, mesh and steps: a quick one, and the one that comes nearest to our stress."""


@cache
def _finer():
    """Three minutes and 2.6 GB."""
    return solve_case(read_tables(abutment()), fineness=2)


def _show(name, tables):
    nodes, clock, processor, megabytes = solved_in_new_process(tables)
    print(f"{clock:6.2f} s {processor:6.2f} s of processor {megabytes:5.0f} MB {nodes:7,.0f} nodes  {name}", flush=True)


def times():
    _show("abutment", abutment())
    _show("abutment, daily swing", changed(abutment(), "ambient", amplitude=5))
    print(f"{best_times({0: partial(solve, wall_on_footing())}, rounds=5)[0]:6.2f} s  wall on a footing")


def lifts():
    for count in (1, 2, 4, 8):
        _show(f"{count} lifts", wall_in_lifts(count))


def accuracy():
    for ours, finer in zip(solve(abutment()).to_dict()["lifts"], _finer().to_dict()["lifts"], strict=True):
        indices = (
            f"{key} {ours[key] / finer[key] - 1:+.1%}" for key in ("core_index", "surface_index", "min_crack_index")
        )
        print(f"{ours['name']:8} peak {ours['peak_temperature'] - finer['peak_temperature']:+.2f} K", *indices)


def peer():
    from tests.benchmarks.peers import lifts_ngsolve

    case = abutment()
    jobs = {"xlthermal": lambda: answer_of(solve(case))}
    for settings in PEER_SETTINGS:
        jobs[f"ngsolve {settings}"] = partial(
            lifts_ngsolve.solve, case, lifts_ngsolve.Settings(*settings), air_of(case)
        )
    exact = answer_of(_finer())
    for name, job in jobs.items():
        began = time.process_time()
        with one_thread():
            kelvin, stress = errors(job(), exact, case)
        print(f"{time.process_time() - began:6.1f} s of processor {kelvin:.2f} K {stress:5.1%}  {name}", flush=True)


def main():
    parts = {part.__name__: part for part in (times, lifts, accuracy, peer)}
    for name in os.environ.get("PARTS", "").split() or parts:
        parts[name]()
