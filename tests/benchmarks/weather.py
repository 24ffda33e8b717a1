"""53 years from Sapporo's file to a load factor, with nothing cached, beside pandas merely reading the file."""

import pandas as pd

from tests.benchmarks.harness import best_times
from tests.cases import shared
from tests.validation.weather import snow_factor
from xlthermal.files import weather


def main():
    def ours():
        weather._tables.cache_clear()
        snow_factor(8.6)

    jobs = {
        "xlthermal": ours,
        "pandas": lambda: pd.read_csv(shared("data/jma/sapporo_daily.csv"), parse_dates=["date"]),
    }
    for name, seconds in best_times(jobs, rounds=10).items():
        print(f"{seconds:6.3f} s  {name}")
