"""The downloads are read from beside the checkout. Every record that is written here is synthetic."""

import csv
import json
from datetime import datetime, timedelta

import numpy as np
import pytest
from typer.testing import CliRunner

import xlthermal
from tests.cases import ROOT, changed, faults, gaps, shared, solve, wall
from xlthermal import udfs
from xlthermal.cli import app
from xlthermal.climate import extremes
from xlthermal.files.case import as_toml
from xlthermal.templates.loads import synthetic_days
from xlthermal.udfs import XT_WEATHER


def download(start):
    return str(next(shared("data/jma").glob(f"{start}*")))


@pytest.mark.parametrize(
    ("start", "element", "station", "column", "quality", "scale"),
    [
        ("01", "max_temp", None, 44, 45, 1),
        ("01", "snow_depth", "Tokyo", 5, 7, 0.01),
        ("03", "最高気温", None, 1, 2, 1),
        ("04", "snowfall", "新潟", 9, 11, 0.01),
        ("05", "snow_depth", None, 20, 22, 0.01),
        ("06", "max_wind", None, 3, None, 1),
        ("08", "max_temp", None, 3, 4, 1),
        ("11", "temp", None, 4, 5, 1),
        ("13", "snow_depth", "札幌", 8, 10, 0.01),
        ("16", "mean_temp", "飛島", 4, 5, 1),
        ("tokyo_hourly_2022", "temp", None, 1, 2, 1),
        ("takada", "max_wind", None, 4, None, 1),
    ],
)
def test_a_download_gives_the_column_that_is_found_by_eye(start, element, station, column, quality, scale):
    with open(download(start), encoding="latin-1", newline="") as file:  # noqa: PTH123
        rows = [row for row in csv.reader(file) if row and row[0][:4].isdigit()]
    expected = [scale * float(row[column]) for row in rows if row[column] and (not quality or row[quality] in "58")]
    found = XT_WEATHER(download(start), element, station)
    assert [value for _, value in found] == pytest.approx(expected)
    assert found == sorted(found)


def test_symbols_and_flags_say_the_same():
    for element in ("temp", "snow_depth"):
        assert XT_WEATHER(download("12"), element) == XT_WEATHER(download("11"), element)
    assert XT_WEATHER(download("12"), "temp")[-1] == [datetime(2021, 5, 2), 2.7]


def test_breaks_and_blank_years_are_reported():
    lines = [row[1] for row in udfs.XT_WEATHER_REPORT(download("08"), "max_temp")]
    assert {"no value at all in 1937-1978", "the site or the instrument changed on 2003-07-01, 2009-07-01"} <= set(
        lines
    )


def write(path, rows, encoding="cp932"):
    path.write_text("\n".join(rows), encoding=encoding)
    return str(path)


def jma(path, station, *rows):
    head = [
        "ダウンロードした時刻：2026/01/01 10:00:00",
        "",
        f",{station},{station}",
        "年月日,最高気温(℃),最高気温(℃)",
        ",,品質情報",
    ]
    return write(path, [*head, *rows])


def test_downloads_are_joined_and_only_good_rows_count(tmp_path):
    jma(tmp_path / "b[1].csv", "甲", "2020/1/2,6,8", "2020/1/3,7,5", "2020/1/4,8,4", "2020/1/5,9,2", "2020/1/6,,1")
    jma(tmp_path / "a.csv", "甲", "2020/1/1,5,8", "2020/1/2,6,8", "2020/1/3,,1")
    expected = [[datetime(2020, 1, day), 4 + day] for day in (1, 2, 3)]
    assert XT_WEATHER(str(tmp_path), "max_temp") == XT_WEATHER(str(tmp_path / "*.CSV"), "max_temp") == expected
    jma(tmp_path / "c.csv", "甲", "2020/1/1,15,8")
    assert "two values on 2020-01-01 (5, 15)" in XT_WEATHER(str(tmp_path), "max_temp")
    jma(tmp_path / "c.csv", "乙", "2020/1/1,15.0,8")
    assert XT_WEATHER(str(tmp_path), "max_temp").startswith(
        "#VALUE! station: there are several stations in the record; name one of: 甲, 乙"
    )


@pytest.mark.parametrize(
    "rows",
    [
        [
            "My station",
            "",
            "No.;Date;Tmax (°F)",
            "1;2020-01-02;50,0",
            "2;2020.1.3;NA",
            "3;2020/1/4;５９",
            "Source: my notebook",
        ],
        ["date\tmax_temp", "\t℃", "2020年1月2日\t10", "", "2020年1月4日\t15"],
        ["station,year,month,day,tmax", "a,2020,1,2,10", "b,2020,1,2,11", "a,2020,1,4,15"],
    ],
)
def test_plain_tables(tmp_path, rows):
    assert XT_WEATHER(write(tmp_path / "w.csv", rows, "utf-16"), "max_temp", "a") == [
        [datetime(2020, 1, 2), 10],
        [datetime(2020, 1, 4), 15],
    ]


@pytest.mark.parametrize(
    ("rows", "element", "cause"),
    [
        (["<!DOCTYPE html>", "<html>"], "temp", "web page"),
        (
            ["date,tmax,tmin", "2020-01-01,1,0"],
            "snow_depth",
            "element: there is no 'snow_depth' in the record; its elements are: max_temp, min_temp",
        ),
        (["date,tmax", "01/02/2020,1"], "max_temp", "row 2: '01/02/2020' is not a date with the year first"),
        (["date,tmax", "2020-01-01,-999"], "max_temp", "row 2: -999 °C is impossible"),
        (["date,snow_depth", "2020-01-01,85"], "snow_depth", "put the unit in the heading"),
        (["date,tmax", "2020-01-01,warm"], "max_temp", "'warm' is not a number"),
        (["a,b", "1,2"], "temp", "no row of headings"),
    ],
)
def test_an_unclear_table_is_refused(tmp_path, rows, element, cause):
    assert cause in XT_WEATHER(write(tmp_path / "w.csv", rows), element)


START = datetime(2026, 4, 10, 9)
SWING = {"latitude": 36, "elevation": 0, "amplitude": 6}


def hours(count=80):
    times = [START + timedelta(hours=n - 3) for n in range(count)]
    return [(when, udfs.XT_AMBIENT(36, 0, when, when.hour, 6)) for when in times]


def aired(path, rows):
    write(path, ["time,temp", *(f"{when},{value}" for when, value in rows)])
    return {**changed(wall(), "analysis", start=START, duration=3), "ambient": {"file": str(path)}}


def test_a_pour_follows_its_weather_file_across_a_short_gap(tmp_path):
    tables = aired(tmp_path / "air.csv", hours()[:29] + hours()[30:])
    result = solve(tables)
    assert gaps(result, solve({**tables, "ambient": SWING}))[0] < 0.02
    assert any("1 short gaps are bridged" in str(warning) for warning in result.warnings)
    (tmp_path / "case.toml").write_bytes(as_toml({**tables, "ambient": {"file": "air.csv"}}))
    (tmp_path / "moved").mkdir()
    CliRunner().invoke(
        app, ["convert", str(tmp_path / "case.toml"), str(tmp_path / "moved/case.xlsx")], catch_exceptions=False
    )
    assert xlthermal.run(tmp_path / "moved/case.xlsx").peak == xlthermal.run(tmp_path / "case.toml").peak == result.peak


def test_a_path_pasted_with_its_quotes_survives_a_move(tmp_path):
    tables = aired(tmp_path / "air.csv", hours())
    (tmp_path / "case.toml").write_bytes(as_toml({**tables, "ambient": {"file": f'"{tmp_path / "air.csv"}"'}}))
    (moved := tmp_path / "moved").mkdir()
    CliRunner().invoke(app, ["convert", str(tmp_path / "case.toml"), str(moved / "case.toml")], catch_exceptions=False)
    assert xlthermal.run(moved / "case.toml").peak == solve(tables).peak


def test_a_report_beside_the_downloads_is_no_record(tmp_path):
    tables = aired(tmp_path / "air.csv", hours())
    (tmp_path / "case.toml").write_bytes(as_toml({**tables, "ambient": {"file": "."}}))
    CliRunner().invoke(app, ["run", str(tmp_path / "case.toml")], catch_exceptions=False)
    assert xlthermal.run(tmp_path / "case.toml").peak == solve(tables).peak


def test_a_long_gap_or_a_short_record_is_refused(tmp_path):
    assert (
        "ambient.file: the record has a gap from 2026-04-11 01:00"
        in faults(aired(tmp_path / "a.csv", hours()[:20] + hours()[30:]))[0]
    )
    assert (
        "the record runs from 2026-04-10 06:00 to 2026-04-13 08:00" in faults(aired(tmp_path / "b.csv", hours(75)))[0]
    )


def test_an_epw_typical_year_is_laid_on_the_calendar(tmp_path):
    from pvlib.iotools import read_epw

    times = [datetime(2001, 1, 1) + timedelta(hours=n) for n in range(8760)]
    rows = [
        f"{1999 - t.month % 3},{t.month},{t.day},{t.hour + 1},0,?,{t.month + t.hour / 10}" + ",0" * 28 for t in times
    ]
    path = write(tmp_path / "a.epw", ["LOCATION,São Synthetic,,,,0,35,139,9,5", *["COMMENTS,"] * 7, *rows], "latin-1")
    with (tmp_path / "a.epw").open(encoding="latin-1") as file:
        assert [row[1] for row in XT_WEATHER(path, "temp")] == read_epw(file)[0]["temp_air"].tolist()
    result = solve(
        {**changed(wall(), "analysis", start=datetime(2027, 12, 31, 12), duration=1), "ambient": {"file": path}}
    )
    assert result.air[[0, 12, 13]] == pytest.approx([13.1, 14.3, 1.0])


def test_a_year_without_its_season_is_left_out():
    days = [row for row in synthetic_days() if not (row[0].year == 2015 and row[0].month in (7, 8))]
    dates, highs, lows = ([row[n] for row in days] for n in (0, 2, 3))
    assert udfs.XT_ANNUAL_EXTREMES(dates, highs, output="left_out") == "2015"
    assert udfs.XT_ANNUAL_EXTREMES(dates, lows, "min", output="left_out") == "none"
    assert "at least 10 years, and there are 9" in udfs.XT_RETURN_VALUE(list(range(9)))


def test_the_interval_covers_the_true_value_as_often_as_it_says():
    records, true = np.random.default_rng(5).gumbel(30, 2, (150, 20)), 30 + 2 * 4.60015
    intervals = np.array([extremes.interval(record, 100, 0.8) for record in records])
    assert np.mean((intervals[:, 0] < true) & (true < intervals[:, 1])) == pytest.approx(0.8, abs=0.07)


def test_the_factor_is_on_the_lesser_load_whichever_is_named_first():
    dates, _, high, low, wind, _ = zip(*synthetic_days(), strict=True)
    heat = udfs.XT_TEMPERATURE_LOAD(high, low, 10)
    assert udfs.XT_LOAD_FACTOR(dates, wind, heat, 4) == pytest.approx(udfs.XT_LOAD_FACTOR(dates, heat, wind, 0.25))


def test_a_step_in_the_wind_is_evened_out():
    dates = [datetime(1980, 1, 1) + timedelta(days=n) for n in range(2000)]
    speeds = [8.0 if day.year < 1983 else 10.0 for day in dates]
    assert np.ravel(udfs.XT_WIND_CORRECTED(dates, speeds, "1983-01-01")) == pytest.approx(10)


def test_the_template_runs_and_gives_the_thesis_combinations():
    done = CliRunner().invoke(
        app, ["run", str(ROOT / "workbooks/load-combination.xlsx"), "--json"], catch_exceptions=False
    )
    found = json.loads(done.stdout)["combinations"]
    beam = found["S1 beam, inner end"]
    assert [value for name, value in beam["values"].items() if name != "G + T + 0.4 E"] == pytest.approx(
        [268, 126, 252, 252, 141, 283, 187, 281], abs=0.5
    )
    assert beam["governing"] == "G + S + 0.35 W + 0.8 T"
    assert found["RC1 first floor beam"]["values"]["G + E + 0.4 T"] == pytest.approx(1088, abs=0.5)
    assert "may be too small" in udfs.XT_COMBINATIONS(1, 1, 1, 1, 1, 50)[-1][0]


def test_a_load_case_on_sapporos_record(tmp_path):
    tables = {
        "analysis": {"kind": "load_combination", "reference": "summer"},
        "weather": {"file": download("sapporo"), "first_year": 1961, "last_year": 2013},
    }
    (tmp_path / "site.toml").write_bytes(as_toml(tables))
    summary = xlthermal.run(tmp_path / "site.toml").to_dict()["summary"]
    assert (summary["temperature_load"], summary["snow_load"]) == pytest.approx((42.4, 4.8), abs=0.05)
    assert summary["snow_factor"] == pytest.approx(0.736, abs=0.005)
