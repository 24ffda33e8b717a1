"""Timing and memory, measured alike for us and for a peer."""

import os
import platform
import subprocess
import sys
import time

from tests.cases import ROOT

_CLOCK = time.process_time if os.environ.get("CLOCK") == "processor" else time.perf_counter
"""On a busy machine, only the processor's time means anything."""


def best_times(jobs, rounds=30):
    """The least time of each job in seconds. They take turns, so that a busy moment hits them alike."""
    best = dict.fromkeys(jobs, float("inf"))
    for _ in range(rounds):
        for name, job in jobs.items():
            began = _CLOCK()
            job()
            best[name] = min(best[name], _CLOCK() - began)
    return best


_PEAK = """
import sys
if sys.platform == "linux":  # its ru_maxrss starts from the parent's
    print(next(int(line.split()[1]) for line in open("/proc/self/status") if line.startswith("VmHWM")) / 1024)
elif sys.platform == "win32":
    import psutil
    print(psutil.Process().memory_info().peak_wset / 2**20)
else:
    import resource
    print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20)
"""


def _printed(code):
    done = subprocess.run([sys.executable, "-c", code + _PEAK], cwd=ROOT, capture_output=True, text=True, check=True)
    return done.stdout.split()


def in_new_process(code):
    """The seconds and the peak megabytes of a fresh Python that runs some code, imports included."""
    began = time.perf_counter()
    megabytes = float(_printed(code)[-1])
    return time.perf_counter() - began, megabytes


_SOLVE = """
import datetime, time
from xlthermal.solving import solve_case
from xlthermal.files.case import read_tables
clock, processor = time.perf_counter(), time.process_time()
result = solve_case(read_tables({tables!r}))
print(result.mesh.nodes, time.perf_counter() - clock, time.process_time() - processor)
"""


def solved_in_new_process(tables):
    """The nodes, the solve's seconds by the clock and of the processor, and the process's peak megabytes."""
    return [float(word) for word in _printed(_SOLVE.format(tables=tables))]


def machine():
    return f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}"
