"""What the cells keep between edits, and of a Run. The reference is a case that is solved with nothing kept."""

import json
import os
import random
from contextlib import nullcontext
from datetime import datetime, timedelta
from types import SimpleNamespace

import pytest

from tests.structure.forms import form, round_pier
from xlthermal import solving
from xlthermal.commands.run import run
from xlthermal.errors import InputError
from xlthermal.files.case import Source, draft_of_sheet, read_draft, read_tables
from xlthermal.functions import cell_cases
from xlthermal.kept import runs
from xlthermal.kept.fingerprint import fingerprint
from xlthermal.udfs import XT_POUR


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XLTHERMAL_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(solving, "_AT_EACH_EDIT", 0.0)  # so that a small pier counts as slow
    forget()
    yield tmp_path / "cache"
    forget()


@pytest.fixture
def solves(monkeypatch):
    made, original = [], solving.solve
    monkeypatch.setattr(solving, "solve", lambda *given: made.append(1) or original(*given))
    return made


def forget():
    cell_cases._by_cells.clear()
    cell_cases._by_inputs.clear()


def pier(**analysis):
    return round_pier(**{"title": "P1", "temperature_limit": 90, "stress": "none", "duration": 15} | analysis)


def cells_of(tables):
    """Each table is its name, a row of keys, and its rows."""
    lines = []
    for name, content in tables.items():
        rows = content if isinstance(content, list) else [content]
        keys = list(dict.fromkeys(key for row in rows for key in row))
        lines += [[name], keys, *([row.get(key) for key in keys] for row in rows)]
    return [[*line, *[None] * (12 - len(line))] for line in lines]


def edited(cells, old, new):
    assert sum(row.count(old) for row in cells) == 1
    return [[new if cell == old else cell for cell in row] for row in cells]


def press_run(cells, folder):
    answers = []
    audience = SimpleNamespace(progress=nullcontext, answer=answers.append)
    run(Source(draft_of_sheet(cells, "Case"), folder / "pier.xlsx", folder), audience, report_by_default=False)
    return json.loads(answers[0].json())


def test_the_cells_show_a_run_until_an_input_changes(tmp_path, solves):
    cells = cells_of(pier())
    assert XT_POUR(cells, None, "verdict") == "incomplete"
    result = press_run(cells, tmp_path)
    solves.clear()
    for same in (cells, edited(cells, "P1", "P2"), [[None] * len(cells[0]), *cells]):
        assert XT_POUR(same, None, "verdict") == result["summary"]["verdict"] == "pass"
        assert XT_POUR(same, "column", "member_peak_temperature") == result["members"][0]["peak_temperature"]
        assert XT_POUR(same, None, "status").startswith("Solved in full.")
    name, history = next(iter(result["probes"].items()))
    assert XT_POUR(cells, name, "temperature", 2) == history["temperature"][48]
    assert not solves
    assert XT_POUR(edited(cells, 90, 91), None, "verdict") == "incomplete"


def test_a_new_title_solves_nothing(solves):
    cells = cells_of(pier())
    assert XT_POUR(cells, None, "peak_temperature") == XT_POUR(edited(cells, "P1", "P2"), None, "peak_temperature")
    assert len(solves) == 1


def test_a_refusal_is_remembered_until_its_file_appears(tmp_path, monkeypatch):
    reads = []
    monkeypatch.setattr("xlthermal.files.case.read_draft", lambda draft: reads.append(1) or read_draft(draft))
    cells = cells_of(pier(constants_file=str(tmp_path / "ours.csv")))
    assert all("no such file" in XT_POUR(cells, None, key) for key in ("verdict", "peak_temperature", "lifts"))
    assert len(reads) == 1
    write_constants(tmp_path / "ours.csv", 5)
    assert XT_POUR(cells, None, "verdict") == "incomplete"


def write_constants(path, above_air):
    rewrite(path, f"name,value\nsite.placing.fresh.above_air,{above_air}\n")


def write_weather(path, temperature):
    hours = (datetime(2026, 4, 30) + timedelta(hours=hour) for hour in range(24 * 20))
    rewrite(path, "time,temperature\n" + "".join(f"{at:%Y-%m-%d %H:%M},{temperature + at.hour % 3}\n" for at in hours))


def rewrite(path, text):
    """Later by a second, as no clock of a disk is coarser."""
    before = path.stat().st_mtime_ns if path.exists() else None
    path.write_text(text)
    if before:
        os.utime(path, ns=(before + 10**9,) * 2)


@pytest.mark.parametrize(("write", "before", "after"), [(write_weather, 15, 16), (write_constants, 5, 6)])
def test_a_changed_file_ends_a_kept_run(tmp_path, write, before, after):
    path = tmp_path / "file.csv"
    tables = pier(duration=8) | {"ambient": {"file": str(path), "unit": "°C"}}
    cells = cells_of(tables if write is write_weather else pier(constants_file=str(path)))
    write(path, before)
    peak = press_run(cells, tmp_path)["summary"]["peak_temperature"]
    assert XT_POUR(cells, None, "peak_temperature") == peak
    write(path, after)
    assert "estimate" in XT_POUR(cells, None, "status")
    assert press_run(cells, tmp_path)["summary"]["peak_temperature"] == XT_POUR(cells, None, "peak_temperature") > peak


_OTHER_WORDS = {
    "jci": "jsce2007", "both": "index", "gravel": "rock", "sand": "rock", "clay": "rock", "N": "M", "BB": "M",
    "plywood": "steel", "mat": "sheet", "Hiroshima": "Tokyo",
}  # fmt: skip


def each_input_changed(tables, seeded):
    for name, rows in tables.items():
        for row in rows if isinstance(rows, list) else [rows]:
            for key, value in list(row.items()):
                if isinstance(value, datetime):
                    row[key] += timedelta(minutes=seeded.randint(1, 600))
                elif key == "bars":
                    row[key] = "D35@150"
                elif isinstance(value, str):
                    row[key] = _OTHER_WORDS.get(value, f"{value}x")
                else:
                    row[key] += seeded.uniform(1e-7, 5e-7)
                yield name, key
                row[key] = value


@pytest.mark.parametrize(
    "kind", ["slab", *(pytest.param(kind, marks=pytest.mark.slow) for kind in ("wall", "culvert"))]
)
def test_every_input_but_the_title_changes_the_fingerprint(kind):
    tables = form(kind)
    seen, count = {fingerprint(read_tables(tables))}, 0
    for place in each_input_changed(tables, random.Random(28)):
        try:
            own = fingerprint(read_tables(tables))
        except InputError:  # which no cell gets past
            continue
        assert (own in seen) == (place == ("analysis", "title")), place
        seen.add(own)
        count += 1
    assert count > 12


@pytest.mark.slow
def test_no_edit_gets_the_answer_of_the_case_before(tmp_path, monkeypatch):
    before, seeded = cells_of(pier()), random.Random(28)
    press_run(before, tmp_path)
    places = [
        (down, at) for down, row in enumerate(before) for at, cell in enumerate(row) if type(cell) in (int, float)
    ]
    assert len(places) > 12
    for place in places:
        cells = [list(row) for row in before]
        cells[place[0]][place[1]] += seeded.uniform(0.01, 0.05)
        with_kept = XT_POUR(cells, None, "members")
        with monkeypatch.context() as fresh:
            fresh.setenv("XLTHERMAL_CACHE", "none")
            for name in ("_by_cells", "_by_inputs"):
                fresh.setattr(cell_cases, name, type(cell_cases._by_cells)())
            assert with_kept == XT_POUR(cells, None, "members"), place


def test_the_folder_is_bounded_and_a_damaged_file_counts_as_none(cache, monkeypatch):
    figures = cell_cases.solved(cells_of(pier())).figures
    monkeypatch.setattr(runs, "MOST_RUNS", 2)
    cache.mkdir()
    (cache / "notes.txt").write_text("not ours")
    for number in range(4):
        runs.keep(str(number), figures)
        os.utime(next(cache.glob(f"{number}.*")), (number, number))
    assert sorted(path.stem for path in cache.iterdir()) == ["2", "3", "notes"]
    path = next(cache.glob("3.*"))
    whole = path.read_bytes()
    assert runs.find("3").summary == figures.summary
    for damaged in (b"", whole[:200], whole[:300] + b"?" + whole[301:]):
        path.write_bytes(damaged)
        assert runs.find("3") is None
    monkeypatch.setattr(runs, "MOST_BYTES", len(whole))
    runs.keep("4", figures)
    assert sorted(path.stem for path in cache.iterdir()) == ["4", "notes"]
