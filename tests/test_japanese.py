import ast
import re

import pytest
from typer.testing import CliRunner

from tests.cases import ROOT, faults, wall
from xlthermal import InputError, udfs
from xlthermal.cli import app
from xlthermal.files.case import read_case
from xlthermal.files.draft import KINDS, meant
from xlthermal.functions import CATALOGUE
from xlthermal.report.case_sheet import Form, case_workbook
from xlthermal.schema import columns
from xlthermal.text import advised, speaking

JAPANESE = re.compile("[ぁ-ヿ一-鿿]")


def test_every_hint_is_translated():
    declared = [
        column.key for tables in KINDS.values() for table in tables.values() for column in columns(table).values()
    ]
    declared += [
        one
        for function in CATALOGUE.values()
        for argument in function.arguments
        for one in (argument, *argument.fields)
    ]
    with speaking("ja"):
        hints = {advised("", one.advice) for one in declared if one.advice}
    assert hints and [hint for hint in hints if not JAPANESE.search(hint)] == []


def prose(rows):
    """The cells that hold two English words in a row and no Japanese."""
    texts = [cell for row in rows for cell in row if isinstance(cell, str)]
    return [text for text in texts if re.search("[a-z]{2},? [a-z]{2}", text) and not JAPANESE.search(text)]


@pytest.mark.parametrize("name", CATALOGUE)
def test_the_working_is_in_japanese_and_has_the_same_numbers(name):
    arguments = CATALOGUE[name].example.arguments
    english = udfs.XT_EXPLAIN(name, *arguments)
    with speaking("ja"):
        japanese = udfs.XT_EXPLAIN(name, *arguments)
    assert prose(japanese) == []
    assert JAPANESE.search(japanese[-1][1])
    for ours, theirs in zip(japanese, english, strict=True):
        assert isinstance(ours[3], str) or ours[3] == theirs[3]


@pytest.mark.slow
def test_no_refusal_is_written_in_english_alone():
    found = []
    for path in (ROOT / "xlthermal").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in (
                "Fault",
                "refusal",
                "CellError",
                "out_of_range",
            ):
                texts = [cause for cause in node.args[1:2] if isinstance(cause, ast.Constant | ast.JoinedStr)]
                found += [
                    (path.name, node.lineno) for text in texts if re.search("[a-z]{2} [a-z]{2}", ast.unparse(text))
                ]
    assert found == []


def test_the_system_chooses_the_language_and_the_flag_overrules_it(monkeypatch):
    monkeypatch.setenv("LC_ALL", "ja_JP.UTF-8")
    tables = wall()
    tables["materials"][0]["density"] = 2.3
    assert faults(tables) == [
        "materials[1].density: 2.3 kg/m³ は使えません。8 以上にしてください。t/m³ の値なら単位を指定してください"
    ]
    assert udfs.XT_TENSILE(None) == "#VALUE! fc: 値が必要です"
    with pytest.raises(InputError, match="there is no such file"):
        CliRunner().invoke(app, ["run", "nothing.toml", "--lang", "en"], catch_exceptions=False)


def choice_columns():
    found = [column for tables in KINDS.values() for table in tables.values() for column in columns(table).values()]
    return [column for column in found if column.choices]


def test_every_choice_has_its_own_japanese_name_and_both_names_are_read():
    for column in choice_columns():
        assert set(column.key.choices) == set(column.choices), column.name
        for word in column.words:
            assert meant(column, word.ja) == meant(column, word.en) == word.en


@pytest.mark.parametrize(
    ("table", "key", "typed", "choice"),
    [
        ("surfaces", "side", "全て 左 右 下 上 前 後", "all left right bottom top front back"),
        ("blocks", "role", "部材 地盤", "member ground"),
        ("supports", "type", "固定 ローラー 対称", "fixed roller symmetry"),
        ("materials", "cement_type", "普通 早強 超早強", "normal rapid ultra"),
    ],
)
def test_the_japanese_choices_of_the_release_are_read(table, key, typed, choice):
    assert [meant(columns(KINDS["pour"][table])[key], word) for word in typed.split()] == choice.split()


def test_a_fault_on_a_sheet_is_told_in_the_sheets_words(tmp_path):
    tables = wall()
    tables["analysis"]["geometry"] = "円"
    (tmp_path / "壁.xlsx").write_bytes(case_workbook(Form(tables), "ja"))
    with speaking("ja"), pytest.raises(InputError, match=r"\(解析条件\.形状\).*断面, 軸対称, 3次元"):
        read_case(tmp_path / "壁.xlsx")


def test_a_block_named_as_the_japanese_for_all_does_not_capture_every_surface(tmp_path):
    tables = wall()
    tables["blocks"][0]["name"] = tables["surfaces"][1]["block"] = "すべて"
    (tmp_path / "壁.xlsx").write_bytes(case_workbook(Form(tables), "ja"))
    assert [row.block for row in read_case(tmp_path / "壁.xlsx").case.surfaces[:2]] == ["all", "すべて"]
