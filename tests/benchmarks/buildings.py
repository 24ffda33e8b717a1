"""The painted roof beam, and a frame of 1,020 members, from cells to cells."""

from tests.benchmarks.harness import best_times
from tests.validation.buildings import beam
from xlthermal.udfs import XT_FRAME, XT_FRAME_LAYOUT


def main():
    bar = [[22_700.0, 0.4, 0.02, 0.3, 1e-5, 20.0]]
    nodes, members = (XT_FRAME_LAYOUT([8.0] * 25, [4.0] * 20, key, bar, bar) for key in ("nodes", "members"))
    for name, seconds in best_times(
        {"roof beam": lambda: beam("max"), "frame": lambda: XT_FRAME(nodes, members, None, "forces")}
    ).items():
        print(f"{1000 * seconds:6.1f} ms  {name}")
