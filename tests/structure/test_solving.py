"""A structure's results. The reference is the pour that it is written out as, run on its own."""

import json

import pytest
from typer.testing import CliRunner

import xlthermal
from tests.structure.forms import form, round_pier
from xlthermal.cli import app
from xlthermal.files.case import as_toml, read_tables
from xlthermal.solving import estimate, solve_case
from xlthermal.structure import site
from xlthermal.study.remedies import Remedies
from xlthermal.study.remedy_search import RemedySearch
from xlthermal.study.runs import Runner


def test_a_run_that_is_too_short_is_extended_and_the_expanded_pour_agrees(tmp_path, monkeypatch):
    monkeypatch.setattr(site, "_own_heat_days", lambda *_: 2.0)
    paths = [tmp_path / "form.toml", tmp_path / "pour.toml"]
    tables = round_pier(temperature_limit=90, difference_limit=60, stress="none")
    tables["lifts"][1] |= {"stripping_age": 3, "curing_days": 3}
    paths[0].write_bytes(as_toml(tables))
    assert CliRunner().invoke(app, ["convert", *map(str, paths), "--expand"]).exit_code == 0
    short, expanded = (xlthermal.run(path).to_dict() for path in paths)
    assert 'kind = "pour"' in paths[1].read_text()
    assert short["days"][-1] > 2
    assert (short["lifts"], short["probes"]) == (expanded["lifts"], expanded["probes"])


def test_an_estimate_says_what_it_is_and_never_passes():
    tables = form("slab")
    tables["analysis"]["target_index"] = 0.7
    result = estimate(read_tables(tables), 5)
    assert result.index.value > 0.7
    assert (result.verdict, result.lifts[0].verdict) == ("incomplete", "incomplete")
    assert "estimate" in str(result.warnings[0])


@pytest.mark.slow
def test_joints_that_take_too_little_of_the_section_give_no_pass():
    """With a tenth of the section gone, the index between the joints is at most 1 / 0.9 when one opens."""
    tables = form(
        "wall", length=6, joint_spacing=3, joint_loss=10, top_thickness=None, toe=None, footing_width=2, height=1.5
    )
    tables["lifts"][1] |= {"height": 1.5, "stripping_age": 0, "curing_days": 0}
    tables["analysis"] |= {"target_index": 1.2, "duration": 10}
    result = solve_case(read_tables(tables))
    assert any("before a joint opens" in reason for reason in result.verdict_reasons)
    assert result.lifts[0].to_dict()["crack_width"] is not None


@pytest.mark.slow
def test_a_joint_cracks_at_the_share_of_the_strength_that_it_leaves():
    """With 40% gone, the stress along the wall at a joint's place, in the uncut wall, acts on 60% of the section."""
    tables = form("wall", length=6, top_thickness=None, toe=None, footing_width=2, height=1.5)
    tables["lifts"][1] |= {"height": 1.5, "stripping_age": 0, "curing_days": 0}
    tables["analysis"]["duration"] = 10
    pour = read_tables(tables).case.tables()
    pour["probes"] = [{"name": str(n), "x": 0, "y": 1.25 + n / 20, "z": 0} for n in range(21)]
    probes = solve_case(read_tables(pour)).probes.values()
    uncut = 1 / max((probe.stress_z[24:] / probe.tensile_strength[24:]).max() for probe in probes)
    tables["shape"] |= {"joint_spacing": 3, "joint_loss": 40}
    assert solve_case(read_tables(tables)).members[0].joint_index == pytest.approx(0.6 * uncut, rel=0.01)


def test_a_remedy_changes_only_the_lifts_that_fail():
    read = read_tables(form("abutment"))
    remedies = Remedies(read)
    usual = {(remedy.key, remedy.values[0][1]): remedy for remedy in remedies.usual("stem 1", ["crack_index"])}
    keys = {
        "cement_type",
        "cement",
        "placing_temperature",
        "stripping_age",
        "lift_height",
        "joint_spacing",
        "expansive",
    }
    assert {key for key, _ in usual} == keys
    tables, origins = remedies.applied((usual["cement_type", "L"], usual["lift_height", 1.75]))
    changed = read_tables(tables).structure
    cements = {mix.name: mix.cement_type for mix in changed.mixes}
    assert [cements[lift.mix] for lift in changed.lifts] == ["BB", "L", "L", "BB", "BB"]
    assert [changed.day_of(lift) for lift in changed.lifts] == [0, 21, 28, 42, 56]
    assert list(origins.values()) == ["footing", "stem 1", "stem 1", "stem 2", "parapet"]


def test_more_steel_cures_a_lift_that_has_too_little_for_the_formula(tmp_path, monkeypatch):
    monkeypatch.setattr(Remedies, "usual", lambda *_: [])
    tables = round_pier(width_limit=0.3)
    tables["lifts"][1] |= {"bars": "D10@300", "stripping_age": 0, "curing_days": 0}
    with pytest.raises(KeyboardInterrupt), Runner(tmp_path / "journal", jobs=1) as runner:
        found = RemedySearch(read_tables(tables), runner).to_dict()
        raise KeyboardInterrupt
    assert [(list(option["inputs"]), option["verdict"]) for option in found["options"]] == [
        (["bars"], "pass"),
        ([], "fail"),
    ]

    monkeypatch.setattr("xlthermal.study.runs.outcome_of", None)  # so that it can only resume
    with Runner(tmp_path / "journal", jobs=1) as runner:
        assert json.dumps(RemedySearch(read_tables(tables), runner).to_dict()) == json.dumps(found)
