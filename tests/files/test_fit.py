"""`xlthermal fit`, on synthetic records made from closed forms."""

import json
from datetime import datetime, timedelta

import numpy as np
import openpyxl
import pytest
from typer.testing import CliRunner

import xlthermal
from tests.cases import CONCRETE, block, probes, surface
from xlthermal import InputError
from xlthermal.cli import app
from xlthermal.files.case import as_toml, read_case, read_tables
from xlthermal.files.logger import read_log

START = datetime(2026, 5, 1, 9)
HOURS = np.arange(0, 96.1, 0.5)
LOSS = 2 * 0.5 / (0.2 * 1102 * 2312) * 86400  # per day, for a plate too conductive to have a gradient


def plate():
    return read_tables(
        {
            "analysis": {"duration": 4, "stress": "none", "start": START},
            "ambient": {"temperature": 20},
            "materials": [{"name": "mix", **CONCRETE, "conductivity": 4, "heat": "adiabatic", "rise": 40, "rate": 0.8}],
            "blocks": [block("plate", "mix", 0, 0.2, 0, 1, 20, cast=0)],
            "surfaces": [surface(film=0), surface(side="left", film=0.5), surface(side="right", film=0.5)],
            "probes": probes(core=(0.042, 0.5), top=(0.1, 1)),
        }
    ).case


def exact(rise=48, rate=1.3):
    return 20 + rise * rate / (rate - LOSS) * (np.exp(-LOSS * HOURS / 24) - np.exp(-rate * HOURS / 24))


def record(path, rows, encoding="utf-8"):
    path.write_text("\n".join(rows), encoding=encoding)
    return path


def fit(folder, readings, *options):
    (folder / "plate.toml").write_bytes(as_toml(plate().tables()))
    record(folder / "log.csv", ["time_h,core", *(f"{h},{t:.2f}" for h, t in zip(HOURS, readings, strict=True))])
    arguments = ["fit", str(folder / "plate.toml"), str(folder / "log.csv"), "--json", *options]
    return json.loads(CliRunner().invoke(app, arguments, catch_exceptions=False).stdout)


def test_the_true_constants_are_found_and_saved(tmp_path):
    found = fit(tmp_path, exact() + np.random.default_rng(0).normal(0, 0.3, len(HOURS)))
    rise, rate = found["parameters"]
    assert (rise["fitted"], rate["fitted"]) == pytest.approx((48, 1.3), rel=0.01)
    assert 0.01 < rise["standard_error"] < 0.2
    assert found["rms"]["after"] < 0.3 < 5 < found["rms"]["before"]
    assert not found["warnings"]
    assert xlthermal.run(tmp_path / "plate.calibrated.toml").peak.value == pytest.approx(exact().max(), abs=0.3)
    assert read_case(tmp_path / "plate.toml").case == plate()
    assert len(openpyxl.load_workbook(tmp_path / "plate.fit.xlsx")["Fit"]._charts) == 1
    assert fit(tmp_path, exact())["case"].endswith("plate.calibrated-2.toml")


def test_later_readings_have_no_say(tmp_path):
    sound, spoilt = (fit(tmp_path, exact() + jump * (HOURS > 36), "--until", "1.5") for jump in (0, 10))
    assert sound["parameters"] == spoilt["parameters"]
    assert spoilt["rms"]["later_after"] == pytest.approx(10, abs=0.3)


def test_what_the_readings_cannot_tell_is_flagged_and_held(tmp_path):
    found = fit(tmp_path, exact(), "--vary", "heat,film,conductivity")
    values = {one["name"]: one["fitted"] for one in found["parameters"]}
    assert values["materials[1].conductivity"] == pytest.approx(4, rel=0.03)
    assert any(line.startswith("materials[1].conductivity: the readings say little") for line in found["warnings"])
    assert any("cannot tell surfaces[2].film from surfaces[3].film" in line for line in found["warnings"])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--vary", "colour"], "no 'colour' that can be fitted"),
        (["--offset", "900"], "too few hours"),
        (["--map", "core=middle"], "no probe 'middle'"),
    ],
)
def test_a_fit_that_cannot_be_made_is_refused(tmp_path, options, cause):
    with pytest.raises(InputError, match=cause):
        fit(tmp_path, exact(), *options)


STAMPS = [START + timedelta(hours=h) for h in (6, 12)]


@pytest.mark.parametrize(
    ("rows", "encoding"),
    [
        (["day,core", "0.25,30.5", "0.5,41"], "utf-8-sig"),
        (["Logger 7", "", "Time [h];T_core (°C)", "6,0;30,5", "12,0;41,0", "End of record"], "utf-16"),
        (
            [
                "No.,日時,core",
                ",,℃",
                *(f"{n},{when:%Y/%m/%d %H:%M},{t}" for n, when, t in zip((1, 2), STAMPS, ("３０.５", 41), strict=True)),
            ],
            "cp932",
        ),
        (["Date\tTime\tCORE", "2026-05-01\t15:00\t30.5", "2026-05-01\t18:00\t-999", "2026-05-01\t21:00\t41"], "utf-8"),
        (["min,core °F", "360,86.9", "720,105.8"], "utf-8"),
    ],
)
def test_records_are_read_as_loggers_write_them(tmp_path, rows, encoding):
    days, values = read_log(record(tmp_path / "記録.csv", rows, encoding), plate(), {}, 0).readings["core"]
    assert [*days, *values] == pytest.approx([0.25, 0.5, 30.5, 41])


def test_a_workbook_is_read_from_the_sheet_that_has_the_record(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Site notes"])
    sheet = book.create_sheet("Data")
    for row in (["when", "CH1", "CH2"], [STAMPS[0], 30.5, 20], [STAMPS[1], 41, 20]):
        sheet.append(row)
    book.save(tmp_path / "log.xlsx")
    log = read_log(tmp_path / "log.xlsx", plate(), {"ch1": "top"}, 0)
    assert log.readings["top"].days.tolist() == [0.25, 0.5]
    assert "'CH2': this column matches no probe" in str(log.warnings[0])


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (["time,core", "1,20", "2,21"], "no column tells the time"),
        (["when,core", "05/01/2026 10:00,20"], "year first"),
        (["h,a,b", "1,20,20"], "do not match the probes"),
        (["h,core", "1,20", "two,21"], "row 3: 'two' is not a number"),
        (["1,20", "2,21"], "no readings were found"),
    ],
)
def test_an_unclear_record_is_refused(tmp_path, rows, cause):
    with pytest.raises(InputError, match=cause):
        read_log(record(tmp_path / "log.csv", rows), plate(), {}, 0)


def test_a_loose_heading_is_reported_and_the_air_is_no_probe(tmp_path):
    log = read_log(record(tmp_path / "log.csv", ["h,T core,air (top of wall)", "1,20,5", "2,21,6"]), plate(), {}, 0)
    assert list(log.readings) == ["core"]
    assert "taken as the probe 'core'" in str(log.warnings[0])
