"""What a client's checker looks for: a purpose, a conclusion, the remedy, the governing points, and plain words."""

import re
from datetime import datetime

import numpy as np
import pytest

from tests.cases import changed, probes, solve, wall
from tests.pour.abroad import uk_wall, us_slab
from tests.report.test_calculation import opened, printed
from tests.report.test_solids import CUBE
from tests.structure.forms import form, round_pier
from xlthermal import InputError
from xlthermal.commands.kinds import kind_of
from xlthermal.files.case import as_toml, open_case, read_tables
from xlthermal.pour.model.model import Model
from xlthermal.pour.results import governing_points
from xlthermal.report import wording
from xlthermal.report.book import Book
from xlthermal.report.drawings.mesh_view import faces_in_view
from xlthermal.report.page import Page, Row
from xlthermal.shown_units import CUSTOMARY
from xlthermal.text import Text, speaking


def run(tables, path):
    path.write_bytes(as_toml(tables))
    source = open_case(path)
    return kind_of(source).solve(kind_of(source).read(source), None)


def text_of(*sheets):
    return "\n".join(" | ".join(map(str, row)) for sheet in sheets for row in printed(sheet))


def test_a_pass_with_cracks_says_that_the_target_allows_them():
    result = solve(changed(wall(), "analysis", target_index=0.7))
    assert result.verdict == "pass" and result.index.value < 1
    assert wording.overall(result, "en").endswith("Cracks are expected, and the target index allows them.")


@pytest.mark.slow
def test_a_code_with_no_index_leads_with_its_own_check():
    book = opened(solve(uk_wall(stress="fem")))
    first = text_of(book["Verdict"])
    assert book.sheetnames[:2] == ["Verdict", "CIRIA"]
    assert first.index("Crack width: the governing") < first.index("Peak temperature: the governing")
    assert "Core index" not in first and "Temperature of each lift at its peak" in first


@pytest.mark.slow
def test_the_design_as_drawn_stands_beside_the_design_as_built(tmp_path):
    tables = round_pier(temperature_limit=48, stress="none", duration=7)
    tables["lifts"][1]["placing_temperature"] = 30
    drawn = run(tables, tmp_path / "drawn.toml")
    tables["lifts"][1]["placing_temperature"], tables["analysis"]["as_drawn"] = 15, "drawn.toml"
    built = run(tables, tmp_path / "built.toml")
    sheet = opened(built)["Verdict"]
    rows, text = printed(sheet), text_of(sheet)
    assert ["Lifts / column / Placing temperature (°C)", 30, 15] in rows
    assert ["column / Peak temperature (°C)", *(pytest.approx(one.peak.value) for one in (drawn, built))] in rows
    assert f"the governing value is {built.peak.value:.1f} °C, in 'column'" in text
    assert "It must be 48 °C or less. Every member meets the limit." in text
    assert "The verdict is FAIL as drawn, and PASS with the changed inputs" in text
    failed = text_of(opened(drawn)["Verdict"])
    assert "The limit is not met in 'column'." in failed and "needs a remedy" in failed


def test_a_design_as_drawn_that_cannot_be_compared_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"analysis\.as_drawn: .*absent\.toml"):
        run(round_pier(as_drawn="absent.toml"), tmp_path / "built.toml")
    (tmp_path / "pour.toml").write_bytes(as_toml(wall()))
    with pytest.raises(InputError, match="both cases must be structures"):
        run(round_pier(as_drawn="pour.toml"), tmp_path / "built.toml")


@pytest.mark.parametrize("most_kept", [10**9, 5000])
def test_a_governing_point_has_the_history_of_a_probe_at_its_place(most_kept, monkeypatch):
    """With few values kept, most steps are left out, and the worst is still there."""
    monkeypatch.setattr(governing_points, "_MOST_KEPT", most_kept)
    (member,) = solve(wall()).members
    places = {name: point.position for name, point in member.points.items()}
    probed = solve({**changed(wall(), "analysis", output_step=0.05), "probes": probes(**places)})
    for name, point in member.points.items():
        assert point.position == member.extremes[name].position
        assert point.curves["crack_index"].min() == pytest.approx(member.extremes[name].value, rel=1e-5)
        for quantity, near in (("temperature", 0.3), ("stress", 0.03), ("tensile_strength", 0.03)):
            expected = np.interp(point.days, probed.days, getattr(probed.probes[name], quantity))
            assert point.curves[quantity][point.days > 0.5] == pytest.approx(expected[point.days > 0.5], abs=near)


@pytest.mark.slow
def test_a_japanese_structure_has_plain_names_its_months_and_no_english(tmp_path):
    with speaking("ja"):
        tables = form("culvert", length=2, inner_width=1.5, inner_height=4.5)
        tables["analysis"]["duration"] = 50
        book = opened(run(tables, tmp_path / "case.toml"), "ja")
    text = text_of(*book)
    assert not re.search(r"頂版 \(\d\)|ψ", text)
    assert set(re.findall(r"[a-z]{3,}", text)) <= {"exp", "max", "min", "case", "xlthermal", "constants", "xlsx"}
    assert "2026年10月 | 2026年11月 | 2026年12月" in text
    assert text.count("合板 (h = 8.0) → 材齢 7 日から露出 (h = 14.0)") <= 2 and "側壁・頂版: 壁    C2" in text
    assert len(book["照査"]._charts) == 3 * 6


@pytest.mark.slow
def test_the_monthly_air_is_the_mean_of_the_weather(tmp_path):
    """The air rises by 1 K a day, from 10 °C at the start of 30 April."""
    times = np.datetime64("2026-04-30T00:00") + np.arange(121) * np.timedelta64(1, "h")
    lines = [f"{time.item():%Y-%m-%d %H:%M},{10 + hour / 24:.4f}" for hour, time in enumerate(times)]
    (tmp_path / "air.csv").write_text("\n".join(["time,temperature", *lines]))
    tables = changed(wall(), "analysis", start=datetime(2026, 4, 30), duration=3, stress="none")
    rows = printed(opened(run({**tables, "ambient": {"file": "air.csv"}}, tmp_path / "case.toml"))["Schedule"])
    assert ["4/2026", "5/2026"] in rows
    assert ["Mean (°C)", pytest.approx(10.5, abs=0.03), pytest.approx(12, abs=0.03)] in rows


def test_the_view_of_a_mesh_has_the_three_near_faces_of_its_solved_share():
    """A quarter of the cube is solved: 0.25 by 0.4 by 0.3 m."""
    (part,) = Model(read_tables(CUBE).layout).mesh.parts
    corners, normals = faces_in_view(part)
    areas = np.linalg.norm(np.cross(corners[:, 1] - corners[:, 0], corners[:, 3] - corners[:, 0]), axis=1)
    assert areas @ normals == pytest.approx([-0.4 * 0.3, 0.25 * 0.3, -0.25 * 0.4])


@pytest.mark.slow
def test_us_figures_are_written_as_in_the_us():
    assert CUSTOMARY.as_typed(0.2, "m") == "0.2 m (7 7/8 in)" and CUSTOMARY.number(0.2, "m") == "0.6562"
    book = opened(solve(us_slab(duration=2)))
    assert book.sheetnames[1] == "Plan" and book["Verdict"].page_setup.paperSize == 1
    assert "4/14/2026" in text_of(book["Verdict"]) and "5 ft thick" in text_of(book["Lifts"])


@pytest.mark.parametrize(("rows", "pages"), [(55, 1), (80, 2)])
def test_a_few_rows_do_not_get_a_page_of_their_own(rows, pages):
    page = Page(Book("en"), Text("Long"))
    page.table(["name", "value"], [Row(["row", number]) for number in range(rows)], [1, 1])
    assert page.count == 2
    page.absorb_last_page()
    assert page.count == pages
