"""Nakajima's section 4.2.2 has two corrections of the wind. A record may allow only one."""

import io
from datetime import date, timedelta

import numpy as np
import openpyxl
import pytest

import xlthermal
from tests.cases import shared
from xlthermal import udfs
from xlthermal.files.case import as_toml
from xlthermal.report.loads import loads_workbook

ONLY = "only the factor 0.9 before 1975 was applied"


def run(tmp_path, **weather):
    tables = {"analysis": {"kind": "load_combination", "reference": "annual"}, "weather": weather}
    (tmp_path / "site.toml").write_bytes(as_toml(tables))
    return xlthermal.run(tmp_path / "site.toml")


def record(tmp_path, first, moved=None):
    """Twelve synthetic years, laid out as a download. With a year of a move, it has homogeneity numbers."""
    noise, numbered = np.random.default_rng(1), moved is not None
    lines = [
        "年月日,平均気温(℃),最高気温(℃),最低気温(℃),最大風速(m/s)" + ",最大風速(m/s)" * numbered,
        ",,,," + ",均質番号" * numbered,
    ]
    for day in (date(first, 1, 1) + timedelta(n) for n in range(12 * 365)):
        mean = round(noise.normal(15, 5), 1)
        number = f",{1 + (day.year >= moved)}" if numbered else ""
        lines.append(f"{day},{mean},{mean + 4:.1f},{mean - 4:.1f},{noise.uniform(2, 15):.1f}{number}")
    (tmp_path / "days.csv").write_text("\n".join(lines), encoding="utf-8")
    return "days.csv"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("first", "moved", "correction", "expected"),
    [(1970, None, "jma", ONLY), (1980, None, "jma", "no wind was corrected"), (1970, 1978, "jma", None), (1970, None, "none", None)],
)  # fmt: skip
def test_a_run_and_its_report_say_what_was_not_corrected(tmp_path, first, moved, correction, expected):
    result = run(tmp_path, file=record(tmp_path, first, moved), wind_correction=correction)
    lines = [line for line in result.to_dict()["warnings"] if "homogeneity" in line]
    assert [expected in line for line in lines] == [True] * bool(expected)
    book = openpyxl.load_workbook(io.BytesIO(loads_workbook(result, "site", "en")))
    assert set(lines) <= {cell for row in book.worksheets[0].values for cell in row}


def test_sapporos_pressure_is_a_quarter_under_the_thesis(tmp_path):
    file = str(shared("data/jma/sapporo_daily.csv"))
    found = run(tmp_path, file=file, first_year=1961, last_year=2013, wind_correction="jma").to_dict()
    assert (found["summary"]["wind"] / 26.4) ** 2 == pytest.approx(0.75, abs=0.01)  # table 4.2.3 has 26.4 m/s
    assert any(ONLY in line for line in found["warnings"])


def test_the_worksheet_function_says_so_too():
    udfs.XT_WIND_CORRECTED([["1974-12-31", "1975-01-01"]], [[20, 20]])
    assert ONLY in str(udfs.XT_ERRORS()[:2])
