import json
import subprocess
import sys
import time
from datetime import datetime

import numpy as np
import openpyxl
import psutil
import pytest
from typer.testing import CliRunner

from tests.cases import CONCRETE, ROOT, block, changed, probes, solve, surface, wall
from xlthermal import InputError
from xlthermal.cli import app
from xlthermal.files.case import as_toml, read_tables
from xlthermal.study import runs
from xlthermal.study.design import StudyDesign
from xlthermal.study.study import Study
from xlthermal.templates import pipes, study


def studied(tables, *rows, jobs=1, **more):
    with runs.Runner(None, jobs, **more) as runner:
        return Study(StudyDesign(read_tables({**tables, "study": list(rows)})), runner).to_dict()


def varied(tables, name, value):
    plan = StudyDesign(read_tables({**tables, "study": [{"input": name, "values": str(value)}]}))
    return plan.tables(plan.compared, {name: plan.compared[0].values[0]})


def insulated(**limits):
    """Its peak is the placing temperature plus the rise."""
    return {
        "analysis": {"duration": 20, "stress": "none", "output_step": 24, **limits},
        "materials": [{"name": "m", **CONCRETE, "heat": "adiabatic", "rise": 40, "rate": 1}],
        "blocks": [block("b", "m", 0, 1, 0, 1, 20, cast=0)],
        "surfaces": [surface(film=0)],
    }


@pytest.mark.slow
def test_the_template_ranks_options_that_each_equal_a_single_run(tmp_path):
    arguments = ["study", str(ROOT / "workbooks/study.xlsx"), "--json", "--out", str(tmp_path / "s.xlsx")]
    options = json.loads(CliRunner().invoke(app, arguments, catch_exceptions=False).stdout)["options"]
    for option in options:
        tables, inputs = study.tables("en"), option["inputs"]
        tables = changed(tables, "analysis", duration=28 + max(inputs["stripping_age"] - 2, 0))
        tables["blocks"][1].update(temperature=inputs["placing_temperature"], material=inputs["mix"])
        tables["surfaces"][3]["age"] = inputs["stripping_age"]
        summary = solve(tables).summary()
        assert {
            key: option[key] for key in ("min_crack_index", "peak_temperature", "verdict")
        }.items() <= summary.items()
        assert option["cost"] == 300 * (20 - inputs["placing_temperature"]) + 2500 * (inputs["mix"] != "new") + 450 * (
            inputs["stripping_age"] == 5
        )
    passing = [option["cost"] for option in options if option["verdict"] == "pass"]
    assert 0 < len(passing) < len(options) == 24
    assert [option["cost"] for option in options[: len(passing)]] == sorted(passing)
    assert len(openpyxl.load_workbook(tmp_path / "s.xlsx")["Charts"]._charts) == 6


def test_with_no_costs_the_least_change_comes_first_and_a_refused_option_last():
    found = studied(insulated(temperature_limit=56), {"input": "placing_temperature", "values": [5, 15, 10, 25, 500]})
    assert [(option["inputs"]["placing_temperature"], option["verdict"]) for option in found["options"]] == [
        (15, "pass"), (10, "pass"), (5, "pass"), (25, "fail"), (500, "error"),
    ]  # fmt: skip


def test_a_limit_is_the_last_value_that_passes():
    rows = [{"input": name, "mode": mode, "low": low, "high": 45} for name, mode, low in (
        ("打込み温度", "highest", 0), ("materials.m.rise", "lowest", 30), ("blocks[1].temperature", "highest", 18),
    )]  # fmt: skip
    limits = studied(insulated(temperature_limit=57.35), *rows)["limits"]
    assert [limit["value"] for limit in limits] == [17.3, 30, None]
    assert limits[2]["statement"].startswith("No blocks[1].temperature from 18 to 45 °C passes")


@pytest.mark.slow
def test_a_spread_adds_as_variances_do():
    rows = [
        {"input": "materials.m.rise", "mode": "normal", "deviation": 4},
        {"input": "placing_temperature", "mode": "uniform", "low": 17, "high": 23},
    ]
    found = studied({**insulated(temperature_limit=60), "sampling": {"samples": 512}}, *rows)["uncertainty"]
    assert (found["mean"], found["deviation"], found["passing"]) == pytest.approx((60, 19**0.5, 0.5), rel=0.04)
    assert [slope**2 for slope in found["drivers"].values()] == pytest.approx([16 / 19, 3 / 19], abs=0.05)
    first, again, other = (studied({**insulated(), "sampling": {"samples": 16, "seed": n}}, *rows) for n in (1, 1, 2))
    assert first == again != other
    assert "adiabatic curve" in first["warnings"][0]


def two_lifts():
    tables = wall()
    tables["blocks"].append(block("upper", "new", -0.5, 0.5, 4, 6, 20, cast=7))
    tables["pipes"] = [{"x": 0, "y": 5, "diameter": 0.025, "film": 271, "water_temperature": 15, "stop": 12}]
    return {**tables, "probes": probes(low=(0, 2.5), high=(0, 6))}


def test_what_stands_on_a_lift_moves_with_it():
    tables = varied(two_lifts(), "blocks.wall.height", "2000 mm")
    assert [(row["y0"], row["y1"]) for row in tables["blocks"]] == [(0, 1), (1, 3), (3, 5)]
    assert [row["y"] for row in (*tables["probes"], *tables["pipes"])] == [2, 5, 4]
    assert [row["y1"] for row in varied(two_lifts(), "lift_height", 1.5)["blocks"]] == [1, 2.5, 4, 5.5, 6]


def test_a_pipe_on_a_joint_and_the_switch_move_with_the_later_lift():
    tables = changed(two_lifts(), "restraint", switch=9)
    tables["pipes"][0]["y"] = 4
    later = varied(tables, "lift_interval", 10)
    assert (later["pipes"][0]["stop"], later["restraint"]["switch"]) == (15, 12)
    tables["pipes"][0].update(y=3, y1=5, spacing=2)
    with pytest.raises(InputError, match="give each lift its own row"):
        varied(tables, "lift_interval", 10)


def test_inputs_that_would_mislead_are_named():
    rows = [{"input": "blocks.upper.cast", "values": "4, 6"}, {"input": "lift_interval", "values": "3, 9"}]
    with pytest.raises(InputError, match="change the same value"):
        StudyDesign(read_tables({**two_lifts(), "study": rows}))
    tables = two_lifts()
    tables["blocks"][2]["temperature"] = 25
    plan = StudyDesign(read_tables({**tables, "study": [{"input": "placing_temperature", "values": "10"}]}))
    assert "gives all rows one value" in plan.warnings[0]


def test_the_other_named_inputs():
    later = varied(two_lifts(), "lift_interval", 10)
    assert (later["blocks"][2]["cast"], later["pipes"][0]["stop"], later["analysis"]["duration"]) == (10, 15, 31)
    assert [row["film"] for row in varied(wall(), "insulation", 0.5)["surfaces"]] == pytest.approx(
        [11.6, 0, 5.8 / 3.9, 11.6]
    )
    assert varied(pipes.slab(1.0), "pipe_spacing", 0.8)["pipes"][0]["spacing"] == 0.8
    seasonal = {
        **changed(wall(), "analysis", start=datetime(2026, 1, 1)),
        "ambient": {"latitude": 35, "elevation": 0, "amplitude": 4},
    }
    assert varied(seasonal, "casting_date", "2026-08-01 09:00")["analysis"]["start"] == datetime(2026, 8, 1, 9)
    slab = {**pipes.slab(1.0), "restraint": {"factors": "table", "length": 10}, "pipes": []}
    assert np.diff([solve(varied(slab, "joint_spacing", length)).factors.rn for length in (5, 30)]) > 0.2


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (
            [{"input": "placing_temp", "values": "1"}],
            "study[1]: 'placing_temp' is no input; did you mean 'placing_temperature'?",
        ),
        ([{"input": "materials.nwe.rise", "values": "1"}], "materials has no row 'nwe'"),
        ([{"input": "materials.new.colour", "values": "1"}], "not a key of materials"),
        ([{"input": "mix", "values": "new, newer"}], "no material 'newer'"),
        ([{"input": "joint_spacing", "values": "5"}], "acts through the restraint factors"),
        ([{"input": "casting_date", "values": "2026-01-01"}], "the date changes nothing"),
        ([{"input": "mix", "values": "new", "costs": "1,000"}], "give 1 costs"),
        (
            [{"input": name, "low": 1, "high": 100, "step": 1} for name in ("insulation", "stripping_age")],
            "10,000 options",
        ),
        ([{"input": "insulation", "mode": "lowest", "low": 0, "high": 1}], "needs target_index"),
        (
            [{"input": "insulation", "values": "0, 1"}, {"input": "surfaces[3].film", "values": "2, 3"}],
            "change the same value",
        ),
        ([], "missing or empty"),
    ],
)
def test_a_bad_study_is_refused_before_it_starts(rows, cause):
    with pytest.raises(InputError) as caught:
        StudyDesign(read_tables({**wall(), "study": rows}))
    assert cause in str(caught.value)


FOUR = {"input": "placing_temperature", "values": "10, 15, 20, 25"}


def test_workers_that_start_as_on_windows_give_the_same(monkeypatch):
    monkeypatch.setattr(runs, "_start_method", lambda: "spawn")
    assert studied(wall(), FOUR, jobs=2) == studied(wall(), FOUR)


@pytest.mark.slow
def test_a_dask_cluster_gives_the_same():
    from distributed import LocalCluster

    with LocalCluster(n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster:
        assert studied(wall(), FOUR, scheduler=cluster.scheduler_address) == studied(wall(), FOUR)


@pytest.mark.slow
def test_a_killed_study_resumes_to_the_same_table(tmp_path, monkeypatch):
    row = {"input": "placing_temperature", "low": 5, "high": 34.75, "step": 0.25}
    case, journal = tmp_path / "壁.toml", tmp_path / "壁.toml.journal"
    case.write_bytes(as_toml({**wall(), "study": [row]}))
    with subprocess.Popen([sys.executable, "-m", "xlthermal", "study", str(case), "--jobs", "2"]) as process:
        while process.poll() is None and not (journal.exists() and journal.read_bytes().count(b"\n") > 20):
            time.sleep(0.005)
        workers = psutil.Process(process.pid).children(recursive=True)
        process.kill()
    _, left = psutil.wait_procs(workers, timeout=2)
    assert workers and all(worker.status() == psutil.STATUS_ZOMBIE for worker in left)
    journal.write_bytes(journal.read_bytes()[:-9])

    solved, real = [], runs.outcome_of
    monkeypatch.setattr(runs, "outcome_of", lambda *given: solved.append(1) or real(*given))
    resumed = CliRunner().invoke(app, ["study", str(case), "--json", "--jobs", "1"], catch_exceptions=False).stdout
    assert 0 < len(solved) <= 101 and not journal.exists()
    assert json.loads(resumed) == json.loads(json.dumps(studied(wall(), row)))
