import io
import zipfile
from datetime import timedelta

import openpyxl
import pytest

from tests.cases import changed, ordinary, solve, wall
from tests.workbooks import all_values, find
from xlthermal.pour.results.extremes import Extreme
from xlthermal.report import wording
from xlthermal.report.results import results_workbook
from xlthermal.shown_units import places_of
from xlthermal.verdict import Check

CHAPTERS = ["Verdict", "Conditions", "Section", "Schedule", "Formulas", "Mesh", "Lifts", "Checks"]


def report(tables, language="en"):
    result = solve(tables)
    data = results_workbook(result, "case.toml", language)
    return result, openpyxl.load_workbook(io.BytesIO(data)), zipfile.ZipFile(io.BytesIO(data))


def values(sheet, label):
    """What stands to the right of a label."""
    return [cell.value for cell in sheet[find(sheet, label).row] if cell.value is not None][1:]


@pytest.fixture(scope="module")
def wall_report():
    return report(changed(wall(), "analysis", target_index=1.4, temperature_limit=65))


@pytest.mark.slow
def test_pages_are_a4_with_the_verdict_first(wall_report):
    _, book, archive = wall_report
    assert book.sheetnames == [*CHAPTERS, "Probes", "Constants", "Histories"]
    assert {sheet.page_setup.paperSize for sheet in book} == {9}
    assert sum(name.startswith("xl/charts/chart") for name in archive.namelist()) == 1 + 2 + 6 + 3
    assert sum(name.startswith("xl/media/") for name in archive.namelist()) == 3 + 4


def test_verdict_has_value_limit_time_and_place(wall_report):
    result, book, _ = wall_report
    index = result.index
    place = "{:.2f}, {:.2f}".format(*index.position)
    row = values(book["Verdict"], "Crack index")
    assert row == pytest.approx([index.value, "1.4 or more", "FAIL", index.day, "wall", place])
    assert values(book["Verdict"], "Peak temperature (°C)")[2] == "PASS"


@pytest.mark.slow
def test_first_page_has_a_row_for_each_member():
    result, book, _ = report(changed(ordinary(4), "analysis", temperature_limit=99))
    measures = "peak_temperature", "max_difference", "core_index", "surface_index"
    for lift, member in zip(*(result.to_dict()[key] for key in ("lifts", "members")), strict=True):
        rows = [[cell for cell in row if cell is not None] for row in book["Verdict"].iter_rows(values_only=True)]
        (row,) = (row for row in rows if row[1:2] == [lift["name"]])
        numbers = [member[key] for measure in measures for key in (measure, f"{measure}_age")]
        date = result.case.analysis.start + timedelta(days=lift["cast"])
        assert row[2:] == pytest.approx([member["name"], f"{date:%Y-%m-%d}", *numbers, "PASS"])


def is_green(sheet):
    return any(cell.fill.fgColor.rgb.endswith("C6EFCE") for row in sheet.iter_rows() for cell in row if cell.has_style)


@pytest.mark.slow
def test_a_page_is_green_only_for_a_pass_with_no_unchecked_crack():
    """The wall's index is 0.8."""
    assert is_green(report(changed(wall(), "analysis", temperature_limit=65, target_index=0.7))[1]["Verdict"])
    result, book, _ = report(changed(wall(), "analysis", temperature_limit=65))
    assert result.verdict == "pass" and not is_green(book["Verdict"])
    result, book, _ = report(changed(wall(), "analysis", target_index=0.9, duration=6))
    assert result.verdict == "incomplete" and not is_green(book["Verdict"])
    assert result.verdict_reasons[0] in all_values(book["Verdict"])


def test_defaults_are_listed(wall_report):
    sheet = wall_report[1]["Constants"]
    rows = sheet.iter_rows(min_row=find(sheet, "Defaults used").row, values_only=True)
    listed = {tuple(cell for cell in row if cell) for row in rows}
    assert ("Materials", "Strength constant a", 4.5, "day", "new", "materials.a") in listed
    assert (
        "External restraint",
        "Change of bending factor",
        "at the greatest curvature",
        "day",
        "restraint.switch",
    ) in listed
    assert ("General", "Node spacing", "chosen by the program", "analysis.mesh_size") in listed


def test_histories_are_the_results_numbers(wall_report):
    result, book, _ = wall_report
    columns = list(zip(*book["Histories"].iter_rows(min_row=4, values_only=True), strict=True))
    assert columns[0] == pytest.approx(result.days)
    assert columns[7] == pytest.approx(result.probes["cover"].stress)


@pytest.mark.slow
@pytest.mark.parametrize("text", ["=1+1", "+A1 & $x^$", "<r>擁壁</r>", "{=SUM(A1)}", "https://example.com"])
def test_users_text_stays_text(text):
    tables = changed(wall(), "analysis", title=text, duration=2)
    tables["probes"][0]["name"] = tables["blocks"][1]["name"] = text
    tables["surfaces"] = tables["surfaces"][:1]
    _, book, archive = report(tables)
    assert text in all_values(book["Verdict"])
    assert not any(
        cell.data_type == "f" or cell.hyperlink for sheet in book for row in sheet.iter_rows() for cell in row
    )
    for chart in (name for name in archive.namelist() if name.startswith("xl/charts/chart")):
        assert f"<c:f>{text.lstrip('=')}" not in archive.read(chart).decode()


@pytest.mark.slow
def test_report_without_stress_or_probes():
    tables = changed(wall(), "analysis", stress="none")
    assert len(report(tables)[1]["Probes"]._charts) == 1
    book = report({**tables, "probes": []})[1]
    assert book.sheetnames == [*(name for name in CHAPTERS if name != "Mesh"), "Constants", "Histories"]
    assert "5. Finite element model" in all_values(book["Formulas"])


@pytest.mark.slow
@pytest.mark.filterwarnings("error:Glyph")
def test_japanese_report_of_several_lifts_draws_every_glyph():
    tables = ordinary(4)
    tables["probes"][0]["name"] = "中心"
    _, book, _ = report(tables, "ja")
    assert book.sheetnames[0] == "判定"
    assert "中心" in all_values(book["着目点"])


@pytest.mark.parametrize(("value", "shown"), [(1.3996, "1.3996"), (1.404, "1.404"), (1.2, "1.20"), (1.4, "1.40")])
def test_rounding_never_hides_which_side_of_the_limit_a_value_is(value, shown):
    check = Check("crack_index", wording.CHECKS["crack_index"], Extreme(value, 1, "a", (0, 0)), 1.4, ())
    assert f"{value:.{places_of(check)}f}" == shown
