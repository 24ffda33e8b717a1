"""200 options of the wall on one core and on two, with the start of the workers."""

from tests.benchmarks.harness import best_times
from tests.cases import wall
from xlthermal.files.case import read_tables
from xlthermal.study import runs
from xlthermal.study.design import StudyDesign
from xlthermal.study.study import Study


def main():
    plan = StudyDesign(
        read_tables({**wall(), "study": [{"input": "placing_temperature", "low": 10, "high": 29.9, "step": 0.1}]})
    )

    def job(cores, method):
        runs._start_method = lambda: method
        with runs.Runner(None, cores) as runner:
            Study(plan, runner)

    jobs = {
        "one core": lambda: job(1, None),
        "two, forked as on Linux": lambda: job(2, "fork"),
        "two, spawned as on Windows": lambda: job(2, "spawn"),
    }
    times = best_times(jobs, rounds=5)
    for name, seconds in times.items():
        print(f"{seconds:5.2f} s  {times['one core'] / seconds:.2f}  {name}")
