import io

import meshio
import numpy as np
import openpyxl
import pytest
from typer.testing import CliRunner

from tests.cases import CONCRETE, block, changed, probes, solve, surface
from xlthermal.cli import app
from xlthermal.files.case import as_toml, read_tables
from xlthermal.pour.results.heat_record import HeatRecord
from xlthermal.report.results import results_workbook
from xlthermal.templates.ring import ring

MIX = {"name": "m", **CONCRETE, "poisson": 0.2, "fc91": 30, "heat": "adiabatic", "rise": 40, "rate": 2}
CUBE = {
    "analysis": {"geometry": "solid", "stress": "fem", "duration": 2},
    "ambient": {"temperature": 20},
    "materials": [MIX],
    "blocks": [block("cube", "m", 0, 0.5, 0, 0.4, 20, z0=1, z1=1.6, cast=0)],
    "surfaces": [surface(film=10)],
    "probes": probes(core=(0.25, 0.2, 1.3)),
}


@pytest.fixture
def case(tmp_path):
    (tmp_path / "cube.toml").write_bytes(as_toml(read_tables(CUBE).case.tables()))
    return tmp_path / "cube.toml"


@pytest.mark.slow
def test_a_solid_is_reported_on_two_cuts_and_exported_whole(case):
    done = CliRunner().invoke(app, ["run", str(case), "--vtk", str(case.with_suffix(".vtu"))], catch_exceptions=False)
    assert "(0.25, 0.20, 1.30)" in done.stdout
    assert len(openpyxl.load_workbook(case.with_suffix(".results.xlsx"))["Lifts"]._images) == 4 + 2
    grid = meshio.read(case.with_suffix(".vtu"))
    corners = grid.points[grid.cells_dict["hexahedron"]]
    volumes = np.linalg.det(corners[:, [1, 3, 4]] - corners[:, :1])
    assert volumes.min() > 0 and volumes.sum() == pytest.approx(0.5 * 0.4 * 0.6)
    assert grid.points[grid.point_data["temperature_at_peak"].argmax()] == pytest.approx([0.25, 0.2, 1.3])


def test_stopping_a_run_leaves_no_file(case, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(HeatRecord, "add", interrupt)
    assert CliRunner().invoke(app, ["run", str(case), "--vtk", str(case.with_suffix(".vtu"))]).exit_code == 130
    assert list(case.parent.iterdir()) == [case]


@pytest.mark.slow
def test_fem_is_charted_beside_cp():
    result = solve(changed(ring(300, 8, 1, 10), "analysis", duration=5))
    book = openpyxl.load_workbook(io.BytesIO(results_workbook(result, "ring", "en")))
    heads = [cell.value for cell in book["Histories"][2]]
    assert book["Histories"].cell(4 + 48, heads.index("Stress by CP") + 1).value == pytest.approx(
        result.cp.probes["core"].stress[48]
    )
    assert len(book["Probes"]._charts) == 4
