"""A new design code is one folder. The made-up one in `fifth/` is put into a copy of the package, and nothing else changes."""

import json
import os
import shutil
import subprocess
import sys

import openpyxl
import pytest

from tests.cases import ROOT, block, surface
from tests.workbooks import all_values
from xlthermal.files.case import as_toml


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fifth")
    shutil.copytree(ROOT / "xlthermal", folder / "xlthermal")
    shutil.copytree(ROOT / "tests/codes/fifth", folder / "xlthermal/codes/fifth")

    def run(*flags, **analysis):
        tables = {
            "analysis": {"code": "fifth", "duration": 10, "stress": "none", **analysis},
            "ambient": {"temperature": 15},
            "mixes": [{"name": "mix", "cement_type": "N", "cement": 300, "water_cement": 0.55}],
            "blocks": [block("wall", "mix", 0, 0.8, 0, 3, 20, cast=0)],
            "surfaces": [surface(cover="plywood")],
        }
        (folder / "case.toml").write_bytes(as_toml(tables))
        command = [sys.executable, "-m", "xlthermal", "run", "case.toml", *flags]
        environment = os.environ | {"PYTHONPATH": str(folder), "PYTHONUTF8": "1"}
        return subprocess.run(command, cwd=folder, env=environment, capture_output=True, encoding="utf-8"), folder

    return run


def test_its_check_gives_a_verdict_and_a_limit_that_it_does_not_take_up_is_incomplete(run):
    found = json.loads(run("--json", exposure=3, width_limit=0.2)[0].stdout)
    (wall,), summary = found["members"], found["summary"]
    assert (wall["allowed_rise"], summary["rise"]) == pytest.approx((20 * 0.8 * 3, wall["peak_temperature"] - 20))
    assert (summary["verdict"], summary["verdict_reasons"]) == (
        "incomplete",
        ["Crack width: no check of this code takes up the limit"],
    )


@pytest.mark.slow
def test_it_validates_its_keys_and_has_its_table_and_its_chapter(run):
    assert "analysis.exposure: it must be positive" in run(exposure=0)[0].stderr
    done, folder = run()
    assert "Allowed rises" in done.stdout and "FAIL" in done.stdout
    printed = all_values(openpyxl.load_workbook(folder / "case.results.xlsx")["Fifth"])
    assert {"16.0 K", "20 × 0.8 × 1"} <= set(printed)
