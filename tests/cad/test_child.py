"""The kernel's own process, and the command that lists a file."""

import json
import shutil
import subprocess
import sys

import pytest
from typer.testing import CliRunner

from tests.cad.models import HERE, edited, meshed
from xlthermal import InputError
from xlthermal.cad import ModelFile, child, contents_of, limits
from xlthermal.cli import app
from xlthermal.text import speaking


@pytest.fixture(autouse=True)
def nothing_kept(monkeypatch):
    monkeypatch.setattr(child, "_kept", {})


def test_inspect_lists_names_levels_and_volumes(tmp_path):
    path = str(shutil.copy(HERE / "abutment.step", tmp_path / "橋台 1.step"))
    assert CliRunner().invoke(app, ["inspect", path]).output.splitlines()[2].split() == [
        "stem",
        "1.800",
        "8.800",
        "168.000",
    ]
    solids = json.loads(CliRunner().invoke(app, ["inspect", path, "--json"]).output)["solids"]
    assert {solid["name"]: solid["top"] for solid in solids} == {"footing": 1.8, "stem": 8.8, "parapet": 10.8}


@pytest.mark.parametrize(
    ("start", "cause"), [("import os; os._exit(139)", "status 139"), ("while True: pass", "did not answer")]
)
def test_a_crash_or_a_hang_is_a_refusal(monkeypatch, start, cause):
    monkeypatch.setattr(child, "_START", start)
    if "answer" in cause:
        monkeypatch.setitem(limits.SECONDS, "contents", 0.1)
    with pytest.raises(InputError, match=f"abutment.step: the CAD kernel stopped.*{cause}"):
        contents_of(ModelFile(HERE / "abutment.step"))


@pytest.mark.slow
def test_the_child_refuses_in_our_language(tmp_path):
    with speaking("ja"), pytest.raises(InputError, match=r"abutment.step: ファイルが空です"):
        contents_of(edited(tmp_path, "abutment.step", lambda _: ""))


@pytest.mark.slow
def test_two_children_make_the_same_mesh():
    first = meshed(ModelFile(HERE / "pier-oval.step"))
    child._kept.clear()
    second = meshed(ModelFile(HERE / "pier-oval.step"))
    assert (first.elements == second.elements).all()
    assert first.points == pytest.approx(second.points)
    assert not first.points.flags.writeable


@pytest.mark.slow
def test_our_own_process_never_loads_the_kernel():
    script = "import sys, pathlib; from xlthermal.cad import *; contents_of(ModelFile(pathlib.Path(sys.argv[1])))"
    command = [sys.executable, "-c", f"{script}; print('netgen' in sys.modules)", HERE / "abutment.step"]
    assert subprocess.run(command, capture_output=True, text=True, timeout=200).stdout.strip() == "False"
