"""`xlthermal fit` on site, with a synthetic plate that is too conductive to have a gradient."""

import json
from datetime import timedelta

import numpy as np
import openpyxl
import pytest
from scipy.integrate import solve_ivp
from typer.testing import CliRunner

import xlthermal
from tests.cases import CONCRETE, block, probes, solve, surface
from tests.files.test_fit import HOURS, START, exact, fit
from tests.pour.abroad import us_slab
from xlthermal import InputError, udfs
from xlthermal.cli import app
from xlthermal.files.case import as_toml

FILM = 3
LOSS = 2 * FILM / (0.2 * 1102 * 2312) * 86400  # per day
DAYS = np.arange(0, 8, 1 / 96)
MIX = {**CONCRETE, "conductivity": 400, "heat": "adiabatic", "rise": 60, "rate": 1.0, "fc91": 40, "a": 4.5, "b": 0.95}


def plate(*more):
    return {
        "analysis": {"duration": 8, "stress": "none", "start": START},
        "ambient": {"temperature": 20},
        "materials": [{"name": "mix", **MIX}],
        "blocks": [block("plate", "mix", 0, 0.2, 0, 1, 20, cast=0)],
        "surfaces": [surface(film=0), surface(side="sides", film=FILM), *more],
        "probes": probes(core=(0.1, 0.5)),
    }


def true(air=lambda day: 20):
    """By SciPy, for a rise of 70 K at 1.2 a day."""

    def rate(day, own):
        return 70 * 1.2 * np.exp(-1.2 * day) - LOSS * (own - air(day))

    return solve_ivp(rate, (0, 8), [20.0], t_eval=DAYS, rtol=1e-8).y[0]


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False).stdout


def fitted(folder, tables, columns, hours, *options):
    (folder / "plate.toml").write_bytes(as_toml(tables))
    rows = np.column_stack([DAYS, *columns.values()])[: 4 * hours + 1]
    np.savetxt(folder / "log.csv", rows, "%.6f", ",", header=",".join(["day", *columns]), comments="")
    return json.loads(run("fit", folder / "plate.toml", folder / "log.csv", "--json", *options))


def test_the_sites_questions_are_answered_with_bands_that_hold_the_truth(tmp_path):
    core = true()
    noisy = core + np.random.default_rng(1).normal(0, 0.3, len(core))
    # The case plans to strip on day 1. The answer must not count on the cooling that this would bring.
    outlook = fitted(tmp_path, plate(surface(side="sides", film=14, age=1)), {"core": noisy}, 14)["outlook"]
    (lift,) = outlook["lifts"]
    maturity = np.trapezoid(core[:57] + 10, DAYS[:57]) / 30
    expected = {
        "peak_temperature": core.max(),
        "strength": udfs.XT_COMPRESSIVE(maturity, 40, 4.5, 0.95),
        "stripping_day": DAYS[core > 40][-1],
    }
    assert lift["peak_temperature_day"] > outlook["day"] == pytest.approx(14 / 24, abs=1e-4)
    for key, value in expected.items():
        assert lift[key]["low"] - 0.02 <= value <= lift[key]["high"] + 0.02, key
        assert lift[key]["high"] - lift[key]["low"] < 0.15 * value, key


def test_the_loggers_own_air(tmp_path):
    def air(day):
        return 5 + 6 * np.sin(2 * np.pi * day)

    found = fitted(tmp_path, plate(), {"core": true(air), "outside": air(DAYS)}, 48, "--air", "outside", "--until", 1.5)
    assert [one["fitted"] for one in found["parameters"]] == pytest.approx([70, 1.2], rel=0.01)
    assert any("'outside' is the air" in line for line in found["read"])
    assert found["outlook"]["lifts"][0]["stripping_day"]["value"] == pytest.approx(
        DAYS[true(air) - air(DAYS) > 20][-1], abs=0.05
    )


def test_a_poor_fit_writes_no_case_and_names_the_likely_cause(tmp_path):
    with pytest.raises(InputError, match=r"(?s)no calibrated case is written.*--offset: .* moved by \+\d\d h"):
        fit(tmp_path, np.interp(HOURS + 20, HOURS, exact(40, 0.8)))
    assert {path.name for path in tmp_path.glob("plate.*")} == {"plate.toml", "plate.fit.xlsx"}


@pytest.mark.slow
def test_readings_on_a_sheet_of_the_case(tmp_path):
    (tmp_path / "plate.toml").write_bytes(as_toml(plate()))
    run("convert", tmp_path / "plate.toml", path := tmp_path / "site.xlsx")
    with pytest.raises(InputError, match="no sheet named Readings"):
        run("fit", path)
    book = openpyxl.load_workbook(path)
    sheet = book.create_sheet("測定値")
    for row in [["日時", "core"], *zip((START + timedelta(day) for day in DAYS[:200:8]), true()[:200:8], strict=True)]:
        sheet.append(row)
    book.save(path)
    assert json.loads(run("fit", path, "--json"))["parameters"][0]["fitted"] == pytest.approx(70, rel=0.01)


def test_fit_and_run_agree_on_an_aci_case(tmp_path):
    """Both read the difference at the sensors' depth, and both wait for the same rule before uncovering."""
    tables = {**us_slab(stripped=12, duration=16, difference_limit="60 °F"), "probes": probes(core=(1, 0.7))}
    tables["blocks"][0]["y1"] = 0.8
    planned = solve(tables)
    core = np.interp(DAYS, planned.days, planned.probes["core"].temperature)
    found = fitted(tmp_path, tables, {"core": core}, 48, "--vary", "conductivity", "--strength", 0, "--unit", "C")
    (lift,), ran = found["outlook"]["lifts"], xlthermal.run(found["case"]).to_dict()
    for key in ("peak_temperature", "max_difference"):
        assert lift[key]["value"] == pytest.approx(ran["lifts"][0][key], abs=1e-6)
    assert lift["stripping_day"]["value"] == pytest.approx(ran["plan"][0]["earliest_uncovering"])
