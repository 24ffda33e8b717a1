import io

import openpyxl
import pytest

import xlthermal
from tests.cases import solve
from tests.pour.abroad import uk_wall, us_slab
from tests.workbooks import all_values, find
from xlthermal.files.case import read_case, read_tables
from xlthermal.report import terminal
from xlthermal.report.case_sheet import Form, case_workbook
from xlthermal.report.results import results_workbook
from xlthermal.templates import TEMPLATES


def report(result):
    return openpyxl.load_workbook(io.BytesIO(results_workbook(result, "case.toml", "en")))


@pytest.mark.slow
def test_us_units_reach_the_terminal_and_the_report_but_not_the_json():
    result = solve(us_slab(duration=12))
    peak, text, book = result.summary()["peak_temperature"], terminal.verdict(result, "en"), report(result)
    assert 50 < peak < 80
    assert f"{1.8 * peak + 32:.1f} °F  <= 160 " in text
    assert find(book["Verdict"], "Peak temperature (°F)").offset(column=11).value == pytest.approx(1.8 * peak + 32)
    assert 600 in all_values(book["Conditions"])  # lb/yd³
    assert "Warmest placing that passes" in all_values(book["Plan"])
    assert len(book["Plan"]._charts) == 2


def test_a_limit_prints_as_it_was_typed_in_either_system():
    si = solve(us_slab(duration=3, units="si", temperature_limit="160 °F"))
    assert "<= 160 °F (71.1 °C)" in terminal.verdict(si, "en")
    assert "<= 0.3 mm (0.0118 in)" in terminal.verdict(solve(uk_wall(units="us")), "en")


def test_a_value_just_over_a_limit_in_fahrenheit_does_not_round_onto_it():
    peak = 1.8 * solve(us_slab(duration=3)).peak.value + 32
    limit = int(1000 * peak - 1) / 1000
    line = terminal.verdict(solve(us_slab(duration=3, temperature_limit=f"{limit} °F")), "en").splitlines()[1]
    assert float(line.split()[2]) > limit
    assert "FAIL" in line


@pytest.mark.slow
def test_the_guides_chapter_shows_its_working():
    values = all_values(report(solve(uk_wall()))["CIRIA"])
    assert "3.4 × 40 + 0.425 × 1.14 × 16 × 1000 × 120 / 1005.3" in values  # the guide's first example


def test_a_case_sheet_in_us_units_reads_back_as_the_same_case(tmp_path):
    case = read_tables(us_slab()).case
    (tmp_path / "case.xlsx").write_bytes(case_workbook(Form(case.tables()), "en"))
    values = all_values(openpyxl.load_workbook(tmp_path / "case.xlsx").worksheets[0])
    assert {"°F", "ft", "psi", "lb/yd³", 70, 600, 5000} <= set(values)
    again = read_case(tmp_path / "case.xlsx").case
    assert (again.blocks[0].x1, again.blocks[0].temperature) == pytest.approx((2, 38 / 1.8))
    assert again.mixes == case.mixes


@pytest.mark.slow
def test_the_aci_template_runs(tmp_path):
    (tmp_path / "case.xlsx").write_bytes(TEMPLATES["aci"].build("en"))
    assert xlthermal.run(tmp_path / "case.xlsx").checks[1].limit == pytest.approx(128 / 1.8)
