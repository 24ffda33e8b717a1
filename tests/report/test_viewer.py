"""The viewer's file. tests/browser has the tests of what it does in a browser."""

import json
import re
from html.parser import HTMLParser
from types import SimpleNamespace

import meshio
import numpy as np
import pytest

from tests.cases import ROOT, changed, solve
from tests.report.viewed import HOSTILE, command, saved, two_lifts, viewer_and_json
from xlthermal import InputError
from xlthermal.pour.model.mesh import Cells
from xlthermal.pour.results.frames import FrameRecord, keeping_frames
from xlthermal.report.vtk import vtu
from xlthermal.report.whole_body import whole_body

SECTION = two_lifts("plane")


def description_in(path):
    return json.loads(re.search(r'type="application/json">(.*?)</script>', path.read_text("utf-8"))[1])


@pytest.mark.parametrize(
    "tables",
    [SECTION, two_lifts("ring", judged_at="anywhere", age="maturity"), two_lifts("solid")],
    ids=["section", "ring judged anywhere", "solid"],
)
def test_each_worst_value_has_a_frame_at_its_age_and_its_history_passes_through_it(tables, tmp_path):
    path, result = viewer_and_json({**tables, "probes": []}, tmp_path)
    shown, is_anywhere = description_in(path), "judged_at" in tables["analysis"]
    for member, reported in zip(shown["members"], result["members"], strict=True):
        extremes = {extreme["measure"]: extreme for extreme in member["extremes"]}
        assert extremes.keys() - {"min_crack_index"} == {
            "peak_temperature",
            "max_difference",
            "core_index",
            "surface_index",
        }
        assert ("min_crack_index" in extremes) == is_anywhere
        for name, extreme in extremes.items():
            frame, point = extreme["frame"], extreme["point"]
            assert shown["days"][frame] - point["cast"] == pytest.approx(reported[f"{name}_age"], abs=1e-9)
            if name == "peak_temperature":
                assert point["history"]["temperature"][frame] == pytest.approx(reported[name], abs=1e-3)
            elif name != "max_difference":
                assert 1 / point["history"]["ratio"][frame] == pytest.approx(reported[name], rel=1e-3)
    (opening,) = (one for member in shown["members"] for one in member["extremes"] if one.get("isOpening"))
    place = [result["summary"].get(f"crack_index_{axis}", 0) for axis in "xyz"]
    assert (opening["point"]["place"], shown["days"][opening["frame"]]) == (place, result["summary"]["crack_index_day"])


def test_a_lift_appears_at_its_casting_with_its_placing_temperature_and_no_stress():
    with keeping_frames():
        result = solve(SECTION)
    lower, upper = result.mesh.parts
    before, after = (frame for frame in result.frames if frame.day == 2)
    assert np.isnan(before.temperature[upper.nodes]).all()
    assert (set(after.temperature[upper.nodes]), set(after.stress[upper.nodes])) == ({25}, {0})
    assert np.array_equal(after.stress[lower.nodes], before.stress[lower.nodes])
    assert (result.frames[0].day, result.frames[-1].day) == (0, 6)


def test_the_frames_held_do_not_grow_with_the_steps_and_change_no_result(monkeypatch):
    held, add = [], FrameRecord.add
    monkeypatch.setattr(
        FrameRecord, "add", lambda record, *given: (add(record, *given), held.append(len(record.kept())))
    )
    tables = changed(SECTION, "analysis", time_step=0.25)
    with keeping_frames():
        result = solve(tables)
    planned, castings, worst = 102, 2, 2 * 4
    assert max(held) <= planned + castings + worst < result.steps / 4
    assert result.to_dict() == solve(tables).to_dict()


def test_no_frame_is_kept_where_no_viewer_is_written(tmp_path, monkeypatch):
    monkeypatch.delattr(FrameRecord, "__init__")
    assert solve(SECTION).frames == ()
    case = saved(SECTION, tmp_path)
    assert command(case, "--json").exit_code == 0
    assert list(tmp_path.iterdir()) == [case]


@pytest.mark.parametrize(("stress", "field_count"), [("none", 1), ("fem", 4)])
def test_a_case_that_limits_only_the_temperature_opens_at_the_peak(stress, field_count, tmp_path):
    tables = two_lifts("plane", stress=stress, temperature_limit=70)
    del tables["analysis"]["target_index"]
    shown = description_in(viewer_and_json(tables, tmp_path)[0])
    assert (shown["fields"][0]["name"], len(shown["fields"])) == ("temperature", field_count)
    extremes = [one for member in shown["members"] for one in member["extremes"]]
    assert [one["measure"] for one in extremes if one["isOpening"]] == ["peak_temperature"]


def test_a_users_text_adds_no_element(tmp_path):
    def tags_in(path):
        parser, tags = HTMLParser(), []
        parser.handle_starttag = lambda tag, _: tags.append(tag)
        parser.feed(path.read_text("utf-8"))
        return tags

    plain = tags_in(viewer_and_json(SECTION, tmp_path)[0])
    path, _ = viewer_and_json(two_lifts("plane", lower=HOSTILE, title=HOSTILE), tmp_path)
    assert tags_in(path) == plain
    shown = description_in(path)
    assert shown["title"] == shown["parts"][0]["name"] == HOSTILE


def test_every_script_is_joined_in_and_the_file_names_no_address_or_folder(tmp_path):
    page = viewer_and_json(SECTION, tmp_path)[0].read_text("utf-8")
    scripts = list((ROOT / "xlthermal/report/viewer/web").glob("*.js"))
    assert scripts and all(script.read_text("utf-8") in page for script in scripts)
    assert "://" not in page and tmp_path.name not in page


class TestItsName:
    def test_a_viewer_is_replaced_and_any_other_file_is_refused_before_the_solve(self, tmp_path, monkeypatch):
        path, _ = viewer_and_json(SECTION, tmp_path)
        viewer_and_json(two_lifts("plane", title="second"), tmp_path)
        assert description_in(path)["title"] == "second"

        path.write_text("<html>my own page</html>")
        monkeypatch.delattr("xlthermal.solving.solve")
        for name, cause in [
            ("view.html", "not overwritten"),
            ("case.toml", ".html file"),
            ("no/view.html", "no folder"),
        ]:
            with pytest.raises(InputError, match=cause):
                command(tmp_path / "case.toml", "--view", tmp_path / name)
        assert path.read_text() == "<html>my own page</html>"

    def test_another_file_beside_the_report_is_kept(self, tmp_path, monkeypatch):
        monkeypatch.setattr("xlthermal.report.results.results_workbook", lambda *_: b"")
        (own := tmp_path / "case.results.html").write_text("my own page")
        assert "is not overwritten" in command(saved(SECTION, tmp_path)).stderr
        assert own.read_text() == "my own page"
        assert description_in(tmp_path / "case.results-2.html")["title"] == "case.toml"

    def test_a_kind_with_no_mesh_says_so(self, tmp_path):
        done = command(ROOT / "workbooks/building.xlsx", "--json", "--view", tmp_path / "view.html")
        assert (done.exit_code, list(tmp_path.iterdir())) == (0, [])
        assert "--view does not apply" in done.stderr


class TestTetrahedra:
    """Two made by hand, with a face on a mirror at x = 0. Their volumes are 1/6 and 1/3."""

    @pytest.fixture
    def mesh(self):
        corners = np.array([(0, 1, 2, 3), (1, 2, 3, 4)])
        part = SimpleNamespace(
            places=np.array([(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 1)], dtype=float),
            first=0,
            node_count=5,
            cells=lambda mirrored: Cells("tetrahedron", corners[:, [0, 2, 1, 3]] if mirrored else corners),
        )
        layout = SimpleNamespace(holders=lambda _: [0])
        return SimpleNamespace(parts=[part], mirrors={0: 0.0}, dimension=3, size=5, layout=layout)

    def test_the_halves_share_the_nodes_on_the_mirror(self, mesh):
        body = whole_body(mesh).joined_at_mirrors()
        corners = body.points[body.cells]
        assert np.linalg.det(corners[:, 1:] - corners[:, :1]) / 6 == pytest.approx([1 / 6, 1 / 3] * 2)
        assert body.mesh_nodes.tolist() == [0, 1, 2, 3, 4, 1, 4]
        assert body.points[5:].tolist() == [[-1, 0, 0], [-1, 1, 1]]

    def test_they_are_exported(self, mesh, tmp_path):
        fields = {"peak_temperature": SimpleNamespace(values=np.arange(5.0))}
        (tmp_path / "two.vtu").write_bytes(vtu(SimpleNamespace(mesh=mesh, fields=fields)))
        grid = meshio.read(tmp_path / "two.vtu")
        assert grid.cells_dict["tetra"].shape == (4, 4)
        assert grid.point_data["temperature_at_peak"].ravel().tolist() == [0, 1, 2, 3, 4] * 2
