"""A call of one cell and of a range, beside bare NumPy; a cold import, beside xlwings and NumPy."""

import numpy as np

from tests.benchmarks.harness import best_times, in_new_process
from xlthermal.udfs import XT_ADIABATIC_RISE, XT_AMBIENT


def main():
    ages = [[n / 100] for n in range(10_000)]
    jobs = {
        "XT_ADIABATIC_RISE, one cell": lambda: XT_ADIABATIC_RISE(1.0, 46.5, 0.84),
        "XT_AMBIENT, one cell": lambda: XT_AMBIENT(36.25, 610.0, 4.0, 10.0, 7.0),
        "XT_ADIABATIC_RISE, 10,000 cells": lambda: XT_ADIABATIC_RISE(ages, 46.5, 0.84),
        "NumPy, the same lists with no checks": lambda: (-46.5 * np.expm1(-0.84 * np.array(ages))).tolist(),
    }
    for name, seconds in best_times(jobs, rounds=200).items():
        print(f"{1000 * seconds:8.3f} ms  {name}")
    for code in ("import xlthermal.udfs", "import xlwings, numpy"):
        print(f"{min(in_new_process(code)[0] for _ in range(9)):8.3f} s   {code}")
