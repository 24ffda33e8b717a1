"""A synthetic wall, 3 m high on a footing, and ways to study it."""

from datetime import datetime

from tests.cases import block, probes, surface
from xlthermal.files.case import read_tables
from xlthermal.study.design import StudyDesign
from xlthermal.study.runs import Runner
from xlthermal.study.study import Study

_THERMAL = {"conductivity": 2.6, "specific_heat": 1100, "density": 2300, "expansion": 1e-5, "poisson": 0.2}


def wall(*lifts, duration=28):
    """Each lift is its bottom, top and day."""
    blocks = [
        block(f"lift{n}", "new", -0.5, 0.5, y0, y1, 20, cast=day)
        for n, (y0, y1, day) in enumerate(lifts or [(1, 4, 0)])
    ]
    return {
        "analysis": {"duration": duration, "stress": "cp", "target_index": 1.0},
        "ambient": {"temperature": 20},
        "restraint": {"rn": 0, "rm1": 1},
        "materials": [
            {"name": "new", **_THERMAL, "heat": "adiabatic", "rise": 46, "rate": 1.1, "fc91": 33},
            {"name": "old", **_THERMAL, "modulus": 25000},
        ],
        "blocks": [block("footing", "old", -2, 2, 0, 1, 20), *blocks],
        "surfaces": [surface(film=12), surface("footing", "bottom", film=0)]
        + [surface(lift["name"], film=8) for lift in blocks],
        "probes": probes(mid=(0, 2.2)),
    }


def in_tokyo(tables):
    tables["analysis"]["start"] = datetime(2026, 5, 20, 10)
    return {**tables, "ambient": {"latitude": 35.7, "elevation": 10, "amplitude": 4}}


def planned(tables, *rows):
    return StudyDesign(read_tables({**tables, "study": list(rows)}))


def studied(tables, *rows, journal=None):
    with Runner(journal, 1) as runner:
        return Study(planned(tables, *rows), runner)


def option(tables, inputs):
    """The tables of the one option that has these inputs."""
    plan = planned(tables, *({"input": name, "values": str(value)} for name, value in inputs.items()))
    return plan.tables(plan.compared, {axis.row.input: axis.values[0] for axis in plan.compared})
