"""Results and pictures ask a mesh only what `pour/model/mesh.py` offers, so that another kind of mesh can stand there."""

import ast

from tests.cases import ROOT

OF_BOXES = {"box", "bounds", "grid", "prisms", "x0", "x1", "y0", "y1", "z0", "z1", "x0_top", "x1_top"}


def test_no_result_check_or_picture_reads_the_corners_of_a_box():
    folders = ("pour/results", "codes", "report/drawings", "report/pages", "report/viewer")
    paths = [
        ROOT / "xlthermal/report/vtk.py",
        ROOT / "xlthermal/report/whole_body.py",
        *(path for own in folders for path in (ROOT / "xlthermal" / own).rglob("*.py")),
    ]
    nodes = ((path.name, node) for path in paths for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
    assert [(name, node.attr) for name, node in nodes if getattr(node, "attr", None) in OF_BOXES] == []
