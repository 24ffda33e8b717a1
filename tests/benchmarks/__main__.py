"""python -m tests.benchmarks [NAME ...]"""

import importlib
import sys

from tests.benchmarks.harness import machine

NAMES = (
    "release",
    "abutment",
    "convergence",
    "contest",
    "growth",
    "solid",
    "buildings",
    "weather",
    "records",
    "creep",
    "study",
    "functions",
)

if __name__ == "__main__":
    print(machine())
    for name in sys.argv[1:] or NAMES:
        module = importlib.import_module(f"tests.benchmarks.{name}")
        print(f"\n{name}: {module.__doc__}")
        module.main()
