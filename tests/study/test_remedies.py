"""The search for remedies. The reference for an option is its own form, run on its own."""

import json

import pytest
from typer.testing import CliRunner

import xlthermal
from tests.structure.forms import round_pier
from xlthermal.cli import app
from xlthermal.files.case import as_toml, read_tables
from xlthermal.study import remedy_search, runs
from xlthermal.study.lift_outcome import LiftOutcome
from xlthermal.study.remedies import Remedies, Remedy, size_of
from xlthermal.study.remedy_choice import LiftChoice
from xlthermal.study.remedy_search import RemedySearch
from xlthermal.study.runs import Runner


@pytest.fixture(autouse=True)
def _few_rounds(monkeypatch):
    monkeypatch.setattr(remedy_search, "_QUICK", 0.0)


def study(tmp_path, tables, *flags):
    (tmp_path / "pier.toml").write_bytes(as_toml(tables))
    return CliRunner().invoke(app, ["study", str(tmp_path / "pier.toml"), "--jobs", "1", *map(str, flags)])


def hot_pier(limit=38):
    return round_pier(temperature_limit=limit, stress="none", duration=15)


@pytest.mark.parametrize("name", ["best.toml", pytest.param("best.xlsx", marks=pytest.mark.slow)])
def test_the_best_remedy_is_written_as_a_form_that_passes(tmp_path, name):
    best, *others = json.loads(study(tmp_path, hot_pier(), "--json", "--form", tmp_path / name).stdout)["options"]
    summary = xlthermal.run(tmp_path / name).to_dict()["summary"]
    assert summary["verdict"] == best["verdict"] == "pass"
    assert summary["peak_temperature"] == pytest.approx(best["peak_temperature"], abs=1e-9)
    assert [option["verdict"] for option in others if not option["inputs"]] == ["fail"]
    assert not any(option["rough"] for option in others)

    written = (tmp_path / name).read_bytes()
    again = study(tmp_path, hot_pier(), "--form", tmp_path / name)
    assert "not overwritten" in str(again.exception)
    assert (tmp_path / name).read_bytes() == written


def test_no_form_is_written_if_nothing_passes(tmp_path, monkeypatch):
    monkeypatch.setattr(remedy_search, "_ROUNDS_TO_FINISH", -2)
    output = study(tmp_path, hot_pier(25), "--form", tmp_path / "best.toml").output
    assert "No run passes as a whole" in output and "is not written" in output
    assert not (tmp_path / "best.toml").exists()


def abroad(code, cement_type, **limits):
    tables = round_pier(code=code, stress="none", duration=70, **limits)
    tables["mixes"][0] |= {"cement_type": cement_type, "cement": 400, "water_cement": 0.45, "strength": 35}
    tables["lifts"][1] |= {"bar_cover": 50, "stripping_age": 2, "curing_days": 2, "placing_temperature": 25}
    return tables


@pytest.mark.slow
@pytest.mark.parametrize(
    "tables",
    [abroad("ciria", "CEM I", temperature_limit=55, width_limit=0.3), abroad("aci", "I")],
    ids=["ciria", "aci"],
)
def test_the_codes_abroad_get_remedies_of_their_own(tables):
    with Runner(None, jobs=1) as runner:
        search = RemedySearch(read_tables(tables), runner)
    assert search.drawn.verdict == "fail"
    assert not any(trial.outcome.error for trial in search.trials)
    sizes = [size_of(trial.option) for trial in search.ranked if trial.verdict == "pass"]
    assert sizes and sizes == sorted(sizes)
    keys = {remedy.key for remedy in Remedies(search.read).usual("column", search.drawn.lifts["column"].margins)}
    assert "slag" in keys and not keys & {"cement_type", "expansive"}


def test_the_choice_learns_from_its_solves_where_the_usual_gains_are_wrong():
    """In this made-up lift, cement M does nearly nothing, and cooler placing does far more than is usual."""
    gains = {("cement_type", "M"): 1.02, ("placing_temperature", 15): 1.35, ("cement", 275): 1.05, ("expansive", 20): 1}

    def outcome(option):
        margin = 0.76
        for key, ((_, value),) in option:
            margin *= gains[key, value]
        return LiftOutcome(
            "a", "pass" if margin >= 1 else "fail", margin, None, {"crack_index": margin}, None, None, []
        )

    choice = LiftChoice("a", outcome(()), [Remedy(key, (("a", value),)) for key, value in gains])
    for _ in range(4):
        for option in choice.next_two(goes_on=True, is_thorough=True):
            choice.learn(option, outcome(option))
    assert [remedy.key for remedy in choice.cures()[0]] == ["placing_temperature"]


@pytest.mark.parametrize(("free", "workers"), [(100, 1), (2500, 2), (50_000, 8)])
def test_the_workers_fit_the_free_memory(monkeypatch, free, workers):
    monkeypatch.setattr(runs, "free_megabytes", lambda: free)
    assert runs.workers_that_fit(1000, 8) == workers


@pytest.mark.slow
def test_a_large_case_is_solved_by_a_worker_until_the_memory_runs_short(monkeypatch):
    monkeypatch.setattr(runs, "_SMALL_MESH", 0.0)
    monkeypatch.setattr(runs, "cores", lambda: 2)
    with Runner(None) as runner:
        monkeypatch.setattr(runs, "free_megabytes", lambda: 10_000)
        (by_worker,) = runner.solve([hot_pier()], lambda: None)
        assert runner._executor
        monkeypatch.setattr(runs, "free_megabytes", lambda: 300)
        (here,) = runner.solve([hot_pier(39)], lambda: None)
        assert runner._executor is None
    assert by_worker.peak_temperature == pytest.approx(here.peak_temperature, abs=1e-6)
