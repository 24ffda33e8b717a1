import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
import typer

import xlthermal
from tests.cases import ROOT
from xlthermal import cli
from xlthermal.commands import kinds
from xlthermal.files import draft
from xlthermal.files.case import read_case
from xlthermal.hosts import doctor
from xlthermal.hosts.calc import office
from xlthermal.hosts.excel import addin
from xlthermal.report import terminal
from xlthermal.text import width

LOADS = str(ROOT / "tests/saved/format-1-loads.xlsx")
COMMANDS = list(typer.main.get_command(cli.app).commands)
JAPANESE = re.compile("[ぁ-ヿ一-鿿]")


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Runs the command line in a folder that holds wall.xlsx, and gives its status and both outputs."""
    shutil.copy(ROOT / "workbooks/wall.xlsx", tmp_path)
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["xlthermal", *arguments])
        with pytest.raises(SystemExit) as end:
            cli.main()
        return end.value.code, *capsys.readouterr()

    return run


def names():
    return sorted(path.name for path in Path().iterdir())


@pytest.mark.slow
def test_run_prints_the_verdict_writes_beside_the_case_and_leaves_it_alone(command):
    status, out, _ = command("run", "wall.xlsx")
    assert status == 0
    assert "54.6 °C" in out
    assert names() == ["wall.results.html", "wall.results.xlsx", "wall.xlsx"]
    assert Path("wall.xlsx").read_bytes() == (ROOT / "workbooks/wall.xlsx").read_bytes()


def test_json_is_alone_on_standard_output_and_equals_to_dict(command):
    _, out, _ = command("run", "wall.xlsx", "--json")
    printed = json.loads(out)
    assert printed == xlthermal.run("wall.xlsx").to_dict()
    assert list(printed) == ["days", "probes", "summary", "lifts", "members", "warnings"]
    assert list(printed["probes"]["core"]) == [
        "temperature",
        "stress",
        "stress_z",
        "tensile_strength",
        "crack_index",
        "strain_z",
    ]
    assert names() == ["wall.xlsx"]
    assert json.loads(command("run", "wall.xlsx", "--json", "--out", "r.xlsx", "--lang", "ja")[1]) == printed
    assert openpyxl.load_workbook("r.xlsx").sheetnames[0] == "判定"


def test_new_lists_writes_and_never_overwrites(command):
    assert "wall-daily-swing" in command("new")[1]
    assert command("new", "wall-daily-swing")[0] == 0
    assert read_case("wall-daily-swing.xlsx").case.ambient.amplitude == 7
    assert command("new", "wall-daily-swing", "wall.xlsx")[0] == 2
    assert read_case("wall.xlsx").case.ambient.temperature == 18


def test_convert_there_and_back(command):
    source = ROOT / "workbooks/wall-daily-swing.xlsx"
    assert command("convert", str(source), "a.toml")[0] == command("convert", "a.toml", "b.xlsx")[0] == 0
    assert read_case("b.xlsx").case.tables() == read_case(source).case.tables()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("run", "none.xlsx"), "there is no such file"),
        (("run", "."), "this is a folder"),
        (("run", "wall.xlsx", "--out", "wall.xlsx"), "holds a case or other work, and is not overwritten"),
        (
            ("run", str(ROOT / "workbooks/wall.xlsx"), "--out", "wall.xlsx"),
            "holds a case or other work, and is not overwritten",
        ),
        (("run", "wall.xlsx", "--out", "r.pdf"), "written to a .xlsx file"),
        (("run", "wall.xlsx", "--out", "none/r.xlsx"), "there is no folder"),
        (("new", "wal"), "did you mean 'wall'?"),
        (("convert", "wall.xlsx", "wall.xlsx"), "is not overwritten"),
    ],
)
def test_bad_input_ends_with_status_2_and_writes_nothing(command, arguments, cause):
    status, out, error = command(*arguments)
    assert (status, out, names()) == (2, "", ["wall.xlsx"])
    assert cause in error


@pytest.mark.slow
def test_results_open_in_excel_are_kept_and_the_new_ones_take_another_name(command, monkeypatch):
    Path("wall.results.xlsx").write_bytes(b"earlier")
    rename = Path.replace

    def as_on_windows(source, target):
        if target.name == "wall.results.xlsx":
            raise PermissionError(13, "Access is denied")
        return rename(source, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    status, _, error = command("run", "wall.xlsx")
    assert (status, names()) == (0, ["wall.results-2.html", "wall.results-2.xlsx", "wall.results.xlsx", "wall.xlsx"])
    assert "open in Excel" in error
    assert Path("wall.results.xlsx").read_bytes() == b"earlier"


def test_long_run_shows_progress_on_standard_error(command, monkeypatch):
    monkeypatch.setattr(terminal, "_QUIET_SECONDS", 0)
    _, out, error = command("run", "wall.xlsx", "--json")
    assert "Solving: 100%" in error
    assert json.loads(out)["warnings"] == []


@pytest.mark.slow
def test_module_runs_in_a_japanese_code_page(tmp_path):
    text = (ROOT / "tests/saved/format-1.toml").read_text(encoding="utf-8").replace("density = 2300.0", "density = 2.3")
    (tmp_path / "擁壁.toml").write_text(text, encoding="utf-8")
    environment = {**os.environ, "PYTHONIOENCODING": "cp932", "PYTHONPATH": str(ROOT)}
    done = subprocess.run(
        [sys.executable, "-m", "xlthermal", "run", "擁壁.toml"],
        cwd=tmp_path,
        env=environment,
        capture_output=True,
    )
    assert done.returncode == 2
    assert done.stderr.decode("cp932").startswith("materials[1].density: 2.3 kg/m3 is impossible")


@pytest.mark.slow
def test_results_replace_a_report_but_no_other_workbook(command):
    openpyxl.Workbook().save("mine.xlsx")
    assert "not overwritten" in command("run", "wall.xlsx", "--out", "mine.xlsx")[2]
    assert [command("run", "wall.xlsx", "--out", "out.xlsx")[0] for _ in range(2)] == [0, 0]
    assert names() == ["mine.xlsx", "out.html", "out.xlsx", "wall.xlsx"]


def test_every_kind_that_has_tables_says_how_it_is_run():
    assert kinds.KINDS.keys() == draft.KINDS.keys()


@pytest.mark.slow
def test_a_flag_that_does_not_apply_says_so_and_the_results_still_come(command):
    status, out, error = command("run", LOADS, "--json", "--check", "--vtk", "fields.vtu")
    assert (status, names()) == (0, ["wall.xlsx"])
    assert json.loads(out) == xlthermal.run(LOADS).to_dict()
    assert "--check does not apply to a case of kind load_combination" in error
    assert "--vtk does not apply to a case of kind load_combination, so fields.vtu is not written" in error


@pytest.mark.parametrize("arguments", [("study", LOADS), ("fit", LOADS, "log.csv")])
def test_a_command_that_does_not_apply_is_refused_at_the_kinds_cell(command, arguments):
    status, out, error = command(*arguments)
    assert (status, out) == (2, "")
    assert re.match(rf"Case!B\d+ \(analysis.kind\): xlthermal {arguments[0]} does not apply", error)


@pytest.mark.parametrize("name", ["", *COMMANDS])
def test_help_is_in_the_language_of_the_flag_wherever_it_stands_or_of_the_system(command, monkeypatch, name):
    monkeypatch.setenv("COLUMNS", "80")
    asked = [*name.split(), "--help"]
    english = command(*asked)
    japanese = command(*asked, "--lang", "ja")
    assert (english[0], japanese[0]) == (0, 0)
    assert "--lang en|ja" in english[1]
    assert not JAPANESE.search(english[1])
    lines = list(filter(None, japanese[1].splitlines()))
    assert all(JAPANESE.search(line) and width(line) < 80 for line in lines)
    assert command("--lang=ja", *asked) == japanese
    monkeypatch.setenv("LC_ALL", "ja_JP.UTF-8")
    assert command(*asked) == japanese
    assert command(*asked, "--lang", "en") == english


def test_no_command_prints_the_help_with_status_2(command):
    assert command() == (2, command("--help")[1], "")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("run", "CASE を指定してください。"),
        ("install", "excel|calc を指定してください。使える値: excel, calc"),
        ("install word", "excel|calc: 'word' は使えません。使える値: 'excel', 'calc'"),
        ("rn", "コマンド rn はありません。'run' の誤りではありませんか"),
        ("zzz", "コマンド zzz はありません。"),
        ("run a --jsn", "オプション --jsn はありません。--json の誤りではありませんか"),
        ("run a --zzzzz", "オプション --zzzzz はありません。"),
        ("run a --out", "--out には値が必要です。"),
        ("run a --json=1", "--json に値は付けられません。"),
        ("run my wall.xlsx", "引数が多すぎます: wall.xlsx。空白を含む名前は引用符で囲んでください。"),
        ("study a --jobs 0", "--jobs は 1 以上にしてください。"),
        ("study a --jobs x", "--jobs には整数を指定してください。"),
        ("fit a b --until x", "--until には数値を指定してください。"),
    ],
)
def test_a_usage_error_is_in_japanese_with_status_2(command, arguments, cause):
    status, out, error = command("--lang", "ja", *arguments.split())
    assert (status, out, error.splitlines()[0]) == (2, "", cause)


@pytest.mark.parametrize("arguments", ["doctor", "uninstall", "install calc --out a.oxt", "new"])
def test_a_command_with_no_case_speaks_the_flags_language(command, monkeypatch, arguments):
    monkeypatch.setattr(addin, "is_windows", lambda: False)
    monkeypatch.setattr(office, "program", lambda _: None)
    monkeypatch.setattr(doctor, "import_fault", lambda _: None)
    status, out, _ = command(*arguments.split(), "--lang", "ja")
    assert status == 0
    assert out and all(map(JAPANESE.search, out.splitlines()))
