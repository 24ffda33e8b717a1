"""Small synthetic cases for the tests of the viewer."""

import json

from typer.testing import CliRunner

from tests.cases import CONCRETE, block, probes, surface
from xlthermal.cli import app
from xlthermal.files.case import as_toml, read_tables
from xlthermal.pour.model.mesh import Cells

MIX = {"name": "m", **CONCRETE, "poisson": 0.2, "fc91": 30, "heat": "adiabatic", "rise": 50, "rate": 2}
HOSTILE = """</script><img src=x onerror="alert('a')"><!--<script> & @SCRIPT@ [day] $& \\u003c"""


def two_lifts(geometry="solid", lower="lower", **analysis):
    """A lift of 0.8 by 0.5 m, and one of 0.4 by 0.6 m on it from day 2. Both are 1.2 m long in a solid.

    The probe is on an edge of the lower lift, where any mesh has a node.
    """
    is_solid = geometry == "solid"
    length = {"z0": 0, "z1": 1.2} if is_solid else {}
    return {
        "analysis": {"geometry": geometry, "stress": "fem", "duration": 6, "target_index": 1.45, **analysis},
        "ambient": {"temperature": 15},
        "materials": [MIX],
        "blocks": [
            block(lower, "m", 2, 2.8, 0, 0.5, 20, cast=0, **length),
            block("upper", "m", 2.2, 2.6, 0.5, 1.1, 25, cast=2, **length),
        ],
        "surfaces": [surface(film=10)],
        "probes": probes(edge=(2.8, 0.5, 0.6)[: 2 + is_solid]),
    }


def in_tetrahedra(cells):
    """`Part.cells`, with each hexahedron cut into six tetrahedra around one diagonal."""
    six = [(0, 1, 2, 6), (0, 2, 3, 6), (0, 3, 7, 6), (0, 7, 4, 6), (0, 4, 5, 6), (0, 5, 1, 6)]

    def cut(part, mirrored):
        corners = cells(part, ()).corners[:, six].reshape(-1, 4)
        return Cells("tetrahedron", corners[:, [0, 2, 1, 3]] if len(mirrored) % 2 else corners)

    return cut


def saved(tables, folder):
    (path := folder / "case.toml").write_bytes(as_toml(read_tables(tables).case.tables()))
    return path


def command(*arguments):
    return CliRunner().invoke(app, ["run", *map(str, arguments)], catch_exceptions=False)


def viewer_and_json(tables, folder):
    """Both from one run of the command."""
    done = command(saved(tables, folder), "--json", "--view", folder / "view.html")
    assert done.exit_code == 0, done.output
    return folder / "view.html", json.loads(done.stdout)
